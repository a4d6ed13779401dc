"""The steps of an import."""

from pathlib import Path

from soft_tt import limits
from soft_tt.errors import refuse
from soft_tt.formats.importing import attending, counts, naming
from soft_tt.formats.importing.account import Account
from soft_tt.formats.importing.choices import Choices
from soft_tt.formats.importing.entries import EntryReader
from soft_tt.formats.importing.folding import fold
from soft_tt.formats.importing.leftovers import note_unread_times
from soft_tt.formats.importing.meetings import MeetingReader
from soft_tt.formats.importing.opening import open_export, open_rooms
from soft_tt.formats.importing.plan import Plan, make_plan
from soft_tt.formats.importing.premises import Premises
from soft_tt.formats.importing.selection import Selection, lines_of
from soft_tt.formats.importing.timing import TimingColumns
from soft_tt.formats.importing.weeks import Weeks
from soft_tt.formats.importing.writing import LOG_FILE, log_file, plan_files
from soft_tt.formats.tables.sheets import Sheet
from soft_tt.model.consistency import too_many
from soft_tt.phrases import count, listing


def import_export(
    path: Path, given: Choices, saved: Choices, account: Account
) -> tuple[dict[str, bytes], Choices]:
    """Returns the files to write, and the choices followed. `account` is filled even if it fails."""
    choices = given.over(saved)
    choices.check()
    table, sheet, room_sheet = open_export(path, choices, account.findings)
    try:
        counts.drop_misfits(table)
        counts.split_counts(table)
        days = TimingColumns(table, choices.language).names
        naming.find_course(table)
        attending.find_term(table)
        meetings = MeetingReader(table, days, choices, account)
        selection = Selection(table, meetings, lines_of(table, sheet, account), account)
        where = selection.filter(given.where, saved.where)
        selection.require_one_term()
        selection.drop_cancelled()
        if not selection.lines:
            reasons = listing({item.reason: None for item in account.left_out}, 4)
            raise refuse(table.name, f"every row is left out: {reasons}", "Check the file, and any --where")
        table.body = [line.values for line in selection.lines]
        attending.find_classes(table)
        counts.tell_seats_from_limits(table)
        note_unread_times(table, meetings, account)
        attending.note_missing_columns(table, account)
        entries = EntryReader(table, meetings, account).read(selection.lines)
    finally:
        account.findings.readings.append(table.reading())
    premises = _premises(Path(choices.rooms) if choices.rooms else room_sheet, choices, account)
    weeks = Weeks(entries, meetings.has_years, table.name, account)
    is_dated = meetings.is_dated and 2 * sum(bool(entry.meetings[0].first) for entry in entries) > len(
        entries
    )
    series = fold(entries, weeks, premises, is_dated, account)
    if not any(one.time for one in series):
        raise refuse(table.name, "no row gives both days and hours", "Name their columns with --column")
    gives_rooms = table.has("room") or any(one.room for one in series)
    plan = make_plan(series, weeks.term, premises, gives_rooms, account)
    _sum_up(plan, table.name, account)
    files = plan_files(plan) | {LOG_FILE: log_file(account, table.name)}
    return files, choices.model_copy(update={"where": tuple(where), "wrote": tuple(files)})


def _premises(source: Path | Sheet | None, choices: Choices, account: Account) -> Premises:
    premises = Premises(account)
    if source is None:
        if choices.mapping("rooms"):
            raise refuse(
                "--column", "names a column of the rooms, and there is no room list", "Add --rooms FILE"
            )
        return premises
    table = open_rooms(source, choices, account.findings)
    try:
        counts.find_room_columns(table)
        premises.read_list(table)
    finally:
        account.findings.readings.append(table.reading())
    return premises


def _sum_up(plan: Plan, file: str, account: Account) -> None:
    series = [one for lessons in plan.classes for one in lessons]
    timed = sum(bool(one.time) for one in series)
    others = {
        "room": plan.premises.rooms,
        "instructor": {name for one in series for name in one.instructors},
        "group": plan.group_sizes,
    }
    idle = f" ({len(series) - timed:,} without a meeting)" * (timed < len(series))
    parts = [count(len(plan.classes), "class") + idle, count(timed, "weekly lesson")]
    parts += [count(len(names), noun) for noun, names in others.items() if names]
    term = plan.term
    span = f", in {count(term.weeks, 'week')}" * (term.weeks > 1) + f" from {term.start}" * bool(term.start)
    account.result = f"Made {listing(parts)}{span}."
    for what, number, limit in (
        ("lessons", timed, limits.CLASSES),
        ("rooms", len(others["room"]), limits.ROOMS),
    ):
        for finding in too_many(what, number, limit):
            account.findings.warn(file, f"{finding.what} that can be solved", "Import a part, with --where")
