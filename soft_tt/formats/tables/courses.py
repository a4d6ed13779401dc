"""courses.csv."""

import re
from collections import Counter

from soft_tt import limits
from soft_tt.errors import InputError
from soft_tt.formats.tables import cells
from soft_tt.formats.tables.draft import ClassDraft, Draft
from soft_tt.formats.tables.names import Names
from soft_tt.formats.tables.table import Row, Table
from soft_tt.formats.tables.times import times_of_class
from soft_tt.model.consistency import too_many
from soft_tt.phrases import listing

NO_ROOM = ("none", "online")
_NOBODY = ("tba", "tbd", "tbc", "staff", "n/a", "-", "none")


def read_courses(draft: Draft, table: Table) -> None:
    rows = [row for row in table.rows() if row.required("course")]
    for finding in too_many("classes", len(rows), limits.CLASSES, table.name):
        raise InputError(finding)
    if not rows:
        table.findings.error(table.name, "has no classes", "Add a row for each class")
    courses = _course_codes(draft, rows)
    spellings = {course: (Names("type", ""), Names("config", "")) for course in courses}
    rows_of, numbered, options = Counter(courses), Counter[tuple[str, str]](), 0
    for row, course in zip(rows, courses):
        kind, config = (
            row.text(column) and names.unify(row.text(column), row, column)
            for names, column in zip(spellings[course], ("type", "config"))
        )
        numbered[course, kind] += 1
        generated = "-".join(filter(None, [course, kind, str(numbered[course, kind])]))
        name = row.text("class") or (course if rows_of[course] == 1 else generated)
        cls = _read_class(draft, row, name, course)
        cls.fields |= {"type": kind, "config": config, "department": row.text("department")}
        draft.sections.setdefault(course, [])
        if name in draft.classes:
            what = f"class {name!r} is also in row {draft.classes[name].row.number}"
            row.error("class", what, "Give each row its own id, or leave the column blank")
            continue
        draft.classes[name] = cls
        draft.sections[course].append(cls)
        draft.class_names.add(name, name)
        options += len(cls.times)
        for finding in (
            *too_many("times of one class", len(cls.times), limits.TIMES_OF_A_CLASS, row.where()),
            *too_many("time options", options, limits.TIME_OPTIONS, row.where()),
        ):
            raise InputError(finding)
    for cls in draft.classes.values():
        if parent := cls.row.text("parent"):
            cls.fields["parent"] = draft.class_names.find(parent, cls.row, "parent")
    _read_cross_listings(draft)
    used = {draft.pattern_names.exact.get(row.text("pattern"), "") for row in rows}
    if unused := [repr(name) for name in draft.patterns if name and name not in used]:
        table.findings.warn(table.name, f"no class uses the pattern {listing(unused)}")


def _course_codes(draft: Draft, rows: list[Row]) -> list[str]:
    """Two spellings are one course if their rows differ in type; otherwise they may be two courses."""
    first: dict[str, Row] = {}
    codes = []
    for row in rows:
        code = row.text("course")
        earlier = first.setdefault(cells.match_key(code), row)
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
        codes.append(draft.course_names.exact[code])
    return codes


def _read_class(draft: Draft, row: Row, name: str, course: str) -> ClassDraft:
    pin = row.text("room")
    is_roomless = pin.casefold() in NO_ROOM and pin not in draft.rooms
    rooms = row.names("rooms", draft.room_names)
    times, ruled_out, dead_end = times_of_class(draft, row)
    if pin and not is_roomless and (pinned := draft.room_names.find(pin, row, "room")):
        if rooms and pinned not in rooms:
            row.error(
                "room", f"room {pinned!r} is not among the rooms allowed", "Add it to them, or remove the pin"
            )
        rooms = [pinned]
    uses = row.get("uses", cells.parse_uses, dict[str, int]())
    return ClassDraft(
        row=row,
        id=name,
        course=course,
        instructors=_instructors(draft, row),
        fields={"title": row.text("title"), "uses": uses, "source": row.where()},
        size=row.get("size", cells.parse_number, None),
        seats=row.get("seats", cells.parse_number, None),
        features=[
            draft.feature_names.lookup(item, row, "features") or item for item in row.items("features")
        ],
        rooms=rooms,
        needs_room=draft.has_rooms and not is_roomless,
        times=times,
        ruled_out=ruled_out,
        dead_end=dead_end,
    )


def _instructors(draft: Draft, row: Row) -> list[str]:
    text, names, warn = row.text("instructor"), row.items("instructor"), row.table.findings.warn
    if len(names) == 2 and not re.search(r"[;\n]", text) and re.fullmatch(r"(?:[A-Z]\.[ -]?)+", names[1]):
        names = [text]  # "Novak, J." is one person
    elif len(names) == 2 and re.fullmatch(r"[^\W\d]+, [^\W\d]+", text):
        warn(
            row.where("instructor"),
            f"{text!r} is read as two instructors",
            "If it is one, end the cell with ;",
        )
    for name in names:
        if name.casefold() in _NOBODY:
            warn(f"{row.table.name}, column instructor", f"{name!r} is read as nobody")
    known = (
        draft.instructor_names.unify(name, row, "instructor")
        for name in names
        if name.casefold() not in _NOBODY
    )
    return list(dict.fromkeys(known))


def _read_cross_listings(draft: Draft) -> None:
    for course, classes in draft.sections.items():
        codes = {code: cls.row for cls in classes for code in cls.row.items("cross_listed") if code != course}
        for code, row in codes.items():
            if code in draft.course_names.exact:
                what = f"{code!r} already stands for course {draft.course_names.exact[code]}"
                row.error(
                    "cross_listed", what, "Give a cross-listed course one set of rows, under one of its codes"
                )
            else:
                draft.course_names.add(code, course)
        for cls in classes:
            cls.fields["cross_listed"] = tuple(codes)
