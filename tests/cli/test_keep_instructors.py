"""What `solve` keeps of an earlier timetable's instructors, and what it counts as a move."""

import json
from pathlib import Path

import pytest

import soft_tt
from tests.helpers import periods, softtt, solved

# T1 would be best for everything, and 09:00 is the best time.
TABLES = {
    "courses": "course,days,load\nA,,1\nB,,1\nC,TBA,1",
    "teaching": "instructor,course,penalty\nT1,A;B;C,1\nT2,A;B;C,5",
    "times": periods(3),
    "preferences": "start,end,penalty\n10:00,11:00,1\n11:00,12:00,2",
}


@pytest.fixture
def old():
    Path("old.csv").write_text("class,days,start,instructor\nA,Mon,11:00,T2\nB,Mon,11:00,T1\nC,TBA,,T2")
    return "old.csv"


def outcome(solution):
    entries = [*solution["classes"], *solution["unscheduled"]]
    return [f"{entry.get('start', '')} {' '.join(entry['instructors'])}".strip() for entry in entries]


@pytest.mark.parametrize(
    ("options", "expected", "total"),
    [
        (["--keep", "instructors"], ["09:00 T2", "09:00 T1", "T2"], 11),
        (["--keep", "instructors", "--keep", "times"], ["11:00 T2", "11:00 T1", "T2"], 15),
        (["--course", "A"], ["09:00 T1", "11:00 T1", "T2"], 9),
        (["--course", "C"], ["11:00 T2", "11:00 T1", "T1"], 11),
        (["--instructor", "T2"], ["09:00 T1", "11:00 T1", "T1"], 5),
    ],
)
def test_what_is_kept_or_left_out_by_a_filter_stays(tables, old, options, expected, total):
    folder = tables(**TABLES)
    solution = solved(folder, "--resume", old, *options)
    score = solution["score"]
    assert (outcome(solution), score["total"], score["lower_bound"]) == (expected, total, total)
    assert solution["before"]["score"]["total"] == 15
    Path("new.json").write_text(json.dumps(solution))
    assert all(post.candidates for post in soft_tt.load_solution("new.json").problem.staffing.posts)


def test_a_kept_instructor_is_not_dropped_for_a_lower_total(tables, old):
    folder = tables(**TABLES, settings="[weights]\nunstaffed = 2")
    assert outcome(solved(folder, "--resume", old, "--keep", "instructors")) == ["09:00 T2", "09:00 T1", "T2"]


def test_a_timetable_without_instructors_is_staffed_without_a_move(tables):
    Path("old.csv").write_text("class,days,start\nA,Mon,11:00\nB,Mon,11:00")
    for options in (["--resume", "old.csv", "--keep", "times"], ["--from", "old.csv"]):
        solution = solved(tables(**TABLES), *options)
        assert sorted(outcome(solution)) == ["11:00 T1", "11:00 T2", "T1"]
        assert "0 classes moved" in solution["moved"][0]


def test_a_changed_instructor_is_a_move(tables, old):
    folder = tables(**TABLES, instructors="instructor,max_load\nT2,1")
    # A class that gets another instructor and another time is one move.
    solution = solved(folder, "--from", old)
    assert outcome(solution) == ["09:00 T1", "11:00 T1", "T2"] and "1 class moved" in solution["moved"][0]
    solution = solved(folder, "--from", old, "--keep", "times")
    assert outcome(solution) == ["11:00 T2", "11:00 T1", "T1"]
    assert "1 class moved" in solution["moved"][0]
    assert solution["moved"][1].startswith(
        "C: taught by T1 instead of T2; otherwise instructor T2 has a load"
    )
    kept = solved(folder, "--from", old, "--keep", "instructors", status=1)
    assert kept["status"] == "infeasible" and "--keep instructors holds A and C" in " ".join(kept["reasons"])


def test_a_lock_holds_the_instructor(tables, old):
    folder = tables(**TABLES)
    first = solved(folder, "--from", old)
    first["classes"][0]["locked"] = True
    Path("locked.json").write_text(json.dumps(first))
    second = solved(folder, "--resume", "locked.json")
    assert outcome(second) == ["11:00 T2", "09:00 T1", "T1"] and second["classes"][0]["locked"]
    assert second["score"]["total"] == second["score"]["lower_bound"] == 9


def test_python_keeps_several_things(tables, old):
    problem = soft_tt.load(tables(**TABLES))
    solution = soft_tt.solve(
        problem, previous=old, keep=["times", "instructors"], max_moves=3, iterations=5000
    )
    assert solution.score.total == 15 and solution.unscheduled[0].instructors == ("T2",)
    with pytest.raises(soft_tt.InputError, match="cannot keep"):
        soft_tt.solve(problem, previous=old, keep=["times", "people"])


def test_a_timetable_that_names_nobody_has_no_instructors_to_keep(tables):
    Path("old.csv").write_text("class,days,start\nA,Mon,11:00")
    result = softtt(
        "solve", tables(**TABLES), "--resume", "old.csv", "--keep", "instructors", "--iterations", 5000
    )
    assert "keeps none" in result.stderr
