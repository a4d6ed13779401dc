"""Reads lists of weeks."""

import re
from collections.abc import Collection

from soft_tt import limits
from soft_tt.formats.values.cells import (
    DASH,
    unreadable,
)
from soft_tt.model.times import mask_of, whole_term

_MONTHS = "jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec"
# This matches what a spreadsheet makes of `1-7`, such as `01-Jul`, `1/7` or `46204`.
_DATE = re.compile(
    rf"\d{{4}}-\d\d-\d\d.*|\d+([/.]) ?\d+\1 ?\d*|\d+/\d+|.*\b(?:{_MONTHS})[a-z]*\b.*|[34]\d{{4}}"
)


def parse_weeks(text: str, term: int) -> int:
    """Returns the weeks of a cell such as `1-7;9-15` or `odd` as a bit mask, for a term of `term` weeks."""
    lowered = re.sub(r"\b(?:weeks?|wks?)\b\.?", "", text.casefold()).strip()
    if _DATE.fullmatch(lowered):
        raise unreadable(
            text,
            "looks like a range of weeks that a spreadsheet turned into a date",
            "Format the column as text and type the range again, like 1-7",
        )
    named = {"all": range(term), "every": range(term), "odd": range(0, term, 2), "even": range(1, term, 2)}
    weeks = 0
    for item in re.split(r"[;,\s]+", re.sub(DASH, "-", lowered)):
        if item in named:
            weeks |= mask_of(named[item]) or 1 << term
        elif item:
            match = re.fullmatch(r"([0-9]{1,3})(?:\.0+|-([0-9]{1,3}))?", item)
            if not match or not 1 <= int(match[1]) <= int(match[2] or match[1]):
                raise unreadable(text, "is not a list of weeks", "Write it like 1-7;9-15, odd or even")
            weeks |= mask_of(range(int(match[1]) - 1, int(match[2] or match[1])))
    if not weeks:
        raise unreadable(text, "names no week", "Write it like 1-7;9-15, odd or even")
    if weeks > whole_term(term):
        raise unreadable(
            text, f"goes past week {term}, the last of the term", "Set weeks under [term] in softtt.toml"
        )
    return weeks


def bare_weeks(text: str) -> str:
    """Turns `S37-S42`, `KW 3`, or a mark for each week as in `YYYNYYYY`, into plain numbers."""
    if re.fullmatch(r"[YN]{6,60}|[01]{6,60}", text):
        return ";".join(str(week) for week, mark in enumerate(text, 1) if mark in "Y1") or text
    return re.sub(r"(?i)\b(?:s|sem|w|kw|v)\.? ?(?=\d)", "", text)


def dotted_lists(column: Collection[str]) -> dict[str, str]:
    """Returns the lists of weeks that cells such as `3.5` were meant to be.

    Among lists such as `2,4,6`, a spreadsheet with a decimal comma turns `3,5` into the number 3.5.
    """
    lists = {}
    if not any(re.search(r"\d, ?\d", text) for text in column):
        return {}
    for text in column:
        if re.fullmatch(r"[1-9]\d?(?:\.[1-9]\d?)+", text):
            weeks = [int(week) for week in text.split(".")]
            if len(weeks) == 2 and weeks[1] < weeks[0]:  # 25,30 has lost its last zero
                weeks[1] *= 10
            if weeks == sorted(set(weeks)) and weeks[-1] <= limits.WEEKS:
                lists[text] = ",".join(map(str, weeks))
    return lists
