"""Gives each student a numbered seat at each exam."""

import datetime
import heapq
import re
from collections import defaultdict
from typing import NamedTuple

from soft_tt.model.exams.parts import Exam, Sitting
from soft_tt.model.exams.timetable import Allocation
from soft_tt.scoring.exams.assessment import ExamAssessment

MINUTES_IN_A_DAY = 24 * 60
_DIGITS = re.compile(r"([0-9]{1,30})")


class NumberedSeat(NamedTuple):
    """Holds when and where one student sits one exam. The sitting includes the student's extra time."""

    student: str
    exam: str
    sitting: Sitting
    room: str  # empty if the exam has none
    number: int | None  # None without a room, or if the room has no seat left


def moment(date: datetime.date, minute: int) -> int:
    """Counts minutes from a fixed origin, so that times can be compared across midnight."""
    return date.toordinal() * MINUTES_IN_A_DAY + minute


def id_order(name: str) -> tuple[list[str | int], str]:
    """Gives the key that sorts ids as people do, with S9 before S10."""
    return [int(part) if odd % 2 else part for odd, part in enumerate(_DIGITS.split(name.casefold()))], name


def number_seats(result: ExamAssessment) -> list[NumberedSeat]:
    """Lists the seats by period, room and number. Rooms are in the order of their table.

    Each exam takes the lowest free numbers of its room, with its students in the order of their ids. So
    the numbers depend only on who sits in that room, and not on the order in which a search put them there.
    """
    problem = result.problem
    students = set(problem.exams_of).union(
        *(room.students for place in result.timetable.placements.values() for room in place.rooms)
    )
    rank = {student: number for number, student in enumerate(sorted(students, key=id_order))}
    rooms = {room.id: _SeatsOfRoom(room.seats) for room in problem.rooms}
    seats = []
    for period, exam, (room, sitters) in _allocations_in_order(result):
        usual = problem.sitting(exam, period)
        if room:
            rooms[room].release(moment(usual.date, usual.start))
        for student in sorted(sitters, key=rank.__getitem__):
            needs = problem.needs.get(student)
            sitting = problem.sitting(exam, period, needs) if needs else usual
            number = rooms[room].take(moment(sitting.date, sitting.end)) if room else None
            seats.append(NumberedSeat(student, exam.id, sitting, room, number))
    return seats


def _allocations_in_order(result: ExamAssessment) -> list[tuple[int, Exam, Allocation]]:
    problem, placements = result.problem, result.timetable.placements
    position = {room.id: number for number, room in enumerate(problem.rooms)} | {"": len(problem.rooms)}
    allocations = [
        (place.period, exam, allocation)
        for exam in problem.exams
        if (place := placements.get(exam.id))
        for allocation in place.rooms or [Allocation("", exam.students)]
    ]
    return sorted(allocations, key=lambda entry: (entry[0], position[entry[2].room]))


class _SeatsOfRoom:
    """Tracks which seats of one room are taken, as the session goes on."""

    def __init__(self, seats: int | None) -> None:
        self._seats, self._highest = seats, 0
        self._free: list[int] = []  # a heap of those up to the highest that was ever taken
        self._taken_until: dict[int, list[int]] = defaultdict(list)

    def release(self, now: int) -> None:
        """Frees the seats of the students who have finished by now."""
        if ended := [end for end in self._taken_until if end <= now]:
            self._free += (number for end in ended for number in self._taken_until.pop(end))
            self._free.sort()

    def take(self, until: int) -> int | None:
        """Gives the lowest free seat, or None if the room is full."""
        if self._free:
            number = heapq.heappop(self._free)
        elif self._highest == self._seats:
            return None
        else:
            number = self._highest = self._highest + 1
        self._taken_until[until].append(number)
        return number
