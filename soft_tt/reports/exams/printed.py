"""Prints the report on an exam timetable, and the exams of a filter, on a terminal."""

import shlex
from collections.abc import Sequence

from rich.console import Console

from soft_tt.model.exams.parts import Exam, Sitting
from soft_tt.phrases import count, listing
from soft_tt.reports.exams.handouts.seats import NumberedSeat, number_seats
from soft_tt.reports.exams.listings import exam_listings, hurt_students
from soft_tt.reports.exams.report import ExamReport
from soft_tt.reports.exams.selection import ExamSelection
from soft_tt.reports.exams.summary import exam_summary
from soft_tt.reports.exams.wording import date_label, describe_breach, hours_label, students_hurt
from soft_tt.reports.next_steps import towards_a_better_one, towards_a_timetable
from soft_tt.reports.printed.layout import (
    print_in_full,
    print_input_warnings,
    print_next_steps,
    print_one_screen,
)
from soft_tt.reports.terminal import bullets, plain, table
from soft_tt.scoring.exams.breach import BreachKind

_MOST_TROUBLES = 6
_LEAST_ROWS = 3  # of a table, since a total with many parts fills most of a small screen by itself


def print_exam_report(
    console: Console, report: ExamReport, everything: bool, with_students: bool, file: str | None = None
) -> None:
    """Prints the summary, and the worst of each table or all of it. `file` names the solution."""
    summary, tables = exam_summary(report, with_students), exam_listings(report, everything, with_students)
    if with_students and report.loads.worst_days:
        tables.insert(0, hurt_students(report))
    steps = _next_steps(report, with_students, file or "SOLUTION")
    if everything:
        print_in_full(console, summary, tables)
        print_input_warnings(console, report.result.problem.warnings)
    else:
        print_one_screen(console, summary, tables, steps, _LEAST_ROWS)
    print_next_steps(console, steps)


def _next_steps(report: ExamReport, with_students: bool, file: str) -> list[str]:
    solution = report.solution
    if not solution.is_complete:
        return [towards_a_timetable(solution)]
    if report.loads.worst_days and not with_students:
        return [f"Name the students: {shlex.join(['softtt', 'report', file, '--with-students'])}"]
    if solution.run.method != "given" and report.costs:
        command = shlex.join(["softtt", "explain", file, report.costs[0].exams[0]])
        return [f"See what a move would cost: {command}"]
    return towards_a_better_one(solution)


def print_exam_list(
    console: Console, report: ExamReport, selection: ExamSelection, everything: bool, with_students: bool
) -> None:
    """Prints the selected exams by date, and then what is wrong with them. Each student gets an own list."""
    if selection.students:
        _print_students(console, report, selection)
        return
    placements = report.result.timetable.placements
    console.print(plain(f"{selection.title}: {count(len(selection.exams), 'exam')}", "bold"))
    rows = [_row(report, exam, selection.rooms) for exam in selection.exams if exam.id in placements]
    _print_by_date(console, ["exam", "room", ">students"], rows)
    _print_unplaced(console, report, selection.exams)
    bullets(
        console, _troubles(report, selection, with_students), None if everything else _MOST_TROUBLES, "red"
    )


def _row(report: ExamReport, exam: Exam, rooms: Sequence[str]) -> tuple[Sitting, list[object]]:
    """Describes a placed exam. If `rooms` are given, only those who sit in them are counted."""
    place = report.result.timetable.placements[exam.id]
    own = [held for held in place.rooms if not rooms or held.room in rooms]
    where = ", ".join(f"{room} ({len(sitters):,})" if own[1:] else room for room, sitters in own)
    students = f"{len(exam.students):,}"
    if len(own) < len(place.rooms):
        students = f"{sum(len(held.students) for held in own):,} of {students}"
    return report.result.problem.sitting(exam, place.period), [_titled(exam), where, students]


def _titled(exam: Exam) -> str:
    return f"{exam.id} {exam.title}".rstrip()


