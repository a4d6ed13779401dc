"""States the rules on dates as decision diagrams over the daily patterns of series.

A variable is the pattern of one series on one day, or what one person's day adds to their weekly sums. Each
tally is priced in the diagrams of one person alone, so no cost counts twice. A diagram that would be too
large is left out, which can only lower the bound.
"""

import math
from collections.abc import Callable, Iterator
from itertools import combinations

import numpy as np

from soft_tt.model.times import Time, alike_weeks
from soft_tt.solver.arrays.data import DAYS, WORD_BITS, Data
from soft_tt.solver.arrays.ranges import Array
from soft_tt.solver.bound.patterns.diagrams import MOST_ARCS, Diagram, Layer, Step, finish, unfold
from soft_tt.solver.bound.patterns.measuring import Measurer
from soft_tt.solver.bound.patterns.people import Person
from soft_tt.solver.bound.patterns.series import Patterns, find_series

_ALL_ARCS = 2_000_000  # that may be built


class PatternModel:
    """The variables, what their values cost, and the diagrams that bind them."""

    def __init__(self, data: Data, people: list[Person]) -> None:
        self.data, self._people, self._measurer = data, people, Measurer(data)
        self.series = find_series(data, people)
        self._series_of = {cls: number for number, one in enumerate(self.series) for cls in one.classes}
        self.costs: list[Array] = []  # variable -> what each of its values costs
        self.variables: dict[int, list[tuple[int, Patterns]]] = {}  # series -> its days
        for number, one in enumerate(self.series):
            self.variables[number] = [(self._add_variable(len(day.holds)), day) for day in one.patterns]
        self.diagrams: list[Diagram] = []
        self._kept_apart: set[tuple[int, int]] = set()  # the pairs of series that some diagram parts

    def build(self, is_over: Callable[[], bool]) -> None:
        """Add diagrams, for as long as the time and the memory allow."""
        arcs = 0
        for diagram in self._all_diagrams():
            if diagram:
                self.diagrams.append(diagram)
            arcs += diagram.arcs if diagram else MOST_ARCS
            if arcs > _ALL_ARCS or is_over():
                return

    def costs_with(self, time_costs: Array) -> Array:
        """Join the costs of all values, and add a cost for each time option."""
        options, costs = self.data.time_options, self.costs.copy()
        for number, one in enumerate(self.series):
            least = np.full(len(self.data.times.table), np.inf)
            for cls in one.classes:
                own = slice(*options.start[cls : cls + 2])
                least[options.time[own]] = np.minimum(least[options.time[own]], time_costs[own])
            for variable, patterns in self.variables[number]:
                costs[variable] = costs[variable] + patterns.holds @ least[patterns.times]
        return np.concatenate(costs)

    def _add_variable(self, values: int) -> int:
        self.costs.append(np.zeros(values))
        return len(self.costs) - 1

    def _all_diagrams(self) -> Iterator[Diagram | None]:
        """Yield the diagrams of each person, after those of their series, and then those of other hard rules.

        None stands for one that is too large.
        """
        series_of = [sorted({self._series_of[cls] for cls in person.classes}) for person in self._people]
        own = {some[0]: person for some, person in zip(series_of, self._people) if len(some) == 1}
        done: set[int] = set()
        for person, some in zip(self._people, series_of):
            for number in sorted(set(some) - done):
                yield self._week_of_series(number, own.get(number, Person((), [])))
            done.update(some)
            if len(some) > 1:
                yield from self._diagrams_of_person(person, some)
        for clique in self._cliques([one.apart for one in self.series], self._kept_apart):
            for days in self._like_days(clique):
                day = self._day(clique, days)
                yield day and finish(day[0], np.zeros(len(day[2])))
        for clique in self._cliques([one.on_other_days for one in self.series], set()):
            for days in self._like_days(clique):
                yield self._one_on_a_day(clique, days)

    def _week_of_series(self, number: int, own: Person) -> Diagram | None:
        """Bind a series' days, so that it has all its lessons, and price the tallies on it alone."""
        days, lessons = [], len(self.series[number].classes)
        for variable, patterns in self.variables[number]:
            self.costs[variable], sums = self._measurer.of_days(own, *patterns)
            days.append((variable, np.column_stack([patterns.holds.sum(axis=1), sums])))
        return _week(
            days,
            lambda sums: np.where(sums[:, 0] == lessons, self._measurer.of_weeks(own, sums[:, 1:]), np.inf),
        )

    def _diagrams_of_person(self, person: Person, some: list[int]) -> Iterator[Diagram | None]:
        """Yield a diagram for each of a person's days, and one for the week if some rule sums the days."""
        week, all_days = [], self._like_days(some)
        for days in all_days:
            if not (day := self._day(some, days)):
                yield None
                return
            layers, times, holds = day
            costs, sums = self._measurer.of_days(person, days, times, holds)
            if sums.size:  # a last layer hands the day's part of the sums to the week
                distinct, value = np.unique(sums, axis=0, return_inverse=True)
                variable, nodes = self._add_variable(len(distinct)), np.argsort(value.ravel(), kind="stable")
                layers.append(Layer(variable, value.ravel()[nodes], nodes, nodes, len(nodes)))
                week.append((variable, distinct))
            yield finish(layers, costs)
        if len(week) == len(all_days):
            yield _week(week, lambda sums: self._measurer.of_weeks(person, sums))

    def _day(self, some: list[int], days: int) -> tuple[list[Layer], Array, Array] | None:
        """Unfold the patterns of a clique of series on a day.

        Returns the layers, the day's times, and which of them are taken in each last node. A state has a bit
        for each time.
        """
        table = self.data.times.table
        held = [day for number in some for day in self.variables[number] if day[1].days & days]
        times = np.unique(np.concatenate([patterns.times for _, patterns in held]))
        times = times[table[times, DAYS] & days != 0]
        if len(times) >= WORD_BITS:
            return None
        bits = 1 << np.arange(len(times))
        overlapping = (self.data.times.gaps[np.ix_(times, times)] < 0) @ bits
        steps = []
        for variable, patterns in held:
            holds = patterns.holds @ (patterns.times[:, None] == times)
            steps.append(Step(variable, holds @ bits, np.bitwise_or.reduce(holds * overlapping, axis=1)))
        if not (unfolded := unfold(steps)):
            return None
        self._kept_apart.update(combinations(some, 2))
        layers, states = unfolded
        return layers, times, states[:, None] & bits != 0

    def _one_on_a_day(self, clique: list[int], days: int) -> Diagram | None:
        """Let at most one of some series meet on a day."""
        steps = []
        for number in clique:
            for variable, patterns in self.variables[number]:
                meets = patterns.holds[:, self.data.times.table[patterns.times, DAYS] & days != 0]
                if meets.size:
                    is_used = meets.max(axis=1).astype(np.int64)
                    steps.append(Step(variable, is_used, is_used))
        unfolded = unfold(steps)
        return unfolded and finish(unfolded[0], np.zeros(len(unfolded[1])))

    def _like_days(self, some: list[int]) -> list[int]:
        """Split the days on which some series may meet into sets that none of their times tells apart."""
        times = np.concatenate([day.times for number in some for day in self.series[number].patterns])
        masks = set(self.data.times.table[times, DAYS].tolist())
        alike = alike_weeks((Time(1, 0, 0, mask) for mask in masks), 7)
        return sorted(days for days in alike if any(days & mask for mask in masks))

    def _cliques(
        self, neighbours: list[frozenset[int]], covered: set[tuple[int, int]]
    ) -> Iterator[list[int]]:
        """Cover the pairs of neighbouring series with cliques. `neighbours` holds classes."""
        known = self._series_of
        near = [{known[cls] for cls in own if cls in known} - {n} for n, own in enumerate(neighbours)]
        for first, others in enumerate(near):
            for second in sorted(others):
                if first < second and (first, second) not in covered:
                    clique, common = [first, second], others & near[second]
                    while common:
                        clique.append(min(common))
                        common = common & near[clique[-1]]
                    covered.update(combinations(sorted(clique), 2))
                    yield sorted(clique)


def _week(days: list[tuple[int, Array]], price: Callable[[Array], Array]) -> Diagram | None:
    """Make the diagram that adds up a row of numbers from each day's value, and prices the sums."""
    sizes = (np.sum([rows.max(axis=0) for _, rows in days], axis=0) + 1).tolist()
    if math.prod(sizes) >= 1 << WORD_BITS:
        return None
    places = np.cumprod([1, *sizes[:-1]])
    unfolded = unfold(
        [Step(variable, rows @ places, np.zeros(len(rows), np.int64)) for variable, rows in days]
    )
    return unfolded and finish(unfolded[0], price(unfolded[1][:, None] // places % sizes))
