"""Reads a problem from its tables."""

from collections.abc import Callable
from contextlib import suppress
from copy import deepcopy
from datetime import timedelta
from functools import partial, reduce
from operator import or_
from pathlib import Path
from typing import Literal

from soft_tt.errors import Findings, InputError
from soft_tt.formats.tables.exams.binding import Binding, Binds
from soft_tt.formats.tables.exams.people import claim_arrangements
from soft_tt.formats.tables.follows import check_follows
from soft_tt.formats.tables.readers.assumed import assumed_values
from soft_tt.formats.tables.readers.classes import finish_classes, unscheduled_classes
from soft_tt.formats.tables.readers.courses import read_courses
from soft_tt.formats.tables.readers.draft import Draft
from soft_tt.formats.tables.readers.groups import read_groups, settle_groups
from soft_tt.formats.tables.readers.preferences import read_availability, read_preferences
from soft_tt.formats.tables.readers.resources import read_resources
from soft_tt.formats.tables.readers.rooms import read_rooms, read_travel
from soft_tt.formats.tables.readers.rules import read_rules
from soft_tt.formats.tables.readers.staffing.choices import settle_choices, warn_of_default_loads
from soft_tt.formats.tables.readers.staffing.instructors import LIMITS, finish_instructors, read_instructors
from soft_tt.formats.tables.readers.staffing.teaching import read_teaching
from soft_tt.formats.tables.readers.students import read_enrollments, read_joint_enrollments
from soft_tt.formats.tables.readers.times import hours_on_offer, read_times
from soft_tt.formats.tables.rounding import warn_of_rounding
from soft_tt.formats.tables.rows.dating import Dating
from soft_tt.formats.tables.rows.layouts import arrange
from soft_tt.formats.tables.rows.table import Table
from soft_tt.formats.tables.settings import FILE_NAME, Settings
from soft_tt.formats.tables.source import Source
from soft_tt.formats.validation import validating
from soft_tt.formats.vocabulary import schema
from soft_tt.formats.vocabulary.exams import EXAMS, STUDENTS
from soft_tt.model.calendar import Calendar
from soft_tt.model.problem import Problem
from soft_tt.phrases import listing

# Each table, its reader, and the tables without which its rows would all seem wrong.
_STEPS = (
    (schema.ROOMS, read_rooms, ()),
    (schema.TIMES, read_times, ()),
    (schema.TRAVEL, read_travel, (schema.ROOMS,)),
    (schema.GROUPS, read_groups, ()),
    (schema.COURSES, read_courses, ()),
    (schema.ENROLLMENTS, read_enrollments, (schema.COURSES,)),
    (schema.JOINT, read_joint_enrollments, (schema.COURSES,)),
    (schema.TEACHING, read_teaching, (schema.COURSES,)),
    (schema.INSTRUCTORS, read_instructors, (schema.COURSES, schema.TEACHING)),
    (schema.PREFERENCES, read_preferences, (schema.COURSES, schema.TEACHING)),
    (schema.AVAILABILITY, read_availability, (schema.COURSES, schema.TEACHING)),
    (schema.RULES, read_rules, (schema.COURSES, schema.TEACHING)),
    (schema.RESOURCES, read_resources, ()),
)


def _read(reader: Callable[[Draft, Table], None], source: Source, draft: Draft, table: Table) -> None:
    """Reads a table, but for the rows and columns that are for exams alone."""
    is_shared = source.has(EXAMS) and table.schema in (schema.PREFERENCES, schema.AVAILABILITY, schema.RULES)
    if is_shared and Binding(source, draft).keep(table, Binds.CLASSES) and not table.body:
        return
    if source.has(STUDENTS) and table.schema is schema.ENROLLMENTS:
        claim_arrangements(table)
    arrange(table, draft.days)
    draft.dating.arrange(table)
    reader(draft, table)


def _instructors_named(source: Source) -> list[str]:
    named = []
    for table in filter(source.has, (schema.PREFERENCES, schema.AVAILABILITY, schema.RULES)):
        with suppress(InputError):  # It is reported when the table's turn comes.
            named += source.table(table).distinct("instructor")
    for table in filter(source.has, (schema.TEACHING, schema.INSTRUCTORS)) if _is_staffed(source) else ():
        with suppress(InputError):
            named += source.table(table).distinct("instructor")
    return named


def _is_staffed(source: Source) -> bool:
    """Tells whether there is a table of who may teach what, or of how much they may teach."""
    with suppress(InputError):  # It is reported when the table's turn comes.
        if source.has(schema.INSTRUCTORS) and any(map(source.table(schema.INSTRUCTORS).has, LIMITS)):
            return True
    return source.has(schema.TEACHING)


