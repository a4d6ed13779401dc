"""Tabulates costs by period, as exact integers. What is not allowed costs `FORBIDDEN`."""

from collections.abc import Sequence
from functools import cache, cached_property
from itertools import product

import numpy as np
from numpy.typing import NDArray

from soft_tt.model.exams.bit_sets import each_bit
from soft_tt.scoring.exams.students import closeness
from soft_tt.solver.exams.bound.conditions import ExamLink, PeriodCondition
from soft_tt.solver.exams.bound.effort import Effort
from soft_tt.solver.exams.bound.session import NumberedSession

# It is far above any real total, and 8,000 of them can be added up in 64 bits.
FORBIDDEN = 1 << 50
CostTable = NDArray[np.int64]


class PairTables:
    """Gives what two exams cost, by the period of the first and that of the second."""

    def __init__(self, session: NumberedSession) -> None:
        self.session, self.periods = session, len(session.problem.periods)
        self._broken: dict[PeriodCondition, NDArray[np.bool_]] = {}
        self.outside = cache(self._outside)

    @cached_property
    def of_one_student(self) -> CostTable:
        """Gives the weighted costs of one student who sits both. What is hard has a link instead."""
        problem = self.session.problem
        table = np.zeros((self.periods, self.periods), np.int64)
        for first in range(self.periods):
            for second in range(first + 1, self.periods):
                days = problem.day_of[second] - problem.day_of[first]
                if days > 1 and second - first > len(problem.weights.spread):
                    break
                table[first, second] = sum(weight or 0 for _, weight in closeness(problem, first, second))
        table += table.T
        np.fill_diagonal(table, self.session.clash_weight or 0)
        return table

    def of_links(self, links: Sequence[ExamLink], effort: Effort) -> CostTable:
        table = np.zeros((self.periods, self.periods), np.int64)
        for _, condition, cost in links:
            effort.spend(5 + table.size // 200)
            table[self.broken(condition, effort)] += FORBIDDEN if cost is None else cost
            np.minimum(table, FORBIDDEN, out=table)
        return table

    def broken(self, condition: PeriodCondition, effort: Effort) -> NDArray[np.bool_]:
        if condition.is_reversed:
            return self.broken(condition.reversed(), effort).T
        if condition not in self._broken:
            effort.spend(2 * self.periods**2)
            pairs = product(range(self.periods), repeat=2)
            holds = np.array([self.session.tests.holds(condition, first, second) for first, second in pairs])
            self._broken[condition] = ~holds.reshape(self.periods, self.periods)
        return self._broken[condition]

    def _outside(self, domain: int) -> CostTable:
        """Gives a row that is 0 for the periods of a set, and forbids the others."""
        row = np.full(self.periods, FORBIDDEN, np.int64)
        row[list(each_bit(domain))] = 0
        return row
