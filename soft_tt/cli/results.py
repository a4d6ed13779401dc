"""Defines the commands that show a solution: report and explain."""

import io
from pathlib import Path

import click

from soft_tt.cli import shell
from soft_tt.cli.shell import PATH
from soft_tt.errors import refuse


@click.command()
@click.argument("solution", type=PATH)
@shell.format_option("text", "json", "csv", "html")
@shell.output_option
@shell.all_option
@shell.filter_options
@click.option("--with-students", is_flag=True, help="Put each student's id and week in the web page.")
def report(
    solution: Path, form: str, output: Path, everything: bool, with_students: bool, **filters: tuple[str, ...]
) -> None:
    """Say who is hurt by a timetable, and why.

    SOLUTION is what `softtt solve` wrote, or - for standard input. A filter draws
    the week of its classes instead. It may be repeated, and takes patterns such as 'CS*'.

    \b
    Examples:
      softtt report solution.json
      softtt report solution.json --format html -o report.html
      softtt report solution.json --room B12
      softtt report solution.json --group Y2
    """
    from soft_tt.formats.sheets.text import csv_bytes
    from soft_tt.reports.json_and_csv import as_json, violations
    from soft_tt.reports.printed.report import print_report
    from soft_tt.reports.selection import select
    from soft_tt.reports.terminal import make_console
    from soft_tt.reports.week import print_week

    is_filtered = any(filters.values())
    if is_filtered and form != "text":
        raise refuse(
            "",
            f"a week is drawn as text, not as {form}",
            "Drop --format, or use `softtt export` with the filter",
        )
    opened = shell.open_report(solution, output)
    if form == "text":
        stream = io.StringIO()
        console = make_console(None if shell.is_standard(output) else stream)
        if is_filtered:
            print_week(console, opened, select(opened.result, filters))
        else:
            print_report(console, opened, everything, None if shell.is_standard(solution) else str(solution))
        shell.emit(stream.getvalue().encode(), output)
    elif form == "html":
        from soft_tt.reports.html import render_page

        shell.emit(render_page(opened, with_students), output)
    elif form == "json":
        shell.emit(shell.json_bytes(as_json(opened)), output)
    else:
        shell.emit(csv_bytes(violations(opened), not shell.is_standard(output)), output)


@click.command()
@click.argument("solution", type=PATH)
@click.argument("name", metavar="CLASS")
@click.option("--group", metavar="ID", multiple=True, help="Of a course's classes, take this group's.")
@shell.format_option("text", "json")
@shell.all_option
def explain(solution: Path, name: str, group: tuple[str, ...], form: str, everything: bool) -> None:
    """Show what each other place of a class would cost.

    Students stay in their sections, so a move may cost less once they are sectioned again.

    \b
    Example:
      softtt explain solution.json MATH101
    """
    from soft_tt.reports.printed.explanation import Explanation
    from soft_tt.reports.selection import find_class
    from soft_tt.reports.terminal import make_console

    opened = shell.open_report(solution)
    explanation = Explanation(opened, find_class(opened.result, name, group, everything))
    if form == "json":
        shell.emit(shell.json_bytes(explanation.as_json()), Path("-"))
    else:
        explanation.print(make_console(), everything)
