"""The lower bound, against exhaustive search."""

import pytest

import soft_tt
from soft_tt.solver.arrays.flat import FlatProblem
from soft_tt.solver.arrays.rng import fresh_rng
from soft_tt.solver.bound.lower_bound import LowerBound
from soft_tt.solver.rules.pruning import prune
from tests.helpers import enrolments, periods, solved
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
        bound.raise_within(lambda: 0.0, 300, fresh_rng(seed))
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
    bound.raise_within(lambda: 0.0, 400, fresh_rng(0))
    assert bound.value == expected


def bound_of(folder):
    flat = FlatProblem(soft_tt.load(folder))
    bound = LowerBound(flat)
    bound.raise_within(lambda: 0.0, 100, fresh_rng(0))
    return bound.value


@pytest.mark.parametrize(
    ("sections", "expected"),
    [
        ("C,C1,p9,30\nC,C2,p10,30", 7),  # each section clashes with one of the two lectures
        ("C,C1,p9,30\nC,C2,p11,30", 0),
        ("C,C1,p9,30\nC,C2,p11,4", 3),  # the good section is too small
    ],
)
def test_the_bound_sees_clashes_that_no_sectioning_avoids(tables, sections, expected):
    folder = tables(
        courses="course,class,pattern,size\nA,A1,p9,30\nB,B1,p10,30\n" + sections,
        times="pattern,days,start,end\n"
        + "".join(f"p{hour},Mon,{hour}:00,{hour}:50\n" for hour in (9, 10, 11)),
        enrollments=enrolments(A_B_C=7),
    )
    assert bound_of(folder) == expected == solved(folder)["score"]["total"]


@pytest.mark.parametrize(("days", "expected"), [(1, 0), (2, 2), (3, 6)])
def test_the_bound_sees_rules_on_dates_that_defeat_each_other(tables, days, expected):
    week = periods(3, "Mon") + "".join(periods(3, day).partition("\n")[2] for day in ("Tue", "Wed"))
    folder = tables(
        courses="course,instructor\nA,T\nB,T\nC,T",
        times=week,
        rules=f"rule,classes,penalty\nmin_days({days}),A;B;C,5\nno_lone_class(10),A;B;C,2",
    )
    unit = soft_tt.load(folder).weights.rule
    assert bound_of(folder) == expected * unit == solved(folder)["score"]["total"]
