"""Reads the .exam files of ITC 2007, track 1, and reads and writes their solutions.

The format has no names, so exams and rooms are called by their numbers, from 0.
"""

import re
from collections.abc import Callable
from datetime import datetime
from typing import TypeVar

from soft_tt import limits
from soft_tt.errors import Findings, InputError, refuse
from soft_tt.formats.itc2007.lines import Line, opening
from soft_tt.formats.sheets.text import decode
from soft_tt.formats.validation import validating
from soft_tt.model.exams.parts import Exam, ExamPeriod, ExamRoom, ExamWeights, LateLarge
from soft_tt.model.exams.problem import ExamProblem
from soft_tt.model.exams.rules import ExamRule
from soft_tt.model.exams.timetable import Allocation, ExamPlacement, ExamTimetable
from soft_tt.model.kinds import Kind
from soft_tt.model.times import MIDNIGHT
from soft_tt.phrases import count, listing

_COUNTED = ("Exams", "Periods", "Rooms")
_SECTIONS = (*_COUNTED, "PeriodHardConstraints", "RoomHardConstraints", "InstitutionalWeightings")
_RULES = {"AFTER": Kind.PRECEDENCE, "EXCLUSION": Kind.DIFFERENT_TIME, "EXAM_COINCIDENCE": Kind.SAME_TIME}
_WEIGHTS = {"TWOINAROW": 1, "TWOINADAY": 1, "PERIODSPREAD": 1, "NONMIXEDDURATIONS": 1, "FRONTLOAD": 3}
_PLACE = re.compile(rb"-?[0-9]+[ \t]*[, \t][ \t]*-?[0-9]+[ \t]*(\r|\n|$)")  # `12, 0`
_UNPLACED = ["-1", "-1"]
Read = TypeVar("Read")


def is_problem(data: bytes) -> bool:
    return opening(data).startswith(b"[Exams")


def is_solution(data: bytes) -> bool:
    return bool(_PLACE.match(opening(data)))


def read_problem(data: bytes, file: str) -> ExamProblem:
    with validating(file):
        return _SessionReader(data, file).problem()


def _lines(data: bytes, file: str) -> list[Line]:
    texts = decode(data, file, None, Findings()).replace(",", " ").splitlines()
    return [Line(f"{file}, line {n}", words) for n, text in enumerate(texts, 1) if (words := text.split())]


def _expect(line: Line, form: str) -> None:
    if len(line.words) != len(form.split(",")):
        raise refuse(line.where, f"has {count(len(line.words), 'value')}", f"Write `{form}`")


