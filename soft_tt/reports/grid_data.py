"""Gathers what a page's script needs to draw the grids of a timetable."""

from typing import Any

from soft_tt.model.problem import Problem
from soft_tt.model.times import Time, members
from soft_tt.phrases import listing, printable
from soft_tt.reports.report import Report
from soft_tt.reports.room_blocks import RoomBlocks
from soft_tt.reports.selection import KINDS, classes_by
from soft_tt.reports.week import attending


def grid_data(report: Report, with_students: bool) -> dict[str, Any]:
    """Gives what a script draws the week grids from. Classes are named by their position."""
    result, problem, axes = report.result, report.result.problem, report.axes
    index = {cls.id: number for number, cls in enumerate(problem.classes)}
    rooms, classes = {room.id: number for number, room in enumerate(problem.rooms)}, []
    for cls in problem.classes:
        item: dict[str, Any] = {
            "id": report.label(cls.id),
            "title": cls.title,
            "who": "; ".join(cls.instructors),
            "groups": listing(attending(report, cls.id), 4),
        }
        if placement := result.timetable.placements.get(cls.id):
            time = placement.time
            item |= grid_time(report, time) | {"span": problem.term.span(time), "room": placement.room or ""}
        classes.append(
            {key: printable(value) if isinstance(value, str) else value for key, value in item.items()}
        )
    # Closures are drawn as classes are, so they follow them in the list.
    blocks, closed = RoomBlocks(report, in_whole_hours=True), {name: list[int]() for name in rooms}
    for name in rooms:
        for block in blocks.closures(name):
            closed[name].append(len(classes))
            classes.append(
                {"id": "Closed", "closed": True, "span": printable(block.span)}
                | grid_time(report, block.time)
            )
    views = {
        kind: [
            [printable(name), [index[cls.id] for cls in group]]
            for name, group in classes_by(result, kind).items()
        ]
        for kind in KINDS
        if kind != "student" or with_students
    }
    return {
        "classes": classes,
        "clashes": [[index[clash.a], index[clash.b], clash.students] for clash in result.clashes],
        "views": [[kind, groups] for kind, groups in views.items() if groups] or [["course", []]],
        "days": [printable(day.label) for day in axes.days],
        "weeks": _week_names(problem) if any("held" in item for item in classes) else [],
        "hours": {start: printable(label) for start, label in problem.term.hour_labels.items()},
        "rooms": [
            {"seats": room.capacity, "kin": [rooms[name] for name in problem.kin[room.id] if name != room.id]}
            | {"closed": closed[room.id]}
            for room in problem.rooms
        ],
    }


def grid_time(report: Report, time: Time) -> dict[str, Any]:
    """Says where a time lies in a grid."""
    weeks = report.axes.weeks(time)
    when = {"days": report.axes.columns_of(time), "start": time.start, "end": time.end, "weeks": weeks}
    return when | {"held": members(time.weeks)} if weeks else when


def _week_names(problem: Problem) -> list[str]:
    if starts := problem.calendar.week_starts:
        return [f"Week {number}, from {day}" for number, day in enumerate(starts, 1)]
    return [f"Week {number}" for number in range(1, problem.term.weeks + 1)]
