"""Narrows a problem so that its classes keep their times, their rooms or their instructors."""

from collections.abc import Callable, Collection, Mapping, Sequence
from typing import Literal

from soft_tt.model.parts import Class
from soft_tt.model.problem import Problem
from soft_tt.model.timetable import Placement, Timetable

Keep = Literal["times", "rooms", "instructors"]
BY_A_LOCK = "a lock"  # the key in `Assumed.held`, which otherwise holds flags
_Narrowing = Callable[[Problem, Class, Placement, str], dict[str, object]]


def by_keeping(keep: Keep) -> str:
    """Gives the key in `Assumed.held` of the classes that keep this."""
    return f"--keep {keep}"


def keeping(problem: Problem, old: Timetable, *kept: Keep) -> Problem:
    """Holds each class to its time, its room or its chosen instructors in `old`.

    A class that had none stays free. A class that may no longer have what it had is left with none.
    """
    for keep in dict.fromkeys(kept):
        if keep == "instructors":
            problem = _with_their_instructors(problem, old, old.instructors, by_keeping(keep))
        else:
            narrow = _at_its_time if keep == "times" else _in_its_room
            problem = _narrowed(problem, old, dict.fromkeys(old.placements, (narrow,)), by_keeping(keep))
    return problem


def freezing(problem: Problem, old: Timetable, frozen: Collection[str], flags: str) -> Problem:
    """Holds these classes to their time, room and instructors. `flags` are the filters that left them out."""
    problem = _narrowed(problem, old, dict.fromkeys(frozen, (_at_its_time, _in_its_room)), flags)
    return _with_their_instructors(problem, old, frozen, flags)


def locking(problem: Problem, old: Timetable) -> Problem:
    """Holds each locked class of `old` to its time or its room, or to both and to its instructors."""
    ways = {"time": [_at_its_time], "room": [_in_its_room], "both": [_at_its_time, _in_its_room]}
    problem = _narrowed(problem, old, {name: ways[lock] for name, lock in old.locks.items()}, BY_A_LOCK)
    whole = {name for name, lock in old.locks.items() if lock == "both"}
    return _with_their_instructors(problem, old, whole, BY_A_LOCK)


def _with_their_instructors(problem: Problem, old: Timetable, names: Collection[str], flags: str) -> Problem:
    """Notes that the classes of these lessons keep the instructors who were chosen for them."""
    assumed, choices = problem.assumed, problem.staffing.choices(old)
    kept = {post.ids[0]: chosen for post, chosen in choices.items() if any(id in names for id in post.ids)}
    if not kept:
        return problem
    held = assumed.held | {flags: tuple(dict.fromkeys([*assumed.held.get(flags, ()), *kept]))}
    return problem.replace(assumed=assumed.model_copy(update={"held": held, "kept": assumed.kept | kept}))


def _narrowed(
    problem: Problem, old: Timetable, ways: Mapping[str, Sequence[_Narrowing]], flags: str
) -> Problem:
    classes = []
    for cls in problem.classes:
        if cls.id in ways and cls.load is None and problem.staffing.is_active:
            # Its default load follows from all its times, and must not change with them.
            cls = cls.model_copy(update={"load": problem.staffing.post_of[cls.id].load})
        for narrow in ways.get(cls.id, ()):
            cls = cls.model_copy(update=narrow(problem, cls, old.placements[cls.id], flags))
        classes.append(cls)
    held = problem.assumed.held | {flags: tuple(name for name in problem.class_by_id if name in ways)}
    return problem.replace(classes=tuple(classes), assumed=problem.assumed.model_copy(update={"held": held}))


def _at_its_time(problem: Problem, cls: Class, place: Placement, flags: str) -> dict[str, object]:
    """Gives the changes to a class that leave it only this time, or none if it may not have it."""
    if place.time in cls.times:
        return {"times": {place.time: cls.times[place.time]}}
    why = f"ruled out: {cls.ruled_out[place.time]}" if place.time in cls.ruled_out else "not among its times"
    held = f"{flags} holds it to {problem.term.label(place.time)}, which is {why}"
    return {"times": {}, "dead_end": cls.dead_end or held}


def _in_its_room(problem: Problem, cls: Class, place: Placement, flags: str) -> dict[str, object]:
    """Gives the changes to a class that leave it only this room, or none if it may not have it."""
    if cls.rooms is None or (place.room is None and cls.no_room_penalty is None):
        return {}
    if place.room is None:
        return {"rooms": {}}
    if place.room in cls.rooms:
        return {"rooms": {place.room: cls.rooms[place.room]}, "no_room_penalty": None}
    why = "it may not use" if place.room in problem.room_by_id else "is gone"
    held = f"{flags} holds it to room {place.room}, which {why}"
    return {"rooms": {}, "no_room_penalty": None, "dead_end": cls.dead_end or held}
