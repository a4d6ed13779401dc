"""times.csv, the default grid, and the times that a row of courses.csv leaves its class."""

from collections.abc import Callable
from itertools import combinations

from soft_tt.formats.tables import cells
from soft_tt.formats.tables.draft import Draft
from soft_tt.formats.tables.row import Row
from soft_tt.formats.tables.settings import Grid
from soft_tt.formats.tables.table import Table
from soft_tt.model.times import MIDNIGHT, Time, clock, day_names, mask_of, members, whole_term
from soft_tt.phrases import listing

_USUAL_DAYS = {2: (0b00101, 0b01010), 3: (0b10101,)}


def read_times(draft: Draft, table: Table) -> None:
    for row in table.rows():
        name = row.text("pattern")
        times = draft.patterns.setdefault(name and draft.pattern_names.unify(name, row, "pattern"), {})
        row.required("days")
        row.required("start")
        days, (start, end) = row.get("days", cells.parse_days, 0), row.span()
        weeks, penalty = row.weeks(draft.weeks), row.get("penalty", cells.parse_penalty, 0)
        if end is None and not row.failed:
            row.error("end", "is blank", "Give the end, here or with the start, like 9:00-9:50")
        if row.failed or start is None or end is None or penalty is None:
            continue
        time = Time(days, start, end, weeks)
        if times.setdefault(time, penalty) != penalty:
            row.error("penalty", f"an earlier row gives the same time the penalty {times[time]}", "Keep one")
        draft.offered.add(time)


def _grid_days(grid: Grid, meetings: int) -> list[int]:
    usual = [days for days in _USUAL_DAYS.get(meetings, ()) if days & grid.days == days]
    return usual or [mask_of(days) for days in combinations(members(grid.days), meetings)]


def _grid_times(
    draft: Draft, days: int, start: int | None, meetings: int, lengths: list[int]
) -> dict[Time, int]:
    """A pin may lie off the default grid, which only stands in for times that nobody gave."""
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


def times_of_class(draft: Draft, row: Row) -> tuple[dict[Time, int], dict[Time, str], str]:
    """The class's times with their penalties, those that its pins rule out, and why none is left."""
    lengths, meetings = (
        row.get("duration", cells.parse_durations, list[int]()),
        row.get("meetings", cells.parse_number, 0),
    )
    days, (start, end) = row.get("days", cells.parse_days, 0), row.span()
    weeks = row.weeks(draft.weeks)
    if row.text("meetings") and not row.failed and not 1 <= meetings <= 7:
        row.error("meetings", f"a class cannot meet on {meetings} days a week", "Write a number from 1 to 7")
    if start is not None and end is not None:
        if lengths and end - start not in lengths:
            row.error("start", "the time pinned is not as long as the duration", "Correct one of them")
        lengths = [end - start]
    if name := row.text("pattern"):
        offered = draft.patterns.get(draft.pattern_names.find(name, row, "pattern") or "", {})
    elif "" in draft.patterns or not draft.patterns:
        first = start
        if start is None and end is not None:
            first = max(0, end - (lengths or [draft.settings.grid.duration])[0])
        offered = draft.patterns.get("") or _grid_times(draft, days, first, meetings, lengths)
    else:
        offered = {}
        row.error(
            "pattern", "is blank, but every row of the times table has a pattern", "Name one of its patterns"
        )

    times: dict[Time, int] = {}
    for time, penalty in offered.items():
        if time.weeks & weeks:
            mine = (
                time
                if time.weeks & weeks == time.weeks
                else Time(time.days, time.start, time.end, time.weeks & weeks)
            )
            times[mine] = min(penalty, times.get(mine, penalty))
    dead_end = "" if times else "no time on offer fits its weeks and its length"
    ruled_out: dict[Time, str] = {}
    filters: list[tuple[object, bool, str, Callable[[Time], bool]]] = [
        (lengths, False, f"lasts {listing(map(str, lengths))} minutes", lambda time: time.minutes in lengths),
        (meetings, False, f"meets {meetings} times a week", lambda time: time.days.bit_count() == meetings),
        (days, True, f"is on {' '.join(day_names(days))}", lambda time: time.days == days),
        (start is not None, True, f"starts at {clock(start or 0)}", lambda time: time.start == start),
        (end, True, f"ends at {clock(end or 0)}", lambda time: time.end == end),
    ]
    for applies, is_pin, wish, fits in filters:
        if applies and times:
            if is_pin:
                ruled_out |= {time: f"pinned in {row.where()}" for time in times if not fits(time)}
            times = {time: penalty for time, penalty in times.items() if fits(time)}
            dead_end = "" if times else f"none of the times on offer to it {wish}"
    return times, ruled_out, dead_end
