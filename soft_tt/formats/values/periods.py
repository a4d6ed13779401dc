"""Reads numbered periods, and gives the hours that they stand for."""

import re
from collections.abc import Iterable, Mapping
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple
from unicodedata import normalize

from soft_tt.formats.values import cells
from soft_tt.formats.values.times import DAWN, parse_span
from soft_tt.model.times import MIDNIGHT

MOST_PERIODS = 30
_SHIFTS = ("", "M", "T", "N")  # morning, afternoon and night, each counted from 1
_FIRST_START = 8 * 60
_ROMAN = "i ii iii iv v vi vii viii ix x xi xii".split()
_CHINESE = "一 二 三 四 五 六 七 八 九 十 十一 十二".split()
# This matches the words and signs around a period's number, as in `3rd period` or `第3节`.
_FILLER = re.compile(
    r"(?<![a-z])(?:periods?|per|p|slots?|s|blo[cq]\w*|b|jam(?: ke-?)?|sesi|tiết|ca|hour"
    r"|st|nd|rd|th|std|stunde)(?![a-z])\.?"
    r"|пара|교시|[第节節限目时時大ºª°()\[\]]|(?<=\d)\.0$|\.$"
)
# This matches Brazilian codes such as `24M34`: days, morning or afternoon or night, and periods.
SHIFT_CODE = re.compile(r"(?<!\w)([1-7]{1,6})([MTVN])([1-7]{1,7})(?!\d)")


class Period(NamedTuple):
    """Holds the number of a period, within its part of the day if those are counted apart."""

    shift: int
    number: int

    def __str__(self) -> str:
        return f"{_SHIFTS[self.shift]}{self.number}"


def parse_periods(text: str) -> list[Period]:
    """Reads `3`, `2-3`, `1,2`, `345`, `III` and `M34`."""
    bare = normalize("NFKC", text).casefold().strip()
    if shifted := re.fullmatch(r"([mtvn])([1-7]+)", bare):
        shift = _SHIFTS.index(shifted[1].upper().replace("V", "T"))
        return [Period(shift, int(digit)) for digit in shifted[2]]
    bare = re.sub(r"[ivx]+\b|[一二三四五六七八九十]+", _in_figures, _FILLER.sub(" ", bare))
    bare = re.sub(r"\s*(?:->|[-\u2010-\u2015~〜]+)\s*", "-", bare).strip(" -")
    numbers: list[int] = []
    for item in re.split(r"[\s,;+&/.、]+", bare):
        if not re.fullmatch(r"\d{1,12}(?:-\d\d?)*", item):
            raise cells.unreadable(text, "is not a list of periods", "Write it like 3, 2-3 or 1,2")
        first, *others = item.split("-")
        numbers += range(int(first[:3]), int(others[-1]) + 1) if others else _run_together(first)
    if not numbers or max(numbers) > MOST_PERIODS:
        raise cells.unreadable(text, "is not a list of periods", "Write it like 3, 2-3 or 1,2")
    return [Period(0, number) for number in numbers]


@lru_cache(maxsize=4096)
def are_periods(text: str) -> bool:
    return len(text) < 60 and cells.reads(parse_periods, text)


def _in_figures(match: re.Match[str]) -> str:
    numerals = _ROMAN if match[0] in _ROMAN else _CHINESE
    return str(numerals.index(match[0]) + 1) if match[0] in numerals else match[0]


def _run_together(digits: str) -> list[int]:
    """Reads digits as periods. `345`, `0304` and `8910` follow each other, and `12` is the twelfth."""
    if int(digits) <= 16 and len(digits) <= 2:
        return [int(digits)]
    for width in (1, 2):
        first = int(digits[:width])
        for length in range(2, len(digits) + 1):
            run = range(first, first + length)
            spellings = (map(str, run), (f"{n:02}" for n in run), (str(n % 10) for n in run))
            if digits in map("".join, spellings):
                return list(run)
    return [int(digits)]


def parse_period_hours(text: str) -> dict[Period, tuple[int, int]]:
    """Reads `1=08:00-08:50;2=09:00-09:50`."""
    hours = {}
    for item in cells.parse_list(text):
        name, equals, span = (part.strip() for part in item.partition("="))
        start, end = parse_span(span, DAWN) if equals else (0, None)
        periods = parse_periods(name) if equals else []
        if end is None or end <= start or len(periods) != 1 or periods[0] in hours:
            remedy = 'Give each period once, like "1=08:00-08:50;2=09:00-09:50"'
            raise cells.unreadable(item, "is not a period with its hours", remedy)
        hours[periods[0]] = start, end
    return hours


class Periods:
    """Holds the hours of each period. Where none are given, period 1 is the hour from 08:00, and so on."""

    def __init__(self, given: Mapping[Period, tuple[int, int]]) -> None:
        self.hours, self.are_assumed, self.were_used = dict(given), False, False

    def assume_hours(self, used: Iterable[Period]) -> None:
        """Makes up hours for the periods in use, unless hours were given."""
        self.were_used = True
        if self.hours or not (periods := set(used)):
            return
        day = [
            Period(shift, number)
            for shift in sorted({period.shift for period in periods})
            for number in range(1, max(p.number for p in periods if p.shift == shift) + 1)
        ]
        length = 60 if _FIRST_START + 60 * len(day) <= MIDNIGHT else 30
        places = {period: place for place, period in enumerate(day)} | {
            p: -1 for p in periods if not p.number
        }
        for period, place in places.items():
            self.hours[period] = _FIRST_START + place * length, _FIRST_START + (place + 1) * length
        self.are_assumed = True

    def spans(self, periods: Iterable[Period]) -> list[tuple[int, int]]:
        """Returns one span for each run of periods that follow each other."""
        ordered = sorted(set(periods))
        if unknown := [period for period in ordered if period not in self.hours]:
            raise cells.unreadable(str(unknown[0]), "is a period without hours", "Add it to --periods")
        spans = [self.hours[period] for period in ordered[:1]]
        for before, period in pairwise(ordered):
            if period == Period(before.shift, before.number + 1):
                spans[-1] = spans[-1][0], self.hours[period][1]
            else:
                spans.append(self.hours[period])
        return spans

    @property
    def labels(self) -> dict[int, str]:
        """Returns the numbers by their starts, for reports to show in place of hours that nobody gave."""
        return {start: str(period) for period, (start, _) in self.hours.items()} if self.are_assumed else {}
