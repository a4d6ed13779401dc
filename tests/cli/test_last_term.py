"""A term that really ran, double bookings and all, is a valid start."""

import shlex
from pathlib import Path

import pytest

from tests.helpers import softtt, solved, squeezed

EXPORT = """Course,Section,Days,Start,End,Room,Instructor
NUR 210,01,Mon,08:00,12:00,H 101,Ada Finch
NUR 220,01,Mon,09:00,10:00,H 102,Ada Finch
NUR 230,01,Tue,11:00,12:30,H 101,Ben Hale
NUR 240,01,Wed,13:00,14:30,H 102,Ben Hale
"""


@pytest.fixture
def advice():
    """The commands that the import advises."""
    Path("export.csv").write_text(EXPORT)
    lines = softtt("import", "export.csv", "-o", "fall", "--yes").stderr.splitlines()
    commands = [line.removeprefix("Next: ") for line in lines]
    return [shlex.split(command)[1:] for command in commands if command.startswith("softtt ")]


def test_following_the_advice_keeps_every_class(advice):
    accept, solve = advice
    assert "--accept-clashes" in accept and solve[-2:] == ["--keep", "times"]
    assert "--accept-clashes" not in softtt(*accept).stderr
    softtt("check", "fall", "--timetable", "fall/timetable.csv")
    assert "0 classes moved" in softtt(*solve, "--iterations", 20_000).stderr


@pytest.mark.parametrize("start", [[], ["--resume", "fall/timetable.csv"]])
def test_a_failed_solve_names_the_flag(advice, start):
    said = squeezed(softtt("solve", "fall", *start, "--iterations", 20_000, status=1).stderr)
    assert "imported timetable itself has double bookings" in said and "--accept-clashes" in said


def test_a_new_clash_is_still_forbidden(advice):
    softtt(*advice[0])
    courses = Path("fall/courses.csv")
    courses.write_text(courses.read_text().replace("Ben Hale", "Ada Finch"))
    timetable = Path("fall/timetable.csv")
    timetable.write_text(timetable.read_text().replace("Wed,13:00,14:30", "Tue,11:00,12:30"))
    assert len(solved("fall", "--resume", timetable)["moved"][1:]) == 1


def test_tables_that_were_not_imported_are_told_of_the_rule(tables):
    Path("old.csv").write_text("class,days,start\nA,Mon,9:00\nB,Mon,9:00\n")
    folder = tables(courses="course,instructor\nA,T\nB,T")
    result = softtt("solve", folder, "--resume", "old.csv", "--keep", "times", status=1)
    assert "give each pair the rule may_overlap" in squeezed(result.stderr)


def test_times_are_free_where_groups_are_known():
    Path("export.csv").write_text(EXPORT.replace("Section", "Group").replace(",01,", ",Year 1,"))
    said = softtt("import", "export.csv", "-o", "fall", "--yes").stderr
    assert said.splitlines()[-1] == "Next: softtt solve fall --resume fall/timetable.csv"
