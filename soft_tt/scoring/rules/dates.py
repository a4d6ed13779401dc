"""What each rule on the dates of several classes means."""

from collections import defaultdict
from itertools import product

from soft_tt.model.rules import Kind, Rule
from soft_tt.model.times import Time, members


def date_excess(rule: Rule, times: list[Time]) -> int:
    if rule.kind == Kind.MAX_DAYS:
        return max(0, len({day for time in times for day in members(time.days)}) - rule.args[0])
    return sum(_excess_in_a_day(rule, day) for day in _by_date(times))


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
