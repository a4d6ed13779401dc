"""Finds a room for a class within a trial."""

from soft_tt.solver.arrays.assignment import Assignment
from soft_tt.solver.arrays.data import CLOSED, HARD, NEVER, NONE, OCCUPIED, Data
from soft_tt.solver.arrays.rng import Rng, random_between
from soft_tt.solver.jit.bundle import ReadOnly
from soft_tt.solver.jit.compiler import inlined, kernel
from soft_tt.solver.rules.codes import Code
from soft_tt.solver.rules.pairs import gap, may_overlap, room_rule_breaks
from soft_tt.solver.timetable.preferences import own_room_cost
from soft_tt.solver.timetable.state import SearchState
from soft_tt.solver.timetable.trial import Trial


@inlined
def takes_room(data: Data, assignment: ReadOnly[Assignment], cls: int, time: int, room: int) -> bool:
    """Say whether a class keeps a room from being used at a time."""
    here = assignment.room[cls]
    return (here == room or (data.rooms.are_shared and data.rooms.is_kin[room, here])) != 0 and gap(
        data, time, assignment.time[cls]
    ) < 0


@inlined
def may_share_room(data: Data, cls: int, other: int) -> bool:
    return data.rooms.mate_lead[cls] == data.rooms.mate_lead[other] or may_overlap(data, cls, other)


@kernel
def _occupants_after_changes(
    data: Data, state: ReadOnly[SearchState], trial: ReadOnly[Trial], cls: int, time: int, room: int
) -> int:
    entry = state.occupant[time, room]
    for index in range(trial.lifted_count):
        other = trial.lifted[index]
        if takes_room(data, state.now, other, time, room):
            entry -= OCCUPIED + other
        if takes_room(data, trial.draft, other, time, room) and not may_share_room(data, cls, other):
            entry += CLOSED  # it has had its move
    for index in range(
        data.rooms.sharer_start[cls], data.rooms.sharer_start[cls + 1] if data.rooms.are_shared else 0
    ):
        other = data.rooms.sharer[index]
        if not trial.is_lifted[other] and takes_room(data, state.now, other, time, room):
            entry -= OCCUPIED + other
    return entry


@inlined
def occupants(
    data: Data, state: ReadOnly[SearchState], trial: ReadOnly[Trial], cls: int, time: int, room: int
) -> int:
    """Return the entry of `SearchState.occupant` as it stands in the trial.

    Classes that may share the room with `cls` are left out.
    """
    if trial.room_touched[room] | data.rooms.are_shared and room:
        return _occupants_after_changes(data, state, trial, cls, time, room)
    return state.occupant[time, room]


@inlined
def is_vacant(
    data: Data, state: ReadOnly[SearchState], trial: ReadOnly[Trial], cls: int, time: int, room: int
) -> bool:
    """Say whether `occupants` is 0. Most rooms are seen to be taken without going through the trial."""
    entry = state.occupant[time, room]
    if not (trial.room_touched[room] | data.rooms.are_shared and room):
        return entry == 0
    if entry >= CLOSED or (
        OCCUPIED <= entry < 2 * OCCUPIED and not (trial.is_lifted[entry - OCCUPIED] | data.rooms.are_shared)
    ):
        return False
    return _occupants_after_changes(data, state, trial, cls, time, room) == 0


@kernel
def gather_room_rules(data: Data, trial: Trial, cls: int, time: int) -> int:
    """List in `live_rules` the rules that the choice of room could break. Returns their number."""
    count = 0
    for rule in range(data.room_rules.start[cls], data.room_rules.start[cls + 1]):
        other_time = trial.draft.time[data.room_rules.other[rule]]
        minutes = gap(data, time, other_time)
        trial.live_rules[count] = rule
        count += (
            0 <= minutes < data.rooms.longest_walk
            if data.room_rules.kind[rule] == Code.SAME_ATTENDEES
            else other_time != 0 and minutes < data.room_rules.reach[rule]
        )
    return count


@inlined
def breaks(data: Data, trial: ReadOnly[Trial], rule: int, time: int, room: int) -> bool:
    """Say whether this place breaks a rule on rooms, with the other class as it stands in the trial."""
    other = data.room_rules.other[rule]
    return room_rule_breaks(data, rule, time, room, trial.draft.time[other], trial.draft.room[other])


@inlined
def _room_option_cost(
    data: Data,
    state: ReadOnly[SearchState],
    trial: ReadOnly[Trial],
    cls: int,
    time_option: int,
    room_option: int,
    rules: int,
) -> int:
    cost = own_room_cost(data, cls, data.time_options.time[time_option], room_option)
    if trial.prices_new_rooms:
        cost += trial.new_room_cost[data.room_options.room[room_option]]
    for index in range(rules):
        rule = trial.live_rules[index]
        if breaks(
            data, trial, rule, data.time_options.time[time_option], data.room_options.room[room_option]
        ):
            cost += data.room_rules.cost[rule]
    if (
        state.earlier.had_place[cls]
        and time_option == state.earlier.time_option[cls]
        and room_option != state.earlier.room_option[cls]
    ):
        cost += state.earlier.price
    return cost


@inlined
def best_free_room(
    data: Data, state: ReadOnly[SearchState], trial: Trial, cls: int, time_option: int, ceiling: int
) -> tuple[int, int]:
    """Return the cheapest free room option that costs less than `ceiling`, or NONE, and its cost."""
    time, best = data.time_options.time[time_option], NONE
    rules = (
        gather_room_rules(data, trial, cls, time)
        if data.room_rules.start[cls] < data.room_rules.start[cls + 1]
        else 0
    )
    ceiling = min(ceiling, HARD)
    kept = state.now.room_option[cls]  # it wins ties, since the walks to it are known to be short
    if kept != NONE and is_vacant(data, state, trial, cls, time, data.room_options.room[kept]):
        cost = _room_option_cost(data, state, trial, cls, time_option, kept, rules)
        if cost < ceiling:
            best, ceiling = kept, cost
    for room_option in range(data.room_options.start[cls], data.room_options.start[cls + 1]):
        if data.room_options.cost[room_option] >= ceiling:
            break
        if is_vacant(data, state, trial, cls, time, data.room_options.room[room_option]):
            cost = _room_option_cost(data, state, trial, cls, time_option, room_option, rules)
            if cost < ceiling:
                best, ceiling = room_option, cost
    return best, ceiling


@kernel
def room_to_take(
    data: Data, state: ReadOnly[SearchState], trial: Trial, rng: Rng, cls: int, time_option: int, price: int
) -> int:
    """Choose a cheap room, free or not, at `price` for each class in the way. NONE if all are closed."""
    time, first, end = (
        data.time_options.time[time_option],
        data.room_options.start[cls],
        data.room_options.start[cls + 1],
    )
    best, least = best_free_room(data, state, trial, cls, time_option, HARD)
    if best != NONE and least <= price:
        return best
    least = NEVER if best == NONE else least
    rules = gather_room_rules(data, trial, cls, time)
    room_option = random_between(rng, first, end)
    for _ in range(first, end):
        room_option = room_option + 1 if room_option + 1 < end else first
        if data.room_options.cost[room_option] >= least:
            continue
        entry = occupants(data, state, trial, cls, time, data.room_options.room[room_option])
        if entry < CLOSED and data.room_options.cost[room_option] + entry // OCCUPIED * price < least:
            cost = _room_option_cost(data, state, trial, cls, time_option, room_option, rules)
            cost = (
                cost % HARD + (cost // HARD + entry // OCCUPIED) * price + random_between(rng, 0, price + 1)
            )
            if cost < least:
                best, least = room_option, cost
    return best
