"""A timetable as arrays, with the figures that rank it."""

from typing import Any

from soft_tt.solver.arrays.data import NONE
from soft_tt.solver.arrays.ranges import Array
from soft_tt.solver.arrays.ranking import rank
from soft_tt.solver.jit.bundle import Bundle, Ints


class Record(Bundle):
    """A copy of a timetable of classes, with the figures of `Ranked`."""

    faults: int
    unfairness: float
    moved: int
    cost: int
    time_option: Ints
    room_option: Ints
    seat_class: Ints
    staffing: Ints  # opening -> its candidacy, or NONE

    def __init__(self, staffing: Any = (), **values: Any) -> None:
        super().__init__(staffing=staffing, **values)

    def without(self, classes: Array) -> "Record":
        """Return a copy in which these classes have no place. Its figures are not filled in."""
        record = Record(
            time_option=self.time_option.copy(),
            room_option=self.room_option.copy(),
            seat_class=self.seat_class.copy(),
            staffing=self.staffing.copy(),
        )
        record.time_option[classes] = record.room_option[classes] = NONE
        return record


def copy_record(source: Record, target: Record) -> None:
    if source is not target:
        target.faults, target.unfairness, target.moved, target.cost = rank(source)
        target.time_option[:], target.room_option[:], target.seat_class[:] = (
            source.time_option,
            source.room_option,
            source.seat_class,
        )
        target.staffing[:] = source.staffing
