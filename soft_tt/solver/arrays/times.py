"""Builds the arrays of the problem's distinct times."""

import numpy as np

from soft_tt.model.problem import Problem
from soft_tt.model.times import Time, mask_of, members
from soft_tt.solver.arrays.data import APART, TimeArrays
from soft_tt.solver.arrays.moments import gaps, time_table
from soft_tt.solver.arrays.ranges import starts_of

_BLOCK = 256  # rows of the table of gaps that are worked out at once, to save memory


def time_arrays(problem: Problem, times: list[Time]) -> TimeArrays:
    """Measure the gap between every two times. `times[0]` stands for no time."""
    table = time_table(times)
    between = np.empty((len(times),) * 2, np.int16)
    rows, columns, shortest_break = [], [], APART
    for first in range(0, len(times), _BLOCK):
        minutes = between[first : first + _BLOCK] = gaps(table[first : first + _BLOCK], table)
        row, column = np.nonzero(minutes < 0)
        rows.append((row + first).astype(np.int32))
        columns.append(column.astype(np.int32))
        shortest_break = int(minutes.min(where=minutes >= 0, initial=shortest_break))
    ranks = [mask_of(map(problem.term.rank, members(time.days))) for time in times]
    first_dates = [7 * members(time.weeks)[0] + members(days)[0] for time, days in zip(times[1:], ranks[1:])]
    return TimeArrays(
        table=table,
        gaps=between,
        shortest_break=shortest_break,
        first_date=[0, *first_dates],
        ranked_days=ranks,
        overlap_start=starts_of(np.concatenate(rows), len(times)),
        overlapping=np.concatenate(columns),
    )
