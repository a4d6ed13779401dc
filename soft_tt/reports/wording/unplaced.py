"""Puts into words what stands in the way of the unplaced classes, where no cause is known."""

from collections import Counter

from soft_tt.diagnosis.obstacles import Obstacles, basis_of_faults, obstacles
from soft_tt.model.goal import Goal
from soft_tt.model.kinds import Kind
from soft_tt.model.problem import Problem
from soft_tt.phrases import count, listing
from soft_tt.reports.wording.causes import IGNORES_DAYS, named
from soft_tt.scoring.assessment import Assessment
from soft_tt.scoring.hard import FaultKind

_MOST_CLASSES = 20
_IN_WORDS = {
    FaultKind.ROOM_TAKEN: "no free room",
    FaultKind.ROOM_CLOSED: "no free room",
    FaultKind.INSTRUCTOR: "an instructor",
    FaultKind.RULE: "a required rule",
    FaultKind.RESOURCE_MAXIMUM: "a resource",
    FaultKind.CAP: "a cap on conflicts",
}


def describe_unplaced(result: Assessment, goal: Goal, remedy: str = "") -> list[str]:
    """Gives a line for each unplaced class. `remedy` is for one that the search merely did not get to."""
    lines = [_describe(result.problem, found, remedy) for found in obstacles(result, goal, _MOST_CLASSES)]
    if faults := result.staffing.faults:
        found = listing((fault.text for fault in faults), 6)
        lines.insert(
            0, f"No way was found to staff every class within the limits: {found}. {remedy}".rstrip()
        )
    if len(result.unplaced) > _MOST_CLASSES:
        lines.append("For the other classes, run `softtt explain SOLUTION CLASS`.")
    if any(rule.kind == Kind.DIFFERENT_TIME for rule in basis_of_faults(result).rules):
        lines.insert(0, IGNORES_DAYS)
    return lines


def _describe(problem: Problem, found: Obstacles, remedy: str) -> str:
    place, faults = found.nearest_miss
    cls, where = named(problem, found.name), problem.term.label(*place)
    if not faults:
        return f"{cls} was left out, though it fits at {where}. {remedy}".rstrip()
    times_blocked: Counter[str] = Counter()
    for _, faults_there in found.places:
        times_blocked.update(sorted({_IN_WORDS[fault.kind] for fault in faults_there}))
    blocked = listing(f"{what} at {times}" for what, times in times_blocked.most_common())
    return (
        f"{cls} is blocked at its {count(len(found.places), 'time')} by {blocked}. "
        f"The nearest miss is {where}: {listing((fault.text for fault in faults), 2)}."
    )
