"""Finds the columns that name a class's course."""

import re
from collections import defaultdict

from soft_tt.formats.sheets.columns import Cell, Columns, cell_at
from soft_tt.formats.sheets.keys import heading_key
from soft_tt.formats.tables.rows import codes
from soft_tt.formats.tables.rows.layouts import join_people
from soft_tt.formats.vocabulary.concepts import Concept, concepts_in
from soft_tt.importing.account import Account
from soft_tt.importing.columns.unclear import unclear_column
from soft_tt.importing.columns.value_tests import mostly_like, unknown_columns

_CODE = r"[^\W\d_]{2,}(?:[ _&][^\W\d_]+)? {0,3}[*_.-]?\d{2,5}[A-Z]{0,2}"
# This matches `BIO 101-A`, perhaps with ` - Biology` after it.
_SECTION = re.compile(rf"({_CODE})[-*. /]+(\w{{1,4}})(?: [-–:] (.*))?")
_NUMBERED_SECTION = re.compile(r"(\d{5,})[_-](\d\d?)")  # `10234_2`
_TITLED = re.compile(rf"({_CODE}) ?[-–:] (.*)")  # `BIO 101 - Biology`


def find_headed_course(table: Columns, account: Account) -> None:
    """Finds what the known headings say of the course. The evidence of the rows is weighed afterwards."""
    _find_number(table)
    if table.is_mapped("course") or not table.has("subject") or not table.has("number"):
        _prefer_codes(table)
    _supply_numbers(table, account)
    codes.join_subject(table)
    join_people(table)
    _find_names_as_titles(table)
    if (
        not table.has("course")
        and table.has("number")
        and mostly_like(table, "number", re.compile(r"[^\W\d].*\d.*"))
    ):
        table.index["course"] = table.index["number"]
    if table.has("course") and not table.is_mapped("course"):
        _look_inside_course(table)
    if not table.has("course"):
        _find_ids_of_sections(table)
    _split_ids_of_sections(table)


def _look_inside_course(table: Columns) -> None:
    """Deals with a column of courses that holds sections, as in `BIO 101-A`, or titles after the codes."""
    if (
        not table.has("class")
        and mostly_like(table, "course", _SECTION)
        and _are_sections(table, table.cell("course"))
    ):
        table.index["class"] = table.index.pop("course")
    elif mostly_like(table, "course", _TITLED):
        _extract(table, "course", _TITLED, {"title": 2, "course": 1})


def _find_ids_of_sections(table: Columns) -> None:
    """Looks under unknown headings for ids such as `BIO 101-A`, which name the course too."""
    if not table.has("class"):
        named = [index for index in unknown_columns(table) if mostly_like(table, index, _SECTION)]
        named = [index for index in named if _are_sections(table, cell_at(index))]
        named += [index for index in unknown_columns(table) if mostly_like(table, index, _NUMBERED_SECTION)]
        if len(named) == 1:
            table.index["class"] = named[0]
    elif not mostly_like(table, "class", _SECTION):
        for index in [index for index in unknown_columns(table) if mostly_like(table, index, _SECTION)][:1]:
            table.index["course"] = index
            _extract(table, "course", _SECTION, {"course": 1})


def _split_ids_of_sections(table: Columns) -> None:
    """Takes the course and the title out of the ids of the sections, where no other column gives them."""
    if not table.has("course") and mostly_like(table, "class", _NUMBERED_SECTION):
        _extract(table, "class", _NUMBERED_SECTION, {"course": 1})
    if table.has("class") and mostly_like(table, "class", _SECTION):
        parts = {"title": 3} | ({} if table.has("course") else {"course": 1})
        _extract(table, "class", _SECTION, parts)
        table.rewrite("class", lambda text: re.sub(" [-–:] .*", "", text))


