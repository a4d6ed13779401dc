"""Makes groups of the columns that name a programme, a year of study and a section."""

import re
from itertools import groupby

from soft_tt.formats.sheets.columns import Columns, cell_at
from soft_tt.formats.values.cells import mostly, parse_mark
from soft_tt.formats.vocabulary.concepts import Concept, concepts_in
from soft_tt.importing.account import Account
from soft_tt.importing.columns import looks
from soft_tt.importing.columns.profiles import Profile
from soft_tt.importing.columns.roles import Evidence
from soft_tt.importing.columns.row_statistics import dependence, sample_of
from soft_tt.importing.flat_table import SHEET, SUBHEADING
from soft_tt.importing.questions import about_column
from soft_tt.phrases import listing

# This matches a year, a code such as `202710`, or a season.
_TERM = re.compile(r"(?i)(?:19|20)\d\d|^\d{3,6}$|\b\d\d\b|fall|spring|summer|winter|autumn")
# This matches `3`, `III`, `3rd sem` or `S3`.
_ORDINAL = re.compile(
    r"(?i)(?:sem\w*|s)?[ .-]*(?:0?\d|1[0-2]|[ivx]{1,4})(?:st|nd|rd|th|[º°.o])?(?: ?sem\w*)?"
)


def are_years_of_study(terms: list[str]) -> bool:
    """Tells whether what looks like terms are years of study.

    Semesters 1, 3 and 5 run side by side, unlike the two halves of a year.
    """
    if len(terms) > 4 and not mostly(_TERM.search, terms):
        return True
    numbers = {re.sub(r"\D", "", text) or text.upper() for text in terms}
    return len(terms) > 1 and all(map(_ORDINAL.fullmatch, terms)) and numbers not in ({"1", "2"}, {"I", "II"})


def compose_groups(table: Columns, evidence: Evidence, account: Account) -> None:
    """Makes groups such as `Physics 2 A` of a programme, a year and a section, where no column names them."""
    if table.is_mapped("groups") or table.index.get("groups", 0) < 0:
        return
    own = evidence.of_role(table, "groups")
    if own and not _is_a_year(own) and own.look(_is_short_label) < 0.7:
        return
    programmes, years = _programmes_and_years(table, evidence, own, account)
    whole = programmes + years
    if not years and not (programmes and (own or not evidence.overlaps)):
        return
    label = own if own and own not in years else evidence.of_role(table, "class")
    parts = list(whole)
    if label and label.index >= 0 and label.look(_is_short_label) > 0.7:
        parts.append(label)

    def name(row: list[str]) -> str:
        texts = [_named(cell_at(part.index)(row), part, is_first=part is whole[0]) for part in parts]
        return " ".join(filter(None, texts)) if any(texts[: len(whole)]) else ""

    # A real group is seldom in two classes at once.
    least = 0 if own else 2
    if evidence.overlaps and evidence.overlaps.exclusiveness([*map(name, sample_of(table.body))]) < least:
        return
    if len(parts) == 1 and parts[0].look(lambda text: len(text) < 4) < 0.5:
        table.index["groups"] = parts[0].index  # Its cells may list several.
        return
    table.derive("groups", name, [part.index for part in parts])
    headings = [part.heading for part in parts]
    account.note(f"Rows that agree in {listing(map(repr, headings))} are taken to be one group's.")
    for place, question in enumerate(account.questions):
        if own and question.heading == own.heading:  # Its answer must name all the columns.
            roles: dict[str | None, str] = {"groups": "the group of students"}
            account.questions[place] = about_column("+".join(headings), table.distinct("groups"), roles)


def _programmes_and_years(
    table: Columns, evidence: Evidence, own: Profile | None, account: Account
) -> tuple[list[Profile], list[Profile]]:
    """Returns at most one column for the programme, and two for the year of study.

    `own` is the column that has been taken for the groups so far.
    """
    in_use = table.used() - set(table.sources("groups", "department", "term"))
    spare = [
        its for index, its in evidence.profiles.items() if index >= 0 and index not in in_use and its.distinct
    ]
    years = [column for column in spare if _is_a_year(column) and len(column.distinct) > 1][:2]
    if not years and not own and not evidence.overlaps:
        years = [column for column in spare if _counts_blocks(column)][:1]
        for column in years:
            account.ask(
                about_column(
                    column.heading, column.values, {"groups": "the year or semester of the students"}
                )
            )
    programmes = [column for column in spare if _is_a_programme(column) and column not in years]
    if years and not programmes:
        programmes = [its for its in spare if Concept.DEPARTMENT in its.concepts or its.heading == SHEET]
    if own and not programmes:
        programmes = [its for its in spare if its is not own and _divides_courses(its, table, evidence)]
    programmes = [column for column in programmes[:1] if len(column.distinct) > 1 and column not in years]
    return programmes, years


def parents_of(table: Columns) -> dict[str, str]:
    """Returns the parent of each group that has one.

    Where groups are put together from columns, a row without a section is for its whole year.
    """
    names = set(table.distinct("groups")) if len(table.sources("groups")) > 1 else set()
    return {name: whole for name in names if (whole := name.rpartition(" ")[0]) in names}


def _named(text: str, column: Profile, is_first: bool) -> str:
    """Returns one part of a group's name.

    A bare number at its start gets its heading, to say what it counts.
    """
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
    # In several languages, the word for a course names a programme.
    is_headed = Concept.PROGRAMME in column.concepts or (
        column.concepts == {Concept.COURSE} and 8 * len(column.distinct) < column.filled
    )
    return is_few and (is_headed or column.heading == SUBHEADING)


def _divides_courses(column: Profile, table: Columns, evidence: Evidence) -> bool:
    """Tells whether a column's values look like programmes.

    Without a heading, a programme is one of a few short names, and most courses have just one.
    """
    courses = evidence.of_role(table, "course" if table.has("course") else "title")
    is_short = column.look(lambda text: text.isupper() and text.isalpha() and len(text) > 1) > 0.7
    is_few = 2 < len(column.distinct) < column.filled / 5 and not column.concepts
    return bool(courses and is_short and is_few and dependence(courses.values, column.values).share > 0.5)


def _counts_blocks(column: Profile) -> bool:
    """Tells whether a column rises in a few long blocks, as the year of study does in a list sorted by it."""
    blocks = [text for text, _ in groupby(filter(None, column.values))]
    are_small = all(text.isdecimal() and 0 < int(text[:3]) <= 12 for text in blocks)
    is_rising = are_small and [*map(int, blocks)] == sorted(set(map(int, blocks)))
    return is_rising and 1 < len(blocks) <= column.filled / 3 and not column.concepts


def groups_from_ticks(table: Columns) -> None:
    """Joins a column for each group, such as `1A`, which has a tick in the rows that it attends."""
    named = [
        index for index, heading in enumerate(table.header) if heading and looks.like_a_group(heading) > 0.6
    ]
    spare = [
        index
        for index in named
        if index not in table.used() | table.dismissed and not concepts_in(table.header[index])
    ]
    ticked = {i: table.header[i] for i in spare if None not in map(parse_mark, table.distinct(i))}
    if len(ticked) > 2 and not table.has("groups"):
        table.derive(
            "groups", lambda row: ";".join(name for i, name in ticked.items() if parse_mark(row[i])), ticked
        )


def _is_short_label(text: str) -> bool:
    return looks.is_label(text) or len(text) < 3
