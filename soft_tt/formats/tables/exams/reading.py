"""Reads an exam session from its tables."""

from collections import defaultdict
from collections.abc import Callable
from functools import partial

from soft_tt.errors import InputError
from soft_tt.formats.sheets.headings import Schema
from soft_tt.formats.tables.exams.binding import Binding, Binds, find_exam_column
from soft_tt.formats.tables.exams.candidates import Candidates
from soft_tt.formats.tables.exams.draft import OpenNames, SessionDating, SessionDraft
from soft_tt.formats.tables.exams.exams import read_course_list, read_exam_rooms, read_exams
from soft_tt.formats.tables.exams.people import (
    exam_key,
    read_exam_enrollments,
    read_invigilators,
    read_students,
)
from soft_tt.formats.tables.exams.periods import check_overlaps, read_periods
from soft_tt.formats.tables.exams.preferences import read_exam_availability, read_exam_preferences
from soft_tt.formats.tables.exams.rules import read_exam_rules
from soft_tt.formats.tables.exams.settings import read_session_settings
from soft_tt.formats.tables.readers.groups import read_groups, settle_groups
from soft_tt.formats.tables.rows.layouts import arrange
from soft_tt.formats.tables.rows.table import Table
from soft_tt.formats.tables.source import Source
from soft_tt.formats.validation import validating
from soft_tt.formats.vocabulary import schema
from soft_tt.formats.vocabulary.exams import EXAMS, INVIGILATORS, STUDENTS, TWINS
from soft_tt.model.exams.problem import ExamProblem
from soft_tt.phrases import count

Reader = Callable[[SessionDraft, Table], None]
_BINDING: tuple[tuple[Schema, Reader], ...] = (
    (schema.PREFERENCES, read_exam_preferences),
    (schema.AVAILABILITY, read_exam_availability),
    (schema.RULES, read_exam_rules),
)


def read_session(source: Source, skip_unknown: bool = False) -> ExamProblem:
    """Reads the exam session of a folder, a workbook or a lone table."""
    return _SessionTables(source, skip_unknown).problem()


