"""Holds an exam session while its tables are being read."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from datetime import date
from functools import cached_property, partial

from soft_tt.formats.sheets.columns import Columns
from soft_tt.formats.tables.exams.binding import stated_ranges
from soft_tt.formats.tables.exams.settings import SessionSettings
from soft_tt.formats.tables.readers.draft import Draft
from soft_tt.formats.tables.rows.dating import DATE_COLUMNS, Dating
from soft_tt.formats.tables.rows.names import Names
from soft_tt.formats.tables.rows.row import Row
from soft_tt.formats.values import cells
from soft_tt.formats.values.dates import order_of, parse_ranges
from soft_tt.formats.values.days import parse_days
from soft_tt.model.calendar import Calendar
from soft_tt.model.exams.parts import DatedSpan, Exam, ExamPeriod, ExamRoom, Invigilator, Needs
from soft_tt.model.exams.rules import ExamRule, LoadLimit
from soft_tt.model.parts import Term
from soft_tt.model.times import EVERY_DAY, MIDNIGHT, Time, mask_of


class SessionDating(Dating):
    """Reads when a row applies, as times in the weeks of the session. Only dates with periods count."""

    def __init__(self, periods: list[ExamPeriod], order: str | None) -> None:
        first, last = periods[0].date, periods[-1].date
        super().__init__(
            Calendar(Term(start=first, weeks=((last - first).days + first.weekday()) // 7 + 1)), order
        )
        self._week_of = {
            period.date: ((period.date - first).days + first.weekday()) // 7 for period in periods
        }
        self.shown_order = order  # of the table that is being read

    def arrange(self, table: Columns) -> None:
        dates = [text for column in DATE_COLUMNS for text in table.distinct(column)]
        self.shown_order = self.order or order_of(dates)

    def windows(self, row: Row) -> list[Time]:
        """Returns the times that a row names. They are in no week if none of its dates has a period."""
        if row.text("weeks"):
            row.error("weeks", "exams go by dates, not by weeks", "Give date, or start_date and end_date")
        texts = {
            column: row.text(column) for column in DATE_COLUMNS if not cells.is_placeholder(row.text(column))
        }
        if not (texts or any(map(row.text, ("days", "start", "end")))):
            return []
        for column in texts:
            row.get(column, partial(parse_ranges, order=self.shown_order), None)
        (start, end), days = row.span(), row.get("days", parse_days, EVERY_DAY)
        if row.failed:
            return []
        ranges = stated_ranges(texts, self.shown_order) or [(date.min, date.max)]
        if ranges[0][1] < ranges[0][0]:
            row.error(
                "end_date", f"{ranges[0][1]} is before the start, {ranges[0][0]}", "Correct one of them"
            )
        dates = [day for day in self._week_of if any(first <= day <= last for first, last in ranges)]
        if texts and not (dates or row.failed):
            what = f"no exam is held then; the session runs from {min(self._week_of)} to {max(self._week_of)}"
            row.warn(next(iter(texts)), what, "Check the date")
        elif texts and dates and not any(days >> day.weekday() & 1 for day in dates):
            row.error("days", "none of its dates is then", "Clear this cell")
        weeks = [mask_of(self._week_of[day] for day in dates if day.weekday() == n) for n in range(7)]
        return [Time(1 << n, start or 0, end or MIDNIGHT, weeks[n]) for n in range(7) if days >> n & 1]

    def spans(self, windows: Iterable[Time], source: str) -> Iterator[DatedSpan]:
        """Turns times into the hours of single dates."""
        for window in filter(lambda time: time.weeks, windows):
            for day, week in self._week_of.items():
                if window.days >> day.weekday() & window.weeks >> week & 1:
                    yield DatedSpan(date=day, start=window.start, end=window.end, source=source)


class OpenNames(Names):
    """Holds names that no table defines, so that each new one is taken as it comes."""

    def lookup(self, text: str, row: Row, column: str) -> str | None:
        if (name := super().lookup(text, row, column)) is None:
            self.add(text, text)
        return name or text


@dataclass(kw_only=True)
class SessionDraft(Draft):
    """Adds the exams to what the term's readers have gathered of rooms, courses, groups and enrolments."""

    dating: SessionDating
    session: SessionSettings
    periods: list[ExamPeriod]
    exams: dict[str, Exam] = field(default_factory=dict)
    exam_rows: dict[str, Row] = field(default_factory=dict)
    exam_rooms: dict[str, ExamRoom] = field(default_factory=dict)
    needs: dict[str, Needs] = field(default_factory=dict)
    members: dict[str, list[str]] = field(default_factory=dict)  # by group; at first only those named
    invigilators: dict[str, Invigilator] = field(default_factory=dict)
    exam_rules: list[ExamRule] = field(default_factory=list)
    load_limits: list[LoadLimit] = field(default_factory=list)
    exam_groups: dict[str, tuple[str, ...]] = field(default_factory=dict)  # those that an exam's row names
    exam_classes: dict[str, list[str]] = field(default_factory=dict)  # likewise

    exam_names: Names = field(default_factory=lambda: Names("exam", "the exams table"))
    invigilator_names: Names = field(default_factory=lambda: Names("invigilator", "the invigilators table"))

    @property
    def weeks(self) -> int:
        return self.dating.weeks

    def meets(self, course: str) -> bool:
        """Keeps the students of every course, since one without meetings may still have an exam."""
        return True

    def course_codes(self, text: str) -> list[str]:
        """Splits at spaces even where only some of the codes are known, as the others may have no exam."""
        codes, known = super().course_codes(text), self.course_names
        is_new = isinstance(known, OpenNames) and len(codes) == 1 and codes[0] not in known
        if is_new and any(word in self._examined and not word.isdigit() for word in text.split()):
            return text.split()
        return codes

    @cached_property
    def _examined(self) -> set[str]:
        return {course for exam in self.exams.values() for course in exam.courses}

    def change(self, name: str, **changes: object) -> None:
        self.exams[name] = self.exams[name].model_copy(update=changes)
