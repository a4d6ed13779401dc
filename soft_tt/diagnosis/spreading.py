"""Checks the rules that give each class an hour, a day or a room of its own, by counting those."""

from collections.abc import Iterator, Sequence
from functools import reduce
from operator import or_

from soft_tt.diagnosis.cause import Basis, Cause, Ground
from soft_tt.diagnosis.reasons import TooFewToSpreadOver
from soft_tt.model.kinds import Kind
from soft_tt.model.parts import Class
from soft_tt.model.problem import Problem
from soft_tt.model.rules import Rule
from soft_tt.model.times import Time, merge_times


def too_few_to_spread_over(problem: Problem) -> Iterator[Cause]:
    """Finds the hard rules that ask for more different hours, days or rooms than their classes have."""
    arguments = {
        Kind.DIFFERENT_TIME: (_too_few_hours, Ground.TIMES),
        Kind.DIFFERENT_DAYS: (_too_few_days, Ground.TIMES),
        Kind.DIFFERENT_ROOM: (_too_few_rooms, Ground.ROOMS),
    }
    for rule in problem.rulebook.fixed:
        # A rule on just two classes is left to `incompatible_pairs`, which can say more about it.
        if rule.kind in arguments and rule.penalty is None and rule.window is None and len(rule.classes) > 2:
            find_reason, ground = arguments[rule.kind]
            if reason := find_reason(rule, [problem.class_by_id[name] for name in rule.classes]):
                yield Cause(reason, Basis(rule.classes, ground, (rule,)))


def _too_few_hours(rule: Rule, classes: Sequence[Class]) -> TooFewToSpreadOver | None:
    """Compares the classes first with the hours that fit in a day, and then with its minutes."""
    spans = {Time(1, time.start, time.end, 1) for cls in classes for time in cls.times}
    if not all(span.minutes for span in spans):
        return None
    # Taking the span that ends first, again and again, gives the most that do not overlap.
    most = free_from = 0
    for span in sorted(spans, key=lambda span: span.end):
        if span.start >= free_from:
            most, free_from = most + 1, span.end
    if len(classes) > most:
        return TooFewToSpreadOver(rule, len(classes), most, "hours")
    needed = sum(min(time.minutes for time in cls.times) for cls in classes)
    offered = sum(span.minutes for span in merge_times(spans, 1))
    return TooFewToSpreadOver(rule, needed, offered, "minutes") if needed > offered else None


def _too_few_days(rule: Rule, classes: Sequence[Class]) -> TooFewToSpreadOver | None:
    choices = [{time.days for time in cls.times} for cls in classes]
    needed = sum(min(map(int.bit_count, days)) for days in choices)
    offered = reduce(or_, set[int]().union(*choices)).bit_count()
    return TooFewToSpreadOver(rule, needed, offered, "days") if needed > offered else None


def _too_few_rooms(rule: Rule, classes: Sequence[Class]) -> TooFewToSpreadOver | None:
    offered = len({room for cls in classes for room in cls.room_choices})
    return TooFewToSpreadOver(rule, len(classes), offered, "rooms") if len(classes) > offered else None
