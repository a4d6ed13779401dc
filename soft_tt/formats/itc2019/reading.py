"""Reads ITC 2019 problems and solutions."""

import re
from collections.abc import Callable, Iterable
from typing import TypeVar

from soft_tt import limits
from soft_tt.errors import Findings, InputError, refuse
from soft_tt.formats.itc2019.slots import slot_for
from soft_tt.formats.validation import validating
from soft_tt.formats.xml import Element, parse_xml
from soft_tt.model.kinds import Kind
from soft_tt.model.parts import Class, Room, Term, Weights
from soft_tt.model.problem import Problem
from soft_tt.model.rules import Rule
from soft_tt.model.times import MIDNIGHT, Time
from soft_tt.model.timetable import Placement, Timetable

_KINDS = {kind.itc2019: kind for kind in Kind if kind.itc2019}
T = TypeVar("T")
_RULE = re.compile(r"(\w+)(?:\(([0-9]{1,6}(?:, ?[0-9]{1,6})*)\))?")  # `SameRoom` or `MaxBreaks(1,6)`


def read_problem(data: bytes, file: str) -> Problem:
    with validating(file):
        return _XmlReader(parse_xml(data, file, "problem")).problem()


def slot_minutes(root: Element) -> int:
    slots = root.number("slotsPerDay", 288, least=1)
    if MIDNIGHT % slots:
        raise root.wrong("slotsPerDay", "a number that divides the day into whole minutes")
    return MIDNIGHT // slots


