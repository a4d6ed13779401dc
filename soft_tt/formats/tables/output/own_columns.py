"""Adds the columns of the courses table, as they were typed, to a list of classes."""

from collections.abc import Sequence

from soft_tt.formats.sheets.text import Grid
from soft_tt.model.parts import OwnColumns

# The column that names a class's row. All that follow it are the input's, and no part of the timetable.
INPUT_ROW = "input_row"


def with_own_columns(grid: Grid, sources: Sequence[str], own: OwnColumns) -> Grid:
    """Extends each row of `grid` by the row of the courses table that `sources` names for it."""
    header = [*map(str, grid[0]), INPUT_ROW]
    taken = {heading.casefold() for heading in header}
    for heading in own.headings:
        free, number = heading, 0
        while free.casefold() in taken:
            number += 1
            free = f"{heading} (input)" if number == 1 else f"{heading} (input {number})"
        taken.add(free.casefold())
        header.append(free)
    blanks = [""] * len(own.headings)
    rows = ([*row, source, *own.rows.get(source, blanks)] for row, source in zip(grid[1:], sources))
    return [header, *rows]
