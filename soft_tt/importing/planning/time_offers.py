"""Settles the times that each lesson may take. Its present time is always among them."""

from collections import Counter, defaultdict
from collections.abc import Callable

from soft_tt import limits
from soft_tt.importing.account import Account
from soft_tt.importing.planning.series import Series
from soft_tt.model.times import Time, clock, day_names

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
    """Gives each lesson a pattern of times.

    A pattern holds the times that the export gives to one shape: so many days of so many minutes.
    """

    def __init__(self, series: list[Series], account: Account) -> None:
        """Widens the patterns as far as the search can hold their times."""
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
                self._naming[kind] = wider
                left -= more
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
        """Returns the name of a lesson's pattern.

        The meetings of part of a week keep their days, so that they stay within the class's dates.
        """
        if one.time and one.rest_of and one.rest_of.time:
            return f"{' '.join(day_names(one.time.days))} of {self.pattern(one.rest_of.time)}"
        return self.pattern(one.time) if one.time else ""

    def pattern(self, time: Time) -> str:
        return self._naming[_shape(time), time.weeks](time)
