"""The times and the rooms that each series may take. Its present place is always among them."""

import re
from collections import Counter, defaultdict
from collections.abc import Callable

from soft_tt import limits
from soft_tt.formats.sheets.keys import heading_key
from soft_tt.formats.values.words import SPECIAL_TYPE
from soft_tt.importing.account import Account
from soft_tt.importing.planning.folding import Series
from soft_tt.importing.planning.premises import Premises
from soft_tt.model.times import Time, clock, day_names
from soft_tt.phrases import count, listing

CLASSROOM = "classroom"
# The search's memory grows with the square of this, and the user may yet add times.
_MOST_TIMES = limits.DISTINCT_TIMES * 3 // 4

Hours = tuple[int, int, int]  # days, start and end


def _shape(time: Time) -> str:
    return f"{time.days.bit_count()}x{time.minutes}"


def _at_its_hour(time: Time) -> str:
    return f"{_shape(time)} at {clock(time.start)}"


def _as_it_is(time: Time) -> str:
    return f"{_shape(time)} on {time.brief()}"


class TimeOffers:
    """A pattern holds the times that the export gives to one shape: so many days of so many minutes."""

    def __init__(self, series: list[Series], account: Account) -> None:
        times = Counter(one.time for one in series if one.time)
        self._hours: dict[str, set[Hours]] = defaultdict(set)
        self._kinds: dict[tuple[str, int], list[Time]] = defaultdict(list)
        for time in times:
            self._kinds[_shape(time), time.weeks].append(time)
            for name in (_shape, _at_its_hour, _as_it_is):
                self._hours[name(time)].add(time[:3])
        self._naming: dict[tuple[str, int], Callable[[Time], str]] = dict.fromkeys(self._kinds, _as_it_is)
        meetings = {
            kind: sum(times[t] * t.weeks.bit_count() for t in its) for kind, its in self._kinds.items()
        }
        left = _MOST_TIMES - len(times)
        # Each step widens one set of weeks. Those that free most meetings for fewest times go first.
        steps = [(kind, wider) for kind in meetings for wider in (_at_its_hour, _shape)]
        for kind, wider in sorted(steps, key=lambda step: self._number(*step) / meetings[step[0]]):
            more = self._number(kind, wider) - self._number(kind, self._naming[kind])
            if 0 <= more <= max(0, left) and self._naming[kind] is not _shape:
                self._naming[kind], left = wider, left - more
        if narrowed := [time for time in times.elements() if self.pattern(time) != _shape(time)]:
            share = sum(time.weeks.bit_count() for time in narrowed) / sum(meetings.values())
            account.note(
                "The search cannot hold every time in each of so many sets of weeks. "
                f"So {len(narrowed):,} lessons of rare weeks, with {share:.0%} of the meetings, "
                f"have a narrower pattern, such as {self.pattern(narrowed[0])!r}."
            )
        names = sorted({self.pattern(one.time) for one in series if one.time and not one.rest_of})
        self.patterns = {name: sorted(self._hours[name]) for name in names}
        for one in series:
            if one.time and one.rest_of and one.rest_of.time:
                days, main = one.time.days, self.patterns[self.pattern(one.rest_of.time)]
                self.patterns[self.pattern_of(one)] = sorted(
                    {(days, a, b) for its, a, b in main if its & days == days}
                )

    def _number(self, kind: tuple[str, int], naming: Callable[[Time], str]) -> int:
        return sum(len(self._hours[name]) for name in set(map(naming, self._kinds[kind])))

    def pattern_of(self, one: Series) -> str:
        """The meetings of part of a week keep their days, so that they stay within the class's dates."""
        if one.time and one.rest_of and one.rest_of.time:
            return f"{' '.join(day_names(one.time.days))} of {self.pattern(one.rest_of.time)}"
        return self.pattern(one.time) if one.time else ""

    def pattern(self, time: Time) -> str:
        return self._naming[_shape(time), time.weeks](time)


def _alternatives(request: str, listed: set[str]) -> list[str]:
    """`Seminar/lecture room` is met by a `Lecture room`."""

    def words(text: str) -> set[str]:
        return set(map(heading_key, re.findall(r"\w+", text)))

    if not re.search(r"/| or ", request):
        return []
    return sorted(name for name in listed if words(name) and words(name) <= words(request))


class RoomOffers:
    """What a class asks for decides. Failing that, labs keep to their course's rooms, and others keep out."""

    def __init__(self, series: list[Series], premises: Premises, account: Account) -> None:
        self._rooms = rooms = premises.rooms
        housed = [one for one in series if one.room]
        for one in series:
            one.features = tuple(dict.fromkeys(map(premises.feature, one.features)))
        listed = {name for room in rooms.values() for name in room.features}
        unlisted = {name: None for one in housed for name in one.features if name not in listed}
        for name in list(unlisted):
            if either := _alternatives(name, listed):
                del unlisted[name]
                account.note(f"A room with {' or '.join(map(repr, either))} is taken to meet {name!r}.")
                for room in rooms.values():
                    room.features |= {} if room.features.keys().isdisjoint(either) else {name: None}
        self._labs: dict[tuple[str, str], dict[str, None]] = defaultdict(dict)
        for one in housed:
            if not listed:
                rooms[one.room].features |= dict.fromkeys(one.features)
            if self._is_lab(one):
                self._labs[one.entry.identity.course, one.entry.type][one.room] = None
        if unlisted and listed:  # offices make do with other rooms too often for the export to tell
            account.note(
                f"No room is listed with {listing(map(repr, unlisted), 4)}, so a class that asks for that "
                "keeps its room. To free it, add the feature to the room list and import again."
            )
        elif unlisted:
            account.note("A room is taken to have the features that its classes ask for. Check rooms.csv.")
        plain = {one.room for one in housed if not self._is_lab(one)}
        closed = {name for labs in self._labs.values() for name in labs} - plain
        if closed:
            account.note(
                f"{count(len(closed), 'room')} that only labs use ({listing(sorted(closed), 3)}) stay "
                f"with their courses. Other classes need the feature {CLASSROOM!r}."
            )
        if any(room.capacity for room in rooms.values()):
            unknown = {room.id for room in rooms.values() if not room.capacity} - {one.room for one in housed}
            closed |= unknown
        self._usual = (premises.feature(CLASSROOM),) if closed else ()
        for name in rooms.keys() - closed:
            rooms[name].features |= dict.fromkeys(self._usual)
        self._known: dict[tuple[str, ...], dict[str, None]] = {}

    @staticmethod
    def _is_lab(one: Series) -> bool:
        return not one.features and bool(SPECIAL_TYPE.search(one.entry.type))

    def needs(self, one: Series) -> tuple[tuple[str, ...], list[str]]:
        """Its features, or else a list of rooms, since a listed room must still have the features."""
        if self._is_lab(one):
            return (), list(self._labs.get((one.entry.identity.course, one.entry.type), ()))
        features = one.features or self._usual
        if features not in self._known:
            suited = (room.id for room in self._rooms.values() if room.features.keys() >= set(features))
            self._known[features] = dict.fromkeys(suited)
        if not one.room:
            return features * bool(self._known[features]), []
        return (
            (features, []) if one.room in self._known[features] else ((), [one.room, *self._known[features]])
        )
