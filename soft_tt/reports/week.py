"""The week of some classes, such as one room's."""

from collections import defaultdict
from collections.abc import Iterable, Mapping

from rich import box
from rich.console import Console
from rich.table import Table
from rich.text import Text

from soft_tt.formats.tables.text import Grid
from soft_tt.model.parts import Class
from soft_tt.model.times import DAY_NAMES, Time, clock, members, week_ranges, whole_term
from soft_tt.phrases import count, listing
from soft_tt.reports.report import Report
from soft_tt.reports.selection import Selection, classes_by
from soft_tt.reports.terminal import bullets, plain


def teaching_days(times: Iterable[Time]) -> list[int]:
    return sorted({0, 1, 2, 3, 4} | {day for time in times for day in members(time.days)})


def draw_week(console: Console, days: list[int], cells: Mapping[tuple[int, int], list[Text]]) -> None:
    """A grid of starts by days. Where the terminal is too narrow for one, a list by day."""
    if console.width < 9 + 10 * len(days):
        for day, start in sorted(cells):
            console.print(
                Text(f"{DAY_NAMES[day]} {clock(start)} ", "bold") + Text(" ").join(cells[day, start])
            )
        return
    grid = Table(
        box=box.SQUARE,
        show_lines=any(len(lines) > 2 for lines in cells.values()),
        expand=True,
        padding=(0, 0, 0, 1),
    )
    grid.add_column("", width=6, style="bold")
    for day in days:
        grid.add_column(DAY_NAMES[day], ratio=1, overflow="fold")
    for start in sorted({start for _, start in cells}):
        grid.add_row(clock(start), *(Text("\n").join(cells.get((day, start), [])) for day in days))
    console.print(grid)


def _meetings(report: Report, classes: list[Class]) -> dict[tuple[int, int], list[tuple[str, list[str]]]]:
    """For each day and start: each class there, and the lines that describe it."""
    meetings, term = defaultdict(list), whole_term(report.result.problem.term.weeks)
    for cls in classes:
        if placement := report.result.timetable.placements.get(cls.id):
            time, room = placement
            weeks = f"weeks {week_ranges(time.weeks)}" if time.weeks != term else ""
            lines = list(filter(None, [report.label(cls.id), f"to {clock(time.end)}", room or "", weeks]))
            for day in members(time.days):
                meetings[day, time.start].append((cls.id, lines))
    return meetings


def print_week(console: Console, report: Report, selection: Selection) -> None:
    names, result = {cls.id for cls in selection.classes}, report.result
    if selection.students:
        weeks = [names.intersection(result.timetable.classes_of.get(name, ())) for name in selection.students]
        clashes = [clash for clash in result.clashes if any({clash.a, clash.b} <= week for week in weeks)]
    else:
        clashes = [clash for clash in result.clashes if clash.a in names or clash.b in names]
    marked = {name for clash in clashes for name in (clash.a, clash.b)}
    cells = {
        key: [
            plain(
                "!" * (name in marked and not number) + line,
                "dim" if number else "bold red" if name in marked else "bold",
            )
            for name, lines in meetings
            for number, line in enumerate(lines)
        ]
        for key, meetings in _meetings(report, selection.classes).items()
    }
    console.print(plain(f"{selection.title}: {count(len(names), 'class')}", "bold"))
    if cells:
        draw_week(
            console,
            teaching_days(result.timetable.placements[n].time for n in names - set(result.unplaced)),
            cells,
        )
    if unplaced := [name for name in result.unplaced if name in names]:
        console.print(plain(f"Not placed: {listing(unplaced, len(unplaced))}"))
    if clashes:
        console.print("! marks a clash:")
    lines = [
        f"{clash.a} and {clash.b}"
        + ("" if len(selection.students) == 1 else f", {count(clash.students, 'student')}")
        + ", too little time to walk" * clash.walk_only
        for clash in clashes
    ]
    bullets(console, lines)


def week_sheet(report: Report, kind: str, classes: list[Class]) -> Grid:
    """The weeks of every room, instructor or course, one below the other."""
    wanted, days = {cls.id for cls in classes}, teaching_days(report.result.problem.times)
    grid: Grid = [[kind, "start", *(DAY_NAMES[day] for day in days)]]
    for name, group in classes_by(report.result, kind).items():
        meetings = _meetings(report, [cls for cls in group if cls.id in wanted])
        for start in sorted({start for _, start in meetings}):
            cells = (
                "\n".join(
                    f"{lines[0]}\n{', '.join(lines[1:])}" for _, lines in meetings.get((day, start), [])
                )
                for day in days
            )
            grid.append([name, clock(start), *cells])
    return grid
