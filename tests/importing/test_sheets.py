"""Workbooks whose sheets have any names, in any order, and perhaps no headings."""

import shlex
from pathlib import Path
from zipfile import ZipFile

import pytest

import soft_tt
from tests.formats.sheets.workbooks.books import write_book
from tests.helpers import softtt, solved, squeezed
from tests.importing.exports import Imported


def placed(folder):
    return {cls["course"]: cls for cls in solved(folder)["classes"]}


def minutes_of(cls):
    start, end = (int(cls[edge][:2]) * 60 + int(cls[edge][3:]) for edge in ("start", "end"))
    return end - start


def book_without_headings():
    return write_book(
        "autumn.xlsx",
        Staff=[
            ["Gil Amado", "", "14:00-17:00", "", "14:00-17:00", ""],
            ["Fay Lund", "10:00-12:00", "", "10:00-12:00", "", ""],
            ["Rob Tate", "", "", "15:00-18:00", "", ""],
        ],
        Teaching=[
            ["HYD410", "Gil Amado", 4, 100, "TUE-THU"],
            ["HYD420", "Fay Lund", 2, 60, "MON-WED"],
            ["HYD430", "Rob Tate", 2, 100, "WED"],
            ["HYD440", "Gil Amado", 1, 60, "THU"],
        ],
    )


@pytest.mark.parametrize("flags", [(), ("--sheet", "Teaching")])
def test_a_sheet_without_headings_is_read_from_its_first_row(flags):
    softtt("import", book_without_headings(), "-o", "out", "--yes", *flags)
    teachers = {cls.course: list(cls.instructors) for cls in soft_tt.load("out").classes}
    assert teachers == {
        "HYD410": ["Gil Amado"],
        "HYD420": ["Fay Lund"],
        "HYD430": ["Rob Tate"],
        "HYD440": ["Gil Amado"],
    }
    classes = placed("out")
    assert (classes["HYD410"]["days"], minutes_of(classes["HYD410"])) == (["Tue", "Thu"], 100)
    assert (classes["HYD430"]["days"], minutes_of(classes["HYD430"])) == (["Wed"], 100)


def test_columns_without_headings_are_asked_about_and_the_printed_command_answers():
    said = softtt("import", book_without_headings(), "-o", "out", status=2).output
    softtt(*shlex.split(said.splitlines()[-1])[1:])
    assert {cls.course for cls in soft_tt.load("out").classes} == {"HYD410", "HYD420", "HYD430", "HYD440"}


@pytest.mark.parametrize("order", [("bells", "sections"), ("sections", "bells")])
def test_a_sheet_of_time_slots_gives_the_times_of_a_teaching_list(order):
    sheets = {
        "bells": [
            ["Three days", "slot", "Two days", "slot"],
            ["13:10-14:00", 1, "13:10-14:25", 1],
            ["14:10-15:00", 2, "14:40-15:55", 2],
            ["15:10-16:00", 3, "", ""],
        ],
        "sections": [
            ["Course_ID", "Teacher_ID", "Days"],
            ["AST12", 301, 24],
            ["AST15", 301, 24],
            ["AST31", 302, 135],
        ],
    }
    softtt("import", write_book("spring.xlsx", **{name: sheets[name] for name in order}), "-o", "out")
    times = {course: (cls["days"], cls["start"], cls["end"]) for course, cls in placed("out").items()}
    assert sorted([times["AST12"], times["AST15"]]) == [
        (["Tue", "Thu"], "13:10", "14:25"),
        (["Tue", "Thu"], "14:40", "15:55"),
    ]
    assert times["AST31"] in [
        (["Mon", "Wed", "Fri"], f"{hour}:10", f"{hour + 1}:00") for hour in (13, 14, 15)
    ]


def book_with_its_own_names():
    return write_book(
        "planung.xlsx",
        Bestand=[["Raum", "Plätze"], ["HS 1", 150], ["SR 14", 20]],
        Angebot=[
            ["Kurs", "Dozent", "Size"],
            ["Statik", "Jan Vogt", 110],
            ["Baurecht", "Eva Kranz", 18],
            ["Holzbau", "Jan Vogt", 15],
        ],
    )


def test_import_tells_the_sheet_of_rooms_from_that_of_classes_by_their_columns():
    said = squeezed(softtt("import", book_with_its_own_names(), "-o", "out", "--hours", 2).output)
    assert "sheet Bestand gives the rooms" in said
    classes = placed("out")
    assert set(classes) == {"Statik", "Baurecht", "Holzbau"}
    assert classes["Statik"]["room"] == "HS 1"


def test_check_and_solve_tell_sheets_apart_by_their_columns():
    book = book_with_its_own_names()
    said = squeezed(softtt("check", book).output)
    assert "sheet Bestand: is taken for the rooms table" in said
    assert "sheet Angebot: is taken for the courses table" in said
    assert "3 classes, 3 courses, 2 rooms" in said
    assert placed(book)["Statik"]["room"] == "HS 1"


def test_a_question_gives_one_reading_of_each_column():
    said = softtt("import", book_without_headings(), "-o", "out", status=2).output
    assert said.splitlines()[-1].count("=column D") == 1


def test_a_sheet_of_free_hours_without_headings_is_read_from_its_first_row():
    softtt("import", book_without_headings(), "-o", "out", "--yes")
    assert Path("out/availability.csv").exists()
    starts = {cls["course"]: cls["start"] for cls in solved("out")["classes"]}
    assert starts["HYD410"] >= "14:00"
    assert starts["HYD430"] >= "15:00"


def test_a_workbook_whose_first_row_is_numbered_0_is_read():
    rows = [["Course", "Day", "Time"], ["ART 100", "Mon", "9:00-10:00"]]
    with ZipFile(write_book("plain.xlsx", Week=rows)) as plain, ZipFile("sap.xlsx", "w") as book:
        for name in plain.namelist():
            book.writestr(name, plain.read(name).replace(b'<row r="1"', b'<row r="0"'))
    assert Imported(Path("sap.xlsx")).meetings == ["ART 100 | Mon 09:00-10:00"]
