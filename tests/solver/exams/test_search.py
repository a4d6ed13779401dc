"""The whole search finds what exhaustive search finds, and keeps what it is told to keep."""

from time import perf_counter

import pytest

from soft_tt.exam_run import solve_exams
from soft_tt.solver.options import Options, Watcher
from tests.exam_exhaustion import least_exam_total
from tests.exam_sessions import random_session


def solved(problem, start=None, iterations=20_000, seed=0):
    options = Options(iterations=iterations, workers=1, seed=seed)
    return solve_exams(problem, options, Watcher(), perf_counter(), start=start)


@pytest.mark.parametrize("seed", range(40))
def test_the_total_is_that_of_exhaustive_search(seed):
    problem = random_session(seed)
    least, solution = least_exam_total(problem), solved(problem).solution
    if least is None:
        assert solution.status in ("infeasible", "incomplete")
    else:
        assert solution.status in ("optimal", "feasible")
        assert solution.score.lower_bound <= least == solution.score.total
