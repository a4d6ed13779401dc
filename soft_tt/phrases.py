"""Provides the small pieces of English that messages and reports share."""

import re
from collections.abc import Iterable
from difflib import get_close_matches


def plural(noun: str) -> str:
    return noun + ("es" if noun.endswith(("s", "sh")) else "s")


def count(number: int, noun: str) -> str:
    """Writes a number with its noun, as in `1 class` and `1,200 classes`."""
    return f"{number:,} {noun if number == 1 else plural(noun)}"


def listing(names: Iterable[str], most: int = 8) -> str:
    """Joins names as in `a, b and c`, and only counts those after the first `most`."""
    items = list(names)
    if len(items) > most:
        return f"{', '.join(items[:most])} and {len(items) - most:,} more"
    return " and ".join(filter(None, [", ".join(items[:-1]), *items[-1:]]))


def rows_in(table: str, numbers: Iterable[int]) -> str:
    """Gives `rooms.csv, rows 2 and 5`, or the table alone if there are no rows."""
    rows = [str(number) for number in sorted(set(numbers))]
    return f"{table}, {'rows' if rows[1:] else 'row'} {listing(rows)}" if rows else table


def suggest(name: str, known: Iterable[str], otherwise: str) -> str:
    """Words a remedy for an unknown name, with its near matches if there are any."""
    by_key = {other.casefold(): other for other in known}
    near = [by_key[key] for key in get_close_matches(name.casefold(), by_key, n=3, cutoff=0.7)]
    if not near:
        return otherwise
    return f"Did you mean {' or '.join(near)}? If not, {otherwise[0].lower()}{otherwise[1:]}"


def tally(moved: int, added: int, removed: int, noun: str = "class") -> str:
    return f"{count(moved, noun)} moved, {added:,} added, {removed:,} removed."


def share(part: float, whole: float, digits: int = 2) -> str:
    return f"{part / whole if whole else 0:.{digits}%}"


def hours(minutes: int) -> str:
    return f"{minutes / 60:,.1f}".removesuffix(".0") + " h"


def printable(text: str) -> str:
    """Spells out control characters, which would act on a terminal and are not allowed in XML."""
    return _CONTROLS.sub(lambda match: match[0].encode("unicode_escape").decode(), text)


_CONTROLS = re.compile(r"[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]")
