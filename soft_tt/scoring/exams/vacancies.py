"""Finds the seats that are free in one period, and divides exams' students among given rooms."""

import math
from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from functools import cache
from typing import NamedTuple

from soft_tt.model.exams.parts import NO_NEEDS, Exam, Needs
from soft_tt.model.exams.problem import ExamProblem
from soft_tt.model.exams.timetable import Allocation, ExamPlacement
from soft_tt.scoring.exams.rooms import Occupancy, RoomPeriod

_UNLIMITED = 10**9


class Candidates(NamedTuple):
    """Holds the students of one exam who have the same needs."""

    exam: Exam
    needs: Needs
    students: Sequence[str]


def candidates_of(problem: ExamProblem, exams: Sequence[Exam]) -> list[Candidates]:
    """Groups the students of some exams. The first group of each has no needs, and may be empty."""
    found = []
    for exam in exams:
        special = defaultdict(list)
        for student in exam.students if problem.needs else ():
            if needs := problem.needs.get(student):
                special[needs.model_copy(update={"source": ""})].append(student)
        usual = [name for name in exam.students if name not in problem.needs] if special else exam.students
        found.append(Candidates(exam, NO_NEEDS, usual))
        found += [Candidates(exam, needs, students) for needs, students in special.items()]
    return found


class Vacancies:
    """Knows what other exams leave free for some that meet together, or for a single one."""

    def __init__(
        self, problem: ExamProblem, occupancy: Occupancy, groups: Sequence[Candidates], period: int
    ) -> None:
        self.problem, self.occupancy, self.groups, self.period = problem, occupancy, groups, period
        self.exams = list({group.exam.id: group.exam for group in groups}.values())
        self.size = sum(len(group.students) for group in groups if not group.needs.has_own_room)
        self._sittings = [problem.sitting(exam, period, needs) for exam, needs, _ in groups]
        self._periods = [problem.periods_touched(exam, period, needs) for exam, needs, _ in groups]
        self._usual = [number for number, group in enumerate(groups) if group.needs is NO_NEEDS]
        self._is_exclusive = any(exam.exclusive for exam in self.exams)
        self._free, self._admits = cache(self._free_seats), cache(self._is_open_to)

    def space(self, room: str) -> int | None:
        """Counts a room's free seats for students without needs. None means that they may not go there."""
        return self._free(room, self.period) if all(self._admits(room, n) for n in self._usual) else None

    def penalty(self, room: str) -> int:
        """Gives what the room itself would cost, whatever other rooms the exams have."""
        problem, period, held = self.problem, self.period, self.problem.room_by_id[room]
        shared = held.penalty + held.period_penalties.get(period, 0)
        cost = sum(shared + exam.room_penalties.get(room, 0) for exam in self.exams)
        if problem.weights.mixed_durations and (present := self.occupancy.get((room, period))):
            others = (problem.exam_by_id[one.exam] for one in present if not one.is_overrun)
            ends = {problem.sitting(exam, period).end for exam in others}
            if ends and any(self._sittings[number].end not in ends for number in self._usual):
                cost += problem.weights.mixed_durations
        return cost

    def divide(
        self, main: Sequence[str], apart: Sequence[str], is_even: bool = False, is_apart_first: bool = False
    ) -> dict[str, ExamPlacement]:
        """Seats everybody in the `main` rooms, but for those with needs that only a room of `apart` meets.

        The rooms are filled in turn, or with `is_even` all to the same degree. Whoever finds no seat is put
        in the first room all the same, where the scorer will find the fault.
        """
        seats = _Seats(self)
        order = sorted(range(len(self.groups)), key=lambda number: self._turn(number, is_apart_first))
        for number in order:
            needs = self.groups[number].needs
            if needs.has_own_room:
                rooms = [*main, *apart] if not is_apart_first else [*reversed(main[1:]), *apart, main[0]]
                fitting = (room for room in rooms if seats.left(room, number) >= seats.waiting(number))
                seats.fill(number, [whole] if (whole := next(fitting, None)) else rooms)
            elif needs is NO_NEEDS and len(main) > 1:
                if len(self.exams) > 1:  # The rooms of one of them must all be rooms of the other.
                    seats.fill(number, main, dict.fromkeys(main, 1))
                if is_even:
                    seats.fill(number, main[::-1], seats.shares(number, main))
                seats.fill(number, main)
            else:
                seats.fill(number, main)
        return seats.placements(main[0])

    def open_seats(self, room: str, number: int, taken: Mapping[RoomPeriod, int]) -> int:
        """Counts the seats of a room that are free for as long as one group would stay."""
        if not self._admits(room, number):
            return 0
        periods, is_alone = self._periods[number], self.groups[number].needs.alone
        shut = [*self.problem.nested_rooms[room], *([room] if is_alone else [])]
        if any((other, p) in taken or (other, p) in self.occupancy for other in shut for p in periods):
            return 0
        left = min((self._free(room, period) or 0) - taken.get((room, period), 0) for period in periods)
        return max(0, min(left, 1) if is_alone else left)

    def stay_of(self, number: int) -> range:
        return self._periods[number]

    def _turn(self, number: int, is_apart_first: bool) -> tuple[bool, bool, int]:
        needs = self.groups[number].needs
        return needs.has_own_room != is_apart_first, needs.alone, -self._sittings[number].end

    def _is_open_to(self, name: str, number: int) -> bool:
        room, (exam, needs, _) = self.problem.room_by_id[name], self.groups[number]
        is_closed = any(closure.overlaps(self._sittings[number]) for closure in room.closed)
        return not is_closed and self.problem.suits(room, exam, needs)

    def _free_seats(self, room: str, period: int) -> int | None:
        problem, present = self.problem, self.occupancy.get((room, period), ())
        if any((other, period) in self.occupancy for other in problem.nested_rooms[room]):
            return None
        for exam, students, _ in present:
            is_alone = len(students) == 1 and problem.needs_of(students[0]).alone
            if is_alone or self._is_exclusive or problem.exam_by_id[exam].exclusive:
                return None
        seats = problem.room_by_id[room].seats
        return _UNLIMITED if seats is None else max(0, seats - sum(len(one.students) for one in present))


