"""Writes workbooks. Every text goes in as text, so that none can run as a formula."""

import io
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from soft_tt.formats.sheets.text import Grid, defuse_apostrophe

_MOST_PAGES = 1000  # of a sheet; Excel keeps no more than 1,023 page breaks
_LABELS = 2  # columns of a week grid, before its days or hours
_LINE, _TALLEST = 15, 409  # points; the second is Excel's limit
_WIDEST, _WIDEST_DAY = 60, 26  # characters

_BLOCK = {"text_wrap": True, "valign": "top", "border": 1, "border_color": "#C8D0D8"}
_STYLES: dict[str, dict[str, object]] = {
    "heading": {"bold": True, "bg_color": "#E8EDF2", "bottom": 1},
    "text": {"num_format": "@"},  # keeps 007 and 1-7 as typed
    "block": _BLOCK,
    "first block": _BLOCK | {"top": 2, "top_color": "#1C2733"},
}


def write_workbook(
    sheets: Mapping[str, Grid], wrapped: frozenset[str] = frozenset(), paged: frozenset[str] = frozenset()
) -> bytes:
    """Sheets named in `wrapped` are week grids, with cells of several lines.

    Those in `paged` print a new page wherever the first column changes.
    """
    from xlsxwriter import Workbook

    stream = io.BytesIO()
    with Workbook(stream, {"in_memory": True}) as workbook:
        styles = {name: workbook.add_format(style) for name, style in _STYLES.items()}
        for name, whole in sheets.items():
            for number, grid in enumerate(_volumes(whole) if name in paged else [whole], 1):
                sheet = workbook.add_worksheet(f"{name} {number}" if number > 1 else name)
                (_write_weeks if name in wrapped else _write_list)(sheet, grid, styles)
                sheet.autofilter(0, 0, len(grid) - 1, (_LABELS if name in wrapped else len(grid[0])) - 1)
                sheet.set_landscape()
                sheet.fit_to_pages(1, 0)
                sheet.repeat_rows(0)
                sheet.set_footer("&L&A&R&P / &N")
                sheet.set_h_pagebreaks(_firsts(grid)[1:] if name in paged else [])
    return stream.getvalue()


def _firsts(grid: Grid) -> list[int]:
    """The rows where the first column changes."""
    return [row for row in range(1, len(grid)) if row == 1 or grid[row][0] != grid[row - 1][0]]


def _volumes(grid: Grid) -> Iterator[Grid]:
    cuts = _firsts(grid)[::_MOST_PAGES] or [1]
    return ([grid[0], *grid[first:end]] for first, end in zip(cuts, [*cuts[1:], len(grid)]))


def _widths(grid: Grid) -> list[int]:
    return [
        min(_WIDEST, max(9, 3 + max(len(line) for cell in sample for line in f"{cell} ".splitlines())))
        for sample in zip(*grid[:200])
    ]


def _write_list(sheet: Any, grid: Grid, styles: Mapping[str, Any]) -> None:
    for column, width in enumerate(_widths(grid)):
        sheet.set_column(column, column, width, styles["text"])
    for row, cells in enumerate(grid):
        for column, cell in enumerate(cells):
            _write(sheet, row, column, cell, None if row else styles["heading"])
    sheet.freeze_panes(1, 0)


def _write_weeks(sheet: Any, grid: Grid, styles: Mapping[str, Any]) -> None:
    widths, firsts = _widths(grid), set(_firsts(grid))
    widths[_LABELS:] = [min(_WIDEST_DAY, max(widths[_LABELS:]))] * len(widths[_LABELS:])
    for column, width in enumerate(widths):
        sheet.set_column(column, column, width, styles["text"])
    for row, cells in enumerate(grid):
        style = styles["heading" if row == 0 else "first block" if row in firsts else "block"]
        # LibreOffice does not fit a row to its text on opening.
        sheet.set_row(row, min(_TALLEST, 2 + _LINE * _lines(cells, widths)))
        for column, cell in enumerate(cells):
            _write(sheet, row, column, cell, style)
    sheet.freeze_panes(1, _LABELS)


def _lines(cells: Sequence[object], widths: list[int]) -> int:
    """Words wrap whole, so a line holds a little less than its width."""
    return max(
        sum(1 + len(line) // (width - 2) for line in str(cell).split("\n"))
        for cell, width in zip(cells, widths)
    )


def _write(sheet: Any, row: int, column: int, cell: object, style: Any) -> None:
    if isinstance(cell, int | float):
        sheet.write_number(row, column, cell, style)
    elif cell:
        sheet.write_string(row, column, defuse_apostrophe(str(cell)), style)
    elif style:
        sheet.write_blank(row, column, None, style)
