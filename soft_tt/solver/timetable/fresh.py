"""A worker's state with nothing placed and nobody seated."""

import numpy as np

from soft_tt.solver.arrays.data import DEAD, NONE, Data
from soft_tt.solver.arrays.flat import FlatProblem
from soft_tt.solver.arrays.ranges import Array, owners, zeros
from soft_tt.solver.timetable.state import Cap, Layout, Mix, State

NO_CAP = 1 << 30
_MENDABLE_STUDENTS, _WEIGHED_PERCENT = 5, 50
DEFAULT_MIX = {
    "student_share": 0.4,  # of all steps
    "chain_share": 0.4,  # of the steps that move a class; what these two leave goes to a cheap free time
    "room_share": 0.1,
    "flock_share": 0.5,  # of chains, which may take along every class that is drawn to the first
    "upgrade_share": 0.5,  # of chains, which begin in a cheaper room if there is one
    "repair_noise": 0.5,  # of a class's price, in choosing whom it pushes out
    "repair_slack": 1.0,  # how many times its price those may be worth
    "short_reach": 3,  # classes in a chain
    "long_reach": 8,
    "rest": 4,
    "partners": 4,  # asked to swap, in each full section
    "student_heat": 1.0,  # of the temperature
    "student_ceiling": 0.6,  # of a conflict's weight
    "cohesion": 1.5,  # how strongly students keep to the company that they share in other classes
}


def can_move(data: Data) -> Array:
    live = np.bincount(owners(data.option_start), data.option_cost < DEAD, data.classes)
    return live * np.diff(data.choice_start) > 1


def _empty_layout(data: Data) -> Layout:
    classes = data.classes + 1
    return Layout(
        option=np.full(classes, NONE),
        choice=np.full(classes, NONE),
        time=zeros(classes),
        room=zeros(classes),
        use=np.zeros_like(data.use_min),
        seat=np.full(len(data.slot_request), data.classes),
        load=zeros(classes),
    )


def fresh_state(flat: FlatProblem, seed: int, worker: int = 0, for_annealing: bool = False) -> State:
    """The annealing's preferences leave out some students who could change section, whom it mends."""
    data = flat.data
    mendable, percent = (_MENDABLE_STUDENTS, _WEIGHED_PERCENT) if for_annealing else (0, 100)
    has_hidden = data.has_walks or (for_annealing and data.request_is_free.any())
    classes, slots, groups = data.classes, len(data.slot_request), len(data.group_kind)
    by_class = (
        "conflicts rest hidden has_home lifted is_lifted lifted_by noted_option noted_choice "
        "day_starts day_ends home_option home_choice"
    )
    has_a_choice = can_move(data)
    neighbours = classes + len(data.room_tie_other) + 1
    return State(
        random=int(np.random.SeedSequence([seed, worker]).generate_state(1, np.uint64)[0]) >> 1 | 1,
        now=_empty_layout(data),
        trial=_empty_layout(data),
        best=flat.empty_record(),
        broken=data.use_min.sum(),
        unplaced=classes,
        waiting=np.arange(classes),
        waiting_place=np.arange(classes),
        preference=data.option_cost.copy(),
        link_cost=data.link_base_cost.copy(),
        mendable_students=mendable,
        weighed_percent=percent,
        together=data.link_joint.copy(),
        occupant=data.closures.copy(),
        group_excess=zeros(groups),
        group_seen=zeros(groups),
        roster=zeros(data.roster_start[-1]),
        has_hidden=has_hidden,
        counts_conflicts=has_hidden,
        cap=Cap(conflicts=NO_CAP, numerator=NO_CAP, denominator=1),
        hard_cap=Cap(conflicts=NO_CAP, numerator=NO_CAP, denominator=1),
        max_moves=NONE,
        room_touched=zeros(len(data.travel)),
        is_fixed=~has_a_choice,
        movable=np.flatnonzero(has_a_choice),
        free_slots=np.flatnonzero(data.request_is_free[data.slot_request]),
        may_resection=data.request_is_free.copy(),
        price=np.ones(classes),
        mix=Mix(**DEFAULT_MIX),
        move_limit=classes,
        row=zeros(np.diff(data.option_start).max() + 1),
        live_ties=zeros(neighbours),
        opponents=zeros(neighbours),
        opponent_cost=zeros(neighbours),
        undo_slot=zeros(2 * classes),
        undo_seat=zeros(2 * classes),
        path=zeros(classes + 1),
        **{name: zeros(classes) for name in by_class.split()},
        **{name: zeros(slots) for name in ("roster_place", "reseated", "is_reseated", "noted_seat")},
    )
