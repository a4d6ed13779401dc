"""Makes the starter tables that `softtt init --exams` writes."""

from datetime import date, timedelta
from pathlib import Path

from soft_tt.errors import Findings, refuse
from soft_tt.formats.sheets.text import Grid
from soft_tt.formats.starter import BY_ENROLMENTS
from soft_tt.formats.tables.exams.settings import OFFICE_WEIGHTS
from soft_tt.formats.tables.folder import stem_of, tables_in
from soft_tt.formats.tables.reading import read_classes
from soft_tt.formats.tables.rows.codes import join_subject
from soft_tt.formats.tables.source import Source
from soft_tt.formats.values import cells
from soft_tt.formats.vocabulary.exams import EXAMS, PERIODS
from soft_tt.formats.vocabulary.schema import COURSES, ENROLLMENTS
from soft_tt.model.calendar import Calendar
from soft_tt.model.parts import Term

_HOURS = (("09:00", "12:00"), ("13:00", "16:00"), ("16:30", "19:30"))
_SETTINGS = f"""\
[term]
timezone = "Europe/Prague"   # for calendar export

[exams]
students_per_invigilator = 50
clashes = "hard"          # or a weight for each student with two exams at once
# Once one weight is named, those that are not named are 0.
two_in_a_row = {OFFICE_WEIGHTS.two_in_a_row:<10} # each student with exams in adjacent periods
two_in_a_day = {OFFICE_WEIGHTS.two_in_a_day:<10} # likewise on one date, but not adjacent
overnight = {OFFICE_WEIGHTS.overnight:<13} # the last period of a day, and the next day's first
three_in_a_day = {OFFICE_WEIGHTS.three_in_a_day}
split = {OFFICE_WEIGHTS.split:<17} # each room of an exam beyond its first
split_buildings = {OFFICE_WEIGHTS.split_buildings}
mixed_durations = {OFFICE_WEIGHTS.mixed_durations:<7} # each further length of exam in one room
overrun = {OFFICE_WEIGHTS.overrun:<15} # each student whose extra time outlasts the period
"""
_EXAMS: Grid = [
    ["exam", "course", "title", "duration", "instructor", "features"],
    ["MATH101", "", "Calculus", 120, "Teacher A", ""],
    ["CS101-theory", "CS101", "Programming", 90, "Teacher B", ""],
    ["CS101-practical", "CS101", "Programming", 120, "Teacher B", "computers"],
    ["PHYS101", "", "Mechanics", 120, "Teacher D", ""],
    ["STAT110", "STAT110;ECON110", "Statistics", 90, "Teacher A", ""],
    ["HIST120", "", "History of Science", 120, "Teacher E", ""],
]
_BY_GROUPS: dict[str, Grid] = {
    "groups": [
        ["group", "size", "courses", "electives"],
        ["Year 1", 16, "MATH101;CS101", "PHYS101:10|HIST120:6"],
        ["Year 2", 12, "STAT110;PHYS101", ""],
    ]
}
_BY_ENROLMENTS: dict[str, Grid] = {
    "enrollments": BY_ENROLMENTS[0]["enrollments"],
    "students": [["student", "extra_time", "alone"], ["S003", "25%", ""], ["S004", "30", "yes"]],
}
_OTHERS: dict[str, Grid] = {
    "rooms": [
        ["room", "capacity", "exam_seats", "features"],
        ["Hall", 60, 30, ""],
        ["B12", 20, 10, ""],
        ["Lab 1", 10, "", "computers"],
        ["Lab 2", 10, "", "computers"],
        ["Office", 1, "", "computers"],
    ],
    "invigilators": [["invigilator", "max_duties"], ["I1", 6], ["I2", 6], ["I3", 4], ["I4", ""]],
    "availability": [
        ["instructor", "invigilator", "date", "start", "end", "available"],
        ["Teacher A", "", "2027-04-05", "", "", "no"],
        ["", "I2", "2027-04-06", "09:00", "12:00", "no"],
    ],
    "rules": [
        ["rule", "exams", "penalty"],
        ["precedence", "CS101-theory;CS101-practical", "required"],
        ["max_exams(2,2)", "", 5],
    ],
}


def _periods(first: date, days: int, hours: int, holidays: tuple[date, ...] = ()) -> Grid:
    later = (first + timedelta(n) for n in range(7 * days + len(holidays)))
    dates = [day for day in later if day.weekday() < 5 and day not in holidays][:days]
    return [["date", "start", "end"], *([str(day), *span] for day in dates for span in _HOURS[:hours])]


def starter_session(by_groups: bool) -> tuple[dict[str, Grid], str]:
    """Returns the tables and the settings of a small synthetic session."""
    tables = {"exams": _EXAMS, "periods": _periods(date(2027, 4, 5), 5, 2)}
    return tables | (_BY_GROUPS if by_groups else _BY_ENROLMENTS) | _OTHERS, _SETTINGS


def session_for_term(folder: Path) -> dict[str, Grid]:
    """Returns an exam for each course of the folder's tables, and periods for two weeks after the term."""
    source = Source(folder, None, Findings(), may_be_partial=True)
    if source.has(EXAMS):
        raise refuse(
            str(folder), "already holds an exams table", f"Edit it, and run `softtt check {folder} --exams`"
        )
    if source.has(COURSES):
        problem = read_classes(source, skip_unknown=True)
        titles = {cls.course: cls.title for cls in problem.unscheduled}
        titles |= {cls.course: titles.get(cls.course) or cls.title for cls in reversed(problem.classes)}
        rows: Grid = [[course, titles[course], 120] for course in sorted(titles)]
    elif source.has(ENROLLMENTS):
        join_subject(table := source.table(ENROLLMENTS))
        codes = {code for text in table.distinct("course") for code in cells.parse_list(text)}
        rows = [[code, "", 120] for code in sorted(codes)]
    else:
        rows = []
    if not rows:
        raise refuse(
            str(folder), "has tables, but no courses to make exams for", "Name a new or empty folder"
        )
    tables: dict[str, Grid] = {"exams": [["exam", "title", "duration"], *rows]}
    if not source.has(PERIODS) and not source.settings.exams:
        is_taken = any(stem_of(file).lower() == "periods" for file in tables_in(folder))
        term = source.settings.term
        tables["exam_periods" if is_taken else "periods"] = _periods(
            _monday_after(term), 10, 3, term.holidays
        )
    return tables


def _monday_after(term: Term) -> date:
    weeks = Calendar(term).week_starts
    last = weeks[-1] + timedelta(6) if weeks else date.today()
    return last + timedelta(7 - last.weekday())
