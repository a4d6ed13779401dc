import pytest

import soft_tt
from tests.formats.tables.reading import refusal, score, warnings_of
from tests.helpers import solved

COURSES = "course,type,instructor,groups\nA,lecture,T,Y\nB,lecture,T,Ya\nC,lab,U,Yb"
GROUPS = "group,size,parent\nY,,\nYa,10,Y\nYb,20,Y"
ROOMS = "room,building\nN,North\nS,South"
WEEK = "A,Mon,9:00,N", "B,Mon,12:00,S", "C,Tue,9:00,N"


@pytest.mark.parametrize(
    ("columns", "cells", "penalty"),
    [
        ("instructor", "max_days(1),T;U", 1),
        ("instructor,each", "max_days(1),T;U,instructor", 0),
        ("each", "max_days(0),instructor", 2),
        ("each,instructor", "max_days(0),instructor,U", 1),
        ("each", "max_days(1),group", 1),
        ("each", "max_days(1),student", 1),
        ("each", "min_days(2),course", 3),
        ("each,classes", "min_days(2),class,A;B", 2),
        ("group", "max_days(1),Ya", 0),
        ("student", "max_days(0),S", 2),
        ("each,type", "max_days(0),instructor,lab", 1),
        ("each,days", "max_days(0),instructor,Tue Wed", 1),
        ("each,start,end", "max_days(0),instructor,11:00,13:00", 1),
        ("each", "max_idle(60),instructor", 8),  # 130 minutes' pause, less 30, less 60
        ("each", "max_weekly_idle(90),instructor", 2),
        ("each", "min_day_load(60),instructor", 2),
        ("each,start,end", "lunch(45),group,11:30,13:00", 1),
        ("each", "no_lone_class(15),instructor", 3),
        ("classes", "back_to_back(10),A;B", 1),
        ("classes", "back_to_back(130),A;B", 0),
        ("classes", "back_to_back(130),B;A", 1),
        ("classes", "min_days_apart(1),A;B;C", 1),
        ("classes", "max_days_apart(0),A;B;C", 2),
        ("instructor", "max_rooms(1),T", 1),
        ("each", "max_building_changes(0),instructor", 1),
    ],
)
def test_a_rule_counts_what_its_columns_pick(tables, columns, cells, penalty):
    folder = tables(
        courses=COURSES,
        groups=GROUPS,
        rooms=ROOMS,
        enrollments="student,course\nS,B\nS,C",
        rules=f"rule,{columns},penalty\n{cells},1",
    )
    assert score(folder, *WEEK)["rule_penalty"] == penalty


@pytest.mark.parametrize(
    ("rule", "rooms", "message"),
    [
        ("same_room", {}, "there are none"),
        ("building_gap(20)", {"rooms": "room\nN"}, "no room has a building"),
    ],
)
def test_a_rule_on_places_that_do_not_exist_is_pointed_out(tables, rule, rooms, message):
    rules = f"rule,instructor\n{rule},T"
    assert message in warnings_of(tables(courses=COURSES, groups=GROUPS, rules=rules, **rooms))
    assert not warnings_of(tables(courses=COURSES, groups=GROUPS, rules=rules, rooms=ROOMS))


def test_a_pooled_list_of_instructors_is_pointed_out(tables):
    folder = tables(courses=COURSES, rules="rule,instructor\nmax_days(1),T;U")
    assert "of T and U taken together" in warnings_of(folder)


@pytest.mark.parametrize(("pause", "hours"), [("", 16), ("[people]\npause = 10", 20)])
def test_idle_time_is_paid_beyond_the_pause(tables, pause, hours):
    folder = tables(courses=COURSES, groups=GROUPS, rooms=ROOMS, settings=f"[weights]\nidle = 3\n{pause}")
    result = score(folder, *WEEK)
    assert (result["idle_hours"], result["total"]) == (hours, 3 * hours)


def test_classes_that_meet_together_share_a_room_that_seats_all(tables):
    folder = tables(
        courses="course,instructor,size,weeks\nA,T,20,1-10\nB,T,15,",
        rooms="room,capacity\nSmall,30\nLarge,35",
        rules="rule,classes\nmeet_together,A;B",
        settings="[term]\nweeks = 14",
    )
    first, second = ((c["days"], c["start"], c["room"]) for c in solved(folder)["classes"])
    assert first == second and first[2] == "Large"


@pytest.mark.parametrize(("other", "is_valid"), [("West", True), ("Hall", False)])
def test_only_the_parts_of_a_room_are_in_use_at_once(tables, other, is_valid):
    folder = tables(courses="course\nA\nB", rooms="room,parent\nEast,Hall\nWest,Hall\nHall,")
    assert soft_tt.load(folder).rooms[0].parents == ("Hall",)
    assert bool(score(folder, "A,Mon,9:00,East", f"B,Mon,9:00,{other}")) == is_valid


@pytest.mark.parametrize(
    ("files", "message"),
    [
        ({"rooms": "room,parent\nA,B\nB,A"}, "is part of itself"),
        ({"rooms": "room,parent\nA,Hal\nHall,"}, "rooms.csv, row 2, column parent: room 'Hal' is not in"),
        ({"rules": "rule,each\nlunch(30),group"}, "rules.csv, row 2, column start: lunch needs a window"),
        ({"rules": "rule,each\nmax_days(3),room"}, "rules.csv, row 2, column each: 'room' is not"),
        ({"rules": "rule,group\nmax_days(3),X"}, "rules.csv, row 2, column group: group 'X' is not in"),
        ({"rules": "rule,type,each\nmax_days(3),labb,group"}, "column type: type 'labb' is not in"),
        ({"availability": "instructor,days\nX,Mon"}, "availability.csv, row 2, column instructor"),
    ],
)
def test_bad_rows_are_refused_where_they_are(tables, files, message):
    assert message in refusal(tables(courses=COURSES, groups=GROUPS, **files))
