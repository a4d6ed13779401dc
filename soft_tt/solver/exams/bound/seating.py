"""Finds the least cost of seating a few exams in given periods, by trying the sets of rooms of each.

It leaves out the seats that extra time keeps in a later period, so its result is a lower bound.
"""

from collections.abc import Iterator, Sequence
from itertools import combinations, product
from math import comb, prod
from typing import NamedTuple

from soft_tt.model.exams.bit_sets import each_bit, union_of
from soft_tt.model.exams.rules import RulePair
from soft_tt.model.exams.timetable import Allocation, ExamPlacement
from soft_tt.scoring.exams.rules import rule_breach
from soft_tt.solver.exams.bound.effort import Effort, EffortSpentError
from soft_tt.solver.exams.bound.hall_sets import overfull_places
from soft_tt.solver.exams.bound.own_costs import RoomCosts, room_penalty
from soft_tt.solver.exams.bound.room_supply import RoomSupply, SeatRequest, pooled
from soft_tt.solver.exams.bound.tables import FORBIDDEN

_STEPS_TO_LIST_CHOICES = 20_000
_STEPS_TO_COMBINE_CHOICES = 20_000

Placed = tuple[int, int]  # an exam and its period


class RoomChoice(NamedTuple):
    """Holds one set of rooms that can seat an exam."""

    cost: int
    rooms: int
    main: int  # those that do not only hold students who sit apart
    lone: int  # those of students who sit alone
    nested: int  # other rooms that cannot be in use meanwhile
    seats: tuple[tuple[int, int], ...]  # sets of rooms, and the seats that are needed in each


