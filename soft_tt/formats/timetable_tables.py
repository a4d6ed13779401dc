"""Reads timetable.csv and sectioning.csv, which people may edit and give back."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import replace
from pathlib import Path

from soft_tt.errors import Findings, refuse
from soft_tt.formats.files import STANDARD_STREAM, name_of, read_bytes
from soft_tt.formats.sheets.columns import joined
from soft_tt.formats.sheets.headings import Headings, Schema
from soft_tt.formats.sheets.keys import match_key
from soft_tt.formats.sheets.sheet import HEADER_ROWS, Sheet
from soft_tt.formats.solution_tables import SECTIONING_FILE
from soft_tt.formats.tables.output.own_columns import INPUT_ROW
from soft_tt.formats.tables.readers.meetings import Meetings, is_a_meeting
from soft_tt.formats.tables.rows import codes
from soft_tt.formats.tables.rows.dating import Dating
from soft_tt.formats.tables.rows.layouts import arrange, join_people
from soft_tt.formats.tables.rows.names import Names
from soft_tt.formats.tables.rows.row import Row
from soft_tt.formats.tables.rows.table import Table
from soft_tt.formats.tables.settings import FILE_NAME, Settings, read_settings
from soft_tt.formats.tables.source import read_sheet
from soft_tt.formats.values import cells
from soft_tt.formats.values.cells import is_no_room
from soft_tt.formats.values.people import People, write_people
from soft_tt.formats.vocabulary.schema import SECTIONING, TIMETABLE
from soft_tt.model.parts import Class, Room
from soft_tt.model.problem import Problem
from soft_tt.model.timetable import Placement, Timetable

Rosters = dict[str, tuple[str, ...]]
_OUR_HEADERS = (["class", "course", "title", "type", "days", "start"], ["student", "course", "class"])


def sectioning_beside(path: Path) -> Path | None:
    beside = path.with_name(SECTIONING_FILE)
    return beside if str(path) != STANDARD_STREAM and beside.is_file() else None


def read_timetable(
    data: bytes, path: Path, problem: Problem, findings: Findings, is_old: bool, home: Path | None = None
) -> Timetable:
    """Reads a timetable, with the sectioning beside it.

    An old one may name classes and rooms that the problem no longer has. `home` is the path of the problem,
    whose softtt.toml is heeded, as is one beside the timetable.
    """
    placements = read_placements(data, path, problem, findings, is_old, home)
    rosters: tuple[Rosters, Rosters] = {}, {}
    if problem.has_sections and (beside := sectioning_beside(path)):
        table = _table(
            read_bytes(beside), beside.name, SECTIONING, settings_beside(path, home, findings), findings
        )
        rosters = _read_sectioning(table, problem, is_old)
    chosen = _read_chosen(data, path, problem, findings, is_old, home) if problem.staffing.has_choice else {}
    findings.raise_errors()
    return Timetable(placements, *rosters, instructors=chosen)


def _read_chosen(
    data: bytes, path: Path, problem: Problem, findings: Findings, is_old: bool, home: Path | None
) -> Rosters:
    """Returns the instructors that the rows name for the classes that have a choice.

    An old timetable's ids may have shifted, so then all its rows count.
    """
    settings, classes, staffing = (
        settings_beside(path, home, findings),
        _class_names(problem),
        problem.staffing,
    )
    # `read_placements` has told how the table was read, so only what is found in its rows is passed on.
    table = _table(data, name_of(path), TIMETABLE, settings, Findings(findings.errors, findings.warnings))
    key, people = _arrange(table, problem, classes), _people(table, problem, settings)
    known, wholes = Names("instructor", "the problem", staffing.instructors), _wholes(problem)
    named: dict[str, dict[str, None]] = defaultdict(dict)
    for row in table.rows([]):
        name = _known(classes, row, key, is_old)
        if name and (is_old or staffing.post_of[name].needs):
            for text in people.named(row.text("instructor")):
                person = (
                    known.lookup(text, row, "instructor") if is_old else known.find(text, row, "instructor")
                )
                for lesson in [cls.id for cls in wholes.get(name, ())] or [name]:
                    named[lesson][person or text] = None
    return _as_tuples(named)


def read_placements(
    data: bytes, path: Path, problem: Problem, findings: Findings, is_old: bool, home: Path | None = None
) -> dict[str, Placement]:
    """Returns the time and the room of each class in a timetable. Errors are left in `findings`."""
    settings, wholes = settings_beside(path, home, findings), _wholes(problem)
    classes, rooms = _class_names(problem), Names("room", "the problem", problem.room_by_id)
    table = _table(data, name_of(path), TIMETABLE, settings, findings)
    key, dating = _arrange(table, problem, classes), Dating(problem.calendar, settings.files.date_order)
    dating.arrange(table)
    meetings, unscheduled = Meetings(problem, dating, is_old), {item.id for item in problem.unscheduled}

    def room_in(row: Row) -> str | None:
        text = row.text("room")
        if text not in problem.room_by_id and (is_no_room(text) or cells.is_placeholder(text)):
            return None
        if problem.rooms:
            return _known(rooms, row, "room", is_old)
        return None if is_old else rooms.unify(text, row, "room")

    rows_of: dict[str, list[Row]] = {}
    for row in table.rows(["start"] if table.has("date") else None):
        if (name := _known(classes, row, key, is_old)) and is_a_meeting(row):
            if name in unscheduled:
                row.warn(key, f"class {name!r} has no meeting in the problem, so this one is left out")
            else:
                rows_of.setdefault(name, []).append(row)
    placements = {}
    for name, rows in rows_of.items():
        if name in wholes:
            lessons = [cls for cls in wholes[name] if cls.id not in rows_of] or wholes[name]
            if lessons[0].id in rows_of:
                rows[0].error(key, f"each lesson of class {name!r} has a row of its own", "Remove this one")
            for lesson, (stated, row) in meetings.of_lessons(rows, lessons).items():
                placements[lesson] = Placement(stated, room_in(row))
            continue
        room = room_in(rows[0])
        for row in rows[1:]:
            if room_in(row) != room:
                what = f"class {name!r} has another room in row {rows[0].number}"
                row.error(
                    "room", what, "Give all the meetings of a class one room, or give the class lessons"
                )
        if time := meetings.time(rows, name):
            placements[name] = Placement(time, room)
    if table.has("instructor") and not is_old:
        _compare_instructors(rows_of, problem, _people(table, problem, settings))
    return placements


def _read_sectioning(table: Table, problem: Problem, is_old: bool) -> tuple[Rosters, Rosters]:
    """Returns the students and the parties of each class. Who sits in one lesson of a class sits in all."""
    classes, wholes, parties = _class_names(problem), _wholes(problem), problem.attendance.parties
    _arrange(table, problem, classes)
    party_names, holding = Names("party", "the problem", parties), _parties_holding(problem)
    students, seated = defaultdict[str, dict[str, None]](dict), defaultdict[str, dict[str, None]](dict)
    for row in table.rows(["class"] if table.has("group") or table.has("party") else None):
        if not (name := _known(classes, row, "class", is_old)):
            continue
        lessons = wholes.get(name) or problem.lessons.get(name, [])
        if row.text("student") or not (row.text("party") or row.text("group")):
            rosters, holder = students, row.required("student")
        else:
            own = holding.get((row.text("group"), lessons[0].course if lessons else ""), [])
            rosters, holder = seated, _party_of(row, own, party_names, is_old)
        for lesson in [cls.id for cls in lessons if name in wholes] or [name]:
            roster = rosters[lesson]
            if holder:
                roster[holder] = None
    return _as_tuples(students), _as_tuples(seated)


def _parties_holding(problem: Problem) -> dict[tuple[str, str], list[str]]:
    """Returns the parties that hold some of a group, by that group and their course."""
    tree, holding = problem.group_tree, defaultdict(list)
    for party in problem.attendance.parties.values():
        atoms = party.crowd.spans.keys()
        for group in tree.below[party.group]:
            if group == party.group or not atoms.isdisjoint(tree.below[group]):
                holding[group, party.course].append(party.id)
    return holding


def _party_of(row: Row, own: list[str], parties: Names, is_old: bool) -> str:
    """Returns the party that a row seats. `own` has those that hold some of the row's group."""
    group = row.text("group")
    if row.text("party"):
        party = _known(parties, row, "party", is_old) or ""
        if party and own and party not in own and not is_old:
            what = f"group {group!r} is not in the party {party!r}"
            row.error("group", what, "To move a group, change its class and keep its party")
        return party
    if len(own) != 1 and not is_old:
        what = f"group {group!r} has no choice of section here, or is split"
        row.error("group", what, "Name the party, as in the sectioning.csv that softtt writes")
    return own[0] if len(own) == 1 else ""


