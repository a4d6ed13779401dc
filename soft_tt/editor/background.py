"""Runs a mending search beside the editor, and judges its result. Terms and exam sessions share this."""

from abc import ABC, abstractmethod
from collections.abc import Collection
from dataclasses import dataclass, replace
from typing import Generic, TypeVar

from soft_tt.editor.records import Costs
from soft_tt.model.exams.solution import ExamSolution
from soft_tt.model.exams.timetable import ExamTimetable
from soft_tt.model.solution import Solution
from soft_tt.model.timetable import Lock, Timetable
from soft_tt.phrases import count, listing
from soft_tt.scoring.assessment import Assessment
from soft_tt.scoring.exams.assessment import ExamAssessment
from soft_tt.solver.options import Watcher

AnyTimetable = TypeVar("AnyTimetable", bound=Timetable | ExamTimetable)


@dataclass(frozen=True)
class Progress:
    phase: str = "starting"
    seconds_left: float | None = None
    best: str = ""


class _Listener(Watcher):
    def __init__(self) -> None:
        super().__init__()
        self.progress = Progress()

    def say(self, message: str) -> None:
        self.progress = replace(self.progress, phase=message)

    def update(self, phase: str, seconds_left: float, best: str) -> None:
        self.progress = Progress(phase or "starting", seconds_left if seconds_left < 1e9 else None, best)


class BaseMending(ABC, Generic[AnyTimetable]):
    """Searches from a snapshot of the timetable. It shares nothing that changes, so a thread may run it."""

    def __init__(
        self, start: AnyTimetable, held: dict[str, Lock], costs: Costs, max_moves: int | None
    ) -> None:
        self.start = start
        self.found: AnyTimetable | None = None  # only if it is better than the start
        self.held, self.outcome, self.difference = held, "", 0
        self._costs, self._max_moves, self._listener = costs, max_moves, _Listener()

    @property
    def progress(self) -> Progress:
        return self._listener.progress

    def stop(self) -> None:
        """Ends the search, which keeps its best so far. A compilation that is under way finishes first."""
        self._listener.stop.set()

    @abstractmethod
    def run(self) -> None:
        """Searches, and blocks until `found` and `outcome` are set."""

    def _settle(
        self,
        solution: Solution | ExamSolution,
        found: AnyTimetable,
        result: Assessment | ExamAssessment,
        changes: str,
    ) -> None:
        """Keeps the timetable that the search found if it is better, and words the outcome."""
        if not self._is_better(result):
            self.outcome = self._why_not(solution)
            return
        self.found, self.difference = found, result.score().total - self._costs.total
        self.outcome = f"Mend the rest: {changes or 'seated the students'}"
        if result.faults:
            self.outcome += f". Still broken: {count(len(result.faults), 'hard constraint')}"

    def _is_better(self, result: Assessment | ExamAssessment) -> bool:
        """Compares a result with the start. What a failed search saves by leaving some out is no gain."""
        before, unplaced = self._costs, result.unplaced
        if not self.held.keys().isdisjoint(unplaced):
            return False
        if len(result.faults) != before.unplaced + before.faults:
            return len(result.faults) < before.unplaced + before.faults
        return len(unplaced) <= before.unplaced and result.score().total < before.total

    def _why_not(self, solution: Solution | ExamSolution) -> str:
        if self._listener.stop.is_set():
            return "Stopped before anything was mended"
        if not (self._costs.unplaced or self._costs.faults):
            if moves := self._max_moves:
                return f"No lower total was found within {count(moves, 'move')}"
            return "Nothing needs mending: no hard constraint is broken"
        if solution.status == "infeasible" and solution.reasons:
            return f"Nothing can be mended around the locks and the edits. {solution.reasons[0].rstrip('.')}"
        if solution.is_complete:
            return "What is still broken lies in the locks and the edits themselves"
        return "No way to mend it was found. Allow more time, or undo an edit or a lock"


def moves_in_words(moved: list[str], old: Collection[str], new: Collection[str]) -> list[str]:
    """Says what a search moved, placed and unplaced. `old` and `new` are those that have a place."""
    placed, unplaced = [name for name in new if name not in old], [name for name in old if name not in new]
    lists = {"moved": moved, "placed": placed, "unplaced": unplaced}
    return [f"{verb} {listing(names, 3)}" for verb, names in lists.items() if names]