class _SessionReader:
    """Reads one .exam file."""

    def __init__(self, data: bytes, file: str) -> None:
        self.file, self.findings = file, Findings()
        self.sections: dict[str, list[Line]] = {}
        self._students: dict[str, str] = {}  # the first spelling of each number
        headers, lines = {}, list[Line]()
        for line in _lines(data, file):
            if line.words[0].startswith("["):
                name, _, number = "".join(line.words).strip("[]").partition(":")
                if name not in _SECTIONS or name in self.sections:
                    what = f"section {name} is unknown or repeated"
                    raise refuse(line.where, what, f"Give each of {listing(_SECTIONS)} once")
                headers[name], lines = Line(line.where, [number]), self.sections.setdefault(name, [])
            else:
                lines.append(line)
        if missing := [name for name in _SECTIONS if name not in headers]:
            raise refuse(file, f"has no section {listing(missing)}", "Give the whole file")
        for name in _COUNTED:
            if (stated := headers[name].number(0, "the count", 1)) != len(self.sections[name]):
                what = f"announces {stated:,} {name.lower()}, and {len(self.sections[name]):,} follow"
                raise refuse(headers[name].where, what, "Correct the count, or give the whole file")

    def problem(self) -> ExamProblem:
        periods, rooms = self._each("Periods", self._period), self._each("Rooms", self._room)
        exclusive = set(self._each("RoomHardConstraints", self._exclusive))
        largest = max((room.seats or 0 for room in rooms), default=0)
        exams = self._each(
            "Exams", lambda number, line: self._exam(number, line, number in exclusive, largest)
        )
        weights = dict(self._each("InstitutionalWeightings", self._weight))
        self.findings.raise_errors()
        rules = self._each("PeriodHardConstraints", lambda _, line: self._rule(line, exams))
        self._check_order(periods)
        if split := [exam.id for exam in exams if exam.max_rooms is None]:
            what = f"no room is large enough for {count(len(split), 'exam')} ({listing(split, 3)})"
            self.findings.warn(self.file, f"{what}, so these may be split over several")
        self.findings.raise_errors()
        return ExamProblem(
            name=(name := self.file.removesuffix(".gz").removesuffix(".exam")),
            calendar_name=name,
            weights=_weights(weights, len(periods)),
            periods=tuple(periods),
            rooms=tuple(rooms),
            exams=tuple(exams),
            rules=tuple(filter(None, rules)),
            warnings=tuple(map(str, self.findings.warnings)),
        )

    def _each(self, section: str, read: Callable[[int, Line], Read]) -> list[Read]:
        found = []
        for number, line in enumerate(self.sections[section]):
            try:
                found.append(read(number, line))
            except InputError as error:
                self.findings.absorb(error)
        return found

    def _exam_number(self, line: Line, place: int) -> int:
        return line.number(place, "the exam", 0, len(self.sections["Exams"]) - 1)

    def _exam(self, number: int, line: Line, is_exclusive: bool, largest_room: int) -> Exam:
        students = {self._students.setdefault(word.lstrip("0"), word): None for word in line.words[1:]}
        return Exam(
            id=str(number),
            # Set 6 has an exam of no length. One minute fits the same periods, and is as distinct.
            duration=max(1, line.number(0, "the duration", 0, MIDNIGHT)),
            students=tuple(students),
            exclusive=is_exclusive,
            max_rooms=1 if len(students) <= largest_room else None,
            source=line.where,
        )

    def _period(self, _: int, line: Line) -> ExamPeriod:
        _expect(line, "dd:mm:yyyy, hh:mm:ss, minutes, penalty")
        try:
            moment = datetime.strptime(text := " ".join(line.words[:2]), "%d:%m:%Y %H:%M:%S")
        except ValueError:
            raise refuse(line.where, f"{text!r} is no date and time", "Write 15:04:2027, 09:30:00") from None
        start = moment.hour * 60 + moment.minute
        end, penalty = start + line.number(2, "the length", 1, MIDNIGHT), line.number(3, "the penalty")
        return ExamPeriod(date=moment.date(), start=start, end=end, penalty=penalty, source=line.where)

    def _check_order(self, periods: list[ExamPeriod]) -> None:
        for earlier, later in zip(periods, periods[1:]):
            if (later.date, later.start) <= (earlier.date, earlier.start):
                what = "this period does not start after the one before"
                self.findings.error(later.source, what, "List the periods in order of time")

    def _room(self, number: int, line: Line) -> ExamRoom:
        _expect(line, "seats, penalty")
        seats, penalty = line.number(0, "the number of seats"), line.number(1, "the penalty")
        return ExamRoom(id=str(number), seats=seats, penalty=penalty, source=line.where)

    def _exclusive(self, _: int, line: Line) -> int:
        _expect(line, "exam, ROOM_EXCLUSIVE")
        line.known(1, "constraint", ["ROOM_EXCLUSIVE"])
        return self._exam_number(line, 0)

    def _weight(self, _: int, line: Line) -> tuple[str, list[int]]:
        name = line.known(0, "weighting", _WEIGHTS)
        _expect(line, name + ", number" * _WEIGHTS[name])
        return name, [line.number(place, name) for place in range(1, len(line.words))]

    def _rule(self, line: Line, exams: list[Exam]) -> ExamRule | None:
        _expect(line, "exam, constraint, exam")
        kind = _RULES[line.known(1, "constraint", _RULES)]
        first, second = (exams[self._exam_number(line, place)] for place in (0, 2))
        if first is second:
            if kind is Kind.SAME_TIME:
                return None
            raise refuse(line.where, f"names exam {first.id} twice, and cannot hold", "Name two exams")
        if kind is Kind.SAME_TIME and not set(first.students).isdisjoint(second.students):
            what = f"exams {first.id} and {second.id} share students, so their coincidence is ignored"
            self.findings.warn(line.where, what)
            return None
        names = (second.id, first.id) if kind is Kind.PRECEDENCE else (first.id, second.id)
        return ExamRule(kind=kind, exams=names, source=line.where)


def _weights(given: dict[str, list[int]], periods: int) -> ExamWeights:
    values = {name: given.get(name, [0] * numbers) for name, numbers in _WEIGHTS.items()}
    exams, last, weight = values["FRONTLOAD"]
    return ExamWeights(
        two_in_a_row=values["TWOINAROW"][0],
        two_in_a_day=values["TWOINADAY"][0],
        spread=(1,) * min(values["PERIODSPREAD"][0], periods, limits.PERIODS),
        mixed_durations=values["NONMIXEDDURATIONS"][0],
        late_large=LateLarge(exams=exams, periods=last, weight=weight),
    )


def read_timetable(data: bytes, file: str, problem: ExamProblem) -> ExamTimetable:
    """Reads a line `period, room` for each exam, in the problem's order. `-1, -1` leaves it unplaced."""
    lines, findings, placements = _lines(data, file), Findings(), {}
    if len(lines) != len(problem.exams):
        what = f"has {count(len(lines), 'line')}, and the problem has {count(len(problem.exams), 'exam')}"
        raise refuse(file, what, "Give a solution of this very problem, since its lines name no exams")
    for exam, line in zip(problem.exams, lines):
        try:
            _expect(line, "period, room")
            if line.words != _UNPLACED:
                period = line.number(0, "the period", 0, len(problem.periods) - 1)
                room = line.number(1, "the room", 0, max(0, len(problem.rooms) - 1))
                rooms = (
                    [Allocation(problem.rooms[room].id, exam.students)] if problem.needs_room(exam) else []
                )
                placements[exam.id] = ExamPlacement(period, tuple(rooms))
        except InputError as error:
            findings.absorb(error)
    findings.raise_errors()
    return ExamTimetable(placements)


def write_solution(problem: ExamProblem, timetable: ExamTimetable) -> bytes:
    """Returns a line for each exam. One that needs no room is given room 0."""
    placements = timetable.placements
    if split := [name for name, placement in placements.items() if len(placement.rooms) > 1]:
        what = f"ITC 2007 gives an exam one room, and these have several: {listing(split, 3)}"
        raise refuse("", what, "Choose another --format")
    numbers, lines = {room.id: number for number, room in enumerate(problem.rooms)}, []
    for exam in problem.exams:
        if placement := placements.get(exam.id):
            lines.append(
                f"{placement.period}, {numbers[placement.rooms[0].room] if placement.rooms else 0}\n"
            )
        else:
            lines.append(", ".join(_UNPLACED) + "\n")
    return "".join(lines).encode()
