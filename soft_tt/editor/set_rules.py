"""Prices, for a lifted class, the rules that judge a set of classes at once, such as a person's week."""

from collections import Counter
from collections.abc import Iterable

from soft_tt.editor.ledger import Ledger
from soft_tt.model.kinds import Family, Trait
from soft_tt.model.problem import Problem
from soft_tt.model.rules import Rule
from soft_tt.model.times import Time
from soft_tt.model.timetable import Placement
from soft_tt.scoring.rules import Breach, breaches
from soft_tt.scoring.rules.dates import date_excess


class SetRules:
    """Each method gives the weighted cost of its rules, and the hard ones that would get worse."""

    def __init__(self, ledger: Ledger, name: str) -> None:
        self._ledger, self._name, self._trial = ledger, name, dict(ledger.placements)
        problem, rules = ledger.problem, ledger.links.set_rules(name)
        present = (ledger.set_breaches.get(id(rule)) for rule in rules)
        self.present_cost = problem.weights.rule * sum(breach.penalty for breach in present if breach)
        # Many people have the same week, and their rules are then judged once.
        distinct: dict[object, Rule] = {}
        self._copies: Counter[int] = Counter()
        for rule in rules:
            self._copies[id(distinct.setdefault((_meaning(rule), rule.classes, rule.penalty), rule))] += 1
        self._of_rooms: list[Rule] = []
        self._of_weeks: list[Rule] = []
        self._of_days: list[_DailyRule] = []
        known: dict[object, _Excesses] = {}
        for rule in distinct.values():
            if rule.kind.has(Trait.NEEDS_ROOMS):
                self._of_rooms.append(rule)
            elif rule.kind.family is Family.DATES and not rule.kind.has(Trait.WEEKLY):
                others = (ledger.placements.get(other) for other in rule.classes if other != name)
                times = [place.time for place in others if place and rule.counts(place.time)]
                excesses = known.setdefault(_meaning(rule), _Excesses(problem, rule))
                self._of_days.append(_DailyRule(rule, times, excesses))
            else:
                self._of_weeks.append(rule)
        self._buildings_suffice = all(rule.kind.family is Family.DATES for rule in self._of_rooms)
        self._in_rooms: dict[tuple[Time, str | None], tuple[int, list[Breach]]] = {}

    def at_time(self, time: Time) -> tuple[int, list[Breach]]:
        self._trial[self._name] = Placement(time, None)
        cost, worsened = self._price(self._of_weeks)
        daily_cost, daily_worsened = self._price_daily(time)
        return cost + daily_cost, worsened + daily_worsened

    def in_room(self, place: Placement) -> tuple[int, list[Breach]]:
        self._trial[self._name] = place
        if not self._of_rooms:
            return 0, []
        # Rules on dates know only a room's building.
        where = self._ledger.problem.building_of(place.room) if self._buildings_suffice else place.room
        if (place.time, where) not in self._in_rooms:
            self._in_rooms[place.time, where] = self._price(self._of_rooms)
        return self._in_rooms[place.time, where]

    def _price(self, rules: Iterable[Rule]) -> tuple[int, list[Breach]]:
        ledger, trial = self._ledger, self._trial
        broken = [breach for rule in rules for breach in breaches(ledger.problem, rule, trial)]
        penalty = sum(breach.penalty * self._copies[id(breach.rule)] for breach in broken)
        return ledger.problem.weights.rule * penalty, [b for b in broken if ledger.is_worsened_by(b, trial)]

    def _price_daily(self, time: Time) -> tuple[int, list[Breach]]:
        problem, penalty, unmet = self._ledger.problem, 0, []
        for daily in self._of_days:
            if excess := daily.excess_with(time):
                rule = daily.rule
                if rule.penalty is None:
                    unmet.append(rule)
                else:
                    each = rule.penalty * excess // rule.divisor(problem.term.weeks, problem.slot)
                    penalty += each * self._copies[id(rule)]
        return problem.weights.rule * penalty, self._price(unmet)[1]


def _meaning(rule: Rule) -> object:
    return rule.kind, rule.args, rule.window, rule.excused, rule.per_term


class _Excesses(dict[tuple[Time, ...], int]):
    """Remembers a rule's excess for each set of times. People whose weeks differ often share a day."""

    def __init__(self, problem: Problem, rule: Rule) -> None:
        self._problem, self._rule = problem, rule

    def __missing__(self, times: tuple[Time, ...]) -> int:
        self[times] = date_excess(self._problem, self._rule, [Placement(time, None) for time in times])
        return self[times]


class _DailyRule:
    """A rule whose excess is a sum over dates, so that a meeting changes it only on its own days."""

    def __init__(self, rule: Rule, others: list[Time], excesses: _Excesses) -> None:
        self.rule, self._others, self._excesses = rule, sorted(others), excesses
        self._without = excesses[tuple(self._others)]
        self._on_days: dict[int, tuple[Time, ...]] = {}

    def excess_with(self, time: Time) -> int:
        if not self.rule.counts(time):
            return self._without
        if (days := time.days) not in self._on_days:
            self._on_days[days] = tuple(t._replace(days=t.days & days) for t in self._others if t.days & days)
        others = self._on_days[days]
        return self._without + self._excesses[(*others, time)] - self._excesses[others]
