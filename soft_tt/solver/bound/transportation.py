"""A lower bound on what the choice of instructors costs: the dual of a transportation problem.

Each instructor's load has a price. Under the prices, every post takes its cheapest candidates, and every
instructor takes the load that suits them best. Any prices give a true bound. They are found by subgradient
ascent in floating point, and the bound is then worked out again in whole numbers.
"""

from collections.abc import Callable

import numpy as np

from soft_tt.solver.arrays.data import BROKEN, NEVER, NONE, Data
from soft_tt.solver.arrays.ranges import Array
from soft_tt.solver.arrays.staff.data import StaffData
from soft_tt.solver.arrays.staff.wishes import least_costs

_MOST_STEPS = 3000
_PATIENCE = 40  # steps without a gain, after which the hoped-for gain is halved
_SMALLEST_HOPE = 0.02
_DEFLECTION = 0.7  # the share of the last direction that is kept, which damps the zigzag
_ROUNDINGS = (1, 12, 1 << 20)  # prices are tried in so many parts of 1, since the best are often whole


class Transportation:
    """The relaxation of a problem that has a complete timetable. It leaves out times, rules and courses."""

    def __init__(self, data: Data, staff: StaffData) -> None:
        posts, people, candidacies = staff.posts, staff.instructors, staff.candidacies
        costs = least_costs(data, staff)
        usable = np.flatnonzero(costs < BROKEN)
        self._cost, self._instructor = costs[usable], candidacies.instructor[usable]
        post = candidacies.post[usable]
        self._share, self._scale = posts.share[post], people.scale
        staffable, self._first, self._post = np.unique(post, return_index=True, return_inverse=True)
        needs = np.diff(posts.opening_start)
        self._needs = np.minimum(needs[staffable], np.bincount(self._post))
        needs[staffable] -= self._needs
        self._vacancy_cost = posts.vacancy_cost[staffable]
        self._sure_cost = int((needs * posts.vacancy_cost).sum())

        # An instructor's cost is convex in the load that they are chosen for, so its corners suffice.
        most, step = np.zeros((2, len(people.penalty)), np.int64)
        np.add.at(most, self._instructor, self._share)
        np.gcd.at(step, self._instructor, self._share)
        step, is_hard = step.clip(1), people.penalty == NONE
        low, high = people.min_load - people.given_load, people.max_load - people.given_load
        lowest, highest = (-(-low // step) * step).clip(0, most), (high // step * step).clip(0, most)
        corners = np.stack(
            [0 * most, (lowest - step).clip(0), lowest, highest, (highest + step).clip(0, most), most]
        )
        self._loads = np.where(is_hard, corners.clip(lowest, highest), corners)
        self._outside = np.maximum(low - self._loads, self._loads - high).clip(0)
        self._penalty = np.where(is_hard, 0, people.weight * people.penalty)

    def bound(self, is_over: Callable[[], bool]) -> int:
        """Look for the best prices until `is_over`, and return the bound that they prove."""
        prices = self._ascend(is_over)
        values = []
        for parts in _ROUNDINGS:
            whole = np.array([round(price * parts) for price in prices.tolist()], object)
            values.append(-(-self._value(whole, parts)[0] // (parts * self._scale)))
        return int(max(0, *values))

    def _value(self, prices: Array, parts: int) -> tuple[float, Array]:
        """Return the dual's value times `parts` and the scale, and each instructor's load beyond their own.

        A price is for a load of 1, and is given in `parts`. The arithmetic is that of the prices' type.
        """
        kind, unit = prices.dtype, parts * self._scale
        own = self._outside.astype(kind) * self._penalty.astype(kind) * parts - prices * self._loads.astype(
            kind
        )
        corner, people = own.argmin(axis=0), np.arange(len(prices))
        value, excess = own[corner, people].sum() + self._sure_cost * unit, -1.0 * self._loads[corner, people]
        priced = self._cost.astype(kind) * unit + prices[self._instructor] * self._share.astype(kind)
        vacancy = self._vacancy_cost.astype(kind) * unit
        for place in range(self._needs.max(initial=0)):
            least, is_needed = np.minimum.reduceat(priced, self._first), self._needs > place
            value += np.minimum(least, vacancy)[is_needed].sum()
            cheapest = np.flatnonzero(priced == least[self._post])
            cheapest = cheapest[np.diff(self._post[cheapest], prepend=NONE) > 0]
            taken = cheapest[is_needed & (least <= vacancy)]
            excess += np.bincount(self._instructor[taken], self._share[taken], len(prices))
            priced[cheapest] = NEVER * unit
        return value, excess

    def _ascend(self, is_over: Callable[[], bool]) -> Array:
        """Raise the dual by Polyak's steps, towards a target a little above the best value so far."""
        prices = best_prices = direction = np.zeros(len(self._penalty))
        best, hope, in_vain = -np.inf, (1.0 + self._cost.max(initial=0)) * len(prices) / 4, 0
        for _ in range(_MOST_STEPS):
            value, excess = self._value(prices, 1)
            value, in_vain = value / self._scale, in_vain + 1
            if value > best:
                hope *= 2 if value > best + 0.9 * hope > -np.inf else 1
                best, best_prices, in_vain = value, prices, 0 if value > best + hope / 100 else in_vain
            if in_vain >= _PATIENCE:
                hope, in_vain = hope / 2, 0
            direction = excess / self._scale + _DEFLECTION * direction
            if hope < _SMALLEST_HOPE or best >= BROKEN or not (excess.any() and direction.any()) or is_over():
                break
            prices = prices + (best + hope - value) / (direction @ direction) * direction
        return best_prices
