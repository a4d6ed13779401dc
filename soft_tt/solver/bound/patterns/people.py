"""Finds the people whose days the patterns can price."""

from collections import defaultdict
from typing import NamedTuple

import numpy as np

from soft_tt.model.kinds import Family
from soft_tt.model.problem import Problem
from soft_tt.solver.arrays.data import (
    END,
    FLAGS,
    HARD,
    MAY_FALL,
    MODE,
    NONE,
    ON_ROOMS,
    PENALTY,
    SPEC,
    START,
    WHOLE,
    Data,
)
from soft_tt.solver.arrays.flat import FlatProblem
from soft_tt.solver.arrays.ranges import owners

_FEWEST_CLASSES, _LEAST_SHARE = 20, 0.1  # in soft rules on days; fewer are left to the clusters


class Person(NamedTuple):
    """Classes that never overlap, and the tallies on just those: a group, an instructor or some lessons."""

    classes: tuple[int, ...]
    tallies: list[int]
    pays: bool = False  # whether one of the tallies is soft


def may_need_patterns(problem: Problem) -> bool:
    """Tell from the problem alone, and so before anything is compiled, whether patterns may be priced."""
    on_dates = [rule for rule in problem.rules if rule.kind.family is Family.DATES]
    soft = [rule for rule in on_dates if rule.penalty and problem.weights.rule]
    classes = {name for rule in soft if not rule.each for name in rule.classes}
    groups_pay = problem.weights.idle or any(rule.each == "group" for rule in soft)
    if groups_pay and problem.group_clashes == "hard":
        classes.update(*problem.attendance.fixed_classes.values())
    return _are_enough(len(classes), problem)


def people_worth_pricing(flat: FlatProblem) -> list[Person]:
    """List the people whose days can be priced, or none if they are too few to repay the time."""
    people = find_people(flat.data) if may_need_patterns(flat.problem) else []
    classes = {cls for person in people if person.pays and len(person.classes) > 1 for cls in person.classes}
    return people if _are_enough(len(classes), flat.problem) else []


def _are_enough(classes: int, problem: Problem) -> bool:
    return classes >= max(_FEWEST_CLASSES, _LEAST_SHARE * len(problem.classes))


def kept_apart(data: Data, cls: int) -> frozenset[int]:
    """Return the class itself, and the classes that it may never overlap."""
    near = slice(*data.links.start[cls : cls + 2])
    return frozenset([cls, *data.links.other[near][data.links.least_cost[near] >= HARD].tolist()])


def find_people(data: Data) -> list[Person]:
    """Gather the tallies on dates by their classes, those with few classes first.

    A class that counts only under some choice of sections or instructors is left out. If that could raise
    the excess, so is its tally. A student whose classes may clash is left out too, since a clash would mend
    almost any day, and its cost belongs to another part of the bound.
    """
    tallies = data.tallies
    specs, owner = data.specs.table[tallies.table[:, SPEC]], owners(tallies.member_start)
    is_certain = tallies.member_seat == NONE
    is_usable = (specs[:, MODE] < WHOLE) & (specs[:, FLAGS] & ON_ROOMS == 0)
    is_usable[owner[~is_certain & (specs[owner, FLAGS] & MAY_FALL != 0)]] = False
    # Two classes may both take a time of no length, and a pattern has each time once.
    is_instant = (data.times.table[:, START] == data.times.table[:, END])[data.time_options.time]
    is_usable[owner[np.isin(tallies.member, owners(data.time_options.start)[is_instant])]] = False
    # A quick test, which spares a look at each of many thousand students.
    partners = np.bincount(data.links.other[data.links.least_cost >= HARD], minlength=data.classes)
    sizes = np.bincount(owner[is_certain], minlength=len(specs))
    is_usable[owner[is_certain & (partners[tallies.member] + 1 < sizes[owner])]] = False
    found, is_soft = defaultdict(list), specs[:, PENALTY] != NONE
    for tally in np.flatnonzero(is_usable & (sizes > 0)).tolist():
        own = slice(*tallies.member_start[tally : tally + 2])
        found[tuple(sorted(tallies.member[own][is_certain[own]].tolist()))].append(tally)
    apart = {cls: kept_apart(data, cls) for cls in set().union(*found)}
    return [
        Person(classes, own, bool(is_soft[own].any()))
        for classes, own in sorted(found.items(), key=lambda item: len(item[0]))
        if all(len(apart[cls].intersection(classes)) == len(classes) for cls in classes)
    ]
