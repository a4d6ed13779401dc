"""Finds the sheet of an export, and its header, whether or not any heading is known."""

import re
from pathlib import Path

from soft_tt.errors import Findings, refuse
from soft_tt.formats.files import name_of, read_bytes
from soft_tt.formats.importing.choices import Choices
from soft_tt.formats.importing.further import join_further_meetings
from soft_tt.formats.importing.vocabulary import EXPORT, ROOM_LIST
from soft_tt.formats.tables.cells import match_key
from soft_tt.formats.tables.columns import Columns
from soft_tt.formats.tables.headings import IGNORE, Headings
from soft_tt.formats.tables.sheets import HEADER_ROWS, Sheet, csv_sheet, is_workbook
from soft_tt.formats.tables.source import refuse_disguised
from soft_tt.formats.tables.text import decode
from soft_tt.formats.tables.workbooks.layout import as_table
from soft_tt.formats.tables.workbooks.reading import workbook_sheets
from soft_tt.phrases import listing, suggest

_CLOCK = re.compile(r"\d[:h]\d\d")


class _Headings(Headings):
    def header_row(self, top: list[list[str]]) -> int:
        """Titles are narrow, and rows of data hold digits."""
        widths = [sum(map(bool, row)) for row in top]
        wide = [number for number, width in enumerate(widths) if 2 * width > max(widths)] or [0]
        wordy = [n for n in wide if 4 * sum(cell[:1].isdigit() for cell in top[n]) < widths[n]]
        best = max(wordy or wide, key=lambda number: self.recognised(top[number]))
        return best if self.recognised(top[best]) > 2 else (wordy or wide)[0]


def open_export(path: Path, choices: Choices, findings: Findings) -> tuple[Columns, Sheet, Sheet | None]:
    """Also returns a workbook's sheet of rooms, if it has one."""
    headings, file = _Headings(EXPORT, choices.mapping()), name_of(path)
    sheets = _sheets(path, headings, choices, findings)
    name = _choose(sheets, choices.sheet, file, headings)
    rooms = next((other for other in sheets if other != name and ROOM_LIST.is_called(other)), None)
    if others := [other for other in sheets if other not in (name, rooms)]:
        findings.warn(file, f"ignored sheet {listing(others)}")
    sheet = as_table(sheets[name], headings, findings)
    header = sheet.rows[headings.header_row(sheet.rows[:HEADER_ROWS])]
    if headings.recognised(header) < 2 and any(re.match(r"\d\d?:\d\d", cell) for cell in header):
        remedy = "Add a first row of headings, such as course, days, start, end and room"
        raise refuse(sheet.name, "has no header above a row for each class", remedy)
    join_further_meetings(sheet, headings, findings)
    return _columns(sheet, headings, findings), sheet, sheets[rooms] if rooms else None


def open_rooms(source: Path | Sheet, choices: Choices, findings: Findings) -> Columns:
    headings = _Headings(ROOM_LIST, choices.mapping("rooms"))
    if isinstance(source, Path):
        sheets = _sheets(source, headings, choices, findings)
        source = sheets[next(filter(ROOM_LIST.is_called, sheets), next(iter(sheets)))]
    return _columns(as_table(source, headings, findings), headings, findings)


def _sheets(path: Path, headings: Headings, choices: Choices, findings: Findings) -> dict[str, Sheet]:
    data, file = read_bytes(path), name_of(path)
    if is_workbook(data):
        sheets = workbook_sheets(data, file)
    else:
        refuse_disguised(data, file)
        sheets = {"": csv_sheet(decode(data, file, choices.encoding, findings), file, headings.recognised)}
    if not any(any(map(any, sheet.rows)) for sheet in sheets.values()):
        raise refuse(file, "is empty", "Check that it is the right file")
    return sheets


def _choose(sheets: dict[str, Sheet], wanted: str | None, file: str, headings: Headings) -> str:
    if wanted and "" not in sheets:
        for name in sheets:
            if match_key(name) == match_key(wanted):
                return name
        raise refuse(
            file, f"has no sheet {wanted!r}", f"Give --sheet one of {listing(map(repr, sheets), 30)}"
        )

    def has_meetings(sheet: Sheet) -> bool:
        known = any({"start", "when"} & headings.candidates(row).keys() for row in sheet.rows[:HEADER_ROWS])
        return known or sum(any(map(_CLOCK.search, row)) for row in sheet.rows[:500]) > 1

    fitting = [name for name, sheet in sheets.items() if has_meetings(sheet)] or list(sheets)
    fitting = [name for name in fitting if not sheets[name].is_hidden] or fitting
    if len(fitting) > 1:
        what = f"sheets {listing(map(repr, fitting), 30)} could each be the timetable"
        raise refuse(file, what, f'Choose one, like --sheet "{fitting[0]}"')
    return fitting[0]


def _columns(sheet: Sheet, headings: Headings, findings: Findings) -> Columns:
    header = sheet.rows[headings.header_row(sheet.rows[:HEADER_ROWS])]
    for column, places in headings.mapped(header).items():
        for heading in (heading for heading, index in places.items() if index is None and column != IGNORE):
            remedy = suggest(heading, header, f"Use one of {listing(map(repr, filter(None, header)), 60)}")
            raise refuse(sheet.name, f"has no column {heading!r}, which --column names for {column}", remedy)
    table = Columns(sheet, headings, findings)
    if not table.body:
        raise refuse(sheet.name, "has a header but no rows", "Check that it is the right file")
    return table
