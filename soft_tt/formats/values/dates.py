"""Reads dates, and lists and ranges of them."""

import re
from contextlib import suppress
from datetime import date, timedelta
from functools import lru_cache

from soft_tt.formats.sheets.keys import heading_key
from soft_tt.formats.values import cells
from soft_tt.formats.values.months import month_languages, months_in

_MONTHS = "january february march april may june july august september october november december".split()
_WEEKDAY = re.compile(r"^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,?\s+")
_CLOCK = re.compile(r"[ t]\d\d?:\d\d(?::[\d.]+)?(?: ?[ap]m|z)?$")
# This matches what parts two dates: `..`, a long dash, ` - ` or ` to `.
_RANGE = re.compile(r"\s*(?:\.\.+|[\u2013\u2014]|\s(?:-|to)\s)\s*|(?<=[/.]\d{4})-")
_SPREADSHEET_EPOCH = date(1899, 12, 30)


def readings(text: str, language: str | None = None) -> dict[str, date]:
    """Returns what a date could be, by the order of its parts. One that has only one reading is under ''."""
    plain = _CLOCK.sub("", _WEEKDAY.sub("", text.casefold()))
    if re.fullmatch(r"[3-6][0-9]{4}(?:\.0+)?", plain):
        return {"": _SPREADSHEET_EPOCH + timedelta(int(plain[:5]))}
    plain = re.sub(r"^(20\d\d)(\d\d)(\d\d)$", r"\1-\2-\3", re.sub(r"(?<=\d)(?:st|nd|rd|th)\b", "", plain))
    parts = re.findall(r"[0-9]{1,4}|[^\W\d]+", re.sub(r"\bde\b|[年月日]|(?<=\d)er\b", " ", plain))
    found = {}
    if len(parts) != 3:
        return {}
    for order in ("dmy", "mdy", "ymd"):
        day, month, year = (parts[order.index(letter)] for letter in "dmy")
        if len(year) in (2, 4) and len(day) < 3 and (day + year).isdigit():
            with suppress(ValueError):
                century = 2000 if len(year) == 2 else 0
                found[order] = date(int(year) + century, _month(month, language), int(day))
    return {"": found["ymd"]} if "ymd" in found and len(parts[0]) == 4 else found


@lru_cache(maxsize=256)
def _month(text: str, language: str | None) -> int:
    """Returns 0 for a word that is no month, or that languages disagree on."""
    if text.isdigit():
        return int(text)
    word = heading_key(text)
    first, *rivals = month_languages([word], language)
    return 0 if rivals else months_in(first).get(word, 0)


def parse_date(text: str, order: str | None = None, language: str | None = None) -> date:
    """Reads a date. Without an `order`, it refuses one whose day and month could be swapped."""
    found = readings(text, language)
    if order != "ymd":
        found.pop("ymd", None)
    if order and order in found:
        return found[order]
    is_unmistakable = "" in found or re.search(r"[^\W\d]{3}", _WEEKDAY.sub("", text.casefold()))
    if len(set(found.values())) == 1 and (not order or is_unmistakable):
        return next(iter(found.values()))
    if len(found) > 1:
        both = " or ".join(f"{day.day} {_MONTHS[day.month - 1].title()}" for day in found.values())
        remedy = 'Write it like 2027-04-03, or set date_order = "dmy" or "mdy" under [files] in softtt.toml'
        raise cells.unreadable(text, f"could be {both}", remedy)
    what = f"is not a date in the order {order}" if found else "is not a date"
    raise cells.unreadable(text, what, "Write it like 2027-01-18")


def _ends(text: str) -> list[list[str]]:
    """Returns the items of a list, each as one date or two."""
    items = (
        [text]
        if readings(text) or (not re.search("[;\n]", text) and re.search(r"[a-z] \d+,", text))
        else None
    )
    return [_RANGE.split(item, 1) for item in items or cells.parse_list(text)]


def resembles_a_date(text: str) -> bool:
    return bool(re.search(r"\d[-/.]\d+[-/.]\d", text)) or any(readings(end) for e in _ends(text) for end in e)


def parse_ranges(text: str, order: str | None = None) -> list[tuple[date, date]]:
    ranges = [(parse_date(ends[0], order), parse_date(ends[-1], order)) for ends in _ends(text)]
    if not ranges or any(last < first for first, last in ranges):
        raise cells.unreadable(text, "is not a range of dates", "Write it like 2027-03-01..2027-03-07")
    return ranges


def order_of(texts: list[str]) -> str | None:
    """Returns the order that the dates show, where only one fits those that tell."""
    found = (readings(end).keys() - {"ymd"} for text in texts for ends in _ends(text) for end in ends)
    telling = {order for orders in found if len(orders) == 1 for order in orders} - {""}
    return telling.pop() if len(telling) == 1 else None


def parse_holidays(value: object, order: str | None) -> list[date]:
    """Returns every day of the dates and ranges that softtt.toml lists as holidays."""
    texts = [str(item) for item in (value if isinstance(value, list) else [value])]
    order = order or order_of(texts)
    ranges = [found for text in texts for found in parse_ranges(text, order)]
    if sum((last - first).days + 1 for first, last in ranges) > 2_000:
        raise ValueError("there are more than 2,000 days of holiday")
    return sorted({first + timedelta(n) for first, last in ranges for n in range((last - first).days + 1)})
