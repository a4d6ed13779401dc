"""The reading layer that all tables share: headers, rows, and errors that say where."""

import re
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import suppress
from functools import lru_cache
from typing import TypeVar

from soft_tt.errors import Findings, InputError, refuse
from soft_tt.formats.tables import cells
from soft_tt.formats.tables.faults import refuse_faults
from soft_tt.formats.tables.names import Names
from soft_tt.formats.tables.schema import Schema, heading_key
from soft_tt.formats.tables.sheets import HEADER_ROWS, Sheet, Shown
from soft_tt.model.times import EVERY_DAY, MIDNIGHT, Time, clock, whole_term
from soft_tt.phrases import listing, suggest

T = TypeVar("T")
D = TypeVar("D")
_FOOTER = re.compile(r"(?:grand )?totals?:?|sum:?|[-=_`]{3,}", re.IGNORECASE)


def column_letter(index: int) -> str:
    return (column_letter(index // 26 - 1) if index >= 26 else "") + chr(ord("A") + index % 26)


class Headings:
    """Matches a row of headings with a table's columns."""

    def __init__(self, schema: Schema, mapping: Mapping[str, str]) -> None:
        self.schema, self.mapping = schema, mapping
        self._known: dict[str, tuple[int, str]] = {}  # heading -> (how far-fetched, column)
        for column, synonyms in schema.columns.items():
            self._known |= {word: (rank, column) for rank, word in enumerate(synonyms.split(), 1)}
        self._known |= {heading_key(column): (0, column) for column in schema.columns}
        self._mapped = {cells.match_key(theirs): (-1, column) for column, theirs in mapping.items()}

    def candidates(self, row: list[str]) -> dict[str, list[tuple[int, int]]]:
        """For each column, the cells that could head it, the likeliest first."""
        found: dict[str, list[tuple[int, int]]] = {}
        for index, cell in enumerate(row[:2000]):
            if match := self._mapped.get(cells.match_key(cell)) or self._known.get(heading_key(cell)):
                found.setdefault(match[1], []).append((match[0], index))
        return {column: sorted(places) for column, places in found.items()}

    def recognised(self, row: list[str]) -> int:
        return len(self.candidates(row))


class Table:
    def __init__(self, sheet: Sheet, headings: Headings, findings: Findings) -> None:
        self.name, self.schema, self.findings = sheet.name, headings.schema, findings
        self._sheet, top = sheet, sheet.rows[:HEADER_ROWS]
        if not any(map(any, sheet.rows)):
            raise refuse(
                self.name, "is empty", f"Add a header row with {listing(self.schema.required)}, or remove it"
            )
        # A title such as "Courses" looks like a header too, but the real one has more headings.
        scores = [(headings.recognised(row), sum(map(bool, row))) for row in top]
        most = max(scores)[0]
        fitting = [number for number, score in enumerate(scores) if score[0] == most and score[1]] or [0]
        self.header_row = fitting[0]
        if most == 1 and scores[fitting[0]][1] == 1:
            plain = [
                n for n in fitting if scores[n][1] > 1 or min(headings.candidates(top[n]).values())[0][0] <= 0
            ]
            self.header_row = (plain or fitting)[0]
        self.header = top[self.header_row]
        self._rows = sheet.rows[self.header_row + 1 :]
        self.rivals = headings.candidates(self.header)
        self.index = {column: places[0][1] for column, places in self.rivals.items()}
        self._used = set(self.index.values())
        for column, theirs in headings.mapping.items():
            if column not in self.rivals or self.rivals[column][0][0] >= 0:
                remedy = suggest(theirs, self.header, f"Correct {column} under [columns.{self.schema.name}]")
                findings.error(
                    self.where(), f"there is no column {theirs!r}, which softtt.toml names", remedy
                )
        for number, row in enumerate(top[: self.header_row], 1):
            if any(row):
                text = " ".join(filter(None, row))
                findings.warn(
                    f"{self.name}, row {number}", f"{text[:40]!r} is above the header, and taken for a title"
                )

    def where(self) -> str:
        return f"{self.name}, row {self.header_row + 1}"

    def spare_columns(self) -> Iterator[tuple[int, str, set[str]]]:
        """The index, heading and values of each column that nothing has claimed."""
        for index in range(max(len(self.header), max(map(len, self._rows), default=0))):
            if index not in self._used:
                values = {row[index] for row in self._rows if index < len(row) and row != self.header}
                yield index, self.header[index] if index < len(self.header) else "", values - {""}

    def claim(self, indices: Iterable[int]) -> None:
        self._used.update(indices)

    def rows(self, required: Iterable[str] | None = None) -> Iterator["Row"]:
        """The rows with something in them. Claim any extra columns first."""
        self._check_header(self.schema.required if required is None else required)
        width, last = len(self.header), next(filter(any, reversed(self._rows)), None)
        footer = last if last and _FOOTER.fullmatch(next(filter(None, last))) else None
        titles = [self.index["title"]] if "title" in self.index else []
        refuse_faults(self._sheet, self.header_row, footer, self._used, titles)
        if not last:
            self.findings.warn(self.name, "has a header but no rows")
        for number, values in enumerate(self._rows, self.header_row + 2):
            if any(values):
                row = Row(self, number, values)
                if values == self.header:
                    self.findings.warn(row.where(), "repeats the header, and is skipped")
                elif values is footer:
                    self.findings.warn(row.where(), "is taken for a total or a footer, and is skipped")
                elif len(values) > width and any(
                    values[i] for i in range(width, len(values)) if i not in self._used
                ):
                    row.error(
                        "",
                        "has more cells than the header",
                        "Put quotes around a cell that holds the separator",
                    )
                else:
                    yield row

    def _check_header(self, required: Iterable[str]) -> None:
        if missing := [column for column in required if column not in self.index]:
            present, section = listing(map(repr, filter(None, self.header))), f"[columns.{self.schema.name}]"
            raise refuse(
                self.where(),
                f"there is no column {listing(missing)} among {present}",
                f'Rename one, or write {missing[0]} = "Your heading" under {section} in softtt.toml',
            )
        for column, ((rank, first), *others) in self.rivals.items():
            if twins := [index for other, index in others if other == rank and index not in self._used]:
                letters = listing(map(column_letter, [first, *twins]))
                raise refuse(
                    self.where(), f"columns {letters} could each be {column}", "Rename or remove all but one"
                )
        ignored = [
            repr(heading) if heading else column_letter(index)
            for index, heading, values in self.spare_columns()
            if index < len(self.header) and (heading or values)
        ]
        if ignored:
            self.findings.warn(self.name, f"ignored column{'s' * (len(ignored) > 1)} {listing(ignored, 40)}")


_weeks = lru_cache(maxsize=4096)(cells.parse_weeks)


class Row:
    """A cell that cannot be read is noted as an error and gives the default, so that reading goes on."""

    __slots__ = ("failed", "number", "table", "values")

    def __init__(self, table: Table, number: int, values: list[str]) -> None:
        self.table, self.number, self.values, self.failed = table, number, values, False

    def where(self, column: str = "") -> str:
        index = self.table.index.get(column)
        heading = column if index is None else self.table.header[index]
        return f"{self.table.name}, row {self.number}" + (f", column {heading}" if column else "")

    def error(self, column: str, what: str, remedy: str) -> None:
        self.failed = True
        self.table.findings.error(self.where(column), what, remedy)

    def at(self, index: int) -> str:
        return self.values[index] if index < len(self.values) else ""

    def text(self, column: str) -> str:
        index = self.table.index.get(column)
        return "" if index is None or index >= len(self.values) else self.values[index]

    def required(self, column: str) -> str:
        if not (text := self.text(column)):
            self.error(column, "is blank", "Fill it in, or delete the row")
        return text

    def get(self, column: str, parse: Callable[[str], T], default: D) -> T | D:
        if not (text := self.text(column)):
            return default
        try:
            return parse(text)
        except InputError as error:
            if isinstance(text, Shown):
                with suppress(InputError):
                    return parse(text.plain)
            self.error(column, error.findings[0].what, error.findings[0].remedy)
            return default

    def items(self, column: str, known: Names | None = None) -> list[str]:
        """A list. Known names decide whether commas separate, or belong to a name."""
        text = self.text(column)
        if known is None:
            return cells.parse_list(text)
        items = [text] if text in known.exact else cells.parse_list(text)
        return [
            part for item in items for part in ([item] if item in known.exact else cells.parse_list(item))
        ]

    def names(self, column: str, known: Names) -> list[str]:
        if not (text := self.text(column)):
            return []
        if name := known.exact.get(text):
            return [name]
        found = (
            known.exact.get(item) or known.find(item, self, column) for item in self.items(column, known)
        )
        return list(dict.fromkeys(filter(None, found)))

    def weeks(self, term: int) -> int:
        return self.get("weeks", lambda text: _weeks(text, term), whole_term(term))

    def span(self) -> tuple[int | None, int | None]:
        start, end = self.get("start", cells.parse_span, (None, None))
        column = "start"
        if (stated := self.get("end", cells.parse_clock, None)) is not None:
            stated = stated or MIDNIGHT
            if end not in (None, stated):
                self.error("end", "differs from the end given with the start", "Keep one of them")
            end, column = stated, "end"
        if start is not None and end is not None and end <= start:
            what = f"the end, {clock(end)}, is not after the start, {clock(start)}"
            self.error(column, what, "Use the 24-hour clock, or add AM and PM")
            return None, None
        return start, end

    def window(self, term: int) -> Time | None:
        """The days, hours and weeks that the row names; None if it names none."""
        if not any(map(self.text, ("days", "start", "end", "weeks"))):
            return None
        start, end = self.span()
        return Time(
            self.get("days", cells.parse_days, EVERY_DAY), start or 0, end or MIDNIGHT, self.weeks(term)
        )
