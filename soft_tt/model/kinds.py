"""Declares every kind of rule. The readers, bounds, diagnosis and exporters all work from this."""

from enum import Enum, Flag, StrEnum, auto
from typing import Self


class Family(Enum):
    """Tells what a rule looks at. Each family has its own code in `scoring/` and in `solver/`."""

    TIME_PAIRS = auto()  # the times of every two of its classes
    ROOM_PAIRS = auto()  # their rooms too
    DATES = auto()  # the meetings of all its classes, date by date
    WHOLE = auto()  # the times and rooms of all its classes at once
    INSTRUCTORS = auto()  # who teaches every two of its classes; see `Staffing.rules`


class Trait(Flag):
    """Names the properties of a kind of rule that other code may rely on."""

    NONE = 0
    KEEPS_APART = auto()  # it is broken by every overlap
    ATTRACTS = auto()  # its classes tend to move together
    ORDERED = auto()  # the order of its classes matters
    NEEDS_ROOMS = auto()  # it says nothing of classes whose rooms are left out
    MENDABLE = auto()  # placing one more class can make it hold
    CHEAPENED = auto()  # placing one more class can lower its cost
    AVERAGED = auto()  # its cost is that of an average week
    IN_MINUTES = auto()  # it is paid for each slot of `Problem.slot` minutes
    A_MINIMUM = auto()  # its first number is a lower limit
    CHAINED = auto()  # it holds between each class and the next one listed, not between every two
    WEEKLY = auto()  # its first number limits the sum over a week's days
    ANY_WEEK = auto()  # a day of the week counts once, in however many weeks it is used
    NEARBY = auto()  # it holds for classes that lie more than its minutes apart
    ALWAYS_HARD = auto()
    NEEDS_WINDOW = auto()


_MENDABLE = Trait.AVERAGED | Trait.MENDABLE
_CHANGES = Trait.AVERAGED | Trait.NEEDS_ROOMS
_DAY_COUNT = Trait.WEEKLY | Trait.ANY_WEEK


