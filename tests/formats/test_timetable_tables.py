"""Timetables in an office's own shape."""

import pytest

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
