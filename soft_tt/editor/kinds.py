"""Opens and saves a timetable of either kind: the classes of a term, or an exam session."""

from pathlib import Path
from typing import Any

from soft_tt.editor.base import BaseEditor
from soft_tt.editor.editor import Editor
from soft_tt.editor.exams.editor import ExamEditor
from soft_tt.formats.exam_json import write_exam_solution
from soft_tt.formats.json_files import write_solution
from soft_tt.reports.exams.files import exam_solution_files
from soft_tt.reports.exams.report import ExamReport
from soft_tt.reports.report import Report
from soft_tt.reports.solution_files import solution_files


def editor_of(report: Report | ExamReport) -> BaseEditor[Any, Any]:
    return ExamEditor(report) if isinstance(report, ExamReport) else Editor(report)


def files_of(report: Report | ExamReport, output: Path) -> dict[Path, bytes]:
    if isinstance(report, ExamReport):
        return exam_solution_files(report, output)
    return solution_files(report, output)


def solution_bytes(report: Report | ExamReport) -> bytes:
    if isinstance(report, ExamReport):
        return write_exam_solution(report.solution)
    return write_solution(report.solution)
