"""Finds the edges of a grid along which the hours, or else the days, run down."""

import re
from dataclasses import dataclass, replace
from functools import cache, lru_cache
from itertools import pairwise
from statistics import median_low
from typing import Literal

from soft_tt.formats.values import cells
from soft_tt.formats.values.dates_in_text import DATE
from soft_tt.formats.values.patterns import spans_in
from soft_tt.formats.values.periods import SHIFT_CODE, are_periods, parse_periods
from soft_tt.formats.values.times import NOON, parse_clock, parse_hours
from soft_tt.importing.columns.looks import like_a_title
from soft_tt.importing.shapes.grid.canvas import Canvas
from soft_tt.importing.shapes.grid.day_finder import DayFinder
from soft_tt.model.times import MIDNIGHT

# This matches `9:30`, `9.30 am`, `9 am` or `9h`, but no bare number.
_MARKED_CLOCK = re.compile(
    r"(?i)(?<![\d.:/])\d\d?(?:(?: ?[:.h] ?\d\d(?::00)?)(?: ?[ap]\.?m\.?)?| ?[ap]\.?m\.?|h\b)(?![\d/]|\.\d)"
)
_MOST_PERIODS = 18
_BARE_HOURS = re.compile(r"(\d\d?)(?: ?[-–] ?(\d\d?))?")  # 8, or 8-9
AxisKind = Literal["hours", "periods", "days"]
_SPAN_WITHOUT_COLONS = re.compile(r"^(\d\d?)[-_ ]?(\d\d) ?- ?(\d\d?)[-_ ](\d\d)$")  # 8-30 - 9-50
_RANGE_OF_HOURS = re.compile(r"0?[5-9]-10|1[2-4]-15|1[7-9]-20")  # 8-10, which is not 8:10
_DASHED_CLOCK = re.compile(r"(?<![\d:.])(\d\d?)-([0-5][05])(?![\d:.]| ?[apAP])")  # 9-30
_HOURS_OR_PERIODS = re.compile(r"\d[:.]\d\d ?- ?\d|\d ?- ?\d+$")  # 9:00-9:50, or 1-2


@dataclass(frozen=True)
class Slot:
    """Holds one step along an edge. It has hours, a period or a day."""

    top: int
    bottom: int
    start: int = 0
    end: int = 0
    period: str = ""
    day: str = ""
    lead: int = 0  # how many of its rows stand above its name
    label: str = ""  # of the room or group, where each hour has a row for each


@dataclass
class Axis:
    """Holds one edge of a grid: its columns, and the slots along it."""

    first_column: int
    last_column: int
    runs: list[list[Slot]]  # each is a day's hours, or a week's days

    @property
    def is_timed(self) -> bool:
        return not self.runs[0][0].day


@lru_cache(maxsize=8192)
def _hours_in(text: str) -> tuple[int, int] | None:
    """Returns a cell's start and its end, which is 0 if there is none.

    A period's name may stand beside them.
    """
    text = _SPAN_WITHOUT_COLONS.sub(r"\1:\2-\3:\4", text)
    if not _RANGE_OF_HOURS.fullmatch(text):
        text = _DASHED_CLOCK.sub(r"\1:\2", text)
    if len(text) > 50 or len(re.findall(r"[^\W\d]", text)) > 16:
        return None
    if re.fullmatch(r"(?i)12(?::00)? ?noon", text):
        return NOON, 0
    clocks = _MARKED_CLOCK.findall(text)
    spans = [span for span in spans_in(text) if re.search(r"\d{3}|\D", "".join(span))]
    ends = spans[0] if len(clocks) < 2 and len(spans) == 1 else clocks[:1] + clocks[1:][-1:]
    if not ends or not all(cells.reads(parse_clock, end) for end in ends):
        return None
    start, end = parse_hours(ends[0], ends[1]) if ends[1:] else (parse_clock(ends[0]), 0)
    return None if start % 5 or start < 60 else (start, end)


def _could_be_time(text: str) -> bool:
    return len(text) < 50 and bool(are_periods(text) or SHIFT_CODE.fullmatch(text) or _hours_in(text))


