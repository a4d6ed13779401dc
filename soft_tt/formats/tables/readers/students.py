"""Reads enrollments.csv and joint_enrollments.csv."""

import re
from collections import Counter
from functools import partial
from itertools import product

from soft_tt.formats.sheets.keys import heading_key, match_key
from soft_tt.formats.tables.readers.draft import Draft
from soft_tt.formats.tables.readers.groups import group_named, read_size
from soft_tt.formats.tables.rows.codes import find_sections, join_subject
from soft_tt.formats.tables.rows.names import Names
from soft_tt.formats.tables.rows.row import Row
from soft_tt.formats.tables.rows.table import Table
from soft_tt.formats.values import cells
from soft_tt.phrases import count

# This matches headings such as `Course 2` and `1st choice`.
_NUMBERED = re.compile(
    r"(?:course|module|unit|subject|choice|option|elective)(?:code|id)?\d+|\d+(?:st|nd|rd|th)choice"
)


def _course_columns(draft: Draft, table: Table) -> tuple[list[int], dict[int, str]]:
    """Returns the columns that hold course codes, and those that are headed by a course and ticked."""
    rivals = table.rivals.get("course", [])
    listed = [index for rank, index in rivals if rank == rivals[0][0]]
    if table.index.get("course", 0) < 0:
        listed = [table.index["course"]]
    ticked = {}
    known = set(map(match_key, draft.course_names.exact))
    for index, heading, values in table.spare_columns():
        are_marks = None not in map(cells.parse_mark, values)
        if heading and are_marks and (not listed or match_key(heading) in known):
            ticked[index] = heading
            continue
        courses = sum(match_key(value) in known for value in values)
        # Further courses often run on under blank headings.
        runs_on = not heading and index - 1 in listed and (not values or courses > 0)
        is_told_by_values = not rivals and 2 * courses > len(values)
        if _NUMBERED.fullmatch(heading_key(heading)) or runs_on or is_told_by_values:
            listed.append(index)
    if not any(match_key(heading) in known for heading in ticked.values()):
        ticked = {}
    return listed, ticked


def read_enrollments(draft: Draft, table: Table) -> None:
    """Adds the courses and the pinned sections of each student or group to the draft."""
    join_subject(table, draft.course_names)
    find_sections(table, draft.class_names)
    groups = _groups_among_students(draft, table)
    listed, ticked = _course_columns(draft, table)
    table.claim([*listed, *ticked], "course")
    known, students = draft.course_names, Names("student", "")
    unknown: dict[str, tuple[Row, str]] = {}
    uses: Counter[str] = Counter()
    is_plain = len(listed) == 1 and not ticked and "class" not in table.index
    for row in table.rows(["student"] if listed or ticked else None):
        if not (student := row.required("student")):
            continue
        group = group_named(draft, student, row, "student") if student in groups else None
        if group:
            read_size(group, row)
            wishes = group.courses
        else:
            student = students.exact.get(student) or students.unify(student, row, "student")
            wishes = draft.enrollments.setdefault(student, {})
        # This short cut serves nearly every row of a long list.
        if is_plain and (course := known.exact.get(row.at(listed[0]))):
            wishes[course] = None
            continue
        codes = _codes_in(draft, row, listed, ticked)
        taken = []
        for code, index in codes:
            column = table.heading_at(index)
            if course := known.exact.get(code) or known.lookup(code, row, column):
                wishes[course] = None
                taken.append(course)
            else:
                unknown.setdefault(code, (row, column))
                uses[code] += 1
        if group and row.text("class"):
            _send_group_to_classes(draft, row, group.id)
        elif row.text("class") and (taken or not codes):
            _read_pins(draft, row, student, taken)
        elif not codes:
            table.findings.warn(row.where(), f"student {student!r} has no course in this row")
    for code, (row, column) in unknown.items():
        what = f"course {code!r} ({count(uses[code], 'enrolment')}) is not in the courses table"
        if draft.skip_unknown:
            table.findings.warn(row.where(column), f"{what}, and is skipped")
        else:
            row.error(column, what, known.remedy(code, "Add it there, or pass --skip-unknown"))
    if not all(cls.meets for cls in draft.classes.values()):
        _drop_unscheduled(draft)


def _codes_in(draft: Draft, row: Row, listed: list[int], ticked: dict[int, str]) -> list[tuple[str, int]]:
    """Returns each course code that a row ticks or lists, with the index of its column."""
    codes = [(heading, index) for index, heading in ticked.items() if cells.parse_mark(row.at(index))]
    for index in listed:
        text = row.at(index)
        found = [text] if text in draft.course_names.exact else draft.course_codes(text)
        codes += [(code, index) for code in found]
    return codes


