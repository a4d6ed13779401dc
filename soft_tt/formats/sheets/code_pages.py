"""Guesses the code page of text that is not Unicode."""

import re
from collections.abc import Iterable

from soft_tt.formats.sheets.double_byte import guess_double_byte

# The most common first: an earlier one wins where the text fits several.
_CODE_PAGES = "cp1252 cp1250 cp1251 cp1253 cp1254 cp1257 cp1255 cp1256 mac_roman cp850".split()
# A handful of accented names is too little for statistics, but enough to test against alphabets.
_WESTERN = ["àâçéèêëîïôûùüœ", "äöüßé", "áéíñóúü¿¡", "áâãàçéêíóôõú", "àèéìòù", "åæøäöé"]
_CENTRAL = ["áčďéěíňóřšťúůýžäľĺôŕ", "ąćęłńóśźż", "áéíóöőúüű", "ăâîşţ", "čćđšž"]
_LATIN = {"cp1252": _WESTERN, "cp1250": _CENTRAL, "mac_roman": _WESTERN, "cp850": _WESTERN}
_ALL_LATIN = _LATIN | {
    "cp1252": [*_WESTERN, "áðéíóúýþæö"],
    "cp1254": ["çğıöşüâî\u0307"],  # the dot is what lower() leaves of İ
    "cp1257": ["ąčęėįšųūž", "āčēģīķļņšūž", "äöõüšž"],
}
_SIGNS = set("–—‘’“”°ºª€\xa0")
# This matches a byte beyond ASCII beside small Latin letters.
_ACCENT_IN_A_WORD = re.compile(rb"[a-z][\x80-\xff]|(?<![\x80-\xff])[\x80-\xff][a-z]{2}")
# This matches a whole word with a byte beyond ASCII.
_WORD_BEYOND_ASCII = re.compile(rb"(?<![A-Za-z])[A-Za-z]*[\x80-\xff][A-Za-z\x80-\xff]*")


def guess_code_page(data: bytes, neighbours: Iterable[bytes] = ()) -> str:
    """Returns the likeliest code page of a file.

    The same office saved `neighbours`, so they count too, unless the file is plainly of another kind.
    """
    own, others = _sample(data), [*map(_sample, neighbours)]
    words = _words(own)
    latin = _by_alphabet(words)
    # Accented letters inside Latin words are not the halves of Chinese characters, nor Cyrillic.
    is_plainly_latin = latin and _ACCENT_IN_A_WORD.search(words)
    if not is_plainly_latin and (page := guess_double_byte(b"\n".join([own, *others]))):
        return page
    if page := guess_double_byte(own):
        return page
    alike = [_words(sample) for sample in others if not guess_double_byte(sample)]
    # French in one table and Spanish in another would together pass for Czech.
    if latin and all(_by_alphabet(other) == latin for other in alike):
        return latin
    pooled = b" ".join(dict.fromkeys(b" ".join([words, *alike]).split()))
    if page := _by_alphabet(pooled):
        return page
    for sample in (pooled, words) if is_plainly_latin else (pooled,):
        if page := _by_most_words(sample):
            return page
    from charset_normalizer import from_bytes

    best = from_bytes(pooled, cp_isolation=_CODE_PAGES).best()
    return best.encoding if best else "cp1252"


def _sample(data: bytes) -> bytes:
    """Returns the distinct stretches beyond ASCII.

    They are cut at bytes below 0x30, which end no character.
    """
    pieces = dict.fromkeys(re.split(rb"[\x00-\x2f;]+", data[:20_000_000]))
    if len(data) > 20_000_000:
        pieces.popitem()  # It may stop in the middle of a character.
    return b"\n".join([piece for piece in pieces if not piece.isascii()][:20_000])


def _words(sample: bytes) -> bytes:
    # Codes and numbers would drown the few words that tell code pages apart.
    return b" ".join(dict.fromkeys(_WORD_BEYOND_ASCII.findall(sample)))


def _is_latin(words: bytes) -> bool:
    return 3 * len(re.findall(rb"[\x80-\xff]{4,}", words)) < len(words.split())


def _fits(text: str, alphabets: list[str]) -> list[bool]:
    letters = {small for letter in text for small in letter.lower() if not small.isascii()} - _SIGNS
    has_odd_capital = any(a.islower() and b.isupper() and not b.isascii() for a, b in zip(text, text[1:]))
    return [not has_odd_capital and letters <= set(alphabet) for alphabet in alphabets]


def _by_alphabet(words: bytes) -> str | None:
    """Returns the code page in which all the words are of one language."""
    pages = _LATIN.items() if _is_latin(words) else ()
    return next((page for page, known in pages if any(_fits(words.decode(page, "replace"), known))), None)


def _by_most_words(words: bytes) -> str | None:
    """Returns the code page in which most words fit some language, for names from many countries."""

    def score(page: str) -> int:
        fits = [_fits(word.decode(page, "replace"), _ALL_LATIN[page]) for word in sample]
        return 2 * sum(map(any, fits)) + max(map(sum, zip(*fits)))

    sample = words.split()[:2000]
    best = max(_ALL_LATIN, key=score) if _is_latin(words) else None
    return best if best and score(best) >= 1.5 * len(sample) else None
