"""What each rule on all the places of its classes means."""

from soft_tt.model.kinds import Kind
from soft_tt.model.problem import Problem
from soft_tt.model.rules import Rule
from soft_tt.model.timetable import Placement


def whole_excess(problem: Problem, rule: Rule, places: list[Placement]) -> int:
    match rule.kind:
        case Kind.MAX_ROOMS:
            return max(0, len({room for _, room in places if room}) - rule.args[0])
    raise ValueError(f"{rule.kind} is not a rule on all its classes at once")
