"""Reads preferences.csv and availability.csv."""

import re
from collections import defaultdict
from collections.abc import Callable
from dataclasses import replace
from functools import partial, reduce
from itertools import product
from operator import or_
from typing import NamedTuple

from soft_tt.formats.tables.readers.draft import ClassDraft, Draft, Preference
from soft_tt.formats.tables.readers.selectors import SelectedNames, Selectors
from soft_tt.formats.tables.rows.row import Row
from soft_tt.formats.tables.rows.table import Table
from soft_tt.formats.values import cells
from soft_tt.model.instructors import Wish
from soft_tt.model.kinds import Kind
from soft_tt.model.rules import Rule
from soft_tt.model.times import EVERY_DAY, MIDNIGHT, Time, alike_weeks, merge_times, whole_term
from soft_tt.phrases import rows_in

_AWAY = re.compile(r"no|n|false|0|(?:un|not )available|busy|away|blocked|closed|prohibited|forbidden")
_THERE = re.compile(r"yes|y|x|true|1|available|free|open|ok|[✓✔√]")


class Recipient(NamedTuple):
    """Stands for the classes or the exams: it reads whom a row names, and gives them a preference."""

    draft: Draft
    read: Callable[[Row], SelectedNames]
    add: Callable[[Row, SelectedNames, Preference], None]


def _classes(draft: Draft, table: Table) -> Recipient:
    selectors = Selectors(draft, table, "class")
    return Recipient(draft, selectors.read, partial(_add, selectors))


def is_absence(text: str) -> bool:
    return bool(_AWAY.fullmatch(text.casefold()))


def read_preferences(draft: Draft, table: Table) -> None:
    recipient = _classes(draft, table)
    for row in table.rows():
        give_preference(recipient, row)


def give_preference(recipient: Recipient, row: Row) -> None:
    if row.required("penalty").casefold() == "required":
        remedy = "Prohibit the other times, pin the class, or list the times in availability.csv"
        row.error("penalty", "a preference cannot be required", remedy)
    penalty, windows = row.get("penalty", cells.parse_penalty, 0), recipient.draft.dating.windows(row)
    rooms = recipient.draft.room_names.listed(row, "room")
    recipient.add(row, recipient.read(row), Preference(tuple(windows), tuple(rooms), penalty, row.where()))


def _add(selectors: Selectors, row: Row, selection: SelectedNames, preference: Preference) -> None:
    """Gives a preference to the rooms or the classes that it selects.

    For people's sections it becomes a rule.
    """
    draft, penalty = selectors.draft, preference.penalty
    if preference.rooms and preference.windows:
        if any(selection):
            what = "a room with a window holds for every class"
            row.error("room", what, "Clear the course, class, instructor, type, group and student")
        if row.failed:
            return
        for name, window in product(preference.rooms, preference.windows):
            room = draft.rooms[name]
            if penalty is None:
                room.closed.setdefault(window, preference.source)
            else:
                room.penalties[window] = room.penalties.get(window, 0) + penalty
        return
    classes, sections = selectors.select(row, selection)
    if row.failed:
        return
    if penalty is None and not any(selection):
        for name in preference.rooms:
            draft.rooms[name] = draft.rooms[name].model_copy(update={"is_prohibited": True})
    attendees = [
        *(f"group {name}" for name in selection.groups),
        *(f"student {name}" for name in selection.students),
    ]
    if attendees or selection.instructors:
        preference = replace(preference, instructors=selection.instructors, attendees=tuple(attendees))
    for cls in classes:
        if not selection.waits_for_a_choice(cls):
            cls.preferences.append(preference)
    _add_wishes(draft, selection, preference, list(filter(selection.waits_for_a_choice, classes)))
    if any(map(selection.waits_for_a_choice, sections)):
        what = "depends both on who is chosen to teach a section, and on who is seated in it"
        row.error("instructor", what, "Clear either the instructor, or the group and the student")
    if sections and preference.rooms:
        row.warn("room", "holds only for the classes that its people surely attend, not for sections")
    elif sections and penalty != 0:
        # Binding every section would punish those that other people sit in.
        draft.rules += [
            Rule(
                kind=Kind.MAX_DAY_CLASSES,
                args=(0,),
                classes=tuple(cls.id for cls in sections),
                penalty=penalty,
                each="group" if people is selection.groups else "student",
                people=people,
                window=window,
                source=preference.source,
            )
            for people in filter(None, (selection.groups, selection.students))
            for window in preference.windows or [None]
        ]


