"""Names of days in other languages, and those that an office gives them."""

import re
from collections.abc import Collection, Mapping, Sequence
from functools import cache, lru_cache
from unicodedata import combining, normalize

from soft_tt.formats.tables import cells
from soft_tt.model.times import DAY_NAMES, members

# Those tried when none is set. Each takes some milliseconds to load.
_LANGUAGES = (
    "es pt fr de it nl pl cs sk sl hr sr ro hu sv da nb fi et lv lt el tr ru uk bg ca ar he fa hi id ms "
    "vi th zh zh_Hant ja ko"
)
_AND = r"[\s,;/&+.|、・，]*|\s+(?:and|e|y|et|und|en|i|och|og|ve|и)\s+"
_TO = r"\.?\s*(?:[-\u2010-\u2015~〜]|\s(?:to|bis|al|au|ate)\s)\s*"
_RANGE = re.compile(r"\b([a-z]+)(\s*(?:[-\u2010-\u2015]|\.\.)\s*|\s+to\s+)([a-z]+)\b", re.IGNORECASE)


def _plain(text: str) -> str:
    letters = normalize("NFKD", text.casefold().replace("ı", "i"))
    return normalize("NFC", " ".join("".join(c for c in letters if not combining(c)).split())).rstrip(".")


class _Words:
    """One way of naming the days."""

    def __init__(self, days: Mapping[str, int]) -> None:
        self.days = days
        self._pattern = re.compile(f"({'|'.join(map(re.escape, sorted(days, key=len, reverse=True)))})")

    def in_english(self, text: str) -> str | None:
        """None unless the cell holds these names and nothing else."""
        first, *pieces = self._pattern.split(re.sub(r"(?<=\d)\.0$", "", _plain(text)))
        if first or not pieces or pieces[-1].strip(" .,;"):
            return None
        days = [self.days[name] for name in pieces[::2]]
        english = DAY_NAMES[days[0]]
        for before, between, day in zip(days, pieces[1::2], days[1:]):
            # Run-together names come in the order of the week, which keeps words from passing as days.
            if re.fullmatch(_AND, between) and (between or before < day):
                english += f" {DAY_NAMES[day]}"
            elif re.fullmatch(_TO, between):
                english += f"{' to ' if re.search('[a-z]', between) else '-'}{DAY_NAMES[day]}"
            else:
                return None
        return english


@cache
def names_in(language: str) -> tuple[str, dict[str, int]]:
    """The language's name in English, and each word that means just one day in it."""
    from babel import Locale, UnknownLocaleError

    try:
        locale = Locale.parse(language.replace("-", "_"))
    except (UnknownLocaleError, ValueError):
        raise ValueError(f"{language!r} is not the code of a language, such as pt or de") from None
    meanings: dict[str, set[int]] = {}
    for context in ("format", "stand-alone"):
        for width in ("wide", "abbreviated", "short", "narrow"):
            for day, name in locale.days[context][width].items():
                word = _plain(name)
                for short in (word, *(word[:end] for end in range(2, len(word)) if word[end - 1].isalpha())):
                    meanings.setdefault(short, set()).add(day)
    days = {word: day for word, (day, *others) in meanings.items() if not others and not word.isdigit()}
    return locale.english_name or language, days


@lru_cache(maxsize=128)
def _words_of(language: str, with_letters: bool = True) -> _Words:
    days = names_in(language)[1]
    return _Words({word: day for word, day in days.items() if with_letters or word[1:] or not word.isascii()})


class DayNames:
    """Turns cells into English. A language that one table shows is remembered for the next."""

    def __init__(
        self, own: Mapping[str, Sequence[str]], language: str | None = None, first_day: int = 0
    ) -> None:
        self._language, self._is_set, self._first_day = language, language is not None, first_day
        days: dict[str, int] = {}
        for key, names in own.items():
            if not cells.reads(cells.parse_days, key) or cells.parse_days(key).bit_count() > 1:
                raise ValueError(f"{key!r} is not one of {', '.join(DAY_NAMES)}")
            (day,) = members(cells.parse_days(key))
            for name in filter(_plain, names):
                if days.setdefault(_plain(name), day) != day:
                    raise ValueError(f"{name!r} names two days")
        self._own = days
        self._words = self._vocabulary()

    def _vocabulary(self) -> _Words | None:
        days = {**(names_in(self._language)[1] if self._language else {}), **self._own}
        # The timetables that we write are in English, whatever the tables are in.
        return _Words({name.lower(): day for day, name in enumerate(DAY_NAMES)} | days) if days else None

    def in_english(self, text: str) -> str:
        """The cell itself if it is in no other words."""
        english = (self._words and self._words.in_english(text)) or text
        return _RANGE.sub(self._spelled_out, english) if self._first_day else english

    def _spelled_out(self, match: re.Match[str]) -> str:
        """A range that runs over Sunday night, in a week that does."""
        ends = [cells.parse_days(end) for end in (match[1], match[3]) if cells.reads(cells.parse_days, end)]
        if len(ends) < 2 or any(end.bit_count() > 1 for end in ends) or ends[0] <= ends[1]:
            return match[0]
        first, last = ((end.bit_length() - 1 - self._first_day) % 7 for end in ends)
        if first > last or (last - first == 2 and "to" not in match[2]):  # as doubtful as Mon-Wed
            return match[0]
        return " ".join(DAY_NAMES[(self._first_day + rank) % 7] for rank in range(first, last + 1))

    def recognise(self, column: Collection[str]) -> str | None:
        """Adopts the language of a column that is not understood yet, and returns its name."""
        texts = [text for text in column if not cells.is_no_meeting(text)][:200]
        understood = sum(cells.reads(cells.parse_days, self.in_english(text)) for text in texts)
        if self._is_set or understood == len(texts):
            return None
        best: dict[tuple[str | None, ...], str] = {}
        most = max(understood + 1, len(texts) // 2 + 1)
        for language in _LANGUAGES.split():
            # A letter or two would fit some language by chance.
            reading = tuple(map(_words_of(language, len(texts) > 2).in_english, texts))
            if (fitting := sum(map(bool, reading))) > most:
                best, most = {}, fitting
            if fitting == most:
                best.setdefault(reading, language)
        if len(best) != 1:
            return None
        (self._language,) = best.values()
        self._words = self._vocabulary()
        return names_in(self._language)[0]
