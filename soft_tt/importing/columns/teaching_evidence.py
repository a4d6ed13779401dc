"""Judges whether a table is about teaching at all."""

from soft_tt.formats.sheets.columns import Columns
from soft_tt.formats.vocabulary.concepts import Concept
from soft_tt.importing.columns import looks
from soft_tt.importing.columns.roles import Evidence
from soft_tt.importing.flat_table import UNNAMED_COLUMN


def teaching_evidence(table: Columns, evidence: Evidence, is_timed: bool) -> float:
    """Returns points for the signs that a table is about teaching, or 0 if it names no courses.

    A table without times must also say something of who teaches, to whom or for how long.
    """
    profiles = list(evidence.profiles.values())
    concepts = {concept for column in profiles for concept in column.concepts}
    known = {*table.index, *table.rivals}
    by_code = max((column.look(looks.like_a_course_code) for column in profiles), default=0)
    by_title = max(
        (column.look(lambda text: looks.like_a_title(text) == 1) for column in profiles), default=0
    )
    is_headed = Concept.COURSE in concepts or table.is_mapped("course")
    is_coded = by_code > 0.6 or (by_code > 0.5 and is_timed)
    courses = _points((4, is_headed), (2, is_coded), (3, by_title > 0.4))
    if is_timed:
        return courses + 2 * len(known & {"course", "class", "title", "instructor", "room"})

    people = [column for column in profiles if column.look(looks.like_a_person) > 0.55]
    are_titled = any(column.look(looks.like_a_person) > 0.95 for column in people)
    has_instructors = Concept.TEACHER in concepts or "instructor" in known or (are_titled and by_code > 0.9)
    teach_several = any(len(column.distinct) < column.filled for column in people)
    has_hours = not concepts.isdisjoint({Concept.HOURS, Concept.CREDITS, Concept.LECTURE, Concept.DURATION})
    has_groups = not concepts.isdisjoint({Concept.GROUP, Concept.YEAR, Concept.SECTION})
    is_bare = all(column.heading.startswith(UNNAMED_COLUMN) for column in profiles)
    has_people = teach_several or (bool(people) and is_bare)
    more = _points((4, has_instructors), (2, has_people), (3, has_hours), (1, has_groups))
    if is_headed and (more > 0 or table.is_mapped("course")):
        return courses + more
    needed = 2 if is_bare or courses > 2 else 4
    return courses + more if courses > 0 and more >= needed else 0


def _points(*signs: tuple[int, bool]) -> int:
    return sum(points for points, is_there in signs if is_there)
