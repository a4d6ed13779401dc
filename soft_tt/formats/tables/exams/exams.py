"""Reads exams.csv, and what the rooms and courses tables say about exams."""

import re
from functools import partial

from soft_tt import limits
from soft_tt.errors import Findings, InputError
from soft_tt.formats.tables.exams.draft import SessionDraft
from soft_tt.formats.tables.exams.optional import clear_inapplicable
from soft_tt.formats.tables.readers.courses import read_courses
from soft_tt.formats.tables.readers.groups import groups_in, judge_groups_column
from soft_tt.formats.tables.readers.rooms import add_named_room, add_rooms
from soft_tt.formats.tables.readers.staffing.cells import offers_a_choice, people_in
from soft_tt.formats.tables.rows.codes import join_building, join_subject
from soft_tt.formats.tables.rows.layouts import join_people
from soft_tt.formats.tables.rows.row import Row
from soft_tt.formats.tables.rows.table import Table
from soft_tt.formats.values import cells
from soft_tt.formats.values.dates import parse_ranges
from soft_tt.formats.values.exams import parse_exam_length, parse_penalty_of_use, parse_positive, parse_yes
from soft_tt.formats.values.people import People
from soft_tt.model.consistency import too_many
from soft_tt.model.exams.parts import Exam, ExamRoom
from soft_tt.model.times import clock
from soft_tt.phrases import listing

# These columns of the courses table say who takes what, and the others only matter to classes.
_OF_COURSES = (
    "course",
    "class",
    "title",
    "type",
    "config",
    "department",
    "instructor",
    "groups",
    "cross_listed",
)
_NOT_FOR_EXAMS = re.compile(r"no|none|n/a|-|prohibited|forbidden|closed")


def read_exam_rooms(draft: SessionDraft, table: Table) -> None:
    """Reads the rooms as for classes, and then their seats and penalties for exams."""
    _find_exam_seats(table)
    clear_inapplicable(table, "exam_penalty")
    for name, row in add_rooms(draft, table).items():
        room, penalty = draft.rooms[name], row.get("exam_penalty", parse_penalty_of_use, 0)
        is_unused = penalty is None or _NOT_FOR_EXAMS.fullmatch(row.text("exam_seats").casefold())
        draft.exam_rooms[name] = ExamRoom(
            **room.model_dump(include={"id", "features", "building", "parents", "source"}),
            seats=0 if is_unused else row.get("exam_seats", cells.parse_limit, room.capacity),
            penalty=penalty or 0,
        )


def _find_exam_seats(table: Table) -> None:
    """Finds `Capacity (exam)`, which passes for a second capacity, and reads `yes` as all the seats."""
    for _, index in table.rivals.get("capacity", []):
        if "exam" in table.heading_at(index).casefold():
            table.index.setdefault("exam_seats", index)
    if any(text.casefold() in ("yes", "y", "all") for text in table.distinct("exam_seats")):
        table.rewrite("exam_seats", lambda text: "" if text.casefold() in ("yes", "y", "all") else text)


def read_course_list(draft: SessionDraft, table: Table) -> None:
    """Reads the codes, titles, sections and groups of the term's courses, without their warnings."""
    unused = [column for column in table.schema.columns if column not in _OF_COURSES]
    table.claim(table.sources(*unused), "for classes")
    for column in unused:
        table.index.pop(column, None)
    findings, table.findings = table.findings, Findings()
    try:
        read_courses(draft, table)
    finally:
        findings.errors |= table.findings.errors
        findings.readings += table.findings.readings
        table.findings = findings


def read_exams(draft: SessionDraft, table: Table) -> None:
    """Adds the exams to the draft, as yet without their students."""
    _arrange(draft, table)
    for row in table.rows():
        if not (name := row.required("exam")):
            continue
        if name in draft.exams:
            what = f"exam {name!r} is also in row {draft.exam_rows[name].number}"
            row.error("exam", what, "Give each exam its own id; one exam may list several courses, like A;B")
            continue
        draft.exam_names.add(name, name)
        draft.exams[name], draft.exam_rows[name] = _read_exam(draft, row, name), row
        draft.exam_groups[name] = groups_in(draft, row)
        for finding in too_many("exams", len(draft.exams), limits.EXAMS, row.where()):
            raise InputError(finding)
    if not draft.exams:
        table.findings.error(table.name, "has no exams", "Add a row for each exam")
    if draft.rooms and not draft.has_rooms:
        draft.exam_rooms = {name: ExamRoom(id=name, source=room.source) for name, room in draft.rooms.items()}
        for exam in [exam for exam in draft.exams.values() if exam.rooms is None]:
            draft.change(exam.id, rooms=())
        what = f"there is no rooms table, so the rooms are those named here ({listing(draft.rooms, 3)})"
        table.findings.warn(
            table.name, f"{what}, and no others are given", "Add rooms.csv to give their seats"
        )


def _arrange(draft: SessionDraft, table: Table) -> None:
    # A department is no part of a course's code here, unless it stands beside a number.
    if table.has("subject") or table.has("number", "department"):
        join_subject(table)
    if table.has("course") and not table.has("exam"):
        table.index["exam"] = table.index["course"]
    clear_inapplicable(table, "features", "exclusive", "max_rooms", "early")
    join_building(table, draft.rooms)
    join_people(table)
    judge_groups_column(draft, table)
    files, names = draft.settings.files, [*table.distinct("instructor"), *draft.instructor_names.exact]
    draft.people = People(names, draft.instructors_elsewhere, files.comma_in_names, files.nobody)


