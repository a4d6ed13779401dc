"""Cuts the text of a grid's cell into its parts, and tells by their look what kind each is."""

import re
from collections import Counter
from collections.abc import Callable, Collection, Iterator, Sequence
from enum import Enum, auto
from functools import lru_cache
from typing import NamedTuple

from soft_tt.formats.values import cells
from soft_tt.formats.values.class_words import is_a_type
from soft_tt.importing.columns import looks
from soft_tt.importing.rows.week_patterns import week_pattern_in

_TITLES_ALONE = re.compile(r"(?i)(?:(?:dr|mrs?|ms|prof)\.? ?){2,}|mrs\.?|prof\.?")  # Prof. Dr.


class PartKind(Enum):
    """Names what a part of a cell looks like."""

    WORDS = auto()
    CODE = auto()
    INITIALS = auto()
    LABEL = auto()
    PERSON = auto()
    ROOM = auto()
    TYPE = auto()
    HOURS = auto()
    WEEKS = auto()
    FIELD = auto()  # one of a fixed row of parts, which its place tells more about than its look


class Part(NamedTuple):
    """Holds a piece of a cell's text."""

    kind: PartKind
    text: str


# This matches `9:00-9:50`.
_HOURS = re.compile(r"(?i)\d\d?[:.h]\d\d(?: ?[ap]m)? ?(?:[-–]|to) ?\d\d?[:.h]\d\d(?: ?[ap]m)?")
# This matches `weeks 1-8`, `1-8周` or `1-8 нед.`.
_WEEKS = re.compile(
    r"(?i)(?:weeks?|wk) ?(\d[\d,-]*)|(?<![\d,-])(?<!кр\. )(?<!кр )第?(\d[\d,-]*) ?(?:周|н\.|нед\.?)"
)
# This matches a new line, a bracket, a spaced dash or slash, or a comma beside a number.
_SEPARATOR = re.compile(r"[\n;|@()\[\]{}（）]|\s[-–—/]+\s|\s/|/\s|\s{3,}|:\s|,\s*(?=\S*\d)|(?<=\d),|_{2,}")
# This matches the code of `BIO 101 Biology`.
_LEADING_CODE = re.compile(
    r"([^\W\d_]{2,8}[ -]?\d{3,}\w{0,2}|\d\d[^\W\d_]{2,6}\d{2,}\w?)[ :-]+(?=[^\W\d]{2}|[A-Z]$)"
)
# This matches the code of `Biology B-12`.
_TRAILING_CODE = re.compile(r"(?<=[^\W\d]{3}) ((?:[A-Z]{1,4}[-.]?)?\d[\w.-]*\d\w?)$")
# This matches the label of `Biology A`, but not the I of `Biology I`.
_TRAILING_LABEL = re.compile(r"(?<=[^\W\d]{3}) ([A-HJ-UWYZΑ-Θ]\d?)$")
_END_OF_NAME = re.compile(r"(?<=\w{3}) (?=\S*\d)")
_FIELD_SEPARATORS = (
    (r"\) ?[-/] ?|[(/]", 4),
    ("/", 3),
    (r"(?<! )-|-(?! )", 3),
    ("_", 3),
    (",", 3),
    (r"(?<!\d)/|/(?!\d)", 2),
)
_LEADING_TYPE = re.compile(r"([^\W\d]{1,5})\. ?(?=[^\W\d])")
_ENDS_A_NAME = re.compile(r"(?: \S*\d\S*)?,?")
_RANK = re.compile(r"[а-яіїєґ. ]+")  # it is written in many ways, or left out, before one name
_EDGES = " \t,.:-–/*"


