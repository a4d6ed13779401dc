"""Holds the files and sheets that were found, and tells which of them belong to an exam session."""

from collections.abc import Callable, Collection
from dataclasses import dataclass, replace

from soft_tt.errors import Findings, InputError
from soft_tt.formats.sheets.headings import Headings, Schema
from soft_tt.formats.sheets.sheet import HEADER_ROWS, Sheet
from soft_tt.formats.tables.folder import exam_schema_called, schema_called
from soft_tt.formats.vocabulary.exams import PERIODS, STUDENTS
from soft_tt.formats.vocabulary.schema import COURSES, ENROLLMENTS, TIMES


@dataclass(frozen=True)
class Found:
    """Holds a file or a sheet, which is read once it is known which table it is."""

    name: str
    where: str
    read: Callable[[Headings, Findings], Sheet]
    is_hidden: bool = False

    def columns(self, headings: Headings) -> Collection[str]:
        """Returns the columns that its header has, or none if it cannot be read."""
        try:
            rows = self.read(headings, Findings()).rows[:HEADER_ROWS]
        except InputError:
            return ()
        return headings.candidates(max(rows, key=headings.recognised, default=[]))


def for_exams_alone(found: Found, headings: Callable[[Schema], Headings]) -> Found:
    """Renames a sheet of the exams' own workbook, so that it cannot be taken for a table of the term."""
    if (schema := schema_called(found.name)) is None:
        return found
    if found.name.lower() == "students" and "course" not in found.columns(headings(STUDENTS)):
        return replace(found, name=STUDENTS.name)
    return replace(found, name=PERIODS.name if schema is TIMES else f"exam_{schema.name}")


def sort_out_exam_tables(
    named: dict[str, list[Found]], unnamed: list[Found], headings: Callable[[Schema], Headings]
) -> None:
    """Enters the tables of an exam session under their names in `named`.

    `periods` and `students` are also names of the term's times and enrolments, so their columns decide.
    """
    for found in list(unnamed):
        if schema := exam_schema_called(found.name):
            unnamed.remove(found)
            named.setdefault(schema.name, []).append(found)
    times = named.pop(TIMES.name, [])
    if PERIODS.name not in named:
        periods = [found for found in times if found.name.lower() == "periods"]
        if COURSES.name not in named:
            periods = periods or [found for found in times if "date" in found.columns(headings(PERIODS))]
        elif len(times) == 1:
            periods = [found for found in periods if _has_dates_only(found.columns(headings(TIMES)))]
        named[PERIODS.name], times = periods, [found for found in times if found not in periods]
    enrollments = named.pop(ENROLLMENTS.name, [])
    for found in [found for found in enrollments if found.name.lower() == "students"]:
        columns = found.columns(headings(STUDENTS))
        has_needs = any(column in columns for column in ("extra_time", "alone", "features"))
        # Beside the enrolments it is read whatever it holds, so that no arrangement is passed over unseen.
        if has_needs or ("course" not in columns and ("groups" in columns or enrollments[1:])):
            named.setdefault(STUDENTS.name, []).append(found)
            if "course" not in columns or enrollments[1:]:
                enrollments.remove(found)
    named |= {TIMES.name: times, ENROLLMENTS.name: enrollments}
    for name in [name for name, entries in named.items() if not entries]:
        del named[name]


def _has_dates_only(columns: Collection[str]) -> bool:
    return "date" in columns and "pattern" not in columns
