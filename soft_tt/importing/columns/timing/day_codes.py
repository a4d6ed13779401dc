"""Guesses an office's own abbreviations of the days, such as L A M J V."""

import re
from collections.abc import Sequence
from itertools import product

from soft_tt.formats.values.day_words import COMMON_LANGUAGES, unaccented, whole_names_in
from soft_tt.importing.questions import Question, answer
from soft_tt.model.times import DAY_NAMES

_SATURDAY = 5


def codes_in(texts: Sequence[str]) -> list[str]:
    """Returns the words of a column that is made of up to seven short ones, and otherwise nothing."""
    codes = list(dict.fromkeys(code for text in texts for code in re.split(r"[\s,;/-]+", text) if code))
    return codes if 2 < len(codes) <= 7 and all(code.isalpha() and len(code) <= 4 for code in codes) else []


def about_day_codes(heading: str, codes: list[str], language: str | None) -> Question | None:
    """Returns a question that offers the likeliest meanings of the codes, or None if none fits."""
    readings: dict[tuple[int, ...], float] = {}
    for its in [language] if language else ["en", *COMMON_LANGUAGES]:
        names = {
            day: name for name, day in sorted(whole_names_in(its).items(), key=lambda pair: len(pair[0]))
        }
        options = [
            {day: cost for day, name in names.items() if (cost := _cost(unaccented(code), name)) is not None}
            for code in codes
        ]
        for days in product(*options):
            if len(set(days)) == len(days):
                cost = sum(own[day] + 1.6 * max(0, day - _SATURDAY + 1) for own, day in zip(options, days))
                readings[days] = min(cost, readings.get(days, cost))
    ranked = sorted(readings, key=readings.__getitem__)[:3]
    flags = [
        ";".join(f"{code}={DAY_NAMES[day]}" for day, code in sorted(zip(days, codes))) for days in ranked
    ]
    answers = [answer(flag.replace("=", " is ").replace(";", ", "), "day-names", flag) for flag in flags]
    return Question(f"Which days does {heading!r} name?", [], answers) if answers else None


def _cost(code: str, name: str) -> float | None:
    """Returns how far-fetched an abbreviation is. None if its letters are not in the name, in their order."""
    if name.startswith(code):
        return 0
    if not re.search(".*".join(map(re.escape, code)), name):
        return None
    return 0.5 if code[0] == name[0] else 2
