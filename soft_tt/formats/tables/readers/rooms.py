"""Reads rooms.csv and travel.csv."""

from itertools import product

from soft_tt import limits
from soft_tt.errors import InputError
from soft_tt.formats.tables.readers.draft import Draft
from soft_tt.formats.tables.readers.groups import is_a_hierarchy
from soft_tt.formats.tables.rows.codes import qualify_rooms
from soft_tt.formats.tables.rows.row import Row
from soft_tt.formats.tables.rows.table import Table
from soft_tt.formats.values import cells
from soft_tt.formats.values.rooms import in_building
from soft_tt.formats.values.times import parse_minutes
from soft_tt.model.consistency import too_many
from soft_tt.model.parts import Room


def read_rooms(draft: Draft, table: Table) -> None:
    add_rooms(draft, table)


def add_rooms(draft: Draft, table: Table) -> dict[str, Row]:
    """Adds the rooms to the draft, and returns their rows. A column of ticks is a feature of that name."""
    table.claim_parts("exam_seats", "exam_penalty")
    named = {index for places in table.rivals.values() for _, index in places}
    marked = {
        index: heading
        for index, heading, values in table.spare_columns()
        if heading
        and index not in named
        and values
        and None not in map(cells.parse_mark, values)
        and any(map(cells.parse_mark, values))
    }
    table.claim(marked, "features")
    number = table.cell("room")
    qualify_rooms(table)
    wholes, places = table.distinct("parent"), table.distinct("building")
    if wholes and set(wholes) <= set(places) - set(table.distinct("room")):  # It repeats the building.
        del table.index["parent"]
    meanings: dict[str, set[str]] = {}
    rows: dict[str, Row] = {}
    for row in table.rows():
        name = row.required("room")
        features = row.items("features") + [
            marked[index] for index in marked if cells.parse_mark(row.at(index))
        ]
        capacity = row.get("capacity", cells.parse_limit, None)
        if name in draft.rooms:
            row.error(
                "room", f"room {name!r} is also in {draft.rooms[name].source}", "Give each room its own id"
            )
        elif name:
            building, rows[name] = row.text("building"), row
            draft.room_names.add(name, name)
            draft.rooms[name] = Room(
                id=name,
                capacity=capacity,
                features=tuple(
                    dict.fromkeys(draft.feature_names.unify(item, row, "features") for item in features)
                ),
                building=building and draft.building_names.unify(building, row, "building"),
                source=row.where(),
            )
            spellings = (number(row.values), in_building(building, number(row.values)))
            for spelling in spellings:
                meanings.setdefault(spelling, set()).add(name)
        _check_count(draft, row)
    for spelling, (name, *others) in meanings.items():
        if not others:
            draft.room_names.alias(spelling, name)
    if table.has("parent"):
        _read_parents(draft, rows)
    return rows


def _read_parents(draft: Draft, rows: dict[str, Row]) -> None:
    parents = {}
    for name, row in rows.items():
        beside = in_building(row.text("building"), row.text("parent"))
        is_beside = beside in draft.rooms and row.text("parent") not in draft.rooms
        parents[name] = dict.fromkeys([beside] if is_beside else draft.room_names.listed(row, "parent"), row)
    if is_a_hierarchy("room", parents):
        for name, wholes in parents.items():
            draft.rooms[name] = draft.rooms[name].model_copy(update={"parents": tuple(wholes)})


def add_named_room(draft: Draft, text: str, row: Row, column: str) -> None:
    """Adds a room because a class names it, which is how rooms come about without a rooms table."""
    name = draft.room_names.unify(text, row, column)
    if name not in draft.rooms:
        building = row.text("building") if column == "room" else ""
        building = building and draft.building_names.unify(building, row, "building")
        draft.rooms[name] = Room(id=name, building=building, source=row.where())
        _check_count(draft, row)


def _check_count(draft: Draft, row: Row) -> None:
    for finding in too_many("rooms", len(draft.rooms), limits.ROOMS, row.where()):
        raise InputError(finding)


def read_travel(draft: Draft, table: Table) -> None:
    """Reads the minutes between rooms or buildings. A row about rooms overrides one about their buildings."""
    stated: dict[tuple[str, str], tuple[int, Row]] = {}
    for row in table.rows():
        ends = [_rooms_at(draft, row, column) for column in ("from", "to")]
        row.required("minutes")
        minutes = row.get("minutes", parse_minutes, 0)
        if row.failed:
            continue
        rank = sum(is_room for is_room, _ in ends)
        for a, b in product(*(rooms for _, rooms in ends)):
            pair = min(a, b), max(a, b)
            earlier_rank, earlier = stated.get(pair, (-1, row))
            if (a == b and rank < 2) or rank < earlier_rank:
                continue
            if rank == earlier_rank and minutes != draft.travel[pair]:
                what = f"row {earlier.number} gives {draft.travel[pair]} minutes for the same walk"
                row.error("minutes", what, "Keep one: a walk takes as long in both directions")
                break
            stated[pair], draft.travel[pair] = (rank, row), minutes


def _rooms_at(draft: Draft, row: Row, column: str) -> tuple[bool, list[str]]:
    """Tells whether the cell names a single room, and the rooms that it stands for."""
    if not (text := row.required(column)):
        return False, []
    if text not in draft.room_names.exact and (building := draft.building_names.lookup(text, row, column)):
        return False, [room.id for room in draft.rooms.values() if room.building == building]
    name = draft.room_names.find(text, row, column)
    return True, [name] if name else []
