"""Makes groups of the columns that name a programme, a year of study and a section."""

import re

from soft_tt.formats.sheets.columns import Columns, cell_at
from soft_tt.formats.vocabulary.concepts import Concept, concepts_in
from soft_tt.importing.account import Account
from soft_tt.importing.columns import looks
from soft_tt.importing.columns.judging import Evidence
from soft_tt.importing.columns.profiles import Profile
from soft_tt.importing.columns.relations import sample_of
from soft_tt.importing.shapes.flat_table import SHEET
from soft_tt.importing.shapes.flattening import SUBHEADING
from soft_tt.phrases import listing

_ORDINAL = re.compile(
    r"(?i)(?:sem\w*|s)?[ .-]*(?:0?\d|1[0-2]|[ivx]{1,4})(?:st|nd|rd|th|[º°.o])?(?: ?sem\w*)?"
)


def are_years_of_study(terms: list[str]) -> bool:
    """Semesters 1, 3 and 5 run side by side, unlike the two halves of a year."""
    numbers = {re.sub(r"\D", "", text) or text.upper() for text in terms}
    return len(terms) > 1 and all(map(_ORDINAL.fullmatch, terms)) and numbers not in ({"1", "2"}, {"I", "II"})


def compose_groups(table: Columns, evidence: Evidence, account: Account) -> dict[str, str]:
    """Returns the parent of each group that is one section of its year."""
    if table.is_mapped("groups"):
        return {}
    own = evidence.profiles.get(table.index.get("groups", -999))
    if own and not _is_a_year(own) and own.look(looks.is_label) < 0.7:
        return {}
    spare = [
        column
        for index, column in evidence.profiles.items()
        if index >= 0
        and (index not in table.used() or index in table.sources("groups", "department", "term"))
        and column.distinct
    ]
    years = [column for column in spare if _is_a_year(column) and len(column.distinct) > 1][:2]
    programmes = [column for column in spare if _is_a_programme(column) and column not in years][:1]
    if years and not programmes:
        programmes = [c for c in spare if c.index in table.sources("department") or c.heading == SHEET][:1]
    programmes = [column for column in programmes if len(column.distinct) > 1 and column not in years]
    if not years and not (programmes and (own or not evidence.overlaps)):
        return {}
    label = own if own and own not in years else evidence.profiles.get(table.index.get("class", -999))
    labels = [label] if label and label.index >= 0 and label.look(looks.is_label) > 0.7 else []
    whole = programmes + years

    def name(row: list[str], parts: list[Profile]) -> str:
        texts = [_named(cell_at(part.index)(row), part, is_first=part is whole[0]) for part in parts]
        return " ".join(filter(None, texts)) if any(texts[: len(whole)]) else ""

    if evidence.overlaps:
        names = [name(row, whole + labels) for row in sample_of(table.body)]
        if evidence.overlaps.exclusiveness(names) < (0 if own else 2):
            return {}
    if len(whole + labels) == 1 and whole[0].look(lambda text: len(text) < 4) < 0.5:
        table.index["groups"] = whole[0].index  # whose cells may list several
        return {}
    table.derive("groups", lambda row: name(row, whole + labels), [part.index for part in whole + labels])
    account.note(
        f"Rows that agree in {listing(repr(part.heading) for part in whole + labels)} are taken to be one group's."
    )
    pairs = {(name(row, whole + labels), name(row, whole)) for row in table.body}
    in_use = {group for group, _ in pairs}
    return {group: parent for group, parent in pairs if group != parent and parent in in_use}


def _named(text: str, column: Profile, is_first: bool) -> str:
    """A bare number would not say what it counts."""
    text = " ".join(re.sub(r"[;,+]", " ", text).split())
    return (
        f"{column.heading} {text}"
        if is_first and text and len(text) < 4 and _ORDINAL.fullmatch(text)
        else text
    )


def _is_a_year(column: Profile) -> bool:
    if len(column.distinct) > 40 or not column.concepts.isdisjoint(
        {Concept.HOURS, Concept.CREDITS, Concept.ASIDE}
    ):
        return False
    is_headed = Concept.YEAR in column.concepts and Concept.COURSE not in column.concepts
    return (
        is_headed
        or column.look(lambda text: Concept.YEAR in concepts_in(text) and looks.like_a_group(text) == 1) > 0.7
    )


def _is_a_programme(column: Profile) -> bool:
    is_few = len(column.distinct) < column.filled / 2
    return is_few and (Concept.PROGRAMME in column.concepts or column.heading == SUBHEADING)
