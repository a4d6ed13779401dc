"""Turns the text of a CSV file into a sheet, whatever its separator."""

import csv
import io
import re
from collections.abc import Callable, Iterator
from functools import cache
from itertools import islice

from soft_tt import limits
from soft_tt.errors import refuse
from soft_tt.formats.sheets.sheet import (
    ERROR_VALUE,
    HEADER_ROWS,
    Place,
    Sheet,
    too_many,
)
from soft_tt.formats.sheets.text import clean


def csv_sheet(text: str, file: str, recognised: Callable[[list[str]], int]) -> Sheet:
    """Returns the cells of a CSV file.

    The separator is the one under which some row holds the most known headings.
    """
    if max(text.count("\n"), text.count("\r")) > limits.ROWS:
        raise too_many(file, "rows", limits.ROWS)
    if declared := re.match(r'"?sep=(.)"?[,;\t]*(?=[\r\n])', text, re.IGNORECASE):
        text = text[declared.end() :]
    separators = declared[1] if declared and declared[1] not in '"\r ' else ",;\t|"
    separator = max(separators, key=lambda mark: _fitness(text[:100_000], mark, recognised))
    if text.count(separator) > limits.CELLS:
        raise too_many(file, "cells", limits.CELLS)
    rows: list[list[str]] = []
    cleaned = cache(clean)  # which also lets equal cells share their memory
    try:
        for row in _reader(text, separator, strict=True):
            rows.append([*map(cleaned, row)])
    except csv.Error:
        raise refuse(
            f"{file}, row {len(rows) + 1}",
            "a quotation mark is not closed at the end of its cell, or a cell is far too long",
            'Close it, and write "" for a quotation mark inside quotes',
        ) from None
    has_errors = ("#" in text or "Err:" in text) and ERROR_VALUE.search(text)
    return Sheet(file, rows, _error_values(rows) if has_errors else {})


def _error_values(rows: list[list[str]]) -> dict[Place, str]:
    return {
        (number, index): cell
        for number, row in enumerate(rows)
        for index, cell in enumerate(row)
        if cell.startswith(("#", "Err:")) and ERROR_VALUE.fullmatch(cell)
    }


def _reader(text: str, separator: str, strict: bool) -> Iterator[list[str]]:
    if '" ' in text:  # The csv module refuses spaces after a closing quote, so they are removed.
        text = re.sub(
            rf'(^|{re.escape(separator)}) *("(?:[^"]|"")*") +(?=[{re.escape(separator)}\r\n]|$)',
            r"\1\2",
            text,
            flags=re.M,
        )
    return csv.reader(
        io.StringIO(text, newline=""), delimiter=separator, skipinitialspace=True, strict=strict
    )


def _fitness(text: str, separator: str, recognised: Callable[[list[str]], int]) -> tuple[int, int]:
    try:
        rows = list(islice(_reader(text, separator, strict=False), HEADER_ROWS))
    except csv.Error:
        return 0, 0
    # A whole line of headings, left in one cell, may pass for a single heading.
    rows = [row for row in rows if len(row) != 1 or len(re.findall("[,;\t|]", row[0])) < 2]
    return max(((recognised([clean(cell) for cell in row]), len(row)) for row in rows), default=(0, 0))
