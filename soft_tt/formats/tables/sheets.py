"""Grids of text, from CSV files and workbooks alike."""

import csv
import datetime as dt
import io
import re
import zipfile
import zlib
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cache
from itertools import islice

from soft_tt import limits
from soft_tt.errors import InputError, refuse
from soft_tt.formats.files import too_large
from soft_tt.formats.tables.text import clean

HEADER_ROWS = 30  # how far down a header is looked for
WORKBOOK_SUFFIXES = (".xlsx", ".xlsm")


@dataclass(frozen=True)
class Sheet:
    name: str  # as messages give it
    rows: list[list[str]]  # row 1 first


def _too_many(file: str, what: str, limit: int) -> InputError:
    return refuse(
        file, f"has more than the limit of {limit:,} {what}", "Delete the rows and columns not in use"
    )


def csv_sheet(text: str, file: str, recognised: Callable[[list[str]], int]) -> Sheet:
    """The separator is the one under which some row holds the most known headings."""
    if max(text.count("\n"), text.count("\r")) > limits.ROWS:
        raise _too_many(file, "rows", limits.ROWS)
    if declared := re.match(r'"?sep=(.)"?[,;\t]*(?=[\r\n])', text, re.IGNORECASE):
        text = text[declared.end() :]
    separators = declared[1] if declared and declared[1] not in '"\r ' else ",;\t|"
    separator = max(separators, key=lambda mark: _fitness(text[:100_000], mark, recognised))
    if text.count(separator) > limits.CELLS:
        raise _too_many(file, "cells", limits.CELLS)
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
    return Sheet(file, rows)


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


def workbook_sheets(data: bytes, file: str) -> dict[str, Sheet]:
    from python_calamine import CalamineWorkbook

    try:
        _check_size(data, file)
        workbook = CalamineWorkbook.from_filelike(io.BytesIO(data))
        grids = {
            name: workbook.get_sheet_by_name(name).to_python(skip_empty_area=False)
            for name in workbook.sheet_names
        }
    except (InputError, KeyboardInterrupt):
        raise
    except BaseException:  # a panic in the library's Rust code is no Exception
        raise refuse(
            file, "is not a workbook that can be read", "Save it again as .xlsx, without a password"
        ) from None
    return {
        name: Sheet(f"{file}, sheet {name}", [[_as_text(cell) for cell in row] for row in grid])
        for name, grid in grids.items()
    }


def _check_size(data: bytes, file: str) -> None:
    """The library makes room for the whole rectangle up to the farthest cell, so measure that first."""
    try:
        archive = zipfile.ZipFile(io.BytesIO(data))
        if sum(part.file_size for part in archive.infolist()) > limits.UNPACKED_BYTES:
            raise too_large(file, "unpacks to", limits.UNPACKED_BYTES)
        cells = 0
        for part in archive.infolist():
            content = archive.read(part)
            if b"<!ENTITY" in content[:10_000]:
                raise refuse(
                    file, "declares an XML entity, which is never expanded", "Save it again as .xlsx"
                )
            rows = columns = 0
            for match in re.finditer(rb'<(?:\w+:)?c [^>]*?\br="([A-Z]+)(\d+)"[^>]*(?<!/)>', content):
                rows = max(rows, int(match[2]))
                columns = max(
                    columns, sum((letter - 64) * 26**power for power, letter in enumerate(match[1][::-1]))
                )
            cells += rows * columns
            if cells > limits.CELLS:
                raise _too_many(file, "cells", limits.CELLS)
    except (zipfile.BadZipFile, zlib.error):
        raise refuse(
            file, "is damaged, locked or in the old .xls form", "Save it again as .xlsx, without a password"
        ) from None


def _as_text(cell: object) -> str:
    if isinstance(cell, str):
        return clean(cell)
    if isinstance(cell, float):
        return str(int(cell)) if cell.is_integer() else repr(cell)
    if isinstance(cell, dt.datetime) and cell.year < 1905:  # a time of day, on the spreadsheet's day 0
        cell = cell.time()
    if isinstance(cell, dt.time):
        cell = dt.timedelta(
            hours=cell.hour, minutes=cell.minute, seconds=cell.second + cell.microsecond / 1e6
        )
    if isinstance(cell, dt.timedelta):
        return "{:02}:{:02}".format(*divmod(round(cell.total_seconds() / 60), 60))
    return str(cell)
