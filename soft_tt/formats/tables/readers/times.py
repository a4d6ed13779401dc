"""Reads times.csv, and works out the times that it or the default grid leaves to a row of courses.csv."""

from collections.abc import Callable
from itertools import combinations
from math import comb

from soft_tt.formats.tables.readers.draft import Draft
from soft_tt.formats.tables.rows.dating import DATE_COLUMNS, Dates
from soft_tt.formats.tables.rows.row import Row
from soft_tt.formats.tables.rows.table import Table
from soft_tt.formats.tables.settings import Grid
from soft_tt.formats.values import cells
from soft_tt.formats.values.days import parse_days
from soft_tt.formats.values.times import parse_durations
from soft_tt.model.times import MIDNIGHT, Time, clock, day_names, mask_of, members, merge_times, whole_term
from soft_tt.phrases import listing

_USUAL_DAYS = {2: (0b00101, 0b01010), 3: (0b10101,)}


def read_times(draft: Draft, table: Table) -> None:
    """Adds each row's time to its pattern."""
    for row in table.rows(["start"] if table.has("date") else None):
        name = row.text("pattern")
        times = draft.patterns.setdefault(name and draft.pattern_names.unify(name, row, "pattern"), {})
        dates = draft.dating.dates(row)
        if not (dates and dates.are_single):
            row.required("days")
        row.required("start")
        days, (start, end) = row.get("days", parse_days, 0), row.span()
        weeks, penalty = row.weeks(draft.weeks), row.get("penalty", cells.parse_penalty, 0)
        if dates:
            days = _days_of_dates(draft, row, days, dates)
            weeks &= dates.weeks(days)
        if not weeks and not row.failed:
            row.error("weeks", "none of its dates is in these weeks", "Clear this cell")
        if end is None and not row.failed:
            row.error("end", "is blank", "Give the end, here or with the start, like 9:00-9:50")
        if row.failed or start is None or end is None or penalty is None:
            continue
        time = Time(days, start, end, weeks)
        if times.setdefault(time, penalty) != penalty:
            row.error("penalty", f"an earlier row gives the same time the penalty {times[time]}", "Keep one")
        draft.offered.add(time)


def hours_on_offer(draft: Draft) -> tuple[Time, ...]:
    """Gives the hours of the times table or, where there is none, the whole of the grid."""
    grid = draft.settings.grid
    listed = [time for times in draft.patterns.values() for time in times]
    whole_grid = Time(grid.days, grid.start, grid.end, whole_term(draft.weeks))
    return tuple(merge_times(listed, draft.weeks)) if listed else (whole_grid,)


def _grid_days(grid: Grid, meetings: int) -> list[int]:
    usual = [days for days in _USUAL_DAYS.get(meetings, ()) if days & grid.days == days]
    return usual or [mask_of(days) for days in combinations(members(grid.days), meetings)]


def has_usual_days(grid: Grid, days: int) -> bool:
    """Tells whether the grid offers a class of so many meetings only some of the days that it could take."""
    meetings = days.bit_count()
    return len(_grid_days(grid, meetings)) < comb(grid.days.bit_count(), meetings)


def _grid_times(
    draft: Draft, days: int, start: int | None, meetings: int, lengths: list[int]
) -> dict[Time, int]:
    """Returns the times of the default grid for a class, together with those that it is pinned to.

    A pin may lie off the default grid, which only stands in for times that nobody gave.
    """
    grid, weeks = draft.settings.grid, whole_term(draft.weeks)
    day_sets = _grid_days(grid, meetings or days.bit_count() or 1)
    lengths = lengths or [grid.duration]
    starts = range(grid.start, grid.end, grid.step)
    times = {
        Time(day_set, first, first + length, weeks): 0
        for day_set in dict.fromkeys([*day_sets, *([days] if days else [])])
        for first in dict.fromkeys([*starts, *([] if start is None else [start])])
        for length in lengths
        if first + length <= (MIDNIGHT if first == start else grid.end)
    }
    draft.offered.update(times)
    draft.offered.update(
        Time(grid.days, first, min(grid.end, first + grid.duration), weeks) for first in starts
    )
    return times


