"""Defines what the editors of a term and of an exam session share: the history, the locks and the mending."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Mapping
from typing import ClassVar, Generic, TypeVar

from soft_tt.editor.background import AnyTimetable, BaseMending
from soft_tt.editor.records import AnyPlace, Costs, ProposalOf, Trouble
from soft_tt.editor.steps import Event, Step
from soft_tt.editor.wording import describe_locking
from soft_tt.errors import refuse
from soft_tt.model.timetable import Lock
from soft_tt.reports.exams.report import ExamReport
from soft_tt.reports.report import Report

Value = TypeVar("Value")


class BaseEditor(ABC, Generic[AnyTimetable, AnyPlace]):
    """Makes each change a `Step`, which can be undone. A bad request only raises `InputError`."""

    noun: ClassVar[str]  # what it moves
    original_costs: Costs

    def __init__(self, timetable: AnyTimetable) -> None:
        self.original = self.timetable = timetable
        self.history: list[Step] = []
        self.position = 0  # the steps before it are done, and the others can be redone
        self.revision = 0
        self.on_event: Callable[[Event], None] = lambda event: None  # hears of a change before it is made

    @property
    @abstractmethod
    def costs(self) -> Costs: ...

    @abstractmethod
    def problems(self) -> list[Trouble]: ...

    @abstractmethod
    def propose_swap(self, name: str, other: str) -> ProposalOf[AnyPlace]: ...

    @abstractmethod
    def propose_unplace(self, name: str) -> ProposalOf[AnyPlace]: ...

    @abstractmethod
    def apply(self, proposal: ProposalOf[AnyPlace], force: bool = False) -> Step: ...

    @abstractmethod
    def mending(
        self, seconds: float = 10, max_moves: int | None = None, iterations: int | None = None
    ) -> BaseMending[AnyTimetable]: ...

    @abstractmethod
    def report(self) -> Report | ExamReport: ...

    def lock(self, names: Iterable[str], lock: Lock | None) -> Step:
        """Gives this lock to each of them that is placed, in place of its own. None unlocks."""
        wanted = dict.fromkeys(names)
        for name in wanted:
            self._check_name(name)
        if not (placed := [name for name in wanted if name in self.timetable.placements]):
            raise refuse("", f"only a placed {self.noun} can have a lock", "Place it first")
        locks = {name: (self.timetable.locks.get(name), lock) for name in placed}
        return self._do(Step(kind="lock", text=describe_locking(placed, lock), locks=locks))

    def undo(self) -> Step:
        self._handle(Event(action="undo"), self.on_event)
        return self.history[self.position]

    def redo(self) -> Step:
        self._handle(Event(action="redo"), self.on_event)
        return self.history[self.position - 1]

    def checkpoint(self) -> Event:
        """Gives the event that restores today's history to an editor of the timetable as it is now."""
        return Event(action="history", history=tuple(self.history), position=self.position)

    def replay(self, event: Event) -> None:
        """Repeats an event of a journal, without telling `on_event`."""
        self._handle(event, lambda event: None)

    def apply_mending(self, mending: BaseMending[AnyTimetable]) -> Step | None:
        """Makes a finished search's result one step. Returns None if it found nothing better."""
        if mending.found is None:
            return None
        if mending.start != self.timetable:
            raise refuse("", "the timetable was edited during the search", "Mend it again")
        return self._do(self._step_to(mending.found, mending.outcome, mending.difference))

    @abstractmethod
    def _check_name(self, name: str) -> None:
        """Refuses a name that the problem does not have."""

    @abstractmethod
    def _step_to(self, new: AnyTimetable, text: str, difference: int) -> Step:
        """Gives the step that leads to the timetable that a search found."""

    @abstractmethod
    def _take(self, step: Step, announce: Callable[[], None]) -> None:
        """Works a step out, announces it, and only then changes the timetable, since either may fail."""

    def _do(self, step: Step) -> Step:
        self._handle(Event(action="do", step=step), self.on_event)
        return step

    def _handle(self, event: Event, announce: Callable[[Event], None]) -> None:
        history, position = self.history, self.position
        if event.action == "do" and event.step:
            step, history, position = event.step, [*history[:position], event.step], position + 1
        elif event.action == "undo" and position > 0:
            step, position = history[position - 1].reversed(), position - 1
        elif event.action == "redo" and position < len(history):
            step, position = history[position], position + 1
        elif event.action == "history" and 0 <= event.position <= len(event.history):
            step, history, position = Step(kind="lock", text=""), list(event.history), event.position
        else:
            raise refuse("", f"there is nothing to {event.action}")
        for name in step.classes:
            self._check_name(name)
        self._take(step, lambda: announce(event))
        self.history, self.position = history, position
        self.revision += 1


def updated(
    table: dict[str, Value], changes: Mapping[str, tuple[Value | None, Value | None]]
) -> dict[str, Value]:
    """Applies a step's values. Those before it must be today's, or the step is of another timetable."""
    table = dict(table)
    for name, (before, after) in changes.items():
        if (table.get(name) or None) != (before or None):
            raise refuse("", f"a step does not fit the timetable, in which {name} has changed since")
        if after is None:
            table.pop(name, None)
        else:
            table[name] = after
    return table
