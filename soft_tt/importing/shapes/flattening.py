"""Turns a sheet of rows into a flat table, without its titles, subheadings, repeated headers and totals."""

import re
from collections import Counter
from dataclasses import replace
from functools import cache
from itertools import pairwise

from soft_tt.errors import Findings
from soft_tt.formats.sheets.columns import column_letter
from soft_tt.formats.sheets.keys import match_key
from soft_tt.formats.sheets.merged import as_table
from soft_tt.formats.sheets.sheet import HEADER_ROWS, Sheet
from soft_tt.formats.values import cells
from soft_tt.formats.vocabulary.concepts import Concept, concepts_in
from soft_tt.importing.flat_table import SUBHEADING, UNNAMED_COLUMN, FlatTable
from soft_tt.importing.header import OfficeHeadings, is_like_data, signature
from soft_tt.importing.shapes.grid.day_finder import DayFinder


def flatten(sheet: Sheet, headings: OfficeHeadings, findings: Findings) -> FlatTable:
    """Finds the header, fills merged cells, and marks the rows that hold no data."""
    lone_cells = {n: text for n, row in enumerate(sheet.rows) if (text := _lone_cell(row))}
    has_header = not headings.lacks_header(sheet.rows[:HEADER_ROWS])
    filled = as_table(sheet, headings, findings) if has_header else _with_merged_rows_filled(sheet)
    top = headings.header_row(filled.rows[:HEADER_ROWS])
    first = top + 1 if has_header else top
    blanked = cache(lambda text: "" if cells.is_null(text) else text)
    rows = [[*map(blanked, row)] for row in filled.rows[first:]]
    header = list(filled.rows[top]) if has_header else []
    longer = [row for row in rows if any(row[len(header) :])]
    # Then the extra cells are not due to a stray separator.
    if 2 * len(longer) > len(rows) or not has_header:
        header += [""] * (max(map(len, rows), default=0) - len(header))
    for row in rows:
        row += [""] * (len(header) - len(row))
    flat = FlatTable(sheet.name, header, rows, first - 1, has_header)
    flat.faults = {(row - first, column): fault for (row, column), fault in filled.faults.items()}
    for number, column in flat.faults:
        if 0 <= number < len(rows) and column < len(rows[number]):
            rows[number][column] = ""
    flat.titles = [text for row in sheet.rows[:top] for text in row if text and text not in header]
    _skip_repeated_headers(flat)
    _join_second_tier(flat)
    _skip_column_numbers(flat)
    _name_columns(flat)
    _read_subheadings(flat, {n - first: text for n, text in lone_cells.items()})
    _skip_totals(flat)
    return flat


def _with_merged_rows_filled(sheet: Sheet) -> Sheet:
    rows = [row.copy() for row in sheet.rows] if sheet.merged else sheet.rows
    for (top, left), (bottom, _) in sheet.merged:
        for row in filter(any, rows[top + 1 : bottom + 1]):
            row[left] = rows[top][left]
    return replace(sheet, rows=rows)


def _lone_cell(row: list[str]) -> str:
    return next(filter(None, row), "") if len(row) - row.count("") == 1 else ""


def _skip_repeated_headers(flat: FlatTable) -> None:
    headed = [(index, text) for index, text in enumerate(flat.header) if text]
    for number, row in enumerate(flat.rows):
        if 2 * sum(row[index] == text for index, text in headed) > max(2, len(headed)) or row == flat.header:
            flat.skipped[number] = "a repeated header"


def _join_second_tier(flat: FlatTable) -> None:
    """Joins the row under the header to it, if that is a second tier.

    Saved as CSV, a header of two tiers is two rows, the second of which fills the gaps of the first.
    """
    if not flat.has_header or len(flat.rows) < 3:
        return
    tier, header = list(flat.rows[0]), flat.header
    fills_gaps = any(text and not heading for text, heading in zip(tier, header))
    has_gaps = any(heading and not text for text, heading in zip(tier, header))
    is_wordy = not any(re.search(r"\d", text) for text in tier) and sum(map(bool, tier)) > 1
    if not (fills_gaps and has_gaps and is_wordy) or is_like_data(tier, flat.rows[1:HEADER_ROWS]):
        return
    above = ""
    for index, text in enumerate(tier[: len(header)]):
        above = header[index] or above
        if text:
            header[index] = text if concepts_in(text) else f"{above} {text}"
    flat.skipped |= {n: "a repeated header" for n, row in enumerate(flat.rows) if row == tier}


