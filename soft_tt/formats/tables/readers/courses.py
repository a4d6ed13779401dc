"""Reads courses.csv."""

from collections import Counter
from dataclasses import replace

from soft_tt import limits
from soft_tt.errors import InputError
from soft_tt.formats.sheets.columns import column_letter
from soft_tt.formats.sheets.keys import match_key
from soft_tt.formats.tables.readers.draft import ClassDraft, Draft
from soft_tt.formats.tables.readers.groups import groups_in, judge_groups_column
from soft_tt.formats.tables.readers.lessons import join_lessons, judge_lessons_column, lengths_in
from soft_tt.formats.tables.readers.rooms import add_named_room
from soft_tt.formats.tables.readers.staffing.cells import read_given_and_listed, without_choices
from soft_tt.formats.tables.readers.staffing.choices import judge_staffing_columns
from soft_tt.formats.tables.readers.times import times_of_class
from soft_tt.formats.tables.rows import codes
from soft_tt.formats.tables.rows.layouts import join_people, pattern_as_days
from soft_tt.formats.tables.rows.names import Names
from soft_tt.formats.tables.rows.row import Row
from soft_tt.formats.tables.rows.table import Table
from soft_tt.formats.values import cells
from soft_tt.formats.values.cells import is_no_room
from soft_tt.formats.values.days import parse_days
from soft_tt.formats.values.people import People
from soft_tt.model.consistency import too_many
from soft_tt.model.parts import OwnColumns
from soft_tt.phrases import listing


def _arrange(draft: Draft, table: Table) -> None:
    """Derives the columns that the rows are read from, and settles how names of people are split."""
    codes.join_subject(table)
    codes.qualify_sections(table)
    codes.join_building(table, draft.rooms)
    join_people(table)
    if not any(draft.patterns):
        pattern_as_days(table)
    judge_groups_column(draft, table)
    judge_lessons_column(table)
    judge_staffing_columns(draft, table)
    if None in map(cells.parse_mark, table.distinct("online")):  # It holds links, or remarks.
        del table.index["online"]
    # A head count may be last year's, so it yields to the enrolments themselves.
    if table.has("enrolled") and not table.has("size") and not draft.has_enrollments:
        table.index["size"] = table.index["enrolled"]
    files, names = draft.settings.files, without_choices(table.distinct("instructor"))
    if draft.is_staffed:  # Then the other tables introduce people too.
        names += without_choices(draft.instructors_elsewhere())
    draft.people = People(names, draft.instructors_elsewhere, files.comma_in_names, files.nobody)


def read_courses(draft: Draft, table: Table) -> None:
    """Adds the classes of the courses table to the draft, and warns of what looks unintended."""
    _arrange(draft, table)
    rows = [row for row in table.rows() if row.required("course")]
    for finding in too_many("classes", len(rows), limits.CLASSES, table.name):
        raise InputError(finding)
    if not rows:
        table.findings.error(table.name, "has no classes", "Add a row for each class")
    _add_classes(draft, _read_rows(draft, rows))
    draft.own_columns = _own_columns(table, rows)
    _add_aliases(draft, table)
    if draft.rooms and not draft.has_rooms:
        what = f"there is no rooms table, so the rooms are those named here ({listing(draft.rooms, 3)})"
        if any(
            cls.meets and not cls.needs_room and not cls.row.text("room") for cls in draft.classes.values()
        ):
            what += ", and a class that names none gets none"
        table.findings.warn(table.name, what, "Add rooms.csv to give their capacities")
    _read_parents(draft)
    if idle := [cls.id for cls in draft.classes.values() if not cls.meets]:
        what = (
            f"{listing(idle)} {'have' if idle[1:] else 'has'} no meeting, and will be listed as unscheduled"
        )
        table.findings.warn(table.name, what, "Leave days and start blank to have a time chosen")
    if not table.has("class"):
        _warn_of_rows_like_lessons(draft)
    _read_cross_listings(draft)
    used = {draft.pattern_names.exact.get(row.text("pattern"), "") for row in rows}
    if unused := [repr(name) for name in draft.patterns if name and name not in used]:
        table.findings.warn(table.name, f"no class uses the pattern {listing(unused)}")


def _own_columns(table: Table, rows: list[Row]) -> OwnColumns:
    """Keeps every column that has a heading or a value."""
    kept = [index for index, heading in enumerate(table.header) if heading or table.distinct(index)]
    return OwnColumns(
        headings=tuple(table.header[index] or f"column {column_letter(index)}" for index in kept),
        rows={row.where(): tuple(row.at(index) for index in kept) for row in rows},
    )