def _add_wishes(
    draft: Draft, selection: SelectedNames, preference: Preference, classes: list[ClassDraft]
) -> None:
    """Keeps a preference with its instructors, for the classes that they may be chosen for."""
    is_narrowed = any(selection._replace(instructors=()))
    for name in selection.instructors:
        if own := tuple(cls.id for cls in classes if name in cls.candidates):
            # A class that another of the row's instructors is given has paid already.
            is_for_all = not is_narrowed and not any(
                name in cls.candidates and not selection.waits_for_a_choice(cls)
                for cls in (draft.classes.values() if selection.instructors[1:] else ())
            )
            wish = Wish(
                windows=preference.windows,
                rooms=preference.rooms,
                penalty=preference.penalty,
                classes=() if is_for_all else own,
                source=preference.source,
            )
            draft.wishes.setdefault(name, []).append(wish)


def read_availability(draft: Draft, table: Table) -> None:
    find_marks(table)
    give_availability(_classes(draft, table), table)


def find_marks(table: Table) -> None:
    """Finds the column that says yes or no, whatever its heading."""
    if not table.has("available") and not table.has("penalty"):
        for index, _, values in table.spare_columns():
            if any(len(text) > 1 and _AWAY.fullmatch(text.casefold()) for text in values):
                table.index["available"] = index


def give_availability(recipient: Recipient, table: Table) -> None:
    """Reads the availability table into preferences.

    Rows without penalties say when somebody or something can be had, and so rule out all other times.
    """
    draft, has_penalties = recipient.draft, bool(table.distinct("penalty"))
    times: dict[tuple[SelectedNames, tuple[str, ...]], list[tuple[Row, list[Time]]]] = defaultdict(list)
    says_when = any(map(table.has, ("days", "start", "date", "start_date")))
    for row in table.rows([] if says_when or table.has("available") else None):
        if has_penalties and row.text("penalty").casefold() != "available":
            give_preference(recipient, row)
            continue
        selection, windows = recipient.read(row), _windows(draft, row)
        rooms = tuple(draft.room_names.listed(row, "room"))
        mark = row.text("available").casefold()
        if not any(selection) and not rooms and not row.failed:
            row.error("", "names nobody", "Name an instructor, a group or a room")
        elif table.distinct("available") and not has_penalties and not _THERE.fullmatch(mark):
            if not _AWAY.fullmatch(mark):
                row.error("available", f"{mark!r} is neither yes nor no", "Write one of them")
            absence = Preference(tuple(windows), rooms, None, row.where(), availability=((row, EVERY_DAY),))
            recipient.add(row, selection, absence)
        elif not row.failed:
            if not windows:
                row.warn("", "gives no times, and is read as always available", "Fill them in if it is not")
            windows = windows or [Time(EVERY_DAY, 0, MIDNIGHT, whole_term(draft.weeks))]
            for *names, room in product(*map(_one_by_one, (*selection, rooms))):
                times[SelectedNames(*names), room].append((row, windows))
    for (selection, rooms), rows in times.items():
        if others := all_but([window for _, windows in rows for window in windows], draft.weeks):
            offers = tuple((row, reduce(or_, (time.days for time in windows))) for row, windows in rows)
            source = rows_in(table.name, (row.number for row, _ in rows))
            recipient.add(
                rows[0][0],
                selection,
                Preference(tuple(others), rooms, None, source, availability=offers),
            )


def _windows(draft: Draft, row: Row) -> list[Time]:
    """Returns the times that a row of availability names.

    A cell may list several spans, and each day may have a column with its own.
    """
    table, stated = row.table, [(row.text("days"), row.text("start"))]
    if len(day_columns := table.sources("start")) > 1 and day_columns == table.sources("days"):
        by_day = ((draft.days.in_english(table.header[index]), row.at(index)) for index in day_columns)
        marks = ((day, text, cells.parse_mark(text)) for day, text in by_day)
        stated = [(day, "" if mark else text) for day, text, mark in marks if mark is not False]
    windows = []
    for days, text in stated:
        for span in cells.parse_list(text) if re.search(r"[;\n]|-.*,.*-", text) else [text]:
            part = row.replaced(days=days, start=span)
            windows += draft.dating.windows(part)
            row.failed |= part.failed
    return windows


def _one_by_one(names: tuple[str, ...]) -> list[tuple[str, ...]]:
    return [(name,) for name in names] or [()]


def all_but(windows: list[Time], weeks: int) -> list[Time]:
    """Returns all the times of the term that lie outside the windows."""
    gaps = []
    for alike, day in product(alike_weeks(windows, weeks), range(7)):
        free = 0
        for start, end in sorted((t.start, t.end) for t in windows if t.weeks & alike and t.days >> day & 1):
            if free < start:
                gaps.append(Time(1 << day, free, start, alike))
            free = max(free, end)
        if free < MIDNIGHT:
            gaps.append(Time(1 << day, free, MIDNIGHT, alike))
    return merge_times(gaps, weeks)
