"""Mends a timetable: the least-change search runs around the locks and the edits."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from time import perf_counter

from soft_tt.editor.ledger import Ledger
from soft_tt.editor.steps import Step
from soft_tt.model.earlier.keeping import locking
from soft_tt.model.problem import Problem
from soft_tt.model.solution import Solution
from soft_tt.model.timetable import Lock, Timetable
from soft_tt.phrases import count, listing
from soft_tt.run import solve_problem
from soft_tt.scoring.assessment import Assessment, assess
from soft_tt.scoring.hard import FaultKind
from soft_tt.solver.options import Options, Watcher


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


class Mending:
    """One search from a snapshot of the timetable. It shares nothing that changes, so a thread may run it."""

    def __init__(self, ledger: Ledger, timetable: Timetable, done: Sequence[Step], options: Options) -> None:
        self.start, self.held = timetable, _held(ledger, timetable, done)
        self.found: Timetable | None = None  # only if it is better than the start
        self.outcome, self.difference = "", 0
        self._problem, self._costs, self._options = ledger.problem, ledger.costs, options
        self._edited = {name for step in done for name in step.by_hand} & self.held.keys()
        self._listener = _Listener()

    @property
    def progress(self) -> Progress:
        return self._listener.progress

    def stop(self) -> None:
        """Ends the search, which keeps its best so far. A compilation that is under way finishes first."""
        self._listener.stop.set()

    def run(self) -> None:
        """Searches, and blocks until `found` and `outcome` are set."""
        began, start = perf_counter(), self.start
        # To the search an edited class is new, which lets its students change section.
        homes = {name: place for name, place in start.placements.items() if name not in self._edited}
        previous = Timetable(homes, start.students, start.parties)
        options = replace(self._options, previous=previous, frozen=frozenset(self.held))
        solution = solve_problem(self._narrowed(), options, self._listener, began).solution
        found = replace(solution.timetable, locks=start.locks)
        result = assess(self._problem, found, options.goal)
        if self._is_better(result):
            self.found, self.difference = found, result.score().total - self._costs.total
            self.outcome = _changes_in_words(start, found)
            if result.faults:
                self.outcome += f". Still broken: {count(len(result.faults), 'hard constraint')}"
        else:
            self.outcome = self._why_not(solution)

    def _narrowed(self) -> Problem:
        """Gives the problem in which the held classes cannot move."""
        problem, classes = self._problem, dict(self._problem.class_by_id)
        for name, lock in self.held.items():
            # A time that the user forced on a class stays a fault, but must not stop the rest being mended.
            if lock != "room" and (time := self.start.placements[name].time) not in classes[name].times:
                classes[name] = classes[name].model_copy(update={"times": {time: 0}})
        # The result is judged by the sizes in the file, so the search may not raise any.
        assumed = problem.assumed.model_copy(update={"size": ()})
        problem = problem.replace(classes=tuple(classes.values()), assumed=assumed)
        return locking(problem, replace(self.start, locks=self.held))

    def _is_better(self, result: Assessment) -> bool:
        """A search that fails leaves classes out, and the cost that this saves is no gain."""
        before, unplaced = self._costs, result.unplaced
        if not self.held.keys().isdisjoint(unplaced):
            return False
        if len(result.faults) != before.unplaced + before.faults:
            return len(result.faults) < before.unplaced + before.faults
        return len(unplaced) <= before.unplaced and result.score().total < before.total

    def _why_not(self, solution: Solution) -> str:
        if self._listener.stop.is_set():
            return "Stopped before anything was mended"
        if not (self._costs.unplaced or self._costs.faults):
            if moves := self._options.max_moves:
                return f"No lower total was found within {count(moves, 'move')}"
            return "Nothing needs mending: no hard constraint is broken"
        if solution.status == "infeasible" and solution.reasons:
            return f"Nothing can be mended around the locks and the edits. {solution.reasons[0].rstrip('.')}"
        if solution.is_complete:
            return "What is still broken lies in the locks and the edits themselves"
        return "No way to mend it was found. Allow more time, or undo an edit or a lock"


def _held(ledger: Ledger, timetable: Timetable, done: Sequence[Step]) -> dict[str, Lock]:
    """Holds the locked classes and the edited ones. Of two edits that collide, the later one stays."""
    held, seen = dict(timetable.locks), set[str]()
    for step in reversed(done):
        for name in step.by_hand:
            if name not in seen and name in ledger.placements:
                faults = [fault for fault in ledger.faults if name in fault.classes]
                alone = {fault.kind for fault in faults if len(fault.classes) == 1}
                rivals = {other for fault in faults if len(fault.classes) == 2 for other in fault.classes}
                if not rivals & seen & held.keys():
                    has_no_room = alone & {FaultKind.ROOM, FaultKind.ROOM_CLOSED} and held.get(name) in (
                        None,
                        "time",
                    )
                    held[name] = "time" if has_no_room else "both"
        seen.update(step.places)
    return held


def _changes_in_words(old: Timetable, new: Timetable) -> str:
    moved = [name for name, place in old.placements.items() if new.placements.get(name, place) != place]
    placed = [name for name in new.placements if name not in old.placements]
    unplaced = [name for name in old.placements if name not in new.placements]
    lists = {"moved": moved, "placed": placed, "unplaced": unplaced}
    parts = [f"{verb} {listing(names, 3)}" for verb, names in lists.items() if names]
    now = new.classes_of
    if students := sum(set(names) != set(now.get(name, ())) for name, names in old.classes_of.items()):
        parts.append(f"changed the sections of {count(students, 'student')}")
    if any(set(new.parties.get(name, ())) != set(seated) for name, seated in old.parties.items()):
        parts.append("changed the sections of groups")
    return f"Mend the rest: {'; '.join(parts) or 'seated the students'}"
