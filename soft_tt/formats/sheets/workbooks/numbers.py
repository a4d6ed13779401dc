"""Turns numbers, dates and times into text, given the format codes of their cells."""

import datetime as dt
import re
from decimal import ROUND_HALF_UP, Context, Decimal
from functools import lru_cache

from soft_tt.formats.sheets.sheet import Shown
from soft_tt.model.times import DAY_NAMES

# Of the formats that a workbook names by number alone, those that matter. Only the kind of a date does.
BUILT_IN_FORMATS = (
    {1: "0", 2: "0.00", 3: "0", 4: "0.00", 9: "0%", 10: "0.00%", 12: "# ?/?", 13: "# ??/??"}
    | {37: "0", 38: "0", 39: "0.00", 40: "0.00", 22: "d h", 46: "[h]"}
    | dict.fromkeys([*range(14, 18), *range(27, 32), 36, *range(50, 59)], "d")
    | dict.fromkeys([*range(18, 22), 32, 33, 45, 47], "h")
    # These two are times in Chinese Excel, and dates in Korean and Japanese, so the value decides.
    | dict.fromkeys([34, 35], "d h")
)
_TOKEN = re.compile(r'"[^"]*"|\[[^\]]*\]|[\\_*].|general|.', re.IGNORECASE | re.DOTALL)
_DIGITS = ("0", "#", "?")
_EXACT = Context(prec=1000, rounding=ROUND_HALF_UP)


def plain(number: float) -> str:
    """Returns a number without any format. A spreadsheet keeps 15 digits, so 1.1 * 50 is 55."""
    return str(int(number)) if number.is_integer() else f"{Decimal(f'{number:.15g}'):f}"


def clock(seconds: float) -> str:
    hours, minutes = divmod(round(abs(seconds) / 60), 60)
    sign = "-" if seconds < 0 else ""
    return f"{sign}{hours:02}:{minutes:02}"


def moment(when: dt.datetime) -> str:
    if when.year < 1905:  # It is a time of day, on the spreadsheet's day 0.
        return clock((when - when.replace(hour=0, minute=0, second=0, microsecond=0)).total_seconds())
    return str(when).removesuffix(" 00:00:00")


def shown_as(text: str, number: float) -> str:
    """Returns the text that a format shows, together with the plain number.

    A format that shows no digit, such as a dash for 0, does not hide the number.
    """
    if text == (bare := plain(number)) or not any(map(str.isdigit, text)):
        return bare
    shown = Shown(text)
    shown.plain = bare
    return shown


@lru_cache(maxsize=4096)
def formatted(number: float, code: str, from_1904: bool = False) -> str:
    """Returns a number as its format shows it.

    Dates and times come out in one form whatever their format, and thousands are not separated.
    """
    sections = _sections(code)
    tokens = sections[2 if number == 0 and len(sections) > 2 else 0]
    lowered = [token.lower() for token in tokens]
    # That is the weekday in East Asian Excel.
    if "aaa" in "".join(token for token in lowered if len(token) == 1):
        lowered = ["d" if token == "a" else token for token in lowered]
    if any(re.fullmatch(r"\[(?:h+|m+|s+)\]", token) for token in lowered):
        return clock(number * 86400)
    if number < 0 or any(re.match(r"\[[<>=]", token) for token in lowered):
        return plain(number)
    if {"y", "m", "d", "h", "s"} & set(lowered) and number < 2_900_000:
        return _date_or_time(number, lowered, from_1904)
    if "general" in lowered or "@" in tokens:
        parts = (plain(number) if token.lower() in ("general", "@") else _literal(token) for token in tokens)
        return shown_as("".join(parts).strip(), number)
    if "e" in lowered or ("/" in tokens and "?" in tokens):  # The format is scientific, or a fraction.
        return plain(number)
    return shown_as(_digits(number, tokens), number)


@lru_cache(maxsize=256)
def _sections(code: str) -> list[list[str]]:
    sections: list[list[str]] = [[]]
    for token in _TOKEN.findall(code[:255]):
        if token == ";":
            sections.append([])
        else:
            sections[-1].append(token)
    return sections


def _date_or_time(days: float, letters: list[str], from_1904: bool) -> str:
    has_time, seconds = bool({"h", "s"} & set(letters)), round(days * 86400)
    if days < 1 or (has_time and (days < 2 or not {"y", "d"} & set(letters))):
        return clock(seconds if seconds == 86400 else seconds % 86400)
    when = (dt.datetime(1904, 1, 1) if from_1904 else dt.datetime(1899, 12, 30)) + dt.timedelta(0, seconds)
    runs = re.findall("d+", "".join(letter if len(letter) == 1 else " " for letter in letters))
    if runs and min(map(len, runs)) > 2 and not {"y", "m", "h"} & set(letters):
        return DAY_NAMES[when.weekday()]
    return moment(when) if has_time else str(when.date())


def _literal(token: str) -> str:
    if token[0] == '"':
        return token[1:-1]
    return {"\\": token[1:], "_": " ", "*": "", "[": ""}.get(token[0], token)


def _digits(number: float, tokens: list[str]) -> str:
    point = tokens.index(".") if "." in tokens else len(tokens)
    before, after = tokens[:point], tokens[point + 1 :]
    places = sum(token in _DIGITS for token in after)
    value = Decimal(plain(number)).scaleb(2 * tokens.count("%"), _EXACT)
    whole, _, fraction = f"{value.quantize(Decimal(1).scaleb(-places), context=_EXACT):f}".partition(".")
    left = _fill(before[::-1], whole.lstrip("0")[::-1])[::-1]
    right = _fill(after, fraction.rstrip("0"))
    mark = "." if any(map(str.isdigit, right)) else ""
    return ("".join(left) + mark + "".join(right)).strip()


def _fill(tokens: list[str], digits: str) -> list[str]:
    """Deals digits out to the placeholders, away from the decimal point. The last takes all that are left."""
    parts, left = [], sum(token in _DIGITS for token in tokens)
    for token in tokens:
        if token in _DIGITS:
            left -= 1
            taken = digits[:1] if left else digits
            parts += list(taken or ("0" if token == "0" else ""))
            digits = digits[1:]
        elif token != ",":
            parts.append(_literal(token))
    return parts
