"""Checks that a teaching list is one."""

import re

from soft_tt.formats.sheets.columns import Columns
from soft_tt.formats.values import cells
from soft_tt.formats.vocabulary.concepts import Concept
from soft_tt.importing.account import Account
from soft_tt.importing.columns.evidence import has_digit
from soft_tt.importing.columns.judging import Evidence
from soft_tt.importing.questions import Answer, Flag, Question, answer, column_flag, examples_of


def check_has_no_times(table: Columns, evidence: Evidence, account: Account) -> None:
    """A timetable whose times were not understood must not pass for a list."""
    for index, column in evidence.profiles.items():
        is_spare = index >= 0 and index not in table.used() and Concept.ASIDE not in column.concepts
        has_clock = cells.mostly(re.compile(r"\d[:h]\d\d").search, column.distinct)
        is_headed = column.concepts & {Concept.TIME, Concept.PERIOD, Concept.DAY}
        is_timely = has_clock or (is_headed and cells.mostly(has_digit, column.distinct))
        if is_spare and is_timely and 2 * column.filled > len(column.values):
            answers = [
                answer("no: choose the times afresh", "shape", "list"),
                Answer("yes", (Flag("shape", "export"), column_flag("start", column.heading))),
            ]
            text = f"Does {column.heading!r} say when the classes meet?"
            account.ask(Question(text, [examples_of(column.values)], answers))
            return
