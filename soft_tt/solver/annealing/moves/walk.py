"""What only the annealing knows: what it may move, how it chooses, and how it has fared."""

import numpy as np

from soft_tt.solver.annealing.moves.trail import Trail, fresh_trail
from soft_tt.solver.arrays.data import Data
from soft_tt.solver.arrays.places import can_move
from soft_tt.solver.arrays.ranges import zeros
from soft_tt.solver.jit.bundle import Bundle, Floats, Ints, Longs

DEFAULT_MIX = {
    "student_share": 0.5,  # of all steps
    "chain_share": 0.4,  # of the steps that move a class; what these two leave goes to a cheap free time
    "trouble_share": 0.5,  # of those steps, while some classes are `troubled`
    "room_share": 0.1,
    "kempe_share": 0.75,  # of chains that begin with a class in tallies, where looking around is dear
    "flock_share": 0.5,  # of chains, which may take along every class that is drawn to the first
    "upgrade_share": 0.5,  # of chains, which begin in a cheaper room if there is one
    "repair_noise": 0.5,  # of a class's price, in choosing whom it pushes out
    "repair_slack": 1.0,  # how many times its price those may be worth
    "short_reach": 3,  # classes in a chain
    "long_reach": 8,
    "rest": 3,
    "partners": 6,  # asked to swap, in each full section
    "student_ceiling": 0.6,  # of a conflict's weight
    "cohesion": 1.5,  # how strongly students keep to the company that they share in other classes
    "idle_turns": 32,  # for which a class goes by its last guess at idle time
}


class Mix(Bundle):
    """How the annealing divides its steps. See `DEFAULT_MIX`."""

    student_share: float
    chain_share: float
    room_share: float
    kempe_share: float
    flock_share: float
    repair_noise: float
    repair_slack: float
    upgrade_share: float
    short_reach: int
    long_reach: int
    rest: int
    partners: int
    student_ceiling: float
    cohesion: float
    trouble_share: float
    idle_turns: int


class Walk(Bundle):
    movable: Ints
    troubled: Ints  # classes that are drawn more often
    free_slots: Ints
    may_resection: Ints  # by request
    rest: Ints  # turns that a class sits out
    mix: Mix
    tried: int  # moves of classes
    climbs: int  # those accepted although they cost more
    climbed: float
    price: Longs  # of leaving a class out; it grows while the class stays out
    steps_since_record: int
    asked: Floats  # class -> its clashing students that mending has tried to move
    uncured: Floats
    trail: Trail
    hottest: float  # the scale of a detour's first move
    leeway: float  # the temperature at which a whole detour is judged


def fresh_walk(data: Data) -> Walk:
    return Walk(
        movable=np.flatnonzero(can_move(data)),
        troubled=[],
        free_slots=np.flatnonzero(data.request_is_free[data.slot_request]),
        may_resection=data.request_is_free.copy(),
        rest=zeros(data.classes),
        price=np.ones(data.classes),
        asked=zeros(data.classes),
        uncured=zeros(data.classes),
        trail=fresh_trail(data),
        mix=Mix(**DEFAULT_MIX),
    )
