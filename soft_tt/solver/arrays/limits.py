"""Limits on many classes at once: group rules and cumulative resources."""

from collections.abc import Iterable
from typing import Any

import numpy as np

from soft_tt.model.problem import Problem
from soft_tt.model.rules import Kind
from soft_tt.model.times import Time, members, whole_term
from soft_tt.solver.arrays.places import gaps, time_table
from soft_tt.solver.arrays.ranges import Array, flatten, integers, owners, starts_of
from soft_tt.solver.kernels import data as codes
from soft_tt.solver.kernels.data import NONE

UNLIMITED = 2**31 - 1


def alike_weeks(times: Iterable[Time], weeks: int) -> list[int]:
    """Split the term into sets of weeks that none of the times tells apart."""
    sets = [whole_term(weeks)]
    for mask in sorted({time.weeks for time in times}):
        sets = [part for whole in sets for part in (whole & mask, whole & ~mask) if part]
    return sets


def group_arrays(problem: Problem, index: dict[str, int]) -> dict[str, Any]:
    weeks = problem.term.weeks
    rules = [rule for rule in problem.rules if not rule.kind.is_pairwise]
    member_start, member = flatten([[index[name] for name in rule.classes] for rule in rules])
    offered = ((time for name in rule.classes for time in problem.class_by_id[name].times) for rule in rules)
    week_start, week_set = flatten([alike_weeks(times, weeks) for times in offered])
    return {
        "group_kind": [getattr(codes, rule.kind.name) for rule in rules],
        "group_limit": [rule.args[0] for rule in rules],
        "group_pause": [rule.args[-1] for rule in rules],
        "group_penalty": [NONE if rule.penalty is None else rule.penalty for rule in rules],
        "group_divisor": [
            {Kind.MAX_DAYS: 1, Kind.MAX_DAY_LOAD: weeks * problem.slot}.get(rule.kind, weeks) for rule in rules
        ],
        "rule_weight": problem.weights.rule,
        "member_start": member_start,
        "member": member,
        "week_start": week_start,
        "week_set": week_set,
        "class_group_start": starts_of(member, len(index)),
        "class_group": owners(member_start)[np.argsort(member, kind="stable")],
    }


def cut_into_cells(times: list[Time], weeks: int) -> Array:
    """Stretches of the term in which none of the times begins or ends."""
    cells = []
    for alike in alike_weeks(times, weeks):
        edges: list[set[int]] = [set() for _ in range(7)]
        for time in times:
            if time.weeks & alike:
                for day in members(time.days):
                    edges[day] |= {time.start, time.end}
        for day, minutes in enumerate(map(sorted, edges)):
            cells += [Time(1 << day, start, end, alike) for start, end in zip(minutes, minutes[1:])]
    return time_table(cells)


def resource_arrays(problem: Problem, times: list[Time]) -> dict[str, Any]:
    names = list(dict.fromkeys(limit.resource for limit in problem.resources))
    windows = [window for limit in problem.resources for window in limit.windows]
    cells = cut_into_cells(times + windows if windows else [], problem.term.weeks)
    use_min, use_max = np.zeros((len(names), len(cells)), np.int64), np.full((len(names), len(cells)), UNLIMITED)
    for limit in problem.resources:
        row, inside = names.index(limit.resource), (gaps(cells, time_table(list(limit.windows))) < 0).any(axis=1)
        use_min[row, inside] = np.maximum(use_min[row, inside], limit.min)
        if limit.max is not None:
            use_max[row, inside] = np.minimum(use_max[row, inside], limit.max)
    covered = np.array([gaps(time, cells)[0] < 0 for time in time_table(times)[:, None]])
    # Cells that the same times cover, under the same limits, are one constraint.
    limited = np.flatnonzero(((use_min > 0) | (use_max < UNLIMITED)).any(axis=0))
    kinds = {tuple(table[:, cell].tobytes() for table in (covered, use_min, use_max)): cell for cell in limited}
    kept = integers(kinds.values())
    time, cell = np.nonzero(covered[:, kept])
    demand = np.array([[cls.demand(name) for name in names] for cls in problem.classes], np.int64)
    user, resource = np.nonzero(demand)
    by_resource = np.argsort(resource, kind="stable")
    return {
        "cell_start": starts_of(time, len(times)),
        "cell": cell,
        "use_min": use_min[:, kept],
        "use_max": use_max[:, kept],
        "demand_start": starts_of(user, len(demand)),
        "demand_resource": resource,
        "demand_amount": demand[user, resource],
        "user_start": starts_of(resource, len(names)),
        "user": user[by_resource],
        "user_amount": demand[user, resource][by_resource],
    }
