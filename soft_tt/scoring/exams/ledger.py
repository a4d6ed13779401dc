"""Keeps the running costs of an exam timetable, by scoring again only what a change touches."""

from collections import Counter, defaultdict
from collections.abc import Hashable, Iterable, Iterator, Mapping
from dataclasses import dataclass
from enum import Enum, auto
from functools import cached_property, lru_cache
from itertools import chain
from typing import Any

from soft_tt.garbage import collected_seldom
from soft_tt.model.exams.problem import ExamProblem, Pair
from soft_tt.model.exams.solution import ExamScore
from soft_tt.model.exams.timetable import ExamPlacement
from soft_tt.model.kinds import Kind
from soft_tt.scoring.exams.assessment import score_figures
from soft_tt.scoring.exams.breach import BreachKind, ExamBreach
from soft_tt.scoring.exams.places import period_breaches, seating_breaches
from soft_tt.scoring.exams.rooms import Occupancy, RoomPeriod, exam_occupancy, occupants_of, sharing_breaches
from soft_tt.scoring.exams.rules import ROOM_TESTS, rule_breach
from soft_tt.scoring.exams.students import StudentCosts

ExamChanges = dict[str, ExamPlacement | None]  # None takes an exam out of the timetable
Placements = Mapping[str, ExamPlacement]
_MOST_KEPT_PAIRS = 10_000


class _Scored(Enum):
    """Names what one call of the scorer is about."""

    PERIOD = auto()
    SEATING = auto()
    ROOM = auto()
    PAIR = auto()
    STUDENT = auto()
    RULE = auto()

    __hash__ = object.__hash__  # The usual one is written in Python, and every look-up would call it.


_Entry = tuple[_Scored, Hashable]


class ExamLinks:
    """Holds what binds each exam to others, whatever the timetable."""

    def __init__(self, problem: ExamProblem) -> None:
        self.problem, self._costs = problem, StudentCosts(problem)
        self.pairs: dict[str, list[Pair]] = {exam.id: [] for exam in problem.exams}
        self.rules: dict[str, list[int]] = {exam.id: [] for exam in problem.exams}  # in `rule_pairs`
        self.room_rules: dict[str, list[int]] = {exam.id: [] for exam in problem.exams}
        for pair in problem.clashing:
            for name in pair:
                self.pairs[name].append(pair)
        for number, (rule, first, second, _) in enumerate(problem.rule_pairs):
            for name in (first, second):
                self.rules[name].append(number)
                if rule.kind in ROOM_TESTS or rule.kind is Kind.MEET_TOGETHER:
                    self.room_rules[name].append(number)
        # A third exam in one day is to a student what one too many is under `max_exams`.
        self._limits = {(2, 1), *((limit.most, limit.days) for limit in problem.load_limits)}
        self._members = {exam.id: frozenset(exam.students) for exam in problem.exams}
        self._common = lru_cache(_MOST_KEPT_PAIRS)(lambda a, b: self._members[a] & self._members[b])

    def students_at_risk(self, name: str, placements: Placements) -> set[str]:
        """Finds those for whom a placed exam may be one too many, and those who have needs of their own."""
        day_of, found = self.problem.day_of, self.problem.needs.keys() & self._members[name]
        day = day_of[placements[name].period]
        for most, days in self._limits:
            if most == 0:
                return set(self._members[name])
            near = [
                pair
                for pair in self.pairs[name]
                if (other := placements.get(pair[pair[0] == name])) and abs(day_of[other.period] - day) < days
            ]
            if len(near) >= most:
                sat = Counter(chain.from_iterable(self._common(*pair) for pair in near))
                found.update(student for student, exams in sat.items() if exams >= most)
        return found

    def score(
        self, what: _Scored, key: Any, placements: Placements, occupancy: Occupancy
    ) -> list[ExamBreach]:
        problem = self.problem
        if what is _Scored.PAIR:
            return self._costs.of_pair(key, placements)
        if what is _Scored.STUDENT:
            return list(self._costs.of_student(key, placements))
        if what is _Scored.ROOM:
            return list(sharing_breaches(problem, key, occupancy))
        if what is _Scored.RULE:
            breach = rule_breach(problem, problem.rule_pairs[key], placements)
            return [breach] if breach else []
        exam, place = problem.exam_by_id[key], placements.get(key)
        if what is _Scored.SEATING:
            return list(seating_breaches(problem, exam, place)) if place else []
        if place is None:
            return [ExamBreach(BreachKind.UNPLACED, (key,))]
        return list(period_breaches(problem, exam, place.period))


