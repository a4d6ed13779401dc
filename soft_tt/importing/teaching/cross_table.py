"""Finds a block of marks with labels along its top and its left, whatever those stand for."""

import re
from dataclasses import dataclass
from itertools import groupby

from soft_tt.formats.sheets.columns import column_letter
from soft_tt.formats.sheets.sheet import HEADER_ROWS, Sheet
from soft_tt.formats.values import cells
from soft_tt.formats.vocabulary.concepts import Concept, concepts_in
from soft_tt.importing.teaching_marks import could_be_mark, is_known_mark

_SAMPLE_ROWS = 80
_FILLERS = {"min", "minimum", "maximum", "least", "most", "at", "per", "of", "a", "count", "weekly", "needed"}
_FILLERS |= {"teaching", "contact", "timestamp", "rank", "fte", "classes", "target", "required", "owed"}
# These are too often names of people or of subjects.
_NO_HEADING = {Concept.DAY, Concept.DATE, Concept.PROGRAMME, Concept.TIME, Concept.ONLINE}
_IN_A_SURVEY = re.compile(r".*\[([^\[\]]+)\]", re.S)  # `How keen are you? [CS101]`


def is_heading(text: str) -> bool:
    """Tells whether every word is one that headings use, so that it names no person and no course."""
    words = re.findall(r"[^\W\d_]+", text)
    return not re.search(r"\d", text) and all(
        word.casefold() in _FILLERS or concepts_in(word) - _NO_HEADING for word in words
    )


@dataclass(frozen=True)
class Edge:
    """Holds the rows of a cross table, or its columns. Either is called a line here."""

    headings: list[str]  # of the cells that describe a line, such as its name and its hours
    details: list[list[str]]  # those cells, for each line
    places: list[str]  # of each line, such as `row 4` or `column C`
    label: int  # which of the details names the line

    @property
    def labels(self) -> list[str]:
        return [" ".join(cells[self.label].split()) for cells in self.details]


@dataclass(frozen=True)
class CrossTable:
    """Holds the marks, the two edges, and the other texts of the sheet."""

    down: Edge
    across: Edge
    marks: list[list[str]]  # by row
    remarks: list[str]


def find_cross_table(sheet: Sheet) -> CrossTable | None:
    """Takes the header under which the longest run of columns holds marks."""
    width = max(map(len, sheet.rows[: HEADER_ROWS + _SAMPLE_ROWS]), default=0)

    def padded(rows: list[list[str]]) -> list[list[str]]:
        return [
            ["" if cells.is_null(text) else text for text in (row + [""] * width)[:width]] for row in rows
        ]

    sample = padded(sheet.rows[: HEADER_ROWS + _SAMPLE_ROWS])
    runs = {top: _marked_columns(sample, top) for top in range(min(HEADER_ROWS, len(sample)))}
    top = max(runs, key=lambda top: len(runs[top]), default=0)
    if len(columns := runs.get(top, [])) < 2:
        return None
    rows = padded(sheet.rows)
    label = _label_column(rows[top + 1 :], rows[top], columns)
    if label is None:
        return None
    body = _marked_rows(rows, top, label, columns)
    marks = [[rows[row][column] for column in columns] for row in body]
    if len(body) < 2 or not any(map(any, marks)):
        return None
    beside = [n for n in range(width) if n not in columns and (rows[top][n] or n == label)]
    down = Edge(
        [rows[top][n] for n in beside],
        [[rows[row][n] for n in beside] for row in body],
        [f"row {row + 1}" for row in body],
        beside.index(label),
    )
    further = [
        row for n, row in enumerate(rows) if n > top and n not in body and any(row[c] for c in columns)
    ]
    across = Edge(
        ["", *(row[label] for row in further)],
        [[_label(rows[top][column]), *(row[column] for row in further)] for column in columns],
        [f"column {column_letter(column)}" for column in columns],
        0,
    )
    inside = set(body)
    remarks = [text for n, row in enumerate(rows) if n not in inside for text in row if text]
    remarks += [text for row in body for n, text in enumerate(rows[row]) if text and not rows[top][n]]
    return CrossTable(down, across, marks, remarks)


def _label(heading: str) -> str:
    return match[1].strip() if (match := _IN_A_SURVEY.fullmatch(heading)) else heading


def _marked_columns(rows: list[list[str]], top: int) -> list[int]:
    """Returns the longest run of labelled columns of marks, without totals and the like at its ends."""
    header, body = rows[top], rows[top + 1 :]

    def holds_marks(column: int) -> bool:
        texts = [row[column] for row in body if row[column]]
        # One other text may be a course's title.
        others = sum(not could_be_mark(text) for text in texts)
        return not is_known_mark(header[column]) and (others <= 1 or 2 * others < len(texts))

    if sum(bool(text) and not is_known_mark(text) for text in header) < 2:
        return []
    used = [n for n in range(1, len(header)) if header[n]]
    runs = [_trimmed(list(run), header) for fits, run in groupby(used, holds_marks) if fits]
    run = max(runs, key=len, default=[])
    return run if 2 * len({header[column] for column in run}) > len(run) else []


def _trimmed(lines: list[int], labels: list[str]) -> list[int]:
    named = [index for index, line in enumerate(lines) if not is_heading(_label(labels[line]))]
    return lines[named[0] : named[-1] + 1] if named else []


def _label_column(body: list[list[str]], header: list[str], columns: list[int]) -> int | None:
    """Returns the column that names the rows: the first that is headed so, or else the first with words."""
    marked = [row for row in body if any(row[column] for column in columns)]
    wordy = [
        column
        for column in range(columns[0])
        if cells.mostly(lambda text: text and not is_known_mark(text), [row[column] for row in marked])
        and Concept.ASIDE not in concepts_in(header[column])
        and header[column].casefold() != "timestamp"
    ]
    headed = [n for n in wordy if concepts_in(header[n]) & {Concept.TEACHER, Concept.COURSE, Concept.CODE}]
    headed += [n for n in wordy if Concept.NAME in concepts_in(header[n])]
    return next(iter(headed + wordy), None)


def _marked_rows(rows: list[list[str]], top: int, label: int, columns: list[int]) -> list[int]:
    """Returns the labelled rows, without totals, legends and the like before and after them."""
    labels = [row[label] for row in rows]
    body = [
        number
        for number in range(top + 1, len(rows))
        if labels[number] and "=" not in labels[number] and rows[number] != rows[top]
    ]
    # What follows the last mark after a blank row is a remark.
    last = max((number for number in body if any(rows[number][c] for c in columns)), default=top)
    end = next((number for number in range(last, len(rows)) if not any(rows[number])), len(rows))
    totals = {n for n in body if is_heading(labels[n]) and Concept.TOTAL in concepts_in(labels[n])}
    return _trimmed([number for number in body if number < end and number not in totals], labels)
