"""Decides whether a row of preferences, availability or rules binds classes, exams or both.

Both readers ask the same question here, so that no row can be passed over by both.
"""

from collections.abc import Callable
from contextlib import suppress
from datetime import date, timedelta
from enum import Flag, auto
from functools import cached_property

from soft_tt.errors import Findings, InputError
from soft_tt.formats.sheets.keys import heading_key
from soft_tt.formats.tables.exams.periods import read_periods
from soft_tt.formats.tables.exams.settings import read_session_settings
from soft_tt.formats.tables.readers.draft import Draft
from soft_tt.formats.tables.readers.preferences import find_marks, is_absence
from soft_tt.formats.tables.rows.dating import DATE_COLUMNS
from soft_tt.formats.tables.rows.names import Names
from soft_tt.formats.tables.rows.table import Table
from soft_tt.formats.tables.source import Source
from soft_tt.formats.values import cells
from soft_tt.formats.values.dates import order_of, parse_ranges
from soft_tt.formats.values.exams import is_exam_type, is_load_limit
from soft_tt.formats.vocabulary.exams import EXAMS, INVIGILATORS
from soft_tt.formats.vocabulary.schema import COURSES
from soft_tt.model.calendar import Calendar

Span = tuple[date, date]


class Binds(Flag):
    """Names what a row holds for."""

    CLASSES = auto()
    EXAMS = auto()
    BOTH = CLASSES | EXAMS


# What the column `exam` may hold in place of names.
MARKS = {
    **dict.fromkeys(("yes", "y", "x", "true", "all", "any", "only", "exam", "exams"), Binds.EXAMS),
    **dict.fromkeys(("too", "also", "both"), Binds.BOTH),
    **dict.fromkeys(("no", "n", "false", "-", "class", "classes"), Binds.CLASSES),
}


def find_exam_column(table: Table) -> None:
    """Takes a column such as `applies_to` for the column `exam`, if it holds only its marks."""
    for index, heading, values in table.spare_columns():
        is_headed_so = heading_key(heading) in ("appliesto", "for", "scope", "binds")
        if is_headed_so and values and all(text.casefold() in MARKS for text in values):
            table.index.setdefault("exam", index)
    if "exam" in table.index and table.index["exam"] in table.dismissed:
        del table.index["exam"]
    table.claim_parts("exam", "invigilator")


class Binding:
    """Sorts the rows of the tables that classes and exams share."""

    def __init__(self, source: Source, draft: Draft) -> None:
        """Takes note of the names in the courses table, which must have been read into the draft."""
        self._source, self._draft = source, draft
        self._teachers = Names("instructor", "", draft.instructor_names.exact)
        self._has_exam_classes = any(is_exam_type(cls.type) for cls in draft.classes.values())

    def keep(self, table: Table, wanted: Binds) -> int:
        """Drops the rows that do not bind what is wanted, and returns how many those were."""
        find_exam_column(table)
        if not self._source.has(COURSES):
            return 0
        if table.schema.name == "availability":
            find_marks(table)
        columns = ("exam", "invigilator", "instructor", "type", "class", "classes", "course", "rule", "days")
        cell_of = {column: table.cell(column) for column in (*columns, "penalty", "available", *DATE_COLUMNS)}
        if table.schema.name == "rules" and not table.has("rule"):
            cell_of["rule"], cell_of["type"] = cell_of["type"], cell_of["rule"]
        dates = [text for column in DATE_COLUMNS for text in table.distinct(column)]
        order = self._source.settings.files.date_order or order_of(dates)
        dropped = table.keep_rows(
            lambda values: wanted in self._binds(lambda column: cell_of[column](values), order)
        )
        if (
            wanted is Binds.CLASSES
            and not self._has_exam_classes
            and any(map(_has_exam, table.distinct("type")))
        ):
            table.rewrite("type", _without_exam)
        return dropped

    def _binds(self, cell: Callable[[str], str], order: str | None) -> Binds:
        if cell("invigilator") or is_load_limit(cell("rule")):
            return Binds.EXAMS
        if exam := cell("exam"):
            return Binds.EXAMS if exam in self._exams.exact else MARKS.get(exam.casefold(), Binds.EXAMS)
        if not self._has_exam_classes and _has_exam(cell("type")):
            return Binds.BOTH if _without_exam(cell("type")) else Binds.EXAMS
        if classes := self._draft.class_names.split(cell("class") or cell("classes")):
            are_exams = all(name in self._exams and name not in self._draft.class_names for name in classes)
            return Binds.EXAMS if are_exams else Binds.CLASSES
        people = self._draft.people.split(cell("instructor")) if cell("instructor") else []
        if people and all(name not in self._teachers and name in self._exam_staff for name in people):
            return Binds.EXAMS
        return Binds.CLASSES if cell("rule") or cell("type") else self._by_dates(cell, order)

    def _by_dates(self, cell: Callable[[str], str], order: str | None) -> Binds:
        try:
            ranges = stated_ranges({column: cell(column) for column in DATE_COLUMNS}, order)
        except InputError:
            return Binds.BOTH  # Each reader reports it.
        if not ranges:
            return Binds.CLASSES
        is_in_term, is_in_session = _touch(ranges, self._term), _touch(ranges, self._session)
        if not is_in_term:
            return Binds.EXAMS if is_in_session else Binds.BOTH
        if not (is_in_session and self._session):
            return Binds.CLASSES
        # A row for the term's weekly classes often has dates that run on into the weeks of exams.
        mark = cell("penalty") or cell("available")
        is_leave = is_absence(mark) and cell("penalty") != "0" and not (cell("days") or cell("course"))
        return Binds.BOTH if is_leave or min(ranges)[0] >= self._session[0] else Binds.CLASSES

    @cached_property
    def _term(self) -> Span | None:
        settings = self._source.settings
        weeks = Calendar(settings.term_teaching(settings.grid.days), settings.grid.days).week_starts
        return (weeks[0], weeks[-1] + timedelta(6)) if weeks else None

    @cached_property
    def _session(self) -> Span | None:
        with suppress(InputError):  # It is reported when the exams are read.
            session = read_session_settings(self._source.settings, Findings())
            periods = read_periods(self._source, session, Findings())
            return periods[0].date, periods[-1].date
        return None

    @cached_property
    def _exams(self) -> Names:
        return Names("exam", "", self._source.values(EXAMS, "exam"))

    @cached_property
    def _exam_staff(self) -> Names:
        examiners = (
            name
            for text in self._source.values(EXAMS, "instructor")
            for name in self._draft.people.split(text)
        )
        return Names("instructor", "", [*examiners, *self._source.values(INVIGILATORS, "invigilator")])


def stated_ranges(texts: dict[str, str], order: str | None) -> list[Span]:
    """Returns the ranges of dates in a row's cells `date`, `start_date` and `end_date`."""
    found = {
        column: parse_ranges(text, order)
        for column, text in texts.items()
        if text and not cells.is_placeholder(text)
    }
    if not found or "date" in found:
        return found.get("date", [])
    first = found["start_date"][0][0] if "start_date" in found else date.min
    return [(first, found["end_date"][-1][1] if "end_date" in found else date.max)]


def _touch(ranges: list[Span], span: Span | None) -> bool:
    return span is not None and any(first <= span[1] and span[0] <= last for first, last in ranges)


def _has_exam(types: str) -> bool:
    return any(map(is_exam_type, cells.parse_list(types)))


def _without_exam(types: str) -> str:
    return cells.write_list([item for item in cells.parse_list(types) if not is_exam_type(item)])
