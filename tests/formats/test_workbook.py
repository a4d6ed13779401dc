import io
import re
from zipfile import ZipFile

import pytest
from python_calamine import CalamineWorkbook

from soft_tt.formats.workbook import write_workbook
from tests.helpers import softtt
from tests.pinned import pinned

WEEKS = frozenset(["Weeks"])


def first_sheet(data):
    return ZipFile(io.BytesIO(data)).read("xl/worksheets/sheet1.xml").decode()


def test_a_row_is_as_tall_as_its_text():
    grid = [["who", "start", "Mon"], ["G", "9", "a"], ["G", "10", "a\nb\nc"], ["G", "11", "word " * 12]]
    sheet = first_sheet(write_workbook({"Weeks": grid}, WEEKS))
    assert [int(points) // 15 for points in re.findall(r' ht="(\d+)', sheet)] == [1, 1, 3, 3]


def test_pages_beyond_excels_limit_go_to_a_further_sheet():
    grid = [["who", "start", "Mon"], *([f"G{n}", start, "a"] for n in range(1100) for start in "89")]
    data = write_workbook({"Weeks": grid}, WEEKS, WEEKS)
    book = CalamineWorkbook.from_filelike(io.BytesIO(data))
    first, second = (book.get_sheet_by_name(name).to_python() for name in ("Weeks", "Weeks 2"))
    assert first + second[1:] == grid and second[:2] == [grid[0], ["G1000", "8", "a"]]
    assert re.findall(r'<brk id="(\d+)"', first_sheet(data)) == [str(row) for row in range(3, 2001, 2)]


def only_cell(text, warnings):
    data = write_workbook({"List": [["a", "b"], ["", text]]}, warnings=warnings)
    return CalamineWorkbook.from_filelike(io.BytesIO(data)).get_sheet_by_index(0).to_python()[1][1]


@pytest.mark.parametrize(
    ("separator", "stem"), [(";", "Lee, Ann "), (", ", "Year "), ("\n\n", "a;b\n"), (";", "𠮷" * 9)]
)
def test_a_long_cell_ends_at_a_whole_name_and_counts_the_rest(separator, stem):
    names, warnings = [f"{stem}{number}" for number in range(5000)], []
    cell = only_cell(separator.join(names), warnings)
    *kept, note = cell.split(separator)
    assert kept == names[: len(kept)] and note == f"... and {5000 - len(kept):,} more"
    assert 32_600 < len(cell.encode("utf-16-le")) / 2 <= 32_767
    assert len(warnings) == 1 and warnings[0].startswith("sheet List, cell B2:")


def test_only_a_cell_beyond_the_limit_is_cut():
    warnings = []
    assert only_cell("x" * 32_767, warnings) == "x" * 32_767 and not warnings
    assert only_cell("x" * 32_768, warnings) == "x" * 32_727 + "... and 41 more characters"


def test_the_export_warns_of_a_cut_cell_and_of_a_row_too_tall_to_show(tables):
    solution = pinned(tables(courses=f"course,title,days,start\nA,{'word ' * 7000},Mon,9:00"))
    said = softtt("export", solution, "-o", "book.xlsx").stderr
    assert "sheet Timetable, cell C2:" in said and "sheet By course, row 2:" in said
