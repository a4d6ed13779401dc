"""Builds each class's domain: the times and the rooms that it may take, with their costs."""

from collections import defaultdict

import numpy as np

from soft_tt.model.kinds import Trait
from soft_tt.model.parts import Class
from soft_tt.model.problem import Problem
from soft_tt.model.times import Time
from soft_tt.solver.arrays.data import DEAD, WORD_BITS, Data, RoomArrays, RoomOptions, TimeArrays, TimeOptions
from soft_tt.solver.arrays.ranges import Array, flatten, integers, owners, starts, starts_of, zeros

_TWIN_CANDIDATES = 8  # earlier rooms whose walks are compared with a room's


def domain_arrays(
    problem: Problem, time_list: list[Time], times: TimeArrays, rooms: RoomArrays
) -> tuple[TimeOptions, RoomOptions]:
    """List the options of every class. A time at which all its rooms are closed is left out."""
    time_index = {time: number for number, time in enumerate(time_list)}
    room_index: dict[str | None, int] = {None: 0}
    room_index |= {room.id: number for number, room in enumerate(problem.rooms, 1)}
    capacity = np.array([0, *(np.inf if room.capacity is None else room.capacity for room in problem.rooms)])
    is_closed, meetings = rooms.closures != 0, zeros(len(time_list))
    if problem.weights.over_capacity:
        meetings = integers(map(problem.calendar.meetings, time_list))
    class_times, time_costs, class_rooms, room_costs, shortages, fewest_meetings = [], [], [], [], [], []
    vary_with_time = bool(rooms.cost_at.any())
    for cls in problem.classes:
        offered, penalties = integers(map(time_index.__getitem__, cls.times)), cls.room_choices
        allowed = integers(map(room_index.__getitem__, penalties))
        fewest = meetings[offered].min(initial=meetings.max())
        shortage = _shortage_costs(problem, cls, allowed, capacity)
        vary_with_time |= bool(shortage.any() and (meetings[offered] > fewest).any())
        costs = problem.weights.room * integers(penalties.values()) + shortage * fewest
        # Among equally cheap rooms the small ones come first, to leave the large ones free.
        order = np.lexsort((allowed, capacity[allowed], costs))
        cheapest = costs[order[0]] if len(allowed) else 0
        class_rooms.append(allowed[order])
        room_costs.append(costs[order] - cheapest)
        shortages.append(shortage[order])
        fewest_meetings.append(fewest)
        order = np.argsort(offered)
        order = order[~is_closed[offered[order]][:, allowed].all(axis=1)]
        class_times.append(offered[order])
        time_costs.append(problem.weights.time * integers(cls.times.values())[order] + cheapest)
    start, room = flatten(class_rooms)
    cost, shortage = np.concatenate(room_costs), np.concatenate(shortages)
    room_options = RoomOptions(
        start=start,
        room=room,
        cost=cost,
        vary_with_time=vary_with_time,
        shortage=shortage,
        meetings=meetings,
        fewest_meetings=fewest_meetings,
        twin_room=_twin_rooms(problem, rooms, room, np.stack([owners(start), cost, shortage], axis=1)),
    )
    return _time_options(times, class_times, time_costs), room_options


def _shortage_costs(problem: Problem, cls: Class, rooms: Array, capacity: Array) -> Array:
    """Return, for each of the rooms, what the students who do not fit cost at one meeting."""
    if not problem.weights.over_capacity or problem.rides_along(cls.id):
        return np.zeros(len(rooms), np.int64)
    students = sum(mate.seats for mate in problem.mates.get(cls.id, [cls]))
    missing = (students - capacity[rooms]).clip(0).astype(np.int64)
    return np.where(rooms > 0, problem.weights.over_capacity * missing, 0)


def _time_options(times: TimeArrays, class_times: list[Array], costs: list[Array]) -> TimeOptions:
    """Flatten the classes' times, and mark in bits which of them each time overlaps."""
    domains: dict[bytes, int] = {}
    domain_of = [domains.setdefault(offered.tobytes(), len(domains)) for offered in class_times]
    word_start = starts([-(-len(key) // 8 // WORD_BITS) for key in domains])
    overlap = np.zeros((word_start[-1], len(times.table)), np.int64)
    overlapping = np.split(times.overlapping.astype(np.intp), times.overlap_start[1:-1])
    for key, first in zip(domains, word_start):
        for position, time in enumerate(np.frombuffer(key, np.int64).tolist()):
            word, bit = divmod(position, WORD_BITS)
            overlap[first + word][overlapping[time]] |= 1 << bit
    start, flat_times = flatten(class_times)
    return TimeOptions(
        start=start,
        time=flat_times,
        cost=np.concatenate(costs),
        least_cost=[own.min() if len(own) else 0 for own in costs],
        overlap=overlap.T,
        first_word=word_start[domain_of],
    )


def _twin_rooms(problem: Problem, rooms: RoomArrays, option_room: Array, uses: Array) -> Array:
    """Find rooms that the same classes may use at the same costs, times and distances.

    `uses` has a row for each room option, with its class and its costs.
    """
    buildings_matter = any(rule.kind.has(Trait.NEEDS_ROOMS) for rule in problem.rules)
    wished = {room for one in problem.instructors for wish in one.wishes for room in wish.rooms}
    is_wished = [False, *(room.id in wished for room in problem.rooms)]
    travel, twin = rooms.travel, zeros(len(rooms.travel))
    by_room = np.split(uses[np.argsort(option_room, kind="stable")], starts_of(option_room, len(twin))[1:-1])
    alike: dict[object, list[int]] = defaultdict(list)
    for room, own_uses in enumerate(by_room):
        by_time = rooms.closures[:, room].tobytes(), rooms.cost_at[:, room].tobytes()
        is_divided = rooms.kin_start[room + 1] - rooms.kin_start[room] > 1
        building = rooms.building[room] if buildings_matter else 0
        candidates = alike[
            own_uses.tobytes(), by_time, building, room if is_divided or is_wished[room] else 0
        ]
        for other in reversed(candidates[-_TWIN_CANDIDATES:]):
            swapped = travel[other].copy()
            swapped[[room, other]] = swapped[[other, room]]
            if np.array_equal(swapped, travel[room]):
                twin[room] = other
                break
        if room:
            candidates.append(room)
    return twin


def can_move(data: Data) -> Array:
    """Return, for each class, whether it has more than one place."""
    live_times = np.bincount(owners(data.time_options.start), data.time_options.cost < DEAD, data.classes)
    return live_times * np.diff(data.room_options.start) > 1
