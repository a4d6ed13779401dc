"""Writes ITC 2019 problems and solutions."""

from itertools import zip_longest
from typing import Any
from xml.sax.saxutils import quoteattr

from soft_tt.formats.itc2019.expressible import check_problem, check_timetable, rules_to_state
from soft_tt.formats.itc2019.slots import slot_for
from soft_tt.model.kinds import Trait
from soft_tt.model.parts import Class
from soft_tt.model.problem import Problem
from soft_tt.model.rules import Rule, spell_rule
from soft_tt.model.solution import Solution
from soft_tt.model.times import MIDNIGHT, Time
from soft_tt.phrases import printable


def _tag(tag: str, children: list[str] | None = None, **attributes: object) -> str:
    values = "".join(
        f" {key}={quoteattr(printable(str(value)))}" for key, value in attributes.items() if value is not None
    )
    return "\n".join([f"<{tag}{values}>", *children, f"</{tag}>"]) if children else f"<{tag}{values}/>"


def _document(root: str) -> bytes:
    return f'<?xml version="1.0" encoding="UTF-8"?>\n{root}\n'.encode()


def _bits(mask: int, length: int) -> str:
    return f"{mask:0{length}b}"[::-1]


def _when(time: Time, slot: int, weeks: int) -> dict[str, Any]:
    return {"days": _bits(time.days, 7), "start": time.start // slot, "weeks": _bits(time.weeks, weeks)}


def write_solution(solution: Solution) -> bytes:
    """Returns the XML of the placed classes and their students."""
    problem, timetable, slot = solution.problem, solution.timetable, slot_for(solution.problem)
    check_timetable(timetable)
    classes = [
        _tag(
            "class",
            [_tag("student", id=student) for student in timetable.students[name]],
            id=name,
            **_when(time, slot, problem.term.weeks),
            room=room,
        )
        for name, (time, room) in timetable.placements.items()
    ]
    run = solution.run
    credit = {"technique": "softtt", "author": "", "institution": "", "country": ""}
    return _document(
        _tag("solution", classes, name=problem.name, runtime=run.seconds, cores=run.workers, **credit)
    )


def write_problem(problem: Problem) -> bytes:
    """Returns the XML of a problem, or refuses one that the format cannot state."""
    check_problem(problem)
    slot, weeks, weights = slot_for(problem), problem.term.weeks, problem.weights
    walks: dict[str, list[str]] = {room.id: [] for room in problem.rooms}
    for a, b, minutes in problem.travel:
        # Gaps are whole slots, so a walk that is rounded up is missed in just the same cases.
        walks[a].append(_tag("travel", room=b, value=-(-minutes // slot)))
    largest = max(cls.size for cls in problem.classes)
    rooms = [
        _tag(
            "room",
            walks[room.id]
            + [
                _tag("unavailable", **_when(time, slot, weeks), length=time.minutes // slot)
                for time in room.closed
            ],
            id=room.id,
            capacity=largest if room.capacity is None else room.capacity,
        )
        for room in problem.rooms
    ]
    configs, parts = iter(range(1, 1 << 30)), iter(range(1, 1 << 30))
    courses = []
    for name, course in problem.courses.items():
        ways = [
            [
                _tag("subpart", classes, id=next(parts))
                for part in config.values()
                for classes in _subparts(problem, part, slot)
            ]
            for config in course.values()
        ]
        courses.append(_tag("course", [_tag("config", way, id=next(configs)) for way in ways], id=name))
    students = [
        _tag("student", [_tag("course", id=course) for course in wishes], id=student)
        for student, wishes in problem.enrollments.items()
    ]
    body = [
        _tag(
            "optimization",
            time=weights.time,
            room=weights.room,
            distribution=weights.rule,
            student=weights.student,
        ),
        _tag("rooms", rooms),
        _tag("courses", courses),
        _tag("distributions", [_rule(rule, slot) for rule in rules_to_state(problem)]),
        _tag("students", students),
    ]
    return _document(
        _tag("problem", body, name=problem.name, nrDays=7, slotsPerDay=MIDNIGHT // slot, nrWeeks=weeks)
    )


def _subparts(problem: Problem, sections: list[Class], slot: int) -> list[list[str]]:
    """Returns a subpart for each lesson of the sections.

    A lesson's parent is the one before it, which keeps its students together.
    """
    columns = []
    for section in sections:
        lessons = problem.lessons[section.id]
        parents = [section.parent, *(lesson.id for lesson in lessons)]
        limit = problem.attendance.free_places(section) if problem.demand[section.course] else section.size
        columns.append([_class(*pair, limit, slot, problem.term.weeks) for pair in zip(lessons, parents)])
    return [list(filter(None, row)) for row in zip_longest(*columns)]


def _class(cls: Class, parent: str | None, limit: int, slot: int, weeks: int) -> str:
    rooms = [_tag("room", id=room, penalty=penalty) for room, penalty in (cls.rooms or {}).items()]
    times = [
        _tag("time", **_when(time, slot, weeks), length=time.minutes // slot, penalty=penalty)
        for time, penalty in cls.times.items()
    ]
    needs_room = "false" if cls.rooms is None else None
    return _tag("class", rooms + times, id=cls.id, limit=limit, parent=parent, room=needs_room)


def _rule(rule: Rule, slot: int) -> str:
    # Gaps and spans are whole slots: a least gap rounds up, and a greatest span or pause rounds down.
    extra = slot - 1 if rule.kind.has(Trait.A_MINIMUM) else 0
    args = tuple(
        (n + extra) // slot if unit == "minutes" else n for n, unit in zip(rule.args, rule.kind.parameters)
    )
    return _tag(
        "distribution",
        [_tag("class", id=name) for name in rule.classes],
        type=spell_rule(rule.kind.itc2019, args),
        required="true" if rule.penalty is None else None,
        penalty=rule.penalty,
    )
