"""The report as one web page that needs no network."""

import base64
import hashlib
import math
from importlib.resources import files
from typing import Any

from jinja2 import Environment, StrictUndefined

from soft_tt.model.problem import Problem
from soft_tt.model.times import Time, members
from soft_tt.phrases import listing, printable
from soft_tt.reports.heat_map import heat_map
from soft_tt.reports.listings import before_and_after, closed_rooms, further_listings, swapped_days
from soft_tt.reports.report import Report
from soft_tt.reports.room_blocks import RoomBlocks
from soft_tt.reports.selection import KINDS, classes_by
from soft_tt.reports.week import attending


def render_page(report: Report, with_students: bool = False) -> bytes:
    folder = files("soft_tt.reports") / "page"
    template, style, script = (
        (folder / f"report.{suffix}").read_text("utf-8") for suffix in ("html", "css", "js")
    )
    environment = Environment(
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        finalize=lambda value: printable(value) if type(value) is str else value,
    )
    environment.filters["thousands"] = "{:,}".format
    environment.globals["listing"] = listing
    page = environment.from_string(template).render(
        report=report,
        solution=report.solution,
        result=report.result,
        index={cls.id: number for number, cls in enumerate(report.result.problem.classes)},
        links=_links(report, with_students),
        weeks=_weeks(report, with_students),
        costs=before_and_after(report),
        listings=[
            item for item in (*further_listings(report, with_students), closed_rooms(report)) if item.rows
        ],
        swapped_days=swapped_days(report.result.problem),
        heat=heat_map(report),
        curve=_curve(report),
        style=style,
        script=script,
        script_hash=base64.b64encode(hashlib.sha256(script.encode()).digest()).decode(),
    )
    return page.encode()


def _links(report: Report, with_students: bool) -> dict[str, str]:
    """Where the script finds the week of `class A1` or `group Y2`."""
    problem = report.result.problem
    students = problem.enrollments if with_students else {}
    kinds = {"class": [*problem.class_by_id], "group": [*problem.group_tree.by_id], "student": [*students]}
    kinds["room"] = [*problem.room_by_id]
    return {f"{kind} {name}": f"{kind}={n}" for kind, names in kinds.items() for n, name in enumerate(names)}


def _weeks(report: Report, with_students: bool) -> dict[str, Any]:
    """What the page's script draws its week grids from. Classes are named by their position."""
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
            item |= _when(report, time) | {"span": problem.term.span(time), "room": placement.room or ""}
        classes.append(
            {key: printable(value) if isinstance(value, str) else value for key, value in item.items()}
        )
    # Closures are drawn as classes are, so they follow them in the list.
    blocks, closed = RoomBlocks(report, in_whole_hours=True), {name: list[int]() for name in rooms}
    for name in rooms:
        for block in blocks.closures(name):
            closed[name].append(len(classes))
            classes.append(
                {"id": "Closed", "closed": True, "span": printable(block.span)} | _when(report, block.time)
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


def _when(report: Report, time: Time) -> dict[str, Any]:
    weeks = report.axes.weeks(time)
    when = {"days": report.axes.columns_of(time), "start": time.start, "end": time.end, "weeks": weeks}
    return when | {"held": members(time.weeks)} if weeks else when


def _week_names(problem: Problem) -> list[str]:
    dates = [f", from {day}" for day in problem.calendar.week_starts] or [""] * problem.term.weeks
    return [f"Week {number}{since}" for number, since in enumerate(dates, 1)]


def _curve(report: Report) -> dict[str, Any] | None:
    """The best total over time, in a box of 100 by 100, on a logarithmic scale of cost."""
    run = report.solution.run
    if not run.history:
        return None
    history = [*run.history, (max(run.seconds, run.history[-1][0], 0.001), run.history[-1][1])]
    costs, end = [max(0, cost) for _, cost in history], history[-1][0]
    low, high = math.log1p(min(costs)), math.log1p(max(costs))
    heights = [95 - 90 * (math.log1p(cost) - low) / (high - low or 1) for cost in costs]
    steps = "".join(
        f"H{100 * seconds / end:.2f}V{height:.2f}" for (seconds, _), height in zip(history, heights)
    )
    path = f"M{100 * history[0][0] / end:.2f} {heights[0]:.2f}{steps}"
    return {"path": path, "high": max(costs), "low": min(costs), "seconds": end}
