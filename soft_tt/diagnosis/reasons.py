"""Declares each kind of reason why no timetable exists. `reports/wording/causes.py` puts them into words.

Classes are named by their ids.
"""

from dataclasses import dataclass
from typing import Literal

from soft_tt.model.rules import ResourceLimit, Rule
from soft_tt.model.times import Time

Names = tuple[str, ...]


@dataclass(frozen=True)
class NoPlace:
    """A class is offered no time, or no room."""

    name: str


@dataclass(frozen=True)
class AllRoomsClosed:
    """Each room that fits a class is closed at all of the class's times."""

    name: str
    sources: Names  # where the closures are stated


@dataclass(frozen=True)
class ShortestWalk:
    """It takes some minutes to get from one room to another."""

    minutes: int
    here: str
    there: str


@dataclass(frozen=True)
class IncompatiblePair:
    """Two classes have no places that suit both. Without rules, they need the same room at once."""

    a: str
    b: str
    rules: tuple[Rule, ...]
    walk: ShortestWalk | None  # if they would fit were there no walking


@dataclass(frozen=True)
class CourseTooFull:
    """A course has more students than its sections take."""

    course: str
    students: int
    sections: Names
    places: int
    groups: Names = ()


@dataclass(frozen=True)
class TooManyPinned:
    """More students are pinned to a section than it takes."""

    name: str
    students: int
    places: int


@dataclass(frozen=True)
class SectionClashes:
    """A section always meets at the same time as a class that the group must attend."""

    name: str
    other: str


@dataclass(frozen=True)
class GroupUnavailable:
    """A section meets only when the group is not available."""

    name: str
    sources: Names


Blockage = SectionClashes | GroupUnavailable


@dataclass(frozen=True)
class NoOpenSection:
    """A group can attend no section of a course."""

    group: str
    course: str
    blockages: tuple[Blockage, ...]


@dataclass(frozen=True)
class OpenSectionsTooFull:
    """The sections that some groups can attend take fewer students than those groups have."""

    course: str
    groups: Names
    students: int
    sections: Names
    places: int
    blockages: tuple[Blockage, ...]


@dataclass(frozen=True)
class Shortage:
    """Some classes need more time than there is for them."""

    classes: Names
    needed: int
    available: int
    unit: Literal["minutes", "periods"]  # minutes are those of an average week


@dataclass(frozen=True)
class InstructorOverbooked:
    """An instructor has more classes than time."""

    instructor: str
    shortage: Shortage


@dataclass(frozen=True)
class RuleOverbooked:
    """A rule keeps more classes apart than there is time for."""

    rule: Rule
    shortage: Shortage
    is_of_a_group: bool


@dataclass(frozen=True)
class RoomsOverbooked:
    """Some rooms are needed for longer than they are open."""

    rooms: Names
    shortage: Shortage


@dataclass(frozen=True)
class ResourceOverbooked:
    """The classes need more of a resource than its maximum gives."""

    limits: tuple[ResourceLimit, ...]
    shortage: Shortage


@dataclass(frozen=True)
class MinimumMissedAtATime:
    """At some time, the classes cannot use as much of a resource as its minimum asks."""

    limits: tuple[ResourceLimit, ...]
    time: Time
    required: int
    possible: int


@dataclass(frozen=True)
class MinimumMissedOverTheWeek:
    """The classes are too few to keep a resource in use for as many minutes a week as its minimum asks."""

    limits: tuple[ResourceLimit, ...]
    required: int
    possible: int


@dataclass(frozen=True)
class TooFewToSpreadOver:
    """A rule gives each class an hour, a day or a room of its own, and there are too few."""

    rule: Rule
    needed: int
    available: int
    unit: Literal["hours", "minutes", "days", "rooms"]


@dataclass(frozen=True)
class ImpossibleSet:
    """A search has proved that a few classes cannot all be placed under a few constraints."""

    classes: Names
    rules: tuple[Rule, ...]
    some_meet_together: bool
    resources: tuple[ResourceLimit, ...]
    uses_rooms: bool
    uses_walks: bool
    uses_caps: bool
    group: str  # if the proof follows one member of a group through the sections
    group_courses: Names
    group_rules: tuple[Rule, ...]


Reason = (
    NoPlace
    | AllRoomsClosed
    | IncompatiblePair
    | CourseTooFull
    | TooManyPinned
    | NoOpenSection
    | OpenSectionsTooFull
    | InstructorOverbooked
    | RuleOverbooked
    | RoomsOverbooked
    | ResourceOverbooked
    | MinimumMissedAtATime
    | MinimumMissedOverTheWeek
    | TooFewToSpreadOver
    | ImpossibleSet
)
