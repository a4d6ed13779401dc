"""Keeps the rooms of an import: those of the room list, and those that only the export names."""

from collections import Counter, defaultdict
from dataclasses import dataclass, field
from functools import cache

from soft_tt.formats.sheets.columns import Columns, cell_at
from soft_tt.formats.sheets.keys import heading_key, match_key
from soft_tt.formats.tables.rows import codes
from soft_tt.formats.values import cells
from soft_tt.formats.values.cells import is_nowhere
from soft_tt.formats.values.rooms import in_building
from soft_tt.importing.account import Account
from soft_tt.model.groups import lineages
from soft_tt.phrases import listing


@dataclass
class KnownRoom:
    """Holds what is known of one room."""

    id: str
    building: str = ""
    capacity: int | None = None
    features: dict[str, None] = field(default_factory=dict)
    parent: str = ""
    is_listed: bool = False


class RoomInventory:
    """Gathers the rooms, and finds each again under its other spellings."""

    def __init__(self, account: Account) -> None:
        self.rooms: dict[str, KnownRoom] = {}
        self._account = account
        self._by_key: dict[str, set[str]] = defaultdict(set)
        self._stated: dict[str, Counter[int]] = defaultdict(Counter)
        self._features: dict[str, str] = {}
        self.room = cache(self._find)

    def feature(self, name: str) -> str:
        """Returns the first spelling of a feature, whatever its accents."""
        return self._features.setdefault(heading_key(f"{name} ."), name)

    def read_list(self, table: Columns) -> None:
        """Adds the rooms of a room list. A column of ticks is a feature, named by its heading."""
        named = {index for places in table.rivals.values() for _, index in places}
        ticked = {
            index: heading.replace(";", ",")
            for index, heading, values in table.spare_columns()
            if heading
            and index not in named
            and any(marks := [*map(cells.parse_mark, values)])
            and None not in marks
        }
        table.claim(ticked, "features")
        number = table.cell("room")
        codes.qualify_rooms(table)
        columns = [table.cell(name) for name in ("room", "building", "capacity", "features", "parent")]
        for row in table.body:
            name, building, capacity, features, parent = (cell(row) for cell in columns)
            name = " ".join(name.replace(";", ",").split())
            if not name or is_nowhere(name):
                self._account.findings.warn(table.name, f"{name!r} is not a room, and is left out")
                continue
            known = self._by_key[match_key(name)] & self.rooms.keys()
            name = next((other for other in known if match_key(other) == match_key(name)), name)
            room = self.rooms.setdefault(name, KnownRoom(name, building, parent=parent, is_listed=True))
            seats = cells.parse_number(capacity) if cells.reads(cells.parse_number, capacity) else None
            if room.capacity and seats and seats != room.capacity:
                self._account.findings.warn(table.name, f"{name} has two capacities, and the first is taken")
            room.capacity = room.capacity or seats or None
            marked = [heading for index, heading in ticked.items() if cells.parse_mark(cell_at(index)(row))]
            room.features |= dict.fromkeys(map(self.feature, [*cells.parse_list(features), *marked]))
            for spelling in (name, number(row), in_building(building, number(row))):
                self._by_key[match_key(spelling)].add(name)
        for room in self.rooms.values():
            wholes = self._by_key.get(match_key(room.parent), set()) - {room.id}
            room.parent = (
                min(wholes) if len(wholes) == 1 and self.rooms[min(wholes)].parent != room.id else ""
            )

    def _find(self, building: str, number: str) -> str:
        """Returns the id of the room that a building and a number mean, and adds it if it is new."""
        whole = in_building(building, number).replace(";", ",")
        for spelling in (whole, number):
            found = self._by_key.get(match_key(spelling), set())
            if spelling != whole:  # The list may give no buildings, or spell them out.
                found = {name for name in found if self._may_be_in(self.rooms[name], building)}
            if len(found) == 1:
                (name,) = found
                self.rooms[name].building = self.rooms[name].building or building
                return name
        self.rooms.setdefault(whole, KnownRoom(whole, building))
        self._by_key[match_key(whole)] = {whole}
        return whole

    def _may_be_in(self, room: KnownRoom, building: str) -> bool:
        ours, theirs = heading_key(room.building), heading_key(building)
        return room.is_listed and (ours.startswith(theirs) or theirs.startswith(ours))

    def state_capacity(self, name: str, capacity: int | None) -> None:
        if capacity:  # 0 is how exports say that it is unknown
            self._stated[name][capacity] += 1

    def settle_capacities(self) -> None:
        """Takes each room's capacity from the room list, or else from what most rows of the export say."""
        for name, stated in self._stated.items():
            self.rooms[name].capacity = self.rooms[name].capacity or stated.most_common(1)[0][0]
        unlisted = [room.id for room in self.rooms.values() if not room.is_listed]
        if unlisted and len(unlisted) < len(self.rooms):
            self._account.note(f"Not in the room list, and added: {listing(unlisted)}.")

    def assume_capacities(self, fullest: dict[str, int]) -> None:
        """Takes a room of unknown capacity to hold its largest class.

        A room without a capacity would hold any class, and draw the largest.
        """
        unknown = [room for room in self.rooms.values() if not room.capacity and fullest.get(room.id)]
        for room in unknown:
            room.capacity = fullest[room.id]
        if unknown:
            self._account.note(
                f"No capacity is given for {listing((room.id for room in unknown), 3)}. "
                "Such a room is taken to hold its largest class: correct rooms.csv, or give --rooms."
            )

    def wholes(self) -> dict[str, dict[str, None]]:
        """Returns each room with all that it is part of."""
        return lineages({room.id: [room.parent] if room.parent else [] for room in self.rooms.values()})
