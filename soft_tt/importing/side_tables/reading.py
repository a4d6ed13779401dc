"""Reads all that lies beside the classes, once these have said which rooms, groups and people there are."""

from dataclasses import dataclass

from soft_tt.importing.account import Account
from soft_tt.importing.choices import Choices
from soft_tt.importing.planning.room_inventory import RoomInventory
from soft_tt.importing.rows.entries import RowEntry
from soft_tt.importing.side_tables.people import read_availability, read_enrolments, read_group_sizes
from soft_tt.importing.side_tables.rooms import read_room_inventory
from soft_tt.importing.side_tables.spare_sheets import SpareSheets
from soft_tt.model.times import Time


@dataclass
class SideTables:
    """Holds what the other files and sheets say of rooms, groups, instructors and students."""

    inventory: RoomInventory
    group_sizes: dict[str, int]
    availability: dict[str, list[Time]]
    are_free_hours: bool  # otherwise the instructors are away at those times
    enrolments: list[tuple[str, str]]


def read_side_tables(
    spare: SpareSheets,
    entries: list[RowEntry],
    rooms: set[str],
    instructors: set[str],
    choices: Choices,
    account: Account,
) -> SideTables:
    """Reads each kind of side table from the first spare sheet that fits it."""
    group_sizes = read_group_sizes(spare, {name for entry in entries for name in entry.groups})
    inventory = read_room_inventory(spare, rooms, choices, account)
    availability, are_free = read_availability(spare, instructors, choices, account)
    courses = {
        text: entry.identity.course
        for entry in entries
        for text in (entry.title, entry.identity.course)
        if text
    }
    return SideTables(inventory, group_sizes, availability, are_free, read_enrolments(spare, courses))
