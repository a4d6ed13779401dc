"""Tells classes that the export holds together on purpose from those that clash in it."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from itertools import combinations
from typing import NamedTuple

from soft_tt.formats.sheets.keys import match_key
from soft_tt.importing.planning.folding import Series
from soft_tt.importing.planning.premises import Premises
from soft_tt.model.parts import Term
from soft_tt.model.times import Time, members


def held_together(series: list[Series]) -> list[list[Series]]:
    """Cross-listed classes have one time and room, and something more in common. The longest comes first."""
    alike: dict[object, list[list[Series]]] = defaultdict(list)
    timed = [(one, one.time) for one in series if one.time]
    for one, time in sorted(timed, key=lambda pair: -pair[1].weeks.bit_count()):
        sets = alike[time[:3], one.room]
        for mates in sets:
            lead = mates[0].time
            if lead and not time.weeks & ~lead.weeks and any(_are_linked(one, mate) for mate in mates):
                mates.append(one)
                break
        else:
            sets.append([one])
    return [mates for sets in alike.values() for mates in sets if len(mates) > 1]


def _are_linked(a: Series, b: Series) -> bool:
    if a.whole == b.whole:
        return False
    if set(a.instructors) & set(b.instructors):
        return True
    if any(_lists(one, other) for one, other in ((a, b), (b, a)) if one.entry.cross_listed):
        return True
    is_same = (
        a.entry.title and a.entry.title == b.entry.title
    ) or a.entry.identity.course == b.entry.identity.course
    return bool(a.room and is_same and not (a.instructors and b.instructors))


def _lists(one: Series, other: Series) -> bool:
    names = (*other.entry.cross_listed, other.entry.identity.course, other.entry.identity.label)
    return not set(map(match_key, one.entry.cross_listed)).isdisjoint(map(match_key, names))


class DoubleBooking(NamedTuple):
    first: Series
    second: Series
    text: str


class Clashes:
    """Each series is reported once for each room or person, with one of those that it overlaps, unless all
    are wanted.
    """

    def __init__(
        self,
        series: list[Series],
        together: list[list[Series]],
        term: Term,
        place: Callable[[int], str],
        are_all_wanted: bool,
    ) -> None:
        self._place, self._are_all_wanted = place, are_all_wanted
        self._timed = sorted(((one.time, one) for one in series if one.time), key=lambda pair: pair[0].start)
        self._lead = {mate: mates[0] for mates in together for mate in mates}
        self._term = term

    def of_rooms(self, premises: Premises) -> list[DoubleBooking]:
        kin: dict[str, list[str]] = defaultdict(list)
        lines = premises.wholes()
        parents = {room.parent for room in premises.rooms.values()}
        for name in [name for name in lines if name not in parents]:  # a whole takes up each of its parts
            for whole in lines[name]:
                kin[whole].append(name)
        return self._texts("Room", lambda one: kin.get(one.room, ()))

    def of_instructors(self) -> list[DoubleBooking]:
        return self._texts("Instructor", lambda one: one.instructors)

    def of_groups(self) -> list[DoubleBooking]:
        return self._texts("Group", lambda one: one.groups)

    def _texts(self, kind: str, holders: Callable[[Series], Iterable[str]]) -> list[DoubleBooking]:
        found: dict[tuple[Series, Series], DoubleBooking] = {}
        for name, a, b, time in self._pairs(holders):
            if (a, b) not in found:
                both = " and ".join(f"{one.whole} ({self._place(one.entry.row)})" for one in (a, b))
                found[a, b] = DoubleBooking(a, b, f"{kind} {name} has {both} on {self._term.label(time)}.")
        return list(found.values())

    def _pairs(
        self, holders: Callable[[Series], Iterable[str]]
    ) -> Iterator[tuple[str, Series, Series, Time]]:
        running: dict[tuple[str, int], list[tuple[Time, Series]]] = defaultdict(list)
        for time, one in self._timed:
            lead = self._lead.get(one, one)
            for name in holders(one):
                for day in members(time.days):
                    others = running[name, day] = [
                        pair for pair in running[name, day] if pair[0].end > time.start
                    ]
                    for its, other in others:
                        if its.weeks & time.weeks and self._lead.get(other, other) is not lead:
                            end = min(its.end, time.end)
                            yield (
                                name,
                                other,
                                one,
                                Time(its.days & time.days, time.start, end, its.weeks & time.weeks),
                            )
                            if not self._are_all_wanted:
                                break
                    others.append((time, one))


def shares_a_day(lessons: list[Series]) -> bool:
    """Whether two lessons of the same weeks do, which they may only under a `min_days` rule."""
    times = [one.time for one in lessons if one.time]
    return any(a.weeks == b.weeks and a.days & b.days for a, b in combinations(times, 2))
