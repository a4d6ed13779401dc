"""Writes workbooks. Every text goes in as text, so that none can run as a formula."""

import io
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from soft_tt.formats.long_cells import LONGEST, fitted
from soft_tt.formats.sheets.columns import column_letter
from soft_tt.formats.sheets.text import Grid, defuse_apostrophe
from soft_tt.phrases import listing

_MOST_PAGES = 1000  # of a sheet; Excel keeps no more than 1,023 page breaks
_MOST_ROWS = 1_048_575  # of a sheet, below its header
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
    sheets: Mapping[str, Grid],
    wrapped: frozenset[str] = frozenset(),
    paged: frozenset[str] = frozenset(),
    warnings: list[str] | None = None,
) -> bytes:
    """Returns an .xlsx file with these sheets.

    Those named in `wrapped` are week grids, with cells of several lines. Those in `paged` print a new page
    wherever the first column changes. `warnings` is told of each cell that is cut, or that its row cannot
    show whole.
    """
    from xlsxwriter import Workbook

    stream = io.BytesIO()
    with Workbook(stream, {"in_memory": True}) as workbook:
        styles = {name: workbook.add_format(style) for name, style in _STYLES.items()}
        for name, whole in sheets.items():
            for number, grid in enumerate(_volumes(whole, name in paged), 1):
                sheet = workbook.add_worksheet(f"{name} {number}" if number > 1 else name)
                notes = (_write_weeks if name in wrapped else _write_list)(sheet, grid, styles)
                if warnings is not None:
                    warnings += [f"sheet {sheet.name}, {note}" for note in notes]
                sheet.autofilter(0, 0, len(grid) - 1, (_LABELS if name in wrapped else len(grid[0])) - 1)
                sheet.set_landscape()
                sheet.fit_to_pages(1, 0)
                sheet.repeat_rows(0)
                sheet.set_footer("&L&A&R&P / &N")
                sheet.set_h_pagebreaks(_firsts(grid)[1:] if name in paged else [])
    return stream.getvalue()


def _firsts(grid: Grid) -> list[int]:
    """Returns the rows where the first column changes."""
    return [row for row in range(1, len(grid)) if row == 1 or grid[row][0] != grid[row - 1][0]]


def _volumes(grid: Grid, is_paged: bool) -> Iterator[Grid]:
    """Splits a grid that has more pages or rows than a sheet holds."""
    cuts = (_firsts(grid)[::_MOST_PAGES] if is_paged else [*range(1, len(grid), _MOST_ROWS)]) or [1]
    return ([grid[0], *grid[first:end]] for first, end in zip(cuts, [*cuts[1:], len(grid)]))


def _widths(grid: Grid) -> list[int]:
    return [
        min(_WIDEST, max(9, 3 + max(len(line) for cell in sample for line in f"{cell} ".splitlines())))
        for sample in zip(*grid[:200])
    ]


def _write_list(sheet: Any, grid: Grid, styles: Mapping[str, Any]) -> list[str]:
    notes = []
    for column, width in enumerate(_widths(grid)):
        sheet.set_column(column, column, width, styles["text"])
    for row, cells in enumerate(grid):
        notes += _write_row(sheet, row, cells, None if row else styles["heading"])
    sheet.freeze_panes(1, 0)
    return notes


def _write_weeks(sheet: Any, grid: Grid, styles: Mapping[str, Any]) -> list[str]:
    """Writes a week grid, and returns a note on each row or cell that cannot show all of its text."""
    notes, too_tall = [], []
    widths, firsts = _widths(grid), set(_firsts(grid))
    widths[_LABELS:] = [min(_WIDEST_DAY, max(widths[_LABELS:]))] * len(widths[_LABELS:])
    for column, width in enumerate(widths):
        sheet.set_column(column, column, width, styles["text"])
    for row, cells in enumerate(grid):
        style = styles["heading" if row == 0 else "first block" if row in firsts else "block"]
        # LibreOffice does not fit a row to its text on opening.
        height = 2 + _LINE * _lines(cells, widths)
        sheet.set_row(row, min(_TALLEST, height))
        if height > _TALLEST:
            too_tall.append(str(row + 1))
        notes += _write_row(sheet, row, cells, style)
    sheet.freeze_panes(1, _LABELS)
    if too_tall:
        notes.append(
            f"{'rows' if too_tall[1:] else 'row'} {listing(too_tall, 5)}: a row cannot be tall enough to "
            "show or print all of its text. Open a cell to read the rest."
        )
    return notes


def _lines(cells: Sequence[object], widths: list[int]) -> int:
    """Returns how many lines the tallest cell of a row takes.

    Words wrap whole, so a line holds a little less than its width.
    """
    return max(
        sum(1 + len(line) // (width - 2) for line in str(cell).split("\n"))
        for cell, width in zip(cells, widths)
    )


def _write_row(sheet: Any, row: int, cells: Sequence[object], style: Any) -> list[str]:
    """Returns a note on each cell that had to be cut."""
    notes = []
    for column, cell in enumerate(cells):
        if isinstance(cell, int | float):
            sheet.write_number(row, column, cell, style)
        elif cell:
            text = defuse_apostrophe(str(cell))
            if (short := fitted(text)) != text:
                notes.append(
                    f"cell {column_letter(column)}{row + 1}: its {len(text):,} characters are cut to the "
                    f"{LONGEST:,} that a cell holds. The CSV files are never cut."
                )
            sheet.write_string(row, column, short, style)
        elif style:
            sheet.write_blank(row, column, None, style)
    return notes
