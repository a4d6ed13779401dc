"""Mends an exam timetable: the least-change search runs around the locks and the edits."""

from collections.abc import Sequence
from dataclasses import replace
from time import perf_counter

from soft_tt.editor.background import BaseMending, moves_in_words
from soft_tt.editor.records import Costs
from soft_tt.editor.steps import Step
from soft_tt.exam_run import solve_exams
from soft_tt.model.exams.parts import Exam
from soft_tt.model.exams.timetable import ExamPlacement, ExamTimetable
from soft_tt.model.timetable import Lock
from soft_tt.phrases import listing
from soft_tt.scoring.exams.assessment import assess_exams
from soft_tt.scoring.exams.breach import ExamBreach
from soft_tt.scoring.exams.ledger import ExamLedger
from soft_tt.scoring.exams.what_if import ROOM_KINDS
from soft_tt.solver.exams.start import ExamStart
from soft_tt.solver.options import Options


class ExamMending(BaseMending[ExamTimetable]):
    """Mends the timetable of an exam session."""

    def __init__(
        self,
        ledger: ExamLedger,
        timetable: ExamTimetable,
        done: Sequence[Step],
        costs: Costs,
        options: Options,
        max_moves: int | None,
    ) -> None:
        super().__init__(timetable, _held(ledger, timetable, done), costs, max_moves)
        self._problem, self._options = ledger.problem, options

    def run(self) -> None:
        began, old = perf_counter(), self.start
        problem = self._problem.replace(exams=tuple(map(self._allowed_where_held, self._problem.exams)))
        start = ExamStart(
            old, stays_near=True, max_moves=self._max_moves, held=self.held, held_by="an edit or a lock"
        )
        solution = solve_exams(problem, self._options, self._listener, began, start=start).solution
        found = replace(old, placements=self._adopted(solution.timetable.placements))
        self._settle(solution, found, assess_exams(self._problem, found), _changes_in_words(old, found))

    def _adopted(self, new: dict[str, ExamPlacement]) -> dict[str, ExamPlacement]:
        """Takes the search's places, but for those that only list the same rooms in another order."""
        old = self.start.placements
        # The search leaves out a held exam that breaks a hard constraint, but the user wants it where it is.
        kept = {name: old[name] for name in self.held}
        return kept | {
            name: old[name] if name in old and _seats(old[name]) == _seats(place) else place
            for name, place in new.items()
        }

    def _allowed_where_held(self, exam: Exam) -> Exam:
        """Lets the search accept a period that the user forced on an exam, so that others make way."""
        if self.held.get(exam.id, "room") == "room":
            return exam
        period = self.start.placements[exam.id].period
        duration = exam.duration and min(exam.duration, self._problem.periods[period].minutes)
        return exam.model_copy(update={"ruled_out": {}, "duration": duration})


def _seats(place: ExamPlacement) -> tuple[int, dict[str, set[str]]]:
    return place.period, {room: set(students) for room, students in place.rooms}


def _held(ledger: ExamLedger, timetable: ExamTimetable, done: Sequence[Step]) -> dict[str, Lock]:
    """Holds the locked exams and the edited ones. Of two edits that collide, the later one stays."""
    held, seen = dict(timetable.locks), set[str]()
    for step in reversed(done):
        for name in step.by_hand:
            if name not in seen and name in ledger.placements:
                stuck = _own_faults(ledger, name, seen & held.keys())
                if any(fault.kind not in ROOM_KINDS and len(fault.exams) > 1 for fault in stuck):
                    continue
                needs_other_rooms = any(fault.kind in ROOM_KINDS for fault in stuck)
                held[name] = "time" if needs_other_rooms and held.get(name) in (None, "time") else "both"
        for name, (was, now) in step.exam_places.items():
            # An edit still stands if an earlier search only found other seats for it.
            if not (step.kind == "mend" and was and now and was.period == now.period):
                seen.add(name)
    return held


def _own_faults(ledger: ExamLedger, name: str, fixed: set[str]) -> list[ExamBreach]:
    """Lists the faults that an exam would still have if all but the fixed exams got out of its way."""
    involved = {other for fault in ledger.faults if name in fault.exams for other in fault.exams}
    if movable := involved - fixed - {name}:
        ledger = ledger.after(dict.fromkeys(movable))
    return [fault for fault in ledger.faults if name in fault.exams]


def _changes_in_words(old: ExamTimetable, new: ExamTimetable) -> str:
    before, after = old.placements, new.placements
    changed = [name for name, place in before.items() if after.get(name, place) != place]
    moved = [name for name in changed if after[name].is_moved_from(before[name])]
    parts = moves_in_words(moved, before, after)
    if reseated := [name for name in changed if name not in moved]:
        parts.append(f"changed who sits in which room of {listing(reseated, 3)}")
    return "; ".join(parts)
