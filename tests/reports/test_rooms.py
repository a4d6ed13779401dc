"""A room that cannot be had never looks free, and occupancy is of open hours."""

from pathlib import Path

import pytest

import soft_tt
from soft_tt.scoring.occupancy import open_minutes
from tests.cohorts import saved
from tests.formats.fet.files import activity, fet_file, locks, rule, slots
from tests.helpers import softtt, softtt_json, squeezed
from tests.pinned import first_places, pinned, sheet

ROOMS = "room,parent\nAula,\nFront,Aula\nBack,Aula\nAttic,\nCellar,"
COURSES = """\
    course,days,start,end,room,instructor
    LAW,Wed,9:00,12:00,Aula,Kim
    TAX,Thu,11:00,12:00,Front,Lou
    ART,Thu,14:00,15:00,Attic,Kim"""


@pytest.fixture
def house(tables):
    closures = "room,days,start,end,penalty\nAttic,Thu,10:00,13:00,prohibited\nBack,Fri Sat,,,prohibited"
    return pinned(tables(rooms=ROOMS, courses=COURSES, preferences=closures))


def free_rooms(rows, day, hour):
    return [row[1] for row in rows if row[0] == day and not row[rows[0].index(hour)]]


def test_only_a_free_room_has_an_empty_cell(house):
    rows = sheet(house, "All rooms")
    assert free_rooms(rows, "Wed", "11:00") == ["Attic", "Cellar"]
    assert free_rooms(rows, "Thu", "11:00") == ["Back", "Cellar"]
    assert free_rooms(rows, "Fri", "14:00") == ["Front", "Attic", "Cellar"]


def test_a_rooms_week_marks_every_row_that_is_taken(house):
    assert [row[1:2] + row[4:] for row in sheet(house, "By room") if row[0] == "Front"] == [
        ["09:00", "(LAW in Aula)\n09:00-12:00", "", ""],
        ["11:00", "(LAW in Aula)", "TAX\nto 12:00, Front\nLou", ""],
    ]


def test_the_terminal_tells_of_closures_wholes_and_parts(house, monkeypatch):
    monkeypatch.setenv("COLUMNS", "58")  # too narrow for a grid, so that each cell is a line
    week = squeezed(softtt("report", house, "--room", "Back").stdout)
    assert "Wed 09:00 (LAW in Aula) 09:00-12:00" in week and "Fri 08:00 (closed) all day" in week
    assert "Back is closed Sat 00:00-24:00" in week and "TAX" not in week
    assert "Thu 11:00 (TAX in Front)" in softtt("report", house, "--room", "Aula").stdout
    assert "(Attic: closed) 10:00-13:00" in softtt("report", house, "--room", "Attic;Cellar").stdout


def test_a_filter_hides_other_classes_but_not_that_they_take_the_room(house):
    rows = sheet(house, "All rooms", "--instructor", "Kim")
    assert free_rooms(rows, "Thu", "11:00") == ["Back"] and "TAX" not in str(rows)
    assert "(LAW in Aula)" in str(sheet(house, "By room", "--room", "Back"))


def test_closures_are_listed_whole(house):
    closed = softtt_json("report", house, "--format", "json")["closed_rooms"]
    assert [item["room"] for item in closed] == ["Aula", "Back", "Attic"]
    assert closed[2] == {"room": "Attic", "days": ["Thu"], "start": "10:00", "end": "13:00", "weeks": [1]}
    assert ["Back", "Fri Sat 00:00-24:00"] in sheet(house, "Closed rooms")


def test_a_room_that_is_prohibited_to_all_is_closed_but_its_parts_are_not(tables):
    courses = "course,days,start,end,room\nTAX,Thu,11:00,14:00,Front"
    prohibited = "room,penalty\nAula,prohibited\nCellar,prohibited"
    solution = pinned(tables(rooms=ROOMS, courses=courses, preferences=prohibited))
    assert free_rooms(sheet(solution, "All rooms"), "Mon", "11:00") == ["Front", "Back", "Attic"]
    assert occupancy(solution) == 3 / 150


def occupancy(solution):
    return softtt_json("report", solution, "--format", "json")["room_occupancy"]


PINNED = "course,days,start,end,room\nA,Wed,9:00,12:00,R"
TWO_WEEKS = "[term]\nstart = 2028-02-07\nweeks = 2\n"


@pytest.mark.parametrize(
    ("texts", "share"),
    [
        ({}, 3 / 50),
        ({"courses": "course,duration\nA,180"}, 3 / 50),
        ({"settings": '[grid]\ndays = "Mon Tue Wed"\nstart = "9:00"\nend = "13:00"'}, 3 / 12),
        ({"times": "days,start,end\nWed,9:00,12:00\nThu,9:00,10:00\nThu,12:00,14:00"}, 3 / 6),
        ({"availability": "room,days,start,end\nR,Wed Thu,6:00,13:00"}, 3 / 10),
        ({"courses": "course,days,start,end\nA,Sat,9:00,11:00"}, 2 / 52),
        ({"settings": TWO_WEEKS + "holidays = [2028-02-09]"}, 3 / 90),
        ({"settings": TWO_WEEKS + 'follows = {"2028-02-07" = "Wed"}'}, 9 / 100),
    ],
)
def test_occupancy_is_of_the_open_hours(tables, texts, share):
    assert occupancy(pinned(tables(**{"courses": PINNED, "rooms": "room\nR"} | texts))) == share


def test_a_solution_that_does_not_hold_its_hours_takes_those_that_its_pins_ruled_out(tables):
    problem = soft_tt.load(tables(courses=PINNED, rooms="room\nR")).replace(hours=())
    assert occupancy(saved(problem, first_places(problem))) == 3 / 50


def test_a_locked_fet_file_is_open_but_for_its_breaks_and_names_its_closed_periods():
    rules = [
        rule("BreakTimes", slots("Break_Time", "02 12 22")),
        rule("RoomNotAvailableTimes", slots("Not_Available_Time", "10 11"), Room="D"),
    ]
    Path("in.fet").write_bytes(fet_file([activity("T", "G")], *rules, *locks("00A")))
    problem = soft_tt.load_solution(pinned("in.fet")).problem
    assert [open_minutes(problem)[room] // 60 for room in "AD"] == [12, 10]
    assert ["D", "1st", "", "(closed)\n1st (2 periods)", ""] in sheet("solution.json", "By room")