def _send_group_to_classes(draft: Draft, row: Row, group: str) -> None:
    """Adds a group to every lesson of the classes that its row names."""
    for name in draft.class_names.listed(row, "class"):
        for cls in draft.lessons[draft.lessons[name][0].whole]:
            cls.fields["groups"] = tuple(dict.fromkeys([*cls.fields["groups"], group]))


def _groups_among_students(draft: Draft, table: Table) -> set[str]:
    """Returns the names in the student column that stand for many."""
    if table.has("group") and not table.has("student"):
        table.index["student"] = table.index["group"]
        return set(table.distinct("student"))
    sizes = table.distinct("size")
    if not cells.mostly(partial(cells.reads, cells.parse_number), sizes):
        table.index.pop("size", None)
        return set()
    student, size = table.cell("student"), table.cell("size")
    stated = {(student(row), size(row)) for row in table.body if size(row)}
    names = {name for name, _ in stated}
    if len(stated) > len(names) > 20:  # These are the sizes of courses or sections, not of groups.
        del table.index["size"]
        return set()
    return {name for name, text in stated if text != "1" or name in draft.group_names.exact}


def _drop_unscheduled(draft: Draft) -> None:
    """Removes the enrolments that need no seat.

    Nobody needs a seat in a course that never meets, or whose section for them does not.
    """
    idle = {course for course in draft.sections if not draft.meets(course)}
    for student, wishes in draft.enrollments.items():
        pins, gone = draft.pins.get(student, {}), idle & wishes.keys()
        for cls in [draft.classes[name] for name in pins if not draft.classes[name].meets]:
            del pins[cls.id]
            if all(other.type == cls.type for other in draft.sections[cls.course] if other.meets):
                gone.add(cls.course)
        for course in gone:
            del wishes[course]


def _read_pins(draft: Draft, row: Row, student: str, courses: list[str]) -> None:
    """Pins a student to the classes that a row names."""
    pins = draft.pins.setdefault(student, {})
    for name in draft.class_names.listed(row, "class"):
        cls = (draft.meeting(name) or draft.lessons[name])[0]
        if courses and cls.course not in courses:
            row.error(
                "class", f"class {name!r} belongs to course {cls.course}", "Name a class of the row's course"
            )
            continue
        for other in map(draft.classes.__getitem__, pins):
            if (
                other.whole != cls.whole
                and other.course == cls.course
                and (
                    other.fields["type"] == cls.fields["type"]
                    or other.fields["config"] != cls.fields["config"]
                )
            ):
                what = f"student {student!r} is also pinned to {other.id}, and cannot take both"
                row.error("class", what, "Keep one of the pins")
        pins[cls.id] = draft.enrollments[student][cls.course] = None


def read_joint_enrollments(draft: Draft, table: Table) -> None:
    """Adds the number of students that each pair of classes shares to the draft."""
    earlier: dict[tuple[str, str], tuple[Row, int]] = {}
    for row in table.rows():
        a, b = (_class_in(draft, row, column) for column in ("class_a", "class_b"))
        row.required("students")
        students = row.get("students", cells.parse_number, 0)
        if row.failed or not a or not b:
            continue
        if a == b:
            table.findings.warn(row.where(), f"class {a!r} is paired with itself, which is ignored")
            continue
        first, stated = earlier.setdefault((min(a, b), max(a, b)), (row, students))
        if first is row:
            pairs = product(draft.meeting(a), draft.meeting(b))
            draft.joint += [(one.id, other.id, students) for one, other in pairs if one is not other]
        elif stated == students:
            table.findings.warn(table.name, "a pair that is listed again with the same number counts once")
        else:
            row.error(
                "students",
                f"row {first.number} gives {stated} for the same pair",
                "Keep one row, with the total",
            )


def _class_in(draft: Draft, row: Row, column: str) -> str | None:
    text = row.required(column)
    if not text or (name := draft.class_names.lookup(text, row, column)):
        return name if text else None
    sections = draft.sections.get(draft.course_names.exact.get(text, ""), [])
    if len({cls.whole for cls in sections}) == 1:
        return sections[0].whole
    if draft.skip_unknown and not sections:
        row.table.findings.warn(row.table.name, f"class {text!r} is not in the courses table, and is skipped")
        return None
    return draft.class_names.find(text, row, column)
