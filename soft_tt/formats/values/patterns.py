"""Reads meeting patterns, which have hours with their days, dates and room in one cell."""

import re
from collections.abc import Callable
from typing import NamedTuple

from soft_tt.formats.values import cells
from soft_tt.formats.values.cells import lines
from soft_tt.formats.values.dates_in_text import DATE
from soft_tt.formats.values.times import TO, parse_hours

_CLOCK = r"(?:\d{1,2}(?:[:.h]\d\d(?::\d\d)?|\d\d|h)?(?:\s?[ap]\.?\s?m\b\.?|\s?[ap]\b)?|noon)"

_NO_ROOM_NUMBER = r"(?!(?<=[A-Za-z])\d\d?-\d{3}\b)"  # such as that of B1-103
# This matches `9:00-9:50`, `0900-0950`, `9h à 11h` or `9am to noon`.
_SPAN = re.compile(
    rf"(?<![\d:.]){_NO_ROOM_NUMBER}({_CLOCK})(?:{TO}|(?<=[ap]m)\s+(?=\d+:))({_CLOCK})(?![\d:]|/\d\d?\b(?![:.]))(?:\s*(?:uhr|uur|hrs?|h)\b)?",
    re.IGNORECASE,
)
# This matches `Building: Elm Room: 1`.
_LABELLED = re.compile(r"(?i)(?:building: *(.*?) *)?room: *(.*?) *(?:(?:start|end) date:|$)")
# A label stands before each meeting, as in `Lab: Mon 9:00-9:50 Place: Elm 1, Lab: Tue ...`.
_NEXT_LABEL = re.compile(r"(?:^|[,،])[^,،:\d\n]{2,30}: +(?=([^\d:]+?)\s*\d)")
_WEEKS = re.compile(r"(?i)[{(\[]weeks? (\d[\d,-]*)[})\]]")
# This matches a period with its hours, as in `2(10:00-10:50)`.
_PERIOD_WITH_CLOCK = re.compile(r"\d\d?(?:\.\d)?[^\W\d]{0,6} ?\((\d\d?:\d\d(?: ?[-~] ?\d\d?:\d\d)?)\)")
# This matches a last word such as the `from` of `Monday from 9:00`.
_LINKING_WORD = re.compile(r"(?:^|\s)(?:from|at|and|de|des|das|von|dalle|od|van|y|e|et|und|с|и|از|و|من)$")
_ROOM_LABEL = re.compile(r"^[^:]*[^\W\d]: +")
_EDGES = " \t|,،;:@-–/()[]"
# This matches a date, with the dash after it if another date follows.
_DATE_IN_A_RANGE = re.compile(rf"{DATE.pattern}(?:{TO}(?=\d+[-/.]\d+[-/.]))?", re.IGNORECASE)


class Pattern(NamedTuple):
    """Holds the texts that describe one meeting."""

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
    """Returns the meetings in a cell that has one or more patterns.

    Examples are `TuTh 11:00AM - 12:15PM` and `1/11-4/30 | Mon Wed | 9:00-9:50 | Hall 2`.
    """
    found: list[Pattern] = []
    waiting = ""  # days on a line of their own
    text = _PERIOD_WITH_CLOCK.sub(r" \1", text)
    for line in lines(_NEXT_LABEL.sub(lambda label: "\n" if is_days(label[1]) else label[0], text)):
        weeks = stated[1] if (stated := _WEEKS.search(line)) else ""
        line = _WEEKS.sub(" ", line)
        dates = " - ".join(match[0] for match in DATE.finditer(line))
        first, *rest = _SPAN.split(_DATE_IN_A_RANGE.sub(" ", line))
        if rest:
            texts, spans = [f"{waiting} {first}", *rest[2::3]], list(zip(rest[::3], rest[1::3]))
            found += _patterns_of_line(texts, spans, Pattern(dates=dates, weeks=weeks), is_days)
            waiting = ""
        elif is_days(line):
            waiting += f" {line}"
        else:
            found.append(Pattern(start=first.strip(_EDGES), dates=dates))
    if waiting:
        found.append(Pattern(days=waiting.strip()))
    return found


def _patterns_of_line(
    texts: list[str], spans: list[tuple[str, str]], shared: Pattern, is_days: Callable[[str], bool]
) -> list[Pattern]:
    """Returns a pattern for each span of hours. `texts` stand before, between and after the spans."""
    days_follow = not days_at_end(texts[0], is_days)[1] and is_days(texts[1].strip(_EDGES))
    if days_follow:
        return [Pattern(days.strip(_EDGES), *span, shared.dates) for days, span in zip(texts[1:], spans)]
    found: list[Pattern] = []
    for number, (start, end) in enumerate(spans):
        before, days = days_at_end(texts[number], is_days)
        after = texts[number + 1]
        if number + 1 < len(spans):
            after = days_at_end(after, is_days)[0]
        if not days:
            # Other words in their place will be refused. Without any, the days are those of the span before.
            days = before or (found[-1].days if found else "")
        room = after.strip(_EDGES)
        if not room and not found and re.search(r"\d", before):
            room = before
        found.append(shared._replace(days=days, start=start, end=end, room=_without_labels(room)))
    return found


def _without_labels(room: str) -> str:
    """Turns `Building: Elm Room: 1` or `Place: Elm 1` into `Elm 1`, and closes a bracket left open."""
    if labelled := _LABELLED.search(room):
        room = " ".join(labelled.groups("")).strip()
    elif labelled := _ROOM_LABEL.search(room):
        room = room[labelled.end() :]
    return f"{room})" if room.count("(") > room.count(")") else room


def days_at_end(text: str, is_days: Callable[[str], bool]) -> tuple[str, str]:
    """Returns what comes before the longest run of days that ends the text, and those days."""
    text = text.strip(_EDGES)
    for bare in dict.fromkeys([text, _LINKING_WORD.sub("", text)]):
        for word in list(re.finditer(r"[^\s|,]+", bare))[-14:]:
            if is_days(bare[word.start() :]):
                before, days = bare[: word.start()].strip(_EDGES), bare[word.start() :]
                return _LINKING_WORD.sub("", before).strip(_EDGES), days
    return ("" if _LINKING_WORD.fullmatch(text) else text), ""
