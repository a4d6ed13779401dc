"""What an import does not guess, what it leaves out, and what it never replaces."""

import gzip
import shlex
from pathlib import Path

import pytest

from soft_tt.formats.workbook import write_workbook
from tests.helpers import softtt, squeezed
from tests.importing.exports import Imported, refusal, save

TERMS = """
    Term,Fach,Nr,Days,Time,Venue,Status
    F27,ART,1,MW,9:00-9:50,R1,Active
    F27,ART,2,MW,9:00-9:50,R2,Cancelled
    F27,ART,3,MW,half past,R2,Active
    F27,ART,4,TR,9:00-9:50,R2,Active
    S28,ART,5,F,9:00-9:50,R1,Active
    """
PLAIN = "Course,Days,Time,Room\nA 1,MW,9:00-9:50,R1\n"


def test_terms_are_listed_and_every_row_is_accounted_for():
    assert "F27: 4 rows (--where Term=F27) 2. S28: 1 row (--where Term=S28)" in refusal(TERMS)
    imported = Imported(TERMS, "--where", "Term=F27", "--column", "course=Fach+Nr")
    assert [cls.course for cls in imported.problem.classes] == ["ART 1", "ART 4"]
    assert "Of 5 rows 2 with meetings" in imported.said
    log = Path("out/import-log.txt").read_text("utf-8")
    for line in (
        "Row 3: cancelled",
        "Row 4: a cell that cannot be read: 'half past'",
        "Row 6: Term is not F27",
    ):
        assert line in log


@pytest.mark.parametrize(
    "header, first, second, flag",
    [
        ("Start Date,End Date", "2027-08-23,2027-12-10", "2028-01-17,2028-05-05", "term=2028-01-17"),
        ("Year,Term", "2027,Fall", "2028,Fall", "Term + Year=Fall 2028"),
        ("Offered,Note", "Fall 2027,", "Spring 2028,", "Offered=Spring 2028"),
    ],
)
def test_terms_are_found_without_a_column_of_their_own(header, first, second, flag):
    text = f"Course,Days,Time,{header}\nA 1,MW,9:00-9:50,{first}\nB 1,MW,9:00-9:50,{second}\n"
    assert f"--where {shlex.quote(flag)}" in refusal(text)
    assert Imported(text, "--where", flag).meetings == ["B 1 | Mon Wed 09:00-09:50"]


@pytest.mark.parametrize(
    "text, said, flags, meeting",
    [
        (
            "Kozi,Siku,Kuanza,Kumaliza,Chumba\nCS 101,Jumatatu,08:00,10:00,LR 11\n"
            "CS 102,Jumanne,10:00,12:00,LR 12\nCS 103,Alhamisi,10:00,12:00,LR 12\n",
            "What does 'Kozi' hold? - CS 101 | CS 102 | CS 103 1. the course (--column course=Kozi)",
            ["--column", "course=Kozi", "--column", "room=Chumba"],
            "CS 101 | Mon 08:00-10:00 in LR 11",
        ),
        (
            "Course,Day,Old,New\nA,Mon,9:00-10:00,11:00-12:00\n",
            "Which column gives the hours of the classes? - Old: 9:00-10:00 - New: 11:00-12:00",
            ["--column", "start=New", "--column", "ignore=Old"],
            "A | Mon 11:00-12:00",
        ),
        (
            "Course,Date,Start,End\nA,03/04/2027,9:00,10:00\n",
            "Which comes first in the dates? - 03/04/2027 1. the day (--date-order dmy)",
            ["--date-order", "mdy"],
            "A | Thu 09:00-10:00",
        ),
    ],
)
def test_what_is_unclear_is_a_question_with_the_flag_that_settles_it(text, said, flags, meeting):
    assert said in refusal(text)
    assert Imported(text, *flags).meetings[0] == meeting


@pytest.mark.parametrize(
    "text, flags, said",
    [
        ("Course,Days,Time\n", [], "has a header but no rows"),
        (
            "Course,Date,Time\nA,2027-01-11,9:00-10:00\nA,2027-01-12,9:00-10:00\n",
            ["--where", "Course=B"],
            "'A'",
        ),
        (PLAIN, ["--column", "room=Rooom"], "Did you mean Room?"),
        (PLAIN, ["--column", "rooom=Room"], "there is no column 'rooom'"),
        (PLAIN, ["--where", "Room!=R1"], "every row is left out"),
        (PLAIN, ["--rooms", "missing.csv"], "missing.csv: cannot be read"),
    ],
)
def test_bad_input_is_named(text, flags, said):
    assert said in refusal(text, *flags)


def test_times_and_dates_that_are_not_read_are_pointed_out():
    text = "Course,Days,Time,Other,Start Date\nA,M,9:00-9:50,14:00,wk 3\nB,M,9:00-9:50,15:00,wk 4\n"
    assert "'Other' has other times than those that were read" in refusal(text)
    assert "'Start Date' is not read" in Imported(text, "--yes").said


def test_a_room_list_without_a_clear_capacity_is_asked_about():
    rooms = save("Room,Chairs,Desks\nR1,40,20\n", "list.csv")
    assert "(--column rooms.capacity=Chairs)" in refusal(PLAIN, "--rooms", rooms)
    imported = Imported(PLAIN, "--rooms", rooms, "--column", "rooms.capacity=Desks")
    assert imported.problem.rooms[0].capacity == 20


def test_gzip_and_workbooks_read():
    Path("a.dat").write_bytes(gzip.compress(b"sep=;\n" + PLAIN.replace(",", ";").encode()))
    grid = [line.split(",") for line in PLAIN.splitlines()]
    sheets = {
        "Draft": [grid[0], ["B 1", *grid[1][1:]]],
        "Final": grid,
        "Rooms": [["room", "seats"], ["R1", 9]],
    }
    Path("b.xlsx").write_bytes(write_workbook(sheets))
    assert "--sheet" in softtt("import", "b.xlsx", "-o", "b", status=2).output
    book = Imported(Path("b.xlsx"), "--sheet", "final", folder="b")
    assert Imported(Path("a.dat")).meetings == book.meetings == ["A 1 | Mon Wed 09:00-09:50 in R1"]
    assert book.problem.rooms[0].capacity == 9


def test_tables_are_replaced_only_when_told_and_an_input_never():
    Imported(PLAIN + "A 1,MW,10:00-10:50,R1\n")
    Path("out/preferences.csv").write_text("course,days,penalty\nA 1,Fri,3\n")
    before = {file: file.read_bytes() for file in Path("out").iterdir()}
    assert "add --force" in squeezed(softtt("import", save(PLAIN), "-o", "out", status=2).output)
    assert "is an input" in softtt("import", "out/timetable.csv", "-o", "out", "--force", status=2).output
    assert before == {file: file.read_bytes() for file in Path("out").iterdir()}
    assert "also holds preferences.csv" in Imported(PLAIN, "--force").said
    assert set(before) - set(Path("out").iterdir()) == {Path("out/rules.csv")}


def test_the_next_term_repeats_the_choices():
    rooms = save("Room,Chairs\nR1,40\n", "list.csv")
    flags = ["--column", "course=Fach+Nr", "--rooms", rooms, "--column", "rooms.capacity=Chairs"]
    Imported(TERMS, "--where", "Term=F27", *flags)
    later = "Term,Fach,Nr,Days,Time,Venue\nF28,BIO,7,F,9:00-9:50,R1\n"
    for imported in Imported(later, "--like", "out", folder="next"), Imported(later, "--force"):
        assert imported.meetings == ["BIO 7 | Fri 09:00-09:50 in R1"]
        assert imported.problem.rooms[0].capacity == 40
