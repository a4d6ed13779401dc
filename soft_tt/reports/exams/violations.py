"""Builds the rows of an exam session's violations.csv."""

from soft_tt.formats.sheets.text import Grid
from soft_tt.reports.exams.report import ExamReport
from soft_tt.reports.exams.wording import describe_breach, students_counted, time_label


def exam_violations(report: ExamReport, with_students: bool = False) -> Grid:
    """Gives a row for each fault and for each cost. The costs add up to the total."""
    problem, placements = report.result.problem, report.result.timetable.placements
    cells = {name: (name, time_label(problem, name, placements.get(name))) for name in problem.exam_by_id}
    grid: Grid = [["kind", "exam_a", "time_a", "exam_b", "time_b", "students", "cost", "detail"]]
    for breach in (*report.faults, *report.costs):
        first, second = cells[breach.exams[0]], cells[breach.exams[1]] if breach.exams[1:] else ("", "")
        kind, cost = ("hard", "") if breach.cost is None else (breach.kind.value, breach.cost)
        detail = describe_breach(problem, breach, with_students)
        grid.append([kind, *first, *second, students_counted(problem, breach) or "", cost, detail])
    return grid
