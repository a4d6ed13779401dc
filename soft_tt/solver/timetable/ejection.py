"""Ejection: a class takes a place within a trial, and lifts the classes that are in its way."""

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
    SPEC,
    WHOLE,
    Data,
)
from soft_tt.solver.arrays.ranges import Array
from soft_tt.solver.arrays.record import Record
from soft_tt.solver.arrays.rng import Rng, random_below
from soft_tt.solver.jit.bundle import Bundle, Ints, ReadOnly
from soft_tt.solver.jit.compiler import entry, inlined, kernel
from soft_tt.solver.rules.meetings import is_present
from soft_tt.solver.rules.pairs import in_window, link_cost_at
from soft_tt.solver.rules.resources import covers, exhausted
from soft_tt.solver.timetable.delta_evaluation import apply, end_trial, lift, put
from soft_tt.solver.timetable.lazy_tallies import catch_up, has_lookahead, look_ahead, price_new_rooms
from soft_tt.solver.timetable.rooms import best_free_room, breaks, may_share_room, occupants, takes_room
from soft_tt.solver.timetable.state import SearchState
from soft_tt.solver.timetable.trial import Trial


@kernel
def eject(data: Data, state: ReadOnly[SearchState], trial: Trial, cls: int, by: int, most_lifts: int) -> bool:
    """Lift a class on behalf of another.

    Returns False if the class has had its move, cannot move, or the trial has lifted `most_lifts` classes.
    """
    if (
        cls == NONE
        or trial.is_lifted[cls]
        or (trial.is_fixed[cls] and not trial.is_fixed[by])
        or trial.lifted_count >= most_lifts
    ):
        return False
    lift(data, state, trial, cls, by)
    return True


@kernel
def _user_of(data: Data, trial: ReadOnly[Trial], rng: Rng, resource: int, cell: int) -> int:
    """Draw a class that uses a resource in a cell, or NONE."""
    found, seen = NONE, 0
    for index in range(data.resources.user_start[resource], data.resources.user_start[resource + 1]):
        cls = data.resources.user[index]
        if not trial.is_lifted[cls] and covers(data, trial.draft.time[cls], cell):
            seen += 1
            found = cls if random_below(rng, seen) == 0 else found
    return found


@kernel
def _member_in_the_way(data: Data, trial: ReadOnly[Trial], rng: Rng, tally: int, time: int, room: int) -> int:
    """Draw a class whose ejection could make way in a hard tally, or NONE."""
    found, seen, days, draft = NONE, 0, data.times.table[time, DAYS], trial.draft
    spec = data.tallies.table[tally, SPEC]
    wanted = ~days if data.specs.table[spec, FLAGS] & BY_DAY_USED else days
    for index in range(data.tallies.member_start[tally], data.tallies.member_start[tally + 1]):
        cls = data.tallies.member[index]
        if trial.is_lifted[cls] or not (
            is_present(data, trial.tallies.meetings, index) and in_window(data, spec, draft.time[cls])
        ):
            continue
        if (
            draft.room[cls] != room
            if data.specs.table[spec, MODE] == WHOLE
            else data.times.table[draft.time[cls], DAYS] & wanted != 0
        ):
            seen += 1
            found = cls if random_below(rng, seen) == 0 else found
    return found


@kernel
def take_place(
    data: Data,
    state: ReadOnly[SearchState],
    trial: Trial,
    rng: Rng,
    cls: int,
    time_option: int,
    room_option: int,
    most_lifts: int,
) -> bool:
    """Put down a lifted class, after lifting every class that a hard constraint sets against it."""
    draft, time, room = trial.draft, data.time_options.time[time_option], data.room_options.room[room_option]
    is_known_clear = trial.lifted_count == 1 and state.preference[time_option] < HARD
    for index in range(data.links.hard_start[cls], 0 if is_known_clear else data.links.hard_start[cls + 1]):
        link = data.links.hard[index]
        other = data.links.other[link]
        if link_cost_at(
            data, link, data.links.base_cost[link], time, draft.time[other]
        ) >= HARD and not eject(data, state, trial, other, cls, most_lifts):
            return False
    for rule in range(data.room_rules.start[cls], data.room_rules.start[cls + 1]):
        is_in_the_way = data.room_rules.cost[rule] >= HARD and breaks(data, trial, rule, time, room)
        if is_in_the_way and not eject(data, state, trial, data.room_rules.other[rule], cls, most_lifts):
            return False
    entry, other = occupants(data, state, trial, cls, time, room), 0
    while entry:
        if entry >= CLOSED:
            return False
        if entry < 2 * OCCUPIED:
            other = entry - OCCUPIED
        while not takes_room(data, draft, other, time, room) or may_share_room(data, cls, other):
            other += 1
        if not eject(data, state, trial, other, cls, most_lifts):
            return False
        entry -= OCCUPIED + other
    while data.resources.demand_start[cls] < data.resources.demand_start[cls + 1]:
        resource, cell = exhausted(data, draft, cls, time)
        if resource == NONE:
            break
        if not eject(data, state, trial, _user_of(data, trial, rng, resource, cell), cls, most_lifts):
            return False
    while data.tallies.exist and data.tallies.has_blockers[cls]:
        catch_up(data, trial, NONE)
        look_ahead(data, trial, cls, time, room)
        if trial.tallies.blocker == NONE:
            break
        other = _member_in_the_way(data, trial, rng, trial.tallies.blocker, time, room)
        if other == NONE:  # the late costs will tell
            break
        if not eject(data, state, trial, other, cls, most_lifts):
            return False
    put(data, state, trial, cls, time_option, room_option)
    return True


