"""Declares each kind of reason why the instructors cannot be chosen. A class goes by its first lesson."""

from dataclasses import dataclass
from enum import Enum, auto
from fractions import Fraction

from soft_tt.model.rules import Rule
from soft_tt.model.times import Time

Names = tuple[str, ...]


class Hindrance(Enum):
    """Tells why a candidate cannot take a class."""

    LOAD = auto()  # it would take them above their max_load
    COURSES = auto()  # or above their max_courses
    ATTENDS = auto()  # they are one of its students
    TIMES = auto()  # they are available at none of its times
    BUSY = auto()  # they are unavailable or have a pinned class at each
    ROOMS = auto()


@dataclass(frozen=True)
class Hindered:
    """Names a candidate who cannot take a class, with the rows and the classes that say so."""

    name: str
    hindrance: Hindrance
    sources: Names = ()
    classes: Names = ()


@dataclass(frozen=True)
class TooFewCandidates:
    """Says that fewer people can take a class than it needs."""

    name: str
    able: Names
    hindered: tuple[Hindered, ...]


@dataclass(frozen=True)
class GivenTooMuch:
    """Says that the given classes alone break an instructor's max_load, or else their max_courses."""

    instructor: str
    classes: Names


@dataclass(frozen=True)
class Imbalance:
    """Holds some classes, the people who can teach them, and two amounts that do not match."""

    classes: Names
    people: Names
    needed: Fraction
    available: Fraction
    is_load: bool  # or else the amounts count the places to be filled


@dataclass(frozen=True)
class TooMuchToTeach:
    """Says that some classes need more than all who can teach them may still take."""

    imbalance: Imbalance


@dataclass(frozen=True)
class TooLittleToTeach:
    """Says that some people need more to reach their min_load than all the classes open to them give."""

    imbalance: Imbalance


@dataclass(frozen=True)
class TooFewCourses:
    """Says that no courses within an instructor's max_courses add up to their min_load."""

    instructor: str
    most: Fraction  # the highest load that so few courses could give, with the given classes


@dataclass(frozen=True)
class TooFewAtOnce:
    """Says that some lessons surely meet at one moment, and need more people than can teach them."""

    lessons: Names
    people: Names
    needed: int
    available: int
    moment: Time


@dataclass(frozen=True)
class InstructorsCannotAgree:
    """Says that no choice keeps a required `same_instructor` or `different_instructor` on some classes."""

    rule: Rule
    classes: Names
    people: Names


StaffingReason = (
    TooFewCandidates
    | GivenTooMuch
    | TooMuchToTeach
    | TooLittleToTeach
    | TooFewCourses
    | TooFewAtOnce
    | InstructorsCannotAgree
)