def _draft(source: Source, skip_unknown: bool, calendar: Calendar) -> Draft:
    """Reads every table into a draft. A table is skipped if one that it depends on cannot be read."""
    settings = source.settings
    draft = Draft(
        settings,
        skip_unknown,
        source.has(schema.ROOMS),
        source.has(schema.ENROLLMENTS),
        partial(_instructors_named, source),
        settings.day_names(),
        Dating(calendar, settings.files.date_order),
        _is_staffed(source),
    )
    defines = {"rooms": draft.room_names, "times": draft.pattern_names, "resources": draft.resource_names}
    defines |= {"groups": draft.group_names}
    unreadable = []
    for table, reader, needs in _STEPS:
        if table is schema.JOINT and schema.COURSES not in unreadable:
            settle_groups(draft)
        is_skipped = any(need in unreadable for need in needs)
        if table is schema.INSTRUCTORS and not is_skipped:
            settle_choices(draft)
        if is_skipped:
            source.read(table, lambda _: None)
        elif not source.read(table, partial(_read, reader, source, draft)):
            unreadable.append(table)
            if table.name in defines:
                defines[table.name].is_unreadable = True
    if schema.COURSES in unreadable:
        source.findings.raise_errors()
    return draft


def _calendar(settings: Settings, days: int) -> Calendar:
    return Calendar(settings.term_teaching(days), days)


def _warn_of_stray_holidays(calendar: Calendar, findings: Findings) -> None:
    if calendar.holidays:
        first, last = calendar.term.start, calendar.week_starts[-1] + timedelta(6)
        if first and (stray := sorted(day for day in calendar.holidays if not first <= day <= last)):
            what = (
                f"outside the term, {first} to {last}, and so without effect: {listing(map(str, stray), 3)}"
            )
            findings.warn(f"{FILE_NAME}, term.holidays", what, "Check the year, and start and weeks")


def _clashes(draft: Draft) -> Literal["hard", "soft"]:
    """Returns whether the clashes of groups are hard or soft.

    Groups that only the enrollments table names may clash, as its students may.
    """
    settings, groups = draft.settings.groups, draft.named_groups.values()
    are_enrolled = groups and all(group.column == "student" for group in groups)
    return "soft" if are_enrolled and "clashes" not in settings.model_fields_set else settings.clashes


def read_tables(
    path: Path, workbook: bytes | None = None, skip_unknown: bool = False, findings: Findings | None = None
) -> Problem:
    """Reads a problem from a folder, a workbook or a lone table.

    `findings` is told how each table was read, even if the reading fails.
    """
    return read_classes(Source(path, workbook, findings or Findings()), skip_unknown)


def read_classes(source: Source, skip_unknown: bool = False) -> Problem:
    """Reads a term's classes from tables that have been found."""
    findings = source.findings
    before = deepcopy(vars(findings))
    # Which week a date lies in can depend on the days that classes take, which the tables have yet to tell.
    calendar = _calendar(source.settings, source.settings.grid.days)
    for _ in range(2):
        vars(findings).update(deepcopy(before))
        draft = _draft(source, skip_unknown, calendar)
        classes = finish_classes(draft)
        days = reduce(
            or_,
            {time.days for times in {id(c.times): c.times for c in classes}.values() for time in times},
            0,
        )
        guess, calendar = calendar, _calendar(source.settings, days or source.settings.grid.days)
        if not draft.dating.was_used or calendar.week_starts == guess.week_starts:
            break
    _warn_of_stray_holidays(calendar, findings)
    warn_of_rounding(
        draft.rules, classes, draft.weeks, draft.settings.slot, draft.settings.people.pause, findings
    )
    warn_of_default_loads(draft)
    instructors = finish_instructors(draft, findings)
    check_follows(calendar, f"{FILE_NAME}, term.follows", findings)
    findings.raise_errors()
    with validating(str(source.path)):
        return Problem(
            name=draft.settings.name or source.name,
            calendar_name=draft.settings.name,  # A folder may be renamed or copied, so its name will not do.
            hours=hours_on_offer(draft),
            own_columns=draft.own_columns,
            slot=draft.settings.slot,
            term=calendar.term,
            weights=draft.settings.weights,
            rooms=tuple(draft.rooms.values()),
            travel=tuple((a, b, minutes) for (a, b), minutes in draft.travel.items() if minutes),
            classes=tuple(classes),
            rules=tuple(draft.rules),
            resources=tuple(draft.resources),
            enrollments={student: tuple(courses) for student, courses in draft.enrollments.items()},
            section_pins={student: tuple(names) for student, names in draft.pins.items() if names},
            joint_enrollments=tuple(draft.joint),
            groups=tuple(draft.groups.values()),
            group_clashes=_clashes(draft),
            assumed=assumed_values(draft),
            pause=draft.settings.people.pause,
            unscheduled=tuple(unscheduled_classes(draft)),
            instructors=tuple(instructors),
            warnings=tuple(map(str, findings.warnings)),
            ignored_columns=findings.ignored_columns,
        )
