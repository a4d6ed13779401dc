"""Finds what differs between two exam timetables, and who is affected. Exams are matched by their ids."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import TypeVar

from soft_tt.model.exams.parts import Exam
from soft_tt.model.exams.problem import ExamProblem
from soft_tt.model.exams.timetable import Allocation
from soft_tt.scoring.exams.assessment import ExamAssessment

Entry = TypeVar("Entry")


@dataclass(frozen=True)
class ExamDifference:
    """Holds all that differs. Periods are compared by their times, since their numbers may have changed."""

    moved: list[str]  # to another time or other rooms, or into or out of the timetable
    added: list[str]
    removed: list[str]
    handovers: list[str]  # exams that have other instructors
    students: list[str]  # whose exams, times or rooms change
    students_by_room_alone: list[str]  # those of them whose exams and times stay
    instructors: list[str]
    groups: list[str]


def exam_difference(old: ExamAssessment, new: ExamAssessment) -> ExamDifference:
    before, after = old.problem.exam_by_id, new.problem.exam_by_id
    kept = [name for name in after if name in before]
    had, has = _seats(old), _seats(new)
    students = who_differs(had, has)
    retimed = set(who_differs(_without_rooms(had), _without_rooms(has)))
    affected = set(students)
    return ExamDifference(
        moved=[name for name in kept if _place(old, before[name]) != _place(new, after[name])],
        added=[name for name in after if name not in before],
        removed=[name for name in before if name not in after],
        handovers=[name for name in kept if set(before[name].instructors) != set(after[name].instructors)],
        students=students,
        students_by_room_alone=[name for name in students if name not in retimed],
        instructors=sorted(who_differs(_attendance(old), _attendance(new))),
        groups=_groups_of(affected, (new.problem, old.problem)),
    )


def who_differs(had: Mapping[str, Entry], has: Mapping[str, Entry]) -> list[str]:
    """Lists the people whose entry is not the same on both sides, or who have one on only one side."""
    return [name for name in {**had, **has} if had.get(name) != has.get(name)]


def _place(result: ExamAssessment, exam: Exam) -> tuple[object, frozenset[str]] | None:
    place = result.timetable.placements.get(exam.id)
    return (result.problem.sitting(exam, place.period)[1:], place.room_ids) if place else None


def _seats(result: ExamAssessment) -> dict[str, dict[str, tuple[object, str]]]:
    """Gives each student's own time and room at each of their placed exams."""
    problem = result.problem
    seats: dict[str, dict[str, tuple[object, str]]] = defaultdict(dict)
    for name, place in result.timetable.placements.items():
        exam = problem.exam_by_id[name]
        usual = problem.sitting(exam, place.period)[1:]
        for room, students in (Allocation("", exam.students), *place.rooms):
            for student in students:
                needs = problem.needs.get(student)
                seats[student][name] = (
                    problem.sitting(exam, place.period, needs)[1:] if needs else usual,
                    room,
                )
    return seats


def _without_rooms(seats: Mapping[str, Mapping[str, tuple[object, str]]]) -> dict[str, dict[str, object]]:
    return {student: {exam: time for exam, (time, _) in own.items()} for student, own in seats.items()}


def _attendance(result: ExamAssessment) -> dict[str, dict[str, object]]:
    """Gives the place of each of an instructor's exams."""
    places: dict[str, dict[str, object]] = defaultdict(dict)
    for exam in result.problem.exams:
        for name in exam.instructors:
            places[name][exam.id] = _place(result, exam)
    return places


def _groups_of(students: set[str], problems: Iterable[ExamProblem]) -> list[str]:
    groups = (entry for problem in problems for entry in problem.groups.items())
    return list(dict.fromkeys(group for group, members in groups if not students.isdisjoint(members)))
