"""Defines the rules between classes, and the limits on shared resources."""

from collections.abc import Iterable
from itertools import chain, combinations
from typing import Literal, Self

from pydantic import model_validator

from soft_tt.model.base import Amount, Frozen, Name
from soft_tt.model.kinds import Family, Kind, Trait
from soft_tt.model.subject import Role, Subject, read_subject
from soft_tt.model.times import StoredTime, Time

EVERY_CLASS = "all"  # the resource that each class uses once


def spell_rule(name: str, args: tuple[object, ...]) -> str:
    """Writes a rule as the rules table does, such as `max_days(3)`."""
    return f"{name}({','.join(map(str, args))})" if args else name


class Rule(Frozen):
    """Describes one rule on some classes.

    With `each`, it holds separately for every student or group in `people`, on those of `classes` that they
    attend. An empty `people` then means everybody, and an empty `classes` all that they attend.

    With `taught_by`, it holds on those of `classes` that one of these instructors teaches, given or chosen.
    If they teach none, it does not hold at all.
    """

    kind: Kind
    args: tuple[Amount, ...] = ()
    classes: tuple[Name, ...]
    # If given, they divide `classes`, and the rule holds only from each stage to the later ones.
    stages: tuple[tuple[Name, ...], ...] = ()
    penalty: Amount | None = None  # None: the rule is hard
    each: Literal["student", "group"] | None = None
    people: tuple[Name, ...] = ()
    taught_by: tuple[Name, ...] = ()
    window: StoredTime | None = None  # only meetings that overlap it count
    excused: tuple[StoredTime, ...] = ()  # time that is neither idle, nor a pause, nor a late start
    per_term: bool = False  # its limit is on the whole term, not on each week
    subject: str = ""  # whom it is about, such as "instructor T1"
    source: str = ""

    @model_validator(mode="after")
    def _check(self) -> Self:
        if len(self.args) != len(self.kind.parameters):
            raise ValueError(f"the rule is written {spell_rule(self.kind, self.kind.parameters)}")
        if len(set(self.classes)) != len(self.classes):
            raise ValueError("a rule names a class twice")
        if self.stages and self.kind not in (Kind.PRECEDENCE, Kind.MIN_GAP_AFTER):
            raise ValueError(f"{self.kind} takes no stages")
        if self.stages and tuple(chain.from_iterable(self.stages)) != self.classes:
            raise ValueError("the stages of a rule must list its classes, in order")
        if self.kind.has(Trait.ALWAYS_HARD) and (self.penalty is not None or self.each or self.window):
            raise ValueError(f"{self.kind} takes no penalty, no window and no `each`")
        if self.kind.family is Family.INSTRUCTORS and (self.each or self.window or self.taught_by):
            raise ValueError(f"{self.kind} takes no window, no `each` and no `taught_by`")
        if self.taught_by and (self.each or self.kind.has(Trait.ALWAYS_HARD)):
            raise ValueError(f"{self.kind} cannot have `taught_by` here")
        if self.kind.has(Trait.NEEDS_WINDOW) and self.window is None:
            raise ValueError(f"{self.kind} needs a window")
        if self.per_term and not self.kind.has(Trait.WEEKLY):
            raise ValueError(f"{self.kind} has no weekly limit to take over the term")
        return self

    @property
    def about(self) -> Subject | None:
        """Returns whom the rule is about, if `subject` names a role."""
        return read_subject(self.subject)

    @property
    def is_a_groups_own(self) -> bool:
        """Tells whether this is the rule that keeps a group from having two classes at once."""
        return self.kind == Kind.SAME_ATTENDEES and self.about is not None and self.about.role is Role.GROUP

    @property
    def may_fall(self) -> bool:
        """Tells whether placing one more class can make the rule hold or, if it is soft, cost less."""
        return self.kind.has(Trait.MENDABLE if self.penalty is None else Trait.MENDABLE | Trait.CHEAPENED)

    @property
    def keeps_apart(self) -> bool:
        return self.kind.has(Trait.KEEPS_APART) and self.window is None

    def divisor(self, weeks: int, slot: int) -> int:
        """Gives the number by which a soft rule's penalty times its excess is divided to give its cost."""
        is_averaged = self.kind.has(Trait.AVERAGED) and not self.per_term
        return (weeks if is_averaged else 1) * (slot if self.kind.has(Trait.IN_MINUTES) else 1)

    def pairs(self) -> Iterable[tuple[str, str]]:
        names = self.classes
        return zip(names, names[1:]) if self.kind.has(Trait.CHAINED) else combinations(names, 2)

    def counts(self, time: Time) -> bool:
        """Tells whether a class at this time lies in the rule's window."""
        return self.window is None or self.window.overlaps(time)

    @property
    def label(self) -> str:
        return spell_rule(self.kind, self.args) + (f" for {self.subject}" if self.subject else "")


class ResourceLimit(Frozen):
    """Says that the classes take between `min` and `max` of a resource at every moment of `windows`."""

    resource: Name
    windows: tuple[StoredTime, ...]
    min: Amount = 0
    max: Amount | None = None
    source: str = ""
