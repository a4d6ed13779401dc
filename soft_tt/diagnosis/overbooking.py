"""Finds an instructor, a rule, some rooms or a resource that is asked for more time than there is.

The week is cut into cells, which are stretches that each time covers either wholly or not at all. If the
classes that can use only some cells need more than those cells supply, no timetable exists.
"""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from functools import cache
from typing import Any

import numpy as np

from soft_tt.diagnosis.cause import Basis, Cause, Ground, grounds_of, ids
from soft_tt.diagnosis.reasons import (
    InstructorOverbooked,
    MinimumMissedAtATime,
    MinimumMissedOverTheWeek,
    Reason,
    ResourceOverbooked,
    RoomsOverbooked,
    RuleOverbooked,
    Shortage,
)
from soft_tt.model.kinds import Kind
from soft_tt.model.parts import Class
from soft_tt.model.problem import Problem
from soft_tt.model.times import Time
from soft_tt.solver.arrays.data import DAYS, END, START, WEEKS
from soft_tt.solver.arrays.moments import cut_into_cells, gaps, time_table
from soft_tt.solver.arrays.ranges import Array

_MOST_SETS = 200  # of times, and of rooms, that are tried as the crowded ones
_MOST_ENTRIES = 6_000_000  # in the table of times against cells
_PLENTY = 1e9


def overbookings(problem: Problem) -> Iterator[Cause]:
    """Yields a cause for each instructor, rule, set of rooms and resource that has too little time."""
    yield from _instructors_and_rules(problem)
    yield from _rooms(problem)
    for resource in dict.fromkeys(limit.resource for limit in problem.resources):
        yield from _resource(problem, resource)


def _instructors_and_rules(problem: Problem) -> Iterator[Cause]:
    """Checks each set of classes that an instructor or a hard rule keeps apart."""
    # Many classes have the same times, so the quick look is taken once for each mix of sets of times.
    domains: dict[tuple[Time, ...], int] = {}
    domain_of = {cls.id: domains.setdefault(tuple(cls.times), len(domains)) for cls in problem.classes}
    times = list(domains)
    fit_in_turn = cache(lambda numbers: _fit_in_turn([times[number] for number in numbers]))

    def shortage_among(classes: list[Class]) -> Shortage | None:
        if fit_in_turn(tuple(sorted(domain_of[cls.id] for cls in classes))):
            return None
        demand = Demand(problem, classes, [])
        found = demand.shortage(np.ones((1, len(demand.cells))))
        return found[0] if found else None

    for name, classes in problem.teaching.items():
        if shortage := shortage_among(one_at_a_time(problem, classes)):
            yield Cause(InstructorOverbooked(name, shortage), Basis(shortage.classes, Ground.TIMES))
    for rule in problem.rulebook.fixed:
        if rule.penalty is None and rule.keeps_apart:
            classes = [problem.class_by_id[name] for name in rule.classes]
            if shortage := shortage_among(one_at_a_time(problem, classes, rule.kind)):
                grounds = grounds_of(problem, [rule])
                reason = RuleOverbooked(rule, shortage, is_of_a_group=Ground.GROUPS in grounds)
                yield Cause(reason, Basis(shortage.classes, grounds))


def one_at_a_time(problem: Problem, classes: list[Class], kind: Kind = Kind.SAME_ATTENDEES) -> list[Class]:
    """Picks the classes whose hours may be added up, as a rule of this kind keeps every two apart."""
    names = [cls.id for cls in classes if not problem.rides_along(cls.id)]
    if kind == Kind.SAME_ATTENDEES:
        names = problem.exclusive(names)
    return [problem.class_by_id[name] for name in names]


def _fit_in_turn(domains: Sequence[tuple[Time, ...]]) -> bool:
    """Tells whether each class finds a free time when they choose in turn, which spares the counting."""
    taken: list[Time] = []
    untried = {id(times): iter(times) for times in domains}
    for times in sorted(domains, key=len):
        free = next((time for time in untried[id(times)] if not any(map(time.overlaps, taken))), None)
        if free is None:
            return False
        taken.append(free)
    return True


def _rooms(problem: Problem) -> Iterator[Cause]:
    """Looks for some rooms that are open for less time than the classes confined to them need."""
    classes = one_at_a_time(problem, [cls for cls in problem.classes if None not in cls.room_choices])
    if not classes:
        return
    demand, index = (
        Demand(problem, classes, []),
        {room.id: number for number, room in enumerate(problem.rooms)},
    )
    # A room that is closed for part of a cell is of no use to a class that covers the cell.
    is_open = np.array(
        [~(gaps(time_table(room.closed), demand.cells) < 0).any(axis=0) for room in problem.rooms]
    )
    allowed = np.zeros((len(classes), len(index)), bool)
    for row, cls in zip(allowed, classes):
        row[[index[name] for name in cls.rooms or ()]] = True
    if found := demand.shortage(is_open, allowed):
        shortage, numbers = found
        rooms = tuple(problem.rooms[number].id for number in numbers)
        yield Cause(RoomsOverbooked(rooms, shortage), Basis(shortage.classes, Ground.TIMES | Ground.ROOMS))


