"""timetable.csv and sectioning.csv, which people may edit and give back."""

from collections.abc import Iterable
from pathlib import Path

from soft_tt import limits
from soft_tt.errors import Findings, refuse
from soft_tt.formats.files import STANDARD_STREAM, name_of, read_bytes
from soft_tt.formats.tables import cells, codes
from soft_tt.formats.tables.columns import joined
from soft_tt.formats.tables.headings import Headings
from soft_tt.formats.tables.layouts import arrange, join_people
from soft_tt.formats.tables.names import Names
from soft_tt.formats.tables.people import People, write_people
from soft_tt.formats.tables.row import Row
from soft_tt.formats.tables.schema import SECTIONING, TIMETABLE, Schema
from soft_tt.formats.tables.settings import FILE_NAME, Settings, read_settings
from soft_tt.formats.tables.sheets import HEADER_ROWS
from soft_tt.formats.tables.source import read_sheet
from soft_tt.formats.tables.table import Table
from soft_tt.formats.tables.text import Grid
from soft_tt.formats.tables.writing import time_cells
from soft_tt.model.parts import Class, Room
from soft_tt.model.problem import Problem
from soft_tt.model.times import Time, mask_of, members
from soft_tt.model.timetable import Placement, Timetable
from soft_tt.phrases import listing

TIMETABLE_FILE, SECTIONING_FILE = "timetable.csv", "sectioning.csv"
_OUR_HEADERS = (["class", "course", "title", "type", "days", "start"], ["student", "course", "class"])


def timetable_grid(problem: Problem, timetable: Timetable, classes: Iterable[Class] | None = None) -> Grid:
    header = "class course title type days start end weeks room instructor students cross_listed"
    grid: Grid = [header.split()]
    for cls in problem.classes if classes is None else classes:
        place = timetable.placements.get(cls.id)
        where = [*time_cells(place.time, problem.term.weeks), place.room or ""] if place else [""] * 5
        who = [write_people(cls.instructors), len(timetable.students.get(cls.id, ()))]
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


def read_timetable(
    data: bytes, path: Path, problem: Problem, findings: Findings, is_old: bool, home: Path | None = None
) -> Timetable:
    """An old timetable may name classes and rooms that the problem no longer has.

    `home` is the path of the problem, whose softtt.toml is heeded, as is one beside the timetable.
    """
    settings = _settings(path, home, findings)
    classes, rooms = (
        Names("class", "the problem", problem.class_by_id),
        Names("room", "the problem", problem.room_by_id),
    )
    table = _table(data, name_of(path), TIMETABLE, settings, findings)
    key = _arrange(table, problem, classes)

    def known(names: Names, row: Row, column: str) -> str | None:
        text = row.required(column)
        return text and (names.lookup(text, row, column) or text if is_old else names.find(text, row, column))

    def room_in(row: Row) -> str | None:
        text = row.text("room")
        if text not in problem.room_by_id and (codes.is_no_room(text) or cells.is_placeholder(text)):
            return None
        if problem.rooms:
            return known(rooms, row, "room")
        return None if is_old else rooms.unify(text, row, "room")

    rows_of: dict[str, list[Row]] = {}
    for row in table.rows():
        if name := known(classes, row, key):
            rows_of.setdefault(name, []).append(row)
    placements = {}
    for name, rows in rows_of.items():
        meetings = [row for row in rows if row.text("days") or row.text("start")]
        if not meetings:
            continue
        room = room_in(meetings[0])
        for row in meetings[1:]:
            if room_in(row) != room:
                what = f"class {name!r} has another room in row {meetings[0].number}"
                row.error("room", what, "Give all the meetings of a class one room")
        if time := _time(meetings, name, problem, is_old):
            placements[name] = Placement(time, room)
    if table.has("instructor") and not is_old:
        _compare_instructors(rows_of, problem, _people(table, problem, settings))
    students: dict[str, dict[str, None]] = {}
    if problem.has_sections and (beside := sectioning_beside(path)):
        table = _table(read_bytes(beside), beside.name, SECTIONING, settings, findings)
        _arrange(table, problem, classes)
        for row in table.rows():
            if name := known(classes, row, "class"):
                students.setdefault(name, {})[row.required("student")] = None
    findings.raise_errors()
    return Timetable(placements, {name: tuple(roster) for name, roster in students.items()})


def timetable_table(data: bytes, path: Path, problem: Problem, home: Path | None) -> tuple[Table, People]:
    """The rows as `read_timetable` sees them, for what they say besides times and rooms."""
    findings = Findings()
    settings = _settings(path, home, findings)
    table = _table(data, name_of(path), TIMETABLE, settings, findings)
    _arrange(table, problem, Names("class", "the problem", problem.class_by_id))
    return table, _people(table, problem, settings)


