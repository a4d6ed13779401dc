"""Prices every place of one lifted class. What does not depend on the room is found once for each time."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property

from soft_tt.editor.ledger import ROOM_FAULTS, Ledger, rule_faults
from soft_tt.editor.links import RulePair
from soft_tt.editor.pauses import Pauses
from soft_tt.editor.set_rules import SetRules
from soft_tt.editor.time_index import TimeIndex
from soft_tt.editor.usage import Usage
from soft_tt.model.kinds import Family, Kind, Trait
from soft_tt.model.times import Time
from soft_tt.model.timetable import Placement
from soft_tt.scoring import hard
from soft_tt.scoring.assessment import room_penalty
from soft_tt.scoring.hard import Fault, FaultKind
from soft_tt.scoring.idle import weekly_hours
from soft_tt.scoring.rules import Breach
from soft_tt.scoring.rules.pairs import cannot_attend_both, pair_holds


@dataclass(frozen=True)
class Spot:
    """One place for the lifted class, with every other class staying where it is."""

    place: Placement
    difference: int  # in the total
    faults: list[Fault]  # that it would newly break
    clashes: dict[str, int]

    @property
    def has_room(self) -> bool:
        return not any(fault.kind in ROOM_FAULTS for fault in self.faults)


@dataclass
class _AtTime:
    """What a time costs and breaks in any room, and what is left to be judged in each room."""

    cost: int
    faults: list[Fault] = field(default_factory=list)
    clashes: dict[str, int] = field(default_factory=dict)
    occupants: dict[str | None, list[str]] = field(default_factory=dict)  # by room
    closed: set[str] = field(default_factory=set)
    near_students: dict[str, int] = field(default_factory=dict)  # a long walk would make these clash
    near_colleagues: list[tuple[str, str]] = field(default_factory=list)
    room_pairs: list[RulePair] = field(default_factory=list)


class Lift:
    """Takes one class out of a ledger's timetable, and prices the places where it could be put down."""

    def __init__(self, ledger: Ledger, name: str) -> None:
        self.ledger, self.name, self.links, self.problem = ledger, name, ledger.links, ledger.problem
        problem, links = self.problem, self.links
        self.cls, self.here = problem.class_by_id[name], ledger.placements.get(name)
        self._others = {other: place for other, place in ledger.placements.items() if other != name}
        self._trial = dict(self._others)  # with the class at the place in hand, for the wording of faults
        self._placed = TimeIndex((other, place.time) for other, place in self._others.items())
        self._closures = TimeIndex((room, t) for room in self.cls.rooms or () for t in problem.closures(room))
        self._colleagues = [pair for pair in links.colleagues(name) if pair[1] in self._others]
        self._pairs_if_near: dict[str, list[RulePair]] = defaultdict(list)
        self._other_pairs: list[RulePair] = []
        for pair in links.rule_pairs(name):
            if (other := pair.second if pair.first == name else pair.first) in self._others:
                is_local = pair.rule.kind.has(Trait.KEEPS_APART)
                (self._pairs_if_near[other] if is_local else self._other_pairs).append(pair)
        self._set_rules = SetRules(ledger, name)
        self._usages = [Usage(problem, limit, self._others) for limit in links.limits(name)]
        has_idle_cost = problem.weights.idle and links.weeks[name]
        self._pauses = Pauses(problem, self._others, links.weeks[name]) if has_idle_cost else None
        self._times: dict[Time, _AtTime] = {}
        self._rooms: dict[int, list[tuple[int, str | None]]] = {}

    def spot(self, time: Time, room: str | None) -> Spot:
        cost, faults, clashes = self._price(Placement(time, room))
        return Spot(Placement(time, room), cost - self._present_cost, faults, clashes)

    def best_spot(self, time: Time, displacing: bool = False) -> Spot:
        """Keeps the class's own room if that is free, and otherwise takes the best free one.

        Where none is free, the spot is in the room that is easiest to clear. With `displacing`, the class
        also keeps its room if only those are in it who must leave that time anyway.
        """
        at, best = self._at(time), None
        if self.here and self._is_free(self.here.room, at):
            best = self.spot(time, self.here.room)
            if len(best.faults) == len(at.faults):
                return best
        elif self.here and displacing and self._rooms_to_clear(time).get(self.here.room) == 0:
            return self.spot(time, self.here.room)
        for least_cost, room in self._rooms_by_cost(time):
            is_clear = best is not None and len(best.faults) == len(at.faults)
            if best and is_clear and at.cost + least_cost - self._present_cost >= best.difference:
                break
            if self._is_free(room, at):
                spot = self.spot(time, room)
                if not best or (len(spot.faults), spot.difference) < (len(best.faults), best.difference):
                    best = spot
        return best or self.spot(time, next(iter(self.rooms_to_clear(time)), self.here and self.here.room))

    def rooms_to_clear(self, time: Time) -> list[str | None]:
        """Lists the open rooms that are taken, first those that displace the fewest, and then its own."""
        taken, own = self._rooms_to_clear(time), self.here and self.here.room
        return sorted(taken, key=lambda room: (taken[room], room != own))

    def _rooms_to_clear(self, time: Time) -> dict[str | None, int]:
        at, rivals = self._at(time), self.rivals(time)
        return {
            room: len(set(occupants) - rivals)
            for _, room in self._rooms_by_cost(time)
            if room not in at.closed and (occupants := self._occupants(room, at))
        }

    def rivals(self, time: Time) -> set[str]:
        """Finds the classes at this time that it may never overlap. This is much quicker than pricing it."""
        return self._kept_apart.intersection(self._placed.overlapping(time))

    @cached_property
    def _kept_apart(self) -> set[str]:
        taught = {other for _, other in self._colleagues if not self.problem.may_share(self.name, other)}
        return taught.union(
            other
            for other, pairs in self._pairs_if_near.items()
            if any(pair.rule.penalty is None and pair.rule.keeps_apart for pair in pairs)
        )

    def _is_free(self, room: str | None, at: _AtTime) -> bool:
        return room in self._room_choices and room not in at.closed and not self._occupants(room, at)

    def _occupants(self, room: str | None, at: _AtTime) -> list[str]:
        return [name for kin in self.problem.kin.get(room or "", ()) for name in at.occupants.get(kin, ())]

    @cached_property
    def _room_choices(self) -> dict[str | None, int]:
        return self.cls.room_choices

    def _rooms_by_cost(self, time: Time) -> list[tuple[int, str | None]]:
        """Gives each room with the least that it can cost. Of equals, the smallest comes first."""
        problem, weights = self.problem, self.problem.weights
        meetings = problem.calendar.meetings(time) if weights.over_capacity else 0
        if meetings not in self._rooms:
            costs = {
                room: weights.room * penalty
                + weights.over_capacity * meetings * problem.missing_seats(self.cls, room)
                for room, penalty in self._room_choices.items()
            }
            seats = {room: problem.room_by_id[room].capacity or 0 for room in self.cls.rooms or ()}
            order = sorted(costs, key=lambda room: (costs[room], room is None, seats.get(room or "", 0)))
            self._rooms[meetings] = [(costs[room], room) for room in order]
        return self._rooms[meetings]

    @cached_property
    def _present_cost(self) -> int:
        if self.here:
            return self._price(self.here)[0]
        return self._set_rules.present_cost + self._idle_cost(None)

    def _idle_cost(self, time: Time | None) -> int:
        """Prices everybody's idle hours, since they are rounded only once."""
        if not self._pauses:
            return 0
        minutes = self._idle_minutes_of_others + (self._pauses.added_minutes(time) if time else 0)
        return self.problem.weights.idle * weekly_hours(self.problem, minutes)

    @cached_property
    def _idle_minutes_of_others(self) -> int:
        own = self._pauses.added_minutes(self.here.time) if self._pauses and self.here else 0
        return self.ledger.idle_minutes - own

    def _at(self, time: Time) -> _AtTime:
        if time not in self._times:
            self._times[time] = self._price_time(time)
        return self._times[time]

    def _price_time(self, time: Time) -> _AtTime:
        problem, name, weights = self.problem, self.name, self.problem.weights
        self._trial[name] = place = Placement(time, None)
        at = _AtTime(weights.time * self.cls.times.get(time, 0) + self._idle_cost(time))
        if time not in self.cls.times:
            at.faults += [
                f for f in hard.placement_faults(problem, self.cls, place) if f.kind is FaultKind.TIME
            ]
        at.closed = set(self._closures.overlapping(time))
        shared, pairs = self.links.shared_students[name], list[RulePair]()
        is_overlapping = dict.fromkeys(self._placed.overlapping(time, self.links.longest_walk), False)
        is_overlapping |= dict.fromkeys(self._placed.overlapping(time), True)
        for other, overlaps in is_overlapping.items():
            if other in shared:
                (at.clashes if overlaps else at.near_students)[other] = shared[other]
            for pair in self._pairs_if_near.get(other, ()):
                needs_rooms = not overlaps and pair.rule.kind == Kind.SAME_ATTENDEES
                (at.room_pairs if needs_rooms else pairs).append(pair)
            if overlaps and not problem.may_share(name, other):
                at.occupants.setdefault(self._others[other].room, []).append(other)
        for instructor, other in self._colleagues:
            if is_overlapping.get(other):
                at.faults += hard.instructor_faults(problem, self._trial, instructor, name, other)
            elif other in is_overlapping:
                at.near_colleagues.append((instructor, other))
        for pair in self._other_pairs:
            (pairs if pair.rule.kind.family is Family.TIME_PAIRS else at.room_pairs).append(pair)
        cost, faults = self._price_pairs(pairs)
        set_cost, worsened = self._set_rules.at_time(time)
        at.cost += cost + set_cost + weights.student * sum(at.clashes.values())
        at.faults = self._new(at.faults + faults) + rule_faults(self.problem, self._trial, worsened)
        at.faults += self._resource_faults(time)
        return at

    def _price(self, place: Placement) -> tuple[int, list[Fault], dict[str, int]]:
        problem, name, weights, (time, room) = self.problem, self.name, self.problem.weights, place
        at = self._at(time)
        self._trial[name] = place
        cost, faults = self._price_pairs(at.room_pairs)
        if not self._is_free(room, at):
            faults += [f for f in hard.placement_faults(problem, self.cls, place) if f.kind in ROOM_FAULTS]
            for other in self._occupants(room, at):
                faults.append(hard.room_fault(name, other, room, self._others[other].room))
        for instructor, other in at.near_colleagues:
            faults += hard.instructor_faults(problem, self._trial, instructor, name, other)
        walks = {
            other: students
            for other, students in at.near_students.items()
            if cannot_attend_both(problem, place, self._others[other])
        }
        set_cost, worsened = self._set_rules.in_room(place)
        cost += set_cost + weights.student * sum(walks.values())
        cost += weights.room * room_penalty(problem, self.cls, place)
        if missing := problem.missing_seats(self.cls, room):
            cost += weights.over_capacity * missing * problem.calendar.meetings(time)
        clashes = at.clashes | walks
        faults = [*at.faults, *self._new(faults), *rule_faults(self.problem, self._trial, worsened)]
        return at.cost + cost, [*faults, *self._cap_faults(clashes)], clashes

    def _price_pairs(self, pairs: Sequence[RulePair]) -> tuple[int, list[Fault]]:
        problem, trial = self.problem, self._trial
        broken = [
            Breach(rule, (a, b), rule.penalty or 0)
            for rule, a, b in pairs
            if not pair_holds(problem, rule, trial[a], trial[b])
        ]
        if not broken:
            return 0, []
        return problem.weights.rule * sum(b.penalty for b in broken), rule_faults(self.problem, trial, broken)

    def _new(self, faults: list[Fault]) -> list[Fault]:
        return [fault for fault in faults if not self.ledger.already_has(fault, self._trial)]

    def _resource_faults(self, time: Time) -> Iterator[Fault]:
        for usage in self._usages:
            limit, present = usage.limit, self.ledger.strains[usage.limit]
            strain = usage.strain_with(time, self.cls.demand(limit.resource))
            if strain.over > present.over:
                text = f"more than {limit.max} of resource {limit.resource} would be in use"
                yield Fault(
                    FaultKind.RESOURCE_MAXIMUM, tuple(usage.users_at(time)), hard.cited(text, limit.source)
                )
            if strain.under > present.under:
                text = f"less than {limit.min} of resource {limit.resource} would be left in use"
                yield Fault(FaultKind.RESOURCE_MINIMUM, (), hard.cited(text, limit.source))

    def _cap_faults(self, clashes: dict[str, int]) -> Iterator[Fault]:
        if self.links.goal.is_about_fairness:
            name, present = self.name, self.ledger.conflicts
            risen = Counter[str]()
            for other, students in clashes.items():
                if (min(name, other), max(name, other)) not in self.ledger.clashes:
                    risen[other] = present[other] + students
            if sum(clashes.values()) > present[name]:
                risen[name] = sum(clashes.values())
            yield from self.ledger.cap_faults(risen)
