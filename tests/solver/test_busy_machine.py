"""A search that begins after its time limit has run out still gets a first attempt."""

from time import perf_counter

import pytest

import soft_tt
from soft_tt.model.goal import Goal
from soft_tt.run import solve_problem
from soft_tt.solver.options import Options, Watcher
from soft_tt.solver.team import Team
from tests.helpers import ROOT, enrolments, periods


@pytest.fixture
def always_late(monkeypatch):
    """The deadline has passed before any worker takes a step."""
    monkeypatch.setattr(Team, "is_late", True)
    monkeypatch.setattr(Team, "seconds", 100.0)


def solve_late(folder, **options):
    options = Options(time_limit=1, workers=2, **options)
    return solve_problem(soft_tt.load(folder), options, Watcher(), perf_counter() - 30)


@pytest.mark.parametrize("options", [{}, {"method": "anneal"}, {"method": "bnb"}, {"iterations": 50_000}])
def test_a_full_week_is_placed_after_the_deadline(tables, always_late, options):
    courses = "course,instructor\n" + "".join(f"C{number},T{number % 3}\n" for number in range(18))
    folder = tables(courses=courses, rooms="room\nR\nS\nU", times=periods(6))
    assert solve_late(folder, **options).solution.is_complete


def test_a_faculty_is_placed_and_the_summary_names_the_start_up(always_late):
    report = solve_late(ROOT / "data")
    assert report.solution.status == "feasible"
    assert "and the time limit is 1 s. That left little for the search" in report.remarks[-1]


def test_an_impossible_problem_still_gets_the_classes_that_fit(tables, always_late):
    solution = solve_late(tables(courses="course,instructor\nA,T\nB,T\nC,T", times=periods(2))).solution
    assert solution.status == "infeasible" and len(solution.timetable.placements) == 2


def test_the_first_attempt_ends_where_nothing_is_found(tables, always_late):
    folder = tables(courses="course\nA\nB\nC", times=periods(2), enrollments=enrolments(A_B_C=1))
    options = {"method": "anneal", "goal": Goal(max_conflicts=0)}
    solution = solve_late(folder, **options).solution
    assert not solution.is_complete and solution.run.moves < 30_000


def test_a_prompt_start_is_not_mentioned(tables):
    report = solve_problem(
        soft_tt.load(tables(courses="course\nA")), Options(time_limit=10**6), Watcher(), perf_counter()
    )
    assert report.solution.is_complete and not report.remarks
