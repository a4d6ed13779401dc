"""Writes chosen instructors into classes, as if they had been given."""

from collections.abc import Sequence
from typing import TypeVar

from soft_tt.model.parts import Class, Unscheduled
from soft_tt.model.staffing.staffing import Staffing

Part = TypeVar("Part", Class, Unscheduled)


def with_instructors(part: Part, chosen: Sequence[str]) -> Part:
    """Adds the chosen instructors to the given ones, and leaves nothing to choose."""
    if not part.needs:
        return part
    names = (*part.instructors, *chosen)
    return part.model_copy(update={"instructors": names, "candidates": {}, "needs": 0})


def with_wishes(staffing: Staffing, cls: Class, chosen: Sequence[str]) -> Class:
    """Applies the wishes of the chosen instructors to the times and rooms of a class."""
    wishes = [(name, wish) for name in chosen for wish in staffing.wishes(name, cls.id)]
    if not wishes:
        return cls
    times, ruled_out, rooms = dict(cls.times), dict(cls.ruled_out), dict(cls.rooms or {})
    for name, wish in wishes:
        for time in list(filter(wish.covers, times)):
            if wish.penalty is None:
                del times[time]
                ruled_out[time] = f"{name} is not available" + (f" ({wish.source})" if wish.source else "")
            else:
                times[time] += wish.penalty
        for room in rooms.keys() & wish.rooms:
            if wish.penalty is None:
                del rooms[room]
            else:
                rooms[room] += wish.penalty
    changes = {"times": times, "ruled_out": ruled_out, "rooms": None if cls.rooms is None else rooms}
    return cls.model_copy(update=changes)
