"""Reads a class's further meetings from columns of their own, such as `Days 2` or `Lab Time`."""

import re
from collections import defaultdict

from soft_tt.errors import Findings
from soft_tt.formats.sheets.columns import cell_at
from soft_tt.formats.sheets.headings import Headings
from soft_tt.formats.vocabulary.concepts import Concept, concepts_in
from soft_tt.importing.columns.timing.candidates import TIMING
from soft_tt.importing.flat_table import FlatTable
from soft_tt.phrases import listing

# This matches the number or the word that marks a further meeting, as in `Days 2` or `Lab Days`.
_MARK = re.compile(
    r"(?i)[ _#.(]*(?<!\d)([1-9])(?:st|nd|rd|th)?(?![\da-z])\)?"
    r"|^(second|third|lab|recitation|discussion)(?-i:(?![a-z]))"
)
_HOURS = re.compile(r"(?i)\d\d?[:.]\d\d(?: ?[ap]m)? ?[-–] ?\d\d?[:.]\d\d(?: ?[ap]m)?")  # `11:00-13:50`


def join_further_meetings(flat: FlatTable, headings: Headings, findings: Findings) -> None:
    """Moves each further meeting into the cells of the first, or to a row of its own if others teach it."""
    header = flat.header
    stems = [_MARK.sub("", heading, 1).strip(" _") for heading in header]
    sets = _sets_of_columns(header, stems, headings)
    first = sets.pop("", {})
    if first.keys() >= {"days", "start"} and "end" not in first:
        for own in [own for own in sets.values() if "when" in own and "days" not in own]:
            _split_days_from_hours(flat, own)
    further = [own for own in sets.values() if own.keys() <= first.keys() and own.keys() & {"start", "when"}]
    named = {index for places in headings.mapped(header).values() for index in places.values()}
    moved = [index for own in further for index in own.values()]
    if not further or not named.isdisjoint(moved):
        return
    _move_meetings(flat, first, further)
    shown = listing((repr(header[index]) for index in moved), 4)
    findings.warn(flat.name, f"{shown} are read as further meetings of each class")
    for index in {*first.values()} - named:
        header[index] = stems[index]
    for row in (header, *flat.data):
        for index in moved:
            row[index] = ""


def _sets_of_columns(header: list[str], stems: list[str], headings: Headings) -> dict[str, dict[str, int]]:
    """Returns the columns of each meeting by its mark, such as "2" or "lab". The first has a blank one."""
    sets: dict[str, dict[str, int]] = defaultdict(dict)
    for index, (heading, stem) in enumerate(zip(header, stems)):
        mark = _MARK.search(heading)
        columns = headings.candidates([stem]).keys() & {*TIMING, "room", "building"}
        if Concept.TEACHER in concepts_in(stem) and not (mark and mark[1]):
            columns = {"instructor"}
        if mark and concepts_in(stem) == {Concept.DAY, Concept.TIME}:
            columns = {"when"}
        name = (mark[1] or mark[2]).lower() if mark else ""
        for column in columns:
            sets["" if name == "1" else name].setdefault(column, index)
    return sets


def _move_meetings(flat: FlatTable, first: dict[str, int], further: list[dict[str, int]]) -> None:
    """Adds further meetings as lines in the first one's cells, or as rows if they name instructors."""
    columns = [column for column in first if any(column in own for own in further)]
    for number, row in [*enumerate(flat.rows)]:
        filled = [
            own for own in further if re.search(r"[1-9]", cell_at(own.get("start", own.get("when", 0)))(row))
        ]
        if number in flat.skipped or not filled:
            continue
        if "instructor" in columns:
            for own in filled:
                _add_row(flat, number, {first[column]: row[index] for column, index in own.items()})
            continue
        for column in columns:
            blank = "TBA" if column in ("days", "start", "end", "when") else ""
            row[first[column]] = "\n".join(
                row[own.get(column, first[column])] or blank for own in (first, *filled)
            )


def _split_days_from_hours(flat: FlatTable, own: dict[str, int]) -> None:
    """Gives a further meeting such as `11:00-13:50/SAT` a column for its days, as the first one has."""
    own["start"] = index = own.pop("when")
    days = [_HOURS.sub("", row[index]).strip(" /,;") for row in flat.rows]
    for row in flat.rows:
        row[index] = hours[0] if (hours := _HOURS.search(row[index])) else row[index]
    flat.add_column(f"{flat.header[index]}, days", days.__getitem__)
    own["days"] = len(flat.header) - 1


def _add_row(flat: FlatTable, number: int, cells: dict[int, str]) -> None:
    """Adds a copy of a row with these cells changed, which messages name as the row itself."""
    added = len(flat.rows)
    flat.places[added], flat.raw[added] = flat.place(number), flat.typed(flat.number(number))
    if number in flat.sheets:
        flat.sheets[added] = flat.sheets[number]
    flat.rows.append([cells.get(index, text) for index, text in enumerate(flat.rows[number])])
