"""Taking a place within a trial, and lifting the classes that are in the way."""

import numpy as np

from soft_tt.solver.arrays.chance import Chance, below
from soft_tt.solver.arrays.data import (
    BY_DAY_USED,
    CLOSED,
    DAYS,
    FLAGS,
    HARD,
    MODE,
    NEVER,
    NONE,
    OCCUPIED,
    TERMS,
    WHOLE,
    Data,
)
from soft_tt.solver.arrays.ranges import Array
from soft_tt.solver.arrays.record import Record
from soft_tt.solver.jit.bundle import ReadOnly
from soft_tt.solver.jit.compiler import entry, inlined, kernel
from soft_tt.solver.rules.pairs import in_window, link_cost_at
from soft_tt.solver.rules.resources import covers, exhausted
from soft_tt.solver.rules.sheet import is_present
from soft_tt.solver.timetable.board import Board
from soft_tt.solver.timetable.following import catch_up, has_hints, hint, mark_strange_rooms
from soft_tt.solver.timetable.pricing import apply, end_trial, lift, put
from soft_tt.solver.timetable.rooms import best_free_room, breaks, may_share_room, occupants, takes_room
from soft_tt.solver.timetable.trial import Trial


@kernel
def eject(data: Data, board: ReadOnly[Board], trial: Trial, cls: int, by: int, reach: int) -> bool:
    """False if the class has had its move, or the trial has lifted `reach` classes."""
    if (
        cls == NONE
        or trial.is_lifted[cls]
        or (trial.is_fixed[cls] and not trial.is_fixed[by])
        or trial.lifted_count >= reach
    ):
        return False
    lift(data, board, trial, cls, by)
    return True


@kernel
def _user_of(data: Data, trial: ReadOnly[Trial], chance: Chance, resource: int, cell: int) -> int:
    found, seen = NONE, 0
    for index in range(data.user_start[resource], data.user_start[resource + 1]):
        cls = data.user[index]
        if not trial.is_lifted[cls] and covers(data, trial.draft.time[cls], cell):
            seen += 1
            found = cls if below(chance, seen) == 0 else found
    return found


@kernel
def _member_in_the_way(
    data: Data, trial: ReadOnly[Trial], chance: Chance, tally: int, time: int, room: int
) -> int:
    found, seen, days, draft = NONE, 0, data.times[time, DAYS], trial.draft
    terms = data.tally[tally, TERMS]
    wanted = ~days if data.terms[terms, FLAGS] & BY_DAY_USED else days
    for index in range(data.member_start[tally], data.member_start[tally + 1]):
        cls = data.member[index]
        if trial.is_lifted[cls] or not (
            is_present(data, trial.tallies.sheet, index) and in_window(data, terms, draft.time[cls])
        ):
            continue
        if (
            draft.room[cls] != room
            if data.terms[terms, MODE] == WHOLE
            else data.times[draft.time[cls], DAYS] & wanted != 0
        ):
            seen += 1
            found = cls if below(chance, seen) == 0 else found
    return found


