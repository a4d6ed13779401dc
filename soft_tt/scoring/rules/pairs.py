"""Says what each rule between two classes means."""

from soft_tt.model.kinds import Kind
from soft_tt.model.problem import Problem
from soft_tt.model.rules import Rule
from soft_tt.model.times import MIDNIGHT, Time, members, merge_times, unexcused_minutes
from soft_tt.model.timetable import Placement


def cannot_attend_both(problem: Problem, a: Placement, b: Placement) -> bool:
    """Tells whether two places overlap, or leave too little time to walk between them."""
    return a.time.overlaps(b.time, problem.walk(a.room, b.room))


def pair_holds(problem: Problem, rule: Rule, first: Placement, second: Placement) -> bool:
    """Tells whether the rule holds between two places, given in the order of the rule's classes."""
    a, b = first.time, second.time
    if rule.window and not (rule.counts(a) and rule.counts(b)):
        return True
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
            return precedes(problem, a, b)
        case Kind.WORK_DAY:
            return _span(a, b) <= rule.args[0] or not a.shares_a_date(b)
        case Kind.MIN_GAP:
            return not a.overlaps(b, rule.args[0])
        case Kind.MIN_GAP_AFTER:
            return not a.shares_a_date(b) or b.end <= a.start or b.start >= a.end + rule.args[0]
        case Kind.MIN_REST:
            return all(
                MIDNIGHT - eve.end + morning.start >= rule.args[0]
                or {date + 1 for date in _dates(problem, eve)}.isdisjoint(_dates(problem, morning))
                for eve, morning in ((a, b), (b, a))
            )
        case Kind.START_TOGETHER:
            return a.start == b.start and a.days == b.days and a.shares_a_date(b)
        case Kind.BACK_TO_BACK:
            excused = merge_times(rule.excused, problem.term.weeks) if rule.excused else []
            days, weeks = a.days & b.days, a.weeks & b.weeks
            first_date = Time(days & -days, 0, 0, weeks & -weeks)
            pause = unexcused_minutes(a.end, b.start, filter(first_date.shares_a_date, excused))
            return a.shares_a_date(b) and a.end <= b.start and pause <= rule.args[0]
        case Kind.MIN_DAYS_APART:
            return _days_apart(problem, a, b) >= rule.args[0]
        case Kind.MAX_DAYS_APART:
            return _days_apart(problem, a, b) <= rule.args[0]
        case Kind.BUILDING_GAP:
            buildings = {problem.building_of(place.room) for place in (first, second)}
            return len(buildings - {""}) < 2 or not a.overlaps(b, rule.args[0])
        case Kind.SAME_ROOM_IF_ADJACENT:
            touch = a.shares_a_date(b) and max(a.start, b.start) == min(a.end, b.end)
            return not touch or None in (first.room, second.room) or first.room == second.room
    raise ValueError(f"{rule.kind} is not a rule between two classes")


def precedes(problem: Problem, a: Time, b: Time) -> bool:
    """Tells whether the first meeting of `a` is over when that of `b` starts."""
    one, other = _dates(problem, a)[0], _dates(problem, b)[0]
    return a.end <= b.start if one == other else one < other


def _span(a: Time, b: Time) -> int:
    return max(a.end, b.end) - min(a.start, b.start)


def _dates(problem: Problem, time: Time) -> list[int]:
    """Lists the dates of a time, as days since the first of week 1."""
    return sorted(
        7 * week + problem.term.rank(day) for week in members(time.weeks) for day in members(time.days)
    )


def _days_apart(problem: Problem, a: Time, b: Time) -> int:
    """Counts the days between the nearest meetings of two times, within a week if they share one."""
    if a.weeks & b.weeks:
        a, b = a._replace(weeks=1), b._replace(weeks=1)
    return min(abs(one - other) for one in _dates(problem, a) for other in _dates(problem, b))
