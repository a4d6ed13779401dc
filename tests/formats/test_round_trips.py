import random
from itertools import product
from pathlib import Path

import pytest

import soft_tt
from soft_tt.formats import json_files
from soft_tt.formats.exam_json import read_exam_solution
from soft_tt.formats.files import write_files
from soft_tt.formats.itc2019 import reading, writing
from soft_tt.formats.loading import load_any
from soft_tt.formats.tables.writing import problem_files
from soft_tt.model.timetable import Placement, Timetable
from soft_tt.scoring.assessment import assess
from tests.helpers import VERSION_1, VERSION_2, VERSION_3, softtt, softtt_json
from tests.random_problems import every_sectioning, random_problem


def through_tables(problem, folder):
    write_files({Path(folder, name): data for name, data in problem_files(problem).items()})
    return soft_tt.load(folder)


def through_itc(problem, _):
    return reading.read_problem(writing.write_problem(problem), "problem.xml")


def through_json(problem, _):
    return json_files.read_problem(json_files.write_problem(problem), "problem.json")


@pytest.mark.parametrize("convert", [through_tables, through_itc, through_json])
@pytest.mark.parametrize("seed", range(40))
def test_a_round_trip_keeps_the_score(convert, seed):
    original = random_problem(
        seed, classes=9, times=4, rooms=4, students=6, rules=12, for_itc=convert is through_itc
    )
    once = convert(original, "once")
    twice, chance, rosters = convert(once, "twice"), random.Random(seed), next(every_sectioning(original))
    for _ in range(8):
        places = {
            cls.id: Placement(chance.choice(list(cls.times)), chance.choice(list(cls.rooms or [None])))
            for cls in original.classes
        }
        results = [assess(problem, Timetable(places, *rosters)) for problem in (original, once, twice)]
        assert (
            len(
                {
                    (result.score(), frozenset(frozenset(fault.classes) for fault in result.faults))
                    for result in results
                }
            )
            == 1
        )


def test_what_itc_2019_cannot_state_is_refused(tables):
    folder = tables(courses="course\nA", resources="resource,max\nall,1")
    assert "cannot state shared resources" in softtt("convert", folder, "--to", "itc2019", status=2).stderr


def test_times_off_the_five_minute_grid_survive_itc_2019(tables):
    folder = tables(courses="course\nA", times="days,start,end\nMon,9:07,9:58")
    softtt("convert", folder, "--to", "itc2019", "-o", "p.xml.gz")
    softtt("solve", "p.xml.gz")
    softtt("export", "solution.json", "-o", "s.xml")
    assert soft_tt.load("p.xml.gz").times == soft_tt.load(folder).times
    assert softtt_json("check", folder, "--timetable", "s.xml", "--format", "json")["status"] == "feasible"


def test_oddities_of_published_instances_only_warn():
    time = '<time days="1000000" start="100" length="-2" weeks="1" penalty="0"/>'
    Path("p.xml").write_text(
        '\ufeff<?xml version="1.0"?><!DOCTYPE problem SYSTEM "absent.dtd">'
        '<problem nrWeeks="1"><courses><course id="1">'
        f'<config id="1"><subpart id="1"><class id="1" limit="0" room="false">{time}'
        "</class></subpart></config></course></courses></problem>",
        "utf-8",
    )
    assert "length -2" in softtt("solve", "p.xml").stderr
    assert soft_tt.load_solution("solution.json").status == "optimal"


@pytest.mark.parametrize("seed", range(150))
def test_only_the_input_error_escapes_from_damaged_xml_and_json(seed):
    chance, problem = random.Random(seed), random_problem(seed, for_itc=True)
    pieces = (writing if seed % 2 else json_files).write_problem(problem).split(b'"')
    pieces[chance.randrange(len(pieces))] = chance.choice([*pieces, b"", b"-1", b"9" * 30, b"0000000"])
    Path("damaged").write_bytes(b'"'.join(pieces))
    try:
        assert soft_tt.load("damaged").classes
    except soft_tt.InputError as error:
        assert all(finding.remedy for finding in error.findings)


