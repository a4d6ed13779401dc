"""Puts the editor's records as the page wants them. Classes and rooms are named by their position."""

from collections.abc import Iterable, Mapping
from functools import cache
from typing import Any

from soft_tt.editor.records import Costs, Mark, Proposal, Trouble
from soft_tt.editor.steps import Event
from soft_tt.editor.web.exports import formats_of
from soft_tt.editor.web.workspace import Workspace
from soft_tt.errors import InputError, refuse
from soft_tt.model.times import Time
from soft_tt.model.timetable import Placement
from soft_tt.phrases import printable
from soft_tt.reports.grid_data import grid_data, grid_time
from soft_tt.reports.report import Report

Json = dict[str, Any]
_MOST_COMPANIONS = 12
_MOST_OFFERED_STEPS = 5


class Presenter:
    """It serves for as long as the same students sit in the same classes."""

    def __init__(self, workspace: Workspace, edition: int) -> None:
        self.workspace, self.editor, self.edition = workspace, workspace.editor, edition
        self.problem, self._seated = self.editor.problem, self.editor.timetable
        self._report = Report(workspace.report.solution, self.editor.result)
        self._outlined = self.editor.result.timetable.placements
        self._classes = {cls.id: number for number, cls in enumerate(self.problem.classes)}
        self._rooms = {room.id: number for number, room in enumerate(self.problem.rooms)}
        self._time = cache(self._describe_time)

    @property
    def is_current(self) -> bool:
        now, then = self.workspace.editor.timetable, self._seated
        is_seated_alike = (now.students, now.parties) == (then.students, then.parties)
        return self.workspace.editor is self.editor and is_seated_alike

    def class_at(self, number: int) -> str:
        if number >= len(self.problem.classes):
            raise refuse("", f"there is no class {number}", "Reload the page")
        return self.problem.classes[number].id

    def room_at(self, number: int | None) -> str | None:
        if number is not None and number >= len(self.problem.rooms):
            raise refuse("", f"there is no room {number}", "Reload the page")
        return None if number is None else self.problem.rooms[number].id

    def outline(self) -> Json:
        """Gives the classes, rooms and weeks, with the places that `state` starts from."""
        data = grid_data(self._report, with_students=False)
        for item, cls in zip(data["classes"], self.problem.classes):
            # A narrow box has room for one name, and a course says more than a number that a program gave.
            is_telling = cls.id.startswith(cls.codes) or cls.course.isdigit()
            item["heading"] = printable(cls.id if is_telling else cls.course)
            item["bare_id"] = printable(cls.id)
            item["size"] = self._report.headcount(cls.id)
            for key in ("days", "start", "end", "weeks", "held", "span", "room"):
                item.pop(key, None)
            item["place"] = self._place(self._outlined.get(cls.id))
        placed = (time for time, _ in self.editor.original.placements.values())
        times = {*self.problem.times, *self.problem.teaching_hours, *placed}
        return data | {
            "edition": self.edition,
            "name": printable(self.problem.name),
            "file": printable(self.workspace.output.name),
            "span": {
                "start": min((time.start for time in times), default=8 * 60),
                "end": max((time.end for time in times), default=18 * 60),
            },
            "exports": formats_of(self.problem),
        }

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
                number: printable(self.problem.term.label(*opened[name])) if name in opened else "the tray"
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

    def marks(self, marks: Iterable[Mark]) -> list[Json]:
        return [
            self._time(mark.time)
            | {
                "room": self._room(mark.room),
                "verdict": mark.verdict,
                "difference": mark.difference,
                "reasons": [*map(printable, mark.reasons)],
                "in_the_way": self._numbers(mark.in_the_way),
                "clashes": [[self._classes[name], students] for name, students in mark.clashes],
            }
            for mark in marks
        ]

    def times_on(self, name: str, day: int) -> list[Time]:
        """Lists the times of a class that lie in a column of the grid."""
        cls, here = self.problem.class_by_id[name], self.editor.timetable.placements.get(name)
        times = dict.fromkeys([*cls.times, *cls.ruled_out, *([here.time] if here else [])])
        return [time for time in times if day in self._time(time)["days"]]

    def companions(self, name: str) -> list[int]:
        """Lists the classes that share the most students with this one."""
        joint = self.editor.result.joint
        shared = {
            other: joint[min(name, other), max(name, other)] for other in self._classes if other != name
        }
        most = sorted(shared, key=lambda other: -shared[other])[:_MOST_COMPANIONS]
        return self._numbers(other for other in most if shared[other])

    def proposal(self, proposal: Proposal) -> Json:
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

    def _moved_since(self, earlier: Mapping[str, Placement]) -> list[tuple[str, int]]:
        now = self.editor.timetable.placements
        return [
            (name, number) for name, number in self._classes.items() if earlier.get(name) != now.get(name)
        ]

    def _place(self, place: Placement | None) -> Json | None:
        return self._time(place.time) | {"room": self._room(place.room)} if place else None

    def _describe_time(self, time: Time) -> Json:
        term = self.problem.term
        words = {"span": printable(term.span(time)), "label": printable(term.label(time))}
        return grid_time(self._report, time) | words | {"time": time.label()}

    def _numbers(self, names: Iterable[str]) -> list[int]:
        return [self._classes[name] for name in names]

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
