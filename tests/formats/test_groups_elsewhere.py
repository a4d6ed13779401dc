"""Groups, lessons and dates in calendars, the matrix and ITC 2019."""

import random
from datetime import date
from pathlib import Path

import pytest

from soft_tt import InputError
from soft_tt.formats import json_files
from soft_tt.formats.itc2019 import reading, writing
from soft_tt.model.parts import Group, Room, Term, Weights
from soft_tt.model.problem import Problem
from soft_tt.model.rules import Rule
from soft_tt.model.timetable import Placement, Timetable
from soft_tt.scoring.assessment import assess
from tests.cohorts import at, lesson, saved, year
from tests.formats.test_calendar import dates, events
from tests.helpers import softtt


def calendar(term, *options):
    times = {"A": at("Sun", 9, weeks=7), "B": at("Mon", 9, weeks=7)}
    problem = Problem(term=term, classes=[lesson(name, times={time: 0}) for name, time in times.items()])
    file = saved(problem, Timetable({name: Placement(time, None) for name, time in times.items()}))
    result = softtt("export", file, "--format", "ics", *options)
    return [[moment.day for moment in dates(event)] for event in events(result.stdout)], result.stderr


def test_a_week_may_begin_on_sunday():
    expected = [[10, 17, 24], [11, 18, 25]], ""
    assert calendar(Term(weeks=3, start=date(2027, 1, 10), first_day=6)) == expected
    assert calendar(Term(weeks=3), "--start", "2027-01-10") == expected


def test_meetings_that_are_left_out_are_counted():
    days, warnings = calendar(Term(weeks=3, start=date(2027, 1, 5), holidays=[date(2027, 1, 17)]))
    assert days == [[10, 24], [11, 18]]
    assert "1 meeting before the term starts on 2027-01-05, of B" in warnings
    assert "1 meeting on holidays, of A" in warnings


def test_a_recess_is_not_a_teaching_week():
    recess = [date(2027, 1, day) for day in range(11, 18)]
    term = Term(weeks=3, start=date(2027, 1, 4), holidays=recess, count_weeks="teaching")
    assert calendar(term) == ([[10, 24, 31], [4, 18, 25]], "")


@pytest.mark.parametrize(
    ("names", "start", "end", "warning"),
    [
        ("11:20 12:10 1:10", "1210", "1410", "Mon 12:10-14:10"),
        ("8.30-9.15 9.20-10.05 10.15-11.00", "0920", "1100", "Mon 09:20-11:00"),
        ("1 2 3", "0900", "1100", "hours do not tell"),
        ("first second third", "0900", "1100", "hours do not tell"),
    ],
)
def test_named_periods_are_put_at_the_time_that_they_tell(names, start, end, warning):
    term = Term(start=date(2027, 1, 11), hour_labels=dict(zip((480, 540, 600), names.split())))
    time = at("Mon", 9, 120)
    problem = Problem(term=term, classes=[lesson("A", times={time: 0})])
    result = softtt("export", saved(problem, Timetable({"A": Placement(time, None)})), "--format", "ics")
    assert f"DTSTART:20270111T{start}00" in result.stdout and f"DTEND:20270111T{end}00" in result.stdout
    assert warning in result.stderr


@pytest.mark.parametrize(
    ("names", "day", "warning"),
    [
        ("Dimanche Lundi Mardi", 11, "Lundi 09:00-10:00 is written as Mon"),
        ("Monday Saturday", 16, "written as Sat"),
        ("D1 D2", 12, "days do not tell"),
    ],
)
def test_named_days_are_put_on_the_day_that_they_tell(names, day, warning):
    time = at("Tue", 9)
    term = Term(start=date(2027, 1, 10 + (day > 11)), day_labels=names.split())
    problem = Problem(term=term, classes=[lesson("A", times={time: 0})])
    result = softtt("export", saved(problem, Timetable({"A": Placement(time, None)})), "--format", "ics")
    assert f"DTSTART:202701{day}T090000" in result.stdout and warning in result.stderr


