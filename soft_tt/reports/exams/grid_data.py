"""Gives the data from which a web page draws an exam session by date and room, and each person's list."""

from collections import defaultdict
from typing import Any

from soft_tt.model.exams.parts import Exam, ExamRoom, Sitting
from soft_tt.model.exams.problem import ExamProblem
from soft_tt.phrases import printable
from soft_tt.reports.exams.handouts.seats import number_seats
from soft_tt.reports.exams.report import ExamReport
from soft_tt.reports.exams.selection import exams_by
from soft_tt.reports.exams.wording import date_label, describe_breach, hours_label
from soft_tt.scoring.exams.breach import BreachKind

_MOST_NOTES = 8  # on one exam


def session_frame(problem: ExamProblem) -> dict[str, Any]:
    """Gives the dates, periods and rooms. Everything else names them by their numbers in these lists."""
    dates = {date: number for number, date in enumerate(dict.fromkeys(held.date for held in problem.periods))}
    return {
        "dates": [date_label(date) for date in dates],
        "briefDates": [f"{date:%a %d %b}" for date in dates],
        "periods": [{"date": dates[held.date], "span": hours_label(held)} for held in problem.periods],
        "rooms": [
            {"id": printable(room.id), "seats": room.seats, "closed": _closed_periods(problem, room)}
            for room in problem.rooms
        ],
    }


def _closed_periods(problem: ExamProblem, room: ExamRoom) -> list[int]:
    """Lists the periods in which the room is closed, even for a part of the time."""
    return [
        number
        for number, held in enumerate(problem.periods if room.closed else ())
        if any(span.overlaps(Sitting(number, held.date, held.start, held.end)) for span in room.closed)
    ]


def exam_grid_data(report: ExamReport, with_students: bool) -> dict[str, Any]:
    """Gives all that the report's page draws. It holds students' ids only `with_students`."""
    result, problem = report.result, report.result.problem
    rooms = {room.id: number for number, room in enumerate(problem.rooms)}
    views = [["exam", [[printable(exam.id), [number]] for number, exam in enumerate(problem.exams)]]]
    for kind in ("room", "group", "instructor", "department"):
        if found := exams_by(result, kind):
            entries = [[printable(name), [problem.position[e.id] for e in found[name]]] for name in found]
            views.append([kind, entries])
    if with_students and problem.exams_of:
        views.append(["student", _students(report, rooms)])
    notes = _notes(report)
    hurt = {name for breach in (*report.faults, *report.clashes) for name in breach.exams}
    return session_frame(problem) | {
        "exams": [
            _exam(report, exam, rooms)
            | {"hurt": exam.id in hurt, "notes": notes[exam.id][:_MOST_NOTES]}
            | {"more": max(0, len(notes[exam.id]) - _MOST_NOTES)}
            for exam in problem.exams
        ],
        "overruns": [
            [rooms[room], period, problem.position[exam], len(students)]
            for (room, period), occupants in result.occupancy.items()
            for exam, students, is_overrun in occupants
            if is_overrun
        ],
        "views": views,
    }


def _exam(report: ExamReport, exam: Exam, rooms: dict[str, int]) -> dict[str, Any]:
    place = report.result.timetable.placements.get(exam.id)
    return {
        "id": printable(exam.id),
        "title": printable(exam.title),
        "courses": printable("; ".join(code for code in exam.courses if code != exam.id)),
        "who": printable("; ".join(exam.instructors)),
        "students": len(exam.students),
        "period": place.period if place else None,
        "span": hours_label(report.result.problem.sitting(exam, place.period)) if place else "",
        "rooms": [[rooms[room], len(students)] for room, students in place.rooms] if place else [],
    }


def _notes(report: ExamReport) -> dict[str, list[tuple[str, int | None]]]:
    """Words the faults and then the costs of each exam, the costliest first."""
    notes = defaultdict(list)
    for breach in (*report.faults, *report.costs):
        if breach.kind is not BreachKind.UNPLACED:
            note = printable(describe_breach(report.result.problem, breach)), breach.cost
            for name in dict.fromkeys(breach.exams):
                notes[name].append(note)
    return notes


def _students(report: ExamReport, rooms: dict[str, int]) -> list[list[Any]]:
    """Gives each student's exams, and for each a room, a seat and, with extra time, the student's hours."""
    problem = report.result.problem
    seats = {(seat.student, seat.exam): seat for seat in number_seats(report.result)}

    def own(student: str, exam: str) -> list[object] | None:
        if not (seat := seats.get((student, exam))):
            return None
        hours = [hours_label(seat.sitting)] if student in problem.needs else []
        return [rooms.get(seat.room), seat.number, *hours]

    return [
        [printable(student), [problem.position[name] for name in sat], [own(student, name) for name in sat]]
        for student, sat in problem.exams_of.items()
    ]
