"""Writes workbooks. Every text goes in as text, so that none can run as a formula."""

import io
from collections.abc import Mapping

from soft_tt.formats.tables.text import Grid, defuse_apostrophe


def write_workbook(
    sheets: Mapping[str, Grid], wrapped: frozenset[str] = frozenset(), paged: frozenset[str] = frozenset()
) -> bytes:
    """Sheets named in `wrapped` are week grids: wide cells of several lines, and no filter.

    Those in `paged` print a new page wherever the first column changes.
    """
    from xlsxwriter import Workbook

    stream = io.BytesIO()
    with Workbook(stream, {"in_memory": True}) as workbook:
        heading = workbook.add_format({"bold": True, "bg_color": "#E8EDF2", "bottom": 1})
        text = workbook.add_format({"num_format": "@"})  # keeps 007 and 1-7 as typed
        block = workbook.add_format(
            {"text_wrap": True, "valign": "top", "border": 1, "border_color": "#C8D0D8"}
        )
        for name, grid in sheets.items():
            sheet, is_grid = workbook.add_worksheet(name), name in wrapped
            for column, sample in enumerate(zip(*grid[:200])):
                longest = max(len(line) for cell in sample for line in f"{cell} ".splitlines())
                sheet.set_column(column, column, min(40, max(9, longest + 3)), text)
            for row, cells in enumerate(grid):
                style = heading if row == 0 else block if is_grid else None
                for column, cell in enumerate(cells):
                    if isinstance(cell, int | float):
                        sheet.write_number(row, column, cell, style)
                    elif cell:
                        sheet.write_string(row, column, defuse_apostrophe(str(cell)), style)
                    elif style:
                        sheet.write_blank(row, column, None, style)
            sheet.freeze_panes(1, 0)
            sheet.set_landscape()
            sheet.fit_to_pages(1, 0)
            sheet.repeat_rows(0)
            sheet.set_footer("&L&A&R&P / &N")
            if name in paged:
                sheet.set_h_pagebreaks(
                    [row for row in range(2, len(grid)) if grid[row][0] != grid[row - 1][0]]
                )
            if not is_grid:
                sheet.autofilter(0, 0, len(grid) - 1, len(grid[0]) - 1)
    return stream.getvalue()
