"""Builds the lists of an exam session as rows. CSV files, workbooks and printed pages all show these."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from functools import cache
from itertools import groupby
from typing import NamedTuple

from soft_tt.formats.sheets.text import Grid
from soft_tt.model.exams.parts import Sitting
from soft_tt.model.times import DAY_NAMES, clock
from soft_tt.reports.exams.handouts.grids import exams_grid, sitting_cells
from soft_tt.reports.exams.handouts.seats import NumberedSeat, id_order
from soft_tt.reports.exports.choices import ExamList
from soft_tt.reports.exports.exams.extract import Extract

NOT_PLACED = "not placed"


def exams_list(extract: Extract) -> Grid:
    return exams_grid(extract.result, extract.exams)


def session_list(extract: Extract) -> Grid:
    """Gives a row to each exam in each of its rooms, by date, start and room. Unplaced exams come last."""
    problem, placements = extract.problem, extract.result.timetable.placements
    seats = defaultdict(list)
    watching: dict[tuple[int, str], list[str]] = defaultdict(list)
    for seat in extract.seats_in_rooms:
        seats[seat.exam, seat.room].append(seat)
    for post, holder in extract.posts if problem.invigilators else ():
        watching[post.sitting.period, post.room] += [holder] if holder else []
    position = {room.id: number for number, room in enumerate(problem.rooms)}
    held = [
        (place.period, room, exam)
        for exam in extract.exams
        if (place := placements.get(exam.id))
        for room in [allocation.room for allocation in place.rooms] or [""]
        if extract.shows(exam.id, room)
    ]
    grid: Grid = ["date day start end room exam title students seats extra_time_until invigilators".split()]
    for period, room, exam in sorted(held, key=lambda one: (one[0], position.get(one[1], len(position)))):
        sitting, taken = problem.sitting(exam, period), seats[exam.id, room]
        last = max((seat.sitting.end for seat in taken), default=0)
        who = [len(taken), seat_ranges(taken), clock(last) if last > sitting.end else ""]
        grid.append([*_when(sitting), room, exam.id, exam.title, *who, "; ".join(watching[period, room])])
    for exam in extract.unplaced:
        grid.append([NOT_PLACED, "", "", "", "", exam.id, exam.title, len(exam.students), "", "", ""])
    return grid if problem.invigilators else [row[:-1] for row in grid]


def doors(extract: Extract) -> list[list[NumberedSeat]]:
    """Gives the seats of each room and period, in the order in which students look for their ids."""
    in_rooms = (seat for seat in extract.seats if seat.room)
    order = cache(id_order)
    return [
        sorted(seats, key=lambda seat: order(seat.student))
        for _, seats in groupby(in_rooms, lambda seat: (seat.sitting.period, seat.room))
    ]


def doors_list(extract: Extract) -> Grid:
    """Gives a row to each seat. Its first cell names the door, so a workbook starts a page at each."""
    grid: Grid = ["door student seat exam date start end room".split()]
    for seats in doors(extract):
        date, start, _ = sitting_cells(seats[0].sitting)
        door = f"{date} {start} {seats[0].room}"
        grid += (
            (
                door,
                seat.student,
                seat.number or "",
                seat.exam,
                date,
                start,
                clock(seat.sitting.end),
                seat.room,
            )
            for seat in seats
        )
    return grid


def students_list(extract: Extract) -> Grid:
    """Gives a row to each exam of each student, with the student's own end, room and seat."""
    exams, when = extract.problem.exam_by_id, cache(_when)
    unplaced = defaultdict(list)
    for exam in extract.unplaced:
        for student in exam.students:
            unplaced[student].append(exam)
    grid: Grid = ["student date day start end exam title room seat".split()]
    for student, seats in extract.seats_of.items():
        grid += (
            (student, *when(seat.sitting), seat.exam, exams[seat.exam].title, seat.room, seat.number or "")
            for seat in seats
        )
        grid += ((student, NOT_PLACED, "", "", "", exam.id, exam.title, "", "") for exam in unplaced[student])
    return grid


def invigilators_list(extract: Extract) -> Grid:
    """Gives a row to each duty of each invigilator, with the others who are in that room."""
    together = defaultdict(list)
    for name, post in extract.report.roster.duties:
        together[post.sitting.period, post.room].append(name)
    grid: Grid = ["invigilator date day start end room exams students with".split()]
    for duties in extract.duties_of.values():
        for name, post in duties:
            others = "; ".join(other for other in together[post.sitting.period, post.room] if other != name)
            grid.append([name, *_when(post.sitting), post.room, "; ".join(post.exams), post.students, others])
    return grid


def cover_list(extract: Extract) -> Grid:
    """Gives a row to each period: the invigilators that it needs and, if there are any, those it lacks."""
    grid: Grid = ["date day start end rooms students needed rostered missing missing_in".split()]
    for _, entries in groupby(extract.posts, lambda entry: entry[0].sitting.period):
        posts, holders = zip(*entries)
        students = {post.room: post.students for post in posts}
        empty = [post.room for post, holder in zip(posts, holders) if not holder]
        rooms = "; ".join(f"{room} ({len(list(same))})" for room, same in groupby(empty))
        figures = [len(students), sum(students.values()), len(posts), len(posts) - len(empty), len(empty)]
        grid.append([*_when(max(post.sitting for post in posts)), *figures, rooms])
    return grid if extract.problem.invigilators else [row[:-3] for row in grid]


def crowded_list(extract: Extract) -> Grid:
    """Gives a row to each day on which a student has a clash, or three exams or more."""
    periods = extract.problem.periods
    picked = {(seat.student, seat.exam) for seat in extract.seats}
    grid: Grid = ["student date day trouble exams".split()]
    for day in extract.report.loads.worst_days:
        if any((day.student, exam) in picked for exam in day.exams):
            date = periods[day.periods[0]].date
            exams = (f"{exam} at {clock(periods[at].start)}" for exam, at in zip(day.exams, day.periods))
            grid.append([day.student, str(date), DAY_NAMES[date.weekday()], day.trouble, "; ".join(exams)])
    return grid


def seat_ranges(seats: Iterable[NumberedSeat]) -> str:
    """Writes seat numbers as in `1 to 40, 43`. A spreadsheet would take `1-12` for a date."""
    numbers = sorted(seat.number for seat in seats if seat.number)
    runs = ([number for _, number in run] for _, run in groupby(enumerate(numbers), lambda at: at[1] - at[0]))
    return ", ".join(f"{run[0]} to {run[-1]}" if run[1:] else str(run[0]) for run in runs)


def _when(sitting: Sitting) -> Sequence[str]:
    date, start, end = sitting_cells(sitting)
    return date, DAY_NAMES[sitting.date.weekday()], start, end


class ListKind(NamedTuple):
    """Describes one of the lists."""

    title: str
    rows: Callable[[Extract], Grid]
    is_paged: bool = False  # in a workbook, a page begins wherever the first column changes


LISTS: dict[ExamList, ListKind] = {
    "exams": ListKind("Timetable", exams_list),
    "session": ListKind("By date and room", session_list, is_paged=True),
    "invigilators": ListKind("By invigilator", invigilators_list, is_paged=True),
    "cover": ListKind("Invigilators needed", cover_list),
    "doors": ListKind("Door lists", doors_list, is_paged=True),
    "students": ListKind("By student", students_list),
    "crowded": ListKind("Clashes and crowded days", crowded_list),
}
