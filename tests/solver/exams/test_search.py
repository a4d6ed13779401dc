"""The whole search finds what exhaustive search finds."""

from time import perf_counter

import pytest

from soft_tt.exam_run import solve_exams
from soft_tt.solver.options import Options, Watcher
from tests.exam_exhaustion import least_exam_total
from tests.exam_sessions import random_session


def solved(problem):
    return solve_exams(problem, Options(iterations=20_000, workers=1), Watcher(), perf_counter())


@pytest.mark.parametrize(
    "seed", [*range(30), 133, 218]
)  # in the last two, an exam must leave room for its partner
def test_the_total_is_that_of_exhaustive_search(seed):
    problem = random_session(seed)
    least, solution = least_exam_total(problem), solved(problem).solution
    if least is None:
        assert solution.status in ("infeasible", "incomplete")
    else:
        assert solution.status in ("optimal", "feasible")
        assert solution.score.lower_bound <= least == solution.score.total
