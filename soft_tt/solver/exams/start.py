"""The earlier exam timetable that a search starts from."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from soft_tt.model.exams.timetable import ExamTimetable
from soft_tt.model.timetable import Lock


@dataclass(frozen=True)
class ExamStart:
    """An earlier timetable, whose locks hold, and how near to it the search must stay."""

    timetable: ExamTimetable
    stays_near: bool = False  # the fewest moves come before the total, as with --from
    max_moves: int | None = None  # so many moves do not count
    held: Mapping[str, Lock] = field(default_factory=dict)  # kept as if locked, for this run alone
    held_by: str = ""  # the flags that ask for that