@dataclass(frozen=True)
class Effect:
    """Holds what some changes would do to a ledger."""

    placements: Placements
    occupancy: Occupancy
    entries: dict[_Entry, list[ExamBreach]]  # those that would differ
    before: list[ExamBreach]  # what these entries hold now
    after: list[ExamBreach]

    @property
    def difference(self) -> int:
        return sum(breach.cost or 0 for breach in self.after) - sum(
            breach.cost or 0 for breach in self.before
        )


@dataclass(frozen=True)
class ExamLedger:
    """Holds every breach of a timetable, under the call of the scorer that found it. It never changes."""

    links: ExamLinks
    placements: Placements
    occupancy: Occupancy
    figures: dict[str, int]  # by the keys of `ExamScore`
    entries: dict[_Entry, list[ExamBreach]]  # none is empty

    @classmethod
    @collected_seldom()
    def of(cls, problem: ExamProblem, placements: Placements) -> "ExamLedger":
        links, occupancy = ExamLinks(problem), exam_occupancy(problem, placements)
        keys: dict[_Scored, Iterable[Hashable]] = {
            _Scored.PERIOD: problem.exam_by_id,
            _Scored.SEATING: problem.exam_by_id,
            _Scored.ROOM: occupancy,
            _Scored.PAIR: problem.clashing,
            _Scored.STUDENT: problem.exams_of,
            _Scored.RULE: range(len(problem.rule_pairs)),
        }
        entries = {
            (what, key): breaches
            for what in keys
            for key in keys[what]
            if (breaches := links.score(what, key, placements, occupancy))
        }
        return cls(links, placements, occupancy, score_figures(chain(*entries.values())), entries)

    @property
    def problem(self) -> ExamProblem:
        return self.links.problem

    @property
    def total(self) -> int:
        return self.figures["total"]

    @property
    def score(self) -> ExamScore:
        return ExamScore(**self.figures)

    @property
    def breaches(self) -> Iterator[ExamBreach]:
        return chain.from_iterable(self.entries.values())

    @cached_property
    def unplaced(self) -> list[str]:
        return [exam.id for exam in self.problem.exams if exam.id not in self.placements]

    @cached_property
    def faults(self) -> list[ExamBreach]:
        """Lists the broken hard constraints, other than that an exam is unplaced."""
        return hard_ones(self.breaches)

    def after(self, changes: ExamChanges) -> "ExamLedger":
        effect, entries = self.effect(changes), dict(self.entries)
        for entry, breaches in effect.entries.items():
            if breaches:
                entries[entry] = breaches
            else:
                del entries[entry]
        return ExamLedger(
            self.links, effect.placements, effect.occupancy, self.figures_after(effect), entries
        )

    def figures_after(self, effect: Effect) -> dict[str, int]:
        figures = Counter(self.figures)
        figures.update(score_figures(effect.after))
        figures.subtract(score_figures(effect.before))
        return dict(figures)

    def effect(self, changes: ExamChanges, is_of_rooms: bool = False) -> Effect:
        """Works out what changes would do. With `is_of_rooms`, only what depends on their rooms is scored."""
        placements = dict(self.placements)
        for name, place in changes.items():
            if place:
                placements[name] = place
            else:
                placements.pop(name, None)
        occupancy, rooms = self._occupancy_after(changes)
        rules = self.links.room_rules if is_of_rooms else self.links.rules
        keys: dict[_Scored, Iterable[Hashable]] = {
            _Scored.SEATING: changes,
            _Scored.ROOM: rooms,
            _Scored.RULE: dict.fromkeys(number for name in changes for number in rules[name]),
        }
        if not is_of_rooms:
            keys[_Scored.PERIOD] = changes
            keys[_Scored.PAIR] = dict.fromkeys(pair for name in changes for pair in self.links.pairs[name])
            keys[_Scored.STUDENT] = sorted(self._students_touched(changes, placements))
        effect = Effect(placements, occupancy, {}, [], [])
        for what in keys:
            for key in keys[what]:
                old, new = (
                    self.entries.get((what, key), []),
                    self.links.score(what, key, placements, occupancy),
                )
                if new != old:
                    effect.entries[what, key] = new
                    effect.before.extend(old)
                    effect.after.extend(new)
        return effect

    def newly_broken(self, breaches: Iterable[ExamBreach]) -> list[ExamBreach]:
        """Picks the faults that this timetable does not have. One that it has, and no milder, is left out."""
        return [
            fault
            for fault in hard_ones(breaches)
            if not any(_is_no_worse(fault, old) for old in self._faults_by_exam.get(fault.exams[0], ()))
        ]

    @cached_property
    def _faults_by_exam(self) -> dict[str, list[ExamBreach]]:
        found = defaultdict(list)
        for fault in self.faults:
            for name in fault.exams:
                found[name].append(fault)
        return found

    def _occupancy_after(self, changes: ExamChanges) -> tuple[Occupancy, list[RoomPeriod]]:
        """Gives the new occupancy, with the rooms and periods whose score may differ."""
        problem, occupancy, touched = self.problem, dict(self.occupancy), dict[RoomPeriod, None]()
        for name, place in changes.items():
            exam, old = problem.exam_by_id[name], self.placements.get(name)
            for key, _ in occupants_of(problem, exam, old) if old else ():
                if staying := [occupant for occupant in occupancy.pop(key) if occupant.exam != name]:
                    occupancy[key] = staying
                touched[key] = None
            for key, occupant in occupants_of(problem, exam, place) if place else ():
                present = [*occupancy.get(key, ()), occupant]
                occupancy[key] = sorted(present, key=lambda one: problem.position[one.exam])
                touched[key] = None
        nested = ((other, period) for room, period in touched for other in sorted(problem.nested_rooms[room]))
        return occupancy, list(dict.fromkeys([*touched, *nested]))

    def _students_touched(self, changes: ExamChanges, placements: Placements) -> set[str]:
        found = set[str]()
        for name, place in changes.items():
            if name in self.placements:
                students = self.problem.exam_by_id[name].students
                found.update(student for student in students if (_Scored.STUDENT, student) in self.entries)
            if place:
                found |= self.links.students_at_risk(name, placements)
        return found


def hard_ones(breaches: Iterable[ExamBreach]) -> list[ExamBreach]:
    """Picks the broken hard constraints, other than that an exam is unplaced."""
    return [breach for breach in breaches if breach.cost is None and breach.kind is not BreachKind.UNPLACED]


def _is_no_worse(new: ExamBreach, old: ExamBreach) -> bool:
    if (new.kind, new.room, new.other_room, new.rule) != (old.kind, old.room, old.other_room, old.rule):
        return False
    # A breach has the period of its first exam, so one that has lost an exam may have another period.
    is_remnant = set(new.exams) < set(old.exams) and new.room is None
    if new.period != old.period and not (is_remnant or new.kind is BreachKind.RULE):
        return False
    are_among = set(new.exams) <= set(old.exams) and set(new.students) <= set(old.students)
    return are_among and new.amount <= old.amount
