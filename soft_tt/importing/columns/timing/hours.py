"""Finds the columns that give the hours of the meetings as times of day."""

import re
from contextlib import suppress

from soft_tt.errors import InputError
from soft_tt.formats.sheets.columns import Columns, cell_at
from soft_tt.formats.values import cells
from soft_tt.formats.values.meeting_days import MeetingDays
from soft_tt.formats.values.patterns import is_span, spans_in
from soft_tt.formats.values.times import parse_clock, without_date
from soft_tt.importing.columns.timing.candidates import SAMPLE_SIZE, Candidates
from soft_tt.importing.columns.timing.time_cells import (
    has_days_and_hours,
    is_clock,
    is_plainly_clock,
)

_SMALL_NUMBER = re.compile(r"\d(?:\.\d)?")
_WITH_MINUTES_OR_AM = re.compile(r"\d[:.h]?\d\d|m")
# A time that cannot be a period: 9:30, 9 am, 9 h, 930-, 0930, or a share of a day such as 0.375.
_SURELY_A_CLOCK = re.compile(r"(?i)\d[:.h]\d\d|\d ?[ap]\.?m?\b|\d ?h\b|\b\d{3,4} ?-|^\d{3,4}$|^0[.,]")
_FIRST_NUMBER = re.compile(r"(?<![\d,-])\d\d?(?!\d)")


def find_hours(columns: Candidates, days: MeetingDays) -> None:
    """Finds a start and perhaps an end, or else `when`, which has days and hours in one cell."""
    table = columns.table
    for column in filter(table.has, ("start", "days")):  # --column may name a cell that holds both.
        if not table.has("when") and cells.mostly(has_days_and_hours, table.distinct(column)):
            table.index["when"] = table.index.pop(column)
    if table.has("when"):
        return
    columns.take("start", _headed_starts(columns))
    if not table.has("start"):
        _find_start_by_values(columns, days)
    if not table.has("start"):
        columns.take("when", [index for index in _with_days_and_hours(columns) if index in columns.known])
        columns.take_and_ask("when", columns.with_days_and_hours())
    elif not starts_are_spans(table):
        columns.take("end", columns.fitting(is_clock, "end"))
        if not table.has("end") and not table.has("duration"):
            columns.take_and_ask("end", columns.fitting(is_plainly_clock))


def _headed_starts(columns: Candidates) -> list[int]:
    """Returns the columns headed as a start. Beside other times, small numbers under `Hours` are credits."""
    starts = columns.fitting(lambda text: is_clock(text) or is_span(text), "start")
    if columns.fitting(is_plainly_clock) or _with_days_and_hours(columns) or len(starts) > 1:
        return [i for i in starts if not cells.mostly(_SMALL_NUMBER.fullmatch, columns.sample(i))]
    return starts


def _find_start_by_values(columns: Candidates, days: MeetingDays) -> None:
    """Looks under unknown headings. A range needs minutes there, since weeks and credits have ranges too."""
    table = columns.table
    spans = columns.fitting(lambda text: is_span(text) and _WITH_MINUTES_OR_AM.search(text.lower()))
    spans = [index for index in spans if not days.reads(table.header[index])]
    clocks = columns.fitting(is_plainly_clock)
    if len(clocks) == 2 and not table.has("end"):
        _take_start_and_end(table, clocks)
    elif spans or not _with_days_and_hours(columns):
        columns.take_and_ask("start", spans or clocks)


def _take_start_and_end(table: Columns, pair: list[int]) -> None:
    """Makes the start of whichever of two columns has the earlier time in more rows."""
    first, second = map(cell_at, pair)
    lead = 0
    for row in table.body[:2000]:
        with suppress(InputError):
            a, b = parse_clock(first(row)), parse_clock(second(row))
            lead += (a < b) - (b < a)
    table.index["start"], table.index["end"] = pair if lead >= 0 else pair[::-1]


def _with_days_and_hours(columns: Candidates) -> list[int]:
    """Returns the columns with days and hours in one cell, under any heading, the likeliest first."""
    headed_as = ("when", "days", "start", "", "date", "dates")
    return [index for column in headed_as for index in columns.with_days_and_hours(column)]


def starts_are_spans(table: Columns) -> bool:
    """Tells whether the column of starts also holds the ends, as in `9:00-9:50`."""
    texts = [without_date(text) for text in table.distinct("start")[:SAMPLE_SIZE]]
    return sum(bool(spans_in(text)) for text in texts) > sum(map(is_clock, texts))


def hours_are_periods(table: Columns) -> bool:
    """Tells whether what was taken for hours are the numbers of periods.

    Bare hours on a 12-hour clock have a morning, and nothing between 5 and 8.
    """
    texts = table.distinct("when") or table.distinct("start")
    if cells.mostly(_SURELY_A_CLOCK.search, texts):
        return False
    starts = [_FIRST_NUMBER.search(text) for text in texts]
    numbers = {int(match[0]) for match in starts if match}
    are_hours = numbers & {8, 9, 10, 11} and not numbers & {6, 7} and max(numbers) < 13
    return 2 * sum(map(bool, starts)) > len(starts) and min(numbers) < 6 and not are_hours
