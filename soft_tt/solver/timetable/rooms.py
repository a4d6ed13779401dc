"""Finding a room for a class within a trial."""

from soft_tt.solver.arrays.data import CLOSED, HARD, NEVER, NONE, OCCUPIED, TIME_TO_WALK, Data
from soft_tt.solver.jit.compiler import inlined, kernel
from soft_tt.solver.rules.pairs import gap, room_tie_breaks
from soft_tt.solver.timetable.chance import between
from soft_tt.solver.timetable.state import State


@kernel
def _occupants_after_changes(data: Data, state: State, time: int, room: int) -> int:
    entry = state.occupant[time, room]
    for index in range(state.lifted_count):
        cls = state.lifted[index]
        if state.now.room[cls] == room and gap(data, time, state.now.time[cls]) < 0:
            entry -= OCCUPIED + cls
        if state.trial.room[cls] == room and gap(data, time, state.trial.time[cls]) < 0:
            entry += CLOSED  # it has had its move
    return entry


@inlined
def occupants(data: Data, state: State, time: int, room: int) -> int:
    """The entry of `State.occupant` as it stands in the trial."""
    if state.room_touched[room] and room:
        return _occupants_after_changes(data, state, time, room)
    return state.occupant[time, room]


@kernel
def gather_room_ties(data: Data, state: State, cls: int, time: int) -> int:
    """List in `live_ties` the rules that the choice of room could break. Returns their number."""
    count = 0
    for tie in range(data.room_tie_start[cls], data.room_tie_start[cls + 1]):
        other_time = state.trial.time[data.room_tie_other[tie]]
        minutes = gap(data, time, other_time)
        state.live_ties[count] = tie
        count += (
            0 <= minutes < data.longest_walk if data.room_tie_kind[tie] == TIME_TO_WALK else other_time != 0
        )
    return count


@inlined
def breaks(data: Data, state: State, tie: int, time: int, room: int) -> bool:
    other = data.room_tie_other[tie]
    return room_tie_breaks(data, tie, time, room, state.trial.time[other], state.trial.room[other])


@inlined
def _choice_cost(data: Data, state: State, cls: int, option: int, choice: int, ties: int) -> int:
    cost = data.choice_cost[choice]
    for index in range(ties):
        tie = state.live_ties[index]
        if breaks(data, state, tie, data.option_time[option], data.choice_room[choice]):
            cost += data.room_tie_cost[tie]
    if state.has_home[cls] and option == state.home_option[cls] and choice != state.home_choice[cls]:
        cost += state.move_price
    return cost


@kernel
def best_free_room(data: Data, state: State, cls: int, option: int, ceiling: int) -> tuple[int, int]:
    """The cheapest free choice that costs less than `ceiling`, or NONE, and its cost."""
    time, best = data.option_time[option], NONE
    ties = (
        gather_room_ties(data, state, cls, time)
        if data.room_tie_start[cls] < data.room_tie_start[cls + 1]
        else 0
    )
    ceiling = min(ceiling, HARD)
    kept = state.now.choice[cls]  # it wins ties, since the walks to it are known to be short
    if kept != NONE and occupants(data, state, time, data.choice_room[kept]) == 0:
        cost = _choice_cost(data, state, cls, option, kept, ties)
        if cost < ceiling:
            best, ceiling = kept, cost
    for choice in range(data.choice_start[cls], data.choice_start[cls + 1]):
        if data.choice_cost[choice] >= ceiling:
            break
        if occupants(data, state, time, data.choice_room[choice]) == 0:
            cost = _choice_cost(data, state, cls, option, choice, ties)
            if cost < ceiling:
                best, ceiling = choice, cost
    return best, ceiling


@kernel
def room_to_take(data: Data, state: State, cls: int, option: int, price: int) -> int:
    """A cheap room, free or not, with `price` for each class in the way. NONE if all are shut."""
    time, first, end = data.option_time[option], data.choice_start[cls], data.choice_start[cls + 1]
    best, least = best_free_room(data, state, cls, option, HARD)
    if best != NONE and least <= price:
        return best
    least = NEVER if best == NONE else least
    ties = gather_room_ties(data, state, cls, time)
    choice = between(state, first, end)
    for _ in range(first, end):
        choice = choice + 1 if choice + 1 < end else first
        entry = occupants(data, state, time, data.choice_room[choice])
        if entry < CLOSED:
            cost = _choice_cost(data, state, cls, option, choice, ties)
            cost = cost % HARD + (cost // HARD + entry // OCCUPIED) * price + between(state, 0, price + 1)
            if cost < least:
                best, least = choice, cost
    return best
