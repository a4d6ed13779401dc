"""Reads the names of the days in other languages, as Babel knows them."""

import re
from collections.abc import Callable, Mapping
from functools import cache, lru_cache
from unicodedata import combining, normalize

from soft_tt.model.times import DAY_NAMES

# These are tried when none is set. Each takes some milliseconds to load.
COMMON_LANGUAGES = (
    "es pt fr de it nl pl cs sk sl hr sr ro hu sv da nb fi et lv lt el tr ru uk bg ca ar he fa hi id ms "
    "vi th zh zh_Hant ja ko"
).split()
_AND = r"[\s,;/&+.|、・，،]*|\s+(?:and|e|y|et|und|en|i|och|og|ve|и|dan|و)\s+"
_TO = r"\.?\s*(?:[-\u2010-\u2015~〜]|\s(?:to|bis|al|au|ate)\s)\s*"
# Apostrophes and joiners are typed or left out at will, and Persian is often typed with Arabic letters.
_AS_TYPED = dict.fromkeys(map(ord, "'’ʼ`\u200c\u0640")) | str.maketrans("يكى", "یکی")


def _accented(text: str) -> str:
    return " ".join(normalize("NFKC", text.casefold().translate(_AS_TYPED)).split()).rstrip(".")


def unaccented(text: str) -> str:
    letters = normalize("NFKD", _accented(text).replace("ı", "i"))
    return normalize("NFC", "".join(letter for letter in letters if not combining(letter)))


class DayWords:
    """Reads one way of naming the days. `spelling` brings a cell to the form of the names."""

    def __init__(self, days: Mapping[str, int], spelling: Callable[[str], str] = unaccented) -> None:
        self._days = {name.replace(" ", ""): day for name, day in days.items()}
        self._spelling = spelling
        names = sorted(days, key=len, reverse=True)
        self._pattern = re.compile(f"({'|'.join(map(_with_any_spacing, names))})")

    def in_english(self, text: str) -> str | None:
        """Returns the days of a cell in English, or None unless it holds these names and nothing else."""
        first, *pieces = self._pattern.split(re.sub(r"(?<=\d)\.0$", "", self._spelling(text)))
        if first or not pieces or pieces[-1].strip(" .,;"):
            return None
        days = [self._days[name.replace(" ", "")] for name in pieces[::2]]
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


def _with_any_spacing(name: str) -> str:
    """Returns a pattern for a name. A long one may be typed as one word or as two."""
    return " ?".join(map(re.escape, name.replace(" ", ""))) if len(name) > 4 else re.escape(name)


@cache
def _names_of(language: str) -> tuple[str, list[tuple[str, int]]]:
    """Returns the English name of a language, and every form of its days' names with the day."""
    from babel import Locale, UnknownLocaleError

    try:
        locale = Locale.parse(language.replace("-", "_"))
    except (UnknownLocaleError, ValueError):
        raise ValueError(f"{language!r} is not the code of a language, such as pt or de") from None
    names = [
        (name, day)
        for context in ("format", "stand-alone")
        for width in ("wide", "abbreviated", "short", "narrow")
        for day, name in locale.days[context][width].items()
    ]
    return locale.english_name or language, names


def language_name(language: str) -> str:
    """Returns the English name of a language. Raises ValueError for an unknown code."""
    return _names_of(language)[0]


@cache
def names_in(language: str, spelling: Callable[[str], str] = unaccented) -> dict[str, int]:
    """Returns each word that means just one day. A day's whole name wins over the start of another's."""
    wholes: dict[str, set[int]] = {}
    starts: dict[str, set[int]] = {}
    for name, day in _names_of(language)[1]:
        word = spelling(name)
        wholes.setdefault(word, set()).add(day)
        for end in range(2, len(word)):
            if word[end - 1].isalpha():
                starts.setdefault(word[:end], set()).add(day)
    meanings = starts | wholes
    return {word: day for word, (day, *others) in meanings.items() if not others and not word.isdigit()}


@cache
def whole_names_in(language: str) -> dict[str, int]:
    """Returns the names without accents or spaces. Portuguese ones are there without their `-feira` too."""
    names = ((unaccented(name).replace(" ", ""), day) for name, day in _names_of(language)[1])
    return {word: day for name, day in names for word in (name, name.partition("-")[0])}


@lru_cache(maxsize=256)
def words_of(language: str, with_letters: bool = True, with_accents: bool = False) -> DayWords:
    spelling = _accented if with_accents else unaccented
    days = names_in(language, spelling)
    kept = {word: day for word, day in days.items() if with_letters or word[1:] or not word.isascii()}
    return DayWords(kept, spelling)
