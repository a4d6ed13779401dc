"""Builds the sheets of an exam session's workbook."""

from soft_tt.formats.sheets.text import Grid
from soft_tt.formats.workbook import write_workbook
from soft_tt.reports.exams.summary import exam_summary
from soft_tt.reports.exams.violations import exam_violations
from soft_tt.reports.exports.choices import ExamList
from soft_tt.reports.exports.exams.extract import Extract
from soft_tt.reports.exports.exams.lists import LISTS


def lists_of_workbook(extract: Extract, with_students: bool) -> list[ExamList]:
    """Chooses the lists of a whole workbook. Only those that are asked for name students."""
    has_student = "student" in extract.names
    is_wanted: dict[ExamList, bool] = {
        "invigilators": bool(extract.problem.invigilators) and not has_student,
        "cover": bool(extract.problem.rooms) and not has_student,
        "doors": bool(extract.problem.rooms) and with_students,
        "students": with_students or has_student,
        "crowded": with_students,
    }
    return [name for name in LISTS if is_wanted.get(name, True)]


def render_exam_workbook(extract: Extract, names: list[ExamList], warnings: list[str]) -> bytes:
    """Renders these lists, a sheet each. More than one is followed by the violations and the summary.

    A line is added to `warnings` for cells that are too long and had to be cut.
    """
    sheets = {LISTS[name].title: LISTS[name].rows(extract) for name in names}
    if len(names) > 1:
        header, *broken = exam_violations(extract.report)
        picked = {exam.id for exam in extract.exams}
        sheets["Violations"] = [header, *(row for row in broken if row[1] in picked or row[3] in picked)]
        if not extract.names:
            sheets["Summary"] = _summary(extract)
    paged = frozenset(kind.title for kind in LISTS.values() if kind.is_paged)
    return write_workbook(sheets, paged=paged, warnings=warnings)


def _summary(extract: Extract) -> Grid:
    summary = exam_summary(extract.report)
    grid: Grid = [("what", "figure", "note"), ("Status", summary.status, summary.verdict), *summary.figures]
    grid += [summary.total, *(part._replace(name=f"Cost of {part.name}") for part in summary.parts)]
    return grid + [("Note", "", line) for line in (*summary.problems, *summary.remarks, *summary.moved)]
