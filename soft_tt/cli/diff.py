"""Defines `softtt diff`, which compares two timetables."""

from pathlib import Path
from typing import TYPE_CHECKING

import click

from soft_tt.cli import shell
from soft_tt.cli.shell import PATH
from soft_tt.errors import Findings, InputError, refuse

if TYPE_CHECKING:
    from soft_tt.model.solution import Solution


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
def diff(old: Path, new: Path, tables: Path | None, form: str, everything: bool) -> None:
    """List what changed between two timetables, and who is affected.

    Each is a solution, or any timetable that `solve --from` reads.

    \b
    Examples:
      softtt diff solution.json revised/solution.json
      softtt diff published.csv revised/timetable.csv
    """
    from soft_tt import limits
    from soft_tt.formats.editions import Edition, read_edition
    from soft_tt.formats.files import first_sign, name_of, read_bytes
    from soft_tt.model.parts import Term
    from soft_tt.model.problem import Problem
    from soft_tt.reports.printed.comparison import Comparison
    from soft_tt.reports.terminal import make_console

    files = [(path, read_bytes(path)) for path in (old, new)]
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
    comparison = Comparison(
        first.beside(second),
        second.beside(first),
        (before.score, after.score) if before and after else None,
        problem,
    )
    if form == "json":
        shell.emit(shell.json_bytes(comparison.as_json()), Path("-"))
    else:
        comparison.print(make_console(), everything)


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
