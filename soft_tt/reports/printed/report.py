"""Prints the summary and the report on a terminal."""

from rich.console import Console

from soft_tt.phrases import listing
from soft_tt.reports.broken_rules import summary_of
from soft_tt.reports.listings import Listing, before_and_after, further_listings, teaching_listings
from soft_tt.reports.next_steps import after_reading
from soft_tt.reports.printed.layout import (
    Summary,
    print_figures,
    print_in_full,
    print_input_warnings,
    print_next_steps,
    print_one_screen,
)
from soft_tt.reports.report import Report

_WIDEST_TITLE = 48


def print_summary(console: Console, report: Report) -> None:
    """Prints the status, who is hurt, and what the total is made of."""
    class_summary(report, names_rules=True).print(console, 6)


def class_summary(report: Report, names_rules: bool) -> Summary:
    """Gathers the summary. It need not name the broken rules where a table lists them."""
    result = report.result
    broken = summary_of(result.breaches, result.problem.weights.rule) if names_rules else ""
    return Summary(
        report.solution.status,
        report.verdict,
        report.problems,
        [*report.headline, *report.comforts, *report.room_use],
        report.total,
        report.explained_parts,
        [report.distance, broken, *report.notes, *report.remarks],
        before_and_after(report),
        report.solution.moved,
    )


def print_report(console: Console, report: Report, everything: bool, file: str | None = None) -> None:
    """Prints the summary, and the worst of each table or all of it. `file` names the solution."""
    tables = [
        _clashes(report, everything),
        *teaching_listings(report),
        _broken_rules(report, everything),
        _broken_preferences(report, everything),
        _worst_classes(report, everything),
        *further_listings(report, True),
    ]
    tables = [item for item in tables if item.rows]
    summary, steps = class_summary(report, names_rules=False), after_reading(report, file)
    if everything:
        print_in_full(console, summary, tables)
        console.print("\nThe figures of the paper Soft Scheduling", style="bold")
        print_figures(console, report.paper_figures)
        print_input_warnings(console, report.result.problem.warnings)
    else:
        print_one_screen(console, summary, tables, steps)
    print_next_steps(console, steps)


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
