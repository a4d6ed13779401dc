"""Prices moves and swaps of exams, without making them."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache

from soft_tt.model.exams.problem import ExamProblem
from soft_tt.model.exams.timetable import ExamPlacement
from soft_tt.model.timetable import Lock
from soft_tt.scoring.exams.breach import BreachKind, ExamBreach
from soft_tt.scoring.exams.ledger import ExamChanges, ExamLedger
from soft_tt.scoring.exams.room_choice import RoomChoice
from soft_tt.scoring.exams.rules import SAME_PERIOD, main_rooms
from soft_tt.scoring.exams.vacancies import Candidates, candidates_of

# These are the faults that other rooms might mend.
ROOM_KINDS = frozenset(
    {
        BreachKind.NO_ROOM,
        BreachKind.UNSUITABLE_ROOM,
        BreachKind.ROOM_CLOSED,
        BreachKind.TOO_MANY_ROOMS,
        BreachKind.ROOM_OVERFULL,
        BreachKind.NOT_EXCLUSIVE,
        BreachKind.NOT_ALONE,
        BreachKind.NESTED_ROOMS,
    }
)
_LIFTS_KEPT = 8


@dataclass(frozen=True)
class PricedExamChange:
    """Holds what some changes would cost and break. The first of them is the one that was asked for."""

    changes: ExamChanges
    difference: int  # in the total
    breaches: list[ExamBreach]  # all that would then be about the changed exams
    faults: list[ExamBreach]  # the hard constraints that it would newly break
    broken_locks: dict[str, Lock]

    @property
    def place(self) -> ExamPlacement | None:
        return next(iter(self.changes.values()))

    @property
    def is_allowed(self) -> bool:
        return not self.faults and not self.broken_locks

    @property
    def lacks_only_rooms(self) -> bool:
        return bool(self.faults) and all(fault.kind in ROOM_KINDS for fault in self.faults)

    @property
    def in_the_way(self) -> list[str]:
        """Lists the other exams behind the faults."""
        named = (name for fault in self.faults for name in fault.exams)
        return [name for name in dict.fromkeys(named) if name not in self.changes]

    @property
    def clashes(self) -> dict[str, int]:
        """Counts the people who would have a clash with each other exam, the worst first."""
        people = Counter[str]()
        for breach in self.breaches:
            if breach.kind is BreachKind.CLASH:
                people.update({name: breach.amount for name in breach.exams if name not in self.changes})
        return dict(people.most_common())


class Ties:
    """Knows which exams move as one, and how their students must be seated."""

    def __init__(self, problem: ExamProblem) -> None:
        self._problem, self._companies = problem, defaultdict[str, list[str]](list)
        self._tied = {exam.id: [exam.id] for exam in problem.exams}
        for exam in problem.exams:
            self._companies[problem.company[exam.id]].append(exam.id)
        for rule, first, second, _ in problem.rule_pairs:
            if rule.penalty is None and rule.kind in SAME_PERIOD and second not in self._tied[first]:
                joined = self._tied[first] + self._tied[second]
                self._tied.update(dict.fromkeys(joined, joined))
        self.candidates = lru_cache(64)(self._candidates)

    def in_period(self, name: str) -> list[str]:
        """Lists an exam, and then those that hard rules keep in its period."""
        return list(dict.fromkeys([*self.in_rooms(name), *self._tied[name]]))

    def in_rooms(self, name: str) -> list[str]:
        """Lists an exam, and then those that it meets together with."""
        return list(dict.fromkeys([name, *self._companies[self._problem.company[name]]]))

    def _candidates(self, name: str) -> list[Candidates]:
        exams = (self._problem.exam_by_id[mate] for mate in self.in_rooms(name))
        return candidates_of(self._problem, [exam for exam in exams if self._problem.needs_room(exam)])


class ExamWhatIf:
    """Plans and prices changes to one timetable. Exams that hard rules keep in one period move together."""

    def __init__(self, ledger: ExamLedger, locks: Mapping[str, Lock], ties: Ties | None = None) -> None:
        self.ledger, self.problem, self.locks = ledger, ledger.problem, locks
        self.ties = ties or Ties(ledger.problem)
        self._without = lru_cache(_LIFTS_KEPT)(lambda names: ledger.after(dict.fromkeys(names)))

    def after(self, changes: ExamChanges) -> "ExamWhatIf":
        return ExamWhatIf(self.ledger.after(changes), self.locks, self.ties)

    def price(self, changes: ExamChanges) -> PricedExamChange:
        lifted = self._without(frozenset(changes))
        effect = lifted.effect(changes)
        return self._priced(changes, lifted.total + effect.difference - self.ledger.total, effect.after)

    def each_period(self, name: str, rooms: Sequence[str] = ()) -> list[PricedExamChange]:
        return [self.move(name, period, rooms) for period in range(len(self.problem.periods))]

    def each_room(self, move: PricedExamChange) -> dict[str, PricedExamChange]:
        """Prices a move again in each room that is large enough for it, and in those that its exam has."""
        (name, place), *_ = move.changes.items()
        if not (place and (choice := self.room_choice(name, place.period))):
            return {}
        here = self.ledger.placements.get(name)
        own = here.room_ids if here and here.period == place.period else frozenset()
        size = sum(
            len(group.students) for group in self.ties.candidates(name) if not group.needs.has_own_room
        )
        rooms = [
            room.id
            for room in self.problem.rooms
            if room.seats is None or room.seats >= size or room.id in own
        ]
        if len(move.changes) > len(self.ties.in_rooms(name)):  # The others' rooms depend on the choice.
            return {room: self.move(name, place.period, [room]) for room in rooms}
        # What does not depend on the rooms is scored only once.
        lifted = self._without(frozenset(move.changes))
        of_rooms = lifted.effect(move.changes, is_of_rooms=True)
        rest = [breach for breach in move.breaches if breach not in of_rooms.after]
        found = {}
        for room in rooms:
            changes = move.changes | choice.named([room])
            effect = lifted.effect(changes, is_of_rooms=True)
            difference = move.difference - of_rooms.difference + effect.difference
            found[room] = self._priced(changes, difference, rest + effect.after)
        return found

    def move(self, name: str, period: int, rooms: Sequence[str] = ()) -> PricedExamChange:
        """Prices a move. With no rooms given, the exam keeps its own if they are free, or takes the best."""
        movers = self.movers(name, period)
        return self.price(self._seated(movers, dict.fromkeys(movers, period), {name: rooms}))

    def swap(self, name: str, other: str) -> PricedExamChange:
        """Exchanges the periods of two placed exams. Their rooms go too, unless it is better otherwise."""
        mine, theirs = self.ledger.placements[name], self.ledger.placements[other]
        periods = dict.fromkeys(self.movers(name, theirs.period), theirs.period)
        periods |= dict.fromkeys(self.movers(other, mine.period), mine.period)
        exchanged = {
            name: sorted(main_rooms(self.problem, theirs)),
            other: sorted(main_rooms(self.problem, mine)),
        }
        wishes = [exchanged] if mine.period == theirs.period else [exchanged, {}]
        ways = (self.price(self._seated(list(periods), periods, rooms)) for rooms in wishes)
        return min(ways, key=lambda way: (len(way.broken_locks), len(way.faults), way.difference))

    def swaps(self, name: str, moves: Iterable[PricedExamChange]) -> list[PricedExamChange]:
        """Prices a swap with each exam that alone forbids one of these moves, or alone clashes with it."""
        found, here = [], self.ledger.placements.get(name)
        for move in moves if here else ():
            rivals = move.in_the_way or list(move.clashes)
            if rivals and move.place and set(rivals) <= set(self.ties.in_period(rivals[0])):
                there = self.ledger.placements[rivals[0]].period
                if here and here.period != there == move.place.period:
                    found.append(self.swap(name, rivals[0]))
        return sorted((swap for swap in found if swap.is_allowed), key=lambda swap: swap.difference)

    def movers(self, name: str, period: int) -> list[str]:
        """Lists an exam, and the others that must go with it to a period."""
        placements, company = self.ledger.placements, self.ties.in_rooms(name)

        def is_there(exam: str) -> bool:
            return exam in placements and placements[exam].period == period

        if is_there(name):
            return company
        return [mate for mate in self.ties.in_period(name) if mate in company or not is_there(mate)]

    def room_choice(self, name: str, period: int) -> RoomChoice | None:
        """Returns None if the exam, and those that it meets together with, need no room."""
        return self._choice(self._without(frozenset(self.movers(name, period))), name, period)

    def _priced(self, changes: ExamChanges, difference: int, breaches: list[ExamBreach]) -> PricedExamChange:
        locks = {name: self.locks[name] for name, place in changes.items() if self._breaks_lock(name, place)}
        return PricedExamChange(changes, difference, breaches, self.ledger.newly_broken(breaches), locks)

    def _choice(self, ledger: ExamLedger, name: str, period: int) -> RoomChoice | None:
        groups = self.ties.candidates(name)
        return RoomChoice(ledger, groups, period, self.ledger.placements) if groups else None

    def _seated(
        self, names: Sequence[str], periods: Mapping[str, int], rooms: Mapping[str, Sequence[str]]
    ) -> ExamChanges:
        """Seats the exams in turn: first those whose rooms are settled, and then the largest."""
        changes: ExamChanges = {name: ExamPlacement(periods[name]) for name in names}
        leaders = {self.problem.company[name]: name for name in reversed(names)}.values()
        order = sorted(leaders, key=lambda name: self._turn(name, bool(rooms.get(name))))
        ledger = self._without(frozenset(names))
        for name in order:
            if choice := self._choice(ledger, name, periods[name]):
                kept = choice.own() if self._has_locked_rooms(name) else None
                seated = choice.named(rooms[name]) if rooms.get(name) else kept or choice.best()
                changes |= seated
                if name != order[-1]:
                    ledger = ledger.after(seated)
        return changes

    def _turn(self, name: str, has_named_rooms: bool) -> tuple[bool, int, str]:
        is_settled = has_named_rooms or self._has_locked_rooms(name)
        return not is_settled, -len(self.problem.exam_by_id[name].students), name

    def _has_locked_rooms(self, name: str) -> bool:
        return any(self.locks.get(mate) in ("room", "both") for mate in self.ties.in_rooms(name))

    def _breaks_lock(self, name: str, place: ExamPlacement | None) -> bool:
        lock, here = self.locks.get(name), self.ledger.placements.get(name)
        if lock is None or here is None:
            return False
        if place is None:
            return True
        return (lock != "room" and place.period != here.period) or (
            lock != "time" and place.room_ids != here.room_ids
        )
