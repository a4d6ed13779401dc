"""Finds the dates in a cell, in figures or with a month's name in any language."""

import re
from collections.abc import Iterable
from contextlib import suppress
from datetime import date

from soft_tt.formats.sheets.keys import heading_key
from soft_tt.formats.values import cells
from soft_tt.formats.values.dates import parse_date
from soft_tt.formats.values.months import month_languages

_WORD = r"[^\W\d_]{3,}"
# This matches `2027-01-18`, `18/01/27`, `18. 1. 2027`, `18 January 2027`, `18-Jan-27`, `Jan 18, 2027` and
# `20270118`.
DATE = re.compile(
    r"(?<![\d:])(?:\d{4}[-/.年] ?\d\d?[-/.月] ?\d\d?日?"
    r"|\d\d?/\d\d?/(?:\d{4}|\d\d)|\d\d?\. ?\d\d?\. ?\d{4}|\d\d?-\d\d?-\d{4}|\d\d\.\d\d\.(?!00)\d\d(?!\.)"
    rf"|\d\d?(?:\.|st|nd|rd|th|er)? (?:de )?{_WORD}\.?,? (?:de )?(?:19|20)\d\d"
    rf"|\d\d?[-/]{_WORD}\.?[-/](?:\d{{4}}|\d\d)"
    rf"|{_WORD}\.? \d\d?(?:st|nd|rd|th)?,? (?:19|20)\d\d|^20\d\d[01]\d[0-3]\d$)(?![\d:])"
)
SERIAL = re.compile(r"[45]\d{4}(?:\.0+)?")  # a spreadsheet's count of days


class DatesInText:
    """Reads the dates of one export. `texts` are all its cells with dates, which settle the language."""

    def __init__(self, texts: Iterable[str], order: str, language: str | None) -> None:
        self.order = order
        words = sorted({_month_word(match[0]) for text in texts for match in DATE.finditer(text)} - {""})
        self.languages = month_languages(words, language) if words else ["en"]

    def all_in(self, text: str) -> list[date]:
        return [self._read(match[0]) for match in DATE.finditer(text)]

    def _read(self, text: str) -> date:
        day = parse_date(text, self.order or "dmy", self.languages[0])
        if not 1900 < day.year < 2200:
            raise cells.unreadable(text, "is not a date", "Write it like 2027-01-18")
        return day


def _month_word(text: str) -> str:
    return heading_key(match[0]) if (match := re.search(_WORD, text)) else ""


# This matches `08/26-12/13` or `11.10.-04.02.`.
_YEARLESS = re.compile(r"(\d\d?)[/.](\d\d?)\.?\s*[-\u2013]\s*(\d\d?)[/.](\d\d?)\.?")


# This matches `08/26-12/13` among other text.
YEARLESS_IN_TEXT = re.compile(r"(?<![\d/:])\d\d?/\d\d? ?[-\u2013] ?\d\d?/\d\d?(?![\d/:])")


def is_yearless_range(text: str) -> bool:
    """Tells whether a cell is like `08/26-12/13` or `11.10.-04.02.`, and not like the hours `09.00-11.00`."""
    return bool(_YEARLESS.fullmatch(text)) and ("/" in text or text.endswith("."))


def with_years(texts: Iterable[str], order: str | None) -> dict[str, str] | None:
    """Returns each range in a year whose weekdays suit them all.

    None if the order of day and month is open.
    """
    ranges = {text: [*map(int, m.groups())] for text in texts if (m := _YEARLESS.fullmatch(text))}
    readings = []
    for month_first in [order == "mdy"] if order else [True, False]:
        ends = {
            text: [(a, b) if month_first else (b, a) for a, b in (numbers[:2], numbers[2:])]
            for text, numbers in ranges.items()
        }
        # The year of study is taken to begin a month before the longest class.
        opening = max(ends.values(), key=lambda pair: (pair[1][0] - pair[0][0]) % 12)[0][0] - 1
        years = []
        for year in range(2021, 2032):
            with suppress(ValueError):
                years.append(
                    {text: [date(year + (m < opening), m, d) for m, d in pair] for text, pair in ends.items()}
                )
        if years:
            readings.append(max(years, key=lambda dates: _plausibility(dates.values())))
    return {text: f"{a} - {b}" for text, (a, b) in readings[0].items()} if len(readings) == 1 else None


def _plausibility(ranges: Iterable[list[date]]) -> int:
    """Scores a choice of year.

    Classes begin on a Monday and end on a Friday, and hardly ever at a weekend.
    """
    days = [(first.weekday(), last.weekday()) for first, last in ranges]
    return sum(2 * (first == 0) + (last == 4) - 3 * (first > 4) - (last > 4) for first, last in days)
