"""Defines the one record in which the exam scorer states each cost and each broken hard constraint."""

from enum import StrEnum, auto
from typing import NamedTuple

from soft_tt.model.exams.rules import ExamRule, LoadLimit


class BreachKind(StrEnum):
    """Names what is paid for or broken. The comments say what a breach's `amount` counts."""

    CLASH = auto()  # students and instructors of both exams
    TWO_IN_A_ROW = auto()  # students of both exams, as do the next three
    TWO_IN_A_DAY = auto()
    OVERNIGHT = auto()
    SPREAD = auto()
    THREE_IN_A_DAY = auto()  # 1, for one student and date
    MAX_EXAMS = auto()  # 1, for one student and run of days
    SPLIT = auto()  # rooms beyond the first
    SPLIT_BUILDINGS = auto()  # buildings beyond the first
    MIXED_DURATIONS = auto()  # lengths beyond the first
    LATE_LARGE = auto()  # 1
    OVERRUN = auto()  # students whose extra time runs past the end of the period
    PERIOD_PENALTY = auto()  # 1
    ROOM_PENALTY = auto()  # 1
    RULE = auto()  # 1, or with `each` the students of both exams

    # These are always hard.
    UNPLACED = auto()
    PERIOD_TOO_SHORT = auto()
    PERIOD_RULED_OUT = auto()  # `Exam.ruled_out` says why
    WRONG_SEATING = auto()  # students who have no seat, two seats, or a seat at an exam that is not theirs
    NO_ROOM = auto()
    UNSUITABLE_ROOM = auto()  # `students` holds those whom only their own needs keep out of it
    ROOM_CLOSED = auto()
    TOO_MANY_ROOMS = auto()  # rooms beyond `max_rooms`
    ROOM_OVERFULL = auto()  # missing seats
    NOT_EXCLUSIVE = auto()  # the first of `exams` should have the room to itself
    NOT_ALONE = auto()
    NESTED_ROOMS = auto()  # `room` and `other_room` are in use at once
    EXTRA_TIME_CLASH = auto()  # a student's extra time for the first exam runs into the second


class ExamBreach(NamedTuple):
    """Holds one cost, or one broken hard constraint."""

    kind: BreachKind
    exams: tuple[str, ...]
    amount: int = 1
    cost: int | None = None  # None: it is hard. It is 0 for something that is counted but has no weight
    period: int | None = None  # that of the first exam, or of the room
    room: str | None = None
    other_room: str | None = None
    students: tuple[str, ...] = ()  # only where `ExamProblem.students_of_both` does not give them
    rule: ExamRule | LoadLimit | None = None


def price(weight: int | None, count: int) -> int | None:
    return None if weight is None else weight * count
