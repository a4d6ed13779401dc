"""Reads .xls, the form of Excel 97 to 2003."""

import io
from typing import Any

import xlrd

from soft_tt import limits
from soft_tt.formats.sheets.sheet import Sheet, too_many
from soft_tt.formats.sheets.text import clean
from soft_tt.formats.sheets.workbooks import numbers


def read_xls(data: bytes, file: str) -> dict[str, Sheet]:
    """Returns the sheets of an .xls file, by name."""
    book = xlrd.open_workbook(
        file_contents=data, formatting_info=True, on_demand=True, ragged_rows=True, logfile=io.StringIO()
    )
    codes = {key: form.format_str for key, form in book.format_map.items()} | numbers.BUILT_IN_FORMATS
    formats = [codes.get(style.format_key) or "General" for style in book.xf_list]
    sheets, cells = {}, 0
    for page in book:
        if (cells := cells + page.nrows * page.ncols) > limits.CELLS:
            raise too_many(file, "cells", limits.CELLS)
        sheet = sheets[page.name] = Sheet(
            f"{file}, sheet {page.name}",
            [],
            merged=[((top, left), (below - 1, right - 1)) for top, below, left, right in page.merged_cells],
            hidden_rows=sorted(row for row, details in page.rowinfo_map.items() if details.hidden),
            is_hidden=bool(page.visibility),
        )
        for number, row in enumerate(page.get_rows()):
            sheet.rows.append([_as_text(cell, formats, bool(book.datemode)) for cell in row])
            for column, cell in enumerate(row):
                if cell.ctype == xlrd.XL_CELL_ERROR:
                    sheet.faults[number, column] = xlrd.error_text_from_code.get(cell.value, "#N/A")
    return sheets


def _as_text(cell: Any, formats: list[str], from_1904: bool) -> str:
    if cell.ctype in (xlrd.XL_CELL_NUMBER, xlrd.XL_CELL_DATE):
        return numbers.formatted(float(cell.value), formats[cell.xf_index], from_1904)
    return str(bool(cell.value)) if cell.ctype == xlrd.XL_CELL_BOOLEAN else clean(str(cell.value))
