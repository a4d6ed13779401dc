import json
import random
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import pytest

import soft_tt
from soft_tt.formats.itc2019 import writing
from soft_tt.model.goal import Goal
from soft_tt.model.solution import Run
from soft_tt.model.timetable import Placement, Timetable
from soft_tt.scoring.assessment import assess
from soft_tt.scoring.what_if import WhatIf
from soft_tt.solver.options import Options
from soft_tt.verdict import conclude
from tests.helpers import enrolments, softtt, softtt_json
from tests.random_problems import every_sectioning, random_problem

FIXED = """
    course,days,start,duration,weeks,room
    A,Mon Wed,9:00,60,,R
    B,Mon,10:10,50,,S
    C,Mon,9:00,120,1,T
    D,Tue,14:00,60,2,R
    """


@pytest.mark.parametrize(
    ("rule", "holds", "broken", "cost"),
    [
        ("same_start", "AC", "ABC", 12),
        ("same_time", "BC", "AB", 6),
        ("different_time", "AB", "AC", 6),
        ("same_days", "AB", "AD", 6),
        ("different_days", "AD", "AB", 6),
        ("same_weeks", "AC", "CD", 6),
        ("different_weeks", "CD", "AC", 6),
        ("overlap", "AC", "AB", 6),
        ("no_overlap", "AB", "AC", 6),
        ("same_room", "AD", "AB", 6),
        ("different_room", "AB", "AD", 6),
        ("same_attendees", "AD", "AB", 6),
        ("precedence", "ABD", "BA", 6),
        ("work_day(100)", "AD", "AB", 6),
        ("min_gap(15)", "AD", "AB", 6),
        ("max_days(1)", "BC", "AD", 12),
        ("max_day_load(100)", "AD", "AB", 12),  # two slots too many in each of two weeks
        ("max_breaks(0,5)", "ABC", "AB", 6),
        ("max_block(100,10)", "AC", "BC", 3),  # one block in two weeks
    ],
)
def test_each_rule(tables, rule, holds, broken, cost):
    def penalty(classes):
        folder = tables(
            courses=FIXED,
            rooms="room\nR\nS\nT",
            travel="from,to,minutes\nR,S,15",
            rules=f'rule,classes,penalty\n"{rule}",{";".join(classes)},6',
            settings="[term]\nweeks = 2",
        )
        return soft_tt.solve(soft_tt.load(folder), workers=1).score.rule_penalty

    assert (penalty(holds), penalty(broken)) == (3 if rule.startswith("max_breaks") else 0, cost)


def test_the_papers_figures(tables):
    folder = tables(
        courses="course,pattern\nA,\nB,\nC,late",
        times="pattern,days,start,end,penalty\n,Mon Wed,9:00,10:00,0\nlate,Mon,10:00,11:00,1\n"
        "late,Tue,10:00,11:00,3\nlate,Wed,9:00,10:00,5",
        rooms="room\nR\nS",
        enrollments=enrolments(A_B=2, A_B_C=1, A_C=3),
    )
    Path("given.csv").write_text("class,days,start,room\nA,MW,9:00,R\nB,MW,9:00,S\nC,Tue,10:00,R")
    report = softtt_json("check", folder, "--timetable", "given.csv", "--format", "json")
    assert (report["score"]["student_conflicts"], report["students_with_a_clash"]) == (3, 3)
    assert report["joint_enrollments_violated"] == 3 / 8
    assert report["initial_preferences_violated"] == 0.5
    assert report["room_occupancy"] == 5 / 8
    assert report["fuzzy_level"] == 1 - 3 / (6 * 2)
    assert [(item["class"], item["conflicts"], item["ratio"]) for item in report["classes"]] == [
        ("A", 3, 0.5),
        ("B", 3, 1),
        ("C", 0, 0),
    ]


def test_a_timetable_that_breaks_hard_constraints_is_told_so(tables):
    folder = tables(courses="course,instructor\nA,T\nB,T\nC,\nD,", rooms="room\nR")
    Path("given.csv").write_text("class,days,start,room\nA,Mon,9:00,R\nB,Mon,9:00,R\nC,Sun,9:00,")
    report = softtt_json("check", folder, "--timetable", "given.csv", "--format", "json", status=1)
    assert {fault["kind"] for fault in report["hard_violations"]} == {
        "room taken",
        "instructor",
        "time",
        "room",
        "unplaced",
    }


def random_timetable(problem, chance):
    places = {
        cls.id: Placement(chance.choice(list(cls.times)), chance.choice(list(cls.rooms or [None])))
        for cls in problem.classes
    }
    return Timetable(places, *next(every_sectioning(problem)))


@pytest.mark.parametrize("seed", range(40))
def test_what_if_equals_a_fresh_scoring(seed):
    problem, goal = (
        random_problem(seed, classes=8, times=6, rooms=4, students=6, rules=12),
        Goal(max_conflicts=5 if seed % 2 else None),
    )
    solution = soft_tt.solve(
        problem, workers=1, iterations=20_000, method="anneal", max_conflicts=goal.max_conflicts
    )
    before = assess(problem, solution.timetable, goal)
    what_if = WhatIf(before, goal)
    for name in problem.class_by_id:
        for outcome in [*what_if.best_at_each_time(name), *what_if.swaps(name)]:
            moved = replace(before.timetable, placements=before.timetable.placements | outcome.changes)
            after = assess(problem, moved, goal)
            assert after.score().total == before.score().total + outcome.difference
            assert not before.is_valid or after.is_valid == (not outcome.faults)


@pytest.mark.parametrize(
    "name", ["lums-spr18_95", "tg-spr18_14128", "wbg-fal10_36", "wbg-fal10_537", "wbg-fal10_633"]
)
def test_published_solutions_get_their_published_totals(shared, name):
    instance, total = name.split("_")
    problem, solution = (
        shared / "data" / "itc2019" / f"{instance}.xml.gz",
        shared / "data" / "solutions" / f"{name}.xml.gz",
    )
    assert softtt_json("check", problem, "--timetable", solution, "--format", "json")["score"][
        "total"
    ] == int(total)


def outside_verdict(shared, problem, solution):
    command = [sys.executable, shared / "tools" / "check_itc2019.py", problem, solution]
    return json.loads(subprocess.run(command, capture_output=True).stdout)


@pytest.mark.parametrize("seed", range(25))
def test_the_outside_scorer_agrees_on_random_timetables(shared, seed):
    problem = random_problem(seed, classes=10, times=4, rooms=4, students=6, rules=40, for_itc=True)
    timetable = random_timetable(problem, random.Random(seed))
    solution = conclude(problem, timetable, Options(), "feasible", 0, [], Run(method="given")).solution
    Path("p.xml").write_bytes(writing.write_problem(problem))
    Path("s.xml").write_bytes(writing.write_solution(solution))
    verdict = outside_verdict(shared, "p.xml", "s.xml")
    assert (verdict["valid"], verdict["total"], verdict["distribution"]) == (
        solution.is_complete,
        solution.score.total,
        solution.score.rule_penalty,
    )


@pytest.mark.parametrize("name", ["trent", "purdue-fall2007"])
def test_real_tables_agree_with_their_twins(shared, name):
    softtt("solve", shared / "data" / "tables" / name, "--iterations", 100_000)
    softtt("export", "solution.json", "-o", "s.xml")
    verdict = outside_verdict(shared, shared / "data" / "tables" / f"{name}.xml.gz", "s.xml")
    assert (verdict["valid"], verdict["total"]) == (True, soft_tt.load_solution("solution.json").score.total)
