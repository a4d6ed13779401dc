"""What differs between two timetables, and who is affected."""

from dataclasses import dataclass

from soft_tt.model.problem import Problem
from soft_tt.model.timetable import Placement, Timetable


@dataclass(frozen=True)
class Move:
    name: str
    old: Placement | None
    new: Placement | None


@dataclass(frozen=True)
class Difference:
    moves: list[Move]
    added: list[str]
    removed: list[str]
    students: list[str]  # whose week changes
    resectioned: list[str]  # who changed section within a course
    instructors: list[str]


def difference(old_problem: Problem, old: Timetable, new_problem: Problem, new: Timetable) -> Difference:
    before, after = old_problem.class_by_id, new_problem.class_by_id
    moves = [
        Move(name, old.placements.get(name), new.placements.get(name))
        for name in after
        if name in before and old.placements.get(name) != new.placements.get(name)
    ]
    moved = {move.name for move in moves}
    students, resectioned = [], []
    for student in old.classes_of | new.classes_of:
        had, has = set(old.classes_of.get(student, ())), set(new.classes_of.get(student, ()))
        if had != has or has & moved:
            students.append(student)
        if {before[name].course for name in had - has} & {after[name].course for name in has - had}:
            resectioned.append(student)
    taught = [
        {instructor: {cls.id for cls in classes} for instructor, classes in problem.teaching.items()}
        for problem in (old_problem, new_problem)
    ]
    instructors = [
        name
        for name in taught[0] | taught[1]
        if taught[0].get(name) != taught[1].get(name) or taught[1][name] & moved
    ]
    added, removed = (
        [name for name in after if name not in before],
        [name for name in before if name not in after],
    )
    return Difference(moves, added, removed, students, resectioned, instructors)
