"""Defines what an exam session is made of. Times of day are minutes after midnight."""

import datetime
from typing import Annotated, NamedTuple

from pydantic import Field

from soft_tt.model.base import Amount, Frozen, Name
from soft_tt.model.times import DAY_NAMES, clock

Minute = Annotated[int, Field(ge=0, le=48 * 60)]
Length = Annotated[int, Field(ge=1, le=24 * 60)]


class Sitting(NamedTuple):
    """Holds the time during which an exam is written. Periods are numbered from 0, in order of time."""

    period: int
    date: datetime.date
    start: int
    end: int

    @property
    def label(self) -> str:
        return f"{DAY_NAMES[self.date.weekday()]} {self.date} {clock(self.start)}-{clock(self.end)}"


class DatedSpan(Frozen):
    """Describes some hours of one date."""

    date: datetime.date
    start: Minute
    end: Minute
    source: str = ""

    def overlaps(self, sitting: Sitting) -> bool:
        return self.date == sitting.date and self.start < sitting.end and sitting.start < self.end


class ExamPeriod(DatedSpan):
    """Describes a period in which exams may be held. They all start when it does."""

    penalty: Amount = 0  # for each exam in it

    @property
    def minutes(self) -> int:
        return self.end - self.start

    @property
    def label(self) -> str:
        return Sitting(0, self.date, self.start, self.end).label


class ExamRoom(Frozen):
    """Describes a room as it is laid out for exams."""

    id: Name
    seats: Amount | None = None  # None: any number
    penalty: Amount = 0  # for each exam in it
    period_penalties: dict[int, Amount] = Field(default_factory=dict)  # for each exam in it, by period
    features: tuple[str, ...] = ()
    building: str = ""
    parents: tuple[Name, ...] = ()  # the rooms that it is part of, which cannot be in use while it is
    closed: tuple[DatedSpan, ...] = ()
    source: str = ""


class Exam(Frozen):
    """Describes an exam, with its students and the periods and rooms that it may take."""

    id: Name
    courses: tuple[Name, ...] = ()
    title: str = ""
    department: str = ""
    duration: Length | None = None  # None: it lasts as long as its period
    instructors: tuple[Name, ...] = ()
    students: tuple[Name, ...] = Field((), repr=False)
    ruled_out: dict[int, str] = Field(default_factory=dict)  # periods that it may not take, and why not
    period_penalties: dict[int, Amount] = Field(default_factory=dict)
    features: tuple[str, ...] = ()
    rooms: tuple[Name, ...] | None = None  # those that it may take; None: any; none at all: it needs no room
    kept_rooms: tuple[Name, ...] = ()  # if given, even students who sit apart take only these, as a lock asks
    barred_rooms: tuple[Name, ...] = ()
    room_penalties: dict[Name, Amount] = Field(default_factory=dict)
    exclusive: bool = False  # it shares its rooms only with exams that it meets together with
    max_rooms: Annotated[int, Field(ge=1)] | None = None
    source: str = ""


class Needs(Frozen):
    """Describes the arrangements that one student is entitled to."""

    extra_percent: Annotated[float, Field(ge=0, le=1000)] = 0
    extra_minutes: Annotated[int, Field(ge=0, le=24 * 60)] = 0
    features: tuple[str, ...] = ()
    alone: bool = False
    source: str = ""

    @property
    def has_own_room(self) -> bool:
        """Tells whether the student may sit apart. An exam's `rooms` and `max_rooms` then do not apply."""
        return self.alone or bool(self.features)

    def stretch(self, minutes: int) -> int:
        """Gives the student's time for an exam of that length, rounded up to a whole minute."""
        return minutes + self.extra_minutes + -(-minutes * round(self.extra_percent * 100) // 10_000)


NO_NEEDS = Needs()


class Invigilator(Frozen):
    """Describes someone who may watch over a room."""

    id: Name
    max_duties: Amount | None = None
    unavailable: tuple[DatedSpan, ...] = ()
    source: str = ""


class LateLarge(Frozen):
    """Asks that the largest exams stay out of the last periods, which leaves time to mark them."""

    exams: Amount = 0
    periods: Amount = 0
    weight: Amount = 0


class ExamWeights(Frozen):
    """Holds the price of each kind of cost. None makes it a hard constraint."""

    clashes: Amount | None = None
    two_in_a_row: Amount | None = 0
    two_in_a_day: Amount | None = 0
    overnight: Amount | None = 0
    three_in_a_day: Amount | None = 0
    spread: tuple[Amount, ...] = ()  # for exams that lie 1, 2, ... periods apart
    split: Amount = 0
    split_buildings: Amount = 0
    mixed_durations: Amount = 0
    late_large: LateLarge = LateLarge()
    overrun: Amount = 0  # for each student whose extra time runs past the end of the period
