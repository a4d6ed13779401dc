"""Works out the least that each exam costs in each period, whatever the other exams do."""

from bisect import bisect_left
from collections import Counter
from collections.abc import Sequence
from itertools import accumulate
from typing import NamedTuple

import numpy as np

from soft_tt.model.exams.bit_sets import each_bit
from soft_tt.model.exams.parts import Exam
from soft_tt.model.exams.problem import ExamProblem
from soft_tt.scoring.exams.places import period_breaches
from soft_tt.solver.exams.bound.room_supply import RoomSupply, pooled
from soft_tt.solver.exams.bound.tables import FORBIDDEN, CostTable, PairTables


def own_costs(tables: PairTables) -> CostTable:
    """Gives the cost of the period and the least cost of the rooms, by exam and period."""
    session = tables.session
    problem, supply = session.problem, session.supply
    costs, rooms = period_costs(problem, problem.exams), RoomCosts(supply)
    like_periods = [(period, alike, list(each_bit(alike))) for period, alike in supply.like_periods.items()]
    for exam, domain in enumerate(session.domains):
        costs[exam] += tables.outside(domain)
        for period, alike, columns in like_periods:
            if alike & domain and (cost := rooms.least(exam, period)):
                costs[exam, columns] += cost
    return costs


def period_costs(problem: ExamProblem, exams: Sequence[Exam]) -> CostTable:
    """Gives what the scorer charges some exams for each period."""
    penalties = np.array([period.penalty for period in problem.periods], np.int64)
    costs = np.tile(penalties, (len(exams), 1))
    for row, exam in zip(costs, exams):
        needs = (
            {student: problem.needs[student] for student in exam.students if student in problem.needs}
            if problem.weights.overrun
            else {}
        )
        if exam.period_penalties or exam.id in problem.largest or needs:
            # The other students change nothing here, and would only slow the scorer down.
            brief = exam.model_copy(update={"students": tuple(needs)})
            row[:] = [sum(b.cost or 0 for b in period_breaches(problem, brief, n)) for n in range(len(row))]
    return costs


def room_penalty(problem: ExamProblem, exam: Exam, room: int, period: int) -> int:
    held = problem.rooms[room]
    return held.penalty + held.period_penalties.get(period, 0) + exam.room_penalties.get(held.id, 0)


class PriceList(NamedTuple):
    """Holds some rooms, the cheapest first."""

    penalties: list[int]
    seats_so_far: list[int]
    largest_so_far: list[int]
    seats_by_buildings: list[int]  # in the largest building, the two largest, and so on


class RoomCosts:
    """Bounds the splits and the room penalties of an exam that has all the rooms to itself."""

    def __init__(self, supply: RoomSupply) -> None:
        self.supply, self.problem = supply, supply.problem
        self._lists: dict[object, PriceList] = {}

    def least(self, exam: int, period: int) -> int:
        supply, weights = self.supply, self.problem.weights
        if not (requests := supply.requests_in(exam, period)):
            return 0
        rooms, students = pooled(requests)
        prices = self._price_list(self.problem.exams[exam], rooms, period)
        lone = sum(len(request.students) for request in requests if request.needs.alone)
        fewest = supply.fewest_rooms(requests) + lone
        options = prices.penalties[bisect_left(prices.largest_so_far, students) :][:1] if fewest == 1 else []
        if self.problem.exams[exam].max_rooms != 1 or any(request.needs.has_own_room for request in requests):
            further = max(1, fewest - 1)
            # Its dearest room is no cheaper than the one at which the cheapest rooms first seat it.
            dearest = prices.penalties[max(further, bisect_left(prices.seats_so_far, students)) :][:1]
            split = weights.split * further + weights.split_buildings * bisect_left(
                prices.seats_by_buildings, students
            )
            options += [split + sum(prices.penalties[:further]) + penalty for penalty in dearest]
        return min(options, default=FORBIDDEN)

    def _price_list(self, exam: Exam, rooms: int, period: int) -> PriceList:
        if (key := (rooms, period, *exam.room_penalties.items())) not in self._lists:
            seats = self.supply.seats
            priced = sorted(
                (room_penalty(self.problem, exam, room, period), seats[room]) for room in each_bit(rooms)
            )
            in_buildings: Counter[str] = Counter()
            for room in each_bit(rooms):
                in_buildings[self.problem.rooms[room].building] += seats[room]
            self._lists[key] = PriceList(
                [penalty for penalty, _ in priced],
                list(accumulate(size for _, size in priced)),
                list(accumulate((size for _, size in priced), max)),
                list(accumulate(sorted(in_buildings.values(), reverse=True))),
            )
        return self._lists[key]
