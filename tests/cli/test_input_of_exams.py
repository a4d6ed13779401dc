"""Tests `init`, `check`, `convert` and `matrix` on exam sessions."""

from pathlib import Path

import pytest

from soft_tt.formats.loading import load_any
from tests.formats.tables.exams.reading import BASE
from tests.helpers import ROOT, softtt, softtt_json


@pytest.mark.parametrize("arguments", [["s"], ["s", "--groups"], ["s/tables.xlsx"]])
def test_the_starter_session_is_valid(arguments):
    softtt("init", *arguments, "--exams")
    checked = softtt_json("check", arguments[0], "--format", "json")
    assert (checked["status"], checked["exams"], checked["warnings"]) == ("valid", 6, [])


@pytest.mark.parametrize("form", ["csv", "xlsx"])
def test_a_session_is_added_to_a_term_without_changing_it(form):
    softtt("init", "term")
    files, classes = {path: path.read_bytes() for path in Path("term").iterdir()}, load_any(Path("term"))
    softtt("init", "term", "--exams", "--format", form)
    assert (files, classes) == ({path: path.read_bytes() for path in files}, load_any(Path("term")))
    checked = softtt_json("check", "term", "--exams", "--format", "json")
    assert (checked["exams"], checked["periods"], checked["students"], checked["warnings"]) == (5, 30, 16, [])
    assert "already holds an exams table" in softtt("init", "term", "--exams", status=2).stderr


def test_the_sample_has_a_session():
    checked = softtt_json("check", ROOT / "data", "--exams", "--format", "json")
    assert (checked["status"], checked["warnings"]) == ("valid", [])
    assert "32 courses with students have no exam" in checked["notes"][0]


def test_a_timetable_is_scored_alike_after_conversion():
    softtt("init", "s", "--exams", "--groups")
    softtt("convert", "s", "--to", "json", "-o", "s.json")
    softtt("convert", "s.json", "--to", "csv", "-o", "again")
    Path("t.csv").write_text(
        "exam,date,start,room\nMATH101,2027-04-05,09:00,Hall\nPHYS101,2027-04-05,13:00,Hall"
    )
    for path in ("s", "s.json", "again"):
        checked = softtt_json("check", path, "--timetable", "t.csv", "--format", "json", status=1)
        assert (checked["score"]["total"], len(checked["hard_violations"])) == (100, 5)
    first, again = load_any(Path("s")), load_any(Path("again"))
    assert [one.unavailable[0].date for one in (first.invigilators[1], again.invigilators[1])] == [
        first.periods[2].date
    ] * 2
    assert {name: set(members) for name, members in first.groups.items()} == {
        name: set(members) for name, members in again.groups.items()
    }
    assert "ITC 2019 has no place" in softtt("convert", "s", "--to", "itc2019", status=2).stderr


def test_the_matrix_counts_shared_students(tables):
    assert softtt("matrix", tables(**BASE)).stdout.split() == ["exam_a,exam_b,students", "A,B,1", "B,C,1"]


def test_no_output_replaces_a_table_of_the_session(tables):
    folder = tables(**BASE, courses="course\nA\nB\nC")
    assert (
        "is an input"
        in softtt("convert", folder, "--to", "json", "-o", folder / "exams.csv", status=2).stderr
    )
