"""Finds the days among the cells of a grid, whose language nothing else tells."""

import re
from collections import defaultdict
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import replace
from datetime import date
from functools import cache

from soft_tt.errors import InputError
from soft_tt.formats.sheets.sheet import Sheet
from soft_tt.formats.values.dates_in_text import DATE, DatesInText
from soft_tt.formats.values.day_words import COMMON_LANGUAGES, unaccented, whole_names_in
from soft_tt.formats.values.days import DayNames, parse_days
from soft_tt.formats.values.months import all_languages
from soft_tt.model.times import DAY_NAMES

_LONGEST = 60
_DAY_AND_MONTH = re.compile(r"([^\W\d]{3,4})[.,]* \d\d?(?:st|nd|rd|th)? [^\W\d]{3,9}\.?")  # Mon 17 Mar
_USUAL_PATTERNS = ("MW", "MWF", "TR", "TTh", "TTH")  # other runs of letters are more likely initials


def _candidates(text: str) -> list[str]:
    """Returns what may be a day in a cell: all of it, its letters without a date, or some of its words."""
    bare = " ".join(re.sub(r"[\d\W_]+", " ", DATE.sub(" ", text)).split())
    words = re.split(r"[\s,(/:_-]+", text.strip("( "))
    whole = [text, bare, bare.replace(" ", "")]
    if before_date := _DAY_AND_MONTH.fullmatch(text):
        return [before_date[1], *whole]
    is_short = len(bare.split()) <= 4
    return whole + [word for word in (" ".join(words[:2]), words[0], words[-1]) if len(word) > 4 and is_short]


class DayFinder:
    """Reads days and dates in the language that fits the cells of a file best."""

    def __init__(self, texts: Iterable[str], language: str | None, date_order: str | None) -> None:
        short = [text for text in dict.fromkeys(texts) if len(text) < _LONGEST][:5000]
        self.language = language or _likeliest_language(short)
        if not self.language and _has_hours_but_no_days(short):
            self.language = _rare_language(short)
        self._names = DayNames({}, self.language)
        self._reads = cache(self._names.reads)
        dated = [text for text in short if DATE.search(text)]
        self._dates = DatesInText(dated, date_order or "dmy", self.language)
        if not date_order and not all(map(self.date, dated)):
            self._dates.order = "mdy"
        self.day = cache(self._find_day)

    def date(self, text: str) -> date | None:
        with suppress(InputError):
            days = self._dates.all_in(text.replace("..", "."))
            return days[0] if len(days) == 1 else None
        return None

    def _find_day(self, text: str) -> str:
        """Returns `Mon` to `Sun`, several of them for a heading such as `Mon/Wed`, or a blank."""
        if not text or len(text) > _LONGEST or re.fullmatch(r"\d[aA]", text):  # 2A is a group, unlike 2ª.
            return ""
        for word in _candidates(text):
            if self._names_days(word, text):
                days = parse_days(self._names.in_english(word))
                if days.bit_count() == 1 or re.search(r"\W", word) or word in _USUAL_PATTERNS:
                    return " ".join(name for day, name in enumerate(DAY_NAMES) if days >> day & 1)
        day = self.date(text) if len(DATE.sub("", text)) < 12 else None
        return DAY_NAMES[day.weekday()] if day else ""

    def _names_days(self, word: str, text: str) -> bool:
        """Tells whether a word of a cell names days. The M of a code such as `M101` does not."""
        is_code = (
            word != text and len(word) < 3 and re.search(r"\d", text) and not re.search(r"\d[./]\d", text)
        )
        if is_code or not re.search(r"[^\W\d]", word) or word.casefold() in ("all", "daily"):
            return False
        return self._reads(word)


def with_days_spelled_out(sheet: Sheet) -> Sheet:
    """Replaces rows of initials by the names of the days.

    In a row of initials such as M T W T F, only its place tells which day a letter is.
    """
    rows = list(sheet.rows)
    for number, row in enumerate(rows):
        filled = [index for index, text in enumerate(row) if text]
        if sum(len(row[index]) == 1 and row[index].isalpha() for index in filled) >= 5:
            letters = "".join(row[index].upper() if len(row[index]) == 1 else "." for index in filled)
            rows[number] = list(row)
            for week in _weeks_of_initials().finditer(letters):
                for day, place in enumerate(range(*week.span())):
                    rows[number][filled[place]] = DAY_NAMES[day]
    return replace(sheet, rows=rows)


@cache
def _weeks_of_initials() -> re.Pattern[str]:
    weeks = set()
    for language in ("en", *COMMON_LANGUAGES):
        names = sorted(whole_names_in(language).items(), key=lambda pair: len(pair[0]))
        initials = "".join(name[0] for _, name in sorted({day: name for name, day in names}.items())).upper()
        if initials.isascii() and initials.isalpha() and len(set(initials[:5])) > 2:
            weeks.add(f"{initials[:5]}(?:{initials[5]}(?!{initials[1:3]}))?")
    return re.compile("|".join(sorted(weeks)))


def _likeliest_language(texts: list[str]) -> str | None:
    """Returns the language that names most days, long names counting more, or None for English."""
    words = {unaccented(word).replace(" ", "") for text in texts for word in _candidates(text)}

    def fit(language: str) -> int:
        longest: dict[int, int] = defaultdict(int)
        for name, day in whole_names_in(language).items():
            if name in words and (len(name) > 1 or not name.isascii()):
                longest[day] = max(longest[day], min(6, len(name.encode())))
        return sum(longest.values())

    if fit("en") >= 15:
        return None
    best = max(["en", *COMMON_LANGUAGES], key=fit)
    return best if best != "en" and fit(best) > 4 else None


def _has_hours_but_no_days(texts: list[str]) -> bool:
    english = DayNames({}, None)
    has_hours = sum(bool(re.match(r"\d\d?[:.h]\d\d", text)) for text in texts) > 3
    return has_hours and not any(DATE.search(text) or english.reads(text) for text in texts if text[1:])


def _rare_language(texts: list[str]) -> str | None:
    """Returns the language, of all that Babel knows, that names most days, if those are more than three.

    Loading every language takes a second or two, and one that names few days may fit by chance.
    """
    words = {unaccented(text).replace(" ", "") for text in texts if len(text) > 2}

    def days_named(language: str) -> int:
        return len({day for name, day in whole_names_in(language).items() if name in words})

    best = max(all_languages(), key=days_named)
    return best if days_named(best) > 3 else None
