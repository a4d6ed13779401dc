"""Rules between classes, and limits on shared resources."""

from enum import Enum, Flag, StrEnum, auto
from typing import Self

from pydantic import model_validator

from soft_tt.model.base import Amount, Frozen, Name
from soft_tt.model.times import StoredTime

EVERY_CLASS = "all"  # the resource that each class uses once


class Family(Enum):
    """What a rule looks at. Each family has a file in `scoring/rules/` and one in `solver/rules/`."""

    TIME_PAIRS = auto()  # the times of every two of its classes
    ROOM_PAIRS = auto()  # their rooms too
    DATES = auto()  # the meetings of all its classes, date by date


class Trait(Flag):
    NONE = 0
    KEEPS_APART = auto()  # it is broken by every overlap
    ATTRACTS = auto()  # its classes tend to move together
    ORDERED = auto()  # the order of its classes matters
    NEEDS_ROOMS = auto()  # it says nothing of classes whose rooms are left out
    MENDABLE = auto()  # placing one more class can make it hold
    CHEAPENED = auto()  # placing one more class can lower its cost
    AVERAGED = auto()  # its cost is that of an average week
    IN_MINUTES = auto()  # it is paid for each slot of `Problem.slot` minutes
    A_MINIMUM = auto()  # its minutes round up on a coarser grid


class Kind(StrEnum):
    """Each rule's declaration: name, family, traits, the units in its brackets, and name in ITC 2019."""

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
    MAX_DAYS = "max_days", Family.DATES, Trait.NONE, "n", "MaxDays"
    MAX_DAY_LOAD = "max_day_load", Family.DATES, Trait.AVERAGED | Trait.IN_MINUTES, "minutes", "MaxDayLoad"
    MAX_BREAKS = "max_breaks", Family.DATES, Trait.AVERAGED | Trait.MENDABLE, "n minutes", "MaxBreaks"
    MAX_BLOCK = "max_block", Family.DATES, Trait.AVERAGED | Trait.CHEAPENED, "minutes minutes", "MaxBlock"

    @property
    def is_pairwise(self) -> bool:
        return self.family in (Family.TIME_PAIRS, Family.ROOM_PAIRS)

    def has(self, trait: Trait) -> bool:
        return bool(self.traits & trait)

    def divisor(self, weeks: int, slot: int) -> int:
        """A soft one costs its penalty times its excess, divided by this and rounded down."""
        return (weeks if self.has(Trait.AVERAGED) else 1) * (slot if self.has(Trait.IN_MINUTES) else 1)


def spell_rule(name: str, args: tuple[object, ...]) -> str:
    return f"{name}({','.join(map(str, args))})" if args else name


class Rule(Frozen):
    kind: Kind
    args: tuple[Amount, ...] = ()
    classes: tuple[Name, ...]
    penalty: Amount | None = None  # None: the rule is hard
    source: str = ""

    @model_validator(mode="after")
    def _check(self) -> Self:
        if len(self.args) != len(self.kind.parameters):
            raise ValueError(f"the rule is written {spell_rule(self.kind, self.kind.parameters)}")
        if len(set(self.classes)) != len(self.classes):
            raise ValueError("a rule names a class twice")
        return self

    @property
    def may_fall(self) -> bool:
        """Whether placing one more class can make it hold or, if it is soft, cost less."""
        return self.kind.has(Trait.MENDABLE if self.penalty is None else Trait.MENDABLE | Trait.CHEAPENED)

    @property
    def label(self) -> str:
        return spell_rule(self.kind, self.args)


class ResourceLimit(Frozen):
    """At every moment of `windows`, the classes take between `min` and `max` of the resource."""

    resource: Name
    windows: tuple[StoredTime, ...]
    min: Amount = 0
    max: Amount | None = None
    source: str = ""
