"""The cooling schedule, taken from how a short pilot run behaved at each temperature."""

from collections.abc import Callable

import numpy as np

from soft_tt.solver.arrays.data import (
    COPIES,
    DEAD,
    DIVISOR,
    HARD,
    IDLE,
    MODE,
    PENALTY,
    TERMS,
    UNIT,
    WEIGHT,
    Data,
)
from soft_tt.solver.arrays.ranges import Array, owners

_LEVELS = 16
_COLDEST = 0.1  # of the smallest cost
_FLUID = 0.13  # above the temperature at which this share of moves climbs, time is wasted
_BINDING = 0.28  # of a limit's penalty: the temperature below which it mostly holds
_COOLED = 0.995  # of the time; the rest is spent at the coldest
_LATE = 0.6  # of the cooling
_FOCUS = 0.2  # how strongly time goes to the temperatures at which most cost is still in motion


def constant(temperature: float) -> Callable[[float], float]:
    return lambda _: temperature


def geometric(first: float, last: float) -> Callable[[float], float]:
    return lambda share: first * (last / first) ** share


def pilot_temperatures(data: Data) -> Array:
    """From well above the problem's usual costs to well below its smallest."""
    options = (data.option_cost - data.least_cost[owners(data.option_start)])[data.option_cost < DEAD]
    asked = data.terms[data.tally[:, TERMS]]
    is_idle = asked[:, MODE] == IDLE
    steps = asked[:, WEIGHT] * np.maximum(
        asked[:, PENALTY] > 0, asked[:, PENALTY] * asked[:, UNIT] // asked[:, DIVISOR]
    )
    tallies = np.where(is_idle, data.idle_weight, steps) * data.tally[:, COPIES]
    students = np.full(int(data.request_is_free.any()), data.student_weight)
    kinds = [
        (costs[(costs > 0) & (costs < HARD)], crowd)
        for costs, crowd in (
            *((own, 3) for own in (options, data.choice_cost, data.link_least_cost)),
            *((shared, 15) for shared in (data.tie_cost, data.room_tie_cost, tallies, students)),
        )
    ]
    kinds = [(costs, crowd) for costs, crowd in kinds if len(costs)] or [(np.ones(1), 1)]
    hottest = max(np.percentile(costs, 90) * crowd for costs, crowd in kinds)
    return np.geomspace(hottest, _COLDEST * min(costs.min() for costs, _ in kinds), _LEVELS)


class Cooling:
    def __init__(self, temperatures: Array, climb_rates: Array, flows: Array, sets_while_fluid: bool) -> None:
        """For each temperature: the share of moves that climbed, and the cost climbed for each move.

        Under idle time the large classes settle for good while the small ones still move freely.
        """
        coarse = -np.log(temperatures)
        fine = np.linspace(coarse[0], coarse[-1], 200)
        rates, flow = np.interp(fine, coarse, climb_rates), np.interp(fine, coarse, flows)
        first = np.flatnonzero(rates >= min(_FLUID, 0.6 * rates.max()))[-1] if rates.any() else 0
        if sets_while_fluid:  # so start no colder than where cost is shed fastest
            first = min(first, np.convolve(flow * np.exp(fine), np.ones(25), "same").argmax())
        first = min(first, len(fine) - 20)
        dwell = flow[first + 1 :] ** _FOCUS
        dwell += 0.02 * dwell.mean() or 1
        self._cold, self._shares = fine[first:], np.append(0, np.cumsum(dwell)) / dwell.sum()
        self.hottest = self(0)

    def __call__(self, share: float) -> float:
        return float(np.exp(-np.interp(share / _COOLED, self._shares, self._cold)))


def late_tallies(data: Data, schedule: Cooling) -> tuple[Array, float]:
    """The soft limits on rooms that bind only late in the cooling, and the temperature where they do."""
    asked = data.terms[data.tally[:, TERMS]]
    binds_at = _BINDING * asked[:, PENALTY] * asked[:, WEIGHT] * data.tally[:, COPIES]
    is_late = np.isin(np.arange(len(asked)), data.room_tally) & (binds_at > 0) & (binds_at < schedule(_LATE))
    return is_late, binds_at[is_late].max(initial=0)
