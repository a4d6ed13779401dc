"""Mends an exam timetable: the least-change search runs around the locks and the edits."""

from collections.abc import Sequence

from soft_tt.editor.background import BaseMending
from soft_tt.editor.records import Costs
from soft_tt.editor.steps import Step
from soft_tt.errors import refuse
from soft_tt.model.exams.timetable import ExamTimetable
from soft_tt.model.timetable import Lock
from soft_tt.scoring.exams.ledger import ExamLedger
from soft_tt.scoring.exams.what_if import ROOM_KINDS


class ExamMending(BaseMending[ExamTimetable]):
    """Mends the timetable of an exam session."""

    def __init__(
        self,
        ledger: ExamLedger,
        timetable: ExamTimetable,
        done: Sequence[Step],
        costs: Costs,
        seconds: float,
        max_moves: int | None,
        iterations: int | None,
    ) -> None:
        super().__init__(timetable, _held(ledger, timetable, done), costs, max_moves)
        self._problem, self._seconds, self._iterations = ledger.problem, seconds, iterations

    def run(self) -> None:
        raise refuse("", "there is no search for exams yet")


def _held(ledger: ExamLedger, timetable: ExamTimetable, done: Sequence[Step]) -> dict[str, Lock]:
    """Holds the locked exams and the edited ones. Of two edits that collide, the later one stays."""
    held, seen = dict(timetable.locks), set[str]()
    for step in reversed(done):
        for name in step.by_hand:
            if name not in seen and name in ledger.placements:
                fixed = seen & held.keys()
                faults = [fault for fault in ledger.faults if name in fault.exams]
                # No other exam can mend these by moving.
                stuck = [fault for fault in faults if fixed.issuperset(set(fault.exams) - {name})]
                if any(fault.kind not in ROOM_KINDS and len(fault.exams) > 1 for fault in stuck):
                    continue
                needs_other_rooms = any(fault.kind in ROOM_KINDS for fault in stuck)
                held[name] = "time" if needs_other_rooms and held.get(name) in (None, "time") else "both"
        seen.update(step.exam_places)
    return held
