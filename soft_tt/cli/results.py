"""The commands that take a solution: report, explain, diff and export."""

import io
import sys
from datetime import datetime
from pathlib import Path
from typing import TYPE_CHECKING

import click

from soft_tt.cli import shell
from soft_tt.cli.shell import PATH
from soft_tt.errors import refuse

if TYPE_CHECKING:
    from soft_tt.model.problem import Class
    from soft_tt.reports.report import Report


def _open(path: Path, output: Path = Path("-")) -> "Report":
    from soft_tt.api import load_report

    shell.check_output(output, [path])
    return load_report(path)


@click.command()
@click.argument("solution", type=PATH)
@shell.format_option("text", "json", "csv", "html")
@shell.output_option
@shell.all_option
@shell.filter_options
@click.option("--with-students", is_flag=True, help="Put each student's id and week in the web page.")
def report(
    solution: Path, form: str, output: Path, everything: bool, with_students: bool, **filters: str | None
) -> None:
    """Say who is hurt by a timetable, and why.

    SOLUTION is what `softtt solve` wrote, or - for standard input. A room, instructor, course or
    student draws that week instead.

    \b
    Examples:
      softtt report solution.json
      softtt report solution.json --format html -o report.html
      softtt report solution.json --room B12
    """
    from soft_tt.formats.tables.text import csv_bytes
    from soft_tt.reports.terminal import make_console
    from soft_tt.reports.text import print_report
    from soft_tt.reports.week import print_week, select

    is_filtered = any(value is not None for value in filters.values())
    if is_filtered and form != "text":
        raise refuse(
            "",
            f"a week is drawn as text, not as {form}",
            "Drop --format, or use `softtt export` with the filter",
        )
    opened = _open(solution, output)
    if form == "text":
        stream = io.StringIO()
        console = make_console(None if shell.is_standard(output) else stream)
        if is_filtered:
            print_week(console, opened, select(opened.result, filters))
        else:
            print_report(console, opened, everything)
        shell.emit(stream.getvalue().encode(), output)
    elif form == "html":
        from soft_tt.reports.html import render_page

        shell.emit(render_page(opened, with_students), output)
    elif form == "json":
        shell.emit(shell.json_bytes(opened.as_json()), output)
    else:
        shell.emit(csv_bytes(opened.violations(), not shell.is_standard(output)), output)


@click.command()
@click.argument("solution", type=PATH)
@click.argument("name", metavar="CLASS")
@shell.format_option("text", "json")
@shell.all_option
def explain(solution: Path, name: str, form: str, everything: bool) -> None:
    """Show what each other place of a class would cost.

    Students stay in their sections, so a move may cost less once they are sectioned again.

    \b
    Example:
      softtt explain solution.json MATH101
    """
    from soft_tt.phrases import listing
    from soft_tt.reports.explanation import Explanation
    from soft_tt.reports.terminal import make_console
    from soft_tt.reports.week import classes_by, find_name

    opened = _open(solution)
    classes = opened.result.problem.class_by_id
    if name not in classes and (sections := classes_by(opened.result, "course").get(name)):
        if len(sections) > 1:
            raise refuse(
                "",
                f"course {name} has several classes",
                f"Name one of {listing((cls.id for cls in sections), 20)}",
            )
        name = sections[0].id
    explanation = Explanation(opened, find_name("class", name, classes))
    if form == "json":
        shell.emit(shell.json_bytes(explanation.as_json()), Path("-"))
    else:
        explanation.print(make_console(), everything)


@click.command()
@click.argument("old", type=PATH)
@click.argument("new", type=PATH)
@shell.format_option("text", "json")
@shell.all_option
def diff(old: Path, new: Path, form: str, everything: bool) -> None:
    """List what moved between two solutions, and who is affected.

    \b
    Example:
      softtt diff solution.json revised/solution.json
    """
    from soft_tt.reports.comparison import Comparison
    from soft_tt.reports.terminal import make_console

    comparison = Comparison(_open(old).solution, _open(new).solution)
    if form == "json":
        shell.emit(shell.json_bytes(comparison.as_json()), Path("-"))
    else:
        comparison.print(make_console(), everything)


