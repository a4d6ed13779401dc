"""Finds what stands in the way of a class that the search left unplaced. This proves nothing."""

from collections.abc import Iterator
from typing import NamedTuple

from soft_tt.diagnosis.cause import Basis, Ground, grounds_of
from soft_tt.model.goal import Goal
from soft_tt.model.timetable import Placement
from soft_tt.scoring.assessment import Assessment
from soft_tt.scoring.hard import Fault, FaultKind
from soft_tt.scoring.what_if import WhatIf

_IN_THE_WAY = (
    FaultKind.ROOM_TAKEN,
    FaultKind.ROOM_CLOSED,
    FaultKind.INSTRUCTOR,
    FaultKind.RULE,
    FaultKind.RESOURCE_MAXIMUM,
    FaultKind.CAP,
)


class Obstacles(NamedTuple):
    """Holds, for each time of an unplaced class, its best place and the faults that it would have there."""

    name: str
    places: list[tuple[Placement, list[Fault]]]

    @property
    def nearest_miss(self) -> tuple[Placement, list[Fault]]:
        return min(self.places, key=lambda place: len(place[1]))


def obstacles(result: Assessment, goal: Goal, most: int) -> Iterator[Obstacles]:
    """Yields the obstacles of the first `most` unplaced classes."""
    what_if = WhatIf(result, goal)
    for name in result.unplaced[:most]:
        # Pricing every room is slow, and needless if the class fits in the first that is free.
        places = _faults_at_each_time(what_if, name, most_rooms=1)
        if all(faults for _, faults in places):
            places = _faults_at_each_time(what_if, name, most_rooms=None)
        yield Obstacles(name, places)


def _faults_at_each_time(
    what_if: WhatIf, name: str, most_rooms: int | None
) -> list[tuple[Placement, list[Fault]]]:
    return [
        (
            outcome.changes[name],
            [fault for fault in outcome.faults if name in fault.classes and fault.kind in _IN_THE_WAY],
        )
        for outcome in what_if.best_at_each_time(name, most_rooms)
    ]


def basis_of_faults(result: Assessment) -> Basis:
    """Gathers the classes of a timetable that are left out or break a constraint, with their hard rules."""
    problem, names = result.problem, {name for fault in result.faults for name in fault.classes}
    rules = tuple(rule for rule in result.rules if rule.penalty is None and names.intersection(rule.classes))
    if any(fault.kind is FaultKind.SECTIONING for fault in result.faults):
        return Basis(tuple(problem.class_by_id), Ground.SEATING, rules)
    grounds = grounds_of(problem, rules) | Ground.ROOMS | Ground.SEATING | Ground.INSTRUCTORS | Ground.LOADS
    return Basis(tuple(name for name in names if name in problem.class_by_id), grounds, rules)
