"""`softtt solve` on an exam session: repeating a run, starting from an earlier timetable, and stopping."""

import json
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest

from tests.helpers import COMMAND, ROOT, enrolments, softtt, softtt_json, squeezed

QUICK = ("--iterations", 5000, "--workers", 1)
ROOMS = "room,capacity\nHall,10\nB12,4"


def periods(*days):
    return "date,start,end\n" + "".join(
        f"2027-05-{day},9:00,12:00\n2027-05-{day},14:00,17:00\n" for day in days
    )


def session(tables, days=(10, 12, 14), rooms=ROOMS, **others):
    students = others.pop("enrollments", enrolments(A_B=3, B_C=3, A_C=2, D=4))
    return tables(
        exams="exam\nA\nB\nC\nD", periods=periods(*days), rooms=rooms, enrollments=students, **others
    )


def solve(folder, *options, status=0):
    return softtt_json("solve", folder, "-o", "-", *QUICK, *options, status=status)


def places(solution):
    return {
        exam["class"]: (exam["date"][-2:], exam["start"], *(room["room"] for room in exam["rooms"]))
        for exam in solution["classes"]
        if exam["date"]
    }


@pytest.fixture
def crowded():
    """A valid timetable in which A and B follow each other."""
    rows = "A,2027-05-10,09:00,Hall\nB,2027-05-10,14:00,Hall\nC,2027-05-12,09:00,Hall\nD,2027-05-10,09:00,B12"
    Path("old.csv").write_text(f"exam,date,start,room\n{rows}\n")
    return {"A": ("10", "09:00", "Hall"), "B": ("10", "14:00", "Hall"), "C": ("12", "09:00", "Hall")} | {
        "D": ("10", "09:00", "B12")
    }


def moved(solution, old):
    return {name for name, place in places(solution).items() if place != old[name]}


def test_a_count_of_iterations_repeats_a_run():
    runs = [
        softtt_json(
            "solve",
            ROOT / "data",
            "--exams",
            "-o",
            "-",
            "--iterations",
            60_000,
            "--workers",
            2,
            "--seed",
            seed,
        )
        for seed in (1, 1, 2)
    ]
    assert runs[0]["status"] == "feasible"
    assert runs[0]["classes"] == runs[1]["classes"] != runs[2]["classes"]


def test_a_few_iterations_reach_a_proved_optimum(tables):
    solution = solve(session(tables))
    assert (solution["status"], solution["score"]["total"]) == ("optimal", 0)


def test_where_a_clash_cannot_be_avoided_the_fewest_students_have_one(tables):
    solution = solve(session(tables, days=[10], rooms="room,capacity\nHall,40"))
    at = places(solution)
    assert at["A"][:2] == at["C"][:2] != at["B"][:2]
    assert "A clash cannot be avoided" in solution["reasons"][0]


def test_the_exams_of_an_incomplete_timetable_are_still_spread_out(monkeypatch, tables):
    monkeypatch.setattr("soft_tt.exam_run.plain_obstacles", lambda _: ([], []))  # as if no cause were found
    monkeypatch.setattr("soft_tt.exam_run.impossible_core", lambda *_: None)
    solution = solve(session(tables, enrollments=enrolments(A_B=3, B_C=3, A_C=2, D=99)), status=1)
    assert (solution["status"], len(places(solution)), solution["score"]["total"]) == ("incomplete", 3, 0)


def test_from_moves_nothing_that_can_stay(tables, crowded):
    solution = solve(session(tables), "--from", "old.csv")
    assert (places(solution), solution["score"]["total"]) == (crowded, 30)


def test_from_moves_only_the_exam_whose_room_has_gone(tables, crowded):
    solution = solve(session(tables, rooms="room,capacity\nHall,10"), "--from", "old.csv")
    assert moved(solution, crowded) == {"D"}


def test_max_moves_buys_a_lower_total(tables, crowded):
    solution = solve(session(tables), "--from", "old.csv", "--max-moves", 1)
    assert moved(solution, crowded) in ({"A"}, {"B"}) and solution["score"]["total"] == 0


def test_resume_improves_and_keep_holds(tables, crowded):
    folder = session(tables)
    assert solve(folder, "--resume", "old.csv")["score"]["total"] == 0
    kept = places(solve(folder, "--resume", "old.csv", "--keep", "times"))
    assert all(kept[name][:2] == place[:2] for name, place in crowded.items())
    kept = solve(folder, "--resume", "old.csv", "--keep", "rooms")
    assert kept["score"]["total"] == 0
    assert all(places(kept)[name][2:] == place[2:] for name, place in crowded.items())


def test_resume_moves_no_exam_for_nothing(tables, crowded):
    assert len(moved(solve(session(tables), "--resume", "old.csv"), crowded)) == 1


def test_a_filter_frees_only_its_exams(tables, crowded):
    solution = solve(session(tables), "--resume", "old.csv", "--course", "B")
    assert moved(solution, crowded) == {"B"} and solution["score"]["total"] == 0


def test_a_lock_holds_and_stays(tables, crowded):
    folder = session(tables)
    softtt("solve", folder, *QUICK, "--from", "old.csv")
    softtt("move", "solution.json", "A", "--lock", "-o", "solution.json")
    solution = solve(folder, "--resume", "solution.json")
    assert "A" not in moved(solution, crowded) and solution["score"]["total"] == 0
    assert [exam["class"] for exam in solution["classes"] if exam.get("locked")] == ["A"]


@pytest.mark.parametrize("option", [("--objective", "worst"), ("--max-conflicts", 1), ("--method", "bnb")])
def test_what_is_for_classes_is_refused_by_name(tables, option):
    message = squeezed(softtt("solve", session(tables), *option, status=2).stderr)
    assert option[0] in message and "is for classes, not for exams" in message


@pytest.mark.skipif(sys.platform == "win32", reason="with POSIX signals")
def test_a_long_run_saves_at_intervals_and_ctrl_c_keeps_its_best():
    command = [*COMMAND, "solve", ROOT / "data", "--exams", "--time-limit", "100", "--save-every", "0.2"]
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as run:
        while not Path("violations.csv").exists():
            assert run.poll() is None
            time.sleep(0.05)
        run.send_signal(signal.SIGINT)
        messages = run.communicate(timeout=300)[1]
    solution = json.loads(Path("solution.json").read_text())
    assert (run.returncode, solution["status"], solution["run"]["interrupted"]) == (0, "feasible", True)
    assert "Wrote" in messages
