"""Finds the columns of a grid that are headed Course, Teacher and Room once for each room or group."""

import re
from typing import NamedTuple

from soft_tt.formats.sheets.sheet import HEADER_ROWS, Sheet
from soft_tt.formats.vocabulary.concepts import Concept, concepts_in
from soft_tt.importing.shapes.grid.cell_parts import PartKind

_KINDS = {
    Concept.TEACHER: PartKind.PERSON,
    Concept.ROOM: PartKind.ROOM,
    Concept.TYPE: PartKind.TYPE,
    Concept.COURSE: PartKind.WORDS,
    Concept.GROUP: PartKind.CODE,
    Concept.SECTION: PartKind.CODE,
}


class FieldColumn(NamedTuple):
    """Says what one headed column of a grid holds."""

    kind: PartKind | None  # None for a column that says nothing of the class, such as a link
    first: int  # the first column of its set
    names_course: bool


class Fields(NamedTuple):
    """Holds the headed columns of a grid, if it has any."""

    headings: set[str]
    by_column: dict[int, FieldColumn]


def _kind(heading: str) -> PartKind | None:
    concepts = concepts_in(heading) if len(heading) < 40 and not re.search(r"\d", heading) else frozenset()
    return next((kind for concept, kind in _KINDS.items() if concept in concepts), None)


def find_fields(sheet: Sheet) -> Fields:
    """Finds a row in which the heading of the course comes round again, with other headings between."""
    for row in sheet.rows[:HEADER_ROWS]:
        kinds = [*map(_kind, row)]
        course = row[kinds.index(PartKind.WORDS)] if PartKind.WORDS in kinds else None
        courses = [column for column, text in enumerate(row) if text == course]
        if len(courses) < 2 or len(set(kinds) - {None}) < 2:
            continue
        width, before = courses[1] - courses[0], 0
        while (
            before < min(courses[0], width - 1)
            and kinds[courses[0] - before - 1]
            and row[courses[0] - before - 1] == row[courses[1] - before - 1]
        ):
            before += 1
        found = {
            column: FieldColumn(kinds[column], own - before, column == own)
            for own in courses
            for column in range(own - before, min(len(row), own - before + width))
        }
        return Fields({row[column] for column in found if kinds[column]}, found)
    return Fields(set(), {})
