"""Finds the exams that a user's filters pick."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from soft_tt.errors import refuse
from soft_tt.model.exams.parts import Exam
from soft_tt.phrases import listing
from soft_tt.reports.selection import by_department, find_name, find_names, title_of
from soft_tt.scoring.exams.assessment import ExamAssessment


def exams_by(result: ExamAssessment, kind: str) -> dict[str, list[Exam]]:
    """Gives the exams of each room, instructor, group, course, department or student, in the table's order.

    A group has every exam that one of its members sits. An exam's id counts among its courses.
    """
    problem, placements = result.problem, result.timetable.placements
    if kind == "department":
        return by_department([(exam, exam.department, exam.courses or (exam.id,)) for exam in problem.exams])
    if kind == "student":
        return {name: [problem.exam_by_id[exam] for exam in sat] for name, sat in problem.exams_of.items()}
    if kind == "group":
        sat = {
            group: {exam for member in members for exam in problem.exams_of.get(member, ())}
            for group, members in problem.groups.items()
        }
        order = problem.position.__getitem__
        return {group: [problem.exam_by_id[name] for name in sorted(sat[group], key=order)] for group in sat}
    found: dict[str, list[Exam]] = {room.id: [] for room in problem.rooms} if kind == "room" else {}
    for exam in problem.exams:
        if kind == "room":
            names = [room for room, _ in placements[exam.id].rooms] if exam.id in placements else []
        else:
            names = list(exam.instructors) if kind == "instructor" else [*exam.courses, exam.id]
        for name in dict.fromkeys(names):
            found.setdefault(name, []).append(exam)
    return found


@dataclass(frozen=True)
class ExamSelection:
    """Holds the exams that the filters pick, and the names that they were picked by."""

    title: str
    exams: list[Exam]
    names: Mapping[str, Sequence[str]]  # by the kind of filter, such as "room"

    @property
    def students(self) -> Sequence[str]:
        return self.names.get("student", ())

    @property
    def rooms(self) -> Sequence[str]:
        return self.names.get("room", ())

    @property
    def groups(self) -> Sequence[str]:
        return self.names.get("group", ())


def select_exams(result: ExamAssessment, filters: Mapping[str, Sequence[str]]) -> ExamSelection:
    """Picks the exams that match at least one value of each kind of filter that is given."""
    exams, names = list(result.problem.exams), {}
    for kind, texts in filters.items():
        if texts:
            known = exams_by(result, kind)
            names[kind] = list(
                dict.fromkeys(name for text in texts for name in find_names(kind, text, known))
            )
            wanted = {exam.id for name in names[kind] for exam in known[name]}
            exams = [exam for exam in exams if exam.id in wanted]
    return ExamSelection(title_of(names), exams, names)


def find_exam(result: ExamAssessment, name: str) -> str:
    """Finds an exam by its id, or by its course if that has only one."""
    problem = result.problem
    if name not in problem.exam_by_id and (exams := exams_by(result, "course").get(name)):
        if len(exams) > 1:
            ids = listing((exam.id for exam in exams), 20)
            raise refuse("", f"course {name} has several exams", f"Name one of {ids}")
        return exams[0].id
    return find_name("exam", name, problem.exam_by_id)
