"""Lists everybody's meetings date by date, in arrays, since a university has too many people for a loop."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import chain
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from soft_tt.model.times import MIDNIGHT, Time, alike_weeks, members

_DAY = 4 * MIDNIGHT  # longer than any day, so that `person * _DAY + minute` sorts by person first


class Date(NamedTuple):
    """Holds the meetings of one day in some weeks that are alike, sorted by person and then by start."""

    day: int
    weeks: int
    who: NDArray[np.int64]
    start: NDArray[np.int64]
    end: NDArray[np.int64]

    @property
    def busy_until(self) -> NDArray[np.int64]:
        """Gives for each meeting the latest end among it and the person's earlier ones."""
        return np.maximum.accumulate(self.who * _DAY + self.end) - self.who * _DAY


def each_date(
    times: Mapping[str, Time],
    weeks_of: Sequence[Sequence[str]],
    term_weeks: int,
    windows: Iterable[Time] = (),
) -> Iterator[Date]:
    """Yields each day of each set of weeks that no time and no window tells apart.

    A person is a position in `weeks_of`, which lists their classes.
    """
    index = defaultdict(int, {name: number for number, name in enumerate(times, 1)})
    person = np.repeat(np.arange(len(weeks_of)), [len(names) for names in weeks_of])
    numbers = np.fromiter(map(index.__getitem__, chain.from_iterable(weeks_of)), np.int64)
    person = person[numbers > 0]
    meetings = np.array([(0, 0, 0, 0), *times.values()], np.int64)[numbers[numbers > 0]]
    order = np.argsort(person * _DAY + meetings[:, 1], kind="stable")
    person, (days, start, end, weeks) = person[order], meetings[order].T
    used = int(np.bitwise_or.reduce(days))
    if not used:
        return
    for alike in alike_weeks({*times.values(), *windows}, term_weeks):
        for day in members(used):
            held = np.flatnonzero((weeks & alike != 0) & (days >> day & 1 != 0))
            yield Date(day, alike, person[held], start[held], end[held])
