"""Works out the least that one student pays for sitting so many exams, by dynamic programming."""

from math import comb

import numpy as np

from soft_tt.solver.exams.bound.tables import FORBIDDEN, CostTable

_MOST_CELLS = 12_000_000  # over all the steps of the programme
_LONGEST_MEMORY = 6


def least_costs_by_size(table: CostTable, largest: int) -> list[int]:
    """Gives a lower bound on the cost of all pairs among 0, 1, ... `largest` exams.

    `table` is the cost of a pair by its periods, and its diagonal the cost of a clash.
    """
    clash = int(table.diagonal().min())
    apart = _in_different_periods(table, min(largest, len(table)))
    least = [0]
    for size in range(1, largest + 1):
        # Of the exams that share a period, one stands for all in what it costs beside the other periods.
        options = (
            cost + clash * fewest_clashes(size, used) for used, cost in enumerate(apart[1 : size + 1], 1)
        )
        least.append(min(FORBIDDEN, *options))
    return least


def fewest_clashes(exams: int, periods: int) -> int:
    """Counts the pairs that share a period when exams are spread as evenly as they can be."""
    each, fuller = divmod(exams, periods)
    return fuller * comb(each + 1, 2) + (periods - fuller) * comb(each, 2)


def _in_different_periods(table: CostTable, largest: int) -> list[int]:
    """Takes the exams in order of time. The state is the periods of the last few."""
    periods = len(table)
    later = np.where(np.triu(np.ones_like(table), 1), table, FORBIDDEN)
    memory = 1
    while memory < _LONGEST_MEMORY and periods ** (memory + 2) * max(largest, 8) <= _MOST_CELLS:
        memory += 1
    least, state, step = [0, 0], np.zeros(periods, np.int64), later
    for _ in range(2, largest + 1):
        if step.ndim == state.ndim:
            step = step + later.reshape(periods, *[1] * (step.ndim - 1), periods)
        state = state[..., np.newaxis] + step
        state = np.minimum(state.min(axis=0) if state.ndim > memory else state, FORBIDDEN)
        least.append(int(state.min()))
    for distance in range(memory + 1, largest):
        chains = _chain_costs(table, distance, largest // distance + 1)
        if not any(0 < cost < FORBIDDEN for cost in chains):
            break
        for size in range(distance + 1, largest + 1):
            each, longer = divmod(size, distance)
            least[size] += longer * chains[each + 1] + (distance - longer) * chains[each]
    return least


def _chain_costs(table: CostTable, distance: int, longest: int) -> list[int]:
    """Prices the pairs that the memory misses: those with `distance - 1` other exams between them.

    They form chains, in which each exam lies at least `distance` periods after the one before.
    """
    later = np.where(np.triu(np.ones_like(table), distance), table, FORBIDDEN)
    costs, state = [0, 0], np.zeros(len(table), np.int64)
    for _ in range(2, longest + 1):
        state = np.minimum((state[:, np.newaxis] + later).min(axis=0), FORBIDDEN)
        costs.append(int(state.min()))
    return costs
