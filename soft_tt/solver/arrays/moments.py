"""Times as arrays, and the moments at which they meet. Numba is not needed here."""

from collections.abc import Iterable

import numpy as np

from soft_tt.model.times import Time, alike_weeks, members
from soft_tt.solver.arrays.data import APART, DAYS, END, START, WEEKS
from soft_tt.solver.arrays.ranges import Array


def time_table(times: Iterable[Time]) -> Array:
    """Turn times into rows with the columns DAYS, START, END and WEEKS."""
    return np.array(list(times), np.int64).reshape(-1, 4)


def gaps(a: Array, b: Array) -> Array:
    """Measure the minutes between each time of `a` and each of `b`, as in `TimeArrays.gaps`."""
    (days_a, start_a, end_a), (days_b, start_b, end_b) = (
        times[:, :WEEKS].T.astype(np.int32) for times in (a, b)
    )
    share_a_date = (days_a[:, None] & days_b != 0) & (a[:, WEEKS, None] & b[:, WEEKS] != 0)
    minutes = np.maximum(start_a[:, None] - end_b, start_b - end_a[:, None]).clip(-1, APART - 1)
    return np.where(share_a_date, minutes, APART).astype(np.int16)


def _dates(times: list[Time], weeks: int) -> Iterable[tuple[int, int, Array, Array]]:
    """Yield each day of each set of like weeks, with the indices and rows of the times held on it."""
    table = time_table(times)
    for alike in alike_weeks(times, weeks):
        for day in members(int(np.bitwise_or.reduce(table[:, DAYS]))):
            held = (
                (table[:, WEEKS] & alike != 0)
                & (table[:, DAYS] >> day & 1 != 0)
                & (table[:, START] < table[:, END])
            )
            yield 1 << day, alike, np.flatnonzero(held), table[held]


def cut_into_cells(times: list[Time], weeks: int) -> Array:
    """Cut the term into stretches in which none of the times begins or ends."""
    cells = []
    for day, alike, _, held in _dates(times, weeks):
        edges = sorted(set(held[:, START : END + 1].ravel().tolist()))
        cells += [Time(day, start, end, alike) for start, end in zip(edges, edges[1:])]
    return time_table(cells)


def peaks(times: list[Time], weeks: int) -> list[Array]:
    """Find the largest sets of times that all overlap at one moment, as arrays of indices."""
    found: dict[bytes, Array] = {}
    for _, _, indices, held in _dates(times, weeks):
        ends = np.array(sorted(set(held[:, END].tolist())))
        begun = np.searchsorted(np.sort(held[:, START]), ends)
        for end in ends[np.diff(begun, prepend=0) > 0]:
            together = indices[(held[:, START] < end) & (held[:, END] >= end)]
            found[together.tobytes()] = together
    return list(found.values())
