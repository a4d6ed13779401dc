"""Joins the ids that take two columns: subject and number, course and section, building and room."""

import re
from collections.abc import Mapping

from soft_tt.formats.sheets.columns import Cell, Columns, cell_at, joined
from soft_tt.formats.sheets.keys import heading_key, match_key
from soft_tt.formats.tables.rows.names import Names
from soft_tt.formats.values import cells
from soft_tt.formats.values.cells import is_no_room
from soft_tt.formats.values.rooms import in_building
from soft_tt.model.parts import Room

_NUMBER = re.compile(r"[A-Za-z]?\d[\w.-]{0,7}")
_SECTION_NAME = re.compile(r"([^\W\d_]+[-* ]?\d\w*)[-*]\w{1,4}")
_NEED_A_COURSE = ("courses", "enrollments")


def _is_shared(table: Columns, label: Cell, owner: Cell) -> bool:
    """Tells whether some label goes with two owners."""
    owners: dict[str, str] = {}
    pairs = ((label(row), match_key(owner(row))) for row in table.body)
    return any(text and owners.setdefault(text, its) != its for text, its in pairs)


def join_subject(table: Columns, known: Names | None = None) -> None:
    """Joins the subject and the number of each course.

    ART beside 101 is the course ART 101. A table that refers to courses must name `known` ones so.
    """
    _course_from_section(table)
    prefix = "subject" if table.has("subject") else "department"
    if not table.has(prefix) or (table.is_mapped("course") and not table.is_mapped(prefix)):
        return
    number = "course"
    if table.has("number"):
        # A bare "No." beside a course column only counts the rows.
        is_vague = heading_key(table.heading("number")) in ("number", "num", "nbr", "no")
        if not table.has("course") or (not is_vague and all(map(str.isdigit, table.distinct("course")))):
            number = "number"
    if not table.has(number):
        if prefix == "subject" and table.schema.name != "enrollments":
            table.index["course"] = table.index[prefix]
        return
    subject, bare = table.cell(prefix), table.cell(number)

    def code(row: list[str]) -> str:
        start, end = subject(row), bare(row)
        is_whole = len(start) > 1 and end.casefold().startswith(start.casefold())
        return end if is_whole or not end else f"{start} {end}".strip()

    if number == "course" and not table.is_mapped(prefix):
        numbers, is_named_so = table.distinct(number), "n" in heading_key(table.heading(number))[5:]
        if not cells.mostly(_NUMBER.fullmatch if is_named_so else lambda text: text[0].isdigit(), numbers):
            return
        if known is None and prefix == "department" and not (is_named_so or _is_shared(table, bare, subject)):
            return
    made = set(map(code, table.body)) - {*table.distinct("course")}
    if known is not None and table.has("course") and not any(text in known for text in made):
        return
    table.derive("course", code, table.sources(prefix, number))


def _course_from_section(table: Columns) -> None:
    """Takes a missing course from a section's name, such as Colleague's BIO-101-A or BIO*101*A."""
    if any(map(table.has, ("course", "subject", "number"))) or table.schema.name not in _NEED_A_COURSE:
        return
    matches = {text: _SECTION_NAME.fullmatch(text) for text in table.distinct("class")}
    if matches and all(matches.values()):
        courses, section = {text: match[1] for text, match in matches.items() if match}, table.cell("class")
        table.derive("course", lambda row: courses.get(section(row), ""), table.sources("class"))


def qualify_sections(table: Columns) -> None:
    """Makes the ids of classes distinct.

    Where section numbers repeat across courses, a class goes by its CRN, or else by course and section.
    """
    if not table.has("class", "course"):
        return
    section, course = table.cell("class"), table.cell("course")
    part = joined([course, table.cell("type")], "-")
    if not _is_shared(table, section, part):
        return
    if not table.is_mapped("class"):
        for _, index in table.rivals["class"]:
            if all(map(cell_at(index), table.body)) and not _is_shared(table, cell_at(index), part):
                table.index["class"] = index
                return
    # Under any other heading, a repeated id is more likely a slip.
    is_section = table.is_mapped("class") or re.search("se[cq]", heading_key(table.heading("class")))
    if not is_section and not all(re.fullmatch(r"\d{1,3}", text) for text in table.distinct("class")):
        return
    if _is_shared(table, joined([course, section], "-"), part):
        course = part
    name = joined([course, section], "-")
    table.derive("class", lambda row: section(row) and name(row), table.sources("course", "class"))


def find_sections(table: Columns, known: Names, column: str = "class") -> None:
    """Turns the numbers of sections into the ids of classes.

    In a table that refers to classes, a section number stands for that section of the row's course.
    """
    if not table.has(column):
        return
    if len(table.rivals[column]) > 1 and not table.is_mapped(column):
        rivals = [index for _, index in table.rivals[column]]
        fitting = (index for index in rivals if cells.mostly(known.__contains__, table.distinct(index)))
        table.index[column] = next(fitting, rivals[0])
    if not table.has("course") or all(text in known for text in table.distinct(column)):
        return
    section, course, kind = table.cell(column), table.cell("course"), table.cell("type")
    repeats = column == "class" and _is_shared(table, section, course)

    def qualified(row: list[str], label: str) -> str:
        spellings = (label, f"{course(row)}-{kind(row)}-{label}", f"{course(row)}-{label}")
        return next(
            (spelling for spelling in spellings if spelling in known),
            spellings[-1] if repeats and course(row) else label,
        )

    def names(row: list[str]) -> str:
        labels = known.split(text := section(row))
        found = [qualified(row, label) for label in labels]
        return text if found == labels or text in known else cells.write_list(found)

    table.derive(column, names, table.sources(column))


def qualify_rooms(table: Columns) -> None:
    """Names each room by its building too, where room numbers repeat across buildings."""
    room, building = table.cell("room"), table.cell("building")
    if table.has("room", "building") and _is_shared(table, room, building):
        table.derive(
            "room", lambda row: in_building(building(row), room(row)), table.sources("building", "room")
        )


def join_building(table: Columns, rooms: Mapping[str, Room], whole_buildings: bool = False) -> None:
    """Turns a building and a room into the id of one of `rooms`, in a table that refers to them.

    With `whole_buildings`, a building alone stands for all its rooms.
    """
    if not table.has("building") or not (table.has("room") or whole_buildings):
        return
    room, building = table.cell("room"), table.cell("building")
    inside: dict[str, list[str]] = {}
    for each in rooms.values():
        inside.setdefault(match_key(each.building), []).append(each.id)
    known = Names("room", "", rooms)
    repeats = _is_shared(table, lambda row: building(row) and room(row), building)

    def name(row: list[str]) -> str:
        house, number = building(row), room(row)
        if not house or (cells.is_placeholder(house) and match_key(house) not in inside):
            return number
        its_rooms, whole = inside.get(match_key(house), []), in_building(house, number)
        if not number and whole_buildings:
            return cells.write_list(its_rooms) or house
        if not its_rooms and is_no_room(house):
            return house
        if whole in known or number in its_rooms:
            return whole if whole in known else number
        if cells.is_placeholder(number) or is_no_room(number):
            return number
        if whole_buildings and len(numbers := cells.parse_list(number)) > 1:
            return cells.write_list([n if n in its_rooms else in_building(house, n) for n in numbers])
        # The rooms table may spell its buildings otherwise, or give none.
        return number if number in known and not its_rooms and not repeats else whole

    table.derive("room", name, table.sources("building", "room"))
