"""Times, rooms, and each class's options and choices."""

from collections import defaultdict
from typing import Any

import numpy as np

from soft_tt.model.kinds import Trait
from soft_tt.model.problem import Problem
from soft_tt.model.times import Time, mask_of, members
from soft_tt.solver.arrays.data import APART, CLOSED, DEAD, WORD_BITS, Data
from soft_tt.solver.arrays.moments import gaps, time_table
from soft_tt.solver.arrays.ranges import Array, flatten, integers, owners, starts, starts_of, zeros
from soft_tt.solver.arrays.rooms import room_arrays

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
        if closures := problem.closures(room.id):
            closed[:, index] = (gaps(table, time_table(closures)) < 0).any(axis=1)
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
    ranks = [mask_of(map(problem.term.rank, members(time.days))) for time in times]
    fields["ranked_days"] = ranks
    fields["first_date"] = [
        0,
        *(7 * members(time.weeks)[0] + members(days)[0] for time, days in zip(times[1:], ranks[1:])),
    ]
    fields |= room_arrays(problem, table, room_index)
    fields |= _options(problem, times, room_index, closed)
    fields["has_place_costs"] |= fields["place_cost"].any()
    fields |= _overlap_words(fields)
    fields["twin_room"] = _twin_rooms(fields, any(rule.kind.has(Trait.NEEDS_ROOMS) for rule in problem.rules))
    return fields, shortest_break


def _options(
    problem: Problem, times: list[Time], room_index: dict[str, int], closed: Array
) -> dict[str, Any]:
    time_index = {time: index for index, time in enumerate(times)}
    capacity = np.array([0, *(np.inf if room.capacity is None else room.capacity for room in problem.rooms)])
    option_times, option_costs, choice_rooms, choice_costs = [], [], [], []
    room_numbers: dict[str | None, int] = {None: 0} | room_index
    meetings = (
        integers(map(problem.calendar.meetings, times))
        if problem.weights.over_capacity
        else zeros(len(times))
    )
    shortages, fewest, varies = [], [], False
    for cls in problem.classes:
        offered, choices = integers(map(time_index.__getitem__, cls.times)), cls.room_choices
        rooms = integers(map(room_numbers.__getitem__, choices))
        fewest.append(meetings[offered].min(initial=meetings.max()))
        shortage = np.zeros(len(rooms), np.int64)
        if problem.weights.over_capacity and not problem.rides_along(cls.id):
            seats = sum(mate.seats for mate in problem.mates.get(cls.id, [cls]))
            shortage += (
                problem.weights.over_capacity
                * (rooms > 0)
                * (seats - capacity[rooms]).clip(0).astype(np.int64)
            )
            varies |= bool(shortage.any() and (meetings[offered] > fewest[-1]).any())
        costs = problem.weights.room * integers(choices.values()) + shortage * fewest[-1]
        order = np.lexsort((rooms, capacity[rooms], costs))  # small rooms first, to leave the large ones free
        cheapest = costs[order[0]] if len(rooms) else 0
        choice_rooms.append(rooms[order])
        choice_costs.append(costs[order] - cheapest)
        shortages.append(shortage[order])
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
        "has_place_costs": varies,
        "choice_shortage": np.concatenate(shortages),
        "meetings": meetings,
        "fewest_meetings": fewest,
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


def _twin_rooms(fields: dict[str, Any], buildings_matter: bool) -> Array:
    """Rooms are interchangeable if the same classes may use them at the same cost, times and distances."""
    travel, rooms = fields["travel"], fields["choice_room"]
    order = np.argsort(rooms, kind="stable")
    users = np.stack(
        [owners(fields["choice_start"]), fields["choice_cost"], fields["choice_shortage"]], axis=1
    )[order]
    twin = np.zeros(len(travel), np.int32)
    alike: dict[object, list[int]] = defaultdict(list)
    for room, uses in enumerate(np.split(users, starts_of(rooms, len(travel))[1:-1])):
        by_time = fields["closures"][:, room].tobytes(), fields["place_cost"][:, room].tobytes()
        is_divided = fields["kin_start"][room + 1] - fields["kin_start"][room] > 1
        candidates = alike[
            uses.tobytes(), by_time, buildings_matter * fields["building"][room], is_divided * room
        ]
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