@kernel
def take_place(
    data: Data,
    board: ReadOnly[Board],
    trial: Trial,
    chance: Chance,
    cls: int,
    option: int,
    choice: int,
    reach: int,
) -> bool:
    """Put down a lifted class, after lifting every class that a hard constraint sets against it."""
    draft, time, room = trial.draft, data.option_time[option], data.choice_room[choice]
    for index in range(data.hard_start[cls], data.hard_start[cls + 1]):
        link = data.hard_link[index]
        other = data.link_other[link]
        if link_cost_at(data, link, data.link_base_cost[link], time, draft.time[other]) >= HARD and not eject(
            data, board, trial, other, cls, reach
        ):
            return False
    for tie in range(data.room_tie_start[cls], data.room_tie_start[cls + 1]):
        is_in_the_way = data.room_tie_cost[tie] >= HARD and breaks(data, trial, tie, time, room)
        if is_in_the_way and not eject(data, board, trial, data.room_tie_other[tie], cls, reach):
            return False
    entry, other = occupants(data, board, trial, cls, time, room), 0
    while entry:
        if entry >= CLOSED:
            return False
        if entry < 2 * OCCUPIED:
            other = entry - OCCUPIED
        while not takes_room(data, draft, other, time, room) or may_share_room(data, cls, other):
            other += 1
        if not eject(data, board, trial, other, cls, reach):
            return False
        entry -= OCCUPIED + other
    while data.demand_start[cls] < data.demand_start[cls + 1]:
        resource, cell = exhausted(data, draft, cls, time)
        if resource == NONE:
            break
        if not eject(data, board, trial, _user_of(data, trial, chance, resource, cell), cls, reach):
            return False
    while data.has_tallies and data.has_blockers[cls]:
        catch_up(data, trial, NONE)
        hint(data, trial, cls, time, room)
        if trial.tallies.blocker == NONE:
            break
        other = _member_in_the_way(data, trial, chance, trial.tallies.blocker, time, room)
        if other == NONE:  # the late costs will tell
            break
        if not eject(data, board, trial, other, cls, reach):
            return False
    put(data, board, trial, cls, option, choice)
    return True


@inlined
def _has_resources(data: Data, trial: ReadOnly[Trial], cls: int, time: int) -> bool:
    return (
        data.demand_start[cls] == data.demand_start[cls + 1]
        or exhausted(data, trial.draft, cls, time)[0] == NONE
    )


@kernel
def fits_limits(data: Data, trial: Trial, cls: int, time: int) -> bool:
    """Whether resources and hard tallies allow an unplaced class this time, in some room."""
    if data.has_tallies and data.has_blockers[cls]:
        hint(data, trial, cls, time, NONE)
        if trial.tallies.blocker != NONE:
            return False
    return _has_resources(data, trial, cls, time)


@kernel
def put_at_best_free_place(
    data: Data, board: ReadOnly[Board], trial: Trial, chance: Chance, cls: int, ceiling: int, limit: int
) -> bool:
    """Put a lifted class where it costs least. Expects `fill_row`.

    That must be less than `ceiling` without the tallies, and less than `limit` with all their change.
    """
    first, options = data.option_start[cls], data.option_start[cls + 1] - data.option_start[cls]
    best, best_choice, ceiling, index = NONE, NONE, min(ceiling, HARD), below(chance, options)
    asks_tallies = has_hints(data, cls)
    if data.has_tallies:
        mark_strange_rooms(data, trial, cls)
    if asks_tallies:
        catch_up(data, trial, NONE)
    for _ in range(options):
        index = index + 1 if index + 1 < options else 0
        cost, time = trial.row[index], data.option_time[first + index]
        if cost < ceiling:
            choice, extra = best_free_room(data, board, trial, cls, first + index, ceiling - cost)
            if choice == NONE or not _has_resources(data, trial, cls, time):
                continue
            if not asks_tallies:
                best, best_choice, ceiling = first + index, choice, cost + extra
                continue
            room = data.choice_room[choice]
            cost += extra - trial.has_strange_rooms * trial.strange_room[room]
            cost += trial.tallies.change + hint(data, trial, cls, time, room)
            if cost < limit and trial.tallies.blocker == NONE:
                best, best_choice, limit = first + index, choice, cost
    if best != NONE:
        put(data, board, trial, cls, best, best_choice)
    return best != NONE


@entry
def place_if_free(
    data: Data, board: Board, trial: Trial, chance: Chance, cls: int, option: int, choice: int
) -> None:
    lift(data, board, trial, cls, NONE)
    if take_place(data, board, trial, chance, cls, option, choice, 1):
        apply(data, board, trial, NEVER)
    end_trial(data, board, trial)


def place_in_order(
    data: Data, board: Board, trial: Trial, chance: Chance, wanted: Record, classes: Array
) -> None:
    """Put each of these where `wanted` has it, unless a class placed before is in the way."""
    for cls, option, choice in np.column_stack(
        [classes, wanted.option[classes], wanted.choice[classes]]
    ).tolist():
        place_if_free(data, board, trial, chance, cls, option, choice)
