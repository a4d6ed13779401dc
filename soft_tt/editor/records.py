"""What the editor tells those who use it. No text here names a student."""

from dataclasses import dataclass
from enum import StrEnum
from typing import Generic, Literal, TypeVar

from soft_tt.model.exams.solution import ExamScore
from soft_tt.model.solution import Score
from soft_tt.model.times import Time
from soft_tt.model.timetable import Placement

AnyPlace = TypeVar("AnyPlace")  # the placement of a class, or of an exam
Changes = dict[str, Placement | None]  # None sends a class to the tray
TroubleKind = Literal["unplaced", "fault", "clash", "rule", "cost", "moved"]
ProposalKind = Literal["move", "swap", "unplace", "displace", "chain"]


@dataclass(frozen=True)
class Costs:
    """How good a timetable is."""

    score: Score | ExamScore
    parts: dict[str, int]  # weighted, so that they add up to the total
    unplaced: int
    faults: int  # the other hard constraints that it breaks

    @property
    def total(self) -> int:
        return self.score.total


class Verdict(StrEnum):
    HERE = "here"
    BETTER = "better"
    SAME = "same"
    WORSE = "worse"
    NO_ROOM = "no room"  # nothing but the lack of a room forbids it
    FORBIDDEN = "forbidden"

    @classmethod
    def of_allowed(cls, difference: int) -> "Verdict":
        if difference:
            return cls.BETTER if difference < 0 else cls.WORSE
        return cls.SAME


@dataclass(frozen=True)
class Mark:
    """What would happen if a lifted class were put down at one time."""

    time: Time
    room: str | None  # None where none is free, or none is needed
    verdict: Verdict
    difference: int | None  # in the total; None where the time is ruled out, or a lock forbids it
    reasons: tuple[str, ...] = ()
    in_the_way: tuple[str, ...] = ()  # the classes behind the reasons
    clashes: tuple[tuple[str, int], ...] = ()  # each class with the students who could not attend both


@dataclass(frozen=True)
class ProposalOf(Generic[AnyPlace]):
    """Changes that are priced but not yet made. The first is the one that the user asked for."""

    kind: ProposalKind
    text: str
    changes: dict[str, AnyPlace | None]
    difference: int
    costs: Costs  # afterwards
    reasons: tuple[str, ...]  # the hard constraints that it would newly break
    breaks_a_lock: bool = False  # then it cannot even be forced


Proposal = ProposalOf[Placement]


@dataclass(frozen=True)
class Trouble:
    """One line of the list of problems."""

    kind: TroubleKind
    text: str
    classes: tuple[str, ...]
    cost: int = 0
    names_students: bool = False  # Those who are in all of its classes are the ones whom it hurts.

    @property
    def is_hard(self) -> bool:
        return self.kind in ("unplaced", "fault")
