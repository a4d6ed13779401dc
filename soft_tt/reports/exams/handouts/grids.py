"""Builds the rows of timetable.csv, seating.csv and duties.csv for an exam session."""

from collections.abc import Iterable
from functools import cache

from soft_tt.formats.sheets.text import Grid
from soft_tt.formats.solution_tables import DUTY_COLUMNS, EXAM_COLUMNS, SEATING_COLUMNS
from soft_tt.formats.values.cells import write_list
from soft_tt.formats.values.people import write_people
from soft_tt.model.exams.parts import Exam, Sitting
from soft_tt.model.times import clock
from soft_tt.reports.exams.handouts.roster import Duty
from soft_tt.reports.exams.handouts.seats import NumberedSeat
from soft_tt.scoring.exams.assessment import ExamAssessment


def sitting_cells(sitting: Sitting) -> tuple[str, str, str]:
    return sitting.date.isoformat(), clock(sitting.start), clock(sitting.end)


def exams_grid(result: ExamAssessment, exams: Iterable[Exam]) -> Grid:
    """Gives a row to each exam. That of an unplaced exam has no date, times or room."""
    grid: Grid = [EXAM_COLUMNS]
    for exam in exams:
        where = ["", "", "", ""]
        if place := result.timetable.placements.get(exam.id):
            rooms = write_list([allocation.room for allocation in place.rooms])
            where = [*sitting_cells(result.problem.sitting(exam, place.period)), rooms]
        what = [exam.id, write_list(exam.courses), exam.title, exam.department]
        grid.append([*what, *where, write_people(exam.instructors), len(exam.students)])
    return grid


def seating_grid(seats: Iterable[NumberedSeat]) -> Grid:
    cells = cache(sitting_cells)
    rows = ((seat.student, seat.exam, *cells(seat.sitting), seat.room, seat.number or "") for seat in seats)
    return [SEATING_COLUMNS, *rows]


def duties_grid(duties: Iterable[Duty]) -> Grid:
    return [DUTY_COLUMNS, *((name, *sitting_cells(post.sitting), post.room) for name, post in duties)]
