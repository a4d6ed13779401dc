"""Reads and writes solutions: a line `course room day period` for each lecture."""

import re
from collections import Counter, defaultdict
from contextlib import suppress

from soft_tt.errors import Findings, InputError, refuse
from soft_tt.formats.itc2007.lines import MORNING, PERIOD, lines_of, opening, period_time
from soft_tt.model.problem import Problem
from soft_tt.model.times import MIDNIGHT
from soft_tt.model.timetable import Placement, Timetable

_LECTURE = re.compile(rb"\S+[ \t]+\S+([ \t]+-?[0-9]+){2}[ \t]*(\r|\n|$)")  # `c0001 rB 0 3`


def is_solution(data: bytes) -> bool:
    """Tells whether a file begins as a solution does.

    A table begins with a header, which does not end in two numbers.
    """
    return bool(_LECTURE.match(opening(data)))


def _first_period(problem: Problem) -> int:
    """Returns the minute at which period 0 starts, if the format can name each of the problem's times."""
    remedy = "The format of ITC 2007 is for problems that came as .ctt or .ectt files"
    for time in problem.times:
        if time.days.bit_count() > 1 or time.start % PERIOD or (time.minutes, time.weeks) != (PERIOD, 1):
            raise refuse("", f"{time.label()} is not one whole hour of a one-week term", remedy)
    for cls in problem.classes:
        if None in cls.room_choices:
            raise refuse(cls.source, f"class {cls.id} may meet without a room", remedy)
    every_time = {time for cls in problem.classes for time in cls.ruled_out}.union(problem.times)
    return 0 if any(time.start < MORNING for time in every_time) else MORNING


def read_timetable(data: bytes, file: str, problem: Problem, is_old: bool = False) -> Timetable:
    """Reads a solution.

    A course's lines go to its lessons in order. An old timetable may name what the problem has lost.
    """
    first, findings = _first_period(problem), Findings()
    lessons = defaultdict(list)
    for cls in problem.classes:
        lessons[cls.course].append(cls.id)
    placements, seen = {}, Counter[str]()
    for line in lines_of(data, file):
        try:
            if len(line.words) != 4:
                raise refuse(line.where, "is not a lecture", "Write `course room day period`")
            course, room = line.words[:2]
            seen[course] += 1
            if not is_old:
                line.known(1, "room", problem.room_by_id)
                if seen[course] > (lectures := len(lessons[line.known(0, "course", problem.courses)])):
                    raise refuse(line.where, f"course {course} has only {lectures} lectures", "Remove a line")
            last = (MIDNIGHT - first) // PERIOD - 1
            time = period_time(line.number(2, "the day", 0, 6), line.number(3, "the period", 0, last), first)
            name = f"{course}#{seen[course]}"
            with suppress(IndexError):
                name = lessons[course][seen[course] - 1]
            placements[name] = Placement(time, room)
        except InputError as error:
            findings.absorb(error)
    findings.raise_errors()
    return Timetable(placements)


def write_solution(problem: Problem, timetable: Timetable) -> bytes:
    """Returns a line for each class that is placed."""
    first, lines = _first_period(problem), []
    for cls in problem.classes:
        if placement := timetable.placements.get(cls.id):
            time, room = placement
            period = (time.start - first) // PERIOD
            lines.append(f"{cls.course} {room} {time.days.bit_length() - 1} {period}\n")
            if len(lines[-1].split()) != 4:
                raise refuse(cls.source, f"ITC 2007 cannot name {cls.course} in {room}", "Remove the spaces")
    return "".join(lines).encode()
