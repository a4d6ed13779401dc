"""Gives the bytes of an export and its warnings, for classes and for exams."""

from soft_tt.reports.exams.report import ExamReport
from soft_tt.reports.exports.choices import ExportChoices, Exported, Format
from soft_tt.reports.report import Report


def export_file(report: Report | ExamReport, form: Format, choices: ExportChoices | None = None) -> Exported:
    """Writes a timetable in a format, or refuses with a remedy if that cannot hold it."""
    if isinstance(report, ExamReport):
        from soft_tt.reports.exports.exams.writing import export_exams

        return export_exams(report, form, choices or ExportChoices())
    from soft_tt.reports.exports.classes import export_classes

    data, warnings = export_classes(report, form, choices or ExportChoices())
    if not report.solution.is_complete:
        warnings.insert(0, f"the timetable is {report.solution.status}: {report.verdict}.")
    return Exported(data, warnings)
