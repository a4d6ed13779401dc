"""What a problem is made of: its term, weights, rooms and classes."""

from datetime import date
from typing import Annotated

from pydantic import Field

from soft_tt import limits
from soft_tt.model.base import Amount, Frozen, Name
from soft_tt.model.rules import EVERY_CLASS
from soft_tt.model.times import StoredTime

# Minutes. max_day_load counts its excess in slots, and ITC 2019 files give times in them.
Slot = Annotated[int, Field(ge=1, le=24 * 60)]


class Term(Frozen):
    weeks: Annotated[int, Field(ge=1, le=limits.WEEKS)] = 1
    start: date | None = None
    timezone: str | None = None


class Weights(Frozen):
    student: Amount = 1
    time: Amount = 1
    room: Amount = 1
    rule: Amount = 1


class Room(Frozen):
    id: Name
    capacity: Amount | None = None
    features: tuple[str, ...] = ()
    building: str = ""
    closed: dict[StoredTime, str] = Field(default_factory=dict)  # with where each closure was stated
    source: str = ""


class Class(Frozen):
    """One thing to place. `times` and `rooms` map each choice to its penalty."""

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
    size: Amount
    seats: Amount = 0
    instructors: tuple[Name, ...] = ()
    uses: dict[Name, Amount] = Field(default_factory=dict)
    times: dict[StoredTime, Amount]
    rooms: dict[Name, Amount] | None = None  # None: it needs no room
    ruled_out: dict[StoredTime, str] = Field(default_factory=dict)  # times of its pattern, and why not
    dead_end: str = ""  # why `times` or `rooms` is empty
    source: str = ""

    def demand(self, resource: str) -> int:
        return 1 if resource == EVERY_CLASS else self.uses.get(resource, 0)

    @property
    def codes(self) -> tuple[str, ...]:
        return (self.course, *self.cross_listed)


# config -> type -> the alternative sections
Course = dict[str, dict[str, list[Class]]]
