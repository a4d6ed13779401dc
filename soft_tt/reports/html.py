"""The report as one web page that needs no network."""

import base64
import hashlib
import math
from importlib.resources import files
from typing import Any

from jinja2 import Environment, StrictUndefined

from soft_tt.model.times import DAY_NAMES, members, week_ranges, whole_term
from soft_tt.phrases import printable
from soft_tt.reports.report import Report
from soft_tt.reports.selection import KINDS, classes_by
from soft_tt.reports.week import teaching_days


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
    page = environment.from_string(template).render(
        report=report,
        solution=report.solution,
        result=report.result,
        index={cls.id: number for number, cls in enumerate(report.result.problem.classes)},
        weeks=_weeks(report, with_students),
        heat=_heat_map(report),
        curve=_curve(report),
        style=style,
        script=script,
        script_hash=base64.b64encode(hashlib.sha256(script.encode()).digest()).decode(),
    )
    return page.encode()


def _weeks(report: Report, with_students: bool) -> dict[str, Any]:
    """What the page's script draws its week grids from. Classes are named by their position."""
    result, problem = report.result, report.result.problem
    index = {cls.id: number for number, cls in enumerate(problem.classes)}
    classes = []
    for cls in problem.classes:
        item: dict[str, Any] = {
            "id": report.label(cls.id),
            "title": cls.title,
            "who": "; ".join(cls.instructors),
        }
        if placement := result.timetable.placements.get(cls.id):
            time = placement.time
            weeks = "" if time.weeks == whole_term(problem.term.weeks) else week_ranges(time.weeks)
            item |= {"days": members(time.days), "start": time.start, "end": time.end, "weeks": weeks}
            item |= {"room": placement.room or ""}
        classes.append(
            {key: printable(value) if isinstance(value, str) else value for key, value in item.items()}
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
        "views": [[kind, groups] for kind, groups in views.items() if groups],
        "days": teaching_days(problem.times),
    }


def _heat_map(report: Report) -> dict[str, Any] | None:
    """For each room and hour: the share of the term's weeks and the hour's minutes that it is in use."""
    problem = report.result.problem
    placed = [placement for placement in report.result.timetable.placements.values() if placement.room]
    if not placed:
        return None
    days = sorted({day for time, _ in placed for day in members(time.days)})
    hours = range(min(time.start for time, _ in placed) // 60, -(-max(time.end for time, _ in placed) // 60))
    use = {room.id: [[0.0] * len(hours) for _ in days] for room in problem.rooms}
    for time, room in placed:
        for day in members(time.days):
            for column, hour in enumerate(hours):
                minutes = max(0, min(time.end, 60 * hour + 60) - max(time.start, 60 * hour))
                use[room or ""][days.index(day)][column] += (
                    minutes / 60 * time.weeks.bit_count() / problem.term.weeks
                )
    rows = [
        (room, [[min(5, math.ceil(5 * share)) for share in day] for day in use[room.id]])
        for room in problem.rooms
    ]
    return {"days": [DAY_NAMES[day] for day in days], "hours": hours, "rows": rows}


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
