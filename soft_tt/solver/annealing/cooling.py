"""The cooling schedule, taken from how a short pilot run behaved at each temperature."""

from collections.abc import Callable

import numpy as np

from soft_tt.solver.arrays.data import (
    BROKEN,
    COPIES,
    DEAD,
    DIVISOR,
    HARD,
    IDLE,
    MODE,
    PENALTY,
    SPEC,
    UNIT,
    WEIGHT,
    Data,
)
from soft_tt.solver.arrays.ranges import Array, owners
from soft_tt.solver.arrays.staff.data import StaffData

TemperatureAt = Callable[[float], float]  # from the share of a stage that has passed

_LEVELS = 16
_COLDEST = 0.1  # of the smallest cost
_FLUID = 0.13  # above the temperature at which this share of moves climbs, time is wasted
_MOBILE = 0.07  # a class has not begun to settle while this share of its moves changes its time
_BINDING = 0.28  # of a limit's penalty: the temperature below which it mostly holds
_COOLED = 0.995  # of the time; the rest is spent at the coldest
_LATE = 0.6  # of the cooling
_FOCUS = 0.2  # how strongly time goes to the temperatures at which most cost is still in motion


def constant(temperature: float) -> TemperatureAt:
    """Make a schedule that stays at one temperature."""
    return lambda _: temperature


def geometric(first: float, last: float) -> TemperatureAt:
    """Make a schedule that falls by the same factor in each equal stretch of time."""
    return lambda share: first * (last / first) ** share


def pilot_temperatures(data: Data, staff: StaffData | None = None) -> Array:
    """Choose the pilot run's temperatures, from well above the usual costs to well below the smallest."""
    time_options = (data.time_options.cost - data.time_options.least_cost[owners(data.time_options.start)])[
        data.time_options.cost < DEAD
    ]
    specs = data.specs.table[data.tallies.table[:, SPEC]]
    is_idle = specs[:, MODE] == IDLE
    steps = specs[:, WEIGHT] * np.maximum(
        specs[:, PENALTY] > 0, specs[:, PENALTY] * specs[:, UNIT] // specs[:, DIVISOR]
    )
    tallies = np.where(is_idle, data.idle.weight, steps) * data.tallies.table[:, COPIES]
    students = np.array([data.student_weight] if data.requests.is_free.any() else [], int)
    kinds = [
        (costs[(costs > 0) & (costs < HARD)], crowd)
        for costs, crowd in (
            *((own, 3) for own in (time_options, data.room_options.cost, data.links.least_cost)),
            *((shared, 15) for shared in (data.links.rule_cost, data.room_rules.cost, tallies, students)),
        )
    ]
    kinds += [(costs[(costs > 0) & (costs < BROKEN)], 3) for costs in (_costs_of(staff) if staff else ())]
    kinds = [(costs, crowd) for costs, crowd in kinds if len(costs)] or [(np.ones(1), 1)]
    hottest = max(np.percentile(costs, 90) * crowd for costs, crowd in kinds)
    return np.geomspace(hottest, _COLDEST * min(costs.min() for costs, _ in kinds), _LEVELS)


def _costs_of(staff: StaffData) -> list[Array]:
    """List the kinds of cost that a change of instructor meets."""
    people, candidacies = staff.instructors, staff.candidacies
    penalties = candidacies.cost - candidacies.cost[candidacies.start[candidacies.post]]
    usual_share = np.median(staff.posts.share[staff.posts.of_opening]) / people.scale
    limits = np.ceil(people.weight * people.penalty * usual_share)
    return [penalties, limits, staff.duties.time_cost, staff.duties.room_cost.ravel(), staff.posts.rule_cost]


class Cooling:
    """A schedule that starts where the timetable begins to freeze, and lingers where most cost is moving."""

    def __init__(
        self, temperatures: Array, climb_rates: Array, flows: Array, mobilities: Array | None
    ) -> None:
        """Fit the schedule to the pilot run.

        For each temperature, `climb_rates` holds the share of moves that were accepted although they cost
        more, and `flows` their cost for each move tried. `mobilities` is for problems with idle time, where
        large classes settle for good while small ones still move freely. It holds the share of the largest
        classes' moves that changed their time.
        """
        coarse = -np.log(temperatures)
        fine = np.linspace(coarse[0], coarse[-1], 200)
        rates, flow = np.interp(fine, coarse, climb_rates), np.interp(fine, coarse, flows)
        first = np.flatnonzero(rates >= min(_FLUID, 0.6 * rates.max()))[-1] if rates.any() else 0
        if mobilities is not None:
            # Start where cost is shed fastest, or later if even the largest classes still move freely there.
            fastest = np.convolve(flow * np.exp(fine), np.ones(25), "same").argmax()
            settling = np.argmax(np.interp(fine, coarse, mobilities) < _MOBILE)
            first = min(first, max(fastest, settling))
        first = min(first, len(fine) - 20)
        dwell = flow[first + 1 :] ** _FOCUS
        dwell += 0.02 * dwell.mean() or 1
        self._cold, self._shares = fine[first:], np.append(0, np.cumsum(dwell)) / dwell.sum()
        self.hottest = self(0)

    def __call__(self, share: float) -> float:
        """Return the temperature after this share of the time."""
        return float(np.exp(-np.interp(share / _COOLED, self._shares, self._cold)))


def late_tallies(data: Data, schedule: Cooling) -> tuple[Array, float]:
    """Find the soft limits on rooms that bind only late in the cooling, and the temperature where they do."""
    specs = data.specs.table[data.tallies.table[:, SPEC]]
    binds_at = _BINDING * specs[:, PENALTY] * specs[:, WEIGHT] * data.tallies.table[:, COPIES]
    is_late = (
        np.isin(np.arange(len(specs)), data.tallies.room_tally)
        & (binds_at > 0)
        & (binds_at < schedule(_LATE))
    )
    return is_late, binds_at[is_late].max(initial=0)
