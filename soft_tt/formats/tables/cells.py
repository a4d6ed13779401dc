"""Reads the values that people type into cells."""

import re
from collections.abc import Callable, Collection, Sequence
from decimal import Decimal
from functools import lru_cache
from unicodedata import normalize

from soft_tt import limits
from soft_tt.errors import InputError, refuse
from soft_tt.model.kinds import Kind
from soft_tt.model.rules import spell_rule
from soft_tt.model.times import DAY_NAMES, EVERY_DAY, MIDNIGHT, mask_of, whole_term
from soft_tt.phrases import suggest

_DASH = r"\s*(?:[-\u2010-\u2015\u2212]|\bto\b|\.\.)\s*"
_FULL_DAYS = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")
_DAY_WORDS = {name[:length]: day for day, name in enumerate(_FULL_DAYS) for length in range(2, len(name) + 1)}
_DAY_WORDS |= {f"{name}s": day for day, name in enumerate(_FULL_DAYS)} | {"weds": 2}
_DAY_WORDS |= {"m": 0, "t": 1, "w": 2, "r": 3, "h": 3, "f": 4, "s": 5, "u": 6}
_DAY_GROUPS = {
    "daily": EVERY_DAY,
    "all": EVERY_DAY,
    "every day": EVERY_DAY,
    "weekdays": 0b11111,
    "weekend": 0b1100000,
}
_MONTHS = "jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec"
_DATE = re.compile(
    rf"\d{{4}}-\d\d-\d\d.*|\d+([/.]) ?\d+\1 ?\d*|\d+/\d+|.*\b(?:{_MONTHS})[a-z]*\b.*|[34]\d{{4}}"
)
_CLOCK = re.compile(r"(\d{1,2})(?:[:.h]?(\d\d)(?::00(?:\.0+)?)?|h)?\s*(?:([ap])\.?(?:\s?m\.?)?)?", re.ASCII)
_PLACEHOLDER = re.compile(
    r"(?:tb[adch]|tobe(?:announced|arranged|assigned|advised|confirmed|decided|determined|hired|named)"
    r"|(?:un|not(?:yet)?)assigned|unknown|undecided|pending|arranged|n/a){1,2}|[?\u2013\u2014]*"
)
_NO_MEETING = re.compile(
    r"(?:arr|arng|arrg|byarr(?:angement)?|(?:by)?app(?:t|ointment)|(?:online)?async(?:h|hronous)?|online"
    r"|unscheduled|notscheduled|nomeetings?|selfpaced|doesnotmeet|hours(?:tba|arranged)){1,2}"
)


def unreadable(text: str, what: str, remedy: str) -> InputError:
    shown = text if len(text) <= 40 else f"{text[:37]}..."
    return refuse("", f"{shown!r} {what}", remedy)


def reads(parse: Callable[[str], object], text: str) -> bool:
    try:
        parse(text)
    except InputError:
        return False
    return True


def mostly(fits: Callable[[str], object], values: Collection[str]) -> bool:
    return 2 * sum(bool(fits(text)) for text in values) > len(values)


def is_placeholder(text: str) -> bool:
    """Whether the cell says only that nothing is settled yet."""
    return bool(_PLACEHOLDER.fullmatch(re.sub(r"[\s.,()*_-]", "", text.casefold())))


def is_no_meeting(text: str) -> bool:
    """Whether a cell of days or hours says that the class has none."""
    return bool(text) and (
        is_placeholder(text) or bool(_NO_MEETING.fullmatch(re.sub(r"[\W_]", "", text.casefold())))
    )


def first_day_listed(text: str) -> int:
    """Of a readable list of days."""
    word = re.split(r"[^a-z]+", text.casefold().strip())[0]
    return _days_in_word(word, text)[0] if reads(lambda _: _days_in_word(word, text), word) else 0


def match_key(text: str) -> str:
    """What is left of a name without its case and spacing."""
    if text.isascii() and text.isalnum():
        return text.lower()
    return "".join(normalize("NFKC", text).casefold().split())


def parse_list(text: str) -> list[str]:
    """Commas separate only where no semicolon or new line does, so `Smith, J.;` is one name."""
    separator = r"[;\n\r]" if re.search(r"[;\n\r]", text) else ","
    return list(dict.fromkeys(filter(None, map(str.strip, re.split(separator, text)))))


def write_list(items: Sequence[str]) -> str:
    return ";".join(items) + (";" if len(items) == 1 and "," in items[0] else "")


