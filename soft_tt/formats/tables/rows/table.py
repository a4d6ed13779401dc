"""Checks the header of a table, and gives the rows under it to the table's reader."""

from collections.abc import Iterable, Iterator

from soft_tt.errors import refuse
from soft_tt.formats.sheets.columns import Columns, column_letter
from soft_tt.formats.sheets.error_cells import refuse_faults
from soft_tt.formats.tables.rows.ignored_columns import warn_of_ignored
from soft_tt.formats.tables.rows.row import Row
from soft_tt.formats.values.times import dawn_of
from soft_tt.phrases import listing


class Table(Columns):
    """Adds checked rows to a table's columns."""

    def rows(self, required: Iterable[str] | None = None) -> Iterator[Row]:
        """Yields the rows with something in them. Any extra columns must be derived and claimed first."""
        self.findings.readings.append(self.reading())
        self._check_header(self.schema.required if required is None else required)
        warn_of_ignored(self)
        width, used = len(self.header), self.used()
        refuse_faults(self._sheet, self.header_row, self._footer, used, self.sources("title"))
        derived = [cell for cell, _ in reversed(self._derived.values())]
        widest = max(width, max(map(len, self._rows), default=0)) if derived else 0
        if not any(map(any, self._rows)):
            self.findings.warn(self.name, "has a header but no rows")
        dawn = dawn_of([*self.distinct("start"), *self.distinct("end")])
        for number, values in enumerate(self._rows, self.header_row + 2):
            if not any(values):
                continue
            row = Row(self, number, values, dawn)
            if values == self.header:
                row.warn("", "repeats the header, and is skipped")
            elif values is self._footer:
                row.warn("", "is taken for a total or a footer, and is skipped")
            elif len(values) > width and any(values[i] for i in range(width, len(values)) if i not in used):
                row.error(
                    "", "has more cells than the header", "Put quotes around a cell that holds the separator"
                )
            else:
                if derived:
                    row.values = [
                        *values,
                        *[""] * (widest - len(values)),
                        *(cell(values) for cell in derived),
                    ]
                yield row

    def _check_header(self, required: Iterable[str]) -> None:
        """Refuses a header that lacks a required column, or has two equally good ones for the same thing."""
        if missing := [column for column in required if column not in self.index]:
            present, section = listing(map(repr, filter(None, self.header))), f"[columns.{self.schema.name}]"
            raise refuse(
                self.where(),
                f"there is no column {listing(missing)} among {present}",
                f'Rename one, or write {missing[0]} = "Your heading" under {section} in softtt.toml',
            )
        used = self.used()
        for column, ((rank, first), *others) in self.rivals.items():
            if first in used and (twins := [i for other, i in others if other == rank and i not in used]):
                letters = listing(map(column_letter, [first, *twins]))
                raise refuse(
                    self.where(), f"columns {letters} could each be {column}", "Rename or remove all but one"
                )
