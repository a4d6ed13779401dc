"""Builds the arrays of cumulative resources."""

import numpy as np

from soft_tt.model.problem import Problem
from soft_tt.model.times import Time
from soft_tt.solver.arrays.data import ResourceArrays
from soft_tt.solver.arrays.moments import cut_into_cells, gaps, time_table
from soft_tt.solver.arrays.ranges import integers, starts_of

UNLIMITED = 2**31 - 1


def resource_arrays(problem: Problem, times: list[Time]) -> ResourceArrays:
    """Cut the term into cells, and keep one of each set of cells that are limited alike."""
    names = list(dict.fromkeys(limit.resource for limit in problem.resources))
    windows = [window for limit in problem.resources for window in limit.windows]
    cells = cut_into_cells(times + windows if windows else [], problem.term.weeks)
    use_min, use_max = (
        np.zeros((len(names), len(cells)), np.int64),
        np.full((len(names), len(cells)), UNLIMITED),
    )
    for limit in problem.resources:
        row, inside = (
            names.index(limit.resource),
            (gaps(cells, time_table(list(limit.windows))) < 0).any(axis=1),
        )
        use_min[row, inside] = np.maximum(use_min[row, inside], limit.min)
        if limit.max is not None:
            use_max[row, inside] = np.minimum(use_max[row, inside], limit.max)
    covered = np.concatenate(
        [gaps(block, cells) < 0 for block in np.array_split(time_table(times), len(times) // 256 + 1)]
    )
    # Cells that the same times cover, under the same limits, are one constraint.
    limited = np.flatnonzero(((use_min > 0) | (use_max < UNLIMITED)).any(axis=0))
    kinds = {
        tuple(table[:, cell].tobytes() for table in (covered, use_min, use_max)): cell
        for cell in limited.tolist()
    }
    kept = integers(kinds.values())
    time, cell = np.nonzero(covered[:, kept])
    demand = np.array([[cls.demand(name) for name in names] for cls in problem.classes], np.int64)
    user, resource = np.nonzero(demand)
    by_resource = np.argsort(resource, kind="stable")
    return ResourceArrays(
        cell_start=starts_of(time, len(times)),
        cell=cell,
        use_min=use_min[:, kept],
        use_max=use_max[:, kept],
        demand_start=starts_of(user, len(demand)),
        demand_resource=resource,
        demand_amount=demand[user, resource],
        total_demand=demand.sum(axis=0),
        user_start=starts_of(resource, len(names)),
        user=user[by_resource],
        user_amount=demand[user, resource][by_resource],
    )
