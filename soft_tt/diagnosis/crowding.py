"""Counting arguments: an instructor, a group of rooms or a resource is asked for more than exists."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from functools import cache
from typing import Any, NamedTuple

import numpy as np

from soft_tt.diagnosis.cause import Cause, Ground, grounds_of, ids
from soft_tt.model.kinds import Kind
from soft_tt.model.parts import Class
from soft_tt.model.problem import Problem
from soft_tt.model.rules import Rule
from soft_tt.model.times import DAY_NAMES, Time, clock, members
from soft_tt.phrases import count, hours, listing
from soft_tt.scoring.hard import cited
from soft_tt.solver.arrays.data import DAYS, END, START, WEEKS
from soft_tt.solver.arrays.moments import cut_into_cells, gaps, time_table
from soft_tt.solver.arrays.ranges import Array

_MOST_SETS = 200  # of times, and of rooms, that are tried as the crowded ones
_MOST_ENTRIES = 6_000_000  # in the table of times against cells
_PLENTY = 1e9


class _Shortage(NamedTuple):
    units: list[int]  # the rows of the supply that are short
    text: str  # what they are asked for
    classes: tuple[str, ...]


def crowding(problem: Problem) -> Iterator[Cause]:
    crowds: list[tuple[str, list[Class], str, tuple[Rule, ...]]] = [
        (f"Instructor {name}", _one_at_a_time(problem, classes), "Give a class to someone else", ())
        for name, classes in problem.teaching.items()
    ]
    for rule in problem.rulebook.fixed:
        if rule.penalty is None and rule.keeps_apart:
            subject = rule.subject[:1].upper() + rule.subject[1:] or f"The rule {rule.label}"
            remedy = "Take a class away" if rule.subject else "Make it soft"
            classes = _one_at_a_time(problem, [problem.class_by_id[name] for name in rule.classes], rule.kind)
            crowds.append((cited(subject, rule.source), classes, remedy, (rule,)))
    domains: dict[tuple[Time, ...], int] = {}
    domain_of = {cls.id: domains.setdefault(tuple(cls.times), len(domains)) for cls in problem.classes}
    times = list(domains)
    fit = cache(lambda numbers: _fit_in_turn([times[number] for number in numbers]))
    for subject, classes, remedy, rules in crowds:
        if not fit(tuple(sorted(domain_of[cls.id] for cls in classes))):
            pool, grounds = _Pool(problem, classes, []), grounds_of(problem, rules)
            if shortage := pool.shortage(np.ones((1, len(pool.cells))), is_group=Ground.GROUPS in grounds):
                text = f"{subject} {shortage.text}. {remedy}, or allow more times."
                yield Cause(text, shortage.classes, grounds)
    yield from _rooms(problem)
    for resource in dict.fromkeys(limit.resource for limit in problem.resources):
        yield from _resource(problem, resource)


def _one_at_a_time(problem: Problem, classes: list[Class], kind: Kind = Kind.SAME_ATTENDEES) -> list[Class]:
    """Those whose hours may be added up, because a rule of this kind keeps every two of them apart."""
    names = [cls.id for cls in classes if not problem.rides_along(cls.id)]
    if kind == Kind.SAME_ATTENDEES:
        names = problem.exclusive(names)
    return [problem.class_by_id[name] for name in names]


def _fit_in_turn(domains: Sequence[tuple[Time, ...]]) -> bool:
    """A quick look that clears nearly every crowd: each class takes its first free time."""
    taken: list[Time] = []
    untried = {id(times): iter(times) for times in domains}
    for times in sorted(domains, key=len):
        free = next((time for time in untried[id(times)] if not any(map(time.overlaps, taken))), None)
        if free is None:
            return False
        taken.append(free)
    return True


def _rooms(problem: Problem) -> Iterator[Cause]:
    classes = _one_at_a_time(problem, [cls for cls in problem.classes if None not in cls.room_choices])
    if not classes:
        return
    pool, index = _Pool(problem, classes, []), {room.id: number for number, room in enumerate(problem.rooms)}
    # A room that is closed for part of a cell is of no use to a class that covers the cell.
    is_open = np.array(
        [~(gaps(time_table(room.closed), pool.cells) < 0).any(axis=0) for room in problem.rooms]
    )
    allowed = np.zeros((len(classes), len(index)), bool)
    for row, cls in zip(allowed, classes):
        row[[index[name] for name in cls.rooms or ()]] = True
    if shortage := pool.shortage(is_open, allowed):
        rooms = [problem.rooms[number].id for number in shortage.units]
        subject = (
            f"Room {rooms[0]}" if len(rooms) == 1 else f"The group of {len(rooms)} rooms {listing(rooms, 5)}"
        )
        text = f"{subject} {shortage.text}. Add a room, or allow these classes other rooms or more times."
        yield Cause(text, shortage.classes, Ground.TIMES | Ground.ROOMS)


def _resource(problem: Problem, resource: str) -> Iterator[Cause]:
    limits = [limit for limit in problem.resources if limit.resource == resource]
    classes = [cls for cls in problem.classes if cls.demand(resource)]
    pool = _Pool(problem, classes, [window for limit in limits for window in limit.windows])
    amounts = np.array([cls.demand(resource) for cls in classes], float)
    least, most = np.zeros(len(pool.cells)), np.full(len(pool.cells), _PLENTY)
    for limit in limits:
        inside = (gaps(time_table(limit.windows), pool.cells) < 0).any(axis=0)
        least[inside] = np.maximum(least[inside], limit.min)
        most[inside] = np.minimum(most[inside], _PLENTY if limit.max is None else limit.max)
    subject = cited(f"Resource {resource}", listing(filter(None, (limit.source for limit in limits)), 4))
    possible = np.minimum(most, amounts @ pool.reach[pool.domain_of])
    short = np.flatnonzero(least > possible)
    if len(short):
        cell = pool.cells[short[0]].tolist()
        when = f"{DAY_NAMES[members(cell[DAYS])[0]]} {clock(cell[START])}-{clock(cell[END])}"
        if problem.term.has_labels:
            when = problem.term.label(Time(cell[DAYS], cell[START], cell[END], cell[WEEKS]))
        text = (
            f"{subject} must have {least[short[0]]:.0f} in use on {when}, "
            f"but at most {possible[short[0]]:.0f} can be. "
            "Lower the minimum, or narrow its window."
        )
        yield Cause(text, ids(classes), Ground.TIMES)
    elif least @ pool.minutes > (offered := amounts @ pool.each_class(pool.minutes * (least > 0), np.max)):
        text = (
            f"{subject} must be in use for {pool.weekly(least @ pool.minutes)}, but its classes give at most "
            f"{pool.weekly(offered)}. Lower the minimum, or narrow its window."
        )
        yield Cause(text, ids(classes), Ground.TIMES)
    elif classes and (shortage := pool.shortage(most[None], amounts=amounts)):
        text = f"{subject} {shortage.text}. Raise its maximum, or allow more times."
        yield Cause(text, shortage.classes, Ground.TIMES)


class _Pool:
    """Classes that draw on the same supply. Leaving cells out weakens the argument but keeps it true."""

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

    def weekly(self, minutes: float) -> str:
        return f"{hours(round(minutes / self.weeks))} a week"

    def each_class(self, measure: Array, extreme: Callable[[Array], Any]) -> Array:
        of_time = self.covers @ measure
        return np.array([extreme(of_time[domain]) for domain in self.domains])[self.domain_of]

    def _periods(self) -> Array:
        """A few cells such that every time covers one. Each holds one class at a time."""
        chosen, left = np.zeros(len(self.cells)), self.covers.any(axis=1)
        held = self.covers.sum(axis=0)
        while left.any():
            cell = held.argmax()
            done = left & self.covers[:, cell]
            chosen[cell], held, left = 1, held - self.covers[done].sum(axis=0), left & ~done
        return chosen

    def shortage(
        self,
        supply: Array,
        allowed: Array | None = None,
        amounts: Array | None = None,
        is_group: bool = False,
    ) -> _Shortage | None:
        """Returns the smallest crowd that is found."""
        allowed = np.ones((len(self.classes), 1), bool) if allowed is None else allowed
        unit_sets, units_within = _sets_within(allowed)
        cell_sets, times_within = _sets_within(self.reach)
        times_within = times_within[:, self.domain_of]
        for measure in (self.minutes, self._periods()):
            needs = self.each_class(measure, np.min) * (1 if amounts is None else amounts)
            needed = (units_within * needs) @ times_within.T
            there = unit_sets @ ((supply * measure) @ cell_sets.T)
            sizes = np.where(needed > there + 1e-6, (units_within * 1.0) @ times_within.T, np.inf)
            units, cells = np.unravel_index(sizes.argmin(), sizes.shape)
            if np.isfinite(sizes[units, cells]):
                crowd = [
                    self.classes[number]
                    for number in np.flatnonzero(
                        units_within[units] & times_within[cells] & (needs > 0)
                    ).tolist()
                ]
                need, have = (
                    self.weekly(figure) if measure is self.minutes else count(round(figure), "period")
                    for figure in (needed[units, cells], there[units, cells])
                )
                names = listing((cited(cls.id, cls.source) for cls in crowd), 6)
                whose = f"{count(len(crowd), 'class')}: {names}"
                text = f"is needed for {need}, but has only {have} at the times open to {whose}"
                if is_group:
                    text = f"has {need} of lessons and only {have} to put them in, for {whose}"
                return _Shortage(np.flatnonzero(unit_sets[units]).tolist(), text, ids(crowd))
        return None


def _sets_within(rows: Array) -> tuple[Array, Array]:
    """The commonest rows and their union, and for each of them which rows are its subsets."""
    common = Counter(row.tobytes() for row in rows).most_common(_MOST_SETS)
    sets = np.array([*(np.frombuffer(row, bool) for row, _ in common), rows.any(axis=0)])
    return sets, (~sets).astype(np.float32) @ rows.T.astype(np.float32) == 0
