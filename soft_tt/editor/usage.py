"""How far the use of a shared resource lies outside its limit, and how one more class would change that."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from soft_tt.model.problem import Problem
from soft_tt.model.rules import ResourceLimit
from soft_tt.model.times import MIDNIGHT, Time, alike_weeks, members, merge_times
from soft_tt.model.timetable import Placement


class Strain(NamedTuple):
    """The amounts above the maximum and below the minimum, summed over the minutes of the term."""

    over: int = 0
    under: int = 0


class Usage:
    """Holds the use of one resource by set of alike weeks, day and minute."""

    def __init__(self, problem: Problem, limit: ResourceLimit, placements: Mapping[str, Placement]) -> None:
        self.limit = limit
        users = [(cls, amount) for cls in problem.classes if (amount := cls.demand(limit.resource))]
        self._users = [(cls.id, placements[cls.id].time, n) for cls, n in users if cls.id in placements]
        self._windows = merge_times(limit.windows, problem.term.weeks)  # so that no moment counts twice
        times = [*self._windows, *(time for _, time, _ in self._users), *problem.times]
        self._weeks = alike_weeks(times, problem.term.weeks)
        self._used = np.zeros((len(self._weeks), 7, 2 * MIDNIGHT), np.int64)
        for _, time, amount in self._users:
            self._used[self._cells(time)] += amount
        self.strain = self._strain(self._windows, 0)

    def strain_with(self, time: Time, amount: int) -> Strain:
        parts = [window.common_part(time) for window in self._windows if window.overlaps(time)]
        before, after = self._strain(parts, 0), self._strain(parts, amount)
        return Strain(
            self.strain.over + after.over - before.over, self.strain.under + after.under - before.under
        )

    def users_at(self, time: Time) -> list[str]:
        return [name for name, other, _ in self._users if other.overlaps(time)]

    def _cells(self, time: Time) -> tuple[list[int], list[int], slice]:
        """Gives the index of a time's minutes in the table, with a line for each of its dates."""
        dates = [
            (row, day)
            for row, weeks in enumerate(self._weeks)
            if weeks & time.weeks
            for day in members(time.days)
        ]
        return [row for row, _ in dates], [day for _, day in dates], slice(time.start, time.end)

    def _strain(self, times: list[Time], added: int) -> Strain:
        """Sums the strain within some times, if `added` more were in use throughout them."""
        over = under = 0
        for time in times:
            cells = self._cells(time)
            used, weeks = self._used[cells] + added, [self._weeks[row].bit_count() for row in cells[0]]
            if self.limit.max is not None:
                over += int(np.maximum(0, used - self.limit.max).sum(axis=1) @ weeks)
            if self.limit.min:
                under += int(np.maximum(0, self.limit.min - used).sum(axis=1) @ weeks)
        return Strain(over, under)
