"""A reason why there is no timetable, with what the argument for it uses."""

from collections.abc import Iterable
from enum import Flag, auto
from typing import NamedTuple

from soft_tt.model.kinds import Kind
from soft_tt.model.parts import Class
from soft_tt.model.problem import Problem
from soft_tt.model.rules import Rule
from soft_tt.scoring.hard import cited

IGNORES_DAYS = (
    "The rule different_time ignores days: it forbids the same hour even on different days. "
    "For classes that only must not meet at once, use no_overlap."
)


class Ground(Flag):
    """What an argument can rest on. Some of each may have been assumed."""

    TIMES = auto()  # the times open to its classes
    ROOMS = auto()  # the rooms open to them
    SIZES = auto()  # the sizes of sections
    SPLIT = auto()  # how groups are split over them
    GROUPS = auto()  # that a group cannot be in two classes at once
    SEATING = SIZES | SPLIT
    ALL = TIMES | ROOMS | SEATING | GROUPS


class Cause(NamedTuple):
    text: str
    classes: tuple[str, ...]
    grounds: Ground
    rules: tuple[Rule, ...] = ()
    too_small: tuple[str, ...] = ()  # if only some of its classes' sizes matter, these
    holds_at_any_length: bool = False  # its classes clash because they start together
    details: tuple[str, ...] = ()  # further lines, after the text


def sized_classes(causes: Iterable[Cause]) -> set[str]:
    """Gives the classes on whose sizes these causes rest."""
    sized = (cause for cause in causes if cause.grounds & Ground.SIZES)
    return {name for cause in sized for name in cause.too_small or cause.classes}


def named(cls: Class) -> str:
    return cited(cls.id, cls.source)


def ids(classes: Iterable[Class]) -> tuple[str, ...]:
    return tuple(cls.id for cls in classes)


def start_together(a: Class, b: Class) -> bool:
    return len({time.start for time in (*a.times, *b.times)}) == 1


def grounds_of(problem: Problem, rules: Iterable[Rule]) -> Ground:
    """The grounds of an argument from these rules: the times, and the groups if one is a group's own."""
    weeks = problem.attendance.fixed_classes.values() if problem.group_clashes == "hard" else ()
    is_of_groups = any(rule.kind == Kind.SAME_ATTENDEES and list(rule.classes) in weeks for rule in rules)
    return Ground.TIMES | Ground.GROUPS if is_of_groups else Ground.TIMES
