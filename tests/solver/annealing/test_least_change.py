import csv
import shutil

import pytest

import soft_tt
from soft_tt.model.parts import Group
from soft_tt.scoring.difference import difference
from tests.helpers import ROOT, enrolments, periods, softtt, softtt_json, solved, squeezed
from tests.random_problems import every_valid_timetable, random_problem


@pytest.fixture
def data(tmp_path):
    return shutil.copytree(ROOT / "data", tmp_path / "data")


def revised(data, old, *options):
    softtt(
        "solve",
        data,
        "--from",
        old,
        "--iterations",
        300_000,
        "--workers",
        2,
        "-o",
        "new/solution.json",
        *options,
    )
    return soft_tt.load_solution("new/solution.json")


def changes(old, new):
    return difference(old.problem, old.timetable, new.problem, new.timetable)


@pytest.mark.parametrize("name", ["solution.json", "timetable.csv"])
def test_unchanged_input_moves_nothing(data, faculty, name):
    assert revised(data, faculty.with_name(name)).classes == soft_tt.load_solution(faculty).classes


def test_closing_a_room_moves_little_else_and_says_why(data, faculty):
    old = soft_tt.load_solution(faculty)
    with (data / "preferences.csv").open("a") as stream:
        stream.write(",,N113,,,,prohibited\n")
    new = revised(data, faculty)
    housed, found = {item.id for item in old.classes if item.room == "N113"}, changes(old, new)
    moved = {move.name for move in found.moves}
    assert housed and housed <= moved and len(moved) <= len(housed) + 3
    assert sum("may not use room N113" in line for line in new.moved) == len(housed)
    attended = {student for name in moved for student in old.timetable.students[name]}
    assert set(found.resectioned) <= attended

    listed = softtt_json("diff", faculty, "new/solution.json", "--format", "json")
    assert {move["class"] for move in listed["moved"]} == moved
    assert set(listed["students_affected"]) == attended
    assert set(listed["instructors_affected"]) == {
        who for name in moved for who in old.problem.class_by_id[name].instructors
    }
    assert listed["change_in_total"] == new.score.total - old.score.total
    assert f"{len(moved)} classes moved" in softtt("diff", faculty, "new/solution.json").stdout


def test_added_and_removed_classes_rooms_and_students(tables):
    times = periods(3)
    softtt(
        "solve",
        tables(
            courses="course\nA\nB\nC", rooms="room\nR\nGone", times=times, enrollments=enrolments(A_B_C=2)
        ),
    )
    old = soft_tt.load_solution("solution.json")
    folder = tables(
        courses="course\nA\nB\nD", rooms="room\nR\nNew", times=times, enrollments=enrolments(A_B_D=3)
    )
    new = revised(folder, "solution.json")
    found = changes(old, new)
    assert (found.added, found.removed, new.score.total) == (["D"], ["C"], 0)
    assert {move.name for move in found.moves} == {item.id for item in old.classes if item.room == "Gone"} - {
        "C"
    }


def test_a_timetable_edited_by_hand_is_kept_and_mended(tables, tmp_path):
    folder = tables(courses="course\nA\nB\nC", rooms="room\nR", times=periods(4))
    with (tmp_path / "edited.csv").open("w", newline="") as stream:
        csv.writer(stream, delimiter=";").writerows(
            [
                ["Class", "Day", "Start", "Room"],
                ["A", "M", "12:00 PM", "R"],
                ["b", "Mon", "9.00", "R"],
                ["C", "Mon", "9:00", "R"],
            ]
        )
    starts = [item.start for item in revised(folder, "edited.csv").classes]
    assert starts[0] == "12:00" and starts[1:].count("09:00") == 1


@pytest.mark.parametrize("moves", [0, 1, 5])
def test_max_moves_buys_improvement(data, tmp_path, moves):
    softtt("solve", data, "--iterations", 3000, "--workers", 1, "-o", "rough/solution.json")
    old, new = (
        soft_tt.load_solution("rough/solution.json"),
        revised(data, "rough/solution.json", "--max-moves", moves),
    )
    assert len(changes(old, new).moves) == moves
    assert new.score.total < old.score.total if moves else new.score.total == old.score.total


def test_too_few_moves_allowed_is_no_timetable(tables):
    softtt("solve", tables(courses="course,room\nA,R", rooms="room\nR\nS"))
    result = solved(
        tables(courses="course,room\nA,S", rooms="room\nR\nS"),
        "--from",
        "solution.json",
        "--max-moves",
        0,
        status=1,
    )
    assert result["status"] == "incomplete" and "above --max-moves 0" in squeezed(result["reasons"][0])


@pytest.mark.parametrize("seed", range(60))
def test_least_change_equals_exhaustive_search(seed):
    problem = random_problem(seed).replace(enrollments={}, section_pins={})
    if problem.has_sections:  # who may change section is a matter of its own
        problem = problem.replace(groups=tuple(Group(id=group.id) for group in problem.groups))
    old = soft_tt.solve(
        problem.replace(rules=(), resources=(), joint_enrollments=()), workers=1, iterations=10**6
    )

    def merit(timetable, total, most):
        moved = sum(timetable.placements[name] != place for name, place in old.timetable.placements.items())
        return max(0, moved - most), total

    results = list(every_valid_timetable(problem))
    for most in (None, 2):
        best = min(
            (merit(result.timetable, result.score().total, most or 0) for result in results), default=None
        )
        new = soft_tt.solve(problem, previous=old, max_moves=most, workers=1, iterations=10**6)
        assert new.is_complete == (best is not None and not (most and best[0]))
        if new.is_complete:
            assert merit(new.timetable, new.score.total, most or 0) == best


def test_a_run_can_be_resumed(data, faculty):
    resumed = solved(data, "--resume", faculty, "--iterations", 2000)
    assert resumed["score"]["total"] <= soft_tt.load_solution(faculty).score.total
