"""Defines the form that every shape of file is brought to: one header over plain rows."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field

from soft_tt.errors import Findings, refuse
from soft_tt.formats.sheets.columns import Columns, column_letter
from soft_tt.formats.sheets.headings import IGNORE, Schema
from soft_tt.formats.sheets.keys import match_key
from soft_tt.formats.sheets.sheet import Place, Sheet
from soft_tt.importing.header import OfficeHeadings
from soft_tt.phrases import listing, suggest

SHEET = "sheet"  # the heading of the column that holds the names of sheets which are read together
UNNAMED_COLUMN = "column "  # with its letter, the heading of a column that has none
SUBHEADING = "subheading"  # the heading of the column that holds the title above each run of rows


@dataclass
class FlatTable:
    """Holds the rows of an office's file under one header, and where each of them came from."""

    name: str
    header: list[str]
    rows: list[list[str]]
    top: int = 0  # how many rows of the file stand above the header
    has_header: bool = True
    titles: list[str] = field(default_factory=list)
    faults: dict[Place, str] = field(default_factory=dict)  # by the index in `rows`
    places: dict[int, str] = field(default_factory=dict)  # of rows that stand elsewhere in the file
    sheets: dict[int, str] = field(default_factory=dict)  # of the rows, where several sheets were joined
    skipped: dict[int, str] = field(default_factory=dict)  # rows that hold no data, each with what it is
    hints: dict[str, dict[str, float]] = field(default_factory=dict)  # evidence, by heading and role
    raw: dict[int, str] = field(default_factory=dict)  # a grid's cell as it was typed
    edges: dict[str, list[str]] = field(default_factory=dict)  # all that they name, even with no class
    doubts: list[str] = field(default_factory=list)  # about the layout of a grid
    is_grid: bool = False
    own_width: int | None = None  # the columns beyond it were added

    def number(self, index: int) -> int:
        """Returns the number that a spreadsheet shows for one of `rows`."""
        return self.top + index + 2

    def place(self, index: int) -> str:
        return self.places.get(index, f"row {self.number(index)}")

    def sheet_of(self, number: int) -> str:
        """Returns the sheet that the row of this number came from, where there are several."""
        return self.sheets.get(number - self.number(0), "")

    def typed(self, number: int) -> str:
        index = number - self.number(0)
        return self.raw.get(index) or " | ".join(filter(None, self.rows[index][: self.own_width]))

    @property
    def data(self) -> list[list[str]]:
        return [row for index, row in enumerate(self.rows) if any(row) and index not in self.skipped]

    def column(self, index: int) -> list[str]:
        return [row[index] for row in self.data]

    def add_column(self, heading: str, text_of: Callable[[int], str]) -> None:
        """Adds a column at the end. `text_of` is given the index of each row."""
        self.own_width = self.own_width or len(self.header)
        for index, row in enumerate(self.rows):
            row.insert(len(self.header), text_of(index) if any(row) else "")
        self.header.append(heading)

    def columns(self, schema: Schema, mapping: Mapping[str, str], findings: Findings) -> Columns:
        """Matches the headings with a schema, and refuses a `mapping` that names a missing heading."""
        headings = OfficeHeadings(
            schema, {ours: self._spelled_out(theirs) for ours, theirs in mapping.items()}
        )
        headings.row = 0
        for column, places in headings.mapped(self.header).items():
            for heading in (text for text, index in places.items() if index is None and column != IGNORE):
                known = listing(map(repr, filter(None, self.header)), 60)
                remedy = suggest(heading, self.header, f"Use one of {known}")
                raise refuse(
                    self.name, f"has no column {heading!r}, which --column names for {column}", remedy
                )
        if not (data := self.data):
            raise refuse(self.name, "has a header but no rows", "Check that it is the right file")
        table = Columns(Sheet(self.name, [self.header, *data]), headings, findings)
        table.header_row = self.top
        table.has_header_row = self.has_header and not self.is_grid and not self.sheets
        return table

    def _spelled_out(self, headings: str) -> list[str]:
        """Returns the headings that a flag joins with `+`. A letter stands for that column's heading."""
        known = {match_key(heading) for heading in self.header}
        letters = {column_letter(index): heading for index, heading in enumerate(self.header) if heading}
        parts, found = headings.split("+"), []
        while parts:  # A heading may hold a + itself.
            end = next((n for n in range(len(parts), 0, -1) if match_key("+".join(parts[:n])) in known), 1)
            text, parts = "+".join(parts[:end]).strip(), parts[end:]
            is_letter = match_key(text) not in known and re.fullmatch("[A-Z]{1,2}", text)
            found.append(letters.get(text, text) if is_letter else text)
        return found


def joined_tables(tables: Mapping[str, FlatTable], name: str) -> FlatTable:
    """Joins like sheets by their headings into one table, with a column for the sheets' names."""
    headings = {match_key(text): text for table in tables.values() for text in table.header if text}
    first = next(iter(tables.values()))
    whole = FlatTable(name, [*headings.values(), SHEET], [], has_header=first.has_header, titles=first.titles)
    whole.own_width = len(headings)
    for label, table in tables.items():
        own = {match_key(text): index for index, text in reversed(list(enumerate(table.header)))}
        order = [own.get(key) for key in headings]
        offset = len(whole.rows)
        for index, row in enumerate(table.rows):
            cells = ["" if column is None else row[column] for column in order]
            whole.rows.append([*cells, label if any(cells) else ""])
            whole.sheets[offset + index] = label
            whole.places[offset + index] = f"{label}, {table.place(index)}"
        whole.skipped |= {offset + index: what for index, what in table.skipped.items()}
        whole.faults |= {
            (offset + row, order.index(column)): fault
            for (row, column), fault in table.faults.items()
            if column in order
        }
    return whole
