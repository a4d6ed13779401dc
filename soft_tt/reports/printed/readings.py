"""Shows how each table was understood."""

import textwrap
from collections.abc import Iterable
from dataclasses import replace

from rich.console import Console

from soft_tt.errors import ColumnReading, TableReading
from soft_tt.phrases import listing
from soft_tt.reports.terminal import bullets, plain, table


def print_readings(console: Console, readings: Iterable[TableReading]) -> None:
    """Prints each table's columns, with what they were read as and an example."""
    rows: list[tuple[object, ...]] = []
    for reading in readings:
        rows.append(tuple(plain(text, "bold") for text in (reading.file, "read as", "for example")))
        for column in _one_for_each_meaning(reading.columns):
            example = column.example.replace("\n", "; ")
            rows.append(
                (
                    f"  {column.heading}",
                    column.meaning,
                    example if len(example) <= 30 else f"{example[:27]}...",
                )
            )
        lines = textwrap.wrap(listing(reading.ignored, 40), 30, break_on_hyphens=False)
        rows += [(f"  {line}", "" if number else "ignored", "") for number, line in enumerate(lines)]
        rows.append(("", "", ""))
    if rows:
        console.print(table(["", "", ""], rows))


def print_verdict(console: Console, causes: list[str]) -> None:
    """Ends the output of `check` with the reasons why no timetable exists, if any were found."""
    console.print(
        "No timetable exists:" if causes else "The input is valid, and nothing plainly rules out a timetable."
    )
    bullets(console, causes)


def _one_for_each_meaning(columns: list[ColumnReading]) -> list[ColumnReading]:
    """Merges the columns that have one meaning, so that hundreds of ticked columns take one line."""
    alike: dict[str, list[ColumnReading]] = {}
    for column in columns:
        alike.setdefault(column.meaning, []).append(column)
    return [
        replace(same[0], heading=listing((column.heading for column in same), 4)) for same in alike.values()
    ]
