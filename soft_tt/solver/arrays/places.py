"""Times, rooms, and each class's options and choices."""

from collections import defaultdict
from typing import Any

import numpy as np

from soft_tt.model.problem import Problem
from soft_tt.model.times import Time
from soft_tt.solver.arrays.data import APART, CLOSED, DEAD, WORD_BITS, Data
from soft_tt.solver.arrays.moments import gaps, time_table
from soft_tt.solver.arrays.ranges import Array, flatten, integers, owners, starts, starts_of

_BLOCK = 256  # rows of a table of times against times that are held at once


def place_arrays(problem: Problem, times: list[Time]) -> tuple[dict[str, Any], int]:
    """Also returns the shortest break between two times."""
    table = time_table(times)
    between = np.empty((len(times),) * 2, np.int16)
    rows, columns, shortest_break = [], [], APART
    for first in range(0, len(times), _BLOCK):
        minutes = between[first : first + _BLOCK] = gaps(table[first : first + _BLOCK], table)
        row, column = np.nonzero(minutes < 0)
        rows.append((row + first).astype(np.int32))
        columns.append(column.astype(np.int32))
        shortest_break = int(minutes.min(where=minutes >= 0, initial=shortest_break))
    room_index = {room.id: index for index, room in enumerate(problem.rooms, 1)}
    travel = np.zeros((len(room_index) + 1,) * 2, np.int32)
    for a, b, walk in problem.travel:
        travel[room_index[a], room_index[b]] = travel[room_index[b], room_index[a]] = min(walk, APART - 1)
    closed = np.zeros((len(times), len(travel)), bool)
    for index, room in enumerate(problem.rooms, 1):
        if room.closed:
            closed[:, index] = (gaps(table, time_table(list(room.closed))) < 0).any(axis=1)
    fields: dict[str, Any] = {
        "times": table,
        "gaps": between,
        "meets_start": starts_of(np.concatenate(rows), len(times)),
        "meets": np.concatenate(columns),
        "travel": travel,
        "longest_walk": travel.max(),
        "has_walks": travel.max() > shortest_break,
        "closures": closed * np.int32(CLOSED),
    }
    fields |= _options(problem, times, room_index, closed)
    fields |= _overlap_words(fields)
    fields["twin_room"] = _twin_rooms(fields)
    return fields, shortest_break


def _options(
    problem: Problem, times: list[Time], room_index: dict[str, int], closed: Array
) -> dict[str, Any]:
    time_index = {time: index for index, time in enumerate(times)}
    capacity = np.array([0, *(np.inf if room.capacity is None else room.capacity for room in problem.rooms)])
    option_times, option_costs, choice_rooms, choice_costs = [], [], [], []
    for cls in problem.classes:
        rooms = (
            np.zeros(1, np.int64) if cls.rooms is None else integers(map(room_index.__getitem__, cls.rooms))
        )
        costs = problem.weights.room * integers([0] if cls.rooms is None else cls.rooms.values())
        order = np.lexsort((rooms, capacity[rooms], costs))  # small rooms first, to leave the large ones free
        cheapest = costs[order[0]] if len(rooms) else 0
        choice_rooms.append(rooms[order])
        choice_costs.append(costs[order] - cheapest)
        offered = integers(map(time_index.__getitem__, cls.times))
        order = np.argsort(offered)
        order = order[~closed[offered[order]][:, rooms].all(axis=1)]
        option_times.append(offered[order])
        option_costs.append(problem.weights.time * integers(cls.times.values())[order] + cheapest)
    option_start, option_time = flatten(option_times)
    choice_start, choice_room = flatten(choice_rooms)
    return {
        "option_start": option_start,
        "option_time": option_time,
        "option_cost": np.concatenate(option_costs),
        "least_cost": [costs.min() if len(costs) else 0 for costs in option_costs],
        "choice_start": choice_start,
        "choice_room": choice_room,
        "choice_cost": np.concatenate(choice_costs),
    }


def _overlap_words(fields: dict[str, Any]) -> dict[str, Any]:
    domains: dict[bytes, int] = {}
    offered = np.split(fields["option_time"], fields["option_start"][1:-1])
    domain_of = [domains.setdefault(times.tobytes(), len(domains)) for times in offered]
    word_start = starts([-(-len(key) // 8 // WORD_BITS) for key in domains])
    overlap = np.zeros((word_start[-1], len(fields["times"])), np.int64)
    meets = np.split(fields["meets"].astype(np.intp), fields["meets_start"][1:-1])
    for key, first in zip(domains, word_start):
        for index, time in enumerate(np.frombuffer(key, np.int64).tolist()):
            word, bit = divmod(index, WORD_BITS)
            overlap[first + word][meets[time]] |= 1 << bit
    return {"overlap": overlap.T, "first_word": word_start[domain_of]}


def _twin_rooms(fields: dict[str, Any]) -> Array:
    """Rooms are interchangeable if the same classes may use them at the same cost, times and distances."""
    travel, rooms = fields["travel"], fields["choice_room"]
    order = np.argsort(rooms, kind="stable")
    users = np.stack([owners(fields["choice_start"]), fields["choice_cost"]], axis=1)[order]
    twin = np.zeros(len(travel), np.int32)
    alike: dict[tuple[bytes, bytes], list[int]] = defaultdict(list)
    for room, uses in enumerate(np.split(users, starts_of(rooms, len(travel))[1:-1])):
        candidates = alike[uses.tobytes(), fields["closures"][:, room].tobytes()]
        for other in reversed(candidates[-8:]):
            swapped = travel[other].copy()
            swapped[[room, other]] = swapped[[other, room]]
            if np.array_equal(swapped, travel[room]):
                twin[room] = other
                break
        if room:
            candidates.append(room)
    return twin


def can_move(data: Data) -> Array:
    live = np.bincount(owners(data.option_start), data.option_cost < DEAD, data.classes)
    return live * np.diff(data.choice_start) > 1
