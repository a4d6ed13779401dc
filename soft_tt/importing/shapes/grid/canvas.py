"""Shows a sheet as the eye sees it, turned if need be so that its hours run down."""

from functools import cached_property
from typing import NamedTuple

from soft_tt.formats.sheets.columns import column_letter
from soft_tt.formats.sheets.sheet import Place, Sheet
from soft_tt.formats.values.cells import is_null
from soft_tt.importing.shapes.grid.fields import FieldColumn, find_fields


class Area(NamedTuple):
    """Holds the bounds of a cell or a merged range, all included."""

    top: int
    left: int
    bottom: int
    right: int


class Canvas:
    """Holds the cells of a sheet, with the text of a merged range in every cell of it."""

    def __init__(self, sheet: Sheet, is_turned: bool) -> None:
        self.is_turned, self.fields = is_turned, find_fields(sheet)
        width = max(map(len, sheet.rows))
        rows = [
            ["" if is_null(text) else text for text in row] + [""] * (width - len(row)) for row in sheet.rows
        ]
        self.rows = [list(column) for column in zip(*rows)] if is_turned else rows
        self.height, self.width = len(self.rows), len(self.rows[0])
        self._areas: dict[Place, Area] = {}
        for first, last in sheet.merged:
            area = Area(*first[::-1], *last[::-1]) if is_turned else Area(*first, *last)
            text = self.rows[area.top][area.left]
            for row in range(area.top, area.bottom + 1):
                for column in range(area.left, area.right + 1):
                    self.rows[row][column], self._areas[row, column] = text, area

    def area(self, row: int, column: int) -> Area:
        return self._areas.get((row, column)) or Area(row, column, row, column)

    @cached_property
    def columns(self) -> list[tuple[str, ...]]:
        return list(zip(*self.rows))

    def texts_down(self, column: int) -> list[tuple[int, str]]:
        """Returns the row and the text of each cell in a column, a merged range counting once."""
        return [
            (row, text)
            for row, text in enumerate(self.columns[column])
            if text and self.area(row, column).top == row
        ]

    def in_sheet(self, row: int, column: int) -> Place:
        return (column, row) if self.is_turned else (row, column)

    def field(self, row: int, column: int) -> FieldColumn | None:
        return self.fields.by_column.get(self.in_sheet(row, column)[1])

    def cell_name(self, row: int, column: int) -> str:
        row, column = self.in_sheet(row, column)
        return f"cell {column_letter(column)}{row + 1}"
