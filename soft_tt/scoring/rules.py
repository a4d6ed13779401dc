"""What each of the 19 rules means."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass
from itertools import combinations, product

from soft_tt.model.problem import Problem
from soft_tt.model.rules import Kind, Rule
from soft_tt.model.times import Time, members
from soft_tt.model.timetable import Placement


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
    times = [placements[name].time for name in names]
    if rule.kind == Kind.MAX_DAYS:
        days = len({day for time in times for day in members(time.days)})
        excess, divisor = max(0, days - rule.args[0]), 1
    else:
        excess = sum(_excess_in_a_day(rule, day) for day in _by_date(times))
        divisor = problem.term.weeks * (problem.slot if rule.kind == Kind.MAX_DAY_LOAD else 1)
    return [Breach(rule, names, penalty * excess // divisor)] if excess else []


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


def _by_date(times: list[Time]) -> list[list[Time]]:
    dates = defaultdict(list)
    for time in sorted(times, key=lambda time: time.start):
        for date in product(members(time.weeks), members(time.days)):
            dates[date].append(time)
    return list(dates.values())


def _excess_in_a_day(rule: Rule, day: list[Time]) -> int:
    if rule.kind == Kind.MAX_DAY_LOAD:
        return max(0, sum(time.minutes for time in day) - rule.args[0])
    limit, pause = rule.args
    blocks: list[list[Time]] = []
    for time in day:
        if not blocks or time.start - _end(blocks[-1]) > pause:
            blocks.append([])
        blocks[-1].append(time)
    if rule.kind == Kind.MAX_BREAKS:
        return max(0, len(blocks) - 1 - limit)
    # One long class is not a long block, and neither are several that start together.
    return sum(block[0].start != block[-1].start and _end(block) - block[0].start > limit for block in blocks)


def _end(block: list[Time]) -> int:
    return max(time.end for time in block)
