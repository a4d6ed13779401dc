"""Finds where rules are broken, and what that costs."""

from collections.abc import Mapping
from dataclasses import dataclass
from itertools import combinations

from soft_tt.model.problem import Problem
from soft_tt.model.rules import Rule
from soft_tt.model.timetable import Placement
from soft_tt.scoring.rules.dates import date_excess
from soft_tt.scoring.rules.pairs import pair_holds


@dataclass(frozen=True)
class Breach:
    """A broken rule: the classes that break it, and its unweighted cost (0 if it is hard)."""

    rule: Rule
    classes: tuple[str, ...]
    penalty: int


def breaches(problem: Problem, rule: Rule, placements: Mapping[str, Placement]) -> list[Breach]:
    names = tuple(name for name in rule.classes if name in placements)
    penalty = rule.penalty or 0
    if rule.kind.is_pairwise:
        return [
            Breach(rule, (a, b), penalty)
            for a, b in combinations(names, 2)
            if not pair_holds(problem, rule, placements[a], placements[b])
        ]
    excess = date_excess(rule, [placements[name].time for name in names])
    divisor = rule.kind.divisor(problem.term.weeks, problem.slot)
    return [Breach(rule, names, penalty * excess // divisor)] if excess else []
