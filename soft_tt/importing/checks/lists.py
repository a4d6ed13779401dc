"""Checks that a teaching list is one, and of one term."""

import re
from itertools import combinations

from soft_tt.formats.sheets.columns import Columns, cell_at
from soft_tt.formats.values import cells
from soft_tt.formats.vocabulary.concepts import Concept, concepts_in
from soft_tt.importing.account import Account
from soft_tt.importing.columns.roles import Evidence
from soft_tt.importing.columns.value_tests import has_digit
from soft_tt.importing.flat_table import SHEET
from soft_tt.importing.lists.classes import ListedClass
from soft_tt.importing.questions import (
    Answer,
    Flag,
    Question,
    answer,
    column_flag,
    examples_of,
    keep_or_ignore,
)
from soft_tt.importing.shapes.choosing_sheets import one_sheet_or_all

# This matches a word in a sheet's name that marks a term or a draft.
_NAMES_A_TERM = re.compile(
    r"(?i)(?<![a-z])(?:odd|even|fall|autumn|spring|summer|winter|old|draft|copy)(?![a-z])"
)
_SEMESTERS = {str(number) for number in range(1, 13)}


def check_has_no_times(table: Columns, evidence: Evidence, account: Account) -> None:
    """Asks about an unused column that looks like times.

    A timetable whose times were not understood must not pass for a list.
    """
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


def check_is_one_term(table: Columns, sheets: list[str], account: Account) -> None:
    """Asks which sheet is meant if they seem to be different terms.

    Without times, no double booking can show that two like sheets are two terms, or two drafts.
    """
    if len(sheets) < 2:
        return
    sheet = cell_at(table.header.index(SHEET))
    rows = {name: [row for row in table.body if sheet(row) == name] for name in sheets}
    course, groups = table.cell("course"), table.cell("groups")
    taught = [{(course(row), groups(row)) for row in its} for its in rows.values()]
    are_repeated = any(2 * len(one & other) > len(one) for one, other in combinations(taught, 2))
    if are_repeated or any(map(_NAMES_A_TERM.search, sheets)) or _have_odd_and_even_semesters(table, rows):
        examples = [f"{name}: {examples_of(map(course, its))}" for name, its in [*rows.items()][:3]]
        text = "The sheets may be different terms or drafts. Which is to be timetabled?"
        account.questions.insert(0, Question(text, examples, one_sheet_or_all(sheets)))


def _have_odd_and_even_semesters(table: Columns, rows: dict[str, list[list[str]]]) -> bool:
    """Tells whether one sheet has only odd semesters, and another only even ones.

    Semesters 1, 3 and 5 run in one half of the year, and 2, 4 and 6 in the other.
    """
    for index, heading in enumerate(table.header):
        if Concept.YEAR not in concepts_in(heading):
            continue
        numbers = [{int(row[index]) for row in its if row[index] in _SEMESTERS} for its in rows.values()]
        parities = {frozenset(number % 2 for number in its) for its in numbers if len(its) > 1}
        if parities == {frozenset({0}), frozenset({1})}:
            return True
    return False


def check_most_have_hours(classes: list[ListedClass], table: Columns, account: Account) -> None:
    """Asks about a column that gives hours to few of the classes, since it is more likely something else."""
    without = sum(not one.minutes for one in classes)
    if (
        2 * without > len(classes)
        and len(table.sources("weekly_hours")) == 1
        and not table.is_mapped("weekly_hours")
    ):
        heading = table.heading("weekly_hours")
        answers = keep_or_ignore("weekly_hours", heading)
        text = f"{without} of {len(classes)} classes have no hours. Does {heading!r} give the weekly hours?"
        account.ask(Question(text, [examples_of(table.distinct("weekly_hours"))], answers))
