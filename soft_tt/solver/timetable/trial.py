"""A trial is a compound move that is being built: a few changes that are priced but not yet applied."""

import numpy as np

from soft_tt.solver.arrays.assignment import Assignment, empty_assignment
from soft_tt.solver.arrays.data import Data
from soft_tt.solver.arrays.domains import can_move
from soft_tt.solver.arrays.ranges import zeros
from soft_tt.solver.jit.bundle import Bundle, Ints, Longs
from soft_tt.solver.rules.tally_state import Tallies, fresh_tallies


class Trial(Bundle):
    """The timetable as a move would leave it, the move's cost, and the space to work it out in."""

    draft: Assignment  # outside a trial, it equals `SearchState.now`
    tallies: Tallies  # they follow the draft when asked to, and agree with it outside a trial
    change: int  # in the cost, if the trial were applied
    change_in_tallies: int  # the part of `change` that is theirs
    change_in_use: int  # of resources outside their limits
    repairable: int  # clashing students whom another section might help
    is_fixed: Ints  # classes with one place, which only one of their kind may lift
    lifted: Ints  # in the order that they were lifted; the first `settled` have a place again
    lifted_count: int
    settled: int
    is_lifted: Ints
    lifted_by: Ints  # class -> the class that ejected it
    # The places to swap in when the trial is applied, by index in `lifted`. Then they hold the old ones.
    noted_time_option: Ints
    noted_room_option: Ints
    room_touched: Ints  # room -> whether a class has left or entered it
    reseated: Ints  # the seats that have changed class
    is_reseated: Ints
    noted_class: Ints
    reseated_count: int
    # The last change of sections, so that it can be undone while the rest of the trial stays.
    undo_seat: Ints
    undo_class: Ints
    undo_count: int

    # Scratch space.
    row: Longs  # one value for each time option of the class in hand
    live_rules: Ints
    opponents: Ints  # the classes that cost something beside it
    opponent_cost: Longs
    new_room_cost: Longs  # room -> what it would add to a limit on the rooms of the class in hand
    prices_new_rooms: int
    path: Ints  # the depth-first search of the first sectioning


def fresh_trial(data: Data) -> Trial:
    classes, seats = data.classes, len(data.seats.request)
    neighbours = classes + len(data.room_rules.other) + 1
    return Trial(
        draft=empty_assignment(data),
        is_fixed=~can_move(data),
        room_touched=zeros(len(data.rooms.travel)),
        row=zeros(np.diff(data.time_options.start).max() + 1),
        tallies=fresh_tallies(data),
        new_room_cost=zeros(len(data.rooms.travel)),
        path=zeros(classes + 1),
        **{
            name: zeros(classes)
            for name in "lifted is_lifted lifted_by noted_time_option noted_room_option".split()
        },
        **{name: zeros(2 * classes) for name in ("undo_seat", "undo_class")},
        **{name: zeros(seats) for name in ("reseated", "is_reseated", "noted_class")},
        **{name: zeros(neighbours) for name in ("live_rules", "opponents", "opponent_cost")},
    )