def _read_exam(draft: SessionDraft, row: Row, name: str) -> Exam:
    courses = _courses(draft, row, name)
    first = next((cls for course in courses for cls in draft.sections[course]), None)
    is_pinned = not cells.is_placeholder(row.text("start"))
    start, end = row.span() if is_pinned else (None, None)
    duration = row.get("duration", parse_exam_length, None)
    if start is not None and end is not None:
        if duration not in (None, end - start):
            row.error("end", "differs from the start and the duration together", "Keep one of them")
        duration = end - start
    elif not (is_pinned or cells.is_placeholder(row.text("end"))):
        row.error("end", "is given without a start", "Add the start, or give the duration instead")
    if offers_a_choice(row.text("instructor")):
        row.error(
            "instructor", "offers a choice, but an exam's instructors are given", "Name those who attend"
        )
    early, days = row.get("early", cells.parse_number, 0), sorted({period.date for period in draft.periods})
    delays = ((n, early * days.index(period.date)) for n, period in enumerate(draft.periods if early else ()))
    is_unlimited = row.text("max_rooms").casefold() in ("any", "unlimited", "no limit")
    return Exam(
        id=name,
        courses=tuple(courses),
        title=row.text("title") or (first.fields["title"] if first else ""),
        department=row.text("department") or (first.fields["department"] if first else ""),
        duration=duration or draft.session.duration,
        instructors=tuple(people_in(draft, row, row.text("instructor"))),
        ruled_out=_pinned_away(draft, row, start),
        period_penalties={number: min(cost, limits.NUMBER) for number, cost in delays if cost},
        features=tuple(
            draft.feature_names.lookup(item, row, "features") or item for item in row.items("features")
        ),
        rooms=_rooms(draft, row),
        exclusive=row.get("exclusive", parse_yes, False),
        max_rooms=None if is_unlimited else row.get("max_rooms", parse_positive, draft.session.max_rooms),
        source=row.where(),
    )


def _courses(draft: SessionDraft, row: Row, name: str) -> list[str]:
    """Returns the courses of an exam. A code may also name a class, for an exam of one section."""
    known, text, courses = draft.course_names, row.text("course"), []
    codes = [text or name] if not text or text in known.exact else known.split(text)
    if (
        text
        and len(codes) == 1
        and len(words := text.split()) > 1
        and all(word in known.exact for word in words)
    ):
        codes = words
    for code in (*codes, *row.items("cross_listed")):
        if code not in known and (section := draft.class_names.lookup(code, row, "course")):
            draft.exam_classes.setdefault(name, []).append(section)
            continue
        course = known.exact.get(code) or (draft.classes and known.lookup(code, row, "course")) or code
        if course not in draft.sections:
            known.add(course, course)
            draft.sections[course] = []
        courses.append(course)
    return list(dict.fromkeys(courses))


def _pinned_away(draft: SessionDraft, row: Row, start: int | None) -> dict[int, str]:
    """Returns the periods that an exam's date and start rule out."""
    is_dated = not cells.is_placeholder(row.text("date"))
    ranges = (
        row.get("date", partial(parse_ranges, order=draft.dating.shown_order), None) if is_dated else None
    )
    if ranges is None and start is None:
        return {}
    dated = [
        (number, period)
        for number, period in enumerate(draft.periods)
        if ranges is None or any(first <= period.date <= last for first, last in ranges)
    ]
    allowed = {number for number, period in dated if start in (None, period.start)}
    if not dated:
        what = f"{row.text('date')!r} has no period; the session runs from {draft.periods[0].date}"
        row.error("date", f"{what} to {draft.periods[-1].date}", "Correct it, or add a period on that date")
    elif not allowed:
        starts = listing(map(clock, sorted({period.start for _, period in dated})))
        what = f"no period starts at {clock(start or 0)}{' on that date' if ranges else ''}, only at {starts}"
        row.error("start", what, "Correct it, or add such a period")
    return {
        number: f"pinned in {row.where()}" for number in range(len(draft.periods)) if number not in allowed
    }


def _rooms(draft: SessionDraft, row: Row) -> tuple[str, ...] | None:
    """Returns the rooms that an exam may take, as `Exam.rooms` has them."""
    named = {}
    for column in ("rooms", "room"):
        text = row.text(column)
        if text not in draft.rooms and cells.is_no_room(text):
            return ()
        if text in draft.rooms or not (cells.is_room_to_come(text) or text.casefold() in ("any", "all")):
            for item in () if draft.has_rooms else row.items(column):
                add_named_room(draft, item, row, column)
            named[column] = draft.room_names.listed(row, column)
    rooms, pinned = named.get("rooms", []), named.get("room", [])
    if rooms and (strangers := [name for name in pinned if name not in rooms]):
        what = f"room {strangers[0]!r} is not among the rooms allowed"
        row.error("room", what, "Add it to them, or remove the pin")
    return tuple(pinned or rooms) or None
