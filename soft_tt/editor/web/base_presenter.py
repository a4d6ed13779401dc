"""Puts what the editors of terms and of exams share as the page wants it, which names all by position."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, Generic

from soft_tt.editor.base import BaseEditor
from soft_tt.editor.exams.marks import ExamMark
from soft_tt.editor.records import AnyPlace, Costs, Mark, ProposalOf, Trouble
from soft_tt.editor.steps import Event
from soft_tt.editor.web.workspace import Workspace
from soft_tt.errors import InputError, refuse
from soft_tt.phrases import printable

Json = dict[str, Any]
_MOST_OFFERED_STEPS = 5


class BasePresenter(ABC, Generic[AnyPlace]):
    """Presents the state of one editor. In the page's data, an exam is a class too."""

    def __init__(
        self,
        workspace: Workspace,
        editor: BaseEditor[Any, AnyPlace],
        names: Sequence[str],
        rooms: Sequence[str],
        outlined: Mapping[str, AnyPlace],
    ) -> None:
        self.workspace, self.editor = workspace, editor
        self.edition = workspace.revision  # A change tells the page that it needs a new outline.
        self._names, self._room_names, self._outlined = names, rooms, outlined
        self._classes = {name: number for number, name in enumerate(names)}
        self._rooms = {name: number for number, name in enumerate(rooms)}

    def class_at(self, number: int) -> str:
        if number >= len(self._names):
            raise refuse("", f"there is no {self.editor.noun} {number}", "Reload the page")
        return self._names[number]

    def room_at(self, number: int | None) -> str | None:
        if number is not None and number >= len(self._room_names):
            raise refuse("", f"there is no room {number}", "Reload the page")
        return None if number is None else self._room_names[number]

    @abstractmethod
    def outline(self) -> Json:
        """Gives all that no move changes, with the places that `state` starts from."""

    def state(self) -> Json:
        """Gives all that edits change. Of the places it has only those that differ from the outline's."""
        editor, timetable, opened = self.editor, self.editor.timetable, self.editor.original.placements
        return self.status() | {
            "edition": self.edition,
            "places": {
                number: self._place(timetable.placements.get(name))
                for name, number in self._moved_since(self._outlined)
            },
            "locks": {self._classes[name]: lock for name, lock in timetable.locks.items()},
            "origins": {
                number: printable(self._label(opened[name])) if name in opened else "the tray"
                for name, number in self._moved_since(opened)
            },
            "costs": _costs(editor.costs),
            "original_costs": _costs(editor.original_costs),
            "history": [
                {"text": printable(step.text), "difference": step.difference} for step in editor.history
            ],
            "position": editor.position,
            "is_unsaved": self.workspace.is_unsaved,
            "mending_outcome": printable(self.workspace.mending_outcome),
            "offer": self._offer(),
        }

    def status(self) -> Json:
        """Gives the little that a page asks for again and again."""
        mending = None
        if self.workspace.mending:
            progress = self.workspace.mending.progress
            mending = {"phase": progress.phase, "seconds_left": progress.seconds_left, "best": progress.best}
        return {"revision": self.workspace.revision, "mending": mending}

    def proposal(self, proposal: ProposalOf[AnyPlace]) -> Json:
        return {
            "kind": proposal.kind,
            "moves": [[self._classes[name], self._place(to)] for name, to in proposal.changes.items()],
            "difference": proposal.difference,
            "costs": _costs(proposal.costs),
            "reasons": [*map(printable, proposal.reasons)],
        }

    def trouble(self, trouble: Trouble) -> Json:
        return {
            "kind": trouble.kind,
            "text": printable(trouble.text),
            "classes": self._numbers(trouble.classes),
            "cost": trouble.cost,
            "is_hard": trouble.is_hard,
            "names_students": trouble.names_students,
        }

    def _offer(self) -> Json | None:
        if not self.workspace.offers or self.editor.history:
            return None
        journal = self.workspace.offers[0]
        lines = journal.events[journal.saved_events :]
        return {
            "when": f"{journal.last_change:%Y-%m-%d %H:%M}",
            "steps": len(lines),
            "last_steps": [*map(_event_in_words, lines[-_MOST_OFFERED_STEPS:])],
        }

    def _moved_since(self, earlier: Mapping[str, AnyPlace]) -> list[tuple[str, int]]:
        now = self.editor.timetable.placements
        return [
            (name, number) for name, number in self._classes.items() if earlier.get(name) != now.get(name)
        ]

    @abstractmethod
    def _place(self, place: AnyPlace | None) -> Json | None: ...

    @abstractmethod
    def _label(self, place: AnyPlace) -> str: ...

    def _heading(self, name: str) -> Json:
        file = printable(self.workspace.output.name)
        return {"edition": self.edition, "noun": self.editor.noun, "name": printable(name), "file": file}

    def _mark(self, mark: Mark | ExamMark) -> Json:
        """Gives what the marks of classes and of exams have in common."""
        return {
            "room": self._room(mark.room),
            "verdict": mark.verdict,
            "difference": mark.difference,
            "reasons": [*map(printable, mark.reasons)],
            "in_the_way": self._numbers(mark.in_the_way),
        }

    def _numbers(self, names: Iterable[str]) -> list[int]:
        """Gives the positions of classes. One that has no meeting is in no grid, and has none."""
        return [self._classes[name] for name in names if name in self._classes]

    def _room(self, name: str | None) -> int | None:
        return None if name is None else self._rooms.get(name)


def _event_in_words(line: bytes) -> str:
    try:
        event = Event.from_line(line)
    except InputError:
        return "A step that this version of softtt cannot read"
    return printable(event.step.text) if event.step else event.action.capitalize()


def _costs(costs: Costs) -> Json:
    return {
        "total": costs.total,
        "parts": [*costs.parts.items()],
        "unplaced": costs.unplaced,
        "faults": costs.faults,
    }
