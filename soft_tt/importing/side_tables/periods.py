"""Finds and reads a sheet that gives the hours of the periods."""

import re
from typing import NamedTuple

from soft_tt.formats.values import cells
from soft_tt.formats.values.days import parse_days
from soft_tt.formats.values.meeting_days import MeetingDays
from soft_tt.formats.values.patterns import is_span
from soft_tt.formats.values.periods import Period, parse_periods
from soft_tt.formats.values.times import DAWN, parse_clock, parse_hours, parse_span
from soft_tt.importing.flat_table import FlatTable
from soft_tt.importing.side_tables.spare_sheets import SpareSheets

_MOST_ROWS = 150


class OfferedPeriod(NamedTuple):
    """Holds the days and hours of one period."""

    period: Period
    days: int  # 0 for any day
    start: int
    end: int


def find_slots(spare: SpareSheets) -> tuple[str, dict[str, list[OfferedPeriod]]]:
    """Returns the name of the sheet, and each of its columns of hours by its heading."""
    for name, flat in spare:
        if len(flat.data) <= _MOST_ROWS and (slots := _slots_of(flat)):
            return name, slots
    return "", {}


def _has_minutes(text: str) -> bool:
    return bool(re.search(r"\d[:.h]\d\d|^\d{3,4} ?-", text))


def _slots_of(flat: FlatTable) -> dict[str, list[OfferedPeriod]]:
    """Returns the periods in each column of hours, or nothing if the sheet is not a list of periods."""
    rows, names = flat.data, MeetingDays(None)
    values = {index: [text for text in flat.column(index) if text] for index in range(len(flat.header))}
    timed = [index for index, texts in values.items() if cells.mostly(_has_minutes, texts)]
    spans = [index for index in timed if all(map(is_span, values[index]))]
    clocks = [index for index in timed if all(cells.reads(parse_clock, text) for text in values[index])]
    numbers = [
        i for i, texts in values.items() if texts and all(cells.reads(parse_periods, text) for text in texts)
    ]
    others = [index for index, texts in values.items() if texts and index not in (*timed, *numbers)]
    for index in others:
        names.recognise(set(values[index]))
    days = next((index for index in others if all(map(names.reads, values[index]))), None)
    says_more = any(len({*values[index]}) > min(3, len(rows) // 2) for index in others if index != days)
    if says_more or not (spans or len(clocks) == 2):
        return {}

    def days_of(row: list[str], heading: str) -> int:
        """Returns the days of a row or else, where there are several columns of hours, of its heading."""
        named = heading if len(spans) > 1 else ""
        if days is not None:
            named = row[days]
        return parse_days(names.in_english(named)) if names.reads(named) else 0

    found: dict[str, list[OfferedPeriod]] = {}
    for index in spans or clocks[:1]:
        number = min(numbers, key=lambda its: (abs(its - index), -its), default=None)
        slots = found[flat.header[index]] = []
        filled = [row for row in rows if row[index] and (spans or row[clocks[1]])]
        for place, row in enumerate(filled, 1):
            start, end = (
                parse_span(row[index], DAWN) if spans else parse_hours(row[index], row[clocks[1]], DAWN)
            )
            period = parse_periods(row[number])[0] if number is not None and row[number] else Period(0, place)
            if end and start < end:
                slots.append(OfferedPeriod(period, days_of(row, flat.header[index]), start, end))
    return {heading: slots for heading, slots in found.items() if len(slots) > 1}
