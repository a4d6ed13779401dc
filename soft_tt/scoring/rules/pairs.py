"""What each rule between two classes means."""

from soft_tt.model.problem import Problem
from soft_tt.model.rules import Kind, Rule
from soft_tt.model.times import Time, members
from soft_tt.model.timetable import Placement


def cannot_attend_both(problem: Problem, a: Placement, b: Placement) -> bool:
    return a.time.overlaps(b.time, problem.walk(a.room, b.room))


def pair_holds(problem: Problem, rule: Rule, first: Placement, second: Placement) -> bool:
    a, b = first.time, second.time
    match rule.kind:
        case Kind.SAME_ATTENDEES:
            return not cannot_attend_both(problem, first, second)
        case Kind.NO_OVERLAP:
            return not a.overlaps(b)
        case Kind.OVERLAP:
            return a.overlaps(b)
        case Kind.SAME_START:
            return a.start == b.start
        case Kind.SAME_TIME:
            return _span(a, b) == max(a.minutes, b.minutes)
        case Kind.DIFFERENT_TIME:
            return a.start >= b.end or b.start >= a.end
        case Kind.SAME_DAYS:
            return a.days | b.days in (a.days, b.days)
        case Kind.DIFFERENT_DAYS:
            return a.days & b.days == 0
        case Kind.SAME_WEEKS:
            return a.weeks | b.weeks in (a.weeks, b.weeks)
        case Kind.DIFFERENT_WEEKS:
            return a.weeks & b.weeks == 0
        case Kind.SAME_ROOM:
            return first.room == second.room
        case Kind.DIFFERENT_ROOM:
            return first.room != second.room
        case Kind.PRECEDENCE:
            return a.end <= b.start if _first_date(a) == _first_date(b) else _first_date(a) < _first_date(b)
        case Kind.WORK_DAY:
            return _span(a, b) <= rule.args[0] or not a.shares_a_date(b)
        case Kind.MIN_GAP:
            return not a.overlaps(b, rule.args[0])
    raise ValueError(f"{rule.kind} is not a rule between two classes")


def _span(a: Time, b: Time) -> int:
    return max(a.end, b.end) - min(a.start, b.start)


def _first_date(time: Time) -> tuple[int, int]:
    return members(time.weeks)[0], members(time.days)[0]
