"""How the timetables that a search finds are ranked."""

from typing import Protocol

UNPLACED = 1 << 32  # what one unplaced class or exam counts for in `faults`


class Ranked(Protocol):
    """A copy of a timetable. Its four figures rank it, in this order, and lower is better."""

    faults: int
    unfairness: float
    moved: int
    cost: int


def rank(record: Ranked) -> tuple[int, float, int, int]:
    return record.faults, record.unfairness, record.moved, record.cost
