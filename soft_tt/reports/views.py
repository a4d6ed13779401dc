"""Offers the views of `softtt report` and `explain` in the same way for classes and for exams."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from rich.console import Console

from soft_tt.errors import refuse
from soft_tt.formats.sheets.text import Grid
from soft_tt.reports.exams.as_json import exam_report_json
from soft_tt.reports.exams.explanation import ExamExplanation
from soft_tt.reports.exams.printed import print_exam_list, print_exam_report
from soft_tt.reports.exams.report import ExamReport
from soft_tt.reports.exams.selection import find_exam, select_exams
from soft_tt.reports.exams.violations import exam_violations
from soft_tt.reports.json_and_csv import as_json, violations
from soft_tt.reports.printed.candidates import CandidateExplanation
from soft_tt.reports.printed.explanation import Explanation
from soft_tt.reports.printed.report import print_report
from soft_tt.reports.report import Report
from soft_tt.reports.selection import find_class, find_unscheduled, select
from soft_tt.reports.week import print_week

Filters = Mapping[str, Sequence[str]]


@dataclass(frozen=True)
class ClassViews:
    """Shows a term's timetable."""

    report: Report
    with_students: bool

    def print(self, console: Console, everything: bool, file: str | None) -> None:
        print_report(console, self.report, everything, file)

    def print_selection(self, console: Console, filters: Filters, everything: bool) -> None:
        print_week(console, self.report, select(self.report.result, filters))

    def as_json(self) -> dict[str, Any]:
        return as_json(self.report)

    def violations(self) -> Grid:
        return violations(self.report)

    def explanation(
        self, name: str, groups: Sequence[str], everything: bool
    ) -> Explanation | CandidateExplanation:
        if unscheduled := find_unscheduled(self.report.result, name):
            return CandidateExplanation(
                self.report, self.report.solution.problem.staffing.post_of[unscheduled]
            )
        return Explanation(self.report, find_class(self.report.result, name, groups, everything))

    def page(self) -> bytes:
        from soft_tt.reports.html import render_page  # Only a page needs Jinja, which is slow to import.

        return render_page(self.report, self.with_students)


@dataclass(frozen=True)
class ExamViews:
    """Shows an exam timetable."""

    report: ExamReport
    with_students: bool

    def print(self, console: Console, everything: bool, file: str | None) -> None:
        print_exam_report(console, self.report, everything, self.with_students, file)

    def print_selection(self, console: Console, filters: Filters, everything: bool) -> None:
        selection = select_exams(self.report.result, filters)
        print_exam_list(console, self.report, selection, everything, self.with_students)

    def as_json(self) -> dict[str, Any]:
        return exam_report_json(self.report, self.with_students)

    def violations(self) -> Grid:
        return exam_violations(self.report, self.with_students)

    def explanation(self, name: str, groups: Sequence[str], everything: bool) -> ExamExplanation:
        if groups:
            raise refuse("", "--group picks one of a course's classes, and these are exams", "Drop it")
        return ExamExplanation(self.report, find_exam(self.report.result, name))

    def page(self) -> bytes:
        from soft_tt.reports.exams.html import render_exam_page

        return render_exam_page(self.report, self.with_students)


def views_of(report: Report | ExamReport, with_students: bool) -> ClassViews | ExamViews:
    if isinstance(report, ExamReport):
        return ExamViews(report, with_students)
    return ClassViews(report, with_students)
