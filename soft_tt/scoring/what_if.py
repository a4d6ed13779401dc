"""Prices a move of one or two classes, by scoring only what the move touches."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass

from soft_tt.model.goal import Goal
from soft_tt.model.rules import Rule
from soft_tt.model.timetable import Placement
from soft_tt.scoring import hard
from soft_tt.scoring.assessment import Assessment, cap_faults, missing_seats, room_penalty
from soft_tt.scoring.hard import Fault
from soft_tt.scoring.idle import Week, total_idle, weekly_hours
from soft_tt.scoring.rules import breaches
from soft_tt.scoring.rules.pairs import cannot_attend_both, pair_holds

Changes = dict[str, Placement]


@dataclass(frozen=True)
class PricedChange:
    """Holds what a change to the timetable would cost, with every student staying in their classes."""

    changes: Changes
    difference: int  # in the total
    clashes: dict[tuple[str, str], int]  # of the moved classes, afterwards
    faults: list[Fault]  # the hard constraints that they would break
    idle_hours: int  # the change in them, where they have a weight


class WhatIf:
    """Prices changes to one timetable, and leaves that timetable as it was."""

    def __init__(self, result: Assessment, goal: Goal) -> None:
        self.result, self.goal, self.problem = result, goal, result.problem
        self.placements = dict(result.timetable.placements)
        self._shared: dict[str, list[tuple[str, int]]] = defaultdict(list)
        for (a, b), students in result.joint.items():
            self._shared[a].append((b, students))
            self._shared[b].append((a, students))
        self._rules: dict[str, list[Rule]] = defaultdict(list)
        for rule in result.rules:
            for name in rule.classes:
                self._rules[name].append(rule)
        self._weeks: dict[str, list[Week]] = defaultdict(list)
        if self.problem.weights.idle:
            for week in result.weeks:
                for name in week.classes:
                    self._weeks[name].append(week)
        self._in_room: dict[str | None, list[str]] = defaultdict(list)
        for name, placement in self.placements.items():
            self._in_room[placement.room].append(name)
        self._before: dict[tuple[str, ...], tuple[int, dict[tuple[str, str], int]]] = {}
        self._short_of: dict[object, list[Fault]] = {}

    def outcome(self, changes: Changes) -> PricedChange:
        """Prices giving these classes these places."""
        names = tuple(changes)
        if names not in self._before:
            self._before[names] = self._cost(names, [])
        before, old_clashes = self._before[names]
        kept = {name: self.placements.pop(name) for name in names if name in self.placements}
        self.placements |= changes
        faults = list(self._bookings(changes))
        after, clashes = self._cost(names, faults)
        faults += self._resources(changes)
        idle = self._idle_change(names)
        for name in names:
            del self.placements[name]
        self.placements |= kept
        if self.goal.is_about_fairness:
            conflicts = Counter(self.result.conflicts)
            for sign, pairs in ((-1, old_clashes), (1, clashes)):
                for pair, students in pairs.items():
                    conflicts.update(dict.fromkeys(pair, sign * students))
            faults += cap_faults(self.result, conflicts, self.goal)
        return PricedChange(changes, after - before + self.problem.weights.idle * idle, clashes, faults, idle)

    def best_at_each_time(self, name: str, most_rooms: int | None = None) -> list[PricedChange]:
        """Prices each of a class's times in its best room, or else in one with least in the way.

        `most_rooms` limits how many of the free rooms are priced at each time.
        """
        cls, outcomes = self.problem.class_by_id[name], []
        present = self.placements[name].room if name in self.placements else None
        rooms = sorted(cls.room_choices, key=lambda room: room != present)
        for time in sorted(cls.times, key=lambda time: (time.days & -time.days, time.days, time.start)):
            places = [{name: Placement(time, room)} for room in rooms]
            free = [changes for changes in places if not any(self._room_faults(changes))]
            if free or places:
                tried = map(self.outcome, free[:most_rooms] or places[:1])
                outcomes.append(min(tried, key=lambda outcome: (len(outcome.faults), outcome.difference)))
        return outcomes

    def has_another_room(self, name: str) -> bool:
        """Tells whether the class could stay at its time in some other room."""
        here = self.placements.get(name)
        rooms = [room for room in self.problem.class_by_id[name].rooms or () if here and room != here.room]
        return here is not None and any(
            not self.outcome({name: here._replace(room=room)}).faults for room in rooms
        )

    def swaps(self, name: str) -> Iterator[PricedChange]:
        """Yields the valid exchanges of time, of room, or of both with one other class."""
        mine, cls = self.placements.get(name), self.problem.class_by_id[name]
        for other, theirs in list(self.placements.items()):
            if mine is None or other == name or theirs.time not in cls.times:
                continue
            exchanges = {
                (theirs, mine),
                (Placement(theirs.time, mine.room), Placement(mine.time, theirs.room)),
            }
            for a, b in sorted(exchanges - {(mine, theirs)}, key=str):
                changes = {name: a, other: b}
                if not any(self._room_faults(changes)) and not (outcome := self.outcome(changes)).faults:
                    yield outcome

    def _cost(self, names: tuple[str, ...], faults: list[Fault]) -> tuple[int, dict[tuple[str, str], int]]:
        """Gives the cost that depends on these classes, without idle time, and their clashes.

        The hard rules that they break are added to `faults`.
        """
        problem, placements, weights = self.problem, self.placements, self.problem.weights
        cost, clashes = 0, dict[tuple[str, str], int]()
        for name in (name for name in names if name in placements):
            cls, here = problem.class_by_id[name], placements[name]
            cost += weights.time * cls.times.get(here.time, 0)
            cost += weights.room * room_penalty(problem, cls, here)
            cost += weights.over_capacity * missing_seats(problem, cls, here)
            for other, students in self._shared[name]:
                if (
                    students
                    and other in placements
                    and (other, name) not in clashes
                    and cannot_attend_both(problem, here, placements[other])
                ):
                    clashes[name, other] = students
        for rule in {id(rule): rule for name in names for rule in self._rules[name]}.values():
            if not rule.kind.is_pairwise or self._breaks_a_pair(rule, names):
                for breach in breaches(problem, rule, placements):
                    if rule.kind.is_pairwise and not set(breach.classes).intersection(names):
                        continue
                    cost += weights.rule * breach.penalty
                    if rule.penalty is None:
                        faults.append(hard.rule_fault(problem, placements, breach))
        return cost + weights.student * sum(clashes.values()), clashes

    def _idle_change(self, names: tuple[str, ...]) -> int:
        """Gives the change in idle hours. It starts from everybody's minutes, as hours are rounded once."""
        weeks = list({id(week): week for name in names for week in self._weeks[name]}.values())
        if not weeks:
            return 0
        attended = {name for week in weeks for name in week.classes}
        before, after = (
            total_idle(self.problem, {name: places[name] for name in attended if name in places}, weeks)
            for places in (self.result.timetable.placements, self.placements)
        )
        minutes = self.result.idle_minutes
        return weekly_hours(self.problem, minutes + after - before) - weekly_hours(self.problem, minutes)

    def _breaks_a_pair(self, rule: Rule, names: tuple[str, ...]) -> bool:
        """Tells whether a moved class breaks the rule. This spares a look at all of a large rule's pairs."""
        placed = [self.placements[name] for name in rule.classes if name in self.placements]
        moved = [
            index
            for index, name in enumerate(n for n in rule.classes if n in self.placements)
            if name in names
        ]
        return any(
            i != j and not pair_holds(self.problem, rule, placed[min(i, j)], placed[max(i, j)])
            for i in moved
            for j in range(len(placed))
        )

    def _room_faults(self, changes: Changes) -> Iterator[Fault]:
        for name, placement in changes.items():
            yield from hard.placement_faults(self.problem, self.problem.class_by_id[name], placement)
            for room in self.problem.kin.get(placement.room or "", ()):
                for other in self._in_room[room]:
                    is_there = other not in changes and self.placements[other].time.overlaps(placement.time)
                    if is_there and not self.problem.may_share(name, other):
                        yield hard.room_fault(name, other, placement.room, room)

    def _bookings(self, changes: Changes) -> Iterator[Fault]:
        """Yields the faults that the changes would make in rooms and for instructors."""
        yield from self._room_faults(changes)
        (first, a), *rest = changes.items()
        for second, b in rest:
            is_shared = b.room in self.problem.kin.get(a.room or "", ()) and a.time.overlaps(b.time)
            if is_shared and not self.problem.may_share(first, second):
                yield hard.room_fault(first, second, a.room, b.room)
        for name in changes:
            for instructor in self.problem.class_by_id[name].instructors:
                for other in self.problem.teaching[instructor]:
                    if other.id != name and other.id in self.placements:
                        yield from hard.instructor_faults(
                            self.problem, self.placements, instructor, name, other.id
                        )

    def _resources(self, changes: Changes) -> list[Fault]:
        classes = [self.problem.class_by_id[name] for name in changes]
        limits = [
            limit for limit in self.problem.resources if any(cls.demand(limit.resource) for cls in classes)
        ]
        key = tuple((name, placement.time) for name, placement in changes.items())
        if key not in self._short_of:
            self._short_of[key] = list(hard.resource_faults(self.problem, limits, self.placements))
        return self._short_of[key]
