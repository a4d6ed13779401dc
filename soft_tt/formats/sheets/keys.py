"""The forms in which names and headings are compared."""

import re
import unicodedata
from functools import lru_cache
from unicodedata import normalize


def match_key(text: str) -> str:
    """What is left of a name without its case and spacing."""
    if text.isascii() and text.isalnum():
        return text.lower()
    return "".join(normalize("NFKC", text).casefold().split())


@lru_cache(maxsize=4096)
def heading_key(text: str) -> str:
    """A heading without case, accents, punctuation or a note in brackets."""
    plain = unicodedata.normalize("NFKD", re.sub(r"(?<=.)\(.*\)\s*$", "", text).casefold())
    return "".join(letter for letter in plain if letter.isalnum())
