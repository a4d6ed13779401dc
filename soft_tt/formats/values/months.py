"""Reads the names of the months in any language that Babel knows."""

from collections.abc import Collection
from functools import cache

from soft_tt.formats.sheets.keys import heading_key
from soft_tt.formats.values.day_words import COMMON_LANGUAGES


@cache
def all_languages() -> list[str]:
    from babel.localedata import locale_identifiers

    return sorted(name for name in locale_identifiers() if "_" not in name and name != "root")


@cache
def months_in(language: str) -> dict[str, int]:
    """Returns the month of each name, and of each start of a name that fits only one."""
    from babel import Locale

    meanings: dict[str, set[int]] = {}
    for context in ("format", "stand-alone"):
        for width in ("wide", "abbreviated"):
            for month, name in Locale.parse(language.replace("-", "_")).months[context][width].items():
                word = heading_key(name.split()[-1])
                for end in range(3, len(word) + 1):
                    meanings.setdefault(word[:end], set()).add(month)
    return {word: month for word, (month, *others) in meanings.items() if not others}


def month_languages(words: Collection[str], preferred: str | None = None) -> list[str]:
    """Returns the languages that read most of these names of months: one for each different reading.

    The preferred one, or else English, stands alone if it reads them all. Rare ones are tried last.
    """
    for among in [preferred or "en"], ["en"], COMMON_LANGUAGES, all_languages():
        readings: dict[tuple[int, ...], str] = {}
        for language in among:
            if months_in(language).keys() >= set(words):
                readings.setdefault(tuple(months_in(language)[word] for word in words), language)
        if readings:
            return list(readings.values())
    among = [preferred or "en", "en", *COMMON_LANGUAGES]
    return [max(among, key=lambda language: len(months_in(language).keys() & set(words)))]
