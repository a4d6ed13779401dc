"""What ties each class to others. It stays the same for as long as nobody changes section."""

from collections import defaultdict
from collections.abc import Iterator
from functools import cached_property
from typing import NamedTuple

from soft_tt.model.goal import Goal
from soft_tt.model.kinds import Trait
from soft_tt.model.rules import ResourceLimit, Rule
from soft_tt.scoring.assessment import Assessment
from soft_tt.scoring.idle import Week


class RulePair(NamedTuple):
    """Two classes that a rule binds, in the rule's order."""

    rule: Rule
    first: str
    second: str


class Links:
    """Looks up a class's students, rules and resources. Each table is built when it is first needed."""

    def __init__(self, result: Assessment, goal: Goal) -> None:
        self.result, self.problem, self.goal = result, result.problem, goal
        self._pairs: dict[str, list[RulePair]] = {}

    @cached_property
    def shared_students(self) -> dict[str, dict[str, int]]:
        shared: dict[str, dict[str, int]] = {name: {} for name in self.problem.class_by_id}
        for (a, b), students in self.result.joint.items():
            if students:
                shared[a][b] = shared[b][a] = students
        return shared

    @cached_property
    def weeks(self) -> dict[str, list[Week]]:
        """For each class, the weeks of those who attend it."""
        weeks: dict[str, list[Week]] = defaultdict(list)
        for week in self.result.weeks:
            for name in set(week.classes):
                weeks[name].append(week)
        return weeks

    @cached_property
    def longest_walk(self) -> int:
        return max((minutes for *_, minutes in self.problem.travel), default=0)

    @cached_property
    def _rules(self) -> dict[str, list[Rule]]:
        rules: dict[str, list[Rule]] = defaultdict(list)
        for rule in self.result.rules:
            for name in rule.classes:
                rules[name].append(rule)
        return rules

    def set_rules(self, name: str) -> list[Rule]:
        """Lists the rules that judge the class together with all their other classes."""
        return [rule for rule in self._rules[name] if not rule.kind.is_pairwise]

    def rule_pairs(self, name: str) -> list[RulePair]:
        """Lists the pairs that the class is in. A hard one is there once, however many people it binds."""
        if name not in self._pairs:
            pairs: dict[object, RulePair] = {}
            for rule in self._rules[name]:
                is_hard = rule.penalty is None
                meaning = (rule.kind, rule.args, rule.window, rule.excused) if is_hard else id(rule)
                for a, b in _pairs_with(rule, name) if rule.kind.is_pairwise else ():
                    if (meaning, a, b) not in pairs and not self.problem.is_waived(rule.kind, a, b):
                        pairs[meaning, a, b] = RulePair(rule, a, b)
            self._pairs[name] = list(pairs.values())
        return self._pairs[name]

    def colleagues(self, name: str) -> Iterator[tuple[str, str]]:
        """Gives each instructor of the class with each of their other classes."""
        for instructor in self.problem.class_by_id[name].instructors:
            for other in self.problem.teaching[instructor]:
                if other.id != name:
                    yield instructor, other.id

    def limits(self, name: str) -> list[ResourceLimit]:
        cls = self.problem.class_by_id[name]
        return [limit for limit in self.problem.resources if cls.demand(limit.resource)]


def _pairs_with(rule: Rule, name: str) -> list[tuple[str, str]]:
    place = rule.classes.index(name)
    earlier, later = rule.classes[:place], rule.classes[place + 1 :]
    if rule.kind.has(Trait.CHAINED):
        earlier, later = earlier[-1:], later[:1]
    return [*((other, name) for other in earlier), *((name, other) for other in later)]
