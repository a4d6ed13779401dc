"""Chooses the writer for an export of exams, and its warnings. Each writer is imported on first use."""

from collections.abc import Collection, Iterator

from soft_tt.errors import refuse
from soft_tt.formats.exam_json import write_exam_solution
from soft_tt.formats.exams import itc2007
from soft_tt.formats.sheets.text import csv_bytes
from soft_tt.phrases import count, listing
from soft_tt.reports.exams.report import ExamReport
from soft_tt.reports.exams.summary import exam_summary
from soft_tt.reports.exports.choices import ExamList, ExportChoices, Exported, Format
from soft_tt.reports.exports.exams.extract import Extract
from soft_tt.reports.exports.exams.lists import LISTS


def export_exams(report: ExamReport, form: Format, choices: ExportChoices) -> Exported:
    """Writes the exams, seats or duties that the filters pick."""
    check_exam_choices(form, choices)
    extract = Extract(report, choices.filters)
    names = [choices.exam_list or _usual_list(extract, form)]
    notes: list[str] = []
    if form == "csv":
        data = csv_bytes(LISTS[names[0]].rows(extract), not choices.is_piped)
    elif form == "xlsx":
        from soft_tt.reports.exports.exams.workbook import lists_of_workbook, render_exam_workbook

        names = names if choices.exam_list else lists_of_workbook(extract, choices.with_students)
        data = render_exam_workbook(extract, names, notes)
    elif form == "html":
        from soft_tt.reports.exports.exams.pages import render_list

        data = render_list(extract, names[0])
    elif form == "ics":
        from soft_tt.reports.exports.earlier_calendars import open_calendar
        from soft_tt.reports.exports.exams.calendars import ExamCalendars

        data = ExamCalendars(extract, choices).of_filters(open_calendar(choices.previous))
    else:
        data = _whole(report, form)
    return Exported(data, [*exam_warnings(extract, form, names), *notes])


def check_exam_choices(form: Format, choices: ExportChoices) -> None:
    """Refuses a format or an option that exams have no use for."""
    if form in ("fet", "itc2019"):
        name = "FET" if form == "fet" else "ITC 2019"
        raise refuse(
            "", f"a file for {name} cannot hold exams", "Pass --format csv, xlsx, html, ics or itc2007"
        )
    given = {"--own-columns": choices.own_columns, "--start": choices.start, "--weeks": choices.weeks}
    if flag := next(filter(given.__getitem__, given), None):
        raise refuse(flag, "is only for classes, and this is a timetable of exams", "Drop it")
    if form == "itc2007" and choices.is_filtered:
        raise refuse("", "an ITC 2007 solution holds every exam", "Drop the filter")
    if choices.exam_list and form not in ("csv", "xlsx", "html"):
        remedy = "For people's own calendars, pass --student, --invigilator or --each"
        raise refuse("--list", "is only for csv, xlsx and html", remedy if form == "ics" else "Drop it")
    if choices.with_students and form != "xlsx":
        remedy = "For a list that names students, pass --list doors, students or crowded"
        raise refuse("--with-students", "is only for a workbook", remedy)


def exam_warnings(extract: Extract, form: Format, names: Collection[ExamList]) -> Iterator[str]:
    """Says what whoever hands these lists out should know first."""
    solution = extract.report.solution
    if not solution.is_complete:
        yield f"the timetable is {solution.status}: {exam_summary(extract.report).verdict}."
    if extract.names and not extract.exams:
        yield f"no exam matches every filter ({extract.title})."
    if form == "ics" and extract.unplaced:
        yield f"no event is written for {listing(exam.id for exam in extract.unplaced)}: not placed."
    if "doors" in names and not extract.problem.rooms:
        yield "the session has no rooms, and so no door lists."
    seats = extract.seats if {"doors", "students"}.intersection(names) else []
    if rooms := [seat.room for seat in seats if seat.room and not seat.number]:
        where = listing(dict.fromkeys(rooms))
        yield f"{count(len(rooms), 'seat')} could not be numbered in the overfull {where}."
    shows_duties = extract.problem.invigilators and {"session", "invigilators", "cover"}.intersection(names)
    if shows_duties and (missing := sum(not holder for _, holder in extract.posts)):
        yield f"nobody is rostered for {missing:,} of the duties. `--list cover` says where."


def _usual_list(extract: Extract, form: Format) -> ExamList:
    """Chooses the list if none is named. A filter that names people asks for their own lists."""
    if "student" in extract.names:
        return "students"
    if "invigilator" in extract.names:
        return "invigilators"
    return "session" if form == "html" else "exams"


def _whole(report: ExamReport, form: Format) -> bytes:
    """Writes a format that holds every exam."""
    if form == "json":
        return write_exam_solution(report.solution)
    if form == "report":
        from soft_tt.reports.exams.html import render_exam_page

        return render_exam_page(report)
    return itc2007.write_solution(report.result.problem, report.result.timetable)
