"""Reads and writes an exam session's JSON. It begins as the term's files do, with `"kind": "exams"`."""

from pydantic import TypeAdapter
from pydantic_core import to_json

from soft_tt.errors import refuse
from soft_tt.formats.json_files import PROBLEM, REMEDY, SOLUTION, open_document
from soft_tt.formats.validation import validating
from soft_tt.model.exams.problem import ExamProblem
from soft_tt.model.exams.solution import ExamSolution, ScheduledExam
from soft_tt.model.solution import VERSION


def write_exam_problem(problem: ExamProblem) -> bytes:
    head = to_json({"format": PROBLEM, "version": VERSION, "kind": "exams"})
    return head[:-1] + b',"problem":' + problem.model_dump_json(exclude_defaults=True).encode() + b"}\n"


def write_exam_solution(solution: ExamSolution) -> bytes:
    """Returns JSON with a line for each key and each exam, so that it can be compared by line."""
    head = solution.model_dump(mode="json", exclude={"classes", "problem"})
    lines = [b"%s: %s" % (to_json(key), to_json(value)) for key, value in head.items()]
    exams = b",\n  ".join(
        entry.model_dump_json(by_alias=True, exclude=None if entry.locked else {"locked"}).encode()
        for entry in solution.classes
    )
    problem = solution.problem.model_dump_json(exclude_defaults=True).encode()
    return b"{" + b",\n ".join([*lines, b'"classes": [\n  %s]' % exams, b'"problem": ' + problem]) + b"}\n"


def read_exam_problem(data: bytes, file: str) -> ExamProblem:
    document = open_document(data, file, (PROBLEM, SOLUTION), is_exams=True)
    with validating(file, REMEDY):
        return ExamProblem.model_validate(document.get("problem"))


def read_exam_solution(data: bytes, file: str) -> ExamSolution:
    document = open_document(data, file, (SOLUTION,), is_exams=True)
    with validating(file, REMEDY):
        return ExamSolution.model_validate(document)


def read_scheduled_exams(data: bytes, file: str) -> list[ScheduledExam]:
    """Reads only the exams of a solution, so the file may have been edited or made elsewhere."""
    entries = open_document(data, file, (SOLUTION,), is_exams=True).get("classes")
    with validating(f"{file}, classes"):
        exams = TypeAdapter(list[ScheduledExam]).validate_python(entries)
    if len({exam.id for exam in exams}) < len(exams):
        raise refuse(file, "an exam is listed twice", "Keep one entry for each")
    return exams