@lru_cache(maxsize=4096)
def parse_number(text: str) -> int:
    text = normalize("NFKC", text)
    if re.fullmatch(r"[0-9](?:\.[0-9]{1,9})?[eE]\+0?[0-6]", text):  # a spreadsheet's scientific format
        text = f"{Decimal(text).normalize():f}"
    if re.fullmatch(r"[1-9][0-9]{0,2}[.,]000", text):
        raise unreadable(text, "could be a thousand times more or less", "Write it without a separator")
    if match := re.fullmatch(
        r"\+?([0-9]{1,12})(?:[.,]0+)?|([1-9][0-9]{0,2}(?:[, '’][0-9]{3})+)(?:\.0+)?", text
    ):
        value = int(match[1] or re.sub(r"\D", "", match[2]))
        if value <= limits.NUMBER:
            return value
        raise unreadable(text, f"is above the limit of {limits.NUMBER:,}", "Write a smaller number")
    raise unreadable(text, "is not a whole number, 0 or more", "Write one like 30")


def parse_limit(text: str) -> int | None:
    return None if text.casefold() in ("unlimited", "no limit", "inf", "any") else parse_number(text)


def parse_minutes(text: str) -> int:
    if match := re.fullmatch(r"([0-9]{1,2}):([0-5][0-9])(?::00)?", text):
        return int(match[1]) * 60 + int(match[2])
    if match := re.fullmatch(r"([0-9]{1,4}(?:\.[0-9]+)?|\.[0-9]+) ?(?:h|hrs?|hours?)", text.casefold()):
        return round(float(match[1]) * 60)
    return parse_number(re.sub(r" ?(?:m|mins?|minutes?)\.?$", "", text.casefold()) or text)


def parse_durations(text: str) -> list[int]:
    lengths = [parse_minutes(item) for item in parse_list(re.sub(r"(?<=\d),0+$", "", text))]
    if not lengths or not all(5 <= minutes <= MIDNIGHT for minutes in lengths):
        raise unreadable(
            text,
            "is not the length of a meeting",
            "Write minutes, from 5 to 1440, like 50 or 50;75, or hours like 2h",
        )
    return lengths


def parse_penalty(text: str) -> int | None:
    """None stands for a hard constraint."""
    if text.casefold() in ("prohibited", "required", "hard", "forbidden", "unavailable", "closed"):
        return None
    if not text[:1].isdigit():
        raise unreadable(
            text, "is not a penalty", "Write a whole number, 0 or more, or required or prohibited"
        )
    return parse_number(text)


@lru_cache(maxsize=4096)
def parse_days(text: str) -> int:
    lowered = " ".join(normalize("NFKC", text).casefold().split())
    if lowered in _DAY_GROUPS:
        return _DAY_GROUPS[lowered]
    days: list[int] = []
    for word in re.split(r"(?:[\s,;/&+.|]|\band\b)+", re.sub(_DASH, "-", lowered)):
        parts = [_days_in_word(part, text) for part in word.split("-")] if word else []
        if len(parts) == 2 and len(parts[0]) == len(parts[1]) == 1:
            first, last = parts[0][0], parts[1][0]
            is_working_week = first >= 5 and 4 <= last + 7 - first < 7  # Sun-Thu
            last += 7 * is_working_week
            if first > last or (last - first == 2 and first < 2 and "to" not in lowered):
                both = f"{DAY_NAMES[first]} {DAY_NAMES[last]}"
                raise unreadable(text, "could be two days or a range of days", f"List each day, like {both}")
            days += [day % 7 for day in range(first, last + 1)]
        else:
            days += [day for part in parts for day in part]
    if not days or len(set(days)) < len(days):
        raise unreadable(text, "does not name each of its days once", "Write days like Mon Wed, MWF or TTh")
    return mask_of(days)


def _days_in_word(word: str, text: str) -> list[int]:
    if word in _DAY_WORDS:
        return [_DAY_WORDS[word]]
    pieces = re.findall(r"mon|tue|wed|thu|fri|sat|sun|mo|tu|we|th|fr|sa|su|.", word)
    days = [_DAY_WORDS.get(piece, -1) for piece in pieces]
    if pieces[:5] == list("mtwtf"):
        days[3] = 3
    if pieces[-2:] == ["s", "s"]:
        days[-1] = 6
    # Run-together letters come in the order of the week, which keeps ordinary words from passing as days.
    in_order = days[1:] if days[:1] == [6] else days
    if not days or -1 in days or in_order != sorted(in_order):
        remedy = 'Write days like Mon Wed, MWF or TTh, or name yours under [days] in softtt.toml: Mon = ["1"]'
        raise unreadable(text, "is not a list of days", remedy)
    return days