def _timed_runs(canvas: Canvas, column: int) -> list[list[Slot]]:
    """Returns the slots that a column's times of day make, in runs that each go forward through one day."""
    runs: list[list[Slot]] = []
    for row, (start, end) in sorted(_hours_by_row(canvas.texts_down(column)).items()):
        before = runs[-1][-1].start if runs else MIDNIGHT
        start = _on_24_hour_clock(start, before)
        if 0 < end <= start:
            end += NOON
        elif end - start > NOON:
            end -= NOON
        slot = Slot(row, canvas.area(row, column).bottom, start, end if end <= MIDNIGHT else 0)
        if runs and start == before and row == runs[-1][-1].bottom + 1:
            runs[-1][-1] = replace(runs[-1][-1], bottom=slot.bottom)
        elif runs and start > before:
            runs[-1].append(slot)
        else:
            runs.append([slot])
    return runs


def _hours_by_row(texts: list[tuple[int, str]]) -> dict[int, tuple[int, int]]:
    """Reads the times down a column. Bare numbers such as `8-9` count if they look like a day's hours."""
    told = {row: hours for row, text in texts if (hours := _hours_in(text))}
    bare = {row: match for row, text in texts if (match := _BARE_HOURS.fullmatch(text))}
    if len(bare) <= len(told):
        return told
    first = next(iter(bare.values()))
    # Hours touch, as in 8-9 and 9-10, while periods do not, as in 1-2 and 3-4.
    touching = sum(
        one[2] is not None and int(one[2]) == int(later[1]) for one, later in pairwise(bare.values())
    )
    if not 7 <= int(first[1]) <= 20 or (first[2] and 2 * touching < len(bare) - 1):
        return told
    return {
        row: (60 * int(m[1]), 60 * int(m[2] or 0)) for row, m in bare.items() if 0 < int(m[1]) < 24
    } | told


def _on_24_hour_clock(start: int, before: int) -> int:
    """Moves a start by twelve hours where that makes it follow the start before it."""
    follows_in_afternoon = start < 8 * 60 and start <= before < min(start + NOON, 19 * 60)
    if start < 6 * 60 or (follows_in_afternoon and start + NOON - before <= 2 * 60):
        return start + NOON
    if start - before > 10 * 60:  # PM was typed for AM.
        return start - NOON
    return start


def _period_runs(canvas: Canvas, column: int) -> list[list[Slot]]:
    """Returns the slots that a column's periods make, in runs that each count through one day."""
    runs: list[list[Slot]] = []
    before = 99
    for row, text in canvas.texts_down(column):
        slot = Slot(row, canvas.area(row, column).bottom, period=text)
        if SHIFT_CODE.fullmatch(text):
            runs = runs or [[]]
            runs[-1].append(slot)
        elif len(text) < 20 and are_periods(text):
            first, *_, last = [period.number + 10 * period.shift for period in parse_periods(text) * 2]
            if first <= before or not runs:
                runs.append([])
            runs[-1].append(slot)
            before = last
    if runs and not SHIFT_CODE.fullmatch(runs[0][0].period):
        starts = [
            [parse_periods(slot.period)[0].number for slot in run if not SHIFT_CODE.fullmatch(slot.period)]
            for run in runs
        ]
        is_a_count = all(len(run) <= _MOST_PERIODS and run[-1] <= _MOST_PERIODS for run in starts)
        return runs if is_a_count and min(starts)[0] <= 1 else []
    return runs


def _day_runs(canvas: Canvas, column: int, days: DayFinder) -> list[list[Slot]]:
    runs: list[list[Slot]] = []
    for row, text in canvas.texts_down(column):
        if (day := days.day(text)) and not _HOURS_OR_PERIODS.search(DATE.sub("", text)):
            if not runs or any(slot.day == day for slot in runs[-1]):
                runs.append([])
            runs[-1].append(Slot(row, canvas.area(row, column).bottom, day=day))
    return runs


def _is_an_edge(canvas: Canvas, column: int, runs: list[list[Slot]], shortest: int) -> bool:
    """Tells whether most of a column's slots are in long runs, with little else between them."""
    long = [run for run in runs if len(run) >= shortest]
    texts = [row for row, _ in canvas.texts_down(column)]
    slots = sum(map(len, long))
    between = sum(run[0].top <= row <= run[-1].top for run in long for row in texts)
    beside = len(texts) - 5 if canvas.is_turned else 0  # a row of hours has little else in it
    return slots > max(0.6 * between, 0.6 * sum(map(len, runs)), 0.4 * beside)


