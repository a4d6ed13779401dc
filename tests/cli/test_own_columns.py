import csv
import io

import pytest

from tests.cohorts import saved, year
from tests.helpers import softtt, softtt_json
from tests.pinned import pinned, sheet

COURSES = """\
    Subject,Number,Section,Days,Start,lessons,Building,Fee,Remark,Remark,
    GER,007,01,Tue,9am,,North,12.50,=1+1,"late, maybe",x
    GER,007,02,Mon Thu,11am,2x50,,,,,
    GER,310,01,TBA,,,,,,,"""


@pytest.fixture
def folder(tables):
    return tables(courses=COURSES, rooms="room\nR")


def test_each_row_gets_its_own_cells_as_typed(folder):
    solution = pinned(folder)
    plain, rows = (
        list(csv.reader(io.StringIO(softtt("export", solution, *options).stdout)))
        for options in ([], ["--own-columns"])
    )
    assert [row[: len(plain[0])] for row in rows] == plain
    header, first, *lessons = (row[len(plain[0]) + 1 :] for row in rows)
    assert header == [
        *("Subject", "Number", "Section", "Days (input)", "Start (input)", "lessons", "Building", "Fee"),
        *("Remark", "Remark (input)", "column K"),
    ]
    assert first == ["GER", "007", "01", "Tue", "9am", "", "North", "12.50", "'=1+1", "late, maybe", "x"]
    assert [row[2:6] for row in lessons] == [["02", "Mon Thu", "11am", "2x50"]] * 2
    assert sheet(solution, "Timetable", "--own-columns")[1][-4:] == ["12.50", "=1+1", "late, maybe", "x"]


@pytest.mark.parametrize("name", ["list.csv", "list.xlsx"])
def test_the_list_reads_back_as_the_timetable(tables, name):
    folder = tables(courses="course,Days,Start,Room,Bldg\nA,Tue,9am,,\nB,,,R,", rooms="room\nR")
    softtt("export", pinned(folder), "--own-columns", "-o", name)
    assert softtt_json("check", folder, "--timetable", name, "--format", "json")["status"] == "feasible"


def test_it_is_refused_where_it_would_do_nothing(folder):
    assert "only for CSV" in softtt("export", pinned(folder), "--own-columns", "-o", "a.ics", status=2).stderr
    assert "holds no courses table" in softtt("export", saved(*year()), "--own-columns", status=2).stderr