def test_files_of_version_1_still_open_whole():
    """These fixtures are never regenerated: they stand for the files that users keep."""
    solution = soft_tt.load_solution(VERSION_1 / "solution.json")
    assert solution.problem == soft_tt.load(VERSION_1 / "input") == soft_tt.load(VERSION_1 / "problem.json")
    assert solution.score.total > 0 and all(item.start for item in solution.classes)
    for name in ("solution.json", "timetable.csv"):
        checked = softtt_json(
            "check", VERSION_1 / "input", "--timetable", VERSION_1 / name, "--format", "json"
        )
        assert checked["score"]["total"] == solution.score.total


def test_files_of_version_2_open_whole():
    solution = soft_tt.load_solution(VERSION_2 / "solution.json")
    assert solution.problem == soft_tt.load(VERSION_2 / "input")
    assert solution.unscheduled and solution.timetable.parties and solution.score.capacity_penalty
    softtt("convert", VERSION_2 / "input", "--to", "csv", "-o", "again")
    for folder, name in product((VERSION_2 / "input", "again"), ("solution.json", "timetable.csv")):
        checked = softtt_json("check", folder, "--timetable", VERSION_2 / name, "--format", "json")
        assert checked["score"] == solution.score.model_dump() | {"lower_bound": 0}


def test_files_of_version_3_open_whole():
    solution = soft_tt.load_solution(VERSION_3 / "solution.json")
    problem = solution.problem
    assert problem == soft_tt.load(VERSION_3 / "input")
    assert problem.term.follows and problem.own_columns and any(group.baskets for group in problem.groups)
    assert any(rule.stages for rule in problem.rules)
    assert [(cls.id, cls.locked) for cls in solution.classes if cls.locked] == [("ART", "time")]
    for name in ("solution.json", "timetable.csv"):
        checked = softtt_json(
            "check", VERSION_3 / "input", "--timetable", VERSION_3 / name, "--format", "json"
        )
        assert checked["score"] == solution.score.model_dump() | {"lower_bound": 0}


def test_files_of_version_3_with_chosen_instructors_open_whole():
    fixture = VERSION_3.with_name("version3_instructors")
    solution = soft_tt.load_solution(fixture / "solution.json")
    assert solution.problem == soft_tt.load(fixture / "input")
    assert {item.id: item.instructors for item in (*solution.classes, *solution.unscheduled)} == {
        "CS1#1": ("T2",),
        "CS1#2": ("T2",),
        "LAB": ("S1", "T3"),
        "DB": ("T1", "T3"),
        "NET": (),
        "PROJECT": ("T2",),
    }
    assert (solution.score.teaching_penalty, solution.score.unstaffed) == (7, 1)
    for name in ("solution.json", "timetable.csv"):
        checked = softtt_json("check", fixture / "input", "--timetable", fixture / name, "--format", "json")
        assert checked["score"] == solution.score.model_dump() | {"lower_bound": 0}


def test_files_of_version_3_with_exams_open_whole():
    fixture = VERSION_3.with_name("version3_exams")
    solution = read_exam_solution((fixture / "solution.json").read_bytes(), "solution.json")
    assert solution.problem == load_any(fixture / "input")
    assert [exam.id for exam in solution.classes if exam.locked] == ["MATH101"]
    assert (solution.score.total, solution.score.split, solution.score.time_penalty) == (27, 5, 2)
    for name in ("solution.json", "timetable.csv"):
        checked = softtt_json("check", fixture / "input", "--timetable", fixture / name, "--format", "json")
        assert checked["score"] == solution.score.model_dump() | {"lower_bound": 0}


def test_of_two_lengths_at_one_start_the_one_that_a_solution_would_name_is_kept(tables):
    folder = tables(courses="course\nA", times="days,start,end,penalty\nMon,9:00,9:50,3\nMon,10:00,12:00,1")
    Path("p.xml").write_text(softtt("convert", folder, "--to", "itc2019").stdout.replace('"120"', '"108"'))
    assert [time.label() for time in soft_tt.load("p.xml").times] == ["Mon 09:00-11:00"]
