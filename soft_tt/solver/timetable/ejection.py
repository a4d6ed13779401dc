"""Taking a place within a trial, and lifting the classes that are in the way."""

from soft_tt.solver.arrays.data import CLOSED, DAYS, HARD, MAX_DAYS, NEVER, NONE, OCCUPIED, Data
from soft_tt.solver.arrays.record import Record
from soft_tt.solver.jit.compiler import entry, inlined, kernel
from soft_tt.solver.rules.dates import broken_group
from soft_tt.solver.rules.pairs import gap, link_cost_at
from soft_tt.solver.rules.resources import covers, exhausted
from soft_tt.solver.timetable.chance import below
from soft_tt.solver.timetable.rooms import best_free_room, breaks, occupants
from soft_tt.solver.timetable.state import State
from soft_tt.solver.timetable.trial import apply, end_trial, lift, put


@kernel
def eject(data: Data, state: State, cls: int, by: int, reach: int) -> bool:
    """False if the class has had its move, or the trial has lifted `reach` classes."""
    if (
        cls == NONE
        or state.is_lifted[cls]
        or (state.is_fixed[cls] and not state.is_fixed[by])
        or state.lifted_count >= reach
    ):
        return False
    lift(data, state, cls, by)
    return True


@kernel
def _user_of(data: Data, state: State, resource: int, cell: int) -> int:
    found, seen = NONE, 0
    for index in range(data.user_start[resource], data.user_start[resource + 1]):
        cls = data.user[index]
        if not state.is_lifted[cls] and covers(data, state.trial.time[cls], cell):
            seen += 1
            found = cls if below(state, seen) == 0 else found
    return found


@kernel
def _member_in_the_way(data: Data, state: State, group: int, time: int) -> int:
    found, seen, days = NONE, 0, data.times[time, DAYS]
    for index in range(data.member_start[group], data.member_start[group + 1]):
        cls = data.member[index]
        wanted = ~days if data.group_kind[group] == MAX_DAYS else days
        if not state.is_lifted[cls] and data.times[state.trial.time[cls], DAYS] & wanted:
            seen += 1
            found = cls if below(state, seen) == 0 else found
    return found


@kernel
def take_place(data: Data, state: State, cls: int, option: int, choice: int, reach: int) -> bool:
    """Put down a lifted class, after lifting every class that a hard constraint sets against it."""
    trial, time, room = state.trial, data.option_time[option], data.choice_room[choice]
    for index in range(data.hard_start[cls], data.hard_start[cls + 1]):
        link = data.hard_link[index]
        other = data.link_other[link]
        if link_cost_at(data, link, data.link_base_cost[link], time, trial.time[other]) >= HARD and not eject(
            data, state, other, cls, reach
        ):
            return False
    for tie in range(data.room_tie_start[cls], data.room_tie_start[cls + 1]):
        is_in_the_way = data.room_tie_cost[tie] >= HARD and breaks(data, state, tie, time, room)
        if is_in_the_way and not eject(data, state, data.room_tie_other[tie], cls, reach):
            return False
    entry, other = occupants(data, state, time, room), 0
    while entry:
        if entry >= CLOSED:
            return False
        if entry < 2 * OCCUPIED:
            other = entry - OCCUPIED
        while trial.room[other] != room or gap(data, time, trial.time[other]) >= 0:
            other += 1
        if not eject(data, state, other, cls, reach):
            return False
        entry -= OCCUPIED + other
    while data.demand_start[cls] < data.demand_start[cls + 1]:
        resource, cell = exhausted(data, trial, cls, time)
        if resource == NONE:
            break
        if not eject(data, state, _user_of(data, state, resource, cell), cls, reach):
            return False
    while data.class_group_start[cls] < data.class_group_start[cls + 1]:
        group = broken_group(data, state, cls, time, True)
        if group == NONE:
            break
        other = _member_in_the_way(data, state, group, time)
        if other == NONE:  # a class yet to be put down may close a break; the late costs will tell
            break
        if not eject(data, state, other, cls, reach):
            return False
    put(data, state, cls, option, choice)
    return True


@inlined
def fits_limits(data: Data, state: State, cls: int, time: int, counts_breaks: bool) -> bool:
    """Whether resources and hard groups allow an unplaced class this time."""
    has_demands = data.demand_start[cls] < data.demand_start[cls + 1]
    if has_demands and exhausted(data, state.trial, cls, time)[0] != NONE:
        return False
    has_groups = data.class_group_start[cls] < data.class_group_start[cls + 1]
    return not has_groups or broken_group(data, state, cls, time, counts_breaks) == NONE


@kernel
def put_at_best_free_place(data: Data, state: State, cls: int, ceiling: int) -> bool:
    """Put a lifted class where it costs least, if less than `ceiling`. Expects `fill_row`."""
    first, options = data.option_start[cls], data.option_start[cls + 1] - data.option_start[cls]
    best, best_choice, ceiling, index = NONE, NONE, min(ceiling, HARD), below(state, options)
    for _ in range(options):
        index = index + 1 if index + 1 < options else 0
        cost = state.row[index]
        if cost < ceiling:
            choice, extra = best_free_room(data, state, cls, first + index, ceiling - cost)
            if choice != NONE and fits_limits(data, state, cls, data.option_time[first + index], True):
                best, best_choice, ceiling = first + index, choice, cost + extra
    if best != NONE:
        put(data, state, cls, best, best_choice)
    return best != NONE


@entry
def place_where_possible(data: Data, state: State, wanted: Record) -> None:
    """Put each class where `wanted` has it, unless a class placed before is in the way."""
    for cls in range(data.classes):
        if wanted.choice[cls] != NONE:
            lift(data, state, cls, NONE)
            if take_place(data, state, cls, wanted.option[cls], wanted.choice[cls], 1):
                apply(data, state, NEVER)
            end_trial(data, state)