def _skip_column_numbers(flat: FlatTable) -> None:
    """Skips the row under the header in which official forms number their columns."""
    for number, row in enumerate(flat.rows[:3]):
        texts = [text for text in dict.fromkeys(row) if text]
        if len(texts) > 4 and texts[:4] == ["1", "2", "3", "4"] and all(map(str.isdecimal, texts)):
            flat.skipped[number] = "the numbers of the columns"


def _name_columns(flat: FlatTable) -> None:
    """Gives every column that holds something a heading of its own, so that a flag can name it."""
    seen: Counter[str] = Counter()
    for index, heading in enumerate(flat.header):
        seen[key := match_key(heading)] += 1
        if not heading and any(row[index] for row in flat.rows):
            flat.header[index] = UNNAMED_COLUMN + column_letter(index)
        elif seen[key] > 1 and len(heading) > 2:  # The T of Tuesday and that of Thursday go by their places.
            flat.header[index] = f"{heading} ({seen[key]})"


def _read_subheadings(flat: FlatTable, lone_cells: dict[int, str]) -> None:
    """Adds a column for the subheadings, such as days or years of study. Each holds down to the next."""
    if sum(map(bool, flat.header)) < 3:
        return
    usual = cache(lambda index: Counter(signature(row[index]) for row in flat.rows[:300] if row[index]))
    subheadings = {}
    for number, text in lone_cells.items():
        row = flat.rows[number] if 0 <= number < len(flat.rows) else []
        if set(row) - {"", text} or number in flat.skipped:
            continue  # Merged cells have filled it.
        if text in row and re.search(r"\d", text) and len(text) <= 20:
            shapes = usual(min(row.index(text), len(flat.header) - 1))
            if 2 * shapes[signature(text)] > shapes.total() > len(lone_cells):
                continue  # It is a course's code, or a further meeting.
        subheadings[number] = text
        if number >= 0:
            flat.skipped[number] = "a title"
    last = max((n for n, row in enumerate(flat.rows) if any(row) and n not in flat.skipped), default=0)
    if not any(0 <= number < last for number in subheadings):
        return
    current = subheadings[max(above)] if (above := [n for n in subheadings if n < 0]) else ""
    under = []
    for number in range(len(flat.rows)):
        current = subheadings.get(number, current)
        under.append(current)
    flat.add_column(SUBHEADING, under.__getitem__)


def _skip_totals(flat: FlatTable) -> None:
    for number, row in enumerate(flat.rows):
        first = next((text for text in row if text and not text.isdecimal()), "")
        if len(first) < 30 and Concept.TOTAL in concepts_in(first) and number not in flat.skipped:
            words = {text for text in row[: flat.own_width] if re.search(r"[^\W\d]", text)}
            if len(words) == 1:
                flat.skipped[number] = "a total"


def fill_down(flat: FlatTable, days: DayFinder) -> None:
    """Copies days and hours down into the blank cells under them.

    Without merged cells, a day is often written only in its first row, and so are its hours.
    """
    rows = flat.data
    for index in range(len(flat.header)):
        sample = [row[index] for row in rows[:200]]
        named = [text for text in sample if text]
        is_once_each = all(text != later for text, later in zip(named, named[1:]))
        is_sparse = sample[:1] == named[:1] and 1 < len(named) < 0.6 * len(sample)
        if is_sparse and is_once_each and len(set(named)) > 1 and all(map(days.day, named)):
            _fill(rows, index)
            for other in range(len(flat.header)):
                texts = [row[other] for row in rows[:200] if row[other]]
                if len(texts) < 0.7 * len(sample) and cells.mostly(re.compile(r"\d[:.h]\d\d").search, texts):
                    _fill(rows, other)


def _fill(rows: list[list[str]], index: int) -> None:
    for above, row in pairwise(rows):
        row[index] = row[index] or above[index]
