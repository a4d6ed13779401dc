"""Prices, for a lifted class, the rules that judge a set of classes at once, such as a person's week."""

from collections import Counter
from collections.abc import Iterable

from soft_tt.editor.ledger import Ledger
from soft_tt.model.kinds import Trait
from soft_tt.model.rules import Rule
from soft_tt.model.times import Time
from soft_tt.model.timetable import Placement
from soft_tt.scoring.rules import Breach, breaches


class SetRules:
    """Each method gives the weighted cost of its rules, and the hard ones that would get worse."""

    def __init__(self, ledger: Ledger, name: str) -> None:
        self._ledger, self._name, self._trial = ledger, name, dict(ledger.placements)
        rules = ledger.links.set_rules(name)
        # Many people have the same week, and their rules are then judged once.
        first: dict[object, Rule] = {}
        self._copies: Counter[int] = Counter()
        for rule in rules:
            meaning = (
                rule.kind,
                rule.args,
                rule.classes,
                rule.penalty,
                rule.window,
                rule.excused,
                rule.per_term,
            )
            self._copies[id(first.setdefault(meaning, rule))] += 1
        self._of_times = [rule for rule in first.values() if not rule.kind.has(Trait.NEEDS_ROOMS)]
        self._of_rooms = [rule for rule in first.values() if rule.kind.has(Trait.NEEDS_ROOMS)]
        present = (ledger.set_breaches.get(id(rule)) for rule in rules)
        self.present_cost = ledger.problem.weights.rule * sum(breach.penalty for breach in present if breach)

    def at_time(self, time: Time) -> tuple[int, list[Breach]]:
        return self._price(self._of_times, Placement(time, None))

    def in_room(self, place: Placement) -> tuple[int, list[Breach]]:
        return self._price(self._of_rooms, place)

    def _price(self, rules: Iterable[Rule], place: Placement) -> tuple[int, list[Breach]]:
        ledger, trial = self._ledger, self._trial
        trial[self._name] = place
        broken = [breach for rule in rules for breach in breaches(ledger.problem, rule, trial)]
        penalty = sum(breach.penalty * self._copies[id(breach.rule)] for breach in broken)
        return ledger.problem.weights.rule * penalty, [b for b in broken if ledger.is_worsened_by(b, trial)]
