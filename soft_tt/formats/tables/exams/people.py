"""Reads who is enrolled for what, the students' arrangements, and the invigilators."""

import re

from soft_tt.formats.sheets.columns import joined
from soft_tt.formats.sheets.headings import Headings
from soft_tt.formats.tables.exams.draft import SessionDraft
from soft_tt.formats.tables.exams.optional import clear_inapplicable
from soft_tt.formats.tables.readers.groups import groups_in
from soft_tt.formats.tables.readers.students import read_enrollments
from soft_tt.formats.tables.rows.names import Names
from soft_tt.formats.tables.rows.table import Table
from soft_tt.formats.values import cells
from soft_tt.formats.values.exams import parse_extra_time, parse_yes
from soft_tt.formats.vocabulary.exams import STUDENTS
from soft_tt.model.exams.parts import Invigilator, Needs

# These give the unit of a bare number of extra time, by what its heading says. The first that fits counts.
_UNITS = {
    r"%|per ?cent": "%",
    r"(?:per|/) ?h(?:ou)?r?\b": " min per hour",
    r"multipl|factor": "x",
    r"\b(?:h|hrs?|hours?)\b": " h",
}


def exam_key(name: str) -> str:
    """Gives the code under which an enrolment in one exam is kept beside those in courses."""
    return f"exam {name}"


def claim_arrangements(table: Table) -> None:
    """Marks the columns of the students table as used, where that table holds the enrolments too."""
    found = Headings(STUDENTS, {}).candidates(table.header)
    for column in found.keys() & {"extra_time", "features", "alone"}:
        table.claim([found[column][0][1]], column)


def read_exam_enrollments(draft: SessionDraft, table: Table) -> None:
    """Reads the enrolments as for classes. A row may also name an exam, and then counts for that alone."""
    if not draft.classes and table.has("class") and any(map(table.has, ("course", "exam", "number"))):
        table.claim(table.sources("class"), "for classes")
        del table.index["class"]
    table.claim_parts("exam")
    claim_arrangements(table)
    exam, course, known = table.cell("exam"), table.cell("course"), draft.course_names
    for name in draft.exams:
        if name not in known:
            known.add(name, exam_key(name))
        if table.has("exam"):
            known.add(exam_key(name), exam_key(name))
    if table.has("exam"):
        codes = {text: _exam_codes(draft, text) for text in table.distinct("exam")}
        table.derive(
            "course", lambda row: codes.get(exam(row)) or course(row), table.sources("exam", "course")
        )
    read_enrollments(draft, table)


def _exam_codes(draft: SessionDraft, text: str) -> str:
    names = [text] if text in draft.exams else draft.exam_names.split(text)
    return cells.write_list([exam_key(name) if name in draft.exam_names else name for name in names])


def read_students(draft: SessionDraft, table: Table) -> None:
    """Adds each student's arrangements and groups to the draft."""
    table.claim_parts("course")
    clear_inapplicable(table, "extra_time", "features", "alone")
    _apply_unit(table)
    known = Names("student", "the enrollments table", draft.enrollments)
    for row in table.rows():
        if not (text := row.required("student")):
            continue
        student, groups = known.lookup(text, row, "student") or text, groups_in(draft, row)
        percent, minutes = row.get("extra_time", parse_extra_time, (0, 0))
        if 100 < percent <= 200 and "%" in row.text("extra_time"):
            what = f"is read as {1 + percent / 100:g} times the exam's length"
            row.warn("extra_time", what, f"If it is the whole time allowed, write {percent / 100:g}x")
        features = [
            draft.feature_names.lookup(item, row, "features") or item for item in row.items("features")
        ]
        needs = Needs(
            extra_percent=percent,
            extra_minutes=minutes,
            features=tuple(features),
            alone=row.get("alone", parse_yes, False),
            source=row.where(),
        )
        for group in groups:
            draft.members.setdefault(group, []).append(student)
        if needs == Needs(source=needs.source):
            continue
        earlier = draft.needs.setdefault(student, needs)
        if needs.model_copy(update={"source": earlier.source}) != earlier:
            row.error("student", f"has other arrangements in {earlier.source}", "Give all of them in one row")
        if not groups and student not in draft.enrollments:
            row.warn("student", "is enrolled in nothing, so the row has no effect", "Check the id")
        if missing := [name for name in features if draft.has_rooms and name not in draft.feature_names]:
            row.warn("features", f"no room has {missing[0]!r}", draft.feature_names.remedy(missing[0]))


def _apply_unit(table: Table) -> None:
    """Gives the bare numbers under `Extra time (%)` and the like their heading's unit."""
    heading = table.heading("extra_time").casefold().replace("_", " ")
    unit = next((unit for words, unit in _UNITS.items() if re.search(words, heading)), "")
    # A spreadsheet keeps 25% as 0.25, which is read as a share anyway.
    number = r"[1-9][0-9]*(?:[.,][0-9]+)?" if unit == "%" else r"(?!0$)[0-9]+(?:[.,][0-9]+)?"
    if unit:
        table.rewrite("extra_time", lambda text: text + unit if re.fullmatch(number, text) else text)


def read_invigilators(draft: SessionDraft, table: Table) -> None:
    """Adds the invigilators to the draft. One who is also an instructor gets that spelling."""
    if table.has("last_name") and not table.has("invigilator"):
        full_name = joined([table.cell("last_name"), table.cell("first_name")], ", ")
        table.derive("invigilator", full_name, table.sources("last_name", "first_name"))
    for row in table.rows():
        if not (text := row.required("invigilator")):
            continue
        name = draft.instructor_names.unify(text, row, "invigilator")
        if name in draft.invigilators:
            row.error("invigilator", f"{name!r} is also in {draft.invigilators[name].source}", "Keep one row")
        duties = row.get("max_duties", cells.parse_limit, None)
        draft.invigilators.setdefault(name, Invigilator(id=name, max_duties=duties, source=row.where()))
        draft.invigilator_names.add(name, name)
