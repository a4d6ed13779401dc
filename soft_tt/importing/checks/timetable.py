"""Checks that a reading could be a term that ran."""

import re
from collections import Counter

from soft_tt.formats.sheets.columns import Columns, cell_at
from soft_tt.formats.values.times import DAWN
from soft_tt.importing.account import Account
from soft_tt.importing.choices import Choices
from soft_tt.importing.columns import looks
from soft_tt.importing.columns.profiles import ROLES, Profile
from soft_tt.importing.columns.roles import Evidence
from soft_tt.importing.columns.value_tests import determines, has_digit
from soft_tt.importing.flat_table import FlatTable
from soft_tt.importing.planning.plan import Plan
from soft_tt.importing.planning.series import Series
from soft_tt.importing.questions import Question, about_column, answer, keep_or_ignore
from soft_tt.importing.shapes.choosing_sheets import one_sheet_or_all
from soft_tt.phrases import count, listing

_MOST_DOUBLE_BOOKED = 0.2  # of the lessons, in a term that ran
_FEWEST_TO_TELL = 5


def check_timetable(
    plan: Plan, table: Columns, flat: FlatTable, evidence: Evidence, choices: Choices, account: Account
) -> None:
    """Asks about each sign that the file was misread."""
    series = [one for lessons in plan.classes for one in lessons if one.time]
    _check_night(series, flat, choices, account)
    _check_folding(plan, table, flat, evidence, account)
    _check_commas_in_names(plan, table, account)
    _check_shared_names(plan, series, choices, account)
    if not choices.accept_clashes:
        _check_double_bookings(plan, series, table, account)


def _check_commas_in_names(plan: Plan, table: Columns, account: Account) -> None:
    """Asks about commas if many double-booked instructors are only pieces of cells, like first names."""
    if not account.doubted_names:
        return
    whole_cells = set(table.distinct("instructor"))
    pieces = 0
    for booking in plan.double_bookings["instructor"]:
        names = set(booking.first.instructors) & set(booking.second.instructors)
        if names.isdisjoint(whole_cells) and not any(map(looks.HONORIFIC.match, names)):
            pieces += 1
    if pieces > len(whole_cells) / 20:
        answers = [answer("one person", "comma-in-names", "yes"), answer("several", "comma-in-names", "no")]
        account.ask(
            Question("Is a name with a comma one person, or several?", [account.doubted_names], answers)
        )


def _check_night(series: list[Series], flat: FlatTable, choices: Choices, account: Account) -> None:
    rows = [one.entry.row for one in series if one.time and 60 <= one.time.start < DAWN]
    rows = [row for row in rows if not re.search(r"(?i)\d ?a\.?m\b", flat.typed(row))]
    if rows and not choices.clock:
        answers = [answer("in the afternoon", "clock", 12), answer("at night", "clock", 24)]
        examples = [f"{account.named_place(row)}: {flat.typed(row)[:120]}" for row in rows[:2]]
        account.ask(
            Question("Some classes start between 01:00 and 06:00. When do they meet?", examples, answers)
        )


def _check_folding(plan: Plan, table: Columns, flat: FlatTable, evidence: Evidence, account: Account) -> None:
    """Asks whether an ignored column gives the sections, if it differs among rows that became one class."""
    if table.has("class") or table.has("groups") or flat.is_grid:
        return
    rows_of = [{one.entry.row for one in lessons} for lessons in plan.classes]
    folded = [[flat.rows[row - flat.number(0)] for row in rows] for rows in rows_of if len(rows) > 1]
    # Where one row can hold several meetings, a row is a section, and not just one of its meetings.
    are_rows_whole = any(
        len(one.entry.meetings) > 1 or one.entry.meetings[0].days.bit_count() > 1
        for lessons in plan.classes
        for one in lessons
    )
    for index, column in evidence.profiles.items():
        if index >= 0 and index not in table.used() and not column.counts_rows:
            differing = sum(len({row[index] for row in rows}) > 1 for rows in folded)
            are_labels = (
                not column.concepts
                and column.look(lambda text: looks.is_label(text) and not text.isdecimal()) > 0.7
            )
            are_ids = (
                are_rows_whole
                and column.look(looks.like_a_course_code) > 0.5
                and len(column.distinct) > 0.9 * column.filled
            )
            if (are_labels or are_ids or _names_sections(column, table)) and differing > 0.2 * len(folded):
                account.ask(about_column(column.heading, column.values, {"class": ROLES["class"]}))
                return


def _names_sections(column: Profile, table: Columns) -> bool:
    """Tells whether the column has short codes, each of which belongs to one course and has several rows."""
    are_codes = column.look(lambda text: len(text) < 16 and " " not in text and bool(has_digit(text))) > 0.9
    is_finer = len(table.distinct("course")) < len(table.distinct(column.index)) < len(table.body) / 2
    return are_codes and is_finer and determines(table, cell_at(column.index), table.cell("course"))


def _check_shared_names(plan: Plan, series: list[Series], choices: Choices, account: Account) -> None:
    """Asks whether a room that is very often double-booked is a room at all.

    A word that stands for "online" or "elsewhere" is booked many times over, unlike a real room.
    """
    lessons = Counter(one.room for one in series)
    double_booked = Counter(booking.first.room for booking in plan.double_bookings["room"])
    names = [
        name
        for name, number in double_booked.most_common()
        if number > max(10, 0.4 * lessons[name]) and not has_digit(name)
    ]
    if names and choices.no_room is None and len(names) < len(lessons) / 4:
        answers = [
            answer("no room is needed", "no-room", ";".join(names)),
            answer("they are rooms", "no-room", ""),
        ]
        text = f"Many classes are in {listing(map(repr, names), 4)} at once. What does that mean?"
        account.ask(Question(text, [], answers))


def _check_double_bookings(plan: Plan, series: list[Series], table: Columns, account: Account) -> None:
    """Asks whether a column really holds rooms or instructors, if it double-books too many lessons."""
    for role in ("room", "instructor"):
        bookings = plan.double_bookings[role]
        is_settled = table.is_mapped(role) or not table.has(role) or len(table.sources(role)) > 1
        most = _MOST_DOUBLE_BOOKED / (1 if role in table.rivals else 3)  # A known heading earns trust.
        if len(bookings) > max(_FEWEST_TO_TELL, most * len(series)) and not is_settled:
            heading = table.heading(role)
            answers = keep_or_ignore(role, heading)
            number = count(len(account.double_bookings[role]), "double booking")
            text = f"That makes {number}. Does {heading!r} hold {ROLES[role]}?"
            account.ask(Question(text, [booking.text for booking in bookings[:2]], answers))


def check_sheets_agree(
    plan: Plan, flat: FlatTable, sheets: list[str], choices: Choices, account: Account
) -> None:
    """Asks which sheet is meant if they often book the same rooms or people at once.

    Such sheets are versions or terms, not parts of a whole.
    """
    if len(sheets) < 2 or choices.sheet:
        return
    lessons = Counter(flat.sheet_of(one.entry.row) for its in plan.classes for one in its)
    across = [
        booking
        for booking in plan.double_bookings["room"] + plan.double_bookings["instructor"]
        if flat.sheet_of(booking.first.entry.row) != flat.sheet_of(booking.second.entry.row)
    ]
    if len(across) > _MOST_DOUBLE_BOOKED * lessons.total():
        answers = one_sheet_or_all(sorted(sheets, key=lambda name: -lessons[name]))
        text = "The sheets book the same rooms or people at once. Which is the timetable?"
        account.questions.insert(0, Question(text, [across[0].text], answers))
