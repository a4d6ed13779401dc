"""Defines a cause: a reason why no timetable exists, with the parts of the problem that its proof uses."""

from collections.abc import Iterable
from enum import Flag, auto
from typing import NamedTuple

from soft_tt.diagnosis.reasons import Reason
from soft_tt.model.kinds import Kind
from soft_tt.model.parts import Class
from soft_tt.model.problem import Problem
from soft_tt.model.rules import Rule
from soft_tt.model.subject import Role, Subject


class Ground(Flag):
    """Names the kinds of fact that a proof can rest on. Some of each may have been assumed."""

    TIMES = auto()  # the times open to its classes
    ROOMS = auto()  # the rooms open to them
    SIZES = auto()  # the sizes of sections
    SPLIT = auto()  # how groups are split over them
    GROUPS = auto()  # that a group cannot be in two classes at once
    INSTRUCTORS = auto()  # who is given them, and who may be chosen
    LOADS = auto()  # what they add to a load
    SEATING = SIZES | SPLIT
    ALL = TIMES | ROOMS | SEATING | GROUPS | INSTRUCTORS | LOADS


class Basis(NamedTuple):
    """Lists what a proof uses, so that the assumptions among it can be named."""

    classes: tuple[str, ...]  # with those that have no meeting, where it is about instructors
    grounds: Ground
    rules: tuple[Rule, ...] = ()
    too_small: tuple[str, ...] = ()  # the classes whose sizes matter, if not all do
    holds_at_any_length: bool = False  # its classes clash because they start together


class Cause(NamedTuple):
    """Says why no timetable exists, and what that rests on."""

    reason: Reason
    basis: Basis


def sized_classes(bases: Iterable[Basis]) -> set[str]:
    """Gives the classes on whose sizes these proofs rest."""
    sized = (basis for basis in bases if basis.grounds & Ground.SIZES)
    return {name for basis in sized for name in basis.too_small or basis.classes}


def ids(classes: Iterable[Class]) -> tuple[str, ...]:
    return tuple(cls.id for cls in classes)


def start_together(a: Class, b: Class) -> bool:
    return len({time.start for time in (*a.times, *b.times)}) == 1


def hard_rules(problem: Problem) -> list[Rule]:
    """Lists the hard rules, with one for each instructor that keeps their classes apart."""
    rules = [rule for rule in problem.rulebook.fixed if rule.penalty is None]
    for name, classes in problem.teaching.items():
        if len(classes) > 1:
            subject = str(Subject(Role.INSTRUCTOR, name))
            rules.append(Rule(kind=Kind.SAME_ATTENDEES, classes=ids(classes), subject=subject))
    return rules


def grounds_of(problem: Problem, rules: Iterable[Rule]) -> Ground:
    """Gives the grounds of a proof from these rules: the times, and the groups if a rule is a group's own."""
    weeks = problem.attendance.fixed_classes.values() if problem.group_clashes == "hard" else ()
    is_of_groups = any(rule.kind == Kind.SAME_ATTENDEES and list(rule.classes) in weeks for rule in rules)
    return Ground.TIMES | Ground.GROUPS if is_of_groups else Ground.TIMES
