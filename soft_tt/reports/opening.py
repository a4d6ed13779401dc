"""Reads a solution of either kind, and scores it afresh."""

from soft_tt.formats.exam_json import read_exam_solution
from soft_tt.formats.json_files import holds_exams, read_solution
from soft_tt.reports.exams.report import ExamReport
from soft_tt.reports.report import Report


def read_any_report(data: bytes, file: str) -> Report | ExamReport:
    if holds_exams(data):
        return ExamReport.of(read_exam_solution(data, file), file)
    return Report.of(read_solution(data, file), file)
