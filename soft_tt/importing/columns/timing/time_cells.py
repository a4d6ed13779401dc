"""Tells whether one cell holds a time of day, a date, or days with their hours."""

import re

from soft_tt.formats.values import cells
from soft_tt.formats.values.dates_in_text import DATE, SERIAL
from soft_tt.formats.values.patterns import is_span, spans_in
from soft_tt.formats.values.times import parse_clock, parse_hours

# A time that could be no other number: 9:30, 9h30, 9 am, 0930 or 9.30.
_MARKED_CLOCK = re.compile(r"\d[:h]\d\d|\d ?[ap]\.?m|^(?:0\d|1\d|2[0-3])[0-5][05]$|^\d\d?\.[0-5][05]$")
_WORDS_OF_A_SPAN = re.compile(r"(?i)(?<=\d) ?(?:[ap]\.?m?|h|uhr)\b|\bto\b")  # those of `9 am to 10 am`
_EPOCH_YEAR = re.compile(r"\b(?:1899|190[01]|1970|0001)\b")


def is_clock(text: str) -> bool:
    return cells.reads(parse_clock, text)


def is_plainly_clock(text: str) -> bool:
    """Tells whether the cell is a time of day that could not be a count or a date."""
    is_marked = _MARKED_CLOCK.search(text.lower())
    return bool(is_marked) and is_clock(text) and (not DATE.match(text) or parse_clock(text) > 0)


def is_dated_time(text: str) -> bool:
    """Tells whether a time begins with a real date, unlike the epoch on which a database puts its times."""
    return bool(DATE.match(text)) and not _EPOCH_YEAR.search(text)


def has_one_date(text: str) -> bool:
    return len(DATE.findall(text)) == 1 or bool(SERIAL.fullmatch(text))


def has_days_and_hours(text: str) -> bool:
    """Tells whether the cell has hours and also words, which may be days, as in `MW 9:00-9:50`."""
    undated = DATE.sub("", text)
    has_words = re.search(r"[^\W\d_]", _WORDS_OF_A_SPAN.sub("", undated))
    spans = [span for span in spans_in(undated) if is_span("-".join(span))]
    is_code = not re.search(r"[\s|]|\d:\d", undated)
    return bool(spans and has_words and not is_code) and not is_span(undated) and _are_hours(spans[0])


def _are_hours(span: tuple[str, str]) -> bool:
    """Tells whether two numbers could be a meeting's hours, unlike those of `MATH 101-01`."""
    start, end = parse_hours(*span)
    has_colon = ":" in span[0]
    are_round = not (start % 5 or end % 5)
    is_daytime = start >= 6 * 60 or "m" in span[1].lower()
    return start < end <= start + 12 * 60 and (has_colon or (are_round and is_daytime))
