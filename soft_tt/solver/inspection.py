"""Looks into the preference solver without searching: its table and its bounds."""

from math import inf

import numpy as np

from soft_tt.errors import refuse
from soft_tt.model.goal import Goal
from soft_tt.model.problem import Problem
from soft_tt.model.times import Time
from soft_tt.model.timetable import Placement, Timetable
from soft_tt.solver.arrays.data import NEVER, NONE
from soft_tt.solver.arrays.flat import FlatProblem
from soft_tt.solver.exact.node import cumulative_bound
from soft_tt.solver.exact.prover import Prover
from soft_tt.solver.exact.tree import GONE
from soft_tt.solver.options import Watcher
from soft_tt.solver.start_up import Kernels, run_with_kernels
from soft_tt.solver.timetable.ejection import place_where_free
from soft_tt.solver.timetable.first_sectioning import seat_everyone
from soft_tt.solver.timetable.incumbent import restore
from soft_tt.solver.timetable.setup import Setup

_KERNELS = Kernels([restore, seat_everyone, place_where_free, cumulative_bound], usual_seconds=10)


def preferences_after(problem: Problem, placed: dict[str, Time]) -> dict[str, dict[Time, int]]:
    """Return the cost of each time that is left to each other class, in a problem without rooms."""
    return run_with_kernels(lambda: _preferences(problem, placed), _KERNELS, len(problem.classes), Watcher())


def _preferences(problem: Problem, placed: dict[str, Time]) -> dict[str, dict[Time, int]]:
    flat = FlatProblem(problem)
    start = Timetable({name: Placement(time, None) for name, time in placed.items()})
    prover = Prover(Setup(flat, Goal(), start=start), 0)
    data, state, tree = flat.data, prover.state, prover.tree
    if any(state.now.time_option[flat.index[name]] == NONE for name in placed):
        raise refuse("preferences", "these starts break a hard constraint", "Change one")
    costs = {}
    for name, cls in flat.index.items():
        if name not in placed:
            tree.free, tree.free_count = np.array([cls]), 1
            cumulative_bound(data, state, prover.trial, prover.best, tree)
            time_options = range(data.time_options.start[cls], data.time_options.start[cls + 1])
            costs[name] = {
                flat.times[data.time_options.time[o]]: int(state.preference[o])
                for o in time_options
                if tree.weight[o] < GONE
            }
    return costs


def cumulative_bounds(problem: Problem) -> tuple[float, float]:
    """Return the paper's L, and what the resources' minimum use adds to it."""
    return run_with_kernels(lambda: _bounds(problem), _KERNELS, len(problem.classes), Watcher())


def _bounds(problem: Problem) -> tuple[float, float]:
    prover = Prover(Setup(FlatProblem(problem), Goal()), 0)
    tree = prover.tree
    extra = cumulative_bound(prover.data, prover.state, prover.trial, prover.best, tree)
    has_no_start = (tree.least == NEVER).any()
    return inf if has_no_start else tree.base_bound, inf if extra >= GONE else round(extra, 9)
