"""Crossover: makes a child of two timetables by fusion, and repairs it by a short annealing.

Two separate runs put the classes that could be anywhere in different places. Those classes are in each
other's way all over the week, so plain fusion can take little. Here a class may be pushed out instead, at
the price of its regret. The child's classes are placed in order of falling regret, and the repair places
those that are left out.
"""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from soft_tt.solver.annealing.annealer import Annealer, Standing
from soft_tt.solver.annealing.cooling import Cooling
from soft_tt.solver.annealing.fusion.regret import regrets_of
from soft_tt.solver.arrays.ranges import Array
from soft_tt.solver.arrays.record import Record

_MARGIN = 0.3  # of the temperature halfway: the mean of the noise that is added to a regret
_REPAIR_STEPS, _MOST_REPAIR_STEPS = 15, 20_000  # for each class, and in all
_REPAIR_SHARES = (0.7, 0.8, 0.9, 1.0)  # of the cooling
_REPAIR_FOCUS = 0.5  # the share of the moves that begin with a class that was left out


class Parent(NamedTuple):
    """A complete timetable, with what a crossover needs to know of it."""

    standing: Standing
    record: Record
    regrets: Array


def as_parent(annealer: Annealer) -> Parent:
    """Return the annealer's present timetable, which must be complete."""
    return Parent(annealer.standing, annealer.present(), regrets_of(annealer.data, annealer.state))


def cross_over(annealer: Annealer, theirs: Parent, schedule: Cooling) -> int:
    """Cross the annealer's timetable with another, and keep the child unless it is worse.

    Returns about how many steps of annealing the work was worth.
    """
    ours, data, random = as_parent(annealer), annealer.data, annealer.random
    margin = _MARGIN * schedule(0.5) * random.exponential()
    noise = random.exponential(margin, (2, data.classes)).astype(int)
    regrets = np.stack([ours.regrets, theirs.regrets]) + noise
    child = annealer.fuse(ours.record, theirs.record, regrets)
    is_ours = (child.time_option == ours.record.time_option) & (child.room_option == ours.record.room_option)
    steps = min(_REPAIR_STEPS * data.classes, _MOST_REPAIR_STEPS)
    if is_ours.all() and np.array_equal(child.staffing, ours.record.staffing):
        return steps // 4
    annealer.go_to(child.without(np.arange(data.classes)))
    annealer.place_in_order(
        child, np.argsort(-np.where(is_ours, ours.regrets, theirs.regrets), kind="stable")
    )
    left_out = annealer.state.waiting[: annealer.state.unplaced].copy()
    annealer.selector.price[:] = 1
    for share in _REPAIR_SHARES:
        annealer.anneal_around(left_out, schedule(share), steps // len(_REPAIR_SHARES), _REPAIR_FOCUS)
    annealer.absorb(ours.record)
    if annealer.standing > ours.standing:
        annealer.go_to(ours.record)
    return steps + steps // 2


def best_first(parents: Iterable[Parent]) -> list[Parent]:
    """Sort the parents by their standing."""
    return sorted(parents, key=lambda parent: parent.standing)


def valid_parents(annealers: Iterable[Annealer]) -> list[Parent]:
    """Return those of the annealers' present timetables that are complete and valid."""
    return [as_parent(each) for each in annealers if not (each.state.unplaced or each.faults)]
