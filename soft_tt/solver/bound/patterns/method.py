"""Builds the diagrams of the daily patterns, and raises their bound in rounds."""

import math
from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from soft_tt.solver.arrays.data import Data
from soft_tt.solver.arrays.ranges import Array
from soft_tt.solver.bound.patterns.ascent import (
    EXACT,
    FROM_ROOT,
    TO_END,
    UNIT,
    Decomposition,
    decompose,
    in_units,
    visit_variables,
)
from soft_tt.solver.bound.patterns.measuring import measure_sets
from soft_tt.solver.bound.patterns.model import PatternModel
from soft_tt.solver.bound.patterns.people import Person

PATTERN_ENTRIES = (measure_sets, visit_variables)
_BUILDING_SHARE = 0.5  # of the time
_FIRST_SWEEPS, _GROWTH = 40, 5  # of the first round, and from each round to the next
_COARSEST, _FINEST = 0.2, 0.0005  # the smoothing, as a share of the median cost and of the smallest
_SMALL_GAIN = 0.005  # as a share of the bound; no round is begun for less


class PlaceCosts(NamedTuple):
    """The least that places cost: a sum that every timetable pays, and a cost for each time option."""

    floor: float
    of_times: Array


def pattern_bounds(
    data: Data,
    people: list[Person],
    places: PlaceCosts,
    spent: Callable[[], float],
    most_sweeps: int,
    by_clock: bool,
) -> Iterator[float]:
    """Yield bounds on the people's tallies and the places together.

    Each round lowers the smoothing anew, and more slowly than the one before. So there is a bound early, and
    little time is lost where it will not rise.
    """
    model, began = PatternModel(data, people), spent()
    model.build(lambda: spent() >= (began + _BUILDING_SHARE * (1 - began) if by_clock else 1))
    if not model.diagrams or spent() >= 1:
        return
    dual = decompose(model.diagrams, [len(costs) for costs in model.costs])
    dual.cost = in_units(model.costs_with(places.of_times))
    # The costs of times may be reduced ones, which come as near to 0 as they like.
    costs = np.concatenate([*model.costs, *(diagram.costs for diagram in model.diagrams)])
    costs = in_units(costs[(costs > 0) & np.isfinite(costs)])
    del model
    if not len(costs):
        return
    coarsest, finest = _COARSEST * np.median(costs), _FINEST * costs.min()
    sweeps, before = _FIRST_SWEEPS, places.floor
    while most_sweeps > 0 and spent() < 1:
        sweeps = most_sweeps if most_sweeps < 2 * sweeps else sweeps
        shares = _shares_of_a_round(sweeps, spent, by_clock)
        bound = places.floor + _ascend(dual, (coarsest * (finest / coarsest) ** share for share in shares))
        yield bound
        hope = (bound - before) / 2  # a round seldom gains half as much as the one before
        if hope < _SMALL_GAIN * bound or bound + hope <= max(0, math.ceil(bound)):
            return
        most_sweeps, sweeps, before = most_sweeps - sweeps, _GROWTH * sweeps, bound


def _shares_of_a_round(sweeps: int, spent: Callable[[], float], by_clock: bool) -> Iterator[float]:
    """Yield for each sweep how much of the round has passed. It is hurried if the time would run out."""
    began = spent()
    for number in range(1, sweeps + 1):
        if (used := spent()) >= 1:
            return
        yield max(number / sweeps, (used - began) / (1 - began) if by_clock else 0)


def _ascend(dual: Decomposition, smoothings: Iterator[float]) -> float:
    """Sweep forwards and back with each smoothing, and return the bound that the prices then prove."""
    for number, smoothing in enumerate(smoothings):
        if number == 0:
            visit_variables(dual, TO_END, smoothing, False)
        visit_variables(dual, FROM_ROOT, smoothing, True)
        visit_variables(dual, TO_END, smoothing, True)
    visit_variables(dual, EXACT, 0.0, False)
    return sum(map(int, dual.distance[EXACT, dual.roots])) / UNIT
