"""Builds the sheets of an exported workbook."""

from collections import defaultdict

from soft_tt.formats.sheets.text import Grid
from soft_tt.formats.workbook import write_workbook
from soft_tt.model.times import Time
from soft_tt.reports.class_list import class_list
from soft_tt.reports.json_and_csv import violations
from soft_tt.reports.listings import (
    Listing,
    before_and_after,
    closed_rooms,
    further_listings,
    swapped_days,
    teaching_listings,
)
from soft_tt.reports.report import Report
from soft_tt.reports.room_blocks import Block, RoomBlocks, block_cells
from soft_tt.reports.selection import Selection, classes_by
from soft_tt.reports.week import meetings_of

_ALL_ROOMS = "All rooms"
_MOST_STARTS = 12  # columns of a master view; with more, they are whole hours


def render_workbook(
    report: Report, selection: Selection, own_columns: bool = False, warnings: list[str] | None = None
) -> bytes:
    """Renders the workbook. If the selection leaves classes out, the figures of the whole are left out too.

    A line is added to `warnings` for cells that are too long and had to be cut.
    """
    problem, classes = report.result.problem, selection.classes
    header, *broken = violations(report)
    left_out = problem.class_by_id.keys() - {cls.id for cls in classes}
    kept = [row for row in broken if not left_out or {row[1], row[3]} - left_out - {""}]
    kinds = ("room", "instructor", "course", "group")
    grids = {f"By {kind}": _weeks(report, kind, selection) for kind in kinds}
    grids[_ALL_ROOMS] = _all_rooms(report, selection, is_whole=not left_out)
    sheets = {"Timetable": class_list(report, classes, own_columns)}
    sheets |= {name: grid for name, grid in grids.items() if len(grid) > 1} | {"Violations": [header, *kept]}
    if not left_out:
        for item in _figures(report):
            if item.rows:
                headings = [heading.removeprefix(">").lower() for heading in item.headings]
                sheets[item.title] = [headings, *item.rows]
    return write_workbook(sheets, frozenset(grids), frozenset(grids) - {"By course"}, warnings)


def _figures(report: Report) -> list[Listing]:
    moves = Listing("Moved", ["what moved"], [(line,) for line in report.solution.moved[1:]])
    figures = [
        _summary(report),
        before_and_after(report),
        moves,
        *teaching_listings(report),
        *further_listings(report, False),
    ]
    if any(map(RoomBlocks(report).closed_off_the_grid, report.result.problem.room_by_id)):
        figures.append(closed_rooms(report))
    return figures


def _summary(report: Report) -> Listing:
    solution = report.solution
    rows: Grid = [("Status", solution.status, report.verdict), *report.headline, *report.comforts]
    meanings = {part.name: part.note for part in report.explained_parts}
    rows += [(f"Cost of {name}", cost, meanings.get(name, "")) for name, cost in report.parts.items()]
    total = report.total
    rows += [(total.name, solution.score.total, f"In {total.note}. {report.distance}".rstrip())]
    rows += [*report.room_use, *report.paper_figures]
    notes = [*report.notes, *report.remarks, *swapped_days(solution.problem), *solution.moved[:1]]
    rows += [("Note", "", line) for line in notes]
    return Listing("Summary", ["what", "figure", "note"], rows)


def _weeks(report: Report, kind: str, selection: Selection) -> Grid:
    """Lays out the weeks of every room, instructor, course or group, one below the other."""
    wanted, axes = {cls.id for cls in selection.classes}, report.axes
    grid: Grid = [[kind, "start", *(day.label for day in axes.days)]]
    weeks, placements = classes_by(report.result, kind), report.result.timetable.placements
    rooms = RoomBlocks(report) if kind == "room" else None
    for name in (selection.groups if kind == "group" else ()) or weeks:
        classes = [cls for cls in weeks[name] if cls.id in wanted]
        meetings = meetings_of(report, axes, classes, [name] if kind == "group" else [])
        entries = {key: [_entry(report, kind, *one) for one in found] for key, found in meetings.items()}
        if rooms and (
            classes or name in selection.rooms or len(wanted) == len(report.result.problem.classes)
        ):
            blocks = rooms.of(name, wanted, selection.is_by_rooms_alone)
            listed = [(placements[cls.id].time, report.label(cls.id)) for cls in classes]
            for key, found in block_cells(axes, blocks, listed).items():
                entries.setdefault(key, []).extend(map("\n".join, found))
        for start in sorted({start for _, start in entries}):
            cells = ("\n\n".join(entries.get((day, start), [])) for day in range(len(axes.days)))
            grid.append([name, axes.hour(start), *cells])
    return grid


def _entry(report: Report, kind: str, name: str, lines: list[str]) -> str:
    cls = report.result.problem.class_by_id[name]
    teachers = "" if kind == "instructor" else "; ".join(cls.instructors)
    return "\n".join(filter(None, [lines[0], cls.title, ", ".join(lines[1:]), teachers]))


def _all_rooms(report: Report, selection: Selection, is_whole: bool) -> Grid:
    """Lays out each day as rooms against hours. A class is in brackets in the hours after its first."""
    problem, axes, rooms = report.result.problem, report.axes, RoomBlocks(report)
    wanted = {cls.id for cls in selection.classes}
    booked: dict[str, list[tuple[Time, str]]] = defaultdict(list)
    for name, (time, room) in report.result.timetable.placements.items():
        if room and name in wanted:
            booked[room].append((time, report.label(name)))
    touched = {*selection.rooms, *(other for room in booked for other in problem.kin.get(room, ()))}
    blocked = {
        name: rooms.of(name, wanted, selection.is_by_rooms_alone)
        for name in problem.room_by_id
        if is_whole or name in touched
    }
    times = {time for entries in booked.values() for time, _ in entries}
    times |= {block.time for blocks in blocked.values() for block in blocks}
    if not times:
        return []
    starts, last = sorted({time.start for time in times}), max(max(t.end, t.start + 1) for t in times)
    if len(starts) > _MOST_STARTS and not problem.term.hour_labels:
        starts = list(range(starts[0] // 60 * 60, last, 60))
    grid: Grid = [["day", "room", *map(axes.hour, starts)]]
    for day in (day for day in axes.days if any(map(day.holds, times))):
        for name, blocks in blocked.items():
            classes = sorted(entry for entry in booked[name] if day.holds(entry[0]))
            todays = [block for block in blocks if day.holds(block.time)]
            cells = (_hour(report, classes, todays, *hour) for hour in zip(starts, [*starts[1:], last]))
            grid.append([day.label, name, *cells])
    return grid


def _hour(report: Report, classes: list[tuple[Time, str]], blocks: list[Block], start: int, end: int) -> str:
    """Writes the cell of one room on one day, from `start` to `end`."""
    lines = []
    for time, label in classes:
        if start <= time.start < end:
            lines += [label, report.result.problem.term.span(time), report.axes.weeks(time)]
        elif start < time.end and time.start < end:
            lines.append(f"({label})")
    for time, what, span, is_closure in blocks:
        if start < time.end and time.start < end:
            lines += [f"({what})", span if is_closure else "", report.axes.weeks(time)]
    return "\n".join(filter(None, lines))
