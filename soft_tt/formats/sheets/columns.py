"""Keeps track of which of a table's cells give each of our columns: one as it stands, or several together."""

import re
from collections.abc import Callable, Iterable, Iterator
from functools import cached_property

from soft_tt.errors import ColumnReading, Findings, TableReading, refuse
from soft_tt.formats.sheets.headings import IGNORE, MAPPED, Headings
from soft_tt.formats.sheets.sheet import HEADER_ROWS, Sheet
from soft_tt.phrases import listing, suggest

Cell = Callable[[list[str]], str]  # a column's text, from a row of the file
_FOOTER = re.compile(r"(?:grand )?totals?:?|sum:?|[-=_`]{3,}", re.IGNORECASE)


def column_letter(index: int) -> str:
    return (column_letter(index // 26 - 1) if index >= 26 else "") + chr(ord("A") + index % 26)


def cell_at(index: int) -> Cell:
    return lambda values: values[index] if index < len(values) else ""


def joined(parts: Iterable[Cell], separator: str = " ") -> Cell:
    cells = list(parts)
    return lambda values: separator.join(filter(None, (cell(values) for cell in cells)))


class Columns:
    """Maps our columns, such as "room", to those of a file.

    `index` has the place of each column that was found. `rivals` has every column whose heading could be it.
    """

    def __init__(self, sheet: Sheet, headings: Headings, findings: Findings) -> None:
        self.name, self.schema, self.findings = sheet.name, headings.schema, findings
        if not any(map(any, sheet.rows)):
            raise refuse(
                self.name, "is empty", f"Add a header row with {listing(self.schema.required)}, or remove it"
            )
        self.header_row = headings.header_row(sheet.rows[:HEADER_ROWS])
        self.has_header_row = True  # False where an import made the headings up, or joined several sheets
        self._sheet = sheet
        self.header = sheet.rows[self.header_row]
        self._rows = sheet.rows[self.header_row + 1 :]
        last = next(filter(any, reversed(self._rows)), None)
        self._footer = last if last and _FOOTER.fullmatch(next(filter(None, last))) else None
        self.rivals = headings.candidates(self.header)
        # Derived cells are put at the end of each row, so their indices are negative.
        self.index = {column: places[0][1] for column, places in self.rivals.items()}
        self._derived: dict[int, tuple[Cell, list[int]]] = {}
        self._claimed: dict[int, str] = {}
        self.dismissed: set[int] = set()  # the columns that softtt.toml says to ignore
        self._follow(headings)
        for number, row in enumerate(sheet.rows[: self.header_row], 1):
            if text := " ".join(filter(None, row)):
                findings.warn(
                    f"{self.name}, row {number}", f"{text[:40]!r} is above the header, and taken for a title"
                )

    def _follow(self, headings: Headings) -> None:
        """Applies the headings that the user named: it ignores some columns, and joins others."""
        for column, places in headings.mapped(self.header).items():
            found = [index for index in places.values() if index is not None]
            if column == IGNORE:
                self.dismissed.update(found)
                continue
            for theirs in (heading for heading, index in places.items() if index is None):
                remedy = suggest(theirs, self.header, f"Correct {column} under [columns.{self.schema.name}]")
                self.findings.error(
                    self.where(), f"there is no column {theirs!r}, which softtt.toml names", remedy
                )
            if len(found) > 1:
                self.derive(column, joined(map(cell_at, found)), found)

    def where(self) -> str:
        return f"{self.name}, row {self.header_row + 1}" if self.has_header_row else self.name

    def has(self, *columns: str) -> bool:
        return all(column in self.index for column in columns)

    def is_mapped(self, column: str) -> bool:
        return column in self.rivals and self.rivals[column][0][0] == MAPPED

    def sources(self, *columns: str) -> list[int]:
        """Returns the file's columns that ours are read from."""
        indices = (self.index[column] for column in columns if column in self.index)
        return [i for index in indices for i in (self._derived[index][1] if index < 0 else [index])]

    def heading_at(self, index: int) -> str:
        if index < 0:
            return " + ".join(map(self.heading_at, self._derived[index][1]))
        return cell_at(index)(self.header)

    def heading(self, column: str) -> str:
        return self.heading_at(self.index[column]) if column in self.index else column

    def cell(self, column: str) -> Cell:
        if (index := self.index.get(column)) is None:
            return lambda values: ""
        return self._derived[index][0] if index < 0 else cell_at(index)

    @cached_property
    def body(self) -> list[list[str]]:
        """Returns the rows of data, for judging a column as a whole."""
        return [row for row in self._rows if any(row) and row != self.header and row is not self._footer]

    def distinct(self, column: str | int) -> list[str]:
        """Returns the values of one of our columns, or of the file's, in their order."""
        if isinstance(column, str) and column not in self.index:
            return []
        cell = cell_at(column) if isinstance(column, int) else self.cell(column)
        return [text for text in dict.fromkeys(map(cell, self.body)) if text]

    def derive(self, column: str, cell: Cell, sources: Iterable[int]) -> None:
        """Makes `column` what `cell` makes of the file's columns `sources`, from now on."""
        self.index[column] = index = -1 - len(self._derived)
        self._derived[index] = cell, list(dict.fromkeys(sources))

    def rewrite(self, column: str, change: Callable[[str], str]) -> None:
        cell, changed = self.cell(column), {text: change(text) for text in self.distinct(column)}
        self.derive(column, lambda values: changed.get(cell(values), ""), self.sources(column))

    def claim(self, indices: Iterable[int], meaning: str) -> None:
        """Marks columns as used, for a reader that takes them by their index."""
        self._claimed |= {index: meaning for index in indices if index >= 0}

    def claim_parts(self, *parts: str) -> None:
        """Marks those of the schema's parts as used that the table has."""
        for part in parts:
            self.claim(self.sources(part), part)

    def keep_rows(self, is_wanted: Callable[[list[str]], bool]) -> int:
        """Passes over the other rows from now on, and returns how many those are."""
        unwanted = {id(row) for row in self.body if not is_wanted(row)}
        self._rows = [[] if id(row) in unwanted else row for row in self._rows]
        del self.body
        return len(unwanted)

    def used(self) -> set[int]:
        return {*self.sources(*self.schema.columns), *self._claimed}

    def spare_columns(self) -> Iterator[tuple[int, str, set[str]]]:
        """Yields the index, heading and values of each column that nothing has claimed."""
        taken = self.used() | self.dismissed
        for index in range(max(len(self.header), max(map(len, self._rows), default=0))):
            if index not in taken:
                yield index, self.heading_at(index), set(self.distinct(index))

    def reading(self) -> TableReading:
        """Returns how each column was understood, with an example, for showing to the user."""

        def example(cell: Cell) -> str:
            return next(filter(None, map(cell, self._rows)), "")

        found = [
            (self.sources(column)[0], ColumnReading(self.heading(column), column, example(self.cell(column))))
            for column in self.schema.columns
            if column in self.index
        ]
        bound = self.sources(*self.schema.columns)
        for index, meaning in self._claimed.items():
            if index not in bound:
                heading = self.heading_at(index) or column_letter(index)
                found.append((index, ColumnReading(heading, meaning, example(cell_at(index)))))
        used = self.used()
        ignored = [
            heading or column_letter(index)
            for index, heading in enumerate(self.header)
            if index not in used and (heading or example(cell_at(index)))
        ]
        columns = [column for _, column in sorted(found, key=lambda pair: pair[0])]
        return TableReading(self.name, self.schema.name, columns, ignored)
