"""Reads a problem from its tables."""

from collections.abc import Callable
from contextlib import suppress
from functools import partial
from pathlib import Path

from soft_tt.errors import Findings, InputError
from soft_tt.formats.tables import schema
from soft_tt.formats.tables.classes import finish_classes
from soft_tt.formats.tables.constraints import read_preferences, read_resources, read_rules
from soft_tt.formats.tables.courses import read_courses
from soft_tt.formats.tables.days import DayNames
from soft_tt.formats.tables.draft import Draft
from soft_tt.formats.tables.layouts import arrange
from soft_tt.formats.tables.rooms import read_rooms, read_travel
from soft_tt.formats.tables.source import Source
from soft_tt.formats.tables.students import read_enrollments, read_joint_enrollments
from soft_tt.formats.tables.table import Table
from soft_tt.formats.tables.times import read_times
from soft_tt.formats.validation import validating
from soft_tt.model.problem import Problem

# Each table, its reader, and the tables without which its rows would all seem wrong.
_STEPS = (
    (schema.ROOMS, read_rooms, ()),
    (schema.TIMES, read_times, ()),
    (schema.TRAVEL, read_travel, (schema.ROOMS,)),
    (schema.COURSES, read_courses, ()),
    (schema.ENROLLMENTS, read_enrollments, (schema.COURSES,)),
    (schema.JOINT, read_joint_enrollments, (schema.COURSES,)),
    (schema.PREFERENCES, read_preferences, (schema.COURSES,)),
    (schema.RULES, read_rules, (schema.COURSES,)),
    (schema.RESOURCES, read_resources, ()),
)


def _read(reader: Callable[[Draft, Table], None], draft: Draft, days: DayNames, table: Table) -> None:
    arrange(table, days)
    reader(draft, table)


def _instructors_named(source: Source) -> list[str]:
    named = []
    for table in filter(source.has, (schema.PREFERENCES, schema.RULES)):
        with suppress(InputError):  # which is reported when the table's turn comes
            named += source.table(table).distinct("instructor")
    return named


def read_tables(
    path: Path, workbook: bytes | None = None, skip_unknown: bool = False, findings: Findings | None = None
) -> Problem:
    """`findings` is told how each table was read, even if the reading fails."""
    findings = findings or Findings()
    source = Source(path, workbook, findings)
    draft = Draft(
        source.settings,
        skip_unknown,
        source.has(schema.ROOMS),
        source.has(schema.ENROLLMENTS),
        partial(_instructors_named, source),
    )
    days = source.settings.day_names()
    defines = {"rooms": draft.room_names, "times": draft.pattern_names, "resources": draft.resource_names}
    unreadable = []
    for table, reader, needs in _STEPS:
        if any(need in unreadable for need in needs):
            source.read(table, lambda _: None)
        elif not source.read(table, partial(_read, reader, draft, days)):
            unreadable.append(table)
            if table.name in defines:
                defines[table.name].is_unreadable = True
    classes = finish_classes(draft)
    findings.raise_errors()
    with validating(str(path)):
        return Problem(
            name=draft.settings.name or (path.resolve().name if workbook is None else path.stem),
            slot=draft.settings.slot,
            term=draft.settings.term,
            weights=draft.settings.weights,
            rooms=tuple(draft.rooms.values()),
            travel=tuple((a, b, minutes) for (a, b), minutes in draft.travel.items() if minutes),
            classes=tuple(classes),
            rules=tuple(draft.rules),
            resources=tuple(draft.resources),
            enrollments={student: tuple(courses) for student, courses in draft.enrollments.items()},
            section_pins={student: tuple(names) for student, names in draft.pins.items() if names},
            joint_enrollments=tuple(draft.joint),
            warnings=tuple(map(str, findings.warnings)),
        )
