"""Reads and writes the project's own JSON: problems, and solutions with their problem inside."""

import re
from typing import Any

from pydantic import TypeAdapter
from pydantic_core import from_json, to_json

from soft_tt.errors import refuse
from soft_tt.formats.files import first_sign
from soft_tt.formats.validation import validating
from soft_tt.model.parts import Unscheduled
from soft_tt.model.problem import Problem
from soft_tt.model.solution import VERSION, ScheduledClass, Solution, timetable_of
from soft_tt.model.timetable import Timetable
from soft_tt.scoring.balance import balance_penalty
from soft_tt.scoring.idle import total_idle, weekly_hours, weeks_of_people

PROBLEM, SOLUTION = "softtt-problem", "softtt-solution"
_OPTIONAL = ("lesson_of", "groups", "parties", "locked")  # keys of a class that are left out when empty
_OLD_WARNING = re.compile(r"(.*?): column (.*?) is ignored, though it may change the problem")
# A quote within a JSON string is escaped, and no rule has this kind, so users' text cannot match.
_EXAMS = re.compile(rb'"kind"\s*:\s*"exams"\s*[,}]')
REMEDY = "Undo the edit, or write the file again with softtt"


def holds_exams(data: bytes) -> bool:
    """Tells whether these bytes are the JSON of an exam session, without parsing what may be a large file."""
    text = data.decode("utf-16", "replace").encode() if data[:2] in (b"\xff\xfe", b"\xfe\xff") else data
    return first_sign(data) == b"{" and _EXAMS.search(text) is not None


def write_problem(problem: Problem) -> bytes:
    body = problem.model_dump_json(exclude_defaults=True).encode()
    return to_json({"format": PROBLEM, "version": VERSION})[:-1] + b',"problem":' + body + b"}\n"


def write_solution(solution: Solution) -> bytes:
    """Returns JSON with a line for each key and each class, so that it can be compared by line."""
    head = solution.model_dump(mode="json", exclude={"classes", "unscheduled_instructors", "problem"})
    lines = [b"%s: %s" % (to_json(key), to_json(value)) for key, value in head.items()]
    classes = b",\n  ".join(
        cls.model_dump_json(
            by_alias=True, exclude={key for key in _OPTIONAL if not getattr(cls, key)}
        ).encode()
        for cls in solution.classes
    )
    if solution.unscheduled:
        keys = {"id", "course", "title", "type", "instructors"}
        entries = [item.model_dump(by_alias=True, include=keys) for item in solution.unscheduled]
        lines.append(b'"unscheduled": ' + to_json(entries))
    problem = solution.problem.model_dump_json(exclude_defaults=True).encode()
    return b"{" + b",\n ".join([*lines, b'"classes": [\n  %s]' % classes, b'"problem": ' + problem]) + b"}\n"


def open_document(data: bytes, file: str, formats: tuple[str, ...], is_exams: bool = False) -> dict[str, Any]:
    """Parses a file, and refuses it unless it has one of these formats, in a version that can be read."""
    if not data.strip():
        raise refuse(file, "is empty", "Check that the command that wrote it succeeded")
    try:
        # Windows PowerShell redirects output as UTF-16.
        document = from_json(data.decode("utf-16" if data[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8-sig"))
    except ValueError as error:
        raise refuse(
            file, f"is cut short or is not JSON ({error})", "Give the whole file that softtt wrote"
        ) from None
    if not isinstance(document, dict) or document.get("format") not in formats:
        command = "softtt convert" if PROBLEM in formats else "softtt solve"
        raise refuse(file, f"is not a {formats[0]} file", f"Give one that `{command}` wrote")
    version = document.get("version")
    if isinstance(version, int) and version > VERSION:
        raise refuse(
            file, f"has format version {version}, and this softtt reads up to {VERSION}", "Upgrade softtt"
        )
    if version not in range(1, VERSION + 1) or isinstance(version, bool):
        raise refuse(file, f"has no valid format version ({version!r})", REMEDY)
    if (document.get("kind") == "exams") != is_exams:
        held, wanted = ("classes", "exams") if is_exams else ("exams", "classes")
        raise refuse(file, f"holds {held}, not {wanted}", f"Give a file of {wanted}")
    if not is_exams:
        _add_ignored_columns(document.get("problem"))
    return document


def _add_ignored_columns(problem: object) -> None:
    """Fills in `ignored_columns` for a file of release 0.1.0, which has them only among its warnings."""
    if isinstance(problem, dict) and isinstance(warnings := problem.get("warnings"), list):
        matches = (_OLD_WARNING.match(str(warning)) for warning in warnings)
        problem.setdefault("ignored_columns", [(match[1], match[2]) for match in matches if match])


def read_problem(data: bytes, file: str) -> Problem:
    document = open_document(data, file, (PROBLEM, SOLUTION))
    with validating(file, REMEDY):
        return Problem.model_validate(document.get("problem"))


def _unscheduled_instructors(document: dict[str, Any], file: str) -> dict[str, tuple[str, ...]]:
    """Reads who teaches the classes with no meeting. The rest of their entries only repeats the problem."""
    with validating(f"{file}, unscheduled", REMEDY):
        entries = TypeAdapter(list[Unscheduled]).validate_python(document.get("unscheduled", []))
    return {item.id: item.instructors for item in entries if item.instructors}


def read_solution(data: bytes, file: str) -> Solution:
    document = open_document(data, file, (SOLUTION,))
    document["unscheduled_instructors"] = _unscheduled_instructors(document, file)
    document.pop("unscheduled", None)
    with validating(file, REMEDY):
        solution = Solution.model_validate(document)
    if solution.version == 1:
        solution = _from_version_1(solution)
    return solution.model_copy(update={"version": VERSION})  # version 3 only adds fields that have defaults


def _from_version_1(solution: Solution) -> Solution:
    """Brings a solution of version 1 up to date. Its score lacks two figures, which have no weight in it."""
    problem, timetable = solution.problem, solution.timetable
    idle = total_idle(problem, timetable.placements, weeks_of_people(problem, timetable))
    added = {
        "idle_hours": weekly_hours(problem, idle),
        "balance_penalty": balance_penalty(problem, timetable),
    }
    return solution.model_copy(update={"score": solution.score.model_copy(update=added)})


def read_timetable(data: bytes, file: str) -> Timetable:
    """Reads only the classes of a solution, so the file may have been edited or made elsewhere."""
    document = open_document(data, file, (SOLUTION,))
    with validating(f"{file}, classes"):
        classes = TypeAdapter(list[ScheduledClass]).validate_python(document.get("classes"))
    if len({cls.id for cls in classes}) < len(classes):
        raise refuse(file, "a class is listed twice", "Keep one entry for each")
    return timetable_of(classes, _unscheduled_instructors(document, file))
