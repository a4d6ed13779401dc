"""How rooms stand to each other, and which classes may be in one at once."""

from typing import Any

import numpy as np

from soft_tt.model.problem import Problem
from soft_tt.solver.arrays.moments import gaps, time_table
from soft_tt.solver.arrays.ranges import Array, flatten, integers, owners


def room_arrays(problem: Problem, times: Array, room_index: dict[str, int]) -> dict[str, Any]:
    buildings = {
        name: number for number, name in enumerate(sorted({"", *(room.building for room in problem.rooms)}))
    }
    kin_start, kin = flatten([[], *([room_index[name] for name in problem.kin[room]] for room in room_index)])
    is_kin = np.zeros((len(room_index) + 1,) * 2, np.int16)
    is_kin[owners(kin_start), kin] = 1
    place_cost = np.zeros((len(times), len(is_kin)), np.int64)
    for number, room in enumerate(problem.rooms, 1):
        if room.penalties:
            penalties = problem.weights.room * integers(room.penalties.values())
            place_cost[:, number] = (gaps(times, time_table(room.penalties)) < 0) @ penalties
    index = {cls.id: number for number, cls in enumerate(problem.classes)}
    mates = [
        [index[cls.id] for cls in problem.mates[name]] if name in problem.mates else [number]
        for name, number in index.items()
    ]
    partners = [sorted(index[other] for other in problem.partners.get(name, ())) for name in index]
    partner_start, partner = flatten(partners)
    sharer_start, sharer = flatten([sorted({*mates[cls], *partners[cls]} - {cls}) for cls in index.values()])
    return {
        "building": [0, *(buildings[room.building] for room in problem.rooms)],
        "shares_rooms": len(kin) > len(room_index) or len(sharer) > 0,
        "kin_start": kin_start,
        "kin": kin,
        "is_kin": is_kin,
        "mate_lead": integers(found[0] for found in mates),
        "partner_start": partner_start,
        "partner": partner,
        "sharer_start": sharer_start,
        "sharer": sharer,
        "place_cost": place_cost,
    }
