"""Reads the values that only the tables of an exam session have."""

import re

from soft_tt.formats.sheets.keys import heading_key
from soft_tt.formats.values import cells
from soft_tt.formats.values.times import parse_minutes
from soft_tt.model.times import MIDNIGHT

_PERCENT = re.compile(r"([0-9]{1,3}(?:[.,][0-9]{1,12})?) ?(?:%|percent|pct)")
_EACH_HOUR = re.compile(
    r"([0-9]{1,2}) ?(?:m|mins?|minutes?) ?(?:/|per|an?) ?(?:h|hr|hour)"
)  # `15 min per hour`
_FACTOR = re.compile(r"[x×] ?([1-9](?:[.,][0-9]{1,4})?)|([1-9](?:[.,][0-9]{1,4})?) ?[x×]")  # `1.5x`
_LOAD_LIMIT = re.compile(r"max[\s_-]?exams\b\s*(.*)", re.IGNORECASE | re.DOTALL)
_IN_WORDS = {"time and a quarter": "25%", "time and a half": "50%", "double time": "100%"}
_EXTRA = re.compile(r"\b(?:extra|additional)(?: time)?\b")  # as in `25% extra time`
_SHORTEST = 5  # A smaller number without a unit was probably meant as hours.


def parse_positive(text: str) -> int:
    if not (number := cells.parse_number(text)):
        raise cells.unreadable(text, "is not 1 or more", "Write a whole number from 1")
    return number


def parse_exam_length(text: str) -> int:
    """Reads a length such as `90`, `1:30` or `2h`, in minutes."""
    text = re.sub(r"(?i)^(\d+) ?(?:h|hrs?|hours?) (\d\d) ?m\w*$", r"\1:\2", text)
    minutes = parse_minutes(text) if cells.reads(parse_minutes, text) else 0
    if not (1 if "m" in text.casefold() else _SHORTEST) <= minutes <= MIDNIGHT:
        raise cells.unreadable(text, "is not the length of an exam", "Write minutes like 90, or 1:30, or 2h")
    return minutes


def parse_extra_time(text: str) -> tuple[float, int]:
    """Reads extra time such as `25%`, `30` or `1.5x`, as a percentage and minutes."""
    percent, minutes = 0.0, 0
    plain = _EXTRA.sub("", _IN_WORDS.get(text.casefold(), text.casefold())).strip() or text
    for part in filter(None, map(str.strip, plain.split("+"))):
        if match := _PERCENT.fullmatch(part):
            percent += float(match[1].replace(",", "."))
        elif match := _EACH_HOUR.fullmatch(part):
            percent += int(match[1]) * 10_000 // 60 / 100  # rounded down, since the minutes are rounded up
        elif match := _FACTOR.fullmatch(part):
            percent += round(100 * float((match[1] or match[2]).replace(",", ".")) - 100, 2)
        elif re.fullmatch(r"0[.,][0-9]{1,20}", part):  # A spreadsheet keeps a percentage as a share.
            percent += round(100 * float(part.replace(",", ".")), 2)
        elif cells.reads(parse_minutes, part) and part not in ("1", "2"):
            minutes += parse_minutes(part)
        elif part not in ("no", "none", "-"):
            raise cells.unreadable(text, "is not extra time", "Write it like 25%, 30 min or 1.5x")
    if percent > 1000 or minutes > MIDNIGHT:
        raise cells.unreadable(text, "is too much extra time", "Write at most 1000% or 1440 minutes")
    return percent, minutes


def parse_penalty_of_use(text: str) -> int | None:
    """Reads what an exam costs in a period or a room. None keeps exams out of it."""
    if text.casefold() == "required":
        raise cells.unreadable(
            text, "is no penalty here", "Write a whole number or prohibited, or pin an exam to it"
        )
    return cells.parse_penalty(text)


def parse_yes(text: str) -> bool:
    if (mark := cells.parse_mark(text)) is None:
        raise cells.unreadable(text, "is neither yes nor no", "Write yes, or leave it blank")
    return mark


def is_exam_type(text: str) -> bool:
    return heading_key(text) in ("exam", "exams", "examination", "examinations")


def is_load_limit(text: str) -> bool:
    return bool(_LOAD_LIMIT.fullmatch(text))


def parse_load_limit(text: str) -> tuple[int, int]:
    """Reads `max_exams(n,days)`."""
    match = re.search(r"\(\s*([0-9]{1,3})\s*[,;]\s*([0-9]{1,3})\s*(?:days?\s*)?\)$", text)
    if not match or not 1 <= int(match[2]) <= 366:
        remedy = "Write max_exams(n,days), with days from 1 to 366, like max_exams(3,2)"
        raise cells.unreadable(text, "has the wrong numbers in brackets", remedy)
    return int(match[1]), int(match[2])
