"""The way into the solver, for the command line and for Python alike."""

from soft_tt.diagnosis.plain import plain_causes
from soft_tt.model.problem import Problem
from soft_tt.reports.report import NOT_MEASURED, Report
from soft_tt.solver.options import Options, Watcher


def solve_problem(problem: Problem, options: Options, watcher: Watcher, began: float) -> Report:
    """`began` is the `perf_counter` reading from which the time limit counts."""
    if not problem.measures_conflicts:
        watcher.say(f"Warning: {NOT_MEASURED}")
    if causes := plain_causes(problem):
        watcher.say(f"No timetable exists. {causes[0]}")
    from soft_tt.solver.search import Search  # only now

    return Search(problem, options, watcher, began, causes).run()
