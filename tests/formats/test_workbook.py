import io
import re
from zipfile import ZipFile

from python_calamine import CalamineWorkbook

from soft_tt.formats.workbook import write_workbook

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
