"""Reads the columns by which a preference or a rule picks its classes."""

import re
from collections import defaultdict
from collections.abc import Iterable
from difflib import get_close_matches
from functools import cached_property
from typing import NamedTuple

from soft_tt.formats.sheets.keys import match_key
from soft_tt.formats.tables.readers.draft import ClassDraft, Draft
from soft_tt.formats.tables.rows.codes import find_sections, join_building, join_subject
from soft_tt.formats.tables.rows.ignored_columns import refuse_unread_selectors
from soft_tt.formats.tables.rows.layouts import join_people
from soft_tt.formats.tables.rows.names import Names
from soft_tt.formats.tables.rows.row import Row
from soft_tt.formats.tables.rows.table import Table
from soft_tt.formats.values import cells
from soft_tt.model.attending.people import students_of

_USUAL_TYPES = re.compile("lec|lab|tut|sem|prac|work|exer|disc|reci")


class SelectedNames(NamedTuple):
    """Holds the names in a row. A class must match every column that is filled, and one name in each."""

    classes: tuple[str, ...] = ()
    courses: tuple[str, ...] = ()
    instructors: tuple[str, ...] = ()
    types: tuple[str, ...] = ()
    groups: tuple[str, ...] = ()
    students: tuple[str, ...] = ()
    invigilators: tuple[str, ...] = ()  # only in a row for exams

    @property
    def without_people(self) -> "SelectedNames":
        return self._replace(groups=(), students=())

    def waits_for_a_choice(self, cls: ClassDraft) -> bool:
        """Tells whether a matching class is the row's only if one of its instructors is chosen for it."""
        return bool(self.instructors) and not any(name in cls.instructors for name in self.instructors)


def read_attendees(draft: Draft, row: Row, known: Names | None) -> tuple[tuple[str, ...], tuple[str, ...]]:
    """Returns the groups and the students that a row names. `known` is needed only if it names a student."""
    groups, students = draft.group_names.listed(row, "group"), []
    if known is not None and (text := row.text("student")):
        for name in [text] if text in known.exact else known.split(text):
            if name in draft.groups and name not in known.exact:
                groups.append(name)
            elif student := known.find(name, row, "student"):
                students.append(student)
    return tuple(dict.fromkeys(groups)), tuple(students)