@lru_cache(maxsize=8192)
def parts_of(text: str) -> tuple[Part, ...]:
    """Cuts a cell into parts.

    Hours, weeks, rooms and names with initials are picked out wherever they stand.
    """
    pieces: list[Part | str] = [text]
    if (letter := re.match(r"([A-Z])\. (?=\w{3})", text)) and looks.WITH_INITIALS.search(text, letter.end()):
        pieces = [Part(PartKind.TYPE, letter[1].lower()), text[letter.end() :]]  # it is no initial
    pieces = list(_pick(pieces, _HOURS, lambda match: Part(PartKind.HOURS, match[0])))
    pieces = list(
        _pick(pieces, _WEEKS, lambda match: Part(PartKind.WEEKS, (match[1] or match[2]).strip(",-")))
    )
    pieces = list(_pick(pieces, looks.NUMBERED_PLACE, lambda match: Part(PartKind.ROOM, match[0])))
    parts: list[Part] = []
    for piece in pieces:
        if isinstance(piece, Part):
            parts.append(piece)
            continue
        for segment in _SEPARATOR.split(piece):
            parts += _parts_of_segment(" ".join(segment.split()))
    return tuple(parts)


def _pick(
    pieces: list[Part | str], pattern: re.Pattern[str], part: Callable[[re.Match[str]], Part]
) -> Iterator[Part | str]:
    """Turns each match of a pattern into a part, and leaves the text around it."""
    for piece in pieces:
        if isinstance(piece, Part):
            yield piece
            continue
        position = 0
        for match in pattern.finditer(piece):
            yield piece[position : match.start()]
            yield part(match)
            position = match.end()
        yield piece[position:]


def _parts_of_segment(text: str) -> list[Part]:
    """Cuts text that has no separator into parts, by taking off a type, a person, or a code at either end."""
    if not re.search(r"\w", text) or _TITLES_ALONE.fullmatch(text):
        return []
    if (kind := _LEADING_TYPE.match(text)) and (is_a_type(kind[1]) or kind[1] == "c"):
        return [Part(PartKind.TYPE, kind[1]), *_parts_of_segment(text[kind.end() :])]
    if (parts := _parts_around_a_person(text)) is not None:
        return parts
    text = text.strip(_EDGES)
    if code := _LEADING_CODE.match(text):
        return [Part(PartKind.CODE, code[1]), *_parts_of_segment(text[code.end() :])]
    last = _TRAILING_CODE.search(text) or _TRAILING_LABEL.search(text)
    if last and looks.like_a_title(text[: last.start()]) > 0.4:
        return [*_parts_of_segment(text[: last.start()]), Part(_kind(last[1]), last[1])]
    words = text.split()
    if len(words) > 1 and is_a_type(words[-1]) and len(words[-1]) < 5 and not words[-1].isascii():
        return [*_parts_of_segment(" ".join(words[:-1])), Part(PartKind.TYPE, words[-1])]
    return [Part(_kind(text), text)] if text else []


def _parts_around_a_person(text: str) -> list[Part] | None:
    """Returns the parts of a text in which an honorific or initials mark a name, and otherwise None."""
    named, titled = looks.WITH_INITIALS.search(text), looks.HONORIFIC.search(text)
    if titled and not (named and named.start() < titled.start()):
        start = titled.start()
        if named and not named[0].isascii() and _RANK.fullmatch(text, start, named.start()):
            return _around(text[:start] + text[named.start() :], start, start + len(named[0]))
        if named and not text[: named.start()].isascii():
            return _around(text, start, named.end())
        end = _END_OF_NAME.search(text, titled.end())
        return _around(text, start, end.start() if end else len(text))
    if not named:
        return None
    begins_with_initial = named[0][1] == "."
    if begins_with_initial and text.isascii():  # More of the name may follow, as in `A. Lee Ray`.
        return _around(text, named.start(), len(text))
    if begins_with_initial or named[0].count(".") > 1 or _ENDS_A_NAME.fullmatch(text, named.end()):
        return _around(text, named.start(), named.end())
    return None


def _around(text: str, start: int, end: int) -> list[Part]:
    person = Part(PartKind.PERSON, text[start:end].strip(" ,:-/"))
    name = looks.HONORIFIC.sub("", f"{person.text}.")
    is_nameless = name.islower() or not re.search(r"\w", name)
    people = [] if is_nameless else [person]
    return [*_parts_of_segment(text[:start].strip()), *people, *_parts_of_segment(text[end:].strip())]


