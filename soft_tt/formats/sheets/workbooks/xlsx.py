"""Reads .xlsx. Calamine gives the values, and the XML what it drops: formats, errors and what is hidden."""

import datetime as dt
import io
import posixpath
from functools import cache
from xml.etree.ElementTree import Element, fromstring, iterparse
from zipfile import ZipFile

from python_calamine import CalamineWorkbook

from soft_tt import limits
from soft_tt.formats.sheets.sheet import NO_VALUE, Place, Sheet, too_many
from soft_tt.formats.sheets.text import clean
from soft_tt.formats.sheets.workbooks import numbers

_TRUE = ("1", "true")


def read_xlsx(data: bytes, archive: ZipFile, file: str) -> dict[str, Sheet]:
    """Returns the sheets of an .xlsx file, by name."""
    book_path = _related(archive, "")["officeDocument"]
    book, parts = fromstring(archive.read(book_path)), _related(archive, book_path)
    formats = _formats(fromstring(archive.read(parts["styles"]))) if "styles" in parts else {}
    from_1904 = any(node.get("date1904") in _TRUE for node in book.findall("{*}workbookPr"))
    scans, hidden = {}, set()
    for node in book.findall("{*}sheets/{*}sheet"):
        name, link = node.attrib["name"], next(value for key, value in node.items() if key.endswith("}id"))
        scans[name] = _Scan(archive.read(parts[link]), formats, from_1904)
        if node.get("state", "visible") != "visible":
            hidden.add(name)
    # Calamine makes room for the whole rectangle up to the farthest cell, so that is measured first.
    if sum(scan.height * scan.width for scan in scans.values()) > limits.CELLS:
        raise too_many(file, "cells", limits.CELLS)
    # Programs that cannot calculate store 0 for every formula, and ask the spreadsheet to do it on opening.
    is_uncalculated = any(node.get("fullCalcOnLoad") in _TRUE for node in book.findall("{*}calcPr"))
    is_uncalculated &= not any(scan.has_results for scan in scans.values())
    if any(scan.has_row_zero for scan in scans.values()):
        data = _without_row_zero(archive)
    workbook, sheets = CalamineWorkbook.from_filelike(io.BytesIO(data)), {}
    cleaned = cache(clean)
    for name, scan in scans.items():
        grid = workbook.get_sheet_by_name(name).to_python(skip_empty_area=False) if scan.height else []
        rows = [[cleaned(cell) if isinstance(cell, str) else _as_text(cell) for cell in row] for row in grid]
        for (row, column), text in scan.texts.items():
            rows[row][column] = text
        faults = scan.faults | dict.fromkeys(scan.zeros if is_uncalculated else (), NO_VALUE)
        sheets[name] = Sheet(
            f"{file}, sheet {name}", rows, faults, scan.merged, scan.hidden_rows, name in hidden
        )
    return sheets


def _without_row_zero(archive: ZipFile) -> bytes:
    """Returns a copy of the workbook in which row 0 is row 1.

    SAP numbers the header's row 0, though its cells are in row 1. Calamine refuses that.
    """
    mended = io.BytesIO()
    with ZipFile(mended, "w") as copy:
        for name in archive.namelist():
            copy.writestr(name, archive.read(name).replace(b'<row r="0"', b'<row r="1"'))
    return mended.getvalue()


def _related(archive: ZipFile, part: str) -> dict[str, str]:
    """Returns the parts that one refers to, both by the id and by the type of the reference."""
    folder, name = posixpath.split(part)
    stored = {path.lower(): path for path in archive.namelist()}
    found = {}
    for node in fromstring(archive.read(stored[posixpath.join(folder, "_rels", f"{name}.rels").lower()])):
        path = posixpath.normpath(posixpath.join(folder, node.attrib["Target"])).lstrip("/").lower()
        if path in stored:
            found[node.attrib["Id"]] = found[posixpath.basename(node.attrib["Type"])] = stored[path]
    return found


def _formats(styles: Element) -> dict[str, str]:
    """Returns the format code of each style that has one."""
    codes = numbers.BUILT_IN_FORMATS | {
        int(node.attrib["numFmtId"]): node.get("formatCode", "")
        for node in styles.findall("{*}numFmts/{*}numFmt")
    }
    return {
        str(index): code
        for index, style in enumerate(styles.findall("{*}cellXfs/{*}xf"))
        if (code := codes.get(int(style.get("numFmtId", 0))))
    }


class _Scan:
    """Gathers what calamine drops from the XML of one sheet."""

    def __init__(self, xml: bytes, formats: dict[str, str], from_1904: bool) -> None:
        self.texts: dict[Place, str] = {}
        self.faults: dict[Place, str] = {}
        self.zeros: list[Place] = []  # formulas whose stored result is 0
        self.merged: list[tuple[Place, Place]] = []
        self.hidden_rows: list[int] = []
        self.height = self.width = 0
        self.has_results = self.has_row_zero = False
        self._formats, self._from_1904 = formats, from_1904
        _, root = next(iterparse(io.BytesIO(xml), ["start"]))
        self._prefix = prefix = root.tag[: root.tag.find("}") + 1]
        row_tag, merge_tag, row = prefix + "row", prefix + "mergeCell", -1
        for _, node in iterparse(io.BytesIO(xml)):
            if node.tag == row_tag:
                row = int(node.get("r", row + 2)) - 1  # a row or a cell need not say where it is
                self.has_row_zero |= row < 0
                self._row(node, row := max(row, 0))
                node.clear()
            elif node.tag == merge_tag:
                corners = node.attrib["ref"].replace("$", "").split(":")
                self.merged.append((_place(corners[0]), _place(corners[-1])))

    def _row(self, node: Element, row: int) -> None:
        if node.get("hidden") in _TRUE:
            self.hidden_rows.append(row)
        column = -1
        for cell in node:
            row, column = _place(name) if (name := cell.get("r")) else (row, column + 1)
            if parts := len(cell):
                if row >= self.height or column >= self.width:
                    self.height, self.width = max(self.height, row + 1), max(self.width, column + 1)
                if parts > 1 or cell.get("t") != "s":  # Plain text, the most of a sheet, is left to calamine.
                    self._cell(cell, (row, column))

    def _cell(self, cell: Element, place: Place) -> None:
        """Notes a cell's error, the state of its formula, and its number as formatted."""
        kind, value = cell.get("t", "n"), cell.findtext(self._prefix + "v")
        if kind == "e":
            self.faults[place] = value or NO_VALUE
        elif kind != "inlineStr" and cell.find(self._prefix + "f") is not None:
            if value is None or not (value or kind == "str"):
                self.faults[place] = NO_VALUE
            elif value == "0":
                self.zeros.append(place)
            else:
                self.has_results = True
        if kind == "n" and value and (code := self._formats.get(cell.get("s", "0"))):
            self.texts[place] = numbers.formatted(float(value), code, self._from_1904)


@cache
def _column(letters: str) -> int:
    return sum((ord(letter) - 64) * 26**power for power, letter in enumerate(letters.upper()[::-1])) - 1


def _place(reference: str) -> Place:
    letters = reference.rstrip("0123456789")
    return int(reference[len(letters) :]) - 1, _column(letters)


def _as_text(cell: object) -> str:
    if isinstance(cell, float):
        return numbers.plain(cell)
    if isinstance(cell, dt.time):
        cell = dt.datetime.combine(dt.date.min, cell)
    if isinstance(cell, dt.timedelta):
        return numbers.clock(cell.total_seconds())
    return numbers.moment(cell) if isinstance(cell, dt.datetime) else str(cell)
