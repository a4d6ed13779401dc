"""Finds and reads the sizes of groups, the hours of instructors, and who takes which course."""

import re
from collections.abc import Collection, Mapping, Set
from contextlib import suppress
from itertools import combinations

from soft_tt.errors import Findings, InputError
from soft_tt.formats.values import cells
from soft_tt.formats.values.patterns import spans_in
from soft_tt.formats.values.periods import Periods
from soft_tt.formats.vocabulary.concepts import Concept, concepts_in
from soft_tt.formats.vocabulary.exports import EXPORT
from soft_tt.importing.account import Account
from soft_tt.importing.choices import Choices
from soft_tt.importing.columns.timing.finding import TimingColumns
from soft_tt.importing.flat_table import FlatTable
from soft_tt.importing.questions import Question, answer
from soft_tt.importing.rows.meetings import MeetingReader
from soft_tt.importing.side_tables.spare_sheets import SpareSheets, column_of, counts_in, name_key
from soft_tt.model.times import DAY_NAMES, Time

_BUSY = re.compile(r"(?i)unavail|not.?avail|busy|block|absen|indispon")
_FREE = re.compile(r"(?i)availab|free|disponib|verfügbar")


def read_group_sizes(spare: SpareSheets, groups: Collection[str]) -> dict[str, int]:
    """Returns the sizes from the first spare sheet that has a row and a number for most of the groups."""
    if not groups:
        return {}
    by_key = {name_key(name): name for name in groups}
    for name, flat in spare:
        counts = counts_in(flat)
        if not counts or len(flat.header) >= 12:
            continue
        headed = [i for i in counts if concepts_in(flat.header[i]) & {Concept.STUDENTS, Concept.CAPACITY}]
        size = (headed or counts)[-1]
        if keys := _group_of_each_row(flat, size, by_key.keys()):
            spare.take(name, "the sizes of the groups")
            sizes = zip(keys, flat.column(size))
            return {by_key[key]: int(text) for key, text in sizes if key in by_key and text.isdecimal()}
    return {}


def _group_of_each_row(flat: FlatTable, size: int, known: Set[str]) -> list[str]:
    """Returns the key of each row's group, which one column names, or up to three together."""
    others = [index for index in range(len(flat.header)) if index != size]
    for number in (1, 2, 3):
        for columns in combinations(others, number):
            keys = [name_key(" ".join(row[index] for index in columns)) for row in flat.data]
            if len(set(keys)) == len(keys) and 2 * len(known & set(keys)) > min(len(keys), len(known)):
                return keys
    return []


def read_availability(
    spare: SpareSheets, instructors: Collection[str], choices: Choices, account: Account
) -> tuple[dict[str, list[Time]], bool]:
    """Returns each instructor's times, and whether those are when they are free."""
    by_key = {name_key(name): name for name in instructors}
    if not instructors:
        return {}, True
    for name, flat in spare:
        column = column_of(flat, instructors)
        concepts = {concept for heading in flat.header for concept in concepts_in(heading)}
        if column is None or Concept.COURSE in concepts or not (times := _times_of(flat, column, choices)):
            continue
        words = " ".join([name, *flat.header, *flat.titles])
        are_free = choices.availability == "free" if choices.availability else not _BUSY.search(words)
        if not (choices.availability or _BUSY.search(words) or _FREE.search(words)):
            answers = [
                answer("when they can teach", "availability", "free"),
                answer("when they cannot", "availability", "busy"),
            ]
            account.ask(
                Question(
                    f"What are the instructors' hours in {name!r}?", [flat.typed(flat.number(0))], answers
                )
            )
        first_day = "" if flat.has_header else ", from Monday on"
        spare.take(name, f"the hours at which instructors {'can' if are_free else 'cannot'} teach{first_day}")
        return {by_key[key]: its for key, its in times.items() if key in by_key}, are_free
    return {}, True


def _times_of(flat: FlatTable, column: int, choices: Choices) -> dict[str, list[Time]]:
    """Returns the times in a sheet by the person in `column`, or nothing if it gives no times."""
    header = list(flat.header)
    after = [text for row in flat.data for text in row[column + 1 :] if text]
    if not flat.has_header and len(header) - column <= 8 and cells.mostly(spans_in, after):
        header[column + 1 :] = DAY_NAMES[: len(header) - column - 1]
    table = FlatTable(flat.name, header, flat.data).columns(EXPORT, {}, Findings())
    found: dict[str, list[Time]] = {}
    with suppress(InputError):
        timing = TimingColumns(table, choices, Periods(choices.period_hours()), Account())
        timing.require_whole_times()
        reader = MeetingReader(table, timing.names, choices, Account())
        for row in table.body:
            times = [Time(one.days, one.start, one.end, 1) for one in reader.read(row) if one.days]
            found.setdefault(name_key(row[column]), []).extend(times)
        return found
    return {}


def read_enrolments(spare: SpareSheets, courses: Mapping[str, str]) -> list[tuple[str, str]]:
    """Returns pairs of a student and a course. `courses` gives each course by its code and by its title."""
    by_key = {name_key(text): course for text, course in courses.items()}
    for name, flat in spare:
        column = column_of(flat, courses)
        concepts = [concepts_in(heading) for heading in flat.header]
        if column is None or any(
            its & {Concept.TEACHER, Concept.CREDITS, Concept.HOURS, Concept.ROOM} for its in concepts
        ):
            continue
        taken = flat.column(column)
        for index in sorted(range(len(concepts)), key=lambda index: Concept.STUDENTS not in concepts[index]):
            students = flat.column(index)
            pairs = set(zip(students, taken))
            is_named = Concept.STUDENTS in concepts[index] or cells.mostly(
                re.compile(r"\w*\d{4,}\w*").fullmatch, students
            )
            are_many = len(set(taken)) < len(pairs) > max(len(set(students)), 0.9 * len(taken))
            if is_named and are_many and by_key.keys().isdisjoint(map(name_key, students)):
                spare.take(name, "who takes which course")
                known = ((student, by_key.get(name_key(text))) for student, text in zip(students, taken))
                return list(
                    dict.fromkeys((student, course) for student, course in known if student and course)
                )
    return []