def _are_sections(table: Columns, course: Cell) -> bool:
    """Tells whether ids with one stem are sections of one course.

    `INF-552-101` and `INF-552-206` are no sections of one course if their titles differ.
    """
    named = [index for index, heading in enumerate(table.header) if Concept.NAME in concepts_in(heading)]
    named = [index for index in named if Concept.COURSE in concepts_in(table.header[index])]
    for index in table.sources("title") or named[:1]:
        pairs = {(match[1], row[index]) for row in table.body if (match := _SECTION.fullmatch(course(row)))}
        return len(pairs) < 3 * len({stem for stem, _ in pairs})
    return True


def _find_number(table: Columns) -> None:
    """Takes the numbers right beside subjects such as `BIO` for those of the courses, under any heading."""
    if table.has("subject") and not table.has("number") and not table.has("course"):
        beside = table.index["subject"] + 1
        are_prefixes = mostly_like(table, "subject", re.compile(r"[A-Z&]{2,6}"))
        if (
            are_prefixes
            and beside in unknown_columns(table)
            and mostly_like(table, beside, re.compile(r"\d{2,5}\w?"))
        ):
            table.index["number"] = beside


def require_course(table: Columns) -> None:
    """Lets a title or a class's id stand in for a missing course, and refuses a table with neither."""
    for column in ("title", "class"):
        if table.has(column):
            table.index.setdefault("course", table.index[column])
    if not table.has("course"):
        raise unclear_column(table, "course", _by_variety(table))


def _supply_numbers(table: Columns, account: Account) -> None:
    """Gives a row that lacks a course number that of the rows with its subject and its title."""
    if not table.has("subject", "number", "title") or table.has("course") or table.index["number"] < 0:
        return
    subject, number, title = map(table.cell, ("subject", "number", "title"))
    known: dict[tuple[str, str], set[str]] = defaultdict(set)
    for row in filter(number, table.body):
        known[subject(row), title(row)].add(number(row))
    for row in table.body:
        if subject(row) and title(row) and not number(row):
            first, *others = sorted(known[subject(row), title(row)]) or [""]
            row[table.index["number"]] = "" if others else first
            made = (
                f"{subject(row)} {first}, which has its title"
                if number(row)
                else f"a course named {title(row)!r}"
            )
            account.note(
                f"{account.named_place(account.numbers[id(row)])} has no course number, "
                f"and is read as {made}."
            )


def _find_names_as_titles(table: Columns) -> None:
    """Takes a bare `Name` over cells such as `Lee,Ann` for the instructor, and not for the title."""
    is_bare = heading_key(table.heading("title")) == "name" and not table.is_mapped("title")
    if (
        is_bare
        and not table.has("instructor")
        and mostly_like(table, "title", re.compile(r"[^\d,]+,[^\d,]+"))
    ):
        table.index["instructor"] = table.index.pop("title")
        for _, index in table.rivals["title"][1:2]:
            table.index["title"] = index


def _by_variety(table: Columns) -> list[int]:
    return sorted(unknown_columns(table), key=lambda index: -len(table.distinct(index)))


def _prefer_codes(table: Columns) -> None:
    """Takes the code for the course and the name for its title, if both are headed as the course."""
    if table.is_mapped("course") or not table.has("course"):
        return
    coded = re.compile(r"\S*\d\S*|" + _CODE)
    rivals = [index for _, index in table.rivals["course"]]
    named = table.index["course"]
    if not mostly_like(table, named, coded):
        for index in rivals:
            are_as_many = 2 * len(table.distinct(index)) > len(table.distinct(named))
            if mostly_like(table, index, coded) and are_as_many:
                table.index["course"] = index
                table.index.setdefault("title", named)
                return


def _extract(table: Columns, source: str, shape: re.Pattern[str], parts: dict[str, int]) -> None:
    index, matches = table.index[source], {text: shape.fullmatch(text) for text in table.distinct(source)}
    for column, part in parts.items():
        if column == "course" or (not table.has(column) and any(m and m[part] for m in matches.values())):
            table.index[column] = index
            # A course that lacks the shape is kept whole.
            texts = {text: text if column == "course" else "" for text in matches}
            texts |= {text: match[part] or "" for text, match in matches.items() if match}
            table.rewrite(column, texts.__getitem__)
