"""Finds the columns that tell classes apart, and say who attends them and in which term."""

import re
from collections import defaultdict

from soft_tt.formats.sheets.columns import Cell, Columns, cell_at, joined
from soft_tt.formats.sheets.keys import heading_key
from soft_tt.formats.values import cells
from soft_tt.formats.vocabulary.concepts import concepts_in
from soft_tt.formats.vocabulary.exports import GROUP_OR_SECTION, SHIFT
from soft_tt.importing.account import Account
from soft_tt.importing.columns.timing.candidates import TIMING
from soft_tt.importing.columns.unclear import alternatives
from soft_tt.importing.columns.value_tests import (
    determines,
    has_digit,
    is_count,
    is_number,
    mostly_like,
    unknown_columns,
)

_SEASON = r"(?:fall|autumn|spring|summer|winter|michaelmas|fa|sp|su|wi|ws|ss|wise|sose)"
_SEASON += r"(?: ?(?:term|semester|quarter))?"
# This matches `Fall 2027`, `2027SP`, `WS 27/28` or `Spring`.
_TERM = re.compile(
    rf"(?i){_SEASON}[ /-]?(?:20)?[123]\d(?:/\d+)?|(?:20)?[123]\d[ /-]?{_SEASON}|fall|spring|summer|winter"
)
# This matches the heading of a column of calendar years.
_YEAR = re.compile("(?:acad(?:emic)?|term)?(?:year|yr)(?:cde)?|ano(?:letivo|lectivo)?|annee|anno|jahr|rok")
# This matches the label of a section, such as `A`, `02` or `TP1`.
_LABEL = re.compile(
    r"(?i)[a-z]|\d{1,3}|(?:g|gr|t|p|l|tp|td|pl|gruppe|groupe?|grupo|turma)\.? ?(?:\d\d?|\b[a-z])"
)
_PROGRAMME = re.compile(
    "program(?:me)?s?|degree|curriculum|branch|studiengang|titulacion|carrera|filiere|opleiding"
)


def find_term(table: Columns) -> None:
    """Finds the column of terms by its values, under any heading.

    `Fall` alone is joined to the year beside it.
    """
    spare = unknown_columns(table)
    named = [index for index in spare if mostly_like(table, index, _TERM)]
    if named and not table.has("term"):
        table.index["term"] = named[0]
    years = [
        i for i in spare if _YEAR.fullmatch(heading_key(table.heading_at(i))) and len(table.distinct(i)) > 1
    ]
    years = [index for index in years if mostly_like(table, index, re.compile(r"(?:19|20)\d\d(?:[-/]\d+)?"))]
    if years and table.has("term") and not any(re.search(r"\d\d", text) for text in table.distinct("term")):
        table.derive(
            "term", joined([table.cell("term"), cell_at(years[0])]), [*table.sources("term"), years[0]]
        )


def find_classes(table: Columns) -> None:
    """Chooses the column that best tells the classes of a course apart.

    It goes by the rows of one term, since the numbers of classes come round again.
    """
    course = table.cell("course" if table.has("course") else "title")
    labels = [index for _, index in table.rivals.get("class", [])]
    labels = [
        index
        for index in labels
        if heading_key(table.heading_at(index)) != SHIFT or determines(table, cell_at(index), course)
    ]
    if table.has("groups") and not table.is_mapped("groups"):
        is_vague = heading_key(table.heading("groups")) in GROUP_OR_SECTION
        if is_vague and not _are_groups(table, course):
            labels.append(table.index.pop("groups"))
    if not table.is_mapped("class") and table.index.get("class", 0) >= 0:
        labels = labels or [index for index in table.sources("class") if "class" not in table.rivals]
        table.index.pop("class", None)

        def merit(index: int) -> tuple[int, bool]:
            label = cell_at(index)
            classes = {(course(row), label(row)) for row in table.body if label(row)}
            return len(classes), determines(table, label, course)

        if labels := [index for index in labels if any(map(cell_at(index), table.body))]:
            table.index["class"] = max(labels, key=merit) if labels[1:] else labels[0]


def note_missing_columns(table: Columns, account: Account) -> None:
    """Notes a missing head count, group, room or instructor, and the columns that could give it."""
    unknown = [index for index in unknown_columns(table) if not concepts_in(table.heading_at(index))]
    numbers = [index for index in unknown if cells.mostly(is_count, table.distinct(index))]
    numbers += [index for column in ("enrolled", "size") for _, index in table.rivals.get(column, [])]
    if numbers and not any(map(table.has, ("enrolled", "size"))):
        _note_missing(table, "enrolled", "head count", numbers, account)
    if not table.has("groups") and (
        fields := [
            i for i in unknown_columns(table) if _PROGRAMME.fullmatch(heading_key(table.heading_at(i)))
        ]
    ):
        account.note(
            "No column is read as the groups. If each group attends its classes together, name them, "
            f'like --column groups="{table.heading_at(fields[0])}", with + to join a year or a section.'
        )
    for column in ("room", "instructor"):
        texts = [
            i for i in unknown if not cells.mostly(is_number, values := table.distinct(i)) and values[1:]
        ]
        if not table.has(column) and not (column == "room" and table.has("when")) and texts:
            _note_missing(table, column, column, texts, account)


def _note_missing(table: Columns, column: str, what: str, candidates: list[int], account: Account) -> None:
    headings = alternatives([repr(table.heading_at(i)) for i in candidates], 6)
    account.note(
        f"No column is read as the {what}. If it is {headings}, "
        f'name it, like --column {column}="{table.heading_at(candidates[0])}".'
    )


def _are_groups(table: Columns, course: Cell) -> bool:
    """Tells whether a column headed `Group` holds groups of students, and not sections.

    A group has several courses. If it is named like a section, `A` or `TP1`, they must never coincide.
    """
    groups, when = table.cell("groups"), joined(map(table.cell, (*TIMING, "weeks")))
    texts = table.distinct("groups")
    are_labels = cells.mostly(_LABEL.fullmatch, {name for text in texts for name in cells.parse_list(text)})
    if not any(map(course, table.body)):  # The course is yet to be found.
        return not are_labels
    rows = {(groups(row), course(row), when(row) if are_labels else "") for row in table.body}
    courses: dict[object, set[str]] = defaultdict(set)
    at_once: dict[object, set[str]] = defaultdict(set)
    for text, name, time in rows:
        for group in cells.parse_list(text):
            courses[group].add(name)
            at_once[group, time if has_digit(time) else name].add(name)
    if are_labels:
        are_busy = sum(map(len, courses.values())) >= 2 * len(courses)
        return are_busy and all(len(names) == 1 for names in at_once.values())
    are_listed = any(len(cells.parse_list(text)) > 1 for text in texts)
    return are_listed or any(len(names) > 1 for names in courses.values())
