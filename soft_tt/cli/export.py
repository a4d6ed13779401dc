"""Defines `softtt export`, which writes a timetable for other programs."""

import sys
import time
from contextlib import suppress
from datetime import UTC, datetime
from pathlib import Path
from typing import TYPE_CHECKING

import click

from soft_tt.cli import shell
from soft_tt.cli.shell import PATH
from soft_tt.errors import InputError, refuse
from soft_tt.phrases import listing

if TYPE_CHECKING:
    from soft_tt.formats.published_calendar import Published
    from soft_tt.model.parts import Class, Term
    from soft_tt.model.problem import Problem
    from soft_tt.reports.report import Report

_FORM_OF_SUFFIX = {".xlsx": "xlsx", ".ics": "ics", ".xml": "itc2019", ".sol": "itc2007", ".fet": "fet"}


@click.command()
@click.argument("solution", type=PATH)
@click.option(
    "--format",
    "form",
    type=click.Choice(["csv", "xlsx", "ics", "itc2019", "itc2007", "fet"]),
    help="What to write.  [default: by the name after -o, else csv]",
)
@shell.output_option
@shell.filter_options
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
    form: str | None,
    output: Path,
    own_columns: bool,
    start: datetime | None,
    timezone: str | None,
    weeks: int | None,
    term_name: str | None,
    previous: Path | None,
    **filters: tuple[str, ...],
) -> None:
    """Write the timetable for other programs.

    A filter may be repeated, and takes patterns such as 'CS*'.

    \b
    Examples:
      softtt export solution.json --format xlsx -o timetable.xlsx
      softtt export solution.json --department CS -o cs.csv
      softtt export solution.json --own-columns -o registrar.csv
      softtt export solution.json --format ics --room B12 -o B12.ics
      softtt export solution.json --format itc2019 -o solution.xml
    """
    began = time.time()
    from soft_tt.formats.fet.output import writing as fet
    from soft_tt.formats.itc2007 import solutions as itc2007
    from soft_tt.formats.itc2019.expressible import solution_warnings
    from soft_tt.formats.itc2019.portability import portability_warnings
    from soft_tt.formats.itc2019.writing import write_solution
    from soft_tt.formats.sheets.text import csv_bytes
    from soft_tt.reports.class_list import class_list
    from soft_tt.reports.selection import select

    form = form or _FORM_OF_SUFFIX.get(output.suffix.lower(), "csv")
    if form == "xlsx" and shell.is_standard(output) and sys.stdout.isatty():
        raise refuse("", "a workbook cannot be shown on a terminal", "Name a file with -o")
    if form in ("itc2019", "itc2007") and any(filters.values()):
        raise refuse("", f"an ITC {form[3:]} solution holds every class", "Drop the filter")
    if form == "fet" and any(filters.values()):
        raise refuse("", "a file for FET holds every class", "Drop the filter")
    if form != "ics" and (previous or term_name):
        raise refuse("", "--from and --term are only for calendars", "Drop them, or pass --format ics")
    if own_columns and form not in ("csv", "xlsx"):
        raise refuse("", "--own-columns is only for CSV and workbooks", "Drop it, or pass --format csv")
    opened = shell.open_report(solution, output)
    problem, timetable, selection = (
        opened.result.problem,
        opened.result.timetable,
        select(opened.result, filters),
    )
    if own_columns and not problem.own_columns:
        raise refuse(
            str(solution),
            "holds no courses table: it was not solved from tables, or was solved by an earlier softtt",
            "Drop --own-columns, or solve the tables again with --from, which keeps this timetable",
        )
    classes = selection.classes
    if not opened.solution.is_complete:
        shell.warn([f"the timetable is {opened.solution.status}: {opened.verdict}."])
    if any(filters.values()) and not (classes or selection.unscheduled):
        shell.warn([f"no class matches every filter ({selection.title})."])
    if form == "ics":
        term = _term(problem, start, timezone, weeks)
        data = _calendar(opened, classes, term, began, term_name, previous, output)
    elif form == "xlsx":
        from soft_tt.reports.sheets import render_workbook

        cuts: list[str] = []
        data = render_workbook(opened, selection, own_columns, cuts)
        shell.warn(cuts, None)
    elif form == "csv":
        data = csv_bytes(class_list(opened, classes, own_columns), not shell.is_standard(output))
        if selection.unscheduled:
            shell.warn([f"no row is written for {listing(selection.unscheduled)}: unscheduled."])
    elif form == "fet":
        fet.refuse_to_replace_original(problem, output)
        data, notes = fet.write_solution(opened.result)
        shell.warn(notes, None)
    elif form == "itc2007":
        data = itc2007.write_solution(problem, timetable)
    else:
        data = write_solution(opened.solution)
        shell.warn([*solution_warnings(problem), *portability_warnings(problem)], None)
    shell.emit(data, output)


def _term(problem: "Problem", start: datetime | None, timezone: str | None, weeks: int | None) -> "Term":
    """Gives the term with the dates, time zone and weeks that the options set."""
    if weeks and problem.term.weeks not in (1, weeks):
        raise refuse("--weeks", f"the term already has {problem.term.weeks} weeks", "Drop it")
    if not weeks and problem.term.weeks == 1:
        shell.warn(["the term has one week. Pass --weeks N to repeat it."])
    given = {"start": start and start.date(), "timezone": timezone, "weeks": weeks}
    if start and start.weekday() >= 5 and not problem.term.first_day:
        # A term that starts on a Saturday or a Sunday with classes has weeks that begin on that day.
        has_classes = any(time.days >> start.weekday() & 1 for time in problem.times)
        if has_classes:
            given["first_day"] = start.weekday()
    return problem.term.model_copy(update={key: value for key, value in given.items() if value})


def _calendar(
    opened: "Report",
    classes: list["Class"],
    term: "Term",
    began: float,
    name: str | None,
    previous: Path | None,
    output: Path,
) -> bytes:
    """Writes the classes as a calendar, which updates the `previous` one if that is given."""
    from soft_tt.formats.calendar import Issue, write_calendar
    from soft_tt.formats.files import name_of, read_bytes
    from soft_tt.formats.published_calendar import read_published

    published = read_published(read_bytes(previous), name_of(previous)) if previous else None
    overwritten = _calendar_in(output) if opened.result.problem.calendar_name and not published else None
    issue = Issue(datetime.fromtimestamp(int(began), UTC), name, published, overwritten)
    data, warnings = write_calendar(opened.result.problem, opened.result.timetable, classes, term, issue)
    shell.warn(warnings)
    # Revisions are numbered by the second, so the next export must not begin within this one's.
    time.sleep(min(1, max(0, int(began) + 1 - time.time())))
    return data


def _calendar_in(output: Path) -> "Published | None":
    """Reads the file that is about to be replaced, if it is a calendar that softtt wrote."""
    from soft_tt.formats.files import read_bytes
    from soft_tt.formats.published_calendar import read_published

    if not shell.is_standard(output) and output.is_file():
        with suppress(InputError):
            return read_published(read_bytes(output), str(output))
    return None
