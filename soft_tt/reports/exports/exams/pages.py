"""Lays out a list of an exam session as a web page for printing."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import NamedTuple

from soft_tt.formats.sheets.text import Grid
from soft_tt.model.times import DAY_NAMES, clock
from soft_tt.reports.exports.choices import ExamList
from soft_tt.reports.exports.exams.extract import Extract
from soft_tt.reports.exports.exams.lists import LISTS, NOT_PLACED, doors, seat_ranges
from soft_tt.reports.page.templates import fill_template
from soft_tt.reports.selection import title_of


class PrintedPage(NamedTuple):
    """Holds what begins on a new sheet of paper."""

    heading: str
    table: Grid
    note: str = ""
    door: Sequence[tuple[str, int | str]] = ()  # each student, with a seat


def render_list(extract: Extract, name: ExamList) -> bytes:
    """Renders a list, with a page for each door, date or person."""
    pages = list(_door_pages(extract) if name == "doors" else _pages(extract, name))
    # A person's own page must not show the other people whom a filter names.
    role = {"students": "student", "invigilators": "invigilator"}.get(name)
    picked_by = title_of({kind: names for kind, names in extract.names.items() if kind != role})
    return fill_template(
        "handout.html",
        title=LISTS[name].title,
        session=extract.problem.name,
        picked_by=picked_by,
        pages=pages,
        is_wide=name in ("session", "invigilators", "cover", "exams"),
    )


def _pages(extract: Extract, name: ExamList) -> Iterator[PrintedPage]:
    header, *rows = LISTS[name].rows(extract)
    by_first_cell = defaultdict(list)
    for row in rows:
        by_first_cell[row[0]].append(row[1:])
    if name in ("students", "invigilators"):
        for person in extract.seats_of if name == "students" else extract.duties_of:
            yield PrintedPage(f"{str(header[0]).capitalize()} {person}", [header[1:], *by_first_cell[person]])
    elif name == "session":
        for date, held in by_first_cell.items():
            heading = NOT_PLACED.capitalize() if date == NOT_PLACED else f"{held[0][0]} {date}"
            yield PrintedPage(heading, _without_empty_columns([row[1:] for row in (header[1:], *held)]))
    else:
        yield PrintedPage(LISTS[name].title, _without_empty_columns([header, *rows]))


def _without_empty_columns(grid: Grid) -> Grid:
    columns = [column for column in zip(*grid) if len(column) == 1 or any(cell != "" for cell in column[1:])]
    return list(zip(*columns))


def _door_pages(extract: Extract) -> Iterator[PrintedPage]:
    """Lays out the door lists. They hang in public, so they do not show who has extra time."""
    problem = extract.problem
    for seats in doors(extract):
        room, sitting = problem.room_by_id[seats[0].room], seats[0].sitting
        in_order = sorted(seats, key=lambda seat: problem.position[seat.exam])
        table: Grid = [["exam", "title", "ends", "students", "seats"]]
        for name, group in groupby(in_order, lambda seat: seat.exam):
            exam, own = problem.exam_by_id[name], list(group)
            end = clock(problem.sitting(exam, sitting.period).end)
            table.append([name, exam.title, end, len(own), seat_ranges(own)])
        yield PrintedPage(
            f"{room.id}: {DAY_NAMES[sitting.date.weekday()]} {sitting.date}, {clock(sitting.start)}",
            _without_empty_columns(table),
            f"Building {room.building}" if room.building else "",
            [(seat.student, seat.number or "none") for seat in seats],
        )
