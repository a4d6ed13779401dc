"""Mends a timetable: the least-change search runs around the locks and the edits."""

from collections.abc import Collection, Sequence
from dataclasses import replace
from time import perf_counter

from soft_tt.editor.background import BaseMending, moves_in_words
from soft_tt.editor.ledger import Ledger, is_of_staffing
from soft_tt.editor.steps import Step
from soft_tt.model.earlier.identity import without_lesson
from soft_tt.model.earlier.keeping import locking
from soft_tt.model.problem import Problem
from soft_tt.model.staffing.filling import Part
from soft_tt.model.timetable import Lock, Timetable
from soft_tt.phrases import count, listing
from soft_tt.run import solve_problem
from soft_tt.scoring.assessment import assess
from soft_tt.scoring.hard import FaultKind
from soft_tt.solver.options import Options


class Mending(BaseMending[Timetable]):
    """Mends the timetable of a term."""

    def __init__(self, ledger: Ledger, timetable: Timetable, done: Sequence[Step], options: Options) -> None:
        super().__init__(timetable, _held(ledger, timetable, done), ledger.costs, options.max_moves)
        self._problem, self._options = ledger.problem.stated, options
        self._reassigned = {name for step in done if step.kind == "reassign" for name in step.instructors}
        self._edited = {name for step in done for name in step.by_hand} & self.held.keys()

    def run(self) -> None:
        began, start = perf_counter(), self.start
        # To the search an edited class is new, which lets its students change section.
        homes = {name: place for name, place in start.placements.items() if name not in self._edited}
        previous = replace(start, placements=homes, locks={})
        options = replace(self._options, previous=previous, frozen=frozenset(self.held))
        solution = solve_problem(self._narrowed(), options, self._listener, began).solution
        found = replace(solution.timetable, locks=start.locks)
        result = assess(self._problem, found, options.goal)
        self._settle(solution, found, result, _changes_in_words(start, found))

    def _narrowed(self) -> Problem:
        """Gives the problem in which the held classes cannot move."""
        problem = _with_instructors_held(self._problem, self.start, self._reassigned)
        classes = dict(problem.class_by_id)
        for name, lock in self.held.items():
            # A time that the user forced on a class stays a fault, but must not stop the rest being mended.
            if lock != "room" and (time := self.start.placements[name].time) not in classes[name].times:
                classes[name] = classes[name].model_copy(update={"times": {time: 0}})
        # The result is judged by the sizes in the file, so the search may not raise any.
        assumed = problem.assumed.model_copy(update={"size": ()})
        problem = problem.replace(classes=tuple(classes.values()), assumed=assumed)
        return locking(problem, replace(self.start, locks=self.held))


def _with_instructors_held(problem: Problem, timetable: Timetable, names: Collection[str]) -> Problem:
    """Leaves these classes no candidates but those whom the user chose, unless a place is still empty."""

    def held(part: Part) -> Part:
        chosen = timetable.instructors.get(part.id, ())
        if part.id not in names or len(chosen) != part.needs:
            return part
        return part.model_copy(update={"candidates": {name: part.candidates.get(name, 0) for name in chosen}})

    if not names:
        return problem
    return problem.replace(
        classes=tuple(map(held, problem.classes)), unscheduled=tuple(map(held, problem.unscheduled))
    )


def _held(ledger: Ledger, timetable: Timetable, done: Sequence[Step]) -> dict[str, Lock]:
    """Holds the locked classes and the edited ones. Of two edits that collide, the later one stays."""
    held, seen = dict(timetable.locks), set[str]()
    for step in reversed(done):
        for name in step.by_hand:
            if name not in seen and name in ledger.placements:
                faults = [
                    fault for fault in ledger.faults if name in fault.classes and not is_of_staffing(fault)
                ]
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
    parts = moves_in_words(moved, old.placements, new.placements)
    if handed := [
        name
        for name in {**old.instructors, **new.instructors}
        if set(old.instructors.get(name, ())) != set(new.instructors.get(name, ()))
    ]:
        parts.append(f"changed the instructors of {listing(dict.fromkeys(map(without_lesson, handed)), 3)}")
    now = new.classes_of
    if students := sum(set(names) != set(now.get(name, ())) for name, names in old.classes_of.items()):
        parts.append(f"changed the sections of {count(students, 'student')}")
    if any(set(new.parties.get(name, ())) != set(seated) for name, seated in old.parties.items()):
        parts.append("changed the sections of groups")
    return "; ".join(parts)
