"""Works out which rooms an exam's students can use in each period, and whether they seat them."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Sequence
from functools import cache
from itertools import accumulate
from typing import NamedTuple

from soft_tt.model.exams.bit_sets import each_bit, union_of
from soft_tt.model.exams.parts import NO_NEEDS, Exam, Needs
from soft_tt.model.exams.problem import ExamProblem
from soft_tt.model.times import mask_of


class SeatRequest(NamedTuple):
    """Holds the students of one exam who have the same needs, and the rooms that they can use."""

    needs: Needs
    students: tuple[str, ...]
    rooms: int


class SeatShortage(NamedTuple):
    """Says that some rooms cannot hold some of an exam's students, even with no other exam there."""

    needed: int
    available: int
    rooms: int
    students: tuple[str, ...] = ()  # given if it is their own needs that cannot be met
    needs: Needs = NO_NEEDS
    max_rooms: int | None = None  # given if it keeps the exam from using more of the rooms
    lone_students: int = 0  # further students of the exam, each of whom takes one of the rooms


class RoomSupply:
    """Holds the rooms of a session, and what each exam asks of them."""

    def __init__(self, problem: ExamProblem) -> None:
        self.problem = problem
        everybody = sum(len(exam.students) for exam in problem.exams) + 1
        self.seats = [everybody if room.seats is None else room.seats for room in problem.rooms]
        self.number = {room.id: number for number, room in enumerate(problem.rooms)}
        self.with_seats = mask_of(room for room, seats in enumerate(self.seats) if seats)
        self.nested = [
            mask_of(map(self.number.__getitem__, problem.nested_rooms[name])) for name in self.number
        ]
        self._wholes = self._parts_before_wholes()
        self._suitable: dict[object, int] = {}
        self.requests = [self._requests(exam) for exam in problem.exams]
        self._closures = [self._closures_from(period) for period in range(len(problem.periods))]
        alike: dict[object, int] = defaultdict(int)
        for number, (period, closures) in enumerate(zip(problem.periods, self._closures)):
            penalties = tuple(room.period_penalties.get(number, 0) for room in problem.rooms)
            alike[closures, penalties, period.minutes if closures else 0] |= 1 << number
        # Within each of these sets of periods, every room is open as long and costs as much.
        self.like_periods = {next(each_bit(periods)): periods for periods in alike.values()}
        self.seats_of_largest = cache(self._seats_of_largest)
        self.seats_at_once = cache(lambda rooms: self._most_at_once(rooms, self.seats))
        self.rooms_at_once = cache(lambda rooms: self._most_at_once(rooms, [1] * len(self.seats)))
        self.open_rooms = cache(self._open_rooms)

    def suitable(self, exam: Exam, needs: Needs = NO_NEEDS) -> int:
        key = exam.rooms, exam.kept_rooms, exam.barred_rooms, exam.features, needs.features, needs.alone
        if key not in self._suitable:
            rooms = enumerate(self.problem.rooms)
            self._suitable[key] = mask_of(n for n, room in rooms if self.problem.suits(room, exam, needs))
        return self._suitable[key]

    def requests_in(self, exam: int, period: int) -> list[SeatRequest]:
        """Gives an exam's requests, without the rooms that are closed while those students write."""
        if not self._closures[period]:
            return self.requests[exam]
        minutes = self.problem.exams[exam].duration or self.problem.periods[period].minutes
        return [
            SeatRequest(needs, students, rooms & self.open_rooms(period, needs.stretch(minutes)))
            for needs, students, rooms in self.requests[exam]
        ]

    def shortage(self, exam: int, requests: Sequence[SeatRequest]) -> SeatShortage | None:
        """Says why an exam's requests cannot be met, if counting shows it."""
        if not requests:
            return None
        ordinary = [request for request in requests if not request.needs.has_own_room]
        rooms, needed = pooled(ordinary)
        available, most = self.seats_at_once(rooms), self.problem.exams[exam].max_rooms
        if ordinary and (needed > available or not rooms):
            return SeatShortage(needed, available, rooms)
        if most and most < rooms.bit_count() and needed > self.seats_of_largest(rooms)[most]:
            return SeatShortage(needed, self.seats_of_largest(rooms)[most], rooms, max_rooms=most)
        if len(requests) == len(ordinary) == 1:
            return None
        for needs, students, rooms in requests:
            available = self.rooms_at_once(rooms) if needs.alone else self.seats_at_once(rooms)
            if len(students) > available:
                return SeatShortage(len(students), available, rooms, students, needs)
        rooms, needed = pooled(requests)
        lone = sum(len(request.students) for request in requests if request.needs.alone)
        largest = self.seats_of_largest(rooms)
        available = min(self.seats_at_once(rooms), largest[max(0, len(largest) - 1 - lone)])
        if needed - lone > available:
            return SeatShortage(needed - lone, available, rooms, lone_students=lone)
        return None

    def fewest_rooms(self, requests: Sequence[SeatRequest]) -> int:
        """Counts the rooms that an exam needs at least, but for those of students who sit alone."""
        together = [request for request in requests if not request.needs.alone]
        ordinary = [request for request in together if not request.needs.has_own_room]
        if not together:
            return 0
        pools = pooled(together), pooled(ordinary)
        return max(1, *(bisect_left(self.seats_of_largest(rooms), students) for rooms, students in pools))

    def _requests(self, exam: Exam) -> list[SeatRequest]:
        if not self.problem.needs_room(exam):
            return []
        if not exam.students:
            return [SeatRequest(NO_NEEDS, (), self.suitable(exam))]
        if not self.problem.needs:
            return [SeatRequest(NO_NEEDS, exam.students, self.suitable(exam) & self.with_seats)]
        alike = defaultdict(list)
        for student in exam.students:
            needs = self.problem.needs_of(student)
            alike[needs.extra_percent, needs.extra_minutes, needs.features, needs.alone].append(student)
        groups = ((self.problem.needs_of(students[0]), tuple(students)) for students in alike.values())
        return [
            SeatRequest(needs, names, self.suitable(exam, needs) & self.with_seats) for needs, names in groups
        ]

    def _closures_from(self, period: int) -> tuple[tuple[int, int], ...]:
        """Lists the rooms that are closed later on a period's date, with the minutes until they are."""
        held = self.problem.periods[period]
        return tuple(
            (number, max(0, closure.start - held.start))
            for number, room in enumerate(self.problem.rooms)
            for closure in room.closed
            if closure.date == held.date and closure.end > held.start
        )

    def _open_rooms(self, period: int, minutes: int) -> int:
        closed = mask_of(room for room, until in self._closures[period] if until < minutes)
        return (1 << len(self.seats)) - 1 & ~closed

    def _seats_of_largest(self, rooms: int) -> list[int]:
        """Gives the seats of none, of the largest, of the two largest, and so on."""
        return [0, *accumulate(sorted((self.seats[room] for room in each_bit(rooms)), reverse=True))]

    def _parts_before_wholes(self) -> dict[int, int]:
        """Gives each room that is part of others the first of those, and lists it after its own parts."""
        wholes = {
            self.number[room.id]: self.number[room.parents[0]] for room in self.problem.rooms if room.parents
        }
        depths = {}
        for part in wholes:
            chain = [part]
            while chain[-1] in wholes and len(chain) <= len(wholes):
                chain.append(wholes[chain[-1]])
            if chain[-1] not in wholes:
                depths[part] = len(chain)
        return {part: wholes[part] for part in sorted(depths, key=depths.__getitem__, reverse=True)}

    def _most_at_once(self, rooms: int, amounts: Sequence[int]) -> int:
        """Adds up an amount over rooms. A room counts either whole or by its parts, whichever is more."""
        own = {room: amounts[room] for room in each_bit(rooms)}
        in_parts: dict[int, int] = defaultdict(int)
        for part, whole in self._wholes.items():
            in_parts[whole] += max(own.pop(part, 0), in_parts.pop(part, 0))
        return sum(max(own.get(room, 0), in_parts.get(room, 0)) for room in own.keys() | in_parts.keys())


def pooled(requests: Sequence[SeatRequest]) -> tuple[int, int]:
    """Gives the rooms that any of some requests can use, and the number of their students."""
    return union_of(request.rooms for request in requests), sum(len(request.students) for request in requests)
