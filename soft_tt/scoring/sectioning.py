"""Checks that students and parties sit where they may, and finds the classes that parties share."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import product

from soft_tt.model.attending.attendance import Party
from soft_tt.model.parts import Class
from soft_tt.model.problem import Problem
from soft_tt.model.timetable import Timetable
from soft_tt.phrases import count
from soft_tt.scoring.hard import Fault, FaultKind


def sectioning_faults(problem: Problem, timetable: Timetable) -> Iterator[Fault]:
    """Yields the overfull classes, and the students and parties who are not seated as they must be."""
    for cls in problem.classes:
        students = problem.attendance.students_in(cls.id, timetable)
        if students - problem.attendance.fixed_students(cls.id) > problem.attendance.free_places(cls):
            yield Fault(
                FaultKind.SIZE, (cls.id,), f"{cls.id} has {count(students, 'student')} and takes {cls.size}"
            )
    yield from _party_faults(problem, timetable)
    yield from _student_faults(problem, timetable)


def _student_faults(problem: Problem, timetable: Timetable) -> Iterator[Fault]:
    """Yields each broken pin, and for each course how many students are wrongly seated in it."""
    unseated, misseated, uninvited = defaultdict(list), defaultdict(list), defaultdict(list)
    for student in problem.enrollments | timetable.classes_of:
        taken = defaultdict(list)
        names = timetable.classes_of.get(student, [])
        for name in names:
            cls = problem.class_by_id[name]
            taken[cls.course].append(cls)
        for course in problem.enrollments.get(student, ()):
            if course not in taken:
                unseated[course].append(student)
            elif not is_a_way_to_take(problem, taken.pop(course)):
                misseated[course].append(student)
        for course in taken:
            uninvited[course].append(student)
        for name in problem.section_pins.get(student, ()):
            if name not in names:
                yield Fault(FaultKind.PIN, (name,), f"student {student} is pinned to {name} but not in it")
    for what, courses in (
        ("with no place in", unseated),
        ("not in one class of each type, with its parent, in", misseated),
        ("seated but not enrolled in", uninvited),
    ):
        for course, affected in courses.items():
            yield Fault(FaultKind.SECTIONING, (), f"{count(len(affected), 'student')} {what} course {course}")


def is_a_way_to_take(problem: Problem, taken: list[Class]) -> bool:
    """Tells whether these classes of a course are one of each type, with their parents and lessons."""
    types = problem.courses[taken[0].course][taken[0].config]
    if len(taken) == len(types) == len(problem.lessons[taken[0].id]) == 1:
        return True
    names, lessons = {cls.id for cls in taken}, len(taken)
    taken = [cls for cls in taken if problem.lessons[cls.id][0] is cls]
    return (
        len(taken) == len(types)
        and lessons == len(names)
        and names == {lesson.id for cls in taken for lesson in problem.lessons[cls.id]}
        and {(cls.config, cls.type) for cls in taken} == {(taken[0].config, name) for name in types}
        and all(cls.parent is None or cls.parent in names for cls in taken)
    )


def _party_faults(problem: Problem, timetable: Timetable) -> Iterator[Fault]:
    parties = problem.attendance.parties
    for name in timetable.classes_of_party.keys() - parties.keys():
        yield Fault(FaultKind.SECTIONING, (), f"{name} is seated, but the problem has no such party")
    for party in parties.values():
        if not seats_a_party(problem, party, timetable.classes_of_party.get(party.id, [])):
            yield Fault(
                FaultKind.SECTIONING,
                (),
                f"group {party.id} is not in one class of each type, with its parent",
            )


def seats_a_party(problem: Problem, party: Party, names: Sequence[str]) -> bool:
    if not names or not set(party.pins) <= set(names) <= set(party.classes):
        return False
    given = [lesson for name in party.given for lesson in problem.lessons[name]]
    return is_a_way_to_take(problem, [*given, *map(problem.class_by_id.__getitem__, names)])


def party_pairs(problem: Problem, timetable: Timetable) -> Iterator[tuple[str, str, int, Party | None]]:
    """Yields two classes that a party joins, their shared students, and the party if they may not clash."""
    attendance = problem.attendance
    seated = {
        party.crowd: timetable.classes_of_party.get(name, []) for name, party in attendance.parties.items()
    }
    for party in attendance.parties.values():
        for other, students in attendance.neighbours(party.crowd).items():
            for a, b in product(
                seated[party.crowd], seated.get(other) or attendance.classes_of.get(other, [])
            ):
                if (a < b or (a > b and other not in seated)) and not problem.may_overlap(a, b):
                    yield (
                        min(a, b),
                        max(a, b),
                        students,
                        party if attendance.is_strict(party.crowd, other) else None,
                    )
