"""Bounds the exams' own costs when they cannot all have their cheapest periods, by Lagrangian relaxation.

Each limit on a period gets a price. Any prices give a valid bound, so they are sought in floating point, and
the bound is then worked out in whole numbers.
"""

from collections.abc import Mapping, Sequence
from operator import mul
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from soft_tt.solver.exams.bound.effort import Effort
from soft_tt.solver.exams.bound.tables import FORBIDDEN, CostTable

_SCALE = 1 << 12  # prices are multiples of its inverse
_MOST_ROUNDS = 300
_COLDEST = 0.05
_NEAR = 0.8  # the share of its capacity from which a limit gets a price


class PeriodLimit(NamedTuple):
    """Holds what each exam uses of something, and how much of it each period has."""

    amounts: Mapping[int, int]
    capacity: Sequence[int]


class LimitMatrix:
    """Holds the amounts of all limits as a sparse matrix, with a row for each exam."""

    def __init__(self, limits: Sequence[PeriodLimit]) -> None:
        entries = [(e, n, amount) for n, limit in enumerate(limits) for e, amount in limit.amounts.items()]
        self.capacity = np.array([limit.capacity for limit in limits], np.int64)
        self.exam, self.limit, self.amount = np.array(entries, np.int64).T
        self._limit_starts = np.unique(self.limit, return_index=True)[1]
        by_exam = np.argsort(self.exam, kind="stable")
        self._limit_by_exam, self._amount_by_exam = self.limit[by_exam], self.amount[by_exam, np.newaxis]
        self._exams, self._exam_starts = np.unique(self.exam[by_exam], return_index=True)
        squares, sums = (np.add.reduceat(self.amount**power, self._limit_starts) for power in (2.0, 1.0))
        self.typical = (squares / sums)[:, np.newaxis]
        self.largest = np.maximum.reduceat(self.amount, self._limit_starts)[:, np.newaxis]

    def with_prices(self, costs: NDArray[Any], prices: NDArray[Any]) -> NDArray[Any]:
        """Adds to the costs what each exam would pay in each period for what it uses."""
        priced = costs.astype(prices.dtype)
        charges = self._amount_by_exam * prices[self._limit_by_exam]
        priced[self._exams] += np.add.reduceat(charges, self._exam_starts)
        return priced

    def used(self, shares: NDArray[np.float64]) -> NDArray[np.float64]:
        """Gives how much of each limit is used in each period, if each exam is there with some share."""
        return np.add.reduceat(self.amount[:, np.newaxis] * shares[self.exam], self._limit_starts)


def least_own_cost(costs: CostTable, limits: Sequence[PeriodLimit], effort: Effort) -> int:
    """Gives a lower bound on the sum of `costs`, which is by exam and period, under the limits."""
    cheapest = costs.min(axis=1, keepdims=True)
    base, further = sum(cheapest[:, 0].tolist()), np.where(costs < FORBIDDEN, costs - cheapest, FORBIDDEN)
    limits = [limit for limit in limits if _may_bind(limit, further)]
    dearest = int(further[further < FORBIDDEN].max(initial=0))
    if not limits or not dearest:
        return base
    matrix = LimitMatrix(limits)
    # Costs and prices are capped so that no sum overflows. A lower cost only weakens the bound.
    highest = FORBIDDEN // len(limits)
    prices = np.minimum(_seek_prices(further, matrix, dearest, effort) * _SCALE, highest // matrix.largest)
    whole = prices.astype(np.int64)
    least = matrix.with_prices(np.minimum(further, FORBIDDEN // _SCALE) * _SCALE, whole).min(axis=1)
    refund = sum(map(mul, whole.ravel().tolist(), matrix.capacity.ravel().tolist()))
    return base + max(0, -((refund - sum(least.tolist())) // _SCALE))


def _may_bind(limit: PeriodLimit, further: CostTable) -> bool:
    """Tells whether a limit is nearly broken if each exam is spread evenly over its cheapest periods."""
    is_cheapest = further[list(limit.amounts)] == 0
    shares = np.array(list(limit.amounts.values())) / is_cheapest.sum(axis=1)
    return bool(((is_cheapest * shares[:, np.newaxis]).sum(axis=0) > _NEAR * np.array(limit.capacity)).any())


def _seek_prices(costs: CostTable, matrix: LimitMatrix, dearest: int, effort: Effort) -> NDArray[np.float64]:
    """Raises the price of what is overused, and lowers that of what is left over.

    Each exam is spread over its cheap periods, and less so in each round, as in Sinkhorn's method. Otherwise
    all exams would rush to whichever period is a little cheaper.
    """
    prices = best = np.zeros(matrix.capacity.shape)
    steps = 80 + (costs.size + len(matrix.exam) * costs.shape[1]) // 60
    highest = 0.0
    for temperature in np.geomspace(dearest / 4, _COLDEST, max(0, min(_MOST_ROUNDS, effort.left // steps))):
        if effort.is_spent:
            break
        effort.count(steps)
        priced = matrix.with_prices(costs, prices)
        least = priced.min(axis=1, keepdims=True)
        if (value := float(least.sum() - (prices * matrix.capacity).sum())) > highest:
            highest, best = value, prices
        spread = np.exp(np.maximum((least - priced) / temperature, -50))
        used = matrix.used(spread / spread.sum(axis=1, keepdims=True))
        excess = np.clip(np.log((used + 1e-9) / (matrix.capacity + 1e-9)), -2, 2)
        prices = np.maximum(0, prices + temperature * excess / matrix.typical)
    return best
