"""Reads the periods of an exam session, from their table or from the dates and hours under [exams]."""

from collections.abc import Iterable, Iterator
from datetime import date, timedelta
from functools import partial
from itertools import pairwise

from soft_tt import limits
from soft_tt.errors import Findings, InputError, refuse
from soft_tt.formats.tables.exams.optional import clear_inapplicable
from soft_tt.formats.tables.exams.settings import SessionSettings, where_set
from soft_tt.formats.tables.rows.layouts import arrange
from soft_tt.formats.tables.rows.table import Table
from soft_tt.formats.tables.settings import FILE_NAME, Settings
from soft_tt.formats.tables.source import Source
from soft_tt.formats.values import cells
from soft_tt.formats.values.dates import order_of, parse_ranges
from soft_tt.formats.values.exams import parse_exam_length, parse_penalty_of_use
from soft_tt.formats.vocabulary.exams import PERIODS
from soft_tt.model.consistency import too_many
from soft_tt.model.exams.parts import Exam, ExamPeriod
from soft_tt.model.times import MIDNIGHT
from soft_tt.phrases import listing

_WEEKDAYS = 0b11111
_LONGEST = timedelta(weeks=limits.WEEKS - 1)
_EXAMPLE = 'first = 2027-05-10, last = 2027-05-21 and hours = ["09:00-12:00", "14:00-17:00"]'


def read_periods(source: Source, session: SessionSettings, findings: Findings) -> list[ExamPeriod]:
    """Returns the periods in order of time. It raises `InputError` if there are none to go on with."""
    if source.has(PERIODS):
        table, errors = source.table(PERIODS, findings=findings), len(findings.errors)
        periods, home = list(_from_table(table, source.settings, session)), table.name
        if len(findings.errors) > errors:  # Each pin to a period that was not read would look wrong too.
            findings.raise_errors()
        if session.first or session.last or session.dates or session.hours:
            findings.warn(FILE_NAME, f"the dates and hours under [exams] are ignored in favour of {home}")
    else:
        periods, home = list(_from_settings(source.settings, session)), where_set("first")
    for finding in too_many("periods", len(periods), limits.PERIODS, home):
        raise InputError(finding)
    if not periods:
        findings.raise_errors()
        raise refuse(home, "gives no period", "Give the session at least one date on which exams are held")
    periods.sort(key=lambda period: (period.date, period.start))
    _check_span(periods[0].date, periods[-1].date, periods[-1].source)
    for earlier, later in pairwise(periods):
        if (earlier.date, earlier.start) == (later.date, later.start):
            what = f"{later.label} starts together with the period in {earlier.source}"
            findings.error(later.source, what, "Keep the longer one, since shorter exams fit in it too")
    return periods


def check_overlaps(periods: list[ExamPeriod], exams: Iterable[Exam], findings: Findings) -> None:
    """Refuses periods that overlap, since exams in different periods are never taken to clash."""
    lengths = {exam.duration for exam in exams}
    for earlier, later in pairwise(periods):
        longest = max((n or earlier.minutes for n in lengths if (n or 0) <= earlier.minutes), default=0)
        if earlier.date == later.date and earlier.start < later.start < earlier.start + longest:
            what = f"{later.label} starts while an exam of {earlier.label} may still be running"
            remedy = "Move or shorten one. If no clash can come of it, set may_overlap = true under [exams]"
            findings.error(later.source, what, remedy)


def _check_span(first: date, last: date, where: str) -> None:
    if last - first > _LONGEST:
        what = f"the session runs from {first} to {last}, above the limit of {_LONGEST.days // 7} weeks"
        raise refuse(where, what, "Check the years")


def _exam_days(
    ranges: Iterable[tuple[date, date]], settings: Settings, session: SessionSettings, where: str
) -> Iterator[date]:
    """Yields each date that is listed singly, and the working days of each range."""
    holidays = frozenset(settings.term.holidays) if session.holidays is None else session.holidays
    for first, last in ranges:
        _check_span(first, last, where)
        for day in (first + timedelta(n) for n in range((last - first).days + 1)):
            if first == last or ((session.days or _WEEKDAYS) >> day.weekday() & 1 and day not in holidays):
                yield day


def _from_table(table: Table, settings: Settings, session: SessionSettings) -> Iterator[ExamPeriod]:
    arrange(table, settings.day_names())
    clear_inapplicable(table, "penalty")
    table.claim([index for _, index in table.rivals.get("label", [])], "label")
    if table.has("start") and not table.has("date"):
        table.index["date"] = table.index["start"]  # as in `2027-05-10 09:00`
        if not all(cells.reads(parse_ranges, text) for text in table.distinct("date")):
            del table.index["date"]
    order = settings.files.date_order or order_of(table.distinct("date"))
    for row in table.rows():
        row.required("date"), row.required("start")
        ranges = row.get("date", partial(parse_ranges, order=order), [])
        (start, end), length = row.span(), row.get("duration", parse_exam_length, None)
        penalty = row.get("penalty", parse_penalty_of_use, 0)
        if row.failed or start is None or penalty is None:
            continue
        if end is None and not (length := length or session.duration):
            row.error("end", "is not given", "Say when the period ends, or give its duration")
        elif end is not None and length and start + length != end:
            row.error("duration", "differs from the time between start and end", "Keep one of them")
        else:
            end = end or start + (length or 0)
            for day in _exam_days(ranges, settings, session, row.where("date")):
                yield ExamPeriod(date=day, start=start, end=end, penalty=penalty, source=row.where())


def _from_settings(settings: Settings, session: SessionSettings) -> Iterator[ExamPeriod]:
    stated = {"hours": session.hours} | (
        {} if session.dates else {"first": session.first, "last": session.last}
    )
    if missing := [key for key, value in stated.items() if not value]:
        what = f"there is no periods table, and [exams] does not give {listing(missing)}"
        raise refuse(FILE_NAME, what, f"Add periods.csv with date, start and end, or set {_EXAMPLE}")
    ranges = list(session.dates)
    if session.first and session.last:
        if session.last < session.first:
            raise refuse(
                where_set("last"), f"{session.last} is before {session.first}", "Correct one of them"
            )
        ranges.append((session.first, session.last))
    for day in sorted(set(_exam_days(ranges, settings, session, where_set("last")))):
        for start, end in session.hours:
            if end is None and not session.duration:
                raise refuse(
                    where_set("hours"), "gives no end", 'Write it like ["09:00-12:00"], or set duration'
                )
            end = end or min(2 * MIDNIGHT, start + (session.duration or 0))
            yield ExamPeriod(date=day, start=start, end=end, source=where_set("hours"))
