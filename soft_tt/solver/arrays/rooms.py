"""Builds the arrays of rooms: walks, closures, divided rooms, and which classes may be in one at once."""

import numpy as np

from soft_tt.model.problem import Problem
from soft_tt.solver.arrays.data import APART, CLOSED, RoomArrays, TimeArrays
from soft_tt.solver.arrays.moments import gaps, time_table
from soft_tt.solver.arrays.ranges import Array, flatten, integers, owners


def room_arrays(problem: Problem, index: dict[str, int], times: TimeArrays) -> RoomArrays:
    """Number the rooms from 1, in the problem's order. `index` numbers the classes."""
    room_index = {room.id: number for number, room in enumerate(problem.rooms, 1)}
    travel = np.zeros((len(room_index) + 1,) * 2, np.int32)
    for a, b, walk in problem.travel:
        travel[room_index[a], room_index[b]] = travel[room_index[b], room_index[a]] = min(walk, APART - 1)
    buildings = {
        name: number for number, name in enumerate(sorted({"", *(room.building for room in problem.rooms)}))
    }
    kin_start, kin = flatten([[], *([room_index[name] for name in problem.kin[room]] for room in room_index)])
    is_kin = np.zeros(travel.shape, np.int16)
    is_kin[owners(kin_start), kin] = 1
    mates = [
        [index[cls.id] for cls in problem.mates[name]] if name in problem.mates else [number]
        for name, number in index.items()
    ]
    partners = [sorted(index[other] for other in problem.partners.get(name, ())) for name in index]
    partner_start, partner = flatten(partners)
    sharer_start, sharer = flatten([sorted({*mates[cls], *partners[cls]} - {cls}) for cls in index.values()])
    return RoomArrays(
        travel=travel,
        longest_walk=travel.max(),
        has_walks=travel.max() > times.shortest_break,
        closures=_closures(problem, times),
        cost_at=_costs_by_time(problem, times),
        building=[0, *(buildings[room.building] for room in problem.rooms)],
        are_shared=len(kin) > len(room_index) or len(sharer) > 0,
        kin_start=kin_start,
        kin=kin,
        is_kin=is_kin,
        mate_lead=integers(found[0] for found in mates),
        partner_start=partner_start,
        partner=partner,
        sharer_start=sharer_start,
        sharer=sharer,
    )


def _closures(problem: Problem, times: TimeArrays) -> Array:
    closed = np.zeros((len(times.table), len(problem.rooms) + 1), np.int32)
    for number, room in enumerate(problem.rooms, 1):
        if closures := problem.closures(room.id):
            closed[(gaps(times.table, time_table(closures)) < 0).any(axis=1), number] = CLOSED
    return closed


def _costs_by_time(problem: Problem, times: TimeArrays) -> Array:
    costs = np.zeros((len(times.table), len(problem.rooms) + 1), np.int64)
    for number, room in enumerate(problem.rooms, 1):
        if room.penalties:
            penalties = problem.weights.room * integers(room.penalties.values())
            costs[:, number] = (gaps(times.table, time_table(room.penalties)) < 0) @ penalties
    return costs
