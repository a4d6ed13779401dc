"""After `--resume`, nothing has moved that could go back at no cost."""

from dataclasses import replace
from pathlib import Path
from time import perf_counter

import pytest

import soft_tt
from soft_tt.model.timetable import Placement
from soft_tt.run import solve_problem
from soft_tt.scoring.assessment import assess
from soft_tt.solver.options import Options, Watcher
from tests.helpers import enrolments, periods, solved
from tests.random_problems import random_problem

SEATS_COUNT = "[weights]\nover_capacity = 1"


def write_old(*rows):
    Path("old.csv").write_text("\n".join(["class,days,start,room", *rows]))
    return "old.csv"


def places(solution):
    return {entry["class"]: (entry["start"], entry["room"]) for entry in solution["classes"]}


def resumed(problem, old, **options):
    options = Options(resume=old, workers=1, **{"iterations": 20_000} | options)
    return solve_problem(problem, options, Watcher(), perf_counter()).result


@pytest.mark.parametrize("method", ["anneal", "auto", "bnb"])
def test_two_changes_of_room_are_preferred_to_one_of_time(tables, method):
    folder = tables(
        courses="course,size\nBig,30\nSmall,5",
        rooms="room,capacity\nHall,30\nCell,5",
        times=periods(8),
        settings=SEATS_COUNT,
    )
    old = write_old("Big,Mon,12:00,Cell", "Small,Mon,12:00,Hall")
    solution = solved(folder, "--resume", old, "--method", method)
    assert places(solution) == {"Big": ("12:00", "Hall"), "Small": ("12:00", "Cell")}


@pytest.mark.parametrize("seed", range(3))
def test_the_one_class_that_must_move_changes_only_its_room(tables, seed):
    folder = tables(courses="course\nA\nB", rooms="room\nR\nS", times=periods(8))
    old = write_old("A,Mon,12:00,R", "B,Mon,12:00,R")
    found = places(solved(folder, "--from", old, "--seed", seed))
    assert sorted(found.values()) == [("12:00", "R"), ("12:00", "S")]


def test_an_impossible_problem_moves_nothing_needlessly(tables):
    rows = [f"C{number},Mon,{9 + number % 8}:00,R{number // 8}" for number in range(30)]
    courses = ["course,instructor,days,start,end", "X,T,Mon,9:00,9:50", "Y,T,Mon,9:00,9:50"]
    folder = tables(
        courses="\n".join([*courses, *(f"C{number},,,," for number in range(30))]),
        rooms="room\nR0\nR1\nR2\nR3\nR4\nR5",
        times=periods(8),
    )
    solution = solved(folder, "--resume", write_old(*rows, "X,Mon,9:00,R4", "Y,Mon,9:00,R5"), status=1)
    assert solution["moved"][0].startswith("Against the earlier timetable: 0 classes moved")
    assert sum(start is None for start, _ in places(solution).values()) == 1


def test_a_full_week_returns_as_a_whole(tables):
    """No class can go back alone, since every place is taken. One clash cannot be avoided."""
    names = [f"C{number}" for number in range(24)]
    folder = tables(
        courses="course\n" + "\n".join(names),
        rooms="room\nR\nS\nT",
        times=periods(8),
        enrollments=enrolments(**{"_".join(names[:9]): 1, "C9_C17": 5}),
    )
    old = write_old(*(f"{name},Mon,{9 + n % 8}:00,{'RST'[n // 8]}" for n, name in enumerate(names)))
    solution = solved(folder, "--resume", old, "--method", "anneal")
    assert solution["score"]["total"] == 1 and len(solution["moved"][1:]) == 2


def test_students_keep_their_sections(tables):
    folder = tables(
        courses="course,class,size\nA,A1,20\nA,A2,20\nB,B,20\nC,C,20",
        times=periods(8),
        enrollments=enrolments(A=9, B_C=1),
    )
    Path("sectioning.csv").write_text("student,class\n" + "".join(f"A{number},A2\n" for number in range(9)))
    old = write_old("A1,Mon,9:00,", "A2,Mon,10:00,", "B,Mon,11:00,", "C,Mon,11:00,")
    solution = solved(folder, "--resume", old, "--method", "anneal")
    assert solution["score"]["total"] == 0
    assert [len(entry["students"]) for entry in solution["classes"]] == [0, 9, 1, 1]


@pytest.mark.parametrize("seed", range(48))
def test_no_class_could_have_its_old_place_or_time_for_nothing(seed):
    problem = random_problem(seed)
    old = soft_tt.solve(problem.replace(rules=()), workers=1, iterations=200, seed=1).timetable
    result = resumed(problem, old, method=("anneal", "auto")[seed % 2])
    before, now, total = assess(problem, old), result.timetable, result.score().total
    assert not before.is_valid or (result.is_valid and total <= before.score().total)
    for name, place in now.placements.items() if result.is_valid else ():
        was = old.placements.get(name, place)
        rooms = problem.class_by_id[name].room_choices if was.time != place.time else [was.room]
        for nearer in {Placement(was.time, room) for room in rooms} - {place}:
            other = assess(problem, replace(now, placements=now.placements | {name: nearer}))
            assert not other.is_valid or other.score().total > total


def test_a_resumed_run_repeats(tables):
    names = [f"C{number}" for number in range(30)]
    takers = {f"C{n}_C{(n + 1) % 30}_C{(n + 7) % 30}": 1 + n % 3 for n in range(30)}
    folder = tables(courses="course\n" + "\n".join(names), times=periods(3), enrollments=enrolments(**takers))
    old = write_old(*(f"{name},Mon,9:00," for name in names))
    first, second = (
        solved(folder, "--resume", old, "--workers", 2, "--iterations", 20_000) for _ in range(2)
    )
    assert first["classes"] == second["classes"] and len(first["moved"]) > 10
