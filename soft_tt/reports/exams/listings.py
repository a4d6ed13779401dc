"""Builds the tables on an exam timetable that the terminal and the web page both show."""

from collections.abc import Sequence

from soft_tt.model.exams.problem import ExamProblem
from soft_tt.model.times import clock
from soft_tt.phrases import count, listing
from soft_tt.reports.exams.figures import ExamPair, hurtful_pairs, period_use, split_costs
from soft_tt.reports.exams.report import ExamReport
from soft_tt.reports.exams.wording import (
    brief_date,
    brief_period,
    describe_breach,
    rule_label,
    students_counted,
    students_hurt,
)
from soft_tt.reports.listings import Listing
from soft_tt.scoring.exams.breach import BreachKind, ExamBreach

WISHES = frozenset(
    {
        BreachKind.PERIOD_PENALTY,
        BreachKind.ROOM_PENALTY,
        BreachKind.LATE_LARGE,
        BreachKind.MIXED_DURATIONS,
        BreachKind.OVERRUN,
    }
)


def exam_listings(report: ExamReport, in_full: bool, with_students: bool) -> list[Listing]:
    """Gives the tables that have any rows, the most pressing first. Cells are short unless `in_full`."""
    found = [
        _clashes(report),
        _crowded_days(report, in_full),
        _pairs(report),
        _broken_rules(report, in_full, with_students),
        _broken_wishes(report, with_students),
        _split_exams(report, in_full),
        *([_periods(report)] if in_full else []),
    ]
    return [item for item in found if item.rows]


def hurt_students(report: ExamReport) -> Listing:
    """Names each student who has a clash or a crowded day, with that day's exams."""
    problem, days = report.result.problem, report.loads.worst_days
    rows = [
        (day.student, day.trouble, brief_date(problem, day.periods[0]), _with_starts(report, day.exams))
        for day in days
    ]
    about = [f"student {day.student}" for day in days]
    return Listing("Students hurt", ["Student", "has", "on", "exams"], rows, "", about)


def _with_starts(report: ExamReport, exams: Sequence[str]) -> str:
    problem, placements = report.result.problem, report.result.timetable.placements
    return ", ".join(f"{name} ({clock(problem.periods[placements[name].period].start)})" for name in exams)


def _first_exams(breaches: Sequence[ExamBreach] | Sequence[ExamPair]) -> list[str]:
    return [f"exam {breach.exams[0]}" for breach in breaches]


def _clashes(report: ExamReport) -> Listing:
    problem, clashes = report.result.problem, report.clashes
    rows = [
        (
            *clash.exams,
            brief_period(problem, clash.period or 0),
            students_counted(problem, clash),
            "; ".join(problem.shared_instructors.get(problem.pair(*clash.exams), ())),
        )
        for clash in clashes
    ]
    headings = ["Exam", "clashes with", "on", ">students", "instructors"]
    width = len(headings) if any(row[-1] for row in rows) else len(headings) - 1
    return Listing("Clashes", headings[:width], [row[:width] for row in rows], "", _first_exams(clashes))


def _crowded_days(report: ExamReport, in_full: bool) -> Listing:
    rows = []
    for day in report.crowded_days:
        exams = _with_starts(report, day.exams) if in_full else ", ".join(day.exams)
        rows.append((brief_date(report.result.problem, day.period or 0), exams, day.amount))
    note = "A day is crowded for a student who has three exams or more on it."
    return Listing("Crowded days", ["Date", "exams", ">students"], rows, note)


def _pairs(report: ExamReport) -> Listing:
    problem, pairs = report.result.problem, hurtful_pairs(report.result)
    rows = [
        (first, brief_date(problem, periods[0]), second, _how_close(problem, *periods), students, cost)
        for (first, second), periods, students, cost in pairs
    ]
    headings = ["Exam", "on", "then", "apart", ">students", ">cost"]
    return Listing("Close exams", headings, rows, "The students sit both exams.", _first_exams(pairs))


def _how_close(problem: ExamProblem, first: int, second: int) -> str:
    days = problem.day_of[second] - problem.day_of[first]
    if second - first == 1 and days <= 1:
        return "overnight" if days else "in a row"
    return count(second - first, "period") if days else "same day"


def _broken_rules(report: ExamReport, in_full: bool, with_students: bool) -> Listing:
    problem, rows = report.result.problem, []
    broken = [breach for breach in report.costs if breach.rule]
    for breach in broken:
        assert breach.rule
        label = rule_label(breach.rule)
        if students := students_counted(problem, breach):
            named = (
                listing(students_hurt(problem, breach), students if in_full else 2) if with_students else ""
            )
            label += f" for {named or count(students, 'student')}"
        exams = listing(breach.exams, len(breach.exams) if in_full else 2)
        rows.append((label, exams, breach.rule.source, breach.cost))
    return Listing("Broken rules", ["Rule", "by", "stated in", ">cost"], rows, "", _first_exams(broken))


def _broken_wishes(report: ExamReport, with_students: bool) -> Listing:
    broken = [breach for breach in report.costs if breach.kind in WISHES]
    rows = [(describe_breach(report.result.problem, breach, with_students), breach.cost) for breach in broken]
    return Listing("Broken wishes", ["What happens", ">cost"], rows, "", _first_exams(broken))


def _split_exams(report: ExamReport, in_full: bool) -> Listing:
    placements, costs = report.result.timetable.placements, split_costs(report.result)
    rows = []
    for name, cost in costs.items():
        rooms = [f"{room} ({len(students):,})" for room, students in placements[name].rooms]
        rows.append((name, listing(rooms, len(rooms) if in_full else 2), cost))
    about = [f"exam {name}" for name in costs]
    return Listing("Split exams", ["Exam", "rooms (students)", ">cost"], rows, "", about)


def _periods(report: ExamReport) -> Listing:
    problem = report.result.problem
    headings = ["Period", ">exams", ">students", ">rooms", ">their seats", ">invigilators"]
    rows = [
        (
            period.label,
            use.exams,
            use.students,
            use.rooms,
            "" if use.seats is None else use.seats,
            use.invigilators,
        )
        for period, use in zip(problem.periods, period_use(report))
    ]
    width = len(headings) if report.result.occupancy else 3
    note = "Rooms are those in use, and invigilators those needed." if report.result.occupancy else ""
    return Listing("Periods", headings[:width], [row[:width] for row in rows], note)
