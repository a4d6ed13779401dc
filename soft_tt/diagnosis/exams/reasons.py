"""Defines the causes that make an exam session impossible. `reports/exams/causes` puts them into words."""

from enum import Enum, auto
from typing import NamedTuple

from soft_tt.solver.exams.bound.conditions import Requirement
from soft_tt.solver.exams.bound.room_supply import SeatShortage


class Confinement(NamedTuple):
    """Holds the periods that some exams are left with, and what else than their own rows took the others."""

    periods: tuple[int, ...]
    requirements: tuple[Requirement, ...] = ()
    other_exams: tuple[str, ...] = ()


class NoPeriodForExam(NamedTuple):
    """Says that each period is too short for an exam, or is ruled out."""

    exam: str


class NoSeatsForExam(NamedTuple):
    """Says that an exam cannot be seated in any of its periods, even with no other exam there."""

    exam: str
    shortage: SeatShortage
    period: int | None = None  # given if closed rooms are to blame: the period that comes nearest


class IncompatibleExams(NamedTuple):
    """Says that some exams cannot all be placed under some requirements."""

    exams: tuple[str, ...]
    requirements: tuple[Requirement, ...]


class TooFewPeriods(NamedTuple):
    """Says that every two of some exams must lie apart, and that their periods hold only `most` of them."""

    exams: tuple[str, ...]
    most: int
    confinement: Confinement
    requirements: tuple[Requirement, ...]


class TooManyForAStudent(NamedTuple):
    """Says that some students sit more of these exams than their periods hold under the limits on a load."""

    exams: tuple[str, ...]
    most: int
    confinement: Confinement
    requirements: tuple[Requirement, ...]
    students: tuple[str, ...]
    others: int  # the students of other exams who cannot keep the limit either


class RoomMeasure(Enum):
    """Names what there is too little of."""

    SEATS = auto()
    ROOMS = auto()  # for exams and students that cannot share one


class RoomsTooFull(NamedTuple):
    """Says that some exams need more of some rooms than those offer in the exams' periods."""

    exams: tuple[str, ...]
    measure: RoomMeasure
    needed: int
    available: int
    rooms: tuple[str, ...]
    confinement: Confinement
    tied_by: tuple[Requirement, ...] = ()  # if given, the exams share a period, and `available` is the most


ExamCause = (
    NoPeriodForExam | NoSeatsForExam | IncompatibleExams | TooFewPeriods | TooManyForAStudent | RoomsTooFull
)
