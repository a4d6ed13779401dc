"""Defines what a problem is made of: its term, weights, rooms, classes and groups."""

import re
from datetime import date
from typing import Annotated, Literal

from pydantic import Field

from soft_tt import limits
from soft_tt.model.base import Amount, Frozen, Name
from soft_tt.model.instructors import Load
from soft_tt.model.rules import EVERY_CLASS
from soft_tt.model.times import StoredTime, Time, clock, day_names, members, week_ranges, whole_term

# Minutes. max_day_load counts its excess in slots, and ITC 2019 files give times in them.
Slot = Annotated[int, Field(ge=1, le=24 * 60)]
Weekday = Annotated[int, Field(ge=0, le=6)]  # 0 is Monday
Needs = Annotated[int, Field(ge=0, le=limits.NEEDS)]
_HOUR = re.compile(r"\s*([0-9]{1,2})(?:[:.h]([0-9]{2})|\s*(?:h|-|$))")  # 8:30, 8h, 8-9, 8


class Term(Frozen):
    """Holds the weeks and dates of teaching, and the names that reports use for days and hours."""

    weeks: Annotated[int, Field(ge=1, le=limits.WEEKS)] = 1
    start: date | None = None
    timezone: str | None = None
    first_day: Weekday = 0  # of the week
    holidays: tuple[date, ...] = ()
    # Dates that have the timetable of another day of the week, or of another date.
    follows: dict[date, Weekday | date] = Field(default_factory=dict)
    count_weeks: Literal["all", "teaching"] = "all"  # the second skips weeks that are wholly holidays
    # Names that reports use for Mon and 09:00. Days count from the first of week 1, on through the weeks.
    day_labels: tuple[str, ...] = ()
    hour_labels: dict[int, str] = Field(default_factory=dict)  # by the minute at which the hour starts

    def rank(self, day: int) -> int:
        """Gives a day's position in the week, counted from the term's first day of the week."""
        return (day - self.first_day) % 7

    @property
    def has_labels(self) -> bool:
        return bool(self.day_labels or self.hour_labels)

    @property
    def has_clock(self) -> bool:
        """Tells whether the minutes are times of day. They are not where the hours are named periods."""
        return all(
            (told := _HOUR.match(name)) and 60 * int(told[1]) + int(told[2] or 0) == start
            for start, name in self.hour_labels.items()
        )

    def periods(self, time: Time) -> str:
        """Words how many periods a time covers, or nothing if it is just one.

        Naming the last period instead would mislead where a period is named by its start.
        """
        periods = sum(time.start <= start < time.end for start in self.hour_labels)
        return f"{periods} periods" if periods > 1 else ""

    def span(self, time: Time) -> str:
        if time.start not in self.hour_labels or self.has_clock:
            return f"{clock(time.start)}-{clock(time.end)}"
        return self.hour_labels[time.start] + (f" ({periods})" if (periods := self.periods(time)) else "")

    def label(self, time: Time, room: str | None = None) -> str:
        """Words a place as `Mon 09:00-10:30 in B12`, or in the term's own names for days and hours."""
        is_dated = len(self.day_labels) > 7  # then a day's name tells its week
        weeks = members(time.weeks) if is_dated else (0,)
        places = sorted(7 * week + self.rank(day) for week in weeks for day in members(time.days))
        if places and places[-1] < len(self.day_labels):
            words = [self.day_labels[place] for place in places]
        else:
            words, is_dated = day_names(time.days), False
        words.append(self.span(time))
        if not is_dated and time.weeks != whole_term(self.weeks):
            words.append(f"weeks {week_ranges(time.weeks)}")
        return " ".join(words) + (f" in {room}" if room else "")


class Weights(Frozen):
    """Holds the number by which each kind of cost is multiplied in the total."""

    student: Amount = 1
    time: Amount = 1
    room: Amount = 1
    rule: Amount = 1
    idle: Amount = 0
    over_capacity: Amount = 0
    balance: Amount = 0
    teaching: Amount = 1
    unstaffed: Amount = 0  # for each instructor that a class lacks; at 0 it may lack none


