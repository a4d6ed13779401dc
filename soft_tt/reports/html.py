"""Renders the report as one web page that needs no network."""

import base64
import hashlib
import math
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from soft_tt.model.exams.solution import ExamSolution
from soft_tt.model.solution import Run, Solution
from soft_tt.reports.grid_data import grid_data
from soft_tt.reports.heat_map import heat_map
from soft_tt.reports.listings import closed_rooms, further_listings, swapped_days, teaching_listings
from soft_tt.reports.next_steps import on_the_web_page
from soft_tt.reports.page.templates import fill_template, page_file
from soft_tt.reports.printed.layout import Summary
from soft_tt.reports.printed.report import class_summary
from soft_tt.reports.report import Report
from soft_tt.reports.selection import classes_by


def render_page(report: Report, with_students: bool = False) -> bytes:
    """Renders the page. It names students only `with_students`, since it may be handed round."""
    problem = report.result.problem
    subjects: dict[str, Iterable[str]] = {
        "class": problem.class_by_id,
        "group": problem.group_tree.by_id,
        "room": problem.room_by_id,
        "instructor": classes_by(report.result, "instructor"),
        "student": problem.enrollments if with_students else (),
    }
    return fill_page(
        "report",
        report.solution,
        class_summary(report, names_rules=False),
        on_the_web_page(report),
        report=report,
        result=report.result,
        index={cls.id: number for number, cls in enumerate(problem.classes)},
        links=links_to(subjects),
        data=grid_data(report, with_students),
        listings=[
            item
            for item in (
                *teaching_listings(report),
                *further_listings(report, with_students),
                closed_rooms(report),
            )
            if item.rows
        ],
        swapped_days=swapped_days(problem),
        heat=heat_map(report),
    )


def fill_page(
    name: str,
    solution: Solution | ExamSolution,
    summary: Summary,
    next_steps: Sequence[str],
    **values: object,
) -> bytes:
    """Fills in a template of `page/`, with the style and the script of that name and those that all share."""
    style = "".join(page_file(f"{part}.css") for part in dict.fromkeys(("grid", "report", name)))
    script = "".join(page_file(f"{part}.js") for part in ("grid", "controls", name))
    return fill_template(
        f"{name}.html",
        **values,
        solution=solution,
        summary=summary,
        next_steps=next_steps,
        curve=_curve(solution.run),
        style=style,
        script=script,
        script_hash=base64.b64encode(hashlib.sha256(script.encode()).digest()).decode(),
    )


def links_to(kinds: Mapping[str, Iterable[str]]) -> dict[str, str]:
    """Gives the address, within the page, of each subject, such as `class A1` or `group Y2`."""
    return {f"{kind} {name}": f"{kind}={n}" for kind, names in kinds.items() for n, name in enumerate(names)}


def _curve(run: Run) -> dict[str, Any] | None:
    """Draws the best total over time in a box of 100 by 100, with the cost on a logarithmic scale."""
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
