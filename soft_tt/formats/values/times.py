"""Reads times of day, spans and lengths."""

import re
from collections.abc import Iterable
from functools import lru_cache
from unicodedata import normalize

from soft_tt.errors import InputError
from soft_tt.formats.values.cells import (
    DASH,
    parse_list,
    parse_number,
    unreadable,
)
from soft_tt.formats.values.dates_in_text import DATE
from soft_tt.model.times import MIDNIGHT

# This matches the end of `9:30 Uhr`, `9:30h` or `930.0`.
_UNIT = re.compile(r"\s*(?:uhr|uur|hrs?|hs)\.?$|(?<=\d\d[:.]\d\d)\s*h$|(?<=^\d{3})\.0$|(?<=^\d{4})\.0$", re.I)
_ZONE = re.compile(r"(?<=:\d\d)(?:\.\d+)?(?:Z|[+-]\d\d:\d\d)?$")

NOON = 12 * 60
DAWN = 6 * 60  # an earlier time without AM or a leading zero is in the afternoon
# This matches `9`, `930`, `9:30`, `9h30` or `9.30 p.m.`.
_CLOCK = re.compile(r"(\d{1,2})(?:(?: ?[:.h] ?)?(\d\d)(?::00(?:\.0+)?)?|h)?\s*(?:([ap])\.?(?:\s?m\.?)?)?")
TO = r"\s*(?:[-\u2010-\u2015\u2212~〜～]+|\b(?:to|bis|tot|à|às|a|s/?d|до|تا)\b)\s*"
_SURELY_EARLY = re.compile(r"^0|^1899|^1900-|^\d+/\d+/|[aA]")
# This matches a time that only a 24-hour clock has, such as `14:00`, or a share of a day.
_AFTERNOON_HOUR = re.compile(r"(?<![\d:.])(?:1[3-9]|2[0-3])(?:\d\d|\b|h)|^0[.,]")
_EARLY_HOUR = re.compile(r"(?<![\d:.])[1-5](?:[:.]\d\d)?(?![\d:.])")
_IN_HOURS = re.compile(r"([0-9]{1,4}(?:\.[0-9]+)?|\.[0-9]+) ?(?:h|hrs?|hours?)")  # `1.5 h`


class NotATimeError(InputError):
    """Says that a cell is no time of day. `text` is what it holds instead."""

    text: str


def parse_minutes(text: str) -> int:
    """Reads a length such as `50`, `50 min`, `1:30` or `1.5 h`, in minutes."""
    text = re.sub(r"(?i)^(\d+) ?h ?(\d\d)(?: ?m\w*)?$", r"\1:\2", text)
    if match := re.fullmatch(r"([0-9]{1,2}):([0-5][0-9])(?::00)?", text):
        return int(match[1]) * 60 + int(match[2])
    if match := _IN_HOURS.fullmatch(text.casefold()):
        return round(float(match[1]) * 60)
    return parse_number(re.sub(r" ?(?:m|mins?|minutes?)\.?$", "", text.casefold()) or text)


def parse_durations(text: str) -> list[int]:
    """Reads the lengths that a meeting may have, such as `50;75`."""
    lengths = [parse_minutes(item) for item in parse_list(re.sub(r"(?<=\d),0+$", "", text))]
    if not lengths or not all(5 <= minutes <= MIDNIGHT for minutes in lengths):
        raise unreadable(
            text,
            "is not the length of a meeting",
            "Write minutes, from 5 to 1440, like 50 or 50;75, or hours like 2h",
        )
    return lengths


@lru_cache(maxsize=4096)
def parse_clock(text: str) -> int:
    """Reads a time of day, as minutes after midnight."""
    bare = re.sub(r"^(\d\d?)\.(\d\d)\.00(?:\.0+)?", r"\1:\2", without_date(normalize("NFKC", text)))
    lowered = re.sub(r"^1900-01-00[ t]", "", _UNIT.sub("", bare).casefold())
    if re.fullmatch(r"(?:12(?:[:.]00)? ?)?noon", lowered):
        return NOON
    if re.fullmatch(r"0[.,][0-9]{1,20}", lowered):  # A spreadsheet keeps a time as a share of a day.
        minutes = float(lowered.replace(",", ".")) * MIDNIGHT
        if abs(minutes - round(minutes)) < 0.1:
            return round(minutes)
    elif match := _CLOCK.fullmatch(lowered):
        hour, minute = int(match[1]), int(match[2] or 0)
        if match[3] and 1 <= hour <= 12:
            hour = hour % 12 + (12 if match[3] == "p" else 0)
        if minute < 60 and hour * 60 + minute <= MIDNIGHT and not (match[3] == "a" and hour > 11):
            return hour * 60 + minute
    error = NotATimeError(
        *unreadable(text, "is not a time of day", "Write it like 9:30, 13:30 or 1:30 PM").findings
    )
    error.text = text
    raise error


@lru_cache(maxsize=4096)
def parse_span(text: str, dawn: int = 0) -> tuple[int, int | None]:
    """Returns a start, and the end too if the cell holds both."""
    if re.search(r"\d\D{0,3};\s*\d", text):
        raise unreadable(text, "holds several times", "Give each a row; rows with one class are its lessons")
    ends = [text] if re.match(r"\d{4}-\d\d-\d\d", text) else re.split(f"{DASH}|{TO}", text.casefold())
    if len(ends) != 2 or not all(ends):
        return time_of_day(text, dawn), None
    return parse_hours(ends[0], ends[1], dawn)


def without_date(text: str) -> str:
    """Returns the time of `2027-01-11T09:00`."""
    return _ZONE.sub("", DATE.sub("", text, 1).lstrip("T ,")) if DATE.match(text) else text


def parse_hours(start: str, end: str, dawn: int = 0) -> tuple[int, int]:
    """Returns a start and an end.

    Where only one says AM or PM, or the end seems to come first, the other follows.
    """
    first, last = parse_clock(start), parse_clock(end)
    if "p" in end.lower() and not re.search("[ap]", start.lower()) and first + NOON < last:
        first += NOON
    is_shifted = "a" not in end.lower() and first < NOON and time_of_day(start, dawn) != first
    if is_shifted:
        first += NOON
    may_be_later = is_shifted or (first < NOON + 60 and not re.search("[ap]|^0", end.lower()))
    if may_be_later and 0 < last < first < last + NOON:
        last += NOON
    return first, last or (MIDNIGHT if first else 0)


def time_of_day(text: str, dawn: int) -> int:
    """Reads a time of day. Unlike `parse_clock`, it takes 1:30 for 13:30, but not 01:30 or 1:30 AM."""
    minute = parse_clock(text)
    return minute + NOON if 60 <= minute < dawn and not _SURELY_EARLY.search(text) else minute


def dawn_of(column: Iterable[str]) -> int:
    """Returns the earliest time that is in the morning, judged by the clock that a table uses."""
    texts = [DATE.sub("", text) for text in column]
    if any(map(_AFTERNOON_HOUR.search, texts)):
        return DAWN - 60
    has_halves = any(re.search(r"(?i)\d\s?[ap]\.?m?\b", text) for text in texts)
    return DAWN + 60 if not has_halves and any(map(_EARLY_HOUR.search, texts)) else DAWN
