"""Builds the files that a solution is saved as: the JSON, and the tables beside it."""

from collections.abc import Sequence
from pathlib import Path

from soft_tt.errors import refuse
from soft_tt.formats.files import check_writable
from soft_tt.formats.json_files import write_solution
from soft_tt.formats.sheets.text import csv_bytes
from soft_tt.formats.solution_tables import (
    ALL_FILES,
    SECTIONING_FILE,
    TIMETABLE_FILE,
    VIOLATIONS_FILE,
    refuse_to_replace_other_kind,
    table_paths,
)
from soft_tt.formats.tables.output.timetable import sectioning_grid, timetable_grid
from soft_tt.reports.json_and_csv import violations
from soft_tt.reports.report import Report


def check_solution_files(
    output: Path, inputs: Sequence[Path] = (), *, is_exams: bool = False, is_named: bool = True
) -> None:
    """Refuses, before any work is done, if one of the files cannot be written or would replace an input.

    Unless the user has named the output, it also refuses to put exams in place of classes, or the reverse.
    """
    check_writable([output], inputs)
    if output.name.lower() in ALL_FILES:
        raise refuse(
            str(output), "is the name of a file written beside the solution", "Name a .json file with -o"
        )
    if not is_named:
        refuse_to_replace_other_kind(output, is_exams)
    if output.is_file() or not output.exists():
        check_writable(table_paths(output, is_exams), inputs)


def solution_files(report: Report, output: Path) -> dict[Path, bytes]:
    """Gives the content of each file by its path, with the solution at `output` first."""
    problem, timetable = report.result.problem, report.result.timetable
    grids = {TIMETABLE_FILE: timetable_grid(problem, timetable), VIOLATIONS_FILE: violations(report)}
    # One that an earlier run left would otherwise pass for this run's.
    if problem.has_sections or output.with_name(SECTIONING_FILE).is_file():
        grids[SECTIONING_FILE] = sectioning_grid(problem, timetable)
    paths = table_paths(output, is_exams=False)
    files = {path: csv_bytes(grids[table]) for path, table in paths.items() if table in grids}
    return {output: write_solution(report.solution)} | files
