"""Draws text and tables on a terminal."""

import sys
from collections.abc import Iterable, Sequence
from typing import IO

from rich.cells import cell_len
from rich.console import Console
from rich.table import Table
from rich.text import Text

from soft_tt.closed_pipes import silence
from soft_tt.phrases import printable

_LONG_TABLE = 200  # rows


class _Console(Console):
    """Goes on quietly when its reader has closed the pipe."""

    def on_broken_pipe(self) -> None:
        silence(self.file)  # and go on, since the exit status is still to be settled


def make_console(stream: IO[str] | None = None) -> Console:
    return _Console(file=stream or sys.stdout, markup=False, emoji=False, highlight=False)


def plain(value: object, style: str = "") -> Text:
    """Makes a value safe to print, so that a user's text is never markup or a control code."""
    return Text(_text(value), style=style)


def _text(value: object) -> str:
    return f"{value:,}" if isinstance(value, int | float) else printable(str(value))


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


def print_table(console: Console, headings: Sequence[str], rows: Sequence[Sequence[object]]) -> None:
    """Prints a table of plain values. A long one that needs no wrapping is laid out here, for speed."""
    if len(rows) > _LONG_TABLE:
        titles = [heading.removeprefix(">") for heading in headings]
        cells = [[_text(value) for value in row] for row in (titles, *rows)]
        widths = [max(map(cell_len, column)) for column in zip(*cells)]
        if sum(widths) + 2 * (len(widths) - 1) <= console.width:
            head, *lines = ("  ".join(map(_padded, row, widths, headings)) for row in cells)
            console.out(head, style="bold")
            console.out("\n".join(lines))
            return
    console.print(table(headings, rows))


def _padded(text: str, width: int, heading: str) -> str:
    gap = " " * (width - cell_len(text))
    return gap + text if heading.startswith(">") else text + gap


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
