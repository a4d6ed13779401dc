"""Warns of soft rules that can be broken at no cost, because their cost is rounded down."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from math import gcd

from soft_tt.errors import Findings
from soft_tt.model.kinds import Kind, Trait
from soft_tt.model.parts import Class
from soft_tt.model.rules import Rule, spell_rule
from soft_tt.model.times import Time, alike_weeks

_BEYOND_THE_PAUSE = (Kind.MAX_IDLE, Kind.MAX_WEEKLY_IDLE)


def warn_of_rounding(
    rules: Iterable[Rule], classes: Sequence[Class], weeks: int, slot: int, pause: int, findings: Findings
) -> None:
    """Gives one warning for each row whose smallest breach would cost nothing."""
    rows: dict[tuple[str, Time | None], list[Rule]] = defaultdict(list)
    for rule in rules:
        if rule.penalty and rule.divisor(weeks, slot) > rule.penalty:
            rows[rule.source, rule.window].append(rule)
    for (source, _), alike in rows.items():
        rule, names = alike[0], {name for rule in alike for name in rule.classes}
        times = {time for cls in classes if cls.id in names or not rule.classes for time in cls.times}
        needed = -(-rule.divisor(weeks, slot) // _least_excess(rule, times, weeks, pause))
        if (rule.penalty or 0) < needed and any(map(rule.counts, times)):
            reasons = [f"divided by the term's {weeks} weeks"] if rule.divisor(weeks, 1) > 1 else []
            if rule.divisor(1, slot) > 1:
                reasons.append(f"paid for each {slot} minutes")
            # A preference on sections is stored as this rule, whose name its row does not show.
            is_preference = (rule.kind, rule.args) == (Kind.MAX_DAY_CLASSES, (0,))
            whose = "" if is_preference else f" of {spell_rule(rule.kind, rule.args)}"
            what = f"the penalty {rule.penalty}{whose} can round down to nothing"
            what += f", since it is {' and '.join(reasons)}"
            findings.warn(source, what, f"Write {needed} or more, so that every breach costs something")


def _least_excess(rule: Rule, times: set[Time], weeks: int, pause: int) -> int:
    """Returns a number that no breach of the rule falls below, in its own unit and over the term."""
    bounds = [*rule.excused, *([rule.window] if rule.window else [])]
    unit = 1
    if rule.kind.has(Trait.IN_MINUTES):
        edges = (edge for time in (*times, *rule.excused) for edge in (time.start, time.end))
        unit = gcd(rule.args[0], pause if rule.kind in _BEYOND_THE_PAUSE else 0, *edges) or 1
    if rule.per_term:
        return unit
    counted = [time for time in times if rule.counts(time)]
    sets = [
        some
        for some in alike_weeks([*counted, *bounds], weeks)
        if any(some & time.weeks for time in counted) and (not rule.window or some & rule.window.weeks)
    ]
    return unit * min(map(int.bit_count, sets), default=weeks)
