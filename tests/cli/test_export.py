import csv
import io
from pathlib import Path

import pytest
from python_calamine import CalamineWorkbook

import soft_tt
from tests.helpers import ROOT, softtt, softtt_json

TITLE = "Tea, cake;\nand more"


@pytest.fixture
def spring(tables):
    """The clocks in Prague go forward in week 3."""

    def solve(start="9:00"):
        folder = tables(
            courses=f"course,title,days,start,weeks,instructor\n"
            f"=SUM(A1),\"{TITLE}\",Mon Wed,{start},1-3;5,@T\n''-B,,Fri,9:00,,U",
            rooms="room\n+R",
            settings='[term]\nweeks = 5\nstart = 2027-03-15\ntimezone = "Europe/Prague"',
        )
        softtt("solve", folder)
        return folder

    return solve


def test_formulas_stay_text_and_read_back_unchanged(spring):
    folder = spring()
    cells = [cell for row in csv.reader(io.StringIO(Path("timetable.csv").read_text())) for cell in row]
    assert "'=SUM(A1)" in cells and not any(cell.startswith(tuple("=+-@")) for cell in cells)
    softtt("export", "solution.json", "-o", "book.xlsx")
    assert CalamineWorkbook.from_path("book.xlsx").get_sheet_by_index(0).to_python()[1][:3] == [
        "=SUM(A1)",
        "=SUM(A1)",
        TITLE,
    ]
    for name in ("timetable.csv", "book.xlsx"):
        assert softtt_json("check", folder, "--timetable", name, "--format", "json")["status"] == "feasible"
    softtt("convert", folder, "--to", "csv", "-o", "again")
    assert [(cls.id, cls.title) for cls in soft_tt.load("again").classes] == [
        ("=SUM(A1)", TITLE),
        ("'-B", ""),
    ]


def test_the_workbook_has_a_list_grids_and_violations(faculty):
    softtt("export", faculty, "--format", "xlsx", "-o", "book.xlsx")
    book, solution = CalamineWorkbook.from_path("book.xlsx"), soft_tt.load_solution(faculty)
    assert book.sheet_names == [
        "Timetable",
        "By room",
        "By instructor",
        "By course",
        "All rooms",
        "Violations",
        "Summary",
        "Worst weeks",
        "Sections",
    ]
    assert sum(row[6] for row in book.get_sheet_by_name("Violations").to_python()[1:]) == solution.score.total
    assert len(book.get_sheet_by_name("Timetable").to_python()) == len(solution.classes) + 1


def test_a_timetable_scores_the_same_with_its_sectioning_and_is_sectioned_without(faculty):
    arguments = ("check", ROOT / "data", "--format", "json", "--timetable")
    score = soft_tt.load_solution(faculty).score.model_dump() | {"lower_bound": 0}
    assert softtt_json(*arguments, faculty.with_name("timetable.csv"))["score"] == score
    softtt("export", faculty, "-o", "alone.csv")
    assert "sectioned first" in softtt(*arguments, "alone.csv").stderr
    assert softtt_json(*arguments, "alone.csv")["score"]["total"] <= 1.1 * score["total"]
