"""Meeting patterns: hours with their days, dates and room in one cell."""

import re
from collections.abc import Callable
from typing import NamedTuple

from soft_tt.formats.values import cells
from soft_tt.formats.values.cells import lines
from soft_tt.formats.values.dates_in_text import DATE
from soft_tt.formats.values.times import TO, parse_hours

_CLOCK = r"(?:\d{1,2}(?:[:.h]\d\d(?::\d\d)?|\d\d|h)?(?:\s?[ap]\.?\s?m\b\.?|\s?[ap]\b)?|noon)"

_NO_ROOM_NUMBER = r"(?!(?<=[A-Za-z])\d\d?-\d{3}\b)"  # such as that of B1-103
_SPAN = re.compile(
    rf"(?<![\d:.]){_NO_ROOM_NUMBER}({_CLOCK})(?:{TO}|(?<=[ap]m)\s+(?=\d+:))({_CLOCK})(?![\d:]|/\d\d?\b(?![:.]))(?:\s*(?:uhr|uur|hrs?|h)\b)?",
    re.IGNORECASE,
)
_LABELLED = re.compile(r"(?i)(?:building: *(.*?) *)?room: *(.*?) *(?:(?:start|end) date:|$)")
# A label stands before each meeting, as in `Lab: Mon 9:00-9:50 Place: Elm 1, Lab: Tue ...`.
_NEXT_LABEL = re.compile(r"(?:^|[,،])[^,،:\d\n]{2,30}: +(?=([^\d:]+?)\s*\d)")
_WEEKS = re.compile(r"(?i)[{(\[]weeks? (\d[\d,-]*)[})\]]")
_PERIOD_WITH_CLOCK = re.compile(r"\d\d?(?:\.\d)?[^\W\d]{0,6} ?\((\d\d?:\d\d(?: ?[-~] ?\d\d?:\d\d)?)\)")
_LINKING_WORD = re.compile(r"(?:^|\s)(?:from|at|and|de|des|das|von|dalle|od|van|y|e|et|und|с|и|از|و|من)$")
_ROOM_LABEL = re.compile(r"^[^:]*[^\W\d]: +")
_EDGES = " \t|,،;:@-–/()[]"


class Pattern(NamedTuple):
    """The texts that describe one meeting."""

    days: str = ""
    start: str = ""
    end: str = ""
    dates: str = ""
    room: str = ""
    weeks: str = ""


def spans_in(text: str) -> list[tuple[str, str]]:
    return _SPAN.findall(_PERIOD_WITH_CLOCK.sub(r" \1", text) if "(" in text else text)


def is_span(text: str) -> bool:
    rest = _SPAN.sub("", text).strip(_EDGES)
    return not rest and cells.reads(lambda _: [parse_hours(*span) for span in spans_in(text)], text)


def patterns_in(text: str, is_days: Callable[[str], bool]) -> list[Pattern]:
    """`TuTh 11:00AM - 12:15PM`, or `1/11-4/30 | Mon Wed | 9:00-9:50 | Hall 2`, several times over."""
    found: list[Pattern] = []
    waiting = ""  # days on a line of their own
    text = _PERIOD_WITH_CLOCK.sub(r" \1", text)
    for line in lines(_NEXT_LABEL.sub(lambda label: "\n" if is_days(label[1]) else label[0], text)):
        weeks = stated[1] if (stated := _WEEKS.search(line)) else ""
        line = _WEEKS.sub(" ", line)
        dates = " - ".join(match[0] for match in DATE.finditer(line))
        first, *rest = _SPAN.split(
            re.sub(rf"{DATE.pattern}(?:{TO}(?=\d+[-/.]\d+[-/.]))?", " ", line, flags=re.I)
        )
        if not rest:
            if is_days(line):
                waiting += f" {line}"
            else:
                found.append(Pattern(start=first.strip(_EDGES), dates=dates))
            continue
        texts, spans = [f"{waiting} {first}", *rest[2::3]], list(zip(rest[::3], rest[1::3]))
        waiting = ""
        days_follow = not days_at_end(texts[0], is_days)[1] and is_days(texts[1].strip(_EDGES))
        for number, (start, end) in enumerate(spans):
            if days_follow:
                found.append(Pattern(texts[number + 1].strip(_EDGES), start, end, dates))
                continue
            before, days = days_at_end(texts[number], is_days)
            after = texts[number + 1]
            if number + 1 < len(spans):
                after = days_at_end(after, is_days)[0]
            if not days and (before or not number):
                days = before  # which will be refused, unless it is blank
            room = after.strip(_EDGES) or (before if not number and re.search(r"\d", before) else "")
            if labelled := _LABELLED.search(room):
                room = " ".join(labelled.groups("")).strip()
            elif labelled := _ROOM_LABEL.search(room):
                room = room[labelled.end() :]
            room += ")" if room.count("(") > room.count(")") else ""
            found.append(Pattern(days or (found[-1].days if number else ""), start, end, dates, room, weeks))
    return found + [Pattern(days=waiting.strip())] * bool(waiting)


def days_at_end(text: str, is_days: Callable[[str], bool]) -> tuple[str, str]:
    """What comes before the longest run of days that ends the text, and those days."""
    text = text.strip(_EDGES)
    for bare in dict.fromkeys([text, _LINKING_WORD.sub("", text)]):
        for word in list(re.finditer(r"[^\s|,]+", bare))[-14:]:
            if is_days(bare[word.start() :]):
                return _LINKING_WORD.sub("", bare[: word.start()].strip(_EDGES)).strip(_EDGES), bare[
                    word.start() :
                ]
    return ("" if _LINKING_WORD.fullmatch(text) else text), ""
