"""timetable.csv and sectioning.csv, which people may edit and give back."""

from collections.abc import Iterable
from pathlib import Path

from soft_tt import limits
from soft_tt.errors import Findings, refuse
from soft_tt.formats.files import STANDARD_STREAM, name_of, read_bytes
from soft_tt.formats.tables import cells
from soft_tt.formats.tables.courses import NO_ROOM
from soft_tt.formats.tables.names import Names
from soft_tt.formats.tables.schema import SECTIONING, TIMETABLE, Schema
from soft_tt.formats.tables.source import read_sheet
from soft_tt.formats.tables.table import Headings, Row, Table
from soft_tt.formats.tables.text import Grid
from soft_tt.formats.tables.writing import time_cells
from soft_tt.model.parts import Class
from soft_tt.model.problem import Problem
from soft_tt.model.times import Time
from soft_tt.model.timetable import Placement, Timetable

TIMETABLE_FILE, SECTIONING_FILE = "timetable.csv", "sectioning.csv"


def timetable_grid(problem: Problem, timetable: Timetable, classes: Iterable[Class] | None = None) -> Grid:
    header = "class course title type days start end weeks room instructor students cross_listed"
    grid: Grid = [header.split()]
    for cls in problem.classes if classes is None else classes:
        place = timetable.placements.get(cls.id)
        where = [*time_cells(place.time, problem.term.weeks), place.room or ""] if place else [""] * 5
        who = [cells.write_list(cls.instructors), len(timetable.students.get(cls.id, ()))]
        grid.append(
            [cls.id, cls.course, cls.title, cls.type, *where, *who, cells.write_list(cls.cross_listed)]
        )
    return grid


def sectioning_grid(problem: Problem, timetable: Timetable) -> Grid:
    rows = [
        (student, problem.class_by_id[name].course, name)
        for student in problem.enrollments
        for name in timetable.classes_of.get(student, ())
    ]
    return [("student", "course", "class"), *rows]


def sectioning_beside(path: Path) -> Path | None:
    beside = path.with_name(SECTIONING_FILE)
    return beside if str(path) != STANDARD_STREAM and beside.is_file() else None


def timetable_table(data: bytes, path: Path, findings: Findings) -> Table:
    return _table(data, name_of(path), TIMETABLE, findings)


def read_timetable(data: bytes, path: Path, problem: Problem, findings: Findings, is_old: bool) -> Timetable:
    """An old timetable may name classes and rooms that the problem no longer has."""
    classes, rooms = (
        Names("class", "the problem", problem.class_by_id),
        Names("room", "the problem", problem.room_by_id),
    )
    table = timetable_table(data, path, findings)
    key = "class" if "class" in table.index else "course"
    if key == "course":
        for course, (first, *others) in _by_course(problem).items():
            if not others:
                classes.add(course, first)
    if key not in table.index:
        raise refuse(table.where(), "there is no column class", "Add one that names the class of each row")

    def known(names: Names, row: Row, column: str) -> str | None:
        text = row.required(column)
        return text and (names.lookup(text, row, column) or text if is_old else names.find(text, row, column))

    placements, rows = {}, dict[str, int]()
    for row in table.rows():
        if not (name := known(classes, row, key)):
            continue
        if rows.setdefault(name, row.number) != row.number:
            row.error(key, f"class {name!r} is also in row {rows[name]}", "Keep one row for each class")
        if time := _time(row, problem, problem.class_by_id.get(name), is_old):
            room = row.text("room")
            needs_none = not room or (room.casefold() in NO_ROOM and room not in problem.room_by_id)
            placements[name] = Placement(time, None if needs_none else known(rooms, row, "room"))
    students: dict[str, dict[str, None]] = {}
    if problem.has_sections and (beside := sectioning_beside(path)):
        for row in _table(read_bytes(beside), beside.name, SECTIONING, findings).rows():
            if name := known(classes, row, "class"):
                students.setdefault(name, {})[row.required("student")] = None
    findings.raise_errors()
    return Timetable(placements, {name: tuple(roster) for name, roster in students.items()})


def _by_course(problem: Problem) -> dict[str, list[str]]:
    names: dict[str, list[str]] = {}
    for cls in problem.classes:
        names.setdefault(cls.course, []).append(cls.id)
    return names


def _table(data: bytes, file: str, schema: Schema, findings: Findings) -> Table:
    headings = Headings(schema, {})
    return Table(read_sheet(data, file, headings, None, findings), headings, findings)


def _time(row: Row, problem: Problem, cls: Class | None, is_old: bool) -> Time | None:
    """A blank end or blank weeks are filled in from the class's own times."""
    if not row.text("days") and not row.text("start"):
        return None
    row.required("days")
    row.required("start")
    days, (start, end) = row.get("days", cells.parse_days, 0), row.span()
    weeks = row.weeks(problem.term.weeks if not (is_old and row.text("weeks")) else limits.WEEKS)
    if row.failed or start is None:
        return None
    offered = cls.times if cls else {}
    matching = [
        time
        for time in offered
        if (time.days, time.start) == (days, start)
        and end in (None, time.end)
        and (time.weeks == weeks or not row.text("weeks"))
    ]
    if whole := [time for time in matching if time.weeks == weeks]:
        matching = whole
    if len(matching) > 1:
        row.error("", "more than one of the class's times fits this row", "Give its end and its weeks")
    usual = next((time.minutes for time in offered), 50)
    return matching[0] if matching else Time(days, start, start + usual if end is None else end, weeks)
