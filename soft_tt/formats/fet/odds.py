"""How unlikely FET is to accept a locked activity that breaks soft constraints.

FET places one activity at a time. It lets the activity break a constraint of weight w with the chance 1 - w,
once for each breach, and otherwise tries again until its time is up. Odds are kept as digits, which add up:
99% is 2 digits, and three breaches of it take a million tries.
"""

from collections.abc import Mapping
from math import log10
from typing import TypeVar

T = TypeVar("T")
CERTAIN = 10**8  # the weight of 100%
MOST_DIGITS = 6.01  # a million tries take FET a few seconds


def digits(weight: int | None) -> float:
    return log10(CERTAIN / max(1, CERTAIN - (weight or 0)))


def within_reach(choices: Mapping[T, float]) -> list[T]:
    """Of choices with their digits, those that FET accepts; if there are none, the likeliest."""
    most = max(MOST_DIGITS, min(choices.values(), default=0))
    return [choice for choice, own in choices.items() if own <= most]
