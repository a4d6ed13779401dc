"""Reads the columns by which a preference or a rule picks its exams."""

import re
from collections import defaultdict
from collections.abc import Iterable
from fnmatch import translate
from functools import cached_property

from soft_tt.formats.tables.exams.binding import MARKS, Binds
from soft_tt.formats.tables.exams.draft import SessionDraft
from soft_tt.formats.tables.readers.selectors import SelectedNames, read_attendees
from soft_tt.formats.tables.rows.codes import join_building, join_subject
from soft_tt.formats.tables.rows.ignored_columns import refuse_unread_selectors
from soft_tt.formats.tables.rows.layouts import join_people
from soft_tt.formats.tables.rows.names import Names
from soft_tt.formats.tables.rows.row import Row
from soft_tt.formats.tables.rows.table import Table
from soft_tt.formats.values import cells
from soft_tt.formats.values.exams import is_exam_type
from soft_tt.model.exams.parts import Exam

EVERY_EXAM = "*"


class ExamSelectors:
    """Finds the exams that the rows of one table are about.

    In its `SelectedNames`, `classes` holds exams and patterns, and `types` holds nothing.
    """

    def __init__(self, draft: SessionDraft, table: Table, class_column: str) -> None:
        self.draft, self._class_column = draft, class_column
        self.columns = ("exam", class_column, "course", "instructor", "group", "student", "invigilator")
        self._judge_type_column(table)
        join_subject(table, draft.course_names)
        join_people(table)
        if "room" in table.schema.columns:
            join_building(table, draft.rooms, whole_buildings=True)
        known = {
            "exam": draft.exam_names,
            "course": draft.course_names,
            "instructor": draft.instructor_names,
            "room": draft.room_names,
            "group": draft.group_names,
        }
        refuse_unread_selectors(table, known, (*self.columns, "each"))

    def _judge_type_column(self, table: Table) -> None:
        others = [
            text for text in table.distinct("type") if not any(map(is_exam_type, cells.parse_list(text)))
        ]
        if others and not self.draft.classes:
            why, heading = f"exams have no type such as {others[0]!r}", repr(table.heading("type"))
            table.findings.warn_of_ignored_column(table.name, heading, why, "Remove the rows for classes")

    def read(self, row: Row) -> SelectedNames:
        """Returns the names in a row, and reports those that are unknown."""
        draft = self.draft
        groups, students = read_attendees(draft, row, self._students if row.text("student") else None)
        return SelectedNames(
            classes=tuple(self._listed(row, "exam") or self._listed(row, self._class_column)),
            courses=tuple(draft.course_names.listed(row, "course")),
            instructors=tuple(draft.instructor_names.listed(row, "instructor", draft.people.split)),
            groups=groups,
            students=students,
            invigilators=tuple(draft.invigilator_names.listed(row, "invigilator", draft.people.split)),
        )

    def _listed(self, row: Row, column: str) -> list[str]:
        known, text = self.draft.exam_names, row.text(column)
        if text in known.exact:
            return [known.exact[text]]
        if column == "exam" and (mark := MARKS.get(text.casefold())):
            if mark is Binds.CLASSES:
                row.error(column, "says that the row is for classes, and it is read for exams", "Clear it")
            return []
        found = []
        for item in known.split(text):
            if item not in known and re.search(r"[*?]", item):
                if not self.named(item):
                    row.error(
                        column, f"no exam matches {item!r}", "Write * for any text, and ? for one letter"
                    )
                found.append(item)
            elif name := known.find(item, row, column):
                found.append(name)
        # On a row about a room or a person, naming every exam only says that the row is for exams.
        return [] if found == [EVERY_EXAM] else found

    def named(self, item: str) -> list[str]:
        """Returns the exam of that id, or else those that match it as a pattern."""
        if item in self.draft.exams:
            return [item]
        return list(filter(re.compile(translate(item.replace("[", "[[]")), re.I).match, self.draft.exams))

    def select(self, row: Row, selection: SelectedNames) -> list[Exam]:
        """Returns the exams that match every filled column, in the order in which the row lists them."""
        draft = self.draft
        lists = [
            [name for item in selection.classes for name in self.named(item)] if selection.classes else None,
            *(
                self._exams_of(kind, names) if names else None
                for kind, names in (("course", selection.courses), ("instructor", selection.instructors))
            ),
            self._exams_of("student", self.people(selection))
            if selection.groups or selection.students
            else None,
        ]
        first, *others = [names for names in lists if names is not None] or [list(draft.exams)]
        common = set(first).intersection(*others)
        if not common and others and not row.failed:
            filled = " and ".join(row.table.heading(column) for column in self.columns if row.text(column))
            row.error("", f"no exam matches all of its {filled}", "Correct or clear one of them")
        return [draft.exams[name] for name in dict.fromkeys(first) if name in common]

    def people(self, selection: SelectedNames) -> tuple[str, ...]:
        """Returns the students that a row names, and the members of its groups."""
        members = (student for group in selection.groups for student in self.draft.members[group])
        return tuple(dict.fromkeys([*selection.students, *members]))

    def _exams_of(self, kind: str, names: Iterable[str]) -> list[str]:
        found = [exam for name in names for exam in self._index(kind).get(name, ())]
        return found if kind == "course" else sorted(set(found), key=self._places.__getitem__)

    def _index(self, kind: str) -> dict[str, list[str]]:
        if kind not in self._indices:
            index = self._indices[kind] = defaultdict(list)
            for exam in self.draft.exams.values():
                for name in {
                    "course": exam.courses,
                    "instructor": exam.instructors,
                    "student": exam.students,
                }[kind]:
                    index[name].append(exam.id)
        return self._indices[kind]

    @cached_property
    def _indices(self) -> dict[str, dict[str, list[str]]]:
        return {}

    @cached_property
    def _places(self) -> dict[str, int]:
        return {name: place for place, name in enumerate(self.draft.exams)}

    @cached_property
    def _students(self) -> Names:
        return Names("student", "the enrollments table", {*self.draft.enrollments, *self._index("student")})
