"""Defines `softtt diff`, which compares two timetables."""

from pathlib import Path
from typing import TYPE_CHECKING

import click

from soft_tt.cli import shell
from soft_tt.cli.shell import PATH
from soft_tt.errors import Findings, InputError, refuse

if TYPE_CHECKING:
    from soft_tt.model.solution import Solution
    from soft_tt.reports.exams.comparison import ExamComparison
    from soft_tt.reports.printed.comparison import Comparison


@click.command()
@click.argument("old", type=PATH)
@click.argument("new", type=PATH)
@click.option(
    "--problem",
    "tables",
    type=PATH,
    metavar="PATH",
    help="The input, to fill in what two bare timetables omit.",
)
@shell.format_option("text", "json")
@shell.all_option
@click.option("--with-students", is_flag=True, help="For exams, name the students who are affected.")
def diff(old: Path, new: Path, tables: Path | None, form: str, everything: bool, with_students: bool) -> None:
    """List what changed between two timetables, and who is affected.

    Each is a solution, or any timetable that `solve --from` reads.

    \b
    Examples:
      softtt diff solution.json revised/solution.json
      softtt diff published.csv revised/timetable.csv
    """
    from soft_tt.formats.files import read_bytes
    from soft_tt.reports.terminal import make_console

    files = [(path, read_bytes(path)) for path in (old, new)]
    comparison: Comparison | ExamComparison
    if any(_is_of_exams(path, data) for path, data in files):
        from soft_tt.cli.exams.diff import compare_exams

        comparison = compare_exams(files, tables, with_students)
    else:
        comparison = _compare_classes(files, tables)
    if form == "json":
        shell.emit(shell.json_bytes(comparison.as_json()), Path("-"))
    else:
        comparison.print(make_console(), everything)


def _is_of_exams(path: Path, data: bytes) -> bool:
    from soft_tt.formats.exams import itc2007
    from soft_tt.formats.json_files import holds_exams
    from soft_tt.formats.solution_tables import headings_of

    headings = headings_of(path)
    return holds_exams(data) or itc2007.is_solution(data) or ("exam" in headings and "class" not in headings)


def _compare_classes(files: list[tuple[Path, bytes]], tables: Path | None) -> "Comparison":
    from soft_tt import limits
    from soft_tt.formats.editions import Edition, read_edition
    from soft_tt.formats.files import first_sign, name_of
    from soft_tt.model.parts import Term
    from soft_tt.model.problem import Problem
    from soft_tt.reports.printed.comparison import Comparison

    before, after = solutions = [_solution(data, path) for path, data in files]
    if tables:
        problem = shell.open_problem(tables, skip_unknown=True)
    elif solution := after or before:
        problem = solution.problem
    else:
        for path, data in files:
            if first_sign(data) == b"<":
                raise refuse(name_of(path), "gives no lengths of classes", "Name its problem with --problem")
        problem = Problem.model_construct(classes=(), term=Term(weeks=limits.WEEKS))
    findings = Findings()
    first, second = [
        Edition.of(solution) if solution else read_edition(data, path, problem, findings, tables)
        for solution, (path, data) in zip(solutions, files)
    ]
    shell.warn(findings.warnings, most=None)
    return Comparison(
        first.beside(second),
        second.beside(first),
        (before.score, after.score) if before and after else None,
        problem,
    )


def _solution(data: bytes, path: Path) -> "Solution | None":
    """Reads a file as a solution. Returns None for a bare timetable, or if an edit has spoilt its score."""
    from soft_tt.formats.files import first_sign, name_of
    from soft_tt.formats.json_files import read_solution
    from soft_tt.reports.report import Report

    if first_sign(data) != b"{":
        return None
    try:
        return Report.of(read_solution(data, name_of(path)), name_of(path)).solution
    except InputError:
        return None
