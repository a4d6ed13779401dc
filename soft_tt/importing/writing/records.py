"""Builds the cells that the tables of timetables and of teaching lists share."""

from soft_tt.formats.sheets.text import csv_bytes
from soft_tt.formats.tables.output.records import time_cells
from soft_tt.formats.values.cells import write_list
from soft_tt.formats.values.people import write_people
from soft_tt.importing.planning.room_inventory import RoomInventory
from soft_tt.importing.side_tables.reading import SideTables
from soft_tt.model.times import Time

Cells = dict[str, object]


def csv_file(rows: list[Cells]) -> bytes:
    """Returns the rows as a CSV file, without the columns that are blank throughout."""
    header = [name for name in rows[0] if any(row[name] not in ("", None) for row in rows)]
    return csv_bytes([header, *([row[name] for name in header] for row in rows)])


def when_cells(time: Time, weeks: int) -> Cells:
    return dict(zip(("days", "start", "end", "weeks"), time_cells(time, weeks)))


def _room_cells(inventory: RoomInventory) -> list[Cells]:
    return [
        {"room": room.id, "capacity": room.capacity, "features": write_list(list(room.features))}
        | {"building": room.building, "parent": write_list([room.parent] if room.parent else [])}
        for room in inventory.rooms.values()
    ]


def side_tables(side: SideTables) -> dict[str, list[Cells]]:
    """Returns the rows of the tables of rooms, availability and enrolments."""
    hours: list[Cells] = [
        {"instructor": write_people([name]), "available": "" if side.are_free_hours else "no"}
        | when_cells(time, 1)
        for name, times in side.availability.items()
        for time in times
    ]
    enrolments: list[Cells] = [{"student": student, "course": course} for student, course in side.enrolments]
    return {
        "rooms.csv": _room_cells(side.inventory),
        "availability.csv": hours,
        "enrollments.csv": enrolments,
    }
