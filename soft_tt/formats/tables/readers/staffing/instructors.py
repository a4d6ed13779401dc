"""Reads instructors.csv, and makes the record of each instructor."""

from fractions import Fraction

from soft_tt.errors import Findings
from soft_tt.formats.sheets.keys import match_key
from soft_tt.formats.tables.readers.draft import Draft
from soft_tt.formats.tables.readers.staffing.cells import people_in
from soft_tt.formats.tables.rows.layouts import join_people
from soft_tt.formats.tables.rows.row import Row
from soft_tt.formats.tables.rows.table import Table
from soft_tt.formats.values import cells
from soft_tt.formats.values.loads import parse_load, parse_load_limit
from soft_tt.model.instructors import Instructor, spell_load
from soft_tt.phrases import listing, suggest

LIMITS = ("min_load", "max_load", "max_courses")


def read_instructors(draft: Draft, table: Table) -> None:
    """Notes the limits of each instructor. A mere list of staff is ignored, as it says nothing of them."""
    if not any(map(table.has, LIMITS)):
        what = f"has none of the columns {listing(LIMITS)}, and is ignored"
        table.findings.warn(table.name, what, "Head the columns so if it limits their teaching")
        return
    join_people(table)
    teachers = dict.fromkeys(draft.instructor_names.exact.values())
    rows: dict[str, Row] = {}
    for row in table.rows():
        text = row.required("instructor")
        # A row is about one person, unless it lists several who are known to teach.
        is_list = ";" in text or all(name in draft.instructor_names for name in draft.people.split(text))
        names = people_in(draft, row, text if is_list or not text else f"{text};")
        limits = _read_limits(row)
        for name in names:
            if name in rows:
                what = f"{name} is also in row {rows[name].number}"
                row.error("instructor", what, "Give each instructor one row")
            elif name not in teachers:
                remedy = suggest(name, teachers, "Name them in the teaching table, if they should teach")
                row.warn("instructor", f"{name} is given no class, and may be chosen for none", remedy)
            rows[name] = row
            draft.limits[name] = limits.model_copy(update={"id": name})
    if unlisted := [name for name in teachers if name not in rows and name in draft.candidates]:
        what = f"does not list {listing(unlisted)}, who may be chosen for any load"
        table.findings.warn(table.name, what, "Check the spelling, or add a row to set a limit")


def _read_limits(row: Row) -> Instructor:
    least, most = row.get("min_load", parse_load, Fraction(0)), row.get("max_load", parse_load_limit, None)
    if most is not None and least > most:
        what = f"the minimum, {spell_load(least)}, is above the maximum, {spell_load(most)}"
        row.error("min_load", what, "Lower min_load, or raise max_load")
    return Instructor(
        id="?",
        min_load=least,
        max_load=most,
        max_courses=row.get("max_courses", cells.parse_limit, None),
        penalty=row.get("penalty", cells.parse_penalty, None),
        source=row.where(),
    )


def finish_instructors(draft: Draft, findings: Findings) -> list[Instructor]:
    """Returns the record of everybody who has limits or wishes, or is a student."""
    names = dict.fromkeys(draft.instructor_names.exact.values())
    students = [name for name in names if name in draft.enrollments]
    if students:
        _warn_of_students(draft, students, findings)
    if draft.is_staffed:
        _warn_of_near_students(draft, [name for name in names if name not in draft.enrollments], findings)
    else:
        students = []
    return [
        draft.limits.get(name, Instructor(id=name)).model_copy(
            update={"is_student": name in students, "wishes": tuple(draft.wishes.get(name, ()))}
        )
        for name in dict.fromkeys([*draft.limits, *draft.wishes, *students])
    ]


def _warn_of_near_students(draft: Draft, others: list[str], findings: Findings) -> None:
    """Points out the instructors whose id differs from a student's only in its case or spacing."""
    keys = set(map(match_key, draft.enrollments))
    if near := [name for name in others if match_key(name) in keys]:
        what = f"Instructors whose id is almost a student's are taken to be other people: {listing(near, 4)}"
        findings.warn("", what, "If they are the same, spell the id as the enrollments table does")


def _warn_of_students(draft: Draft, students: list[str], findings: Findings) -> None:
    """Points out the ids that an instructor and a student share, which may be a coincidence."""
    names = listing(students, 4)
    if draft.is_staffed:
        what = f"Instructors with a student's id cannot teach during that student's classes: {names}"
        findings.warn("", what, "If they are different people, change one of the ids")
    else:
        what = f"Instructors with a student's id are taken to be other people: {names}"
        findings.warn("", what, "If they are the same, add instructors.csv with instructor and max_load")
