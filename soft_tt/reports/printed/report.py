"""Prints the summary and the report on a terminal."""

from collections.abc import Sequence

from rich.console import Console
from rich.text import Text

from soft_tt.phrases import listing
from soft_tt.reports.broken_rules import summary_of
from soft_tt.reports.listings import Listing, before_and_after, further_listings
from soft_tt.reports.next_steps import after_reading
from soft_tt.reports.report import Report
from soft_tt.reports.terminal import bullets, plain, table
from soft_tt.reports.wording.summary import Figure

_SCREEN = 24
_WIDEST_TITLE = 48
_ALWAYS_SHOWN = 3  # tables, even if they do not fit on the screen
_LEAST_LINES = 3  # of a table: a blank line, its headings and a row


def print_summary(console: Console, report: Report, most: int | None = 6, names_rules: bool = True) -> None:
    """Prints the status, who is hurt, and what the total is made of. Lists end after `most` lines."""
    solution = report.solution
    style = "bold green" if solution.is_complete else "bold red"
    console.print(Text.assemble((solution.status.capitalize(), style), ": ", report.verdict, "."))
    bullets(console, report.problems, most)
    _print_figures(console, [*report.headline, *report.comforts, *report.room_use])
    parts = [part._replace(name=f"  {part.name}") for part in report.explained_parts]
    _print_figures(console, [report.total, *parts])
    if report.distance:
        console.print(plain(report.distance))
    if names_rules and (broken := summary_of(report.result.breaches, report.result.problem.weights.rule)):
        console.print(plain(broken))
    for line in [*report.notes, *report.remarks]:
        console.print(plain(line))
    if (costs := before_and_after(report)).rows:
        console.print()
        console.print(table(costs.headings, costs.rows))
        if costs.note:
            console.print(costs.note)
    if solution.moved:
        console.print(plain(solution.moved[0]))
        bullets(console, solution.moved[1:], most)


def print_next_steps(console: Console, steps: Sequence[str], unbroken: bool = False) -> None:
    """Prints what to do next. With `unbroken`, a long command stays on one line, for pasting."""
    if len(steps) == 1:
        console.print(plain(f"Next: {steps[0][0].lower()}{steps[0][1:]}"), soft_wrap=unbroken)
    elif steps:
        console.print("Next:")
        for step in steps:
            console.print(plain(f"- {step}"), soft_wrap=unbroken)


def _print_figures(console: Console, figures: Sequence[Figure]) -> None:
    if figures:
        rows = [(name, plain(value, "bold"), note) for name, value, note in figures]
        console.print(table(["", ">", ""], rows))


def print_report(console: Console, report: Report, everything: bool, file: str | None = None) -> None:
    """Prints the summary, and the worst of each table or all of it. `file` names the solution."""
    tables = [
        _clashes(report, everything),
        _broken_rules(report, everything),
        _broken_preferences(report, everything),
        _worst_classes(report, everything),
        *further_listings(report, True),
    ]
    tables = [item for item in tables if item.rows]
    steps = after_reading(report, file)
    if everything:
        _print_everything(console, report, tables)
    else:
        with console.capture() as around_the_tables:
            print_summary(console, report, 4, names_rules=False)
            print_next_steps(console, steps)
        screen = max(_SCREEN, console.height if console.is_terminal else 0)
        lengths = _rows_that_fit(console, tables, screen - around_the_tables.get().count("\n"))
        print_summary(console, report, 4, names_rules=False)
        _print_tables(console, tables, lengths, with_notes=False)
    print_next_steps(console, steps)


def _print_everything(console: Console, report: Report, tables: list[Listing]) -> None:
    print_summary(console, report, None, names_rules=False)
    _print_tables(console, tables, [len(item.rows) for item in tables], with_notes=True)
    console.print("\nThe figures of the paper Soft Scheduling", style="bold")
    _print_figures(console, report.paper_figures)
    if report.result.problem.warnings:
        console.print("\nWarnings about the input", style="bold")
        bullets(console, report.result.problem.warnings)


def _rows_that_fit(console: Console, tables: list[Listing], lines: int) -> list[int]:
    """Chooses how many rows of each table to show. Only drawing a row tells how many lines it takes."""
    for spare in range(lines - 1, 0, -1):
        lengths = _share_lines(spare, tables)
        with console.capture() as drawn:
            _print_tables(console, tables, lengths, with_notes=False)
        if drawn.get().count("\n") <= lines:
            return lengths
    return _share_lines(0, tables)


def _print_tables(console: Console, tables: list[Listing], lengths: list[int], with_notes: bool) -> None:
    for item, most in zip(tables, lengths):
        if most:
            counted = f"{item.title} ({most} of {len(item.rows):,})" if most < len(item.rows) else item.title
            console.print()
            console.print(table([counted, *item.headings[1:]], item.rows[:most]))
        if with_notes and item.note:
            console.print(item.note, style="dim")
    if hidden := listing(item.title.lower() for item, most in zip(tables, lengths) if not most):
        console.print(f"Pass --all for every line, and for {hidden}.", style="dim")
    elif any(most < len(item.rows) for item, most in zip(tables, lengths)):
        console.print("Pass --all for every line.", style="dim")


def _share_lines(lines: int, tables: list[Listing]) -> list[int]:
    """Gives one row to each table that fits, and deals out the other lines. The first table gets double."""
    shown = min(len(tables), max(_ALWAYS_SHOWN, lines // _LEAST_LINES))
    lengths = [1 if number < shown else 0 for number in range(len(tables))]
    left = lines - _LEAST_LINES * shown
    turns = [0, *range(shown)] if shown else []
    for number in turns * max(0, left):
        if left and lengths[number] < len(tables[number].rows):
            lengths[number] += 1
            left -= 1
    return lengths


def _when(report: Report, name: str, in_full: bool) -> str:
    return report.when(name) if in_full else report.axes.brief(report.result.timetable.placements[name].time)


def _clashes(report: Report, in_full: bool) -> Listing:
    rows = []
    for clash in report.result.clashes:
        one, other = (f"{report.label(name)} {_when(report, name, in_full)}" for name in (clash.a, clash.b))
        rows.append((one, f"{other} (walk)" if clash.walk_only else other, clash.students))
    return Listing("Worst clashes", ["Class", "clashes with", ">students"], rows)


def _worst_classes(report: Report, in_full: bool) -> Listing:
    result, rows = report.result, []
    for name in report.worst_classes:
        title = f"{report.label(name)} {result.problem.class_by_id[name].title}"
        if not in_full and len(title) > _WIDEST_TITLE:
            title = f"{title[: _WIDEST_TITLE - 3]}..."
        rows.append(
            (title, result.conflicts[name], result.students_in(name), f"{float(result.ratio(name)):.2f}")
        )
    note = "The ratio is a class's conflicts for each of its students."
    return Listing("Worst classes", ["Class", ">conflicts", ">students", ">ratio"], rows, note)


def _broken_preferences(report: Report, in_full: bool) -> Listing:
    rows = []
    for item in report.preferences:
        has = f"room {item.has}" if item.kind == "room" else _when(report, item.name, in_full)
        rows.append((report.label(item.name), has, item.least, item.penalty))
    return Listing("Broken preferences", ["Class", "has", ">least possible", ">penalty"], rows)


def _broken_rules(report: Report, in_full: bool) -> Listing:
    rows = []
    for rule, cost in report.rules:
        names = rule.classes or rule.people
        rows.append((rule.label, listing(names, len(names) if in_full else 2), rule.source, cost))
    return Listing("Broken rules", ["Rule", "by", "stated in", ">cost"], rows)