class _XmlReader:
    """Reads one problem, and gathers the errors of all its elements."""

    def __init__(self, root: Element) -> None:
        self.root = root
        self.findings = Findings()
        self.slot = slot_minutes(root)
        self.weeks = root.number("nrWeeks", least=1)
        if self.weeks > limits.WEEKS:
            raise root.wrong("nrWeeks", f"at most the limit of {limits.WEEKS}")
        self._times: dict[int, tuple[Time, int]] = {}

    def problem(self) -> Problem:
        root = self.root
        weights = Weights()
        for node in root.all("optimization"):
            keys = {"student": "student", "time": "time", "room": "room", "rule": "distribution"}
            weights = Weights(**{ours: node.number(theirs, 1) for ours, theirs in keys.items()})
        rooms = self._each(root.all("rooms", "room"), self._room)
        travel = {
            frozenset(ends := (room.text("id"), node.text("room"))): (*ends, node.number("value") * self.slot)
            for room in root.all("rooms", "room")
            for node in room.all("travel")
        }
        classes = [cls for batch in self._each(root.all("courses", "course"), self._classes) for cls in batch]
        rules = self._each(root.all("distributions", "distribution"), self._rule)
        students = self._each(root.all("students", "student"), self._student)
        if len(dict(students)) < len(students):
            self.findings.error(root.file, "two students have the same id", "Give each its own")
        self.findings.raise_errors()
        return Problem(
            name=root.attributes.get("name", ""),
            term=Term(weeks=self.weeks),
            slot=self.slot,
            weights=weights,
            rooms=tuple(rooms),
            travel=tuple(travel.values()),
            classes=tuple(classes),
            rules=tuple(rules),
            enrollments=dict(students),
            warnings=tuple(map(str, self.findings.warnings)),
        )

    def _each(self, nodes: Iterable[Element], read: Callable[[Element], T]) -> list[T]:
        results = []
        for node in nodes:
            try:
                with validating(node.where):
                    results.append(read(node))
            except InputError as error:
                self.findings.absorb(error)
        return results

    def _time(self, node: Element) -> tuple[Time, int]:
        if (known := self._times.get(id(node.attributes))) is None:
            start, length = node.number("start"), node.number("length", least=-limits.NUMBER)
            if length < 0:
                self.findings.warn(node.where, f"a time has length {length}, and is read as length 0")
            days, weeks = node.mask("days", 7), node.mask("weeks", self.weeks)
            time = Time(days, start * self.slot, (start + max(0, length)) * self.slot, weeks)
            known = self._times[id(node.attributes)] = time, node.number("penalty", 0)
        return known

    def _room(self, node: Element) -> Room:
        times = {self._time(closure)[0]: closure.where for closure in node.all("unavailable")}
        return Room(
            id=node.text("id"),
            capacity=node.number("capacity") if "capacity" in node.attributes else None,
            closed={time: where for time, where in times.items() if time.days and time.weeks},
            source=node.where,
        )

    def _classes(self, course: Element) -> list[Class]:
        return [
            self._class(node, course.text("id"), config.text("id"), subpart.text("id"))
            for config in course.all("config")
            for subpart in config.all("subpart")
            for node in subpart.all("class")
        ]

    def _class(self, node: Element, course: str, config: str, subpart: str) -> Class:
        # A solution names a time without its length, so of two that differ only in that, the cheaper counts.
        named: dict[tuple[int, int, int], tuple[Time, int]] = {}
        for time, penalty in sorted(map(self._time, node.all("time")), key=lambda pair: pair[1]):
            if not (time.days and time.weeks):
                self.findings.warn(node.where, "a time with no day or no week is left out")
            elif named.setdefault((time.days, time.start, time.weeks), (time, penalty))[0] != time:
                self.findings.warn(node.where, "of two lengths at one start, only the cheaper is kept")
        times = dict(sorted(named.values()))
        rooms = {room.text("id"): room.number("penalty", 0) for room in node.all("room")}
        return Class(
            id=node.text("id"),
            course=course,
            config=config,
            type=subpart,
            parent=node.attributes.get("parent") or None,
            size=node.number("limit"),
            times=times,
            rooms=rooms or None,
            source=node.where,
        )

    def _rule(self, node: Element) -> Rule:
        match = _RULE.fullmatch(node.text("type").strip())
        if not match or match[1] not in _KINDS:
            raise node.wrong("type", f"one of {', '.join(_KINDS)}")
        kind, numbers = _KINDS[match[1]], [int(arg) for arg in (match[2] or "").split(",") if arg]
        if len(numbers) != len(kind.parameters):
            raise node.wrong("type", f"{match[1]} with {len(kind.parameters)} numbers")
        names = [member.text("id") for member in node.all("class")]
        if len(set(names)) < len(names):
            self.findings.warn(node.where, "a rule names a class twice, which counts once")
        return Rule(
            kind=kind,
            args=tuple(
                n * self.slot if unit == "minutes" else n for n, unit in zip(numbers, kind.parameters)
            ),
            classes=tuple(dict.fromkeys(names)),
            penalty=None if node.attributes.get("required") == "true" else node.number("penalty", 0),
            source=node.where,
        )

    def _student(self, node: Element) -> tuple[str, tuple[str, ...]]:
        return node.text("id"), tuple(dict.fromkeys(course.text("id") for course in node.all("course")))


def read_timetable(data: bytes, file: str, problem: Problem) -> Timetable:
    """Reads a solution. A solution gives no lengths, so each class takes the one from its matching time."""
    slot = slot_for(problem)
    placements, students = {}, {}
    for node in parse_xml(data, file, "solution").all("class"):
        name = node.text("id")
        if name in students:
            raise refuse(node.where, f"class {name} is listed twice", "Keep one")
        students[name] = tuple(student.text("id") for student in node.all("student"))
        if "start" not in node.attributes:
            continue
        days, weeks = node.mask("days", 7), node.mask("weeks", limits.WEEKS)
        start = node.number("start") * slot
        if not days or not weeks or start > MIDNIGHT:
            raise refuse(
                node.where, f"class {name} needs a day, a week and a start within the day", "Correct it"
            )
        offered = problem.class_by_id[name].times if name in problem.class_by_id else {}
        matching = [time for time in offered if (time.days, time.start, time.weeks) == (days, start, weeks)]
        usual = next((time.minutes for time in offered), 0)
        time = min(matching, key=offered.__getitem__, default=Time(days, start, start + usual, weeks))
        placements[name] = Placement(time, node.attributes.get("room") or None)
    return Timetable(placements, students)
