"""A class's second meeting in columns of its own: `Days 2` and `Start 2`, or `Lab Days` and `Lab Time`."""

import re
from collections import defaultdict

from soft_tt.errors import Findings
from soft_tt.formats.sheets.columns import cell_at
from soft_tt.formats.sheets.headings import Headings
from soft_tt.importing.columns.timing import TIMING
from soft_tt.importing.flat_table import FlatTable
from soft_tt.phrases import listing

_MARK = re.compile(
    r"(?i)[ _#.(]*(?<!\d)([1-9])(?:st|nd|rd|th)?(?![\da-z])\)?"
    r"|^(second|third|lab|recitation|discussion)(?![a-z])"
)


def join_further_meetings(flat: FlatTable, headings: Headings, findings: Findings) -> None:
    """Moves each into the cells of the first, on a line of its own."""
    header = flat.header
    sets: dict[str, dict[str, int]] = defaultdict(dict)
    stems = {}
    for index, heading in enumerate(header):
        mark = _MARK.search(heading)
        stems[index] = _MARK.sub("", heading, 1).strip(" _")
        for column in headings.candidates([stems[index]]).keys() & {*TIMING, "room", "building"}:
            name = (mark[1] or mark[2]).lower() if mark else ""
            sets["" if name == "1" else name].setdefault(column, index)
    first = sets.pop("", {})
    further = [own for own in sets.values() if own.keys() <= first.keys() and own.keys() & {"start", "when"}]
    named = {index for places in headings.mapped(header).values() for index in places.values()}
    if not further or any(named & {*own.values()} for own in further):
        return
    timing = [column for column in first if any(column in own for own in further)]
    for row in flat.data:
        filled = [
            own for own in further if re.search(r"[1-9]", cell_at(own.get("start", own.get("when", 0)))(row))
        ]
        for column in timing if filled else ():
            blank = "TBA" * (column in ("days", "start", "end", "when"))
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
