"""Pruning, the lower bound and branch and bound with a choice of instructors, against exhaustive search."""

import pytest

import soft_tt
from soft_tt.model.goal import Goal
from soft_tt.solver.arrays.data import DEAD
from soft_tt.solver.arrays.flat import FlatProblem
from soft_tt.solver.arrays.rng import fresh_rng
from soft_tt.solver.bound.lower_bound import LowerBound
from soft_tt.solver.exact.prover import Prover
from soft_tt.solver.outcome import Outcome
from soft_tt.solver.rules.pruning import prune
from soft_tt.solver.timetable.setup import Setup
from tests.random_staffing import enumerated_staffing


@pytest.mark.parametrize("seed", range(30))
def test_the_proofs_equal_exhaustive_search(seed):
    problem, results = enumerated_staffing(seed)
    least, flat = min((result.score().total for result in results), default=None), FlatProblem(problem)
    assert prune(flat.data) or not results
    prover = Prover(Setup(flat, Goal()), 0)
    while not prover.is_done:
        prover.advance(0, 50)
    assert prover.proof is (Outcome.OPTIMAL if results else Outcome.IMPOSSIBLE)
    if not results:
        return
    assert prover.best.cost == least
    for name, place in {pair for result in results for pair in result.timetable.placements.items()}:
        assert flat.data.time_options.cost[flat.find(name, place)[0]] < DEAD
    bound = LowerBound(flat)
    bound.raise_within(lambda: 0.0, 30, fresh_rng(0), by_clock=False)
    assert bound.value <= least
    solution = soft_tt.solve(problem, method="anneal", workers=1, iterations=20_000)
    assert solution.is_complete and solution.score.total == least
