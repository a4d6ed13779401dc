"""Finds the columns that name a class's course."""

import re

from soft_tt.formats.importing.evidence import (
    determines,
    mostly_like,
    unknown_columns,
)
from soft_tt.formats.importing.timing import unsure
from soft_tt.formats.tables import codes
from soft_tt.formats.tables.columns import Columns, cell_at
from soft_tt.formats.tables.layouts import join_people
from soft_tt.formats.tables.schema import heading_key

_CODE = r"[^\W\d_]{2,}(?:[ _&][^\W\d_]+)? {0,3}[*_.-]?\d{2,5}[A-Z]{0,2}"
_SECTION = re.compile(rf"({_CODE})[-*. /]+(\w{{1,4}})(?: [-–:] (.*))?")
_TITLED = re.compile(rf"({_CODE}) ?[-–:] (.*)")


def find_course(table: Columns) -> None:
    if table.is_mapped("course") or not table.has("subject") or not table.has("number"):
        _prefer_codes(table)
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
        if not table.has("class") and mostly_like(table, "course", _SECTION):
            table.index["class"] = table.index.pop("course")
        elif mostly_like(table, "course", _TITLED):
            _extract(table, "course", _TITLED, {"title": 2, "course": 1})
    if not table.has("course") and not table.has("class"):
        named = [index for index in unknown_columns(table) if mostly_like(table, index, _SECTION)]
        table.index.update({"class": named[0]} if len(named) == 1 else {})
    if table.has("class") and mostly_like(table, "class", _SECTION):
        parts = {"title": 3} | ({} if table.has("course") else {"course": 1})
        _extract(table, "class", _SECTION, parts)
        table.rewrite("class", lambda text: re.sub(" [-–:] .*", "", text))
    if not table.has("course"):
        coded = [index for index in unknown_columns(table) if mostly_like(table, index, re.compile(_CODE))]
        if len(coded) == 1 and (table.has("room") or not table.has("title")) and _is_sure(table, coded[0]):
            table.index["course"] = coded[0]
        elif table.has("title") or (table.has("class") and not coded):
            table.index["course"] = table.index["title" if table.has("title") else "class"]
        else:
            raise unsure(table, "course", coded + [i for i in _by_variety(table) if i not in coded])


def _find_names_as_titles(table: Columns) -> None:
    """A bare `Name` over `Lee,Ann` is the instructor's."""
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


def _is_sure(table: Columns, index: int) -> bool:
    """Rooms have codes too. A course's goes with one title, in some other column."""
    if table.has("room"):
        return True
    titles = (
        i
        for i in unknown_columns(table)
        if i != index and len(table.distinct(i)) == len(table.distinct(index))
    )
    return any(determines(table, cell_at(index), cell_at(other)) for other in titles)


def _prefer_codes(table: Columns) -> None:
    """Where one column names the course and another gives its code, the name is its title."""
    if table.is_mapped("course") or not table.has("course"):
        return
    coded = re.compile(r"\S*\d\S*|" + _CODE)
    rivals = [index for _, index in table.rivals["course"]]
    named = table.index["course"]
    if not mostly_like(table, named, coded):
        for index in rivals:
            if mostly_like(table, index, coded) and 2 * len(table.distinct(index)) > len(
                table.distinct(named)
            ):
                table.index["course"] = index
                table.index.setdefault("title", named)
                return


def _extract(table: Columns, source: str, shape: re.Pattern[str], parts: dict[str, int]) -> None:
    index, matches = table.index[source], {text: shape.fullmatch(text) for text in table.distinct(source)}
    for column, part in parts.items():
        if column == "course" or (not table.has(column) and any(m and m[part] for m in matches.values())):
            table.index[column] = index
            texts = {t: (m[part] or "") if m else t * (column == "course") for t, m in matches.items()}
            table.rewrite(column, texts.__getitem__)
