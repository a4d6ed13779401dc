"""`check` and `solve` read headings and cells as `import` does, or print the command that imports."""

import shlex
from collections import Counter

import pytest

import soft_tt
from tests.helpers import softtt, solved, squeezed
from tests.importing.exports import Imported, refusal, save


def printed_command(*arguments):
    """The arguments of the import that a refusal ends with."""
    words = shlex.split(softtt(*arguments, status=2).output.splitlines()[-1])
    assert words[:2] == ["softtt", "import"]
    return words[1:]


@pytest.mark.parametrize("headings", ["Ders,Öğretim Elemanı,Kontenjan", "Asignatura,Profesor,Cupo"])
def test_check_knows_the_headings_that_import_knows(headings):
    name = save(f"{headings}\nAnatomi,Efe Tan,64\nGenetik,Nil Su,12\n", "courses.csv")
    assert "Read 2 classes" in squeezed(softtt("check", name).output)
    softtt("import", name, "-o", "out", "--hours", 1)
    for source in (name, "out"):
        assert [(cls.course, *cls.instructors, cls.size) for cls in soft_tt.load(source).classes] == [
            ("Anatomi", "Efe Tan", 64),
            ("Genetik", "Nil Su", 12),
        ]


def early_class(cells):
    return f"course,days,start,end,room\nOBS7,Thu,{cells},Roof\nOBS8,Fri,10:00,11:30,Roof\n"


def test_a_bare_early_hour_is_in_the_afternoon_in_every_command():
    text = early_class("3:15,4:45")
    first = solved(save(text, "courses.csv"))["classes"][0]
    assert (first["start"], first["end"]) == ("15:15", "16:45")
    assert Imported(text).meetings[0] == "OBS7 | Thu 15:15-16:45 in Roof"


@pytest.mark.parametrize("cells", ["03:15,04:45", "3:15 AM,4:45 AM"])
def test_a_leading_zero_or_am_keeps_an_early_hour_at_night(cells):
    first = solved(save(early_class(cells), "courses.csv"))["classes"][0]
    assert (first["start"], first["end"]) == ("03:15", "04:45")


def test_import_asks_before_it_puts_a_class_at_night():
    text = early_class("03:15,04:45")
    assert "at night (--clock 24)" in refusal(text)
    assert Imported(text, "--clock", 24).meetings[0] == "OBS7 | Thu 03:15-04:45 in Roof"


@pytest.mark.parametrize("word", ["Teams", "Online", "ZOOM"])
def test_a_word_for_no_room_has_one_meaning_in_every_command(word):
    text = f"""
        course,room,days,start,end
        TAX1,{word},Wed,17:00,18:30
        TAX2,Vault,Wed,17:00,18:30
        TAX3,{word},Wed,17:00,18:30
        """
    assert [cls.get("room") for cls in solved(save(text, "courses.csv"))["classes"]] == [None, "Vault", None]
    assert Imported(text).meetings == [
        "TAX1 | Wed 17:00-18:30",
        "TAX2 | Wed 17:00-18:30 in Vault",
        "TAX3 | Wed 17:00-18:30",
    ]


def test_a_days_whole_name_wins_in_a_courses_table(tables):
    folder = tables(
        courses="course,days,start,end\nHUK1,Cuma,14:00,15:00\nHUK2,Cumartesi,14:00,15:00\n",
        settings='[files]\nlanguage = "tr"\n',
    )
    assert [cls["days"] for cls in solved(folder)["classes"]] == [["Fri"], ["Sat"]]


@pytest.mark.parametrize(("yes", "no"), [("Y", "N"), ("TRUE", "FALSE"), ("yes", "")])
def test_a_class_marked_online_needs_no_room(tables, yes, no):
    folder = tables(
        courses=f"course,Online,size,duration\nMKT5,{yes},450,90\nMKT6,{no},18,90\nMKT7,{yes},9,60\n",
        rooms="room,capacity\nCabin,25\n",
    )
    softtt("check", folder)
    assert [cls.get("room") for cls in solved(folder)["classes"]] == [None, "Cabin", None]


