"""Declares each kind of reason why no timetable exists. `reports/wording/causes.py` puts them into words.

Classes are named by their ids.
"""

from dataclasses import dataclass
from typing import Literal

from soft_tt.diagnosis.staffing_reasons import StaffingReason
from soft_tt.model.rules import ResourceLimit, Rule
from soft_tt.model.times import Time

Names = tuple[str, ...]


@dataclass(frozen=True)
class NoPlace:
    """Says that a class is offered no time, or no room."""

    name: str


@dataclass(frozen=True)
class AllRoomsClosed:
    """Says that each room that fits a class is closed at all of the class's times."""

    name: str
    sources: Names  # where the closures are stated


@dataclass(frozen=True)
class ShortestWalk:
    """Says that it takes some minutes to get from one room to another."""

    minutes: int
    here: str
    there: str


@dataclass(frozen=True)
class IncompatiblePair:
    """Says that two classes have no places that suit both. With no rules, they need one room at once."""

    a: str
    b: str
    rules: tuple[Rule, ...]
    walk: ShortestWalk | None  # if they would fit were there no walking


@dataclass(frozen=True)
class CourseTooFull:
    """Says that a course has more students than its sections take."""

    course: str
    students: int
    sections: Names
    places: int
    groups: Names = ()


@dataclass(frozen=True)
class TooManyPinned:
    """Says that more students are pinned to a section than it takes."""

    name: str
    students: int
    places: int


@dataclass(frozen=True)
class SectionClashes:
    """Says that a section always meets at the same time as a class that the group must attend."""

    name: str
    other: str


@dataclass(frozen=True)
class GroupUnavailable:
    """Says that a section meets only when the group is not available."""

    name: str
    sources: Names


Blockage = SectionClashes | GroupUnavailable


@dataclass(frozen=True)
class NoOpenSection:
    """Says that a group can attend no section of a course."""

    group: str
    course: str
    blockages: tuple[Blockage, ...]


@dataclass(frozen=True)
class OpenSectionsTooFull:
    """Says that the sections that some groups can attend take fewer students than those groups have."""

    course: str
    groups: Names
    students: int
    sections: Names
    places: int
    blockages: tuple[Blockage, ...]


@dataclass(frozen=True)
class Shortage:
    """Says that some classes need more time than there is for them."""

    classes: Names
    needed: int
    available: int
    unit: Literal["minutes", "periods"]  # minutes are those of an average week


@dataclass(frozen=True)
class InstructorOverbooked:
    """Says that an instructor has more classes than time."""

    instructor: str
    shortage: Shortage


@dataclass(frozen=True)
class StaffOverbooked:
    """Says that some classes need instructors for longer than all who can teach them are available."""

    people: Names
    shortage: Shortage


@dataclass(frozen=True)
class RuleOverbooked:
    """Says that a rule keeps more classes apart than there is time for."""

    rule: Rule
    shortage: Shortage
    is_of_a_group: bool


@dataclass(frozen=True)
class RoomsOverbooked:
    """Says that some rooms are needed for longer than they are open."""

    rooms: Names
    shortage: Shortage


@dataclass(frozen=True)
class ResourceOverbooked:
    """Says that the classes need more of a resource than its maximum gives."""

    limits: tuple[ResourceLimit, ...]
    shortage: Shortage


@dataclass(frozen=True)
class MinimumMissedAtATime:
    """Says that at some time, the classes cannot use as much of a resource as its minimum asks."""

    limits: tuple[ResourceLimit, ...]
    time: Time
    required: int
    possible: int


@dataclass(frozen=True)
class MinimumMissedOverTheWeek:
    """Says that the classes cannot keep a resource in use for as many minutes a week as its minimum asks."""

    limits: tuple[ResourceLimit, ...]
    required: int
    possible: int


@dataclass(frozen=True)
class TooFewToSpreadOver:
    """Says that a rule gives each class an hour, a day or a room of its own, and there are too few."""

    rule: Rule
    needed: int
    available: int
    unit: Literal["hours", "minutes", "days", "rooms"]


@dataclass(frozen=True)
class ImpossibleSet:
    """Says that a search has proved that a few classes cannot all be placed under a few constraints."""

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
    candidates: Names | None = None  # if the proof tries every choice of instructors among them
    limited: Names = ()  # the instructors whose max_load or max_courses it uses
    unavailable: Names = ()  # those whose prohibited times or rooms it uses


Reason = (
    NoPlace
    | AllRoomsClosed
    | IncompatiblePair
    | CourseTooFull
    | TooManyPinned
    | NoOpenSection
    | OpenSectionsTooFull
    | InstructorOverbooked
    | StaffOverbooked
    | RuleOverbooked
    | RoomsOverbooked
    | ResourceOverbooked
    | MinimumMissedAtATime
    | MinimumMissedOverTheWeek
    | TooFewToSpreadOver
    | ImpossibleSet
    | StaffingReason
)
