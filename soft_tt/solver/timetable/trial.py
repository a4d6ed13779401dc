"""A trial: a few changes to a board that are priced but not yet applied."""

import numpy as np

from soft_tt.solver.arrays.data import Data
from soft_tt.solver.arrays.layout import Layout, empty_layout
from soft_tt.solver.arrays.places import can_move
from soft_tt.solver.arrays.ranges import zeros
from soft_tt.solver.jit.bundle import Bundle, Ints, Longs
from soft_tt.solver.rules.memo import Tallies, fresh_tallies


class Trial(Bundle):
    draft: Layout  # outside a trial, it equals `Board.now`
    tallies: Tallies  # they follow the draft when asked to, and agree with it outside a trial
    change: int
    change_in_tallies: int  # the part of `change` that is theirs
    change_in_use: int  # of resources outside their limits
    curable: int
    is_fixed: Ints  # classes with one place, which only one of their kind may lift
    lifted: Ints  # in the order that they were lifted; the first `settled` have a place again
    lifted_count: int
    settled: int
    is_lifted: Ints
    lifted_by: Ints
    noted_option: Ints
    noted_choice: Ints
    room_touched: Ints
    reseated: Ints  # slots
    is_reseated: Ints
    noted_seat: Ints
    reseated_count: int
    undo_slot: Ints
    undo_seat: Ints
    undo_count: int

    # Scratch space.
    row: Longs
    live_ties: Ints
    opponents: Ints
    opponent_cost: Longs
    strange_room: Longs  # room -> what it would add to a limit on the rooms of the class in hand
    has_strange_rooms: int
    path: Ints


def fresh_trial(data: Data) -> Trial:
    classes, slots = data.classes, len(data.slot_request)
    neighbours = classes + len(data.room_tie_other) + 1
    return Trial(
        draft=empty_layout(data),
        is_fixed=~can_move(data),
        room_touched=zeros(len(data.travel)),
        row=zeros(np.diff(data.option_start).max() + 1),
        tallies=fresh_tallies(data),
        strange_room=zeros(len(data.travel)),
        path=zeros(classes + 1),
        **{name: zeros(classes) for name in "lifted is_lifted lifted_by noted_option noted_choice".split()},
        **{name: zeros(2 * classes) for name in ("undo_slot", "undo_seat")},
        **{name: zeros(slots) for name in ("reseated", "is_reseated", "noted_seat")},
        **{name: zeros(neighbours) for name in ("live_ties", "opponents", "opponent_cost")},
    )