def _as_tuples(rosters: Mapping[str, Iterable[str]]) -> Rosters:
    return {name: tuple(roster) for name, roster in rosters.items()}


def _known(names: Names, row: Row, column: str, is_old: bool) -> str | None:
    text = row.required(column)
    return text and (names.lookup(text, row, column) or text if is_old else names.find(text, row, column))


def _wholes(problem: Problem) -> dict[str, list[Class]]:
    """Returns the lessons of each class that has them."""
    wholes: dict[str, list[Class]] = {}
    for cls in problem.classes:
        if cls.lesson_of and cls.lesson_of not in problem.class_by_id:
            wholes.setdefault(cls.lesson_of, []).append(cls)
    return wholes


def _class_names(problem: Problem) -> Names:
    unscheduled = (item.id for item in problem.unscheduled)
    return Names("class", "the problem", [*problem.class_by_id, *_wholes(problem), *unscheduled])


def timetable_table(data: bytes, path: Path, problem: Problem, home: Path | None) -> tuple[Table, People]:
    """Returns the rows as `read_timetable` sees them, for what they say besides times and rooms."""
    findings = Findings()
    settings = settings_beside(path, home, findings)
    table = _table(data, name_of(path), TIMETABLE, settings, findings)
    _arrange(table, problem, _class_names(problem))
    return table, _people(table, problem, settings)


