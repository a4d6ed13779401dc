"""Opens whatever a user names, telling the formats apart by their content."""

from pathlib import Path

from soft_tt.errors import Findings, refuse
from soft_tt.formats import json_files
from soft_tt.formats.exam_json import read_exam_problem
from soft_tt.formats.exams import itc2007 as exam_files
from soft_tt.formats.fet import reading as fet
from soft_tt.formats.files import first_sign, name_of, read_bytes
from soft_tt.formats.itc2007 import problems as itc2007
from soft_tt.formats.itc2019 import reading as itc2019
from soft_tt.formats.sheets.opening import refuse_disguised
from soft_tt.formats.tables.exams.reading import read_session
from soft_tt.formats.tables.reading import read_classes
from soft_tt.formats.tables.source import KINDS_OF_PROBLEM, Source
from soft_tt.formats.xml import root_tag
from soft_tt.garbage import collected_seldom
from soft_tt.model.exams.problem import ExamProblem
from soft_tt.model.problem import Problem


@collected_seldom()
def load_any(
    path: Path,
    exams: bool = False,
    skip_unknown: bool = False,
    findings: Findings | None = None,
    skip_unsupported: bool = False,
) -> Problem | ExamProblem:
    """Reads a term's classes or an exam session, whichever the input holds.

    Tables may hold both. They then give the classes, unless `exams` is true.
    """
    if path.is_dir():
        return _read_tables(path, None, exams, skip_unknown, findings)
    data, file = read_bytes(path), name_of(path)
    if exam_files.is_problem(data):
        return exam_files.read_problem(data, file)
    if json_files.holds_exams(data):
        return read_exam_problem(data, file)
    if exams and (itc2007.is_problem(data) or first_sign(data) in (b"<", b"{")):
        raise refuse(file, "holds no exams", "Leave out --exams, or give tables with an exams table")
    return _read_file(path, data, exams, skip_unknown, findings, skip_unsupported)


def load_problem(
    path: Path, skip_unknown: bool = False, findings: Findings | None = None, skip_unsupported: bool = False
) -> Problem:
    """Reads a term's classes from a folder of tables or from a file of any known format."""
    problem = load_any(path, False, skip_unknown, findings, skip_unsupported)
    if isinstance(problem, ExamProblem):
        raise refuse(name_of(path), "holds exams, not classes", "Give a problem with a courses table")
    return problem


def _read_file(
    path: Path,
    data: bytes,
    exams: bool,
    skip_unknown: bool,
    findings: Findings | None,
    skip_unsupported: bool,
) -> Problem | ExamProblem:
    file = name_of(path)
    if not data.strip():
        raise refuse(file, "is empty", KINDS_OF_PROBLEM)
    if itc2007.is_problem(data):
        return _with_own_calendar(itc2007.read_problem(data, file))
    if first_sign(data) == b"<" and root_tag(data) == "fet":
        return _with_own_calendar(fet.read_problem(data, file, skip_unsupported))
    if first_sign(data) == b"<":
        refuse_disguised(data, file)
        return _with_own_calendar(itc2019.read_problem(data, file))
    if first_sign(data) == b"{":
        return json_files.read_problem(data, file)
    return _read_tables(path, data, exams, skip_unknown, findings)


def _read_tables(
    path: Path, data: bytes | None, exams: bool, skip_unknown: bool, findings: Findings | None
) -> Problem | ExamProblem:
    source = Source(path, data, findings or Findings(), exams)
    return (read_session if source.is_for_exams else read_classes)(source, skip_unknown)


def _with_own_calendar(problem: Problem) -> Problem:
    return problem.replace(calendar_name=problem.name)
