"""Reads and writes teaching loads, which are exact numbers in the office's own unit, or hours."""

import re
from fractions import Fraction
from unicodedata import normalize

from soft_tt import limits
from soft_tt.formats.values.cells import parse_limit, reads, unreadable
from soft_tt.model.instructors import LOAD_STEPS

_DECIMAL = re.compile(r"\+?([0-9]{1,9}(?:[.,][0-9]{1,20})?|[.,][0-9]{1,20}) ?(?:h|hrs?|hours?)?")
_SCIENTIFIC = re.compile(r"[0-9](?:[.,][0-9]{1,9})?e[+-]0?[0-9]")
_FRACTION = re.compile(r"(?:([0-9]{1,6}) )?([0-9]{1,9})[/\u2044]([1-9][0-9]{0,3})")
_HOURS_AND_MINUTES = re.compile(r"([0-9]{1,4})[:h]([0-5][0-9])(?::00)?|()([0-9]{1,6}) ?min(?:ute)?s?")


def parse_load(text: str) -> Fraction:
    """Reads `3`, `1.5`, `1,5`, `1/3`, `2:30` or `150 min`. A longer decimal is a spreadsheet's rounding."""
    plain = normalize("NFKC", re.sub(r"(?<=\d)(?=[¼-¾⅐-⅞])", " ", text)).casefold()
    if re.fullmatch(r"[1-9][0-9]{0,2},[0-9]{3}", plain):
        raise unreadable(text, "could be a thousand times more or less", "Write it like 1200 or 1.2")
    if match := _DECIMAL.fullmatch(plain):
        load = Fraction(match[1].replace(",", "."))
    elif _SCIENTIFIC.fullmatch(plain):
        load = Fraction(plain.replace(",", "."))
    elif match := _FRACTION.fullmatch(plain):
        load = int(match[1] or 0) + Fraction(int(match[2]), int(match[3]))
    elif match := _HOURS_AND_MINUTES.fullmatch(plain):
        load = int(match[1] or 0) + Fraction(int(match[2] or match[4]), 60)
    else:
        raise unreadable(text, "is not a load", "Write a number, 0 or more, like 3 or 1.5")
    if load > limits.LOAD:
        raise unreadable(text, f"is above the limit of {limits.LOAD:,}", "Write a smaller number")
    return Fraction(round(load * LOAD_STEPS), LOAD_STEPS)


def parse_load_limit(text: str) -> Fraction | None:
    return None if reads(parse_limit, text) and parse_limit(text) is None else parse_load(text)


def write_load(load: Fraction | None) -> str:
    """Returns a cell that reads back as this load. A spreadsheet would turn `5/6` into a date."""
    return "" if load is None else f"{float(load):.6f}".rstrip("0").removesuffix(".")