def with_named_rooms(problem: Problem, timetable: Timetable) -> Problem:
    """A problem without rooms takes those of the timetable, so that a double booking shows."""
    named = {name: place.room for name, place in timetable.placements.items() if place.room}
    if problem.rooms or not named:
        return problem
    return problem.replace(
        rooms=tuple(Room(id=room) for room in dict.fromkeys(named.values())),
        classes=tuple(
            cls.model_copy(update={"rooms": {named[cls.id]: 0}}) if cls.id in named else cls
            for cls in problem.classes
        ),
    )


def _settings(path: Path, home: Path | None, findings: Findings) -> Settings:
    """The first that describe a timetable, or else the first."""
    places = [place for place in (home, path) if place and str(place) != STANDARD_STREAM]
    files = [(place if place.is_dir() else place.parent) / FILE_NAME for place in places]
    found = [read_settings(read_bytes(file), file.name, findings) for file in files if file.is_file()]
    return next(
        (settings for settings in found if TIMETABLE.name in settings.columns), [*found, Settings()][0]
    )


def _table(data: bytes, file: str, schema: Schema, settings: Settings, findings: Findings) -> Table:
    headings = Headings(schema, settings.columns.get(schema.name, {}))
    sheet = read_sheet(data, file, headings, settings.files.encoding, findings)
    # The settings describe the office's own file, and ours must still read beside it.
    for row in sheet.rows[:HEADER_ROWS]:
        is_unmapped = any(None in places.values() for places in headings.mapped(row).values())
        if is_unmapped and any(row[: len(ours)] == ours for ours in _OUR_HEADERS):
            headings = Headings(schema, {})
    table = Table(sheet, headings, findings)
    arrange(table, settings.day_names())
    return table


def _arrange(table: Table, problem: Problem, classes: Names) -> str:
    """Returns the column that tells a row's class."""
    codes.join_subject(table, Names("course", "", problem.courses))
    codes.find_sections(table, classes)
    codes.join_building(table, problem.room_by_id)
    join_people(table)
    if table.has("class") or table.schema is SECTIONING:
        return "class"
    if not table.has("course"):
        raise refuse(
            table.where(),
            "there is no column class",
            'Add one, or write class = "Your heading" under [columns.timetable] in softtt.toml',
        )
    meanings: dict[str, list[str]] = {}
    for cls in problem.classes:
        for spelling in dict.fromkeys([cls.course, f"{cls.course} {cls.type}".strip()]):
            meanings.setdefault(spelling, []).append(cls.id)
    for spelling, (name, *others) in meanings.items():
        if not others and (spelling in problem.courses or spelling not in classes):
            classes.add(spelling, name)
    course, typed = table.cell("course"), joined([table.cell("course"), table.cell("type")])
    table.derive(
        "course",
        lambda row: typed(row) if course(row) not in classes and typed(row) in classes else course(row),
        table.sources("course"),
    )
    return "course"


def _people(table: Table, problem: Problem, settings: Settings) -> People:
    files, ours = settings.files, [write_people([name]) for name in problem.teaching]
    return People([*ours, *table.distinct("instructor")], list, files.comma_in_names, files.nobody)


def _compare_instructors(rows_of: dict[str, list[Row]], problem: Problem, people: People) -> None:
    for name, rows in rows_of.items():
        stated = list(dict.fromkeys(who for row in rows for who in people.named(row.text("instructor"))))
        given = problem.class_by_id[name].instructors
        if stated and {*map(cells.match_key, stated)} != {*map(cells.match_key, given)}:
            theirs, mine = (repr("; ".join(names)) if names else "nobody" for names in (stated, given))
            rows[0].warn(
                "instructor",
                f"class {name!r} has the instructor {theirs}, but is checked with the problem's, {mine}",
                "Change the courses table if the timetable is right",
            )


def _time(rows: list[Row], name: str, problem: Problem, is_old: bool) -> Time | None:
    """The one time that a class's rows add up to. A blank end or blank weeks come from its own times."""
    row = rows[0]
    start, end = row.span()
    weeks_on: dict[int, int] = {}
    for meeting in rows:
        meeting.required("days")
        meeting.required("start")
        weeks = meeting.weeks(limits.WEEKS if is_old and meeting.text("weeks") else problem.term.weeks)
        for day in members(meeting.get("days", cells.parse_days, 0)):
            weeks_on[day] = weeks_on.get(day, 0) | weeks
        if meeting.span() != (start, end) and not (meeting.failed or row.failed):
            what = f"class {name!r} has other hours in row {row.number}"
            meeting.error("start", what, "Give all the meetings of a class the same hours")
    if start is None or any(meeting.failed for meeting in rows):
        return None
    days, (weeks, *others) = mask_of(weeks_on), set(weeks_on.values())
    if others:
        what = f"class {name!r} has other weeks on one day than on another"
        row.error("weeks", what, f"Correct one of rows {listing(str(meeting.number) for meeting in rows)}")
        return None
    cls = problem.class_by_id.get(name)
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
