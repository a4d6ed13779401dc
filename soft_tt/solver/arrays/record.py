"""A timetable as arrays, with the figures that rank it."""

from soft_tt.solver.arrays.data import NONE
from soft_tt.solver.arrays.ranges import Array
from soft_tt.solver.jit.bundle import Bundle, Ints

UNPLACED = 1 << 32  # what one unplaced class counts for in Record.faults


class Record(Bundle):
    """Lower is better, field by field in this order."""

    faults: int
    unfairness: float
    moved: int
    cost: int
    option: Ints
    choice: Ints
    seat: Ints

    def without(self, classes: Array) -> "Record":
        """A copy in which these have no place. Its figures are not filled in."""
        record = Record(option=self.option.copy(), choice=self.choice.copy(), seat=self.seat.copy())
        record.option[classes] = record.choice[classes] = NONE
        return record


def rank(record: Record) -> tuple[int, float, int, int]:
    return record.faults, record.unfairness, record.moved, record.cost


def copy_record(source: Record, target: Record) -> None:
    if source is not target:
        target.faults, target.unfairness, target.moved, target.cost = rank(source)
        target.option[:], target.choice[:], target.seat[:] = source.option, source.choice, source.seat
