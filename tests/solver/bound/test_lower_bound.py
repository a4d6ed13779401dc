"""The lower bound, against exhaustive search."""

import pytest

import soft_tt
from soft_tt.solver.arrays.chance import fresh_chance
from soft_tt.solver.arrays.flat import FlatProblem
from soft_tt.solver.bound.lower_bound import LowerBound
from soft_tt.solver.rules.pruning import prune
from tests.helpers import enrolments, periods
from tests.random_problems import enumerated

SEEDS = range(300)


@pytest.mark.parametrize("seed", SEEDS)
def test_the_root_bound_never_exceeds_the_optimum(seed):
    problem, results = enumerated(seed)
    flat = FlatProblem(problem)
    is_possible = prune(flat.data)
    assert is_possible or not results
    if results:
        bound = LowerBound(flat)
        bound.raise_within(lambda: 0.0, 300, fresh_chance(seed))
        assert bound.value <= min(result.score().total for result in results)


@pytest.mark.parametrize(
    ("files", "expected"),
    [
        ({"enrollments": enrolments(A_B_C_D=5)}, 5),  # four classes in three periods
        (
            {"rooms": "room\nR\nS", "preferences": "start,penalty\n10:00,7"},
            14,
        ),  # two rooms at the popular hour
        ({"enrollments": enrolments(A_B=3), "rules": "rule,classes\noverlap,A;B"}, 3),
    ],
)
def test_the_root_bound_sees_pigeonholes_room_prices_and_unavoidable_pairs(tables, files, expected):
    flat = FlatProblem(soft_tt.load(tables(courses="course\nA\nB\nC\nD", times=periods(3), **files)))
    bound = LowerBound(flat)
    bound.raise_within(lambda: 0.0, 400, fresh_chance(0))
    assert bound.value == expected
