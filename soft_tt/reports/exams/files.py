"""Builds the files that an exam solution is saved as: the JSON, and the tables beside it."""

from pathlib import Path

from soft_tt.formats.exam_json import write_exam_solution
from soft_tt.formats.sheets.text import csv_bytes
from soft_tt.formats.solution_tables import (
    DUTIES_FILE,
    DUTY_COLUMNS,
    SEATING_FILE,
    TIMETABLE_FILE,
    VIOLATIONS_FILE,
    headings_of,
    table_paths,
)
from soft_tt.garbage import collected_seldom
from soft_tt.reports.exams.handouts.grids import duties_grid, exams_grid, seating_grid
from soft_tt.reports.exams.handouts.seats import number_seats
from soft_tt.reports.exams.report import ExamReport
from soft_tt.reports.exams.violations import exam_violations


@collected_seldom()
def exam_solution_files(report: ExamReport, output: Path) -> dict[Path, bytes]:
    """Gives the content of each file by its path, with the solution at `output` first."""
    result = report.result
    grids = {
        TIMETABLE_FILE: exams_grid(result, result.problem.exams),
        VIOLATIONS_FILE: exam_violations(report),
        SEATING_FILE: seating_grid(number_seats(result)),
    }
    if result.problem.invigilators:
        grids[DUTIES_FILE] = duties_grid(report.roster.duties)
    elif tuple(headings_of(output.with_name(DUTIES_FILE))) == DUTY_COLUMNS:
        grids[DUTIES_FILE] = duties_grid([])  # An earlier run's would otherwise pass for this run's.
    paths = table_paths(output, is_exams=True)
    files = {path: csv_bytes(grids[table]) for path, table in paths.items() if table in grids}
    return {output: write_exam_solution(report.solution)} | files
