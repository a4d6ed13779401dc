"""Turns what the user asks for into changes: a move, a swap, or a move that displaces others."""

from collections.abc import Mapping
from functools import lru_cache

from soft_tt.editor.ledger import Ledger
from soft_tt.editor.lifting import Lift, Spot
from soft_tt.editor.records import Changes
from soft_tt.editor.wording import describe_lock
from soft_tt.model.parts import Class
from soft_tt.model.times import Time
from soft_tt.model.timetable import Lock, Placement

_LIFTS_KEPT = 16


class Moves:
    """Plans changes to one timetable, whose locks it knows. Classes that meet together move together."""

    def __init__(self, ledger: Ledger, locks: Mapping[str, Lock]) -> None:
        self.ledger, self.locks, self.problem = ledger, locks, ledger.problem
        self.lift = lru_cache(_LIFTS_KEPT)(self._lift)

    def _lift(self, name: str) -> Lift:
        mates = [mate for mate in self.together(name)[1:] if mate in self.ledger.placements]
        return Lift(self.ledger.after(dict.fromkeys(mates)) if mates else self.ledger, name)

    def together(self, name: str) -> list[str]:
        """Lists the class, and then those that it meets together with."""
        return [name, *(mate.id for mate in self.problem.mates.get(name, ()) if mate.id != name)]

    def changes(self, name: str, place: Placement) -> Changes:
        changes: Changes = {name: place}
        for mate in self.together(name)[1:]:
            cls = self.problem.class_by_id[mate]
            changes[mate] = Placement(
                self.time_like(cls, place.time), None if cls.rooms is None else place.room
            )
        return changes

    def spot(self, name: str, time: Time, room: str | None = None, displacing: bool = False) -> Spot:
        """Prices a move. With no room given, the class keeps its own if it can."""
        lift, together = self.lift(name), self.together(name)
        if room is None and lift.here and any(self.locks.get(n) in ("room", "both") for n in together):
            spot = lift.spot(time, lift.here.room)
        else:
            spot = lift.best_spot(time, displacing) if room is None else lift.spot(time, room)
        if len(together) == 1:
            return spot
        after, clashes = self.ledger.after(self.changes(name, spot.place)), dict[str, int]()
        for pair, students in after.clashes.items():
            if len(others := set(pair).difference(together)) == 1:
                other = others.pop()
                clashes[other] = clashes.get(other, 0) + students
        return Spot(
            spot.place, after.total - self.ledger.total, after.newly_broken(self.ledger, together), clashes
        )

    def in_the_way(self, name: str, spot: Spot, of_pairs: bool = False) -> list[str]:
        """Lists the classes behind a spot's faults. With `of_pairs`, only those that alone make a fault."""
        together = self.together(name)
        named = ([other for other in fault.classes if other not in together] for fault in spot.faults)
        return list(dict.fromkeys(other for some in named if not (of_pairs and some[1:]) for other in some))

    def displacement(self, name: str, time: Time, room: str | None) -> Changes:
        """Puts the class there, and those in its way in the tray."""
        spot = self.spot(name, time, room, displacing=True)
        displaced = [mate for other in self.in_the_way(name, spot, True) for mate in self.together(other)]
        return self.changes(name, spot.place) | dict.fromkeys(displaced)

    def swap(self, name: str, other: str) -> Changes:
        """Exchanges the times of two placed classes. Their rooms go too, unless it is better otherwise."""
        ledger, classes = self.ledger, self.problem.class_by_id
        mine, theirs = ledger.placements[name], ledger.placements[other]
        new, old = self.time_like(classes[name], theirs.time), self.time_like(classes[other], mine.time)

        def in_rooms(room: str | None, other_room: str | None) -> Changes:
            return self.changes(name, Placement(new, room)) | self.changes(other, Placement(old, other_room))

        def merit(changes: Changes) -> tuple[int, int]:
            after = ledger.after(changes)
            return len(self.broken_locks(changes)) + len(after.newly_broken(ledger, changes)), after.total

        ways = [in_rooms(theirs.room, mine.room)]
        if (new, old) == (mine.time, theirs.time):
            return ways[0]
        ways.append(in_rooms(mine.room, theirs.room))
        if merit(best := min(ways, key=merit))[0] == 0:
            return best
        first = Moves(ledger.after(dict.fromkeys(self.together(other))), self.locks).spot(name, new).place
        halfway = ledger.after(self.changes(name, first))
        second = Moves(halfway, self.locks).spot(other, old).place
        return min(best, in_rooms(first.room, second.room), key=merit)

    def time_like(self, cls: Class, time: Time) -> Time:
        """Finds the class's own time on these days and at this start. One is made up if it has none."""
        here = self.ledger.placements.get(cls.id)
        own = here.time if here else next(iter(cls.times), time)
        alike = (t for t in (*cls.times, *cls.ruled_out) if (t.days, t.start) == (time.days, time.start))
        return max(
            alike,
            key=lambda t: (
                t in cls.times,
                t.minutes == own.minutes,
                t.weeks == time.weeks,
                t.weeks == own.weeks,
            ),
            default=Time(time.days, time.start, time.start + own.minutes, own.weeks),
        )

    def broken_locks(self, changes: Changes) -> list[str]:
        """Words each lock that the changes would break."""
        reasons = []
        for name, place in changes.items():
            if (lock := self.locks.get(name)) and (here := self.ledger.placements.get(name)):
                keeps_time = lock == "room" or (place and place.time == here.time)
                keeps_room = lock == "time" or (place and place.room == here.room)
                if not (keeps_time and keeps_room):
                    reasons.append(describe_lock(name, lock))
        return reasons
