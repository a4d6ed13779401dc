"""The files that the page offers for download."""

from datetime import UTC, datetime
from typing import Literal, NamedTuple

from soft_tt.errors import InputError
from soft_tt.formats.itc2007 import solutions as itc2007
from soft_tt.model.problem import Problem
from soft_tt.model.timetable import Timetable
from soft_tt.reports.report import Report

Format = Literal["xlsx", "csv", "html", "ics", "json", "fet", "itc2019", "itc2007"]


class Export(NamedTuple):
    title: str
    file: str


EXPORTS: dict[Format, Export] = {
    "xlsx": Export("Excel workbook", "timetable.xlsx"),
    "csv": Export("List of classes (CSV)", "timetable.csv"),
    "html": Export("Report, as a web page", "report.html"),
    "ics": Export("Calendar", "timetable.ics"),
    "json": Export("A copy of the solution", "solution.json"),
    "fet": Export("For FET", "timetable.fet"),
    "itc2019": Export("For ITC 2019", "solution.xml"),
    "itc2007": Export("For ITC 2007", "solution.sol"),
}


def formats_of(problem: Problem) -> list[tuple[Format, str, str]]:
    """Lists each format that can hold the problem, with its title and its file."""
    is_possible = {"ics": bool(problem.term.start), "itc2007": _suits_itc2007(problem)}
    return [(form, *export) for form, export in EXPORTS.items() if is_possible.get(form, True)]


def _suits_itc2007(problem: Problem) -> bool:
    try:
        itc2007.write_solution(problem, Timetable())
    except InputError:
        return False
    return True


def export(report: Report, form: Format) -> tuple[bytes, list[str]]:
    """Gives the file, and what its user should know. The writers are imported late, to start sooner."""
    from soft_tt.formats import json_files
    from soft_tt.formats.calendar import Issue, write_calendar
    from soft_tt.formats.fet.output import writing as fet
    from soft_tt.formats.itc2019 import writing as itc2019
    from soft_tt.formats.itc2019.expressible import solution_warnings
    from soft_tt.formats.itc2019.portability import portability_warnings
    from soft_tt.formats.sheets.text import csv_bytes
    from soft_tt.reports.class_list import class_list
    from soft_tt.reports.html import render_page
    from soft_tt.reports.selection import select
    from soft_tt.reports.sheets import render_workbook

    problem, timetable = report.result.problem, report.result.timetable
    notes: list[str] = []
    match form:
        case "xlsx":
            data = render_workbook(report, select(report.result, {}), False, notes)
        case "csv":
            data = csv_bytes(class_list(report, problem.classes, False), True)
        case "html":
            data = render_page(report)
        case "ics":
            issue = Issue(datetime.now(UTC).replace(microsecond=0))
            data, notes = write_calendar(problem, timetable, problem.classes, problem.term, issue)
        case "json":
            data = json_files.write_solution(report.solution)
        case "fet":
            data, notes = fet.write_solution(report.result)
        case "itc2019":
            data = itc2019.write_solution(report.solution)
            notes = [*map(str, [*solution_warnings(problem), *portability_warnings(problem)])]
        case "itc2007":
            data = itc2007.write_solution(problem, timetable)
    if not report.solution.is_complete:
        notes.insert(0, f"the timetable is {report.solution.status}: {report.verdict}.")
    return data, notes
