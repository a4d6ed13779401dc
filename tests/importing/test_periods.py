"""Numbered periods, and where their hours come from."""

import pytest

from tests.helpers import softtt
from tests.importing.exports import Imported, save

HOURS = "1=08:30-09:15;2=09:20-10:05;3=10:20-11:05;4=11:10-11:55"


def hours_of(imported):
    times = [imported.timetable.placements[cls.id].time for cls in imported.problem.classes]
    return [(time.days, time.start, time.end) for time in times]


@pytest.mark.parametrize(
    "text",
    [
        "Course,Day,Period\nART 100,Thu,2-3\nART 200,Mon,1\nART 300,Mon,4\n",
        "Course,Time\nART 100,Thu 2-3\nART 200,Mon 1\nART 300,Mon 4\n",
        "Course,Time\nART 100,Thứ 5 tiết 2-3\nART 200,Thứ 2 tiết 1\nART 300,Thứ 2 tiết 4\n",
        "Course,Time\nART 100,Thu 5 (2-3)\nART 200,Thu 2 (1)\nART 300,Thu 2 (4)\n",
        "Course,Day,First period,Periods\nART 100,Thu,2,2\nART 200,Mon,1,1\nART 300,Mon,4,1\n",
    ],
)
def test_periods_take_their_hours_from_the_flag_or_start_at_eight(text):
    assert hours_of(Imported(text, "--periods", HOURS)) == [(8, 560, 665), (1, 510, 555), (1, 670, 715)]
    plain = Imported(text, folder="plain")
    assert hours_of(plain) == [(8, 540, 660), (1, 480, 540), (1, 660, 720)]
    assert "period 1 is taken to be 08:00-09:00" in plain.said


def test_a_further_file_gives_the_hours_of_the_periods():
    bells = save("Period,Start,End\n1,08:30,09:15\n2,09:20,10:05\n3,10:20,11:05\n", "bells.csv")
    imported = Imported("Course,Day,Period\nART 100,Thu,2-3\nART 200,Mon,1\n", bells)
    assert hours_of(imported) == [(8, 560, 665), (1, 510, 555)]


def test_bad_hours_of_periods_are_named():
    name = save("Course,Day,Period\nART 100,Thu,2\n")
    assert "--periods" in softtt("import", name, "-o", "out", "--periods", "1=soon", status=2).output


def test_a_column_for_each_day_may_list_periods_and_rooms():
    text = """
        Course,Monday,Tuesday,Wednesday,Thursday
        ART 100,"1 , 2 (B201)",,3 (B202),
        ART 200,,"4 (B201) , 6 (B202)",,
        ART 300,,,,5-6 (B201)
        """
    assert Imported(text).meetings == [
        "ART 100 | Mon 08:00-10:00 in B201",
        "ART 100 | Wed 10:00-11:00 in B202",
        "ART 200 | Tue 11:00-12:00 in B201",
        "ART 200 | Tue 13:00-14:00 in B202",
        "ART 300 | Thu 12:00-14:00 in B201",
    ]


def test_periods_in_brackets_follow_their_room_and_halves_of_them_are_not_guessed():
    text = """
        Course,Time
        ART 100,"[B201:Mon(1)(2),Wed(3)]"
        ART 200,[B202:Tue(4)]
        ART 300,[B202:Fri(1)]
        ART 400,[B201:Thu(2B-3)]
        """
    imported = Imported(text, "--yes")
    assert imported.meetings[:2] == ["ART 100 | Mon 08:00-10:00 in B201", "ART 100 | Wed 10:00-11:00 in B201"]
    assert "1 row cannot be read" in imported.said


def test_periods_that_repeat_their_day_are_one_meeting():
    text = "Course,Time\nART 100,T1T2T3\nART 200,M4W1W2\nART 300,F2\n"
    assert Imported(text).meetings[:2] == ["ART 100 | Tue 08:00-11:00", "ART 200 | Mon 11:00-12:00"]
