"""Applies the rows of preferences.csv and availability.csv that bind exams."""

from collections import defaultdict
from collections.abc import Iterable
from datetime import date
from functools import partial
from typing import TypeVar

from soft_tt import limits
from soft_tt.formats.tables.exams.draft import SessionDraft
from soft_tt.formats.tables.exams.selectors import ExamSelectors
from soft_tt.formats.tables.readers.draft import Preference
from soft_tt.formats.tables.readers.preferences import (
    Recipient,
    find_marks,
    give_availability,
    give_preference,
)
from soft_tt.formats.tables.readers.selectors import SelectedNames
from soft_tt.formats.tables.rows.row import Row
from soft_tt.formats.tables.rows.table import Table
from soft_tt.model.exams.parts import NO_NEEDS, DatedSpan, Exam, Needs
from soft_tt.model.groups import lineages

Key = TypeVar("Key")


def read_exam_preferences(draft: SessionDraft, table: Table) -> None:
    recipient = _recipient(draft, table)
    for row in table.rows():
        give_preference(recipient, row)


def read_exam_availability(draft: SessionDraft, table: Table) -> None:
    find_marks(table)
    give_availability(_recipient(draft, table), table)


def _recipient(draft: SessionDraft, table: Table) -> Recipient:
    selectors = ExamSelectors(draft, table, "class")
    return Recipient(draft, selectors.read, partial(_add, selectors))


def _add(selectors: ExamSelectors, row: Row, selection: SelectedNames, preference: Preference) -> None:
    """Gives a preference to the rooms, the invigilators or the exams that it selects."""
    draft = selectors.draft
    spans = list(draft.dating.spans(preference.windows, preference.source))
    if preference.rooms and (selection.invigilators or (preference.windows and any(selection))):
        what = (
            "a room with a window holds for every exam"
            if preference.windows
            else "invigilators take any room"
        )
        row.error("room", what, "Give the room a row of its own")
    if selection.invigilators and preference.penalty is not None:
        row.error(
            "penalty", "an invigilator is either available or not", "Write prohibited, or remove the row"
        )
    if row.failed:
        return
    if preference.rooms and preference.windows:
        _bind_rooms(draft, preference, spans)
        return
    # One who is away as an instructor cannot invigilate either, but it does not hold the other way round.
    is_away = preference.penalty is None and not (preference.rooms or any(selection._replace(instructors=())))
    watchers = [
        *selection.invigilators,
        *(n for n in selection.instructors if is_away and n in draft.invigilators),
    ]
    _bind_invigilators(draft, watchers, preference, spans)
    rest = selection._replace(invigilators=())
    if selection.invigilators and not any(rest):
        return
    exams = selectors.select(row, rest)
    if not (exams or watchers or row.failed or row.text("date") or row.text("start_date")):
        row.warn("", "applies to no exam")
    people = set(selectors.people(selection)) & draft.needs.keys()
    for exam in exams:
        if preference.rooms:
            _bind_to_rooms(draft, exam, preference)
        else:
            needs = [draft.needs[student] for student in exam.students if student in people] if people else []
            _bind_to_periods(draft, exam, preference, spans, needs)


def _charge(penalties: dict[Key, int], keys: Iterable[Key], penalty: int) -> None:
    for key in keys if penalty else ():
        penalties[key] = min(limits.NUMBER, penalties.get(key, 0) + penalty)


def _touched(
    draft: SessionDraft, spans: list[DatedSpan], duration: int | None, needs: list[Needs]
) -> list[int]:
    """Lists the periods in which an exam of that length would overlap one of the spans."""
    by_date: dict[date, list[DatedSpan]] = defaultdict(list)
    for span in spans:
        by_date[span.date].append(span)
    found = []
    for number, period in enumerate(draft.periods):
        if period.date in by_date:
            end = period.start + max(own.stretch(duration or period.minutes) for own in (NO_NEEDS, *needs))
            if any(span.start < end and period.start < span.end for span in by_date[period.date]):
                found.append(number)
    return found


def _bind_to_periods(
    draft: SessionDraft, exam: Exam, preference: Preference, spans: list[DatedSpan], needs: list[Needs]
) -> None:
    numbers = (
        _touched(draft, spans, exam.duration, needs) if preference.windows else range(len(draft.periods))
    )
    if preference.penalty is None:
        for number in numbers:
            exam.ruled_out.setdefault(number, preference.source)
    else:
        _charge(exam.period_penalties, numbers, preference.penalty)


def _bind_to_rooms(draft: SessionDraft, exam: Exam, preference: Preference) -> None:
    if preference.penalty is None:
        draft.change(exam.id, barred_rooms=tuple(dict.fromkeys([*exam.barred_rooms, *preference.rooms])))
    else:
        _charge(exam.room_penalties, preference.rooms, preference.penalty)


def _bind_rooms(draft: SessionDraft, preference: Preference, spans: list[DatedSpan]) -> None:
    """Charges for rooms at some times, or closes them then, with their parts and what they are part of."""
    rooms = draft.exam_rooms
    if preference.penalty is not None:
        for name in preference.rooms:
            _charge(rooms[name].period_penalties, _touched(draft, spans, None, []), preference.penalty)
        return
    above = lineages({name: room.parents for name, room in rooms.items()})
    parts = [name for name in rooms if not above[name].keys().isdisjoint(preference.rooms)]
    for name in {whole for part in parts for whole in above[part]}:
        rooms[name] = rooms[name].model_copy(update={"closed": _joined(rooms[name].closed, spans)})


def _bind_invigilators(
    draft: SessionDraft, names: list[str], preference: Preference, spans: list[DatedSpan]
) -> None:
    for name in names:
        person = draft.invigilators[name]
        changes: dict[str, object] = (
            {"unavailable": _joined(person.unavailable, spans)} if preference.windows else {"max_duties": 0}
        )
        draft.invigilators[name] = person.model_copy(update=changes)


def _joined(earlier: Iterable[DatedSpan], further: Iterable[DatedSpan]) -> tuple[DatedSpan, ...]:
    spans = {(span.date, span.start, span.end): span for span in (*further, *earlier)}
    return tuple(spans[key] for key in sorted(spans))
