"""Builds the list of classes that an export holds, as CSV or as the first sheet of a workbook."""

from collections.abc import Sequence

from soft_tt.formats.sheets.text import Grid
from soft_tt.formats.tables.output.own_columns import with_own_columns
from soft_tt.formats.tables.output.timetable import timetable_grid
from soft_tt.model.parts import Class
from soft_tt.reports.report import Report


def class_list(report: Report, classes: Sequence[Class], own_columns: bool) -> Grid:
    problem = report.result.problem
    grid = timetable_grid(problem, report.result.timetable, classes)
    if own_columns and problem.own_columns:
        return with_own_columns(grid, [cls.source for cls in classes], problem.own_columns)
    return grid
