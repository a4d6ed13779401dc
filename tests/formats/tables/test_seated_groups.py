"""The lists name the subgroups of a split group, and read back."""

import csv
from pathlib import Path

import pytest

from tests.helpers import softtt, softtt_json, squeezed

GROUPS = "group,size,parent,courses\nY,,,K\nNorth,,Y,\nN1,5,North,\nN2,5,North,\nEast,4,Y,\nWest,6,Y,"


def rows_of(name):
    return list(csv.DictReader(Path("out", name).read_text("utf-8-sig").splitlines()))


@pytest.fixture
def folder(tables):
    folder = tables(courses="course,size\nK,10\nK,10", groups=GROUPS)
    softtt("solve", folder, "-o", "out/solution.json", "--iterations", 2000, "--workers", 1)
    return folder


def test_the_lists_name_the_largest_subgroups_that_sit_in_each_section(folder):
    listed = {row["groups"]: row["class"] for row in rows_of("timetable.csv")}
    assert listed.keys() == {"North", "East;West"}
    assert [(row["group"], row["class"], row["students"]) for row in rows_of("sectioning.csv")] == [
        ("North", listed["North"], "10"),
        ("East", listed["East;West"], "4"),
        ("West", listed["East;West"], "6"),
    ]
    shown = softtt("check", folder, "--timetable", "out/timetable.csv")
    assert "Feasible" in shown.stdout and "sectioned first" not in shown.output


@pytest.mark.parametrize(
    ("rows", "status", "message"),
    [
        ("K-1,North,\nK-2,East,\nK-2,West,", 0, "Feasible"),
        ("K-1,Y,Y in K (1 of 2)\nK-2,Y,Y in K (2 of 2)", 0, "Feasible"),
        ("K-1,North,\nK-2,East,\nK-1,West,", 1, "is not in one class of each type"),
        ("K-1,East,Y in K (1 of 2)\nK-2,North,Y in K (2 of 2)", 2, "group 'East' is not in the party"),
        ("K-1,Y,", 2, "or is split"),
    ],
)
def test_a_sectioning_may_name_subgroups_or_parties(folder, rows, status, message):
    Path("out/sectioning.csv").write_text(f"class,group,party\n{rows}")
    assert message in squeezed(
        softtt("check", folder, "--timetable", "out/timetable.csv", status=status).output
    )


def test_calendars_know_the_sections_as_before_when_a_run_starts_from_the_list(tables):
    folder = tables(courses="course,size,instructor\nK,10,T\nK,10,U", groups=GROUPS)
    options = "--iterations", 2000, "--workers", 1
    softtt("solve", folder, "-o", "out/solution.json", *options)
    again = softtt_json("solve", folder, "--from", "out/timetable.csv", "-o", "-", *options)
    assert [cls.get("key") for cls in again["problem"]["classes"]] == [None, None]