class Room(Frozen):
    """Describes a room, with its seats and the times at which it is closed or unwanted."""

    id: Name
    capacity: Amount | None = None
    features: tuple[str, ...] = ()
    building: str = ""
    parents: tuple[Name, ...] = ()  # the rooms that it is part of
    closed: dict[StoredTime, str] = Field(default_factory=dict)  # with where each closure was stated
    penalties: dict[StoredTime, Amount] = Field(default_factory=dict)  # for each class in it at such a time
    is_prohibited: bool = False  # to every class at all times; unlike a closure, this spares its parts
    source: str = ""


class Class(Frozen):
    """Describes a class to place, or one lesson of it. `times` and `rooms` map each choice to its penalty.

    The lessons of a class have the same `needs`, `candidates` and `load`, which are those of the whole class.
    """

    id: Name
    id_is_given: bool = False  # by a class column, though it looks like a default one
    key: str = ""  # by which calendars know it, where an earlier timetable handed one down
    course: Name
    cross_listed: tuple[Name, ...] = ()
    title: str = ""
    department: str = ""
    type: str = ""
    config: str = ""
    parent: Name | None = None
    lesson_of: Name | None = None  # the id of the class that this is one lesson of
    groups: tuple[Name, ...] = ()  # they attend it whole
    size: Amount
    seats: Amount = 0
    instructors: tuple[Name, ...] = ()  # those who are given
    needs: Needs = 0  # how many more are chosen
    candidates: dict[Name, Amount] = Field(default_factory=dict)  # who may be, each with a penalty
    load: Load | None = None  # None: its weekly hours
    uses: dict[Name, Amount] = Field(default_factory=dict)
    times: dict[StoredTime, Amount]
    rooms: dict[Name, Amount] | None = None  # None: it needs no room
    no_room_penalty: Amount | None = None  # if set, it may do without one of its rooms
    ruled_out: dict[StoredTime, str] = Field(default_factory=dict)  # times of its pattern, and why not
    keeps_its_dates: bool = False  # its row lists them, so the term's `follows` does not move it
    dead_end: str = ""  # why `times` or `rooms` is empty
    remedy: str = ""  # for the dead end, if there is a better one than another time or room
    source: str = ""

    def demand(self, resource: str) -> int:
        return 1 if resource == EVERY_CLASS else self.uses.get(resource, 0)

    @property
    def room_choices(self) -> dict[str | None, int]:
        if self.rooms is None:
            return {None: 0}
        choices: dict[str | None, int] = {} if self.no_room_penalty is None else {None: self.no_room_penalty}
        return self.rooms | choices

    @property
    def codes(self) -> tuple[str, ...]:
        return (self.course, *self.cross_listed)


class Group(Frozen):
    """Describes students who are timetabled together. They attend all that the group's parents attend."""

    id: Name
    size: Amount | None = None
    parents: tuple[Name, ...] = ()
    courses: tuple[Name, ...] = ()
    electives: dict[Name, Amount] = Field(default_factory=dict)  # course -> how many take it
    baskets: tuple[tuple[Name, ...], ...] = ()  # nobody takes two electives of one
    shares_students: bool = False  # its subgroups do, and their clashes are estimated; see `Sharing`
    source: str = ""


class Unscheduled(Frozen):
    """Describes a class that has no meeting."""

    id: Name = Field(alias="class")
    course: Name
    title: str = ""
    type: str = ""
    instructors: tuple[Name, ...] = ()  # those who are given
    needs: Needs = 0  # how many more are chosen
    candidates: dict[Name, Amount] = Field(default_factory=dict)  # who may be, each with a penalty
    load: Load | None = None
    source: str = ""


class OwnColumns(Frozen):
    """Keeps the courses table as it was typed, so that an export can hand it back."""

    headings: tuple[str, ...]
    rows: dict[str, tuple[str, ...]] = Field(repr=False)  # by the `source` of their classes


class Origin(Frozen):
    """Keeps the file of another program that the problem was read from, so that it can be handed back."""

    format: Literal["fet"]
    packed: str = Field(repr=False)  # its bytes, after zlib and Base64
    unit: float = 1  # the other program's cost for 1 of the total
    left_out: dict[str, int] = Field(default_factory=dict)  # constraints that were not read, and how many


# config -> type -> the alternative sections, each by its first lesson
Course = dict[str, dict[str, list[Class]]]