class _Seats:
    """Holds one division while it is being made. Groups of students are known by their number."""

    def __init__(self, vacancies: Vacancies) -> None:
        self._vacancies, self._taken = vacancies, Counter[RoomPeriod]()
        self._waiting = [list(group.students) for group in vacancies.groups]
        self._seated: dict[str, dict[str, list[str]]] = {exam.id: {} for exam in vacancies.exams}

    def waiting(self, number: int) -> int:
        return len(self._waiting[number])

    def left(self, room: str, number: int) -> int:
        return self._vacancies.open_seats(room, number, self._taken)

    def shares(self, number: int, rooms: Sequence[str]) -> dict[str, int]:
        """Divides a group among rooms in proportion to their free seats."""
        waiting = self.waiting(number)
        free = {room: self.left(room, number) for room in rooms}
        free = {room: waiting if seats > _UNLIMITED // 2 else seats for room, seats in free.items()}
        return {room: math.ceil(waiting * seats / (sum(free.values()) or 1)) for room, seats in free.items()}

    def fill(self, number: int, rooms: Sequence[str], most: Mapping[str, int] | None = None) -> None:
        for room in rooms:
            if not self._waiting[number]:
                return
            if count := min(
                self.left(room, number), self.waiting(number), most[room] if most else _UNLIMITED
            ):
                self._seat(number, room, count)

    def placements(self, overflow: str) -> dict[str, ExamPlacement]:
        for number, waiting in enumerate(self._waiting):
            if waiting:
                self._seat(number, overflow, len(waiting))
        found = {}
        for name, rooms in self._seated.items():
            fullest = sorted(rooms.items(), key=lambda item: -len(item[1])) or [(overflow, [])]
            allocations = tuple(Allocation(room, tuple(students)) for room, students in fullest)
            found[name] = ExamPlacement(self._vacancies.period, allocations)
        return found

    def _seat(self, number: int, room: str, count: int) -> None:
        exam, needs, _ = self._vacancies.groups[number]
        self._seated[exam.id].setdefault(room, []).extend(self._waiting[number][:count])
        del self._waiting[number][:count]
        for period in self._vacancies.stay_of(number):
            self._taken[room, period] += _UNLIMITED if needs.alone else count
