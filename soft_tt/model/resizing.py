"""Raises the sizes that softtt assumed, where they stand in the way of a timetable.

Groups stay split as they were, so the parties in a sectioning have the same names before and after.
"""

from collections import Counter
from collections.abc import Container, Mapping
from math import inf

from soft_tt.model.parts import Class
from soft_tt.model.problem import Problem
from soft_tt.model.timetable import Timetable


def can_be_raised(problem: Problem) -> bool:
    """Tells whether a size is assumed, or the parties of a group are held in one section."""
    return bool(problem.assumed.size) or any(party.pins for party in problem.attendance.parties.values())


def binding_sizes(problem: Problem) -> dict[str, int]:
    """Finds the sections whose assumed size could turn somebody away, with all who could come to each."""
    attendance, choosing = problem.attendance, Counter[str]()
    for party in attendance.parties.values():
        choosing.update(dict.fromkeys(party.classes, party.crowd.students))
    sections = (problem.class_by_id[name] for name in problem.assumed.size if name in problem.class_by_id)
    return {
        cls.id: everyone
        for cls in sections
        if (everyone := attendance.fixed_students(cls.id) + problem.demand[cls.course] + choosing[cls.id])
        > cls.size
    }


def raised(problem: Problem, sections: Container[str], keeps_rooms: bool) -> Problem:
    """Returns the problem with these sections large enough for everybody, as far as their rooms allow.

    With `keeps_rooms`, a section grows only as far as its smallest room, so no timetable is lost.
    """
    sizes, follows_size = {}, set(problem.assumed.seats)
    for name, everyone in binding_sizes(problem).items():
        cls = problem.class_by_id[name]
        if name in sections:
            limits = [_most_in(problem, cls, room) for room in cls.room_choices if name in follows_size]
            sizes[name] = int(min(everyone, (min if keeps_rooms else max)(limits, default=inf)))
    return _resized(problem, sizes, frees_parties=True)


def raised_within(problem: Problem, timetable: Timetable) -> Problem:
    """Returns the problem with each assumed size as large as the section's room in this timetable."""
    return _resized(problem, _within_rooms(problem, timetable, binding_sizes(problem)), frees_parties=True)


def fitted(problem: Problem, timetable: Timetable) -> Problem:
    """Returns the problem with its assumed sizes raised just enough for the students of this timetable."""
    attendance, seated = problem.attendance, timetable.classes_of_party
    loads = {
        name: attendance.students_in(name, timetable)
        for name in problem.assumed.size
        if name in problem.class_by_id
    }
    has_strayed = any(
        name in seated and not set(party.pins) <= set(seated[name])
        for name, party in attendance.parties.items()
    )
    return _resized(problem, _within_rooms(problem, timetable, loads), has_strayed)


def _within_rooms(problem: Problem, timetable: Timetable, sizes: Mapping[str, int]) -> dict[str, int]:
    within = dict(sizes)
    for name in sizes.keys() & problem.assumed.seats & timetable.placements.keys():
        room = timetable.placements[name].room
        within[name] = int(min(sizes[name], _most_in(problem, problem.class_by_id[name], room)))
    return within


def _most_in(problem: Problem, cls: Class, room: str | None) -> float:
    """Gives the size up to which a class can grow in a room. Classes that meet together share it."""
    capacity = problem.room_by_id[room].capacity if room in problem.room_by_id else None
    if capacity is None or problem.weights.over_capacity:
        return inf
    mates = problem.mates.get(cls.id, [cls])
    return cls.size + (capacity - sum(mate.seats for mate in mates)) // len(mates)


def _resized(problem: Problem, sizes: Mapping[str, int], frees_parties: bool) -> Problem:
    """Applies the sizes, and drops rooms that become too small. It returns `problem` if nothing changes."""
    classes, assumed = dict(problem.class_by_id), problem.assumed
    before = {name: classes[name].size for name, size in sizes.items() if size > classes[name].size}
    frees_parties = frees_parties and any(party.pins for party in problem.attendance.parties.values())
    if not before and not frees_parties:
        return problem
    needs_seats = before.keys() & assumed.seats
    for name in before:
        seats = sizes[name] if name in needs_seats else classes[name].seats
        classes[name] = classes[name].model_copy(update={"size": sizes[name], "seats": seats})
    if not problem.weights.over_capacity:
        for name in needs_seats:
            mates = [classes[mate.id] for mate in problem.mates.get(name, [classes[name]])]
            for mate in mates:
                classes[mate.id] = _in_rooms_for(problem, mate, sum(other.seats for other in mates))
    changes = {
        "raised_from": before | assumed.raised_from,
        "parts_are_free": frees_parties or assumed.parts_are_free,
    }
    return problem.replace(classes=tuple(classes.values()), assumed=assumed.model_copy(update=changes))


def _in_rooms_for(problem: Problem, cls: Class, seats: int) -> Class:
    if not cls.rooms:
        return cls
    rooms = {
        name: penalty
        for name, penalty in cls.rooms.items()
        if (capacity := problem.room_by_id[name].capacity) is None or capacity >= seats
    }
    return cls.model_copy(update={"rooms": rooms})
