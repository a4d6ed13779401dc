"""Divides exams into parts, and flattens the rooms that each part may take."""

from collections import defaultdict
from collections.abc import Hashable
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from soft_tt import limits
from soft_tt.model.exams.parts import NO_NEEDS, Exam, ExamRoom, Needs
from soft_tt.model.kinds import Kind
from soft_tt.solver.arrays.ranges import Array, flatten, integers, starts
from soft_tt.solver.exams.blocks import Numbering
from soft_tt.solver.exams.data import NONE, SHARED, Halls, Parts

_ALWAYS_OPEN = 2**15 - 1  # minutes
_ANY_NUMBER = 10 * limits.ROWS  # seats


class _Timing(NamedTuple):
    """How a part sits in each period. The fields are those of `Parts`."""

    minutes: tuple[int, ...]
    last_period: tuple[int, ...]
    duration: tuple[int, ...]


@dataclass
class Part:
    """Students of one exam who can take the same rooms at the same times."""

    needs: Needs
    timing: int
    students: list[str] = field(default_factory=list)


class FlatRooms:
    """A session's `Parts` and `Halls`, with the students of each part."""

    def __init__(self, numbering: Numbering) -> None:
        self.problem, self._numbering = numbering.problem, numbering
        rooms = self.problem.rooms
        self.number = {room.id: number for number, room in enumerate(rooms)}
        self._seats = integers(_ANY_NUMBER if room.seats is None else room.seats for room in rooms)
        self._open = (
            np.array([self._open_minutes(room) for room in rooms], int)
            .reshape(-1, len(self.problem.periods))
            .T
        )
        self._timings: list[_Timing] = []
        self._timing_numbers: dict[Hashable, int] = {}
        self._timing_effects: list[Hashable] = []
        self._prices: list[Array] = []
        self._offers: dict[Hashable, int] = {}
        self.parts_of = [self._parts_of(exam) for exam in numbering.exams]
        self.all_parts = [part for parts in self.parts_of for part in parts]
        self.parts = self._flat_parts()
        self.halls = self._flat_halls()

    def _open_minutes(self, room: ExamRoom) -> list[int]:
        def until_closed(number: int) -> int:
            period = self.problem.periods[number]
            later = (span for span in room.closed if span.date == period.date and span.end > period.start)
            return min((max(0, span.start - period.start) for span in later), default=_ALWAYS_OPEN)

        return [
            until_closed(number) if room.closed else _ALWAYS_OPEN
            for number in range(len(self.problem.periods))
        ]

    def _timing(self, exam: Exam, needs: Needs) -> int:
        key = (exam.duration, needs.extra_percent, needs.extra_minutes)
        if key not in self._timing_numbers:
            periods = range(len(self.problem.periods))
            durations = tuple(exam.duration or period.minutes for period in self.problem.periods)
            last = tuple(self.problem.periods_touched(exam, period, needs)[-1] for period in periods)
            timing = _Timing(tuple(min(_ALWAYS_OPEN, needs.stretch(m)) for m in durations), last, durations)
            self._timing_numbers[key] = len(self._timings)
            self._timings.append(timing)
            self._timing_effects.append((last, (np.array(timing.minutes)[:, None] <= self._open).tobytes()))
        return self._timing_numbers[key]

    def _parts_of(self, exam: Exam) -> list[Part]:
        """Divide an exam. Extra time that never meets a closure or the next period needs no own part."""
        if not self.problem.needs_room(exam):
            return []
        ordinary = Part(NO_NEEDS, self._timing(exam, NO_NEEDS))
        parts = {(self._timing_effects[ordinary.timing], frozenset[str](), ""): ordinary}
        for student in exam.students:
            part = ordinary
            if needs := self.problem.needs.get(student):
                timing = self._timing(exam, needs)
                key = (
                    self._timing_effects[timing],
                    frozenset(needs.features),
                    student if needs.alone else "",
                )
                part = parts.setdefault(key, Part(needs, timing))
            part.students.append(student)
        filled = [part for part in parts.values() if part.students] or [ordinary]
        return sorted(
            filled, key=lambda part: (not part.needs.alone, part.needs.has_own_room, -len(part.students))
        )

    def _offer(self, exam: Exam, part: Part) -> int:
        """Number the rooms that suit a part, with their prices. Most parts share theirs with many others."""
        is_whole = len(part.students) <= 1 or (exam.max_rooms == 1 and not part.needs.has_own_room)
        too_small = self._seats < (len(part.students) if is_whole else 1)
        wishes = (exam.features, exam.rooms, exam.kept_rooms, exam.barred_rooms, *exam.room_penalties.items())
        key = (wishes, part.needs.features, part.needs.alone, int(too_small.sum()))
        if key not in self._offers:
            prices = integers(
                room.penalty + exam.room_penalties.get(room.id, 0)
                if self.problem.suits(room, exam, part.needs)
                else NONE
                for room in self.problem.rooms
            )
            self._offers[key] = len(self._prices)
            self._prices.append(np.where(too_small, NONE, prices))
        return self._offers[key]

    def _partners(self) -> list[list[int]]:
        number = self._numbering.number
        partners: list[list[int]] = [[] for _ in number]
        for rule, first, second, _ in self.problem.rule_pairs:
            if rule.penalty is None and rule.kind in (Kind.SAME_ROOM, Kind.MEET_TOGETHER):
                partners[number[first]].append(number[second])
                partners[number[second]].append(number[first])
        return partners

    def _flat_parts(self) -> Parts:
        problem, exams, number = self.problem, self._numbering.exams, self._numbering.number
        exclusive = {problem.company[exam.id] for exam in exams if exam.exclusive}
        owned = [(exam, part) for exam, parts in zip(exams, self.parts_of) for part in parts]
        owner, wanted = [], []
        following: dict[str, int] = defaultdict(int)  # the seats of a company's later parts
        for index, (exam, part) in reversed(list(enumerate(owned))):
            company = problem.company[exam.id]
            shared_owner = 1 + number[company] if company in exclusive else SHARED
            owner.append(1 + len(exams) + index if part.needs.alone else shared_owner)
            if not part.needs.has_own_room:
                following[company] += len(part.students)
            wanted.append(0 if part.needs.has_own_room else following[company])
        rooms = len(problem.rooms)
        pieces = [sum(min(rooms, max(1, len(part.students))) for part in parts) for parts in self.parts_of]
        for index, exam in enumerate(exams):
            if exam.max_rooms and not any(part.needs.has_own_room for part in self.parts_of[index]):
                pieces[index] = min(pieces[index], exam.max_rooms * len(self.parts_of[index]))
        timings = np.array(self._timings, int).reshape(-1, 3, len(problem.periods))
        _, length = np.unique(timings[:, 2], return_inverse=True)
        partner_start, partner = flatten(self._partners())
        return Parts(
            start=starts([len(parts) for parts in self.parts_of]),
            max_rooms=[exam.max_rooms or rooms + 1 for exam in exams],
            piece_start=starts(pieces),
            partner_start=partner_start,
            partner=partner,
            size=[len(part.students) for part in self.all_parts],
            wanted=wanted[::-1],
            is_main=[not part.needs.has_own_room for part in self.all_parts],
            owner=owner[::-1],
            offer=[self._offer(exam, part) for exam, part in owned],
            timing=[part.timing for part in self.all_parts],
            minutes=timings[:, 0],
            last_period=timings[:, 1],
            length=length.reshape(timings[:, 2].shape) * (problem.weights.mixed_durations > 0),
        )

    def _flat_halls(self) -> Halls:
        problem, rooms, weights = self.problem, self.problem.rooms, self.problem.weights
        penalty = np.zeros_like(self._open)
        for number, room in enumerate(rooms):
            penalty[list(room.period_penalties), number] = list(room.period_penalties.values())
        nested = [sorted(self.number[name] for name in problem.nested_rooms[room.id]) for room in rooms]
        nested_start, nested_rooms = flatten(nested)
        orders = [(np.lexsort((self._seats, prices)), prices) for prices in self._prices]
        offer_start, offered = flatten([order[prices[order] != NONE] for order, prices in orders])
        return Halls(
            count=len(rooms),
            seats=self._seats,
            building=np.unique([room.building for room in rooms], return_inverse=True)[1],
            key=np.random.default_rng(0).integers(1, 1 << 48, len(rooms)),
            nested_start=nested_start,
            nested=nested_rooms,
            price=np.array(self._prices, int).reshape(len(self._prices), len(rooms)),
            offer_start=offer_start,
            offered=offered,
            open_minutes=self._open.ravel(),
            slot_penalty=penalty.ravel(),
            split=weights.split,
            split_buildings=weights.split_buildings,
            mixed_durations=weights.mixed_durations,
        )