def times_of_class(draft: Draft, row: Row, lesson: int = 0) -> tuple[dict[Time, int], dict[Time, str], str]:
    """Returns the class's times with their penalties, those that its pins rule out, and why none is left.

    A lesson, given by its minutes, meets on one day: any of those that the row names.
    """
    lengths = [lesson] if lesson else row.get("duration", parse_durations, list[int]())
    meetings = 1 if lesson else row.get("meetings", cells.parse_number, 0)
    days, (start, end) = row.get("days", parse_days, 0), row.span()
    weeks, dates = row.weeks(draft.weeks), draft.dating.dates(row)
    if row.text("meetings") and not row.failed and not 1 <= meetings <= 7:
        row.error("meetings", f"a class cannot meet on {meetings} days a week", "Write a number from 1 to 7")
    if start is not None and end is not None:
        if lengths and end - start not in lengths:
            what = f"the time pinned is not as long as the {'lessons' if lesson else 'duration'}"
            row.error("start", what, "Correct one of them")
        lengths = [end - start]
    if dates and not lesson:
        days = _days_of_dates(draft, row, days, dates)
    if name := row.text("pattern"):
        name = draft.pattern_names.find(name, row, "pattern") or "?"
    elif draft.patterns and "" not in draft.patterns:
        what = "is blank, but every row of the times table has a pattern"
        row.error("pattern", what, "Name one of its patterns")
    key = (name, *lengths, None, meetings, days, start, end, weeks, dates, bool(lesson))
    if key not in draft.known_times:
        offered = draft.patterns.get(name, {})
        if not (name or offered) and draft.patterns.keys() <= {""}:
            first = start
            if start is None and end is not None:
                first = max(0, end - (lengths or [draft.settings.grid.duration])[0])
            for pinned in [1 << day for day in members(days)] if lesson and days else [days]:
                offered = offered | _grid_times(draft, pinned, first, meetings, lengths)
        draft.known_times[key] = _in_weeks(offered, weeks, dates)
    times = draft.known_times[key]
    dead_end = "" if times else "no time on offer fits its weeks and its length"
    ruled_out: dict[Time, str] = {}
    filters: list[tuple[object, bool, str, Callable[[Time], bool]]] = [
        (lengths, False, f"lasts {listing(map(str, lengths))} minutes", lambda time: time.minutes in lengths),
        (meetings, False, f"meets {_often(meetings)} a week", lambda time: time.days.bit_count() == meetings),
        (
            days,
            True,
            f"is on {' '.join(day_names(days))}",
            lambda time: not time.days & ~days if lesson else time.days == days,
        ),
        (start is not None, True, f"starts at {clock(start or 0)}", lambda time: time.start == start),
        (end, True, f"ends at {clock(end or 0)}", lambda time: time.end == end),
    ]
    for number, (applies, is_pin, wish, fits) in enumerate(filters):
        if applies and times:
            if (step := (key, number)) not in draft.known_times:
                draft.known_times[step] = {time: penalty for time, penalty in times.items() if fits(time)}
            if is_pin:
                lost = (time for time in times if time not in draft.known_times[step])
                ruled_out |= dict.fromkeys(lost, f"pinned in {row.where()}")
            times = draft.known_times[step]
            dead_end = "" if times else f"none of the times on offer to it {wish}"
    if lesson and dead_end and not row.failed:
        remedy = "Add such a time to the times table" if draft.patterns else "Widen [grid] in softtt.toml"
        what = f"a lesson of {lesson} minutes fits no time: {dead_end}"
        row.error("lessons", what, f"{remedy}, or change the lessons")
    return times, ruled_out, dead_end


def _often(times: int) -> str:
    return "once" if times == 1 else f"{times} times"


def _days_of_dates(draft: Draft, row: Row, days: int, dates: Dates) -> int:
    """Returns the days of a class that has dates, and checks that the two agree.

    Single dates pin the days. A class meets on all of its days in each of its weeks.
    """
    column = next(filter(row.text, DATE_COLUMNS))
    if not days and dates.are_single:
        days = dates.days
    if days and not dates.weeks(days):
        row.error(
            column, f"none of its dates is a {' or '.join(day_names(days))}", "Correct the dates or the days"
        )
    elif dates.are_single and {dates.weeks_on[day] for day in members(days | dates.days)} != {
        dates.weeks(days)
    }:
        what = "the dates are not the same days of the week in each of their weeks"
        row.error(column, what, "Give each day of the week a row of its own, with the same class")
    elif days:
        # The term's own first and last week may well be short.
        inner = whole_term(draft.weeks) >> 1 & ~1
        if any((dates.weeks(days) ^ dates.weeks_on[day]) & inner for day in members(days)):
            row.warn(column, "the dates take in part of a week, and the class is placed for all of that week")
            draft.widened.append(row.where())
    return days


def _in_weeks(offered: dict[Time, int], weeks: int, dates: Dates | None) -> dict[Time, int]:
    times: dict[Time, int] = {}
    for time, penalty in offered.items():
        if common := time.weeks & weeks & (dates.weeks(time.days) if dates else -1):
            mine = time if common == time.weeks else time._replace(weeks=common)
            times[mine] = min(penalty, times.get(mine, penalty))
    return times