def test_a_group_named_by_several_columns_matches_its_short_spelling(tables):
    folder = tables(
        groups="program,year,section,size\nBBA,1,X,41\nBBA,2,X,37\nBBA,2,Y,12\n",
        courses='course,duration,groups\nFIN1,60,BBA1-X\nFIN2,60,"BBA2-X,BBA2-Y"\nFIN3,60,BBA2-Y\n',
    )
    said = squeezed(softtt("check", folder).output)
    assert "3 groups" in said
    assert "group 'BBA2-Y' is taken to be 'BBA 2 Y'" in said
    assert [cls.size for cls in soft_tt.load(folder).classes] == [41, 49, 12]


def test_solve_sends_a_list_with_hours_of_each_kind_to_import():
    name = save(
        """
        Code,Title,Teacher,Sem,L-T-P-C
        ME204,Fluids,Prof. Asha Rao,4,2-1-3-5
        ME208,Turbines,Prof. Dev Gill,4,4-0-0-4
        ME390,Internship,Prof. Dev Gill,6,0-0-0-3
        ME312,Robotics,Prof. Asha Rao,6,1-0-2-2
        """,
        "allocation.csv",
    )
    softtt(*printed_command("solve", name))
    assert [cls.course for cls in soft_tt.load("tables").unscheduled] == ["ME390"]
    hours, groups = Counter(), {}
    for cls in solved("tables")["classes"]:
        hours[cls["class"].partition("#")[0]] += int(cls["end"][:2]) - int(cls["start"][:2])
        groups[cls["course"]] = cls["groups"]
    assert hours == {
        "ME204-lecture": 2,
        "ME204-tutorial": 1,
        "ME204-practical": 3,
        "ME208": 4,
        "ME312-lecture": 1,
        "ME312-practical": 2,
    }
    assert groups["ME204"] == groups["ME208"] != groups["ME312"]


def test_check_finds_the_headings_under_a_title():
    name = save(
        """
        Proposed teaching for the spring,,
        ,,
        Course,Instructor,Duration
        GER1,Uwe Roth,90
        GER2,Uwe Roth,45
        """,
        "draft.csv",
    )
    assert "Read 2 classes" in squeezed(softtt("check", name).output)


@pytest.mark.parametrize("command", ["check", "solve"])
def test_an_export_under_a_title_gets_an_import_command_that_works(command):
    name = save(
        """
        THỜI KHÓA BIỂU KỲ HÈ,,,,
        ,,,,
        Mã_HP,Tên_HP,Thứ,Thời_gian,Phòng
        CH3120,Hóa lý,3,1230-1500,C1-210
        CH3330,Hóa phân tích,6,1510-1740,C1-210
        CH4040,Xúc tác,2,1230-1500,C4-105
        """,
        "summer.csv",
    )
    softtt(*printed_command(command, name))
    classes = solved("tables", "--resume", "tables/timetable.csv", "--keep", "times")["classes"]
    assert [(cls["course"], *cls["days"], cls["start"]) for cls in classes] == [
        ("CH3120", "Tue", "12:30"),
        ("CH3330", "Fri", "15:10"),
        ("CH4040", "Mon", "12:30"),
    ]


def test_check_prints_the_import_command_where_that_would_read_a_head_count():
    name = save("Kurs,Dozent,Teilnehmer\nStatik,Vogt,110\nBaurecht,Kranz,18\n", "courses.csv")
    assert "'Teilnehmer' will not be read: softtt import" in squeezed(softtt("check", name).output)
    softtt("import", name, "-o", "out", "--hours", 1)
    assert [cls.size for cls in soft_tt.load("out").classes] == [110, 18]


def test_an_hour_marked_am_stays_at_night_in_an_import():
    assert Imported(early_class("3:15 AM,4:45 AM"), "--yes").meetings[0] == "OBS7 | Thu 03:15-04:45 in Roof"


def test_a_list_with_hours_but_no_days_gets_an_import_command_that_works():
    name = save(
        """
        THỜI KHÓA BIỂU KỲ HÈ,,,
        ,,,
        Mã_HP,Tên_HP,Thời_gian,Phòng
        CH3120,Hóa lý,1230-1500,C1-210
        CH3330,Hóa phân tích,1510-1740,C1-210
        CH4040,Xúc tác,1230-1500,C4-105
        """,
        "summer.csv",
    )
    softtt(*printed_command("check", name), "--yes")
    assert {cls.course for cls in soft_tt.load("tables").classes} == {"CH3120", "CH3330", "CH4040"}