def _completed(canvas: Canvas, run: list[Slot], column: int) -> list[Slot]:
    """Extends each slot down to the next. One without an end lasts until the next starts."""
    heights = [later.top - slot.top for slot, later in pairwise(run)] or [1]
    lengths = [later.start - slot.start for slot, later in pairwise(run)] or [60]
    slots = []
    for number, slot in enumerate(run):
        is_last = number == len(run) - 1
        limit = max(slot.bottom, slot.top + median_low(heights) - 1) if is_last else run[number + 1].top - 1
        bottom = slot.bottom
        while bottom < min(limit, canvas.height - 1) and (
            slot.lead > bottom - slot.top or not canvas.rows[bottom + 1][column]
        ):
            bottom += 1
        usual = median_low(lengths)
        length = usual if is_last or lengths[number] > 1.5 * usual else lengths[number]
        end = slot.end or (min(MIDNIGHT, slot.start + length) if slot.start else 0)
        slots.append(replace(slot, bottom=bottom, end=end))
    return slots


def find_axes(canvas: Canvas, kind: AxisKind, days: DayFinder) -> list[Axis]:
    """Returns the edges of one kind. Columns side by side, such as a start and an end, are one axis."""
    axes: list[Axis] = []
    fits = cache(lambda text: bool(days.day(text)) if kind == "days" else _could_be_time(text))
    for column in range(canvas.width):
        if axes and column <= axes[-1].last_column:
            continue
        texts = [text for text in canvas.columns[column] if text]
        if sum(map(fits, texts)) < max(2, 0.3 * (len(texts) - 10) if canvas.is_turned else 0):
            continue
        finder = {"hours": _timed_runs, "periods": _period_runs}.get(kind)
        runs = finder(canvas, column) if finder else _day_runs(canvas, column, days)
        are_spans = all(slot.end for run in runs for slot in run) and len(runs) > 3
        shortest = 3 if kind == "periods" or (canvas.is_turned and not are_spans) else 2
        if not _is_an_edge(canvas, column, runs, shortest):
            continue
        runs = [run for run in runs if len(run) > 1 or len(runs) > 2]
        last = canvas.area(runs[0][0].top, column).right
        if kind == "hours":
            runs, last = _with_ends(canvas, runs, last)
        runs = _from_their_tops(canvas, runs, last)
        axes.append(Axis(column, last, [_completed(canvas, run, column) for run in runs]))
    return axes


def _from_their_tops(canvas: Canvas, runs: list[list[Slot]], column: int) -> list[list[Slot]]:
    """Moves each slot's top to where most classes begin, if its name is in the middle of its rows."""
    slots = [slot for run in runs for slot in run]
    height = median_low([later.top - slot.top for run in runs for slot, later in pairwise(run)] or [1])
    if height < 3 or canvas.is_turned or not slots or slots[0].bottom > slots[0].top or slots[0].day:
        return runs

    def classes_at(lead: int) -> int:
        cells_there = (
            (slot.top - lead, other)
            for slot in slots
            for other in range(column + 1, min(canvas.width, column + 6))
        )
        return sum(
            canvas.area(row, other).top == row and like_a_title(canvas.rows[row][other]) > 0.45
            for row, other in cells_there
        )

    lead = max(
        range(min(height // 2, slots[0].top) + 1), key=lambda lead: classes_at(lead) - (2 if lead else 0)
    )
    return (
        [
            [replace(slot, top=slot.top - lead, bottom=slot.top - lead, lead=lead) for slot in run]
            for run in runs
        ]
        if lead
        else runs
    )


def _with_ends(canvas: Canvas, runs: list[list[Slot]], column: int) -> tuple[list[list[Slot]], int]:
    for other in range(column + 1, min(column + 3, canvas.width)):
        ends = {
            slot.top: hours[0]
            for run in runs
            for slot in run
            if (hours := _hours_in(canvas.rows[slot.top][other])) and hours[0] != slot.start
        }
        if not runs[0][0].end and 2 * len(ends) > sum(map(len, runs)):
            return [[_ending(slot, ends.get(slot.top, 0)) for slot in run] for run in runs], other
    return runs, column


def _ending(slot: Slot, end: int) -> Slot:
    return replace(slot, end=end + NOON if 0 < end <= slot.start else end)