def _kind(text: str) -> PartKind:
    """Returns what a piece of text that cannot be cut further looks like."""
    if is_a_type(text):
        return PartKind.TYPE
    if len(text) > 3 and week_pattern_in(text):
        return PartKind.WEEKS
    if cells.is_nowhere(text):
        return PartKind.ROOM
    if looks.is_label(text) and not re.search(r"\d{3}|^[A-Z]\d\d", text):
        return PartKind.LABEL
    if re.search(r"\d", text) and looks.like_a_title(text) < 0.6:
        return PartKind.CODE
    if re.fullmatch(r"[A-Z]{2,4}(?: ?[,/+&] ?[A-Z]{2,4})*", text):
        return PartKind.INITIALS
    return PartKind.WORDS


def head_of(parts: Sequence[Part]) -> Part | None:
    """Returns the part that names the course. Initials do so only where they come first."""
    for place, part in enumerate(parts):
        is_code = part.kind is PartKind.CODE and looks.like_a_course_code(part.text) > 0.5
        if part.kind is PartKind.WORDS or is_code or (part.kind is PartKind.INITIALS and not place):
            return part
    return None


def split_classes(parts: tuple[Part, ...], heads: Collection[Part]) -> list[tuple[Part, ...]]:
    """Splits the parts of a cell that holds several classes.

    `heads` are the parts that the grid's cells begin with.
    """
    classes: list[list[Part]] = [[]]
    for part in parts:
        first = head_of(classes[-1])
        if first and part.kind is first.kind and _begins_another(part, first, classes[-1], heads):
            classes.append([])
        classes[-1].append(part)
    for one in classes[:-1]:  # Courses that are listed before one teacher or room share them.
        if len(one) == 1:
            one += [part for part in classes[-1][1:] if part.kind is not one[0].kind]
    return [tuple(one) for one in classes if one]


def _begins_another(part: Part, first: Part, current: list[Part], heads: Collection[Part]) -> bool:
    if part == first:
        return len(current) > 1
    if part in heads:
        return True
    if part.kind is PartKind.CODE:
        are_codes = min(map(looks.like_a_course_code, (part.text, first.text))) == 1
        return are_codes and len(part.text) == len(first.text)
    is_whole = any(other.kind in (PartKind.PERSON, PartKind.ROOM, PartKind.CODE) for other in current[1:])
    return is_whole and part.kind is PartKind.WORDS and looks.like_a_title(part.text) == 1


def learn_pattern(texts: Sequence[str]) -> tuple[str, int]:
    """Returns the separator and the number of fields that most cells have.

    Examples are `ART/LEE/101` and `B1(ART)-101/LEE`.
    """
    for separator, least in _FIELD_SEPARATORS:
        numbers = Counter(
            len(_fields(text, separator)) for text in texts if "\n" not in text and " / " not in text
        )
        number, cells_with_it = max(numbers.items(), key=lambda pair: pair[1], default=(0, 0))
        if number >= least and cells_with_it > 0.7 * len(texts):
            return separator, number
    return "", 0


def _fields(text: str, separator: str, most: int = 0) -> list[str]:
    return [field.strip() for field in re.split(separator, text, maxsplit=max(0, most - 1))]


def classes_in_pattern(text: str, pattern: tuple[str, int]) -> list[tuple[Part, ...]]:
    """Returns a class for each line of a cell, or nothing unless every line has the grid's pattern."""
    separator, number = pattern
    lines = cells.lines(text)
    if not separator or any(not number <= len(_fields(line, separator)) < 2 * number - 1 for line in lines):
        return []
    return [
        tuple(Part(PartKind.FIELD, field) for field in _fields(line, separator, number)) for line in lines
    ]


def classes_with_fields(text: str, fields: Sequence[Part]) -> list[tuple[Part, ...]]:
    """Returns the classes of a course's cell, with the headed cells beside it.

    Where a course's cell has several lines and so have the cells beside it, each line is a class.
    """
    lines = cells.lines(text)
    if not any(len(cells.lines(its.text)) == len(lines) for its in fields):
        lines = [text]
    classes = []
    for number, line in enumerate(lines):
        parts = list(parts_of(line))
        for kind, whole in fields:
            values = cells.lines(whole)
            values = [values[number]] if len(values) == len(lines) else values
            parts += [Part(kind, value) for value in values if not value.startswith("(")]
        classes.append(tuple(parts))
    return classes
