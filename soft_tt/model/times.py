"""Defines the times at which classes meet. Days and weeks are bit masks, with bit 0 for Monday or week 1."""

import re
from collections.abc import Iterable
from functools import lru_cache
from typing import Annotated, NamedTuple

from pydantic import PlainSerializer, PlainValidator

from soft_tt import limits

DAY_NAMES = ("Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun")
EVERY_DAY = 0b1111111
MIDNIGHT = 24 * 60


class Time(NamedTuple):
    """Says that a class meets from `start` to `end`, in minutes, on each of `days` in each of `weeks`."""

    days: int
    start: int
    end: int
    weeks: int

    @property
    def minutes(self) -> int:
        return self.end - self.start

    @property
    def minutes_in_term(self) -> int:
        return self.minutes * self.days.bit_count() * self.weeks.bit_count()

    def shares_a_date(self, other: "Time") -> bool:
        return bool(self.days & other.days and self.weeks & other.weeks)

    def overlaps(self, other: "Time", margin: int = 0) -> bool:
        """Tells whether two times overlap on some date, or have fewer than `margin` minutes between them."""
        close = self.start < other.end + margin and other.start < self.end + margin
        return close and self.shares_a_date(other)

    def common_part(self, other: "Time") -> "Time":
        start, end = max(self.start, other.start), min(self.end, other.end)
        return Time(self.days & other.days, start, end, self.weeks & other.weeks)

    def label(self, term_weeks: int = 1) -> str:
        """Words the time as `Mon Wed 09:30-10:20`, with the weeks unless they are the whole term."""
        text = f"{' '.join(day_names(self.days))} {clock(self.start)}-{clock(self.end)}"
        return text if self.weeks == whole_term(term_weeks) else f"{text} weeks {week_ranges(self.weeks)}"

    def brief(self) -> str:
        """Words the days and the start, as in `Mon 09:30` or `MoWe 09:30`."""
        names = day_names(self.days)
        return f"{names[0] if len(names) == 1 else ''.join(name[:2] for name in names)} {clock(self.start)}"


def whole_term(weeks: int) -> int:
    """Gives the mask of all the weeks of a term."""
    return (1 << weeks) - 1


@lru_cache(maxsize=4096)
def members(mask: int) -> tuple[int, ...]:
    """Lists the bits that are set in a mask."""
    return tuple(bit for bit in range(mask.bit_length()) if mask >> bit & 1)


def mask_of(bits: Iterable[int]) -> int:
    return sum(1 << bit for bit in set(bits))


def day_names(days: int) -> list[str]:
    return [DAY_NAMES[day] for day in members(days)]


def week_numbers(weeks: int) -> list[int]:
    return [week + 1 for week in members(weeks)]


def week_ranges(weeks: int) -> str:
    """Words a set of weeks as in `1-7;9`."""
    numbers = week_numbers(weeks)
    firsts = [week for week in numbers if week - 1 not in numbers]
    lasts = [week for week in numbers if week + 1 not in numbers]
    return ";".join(str(a) if a == b else f"{a}-{b}" for a, b in zip(firsts, lasts))


def clock(minutes: int) -> str:
    return f"{minutes // 60:02}:{minutes % 60:02}"


def minutes_of(text: str) -> int:
    """Reads a time of day that `clock` wrote."""
    return int(text[:2]) * 60 + int(text[3:])


def merge_times(times: Iterable[Time], weeks: int) -> list[Time]:
    """Gives the moments that any of `times` covers, as times that do not overlap."""
    # Many times differ only in their weeks, and a long term would look at each of them in every week.
    held: dict[tuple[int, int, int], int] = {}
    for time in set(times):
        for day in members(time.days):
            held[day, time.start, time.end] = held.get((day, time.start, time.end), 0) | time.weeks
    hours_on: list[list[tuple[int, int, int]]] = [[] for _ in range(7)]
    for (day, start, end), mask in sorted(held.items()):
        hours_on[day].append((start, end, mask))
    weeks_of: dict[tuple[int, int, int], int] = {}
    for week in range(weeks):
        for day, hours in enumerate(hours_on):
            spans: list[list[int]] = []
            for start, end, mask in hours:
                if mask >> week & 1:
                    if spans and start <= spans[-1][1]:
                        spans[-1][1] = max(spans[-1][1], end)
                    else:
                        spans.append([start, end])
            for start, end in spans:
                weeks_of[day, start, end] = weeks_of.get((day, start, end), 0) | 1 << week
    days_of: dict[tuple[int, int, int], int] = {}
    for (day, start, end), mask in weeks_of.items():
        days_of[start, end, mask] = days_of.get((start, end, mask), 0) | 1 << day
    return [Time(days, start, end, mask) for (start, end, mask), days in days_of.items()]


_STORED = re.compile(r"([A-Za-z ]+) (\d\d:[0-5]\d)-(\d\d:[0-5]\d)(?: weeks (\d\d?(?:[-;]\d\d?)*))?")


@lru_cache(maxsize=limits.DISTINCT_TIMES)
def _from_text(text: str) -> Time:
    match = _STORED.fullmatch(text)
    if not match or not set(match[1].split()) <= set(DAY_NAMES):
        raise ValueError(f"{text!r} is not a time like 'Mon Wed 09:30-10:20 weeks 1-14'")
    ranges = [part.split("-") for part in (match[4] or "1").split(";")]
    weeks = mask_of(week - 1 for ends in ranges for week in range(int(ends[0]), int(ends[-1]) + 1))
    days = mask_of(map(DAY_NAMES.index, match[1].split()))
    return Time(days, minutes_of(match[2]), minutes_of(match[3]), weeks)


@lru_cache(maxsize=limits.DISTINCT_TIMES)
def _to_text(time: Time) -> str:
    return time.label()


def _validated(value: object) -> Time:
    time = _from_text(value) if isinstance(value, str) else value
    if not isinstance(time, Time):
        raise ValueError("a time is text like 'Mon Wed 09:30-10:20 weeks 1-14'")
    if not (0 < time.days <= EVERY_DAY and time.weeks > 0 and 0 <= time.start <= time.end <= 2 * MIDNIGHT):
        raise ValueError("a time needs a day, a week, and an end that is not before its start")
    return time


StoredTime = Annotated[
    Time, PlainValidator(_validated), PlainSerializer(_to_text, return_type=str, when_used="json")
]


def alike_weeks(times: Iterable[Time], weeks: int) -> list[int]:
    """Splits the term into sets of weeks that none of the times tells apart."""
    sets = [whole_term(weeks)]
    for mask in sorted({time.weeks for time in times}):
        sets = [part for whole in sets for part in (whole & mask, whole & ~mask) if part]
    return sets


def unexcused_minutes(start: int, end: int, excused: Iterable[Time]) -> int:
    """Counts the minutes from `start` to `end` outside the excused times, which must not overlap."""
    return max(0, end - start - sum(max(0, min(end, time.end) - max(start, time.start)) for time in excused))
