"""Finds which of many times overlap a given one."""

from collections.abc import Iterable
from itertools import chain

import numpy as np
from numpy.typing import NDArray

from soft_tt.model.times import Time


class TimeIndex:
    """Holds named times in arrays. A name may have several."""

    def __init__(self, named_times: Iterable[tuple[str, Time]]) -> None:
        pairs = list(named_times)
        self._names = [name for name, _ in pairs]
        numbers = np.fromiter(chain.from_iterable(time for _, time in pairs), np.int64)
        self._days, self._start, self._end, self._weeks = numbers.reshape(-1, 4).T
        self._on_dates: dict[tuple[int, int], NDArray[np.intp]] = {}

    def overlapping(self, time: Time, margin: int = 0) -> list[str]:
        """Names those for which `Time.overlaps` holds."""
        if not self._names:
            return []
        if (dates := (time.days, time.weeks)) not in self._on_dates:
            shares_a_date = (self._days & time.days != 0) & (self._weeks & time.weeks != 0)
            self._on_dates[dates] = np.flatnonzero(shares_a_date)
        rows = self._on_dates[dates]
        rows = rows[(self._start[rows] < time.end + margin) & (self._end[rows] > time.start - margin)]
        return [self._names[row] for row in rows.tolist()]
