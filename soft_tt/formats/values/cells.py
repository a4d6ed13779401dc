"""Reads blanks, lists, marks and numbers."""

import re
from collections.abc import Callable, Collection, Sequence
from decimal import Decimal
from functools import lru_cache
from unicodedata import normalize

from soft_tt import limits
from soft_tt.errors import InputError, refuse
from soft_tt.formats.sheets.keys import heading_key

# This matches a room such as `Online` or `Off campus`, without its spaces.
_NO_ROOM = re.compile(
    r"(?:web|www|internet|zoom|(?:ms)?teams|hybrid|arr|onl|onln|online|off|camp(?:us)?|offsite|async\w*|sync\w*"
    r"|ind(?:ependent)?study|intern(?:ship)?|distance|remote|virtual|noroom(?:needed|required)?|tba|tbd|none"
    r"|enlinea|enligne|adistancia|distanciel|semsala|sinaula|course|class|inet|distancia|nomeetingpattern"
    r"|ohneraum|keine?(?:raum)?|sanssalle|semlocal)+"
)

# This matches a room such as `TBA` or `por definir`, without its spaces.
_ROOM_TO_COME = re.compile(
    r"(?:tba|tbd|arr|generalassignment(?:room)?|(?:por|a|da|sin)(?:definire?|asignar|confirm[ae]r|combinar)"
    r"|nachvereinbarung)+"
)

DASH = r"\s*(?:[-\u2010-\u2015\u2212]|\bto\b|\.\.)\s*"
# This matches `TBA`, `to be confirmed`, `N/A` or `?`, without spaces.
_PLACEHOLDER = re.compile(
    r"(?:tb[adch]|tobe(?:announced|arranged|assigned|advised|confirmed|decided|determined|hired|named)"
    r"|(?:un|not(?:yet)?)assigned|unknown|undecided|pending|arranged|n/a|null){1,2}|[?\u2013\u2014]*"
)
# This matches a time such as `ARR`, `by appointment` or `asynchronous`, without its spaces.
_NO_MEETING = re.compile(
    r"(?:arr|arng|arrg|byarr(?:angement)?|(?:by)?app(?:t|ointment)|(?:online)?async(?:h|hronous)?|online"
    r"|unscheduled|notscheduled|nomeetings?|selfpaced|doesnotmeet|hours(?:tba|arranged)){1,2}"
)
# This matches 30, 30.0 or 1,200.
_WHOLE_NUMBER = re.compile(r"\+?([0-9]{1,12})(?:[.,]0+)?|([1-9][0-9]{0,2}(?:[, '’][0-9]{3})+)(?:\.0+)?")


def unreadable(text: str, what: str, remedy: str) -> InputError:
    shown = text if len(text) <= 40 else f"{text[:37]}..."
    return refuse("", f"{shown!r} {what}", remedy)


def reads(parse: Callable[[str], object], text: str) -> bool:
    try:
        parse(text)
    except InputError:
        return False
    return True


def mostly(fits: Callable[[str], object], values: Collection[str]) -> bool:
    return 2 * sum(bool(fits(text)) for text in values) > len(values)


def is_null(text: str) -> bool:
    """Tells whether the cell is how a database or a program writes a blank."""
    return text in ("NULL", "null", "Null", "(null)", "<null>", "\\N", "nan", "NaN", "NaT")


def is_placeholder(text: str) -> bool:
    """Tells whether the cell says only that nothing is settled yet."""
    return is_null(text) or bool(_PLACEHOLDER.fullmatch(re.sub(r"[\s.,()*_-]", "", text.casefold())))


def is_no_meeting(text: str) -> bool:
    """Tells whether a cell of days or hours says that the class has none."""
    return bool(text) and (
        is_placeholder(text) or bool(_NO_MEETING.fullmatch(re.sub(r"[\W_]", "", text.casefold())))
    )


