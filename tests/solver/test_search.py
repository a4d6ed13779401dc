import pytest

import soft_tt
from tests.helpers import ROOT, enrolments, periods, solved


@pytest.fixture(scope="module")
def problem():
    return soft_tt.load(ROOT / "data")


@pytest.mark.parametrize("method", ["auto", "bnb"])
def test_seed_workers_and_iterations_repeat_a_timetable(problem, method):
    first, again, other = (
        soft_tt.solve(problem, seed=seed, workers=2, iterations=60_000, method=method) for seed in (1, 1, 2)
    )
    assert first.status == "feasible"
    assert first.classes == again.classes
    assert method == "bnb" or other.classes != first.classes
    assert 0 < first.score.lower_bound == again.score.lower_bound <= first.score.total


def test_a_fairness_objective_lowers_the_worst_class(problem):
    plain, fair = (
        soft_tt.solve(problem, workers=1, iterations=400_000, objective=name) for name in ("total", "worst")
    )
    assert fair.score.worst_class_conflicts < plain.score.worst_class_conflicts


@pytest.mark.parametrize("method", ["anneal", "bnb"])
def test_caps_hold_in_every_method(tables, method):
    folder = tables(
        courses="course\nA\nB\nC",
        times=periods(2),
        enrollments=enrolments(A_B=3, A_C=3),
        preferences="course,start,penalty\nA,10:00,50\nB,10:00,9\nC,10:00,9",
    )
    for cap, total in (([], 6), (["--max-conflicts", 3], 12), (["--max-conflict-ratio", 0.9], 18)):
        assert solved(folder, "--method", method, *cap)["score"]["total"] == total


def test_it_stops_at_a_total_that_cannot_be_bettered(tables):
    folder = tables(
        courses="course\n" + "\n".join(f"C{n}" for n in range(100)), enrollments=enrolments(C1_C2_C3=5)
    )
    solution = soft_tt.solve(soft_tt.load(folder), time_limit=3600)
    assert (solution.status, solution.score.total) == ("optimal", 0)


def test_it_stops_when_nothing_can_move(tables):
    rows = "".join(f"C{n},Mon,9:00\n" for n in range(100))
    folder = tables(
        courses="course,days,start\n" + rows,
        enrollments=enrolments(C1_C2=5),
        rules="rule,classes,penalty\nmax_day_load(60),C1;C2,1",
    )
    for method in ("auto", "anneal", "bnb"):
        solution = soft_tt.solve(soft_tt.load(folder), time_limit=3600, method=method)
        assert (solution.status, solution.score.total, solution.score.lower_bound) == ("optimal", 13, 13)


def test_students_are_seated_where_a_greedy_pass_is_cornered(tables):
    """The open lab must be left to the second lecture's students."""
    folder = tables(
        courses="""
            course,class,type,parent,size
            A,L1,lecture,,40
            A,L2,lecture,,40
            A,open,lab,,40
            A,tied,lab,L1,40
            """,
        enrollments=enrolments(A=80),
    )
    rosters = {
        item["class"]: set(item["students"]) for item in solved(folder, "--method", "anneal")["classes"]
    }
    assert rosters["tied"] == rosters["L1"] and rosters["open"] == rosters["L2"]


def test_wrong_arguments_raise_the_projects_own_error(problem):
    for arguments in (
        {"time_limit": 0},
        {"workers": 0},
        {"method": "x"},
        {"objective": "x"},
        {"max_moves": 1},
        {"seed": -1},
    ):
        with pytest.raises(soft_tt.InputError):
            soft_tt.solve(problem, **arguments)


def test_classes_take_the_smallest_room_that_costs_no_more(tables):
    folder = tables(
        courses="course,size\nA,10\nB,10\nC,10",
        rooms="room,capacity\nHall,500\nS,12\nM,40",
        times=periods(2),
        enrollments=enrolments(A_B_C=1),
    )
    assert sorted(item["room"] for item in solved(folder, "--method", "anneal")["classes"]) == ["M", "S", "S"]
