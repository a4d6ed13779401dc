"""Chooses rooms in one period for an exam, or for several that meet together.

It tries the cheapest single rooms and some greedy splits, and the scorer judges between them. So it can miss
the very best split, or a way to seat several students who each have needs of their own.
"""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cache, cached_property

from soft_tt.model.exams.timetable import ExamPlacement
from soft_tt.scoring.exams.ledger import ExamChanges, ExamLedger, Placements, hard_ones
from soft_tt.scoring.exams.rules import main_rooms
from soft_tt.scoring.exams.vacancies import Candidates, Vacancies

Rooms = tuple[str, ...]
_MOST_TRIES = 6


class RoomChoice:
    """Seats some exams in a ledger that does not hold them. `homes` gives the places that they had."""

    def __init__(
        self, ledger: ExamLedger, groups: Sequence[Candidates], period: int, homes: Placements
    ) -> None:
        self._ledger, self._problem, self._period = ledger, ledger.problem, period
        self._vacancies = Vacancies(ledger.problem, ledger.occupancy, groups, period)
        self._names = [exam.id for exam in self._vacancies.exams]
        self._homes = {name: homes[name] for name in self._names if name in homes and homes[name].rooms}
        self._own = tuple(dict.fromkeys(room for home in self._homes.values() for room, _ in home.rooms))
        self._has_guests = any(group.needs.has_own_room for group in groups)
        self._penalty = cache(self._vacancies.penalty)

    def own(self) -> ExamChanges | None:
        """Seats them in the rooms that they had, free or not: as they sat, or else divided anew."""
        if len(self._homes) < len(self._names):
            return None
        same: ExamChanges = {
            name: ExamPlacement(self._period, home.rooms) for name, home in self._homes.items()
        }
        if len(self._own) == 1 or not self._merit(same)[0]:
            return same
        anew = (way for way in self._divisions(self._own, (), is_even=True) if self._keeps_rooms(way))
        return min([same, *anew], key=self._merit)

    def named(self, rooms: Sequence[str]) -> ExamChanges:
        """Spreads them over these rooms. Only students who must sit apart may be given others."""
        own = self.own()
        if own and set(rooms) == set(self._own):
            return own

        def merit(way: ExamChanges) -> tuple[int, int, int]:
            faults, cost = self._merit(way)
            used = {room for place in way.values() if place for room in place.room_ids}
            return faults, len(used.symmetric_difference(rooms)), cost

        return min(self._divisions(rooms, self._apart, is_even=True), key=merit)

    def best(self) -> ExamChanges:
        """Keeps their own rooms if those are free, and else takes the best free ones, if there are any."""
        own = self.own()
        if own and not self._merit(own)[0]:
            return own
        best, least = None, 0
        for rooms, is_by_a_rule in self._tries():
            if best and not is_by_a_rule and self._estimate(rooms) >= least:
                continue
            for way in self._divisions(rooms, self._apart):
                faults, cost = self._merit(way)
                if not faults and (best is None or cost < least):
                    best, least = way, cost
        return best or own or self.named(next(self.if_cleared(), (self._problem.rooms[0].id,)))

    def if_cleared(self) -> Iterator[Rooms]:
        """Lists rooms that would do if other exams left them, those with the most free seats first."""
        empty = Vacancies(self._problem, {}, self._vacancies.groups, self._period)
        space = {
            room.id: seats for room in self._problem.rooms if (seats := empty.space(room.id)) is not None
        }
        picks = self._picks(space, list(space), len(space)) or [(room,) for room in space]
        yield from sorted(picks, key=lambda rooms: -sum(self.space.get(room, 0) for room in rooms))

    @cached_property
    def space(self) -> dict[str, int]:
        """Counts the free seats of each room that they may use."""
        rooms = self._problem.room_by_id
        return {room: seats for room in rooms if (seats := self._vacancies.space(room)) is not None}

    @cached_property
    def _apart(self) -> list[str]:
        """Orders the rooms for students who sit apart: their own, then the cheapest, then the smallest."""
        if not self._has_guests:
            return []
        rooms = sorted(self._problem.rooms, key=lambda room: (room.seats is None, room.seats))
        return sorted(
            (room.id for room in rooms), key=lambda room: (room not in self._own, self._penalty(room))
        )

    def _tries(self) -> Iterator[tuple[Rooms, bool]]:
        """Lists the likeliest main rooms, and says of each whether a rule between rooms points to it."""
        space, rooms = self.space, self._problem.room_by_id
        buildings = defaultdict(list)
        for room in space:
            buildings[rooms[room].building].append(room)
        picks = self._picks(space, list(space), _MOST_TRIES)
        if self._problem.weights.split_buildings and len(buildings) > 1:
            picks += [pick for pool in buildings.values() for pick in self._picks(space, pool, 1)]
        if self._has_guests:
            wanted = {feature for group in self._vacancies.groups for feature in group.needs.features}
            equipped = [room for room in space if wanted.issubset(rooms[room].features)]
            yield from ((pick, False) for pick in self._picks(space, equipped, 1))
            if not self._vacancies.size:
                picks += [(room,) for room in self._apart[:1]]
        ranked = sorted(dict.fromkeys(picks), key=lambda pick: (self._estimate(pick), len(pick)))
        # The largest rooms are the last hope where extra time or needs rule the tight fits out.
        roomy = [(room,) for room in sorted(space, key=lambda room: -space[room])[:2]]
        for pick in dict.fromkeys(
            [*ranked[:_MOST_TRIES], *(pick for pick in roomy if self._holds_all(pick))]
        ):
            yield pick, False
        if partners := self._partners_rooms():
            near = {rooms[room].building for room in partners}
            pools = [[room for room in space if (room in partners) == wish] for wish in (True, False)]
            for pool in (*pools, *(buildings[name] for name in sorted(near))):
                yield from ((pick, True) for pick in self._picks(space, pool, 2))

    def _picks(self, space: dict[str, int], pool: Sequence[str], most_singles: int) -> list[Rooms]:
        """Gives the cheapest and tightest single rooms of a pool, and splits where those may be cheaper."""
        size = self._vacancies.size

        def tightest(rooms: Iterable[str], students: int) -> list[str]:
            fitting = (room for room in rooms if space[room] >= students)
            return sorted(fitting, key=lambda room: (self._penalty(room), space[room]))

        picks: list[Rooms] = [(room,) for room in tightest(pool, size)[:most_singles]]
        most = min(exam.max_rooms or len(pool) for exam in self._vacancies.exams)
        if picks and self._penalty(picks[0][0]) <= self._problem.weights.split and not self._problem.needs:
            return picks
        orders: list[Callable[[str], tuple[float, int]]] = [
            lambda room: (-space[room], self._penalty(room)),
            lambda room: (self._penalty(room) / space[room], -space[room]),
        ]
        for order in orders:
            rest = sorted((room for room in pool if space[room]), key=order)
            chosen, left = list[str](), size
            while rest and left > 0 and len(chosen) < most:
                chosen.append(room := next(iter(tightest(rest, left) if chosen else ()), rest[0]))
                rest = [
                    other for other in rest if other != room and other not in self._problem.nested_rooms[room]
                ]
                left -= space[room]
            if left <= 0 and chosen:
                picks.append(tuple(chosen))
        return picks

    def _holds_all(self, rooms: Rooms) -> bool:
        return sum(self.space[room] for room in rooms) >= self._vacancies.size

    def _partners_rooms(self) -> set[str]:
        """Finds the rooms of the exams that a rule about rooms binds these to."""
        ledger = self._ledger
        pairs = (self._problem.rule_pairs[n] for name in self._names for n in ledger.links.room_rules[name])
        places = (ledger.placements.get(name) for pair in pairs for name in (pair.first, pair.second))
        return {room for place in places if place for room in main_rooms(self._problem, place)}

    def _estimate(self, rooms: Rooms) -> int:
        weights, buildings = (
            self._problem.weights,
            {self._problem.room_by_id[room].building for room in rooms},
        )
        splitting = (len(rooms) - 1) * weights.split + (len(buildings) - 1) * weights.split_buildings
        return splitting + sum(map(self._penalty, rooms))

    def _divisions(
        self, main: Sequence[str], apart: Sequence[str], is_even: bool = False
    ) -> Iterator[ExamChanges]:
        seats = {room: self._problem.room_by_id[room].seats for room in main}
        if is_even:
            main = sorted(main, key=lambda room: (seats[room] is not None, -(seats[room] or 0)))
        apart = [room for room in apart if room not in seats]
        for is_apart_first in (False, True) if self._has_guests else (False,):
            yield dict(self._vacancies.divide(main, apart, is_even, is_apart_first))

    def _keeps_rooms(self, way: ExamChanges) -> bool:
        return all(place and place.room_ids == self._homes[name].room_ids for name, place in way.items())

    def _merit(self, way: ExamChanges) -> tuple[int, int]:
        """Counts the hard constraints on rooms that a way breaks, and gives what its rooms cost."""
        effect = self._ledger.effect(way, is_of_rooms=True)
        return len(hard_ones(effect.after)), effect.difference
