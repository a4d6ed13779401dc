"""Works out how unlikely FET is to accept a locked activity that breaks soft constraints.

FET places one activity at a time. It lets the activity break a constraint of weight w with the chance 1 - w,
once for each breach, and otherwise tries again until its time is up. The expected number of tries is kept as
its logarithm to base 10, `log_tries`, so that breaches add up: a weight of 99% gives 2, and three breaches
of it give 6, or a million tries.
"""

from collections.abc import Mapping
from math import log10
from typing import TypeVar

T = TypeVar("T")
CERTAIN = 10**8  # the weight of 100%
MOST_LOG_TRIES = 6.01  # a million tries take FET a few seconds


def log_tries(weight: int | None) -> float:
    return log10(CERTAIN / max(1, CERTAIN - (weight or 0)))


def within_reach(choices: Mapping[T, float]) -> list[T]:
    """Returns the choices whose `log_tries` FET can afford, or else the likeliest ones."""
    most = max(MOST_LOG_TRIES, min(choices.values(), default=0))
    return [choice for choice, own in choices.items() if own <= most]
