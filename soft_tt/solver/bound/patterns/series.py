"""Joins interchangeable classes into series, and lists what each series may do on a day."""

from collections import defaultdict
from functools import cache
from typing import NamedTuple

import numpy as np

from soft_tt.model.kinds import Kind
from soft_tt.solver.arrays.data import DAYS, DEAD, HARD, Data
from soft_tt.solver.arrays.ranges import Array, owners
from soft_tt.solver.bound.patterns.people import Person, kept_apart

_MOST_PATTERNS = 600  # of a day; a series that has more is taken lesson by lesson


class Patterns(NamedTuple):
    """The sets of times that a series may take on one day, or on days that its times bind together."""

    days: int
    times: Array
    holds: Array  # [pattern, one of those times]: 1 or 0


class Series(NamedTuple):
    """Classes that never overlap, and that have the same times, people and others to keep apart from.

    It does not matter which of them takes which time, and that keeps the diagrams small.
    """

    classes: list[int]
    patterns: list[Patterns]
    apart: frozenset[int]  # the classes that none of them may overlap, and they themselves
    on_other_days: frozenset[int]  # likewise for sharing a day, or empty


def find_series(data: Data, people: list[Person]) -> list[Series]:
    """Divide the classes of these people into series."""
    people_of = defaultdict(list)
    for number, person in enumerate(people):
        for cls in person.classes:
            people_of[cls].append(number)
    links, options = data.links, data.time_options
    parts_days = np.zeros(len(links.other), bool)
    is_such = (links.rule_kind == Kind.DIFFERENT_DAYS.code) & (links.rule_cost >= HARD)
    parts_days[owners(links.rule_start)[is_such]] = True
    alike = defaultdict(list)
    for cls in sorted(people_of):
        near, own = slice(*links.start[cls : cls + 2]), slice(*options.start[cls : cls + 2])
        on_other_days = frozenset(links.other[near][parts_days[near]].tolist())
        times = tuple(options.time[own][options.cost[own] < DEAD].tolist())
        # Each set holds the class itself, so two classes with equal sets are bound to each other too.
        on_other_days = on_other_days and on_other_days | {cls}
        alike[times, kept_apart(data, cls), on_other_days, tuple(people_of[cls])].append(cls)

    @cache
    def patterns(times: tuple[int, ...], lessons: int, one_a_day: bool) -> list[Patterns]:
        return _patterns(data, np.array(times), lessons, one_a_day)

    found = []
    for (times, apart, on_other_days, _), lessons in alike.items():
        together = patterns(times, len(lessons), bool(on_other_days))
        for some in [lessons] if together else [[cls] for cls in lessons]:
            found.append(Series(some, together or patterns(times, 1, False), apart, on_other_days))
    return found


def _patterns(data: Data, times: Array, lessons: int, one_a_day: bool) -> list[Patterns]:
    """List the patterns of each day. There are none if several lessons would have too many."""
    days, found = data.times.table[times, DAYS], []
    for block in _bound_days(days.tolist()):
        own, own_days = times[days & block != 0], days[days & block != 0]
        clash = data.times.gaps[np.ix_(own, own)] < 0
        if one_a_day:
            clash |= own_days[:, None] & own_days != 0
        holds = np.eye(len(own) + 1, len(own), -1, dtype=np.int8)
        if lessons > 1:
            holds = holds[:1]
            for time in range(len(own)):
                longer = holds[(holds.sum(axis=1) < lessons) & ~holds[:, clash[time]].any(axis=1)]
                longer[:, time] = 1
                if len(holds := np.concatenate([holds, longer])) > _MOST_PATTERNS:
                    return []
        found.append(Patterns(block, own, holds))
    return found


def _bound_days(masks: list[int]) -> list[int]:
    """Join the days that some time meets on together."""
    blocks: list[int] = []
    for mask in set(masks):
        joined = mask | sum(block for block in blocks if block & mask)
        blocks = [*(block for block in blocks if not block & mask), joined]
    return sorted(blocks)
