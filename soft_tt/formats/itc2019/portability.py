"""Warns of what the format allows but the organisers' solver misreads."""

import re
from collections import Counter

from soft_tt.formats.itc2019.slots import slot_for
from soft_tt.model.problem import Problem
from soft_tt.model.times import MIDNIGHT
from soft_tt.phrases import listing

_USUAL_SLOT = 5


def portability_warnings(problem: Problem) -> list[str]:
    """Returns warnings about ids, slots and names.

    Ids are written as they are, so that a solution matches its problem and both read back.
    """
    ids = {
        "course": list(problem.courses),
        "class": list(problem.class_by_id),
        "room": list(problem.room_by_id),
        "student": list(problem.enrollments),
    }
    warnings = []
    if examples := [f"{kind} {bad[0]!r}" for kind, names in ids.items() if (bad := _unreadable(names))]:
        warnings.append(
            f"the ITC 2019 organisers' solver takes only numeric ids, each a different whole number, and "
            f"cannot read {listing(examples)}. Number them if the file is meant for that solver."
        )
    if (slot := slot_for(problem)) != _USUAL_SLOT:
        warnings.append(
            f"slotsPerDay is {MIDNIGHT // slot}, but the ITC 2019 organisers' solver assumes 288, and would "
            f"misread the times. For that solver, keep every time on a grid of {_USUAL_SLOT} minutes."
        )
    lost = {
        "the names of groups": problem.groups,
        "the day that begins the week": problem.term.first_day,
        "the names of days and hours": problem.term.day_labels or problem.term.hour_labels,
    }
    if any(lost.values()):
        names = listing(what for what, found in lost.items() if found)
        warnings.append(f"ITC 2019 has no place for {names}. No cost depends on that.")
    return warnings


def _unreadable(names: list[str]) -> list[str]:
    """Returns the ids that the organisers' solver cannot take.

    It reads them as 64-bit numbers, so 007 is 7 there.
    """
    numbers = {name: int(name) for name in names if re.fullmatch(r"[+-]?[0-9]{1,19}", name)}
    uses = Counter(number for number in numbers.values() if abs(number) < 2**63)
    return [name for name in names if name not in numbers or uses[numbers[name]] != 1]