class Kind(StrEnum):
    """Declares each rule: its name, family, traits, the units in its brackets, and its name in ITC 2019."""

    family: Family
    traits: Trait
    parameters: tuple[str, ...]
    itc2019: str
    code: int  # for the kernels

    def __new__(
        cls, name: str, family: Family, traits: Trait = Trait.NONE, parameters: str = "", itc2019: str = ""
    ) -> Self:
        kind = str.__new__(cls, name)
        kind._value_, kind.code = name, len(cls.__members__)
        kind.family, kind.traits, kind.parameters, kind.itc2019 = (
            family,
            traits,
            tuple(parameters.split()),
            itc2019,
        )
        return kind

    SAME_START = "same_start", Family.TIME_PAIRS, Trait.ATTRACTS, "", "SameStart"
    SAME_TIME = "same_time", Family.TIME_PAIRS, Trait.ATTRACTS, "", "SameTime"
    DIFFERENT_TIME = "different_time", Family.TIME_PAIRS, Trait.NONE, "", "DifferentTime"
    SAME_DAYS = "same_days", Family.TIME_PAIRS, Trait.ATTRACTS, "", "SameDays"
    DIFFERENT_DAYS = "different_days", Family.TIME_PAIRS, Trait.NONE, "", "DifferentDays"
    SAME_WEEKS = "same_weeks", Family.TIME_PAIRS, Trait.ATTRACTS, "", "SameWeeks"
    DIFFERENT_WEEKS = "different_weeks", Family.TIME_PAIRS, Trait.NONE, "", "DifferentWeeks"
    OVERLAP = "overlap", Family.TIME_PAIRS, Trait.ATTRACTS, "", "Overlap"
    NO_OVERLAP = "no_overlap", Family.TIME_PAIRS, Trait.KEEPS_APART, "", "NotOverlap"
    SAME_ROOM = "same_room", Family.ROOM_PAIRS, Trait.ATTRACTS | Trait.NEEDS_ROOMS, "", "SameRoom"
    DIFFERENT_ROOM = "different_room", Family.ROOM_PAIRS, Trait.NEEDS_ROOMS, "", "DifferentRoom"
    SAME_ATTENDEES = "same_attendees", Family.ROOM_PAIRS, Trait.KEEPS_APART, "", "SameAttendees"
    PRECEDENCE = "precedence", Family.TIME_PAIRS, Trait.ORDERED, "", "Precedence"
    WORK_DAY = "work_day", Family.TIME_PAIRS, Trait.NONE, "minutes", "WorkDay"
    MIN_GAP = "min_gap", Family.TIME_PAIRS, Trait.A_MINIMUM, "minutes", "MinGap"
    MAX_DAYS = "max_days", Family.DATES, _DAY_COUNT, "n", "MaxDays"
    MAX_DAY_LOAD = "max_day_load", Family.DATES, Trait.AVERAGED | Trait.IN_MINUTES, "minutes", "MaxDayLoad"
    MAX_BREAKS = "max_breaks", Family.DATES, Trait.AVERAGED | Trait.MENDABLE, "n minutes", "MaxBreaks"
    MAX_BLOCK = "max_block", Family.DATES, Trait.AVERAGED | Trait.CHEAPENED, "minutes minutes", "MaxBlock"
    MAX_IDLE = "max_idle", Family.DATES, _MENDABLE | Trait.IN_MINUTES, "minutes"
    MAX_WEEKLY_IDLE = "max_weekly_idle", Family.DATES, _MENDABLE | Trait.IN_MINUTES | Trait.WEEKLY, "minutes"
    MIN_DAY_LOAD = "min_day_load", Family.DATES, _MENDABLE | Trait.IN_MINUTES | Trait.A_MINIMUM, "minutes"
    MIN_DAYS = "min_days", Family.DATES, _DAY_COUNT | Trait.MENDABLE | Trait.A_MINIMUM, "n"
    LUNCH = "lunch", Family.DATES, Trait.AVERAGED | Trait.NEEDS_WINDOW, "minutes"
    NO_LONE_CLASS = "no_lone_class", Family.DATES, _MENDABLE, "minutes"
    MAX_DAY_CLASSES = "max_day_classes", Family.DATES, Trait.AVERAGED, "n"
    MAX_LONG_DAYS = "max_long_days", Family.DATES, Trait.AVERAGED | Trait.WEEKLY, "n minutes"
    MAX_LONG_SPANS = "max_long_spans", Family.DATES, Trait.AVERAGED | Trait.WEEKLY, "n minutes"
    MAX_BUSY = "max_busy", Family.DATES, Trait.AVERAGED | Trait.IN_MINUTES | Trait.WEEKLY, "minutes"
    MAX_LATE_STARTS = (
        "max_late_starts",
        Family.DATES,
        _MENDABLE | Trait.WEEKLY | Trait.NEEDS_WINDOW,
        "n minutes",
    )
    MAX_BUILDING_CHANGES = "max_building_changes", Family.DATES, _CHANGES, "n"
    MAX_WEEKLY_BUILDING_CHANGES = "max_weekly_building_changes", Family.DATES, _CHANGES | Trait.WEEKLY, "n"
    MAX_ROOMS = "max_rooms", Family.WHOLE, Trait.NEEDS_ROOMS, "n"
    BACK_TO_BACK = (
        "back_to_back",
        Family.TIME_PAIRS,
        Trait.ORDERED | Trait.CHAINED | Trait.ATTRACTS,
        "minutes",
    )
    MIN_DAYS_APART = "min_days_apart", Family.TIME_PAIRS, Trait.A_MINIMUM, "n"
    MAX_DAYS_APART = "max_days_apart", Family.TIME_PAIRS, Trait.NONE, "n"
    START_TOGETHER = "start_together", Family.TIME_PAIRS, Trait.ATTRACTS
    MIN_GAP_AFTER = "min_gap_after", Family.TIME_PAIRS, Trait.ORDERED | Trait.A_MINIMUM, "minutes"
    MIN_REST = "min_rest", Family.TIME_PAIRS, Trait.A_MINIMUM, "minutes"
    BUILDING_GAP = "building_gap", Family.ROOM_PAIRS, Trait.NEEDS_ROOMS | Trait.NEARBY, "minutes"
    SAME_ROOM_IF_ADJACENT = "same_room_if_adjacent", Family.ROOM_PAIRS, Trait.NEEDS_ROOMS | Trait.NEARBY
    MEET_TOGETHER = "meet_together", Family.ROOM_PAIRS, Trait.ALWAYS_HARD  # see `Rulebook`
    MAY_OVERLAP = "may_overlap", Family.ROOM_PAIRS, Trait.ALWAYS_HARD  # see `Contents.partners`
    # It is declared mendable because it would ask for more if one of its classes were left out.
    PRECEDENCE_OF_ANY = "precedence_of_any", Family.WHOLE, Trait.ORDERED | Trait.MENDABLE
    SAME_INSTRUCTOR = "same_instructor", Family.INSTRUCTORS
    DIFFERENT_INSTRUCTOR = "different_instructor", Family.INSTRUCTORS

    @property
    def is_pairwise(self) -> bool:
        """Tells whether the rule compares the places of two classes at a time."""
        return self.family in (Family.TIME_PAIRS, Family.ROOM_PAIRS)

    def has(self, trait: Trait) -> bool:
        return bool(self.traits & trait)
