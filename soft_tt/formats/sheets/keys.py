"""Brings names and headings to the forms in which they are compared."""

import re
import unicodedata
from functools import lru_cache
from unicodedata import normalize


def match_key(text: str) -> str:
    """Returns what is left of a name without its case and spacing."""
    if text.isascii() and text.isalnum():
        return text.lower()
    return "".join(normalize("NFKC", text).casefold().split())


@lru_cache(maxsize=4096)
def heading_key(text: str) -> str:
    """Returns a heading without case, accents, punctuation or a note in brackets."""
    plain = unicodedata.normalize("NFKD", re.sub(r"(?<=.)\(.*\)\s*$", "", text).casefold())
    return "".join(letter for letter in plain if letter.isalnum())
