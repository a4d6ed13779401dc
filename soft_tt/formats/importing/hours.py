"""Times of day as exports write them, alone or with their days, dates and room in one cell."""

import re
from collections.abc import Callable
from typing import NamedTuple

from soft_tt.formats.importing.dates import DATE
from soft_tt.formats.tables import cells

_CLOCK = r"(?:\d{1,2}(?:[:.h]\d\d(?::\d\d)?|\d\d|h)?(?:\s?[ap]\.?\s?m\b\.?|\s?[ap]\b)?|noon)"
_TO = r"\s*(?:[-\u2010-\u2015\u2212~〜]|\b(?:to|bis|tot|à|às|a)\b)\s*"
_SPAN = re.compile(
    rf"(?<![\d:.])({_CLOCK})(?:{_TO}|(?<=[ap]m)\s+(?=\d+:))({_CLOCK})(?![\d:]|/\d\d?\b(?![:.]))(?:\s*(?:uhr|uur|hrs?|h)\b)?",
    re.IGNORECASE,
)
_UNIT = re.compile(r"\s*(?:uhr|uur|hrs?|hs)\.?$|(?<=\d\d[:.]\d\d)\s*h$|(?<=^\d{3})\.0$|(?<=^\d{4})\.0$", re.I)
_ZONE = re.compile(r"(?<=:\d\d)(?:\.\d+)?(?:Z|[+-]\d\d:\d\d)?$")
_LABELLED = re.compile(r"(?i)(?:building: *(.*?) *)?room: *(.*?) *(?:(?:start|end) date:|$)")
_EDGES = " \t|,;:@-–/()"


class Pattern(NamedTuple):
    """The texts that describe one meeting."""

    days: str = ""
    start: str = ""
    end: str = ""
    dates: str = ""
    room: str = ""


def lines(text: str) -> list[str]:
    return [line.strip() for line in re.split(r"[\n;]+", text) if line.strip()]


def without_date(text: str) -> str:
    """The time of `2027-01-11T09:00`."""
    return _ZONE.sub("", DATE.sub("", text, 1).lstrip("T ,")) if DATE.match(text) else text


def spans_in(text: str) -> list[tuple[str, str]]:
    return _SPAN.findall(text)


def is_span(text: str) -> bool:
    rest = _SPAN.sub("", text).strip(_EDGES)
    return not rest and cells.reads(lambda _: [read_hours(*span) for span in spans_in(text)], text)


def read_clock(text: str) -> int:
    text = re.sub(r"^(\d\d?)\.(\d\d)\.00(?:\.0+)?", r"\1:\2", without_date(text))
    return cells.parse_clock(_UNIT.sub("", text))


def read_hours(start: str, end: str) -> tuple[int, int]:
    """Where only one end says AM or PM, or the end seems to come first, the other follows from it."""
    first, last = read_clock(start), read_clock(end)
    noon = 12 * 60
    if "p" in end.lower() and not re.search("[ap]", start.lower()) and first + noon < last:
        first += noon
    if 0 < last < first < min(last + noon, noon + 60) and not re.search("[ap]|^0", end.lower()):
        last += noon
    return first, last or (2 * noon if first else 0)


def patterns_in(text: str, is_days: Callable[[str], bool]) -> list[Pattern]:
    """`TuTh 11:00AM - 12:15PM`, or `1/11-4/30 | Mon Wed | 9:00-9:50 | Hall 2`, several times over."""
    found: list[Pattern] = []
    waiting = ""  # days on a line of their own
    for line in lines(text):
        dates = " - ".join(match[0] for match in DATE.finditer(line))
        first, *rest = _SPAN.split(
            re.sub(rf"{DATE.pattern}(?:{_TO}(?=\d+[-/.]\d+[-/.]))?", " ", line, flags=re.I)
        )
        if not rest:
            if is_days(line):
                waiting += f" {line}"
            else:
                found.append(Pattern(start=first.strip(_EDGES), dates=dates))
            continue
        texts, spans = [f"{waiting} {first}", *rest[2::3]], list(zip(rest[::3], rest[1::3]))
        waiting = ""
        days_follow = not _days_at_end(texts[0], is_days)[1] and is_days(texts[1].strip(_EDGES))
        for number, (start, end) in enumerate(spans):
            if days_follow:
                found.append(Pattern(texts[number + 1].strip(_EDGES), start, end, dates))
                continue
            before, days = _days_at_end(texts[number], is_days)
            after = texts[number + 1]
            if number + 1 < len(spans):
                after = _days_at_end(after, is_days)[0]
            if not days and (before or not number):
                days = before  # which will be refused, unless it is blank
            room = after.strip(_EDGES) or (before if not number and re.search(r"\d", before) else "")
            if labelled := _LABELLED.search(room):
                room = " ".join(labelled.groups("")).strip()
            found.append(Pattern(days or (found[-1].days if number else ""), start, end, dates, room))
    return found + [Pattern(days=waiting.strip())] * bool(waiting)


def _days_at_end(text: str, is_days: Callable[[str], bool]) -> tuple[str, str]:
    """What comes before the longest run of days that ends the text, and those days."""
    text = text.strip(_EDGES)
    for word in list(re.finditer(r"[^\s|,]+", text))[-14:]:
        if is_days(text[word.start() :]):
            return text[: word.start()].strip(_EDGES), text[word.start() :]
    return text, ""
