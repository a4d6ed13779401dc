"""Judges whether a table is about teaching at all."""

from soft_tt.formats.sheets.columns import Columns
from soft_tt.formats.vocabulary.concepts import Concept
from soft_tt.importing.columns import looks
from soft_tt.importing.columns.judging import Evidence


def teaching_evidence(table: Columns, evidence: Evidence, is_timed: bool) -> float:
    """0 for a table that names no courses. Without times, it must say something more of them."""
    profiles = evidence.profiles.values()
    headed = {concept for column in profiles for concept in column.concepts}
    known = {*table.index, *table.rivals}
    by_code = max((column.look(looks.like_a_course_code) for column in profiles), default=0)
    by_title = max(
        (column.look(lambda text: looks.like_a_title(text) == 1) for column in profiles), default=0
    )
    is_headed = Concept.COURSE in headed or table.is_mapped("course")
    is_coded = by_code > 0.6 or (by_code > 0.5 and is_timed)
    courses = 4 * is_headed + 2 * is_coded + 3 * (by_title > 0.4)
    if is_timed:
        return courses + 2 * len(known & {"course", "class", "title", "instructor", "room"})
    people = [column for column in profiles if column.look(looks.like_a_person) > 0.55]
    are_titled = any(column.look(looks.like_a_person) > 0.95 for column in people)
    has_teachers = Concept.TEACHER in headed or "instructor" in known or (are_titled and by_code > 0.9)
    teach_several = any(len(column.distinct) < column.filled for column in people)
    has_hours = not headed.isdisjoint({Concept.HOURS, Concept.CREDITS, Concept.LECTURE, Concept.DURATION})
    has_groups = not headed.isdisjoint({Concept.GROUP, Concept.YEAR, Concept.SECTION})
    is_bare = all(column.heading.startswith("column ") for column in profiles)
    more = 4 * has_teachers + 2 * (teach_several or (bool(people) and is_bare)) + 3 * has_hours + has_groups
    is_enough = (is_headed and (more > 0 or table.is_mapped("course"))) or (
        courses > 0 and more >= (2 if is_bare or courses > 2 else 4)
    )
    return courses + more if is_enough else 0
