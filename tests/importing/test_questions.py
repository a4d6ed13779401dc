"""How questions are asked and answered, and what is done with double bookings."""

import shlex
from pathlib import Path

import pytest

from tests.helpers import softtt, solved, squeezed
from tests.importing.exports import Imported, refusal, save

DATED = "Course,Date,Start,End\nART 100,03/04/2027,9:00,10:00\n"
DAY_FIRST, MONTH_FIRST = ["ART 100 | Sat 09:00-10:00"], ["ART 100 | Thu 09:00-10:00"]


def test_the_last_line_is_a_command_that_needs_no_answer():
    name = save(DATED, "last year's.csv")
    _, *command = shlex.split(softtt("import", name, "-o", "new term", status=2).output.splitlines()[-1])
    assert command == ["import", name, "-o", "new term", "--date-order", "dmy"]
    assert not Path("new term").exists()
    assert "Assumed" not in softtt(*command).output


def test_yes_lists_what_it_assumed_and_the_next_import_follows_it():
    imported = Imported(DATED, "--yes")
    assert "Assumed, with --yes - Which comes first in the dates? the day" in imported.said
    assert Imported(DATED, "--like", "out", folder="next").meetings == imported.meetings == DAY_FIRST


@pytest.mark.parametrize("typed, meetings", [("\n", DAY_FIRST), ("7\n2\n", MONTH_FIRST)])
def test_on_a_terminal_it_is_asked(monkeypatch, typed, meetings):
    monkeypatch.setattr("soft_tt.cli.importing._has_terminal", lambda: True)
    said = squeezed(softtt("import", save(DATED), "-o", "asked", stdin=typed).output)
    assert "Which comes first in the dates? - 03/04/2027 1. the day 2. the month" in said
    assert Imported(DATED, "--like", "asked").meetings == meetings


def test_a_term_that_ran_is_valid_with_its_clashes_accepted():
    text = """
        Course,Days,Time,Room,Instructor,Groups
        ART 100,MW,9:00-9:50,R1,Alder,Year 1
        ART 200,MW,9:00-9:50,R1,Birch,Year 2
        ART 300,M,9:30-10:20,R1,Cedar,Year 3
        ART 400,W,9:00-9:50,R2,Alder,Year 4
        ART 400,F,11:00-11:50,R2,Alder,Year 4
        ART 500,F,11:00-11:50,R1,Hazel,Year 4
        """
    assert Imported(text, folder="plain").faults
    assert not Imported(text, "--accept-clashes").faults
    assert len(solved("out", "--resume", "out/timetable.csv", "--keep", "times")["classes"]) == 6


@pytest.mark.parametrize("flags", [(), ("--accept-clashes",)])
def test_three_classes_in_one_room_are_three_double_bookings(flags):
    text = """
        Course,Days,Time,Room,Instructor
        ART 100,MW,9:00-9:50,R1,Alder
        ART 200,MW,9:00-9:50,R1,Birch
        ART 300,MW,9:00-9:50,R1,Cedar
        """
    assert "Double bookings in the export: 3 " in Imported(text, *flags).said


def test_an_error_in_a_file_without_headings_names_no_header_row():
    text = "".join(f"ART {n}01,MW,{n + 8}:00,R{n}01\n" for n in range(1, 6))
    assert "export.csv: no column says when a meeting ends" in refusal(text, "--yes")


def test_the_log_of_a_teaching_list_names_only_the_rows_without_hours():
    text = "Course,Instructor,Weekly hours\nART 100,Alder,3\nART 200,Birch,2\nART 300,Cedar,0\n"
    softtt("import", save(text), "-o", "out", "--yes")
    assert Path("out/import-log.txt").read_text().endswith("no meeting\n- Rows without hours: 4\n")