def _resource(problem: Problem, resource: str) -> Iterator[Cause]:
    """Checks a resource's minimum at each moment and over the week, and then its maximum."""
    limits = tuple(limit for limit in problem.resources if limit.resource == resource)
    classes = [cls for cls in problem.classes if cls.demand(resource)]
    demand = Demand(problem, classes, [window for limit in limits for window in limit.windows])
    amounts = np.array([cls.demand(resource) for cls in classes], float)
    least, most = np.zeros(len(demand.cells)), np.full(len(demand.cells), _PLENTY)
    for limit in limits:
        inside = (gaps(time_table(limit.windows), demand.cells) < 0).any(axis=0)
        least[inside] = np.maximum(least[inside], limit.min)
        most[inside] = np.minimum(most[inside], _PLENTY if limit.max is None else limit.max)
    possible = np.minimum(most, amounts @ demand.reach[demand.domain_of])
    short = np.flatnonzero(least > possible)
    reason: Reason
    if len(short):
        cell = demand.cells[short[0]].tolist()
        time = Time(cell[DAYS], cell[START], cell[END], cell[WEEKS])
        reason = MinimumMissedAtATime(limits, time, round(least[short[0]]), round(possible[short[0]]))
        yield Cause(reason, Basis(ids(classes), Ground.TIMES))
        return
    required, offered = (
        least @ demand.minutes,
        amounts @ demand.each_class(np.where(least > 0, demand.minutes, 0), np.max),
    )
    if required > offered:
        reason = MinimumMissedOverTheWeek(limits, demand.weekly(required), demand.weekly(offered))
        yield Cause(reason, Basis(ids(classes), Ground.TIMES))
    elif classes and (found := demand.shortage(most[None], amounts=amounts)):
        shortage, _ = found
        yield Cause(ResourceOverbooked(limits, shortage), Basis(shortage.classes, Ground.TIMES))


class Demand:
    """Holds the cells that some classes can cover. Leaving cells out weakens a proof, but keeps it true."""

    def __init__(self, problem: Problem, classes: Sequence[Class], windows: list[Time]) -> None:
        self.classes, self.weeks = classes, problem.term.weeks
        domains: dict[frozenset[Time], int] = {}
        self.domain_of = np.array(
            [domains.setdefault(frozenset(cls.times), len(domains)) for cls in classes], int
        )
        index = {time: number for number, time in enumerate(sorted(set().union(*domains)))}
        self.domains = [np.array([index[time] for time in domain], int) for domain in domains]
        cells = cut_into_cells([*index, *windows], self.weeks)
        in_weeks = np.bitwise_count(cells[:, WEEKS]).astype(float)
        kept = np.argsort(-in_weeks, kind="stable")[: _MOST_ENTRIES // max(1, len(index))]
        self.cells, self.minutes = cells[kept], ((cells[:, END] - cells[:, START]) * in_weeks)[kept]
        self.covers = gaps(time_table(index), self.cells) < 0
        self.covers[[number for time, number in index.items() if not time.minutes]] = False
        self.reach = np.array([self.covers[domain].any(axis=0) for domain in self.domains]).reshape(
            len(domains), len(kept)
        )

    def weekly(self, minutes: float) -> int:
        return round(minutes / self.weeks)

    def each_class(self, measure: Array, extreme: Callable[[Array], Any]) -> Array:
        """Gives each class's least or greatest use over its times, where `measure` weighs the cells."""
        of_time = self.covers @ measure
        return np.array([extreme(of_time[domain]) for domain in self.domains])[self.domain_of]

    def _periods(self) -> Array:
        """Marks a few cells such that every time covers one of them. They are counted as periods."""
        chosen, left = np.zeros(len(self.cells)), self.covers.any(axis=1)
        held = self.covers.sum(axis=0)
        while left.any():
            cell = held.argmax()
            done = left & self.covers[:, cell]
            chosen[cell], held, left = 1, held - self.covers[done].sum(axis=0), left & ~done
        return chosen

    def shortage(
        self, supply: Array, allowed: Array | None = None, amounts: Array | None = None
    ) -> tuple[Shortage, list[int]] | None:
        """Finds the fewest classes that need more than their supply, and returns its rows with them.

        `supply` has a row for each unit, such as a room, and a column for each cell. `allowed` tells which
        units each class may use, and `amounts` how much of one it takes.
        """
        allowed = np.ones((len(self.classes), 1), bool) if allowed is None else allowed
        unit_sets, within_units = _sets_within(allowed)
        cell_sets, within_cells = _sets_within(self.reach)
        within_cells = within_cells[:, self.domain_of]
        for measure in (self.minutes, self._periods()):
            needs = self.each_class(measure, np.min) * (1 if amounts is None else amounts)
            # These three tables have a row for each set of units, and a column for each set of cells.
            needed = (within_units * needs) @ within_cells.T
            available = unit_sets @ ((supply * measure) @ cell_sets.T)
            sizes = np.where(needed > available + 1e-6, (within_units * 1.0) @ within_cells.T, np.inf)
            units, cells = np.unravel_index(sizes.argmin(), sizes.shape)
            if np.isfinite(sizes[units, cells]):
                confined = np.flatnonzero(within_units[units] & within_cells[cells] & (needs > 0))
                names = ids(self.classes[number] for number in confined.tolist())
                need, have = needed[units, cells], available[units, cells]
                if measure is self.minutes:
                    shortage = Shortage(names, self.weekly(need), self.weekly(have), "minutes")
                else:
                    shortage = Shortage(names, round(need), round(have), "periods")
                return shortage, np.flatnonzero(unit_sets[units]).tolist()
        return None


def _sets_within(rows: Array) -> tuple[Array, Array]:
    """Returns the commonest rows and their union, and a table of which rows are subsets of each."""
    common = Counter(row.tobytes() for row in rows).most_common(_MOST_SETS)
    sets = np.array([*(np.frombuffer(row, bool) for row, _ in common), rows.any(axis=0)])
    return sets, (~sets).astype(np.float32) @ rows.T.astype(np.float32) == 0