@click.command()
@click.argument("solution", type=PATH)
@click.option(
    "--format",
    "form",
    type=click.Choice(["csv", "xlsx", "ics", "itc2019"]),
    help="What to write.  [default: by the name after -o, else csv]",
)
@shell.output_option
@shell.filter_options
@click.option(
    "--start", type=click.DateTime(["%Y-%m-%d"]), metavar="YYYY-MM-DD", help="For ics: the first day of term."
)
@click.option("--timezone", metavar="ZONE", help="For ics: such as Europe/Prague.")
@click.option(
    "--weeks", type=click.IntRange(1, 60), metavar="N", help="For ics: repeat a one-week timetable N times."
)
def export(
    solution: Path,
    form: str | None,
    output: Path,
    start: datetime | None,
    timezone: str | None,
    weeks: int | None,
    **filters: str | None,
) -> None:
    """Write the timetable for other programs.

    \b
    Examples:
      softtt export solution.json --format xlsx -o timetable.xlsx
      softtt export solution.json --format ics --room B12 -o B12.ics
      softtt export solution.json --format itc2019 -o solution.xml
    """
    from soft_tt.formats.itc2019.writing import write_solution
    from soft_tt.formats.tables.text import csv_bytes
    from soft_tt.formats.timetable_tables import timetable_grid
    from soft_tt.reports.week import select

    form = form or {".xlsx": "xlsx", ".ics": "ics", ".xml": "itc2019"}.get(output.suffix.lower(), "csv")
    if form == "xlsx" and shell.is_standard(output) and sys.stdout.isatty():
        raise refuse("", "a workbook cannot be shown on a terminal", "Name a file with -o")
    if form == "itc2019" and any(value is not None for value in filters.values()):
        raise refuse("", "an ITC 2019 solution holds every class", "Drop the filter")
    opened = _open(solution, output)
    problem, timetable, classes = (
        opened.result.problem,
        opened.result.timetable,
        select(opened.result, filters).classes,
    )
    if not opened.solution.is_complete:
        shell.warn([f"the timetable is {opened.solution.status}: {opened.verdict}."])
    if form == "ics":
        from soft_tt.formats.calendar import write_calendar

        if weeks and problem.term.weeks not in (1, weeks):
            raise refuse("--weeks", f"the term already has {problem.term.weeks} weeks", "Drop it")
        shell.warn(
            [] if weeks or problem.term.weeks > 1 else ["the term has one week. Pass --weeks N to repeat it."]
        )
        given = {"start": start and start.date(), "timezone": timezone, "weeks": weeks}
        term = problem.term.model_copy(update={key: value for key, value in given.items() if value})
        data = write_calendar(problem, timetable, classes, term)
    elif form == "xlsx":
        data = _workbook(opened, classes)
    elif form == "csv":
        data = csv_bytes(timetable_grid(problem, timetable, classes), not shell.is_standard(output))
    else:
        data = write_solution(opened.solution)
    shell.emit(data, output)


def _workbook(opened: "Report", classes: list["Class"]) -> bytes:
    from soft_tt.formats.timetable_tables import timetable_grid
    from soft_tt.formats.workbook import write_workbook
    from soft_tt.reports.week import week_sheet

    header, *violations = opened.violations()
    left_out = opened.result.problem.class_by_id.keys() - {cls.id for cls in classes}
    kept = [row for row in violations if not left_out or {row[1], row[3]} - left_out - {""}]
    grids = {f"By {kind}": week_sheet(opened, kind, classes) for kind in ("room", "instructor", "course")}
    sheets = {"Timetable": timetable_grid(opened.result.problem, opened.result.timetable, classes)}
    sheets |= {name: grid for name, grid in grids.items() if len(grid) > 1} | {"Violations": [header, *kept]}
    return write_workbook(sheets, frozenset(grids))
