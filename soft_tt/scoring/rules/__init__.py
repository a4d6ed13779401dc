"""Finds where rules are broken, and what that costs."""

from collections.abc import Mapping
from dataclasses import dataclass

from soft_tt.model.kinds import Family
from soft_tt.model.problem import Problem
from soft_tt.model.rules import Rule
from soft_tt.model.timetable import Placement
from soft_tt.scoring.rules.dates import date_excess
from soft_tt.scoring.rules.pairs import pair_holds
from soft_tt.scoring.rules.whole import whole_excess


@dataclass(frozen=True)
class Breach:
    """Records a broken rule, the classes that break it, and its unweighted cost, which is 0 if it is hard."""

    rule: Rule
    classes: tuple[str, ...]
    penalty: int
    excess: int = 1  # in the rule's own unit, over the term


def breaches(problem: Problem, rule: Rule, placements: Mapping[str, Placement]) -> list[Breach]:
    """Lists where a rule is broken. The rule must be one of `Rulebook.in_force`."""
    if rule.kind.is_pairwise:
        return [
            Breach(rule, (a, b), rule.penalty or 0)
            for a, b in rule.pairs()
            if a in placements
            and b in placements
            and not pair_holds(problem, rule, placements[a], placements[b])
            if not problem.is_waived(rule.kind, a, b)
        ]
    places = {
        name: placements[name]
        for name in rule.classes
        if name in placements and rule.counts(placements[name].time)
    }
    measure = date_excess if rule.kind.family is Family.DATES else whole_excess
    excess = measure(problem, rule, list(places.values()))
    cost = (rule.penalty or 0) * excess // rule.divisor(problem.term.weeks, problem.slot)
    return [Breach(rule, tuple(places) or rule.classes, cost, excess)] if excess else []
