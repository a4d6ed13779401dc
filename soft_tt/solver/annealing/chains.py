"""Moves of classes. Each starts with one class and may push others on in a chain."""

from soft_tt.solver.arrays.data import DEAD, HARD, NEVER, NONE, Data
from soft_tt.solver.jit.compiler import inlined, kernel
from soft_tt.solver.rules.pairs import gap, link_cost_at
from soft_tt.solver.timetable.chance import below, between
from soft_tt.solver.timetable.ejection import eject, put_at_best_free_place, take_place
from soft_tt.solver.timetable.preferences import is_away, room_cost
from soft_tt.solver.timetable.rooms import breaks, room_to_take
from soft_tt.solver.timetable.state import State
from soft_tt.solver.timetable.trial import fill_row, hidden_gain


@inlined
def _present_cost(data: Data, state: State, cls: int) -> int:
    option, choice = state.now.option[cls], state.now.choice[cls]
    cost = state.preference[option] + data.choice_cost[choice]
    return cost + (state.move_price if is_away(state, cls, option, choice) else 0)


@kernel
def _outlook(data: Data, state: State) -> tuple[int, int]:
    """The trial's change if the lifted classes find their best places, and if places like their old ones."""
    least = likely = state.change
    for index in range(state.lifted_count):
        cls = state.lifted[index]
        gain = hidden_gain(data, state, cls)
        least -= gain
        likely -= gain
        if index >= state.settled:
            least += data.least_cost[cls]
            likely += _present_cost(data, state, cls)
    return least, likely


@kernel
def _eject_opponents(data: Data, state: State, cls: int, excess: int, reach: int) -> None:
    """Lift the classes that cost most beside `cls`, if few enough of them make up for `excess`."""
    trial, count = state.trial, 0
    time, room, places = trial.time[cls], trial.room[cls], reach - state.lifted_count
    for link in range(data.link_start[cls], data.link_start[cls + 1]):
        other = data.link_other[link]
        if gap(data, time, trial.time[other]) < 0 or data.tie_start[link] < data.tie_start[link + 1]:
            cost = link_cost_at(data, link, state.link_cost[link], time, trial.time[other])
            state.opponents[count], state.opponent_cost[count] = other, cost
            count += (cost != 0) & (state.is_lifted[other] == 0)
    for tie in range(data.room_tie_start[cls], data.room_tie_start[cls + 1]):
        other = data.room_tie_other[tie]
        if not state.is_lifted[other] and breaks(data, state, tie, time, room):
            state.opponents[count], state.opponent_cost[count] = other, data.room_tie_cost[tie]
            count += 1
    chosen = 0
    while excess > 0 and chosen < min(count, places):
        heaviest = chosen
        for index in range(chosen + 1, count):
            if state.opponent_cost[index] > state.opponent_cost[heaviest]:
                heaviest = index
        excess -= state.opponent_cost[heaviest]
        state.opponents[chosen], state.opponents[heaviest] = (
            state.opponents[heaviest],
            state.opponents[chosen],
        )
        state.opponent_cost[heaviest] = state.opponent_cost[chosen]
        chosen += 1
    for index in range(chosen):
        eject(data, state, state.opponents[index], cls, reach)


@kernel
def _option_to_force(data: Data, state: State, cls: int, price: int) -> int:
    """Where a class with no good free place should push on. Expects `fill_row`."""
    first, vacated = data.option_start[cls], state.now.time[state.lifted_by[cls]]
    best, least = NONE, NEVER
    swaps = below(state, 2)
    for option in range(first, data.option_start[cls + 1]):
        cost, own = state.row[option - first], data.option_cost[option]
        score = own + min(cost % HARD - own, 2 * price) + cost // HARD * price + below(state, price)
        if swaps and gap(data, data.option_time[option], vacated) < 0:
            score -= 4 * price
        if option == state.now.option[cls]:
            score += 2 * price
        if score < least and own < DEAD:
            best, least = option, score
    return best


@kernel
def run_chain(
    data: Data, state: State, option: int, choice: int, threshold: int, reach: int, price: int
) -> bool:
    """Put the one lifted class at `option`, then find places for all that this pushes out."""
    while state.settled < state.lifted_count:
        cls = state.lifted[state.settled]
        if state.settled:
            least, likely = _outlook(data, state)
            if least > threshold:
                return False
            fill_row(data, state, cls)
            if put_at_best_free_place(data, state, cls, threshold - least + data.least_cost[cls] + 1):
                state.settled += 1
                continue
            if state.lifted_count >= reach:
                return False
            option, choice = _option_to_force(data, state, cls, price), NONE
            if option == NONE:
                return False
        if choice == NONE:
            choice = room_to_take(data, state, cls, option, price)
        if choice == NONE or not take_place(data, state, cls, option, choice, reach):
            return False
        state.settled += 1
        least, likely = _outlook(data, state)
        if likely > threshold and state.lifted_count < reach:
            _eject_opponents(data, state, cls, likely - threshold, reach)
    return _outlook(data, state)[0] <= threshold


@inlined
def _most_it_may_cost(data: Data, state: State, cls: int, threshold: int) -> int:
    return (
        threshold
        + _present_cost(data, state, cls)
        + hidden_gain(data, state, cls)
        - state.move_price * state.has_home[cls]
    )


@kernel
def affordable_option(data: Data, state: State, cls: int, threshold: int) -> int:
    """A random other option that the preference table says is within the threshold, or NONE."""
    current, count = state.now.option[cls], 0
    ceiling = min(HARD - 1, _most_it_may_cost(data, state, cls, threshold))
    for option in range(data.option_start[cls], data.option_start[cls + 1]):
        state.row[count] = option
        count += (state.preference[option] <= ceiling) & (option != current)
    return state.row[below(state, count)] if count else NONE


@kernel
def tempting_option(data: Data, state: State, cls: int, threshold: int) -> int:
    """A random other option whose own penalty is affordable, whoever is in its way."""
    current, count = state.now.option[cls], 0
    ceiling = _most_it_may_cost(data, state, cls, threshold)
    for option in range(data.option_start[cls], data.option_start[cls + 1]):
        state.row[count] = option
        count += (data.option_cost[option] <= ceiling) & (option != current)
    if count == 0:
        return NONE
    one, other = state.row[below(state, count)], state.row[below(state, count)]
    return one if state.preference[one] <= state.preference[other] else other


@kernel
def room_within(data: Data, state: State, cls: int, ceiling: int) -> int:
    """A random room whose own penalty is at most `ceiling`, or NONE."""
    first = end = data.choice_start[cls]
    while end < data.choice_start[cls + 1] and data.choice_cost[end] <= ceiling:
        end += 1
    return between(state, first, end) if end > first else NONE


@kernel
def other_room(data: Data, state: State, cls: int, threshold: int) -> int:
    now = state.now
    present = room_cost(data, now, cls, now.time[cls], now.choice[cls]) + hidden_gain(data, state, cls)
    choice = room_within(data, state, cls, threshold + present + state.move_price)
    return NONE if choice == now.choice[cls] else choice