def test_a_groups_calendar_keeps_its_events_when_rows_shift():
    problem, timetable = year()
    options = "--format", "ics", "--start", "2027-01-10", "--weeks", 2
    first = softtt("export", saved(problem, timetable), *options, "--group", "Yb")
    assert len(events(first.stdout)) == 3 and "Group Yb" in first.stdout
    *lectures, _, practical = problem.classes
    problem = problem.replace(classes=(*lectures, practical.model_copy(update={"id": "P-1"})))
    places = timetable.placements
    places["P-1"] = places.pop("P-2")
    second = softtt("export", saved(problem, timetable), *options)
    assert [event["uid"] for event in events(second.stdout)] == [
        event["uid"] for event in events(first.stdout)
    ]
    assert "Thesis: unscheduled" in second.stderr


@pytest.mark.parametrize("clashes", ["hard", "soft"])
def test_the_matrix_counts_the_students_of_groups_once(clashes):
    Path("p.json").write_bytes(json_files.write_problem(year()[0].replace(group_clashes=clashes)))
    rows = softtt("matrix", "p.json").stdout.split()[1:]
    assert rows == ["M#1,M#2,30", "M#1,P-1,10", "M#1,P-2,20", "M#2,P-1,10", "M#2,P-2,20"]


def stateable(**changes):
    times = {at(day, hour): hour % 2 for day in ("Mon", "Tue") for hour in (8, 9, 10)}
    classes = [
        *(lesson(name, groups=["Y"], size=31, times=times) for name in ("M#1", "M#2")),
        lesson("P", groups=["Ya"], times=times),
        *(lesson(f"S-{section}#{number}", size=1, times=times) for section in (1, 2) for number in (1, 2)),
    ]
    groups = [Group(id="Y", size=30), Group(id="Ya", size=10, parents=["Y"])]
    return Problem(**{"classes": classes, "groups": groups, "enrollments": {"s": ["M", "S"]}} | changes)


def test_itc_2019_states_groups_and_lessons_exactly():
    ours, chance, verdicts = stateable(), random.Random(0), set()
    theirs = reading.read_problem(writing.write_problem(ours), "p.xml")
    assert theirs.class_by_id["M#2"].size == 1
    for _ in range(600):
        places = {cls.id: Placement(chance.choice(list(cls.times)), None) for cls in ours.classes}
        seats = ["M#1", "M#2", f"S-{chance.choice('12')}#1", f"S-{chance.choice('12')}#2"]
        a, b = (assess(side, Timetable(places, dict.fromkeys(seats, ("s",)))) for side in (ours, theirs))
        assert (a.is_valid, a.score().total) == (b.is_valid, b.score().total)
        verdicts.add(a.is_valid)
    assert verdicts == {True, False}


@pytest.mark.parametrize(
    ("changes", "name"),
    [
        ({"weights": Weights(idle=1)}, r"some weights \(idle"),
        ({"group_clashes": "soft"}, "soft clashes"),
        ({"groups": [Group(id="Y", electives={"P": 1}), Group(id="Ya")]}, r"electives \(P of Y"),
        ({"groups": [Group(id="Y", size=1, courses=["S"]), Group(id="Ya")]}, "choose between sections"),
        ({"rooms": [Room(id="A"), Room(id="B", parents=["A"])]}, r"divided rooms \(B"),
        ({"rooms": [Room(id="A", penalties={at("Mon", 8): 1})]}, "own penalties"),
        ({"term": Term(holidays=[date(2027, 1, 1)])}, "holidays"),
        ({"unscheduled": [{"class": "T", "course": "T"}]}, "unscheduled"),
        ({"rules": [Rule(kind="max_days", args=[1], classes=[], each="group")]}, "for each"),
        ({"rules": [Rule(kind="max_days", args=[1], classes=["P"], window=at("Mon", 8))]}, "window"),
        ({"rules": [Rule(kind="max_days", args=[1], classes=["P"], per_term=True)]}, "whole term"),
        ({"rules": [Rule(kind="meet_together", classes=["P", "S-1#1"])]}, "meet_together"),
        ({"rules": [Rule(kind="precedence", classes=["P", "M#1"])], "term": Term(first_day=6)}, "Monday"),
        ({"classes": [lesson(f"A#{n}") for n in range(4)], "enrollments": {}}, "min_days.3. for the lessons"),
    ],
)
def test_itc_2019_refuses_the_rest_by_name(changes, name):
    with pytest.raises(InputError, match=name):
        writing.write_problem(stateable(**changes))


def test_an_itc_2019_solution_names_what_its_problem_would_lose():
    warnings = softtt("export", saved(*year()), "--format", "itc2019").stderr
    for name in ("some weights (idle and over_capacity)", "divided rooms (East)", "classes (Thesis)"):
        assert name in warnings
