"""Narrows a problem so that its classes keep their times, or their rooms."""

from typing import Literal

from soft_tt.model.parts import Class
from soft_tt.model.problem import Problem
from soft_tt.model.timetable import Placement, Timetable

Keep = Literal["times", "rooms"]


def keeping(problem: Problem, old: Timetable, keep: Keep) -> Problem:
    """A class that `old` does not place stays free. One that may no longer have its place has none."""
    narrow = _at_its_time if keep == "times" else _in_its_room
    classes = (
        cls.model_copy(update=narrow(problem, cls, old.placements[cls.id]))
        if cls.id in old.placements
        else cls
        for cls in problem.classes
    )
    return problem.replace(classes=tuple(classes))


def _at_its_time(problem: Problem, cls: Class, place: Placement) -> dict[str, object]:
    if place.time in cls.times:
        return {"times": {place.time: cls.times[place.time]}}
    why = cls.ruled_out.get(place.time, "not among its times")
    held = f"--keep times holds it to {problem.term.label(place.time)}, which is {why}"
    return {"times": {}, "dead_end": cls.dead_end or held}


def _in_its_room(problem: Problem, cls: Class, place: Placement) -> dict[str, object]:
    if cls.rooms is None or (place.room is None and cls.no_room_penalty is None):
        return {}
    if place.room is None:
        return {"rooms": {}}
    if place.room in cls.rooms:
        return {"rooms": {place.room: cls.rooms[place.room]}, "no_room_penalty": None}
    why = "it may not use" if place.room in problem.room_by_id else "is gone"
    held = f"--keep rooms holds it to room {place.room}, which {why}"
    return {"rooms": {}, "no_room_penalty": None, "dead_end": cls.dead_end or held}
