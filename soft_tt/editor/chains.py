"""Finds short ejection chains: a class takes a place, and those in its way move on."""

from collections.abc import Iterator, Sequence
from itertools import chain, islice

from soft_tt.editor.lifting import Spot
from soft_tt.editor.moves import Moves
from soft_tt.editor.records import Changes
from soft_tt.model.times import Time
from soft_tt.model.timetable import Placement
from soft_tt.scoring.hard import FaultKind

MOST_MOVES = 3
_WIDTH = 3  # the places that are followed up at each link of a chain
_MOST_LIFTS = 24  # each prices all the times of one class, so this bounds the wait


class ChainSearch:
    """Searches depth first, the cheapest places first. It is narrow, so it can miss a chain."""

    def __init__(self, moves: Moves) -> None:
        self._start, self._lifts_left = moves, _MOST_LIFTS

    def best(self, name: str, time: Time | None, room: str | None, most: int) -> list[Changes]:
        """Gives valid chains that put the class there, by their cost and then by their length."""
        start, ledger = self._start, self._start.ledger
        found: dict[frozenset[object], tuple[int, Changes]] = {}
        openings = list(islice(self._openings(name, time, room, most), 2 * most + _WIDTH))
        for number, (spot, displaced) in enumerate(openings):
            # Each opening gets its share of the effort, and what it leaves goes to the later ones.
            later = self._lifts_left - max(1 + len(displaced), self._lifts_left // (len(openings) - number))
            self._lifts_left -= later
            for changes in self._continued(start, {}, name, spot, displaced, MOST_MOVES - 1 - len(displaced)):
                changes = {n: place for n, place in changes.items() if place != ledger.placements.get(n)}
                after = ledger.after(changes)
                if name in changes and not (
                    start.broken_locks(changes) or after.newly_broken(ledger, changes)
                ):
                    found[frozenset(changes.items())] = after.total, changes
            self._lifts_left += later
        ranked = sorted(found.values(), key=lambda item: (item[0], len(item[1])))
        kept: list[Changes] = []
        for _, changes in ranked:
            # A longer chain is worth showing only if it beats the same start with fewer moves.
            if not any(len(other) < len(changes) and other[name] == changes[name] for other in kept):
                kept.append(changes)
        shortest = min(kept, key=len, default=None)
        if shortest and shortest not in kept[:most]:  # an office may well pay more to disturb fewer people
            return [*kept[: most - 1], shortest]
        return kept[:most]

    def _openings(
        self, name: str, time: Time | None, room: str | None, most: int
    ) -> Iterator[tuple[Spot, list[str]]]:
        """Gives the first moves, each with the classes that would have to move next."""
        start = self._start
        if time is None:
            here = start.ledger.placements.get(name)
            spots = [spot for spot in self._spots(start, name, room, MOST_MOVES - 1) if spot.place != here]
            free = [spot for spot in spots if not spot.faults][:most]
            taken = (spot for spot in spots if spot.faults)
        else:
            spots = [start.spot(name, time, room, displacing=True)]
            if room is None and not spots[0].has_room and start.locks.get(name) != "room":
                rooms = start.lift(name).rooms_to_clear(time)[: 2 * _WIDTH]
                places = dict.fromkeys([spots[0].place, start.spot(name, time).place])
                places |= dict.fromkeys(Placement(time, other) for other in rooms)
                spots = [start.spot(name, *place) for place in places]
            free, taken = [spot for spot in spots if not spot.faults], (spot for spot in spots if spot.faults)
        yield from ((spot, []) for spot in free)
        for spot in chain(taken, free if time else ()):
            for displaced in self._ways_to_clear(start, name, spot):
                if len(displaced) < MOST_MOVES:
                    yield spot, displaced

    def _ways_to_clear(self, moves: Moves, name: str, spot: Spot) -> list[list[str]]:
        """Lists the sets of classes whose moving might free the spot, or spare its students a clash."""
        together = moves.together(name)
        if any(
            set(fault.classes) <= set(together) and fault.kind is not FaultKind.CAP for fault in spot.faults
        ):
            return []
        must = moves.in_the_way(name, spot, of_pairs=True)
        if any_of := [other for other in moves.in_the_way(name, spot) if other not in must]:
            # The classes of the same day are the likeliest cause of a rule on a whole week.
            any_of.sort(key=lambda other: not self._shares_a_date(moves, other, spot.place.time))
            ways = [[*must, other] for other in any_of[:_WIDTH]]
        else:
            clashing = sorted(spot.clashes.keys() - must, key=lambda other: (-spot.clashes[other], other))
            ways = [[*must, other] for other in clashing[:1]]
        ways = [must, *ways] if must else ways
        return [
            list({tuple(sorted(moves.together(other))): other for other in way}.values())
            for way in ways
            if all(moves.locks.get(other) != "both" for other in way)
        ]

    @staticmethod
    def _shares_a_date(moves: Moves, name: str, time: Time) -> bool:
        place = moves.ledger.placements.get(name)
        return place is not None and place.time.shares_a_date(time)

    def _continued(
        self, moves: Moves, made: Changes, name: str, spot: Spot, waiting: Sequence[str], spare: int
    ) -> Iterator[Changes]:
        """Puts the class down and finds places for those that wait. `spare` more classes may be displaced."""
        changes = self._start.changes(name, spot.place)
        made = made | changes
        if not waiting:
            yield made
            return
        if self._lifts_left <= 0:
            return
        self._lifts_left -= 1
        # The next class stays in the ledger, so that it keeps its own room where it can.
        name, *rest = waiting
        lifted = dict.fromkeys(mate for other in rest for mate in moves.together(other))
        moves = Moves(moves.ledger.after(changes | lifted), moves.locks)
        spots = self._spots(moves, name, None, spare)
        for spot in [spot for spot in spots if not spot.faults][: _WIDTH - len(rest)]:
            yield from self._continued(moves, made, name, spot, rest, spare)
        blocked = (
            (spot, way)
            for spot in spots
            if spare and spot.faults
            for way in self._ways_to_clear(moves, name, spot)[:1]
            if len(way) <= spare and made.keys().isdisjoint(way)
        )
        for spot, way in islice(blocked, _WIDTH):
            yield from self._continued(moves, made, name, spot, [*rest, *way], spare - len(way))

    def _spots(self, moves: Moves, name: str, room: str | None, spare: int) -> list[Spot]:
        """Prices each time that the lock and the `spare` moves allow, the cheapest and nearest first."""
        home, lock, lift = self._start.ledger.placements.get(name), moves.locks.get(name), moves.lift(name)
        times = [time for time in lift.cls.times if len(lift.rivals(time)) <= spare]
        if home and lock in ("time", "both"):
            times = [home.time]
        if home and lock in ("room", "both"):
            room = home.room

        def merit(spot: Spot) -> tuple[int, bool, bool, int]:
            time, own = spot.place.time, home.time if home else spot.place.time
            return spot.difference, time != own, time.days != own.days, abs(time.start - own.start)

        return sorted((moves.spot(name, time, room, displacing=True) for time in times), key=merit)
