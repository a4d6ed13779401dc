"""Curriculum-based problems of ITC 2007, track 3 (.ctt and .ectt), and their solutions."""

import re
from collections import Counter, defaultdict
from collections.abc import Container, Iterator
from contextlib import suppress
from typing import NamedTuple

from soft_tt import limits
from soft_tt.errors import Findings, InputError, refuse
from soft_tt.formats.tables.text import decode
from soft_tt.formats.validation import validating
from soft_tt.model.consistency import too_many
from soft_tt.model.kinds import Kind
from soft_tt.model.parts import Class, Group, Room, Unscheduled, Weights
from soft_tt.model.problem import Problem
from soft_tt.model.rules import Rule
from soft_tt.model.times import MIDNIGHT, Time
from soft_tt.model.timetable import Placement, Timetable

_PERIOD, _MORNING = 60, 8 * 60  # the format has no clock; a day too long for this begins at midnight
_DAY_SHORT, _LONE_LECTURE, _EXTRA_ROOM = 5, 2, 1
# Each section: the headers that count its lines, and its columns. An .ectt file's further ones are unscored.
_SECTIONS = {
    "COURSES": (["Courses"], "course teacher lectures min_days students"),
    "ROOMS": (["Rooms"], "room capacity"),
    "CURRICULA": (["Curricula"], "curriculum number_of_courses"),
    "UNAVAILABILITY_CONSTRAINTS": (["Constraints", "UnavailabilityConstraints"], "course day period"),
    "ROOM_CONSTRAINTS": (["RoomConstraints"], "course room"),
}


class _Line(NamedTuple):
    where: str
    words: list[str]

    def number(self, place: int, what: str, least: int = 0, most: int = limits.NUMBER) -> int:
        text = self.words[place] if place < len(self.words) else ""
        if not re.fullmatch(r"[0-9]{1,9}", text) or not least <= int(text) <= most:
            raise refuse(self.where, f"{what} is {text!r}", f"Give a whole number from {least} to {most:,}")
        return int(text)

    def known(self, place: int, what: str, names: Container[str]) -> str:
        if self.words[place] not in names:
            raise refuse(self.where, f"unknown {what} {self.words[place]}", "Correct the name")
        return self.words[place]


def _lines(data: bytes, file: str) -> Iterator[_Line]:
    for number, text in enumerate(decode(data, file, None, Findings()).splitlines(), 1):
        if words := text.split():
            yield _Line(f"{file}, line {number}", words)


def _opening(data: bytes) -> bytes:
    return data[:4096].replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xff\xfe \t\r\n")


def is_problem(data: bytes) -> bool:
    return bool(re.match(rb"(Name|Courses|Rooms|Days|Periods_per_day|Curricula):", _opening(data)))


def is_solution(data: bytes) -> bool:
    """A table begins with a header, which does not end in two numbers."""
    return bool(re.match(rb"\S+[ \t]+\S+([ \t]+-?[0-9]+){2}[ \t]*(\r|\n|$)", _opening(data)))


def read_problem(data: bytes, file: str) -> Problem:
    with validating(file):
        return _ProblemReader(data, file).problem()


