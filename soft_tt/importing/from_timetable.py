"""Turns an export or a grid into tables, with the timetable as it stands beside them."""

from soft_tt.errors import refuse
from soft_tt.formats.values.cells import is_nowhere
from soft_tt.formats.values.periods import Periods
from soft_tt.importing.account import Account
from soft_tt.importing.checks.grids import check_grid
from soft_tt.importing.checks.rows import check_names
from soft_tt.importing.checks.timetable import check_sheets_agree, check_timetable
from soft_tt.importing.checks.unread_times import check_unread_times
from soft_tt.importing.choices import Choices
from soft_tt.importing.columns.class_columns import note_missing_columns
from soft_tt.importing.columns.looks import like_a_room
from soft_tt.importing.interpreting import InterpretedTable
from soft_tt.importing.planning.plan import Plan, make_plan
from soft_tt.importing.planning.series import fold_into_series
from soft_tt.importing.rows.entries import EntryReader
from soft_tt.importing.rows.meetings import MeetingReader
from soft_tt.importing.rows.weeks import Weeks
from soft_tt.importing.shapes.choosing_sheets import ChosenSheets
from soft_tt.importing.side_tables.reading import read_side_tables
from soft_tt.importing.side_tables.spare_sheets import SpareSheets
from soft_tt.importing.summary import ClassSummary, sum_up
from soft_tt.importing.teaching.offers import ImportedClass, OfferReader, Offers, TeachingSource
from soft_tt.importing.writing.timetable_tables import plan_files
from soft_tt.model.times import clock, members
from soft_tt.phrases import count


def timetable_files(
    read: InterpretedTable,
    meetings: MeetingReader,
    source: ChosenSheets,
    spare: SpareSheets,
    teaching: TeachingSource,
    periods: Periods,
    choices: Choices,
    account: Account,
) -> dict[str, bytes]:
    """Reads the rows, folds them into classes, checks the result, and returns the files to write."""
    table = read.table
    check_unread_times(table, meetings, account)
    if source.shape == "export":
        note_missing_columns(table, account)
    entries = EntryReader(table, meetings, choices, account).read(read.lines)
    check_names(entries, table, account)
    rooms = {name for entry in entries for meeting in entry.meetings for _, name in meeting.rooms}
    side = read_side_tables(spare, entries, rooms, teaching.everybody(entries), choices, account)
    weeks = Weeks(entries, meetings.has_years, table.name, account)
    is_dated = meetings.is_dated and 2 * sum(bool(entry.meetings[0].first) for entry in entries) > len(
        entries
    )
    series = fold_into_series(entries, weeks, side.inventory, is_dated, account)
    for name in source.table.edges.get(table.heading("room"), ()):  # A room may stand empty all week.
        if not is_nowhere(name) and like_a_room(name) > 0.5:
            side.inventory.room("", name)
    if not any(one.time for one in series):
        raise refuse(table.name, "no row gives both days and hours", "Name their columns with --column")
    if periods.are_assumed:
        first, (start, end) = min(periods.hours.items())
        account.note(
            f"The file numbers its periods and gives no hours, so period {first} is taken to be "
            f"{clock(start)}-{clock(end)}, and so on. Reports show the numbers. "
            "Give the hours with --periods."
        )
    term = weeks.term.model_copy(update={"hour_labels": periods.labels})
    gives_rooms = table.has("room") or bool(rooms)
    plan = make_plan(
        series, term, side.inventory, gives_rooms, side.group_sizes, choices.accept_clashes, account
    )
    check_timetable(plan, table, source.table, read.evidence, choices, account)
    check_sheets_agree(plan, source.table, source.sheets, choices, account)
    offers = OfferReader(_to_teach(plan), teaching.spellings(entries), choices, account).read(teaching, spare)
    _sum_up(plan, offers, source, account)
    if source.shape == "grid" and not choices.shape:
        check_grid(table, source.table, account)
    return plan_files(plan, side, offers)


def _to_teach(plan: Plan) -> list[ImportedClass]:
    """Lists the classes. Of those held together or in several rooms, only one needs an instructor."""
    followers = {one.whole for lessons in plan.classes for main in lessons for one in main.further_rooms}
    for mates in plan.together:
        leader = max(mates, key=lambda one: (bool(one.instructors), bool(one.entry.candidates)))
        followers |= {one.whole for one in mates} - {leader.whole}
    return [
        ImportedClass(
            first.whole,
            first.entry.type,
            first.entry,
            tuple(dict.fromkeys(name for one in lessons for name in one.instructors)),
            first.whole not in followers,
        )
        for lessons in plan.classes
        for first in [max(lessons, key=lambda one: bool(one.entry.candidates))]
    ]


def _sum_up(plan: Plan, offers: Offers, source: ChosenSheets, account: Account) -> None:
    term = plan.term
    shown = [
        ClassSummary(
            lessons[0].entry,
            lessons[0].whole,
            [term.label(one.time, one.room or None) for one in lessons if one.time],
            len({(day, *one.time[1:3]) for one in lessons if one.time for day in members(one.time.days)}),
            tuple(dict.fromkeys(name for one in lessons for name in one.instructors)),
            lessons[0].groups,
            tuple(offers.candidates.get(lessons[0].whole, ())),
        )
        for lessons in plan.classes
    ]
    further = {one.whole for lessons in plan.classes for main in lessons for one in main.further_rooms}
    span = f", in {count(term.weeks, 'week')}" if term.weeks > 1 else ""
    if term.start:
        span += f" from {term.start}"
    sum_up(
        [one for one in shown if one.id not in further],
        len(plan.inventory.rooms),
        span,
        source.table,
        account,
    )
