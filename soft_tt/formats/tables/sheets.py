"""Grids of text, and how a CSV file becomes one."""

import csv
import io
import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from functools import cache
from itertools import islice

from soft_tt import limits
from soft_tt.errors import InputError, refuse
from soft_tt.formats.tables.text import clean

HEADER_ROWS = 30  # how far down a header is looked for
WORKBOOK_SUFFIXES = (".xlsx", ".xlsm", ".ods", ".xls")
# As spreadsheets write them into CSV files, in their user's language: #N/A, #NV, #¡VALOR!, #NOM?, Err:502.
ERROR_VALUE = re.compile(
    r"#(?:N/[ABD]|NV|N\.D\.?|I/T|Н/Д|SAKNAS|PUUTTUU|YOK|HIÁNYZIK|NENÍ_K_DISPOZICI"
    r"|[¡¿]?[^\W\da-z_]{2,12}(?:/0)?[!?])|Err:\d{3}"
)
NO_VALUE = "="  # the fault of a formula whose result was not saved

Place = tuple[int, int]  # row and column, from 0


class Shown(str):
    """A number as its format shows it, such as `30 seats`. `plain` is for columns that want the number."""

    plain: str


@dataclass(frozen=True)
class Sheet:
    name: str  # as messages give it
    rows: list[list[str]]  # row 1 first
    faults: dict[Place, str] = field(default_factory=dict)  # an error value such as #N/A, or NO_VALUE
    merged: list[tuple[Place, Place]] = field(default_factory=list)  # first and last cell
    hidden_rows: list[int] = field(default_factory=list)
    is_hidden: bool = False


def too_many(file: str, what: str, limit: int) -> InputError:
    return refuse(
        file, f"has more than the limit of {limit:,} {what}", "Delete the rows and columns not in use"
    )


def csv_sheet(text: str, file: str, recognised: Callable[[list[str]], int]) -> Sheet:
    """The separator is the one under which some row holds the most known headings."""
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
    if '" ' in text:  # padding after a closing quote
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
    return max(((recognised([clean(cell) for cell in row]), len(row)) for row in rows), default=(0, 0))


def is_workbook(data: bytes) -> bool:
    return data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0"))
