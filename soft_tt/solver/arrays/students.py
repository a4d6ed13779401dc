"""Builds the arrays of courses and their sections, and of the students' requests and seats."""

from collections import Counter
from collections.abc import Iterator

import numpy as np

from soft_tt.model.parts import Class
from soft_tt.model.problem import Problem
from soft_tt.solver.arrays.data import NONE, CourseArrays, Requests, Seats
from soft_tt.solver.arrays.ranges import Array, flatten, integers, owners, starts, starts_of


def course_arrays(problem: Problem, index: dict[str, int]) -> CourseArrays:
    """List each course's configs, parts and sections, with parents before their children."""

    def depth(sections: list[Class]) -> int:
        return max(len(problem.lineage(cls.id)) for cls in sections)

    def with_lessons(part: list[Class]) -> Iterator[tuple[int, list[Class]]]:
        sections = [problem.lessons[cls.id] for cls in part]
        for number in range(max(map(len, sections))):
            yield number, [lessons[number] for lessons in sections if number < len(lessons)]

    def parent(cls: Class) -> int:
        line = problem.lineage(cls.id)
        return index[line[0].id] if line[0] is not cls else index[line[1].id] if cls.parent else NONE

    types = [
        sorted(config.values(), key=depth)
        for course in problem.courses.values()
        for config in course.values()
    ]
    configs = [[lesson for part in parts for lesson in with_lessons(part)] for parts in types]
    section_start, section = flatten(
        [[index[cls.id] for cls in part] for config in configs for _, part in config]
    )
    part_start = starts([len(config) for config in configs])
    class_part = np.empty(len(section), np.int64)
    class_part[section] = owners(section_start)
    class_config = owners(part_start)[class_part]
    attendance = problem.attendance
    parties = Counter(party.course for party in attendance.parties.values())
    reserved = {
        cls.id
        for parts in types
        for part in parts
        if not all(cls.groups for cls in part)
        for cls in part
        if cls.groups
    }
    # The last entry of each is for "no class".
    return CourseArrays(
        config_start=starts([len(course) for course in problem.courses.values()]),
        part_start=part_start,
        section_start=section_start,
        section=section,
        class_part=np.append(class_part, NONE),
        class_config=np.append(class_config, NONE),
        class_position=np.append(class_part - part_start[class_config], NONE),
        part_lesson=[number for config in configs for number, _ in config],
        lessons=[*(len(problem.lessons[name]) for name in index), 0],
        parent=[*map(parent, problem.classes), NONE],
        size=[*map(attendance.free_places, problem.classes), 0],
        fixed_students=[attendance.fixed_students(name) for name in index],
        is_reserved=[name in reserved for name in index],
        unnamed=[problem.unnamed_students.get(cls.id, 0) for cls in problem.classes],
        # A class may be over its size halfway through a trial, but never over the course's enrolment.
        roster_start=starts([problem.demand[cls.course] + parties[cls.course] for cls in problem.classes]),
    )


def request_arrays(problem: Problem, courses: CourseArrays) -> tuple[Requests, list[str]]:
    """List the requests, and the students in their order: pinned ones first, like ones together."""
    course_index = {name: number for number, name in enumerate(problem.courses)}
    by_demand = [name for name, _ in Counter(problem.demand).most_common()]
    rank = {name: number for number, name in enumerate(by_demand)}
    wishes = {name: sorted(map(rank.__getitem__, asked)) for name, asked in problem.enrollments.items()}
    students = sorted(wishes, key=wishes.__getitem__)
    students.sort(key=lambda name: name not in problem.section_pins)
    request_start, ranks = flatten([wishes[name] for name in students])
    request_course = integers(map(course_index.__getitem__, by_demand))[ranks]
    parties = problem.attendance.parties.values()
    request_start = np.append(request_start, len(ranks) + 1 + np.arange(len(parties)))
    request_course = np.append(request_course, integers(course_index[party.course] for party in parties))

    width = np.maximum.reduceat(np.diff(courses.part_start), courses.config_start[:-1])
    classes_in = np.diff(courses.section_start[courses.part_start[courses.config_start]])
    is_free = (classes_in > width)[request_course]
    seat_start = starts(width[request_course])
    named = {name for rule in problem.rules for name in rule.people}.union(
        problem.section_pins, problem.staffing.students
    )
    twin = [
        wishes[name] == wishes[previous] and previous not in named and name not in named
        for previous, name in zip(students, students[1:])
    ]
    requests = Requests(
        course=request_course,
        student=owners(request_start),
        is_free=is_free,
        seat_start=seat_start,
        student_seat_start=seat_start[request_start],
        student_twin=[False, *twin, *(False for _ in parties)],
    )
    return requests, students


def seat_arrays(
    problem: Problem, index: dict[str, int], courses: CourseArrays, requests: Requests, students: list[str]
) -> Seats:
    """Give the requests their seats, with the pins of students and of parties."""
    course_index = {name: number for number, name in enumerate(problem.courses)}
    seat_start, position = requests.seat_start, courses.class_position
    request_start = starts_of(requests.student, len(students))
    pin, heads = np.full(seat_start[-1], NONE), np.ones(seat_start[-1], np.int64)
    for number, name in enumerate(students[: len(problem.section_pins)]):
        mine = requests.course[request_start[number] : request_start[number + 1]].tolist()
        for cls in (cls for pinned in problem.section_pins[name] for cls in problem.lineage(pinned)):
            first = seat_start[request_start[number] + mine.index(course_index[cls.course])]
            pin[first + position[index[cls.id]]] = index[cls.id]
    party_start = seat_start[request_start[len(students)] :]
    for party, first, end in zip(problem.attendance.parties.values(), party_start, party_start[1:]):
        heads[first:end] = 0
        heads[[first + position[index[name]] for name in party.classes]] = party.crowd.students
        for cls in (cls for pinned in (*party.given, *party.pins) for cls in problem.lineage(pinned)):
            pin[first + position[index[cls.id]]] = index[cls.id]
    return Seats(
        request=owners(seat_start),
        pin=pin,
        certain_class=_certain_classes(courses, requests, pin),
        heads=heads,
        first_of_parties=party_start[0],
    )


def _certain_classes(courses: CourseArrays, requests: Requests, pin: Array) -> Array:
    """Return, for each seat, the class that it holds however the students are sectioned, or NONE."""
    request = owners(requests.seat_start)
    course, position = requests.course[request], np.arange(len(request)) - requests.seat_start[request]
    has_one_config = np.diff(courses.config_start)[course] == 1
    part = np.where(has_one_config, courses.part_start[courses.config_start[course]] + position, 0)
    has_one_section = np.diff(courses.section_start)[part - courses.part_lesson[part]] == 1
    return np.where(has_one_config & has_one_section, courses.section[courses.section_start[part]], pin)
