"""The bound from daily patterns, against exhaustive search and against weeks that are worked out by hand."""

import itertools

import pytest

import soft_tt
from soft_tt.model.times import Time
from soft_tt.solver.arrays.flat import FlatProblem
from soft_tt.solver.arrays.rng import fresh_rng
from soft_tt.solver.bound import lower_bound
from soft_tt.solver.bound.lower_bound import LowerBound
from soft_tt.solver.bound.patterns.people import find_people, may_need_patterns
from soft_tt.solver.rules.pruning import prune
from tests.helpers import ROOT, SHARED, periods, solved
from tests.random_problems import every_valid_timetable
from tests.random_staffing import every_valid_staffed_timetable
from tests.solver.bound.random_weeks import random_week

SEEDS = [1, 34, 37, 38, 51, 79, 87, 94, 103, 142, 147, 148, 154, 166, 186, 203]
WEEK = "days,start,end\n" + "".join(
    periods(4, day).partition("\n")[2] for day in ("Mon", "Tue", "Wed", "Thu", "Fri")
)


@pytest.fixture(autouse=True)
def without_clusters(monkeypatch):
    """They would settle these small problems, and hide what the patterns prove."""
    monkeypatch.setattr(lower_bound, "cluster_costs", lambda *_: ())


def bound_of(problem, spent=lambda: 0.0):
    flat = FlatProblem(problem)
    assert prune(flat.data)
    bound = LowerBound(flat)
    bound.people = find_people(flat.data)  # however few they are
    bound.raise_within(spent, 240, fresh_rng(0))
    return bound.value


def optimum(problem):
    every = every_valid_staffed_timetable if problem.staffing.has_choice else every_valid_timetable
    return min(result.score().total for result in every(problem))


@pytest.mark.parametrize("seed", SEEDS)
def test_the_patterns_meet_the_optimum_of_exhaustive_search(seed):
    problem = random_week(seed)
    assert bound_of(problem) == optimum(problem)


def one_group(tables, lessons, rules, **files):
    courses = "course,groups,lessons\n" + "".join(f"K{n},Y,{count}\n" for n, count in enumerate(lessons))
    rules = "rule,classes,each,start,end,penalty\n" + rules
    return soft_tt.load(
        tables(courses=courses, groups="group,size\nY,10", rules=rules, **{"times": WEEK} | files)
    )


@pytest.mark.parametrize(
    ("lessons", "rules", "expected"),
    [
        ((5, 2), "no_lone_class(10),,group,,,1", 3),  # the second course can join only two of five days
        ((5, 5, 5, 3), "lunch(30),,group,10:00,12:00,1", 3),  # three days are full
        ((4, 3), "max_days(2),,group,,,1", 2),  # a course's lessons are on different days
        ((5, 5, 2), "max_day_classes(2),,group,,,1", 2),
        ((5, 5), "max_days(2),,group,,,1\nmax_day_classes(1),,group,,,2", 3 + 10),
    ],
)
def test_the_patterns_see_what_a_groups_days_must_cost(tables, lessons, rules, expected):
    problem = one_group(tables, lessons, rules)
    assert bound_of(problem) == expected * problem.weights.rule


def test_idle_time_is_weighed_against_the_penalties_of_times(tables):
    """Each day, either ten students wait for two hours, or one of two lessons takes a dear time."""
    files = {
        "times": "days,start,end\n"
        + "".join(f"{day},{hour}:00,{hour}:50\n" for day in ("Mon", "Tue") for hour in (9, 10, 12)),
        "preferences": "start,end,penalty\n10:00,11:00,100",
        "settings": "[weights]\nidle = 1\ntime = 1\n[people]\npause = 10",
    }
    problem = one_group(tables, (2, 2), "", **files)
    assert bound_of(problem) == optimum(problem) == 2 * 20
    files["preferences"] = "start,end,penalty\n10:00,11:00,7"
    assert bound_of(one_group(tables, (2, 2), "", **files)) == 2 * 7


def test_classes_of_no_length_may_share_a_time(tables):
    problem = one_group(tables, (1, 1), "max_days(1),,group,,,1")
    times = {Time(1, 540, 540, 1): 0, Time(2, 540, 540, 1): 0}
    problem = problem.replace(
        classes=tuple(cls.model_copy(update={"times": times}) for cls in problem.classes)
    )
    assert bound_of(problem) == optimum(problem) == 0


@pytest.mark.parametrize("looks", [5, 250, 260, 300])
def test_the_bound_stops_when_told_and_is_still_true(tables, looks):
    problem, count = one_group(tables, (5, 2), "no_lone_class(10),,group,,,1"), itertools.count()
    assert bound_of(problem, lambda: float(next(count) >= looks)) <= 3 * problem.weights.rule
    assert next(count) <= looks + 8


def test_solve_proves_a_timetable_of_many_groups_optimal(tables):
    folder = tables(
        courses="course,groups,lessons\n" + "".join(f"A{n},Y{n},5\nB{n},Y{n},2\n" for n in range(10)),
        groups="group\n" + "".join(f"Y{n}\n" for n in range(10)),
        times=WEEK,
        rules="rule,each,penalty\nno_lone_class(10),group,1",
        settings="[weights]\nrule = 1\nidle = 0",
    )
    solution = solved(folder)
    assert (solution["status"], solution["score"]["lower_bound"]) == ("optimal", 30)


def test_problems_without_rules_on_many_days_compile_no_patterns(tables):
    assert not may_need_patterns(soft_tt.load(ROOT / "data"))
    assert not may_need_patterns(one_group(tables, (5, 2), "no_lone_class(10),,group,,,1"))


@pytest.mark.skipif(not (SHARED / "data" / "itc2007").exists(), reason="needs the competition's data")
@pytest.mark.parametrize(("name", "best"), [("comp04", 35), ("comp08", 37)])
def test_the_patterns_prove_the_known_optimum_of_curricula(name, best):
    assert bound_of(soft_tt.load(SHARED / "data" / "itc2007" / f"{name}.ctt")) == best
