"""Defines `softtt export`, which writes a timetable for people and for other programs."""

import sys
import time
from datetime import UTC, datetime
from pathlib import Path
from typing import TYPE_CHECKING, get_args

import click

from soft_tt.cli import shell
from soft_tt.cli.shell import PATH
from soft_tt.errors import refuse
from soft_tt.phrases import count
from soft_tt.reports.exports.choices import ExamList, ExportChoices, Format, Role

if TYPE_CHECKING:
    from soft_tt.reports.exams.report import ExamReport
    from soft_tt.reports.report import Report

_FORM_OF_SUFFIX: dict[str, Format] = {
    ".xlsx": "xlsx",
    ".ics": "ics",
    ".xml": "itc2019",
    ".sol": "itc2007",
    ".fet": "fet",
}


@click.command()
@click.argument("solution", type=PATH)
@click.option(
    "--format",
    "form",
    type=click.Choice(["csv", "xlsx", "ics", "html", "itc2019", "itc2007", "fet"]),
    help="What to write.  [default: by the name after -o, else csv]",
)
@shell.output_option
@shell.filter_options
@click.option("--invigilator", metavar="ID", multiple=True, help="For exams: only this person's duties.")
@click.option(
    "--list",
    "exam_list",
    type=click.Choice(get_args(ExamList)),
    metavar="LIST",
    help=f"For exams: one of {', '.join(get_args(ExamList))}.",
)
@click.option("--with-students", is_flag=True, help="For exams: add the sheets that name students.")
@click.option(
    "--each",
    type=click.Choice(get_args(Role)),
    help="For exams: write each one's calendar into the folder after -o.",
)
@click.option(
    "--own-columns", is_flag=True, help="For csv and xlsx: add the courses table's columns, as typed."
)
@click.option(
    "--start", type=click.DateTime(["%Y-%m-%d"]), metavar="YYYY-MM-DD", help="For ics: the first day of term."
)
@click.option("--timezone", metavar="ZONE", help="For ics: such as Europe/Prague.")
@click.option(
    "--weeks", type=click.IntRange(1, 60), metavar="N", help="For ics: repeat a one-week timetable N times."
)
@click.option(
    "--term", "term_name", metavar="NAME", help="For ics: keep this term's events apart from others'."
)
@click.option(
    "--from",
    "previous",
    type=PATH,
    metavar="OLD",
    help="For ics: update this calendar, and cancel what is gone.",
)
def export(
    solution: Path,
    form: Format | None,
    output: Path,
    exam_list: ExamList | None,
    with_students: bool,
    each: Role | None,
    own_columns: bool,
    start: datetime | None,
    timezone: str | None,
    weeks: int | None,
    term_name: str | None,
    previous: Path | None,
    **filters: tuple[str, ...],
) -> None:
    """Write the timetable for people and for other programs.

    A filter may be repeated, and takes patterns such as 'CS*'. For exams, html is a list to print.

    \b
    Examples:
      softtt export solution.json --format xlsx -o timetable.xlsx
      softtt export solution.json --department CS -o cs.csv
      softtt export solution.json --own-columns -o registrar.csv
      softtt export solution.json --format ics --room B12 -o B12.ics
      softtt export solution.json --format itc2019 -o solution.xml
      softtt export exams/solution.json --list doors -o doors.html
      softtt export exams/solution.json --each student -o calendars/
    """
    began = int(time.time())
    from soft_tt.reports.exports.writing import export_file
    from soft_tt.reports.report import Report

    choices = ExportChoices(
        filters,
        output=None if shell.is_standard(output) else output,
        is_piped=shell.is_standard(output),
        own_columns=own_columns,
        exam_list=exam_list,
        with_students=with_students,
        made=datetime.fromtimestamp(began, UTC),
        start=start.date() if start else None,
        timezone=timezone,
        weeks=weeks,
        term_name=term_name,
        previous=previous,
    )
    named_form = form or ("ics" if each else _FORM_OF_SUFFIX.get(output.suffix.lower()))
    _check_options(named_form or "csv", choices, each)
    opened = shell.open_any_report(solution, Path("-") if each else output)
    if own_columns and isinstance(opened, Report) and not opened.result.problem.own_columns:
        raise refuse(
            str(solution),
            "holds no courses table: it was not solved from tables, or was solved by an earlier softtt",
            "Drop --own-columns, or solve the tables again with --from, which keeps this timetable",
        )
    is_page = not isinstance(opened, Report) and output.suffix.lower() in (".html", ".htm")
    form = named_form or ("html" if is_page else "csv")
    if each:
        _write_calendars(opened, each, output, choices)
    else:
        data, warnings = export_file(opened, form, choices)
        shell.warn(warnings, None)
        shell.emit(data, output)
    if form == "ics":
        # Revisions are numbered by the second, so the next export must not begin within this one's.
        time.sleep(min(1, max(0, began + 1 - time.time())))


def _check_options(form: Format, choices: ExportChoices, each: Role | None) -> None:
    """Refuses options that do not go together, before the solution is read."""
    if each and form != "ics":
        raise refuse("--each", "writes only calendars", f"Drop --format, or pass --list {each}s instead")
    if each and (not choices.output or choices.output.is_file() or choices.output.suffix.lower() == ".ics"):
        raise refuse("--each", f"writes a file for each {each}", "Name a folder with -o")
    if form == "xlsx" and choices.is_piped and sys.stdout.isatty():
        raise refuse("", "a workbook cannot be shown on a terminal", "Name a file with -o")
    if form != "ics" and (choices.previous or choices.term_name):
        raise refuse("", "--from and --term are only for calendars", "Drop them, or pass --format ics")
    if choices.own_columns and form not in ("csv", "xlsx"):
        raise refuse("", "--own-columns is only for CSV and workbooks", "Drop it, or pass --format csv")


def _write_calendars(opened: "Report | ExamReport", role: Role, folder: Path, choices: ExportChoices) -> None:
    from soft_tt.formats.files import check_writable, write_files
    from soft_tt.reports.exams.report import ExamReport
    from soft_tt.reports.exports.exams.calendar_folder import calendar_folder

    if not isinstance(opened, ExamReport):
        raise refuse("--each", "is only for exams", "For classes, export each calendar with a filter")
    files, warnings = calendar_folder(opened, role, folder, choices)
    shell.warn(warnings, None)
    check_writable(filter(Path.exists, files))
    write_files(files)
    shell.say(f"Wrote {count(len(files), 'calendar')} to {folder}.")
