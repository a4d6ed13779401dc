"""Opens the two sides of `softtt diff` for exams."""

from contextlib import suppress
from pathlib import Path

from soft_tt.cli import shell
from soft_tt.errors import Findings, InputError, refuse
from soft_tt.exam_verdict import conclude_exams
from soft_tt.formats.exam_json import read_exam_problem, read_exam_solution
from soft_tt.formats.exams.earlier import read_as_stated
from soft_tt.formats.files import first_sign, name_of
from soft_tt.formats.json_files import SOLUTION, holds_exams
from soft_tt.formats.solution_tables import headings_of
from soft_tt.model.exams.problem import ExamProblem
from soft_tt.model.exams.timetable import ExamPlacement, ExamTimetable
from soft_tt.reports.exams.comparison import ExamComparison
from soft_tt.reports.exams.report import ExamReport


def compare_exams(
    files: list[tuple[Path, bytes]], tables: Path | None, with_students: bool
) -> ExamComparison:
    """Compares two files, of which at least one is of exams. `tables` is the input that --problem names."""
    _refuse_classes(files)
    solutions = [_solution(data, path) for path, data in files]
    if solutions[0] and solutions[1]:
        return ExamComparison(solutions[0], solutions[1], with_students)
    findings, shared = Findings(), _shared_problem(files, tables)
    sides = [
        (report.result.problem, report.result.timetable)
        if report
        else read_as_stated(data, path, _own_problem(data, path) or shared, findings, tables)
        for report, (path, data) in zip(solutions, files)
    ]
    shell.warn(findings.warnings, most=None)
    with_rooms = [any(place.rooms for place in timetable.placements.values()) for _, timetable in sides]
    lacks_rooms = with_rooms[0] != with_rooms[1]
    old, new = (conclude_exams(problem, _times(held) if lacks_rooms else held) for problem, held in sides)
    return ExamComparison(old, new, with_students, is_bare=True, lacks_rooms=lacks_rooms)


def _refuse_classes(files: list[tuple[Path, bytes]]) -> None:
    for (path, data), (other, _) in zip(files, reversed(files)):
        is_solution = first_sign(data) == b"{" and SOLUTION.encode() in data[:200].replace(b"\0", b"")
        headings = headings_of(path)
        is_table = "class" in headings and "days" in headings
        if not holds_exams(data) and (is_solution or is_table or first_sign(data) == b"<"):
            raise refuse(
                str(path),
                f"is a timetable of classes, and {other} is one of exams",
                "Compare two of the same kind",
            )


def _solution(data: bytes, path: Path) -> ExamReport | None:
    """Reads a file as a solution. Returns None for a bare timetable, or if an edit has spoilt its score."""
    with suppress(InputError):
        return ExamReport.of(read_exam_solution(data, name_of(path)), name_of(path))
    return None


def _own_problem(data: bytes, path: Path) -> ExamProblem | None:
    with suppress(InputError):
        return read_exam_problem(data, name_of(path))
    return None


def _shared_problem(files: list[tuple[Path, bytes]], tables: Path | None) -> ExamProblem | None:
    """Finds the problem that tells who sits the exams of a bare timetable."""
    if tables:
        problem = shell.open_any_problem(tables, exams=True, skip_unknown=True)
        return problem if isinstance(problem, ExamProblem) else None
    return next(filter(None, (_own_problem(data, path) for path, data in reversed(files))), None)


def _times(timetable: ExamTimetable) -> ExamTimetable:
    return ExamTimetable({name: ExamPlacement(place.period) for name, place in timetable.placements.items()})
