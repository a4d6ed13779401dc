"""Tells classes that the export holds together on purpose from those that clash in it."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from itertools import islice, product
from typing import NamedTuple

from soft_tt.importing.planning.room_inventory import RoomInventory
from soft_tt.importing.planning.series import Series
from soft_tt.model.parts import Term
from soft_tt.model.times import Time, members

_Holders = Callable[[Series], Iterable[str]]  # gives the rooms or the people that a series takes up


class DoubleBooking(NamedTuple):
    """Holds two series that take up a room, an instructor or a group at once."""

    first: Series
    second: Series
    text: str


class DoubleBookingFinder:
    """Sweeps through the series by their starts, and pairs each with those that are still running."""

    def __init__(
        self,
        series: list[Series],
        together: list[list[Series]],
        inventory: RoomInventory,
        term: Term,
        place: Callable[[int], str],
    ) -> None:
        """Sorts the series.

        `together` has the cross-listed series, which may overlap. `place` names a row of the file.
        """
        self._term, self._place = term, place
        self._timed = sorted(((one.time, one) for one in series if one.time), key=lambda pair: pair[0].start)
        self._lead = {mate: mates[0] for mates in together for mate in mates}
        self._smallest_parts = _smallest_parts(inventory)

    def find(self, every_pair: bool, most: int | None = None) -> dict[str, list[DoubleBooking]]:
        """Returns up to `most` double bookings of rooms, of instructors and of groups, by that column.

        Unless `every_pair` is set, a series is paired with only one of those that it overlaps, for each room
        or person. Their number then grows with the series, and not with their square.
        """
        kinds: list[tuple[str, str, _Holders]] = [
            ("room", "Room", lambda one: self._smallest_parts.get(one.room, ())),
            ("instructor", "Instructor", lambda one: one.instructors),
            ("groups", "Group", lambda one: one.groups),
        ]
        return {
            column: list(islice(self._described(noun, holders, every_pair), most))
            for column, noun, holders in kinds
        }

    def _described(self, noun: str, holders: _Holders, every_pair: bool) -> Iterator[DoubleBooking]:
        """Yields each pair once, however many days or people it shares."""
        seen: set[tuple[Series, Series]] = set()
        for name, a, b, time in self._overlaps(holders, every_pair):
            if (a, b) not in seen:
                seen.add((a, b))
                both = " and ".join(f"{one.whole} ({self._place(one.entry.row)})" for one in (a, b))
                yield DoubleBooking(a, b, f"{noun} {name} has {both} on {self._term.label(time)}.")

    def _overlaps(self, holders: _Holders, every_pair: bool) -> Iterator[tuple[str, Series, Series, Time]]:
        """Yields the room or person, the two series, and the time that they share."""
        running: dict[tuple[str, int], list[tuple[Time, Series]]] = defaultdict(list)
        for time, one in self._timed:
            lead = self._lead.get(one, one)
            for name, day in product(holders(one), members(time.days)):
                others = [pair for pair in running[name, day] if pair[0].end > time.start]
                for its, other in others:
                    if its.weeks & time.weeks and self._lead.get(other, other) is not lead:
                        shared = Time(
                            its.days & time.days, time.start, min(its.end, time.end), its.weeks & time.weeks
                        )
                        yield name, other, one, shared
                        if not every_pair:
                            break
                running[name, day] = [*others, (time, one)]


def _smallest_parts(inventory: RoomInventory) -> dict[str, list[str]]:
    """Returns the undivided rooms that each room takes up: itself, or all of its parts."""
    parts: dict[str, list[str]] = defaultdict(list)
    parents = {room.parent for room in inventory.rooms.values()}
    for name, wholes in inventory.wholes().items():
        if name not in parents:
            for whole in wholes:
                parts[whole].append(name)
    return parts
