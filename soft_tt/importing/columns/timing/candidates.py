"""Keeps track of the columns that may yet be given a role in timing, and gives them one."""

import re
from collections import Counter
from collections.abc import Callable
from functools import cache

from soft_tt.formats.sheets.columns import Columns, cell_at
from soft_tt.formats.sheets.keys import heading_key
from soft_tt.formats.values import cells
from soft_tt.formats.values.cells import is_unsettled, lines
from soft_tt.formats.values.class_words import says_cancelled
from soft_tt.formats.vocabulary.concepts import Concept, concepts_in
from soft_tt.formats.vocabulary.exports import NOT_A_MEETING
from soft_tt.importing.account import Account
from soft_tt.importing.columns.timing.time_cells import (
    has_days_and_hours,
)
from soft_tt.importing.questions import Answer, Question, column_flag, examples_of

TIMING = ("when", "days", "start", "end", "date", "dates", "start_date", "end_date")
SAMPLE_SIZE = 120
_IN_WORDS = {
    "when": "the days and hours of the classes",
    "days": "the days of the classes",
    "start": "the hours of the classes",
    "end": "the time at which a class ends",
    "date": "the date of a meeting",
    "dates": "the first and last date of a class",
}
_EPOCH = re.compile(r"(?:1899|1900)-\d\d-\d\d$")  # a small number in a cell that is formatted as a date


class Candidates:
    """Searches the unused columns by their values. Headings only choose among columns that fit."""

    def __init__(self, table: Columns, account: Account) -> None:
        """Takes back the roles in timing that headings gave. Those that --column gave stay."""
        self.table, self.account = table, account
        self.sample = cache(self._take_sample)
        self.headed = {column: [i for _, i in table.rivals.get(column, [])] for column in TIMING}
        for column in TIMING:
            if not table.is_mapped(column):
                table.index.pop(column, None)
        mapped = filter(table.is_mapped, table.index)
        self.excluded = set(table.sources(*mapped))
        self.known = table.used() | set(table.sources(*table.schema.parts))  # their headings give them a use

    def _take_sample(self, index: int) -> list[str]:
        """Returns different lines from all over a column, without those that say there is no meeting."""
        values = self.table.distinct(index)
        pieces = (line for text in values[:: len(values) // SAMPLE_SIZE + 1] for line in lines(text[:500]))
        return [text for text in dict.fromkeys(pieces) if not (is_unsettled(text) or says_cancelled(text))]

    def usual_values(self, index: int) -> list[str]:
        """Returns the sample of a column without the values that are rare in a long table."""
        uses = Counter(line for row in self.table.body[:2000] for line in lines(cell_at(index)(row)))
        usual = [text for text in self.sample(index) if uses[text] > 0.05 * uses.total()]
        return usual if len(usual) > 3 else self.sample(index)

    def free(self) -> list[int]:
        """Returns the columns that may still be given a role in timing."""
        taken = {*self.table.sources(*TIMING), *self.excluded, *self.table.dismissed}
        return [
            index
            for index, heading in enumerate(self.table.header)
            if index not in taken and not NOT_A_MEETING.fullmatch(heading_key(heading))
        ]

    def fitting(self, fits: Callable[[str], object], column: str = "") -> list[int]:
        """Returns the free columns most of whose values fit.

        With `column`, it looks among those headed so, the likeliest first. Otherwise it looks among those of
        no known use.
        """
        free = self.free()
        if column:
            return [
                index
                for index in self.headed[column]
                if index in free
                and (cells.mostly(fits, self.sample(index)) or self._fills_most_rows(fits, index))
            ]
        unknown = [i for i in sorted({*free} - self.known) if not cells.mostly(_EPOCH.match, self.sample(i))]
        return [index for index in unknown if cells.mostly(fits, self.sample(index))]

    def with_days_and_hours(self, column: str = "") -> list[int]:
        """Returns the free columns with days and hours in one cell, but not remarks that mention some."""
        found = self.fitting(has_days_and_hours, column)
        return [i for i in found if column or Concept.ASIDE not in concepts_in(self.table.header[i])]

    def _fills_most_rows(self, fits: Callable[[str], object], index: int) -> bool:
        """Tells whether most rows fit. A few remarks may have more different values than the times do."""
        body = self.table.body
        texts = map(cell_at(index), body[:: len(body) // SAMPLE_SIZE + 1])
        return cells.mostly(fits, [text for text in texts if not is_unsettled(text)])

    def take(self, column: str, candidates: list[int]) -> None:
        """Gives a role to the first candidate, unless another column has it."""
        if candidates and not self.table.has(column):
            self.table.index[column] = candidates[0]

    def take_and_ask(self, column: str, candidates: list[int], always: bool = False) -> None:
        """Takes the first candidate, and asks if there is another that differs from it."""
        table = self.table
        if not table.has(column) and (always or len({tuple(self.sample(i)) for i in candidates}) > 1):
            headings = [table.header[index] for index in candidates]
            answers = [Answer(repr(heading), (column_flag(column, heading),)) for heading in headings]
            answers.append(Answer("none of them", tuple(column_flag(None, heading) for heading in headings)))
            examples = [f"{table.header[index]}: {examples_of(self.sample(index))}" for index in candidates]
            self.account.ask(Question(f"Which column gives {_IN_WORDS[column]}?", examples, answers))
        self.take(column, candidates)
