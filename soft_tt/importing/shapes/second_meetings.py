"""A class's second meeting in columns of its own: `Days 2` and `Start 2`, or `Lab Days` and `Lab Time`."""

import re
from collections import defaultdict

from soft_tt.errors import Findings
from soft_tt.formats.sheets.columns import cell_at
from soft_tt.formats.sheets.headings import Headings
from soft_tt.formats.vocabulary.concepts import Concept, concepts_in
from soft_tt.importing.columns.timing import TIMING
from soft_tt.importing.flat_table import FlatTable
from soft_tt.phrases import listing

_MARK = re.compile(
    r"(?i)[ _#.(]*(?<!\d)([1-9])(?:st|nd|rd|th)?(?![\da-z])\)?"
    r"|^(second|third|lab|recitation|discussion)(?-i:(?![a-z]))"
)
_HOURS = re.compile(r"(?i)\d\d?[:.]\d\d(?: ?[ap]m)? ?[-–] ?\d\d?[:.]\d\d(?: ?[ap]m)?")


def join_further_meetings(flat: FlatTable, headings: Headings, findings: Findings) -> None:
    """Moves each into the cells of the first, on a line of its own, or to a row if others teach it."""
    header = flat.header
    sets: dict[str, dict[str, int]] = defaultdict(dict)
    stems = {}
    for index, heading in enumerate(header):
        mark = _MARK.search(heading)
        stems[index] = _MARK.sub("", heading, 1).strip(" _")
        columns = headings.candidates([stems[index]]).keys() & {*TIMING, "room", "building"}
        if Concept.TEACHER in concepts_in(stems[index]) and not (mark and mark[1]):
            columns = {"instructor"}
        if mark and concepts_in(stems[index]) == {Concept.DAY, Concept.TIME}:
            columns = {"when"}
        for column in columns:
            name = (mark[1] or mark[2]).lower() if mark else ""
            sets["" if name == "1" else name].setdefault(column, index)
    first = sets.pop("", {})
    if first.keys() >= {"days", "start"} and "end" not in first:
        for own in [own for own in sets.values() if "when" in own and "days" not in own]:
            _split_days_from_hours(flat, own)
    further = [own for own in sets.values() if own.keys() <= first.keys() and own.keys() & {"start", "when"}]
    named = {index for places in headings.mapped(header).values() for index in places.values()}
    if not further or any(named & {*own.values()} for own in further):
        return
    timing = [column for column in first if any(column in own for own in further)]
    for number, row in [*enumerate(flat.rows)]:
        filled = [
            own for own in further if re.search(r"[1-9]", cell_at(own.get("start", own.get("when", 0)))(row))
        ]
        if number in flat.skipped or not filled:
            continue
        if "instructor" in timing:
            for own in filled:
                _add_row(flat, number, {first[column]: row[index] for column, index in own.items()})
            continue
        for column in timing:
            blank = "TBA" if column in ("days", "start", "end", "when") else ""
            row[first[column]] = "\n".join(
                row[own.get(column, first[column])] or blank for own in (first, *filled)
            )
    moved = [header[index] for own in further for index in own.values()]
    findings.warn(flat.name, f"{listing(map(repr, moved), 4)} are read as further meetings of each class")
    gone = {index for own in further for index in own.values()}
    for index in {*first.values()} - named:
        header[index] = stems[index]
    for row in (header, *flat.data):
        for index in gone:
            row[index] = ""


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
    flat.places[len(flat.rows)], flat.raw[len(flat.rows)] = (
        flat.place(number),
        flat.typed(flat.number(number)),
    )
    flat.rows.append([cells.get(index, text) for index, text in enumerate(flat.rows[number])])