def parse_list(text: str) -> list[str]:
    """Splits a cell into its different items.

    Commas separate only where no semicolon or new line does, so `Smith, J.;` is one name.
    """
    separator = r"[;\n\r]" if re.search(r"[;\n\r]", text) else ","
    return list(dict.fromkeys(filter(None, map(str.strip, re.split(separator, text)))))


def write_list(items: Sequence[str]) -> str:
    return ";".join(items) + (";" if len(items) == 1 and "," in items[0] else "")


@lru_cache(maxsize=4096)
def parse_number(text: str) -> int:
    """Reads a whole number that is 0 or more, as spreadsheets write it."""
    text = normalize("NFKC", text)
    # This is a spreadsheet's scientific format.
    if re.fullmatch(r"[0-9](?:\.[0-9]{1,9})?[eE]\+0?[0-6]", text):
        text = f"{Decimal(text).normalize():f}"
    if re.fullmatch(r"[1-9][0-9]{0,2}[.,]000", text):
        raise unreadable(text, "could be a thousand times more or less", "Write it without a separator")
    if match := _WHOLE_NUMBER.fullmatch(text):
        value = int(match[1] or re.sub(r"\D", "", match[2]))
        if value <= limits.NUMBER:
            return value
        raise unreadable(text, f"is above the limit of {limits.NUMBER:,}", "Write a smaller number")
    raise unreadable(text, "is not a whole number, 0 or more", "Write one like 30")


def parse_limit(text: str) -> int | None:
    return None if text.casefold() in ("unlimited", "no limit", "inf", "any") else parse_number(text)


def parse_penalty(text: str) -> int | None:
    """Reads a penalty. None stands for a hard constraint."""
    if text.casefold() in ("prohibited", "required", "hard", "forbidden", "unavailable", "closed"):
        return None
    if not text[:1].isdigit():
        raise unreadable(
            text, "is not a penalty", "Write a whole number, 0 or more, or required or prohibited"
        )
    return parse_number(text)


def parse_uses(text: str) -> dict[str, int]:
    """Reads the amount of each resource from a cell such as `projector;demonstrator:2`."""
    uses = {}
    for item in parse_list(text):
        name, colon, amount = (part.strip() for part in item.partition(":"))
        if not name or name in uses:
            raise unreadable(
                text, "does not name each resource once", "Write it like projector;demonstrator:2"
            )
        uses[name] = parse_number(amount) if colon else 1
    return uses


def parse_mark(text: str) -> bool | None:
    """Tells whether a cell is ticked; None if it holds something else."""
    if text.casefold() in ("x", "y", "yes", "true", "1", "1.0", "✓", "✔", "√"):
        return True
    return False if text.casefold() in ("", "n", "no", "false", "0", "0.0", "-") else None


def lines(text: str) -> list[str]:
    return [line.strip() for line in re.split(r"[\n;]+", text) if line.strip()]


def is_no_room(text: str) -> bool:
    """Tells whether a cell of rooms says that the class needs none."""
    return bool(_NO_ROOM.fullmatch(heading_key(text))) and not is_room_to_come(text)


def is_room_to_come(text: str) -> bool:
    """Tells whether a cell of rooms says that one is yet to be chosen."""
    return is_placeholder(text) or bool(_ROOM_TO_COME.fullmatch(heading_key(text)))


def is_nowhere(room: str) -> bool:
    return is_room_to_come(room) or is_no_room(room)


@lru_cache(maxsize=4096)
def is_unsettled(text: str) -> bool:
    """Tells whether a cell of days or times says that there is no meeting."""
    is_blank = all(map(is_nowhere, text.split("-"))) or heading_key(text) in ("na", "nv")
    return is_blank or is_no_meeting(text)


def split_outside_brackets(text: str, separator: str) -> list[str]:
    """Splits a text wherever the regular expression `separator` matches outside round brackets."""
    parts, position = [], 0
    for match in re.finditer(separator, text):
        if text.count("(", 0, match.start()) <= text.count(")", 0, match.start()):
            parts.append(text[position : match.start()])
            position = match.end()
    return [*parts, text[position:]]
