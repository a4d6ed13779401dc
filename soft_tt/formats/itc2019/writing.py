"""Writes ITC 2019 problems and solutions."""

from math import gcd
from typing import Any
from xml.sax.saxutils import quoteattr

from soft_tt.errors import Findings
from soft_tt.formats.itc2019.slots import slot_for
from soft_tt.model.kinds import Kind, Trait
from soft_tt.model.parts import Class
from soft_tt.model.problem import Problem
from soft_tt.model.rules import Rule, spell_rule
from soft_tt.model.solution import Solution
from soft_tt.model.times import MIDNIGHT, Time
from soft_tt.phrases import listing, printable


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
    problem, timetable, slot = solution.problem, solution.timetable, slot_for(solution.problem)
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
    _check_expressible(problem)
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
                _tag("subpart", [_class(cls, slot, weeks) for cls in part], id=next(parts))
                for part in config.values()
            ]
            for config in course.values()
        ]
        courses.append(_tag("course", [_tag("config", way, id=next(configs)) for way in ways], id=name))
    teaching = [
        Rule(kind=Kind.SAME_ATTENDEES, classes=tuple(cls.id for cls in classes))
        for classes in problem.teaching.values()
        if len(classes) > 1
    ]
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
        _tag("distributions", [_rule(rule, slot) for rule in [*problem.rules, *teaching]]),
        _tag("students", students),
    ]
    return _document(
        _tag("problem", body, name=problem.name, nrDays=7, slotsPerDay=MIDNIGHT // slot, nrWeeks=weeks)
    )


def _class(cls: Class, slot: int, weeks: int) -> str:
    rooms = [_tag("room", id=room, penalty=penalty) for room, penalty in (cls.rooms or {}).items()]
    times = [
        _tag("time", **_when(time, slot, weeks), length=time.minutes // slot, penalty=penalty)
        for time, penalty in cls.times.items()
    ]
    needs_room = "false" if cls.rooms is None else None
    return _tag("class", rooms + times, id=cls.id, limit=cls.size, parent=cls.parent, room=needs_room)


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


def _check_expressible(problem: Problem) -> None:
    slot, findings = slot_for(problem), Findings()
    lacks = {
        "some rules": [rule.label for rule in problem.rules if not rule.kind.itc2019],
        "shared resources": [limit.resource for limit in problem.resources],
        "joint enrollments": [f"{a} with {b}" for a, b, _ in problem.joint_enrollments],
        "students pinned to sections": list(problem.section_pins),
        "classes that no room fits": [cls.id for cls in problem.classes if cls.rooms == {}],
        "two lengths at one start": [
            cls.id
            for cls in problem.classes
            if len({(t.days, t.start, t.weeks) for t in cls.times}) < len(cls.times)
        ],
        "a soft max_day_load off its grid of slots": [
            rule.source or rule.label
            for rule in problem.rules
            if rule.kind.has(Trait.IN_MINUTES)
            and rule.penalty
            and not problem.slot == slot == gcd(slot, rule.args[0])
        ],
    }
    for what, names in lacks.items():
        if names:
            findings.error(
                "",
                f"ITC 2019 cannot state {what} ({listing(dict.fromkeys(names), 3)})",
                "Use --to json, or remove them",
            )
    findings.raise_errors()
