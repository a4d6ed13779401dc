"""Courses, sections and the students' requests."""

from collections import Counter
from typing import Any

import numpy as np

from soft_tt.model.parts import Class
from soft_tt.model.problem import Problem
from soft_tt.solver.arrays.data import NONE
from soft_tt.solver.arrays.ranges import Array, flatten, integers, owners, starts


def section_arrays(problem: Problem, index: dict[str, int]) -> dict[str, Any]:
    def depth(sections: list[Class]) -> int:
        return max(len(problem.lineage(cls.id)) for cls in sections)

    configs = [
        sorted(config.values(), key=depth)
        for course in problem.courses.values()
        for config in course.values()
    ]
    section_start, section = flatten(
        [[index[cls.id] for cls in part] for config in configs for part in config]
    )
    part_start = starts([len(config) for config in configs])
    class_part = np.empty(len(section), np.int64)
    class_part[section] = owners(section_start)
    class_config = owners(part_start)[class_part]
    # The last entry of each is for "no class".
    return {
        "config_start": starts([len(course) for course in problem.courses.values()]),
        "part_start": part_start,
        "section_start": section_start,
        "section": section,
        "class_part": np.append(class_part, NONE),
        "class_config": np.append(class_config, NONE),
        "class_position": np.append(class_part - part_start[class_config], NONE),
        "parent": [*(index[cls.parent] if cls.parent else NONE for cls in problem.classes), NONE],
        "size": [*(cls.size for cls in problem.classes), 0],
        "unnamed": [problem.unnamed_students.get(cls.id, 0) for cls in problem.classes],
        # A class may be over its size halfway through a trial, but never over the course's enrolment.
        "roster_start": starts([problem.demand[cls.course] for cls in problem.classes]),
    }


def request_arrays(
    problem: Problem, index: dict[str, int], sections: dict[str, Any]
) -> tuple[dict[str, Any], list[str]]:
    """Also returns the students in the order of the arrays: pinned ones first, like ones together."""
    course_index = {name: number for number, name in enumerate(problem.courses)}
    by_demand = [name for name, _ in Counter(problem.demand).most_common()]
    rank = {name: number for number, name in enumerate(by_demand)}
    wishes = {name: sorted(map(rank.__getitem__, courses)) for name, courses in problem.enrollments.items()}
    students = sorted(wishes, key=wishes.__getitem__)
    students.sort(key=lambda name: name not in problem.section_pins)
    request_start, ranks = flatten([wishes[name] for name in students])
    request_course = integers(map(course_index.__getitem__, by_demand))[ranks]

    courses = problem.courses.values()
    width = integers(max(map(len, course.values())) for course in courses)
    classes_in = np.diff(sections["section_start"][sections["part_start"][sections["config_start"]]])
    is_free = (classes_in > width)[request_course]
    slot_start = starts(width[request_course])
    slot_pin = np.full(slot_start[-1], NONE)
    for number, name in enumerate(students[: len(problem.section_pins)]):
        mine = request_course[request_start[number] : request_start[number + 1]].tolist()
        for cls in (cls for pinned in problem.section_pins[name] for cls in problem.lineage(pinned)):
            first = slot_start[request_start[number] + mine.index(course_index[cls.course])]
            slot_pin[first + sections["class_position"][index[cls.id]]] = index[cls.id]
    twin = [
        wishes[name] == wishes[previous] and previous not in problem.section_pins
        for previous, name in zip(students, students[1:])
    ]
    return {
        "request_course": request_course,
        "request_student": owners(request_start),
        "slot_start": slot_start,
        "student_slot_start": slot_start[request_start],
        "slot_request": owners(slot_start),
        "slot_pin": slot_pin,
        "request_is_free": is_free,
        "student_twin": [False, *twin],
    }, students


def certain_seats(fields: dict[str, Any]) -> Array:
    """For each slot, the class that it holds however the students are sectioned, or NONE."""
    request = fields["slot_request"]
    course = fields["request_course"][request]
    part = (
        fields["part_start"][fields["config_start"][course]]
        + np.arange(len(request))
        - fields["slot_start"][request]
    )
    one_config = np.diff(fields["config_start"])[course] == 1
    part = np.where(one_config, part, 0)
    is_alone = one_config & (np.diff(fields["section_start"])[part] == 1)
    return np.where(is_alone, fields["section"][fields["section_start"][part]], fields["slot_pin"])
