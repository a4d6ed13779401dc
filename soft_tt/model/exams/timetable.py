"""Defines an exam timetable: when each exam is, and who sits it in which room."""

from dataclasses import dataclass, field
from typing import NamedTuple

from soft_tt.model.timetable import Lock


class Allocation(NamedTuple):
    """Holds the students who sit an exam in one room."""

    room: str
    students: tuple[str, ...]


class ExamPlacement(NamedTuple):
    """Holds an exam's period, and its rooms if it needs any. No room is listed twice."""

    period: int
    rooms: tuple[Allocation, ...] = ()

    @property
    def room_ids(self) -> frozenset[str]:
        return frozenset(allocation.room for allocation in self.rooms)

    def is_moved_from(self, earlier: "ExamPlacement") -> bool:
        """Tells whether the period or the rooms differ. Who sits in which of them does not count."""
        return (self.period, self.room_ids) != (earlier.period, earlier.room_ids)


@dataclass(frozen=True)
class ExamTimetable:
    """Holds the place of each exam."""

    placements: dict[str, ExamPlacement] = field(default_factory=dict)  # an unplaced exam is absent
    locks: dict[str, Lock] = field(default_factory=dict)  # only placed exams have one
