"""What `check` and `solve` say of impossible sessions, and what they claim of the others."""

import json
from itertools import combinations
from pathlib import Path
from time import perf_counter

import pytest

from soft_tt import exam_run
from soft_tt.formats.loading import load_any
from soft_tt.model.exams.timetable import ExamPlacement, ExamTimetable
from soft_tt.reports.exams.causes.unplaced import describe_unplaced_exams
from soft_tt.solver.options import Options, Watcher
from tests.helpers import softtt, softtt_json, solved, squeezed

HARD = 'clashes = "hard"\nspread = [4, 2, 1]'
CLIQUE = "These 3 exams all share students, and there are 2 periods"


@pytest.fixture
def session(tables):
    """Writes a session with a student for each list of exams, and a day for each period."""

    def write(sits, periods, weights=HARD, **others):
        names = dict.fromkeys(exam for own in sits for exam in own)
        rows = (f"Stu{number},{exam}\n" for number, own in enumerate(sits) for exam in own)
        days = (f"2027-01-{11 + day},09:00,12:00\n" for day in range(periods))
        texts = {
            "exams": "\n".join(["exam", *names]),
            "enrollments": "student,course\n" + "".join(rows),
            "periods": "date,start,end\n" + "".join(days),
            "settings": f"[exams]\n{weights}\n",
        }
        return tables(**texts | others)

    return write


def grotzsch_graph():
    """Gives pairs of 11 exams that need four periods, though no three of them all share students."""
    ring = [(n, (n + 1) % 5) for n in range(5)]
    pairs = [*ring, *((a + 5, b) for a, b in ring), *((b + 5, a) for a, b in ring)]
    return [(f"E{a}", f"E{b}") for a, b in (*pairs, *((n, 10) for n in range(5, 10)))]


def test_check_and_solve_give_the_same_cause(session):
    folder = session(list(combinations("ABC", 2)), 2)
    assert f"No timetable exists: - {CLIQUE}" in squeezed(softtt("check", folder, status=1).stdout)
    checked, found = softtt_json("check", folder, "--format", "json", status=1), solved(folder, status=1)
    assert checked["status"] == found["status"] == "infeasible"
    assert checked["reasons"] == found["reasons"]
    assert sum(bool(exam.get("date")) for exam in found["classes"]) == 2


def test_a_clash_that_cannot_be_avoided_is_explained_and_proved_least(session):
    folder = session(list(combinations("ABC", 2)), 2, "clashes = 100")
    expected = f"A clash cannot be avoided. {CLIQUE}"
    assert expected in squeezed(softtt("check", folder).stdout)
    assert softtt_json("check", folder, "--format", "json")["warnings"][0].startswith(expected)
    found = solved(folder)
    assert (found["status"], found["score"]["total"], found["score"]["lower_bound"]) == ("optimal", 100, 100)
    assert found["reasons"][0].startswith(expected)


def test_only_solve_finds_a_deeper_cause(session):
    folder = session([*grotzsch_graph(), *"UVWXYZ"], 3)
    softtt("check", folder)
    [reason] = solved(folder, status=1)["reasons"]
    assert reason.startswith(
        "Exams E0, E1, E2, E3, E4, E5, E6, E7, E8, E9 and E10 cannot all be placed without"
    )


def test_without_a_proof_nothing_is_claimed_and_the_obstacles_are_named(session, monkeypatch):
    monkeypatch.setattr(exam_run, "impossible_core", lambda *_: None)
    found = solved(session([*grotzsch_graph(), *"UVWXYZ"], 3), "--iterations", 20_000, status=1)
    assert found["status"] == "incomplete"
    assert "has 3 periods to choose from, and meets a clash in 3." in found["reasons"][1]


def test_the_obstacles_of_an_unplaced_exam(session):
    folder = session(["AB", "C", "D"], 2, rules="rule,exams,penalty\nprecedence,A;C,required")
    timetable = ExamTimetable({"B": ExamPlacement(0), "C": ExamPlacement(1)})
    assert describe_unplaced_exams(load_any(folder), timetable) == [
        "A (exams.csv, row 2) has 2 periods to choose from, and meets a clash in 1 and a required rule in 1. "
        "The nearest miss: 1 student has A and B at once, on Mon 2027-01-11 09:00-12:00.",
        "D (exams.csv, row 5) was left out, though it fits on Mon 2027-01-11 09:00-12:00.",
    ]
    _, hint = describe_unplaced_exams(load_any(folder), timetable, seconds=0)
    assert hint.startswith("For the other exams")


@pytest.mark.parametrize(("hold", "named"), [("--keep", "--keep times"), ("lock", "the locks")])
def test_proofs_say_what_was_held(session, hold, named):
    pins = "exam,date,start\nA,2027-01-11,09:00\nB,2027-01-12,09:00\nC,2027-01-12,09:00"
    earlier = solved(session(["AB", "C"], 3, exams=pins))
    for exam in earlier["classes"]:
        exam["locked"] = hold == "lock"
    Path("old.json").write_text(json.dumps(earlier))
    flags = ["--resume", "old.json", *(["--keep", "times"] if hold == "--keep" else [])]
    note = f"What is proved here holds under {named}, and may not otherwise."

    assert solved(session(["AB", "C"], 3))["score"]["total"] == 2
    found = solved(session(["AB", "C"], 3), *flags)
    assert (found["status"], found["score"]["lower_bound"], found["reasons"]) == ("optimal", 4, [note])
    found = solved(session(["AB", "BC"], 3), *flags, status=1)
    assert (found["status"], found["reasons"][-1]) == ("infeasible", note)


def test_a_bound_under_keep_does_not_outlive_a_move(session):
    pins = "exam,date,start\nA,2027-01-11,09:00\nB,2027-01-12,09:00"
    Path("old.json").write_text(json.dumps(solved(session(["AB"], 3, exams=pins))))
    held = solved(session(["AB"], 3), "--resume", "old.json", "--keep", "times")
    Path("held.json").write_text(json.dumps(held))
    softtt("move", "held.json", "B", "--date", "2027-01-13", "-o", "moved.json")
    score = json.loads(Path("moved.json").read_text())["score"]
    assert (held["score"]["lower_bound"], score["total"], score["lower_bound"]) == (4, 2, 0)


def test_a_stop_during_the_bound_keeps_the_timetable(session, monkeypatch):
    watcher, answers = Watcher(), []

    def interrupted_bound(problem, must_stop, iterations):
        answers.append(must_stop())
        watcher.stop.set()
        answers.append(must_stop())
        return 0

    monkeypatch.setattr(exam_run, "exam_lower_bound", interrupted_bound)
    options = Options(iterations=10**12, workers=1)
    found = exam_run.solve_exams(load_any(session(["ABC"], 3)), options, watcher, perf_counter()).solution
    assert answers == [False, True]
    assert (found.status, found.run.interrupted) == ("feasible", True)
