"""Lists the files that the page offers for download."""

from typing import NamedTuple

from soft_tt.errors import InputError
from soft_tt.formats.itc2007 import solutions as itc2007
from soft_tt.model.exams.problem import ExamProblem
from soft_tt.model.problem import Problem
from soft_tt.model.timetable import Timetable
from soft_tt.reports.exams.report import ExamReport
from soft_tt.reports.exports.choices import ExamList, ExportChoices, Exported, Format
from soft_tt.reports.exports.writing import export_file
from soft_tt.reports.report import Report


class Export(NamedTuple):
    """Describes one download."""

    title: str
    file: str
    form: Format
    exam_list: ExamList | None = None


EXPORTS = {
    "xlsx": Export("Excel workbook", "timetable.xlsx", "xlsx"),
    "csv": Export("List of classes (CSV)", "timetable.csv", "csv"),
    "exams": Export("List of exams (CSV)", "timetable.csv", "csv", "exams"),
    "session": Export("The session by date and room, to print", "session.html", "html", "session"),
    "doors": Export("Door lists, to print", "doors.html", "html", "doors"),
    "students": Export("Each student's list, to print", "students.html", "html", "students"),
    "invigilators": Export("Each invigilator's list, to print", "invigilators.html", "html", "invigilators"),
    "crowded": Export("Students with a clash or a crowded day (CSV)", "crowded.csv", "csv", "crowded"),
    "html": Export("Report, as a web page", "report.html", "report"),
    "ics": Export("Calendar", "timetable.ics", "ics"),
    "json": Export("A copy of the solution", "solution.json", "json"),
    "fet": Export("For FET", "timetable.fet", "fet"),
    "itc2019": Export("For ITC 2019", "solution.xml", "itc2019"),
    "itc2007": Export("For ITC 2007", "solution.sol", "itc2007"),
}


def formats_of(problem: Problem | ExamProblem) -> list[tuple[str, str, str]]:
    """Lists each download that can hold the problem, with its title and its file."""
    if isinstance(problem, ExamProblem):
        is_possible = dict.fromkeys(("csv", "fet", "itc2019"), False) | {
            "doors": bool(problem.rooms),
            "invigilators": bool(problem.invigilators),
            "itc2007": all(exam.max_rooms == 1 for exam in problem.exams),
        }
    else:
        is_possible = {name: not offer.exam_list for name, offer in EXPORTS.items()}
        is_possible |= {"ics": bool(problem.term.start), "itc2007": _suits_itc2007(problem)}
    return [(name, offer.title, offer.file) for name, offer in EXPORTS.items() if is_possible.get(name, True)]


def _suits_itc2007(problem: Problem) -> bool:
    try:
        itc2007.write_solution(problem, Timetable())
    except InputError:
        return False
    return True


def export(report: Report | ExamReport, name: str) -> Exported:
    """Gives the file of one of `EXPORTS`, and what its user should know."""
    offer = EXPORTS[name]
    return export_file(report, offer.form, ExportChoices(exam_list=offer.exam_list))