@inlined
def has_resources(data: Data, trial: ReadOnly[Trial], cls: int, time: int) -> bool:
    """Say whether enough of each resource is free for an unplaced class at this time."""
    return (
        data.resources.demand_start[cls] == data.resources.demand_start[cls + 1]
        or exhausted(data, trial.draft, cls, time)[0] == NONE
    )


@kernel
def fits_limits(data: Data, trial: Trial, cls: int, time: int) -> bool:
    """Say whether resources and hard tallies allow an unplaced class this time, in some room."""
    if data.tallies.exist and data.tallies.has_blockers[cls]:
        look_ahead(data, trial, cls, time, NONE)
        if trial.tallies.blocker != NONE:
            return False
    return has_resources(data, trial, cls, time)


@kernel
def put_at_best_free_place(
    data: Data, state: ReadOnly[SearchState], trial: Trial, rng: Rng, cls: int, ceiling: int, limit: int
) -> bool:
    """Put a lifted class where it costs least. Expects `fill_row`.

    That must be less than `ceiling` without the tallies, and less than `limit` with all their change.
    """
    first, time_options = (
        data.time_options.start[cls],
        data.time_options.start[cls + 1] - data.time_options.start[cls],
    )
    best, best_room_option, ceiling, index = NONE, NONE, min(ceiling, HARD), random_below(rng, time_options)
    asks_tallies = has_lookahead(data, cls)
    if data.tallies.exist:
        price_new_rooms(data, trial, cls)
    if asks_tallies:
        catch_up(data, trial, NONE)
    for _ in range(time_options):
        index = index + 1 if index + 1 < time_options else 0
        cost, time = trial.row[index], data.time_options.time[first + index]
        if cost < ceiling:
            room_option, extra = best_free_room(data, state, trial, cls, first + index, ceiling - cost)
            if room_option == NONE or not has_resources(data, trial, cls, time):
                continue
            if not asks_tallies:
                best, best_room_option, ceiling = first + index, room_option, cost + extra
                continue
            room = data.room_options.room[room_option]
            cost += extra - (trial.new_room_cost[room] if trial.prices_new_rooms else 0)
            cost += trial.tallies.change + look_ahead(data, trial, cls, time, room)
            if cost < limit and trial.tallies.blocker == NONE:
                best, best_room_option, limit = first + index, room_option, cost
    if best != NONE:
        put(data, state, trial, cls, best, best_room_option)
    return best != NONE


class ClassOrder(Bundle):
    """Classes, in the order in which they are to be placed."""

    classes: Ints


@entry
def place_where_free(
    data: Data,
    state: SearchState,
    trial: Trial,
    rng: Rng,
    wanted: ReadOnly[Record],
    order: ReadOnly[ClassOrder],
) -> None:
    """Run the loop of `place_in_order`. An entry takes arrays only inside bundles."""
    for index in range(len(order.classes)):
        cls = order.classes[index]
        lift(data, state, trial, cls, NONE)
        if take_place(data, state, trial, rng, cls, wanted.time_option[cls], wanted.room_option[cls], 1):
            apply(data, state, trial, NEVER)
        end_trial(data, state, trial)


def place_in_order(
    data: Data, state: SearchState, trial: Trial, rng: Rng, wanted: Record, classes: Array
) -> None:
    """Put each of these where `wanted` has it, unless a class placed before is in the way."""
    place_where_free(data, state, trial, rng, wanted, ClassOrder(classes=classes))