class SeatingSearch:
    """Seats exams under the rules in `rules`. Without `counts_costs`, it only asks whether they fit."""

    def __init__(
        self, supply: RoomSupply, rules: Sequence[RulePair], counts_costs: bool, effort: Effort
    ) -> None:
        self.supply, self.problem = supply, supply.problem
        self.counts_costs, self.effort = counts_costs, effort
        position = self.problem.position
        self.rules = [({position[pair.first], position[pair.second]}, pair) for pair in rules]
        self._like_period = {
            n: first for first, alike in supply.like_periods.items() for n in each_bit(alike)
        }
        self._choices: dict[Placed, list[RoomChoice] | None] = {}
        self._room_costs = RoomCosts(supply)
        self._alone: dict[Placed, int] = {}
        self._sharing: dict[object, int] = {}

    def cost_alone(self, exam: int, period: int) -> int:
        if (key := (exam, self._like_period[period])) not in self._alone:
            if (choices := self._choices_of(exam, period)) is None:
                self._alone[key] = self._room_costs.least(exam, period) if self.counts_costs else 0
            else:
                self._alone[key] = choices[0].cost if choices else FORBIDDEN
        return self._alone[key]

    def cost_of_sharing(self, exams: Sequence[int], period: int) -> int:
        """Gives what exams in one period cost beyond what each would alone."""
        # The period's length matters, because an exam without a duration takes all of it.
        key = frozenset(exams), self._like_period[period], self.problem.periods[period].minutes
        if key not in self._sharing:
            self._sharing[key] = self.further_cost([(exam, period) for exam in exams]) if exams[1:] else 0
        return self._sharing[key]

    def further_cost(self, placed: Sequence[Placed]) -> int:
        """Gives what exams cost together beyond what each would alone, or 0 if that takes too long."""
        self.effort.spend(15 * len(placed))
        for period in {period for _, period in placed}:
            requests = [
                r for exam, own in placed if own == period for r in self.supply.requests_in(exam, period)
            ]
            rooms, students = pooled(requests)
            demands = ((request.rooms, len(request.students)) for request in requests)
            if (
                students > self.supply.seats_at_once(rooms)
                or overfull_places(demands, self.supply.seats) is not None
            ):
                return FORBIDDEN
        listed = [(entry, choices) for entry in placed if (choices := self._choices_of(*entry))]
        listed.sort(key=lambda item: len(item[1]))
        try:
            return self._combine(listed, [], FORBIDDEN, self.effort.part(_STEPS_TO_COMBINE_CHOICES))
        except EffortSpentError:
            return 0

    def _combine(
        self,
        waiting: list[tuple[Placed, list[RoomChoice]]],
        seated: list[tuple[Placed, RoomChoice]],
        best: int,
        effort: Effort,
    ) -> int:
        """Gives the least further cost of the waiting exams, or `best` if none is below it."""
        if not waiting:
            return 0
        entry, choices = waiting[0]
        for choice in choices:
            if (dearer := choice.cost - choices[0].cost) >= best:
                break
            effort.spend(3 + 4 * len(seated))
            if (cost := dearer + self._cost_beside(entry, choice, seated)) < best:
                best = cost + self._combine(waiting[1:], [*seated, (entry, choice)], best - cost, effort)
        return best

    def _cost_beside(self, entry: Placed, choice: RoomChoice, seated: list[tuple[Placed, RoomChoice]]) -> int:
        problem, (exam, period) = self.problem, entry
        own = problem.exams[exam]
        seats, same_length, other_length = list(choice.seats), 0, 0
        for (number, its_period), taken in seated:
            other = problem.exams[number]
            if its_period != period:
                continue
            if choice.rooms & (taken.lone | taken.nested) or choice.lone & taken.rooms:
                return FORBIDDEN
            seats += taken.seats
            if choice.rooms & taken.rooms:
                meet_together = problem.company[own.id] == problem.company[other.id]
                if (own.exclusive or other.exclusive) and not meet_together:
                    return FORBIDDEN
                if problem.sitting(own, period) == problem.sitting(other, period):
                    same_length |= choice.rooms & taken.rooms
                else:
                    other_length |= choice.rooms & taken.rooms
        if same_length | other_length and overfull_places(seats, self.supply.seats) is not None:
            return FORBIDDEN
        mixed = (other_length & ~same_length).bit_count()
        cost = mixed * problem.weights.mixed_durations if self.counts_costs else 0
        for pair in (pair for exams, pair in self.rules if exam in exams):
            places = {
                problem.exams[number].id: self._placement(its_period, taken)
                for (number, its_period), taken in [*seated, (entry, choice)]
                if problem.exams[number].id in (pair.first, pair.second)
            }
            if breach := rule_breach(problem, pair, places):
                cost += FORBIDDEN if breach.cost is None else breach.cost
        return cost

    def _placement(self, period: int, choice: RoomChoice) -> ExamPlacement:
        rooms = (self.problem.rooms[room].id for room in each_bit(choice.main))
        return ExamPlacement(period, tuple(Allocation(room, ()) for room in rooms))

    def _choices_of(self, exam: int, period: int) -> list[RoomChoice] | None:
        """Lists an exam's choices, the cheapest first. It is None if it needs no room, or has too many."""
        if (key := (exam, self._like_period[period])) not in self._choices:
            self._choices[key] = None
            if requests := self.supply.requests_in(exam, period):
                most = self.problem.exams[exam].max_rooms
                if (steps := 15 * _count_room_sets(requests, most)) <= _STEPS_TO_LIST_CHOICES:
                    self.effort.spend(steps)
                    found = (
                        self._choice(exam, period, requests, *sets) for sets in _room_sets(requests, most)
                    )
                    self._choices[key] = sorted(filter(None, found))
        return self._choices[key]

    def _choice(
        self, exam: int, period: int, requests: Sequence[SeatRequest], main: int, apart: int, lone: int
    ) -> RoomChoice | None:
        problem, supply, rooms = self.problem, self.supply, main | apart | lone
        nested = union_of(supply.nested[room] for room in each_bit(rooms))
        seats = tuple(
            (request.rooms & (main | apart if request.needs.has_own_room else main), len(request.students))
            for request in requests
            if not request.needs.alone
        )
        singles = [
            (request.rooms & lone, len(request.students)) for request in requests if request.needs.alone
        ]
        if not rooms or rooms & nested or overfull_places(seats, supply.seats) is not None:
            return None
        if singles and overfull_places(singles, [1] * len(supply.seats)) is not None:
            return None
        cost = 0
        if self.counts_costs:
            buildings = {problem.rooms[room].building for room in each_bit(rooms)}
            cost = sum(room_penalty(problem, problem.exams[exam], room, period) for room in each_bit(rooms))
            cost += problem.weights.split * (rooms.bit_count() - 1)
            cost += problem.weights.split_buildings * (len(buildings) - 1)
        return RoomChoice(cost, rooms, main, lone, nested, seats)


def _pools(requests: Sequence[SeatRequest], max_rooms: int | None) -> list[tuple[int, range]]:
    """Gives the possible main rooms, rooms apart and single rooms, each with how many may be taken."""
    main, _ = pooled([request for request in requests if not request.needs.has_own_room])
    apart, special = pooled([r for r in requests if r.needs.has_own_room and not r.needs.alone])
    lone, singles = pooled([request for request in requests if request.needs.alone])
    most = min(max_rooms or main.bit_count(), main.bit_count())
    return [
        (main, range(most + 1)),
        (apart, range(min(special, apart.bit_count()) + 1)),
        (lone, range(singles, singles + 1)),
    ]


def _count_room_sets(requests: Sequence[SeatRequest], max_rooms: int | None) -> int:
    pools = _pools(requests, max_rooms)
    return prod(sum(comb(rooms.bit_count(), size) for size in sizes) for rooms, sizes in pools)


def _room_sets(requests: Sequence[SeatRequest], max_rooms: int | None) -> Iterator[tuple[int, int, int]]:
    subsets = (
        [
            sum(chosen)
            for size in sizes
            for chosen in combinations([1 << room for room in each_bit(rooms)], size)
        ]
        for rooms, sizes in _pools(requests, max_rooms)
    )
    for main, apart, lone in product(*subsets):
        if not (main & apart or lone & (main | apart)):
            yield main, apart, lone