def _warn_of_rows_like_lessons(draft: Draft) -> None:
    """Warns of a course whose rows have one instructor and are pinned to a different day each.

    They are read as sections, but are as often the meetings of one class.
    """
    for course, classes in draft.sections.items():
        first, days = classes[0], [cls.row.get("days", parse_days, 0) for cls in classes if cls.meets]
        is_a_day_each = 1 < len(days) == len(set(days)) and all(day.bit_count() == 1 for day in days)
        if is_a_day_each and all(
            (cls.type, cls.instructors, cls.listed) == (first.type, first.instructors, first.listed)
            and not (cls.fields["groups"] or cls.fields["config"] or cls.row.text("lessons"))
            for cls in classes
        ):
            what = f"the rows of {course!r} are read as alternative sections"
            first.row.warn("", what, "If they are meetings of one class, give them one id in a column class")


def _read_rows(draft: Draft, rows: list[Row]) -> dict[str, list[ClassDraft]]:
    """Returns the lessons of each class, by the class's id."""
    courses = _course_codes(draft, rows)
    spellings = {course: (Names("type", ""), Names("config", "")) for course in courses}
    rows_of, numbered = Counter(courses), Counter[tuple[str, str]]()
    wholes: dict[str, list[ClassDraft]] = {}
    classes = options = 0
    for row, course in zip(rows, courses):
        kind, config = (
            row.text(column) and names.unify(row.text(column), row, column)
            for names, column in zip(spellings[course], ("type", "config"))
        )
        numbered[course, kind] += 1
        generated = "-".join(filter(None, [course, kind, str(numbered[course, kind])]))
        name = row.text("class") or (course if rows_of[course] == 1 else generated)
        cls = _read_class(draft, row, name, course, kind)
        cls.fields |= {"type": kind, "config": config, "department": row.text("department")}
        draft.sections.setdefault(course, [])
        lessons = wholes.setdefault(name, [])
        if lessons and (
            lessons[0].course != course or not (row.text("class") and lessons[0].row.text("class"))
        ):
            what = f"class {name!r} is also in row {lessons[0].row.number}"
            row.error("class", what, "Give each class its own id, or leave the column blank")
            continue
        for length in (cls.meets and lengths_in(row, draft.settings.grid.duration)) or [0]:
            lesson = replace(cls, fields=dict(cls.fields), preferences=[]) if length else cls
            if cls.meets:
                lesson.times, lesson.ruled_out, lesson.dead_end = times_of_class(draft, row, length)
                lesson.fields["keeps_its_dates"] = row in draft.dating.rows_with_own_dates
            lessons.append(lesson)
            classes, options = classes + 1, options + len(lesson.times)
            for finding in (
                *too_many("classes and lessons", classes, limits.CLASSES, row.where()),
                *too_many(
                    "lessons of one class", len(lessons), limits.LESSONS_OF_A_CLASS, row.where("class")
                ),
                *too_many("times of one class", len(lesson.times), limits.TIMES_OF_A_CLASS, row.where()),
                *too_many("time options", options, limits.TIME_OPTIONS, row.where()),
            ):
                raise InputError(finding)
    return wholes


def _add_classes(draft: Draft, wholes: dict[str, list[ClassDraft]]) -> None:
    """Gives each lesson its id, and enters classes and lessons in the draft in the order of their rows."""
    for name, lessons in wholes.items():
        join_lessons(name, lessons)
        draft.class_names.add(name, name)
        draft.lessons[name] = lessons
    for cls in sorted(
        (cls for lessons in wholes.values() for cls in lessons), key=lambda cls: cls.row.number
    ):
        if cls.id != cls.whole and cls.id in draft.lessons:
            what = f"its lesson {cls.id!r} has the id of row {draft.lessons[cls.id][0].row.number}"
            cls.row.error("class", what, "Give one of them another id")
            cls.id = f"{cls.id} in {cls.row.where()}"
        draft.classes[cls.id] = cls
        draft.sections[cls.course].append(cls)
        draft.lessons.setdefault(cls.id, [cls])
        draft.class_names.add(cls.id, cls.id)


def _read_parents(draft: Draft) -> None:
    for cls in draft.classes.values():
        row = next(
            (other.row for other in (cls, *draft.lessons[cls.whole]) if other.row.text("parent")), None
        )
        if row is not None:
            parent = row.text("parent")
            if parent not in draft.class_names and f"{cls.course}-{parent}" in draft.class_names:
                parent = f"{cls.course}-{parent}"
            name = draft.class_names.find(parent, row, "parent")
            cls.fields["parent"] = next((first.id for first in draft.meeting(name)), None) if name else None


