"""Renders the report as one web page that needs no network."""

import base64
import hashlib
import math
from importlib.resources import files
from typing import Any

from jinja2 import Environment, StrictUndefined

from soft_tt.phrases import listing, printable
from soft_tt.reports.grid_data import grid_data
from soft_tt.reports.heat_map import heat_map
from soft_tt.reports.listings import before_and_after, closed_rooms, further_listings, swapped_days
from soft_tt.reports.next_steps import on_the_web_page
from soft_tt.reports.report import Report


def render_page(report: Report, with_students: bool = False) -> bytes:
    """Renders the page. It names students only `with_students`, since it may be handed round."""
    folder = files("soft_tt.reports") / "page"
    template = (folder / "report.html").read_text("utf-8")
    style, script = (
        "".join((folder / f"{name}.{suffix}").read_text("utf-8") for name in ("grid", "report"))
        for suffix in ("css", "js")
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
        weeks=grid_data(report, with_students),
        next_steps=on_the_web_page(report),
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
    """Gives the address, within the page, of the week of each subject, such as `class A1` or `group Y2`."""
    problem = report.result.problem
    students = problem.enrollments if with_students else {}
    kinds = {"class": [*problem.class_by_id], "group": [*problem.group_tree.by_id], "student": [*students]}
    kinds["room"] = [*problem.room_by_id]
    return {f"{kind} {name}": f"{kind}={n}" for kind, names in kinds.items() for n, name in enumerate(names)}


def _curve(report: Report) -> dict[str, Any] | None:
    """Draws the best total over time in a box of 100 by 100, with the cost on a logarithmic scale."""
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