class Selectors:
    """Finds the classes that the rows of one table are about."""

    def __init__(self, draft: Draft, table: Table, class_column: str, is_sheet: bool = False) -> None:
        """Arranges the table's columns. With `is_sheet`, the caller reads those that are not understood."""
        self.draft, self.class_column = draft, class_column
        self.columns = (class_column, "course", "instructor", "type", "group", "student")
        self.types = Names(
            "type", "the courses table", filter(None, (cls.type for cls in draft.classes.values()))
        )
        self._judge_type_column(table)
        join_subject(table, draft.course_names)
        find_sections(table, draft.class_names, class_column)
        join_people(table)
        if "room" in table.schema.columns:
            join_building(table, draft.rooms, whole_buildings=True)
        known = {
            "course": draft.course_names,
            class_column: draft.class_names,
            "instructor": draft.instructor_names,
            "room": draft.room_names,
            "type": self.types,
            "group": draft.group_names,
        }
        if not is_sheet:
            refuse_unread_selectors(
                table, known, ("course", class_column, "instructor", "group", "student", "each")
            )

    def _judge_type_column(self, table: Table) -> None:
        """Ignores a column headed as the type unless it names types of classes.

        The heading may as well stand over hard and soft, or over an office's own kinds of rule.
        """
        texts = [match_key(item) for text in table.distinct("type") for item in cells.parse_list(text)]
        known = list(map(match_key, self.types.exact))
        if not texts or table.is_mapped("type"):
            return
        if not any(_USUAL_TYPES.match(text) or get_close_matches(text, known, cutoff=0.7) for text in texts):
            why = f"no class has the type {texts[0]!r}"
            table.findings.warn_of_ignored_column(
                table.name,
                repr(table.heading("type")),
                why,
                "Name types of the courses table, or rename the column",
            )
            table.dismissed.add(table.index.pop("type"))

    def read(self, row: Row) -> SelectedNames:
        """Returns the names in a row, and reports those that are unknown."""
        draft = self.draft
        groups, students = read_attendees(draft, row, self._students if row.text("student") else None)
        return SelectedNames(
            tuple(draft.class_names.listed(row, self.class_column)),
            tuple(draft.course_names.listed(row, "course")),
            tuple(draft.instructor_names.listed(row, "instructor", draft.people.split)),
            tuple(self.types.listed(row, "type")),
            groups,
            students,
        )

    def matching(self, selection: SelectedNames, among: Iterable[str] | None = None) -> list[ClassDraft]:
        """Returns the matching classes in the order listed, whoever attends and even if none meets.

        An instructor matches the classes that they are given, and those that they may be chosen for.
        """
        draft = self.draft
        if among is not None and not (selection.classes or selection.courses):
            found = self._in_order(among)
        elif selection.classes:
            found = list({cls.id: cls for name in selection.classes for cls in draft.lessons[name]}.values())
        elif selection.courses:
            found = [cls for course in selection.courses for cls in draft.sections[course]]
        elif selection.instructors:
            found = self._in_order(name for who in selection.instructors for name in self._taught[who])
        else:
            found = list(draft.classes.values())
        return [
            cls
            for cls in found
            if (among is None or cls.id in among)
            and (not selection.courses or cls.course in selection.courses)
            and (
                not selection.instructors
                or any(name in cls.instructors or name in cls.candidates for name in selection.instructors)
            )
            and (not selection.types or cls.type in selection.types)
        ]

    def select(self, row: Row, selection: SelectedNames) -> tuple[list[ClassDraft], list[ClassDraft]]:
        """Returns the meeting classes that the people surely attend, and the sections open to them."""
        if selection.groups or selection.students:
            sure, possible = self._attended(selection)
            found, others = (self.matching(selection, names) for names in (sure, possible - sure))
            is_empty = not (found or others or self.matching(selection))
        else:
            found, others = self.matching(selection), []
            is_empty = not found
        filled = [row.table.heading(column) for column in self.columns if row.text(column)]
        if is_empty and selection.instructors and not any(map(self._taught.get, selection.instructors)):
            row.warn("instructor", "applies to no class, since its instructors have none and may get none")
        elif is_empty and not row.failed:
            row.error(
                "", f"no class matches all of its {' and '.join(filled)}", "Correct or clear one of them"
            )
        elif not (found or others or row.failed):
            row.warn("", "applies to no class, since its people attend none that it names")
        return [cls for cls in found if cls.meets], others

    def _attended(self, selection: SelectedNames) -> tuple[set[str], set[str]]:
        """Returns the ids of the classes that the people surely attend, and of those that they may attend."""
        draft, sure, possible = self.draft, set[str](), set[str]()
        for atom in draft.outline.group_tree.atoms(selection.groups):
            sure.update(draft.attendance.fixed_classes[atom], self._choices[0][atom])
            possible.update(self._choices[1][atom])
        for student in selection.students:
            if student not in self._offers:
                self._offers.update(
                    (p.name, p.classes) for p in students_of(draft.outline, self._named(student))
                )
            offers, outline = self._offers[student], draft.outline
            pins = [cls for name in draft.pins.get(student, ()) for cls in outline.lineage(name)]
            sure.update(name for name, holder in offers.items() if holder is None)
            sure.update(lesson.id for cls in pins for lesson in outline.lessons[cls.id])
            possible.update(offers)
        return sure, possible

    def _named(self, student: str) -> Iterable[str]:
        """Returns the students to look up along with this one.

        Each look-up takes a pass over the courses, so after the first few it is quicker to do all.
        """
        return [student] if len(self._offers) < 20 else self.draft.enrollments

    def _in_order(self, names: Iterable[str]) -> list[ClassDraft]:
        return [self.draft.classes[name] for name in sorted(set(names), key=self._places.__getitem__)]

    @cached_property
    def _offers(self) -> dict[str, dict[str, str | None]]:
        return {}

    @cached_property
    def _places(self) -> dict[str, int]:
        return {name: place for place, name in enumerate(self.draft.classes)}

    @cached_property
    def _students(self) -> Names:
        return Names("student", "the enrollments table", self.draft.enrollments)

    @cached_property
    def _taught(self) -> dict[str, list[str]]:
        taught = defaultdict(list)
        for cls in self.draft.classes.values():
            for name in cls.possible_instructors:
                taught[name].append(cls.id)
        return taught

    @cached_property
    def _choices(self) -> tuple[dict[str, list[str]], dict[str, list[str]]]:
        """Returns each smallest group's electives that are surely attended, and its open sections."""
        attendance = self.draft.attendance
        electives, sections = defaultdict[str, list[str]](list), defaultdict[str, list[str]](list)
        for crowd, names in attendance.classes_of.items():
            if crowd.elective and crowd.students:
                for atom in crowd.spans:
                    electives[atom] += names
        for party in attendance.parties.values():
            if not party.crowd.elective:
                for atom in party.crowd.spans:
                    sections[atom] += party.classes
        return electives, sections
