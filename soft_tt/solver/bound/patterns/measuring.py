"""Prices sets of meetings under the tallies of one person, with the search's own measure of a date."""

import numpy as np

from soft_tt.solver.arrays.data import (
    COPIES,
    DAYS,
    DIVISOR,
    END_ROW,
    FIRST_ROW,
    IDLE,
    LIMIT,
    MODE,
    NONE,
    PENALTY,
    PER_TERM,
    SIGN,
    SPEC,
    WEEKLY,
    WEIGHT,
    Data,
)
from soft_tt.solver.arrays.ranges import Array, zeros
from soft_tt.solver.bound.patterns.people import Person
from soft_tt.solver.jit.bundle import Bundle, IntGrid, Ints, LongGrid
from soft_tt.solver.jit.compiler import entry_on_demand
from soft_tt.solver.rules.dates import measure_date
from soft_tt.solver.rules.meetings import RuleMeetings


class MeetingSets(Bundle):
    """Sets of meetings that are to be measured."""

    classes: Ints  # they take the times in any order, since a measure does not tell classes apart
    times: Ints
    holds: IntGrid  # [set, one of those times]: 1 or 0
    measures: LongGrid  # [set, row of the tally]


@entry_on_demand
def measure_sets(data: Data, meetings: RuleMeetings, sets: MeetingSets, tally: int, days: int) -> None:
    """Add up each set's measures on these days, in each row of the tally."""
    first = data.tallies.table[tally, FIRST_ROW]
    for number in range(len(sets.holds)):
        placed = 0
        for index in range(len(sets.times)):
            if sets.holds[number, index]:
                meetings.time[sets.classes[placed]] = sets.times[index]
                placed += 1
        for row in range(first, data.tallies.table[tally, END_ROW]):
            for day in range(7):
                if days >> day & 1:
                    measure = measure_date(data, meetings, tally, 1 << day, data.tallies.week_set[row])
                    sets.measures[number, row - first] += measure
        for index in range(placed):
            meetings.time[sets.classes[index]] = 0


class Measurer:
    """Gives the costs of days and of weeks. A broken hard rule costs infinity."""

    def __init__(self, data: Data) -> None:
        self.data = data
        self._meetings = RuleMeetings(
            seat_class=np.full(len(data.seats.heads), data.classes),
            **{name: zeros(data.classes + 1) for name in RuleMeetings._fields if name != "seat_class"},
        )

    def of_days(self, person: Person, days: int, times: Array, holds: Array) -> tuple[Array, Array]:
        """Return what each set of meetings costs on these days, and a row of what it adds to weekly sums."""
        costs, sums = np.zeros(len(holds)), [np.zeros((len(holds), 0), np.int64)]
        for tally in person.tallies:
            spec, weeks = self._spec(tally), self._week_counts(tally)
            measures = np.zeros((len(holds), len(weeks)), np.int64)
            sets = MeetingSets(classes=person.classes, times=times, holds=holds, measures=measures)
            measure_sets(self.data, self._meetings, sets, tally, days & spec[DAYS])
            if spec[MODE] == WEEKLY:
                sums.append(measures)
            elif spec[MODE] == PER_TERM:
                sums.append(measures @ weeks[:, None])
            else:
                costs += self._cost(tally, measures @ weeks)
        return costs, np.hstack(sums)

    def of_weeks(self, person: Person, sums: Array) -> Array:
        """Return what each row of weekly sums costs."""
        costs, first = np.zeros(len(sums)), 0
        for tally in person.tallies:
            spec = self._spec(tally)
            if spec[MODE] in (WEEKLY, PER_TERM):
                weeks = self._week_counts(tally) if spec[MODE] == WEEKLY else np.ones(1, np.int64)
                beyond = spec[SIGN] * (sums[:, first : first + len(weeks)] - spec[LIMIT])
                costs += self._cost(tally, np.maximum(beyond, 0) @ weeks)
                first += len(weeks)
        return costs

    def _cost(self, tally: int, excess: Array) -> Array:
        """Price a part of an excess. Each part is rounded down, so the parts cost no more than the whole."""
        spec, copies, idle = self._spec(tally), int(self.data.tallies.table[tally, COPIES]), self.data.idle
        if spec[PENALTY] == NONE:
            return np.where(excess > 0, np.inf, 0)
        if spec[MODE] == IDLE:
            return float(idle.weight) * (copies * excess // idle.divisor)
        return float(copies * spec[WEIGHT]) * (spec[PENALTY] * excess // spec[DIVISOR])

    def _spec(self, tally: int) -> list[int]:
        return self.data.specs.table[self.data.tallies.table[tally, SPEC]].tolist()

    def _week_counts(self, tally: int) -> Array:
        first, end = self.data.tallies.table[tally, [FIRST_ROW, END_ROW]]
        return self.data.tallies.week_count[first:end].astype(np.int64)
