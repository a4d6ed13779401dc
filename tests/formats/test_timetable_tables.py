"""Timetables in an office's own shape."""

from pathlib import Path

import pytest

import soft_tt
from soft_tt.errors import Findings
from soft_tt.formats.timetables import load_timetable
from tests.helpers import softtt, softtt_json, squeezed


def check(folder, status=0):
    return softtt("check", folder, "--timetable", folder / "timetable.csv", status=status)


def test_a_row_for_each_meeting_under_foreign_headings(tables):
    folder = tables(
        courses="course,meetings\nA,2",
        timetable="Fach,Tag,Von\nA,Di,10:00\nA,Do,10:00",
        settings='[columns.timetable]\ncourse = "Fach"\ndays = "Tag"\nstart = "Von"',
    )
    assert "Feasible" in check(folder).stdout
    options = ("--iterations", 1000, "--workers", 1)
    softtt("solve", folder, "--from", folder / "timetable.csv", *options)
    (entry,) = softtt_json("solve", folder, "--from", "timetable.csv", "-o", "-", *options)["classes"]
    assert (entry["days"], entry["start"]) == (["Tue", "Thu"], "10:00")


@pytest.mark.parametrize(("second", "message"), [("11:00,R", "other hours"), ("10:00,S", "another room")])
def test_meetings_that_disagree_are_refused(tables, second, message):
    folder = tables(courses="course\nA", timetable=f"course,day,start,room\nA,Tue,10:00,R\nA,Thu,{second}")
    assert message in check(folder, 2).stderr


def test_sections_are_found_and_rooms_without_a_table_can_clash(tables):
    folder = tables(
        courses="Subject,Number,Section\nGEO,1,01\nLAW,1,01",
        timetable="Subject,Number,Section,Day,Start,Room\nGEO,1,01,Mon,9:00,Hall\nLAW,1,01,Mon,9:00,Hall",
    )
    assert "GEO 1-01 and LAW 1-01 are in room Hall at once" in squeezed(check(folder, 1).stdout)


def test_another_instructor_is_said(tables):
    folder = tables(courses="course,instructor\nA,T", timetable="course,day,start,Teacher\nA,Mon,9:00,U")
    assert "has the instructor 'U'" in check(folder).stderr


def test_groups_and_lessons_come_back_from_the_tables(tables):
    folder = tables(
        courses="course,type,lessons,size,groups\nA,lecture,2x50,,Y\nA,lab,50+110,12,\nA,lab,50+110,12,\nB,,,,",
        groups="group,size,courses,electives\nY,20,A,B:5",
        enrollments="student,course\nS,A",
        settings="[weights]\nidle = 1\nbalance = 1",
    )
    options = ("--iterations", 20_000, "--workers", 1)
    softtt("solve", folder, *options)
    solution = soft_tt.load_solution("solution.json")
    rows = Path("timetable.csv").read_text().splitlines()
    assert rows[0].endswith("students,cross_listed,groups,lesson_of") and rows[1].endswith(
        "21,,Y,A-lecture-1"
    )
    back = load_timetable(Path("timetable.csv"), solution.problem, Findings())
    assert back.placements == solution.timetable.placements and back.parties == solution.timetable.parties
    assert "0 lessons moved" in softtt("diff", "solution.json", "timetable.csv").stdout
    assert softtt_json("solve", folder, "--from", "timetable.csv", "-o", "-", *options)["moved"][1:] == []
    resumed = softtt_json("solve", folder, "--resume", "timetable.csv", "-o", "-", *options)
    assert resumed["before"]["score"]["total"] == solution.score.total
    Path("sectioning.csv").unlink()
    assert "Feasible" in softtt("check", folder, "--timetable", "timetable.csv").stdout


@pytest.mark.parametrize("key", ["class", "course"])
def test_rows_that_name_a_class_find_its_lessons(tables, key):
    folder = tables(
        courses="course,lessons,days\nA,2x60+120,\nB,,TBA",
        timetable=f"{key},days,time\nA,Tue,14:00-16:00\nA,MW,9:00-10:00\nB,TBA,TBA",
    )
    placements = load_timetable(folder / "timetable.csv", soft_tt.load(folder), Findings()).placements
    assert {name: place.time.brief() for name, place in placements.items()} == {
        "A#1": "Mon 09:00",
        "A#2": "Wed 09:00",
        "A#3": "Tue 14:00",
    }


def test_more_meetings_than_lessons_are_refused(tables):
    folder = tables(courses="course,lessons\nA,2x50", timetable="class,days,start\nA,MWF,9:00")
    assert "has 2 lessons, and 3 meetings" in squeezed(check(folder, 2).stderr)


@pytest.mark.parametrize(("last", "status"), [("2027-01-22", 0), ("2027-01-29", 1)])
def test_dates_are_read_as_weeks(tables, last, status):
    folder = tables(
        courses="course,weeks\nA,1-2",
        timetable=f"class,days,start,start_date,end_date\nA,Mon,9:00,2027-01-11,{last}",
        settings="[term]\nweeks = 4\nstart = 2027-01-11",
    )
    assert ("Feasible" in check(folder, status).stdout) == (not status)
