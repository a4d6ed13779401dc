"""Reads where a file puts each exam, before that is matched to any problem."""

import datetime
from dataclasses import dataclass, field, replace
from functools import partial
from pathlib import Path

from soft_tt.errors import Findings, InputError
from soft_tt.formats.files import STANDARD_STREAM, name_of, read_bytes
from soft_tt.formats.sheets.headings import Headings
from soft_tt.formats.solution_tables import SEATING_FILE
from soft_tt.formats.tables.rows.row import Row
from soft_tt.formats.tables.rows.table import Table
from soft_tt.formats.tables.settings import Settings
from soft_tt.formats.tables.source import read_sheet
from soft_tt.formats.values import cells
from soft_tt.formats.values.dates import order_of, parse_date
from soft_tt.formats.vocabulary.exams import EXAM_TIMETABLE
from soft_tt.model.exams.solution import ScheduledExam
from soft_tt.model.times import minutes_of
from soft_tt.model.timetable import Lock


@dataclass
class Entry:
    """Holds the place that a file gives one exam. `date` is None if it has none."""

    exam: str
    where: str
    date: datetime.date | None = None
    start: int = 0
    rooms: dict[str, list[str]] = field(default_factory=dict)  # with the students of each, where known
    lock: Lock | None = None
    courses: tuple[str, ...] = ()

    @classmethod
    def of(cls, exam: ScheduledExam, file: str, courses: tuple[str, ...] = ()) -> "Entry":
        rooms: dict[str, list[str]] = {}
        for entry in exam.rooms:
            rooms.setdefault(entry.room, []).extend(entry.students)
        date, start = (exam.date, minutes_of(exam.start)) if exam.start else (None, 0)
        return cls(exam.id, f"{file}, exam {exam.id}", date, start, rooms, exam.lock, courses)


def read_entries(data: bytes, path: Path, settings: Settings, findings: Findings) -> list[Entry]:
    """Reads a table with a row for each exam, for each of its rooms, or for each of its students.

    A seating.csv beside the table says who sat where.
    """
    entries = _read_table(data, name_of(path), settings, findings)
    findings.raise_errors()
    seating = path.with_name(SEATING_FILE) if str(path) != STANDARD_STREAM else path
    if seating != path and seating.is_file():
        try:
            seated = _read_table(
                read_bytes(seating), SEATING_FILE, Settings(files=settings.files), Findings()
            )
        except InputError:
            findings.warn(SEATING_FILE, "cannot be read, so the students are seated anew")
            seated = {}
        for name, entry in entries.items():
            for room, students in entry.rooms.items() if name in seated else ():
                students += [] if students else seated[name].rooms.get(room, [])
    return list(entries.values())


def _read_table(data: bytes, file: str, settings: Settings, findings: Findings) -> dict[str, Entry]:
    headings = Headings(EXAM_TIMETABLE, settings.columns.get(EXAM_TIMETABLE.name, {}))
    table = Table(read_sheet(data, file, headings, settings.files.encoding, findings), headings, findings)
    if table.has("course") and not table.has("exam"):
        table.index["exam"] = table.index["course"]
    order, entries = settings.files.date_order or order_of(table.distinct("date")), dict[str, Entry]()
    for row in table.rows():
        if not (name := row.required("exam")) or not (stated := _entry(row, name, order)):
            continue
        entry = entries.setdefault(name, replace(stated, rooms={}))
        if (entry.date, entry.start) != (stated.date, stated.start):
            row.error(
                "date", f"exam {name!r} has another time in {entry.where}", "Give it one date and start"
            )
        for room, students in stated.rooms.items():
            entry.rooms.setdefault(room, []).extend(students)
    return entries


def _entry(row: Row, name: str, order: str | None) -> Entry | None:
    entry = Entry(name, row.where(), courses=tuple(row.items("course")))
    if cells.is_placeholder(row.text("date")) and cells.is_placeholder(row.text("start")):
        return entry
    row.required("date"), row.required("start")
    entry.date, entry.start = row.get("date", partial(parse_date, order=order), None), row.span()[0] or 0
    rooms = row.items("room")
    entry.rooms = {
        room: [row.text("student")] if row.text("student") and not rooms[1:] else [] for room in rooms
    }
    return None if row.failed else entry