def with_named_rooms(problem: Problem, timetable: Timetable) -> Problem:
    """Gives a problem without rooms those of the timetable, so that a double booking shows."""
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


def settings_beside(path: Path, home: Path | None, findings: Findings) -> Settings:
    """Returns the settings beside the problem or the timetable.

    If there are two, those that name the columns of a timetable come first.
    """
    places = [place for place in (home, path) if place and str(place) != STANDARD_STREAM]
    files = [(place if place.is_dir() else place.parent) / FILE_NAME for place in places]
    found = [read_settings(read_bytes(file), file.name, findings) for file in files if file.is_file()]
    return next(
        (settings for settings in found if TIMETABLE.name in settings.columns), [*found, Settings()][0]
    )


def _table(data: bytes, file: str, schema: Schema, settings: Settings, findings: Findings) -> Table:
    headings = Headings(schema, settings.columns.get(schema.name, {}))
    sheet = _without_own_columns(read_sheet(data, file, headings, settings.files.encoding, findings))
    # The settings describe the office's own file, and ours must still read beside it.
    for row in sheet.rows[:HEADER_ROWS]:
        is_unmapped = any(None in places.values() for places in headings.mapped(row).values())
        if is_unmapped and any(row[: len(ours)] == ours for ours in _OUR_HEADERS):
            headings = Headings(schema, {})
    table = Table(sheet, headings, findings)
    arrange(table, settings.day_names())
    return table


def _without_own_columns(sheet: Sheet) -> Sheet:
    """Drops what `export --own-columns` added, where a pinned room or date could pass for the timetable's."""
    for row in sheet.rows[:HEADER_ROWS]:
        if INPUT_ROW in row and {"class", "days", "start"} <= set(row[: row.index(INPUT_ROW)]):
            return replace(sheet, rows=[values[: row.index(INPUT_ROW)] for values in sheet.rows])
    return sheet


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
    meanings: dict[str, dict[str, None]] = {}
    wholes = _wholes(problem)
    owners = [(c.course, c.type, c.lesson_of if c.lesson_of in wholes else c.id) for c in problem.classes]
    for code, kind, name in [*owners, *((item.course, item.type, item.id) for item in problem.unscheduled)]:
        for spelling in dict.fromkeys([code, f"{code} {kind}".strip()]):
            meanings.setdefault(spelling, {})[name] = None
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
    files, ours = settings.files, [write_people([name]) for name in problem.staffing.instructors]
    return People([*ours, *table.distinct("instructor")], list, files.comma_in_names, files.nobody)


def _compare_instructors(rows_of: dict[str, list[Row]], problem: Problem, people: People) -> None:
    """Warns of each class whose instructors in the timetable are not those that the problem gives it."""
    wholes = _wholes(problem)
    for name, rows in rows_of.items():
        stated = list(dict.fromkeys(who for row in rows for who in people.named(row.text("instructor"))))
        lessons = wholes.get(name) or [problem.class_by_id[name]]
        given = list(dict.fromkeys(who for cls in lessons for who in cls.instructors))
        if stated and not lessons[0].needs and {*map(match_key, stated)} != {*map(match_key, given)}:
            theirs, mine = (repr("; ".join(names)) if names else "nobody" for names in (stated, given))
            rows[0].warn(
                "instructor",
                f"class {name!r} has the instructor {theirs}, but is checked with the problem's, {mine}",
                "Change the courses table if the timetable is right",
            )