def _print_by_date(console: Console, headings: list[str], rows: list[tuple[Sitting, list[object]]]) -> None:
    """Prints rows in order of time, with each date once. A column that is blank throughout is left out."""
    used = [number for number in range(len(headings)) if any(cells[number] for _, cells in rows)]
    lines, last = [], None
    for sitting, cells in sorted(rows, key=lambda row: row[0].period):
        date = "" if sitting.date == last else date_label(sitting.date)
        lines.append([date, hours_label(sitting), *(cells[number] for number in used)])
        last = sitting.date
    if lines:
        grid = table(["Date", "time", *(headings[number] for number in used)], lines)
        grid.columns[0].no_wrap = grid.columns[1].no_wrap = True
        console.print(grid)


def _print_unplaced(console: Console, report: ExamReport, exams: Sequence[Exam]) -> None:
    if unplaced := [exam.id for exam in exams if exam.id not in report.result.timetable.placements]:
        console.print(plain(f"Not placed: {listing(unplaced, len(unplaced))}.", "red"))


def _troubles(report: ExamReport, selection: ExamSelection, with_students: bool) -> list[str]:
    """Words the faults, clashes and crowded days of these exams. For groups, only their members' count."""
    problem, wanted = report.result.problem, {exam.id for exam in selection.exams}
    members = {student for group in selection.groups for student in problem.groups[group]}
    lines = []
    allowed = (breach for breach in (*report.clashes, *report.crowded_days) if breach.cost is not None)
    for breach in (*report.faults, *allowed):
        if breach.kind is BreachKind.UNPLACED or wanted.isdisjoint(breach.exams):
            continue
        if selection.rooms and breach.room and {breach.room, breach.other_room}.isdisjoint(selection.rooms):
            continue
        if members and (hurt := students_hurt(problem, breach)) and members.isdisjoint(hurt):
            continue
        lines.append(f"{describe_breach(problem, breach, with_students)}.")
    return lines


def _print_students(console: Console, report: ExamReport, selection: ExamSelection) -> None:
    """Prints each student's exams, with their own end, room and seat."""
    problem, wanted = report.result.problem, {exam.id for exam in selection.exams}
    seats: dict[str, dict[str, NumberedSeat]] = {student: {} for student in selection.students}
    for seat in number_seats(report.result):
        if seat.student in seats:
            seats[seat.student][seat.exam] = seat
    troubles = _troubles_of_students(report, selection.students)
    placements = report.result.timetable.placements
    for number, student in enumerate(selection.students):
        exams = [problem.exam_by_id[name] for name in problem.exams_of[student] if name in wanted]
        if number:
            console.print()
        console.print(plain(f"Student {student}: {count(len(exams), 'exam')}", "bold"))
        rows: list[tuple[Sitting, list[object]]] = []
        for exam in exams:
            if own := seats[student].get(exam.id):
                rows.append((own.sitting, [_titled(exam), own.room, own.number or ""]))
            elif place := placements.get(exam.id):
                sitting = problem.sitting(exam, place.period, problem.needs_of(student))
                rows.append((sitting, [_titled(exam), "no seat", ""]))
        _print_by_date(console, ["exam", "room", ">seat"], rows)
        _print_unplaced(console, report, exams)
        bullets(console, troubles[student], style="red")


def _troubles_of_students(report: ExamReport, students: Sequence[str]) -> dict[str, list[str]]:
    """Words each student's clashes and crowded days, and the needs and limits that are not met."""
    problem = report.result.problem
    lines: dict[str, list[str]] = {student: [] for student in students}
    for day in report.loads.worst_days:
        if day.student in lines:
            date = date_label(problem.periods[day.periods[0]].date)
            lines[day.student].append(f"{date}: {day.trouble} ({listing(day.exams)}).")
    for breach in (*report.faults, *report.costs):
        if breach.kind is not BreachKind.THREE_IN_A_DAY:
            for student in lines.keys() & breach.students:
                lines[student].append(f"{describe_breach(problem, breach._replace(students=(student,)))}.")
    return lines
