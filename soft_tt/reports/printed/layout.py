"""Lays out a summary and its tables on a terminal, for classes and for exams alike."""

from collections.abc import Sequence
from typing import NamedTuple

from rich.console import Console
from rich.text import Text

from soft_tt.model.solution import Status
from soft_tt.phrases import listing
from soft_tt.reports.listings import Listing
from soft_tt.reports.terminal import bullets, plain, print_table, table
from soft_tt.reports.wording.summary import Figure

_SCREEN = 24
_ALWAYS_SHOWN = 3  # tables, even if they do not fit on the screen
_LINES_ABOVE = 2  # a table's rows: a blank line, and the headings
_LINES_OF_A_LIST = 4  # in a summary that shares the screen with tables


class Summary(NamedTuple):
    """Holds what a summary says, in the order in which it is printed."""

    status: Status
    verdict: str
    problems: Sequence[str]
    figures: Sequence[Figure]
    total: Figure
    parts: Sequence[Figure]
    remarks: Sequence[str]
    before_and_after: Listing
    moved: Sequence[str]  # a heading, and then a line for each move

    def print(self, console: Console, most: int | None) -> None:
        """Prints the status, who is hurt, and what the total is made of. Lists end after `most` lines."""
        style = "bold green" if self.status in ("optimal", "feasible") else "bold red"
        console.print(Text.assemble((self.status.capitalize(), style), ": ", self.verdict, "."))
        bullets(console, self.problems, most)
        print_figures(console, self.figures)
        print_figures(console, [self.total, *(part._replace(name=f"  {part.name}") for part in self.parts)])
        for line in filter(None, self.remarks):
            console.print(plain(line))
        if (costs := self.before_and_after).rows:
            console.print()
            console.print(table(costs.headings, costs.rows))
            if costs.note:
                console.print(costs.note)
        if self.moved:
            console.print(plain(self.moved[0]))
            bullets(console, self.moved[1:], most)


def print_next_steps(console: Console, steps: Sequence[str], unbroken: bool = False) -> None:
    """Prints what to do next. With `unbroken`, a long command stays on one line, for pasting."""
    if len(steps) == 1:
        console.print(plain(f"Next: {steps[0][0].lower()}{steps[0][1:]}"), soft_wrap=unbroken)
    elif steps:
        console.print("Next:")
        for step in steps:
            console.print(plain(f"- {step}"), soft_wrap=unbroken)


def print_figures(console: Console, figures: Sequence[Figure]) -> None:
    if figures:
        rows = [(name, plain(value, "bold"), note) for name, value, note in figures]
        console.print(table(["", ">", ""], rows))


def print_one_screen(
    console: Console, summary: Summary, tables: list[Listing], steps: Sequence[str], least: int = 1
) -> None:
    """Prints the summary, and as many rows of each table as leave room on the screen for the next steps.

    A table that is shown gets `least` rows, however long the summary is.
    """
    with console.capture() as around_the_tables:
        summary.print(console, _LINES_OF_A_LIST)
        print_next_steps(console, steps)
    screen = max(_SCREEN, console.height if console.is_terminal else 0)
    lengths = _rows_that_fit(console, tables, screen - around_the_tables.get().count("\n"), least)
    summary.print(console, _LINES_OF_A_LIST)
    _print_tables(console, tables, lengths, with_notes=False)


def print_in_full(console: Console, summary: Summary, tables: list[Listing]) -> None:
    summary.print(console, None)
    _print_tables(console, tables, [len(item.rows) for item in tables], with_notes=True)


def print_input_warnings(console: Console, warnings: Sequence[str]) -> None:
    if warnings:
        console.print("\nWarnings about the input", style="bold")
        bullets(console, warnings)


def _rows_that_fit(console: Console, tables: list[Listing], lines: int, least: int) -> list[int]:
    """Chooses how many rows of each table to show. Only drawing a row tells how many lines it takes."""
    for spare in range(lines - 1, 0, -1):
        lengths = _share_lines(spare, tables, least)
        with console.capture() as drawn:
            _print_tables(console, tables, lengths, with_notes=False)
        if drawn.get().count("\n") <= lines:
            return lengths
    return _share_lines(0, tables, least)


def _print_tables(console: Console, tables: list[Listing], lengths: list[int], with_notes: bool) -> None:
    for item, most in zip(tables, lengths):
        if most:
            counted = f"{item.title} ({most} of {len(item.rows):,})" if most < len(item.rows) else item.title
            console.print()
            print_table(console, [counted, *item.headings[1:]], item.rows[:most])
        if with_notes and item.note:
            console.print(item.note, style="dim")
    if hidden := listing(item.title.lower() for item, most in zip(tables, lengths) if not most):
        console.print(f"Pass --all for every line, and for {hidden}.", style="dim")
    elif any(most < len(item.rows) for item, most in zip(tables, lengths)):
        console.print("Pass --all for every line.", style="dim")


def _share_lines(lines: int, tables: list[Listing], least: int) -> list[int]:
    """Gives `least` rows to each table that fits, and deals out the other lines. The first gets double."""
    shown = min(len(tables), max(_ALWAYS_SHOWN, lines // (_LINES_ABOVE + least)))
    lengths = [min(least, len(item.rows)) if number < shown else 0 for number, item in enumerate(tables)]
    left = lines - _LINES_ABOVE * shown - sum(lengths)
    turns = [0, *range(shown)] if shown else []
    for number in turns * max(0, left):
        if left > 0 and lengths[number] < len(tables[number].rows):
            lengths[number] += 1
            left -= 1
    return lengths
