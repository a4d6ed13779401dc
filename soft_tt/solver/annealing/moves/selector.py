"""The state by which annealing selects its moves: what may move, how often, and how the moves have fared."""

import numpy as np

from soft_tt.solver.annealing.moves.journal import UndoJournal, fresh_journal
from soft_tt.solver.arrays.data import NEVER, Data
from soft_tt.solver.arrays.domains import can_move
from soft_tt.solver.arrays.ranges import zeros
from soft_tt.solver.jit.bundle import Bundle, Floats, Ints, Longs

DEFAULT_MIX = {
    "student_share": 0.5,  # of all steps
    "chain_share": 0.4,  # of the steps that move a class: a long chain, to a time that may be taken
    "room_share": 0.1,  # of those steps: another room; the rest draw a time that is cheap as it stands
    "kempe_share": 0.5,  # of chains that begin with a class in tallies, where pricing every place is slow
    "series_share": 0.5,  # of chains, which may take along every class that is drawn to the first
    "upgrade_share": 0.5,  # of chains, which begin in a cheaper room if there is one
    "insertion_noise": 0.5,  # of a class's price, in choosing whom it pushes out
    "insertion_slack": 1.0,  # how many times its price those may be worth
    "short_chain": 3,  # classes in a chain
    "long_chain": 8,
    "rest": 3,  # turns that a class sits out after it has moved at no cost
    "partners": 6,  # students who are asked to swap, in each full section
    "student_ceiling": 0.6,  # the highest temperature for students, as a share of a conflict's weight
    "cohesion": 1.5,  # how strongly students keep to the company that they share in other classes
    "idle_turns": 80,  # for which a class goes by its last guess at idle time
}


class Mix(Bundle):
    """The shares and lengths of the kinds of move. `DEFAULT_MIX` explains each."""

    student_share: float
    chain_share: float
    room_share: float
    kempe_share: float
    series_share: float
    insertion_noise: float
    insertion_slack: float
    upgrade_share: float
    short_chain: int
    long_chain: int
    rest: int
    partners: int
    student_ceiling: float
    cohesion: float
    idle_turns: int


class MoveSelector(Bundle):
    """What one annealer draws its moves from, and its statistics."""

    movable: Ints  # the classes that a move may begin with
    focus: Ints  # classes that are drawn more often
    focus_share: float  # of the moves of classes, which begin with one of those
    movable_seats: Ints  # the students' seats in sections that a move may begin with
    may_resection: Ints  # by request
    rest: Ints  # turns that a class sits out
    mix: Mix
    tried: int  # moves of classes
    climbs: int  # those accepted although they cost more
    climbed: float  # the cost that those added
    retimed: Longs  # class -> the moves that began with it and changed its time
    price: Longs  # of leaving a class out; it grows while the class stays out
    dearest_insertion: int  # a free place that costs so much in tallies counts as taken
    steps_since_record: int
    asked: Floats  # class -> its clashing students that section repair has tried to move
    unrepaired: Floats  # those for whom it failed
    journal: UndoJournal
    kick_scale: float  # of iterated local search; it is the annealing's first temperature
    acceptance_temperature: float  # at which a whole iteration of it is judged


def fresh_selector(data: Data) -> MoveSelector:
    """Make a selector in which every class may move. `FreeStudents` frees the students."""
    return MoveSelector(
        movable=np.flatnonzero(can_move(data)),
        focus=[],
        movable_seats=[],
        may_resection=[],
        rest=zeros(data.classes),
        retimed=np.zeros(data.classes),
        price=np.ones(data.classes),
        dearest_insertion=NEVER,
        asked=zeros(data.classes),
        unrepaired=zeros(data.classes),
        journal=fresh_journal(data),
        mix=Mix(**DEFAULT_MIX),
    )
