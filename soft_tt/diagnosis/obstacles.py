"""What stands in the way of each class that a search left out."""

from collections import Counter

from soft_tt.diagnosis.cause import IGNORES_DAYS, Cause, Ground, grounds_of, named
from soft_tt.model.goal import Goal
from soft_tt.model.kinds import Kind
from soft_tt.model.timetable import Placement
from soft_tt.phrases import count, listing
from soft_tt.scoring.assessment import Assessment
from soft_tt.scoring.hard import Fault
from soft_tt.scoring.what_if import WhatIf

_MOST_CLASSES = 20
_IN_WORDS = {
    "room taken": "no free room",
    "closed": "no free room",
    "instructor": "an instructor",
    "rule": "a required rule",
    "resource maximum": "a resource",
    "cap": "a cap on conflicts",
}


def obstacles(result: Assessment, goal: Goal, remedy: str = "") -> list[str]:
    """`remedy` is for a class that fits somewhere, and was left out only because the search ended."""
    what_if, lines = WhatIf(result, goal), []
    for name in result.unplaced[:_MOST_CLASSES]:
        # Pricing every room is slow, and needless if the class fits in the first that is free.
        outcomes = _blocks_at_each_time(what_if, name, most_rooms=1)
        if all(faults for _, faults in outcomes):
            outcomes = _blocks_at_each_time(what_if, name, most_rooms=None)
        place, faults = min(outcomes, key=lambda item: len(item[1]))
        cls, where = named(result.problem.class_by_id[name]), result.problem.term.label(*place)
        if not faults:
            lines.append(f"{cls} was left out, though it fits at {where}. {remedy}".rstrip())
            continue
        kinds = Counter(
            kind for _, found in outcomes for kind in sorted({_IN_WORDS[fault.kind] for fault in found})
        )
        blocked = listing(f"{kind} at {number}" for kind, number in kinds.most_common())
        lines.append(
            f"{cls} is blocked at its {count(len(outcomes), 'time')} by {blocked}. "
            f"The nearest miss is {where}: {listing((fault.text for fault in faults), 2)}."
        )
    if len(result.unplaced) > _MOST_CLASSES:
        lines.append("For the other classes, run `softtt explain SOLUTION CLASS`.")
    is_by_hour = any(rule.kind == Kind.DIFFERENT_TIME for rule in trouble(result).rules)
    return [IGNORES_DAYS, *lines] if is_by_hour else lines


def _blocks_at_each_time(
    what_if: WhatIf, name: str, most_rooms: int | None
) -> list[tuple[Placement, list[Fault]]]:
    return [
        (
            outcome.changes[name],
            [fault for fault in outcome.faults if name in fault.classes and fault.kind in _IN_WORDS],
        )
        for outcome in what_if.best_at_each_time(name, most_rooms)
    ]


def trouble(result: Assessment) -> Cause:
    """Gathers the classes of a timetable that are left out or break a constraint, with their hard rules."""
    problem, names = result.problem, {name for fault in result.faults for name in fault.classes}
    rules = tuple(rule for rule in result.rules if rule.penalty is None and names.intersection(rule.classes))
    if any(fault.kind == "sectioning" for fault in result.faults):
        return Cause("", tuple(problem.class_by_id), Ground.SEATING, rules)
    return Cause("", tuple(names), grounds_of(problem, rules) | Ground.ROOMS | Ground.SEATING, rules)
