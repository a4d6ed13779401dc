"""Melts the classes around a costly one and cools them again, with that one held at another time or not.

This reaches what is too far for a detour: a whole series or cohort that has set the wrong way.
"""

import numpy as np

from soft_tt.solver.annealing.cooling import Cooling
from soft_tt.solver.annealing.worker import Annealer
from soft_tt.solver.arrays.ranges import Array, spread
from soft_tt.solver.timetable.ejection import force_place

_DRAWS = 8  # classes, of which the costliest is taken
_HOLDING = 0.6  # of the shakes
_SIZES = (12, 70)  # classes
_FIRST_SHARES, _LAST_SHARE = (0.1, 0.6), 0.9  # of the schedule
_LEVELS, _STEPS = 10, 25  # temperatures, and steps for each class at each
_HOPS = 3
_REACH = 24
_OVERHEAD = 3  # steps for each class of the problem


def shake(annealer: Annealer, schedule: Cooling) -> int:
    """The annealer ends no worse than it began. Returns about how many steps this was worth."""
    data, board, walk, random = annealer.data, annealer.board, annealer.walk, annealer.random
    before, standing, movable = annealer.present(), annealer.standing, walk.movable
    blame = board.preference[before.option] + data.choice_cost[before.choice] - data.least_cost + board.hidden
    blame += annealer.trial.tallies.gain[:-1]
    cls = int(max(random.choice(movable, _DRAWS), key=blame.__getitem__))
    size = round(np.exp(random.uniform(*np.log(_SIZES))))
    region = _nearest(annealer, cls, schedule.hottest, size)
    is_held = random.random() < _HOLDING and _push(annealer, cls, int(blame[cls]))
    annealer.trial.is_fixed[cls] = is_held
    walk.movable, steps = region[annealer.trial.is_fixed[region] == 0], _STEPS * len(region)
    for share in np.linspace(random.uniform(*_FIRST_SHARES), _LAST_SHARE, _LEVELS):
        annealer.sections.confine_to(region)
        annealer.anneal(schedule(share), steps)
    annealer.trial.is_fixed[cls] = 0
    annealer.anneal(schedule(1), steps, steps)
    walk.movable = movable
    annealer.sections.release()
    annealer.keep_gains_over(before, standing)
    return (_LEVELS + 2) * steps + _OVERHEAD * data.classes


def _push(annealer: Annealer, cls: int, blame: int) -> bool:
    """To a random time that would cost it less if the others gave way. They are left without a place."""
    data, now = annealer.data, annealer.board.now
    options = np.arange(*data.option_start[cls : cls + 2])
    options = options[
        (data.option_cost[options] - data.least_cost[cls] < blame) & (options != now.option[cls])
    ]
    if not len(options):
        return False
    option = int(annealer.random.choice(options))
    force_place(
        data, annealer.board, annealer.trial, annealer.chance, cls, option, int(now.choice[cls]), _REACH
    )
    annealer.walk.price[:] = 1
    return bool(now.option[cls] == option)


def _nearest(annealer: Annealer, cls: int, tie_weight: float, size: int) -> Array:
    """The classes that a short random walk along the links is likeliest to reach."""
    data, board = annealer.data, annealer.board
    reached, front, mass = np.zeros(data.classes), np.array([cls]), np.ones(1)
    for _ in range(_HOPS):
        owner, links = spread(data.link_start[front], np.diff(data.link_start)[front])
        weight = np.minimum(
            board.link_cost[links] + data.student_weight * board.together[links] / 2, 3 * tie_weight
        )
        weight += tie_weight * (data.tie_start[links + 1] - data.tie_start[links])
        weight *= (mass / (1e-9 + np.bincount(owner, weight, len(front))))[owner]
        arrived = np.bincount(data.link_other[links], weight, data.classes)
        reached += arrived
        front = np.argsort(-arrived, kind="stable")[:size]
        mass = arrived[front].astype(float)
    reached[cls] = np.inf
    nearest = np.argsort(-reached, kind="stable")[:size]
    return nearest[reached[nearest] > 0]
