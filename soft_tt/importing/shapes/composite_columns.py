"""Splits a column whose cells all join the same different things, such as `R1 / Ann Lee`."""

import re
from collections.abc import Callable
from statistics import fmean

from soft_tt.formats.values.cells import lines, mostly
from soft_tt.formats.values.class_words import is_a_type
from soft_tt.importing.columns import looks
from soft_tt.importing.flat_table import FlatTable

_SEPARATORS = [
    *map(re.compile, (r"\s+[-–]\s+", r"\s*\|\s*", r"\s+/\s+", r"\s*\n\s*", r"\s*[(\[]|[)\]]$", r":\s+"))
]
_NOT_JUDGED = dict.fromkeys(("course", "title", "instructor", "room", "groups"), -6.0)
_LOOKS: tuple[Callable[[str], float], ...] = (
    is_a_type,
    looks.like_a_course_code,
    looks.like_a_room,
    looks.like_a_person,
    looks.like_a_group,
    looks.like_a_title,
    looks.is_label,
)


def split_composite_columns(flat: FlatTable, spare: list[int]) -> bool:
    """Adds a column for each part, and returns whether there were any. The whole is then not judged."""
    width = len(flat.header)
    for index in spare:
        texts = [text for text in dict.fromkeys(flat.column(index)) if text][:200]
        if len(texts) < 2:
            continue
        for separator in _SEPARATORS:
            if number := _number_of_parts(texts, separator):
                _add_parts(flat, index, separator, number)
                break
        else:
            if mostly(_lists_a_person_among_others, texts):
                _add_people(flat, index)
    return len(flat.header) > width


def _parts(text: str, separator: re.Pattern[str]) -> list[str]:
    return [part.strip(" )]") for part in separator.split(text) if part.strip(" )]")]


def _number_of_parts(texts: list[str], separator: re.Pattern[str]) -> int:
    """Returns how many parts nearly all cells have, or 0 if the parts are alike, as in a list."""
    split = [_parts(text, separator) for text in texts]
    number = sorted(map(len, split))[len(split) // 2]
    regular = [parts for parts in split if len(parts) == number]
    if not 2 <= number <= 5 or len(regular) < 0.8 * len(split) or re.search(r"\d[:.]\d\d", texts[0]):
        return 0
    kinds = {max(_LOOKS, key=lambda look: fmean(map(look, column))) for column in zip(*regular)}
    return number if len(kinds) > 1 else 0


def _add_parts(flat: FlatTable, index: int, separator: re.Pattern[str], number: int) -> None:
    heading, split = flat.header[index], []
    for row in flat.rows:
        parts = _parts(row[index], separator)
        split.append([*parts[: number - 1], " ".join(parts[number - 1 :]), *[""] * number])
    for part, column in zip(range(1, number + 1), zip(*split)):
        flat.add_column(f"{heading}, part {part}", column.__getitem__)
    flat.hints[heading] = _NOT_JUDGED


def _is_a_person(line: str) -> bool:
    return looks.like_a_person(line) > 0.6


def _lists_a_person_among_others(text: str) -> bool:
    return "\n" in text and {*map(_is_a_person, lines(text))} == {True, False}


def _add_people(flat: FlatTable, index: int) -> None:
    """Adds a column for the lines that are people, and one for the others.

    A calendar's description has a line for each teacher and each group. A line in brackets is a remark.
    """
    heading, split = flat.header[index], [lines(row[index]) for row in flat.rows]
    for number, are_people in enumerate((True, False), 1):
        texts = [
            "\n".join(line for line in its if _is_a_person(line) == are_people and line[0] != "(")
            for its in split
        ]
        flat.add_column(f"{heading}, part {number}", texts.__getitem__)
    flat.hints[heading] = _NOT_JUDGED
