"""Defines the rules of an exam session."""

from collections.abc import Iterable
from itertools import chain, combinations, product
from typing import Annotated, NamedTuple, Self

from pydantic import Field, model_validator

from soft_tt.model.base import Amount, Frozen, Name
from soft_tt.model.kinds import Family, Kind, Trait
from soft_tt.model.rules import spell_rule

# Every rule between two classes has a meaning for exams. `scoring/exams/rules.py` gives it.
EXAM_KINDS = frozenset(kind for kind in Kind if kind.family in (Family.TIME_PAIRS, Family.ROOM_PAIRS))


class ExamRule(Frozen):
    """Describes a rule between every two of some exams."""

    kind: Kind
    args: tuple[Amount, ...] = ()
    exams: tuple[Name, ...]
    # If given, they divide `exams`, and the rule holds only from each stage to the later ones.
    stages: tuple[tuple[Name, ...], ...] = ()
    penalty: Amount | None = None  # None: the rule is hard
    # If given, the rule holds separately for each of these students, between the exams that they sit.
    # An empty list means every student, and an empty `exams` then means all that they sit.
    each_student: tuple[Name, ...] | None = None
    subject: str = ""  # whom it is about, such as "instructor T1"
    source: str = ""

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.kind not in EXAM_KINDS:
            raise ValueError(f"{self.kind} is no rule for exams")
        if len(self.args) != len(self.kind.parameters):
            raise ValueError(f"the rule is written {spell_rule(self.kind, self.kind.parameters)}")
        if len(set(self.exams)) != len(self.exams):
            raise ValueError("a rule names an exam twice")
        if self.stages and tuple(chain.from_iterable(self.stages)) != self.exams:
            raise ValueError("the stages of a rule must list its exams, in order")
        if self.kind.has(Trait.ALWAYS_HARD) and (self.penalty is not None or self.each_student is not None):
            raise ValueError(f"{self.kind} takes no penalty and no `each`")
        return self

    def pairs(self) -> Iterable[tuple[str, str]]:
        """Lists the pairs of `exams` that the rule is about, each in the rule's order."""
        stages, is_chained = self.stages or [(name,) for name in self.exams], self.kind.has(Trait.CHAINED)
        ordered = zip(stages, stages[1:]) if is_chained else combinations(stages, 2)
        return chain.from_iterable(product(earlier, later) for earlier, later in ordered)

    @property
    def label(self) -> str:
        return spell_rule(self.kind, self.args) + (f" for {self.subject}" if self.subject else "")


class RulePair(NamedTuple):
    """Holds two exams that a rule binds, and for how many students it does. Without `each`, that is 1."""

    rule: ExamRule
    first: str
    second: str
    times: int


class LoadLimit(Frozen):
    """Describes `max_exams(most,days)`: a student sits at most so many exams in any run of so many days."""

    most: Amount
    days: Annotated[int, Field(ge=1, le=366)]
    penalty: Amount | None = None  # None: the limit is hard
    students: tuple[Name, ...] = ()  # empty: everybody
    exams: tuple[Name, ...] = ()  # those that count; empty: all
    source: str = ""

    @property
    def label(self) -> str:
        return spell_rule("max_exams", (self.most, self.days))
