"""Says what each rule on all the places of its classes means."""

from soft_tt.model.kinds import Kind
from soft_tt.model.problem import Problem
from soft_tt.model.rules import Rule
from soft_tt.model.timetable import Placement
from soft_tt.scoring.rules.pairs import precedes


def whole_excess(problem: Problem, rule: Rule, places: list[Placement]) -> int:
    match rule.kind:
        case Kind.MAX_ROOMS:
            return max(0, len({room for _, room in places if room}) - rule.args[0])
        case Kind.PRECEDENCE_OF_ANY:
            if len(places) < max(2, len(rule.classes)):
                return 0
            return int(not any(precedes(problem, time, places[-1].time) for time, _ in places[:-1]))
    raise ValueError(f"{rule.kind} is not a rule on all its classes at once")