def _add_aliases(draft: Draft, table: Table) -> None:
    """Lets other tables name a class by its CRN or its section, and a course by its number alone."""
    classes: dict[str, set[str]] = {}
    courses: dict[str, set[str]] = {}
    labels = [index for _, index in table.rivals.get("class", []) if index != table.index["class"]]
    for cls in draft.classes.values():
        for label in filter(None, map(cls.row.at, labels)):
            classes.setdefault(f"{cls.course}-{label}", set()).add(cls.whole)
            if len(label) > 3:  # A shorter one is a section's number, which needs its course.
                classes.setdefault(label, set()).add(cls.whole)
        if len(sources := table.sources("course")) > 1:
            number = cls.row.at(sources[-1])
            courses.setdefault(number, set()).add(cls.course)
            if cls.whole.startswith(cls.course):
                classes.setdefault(number + cls.whole.removeprefix(cls.course), set()).add(cls.whole)
    for names, meanings in ((draft.class_names, classes), (draft.course_names, courses)):
        for spelling, (name, *others) in meanings.items():
            if spelling and not others:
                names.alias(spelling, name)


def _course_codes(draft: Draft, rows: list[Row]) -> list[str]:
    """Returns the course of each row.

    Two spellings are one course if their rows differ in type; otherwise they may be two courses.
    """
    first: dict[str, Row] = {}
    found = []
    for row in rows:
        code = row.text("course")
        earlier = first.setdefault(match_key(code), row)
        if (
            code not in draft.course_names.exact
            and earlier is not row
            and row.text("type") != earlier.text("type")
        ):
            code = draft.course_names.unify(code, row, "course")
        elif code not in draft.course_names.exact:
            draft.course_names.add(code, code)
            if earlier is not row:
                what = f"{code!r} and {earlier.text('course')!r} are taken to be two courses"
                row.table.findings.warn(row.where("course"), what, "Spell them alike if they are one")
        found.append(draft.course_names.exact[code])
    return found


def _read_class(draft: Draft, row: Row, name: str, course: str, kind: str) -> ClassDraft:
    """Returns what one row says of a class, but for its times."""
    when = [row.text("days"), row.text("start")]
    # A mere dash beside a real day or hour is more likely a slip.
    meets = not any(
        cells.is_no_meeting(text)
        for text in when
        if text.strip("-?. ") or not any(map(str.isalnum, "".join(when)))
    )
    is_online = cells.parse_mark(row.text("online")) and not row.text("room")
    pin = row.text("room") if meets and not is_online else "none"
    is_roomless = is_no_room(pin) and pin not in draft.rooms
    if is_roomless or (cells.is_room_to_come(pin) and pin not in draft.rooms):
        pin = ""
    if not draft.has_rooms:
        for column, text in [*(("rooms", item) for item in row.items("rooms")), ("room", pin)]:
            if text:
                add_named_room(draft, text, row, column)
    rooms = draft.room_names.listed(row, "rooms")
    if pin and (pinned := draft.room_names.find(pin, row, "room")):
        if rooms and pinned not in rooms:
            row.error(
                "room", f"room {pinned!r} is not among the rooms allowed", "Add it to them, or remove the pin"
            )
        rooms = [pinned]
    uses = row.get("uses", cells.parse_uses, dict[str, int]())
    given, listed = read_given_and_listed(draft, row)
    return ClassDraft(
        row=row,
        id=name,
        whole=name,
        course=course,
        type=kind,
        instructors=given,
        listed=listed,
        fields={
            "title": row.text("title"),
            "uses": uses,
            "source": row.where(),
            "groups": groups_in(draft, row),
            "no_room_penalty": row.get("no_room_penalty", cells.parse_penalty, None),
        },
        size=row.get("size", cells.parse_number, None),
        seats=row.get("seats", cells.parse_number, None),
        features=[
            draft.feature_names.lookup(item, row, "features") or item for item in row.items("features")
        ],
        rooms=rooms,
        needs_room=(draft.has_rooms or bool(rooms)) and not is_roomless,
        meets=meets,
    )


def _read_cross_listings(draft: Draft) -> None:
    """Makes each cross-listed code a further name of its course."""
    for course, classes in draft.sections.items():
        others = {
            code: cls.row for cls in classes for code in cls.row.items("cross_listed") if code != course
        }
        for code, row in others.items():
            if code in draft.course_names.exact:
                what = f"{code!r} already stands for course {draft.course_names.exact[code]}"
                row.error(
                    "cross_listed", what, "Give a cross-listed course one set of rows, under one of its codes"
                )
            else:
                draft.course_names.add(code, course)
        for cls in classes:
            cls.fields["cross_listed"] = tuple(others)
