"""Cells that name several rooms, or rooms among other words, and names with commas."""

import pytest

from tests.helpers import solved, write_tables
from tests.importing.exports import Imported


def rooms_of(imported):
    return sorted(row["room"] for row in imported.table("rooms"))


@pytest.mark.parametrize(
    ("lecture", "lab", "place"),
    [
        ("Lecture:", "Lab:", "Room:"),
        ("Session(L):", "Session(P):", "Venue:"),
        ("Theory:", "Practice:", "Location:"),
    ],
)
def test_the_labels_in_a_cell_of_meetings_are_no_part_of_a_room(lecture, lab, place):
    imported = Imported(
        f"""
        Course,Schedule
        PHA21,"{lecture} Tue 13:00-14:15 {place} Dome 4, {lab} Fri 08:00-11:00 {place} Wing 7"
        PHA22,"{lecture} Wed 13:00-14:15 {place} Wing 7, {lecture} Thu 13:00-14:15 {place} Dome 4"
        PHA23,{lab} Tue 14:00-17:00 {place} Dome 4
        """
    )
    assert rooms_of(imported) == ["Dome 4", "Wing 7"]
    assert imported.meetings == [
        "PHA21 | Fri 08:00-11:00 in Wing 7",
        "PHA21 | Tue 13:00-14:15 in Dome 4",
        "PHA22 | Thu 13:00-14:15 in Dome 4",
        "PHA22 | Wed 13:00-14:15 in Wing 7",
        "PHA23 | Tue 14:00-17:00 in Dome 4",
    ]
    [fault] = imported.faults
    assert all(name in fault for name in ("Dome 4", "PHA21", "PHA23"))


def test_a_slash_parts_rooms_that_other_rows_name_alone():
    imported = Imported(
        """
        Course,Instructor,Room,Days,Time
        DEN40,Raj Nair,Clinic 2,Thu,14:00-16:00
        DEN41,Sue Kemp,H12 / Clinic 2,Thu,15:00-17:00
        DEN42,Ola Berg,Online/H12,Fri,14:00-16:00
        DEN43,Kit Shaw,H12,Tue,14:00-16:00
        """
    )
    assert rooms_of(imported) == ["Clinic 2", "H12"]
    assert "DEN42 | Fri 14:00-16:00 in H12 | Ola Berg" in imported.meetings
    [fault] = imported.faults
    assert all(name in fault for name in ("Clinic 2", "DEN40", "DEN41"))


TWO_ROOMS_FOR_UNEQUAL_HOURS = """
    Course,Section,Instructor,Enrolled,Days,Time,Room
    FLM 220,1,Zoe Hart,17,"TR
    TR","10:00-12:45
    10:00-11:15","Cinema
    Edit 3"
    FLM 310,1,Ned Cole,12,TR,14:00-16:45,Stage
    FLM 330,1,Ava Pike,12,TR,14:00-15:15,Booth
    """


def test_a_teacher_in_two_rooms_for_unequal_hours_is_not_double_booked():
    assert not Imported(TWO_ROOMS_FOR_UNEQUAL_HOURS).faults
    classes = solved("out", "--resume", "out/timetable.csv", "--keep", "times")["classes"]
    assert sorted((cls["start"], cls["end"]) for cls in classes if cls["course"] == "FLM 220") == [
        ("10:00", "11:15"),
        ("10:00", "12:45"),
    ]


def test_the_two_rooms_of_a_meeting_move_together():
    folder = Imported(TWO_ROOMS_FOR_UNEQUAL_HOURS).folder
    write_tables(folder, preferences="instructor,start,end,penalty\nZoe Hart,09:00,13:00,9\n")
    classes = solved(folder, "--resume", folder / "timetable.csv")["classes"]
    halves = [cls for cls in classes if cls["course"] == "FLM 220"]
    assert [(cls["days"], cls["start"]) for cls in halves] == [(["Tue", "Thu"], "14:00")] * 2
    assert halves[0]["room"] != halves[1]["room"]


def test_one_comma_in_every_name_parts_surnames_from_given_names():
    imported = Imported(
        """
        Course,Instructor,Days,Time,Room
        ENF11,"Duarte Pinto, João Pedro",Fri,18:00-20:00,S3
        ENF12,"Matos Leal, João Pedro",Fri,18:00-20:00,S4
        ENF13,"Matos Leal, Rita Isabel",Fri,18:00-20:00,S5
        ENF14,"Faria Gomes, Nuno",Tue,18:00-20:00,S3
        """
    )
    assert imported.meetings == [
        "ENF11 | Fri 18:00-20:00 in S3 | Duarte Pinto, João Pedro",
        "ENF12 | Fri 18:00-20:00 in S4 | Matos Leal, João Pedro",
        "ENF13 | Fri 18:00-20:00 in S5 | Matos Leal, Rita Isabel",
        "ENF14 | Tue 18:00-20:00 in S3 | Faria Gomes, Nuno",
    ]
    assert "4 instructors" in imported.said
    assert not imported.faults


def test_a_grid_with_a_column_for_each_room_gives_the_rooms_and_their_seats():
    imported = Imported(
        """
        Day,Time,Quay 5 (24 seats),Mill 2 (120 seats)
        Thursday,13:00-14:30,Optics B,Acoustics A
        Thursday,15:00-16:30,,Optics A
        Friday,13:00-14:30,Acoustics B,
        Friday,15:00-16:30,Relativity A,Mechanics A
        """
    )
    assert imported.meetings == [
        "Acoustics | Fri 13:00-14:30 in Quay 5",
        "Acoustics | Thu 13:00-14:30 in Mill 2",
        "Mechanics | Fri 15:00-16:30 in Mill 2",
        "Optics | Thu 13:00-14:30 in Quay 5",
        "Optics | Thu 15:00-16:30 in Mill 2",
        "Relativity | Fri 15:00-16:30 in Quay 5",
    ]
    assert {row["room"]: row["capacity"] for row in imported.table("rooms")} == {
        "Quay 5": "24",
        "Mill 2": "120",
    }


