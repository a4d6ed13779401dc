"""Takes over parts of another timetable even where classes are in their way, and then repairs.

Two separate runs put the classes that could be anywhere in different places, and those tie all parts
together, so that plain fusion can take little. Here such a class may be pushed out, at about what it loses.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from soft_tt.solver.annealing.cooling import Cooling
from soft_tt.solver.annealing.fusion.grips import grips_on
from soft_tt.solver.annealing.worker import Annealer, Standing
from soft_tt.solver.arrays.ranges import Array
from soft_tt.solver.arrays.record import Record
from soft_tt.solver.timetable.ejection import place_in_order

_MARGIN = 0.3  # of the temperature halfway: the mean of what chance adds to a grip
_REPAIR_STEPS, _MOST_REPAIR_STEPS = 15, 20_000  # for each class, and in all
_REPAIR_SHARES = (0.7, 0.8, 0.9, 1.0)  # of the cooling


class Parent(NamedTuple):
    standing: Standing
    record: Record
    grips: Array


def as_parent(annealer: Annealer) -> Parent:
    """Its present timetable, which must be complete."""
    return Parent(annealer.standing, annealer.present(), grips_on(annealer.data, annealer.board))


def cross(annealer: Annealer, theirs: Parent, schedule: Cooling) -> int:
    """The annealer ends no worse than it began. Returns about how many steps this was worth."""
    ours, data, random = as_parent(annealer), annealer.data, annealer.random
    margin = _MARGIN * schedule(0.5) * random.exponential()
    grips = np.stack([ours.grips, theirs.grips]) + random.exponential(margin, (2, data.classes)).astype(int)
    child = annealer.fuse(ours.record, theirs.record, grips)
    is_ours = (child.option == ours.record.option) & (child.choice == ours.record.choice)
    steps = min(_REPAIR_STEPS * data.classes, _MOST_REPAIR_STEPS)
    if is_ours.all():
        return steps // 4
    annealer.go_to(child.without(np.arange(data.classes)))
    firmest_first = np.argsort(-np.where(is_ours, ours.grips, theirs.grips), kind="stable")
    place_in_order(data, annealer.board, annealer.trial, annealer.chance, child, firmest_first)
    left_out = annealer.board.waiting[: annealer.board.unplaced]
    annealer.walk.price[:], annealer.walk.troubled = 1, left_out[annealer.trial.is_fixed[left_out] == 0]
    for share in _REPAIR_SHARES:
        annealer.anneal(schedule(share), steps // len(_REPAIR_SHARES))
    annealer.walk.troubled = np.zeros(0)
    annealer.absorb(ours.record)
    if annealer.standing > ours.standing:
        annealer.go_to(ours.record)
    return steps + steps // 2


def go_to_best_mixture(annealer: Annealer, parents: Sequence[Parent]) -> None:
    """By plain fusion. Without parents, to its own best timetable."""
    ranked = sorted(parents, key=lambda parent: parent.standing)
    best, *others = [parent.record for parent in ranked] or [annealer.best]
    annealer.go_to(best)
    for other in others:
        annealer.absorb(other)
