"""How far the use of a shared resource lies outside its limit, and how one more class would change that."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from soft_tt.model.problem import Problem
from soft_tt.model.rules import ResourceLimit
from soft_tt.model.times import MIDNIGHT, Time, alike_weeks, members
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
        times = [*limit.windows, *(time for _, time, _ in self._users)]
        self._weeks = alike_weeks([*times, *problem.times], problem.term.weeks)
        self._used = np.zeros((len(self._weeks), 7, 2 * MIDNIGHT), np.int64)
        self._counts = np.zeros_like(
            self._used
        )  # the number of weeks that each minute of a window stands for
        for window in limit.windows:
            for row, day in self._dates(window):
                self._counts[row, day, window.start : window.end] = self._weeks[row].bit_count()
        for _, time, amount in self._users:
            for row, day in self._dates(time):
                self._used[row, day, time.start : time.end] += amount
        self.strain = self._strain(self._used, self._counts)

    def strain_with(self, time: Time, amount: int) -> Strain:
        over, under = self.strain
        for row, day in self._dates(time):
            used, counts = (table[row, day, time.start : time.end] for table in (self._used, self._counts))
            before, after = self._strain(used, counts), self._strain(used + amount, counts)
            over, under = over + after.over - before.over, under + after.under - before.under
        return Strain(over, under)

    def users_at(self, time: Time) -> list[str]:
        return [name for name, other, _ in self._users if other.overlaps(time)]

    def _dates(self, time: Time) -> list[tuple[int, int]]:
        rows = (row for row, weeks in enumerate(self._weeks) if weeks & time.weeks)
        return [(row, day) for row in rows for day in members(time.days)]

    def _strain(self, used: NDArray[np.int64], counts: NDArray[np.int64]) -> Strain:
        least, most = self.limit.min, self.limit.max
        return Strain(
            0 if most is None else int((np.maximum(0, used - most) * counts).sum()),
            int((np.maximum(0, least - used) * counts).sum()) if least else 0,
        )
