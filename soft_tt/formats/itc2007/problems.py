"""Reads .ctt and .ectt files as ordinary groups, lessons and rules with the same costs."""

import re
from collections import defaultdict
from collections.abc import Container, Iterator

from soft_tt import limits
from soft_tt.errors import Findings, InputError, refuse
from soft_tt.formats.itc2007.lines import MORNING, PERIOD, Line, lines_of, opening, period_time
from soft_tt.formats.validation import validating
from soft_tt.model.consistency import too_many
from soft_tt.model.kinds import Kind
from soft_tt.model.parts import Class, Group, Room, Unscheduled, Weights
from soft_tt.model.problem import Problem
from soft_tt.model.rules import Rule
from soft_tt.model.times import MIDNIGHT, Time

_DAY_SHORT, _LONE_LECTURE, _EXTRA_ROOM = 5, 2, 1
# Each section: the headers that count its lines, and its columns. An .ectt file's further ones are unscored.
_SECTIONS = {
    "COURSES": (["Courses"], "course teacher lectures min_days students"),
    "ROOMS": (["Rooms"], "room capacity"),
    "CURRICULA": (["Curricula"], "curriculum number_of_courses"),
    "UNAVAILABILITY_CONSTRAINTS": (["Constraints", "UnavailabilityConstraints"], "course day period"),
    "ROOM_CONSTRAINTS": (["RoomConstraints"], "course room"),
}
# This matches the start of a file, such as `Name:`.
_FIRST_HEADER = re.compile(rb"(Name|Courses|Rooms|Days|Periods_per_day|Curricula):")


def is_problem(data: bytes) -> bool:
    return bool(_FIRST_HEADER.match(opening(data)))


def read_problem(data: bytes, file: str) -> Problem:
    with validating(file):
        return _ProblemReader(data, file).problem()


class _ProblemReader:
    """Reads one .ctt or .ectt file."""

    def __init__(self, data: bytes, file: str) -> None:
        self.file, self.findings = file, Findings()
        self.headers: dict[str, Line] = {}
        self.sections: dict[str, list[Line]] = {name: [] for name in _SECTIONS}
        self._split(data)
        for header in ("Days", "Periods_per_day"):
            if header not in self.headers:
                self.findings.error(file, f"has no line `{header}:`", "Add it at the top")
        self.findings.raise_errors()
        days = self.headers["Days"].number(1, "Days", 1, 7)
        periods = self.headers["Periods_per_day"].number(1, "Periods_per_day", 1, MIDNIGHT // PERIOD)
        first = MORNING if MORNING + periods * PERIOD <= MIDNIGHT else 0
        self.week = [[period_time(day, period, first) for period in range(periods)] for day in range(days)]

    def _split(self, data: bytes) -> None:
        """Sorts the lines into headers and sections, and checks the counts that the headers give."""
        section = None
        for line in lines_of(data, self.file):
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

    def _named(self, section: str, what: str) -> dict[str, Line]:
        lines: dict[str, Line] = {}
        for line in self.sections[section]:
            if lines.setdefault(line.words[0], line) is not line:
                self.findings.error(line.where, f"{what} {line.words[0]} is listed twice", "Keep one")
        return lines

    def problem(self) -> Problem:
        """Returns the problem, with a lesson for each lecture and a group for each curriculum."""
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

    def _groups_of(self, courses: Container[str], curricula: dict[str, Line]) -> dict[str, list[str]]:
        """Returns the curricula that each course is in."""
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


def _course_rules(line: Line, lectures: tuple[str, ...]) -> Iterator[Rule]:
    days, about = line.number(3, "the least number of days"), f"course {line.words[0]}"
    if days and not lectures:
        raise refuse(line.where, f"{about} has no lectures, and a least number of days", "Make both 0")
    # Even min_days(1) is stated, since it takes the place of the hard spread that lessons have otherwise.
    for kind, limit, penalty in ((Kind.MIN_DAYS, max(1, days), _DAY_SHORT), (Kind.MAX_ROOMS, 1, _EXTRA_ROOM)):
        if len(lectures) > 1 or limit > 1:
            yield Rule(
                kind=kind, args=(limit,), classes=lectures, penalty=penalty, subject=about, source=line.where
            )
