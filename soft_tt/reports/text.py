"""The report on a terminal."""

from collections.abc import Sequence

from rich.console import Console
from rich.text import Text

from soft_tt.phrases import listing
from soft_tt.reports.report import Report
from soft_tt.reports.terminal import bullets, plain, table

_SUMMARY_LINES = 8
_Section = tuple[str, list[str], Sequence[Sequence[object]]]


def print_summary(console: Console, report: Report, most: int | None = 6) -> None:
    solution = report.solution
    style = "bold green" if solution.is_complete else "bold red"
    console.print(Text.assemble((solution.status.capitalize(), style), ": ", report.verdict, "."))
    bullets(console, report.problems, most)
    parts = " + ".join(f"{name} {cost:,}" for name, cost in report.parts.items() if cost)
    rows = [(name, plain(figure, "bold"), note) for name, figure, note in report.headline]
    console.print(table(["", ">", ""], [*rows, ("Total cost", plain(solution.score.total, "bold"), parts)]))
    for line in filter(None, [report.distance, *report.notes]):
        console.print(plain(line))
    if solution.moved:
        console.print(plain(solution.moved[0]))
        bullets(console, solution.moved[1:], most)


def print_report(console: Console, report: Report, everything: bool) -> None:
    print_summary(console, report, None if everything else 4)
    sections = [section for section in _sections(report, everything) if section[2]]
    # Each section takes a blank line and its headings, and the pairs get a double share of the rest.
    spare = max(24, console.height if console.is_terminal else 0) - _SUMMARY_LINES - 2 * len(sections)
    is_cut = False
    for number, (title, headings, rows) in enumerate(sections):
        most = (
            len(rows)
            if everything
            else max(1, (spare * (1 if number else 2) + 2) // (len(sections) + 1) - bool(number > 1))
        )
        is_cut |= most < len(rows)
        counted = f"{title} ({most} of {len(rows):,})" if most < len(rows) else title
        console.print()
        console.print(table([counted, *headings], rows[:most]))
    if is_cut:
        console.print("Pass --all for every line.", style="dim")
    if everything and report.result.problem.warnings:
        console.print("\nWarnings about the input", style="bold")
        bullets(console, report.result.problem.warnings)


def _sections(report: Report, everything: bool) -> list[_Section]:
    result = report.result

    def brief(name: str) -> str:
        return report.when(name) if everything else result.timetable.placements[name].time.brief()

    def side(name: str) -> str:
        return f"{report.label(name)} {brief(name)}"

    pairs = [
        (side(clash.a), side(clash.b) + " (walk)" * clash.walk_only, clash.students)
        for clash in result.clashes
    ]
    classes = [
        (
            f"{report.label(name)} {result.problem.class_by_id[name].title}"[: None if everything else 48],
            result.conflicts[name],
            result.students_in(name),
            f"{float(result.ratio(name)):.2f}",
        )
        for name in report.worst_classes
    ]
    preferences = [
        (
            report.label(item.name),
            f"room {item.has}" if item.kind == "room" else brief(item.name),
            item.least,
            item.penalty,
        )
        for item in report.preferences
    ]
    rules = [
        (
            breach.rule.label,
            listing(breach.classes, len(breach.classes) if everything else 2),
            breach.rule.source,
            cost,
        )
        for breach, cost in report.rules
    ]
    return [
        ("Worst pairs", ["clashes with", ">students"], pairs),
        (
            f"Worst classes, fuzzy level {report.shares.fuzzy_level:.6f}",
            [">conflicts", ">students", ">ratio"],
            classes,
        ),
        ("Broken preferences", ["has", ">least", ">penalty"], preferences),
        ("Broken rules", ["classes", "stated in", ">cost"], rules),
    ]
