"""Tests the values of a column, for choosing among columns."""

import re

from soft_tt.formats.sheets.columns import Cell, Columns
from soft_tt.formats.values import cells

has_digit = re.compile(r"\d").search
is_number = re.compile(r"\d[\d.,\s]*(?:[eE]\+?\d+)?").fullmatch


def is_count(text: str) -> bool:
    return text.isdecimal() and int(text[:9]) > 1


def unknown_columns(table: Columns) -> list[int]:
    """Returns the columns with values whose headings mean nothing to us."""
    known = {index for places in table.rivals.values() for _, index in places}
    return [index for index, _, values in table.spare_columns() if values and index not in known]


def mostly_like(table: Columns, column: str | int, shape: re.Pattern[str]) -> bool:
    return cells.mostly(shape.fullmatch, table.distinct(column)[:500])


def determines(table: Columns, label: Cell, owner: Cell) -> bool:
    owners: dict[str, str] = {}
    return all(
        owners.setdefault(text, owner(row)) == owner(row) for row in table.body if (text := label(row))
    )
