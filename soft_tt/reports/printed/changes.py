"""Prints the tables and the names of `softtt diff`, for classes and for exams alike."""

from collections.abc import Mapping, Sequence

from rich.console import Console

from soft_tt.phrases import listing
from soft_tt.reports.terminal import plain, print_table

_ROWS_SHOWN, _NAMES_SHOWN, _ALL = 15, 6, 10**9


def most_names(everything: bool) -> int:
    return _ALL if everything else _NAMES_SHOWN


def print_changes(
    console: Console, headings: Sequence[str], rows: Sequence[Sequence[object]], everything: bool
) -> None:
    """Prints the first rows of a table, or all of them. An empty table prints nothing."""
    most = _ALL if everything else _ROWS_SHOWN
    if rows:
        print_table(console, headings, rows[:most])
    if len(rows) > most:
        console.print(f"Pass --all for the other {len(rows) - most:,}.", style="dim")


def print_names(console: Console, by_title: Mapping[str, Sequence[str]], everything: bool) -> None:
    """Prints each list of names that is not empty, after its title and its length."""
    most = most_names(everything)
    for title, names in by_title.items():
        if names:
            console.print(plain(f"{title} ({len(names):,}): ", "bold") + plain(listing(names, most)))
    if any(len(names) > most for names in by_title.values()):
        console.print("Pass --all for every name.", style="dim")
