"""Recognises the headings of a table, and the row that holds them."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from soft_tt.formats.sheets.keys import heading_key, match_key

# How far-fetched a match is: 0 for our own name, and 1 upwards for synonyms.
MAPPED, GUESSED = -1, 1000
IGNORE = "ignore"  # in a mapping, the headings that are to mean nothing
_WIDEST = 2000
_FURTHER = 1_000_000
# This matches the name of a table of Banner, as in `SSBSECT_CRN`.
_BANNER_TABLE = re.compile(r"^(?:ssbsect|ssrmeet|scbcrse|sfrstcr|slbrdef|spriden)")

Places = list[tuple[int, int]]  # how far-fetched, and the index of the cell


@dataclass(frozen=True)
class Schema:
    """Describes a table: its names, its columns, and the headings that each may have."""

    name: str
    other_names: str
    required: tuple[str, ...]
    columns: dict[str, str]  # column -> its synonyms, the likelier first
    # Headings that mean nothing alone, but may be joined into a column.
    parts: dict[str, str] = field(default_factory=dict)
    # Columns, and patterns for the headings that no list of synonyms could exhaust.
    shapes: tuple[tuple[str, str], ...] = ()

    def is_called(self, name: str) -> bool:
        return heading_key(name) in (heading_key(self.name), *self.other_names.split())


class Headings:
    """Matches a row of headings with a table's columns. `mapping` names one heading or several to join."""

    def __init__(
        self, schema: Schema, mapping: Mapping[str, str | Sequence[str]], further: Schema | None = None
    ) -> None:
        """Indexes the words of the schema.

        `further` has more words for the same columns, which count after its own.
        """
        self.schema, self._further = schema, further and Headings(further, {})
        self.mapping = {
            column: [theirs] if isinstance(theirs, str) else list(theirs)
            for column, theirs in mapping.items()
        }
        self._known: dict[str, tuple[int, str]] = {}
        for column, synonyms in (schema.parts | schema.columns).items():
            self._known |= {word: (rank, column) for rank, word in enumerate(synonyms.split(), 1)}
        self._known |= {heading_key(column): (0, column) for column in schema.columns}

    def mapped(self, row: list[str]) -> dict[str, dict[str, int | None]]:
        """Returns the headings of each mapped column, with their places.

        `A+B` is two, unless it is a heading itself.
        """
        if not self.mapping:
            return {}
        places = {match_key(cell): index for index, cell in reversed(list(enumerate(row[:_WIDEST])))}
        return {
            column: {
                part.strip(): places.get(match_key(part))
                for heading in theirs
                for part in ([heading] if match_key(heading) in places else heading.split("+"))
            }
            for column, theirs in self.mapping.items()
        }

    def candidates(self, row: list[str]) -> dict[str, Places]:
        """Returns the cells that could head each column, the likeliest first."""
        mapped: dict[str, list[str]] = {}
        for column, places in self.mapped(row).items():
            for heading in places:
                mapped.setdefault(match_key(heading), []).append(column)
        found: dict[str, Places] = {}
        for index, cell in enumerate(row[:_WIDEST]):
            if mapped and (columns := mapped.get(match_key(cell))):
                for column in columns:
                    found.setdefault(column, []).append((MAPPED, index))
            elif match := self._meaning(cell, index):
                found.setdefault(match[1], []).append((match[0], index))
        return {column: sorted(places) for column, places in found.items() if column != IGNORE}

    def _meaning(self, cell: str, index: int) -> tuple[int, str] | None:
        """Returns how far-fetched a heading's best match is, and the column that it matches."""
        key = _BANNER_TABLE.sub("", heading_key(cell))
        if key in self._known:
            return self._known[key]
        for number, (column, shape) in enumerate(
            self.schema.shapes if len(key) < 50 and key.isalpha() else ()
        ):
            if re.fullmatch(shape, key):
                return GUESSED + number * _WIDEST + index, column  # Of two guesses, the left one wins.
        if (
            self._further
            and (match := self._further._meaning(cell, index))
            and match[1] in self.schema.columns
        ):
            return GUESSED + _FURTHER + match[0], match[1]
        return None

    def recognised(self, row: list[str]) -> int:
        return len(self.candidates(row))

    def is_heading(self, cell: str) -> bool:
        return bool(self.recognised([cell]))

    def likeliest_row(self, top: list[list[str]]) -> int:
        """Returns the header, or the tier of it that has most headings."""
        scores = [(self.recognised(row), sum(map(bool, row)) > 1) for row in top]
        return scores.index(max(scores))

    def header_row(self, top: list[list[str]]) -> int:
        """Returns the index of the row with most known headings."""
        # A title such as "Courses" looks like a header too, but the real one has more headings.
        scores = [(self.recognised(row), sum(map(bool, row))) for row in top]
        most = max(scores)[0]
        fitting = [number for number, score in enumerate(scores) if score[0] == most and score[1]] or [0]
        if most == 0:  # A title is narrower than the table.
            return next((n for n in fitting if scores[n][1] > 1), fitting[0])
        if most == 1 and scores[fitting[0]][1] == 1:
            plain = [
                n for n in fitting if scores[n][1] > 1 or min(self.candidates(top[n]).values())[0][0] <= 0
            ]
            return (plain or fitting)[0]
        return fitting[0]