class _ProblemReader:
    def __init__(self, data: bytes, file: str) -> None:
        self.file, self.findings = file, Findings()
        self.headers: dict[str, _Line] = {}
        self.sections: dict[str, list[_Line]] = {name: [] for name in _SECTIONS}
        self._split(data)
        for header in ("Days", "Periods_per_day"):
            if header not in self.headers:
                self.findings.error(file, f"has no line `{header}:`", "Add it at the top")
        self.findings.raise_errors()
        days = self.headers["Days"].number(1, "Days", 1, 7)
        periods = self.headers["Periods_per_day"].number(1, "Periods_per_day", 1, MIDNIGHT // _PERIOD)
        first = _MORNING if _MORNING + periods * _PERIOD <= MIDNIGHT else 0
        self.week = [[_time(day, period, first) for period in range(periods)] for day in range(days)]

    def _split(self, data: bytes) -> None:
        section = None
        for line in _lines(data, self.file):
            label = line.words[0].removesuffix(":")
            if line.words == ["END."]:
                break
            if line.words == [f"{label}:"] and label.isupper():
                if (section := label) not in _SECTIONS:
                    raise refuse(line.where, f"unknown section {label}", f"Use {', '.join(_SECTIONS)}")
            elif section is None:
                self.headers[label] = line
            else:
                self.sections[section].append(line)
                if len(line.words) < len((columns := _SECTIONS[section][1]).split()):
                    self.findings.error(line.where, f"is too short for {section}", f"Write `{columns}`")
        for name, lines in self.sections.items():
            for header in filter(self.headers.__contains__, _SECTIONS[name][0]):
                if (stated := self.headers[header].number(1, header)) != len(lines):
                    what = f"{header} is {stated:,}, and {name} lists {len(lines):,}"
                    self.findings.error(self.headers[header].where, what, "Check that the file is whole")

    def _named(self, section: str, what: str) -> dict[str, _Line]:
        lines: dict[str, _Line] = {}
        for line in self.sections[section]:
            if lines.setdefault(line.words[0], line) is not line:
                self.findings.error(line.where, f"{what} {line.words[0]} is listed twice", "Keep one")
        return lines

    def problem(self) -> Problem:
        courses, curricula = self._named("COURSES", "course"), self._named("CURRICULA", "curriculum")
        rooms = [
            Room(id=name, capacity=line.number(1, "the capacity"), source=line.where)
            for name, line in self._named("ROOMS", "room").items()
        ]
        if not rooms:
            raise refuse(self.file, "has no rooms", "List them under ROOMS:")
        lectures = {
            name: line.number(2, "the number of lectures", 0, limits.LESSONS_OF_A_CLASS)
            for name, line in courses.items()
        }
        for finding in too_many("lectures", sum(lectures.values()), limits.CLASSES, self.file):
            raise InputError(finding)
        groups, closed = self._groups_of(courses, curricula), self._unavailable(courses)
        self.findings.raise_errors()
        rules: list[Rule] = []
        classes, unscheduled = [], []
        any_room = {room.id: 0 for room in rooms}
        for name, line in courses.items():
            students, teacher = line.number(4, "the number of students"), (line.words[1],)
            ids = tuple(f"{name}#{n + 1}" if lectures[name] > 1 else name for n in range(lectures[name]))
            rules += _course_rules(line, ids)
            times = {time: 0 for day in self.week for time in day if time not in closed[name]}
            whole = Class(
                id=name,
                course=name,
                lesson_of=name if len(ids) > 1 else None,
                groups=tuple(groups[name]),
                size=students,
                seats=students,
                instructors=teacher,
                times=times,
                rooms=any_room,
                ruled_out=closed[name],
                dead_end="" if times else "it is unavailable in every period",
                source=line.where,
            )
            classes += [whole.model_copy(update={"id": lesson}) for lesson in ids]
            if not ids:
                row = {"class": name, "course": name, "instructors": teacher, "source": line.where}
                unscheduled.append(Unscheduled.model_validate(row))
        if curricula:
            rules.append(
                Rule(kind=Kind.NO_LONE_CLASS, args=(0,), classes=(), penalty=_LONE_LECTURE, each="group")
            )
        if self.sections["ROOM_CONSTRAINTS"] or "Min_Max_Daily_Lectures" in self.headers:
            unscored = "daily limits, double lectures, sites and room constraints"
            self.findings.warn(self.file, f"is scored as in ITC 2007, where {unscored} do not count")
        return Problem(
            name=" ".join(self.headers["Name"].words[1:]) if "Name" in self.headers else "",
            weights=Weights(over_capacity=1),
            rooms=tuple(rooms),
            classes=tuple(classes),
            rules=tuple(rules),
            groups=tuple(Group(id=name, source=line.where) for name, line in curricula.items()),
            unscheduled=tuple(unscheduled),
            warnings=tuple(map(str, self.findings.warnings)),
        )

    def _groups_of(self, courses: Container[str], curricula: dict[str, _Line]) -> dict[str, list[str]]:
        groups = defaultdict(list)
        for name, line in curricula.items():
            try:
                stated, listed = line.number(1, "the number of courses"), len(set(line.words[2:]))
                if not stated == listed == len(line.words) - 2:
                    what = f"curriculum {name} should have {stated} courses, and names {listed}"
                    raise refuse(line.where, what, "Name each once, and correct the number")
                for place in range(2, len(line.words)):
                    groups[line.known(place, "course", courses)].append(name)
            except InputError as error:
                self.findings.absorb(error)
        return groups

    def _unavailable(self, courses: Container[str]) -> dict[str, dict[Time, str]]:
        closed: dict[str, dict[Time, str]] = defaultdict(dict)
        for line in self.sections["UNAVAILABILITY_CONSTRAINTS"]:
            try:
                day = self.week[line.number(1, "the day", 0, len(self.week) - 1)]
                time = day[line.number(2, "the period", 0, len(day) - 1)]
                closed[line.known(0, "course", courses)][time] = f"the course is unavailable ({line.where})"
            except InputError as error:
                self.findings.absorb(error)
        return closed


def _course_rules(line: _Line, lectures: tuple[str, ...]) -> Iterator[Rule]:
    days, about = line.number(3, "the least number of days"), f"course {line.words[0]}"
    if days and not lectures:
        raise refuse(line.where, f"{about} has no lectures, and a least number of days", "Make both 0")
    # Even min_days(1) is stated, since it takes the place of the hard spread that lessons have otherwise.
    for kind, limit, penalty in ((Kind.MIN_DAYS, max(1, days), _DAY_SHORT), (Kind.MAX_ROOMS, 1, _EXTRA_ROOM)):
        if len(lectures) > 1 or limit > 1:
            yield Rule(
                kind=kind, args=(limit,), classes=lectures, penalty=penalty, subject=about, source=line.where
            )


def _time(day: int, period: int, first: int) -> Time:
    return Time(1 << day, first + period * _PERIOD, first + (period + 1) * _PERIOD, 1)


def _first_period(problem: Problem) -> int:
    """The minute at which period 0 starts, if the format can name each of the problem's times."""
    remedy = "The format of ITC 2007 is for problems that came as .ctt or .ectt files"
    for time in problem.times:
        if time.days.bit_count() > 1 or time.start % _PERIOD or (time.minutes, time.weeks) != (_PERIOD, 1):
            raise refuse("", f"{time.label()} is not one whole hour of a one-week term", remedy)
    for cls in problem.classes:
        if None in cls.room_choices:
            raise refuse(cls.source, f"class {cls.id} may meet without a room", remedy)
    every_time = {time for cls in problem.classes for time in cls.ruled_out}.union(problem.times)
    return 0 if any(time.start < _MORNING for time in every_time) else _MORNING


def read_timetable(data: bytes, file: str, problem: Problem, is_old: bool = False) -> Timetable:
    """A course's lines go to its lessons in order. An old timetable may name what the problem has lost."""
    first, findings = _first_period(problem), Findings()
    lessons = defaultdict(list)
    for cls in problem.classes:
        lessons[cls.course].append(cls.id)
    placements, seen = {}, Counter[str]()
    for line in _lines(data, file):
        try:
            if len(line.words) != 4:
                raise refuse(line.where, "is not a lecture", "Write `course room day period`")
            course, room = line.words[:2]
            seen[course] += 1
            if not is_old:
                line.known(1, "room", problem.room_by_id)
                if seen[course] > (lectures := len(lessons[line.known(0, "course", problem.courses)])):
                    raise refuse(line.where, f"course {course} has only {lectures} lectures", "Remove a line")
            last = (MIDNIGHT - first) // _PERIOD - 1
            time = _time(line.number(2, "the day", 0, 6), line.number(3, "the period", 0, last), first)
            name = f"{course}#{seen[course]}"
            with suppress(IndexError):
                name = lessons[course][seen[course] - 1]
            placements[name] = Placement(time, room)
        except InputError as error:
            findings.absorb(error)
    findings.raise_errors()
    return Timetable(placements)


def write_solution(problem: Problem, timetable: Timetable) -> bytes:
    first, lines = _first_period(problem), []
    for cls in problem.classes:
        if placement := timetable.placements.get(cls.id):
            time, room = placement
            period = (time.start - first) // _PERIOD
            lines.append(f"{cls.course} {room} {time.days.bit_length() - 1} {period}\n")
            if len(lines[-1].split()) != 4:
                raise refuse(cls.source, f"ITC 2007 cannot name {cls.course} in {room}", "Remove the spaces")
    return "".join(lines).encode()
