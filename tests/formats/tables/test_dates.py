import pytest

import soft_tt
from tests.formats.tables.reading import labels, refusal, score, warnings_of
from tests.helpers import periods

TERM = "[term]\nweeks = 14\nstart = 2027-01-11\n"
RECESS = TERM + 'holidays = [2027-01-18, "2027-02-01..2027-02-07"]\n'


def when(tables, columns, *rows, settings=TERM):
    courses = "\n".join([f"course,start,{columns}", *(f"C{n},9:00,{row}" for n, row in enumerate(rows))])
    return labels(soft_tt.load(tables(courses=courses, settings=settings)), "C0")


@pytest.mark.parametrize(
    ("settings", "first"),
    [
        ('[term]\nfirst_day = "Sun"', 6),
        ("[term]\nstart = 2027-01-10", 6),
        ("[term]\nstart = 2027-01-09", 0),  # nothing is taught on that Saturday
        ('[term]\nstart = 2027-01-10\nfirst_day = "Monday"', 0),
        ('[grid]\ndays = "Sun-Thu"', 6),
    ],
)
def test_the_first_day_orders_the_week(tables, settings, first):
    folder = tables(
        courses="course,days,start\nA,Sun,9:00\nB,Tue,9:00",
        rules="rule,classes\nprecedence,A;B",
        settings=settings,
    )
    assert soft_tt.load(folder).term.first_day == first
    assert bool(score(folder, "A,Sun,9:00", "B,Tue,9:00")) == (first == 6)


def test_holidays_are_no_meetings(tables):
    folder = tables(
        courses="course,size,days,start\nA,11,MW,9:00",
        rooms="room,capacity\nR,10",
        settings=RECESS + "[weights]\nover_capacity = 2",
    )
    result = score(folder, "A,MW,9:00,R")
    assert (result["capacity_penalty"], result["total"]) == (25, 50)


@pytest.mark.parametrize(("counting", "week"), [("all", 5), ("teaching", 4)])
def test_teaching_weeks_skip_a_recess(tables, counting, week):
    settings = RECESS + f'count_weeks = "{counting}"'
    assert when(tables, "date", "2027-02-09", settings=settings) == [f"Tue 09:00-09:50 weeks {week}"]


@pytest.mark.parametrize(
    ("dates", "weeks"),
    [
        ("2027-01-11,2027-02-26", "1-7"),
        ("2027-03-01,", "8-14"),
        (",22/01/2027", "1-2"),
        ("1/25/27,2/5/27", "3-4"),
        ("25 Jan 2027,Feb 5 2027", "3-4"),
    ],
)
def test_dates_stand_for_weeks(tables, dates, weeks):
    assert when(tables, "days,Start Date,End Date", f"MW,{dates}") == [f"Mon Wed 09:00-09:50 weeks {weeks}"]


def test_a_doubtful_date_is_settled_by_its_column_or_the_settings(tables):
    march, february = ["Tue 09:00-09:50 weeks 8"], ["Wed 09:00-09:50 weeks 4"]
    assert when(tables, "date", "02/03/2027", "25/01/2027") == march
    assert when(tables, "date", "02/03/2027", "01/25/2027") == february
    assert when(tables, "date", "02/03/2027", settings=TERM + '[files]\ndate_order = "dmy"') == march
    refused = refusal(tables(courses="course,date\nA,02/03/2027", settings=TERM))
    assert "row 2, column date: '02/03/2027' could be 2 March or 3 February" in refused


@pytest.mark.parametrize(
    ("columns", "cells", "message"),
    [
        ("date", "2027-06-01", "column date: 2027-06-01 is outside the term"),
        ("date", "2027-01-05", "column date: 2027-01-05 is outside the term"),
        ("start_date", "2028-01-11", "column start_date: 2028-01-11 is outside the term"),
        ("start_date,end_date", "2027-02-01,2027-01-20", "column end_date: 2027-01-20 is before the start"),
        ("date,days", "2027-01-12,Mon", "none of its dates is a Mon"),
        ("date", "2027-02-30", "is not a date"),
    ],
)
def test_bad_dates_are_refused_where_they_are(tables, columns, cells, message):
    refused = refusal(tables(courses=f"course,{columns}\nA,{cells}", settings=TERM))
    assert refused.startswith("courses.csv, row 2") and message in refused


def test_dates_serve_in_every_table_that_has_weeks(tables):
    problem = soft_tt.load(
        tables(
            courses="course,instructor\nA,T",
            times="days,start,end,start_date,end_date\nMon,9:00,10:00,,2027-01-24\nMon,9:00,10:00,2027-01-25,",
            preferences="instructor,date,penalty\nT,2027-01-18,4",
            resources="resource,date,max\nall,2027-01-25,3",
            rules="rule,course,start_date\nmax_days(1),A,2027-04-05",
            settings=TERM,
        )
    )
    assert {time.weeks: cost for time, cost in problem.classes[0].times.items()} == {0b11: 4, 2**14 - 4: 0}
    assert (problem.resources[0].windows[0].weeks, problem.rules[0].window.weeks) == (0b100, 0b11 << 12)


@pytest.mark.parametrize(
    ("days", "settings"),
    [("Segunda Quarta", ""), ("Mo Mi", '[files]\nlanguage = "de"'), ("1 3", '[days]\nMon = ["1"]\nWed = 3')],
)
def test_days_have_other_names(tables, days, settings):
    assert when(tables, "days", days, settings=settings) == ["Mon Wed 09:00-09:50"]


@pytest.mark.parametrize(("column", "name"), [("instructor", "T"), ("group", "Y")])
def test_availability_means_only_then(tables, column, name):
    problem = soft_tt.load(
        tables(
            courses="course,instructor,groups\nA,T,Y\nB,U,Z",
            times=periods(4),
            availability=f"{column},day,start,end\n{name},Mon,9:00,10:30\n{name},Mon,12:00,13:00",
        )
    )
    assert labels(problem, "A") == ["Mon 09:00-09:50", "Mon 12:00-12:50"] and len(labels(problem, "B")) == 4


@pytest.mark.parametrize(
    "sheet",
    [
        "Teacher,Mon,Tue,Wed\nT,9:00-10:00; 17:00-18:00,,14:00-15:00",
        'Teacher,Day,Time\nT,Mon,"9:00-10:00, 17:00-18:00"\nT,Wed,14:00-15:00',
    ],
)
def test_availability_may_hold_several_spans_in_a_row(tables, sheet):
    problem = soft_tt.load(tables(courses="course,instructor\nA,T", availability=sheet))
    assert labels(problem, "A") == ["Mon 09:00-09:50", "Mon 17:00-17:50", "Wed 14:00-14:50"]


def test_holidays_that_do_nothing_or_cancel_a_class_are_pointed_out(tables):
    settings = TERM + "holidays = [2026-01-19, 2027-01-18]"
    said = warnings_of(tables(courses="course,date\nA,2027-01-18", settings=settings))
    assert "without effect: 2026-01-19." in said and "2027-01-18 is a holiday" in said


def test_a_room_is_closed_outside_its_availability(tables):
    folder = tables(courses="course\nA", rooms="room\nR\nS", availability="room,days\nR,Tue")
    assert (
        score(folder, "A,Tue,9:00,R") and score(folder, "A,Mon,9:00,S") and not score(folder, "A,Mon,9:00,R")
    )
