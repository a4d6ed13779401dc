"""Chooses the writer for an export of a term's classes. Each is imported on first use."""

from soft_tt.errors import refuse
from soft_tt.formats import json_files
from soft_tt.formats.sheets.text import csv_bytes
from soft_tt.model.parts import Class, Term
from soft_tt.model.problem import Problem
from soft_tt.phrases import listing
from soft_tt.reports.class_list import class_list
from soft_tt.reports.exports.choices import ExportChoices, Exported, Format
from soft_tt.reports.report import Report
from soft_tt.reports.selection import select


def export_classes(report: Report, form: Format, choices: ExportChoices) -> Exported:
    """Writes the classes that the filters pick."""
    _check_choices(form, choices)
    selection, warnings = select(report.result, choices.filters), []
    if choices.is_filtered and not (selection.classes or selection.unscheduled):
        warnings.append(f"no class matches every filter ({selection.title}).")
    if form == "ics":
        data = _calendar(report, selection.classes, choices, warnings)
    elif form == "xlsx":
        from soft_tt.reports.sheets import render_workbook

        data = render_workbook(report, selection, choices.own_columns, warnings)
    elif form == "csv":
        data = csv_bytes(class_list(report, selection.classes, choices.own_columns), not choices.is_piped)
        if selection.unscheduled:
            warnings.append(f"no row is written for {listing(selection.unscheduled)}: unscheduled.")
    else:
        return _whole(report, form, choices)
    return Exported(data, warnings)


def _check_choices(form: Format, choices: ExportChoices) -> None:
    """Refuses a filter on a format that holds every class, and what is only for exams."""
    if form in ("itc2019", "itc2007") and choices.is_filtered:
        raise refuse("", f"an ITC {form[3:]} solution holds every class", "Drop the filter")
    if form == "fet" and choices.is_filtered:
        raise refuse("", "a file for FET holds every class", "Drop the filter")
    if form == "html":
        raise refuse("--format html", "is only for exams", "For classes, run `softtt report --format html`")
    given = {
        "--list": choices.exam_list,
        "--with-students": choices.with_students,
        "--invigilator": choices.filters.get("invigilator"),
    }
    if flag := next(filter(given.__getitem__, given), None):
        raise refuse(flag, "is only for exams, and this is a timetable of classes", "Drop it")


def _whole(report: Report, form: Format, choices: ExportChoices) -> Exported:
    """Writes a format that holds every class."""
    problem = report.result.problem
    if form == "json":
        return Exported(json_files.write_solution(report.solution), [])
    if form == "report":
        from soft_tt.reports.html import render_page

        return Exported(render_page(report), [])
    if form == "fet":
        from soft_tt.formats.fet.output import writing as fet

        if choices.output:
            fet.refuse_to_replace_original(problem, choices.output)
        return Exported(*fet.write_solution(report.result))
    if form == "itc2007":
        from soft_tt.formats.itc2007 import solutions as itc2007

        return Exported(itc2007.write_solution(problem, report.result.timetable), [])
    from soft_tt.formats.itc2019.expressible import solution_warnings
    from soft_tt.formats.itc2019.portability import portability_warnings
    from soft_tt.formats.itc2019.writing import write_solution

    data = write_solution(report.solution)
    return Exported(data, [*map(str, [*solution_warnings(problem), *portability_warnings(problem)])])


def _calendar(report: Report, classes: list[Class], choices: ExportChoices, warnings: list[str]) -> bytes:
    """Writes the classes as a calendar, which updates the previous one if that is given."""
    from soft_tt.formats.calendar import write_calendar
    from soft_tt.formats.calendar_file import Issue
    from soft_tt.reports.exports.earlier_calendars import calendar_in, open_calendar

    problem = report.result.problem
    term = _term(problem, choices)
    if not choices.weeks and problem.term.weeks == 1:
        warnings.append("the term has one week. Pass --weeks N to `softtt export` to repeat it.")
    published = open_calendar(choices.previous)
    overwritten = calendar_in(choices.output) if problem.calendar_name and not published else None
    issue = Issue(choices.made, choices.term_name, published, overwritten)
    data, notes = write_calendar(problem, report.result.timetable, classes, term, issue)
    warnings += notes
    return data


def _term(problem: Problem, choices: ExportChoices) -> Term:
    """Gives the term with the dates, time zone and weeks that the options set."""
    start, weeks = choices.start, choices.weeks
    if weeks and problem.term.weeks not in (1, weeks):
        raise refuse("--weeks", f"the term already has {problem.term.weeks} weeks", "Drop it")
    given = {"start": start, "timezone": choices.timezone, "weeks": weeks}
    if start and start.weekday() >= 5 and not problem.term.first_day:
        # A term that starts on a Saturday or a Sunday with classes has weeks that begin on that day.
        has_classes = any(time.days >> start.weekday() & 1 for time in problem.times)
        if has_classes:
            given["first_day"] = start.weekday()
    return problem.term.model_copy(update={key: value for key, value in given.items() if value})