@lru_cache(maxsize=4096)
def parse_clock(text: str) -> int:
    lowered = re.sub(r"^(?:1899-12-3[01]|1900-01-0[01])[ t]", "", text.casefold())
    if lowered in ("noon", "12 noon"):
        return 12 * 60
    if re.fullmatch(r"0[.,][0-9]{1,20}", lowered):  # a spreadsheet's share of a day
        minutes = float(lowered.replace(",", ".")) * MIDNIGHT
        if abs(minutes - round(minutes)) < 0.1:
            return round(minutes)
    elif match := _CLOCK.fullmatch(lowered):
        hour, minute = int(match[1]), int(match[2] or 0)
        if match[3] and 1 <= hour <= 12:
            hour = hour % 12 + (12 if match[3] == "p" else 0)
        if minute < 60 and hour * 60 + minute <= MIDNIGHT and not (match[3] == "a" and hour > 11):
            return hour * 60 + minute
    raise unreadable(text, "is not a time of day", "Write it like 9:30, 13:30 or 1:30 PM")


@lru_cache(maxsize=4096)
def parse_span(text: str) -> tuple[int, int | None]:
    """A start, and the end too if the cell holds both."""
    if re.search(r"\d\D{0,3};\s*\d", text):
        raise unreadable(text, "holds several times", "Give each a row; rows with one class are its lessons")
    ends = [text] if re.match(r"\d{4}-\d\d-\d\d", text) else re.split(_DASH, text.casefold())
    if len(ends) != 2 or not all(ends):
        return parse_clock(text), None
    start, end = map(parse_clock, ends)
    if "p" in ends[1] and not re.search("[ap]", ends[0]) and start + 12 * 60 < end:  # 1:30-2:20 PM
        start += 12 * 60
    return start, end


def parse_weeks(text: str, term: int) -> int:
    lowered = re.sub(r"\b(?:weeks?|wks?)\b\.?", "", text.casefold()).strip()
    if _DATE.fullmatch(lowered):
        raise unreadable(
            text,
            "looks like a range of weeks that a spreadsheet turned into a date",
            "Format the column as text and type the range again, like 1-7",
        )
    named = {"all": range(term), "every": range(term), "odd": range(0, term, 2), "even": range(1, term, 2)}
    weeks = 0
    for item in re.split(r"[;,\s]+", re.sub(_DASH, "-", lowered)):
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


def parse_uses(text: str) -> dict[str, int]:
    uses = {}
    for item in parse_list(text):
        name, colon, amount = (part.strip() for part in item.partition(":"))
        if not name or name in uses:
            raise unreadable(
                text, "does not name each resource once", "Write it like projector;demonstrator:2"
            )
        uses[name] = parse_number(amount) if colon else 1
    return uses


def parse_rule(text: str) -> tuple[Kind, tuple[int, ...]]:
    name, _, inside = text.partition("(")
    kinds = {kind.replace("_", ""): kind for kind in Kind} | {"notoverlap": Kind.NO_OVERLAP}
    kind = kinds.get(re.sub(r"[\s_-]", "", name.casefold()))
    if kind is None:
        raise unreadable(text, "is not a rule", suggest(name, Kind, f"Use one of {', '.join(Kind)}"))
    numbers = (
        [item.strip() for item in re.split("[,;]", inside.removesuffix(")"))] if inside.strip(") ") else []
    )
    if len(numbers) != len(kind.parameters) or not all(numbers):
        raise unreadable(
            text, "has the wrong numbers in brackets", f"Write {spell_rule(kind, kind.parameters)}"
        )
    readers: dict[str, Callable[[str], int]] = {"minutes": parse_minutes, "n": parse_number}
    return kind, tuple(readers[unit](number) for unit, number in zip(kind.parameters, numbers))


def parse_mark(text: str) -> bool | None:
    """Whether a cell is ticked; None if it holds something else."""
    if text.casefold() in ("x", "y", "yes", "true", "1", "1.0", "✓", "✔", "√"):
        return True
    return False if text.casefold() in ("", "n", "no", "false", "0", "0.0", "-") else None
