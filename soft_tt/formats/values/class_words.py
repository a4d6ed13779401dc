"""Recognises the words that say what type of class a row is, and whether it runs."""

import re
from unicodedata import normalize

from soft_tt.formats.sheets.keys import heading_key

# This matches the word for "cancelled" in many languages, without accents.
_CANCELLED = re.compile(
    r"cancell?(?:ed)?(?:section|class)?|canc|cncl|cxl|inactive|deleted|cancel+a[dt][oa]|an+ul+(?:ee?|a[dt][oa])"
    r"|abgesagt|entfallt|falltaus|storniert|geannuleerd|vervallen|odwoła\w+|zrusen\w*|installd|aflyst|avlyst"
    r"|peruttu|iptal|отмен\w+|取消|休講|停开|停開|폐강|huy(?:lop)?|dahuy|(?:di)?batal(?:kan)?"
)
# This matches the words for a lecture, a lab, a seminar and so on, in several languages.
_TYPE = re.compile(
    r"lec(?:t|ture)?s?|lab(?:s|orator\w*|o)?|tut(?:orial)?s?|sem(?:inar\w*|inaire)?|pra[ck]t?(?:i[ckq]\w*)?|prat\w+"
    r"|theory|t[h]?eori\w*|workshop|studio|rec(?:itation)?|dis(?:cussion)?|exercises?|taller|cm|td|tp|pl|cours|curs"
    r"|vorlesung|ubung|wyk(?:ład)?|cw(?:iczenia)?|prednaska|cviceni|лек\w*|лк|пр|пз|практ\w*|лаб\w*|лр|сем\w*"
)
# This matches `Lunch break`, `Free` and their like in several languages, without spaces.
_BREAK = re.compile(
    r"(?:(?:lunch|tea|short|long|prayer|coffee|jumm?ah?)?(?:break|lunch|recess|interval)(?:time|hour)?|free|off|vacant"
    r"|almoco|almuerzo|intervalo|receso|descanso|libre|livre|pause|pausa|pauza|(?:mittags)pause|frei|dejeuner"
    r"|przerwa|istirahat|ishoma|oglearası|oglearasi|обед|перерыв|перерва|午休|점심|x+|nil|holiday)"
)
# This matches the types of class that need a room of their own kind.
SPECIAL_TYPE = re.compile(r"lab|studio|workshop|clinic|atelier|praktikum|taller", re.IGNORECASE)


def says_cancelled(text: str) -> bool:
    return bool(_CANCELLED.fullmatch(normalize("NFC", heading_key(text))))


def is_a_type(text: str) -> bool:
    """Tells whether the text names a kind of class, such as a lecture or a lab."""
    return bool(_TYPE.fullmatch(heading_key(text)))


def is_a_break(text: str) -> bool:
    """Tells whether a cell of a grid says that nothing is taught then."""
    return bool(_BREAK.fullmatch(normalize("NFC", heading_key(text))))
