"""Words the summary of an exam timetable for someone in an office: its status, who is hurt, and its total."""

from collections import Counter

from rich.console import Console

from soft_tt.phrases import count, listing, share
from soft_tt.reports.exams.costs import exam_parts, explained_exam_parts
from soft_tt.reports.exams.figures import period_use
from soft_tt.reports.exams.report import ExamReport
from soft_tt.reports.exams.wording import brief_period, describe_breach, rule_label
from soft_tt.reports.listings import Listing, hard_figures, side_by_side
from soft_tt.reports.printed.layout import Summary
from soft_tt.reports.wording import summary
from soft_tt.reports.wording.summary import Figure
from soft_tt.scoring.exams.breach import BreachKind

_NO_STUDENTS = "No exam has a student, so clashes and crowded days were not measured."


def print_exam_summary(console: Console, report: ExamReport) -> None:
    """Prints the status, who is hurt, and what the total is made of."""
    found = exam_summary(report)
    found._replace(remarks=[*found.remarks, _broken_rules(report)]).print(console, 6)


def exam_summary(report: ExamReport, with_students: bool = False) -> Summary:
    """Gathers the summary that the terminal, the web page and the workbook all show."""
    solution, result = report.solution, report.result
    faults = (
        describe_breach(result.problem, fault, with_students)
        for fault in report.faults
        if fault.kind is not BreachKind.UNPLACED
    )
    remarks = [summary.distance_from_the_best(solution), report.roster.summary(), *exam_remarks(report)]
    return Summary(
        solution.status,
        _verdict(report),
        [*summary.what_is_wrong(result.unplaced, solution.reasons, faults), *report.roster.warnings()],
        [*_students(report), *_seats(report)],
        summary.total_cost(solution.score.total, bool(result.unplaced), bool(result.faults), "exam"),
        explained_exam_parts(result),
        [line for line in remarks if line],
        _before_and_after(report),
        solution.moved,
    )


def exam_remarks(report: ExamReport) -> list[str]:
    """Gives the notes on how to read the figures."""
    return [*([] if report.result.problem.exams_of else [_NO_STUDENTS]), *summary.slow_start(report.solution)]


def _broken_rules(report: ExamReport) -> str:
    """Names the soft rules that are broken in one sentence, the costliest first. It is empty if none is."""
    costs: Counter[str] = Counter()
    for breach in report.costs:
        if breach.rule:
            costs[rule_label(breach.rule)] += breach.cost or 0
    named = listing(f"{label} (cost {cost:,})" for label, cost in costs.most_common())
    return f"Soft rules broken: {named}." if named else ""


def _verdict(report: ExamReport) -> str:
    solution, result = report.solution, report.result
    exams = len(result.problem.exams)
    if solution.is_complete:
        return f"{count(exams, 'exam')} placed, and no hard constraint is broken"
    placed = f"{exams - len(result.unplaced):,} of {count(exams, 'exam')} placed"
    if solution.status == "infeasible":
        return f"proved impossible; {placed}"
    return summary.why_incomplete(solution.run, len(result.faults), placed)


def _students(report: ExamReport) -> list[Figure]:
    """Counts the students with a clash, and with each kind of hard day that anybody has."""
    loads, everybody = report.loads, len(report.result.problem.exams_of)
    if not (everybody and report.result.timetable.placements):
        return []

    def figure(name: str, students: set[str], note: str = "") -> Figure:
        part = f"of {everybody:,} ({share(len(students), everybody, 1)})"
        return Figure(f"Students with {name}", f"{len(students):,}", part + note)

    figures = [
        figure("a clash", loads.with_a_clash),
        figure("a crowded day", loads.with_a_crowded_day, ": three exams or more"),
    ]
    if in_a_row := loads.with_two_in_a_row:
        figures.append(figure("two in a row", in_a_row))
    return figures


def _seats(report: ExamReport) -> list[Figure]:
    """Gives the seats that are taken in the fullest period."""
    problem, uses = report.result.problem, period_use(report)
    period, fullest = max(enumerate(uses), key=lambda entry: entry[1].seats_taken)
    if not fullest.seats_taken:
        return []
    rooms = f"in {count(fullest.rooms, 'room')}, {brief_period(problem, period)}"
    note = rooms if fullest.seats is None else f"of {fullest.seats:,} {rooms}"
    return [Figure("Most seats in use", f"{fullest.seats_taken:,}", note)]


def _before_and_after(report: ExamReport) -> Listing:
    """Sets the costs of the earlier timetable beside the new ones. It has no rows without an earlier one."""
    before, score, result = report.solution.before, report.solution.score, report.result
    if not before:
        return side_by_side({})
    old, new = (exam_parts(one, result.problem.weights) for one in (before.score, score))
    figures = {name: (old[name], new[name]) for name in new if old[name] or new[name]}
    figures["total"] = before.score.total, score.total
    return side_by_side(figures | hard_figures(before, len(result.unplaced), len(result.faults), "exam"))
