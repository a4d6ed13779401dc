"""Rules between classes, and limits on shared resources."""

from enum import StrEnum
from typing import Self

from pydantic import model_validator

from soft_tt.model.base import Amount, Frozen, Name
from soft_tt.model.times import StoredTime

EVERY_CLASS = "all"  # the resource that each class uses once


class Kind(StrEnum):
    SAME_START = "same_start"
    SAME_TIME = "same_time"
    DIFFERENT_TIME = "different_time"
    SAME_DAYS = "same_days"
    DIFFERENT_DAYS = "different_days"
    SAME_WEEKS = "same_weeks"
    DIFFERENT_WEEKS = "different_weeks"
    OVERLAP = "overlap"
    NO_OVERLAP = "no_overlap"
    SAME_ROOM = "same_room"
    DIFFERENT_ROOM = "different_room"
    SAME_ATTENDEES = "same_attendees"
    PRECEDENCE = "precedence"
    WORK_DAY = "work_day"
    MIN_GAP = "min_gap"
    MAX_DAYS = "max_days"
    MAX_DAY_LOAD = "max_day_load"
    MAX_BREAKS = "max_breaks"
    MAX_BLOCK = "max_block"

    @property
    def parameters(self) -> tuple[str, ...]:
        """The unit of each number in the rule's brackets."""
        return _PARAMETERS.get(self, ())

    @property
    def is_pairwise(self) -> bool:
        return self not in (Kind.MAX_DAYS, Kind.MAX_DAY_LOAD, Kind.MAX_BREAKS, Kind.MAX_BLOCK)


_PARAMETERS: dict[Kind, tuple[str, ...]] = {
    Kind.WORK_DAY: ("minutes",),
    Kind.MIN_GAP: ("minutes",),
    Kind.MAX_DAYS: ("n",),
    Kind.MAX_DAY_LOAD: ("minutes",),
    Kind.MAX_BREAKS: ("n", "minutes"),
    Kind.MAX_BLOCK: ("minutes", "minutes"),
}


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
    def label(self) -> str:
        return spell_rule(self.kind, self.args)


class ResourceLimit(Frozen):
    """At every moment of `windows`, the classes take between `min` and `max` of the resource."""

    resource: Name
    windows: tuple[StoredTime, ...]
    min: Amount = 0
    max: Amount | None = None
    source: str = ""
