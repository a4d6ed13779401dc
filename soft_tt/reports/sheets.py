"""The sheets of an exported workbook."""

from collections import defaultdict

from soft_tt.formats.sheets.text import Grid
from soft_tt.formats.tables.output.timetable import timetable_grid
from soft_tt.formats.workbook import write_workbook
from soft_tt.model.parts import Class
from soft_tt.model.times import Time
from soft_tt.reports.listings import Listing, before_and_after, further_listings
from soft_tt.reports.records import violations
from soft_tt.reports.report import Report
from soft_tt.reports.selection import Selection, classes_by
from soft_tt.reports.week import meetings_of

_ALL_ROOMS = "All rooms"
_MOST_STARTS = 12  # columns of a master view; with more, they are whole hours


def render_workbook(report: Report, selection: Selection) -> bytes:
    """What is about the whole timetable is left out of a selection's workbook."""
    problem, classes = report.result.problem, selection.classes
    header, *broken = violations(report)
    left_out = problem.class_by_id.keys() - {cls.id for cls in classes}
    kept = [row for row in broken if not left_out or {row[1], row[3]} - left_out - {""}]
    kinds = ("room", "instructor", "course", "group")
    grids = {f"By {kind}": _weeks(report, kind, selection) for kind in kinds}
    grids[_ALL_ROOMS] = _all_rooms(report, classes, is_whole=not left_out)
    sheets = {"Timetable": timetable_grid(problem, report.result.timetable, classes)}
    sheets |= {name: grid for name, grid in grids.items() if len(grid) > 1} | {"Violations": [header, *kept]}
    for item in [] if left_out else _figures(report):
        if item.rows:
            sheets[item.title] = [
                [heading.removeprefix(">").lower() for heading in item.headings],
                *item.rows,
            ]
    return write_workbook(sheets, frozenset(grids), paged=frozenset(grids) - {"By course"})


def _figures(report: Report) -> list[Listing]:
    moves = Listing("Moved", ["what moved"], [(line,) for line in report.solution.moved[1:]])
    return [_summary(report), before_and_after(report), moves, *further_listings(report, False)]


def _summary(report: Report) -> Listing:
    solution = report.solution
    rows: Grid = [("Status", solution.status, report.verdict), *report.headline, *report.comforts]
    rows += [(f"Cost of {name}", cost, "") for name, cost in report.parts.items()]
    rows += [("Total cost", solution.score.total, report.distance)]
    rows += [("Note", "", line) for line in [*report.notes, *report.remarks, *solution.moved[:1]]]
    return Listing("Summary", ["what", "figure", "note"], rows)


def _weeks(report: Report, kind: str, selection: Selection) -> Grid:
    """The weeks of every room, instructor, course or group, one below the other."""
    wanted, axes = {cls.id for cls in selection.classes}, report.axes
    grid: Grid = [[kind, "start", *(day.label for day in axes.days)]]
    weeks = classes_by(report.result, kind)
    for name in (selection.groups if kind == "group" else ()) or weeks:
        classes = [cls for cls in weeks[name] if cls.id in wanted]
        meetings = meetings_of(report, axes, classes, [name] if kind == "group" else [])
        for start in sorted({start for _, start in meetings}):
            cells = (
                "\n\n".join(_entry(report, kind, *meeting) for meeting in meetings.get((day, start), []))
                for day in range(len(axes.days))
            )
            grid.append([name, axes.hour(start), *cells])
    return grid


def _entry(report: Report, kind: str, name: str, lines: list[str]) -> str:
    cls = report.result.problem.class_by_id[name]
    teachers = "" if kind == "instructor" else "; ".join(cls.instructors)
    return "\n".join(filter(None, [lines[0], cls.title, ", ".join(lines[1:]), teachers]))


def _all_rooms(report: Report, classes: list[Class], is_whole: bool) -> Grid:
    """For each day, the rooms against the hours. A class is in brackets in the hours after its first."""
    problem, axes = report.result.problem, report.axes
    booked: dict[str, list[tuple[Time, str, str]]] = defaultdict(list)
    for cls in classes:
        time, room = report.result.timetable.placements.get(cls.id) or (None, None)
        for other in problem.kin.get(room or "", ()):
            if time and room:
                booked[other].append((time, report.label(cls.id), "" if other == room else room))
    times = {time for entries in booked.values() for time, *_ in entries}
    if not times:
        return []
    starts, last = sorted({time.start for time in times}), max(max(t.end, t.start + 1) for t in times)
    if len(starts) > _MOST_STARTS and not problem.term.hour_labels:
        starts = list(range(starts[0] // 60 * 60, last, 60))
    grid: Grid = [["day", "room", *map(axes.hour, starts)]]
    for day in (day for day in axes.days if any(map(day.holds, times))):
        for name in problem.room_by_id if is_whole else filter(booked.__contains__, problem.room_by_id):
            cells: list[list[str]] = [[] for _ in starts]
            for time, label, elsewhere in sorted(item for item in booked[name] if day.holds(item[0])):
                for lines, start, end in zip(cells, starts, [*starts[1:], last]):
                    if start <= time.start < end and not elsewhere:
                        lines += filter(None, [label, problem.term.span(time), axes.weeks(time)])
                    elif start < time.end and time.start < end:
                        lines.append(f"({label} in {elsewhere})" if elsewhere else f"({label})")
            grid.append([day.label, name, *map("\n".join, cells)])
    return grid
