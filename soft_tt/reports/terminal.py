"""Draws text and tables on a terminal."""

import sys
from collections.abc import Iterable, Sequence
from typing import IO

from rich.console import Console
from rich.table import Table
from rich.text import Text

from soft_tt.closed_pipes import silence
from soft_tt.phrases import printable


class _Console(Console):
    """Goes on quietly when its reader has closed the pipe."""

    def on_broken_pipe(self) -> None:
        silence(self.file)  # and go on, since the exit status is still to be settled


def make_console(stream: IO[str] | None = None) -> Console:
    return _Console(file=stream or sys.stdout, markup=False, emoji=False, highlight=False)


def plain(value: object, style: str = "") -> Text:
    """Makes a value safe to print, so that a user's text is never markup or a control code."""
    return Text(f"{value:,}" if isinstance(value, int | float) else printable(str(value)), style=style)


def table(headings: Sequence[str], rows: Iterable[Sequence[object]]) -> Table:
    """Builds a table without lines. A heading that starts with `>` marks a column of figures."""
    result = Table(
        box=None, pad_edge=False, header_style="bold", show_header=any(h.strip(">") for h in headings)
    )
    for heading in headings:
        is_figure = heading.startswith(">")
        result.add_column(
            plain(heading.removeprefix(">")), justify="right" if is_figure else "left", overflow="fold"
        )
    for row in rows:
        result.add_row(*(cell if isinstance(cell, Text) else plain(cell) for cell in row))
    return result


def bullets(console: Console, lines: Sequence[str], most: int | None = None, style: str = "") -> None:
    """Prints a list, of which the lines after the first `most` are only counted."""
    grid = Table.grid(padding=(0, 1))
    grid.add_column()
    grid.add_column(overflow="fold")
    for line in lines[:most]:
        grid.add_row("-", plain(line, style))
    if most is not None and len(lines) > most:
        grid.add_row("-", f"and {len(lines) - most:,} more")
    if lines:
        console.print(grid)
