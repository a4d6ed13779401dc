"""Dates that follow another day's timetable. The term runs from Monday 7 February to Sunday 27 February."""

import pytest

import soft_tt
from tests.formats.test_calendar import dates, exported
from tests.helpers import softtt, squeezed
from tests.pinned import pinned

pytestmark = pytest.mark.usefixtures("no_wait")
TERM = "[term]\nstart = 2028-02-07\nweeks = 3\n"
COURSES = "course,days,start,weeks\nTUE,Tue,9:00,\nFRI,Fri,9:00,\nODD,Fri,11:00,odd\nBOTH,Tue Fri,14:00,"


def days_in_february():
    return {event["summary"]: [moment.day for moment in dates(event)] for event in exported()}


@pytest.mark.parametrize(
    ("settings", "tuesdays", "fridays", "odd"),
    [
        ('follows = {"2028-02-22" = "Fri"}\nholidays = [2028-02-11]', [8, 15], [18, 22, 25], [22, 25]),
        ('follows = {"15 Feb 2028" = "friday"}', [8, 22], [11, 15, 18, 25], [11, 25]),
        ("follows = {2028-02-19 = 2028-02-11}\nholidays = [2028-02-11]", [8, 15, 22], [18, 19, 25], [19, 25]),
        ('follows = {2028-02-08 = "Fri", 2028-02-11 = "Tue"}', [11, 15, 22], [8, 18, 25], [8, 25]),
        ('follows = {2028-02-29 = "Fri"}', [8, 15, 22], [11, 18, 25, 29], [11, 25, 29]),
    ],
)
def test_calendars_and_counts_agree(tables, settings, tuesdays, fridays, odd):
    folder = tables(courses=COURSES, settings=TERM + settings)
    expected = {"TUE": tuesdays, "FRI": fridays, "ODD": odd, "BOTH": sorted(tuesdays + fridays)}
    problem = soft_tt.load_solution(pinned(folder)).problem
    assert days_in_february() == expected
    assert {cls.id: problem.calendar.meetings(*cls.times) for cls in problem.classes} == {
        name: len(days) for name, days in expected.items()
    }
    softtt("convert", folder, "--to", "csv", "-o", "again")
    assert soft_tt.load("again").term == problem.term


def test_missing_seats_count_the_added_meeting_and_a_week_tells_of_it(tables):
    settings = TERM + 'follows = {"2028-02-22" = "Fri"}\n[weights]\nover_capacity = 1'
    folder = tables(
        courses="course,days,start,size\nA,Fri,9:00,15", rooms="room,capacity\nR,10", settings=settings
    )
    assert soft_tt.load_solution(pinned(folder)).score.total == 4 * 5
    week = softtt("report", "solution.json", "--course", "A").stdout
    assert "Tue 2028-02-22 follows the timetable of Fri in week 3." in week


def test_a_class_that_lists_its_dates_keeps_them(tables):
    courses = "course,date,start\nQUIZ,2028-02-15;2028-02-22,9:00\nTALK,2028-02-18;2028-02-25,9:00"
    folder = tables(courses=courses, settings=TERM + 'follows = {"2028-02-22" = "Fri"}')
    (warning,) = soft_tt.load_solution(pinned(folder)).problem.warnings
    assert "row 2" in warning and "2028-02-22 has the classes of Fri" in warning
    assert days_in_february() == {"QUIZ": [15, 22], "TALK": [18, 25]}


def test_a_class_that_ends_on_the_swapped_date_meets_on_it(tables):
    courses = "course,days,start,end_date\nA,Fri,9:00,2028-02-22"
    settings = TERM + 'follows = {"2028-02-22" = "Fri"}\nholidays = ["2028-02-23..2028-02-25"]'
    pinned(tables(courses=courses, settings=settings))
    assert days_in_february() == {"A": [11, 18, 22]}


def test_a_closure_that_misses_the_classes_of_its_date_says_so(tables):
    closure, settings = "room,date,penalty\nR,2028-02-22,prohibited", TERM + 'follows = {2028-02-22 = "Fri"}'
    problem = soft_tt.load(
        tables(courses="course\nA", rooms="room\nR", preferences=closure, settings=settings)
    )
    (warning,) = problem.warnings
    assert "preferences.csv, row 2" in warning and "2028-02-25" in warning


@pytest.mark.parametrize(
    ("settings", "status", "words"),
    [
        ('[term]\nfollows = {2028-02-22 = "Fri"}', 2, "the term has no dates"),
        (TERM + 'follows = "Fri"', 2, "is not a table"),
        (TERM + 'follows = {2028-02-22 = "Thu Fri"}', 2, "is not one day"),
        (TERM + 'follows = {2028-02-22 = "Someday"}', 2, "Someday"),
        (TERM + 'follows = {soon = "Fri"}', 2, "is not a date"),
        (TERM + 'follows = {22.2.2028 = "Fri"}', 2, "needs quotes"),
        (TERM + 'follows = {2028-02-22 = "Fri", "22 Feb 2028" = "Mon"}', 2, "two days"),
        (TERM + 'follows = {2028-02-22 = "Fri"}\nholidays = [2028-02-22]', 2, "also a holiday"),
        (TERM + "follows = {2028-02-22 = 2027-02-11}", 2, "in no week"),
        (TERM + 'follows = {2029-02-22 = "Fri"}', 0, "without effect"),
    ],
)
def test_a_setting_that_cannot_hold_is_named(tables, settings, status, words):
    said = squeezed(softtt("check", tables(courses=COURSES, settings=settings), status=status).output)
    assert "softtt.toml, term.follows" in said and words in said
