"""Checks that a reading could be a term that ran."""

import re
from collections import Counter, defaultdict

from soft_tt.formats.sheets.columns import Columns, cell_at
from soft_tt.formats.values.times import DAWN
from soft_tt.importing.account import Account
from soft_tt.importing.choices import Choices
from soft_tt.importing.columns import looks
from soft_tt.importing.columns.evidence import determines, has_digit
from soft_tt.importing.columns.judging import Evidence
from soft_tt.importing.columns.profiles import ROLES, Profile
from soft_tt.importing.flat_table import FlatTable
from soft_tt.importing.planning.folding import Series
from soft_tt.importing.planning.plan import Plan
from soft_tt.importing.questions import Answer, Question, about_column, answer, column_flag
from soft_tt.importing.shapes.sorting import ALL_SHEETS
from soft_tt.phrases import count, listing

_MOST_DOUBLE_BOOKED = 0.2  # of the lessons, in a term that ran
_FEWEST_TO_TELL = 5


def check_timetable(
    plan: Plan, table: Columns, flat: FlatTable, evidence: Evidence, choices: Choices, account: Account
) -> None:
    series = [one for lessons in plan.classes for one in lessons if one.time]
    _check_night(series, flat, choices, account)
    _check_folding(plan, table, flat, evidence, account)
    whole_cells = set(table.distinct("instructor"))
    shared = (
        set(clash.first.instructors) & set(clash.second.instructors) for clash in plan.clashes["instructor"]
    )
    if (
        account.doubted_names
        and sum(not names & whole_cells and not any(map(looks.HONORIFIC.match, names)) for names in shared)
        > len(whole_cells) / 20
    ):
        answers = [answer("one person", "comma-in-names", "yes"), answer("several", "comma-in-names", "no")]
        account.ask(
            Question("Is a name with a comma one person, or several?", [account.doubted_names], answers)
        )
    _check_shared_names(plan, series, choices, account)
    if not choices.accept_clashes:
        _check_double_bookings(plan, series, table, account)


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
    """Without a column of sections, the lessons of one class may differ in a column that was ignored."""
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
    """Whether the column has short codes, each of which belongs to one course and has several rows."""
    are_codes = column.look(lambda text: len(text) < 16 and " " not in text and bool(has_digit(text))) > 0.9
    is_finer = len(table.distinct("course")) < len(table.distinct(column.index)) < len(table.body) / 2
    return are_codes and is_finer and determines(table, cell_at(column.index), table.cell("course"))


def _check_shared_names(plan: Plan, series: list[Series], choices: Choices, account: Account) -> None:
    """A word that stands for "online" or "elsewhere" is booked many times over, unlike a real room."""
    lessons = Counter(one.room for one in series)
    clashes = Counter(clash.first.room for clash in plan.clashes["room"])
    names = [
        name
        for name, number in clashes.most_common()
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
    for role in ("room", "instructor"):
        clashes = plan.clashes[role]
        is_settled = table.is_mapped(role) or not table.has(role) or len(table.sources(role)) > 1
        most = _MOST_DOUBLE_BOOKED / (1 if role in table.rivals else 3)  # a known heading earns trust
        if len(clashes) > max(_FEWEST_TO_TELL, most * len(series)) and not is_settled:
            heading = table.heading(role)
            answers = [
                Answer("yes", (column_flag(role, heading),)),
                Answer("no", (column_flag(None, heading),)),
            ]
            text = f"That makes {count(len(clashes), 'double booking')}. Does {heading!r} hold {ROLES[role]}?"
            account.ask(Question(text, [clash.text for clash in clashes[:2]], answers))


def check_sheets_agree(plan: Plan, sheets: list[str], choices: Choices, account: Account) -> None:
    """Sheets that book the same rooms and people at once are versions or terms, not parts of a whole."""
    if len(sheets) < 2 or choices.sheet:
        return

    def sheet_of(one: Series) -> str:
        return max((name for name in sheets if account.place(one.entry.row).startswith(f"{name}, ")), key=len)

    lessons: dict[str, int] = defaultdict(int)
    for one in (one for its in plan.classes for one in its):
        lessons[sheet_of(one)] += 1
    across = [
        clash
        for role in ("room", "instructor")
        for clash in plan.clashes[role]
        if sheet_of(clash.first) != sheet_of(clash.second)
    ]
    if len(across) > _MOST_DOUBLE_BOOKED * sum(lessons.values()):
        ranked = sorted(sheets, key=lambda name: -lessons[name])
        answers = [answer(f"only {name!r}", "sheet", name) for name in ranked[:8]]
        answers.append(answer("all of them together", "sheet", ALL_SHEETS))
        account.questions.insert(
            0,
            Question(
                "The sheets book the same rooms or people at once. Which is the timetable?",
                [across[0].text],
                answers,
            ),
        )
