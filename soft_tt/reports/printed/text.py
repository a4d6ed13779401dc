"""The report on a terminal."""

from rich.console import Console
from rich.text import Text

from soft_tt.phrases import listing
from soft_tt.reports.broken_rules import summary_of
from soft_tt.reports.listings import Listing, before_and_after, further_listings
from soft_tt.reports.report import Report
from soft_tt.reports.terminal import bullets, plain, table

_SCREEN = 24
_WIDEST_TITLE = 48


def print_summary(console: Console, report: Report, most: int | None = 6, names_rules: bool = True) -> None:
    solution = report.solution
    style = "bold green" if solution.is_complete else "bold red"
    console.print(Text.assemble((solution.status.capitalize(), style), ": ", report.verdict, "."))
    bullets(console, report.problems, most)
    _print_figures(console, [*report.headline, ("Total cost", f"{solution.score.total:,}", report.breakdown)])
    if report.distance:
        console.print(plain(report.distance))
    if names_rules and (broken := summary_of(report.result.breaches, report.result.problem.weights.rule)):
        console.print(plain(broken))
    _print_figures(console, report.comforts)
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


def _print_figures(console: Console, rows: list[tuple[str, str, str]]) -> None:
    if rows:
        console.print(
            table(["", ">", ""], [(name, plain(figure, "bold"), note) for name, figure, note in rows])
        )


def print_report(console: Console, report: Report, everything: bool) -> None:
    # The broken rules have a table of their own here.
    with console.capture() as summary:
        print_summary(console, report, None if everything else 4, names_rules=False)
    print_summary(console, report, None if everything else 4, names_rules=False)
    sections = [
        item for item in [*_sections(report, everything), *further_listings(report, True)] if item.rows
    ]
    if not everything:
        lines = max(_SCREEN, console.height if console.is_terminal else 0) - summary.get().count("\n")
        _print_sections(console, sections, _fit(console, sections, lines), with_notes=False)
        return
    _print_sections(console, sections, [len(item.rows) for item in sections], with_notes=True)
    if report.result.problem.warnings:
        console.print("\nWarnings about the input", style="bold")
        bullets(console, report.result.problem.warnings)


def _fit(console: Console, sections: list[Listing], lines: int) -> list[int]:
    """The rows to show of each. A long row takes several lines, which only drawing it tells."""
    for spare in range(lines - 1, 0, -1):
        with console.capture() as drawn:
            _print_sections(console, sections, _share(spare, sections), with_notes=False)
        if drawn.get().count("\n") <= lines:
            return _share(spare, sections)
    return _share(0, sections)


def _print_sections(console: Console, sections: list[Listing], lengths: list[int], with_notes: bool) -> None:
    for item, most in zip(sections, lengths):
        if most:
            counted = f"{item.title} ({most} of {len(item.rows):,})" if most < len(item.rows) else item.title
            console.print()
            console.print(table([counted, *item.headings[1:]], item.rows[:most]))
        if with_notes and item.note:
            console.print(item.note, style="dim")
    if any(most < len(item.rows) for item, most in zip(sections, lengths)):
        hidden = listing(item.title.lower() for item, most in zip(sections, lengths) if not most)
        console.print(f"Pass --all for every line{hidden and ', and for '}{hidden}.", style="dim")


def _share(lines: int, sections: list[Listing]) -> list[int]:
    """Each takes a blank line, its headings and a row. The first four are shown though they do not fit."""
    lengths = [int(number < max(4, lines // 3)) for number in range(len(sections))]
    lines -= 3 * sum(lengths)
    for number in [0, *range(len(sections))] * max(0, lines) if sections else ():
        if lines and 0 < lengths[number] < len(sections[number].rows):
            lengths[number] += 1
            lines -= 1
    return lengths


def _sections(report: Report, everything: bool) -> list[Listing]:
    result = report.result

    def brief(name: str) -> str:
        return report.when(name) if everything else report.axes.brief(result.timetable.placements[name].time)

    def side(name: str) -> str:
        return f"{report.label(name)} {brief(name)}"

    def titled(name: str) -> str:
        text = f"{report.label(name)} {result.problem.class_by_id[name].title}"
        return text if everything or len(text) <= _WIDEST_TITLE else f"{text[: _WIDEST_TITLE - 3]}..."

    pairs = [
        (side(clash.a), side(clash.b) + " (walk)" * clash.walk_only, clash.students)
        for clash in result.clashes
    ]
    classes = [
        (
            titled(name),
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
            rule.label,
            listing(rule.classes or rule.people, len(rule.classes or rule.people) if everything else 2),
            rule.source,
            cost,
        )
        for rule, cost in report.rules
    ]
    worst_classes = f"Worst classes, fuzzy level {report.shares.fuzzy_level:.6f}"
    return [
        Listing("Worst pairs", ["Class", "clashes with", ">students"], pairs),
        Listing(worst_classes, ["Class", ">conflicts", ">students", ">ratio"], classes),
        Listing("Broken preferences", ["Class", "has", ">least", ">penalty"], preferences),
        Listing("Broken rules", ["Rule", "by", "stated in", ">cost"], rules),
    ]
