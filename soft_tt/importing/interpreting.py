"""Chooses the rows and judges the columns by them, which every shape of file needs."""

from dataclasses import dataclass

from soft_tt.errors import Findings, refuse
from soft_tt.formats.sheets.columns import Columns
from soft_tt.formats.sheets.headings import Headings
from soft_tt.formats.sheets.sheet import NO_VALUE
from soft_tt.formats.tables.rows.layouts import spell_out_weeks
from soft_tt.formats.values.meeting_days import MeetingDays
from soft_tt.formats.values.periods import Periods
from soft_tt.formats.vocabulary.exports import EXPORT
from soft_tt.importing.account import Account
from soft_tt.importing.choices import Choices
from soft_tt.importing.columns import class_columns, count_columns, course_columns
from soft_tt.importing.columns.group_columns import are_years_of_study, compose_groups, groups_from_ticks
from soft_tt.importing.columns.instructor_columns import join_further_instructors
from soft_tt.importing.columns.roles import (
    Evidence,
    gather_evidence,
    judge_columns,
)
from soft_tt.importing.columns.timing.finding import TimingColumns
from soft_tt.importing.columns.value_tests import unknown_columns
from soft_tt.importing.flat_table import SHEET, FlatTable
from soft_tt.importing.rows.meetings import MeetingReader
from soft_tt.importing.rows.selection import NumberedRow, RowSelection, continue_rows, lines_of
from soft_tt.importing.rows.week_patterns import note_unread_weeks
from soft_tt.importing.shapes.composite_columns import split_composite_columns
from soft_tt.importing.shapes.second_meetings import join_further_meetings
from soft_tt.phrases import listing


@dataclass
class InterpretedTable:
    """Holds a table whose columns have their roles, and the rows that are to be imported."""

    table: Columns
    lines: list[NumberedRow]
    days: MeetingDays
    meetings: MeetingReader | None  # a teaching list has none
    evidence: Evidence
    where: list[str]  # the filters that were applied


def open_columns(flat: FlatTable, choices: Choices, account: Account) -> Columns:
    """Returns the columns as their headings give them.

    Columns that join several things are split first, so that a flag can name their parts.
    """
    if not flat.is_grid:
        join_further_meetings(flat, Headings(EXPORT, choices.mapping()), account.findings)
        plain = FlatTable(flat.name, flat.header, flat.data[:2000]).columns(EXPORT, {}, Findings())
        split_composite_columns(flat, [i for i in unknown_columns(plain) if flat.header[i] != SHEET])
    account.places = {flat.number(index): place for index, place in flat.places.items()}
    account.numbers = {id(row): flat.number(index) for index, row in enumerate(flat.rows)}
    return flat.columns(EXPORT, choices.mapping(), account.findings)


def interpret(
    table: Columns,
    flat: FlatTable,
    periods: Periods | None,
    choices: Choices,
    saved_where: tuple[str, ...],
    account: Account,
) -> InterpretedTable:
    """Finds the times, chooses the rows, and then gives the other columns their roles by those rows.

    Without `periods`, the table is a teaching list.
    """
    timing = _find_plain_columns(table, flat, periods, choices, account)
    meetings = None
    if periods:
        timing.require_whole_times()
        meetings = MeetingReader(table, timing.names, choices, account)

    selection = RowSelection(table, meetings, lines_of(table, flat, account), account)
    continue_rows(table, selection.lines, account)
    where = selection.filter(choices.where, saved_where)
    selection.require_one_term()
    selection.drop_cancelled()
    if not selection.lines:
        reasons = listing({item.reason: None for item in account.left_out}, 4)
        raise refuse(table.name, f"every row is left out: {reasons}", "Check the file, and any --where")
    table.body = [line.values for line in selection.lines]

    evidence = _find_other_columns(table, flat, selection.lines, meetings, account)
    _warn_of_error_values(table, flat, selection.lines, account)
    if meetings:
        meetings.follow_columns()
        note_unread_weeks(table, account)
    return InterpretedTable(table, selection.lines, timing.names, meetings, evidence, where)


def _find_plain_columns(
    table: Columns, flat: FlatTable, periods: Periods | None, choices: Choices, account: Account
) -> TimingColumns:
    """Finds what a column shows by itself, and what choosing the rows needs: times, courses and terms."""
    count_columns.drop_unfitting_columns(table)
    count_columns.split_counts(table)
    timing = TimingColumns(table, choices, periods, account)
    if flat.is_grid and table.heading("date") != "date" and not table.is_mapped("date"):
        del table.index["date"]  # A date inside a cell is a remark.
    if not flat.is_grid:
        course_columns.find_headed_course(table, account)
        class_columns.find_term(table)
    if not table.is_mapped("term"):
        terms = table.distinct("term")
        if are_years_of_study(terms) or (not periods and all(len(text) < 3 for text in terms)):
            table.index.pop("term", None)
    return timing


def _find_other_columns(
    table: Columns,
    flat: FlatTable,
    lines: list[NumberedRow],
    meetings: MeetingReader | None,
    account: Account,
) -> Evidence:
    """Finds what only the chosen rows show together, such as sections, rooms, instructors and groups."""
    class_columns.find_classes(table)
    groups_from_ticks(table)
    evidence = gather_evidence(table, meetings.first_time if meetings else None)
    had_weeks = table.has("weeks")
    judge_columns(table, evidence, flat, account)
    if not flat.is_grid:  # A grid's cells stand for themselves.
        continue_rows(table, lines, account)
    join_further_instructors(table, evidence)
    compose_groups(table, evidence, account)
    course_columns.require_course(table)
    if not had_weeks:
        spell_out_weeks(table)
    count_columns.tell_seats_from_limits(table)
    return evidence


def _warn_of_error_values(
    table: Columns, flat: FlatTable, lines: list[NumberedRow], account: Account
) -> None:
    """Names the cells such as #N/A in the rows and columns that are read."""
    used, kept = table.used(), {line.number for line in lines}
    for (row, column), fault in flat.faults.items():
        if column in used and flat.number(row) in kept:
            where = f"{flat.name}, {flat.place(row)}, column {table.header[column]}"
            account.findings.warn(
                where, f"{'a formula without a value' if fault == NO_VALUE else fault} is read as blank"
            )
