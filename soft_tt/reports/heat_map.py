"""Builds the web page's map of how much each room is used in each hour of the week."""

import math
from collections import defaultdict
from collections.abc import Iterable
from typing import Any

from soft_tt.model.times import Time, merge_times
from soft_tt.reports.axes import LabelledDay
from soft_tt.reports.report import Report
from soft_tt.reports.room_blocks import RoomBlocks

_LEVELS = 5


def heat_map(report: Report) -> dict[str, Any] | None:
    """Gives each room's hours, by day, as the names of their shades. None if no class has a room."""
    problem, blocks = report.result.problem, RoomBlocks(report, in_whole_hours=True)
    booked = defaultdict(list)
    for time, room in report.result.timetable.placements.values():
        if room:
            booked[room].append(time)
    if not (times := {time for found in booked.values() for time in found}):
        return None
    days = [day for day in report.axes.days if any(map(day.holds, times))]
    hours = range(min(time.start for time in times) // 60, -(-max(time.end for time in times) // 60))
    rows = []
    for item in problem.rooms:
        used = [time for name in problem.kin[item.id] for time in booked[name]]
        if len(problem.kin[item.id]) > 1:  # two parts may be in use at once
            used = merge_times(used, problem.term.weeks)
        closed = [block.time for block in blocks.closures(item.id)]
        shades = (map(_shade, _shares(used, day, hours), _shares(closed, day, hours)) for day in days)
        rows.append((item, [*map(list, shades)]))
    span = f", from {hours.start}:00 to {hours.stop}:00" if problem.term.has_clock else ""
    is_any_closed = any("closed" in day for _, week in rows for day in week)
    return {"days": [day.label for day in days], "span": span, "rows": rows, "is_any_closed": is_any_closed}


def _shares(times: Iterable[Time], day: LabelledDay, hours: range) -> list[float]:
    """Gives, for each hour, the share of its minutes and of the term's weeks that the times take."""
    shares = [0.0] * len(hours)
    for time in filter(day.holds, times):
        weeks = (time.weeks & day.weeks).bit_count() / day.weeks.bit_count()
        for column, hour in enumerate(hours):
            shares[column] += max(0, min(time.end, 60 * hour + 60) - max(time.start, 60 * hour)) / 60 * weeks
    return shares


def _shade(used: float, closed: float) -> str:
    """Shades an hour by the share of its open part that is in use."""
    if closed and not used:
        return "closed"
    return f"u{math.ceil(_LEVELS * (used / max(1 - closed, used)))}"