class _SessionTables:
    """Reads the tables of one session into a draft, each after those that it refers to."""

    def __init__(self, source: Source, skip_unknown: bool) -> None:
        self.source, self.findings, settings = source, source.findings, source.settings
        session = read_session_settings(settings, self.findings)
        try:
            periods = read_periods(source, session, self.findings)
        except InputError as error:
            if not self.findings.errors:  # Otherwise it only follows from a setting that was unreadable.
                self.findings.absorb(error)
            self.findings.raise_errors()
            raise
        self.draft = SessionDraft(
            settings,
            skip_unknown and source.has(schema.COURSES),
            self._has(schema.ROOMS),
            self._has(schema.ENROLLMENTS),
            lambda: [text for table, _ in _BINDING for text in source.values(table, "instructor")],
            settings.day_names(),
            dating=SessionDating(periods, settings.files.date_order),
            session=session,
            periods=periods,
        )

    def problem(self) -> ExamProblem:
        source, draft, findings = self.source, self.draft, self.findings
        draft.room_names.is_unreadable = not self._read(schema.ROOMS, read_exam_rooms)
        draft.group_names.is_unreadable = not self._read(schema.GROUPS, read_groups)
        if not self._read(schema.COURSES, read_course_list):
            findings.raise_errors()
        for text in (
            *source.values(schema.TEACHING, "instructor"),
            *source.values(schema.INSTRUCTORS, "instructor"),
        ):
            for name in draft.people.split(text):
                draft.instructor_names.alias(name, name)
        binding = Binding(source, draft)
        if not self._read(EXAMS, read_exams):
            findings.raise_errors()
        self._read_candidates()
        draft.invigilator_names.is_unreadable = not self._read(INVIGILATORS, read_invigilators)
        for table, reader in _BINDING:
            source.read(table, partial(self._read_shared, reader, binding))
            if source.has(TWINS[table.name]):
                self._read(table, partial(_read_whole, reader))
        if not draft.session.may_overlap:
            check_overlaps(draft.periods, draft.exams.values(), findings)
        if source.has(schema.JOINT) and not source.has(schema.COURSES):
            what = "the joint enrollments are not used, since an exam session needs each student's exams"
            findings.warn(str(source.path), what, "Give an enrollments table or a groups table")
        findings.raise_errors()
        with validating(str(source.path)):
            return self._assemble()

    def _has(self, table: Schema) -> bool:
        return self.source.has(table) or self.source.has(TWINS[table.name])

    def _read(self, table: Schema, reader: Reader) -> bool:
        """Reads a table, or its twin for exams. Returns False if it is there and cannot be read at all."""
        twin = TWINS.get(table.name)
        home = twin if twin and self.source.has(twin) else table
        return self.source.read(table, partial(self._arranged, reader), home)

    def _arranged(self, reader: Reader, table: Table) -> None:
        if reader is not read_course_list:
            arrange(table, self.draft.days)
            self.draft.dating.arrange(table)
        reader(self.draft, table)

    def _read_shared(self, reader: Reader, binding: Binding, table: Table) -> None:
        if dropped := binding.keep(table, Binds.EXAMS):
            verb = "are" if dropped > 1 else "is"
            self.findings.notes.append(f"{count(dropped, 'row')} of {table.name} {verb} for classes alone.")
        if table.body or not dropped:
            self._arranged(reader, table)

    def _read_candidates(self) -> None:
        """Reads who takes what. Without a courses table, any code may be a course that has no exam."""
        draft, known = self.draft, self.draft.course_names
        if not draft.classes:
            known.home = draft.instructor_names.home = "the exams table"
            draft.course_names = OpenNames(known.kind, known.home, known.exact)
        self._read(schema.ENROLLMENTS, read_exam_enrollments)
        self._read(STUDENTS, read_students)
        for name, members in draft.members.items():
            if draft.named_groups[name].size is None:
                draft.named_groups[name].size = len(set(members))
        draft.sections = defaultdict(list, draft.sections)
        settle_groups(draft)
        candidates = Candidates(draft, self.findings)
        candidates.settle()
        examined = {code for exam in draft.exams.values() for code in (*exam.courses, exam_key(exam.id))}
        examined.update(
            draft.lessons[name][0].course for names in draft.exam_classes.values() for name in names
        )
        if words := candidates.unexamined(examined):
            if draft.classes:
                self.findings.notes.append(f"{words}.")
            else:
                self.findings.warn("", words, "Nothing is needed unless a code is misspelt")
        for course in [] if draft.classes else draft.course_names.exact.values():
            known.alias(course, course)
        draft.course_names = known

    def _assemble(self) -> ExamProblem:
        draft, settings, session = self.draft, self.source.settings, self.draft.session
        rooms, exams = draft.exam_rooms.values(), draft.exams.values()
        penalties = [
            *(
                item.penalty or 0
                for items in (draft.periods, rooms, draft.exam_rules, draft.load_limits)
                for item in items
            ),
            *(cost for room in rooms for cost in room.period_penalties.values()),
            *(
                cost
                for exam in exams
                for cost in (*exam.period_penalties.values(), *exam.room_penalties.values())
            ),
        ]
        return ExamProblem(
            name=session.name or settings.name or self.source.name,
            calendar_name=session.name or settings.name,
            timezone=settings.term.timezone,
            weights=session.exam_weights(penalties),
            periods=tuple(draft.periods),
            rooms=tuple(rooms),
            exams=tuple(exams),
            rules=tuple(draft.exam_rules),
            load_limits=tuple(draft.load_limits),
            needs=draft.needs,
            groups={name: tuple(members) for name, members in draft.members.items()},
            invigilators=tuple(draft.invigilators.values()),
            students_per_invigilator=session.students_per_invigilator,
            warnings=tuple(map(str, self.findings.warnings)),
        )


def _read_whole(reader: Reader, draft: SessionDraft, table: Table) -> None:
    find_exam_column(table)
    reader(draft, table)
