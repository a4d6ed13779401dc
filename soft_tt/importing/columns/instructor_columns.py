"""Joins the columns beside the instructors that name more of them, or the other half of their names."""

import re

from soft_tt.formats.sheets.columns import Columns, cell_at, joined
from soft_tt.formats.vocabulary.concepts import Concept
from soft_tt.importing.columns import looks
from soft_tt.importing.columns.profiles import Profile
from soft_tt.importing.columns.roles import Evidence

# This matches the start of `Co-teacher`.
_FURTHER = re.compile(r"(?i)(?:additional|other|further|second(?:ary)?|co)[ _-]")


def join_further_instructors(table: Columns, evidence: Evidence) -> None:
    """Joins the columns of co-teachers, or of first names, to that of the instructors.

    Co-teachers stand right beside the instructors, in fewer rows, and some of them are instructors too.
    """
    if not table.has("instructor") or not (own := evidence.profiles.get(table.index["instructor"])):
        return
    sources, names = table.sources("instructor"), set(own.distinct)
    for beside in (evidence.profiles.get(sources[0] + step) for step in (-1, 1)):
        if beside and beside.index not in table.used() and _are_halves_of_names(own, beside):
            both = sorted([*sources, beside.index])
            table.derive("instructor", joined(map(cell_at, both)), both)
            return
    while (column := evidence.profiles.get(sources[-1] + 1)) and column.index not in table.used():
        is_headed = Concept.TEACHER in column.concepts or column.concepts <= {Concept.NAME}
        are_among_them = column.look(names.__contains__) >= 0.15 and column.filled <= 0.9 * own.filled
        are_further = _FURTHER.match(column.heading) and column.look(looks.like_a_person) > 0.5
        if not is_headed or not (are_among_them or are_further):
            return
        sources.append(column.index)
        table.derive("instructor", joined([table.cell("instructor"), cell_at(column.index)], ";"), sources)


def _are_halves_of_names(own: Profile, other: Profile) -> bool:
    """Tells whether two columns are a surname and a first name, which are always filled together."""
    are_headed = Concept.TEACHER in own.concepts & other.concepts and not other.concepts - {
        Concept.TEACHER,
        Concept.NAME,
    }
    are_together = [*map(bool, own.values)] == [*map(bool, other.values)]
    are_short = own.look(lambda text: len(text.split())) + other.look(lambda text: len(text.split())) < 4
    are_words = min(own.look(looks.like_a_person), other.look(looks.like_a_person)) > 0.25
    return (
        are_headed
        and are_together
        and are_short
        and are_words
        and other.look(set(own.distinct).__contains__) < 0.15
    )
