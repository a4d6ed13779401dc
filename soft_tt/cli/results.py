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
@click.option(
    "--with-students", is_flag=True, help="Name students in the web page, and in any report on exams."
)
def report(
    solution: Path, form: str, output: Path, everything: bool, with_students: bool, **filters: tuple[str, ...]
) -> None:
    """Say who is hurt by a timetable, and why.

    SOLUTION is what `softtt solve` wrote, or - for standard input. A filter draws
    the week of its classes instead, or lists its exams by date. It may be repeated, and takes
    patterns such as 'CS*'.

    \b
    Examples:
      softtt report solution.json
      softtt report solution.json --format html -o report.html
      softtt report solution.json --room B12
      softtt report solution.json --group Y2
    """
    from soft_tt.formats.sheets.text import csv_bytes
    from soft_tt.reports.terminal import make_console
    from soft_tt.reports.views import views_of

    is_filtered = any(filters.values())
    if is_filtered and form != "text":
        raise refuse(
            "",
            f"a filter's timetable is shown as text, not as {form}",
            "Drop --format, or use `softtt export` with the filter",
        )
    views = views_of(shell.open_any_report(solution, output), with_students)
    if form == "text":
        stream = io.StringIO()
        console = make_console(None if shell.is_standard(output) else stream)
        if is_filtered:
            views.print_selection(console, filters, everything)
        else:
            views.print(console, everything, None if shell.is_standard(solution) else str(solution))
        shell.emit(stream.getvalue().encode(), output)
    elif form == "html":
        shell.emit(views.page(), output)
    elif form == "json":
        shell.emit(shell.json_bytes(views.as_json()), output)
    else:
        shell.emit(csv_bytes(views.violations(), not shell.is_standard(output)), output)


@click.command()
@click.argument("solution", type=PATH)
@click.argument("name", metavar="CLASS")
@click.option("--group", metavar="ID", multiple=True, help="Of a course's classes, take this group's.")
@shell.format_option("text", "json")
@shell.all_option
def explain(solution: Path, name: str, group: tuple[str, ...], form: str, everything: bool) -> None:
    """Show what each other place of a class or an exam would cost.

    Students stay in their sections, so a move may cost less once they are sectioned again.

    \b
    Example:
      softtt explain solution.json MATH101
    """
    from soft_tt.reports.terminal import make_console
    from soft_tt.reports.views import views_of

    explanation = views_of(shell.open_any_report(solution), False).explanation(name, group, everything)
    if form == "json":
        shell.emit(shell.json_bytes(explanation.as_json()), Path("-"))
    else:
        explanation.print(make_console(), everything)
