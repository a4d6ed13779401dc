"""Draws the week of some classes, such as one room's."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence

from rich import box
from rich.console import Console
from rich.table import Table
from rich.text import Text

from soft_tt.model.attending.seated_groups import subgroups_of
from soft_tt.model.counting import classes_and_lessons
from soft_tt.model.parts import Class
from soft_tt.phrases import count, listing
from soft_tt.reports.axes import Axes
from soft_tt.reports.listings import swapped_days
from soft_tt.reports.report import Report
from soft_tt.reports.room_blocks import Block, RoomBlocks, block_cells
from soft_tt.reports.selection import Selection
from soft_tt.reports.teaching import load_and_limits
from soft_tt.reports.terminal import bullets, plain
from soft_tt.scoring.assessment import Clash


def draw_week(console: Console, axes: Axes, cells: Mapping[tuple[int, int], list[Text]]) -> None:
    """Draws a grid of starts by days, or a list by day where the terminal is too narrow for a grid."""
    if console.width < 9 + 10 * len(axes.days):
        for day, start in sorted(cells):
            console.print(
                plain(f"{axes.days[day].label} {axes.hour(start)} ", "bold")
                + Text(" ").join(cells[day, start])
            )
        return
    grid = Table(
        box=box.SQUARE,
        show_lines=any(len(lines) > 2 for lines in cells.values()),
        expand=True,
        padding=(0, 0, 0, 1),
    )
    starts = sorted({start for _, start in cells})
    width = 1 + min(13, max((len(axes.hour(start)) for start in starts), default=5))
    grid.add_column("", width=width, style="bold", overflow="fold")
    for column in axes.days:
        grid.add_column(plain(column.label), ratio=1, overflow="fold")
    for start in starts:
        row = (Text("\n").join(cells.get((day, start), [])) for day in range(len(axes.days)))
        grid.add_row(plain(axes.hour(start)), *row)
    console.print(grid)


def meetings_of(
    report: Report, axes: Axes, classes: list[Class], groups: Sequence[str]
) -> dict[tuple[int, int], list[tuple[str, list[str]]]]:
    """Gives for each column and start the classes there, each with the lines that describe it."""
    meetings = defaultdict(list)
    for cls in classes:
        if placement := report.result.timetable.placements.get(cls.id):
            time, room = placement
            lines = [
                report.label(cls.id),
                axes.until(time),
                room or "",
                axes.weeks(time),
                _who(report, cls, groups),
            ]
            for day in axes.columns_of(time):
                meetings[day, time.start].append((cls.id, list(filter(None, lines))))
    return meetings


def _who(report: Report, cls: Class, groups: Sequence[str]) -> str:
    """Words who of these groups attends a class. It is empty if there is one group and all of it attends."""
    attendance = report.result.problem.attendance
    if len(groups) == 1 and attendance.tree.above[groups[0]].keys() & attendance.whole.get(cls.id, {}).keys():
        return ""
    names = attending(report, cls.id, groups)
    return "" if len(groups) == 1 and names == [*groups] else listing(names, 3)


def attending(report: Report, name: str, akin_to: Sequence[str] = ()) -> list[str]:
    """Lists the groups in a class, with how many of each come where that is not all."""
    attendance, timetable = report.result.problem.attendance, report.result.timetable
    tree, some = attendance.tree, Counter[str](dict.fromkeys(attendance.whole.get(name, ()), 0))
    for crowd in attendance.crowds.get(name, ()):
        some.update({crowd.elective[0]: crowd.students} if crowd.elective else {})
    for party in filter(None, map(attendance.parties.get, timetable.parties.get(name, ()))):
        some.update(subgroups_of(tree, party))
    return [
        f"{some[group]:,} of {group}" if 0 < some[group] < tree.size(group) else group
        for group in some
        if not akin_to or any(tree.are_related(group, other) for other in akin_to)
    ]


def _blocks_of_rooms(report: Report, selection: Selection) -> tuple[list[Block], list[str]]:
    """Gives what else takes the selected rooms, and a line on each that is closed off the grid."""
    rooms, term, blocks, notes = RoomBlocks(report), report.result.problem.term, [], []
    listed = {cls.id for cls in selection.classes}
    for room in selection.rooms:
        for block in rooms.of(room, listed, selection.is_by_rooms_alone):
            blocks.append(block._replace(what=f"{room}: {block.what}") if selection.rooms[1:] else block)
        if times := rooms.closed_off_the_grid(room):
            notes.append(f"Outside teaching hours, {room} is closed {listing(map(term.label, times), 4)}.")
    return blocks, notes


def print_week(console: Console, report: Report, selection: Selection) -> None:
    """Prints the week of the selected classes, and below it what a grid cannot show."""
    names, result = {cls.id for cls in selection.classes}, report.result
    clashes = _clashes_of(report, selection)
    blocks, notes = _blocks_of_rooms(report, selection) if selection.rooms else ([], [])
    console.print(plain(f"{selection.title}: {classes_and_lessons(selection.classes)}", "bold"))
    _print_grid(console, report, selection, clashes, blocks)
    for line in [*notes, *swapped_days(result.problem)]:
        console.print(plain(line))
    if unplaced := [name for name in result.unplaced if name in names]:
        console.print(plain(f"Not placed: {listing(unplaced, len(unplaced))}"))
    if unscheduled := selection.unscheduled:
        console.print(plain(f"Unscheduled: {listing(unscheduled, len(unscheduled))}"))
    for name in selection.instructors:
        if workload := result.staffing.workloads.get(name):
            console.print(plain(f"{name} has a load of {load_and_limits(workload)}."))
    if clashes:
        console.print("! marks a clash:")
        bullets(console, [_describe(clash, is_of_one=len(selection.students) == 1) for clash in clashes])


def _clashes_of(report: Report, selection: Selection) -> list[Clash]:
    """Picks the clashes to mark. For students and groups, both classes must be in their week."""
    names, result = {cls.id for cls in selection.classes}, report.result
    if selection.students:
        weeks = [names.intersection(result.timetable.classes_of.get(name, ())) for name in selection.students]
        return [clash for clash in result.clashes if any({clash.a, clash.b} <= week for week in weeks)]
    if selection.groups:
        return [clash for clash in result.clashes if {clash.a, clash.b} <= names]
    return [clash for clash in result.clashes if clash.a in names or clash.b in names]


def _print_grid(
    console: Console, report: Report, selection: Selection, clashes: list[Clash], blocks: list[Block]
) -> None:
    names, result = {cls.id for cls in selection.classes}, report.result
    marked = {name for clash in clashes for name in (clash.a, clash.b)}
    placed = [(place.time, report.label(n)) for n, place in result.timetable.placements.items() if n in names]
    axes = Axes(result.problem.term, [*(time for time, _ in placed), *(block.time for block in blocks)])
    cells: dict[tuple[int, int], list[Text]] = defaultdict(list)
    for key, meetings in meetings_of(report, axes, selection.classes, selection.groups).items():
        for name, (label, *details) in meetings:
            cells[key].append(plain(f"!{label}", "bold red") if name in marked else plain(label, "bold"))
            cells[key] += [plain(line, "dim") for line in details]
    for key, entries in block_cells(axes, blocks, placed if selection.rooms else []).items():
        cells[key] += [plain(line, "yellow") for lines in entries for line in lines]
    if cells:
        draw_week(console, axes, cells)


def _describe(clash: Clash, is_of_one: bool) -> str:
    """Words a clash. In the week of one student, the number of students is left out."""
    parts = [f"{clash.a} and {clash.b}"]
    if not is_of_one:
        parts.append(count(clash.students, "student"))
    if clash.walk_only:
        parts.append("too little time to walk")
    return ", ".join(parts)