def test_a_grid_of_rooms_against_coded_periods_is_read():
    imported = Imported(
        """
        ,Torre 3,Anexo 8
        3M12,ZOO210 - MOLUSCOS,ZOO330 - PEIXES
        5M34,,ZOO210 - MOLUSCOS
        6T12,ZOO450 - INSETOS,
        6T34,ZOO330 - PEIXES,ZOO470 - ANFIBIOS
        """,
        "--yes",
        "--periods",
        "M1=07:00-07:50;M2=07:50-08:40;M3=09:00-09:50;M4=09:50-10:40;"
        "T1=13:00-13:50;T2=13:50-14:40;T3=15:00-15:50;T4=15:50-16:40",
    )
    assert imported.meetings == [
        "ZOO210 | Thu 09:00-10:40 in Anexo 8",
        "ZOO210 | Tue 07:00-08:40 in Torre 3",
        "ZOO330 | Fri 15:00-16:40 in Torre 3",
        "ZOO330 | Tue 07:00-08:40 in Anexo 8",
        "ZOO450 | Fri 13:00-14:40 in Torre 3",
        "ZOO470 | Fri 15:00-16:40 in Anexo 8",
    ]


def test_a_short_title_in_capitals_is_not_a_teachers_initials():
    imported = Imported(
        """
        ,Torre 3,Anexo 8
        3M12,ZOO210 - AVES,ZOO330 - PEIXES
        5M34,,ZOO210 - AVES
        6T12,ZOO450 - INSETOS,
        6T34,ZOO330 - PEIXES,ZOO470 - ANFIBIOS
        """,
        "--yes",
    )
    assert not any(cls.instructors for cls in imported.problem.classes)
    assert {row["title"] for row in imported.table("courses") if row["course"] == "ZOO210"} == {"AVES"}


def test_additional_staff_teach_too_and_a_number_of_enrollments_is_the_size():
    text = """
        Course,Day,Time,Staff Name,Additional Staff,Number of Enrollments
        ART 100,Mon,9:00-10:00,Elm Alder,Ash Birch,51
        ART 200,Tue,9:00-10:00,Fir Cedar,Oak Hazel,36
        """
    assert Imported(text, "--yes").meetings[0] == "ART 100 | Mon 09:00-10:00 | Elm Alder; Ash Birch | 51"


def test_ids_of_teachers_and_events_are_not_groups_or_rooms():
    rows = [
        f"ART {hour}{n},ART{hour}{n}_A1,Mon,{hour}:00-{hour}:50,1{n}.522.937-6,Dr. T{n},"
        for hour in range(10, 15)
        for n in range(10)
    ]
    problem = Imported("\n".join(["Course,Ev,Day,Time,Nid,Teacher,Room", *rows]), "--yes").problem
    assert not problem.rooms and not problem.groups


def test_a_lab_in_further_columns_has_its_own_teacher():
    text = """
        Course,Sec,Instructor,Time,Day,Room,LabInstructor,LabTimeDay,LabRoom
        ART 100,1,Alder,08:00-09:20,Mon,R1,Birch,11:00-13:50/Wed,R2
        ART 200,1,Cedar,08:00-09:20,Tue,R1,,,
        """
    assert Imported(text).meetings == [
        "ART 100 | Mon 08:00-09:20 in R1 | Alder",
        "ART 100 | Wed 11:00-13:50 in R2 | Birch",
        "ART 200 | Tue 08:00-09:20 in R1 | Cedar",
    ]


def test_numbered_teachers_keep_their_degrees_and_codes_with_other_titles_are_no_sections():
    text = """
        Hari,Jam,Kode MK,Nama Matakuliah,Kelas,Pengajar
        Senin,07:30-09:10,INF-552-101,Aljabar,A,"1. Elm Alder, ST, MT
        2. Ash Birch, MA"
        Selasa,07:30-09:10,INF-552-101,Aljabar,B,"1. Ash Birch, MA"
        Rabu,07:30-09:10,INF-552-102,Optika,A,"1.Elm Alder, ST, MT"
        Kamis,07:30-09:10,INF-552-103,Logika,A,"1. Ash Birch, MA"
        """
    classes = Imported(text, "--yes").problem.classes
    assert {name for cls in classes for name in cls.instructors} == {"Elm Alder, ST, MT", "Ash Birch, MA"}
    assert [cls.course for cls in classes] == ["INF-552-101", "INF-552-101", "INF-552-102", "INF-552-103"]


def test_a_faculty_is_no_teacher_and_a_count_of_rows_is_no_section():
    rows = [
        f"{n},ART {1000 + n},Mon,{8 + n % 10}:00-{8 + n % 10}:50,Dr. T{n // 10},Arts" for n in range(2600)
    ]
    first = Imported("\n".join([",Course,Day,Time,Xy,Faculty", *rows]), "--yes").problem.classes[0]
    assert (first.id, first.instructors) == ("ART 1000", ("Dr. T0",))


def test_an_error_value_is_nobody_and_is_named():
    imported = Imported(
        "Course,Day,Time,Instructor\nART 100,Mon,9:00-10:00,#N/A\nART 200,Tue,9:00-10:00,Alder\n"
    )
    assert imported.meetings[0] == "ART 100 | Mon 09:00-10:00"
    assert "row 2, column Instructor" in imported.said
