"""Finds what differs between two exam timetables, and who is affected. Exams are matched by their ids."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import TypeVar

from soft_tt.model.exams.problem import ExamProblem
from soft_tt.model.exams.timetable import Allocation
from soft_tt.scoring.exams.assessment import ExamAssessment

Entry = TypeVar("Entry")
_Place = tuple[object, object]  # a time, and a room or a set of rooms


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


def exam_difference(old: ExamAssessment, new: ExamAssessment, is_bare: bool = False) -> ExamDifference:
    """Compares two timetables. If one `is_bare`, it tells no ends, and not who sits in which room."""
    before, after = old.problem.exam_by_id, new.problem.exam_by_id
    kept = [name for name in after if name in before]
    was, now = _places(old, is_bare), _places(new, is_bare)
    had, has = (_whole_places(old, was), _whole_places(new, now)) if is_bare else (_seats(old), _seats(new))
    students = who_differs(had, has)
    retimed = set(who_differs(_without_rooms(had), _without_rooms(has)))
    affected = set(students)
    return ExamDifference(
        moved=[name for name in kept if was.get(name) != now.get(name)],
        added=[name for name in after if name not in before],
        removed=[name for name in before if name not in after],
        handovers=[name for name in kept if set(before[name].instructors) != set(after[name].instructors)],
        students=students,
        students_by_room_alone=[name for name in students if name not in retimed],
        instructors=sorted(who_differs(_attendance(old, was), _attendance(new, now))),
        groups=_groups_of(affected, (new.problem, old.problem)),
    )


def who_differs(had: Mapping[str, Entry], has: Mapping[str, Entry]) -> list[str]:
    """Lists the people whose entry is not the same on both sides, or who have one on only one side."""
    return [name for name in {**had, **has} if had.get(name) != has.get(name)]


def _places(result: ExamAssessment, is_bare: bool) -> dict[str, _Place]:
    """Gives the time and the rooms of each placed exam."""
    places: dict[str, _Place] = {}
    for name, place in result.timetable.placements.items():
        _, date, start, end = result.problem.sitting(result.problem.exam_by_id[name], place.period)
        places[name] = (date, start, None if is_bare else end), place.room_ids
    return places


def _whole_places(result: ExamAssessment, places: Mapping[str, _Place]) -> dict[str, dict[str, _Place]]:
    """Gives each student the time and all the rooms of each of their placed exams."""
    return {
        student: own
        for student, exams in result.problem.exams_of.items()
        if (own := {name: places[name] for name in exams if name in places})
    }


def _seats(result: ExamAssessment) -> dict[str, dict[str, _Place]]:
    """Gives each student's own time and room at each of their placed exams."""
    problem = result.problem
    seats: dict[str, dict[str, _Place]] = defaultdict(dict)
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


def _without_rooms(seats: Mapping[str, Mapping[str, _Place]]) -> dict[str, dict[str, object]]:
    return {student: {exam: time for exam, (time, _) in own.items()} for student, own in seats.items()}


def _attendance(result: ExamAssessment, places: Mapping[str, _Place]) -> dict[str, dict[str, object]]:
    """Gives the place of each of an instructor's exams."""
    attended: dict[str, dict[str, object]] = defaultdict(dict)
    for exam in result.problem.exams:
        for name in exam.instructors:
            attended[name][exam.id] = places.get(exam.id)
    return attended


def _groups_of(students: set[str], problems: Iterable[ExamProblem]) -> list[str]:
    groups = (entry for problem in problems for entry in problem.groups.items())
    return list(dict.fromkeys(group for group, members in groups if not students.isdisjoint(members)))
