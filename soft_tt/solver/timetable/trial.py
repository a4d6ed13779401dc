"""Trials: a few changes, priced without touching the preference table, then applied or dropped.

A class is lifted at most once in a trial, and the lifted classes are put down in the same order.
"""

from soft_tt.solver.arrays.data import NONE, Data
from soft_tt.solver.jit.compiler import inlined, kernel
from soft_tt.solver.rules.dates import ANY, group_cost, group_excess
from soft_tt.solver.rules.pairs import find_link, gap, link_cost_at
from soft_tt.solver.timetable.preferences import (
    follow_move,
    hidden_cost,
    is_away,
    place,
    room_cost,
    set_place,
)
from soft_tt.solver.timetable.seats import seat, set_trial_seat
from soft_tt.solver.timetable.state import State

BROKEN = 1 << 37  # the price of one unit of `State.broken`
MOST_BROKEN = 1 << 20  # keeps that price within 64 bits


@kernel
def _cost_of_placing(data: Data, state: State, cls: int, option: int, choice: int) -> int:
    time, trial = data.option_time[option], state.trial
    cost = state.preference[option] + room_cost(data, trial, cls, time, choice)
    for index in range(state.lifted_count):
        other = state.lifted[index]
        link = find_link(data, cls, other)
        if link != NONE:
            cost += link_cost_at(data, link, state.link_cost[link], time, trial.time[other])
            cost -= link_cost_at(data, link, state.link_cost[link], time, state.now.time[other])
    return cost + (state.move_price if is_away(state, cls, option, choice) else 0)


@inlined
def price_of_broken(units: int) -> int:
    return BROKEN * max(-MOST_BROKEN, min(units, MOST_BROKEN))


@kernel
def lift(data: Data, state: State, cls: int, by: int) -> None:
    trial = state.trial
    if trial.option[cls] != NONE:
        state.change -= _cost_of_placing(data, state, cls, trial.option[cls], trial.choice[cls])
        state.room_touched[trial.room[cls]] = 1
        state.change_in_use += set_place(data, trial, cls, NONE, NONE)
    state.lifted[state.lifted_count] = cls
    state.lifted_count += 1
    state.is_lifted[cls], state.lifted_by[cls] = 1, by


@kernel
def put(data: Data, state: State, cls: int, option: int, choice: int) -> None:
    state.change += _cost_of_placing(data, state, cls, option, choice)
    state.change_in_use += set_place(data, state.trial, cls, option, choice)
    state.room_touched[data.choice_room[choice]] = 1


@kernel
def fill_row(data: Data, state: State, cls: int) -> None:
    """Set `state.row` to the class's preferences as they stand in the trial."""
    first, options = data.option_start[cls], data.option_start[cls + 1] - data.option_start[cls]
    for index in range(options):
        state.row[index] = state.preference[first + index]
    for index in range(state.lifted_count):
        other = state.lifted[index]
        link = find_link(data, cls, other)
        if link != NONE:
            follow_move(data, state, state.row, 0, cls, link, state.now.time[other], state.trial.time[other])
    if state.has_home[cls]:
        for index in range(options):
            state.row[index] += 0 if first + index == state.home_option[cls] else state.move_price


@kernel
def hidden_gain(data: Data, state: State, cls: int) -> int:
    """The most that moving a class could gain from the costs that are priced last."""
    gain = state.hidden[cls] + price_of_broken(min(1, state.broken))
    for index in range(data.class_group_start[cls], data.class_group_start[cls + 1]):
        group = data.class_group[index]
        if state.group_excess[group] and data.group_penalty[group] != NONE:
            gain += group_cost(data, group, state.group_excess[group])
    if state.over_cap:
        gain += state.cap_price * min(state.over_cap, 2 * state.conflicts[cls])
    return gain


@kernel
def _change_in_hidden_cost(data: Data, state: State, cls: int) -> int:
    """Also counts the clashes that another section might cure, in `state.curable`."""
    now, trial = state.now, state.trial
    time, room, change = trial.time[cls], trial.room[cls], -state.hidden[cls]
    for link in range(data.link_start[cls], data.link_start[cls + 1]):
        other = data.link_other[link]
        minutes = gap(data, time, trial.time[other])
        if minutes < data.travel[room, trial.room[other]] and not (state.is_lifted[other] and other < cls):
            change += hidden_cost(data, state, link, minutes, room, trial.room[other])
            state.curable += state.together[link] - data.link_fixed[link]
    for index in range(state.lifted_count):  # a pair of lifted classes is taken off from both ends
        other = state.lifted[index]
        link = find_link(data, cls, other)
        if link != NONE and other < cls:
            change += hidden_cost(
                data, state, link, gap(data, now.time[cls], now.time[other]), now.room[cls], now.room[other]
            )
    return change


@kernel
def add_late_costs(data: Data, state: State) -> None:
    """Price walks, groups and resources, which few trials get far enough to need."""
    state.curable, broken = 0, state.change_in_use
    state.stamp += 1
    for place_in_trial in range(state.lifted_count):
        cls = state.lifted[place_in_trial]
        if state.has_hidden:
            state.change += _change_in_hidden_cost(data, state, cls)
        for index in range(data.class_group_start[cls], data.class_group_start[cls + 1]):
            group = data.class_group[index]
            if state.group_seen[group] != state.stamp:
                state.group_seen[group] = state.stamp
                before, after = (
                    state.group_excess[group],
                    group_excess(data, state, state.trial, group, ANY, ANY),
                )
                if data.group_penalty[group] == NONE:
                    broken += after - before
                else:
                    state.change += group_cost(data, group, after) - group_cost(data, group, before)
    state.change += price_of_broken(broken)


@kernel
def _swap_in(data: Data, state: State) -> None:
    """Exchange the timetable with the one noted in the journal. Doing it twice changes nothing."""
    now = state.now
    for index in range(state.lifted_count):
        cls = state.lifted[index]
        option, choice = state.noted_option[index], state.noted_choice[index]
        state.noted_option[index], state.noted_choice[index] = now.option[cls], now.choice[cls]
        if option != now.option[cls] or choice != now.choice[cls]:
            place(data, state, cls, option, choice)
    for index in range(state.reseated_count):
        slot, cls = state.reseated[index], state.noted_seat[index]
        state.noted_seat[index] = now.seat[slot]
        if cls != now.seat[slot]:
            seat(data, state, slot, cls)


@kernel
def apply(data: Data, state: State, threshold: float) -> bool:
    """Apply the trial. Caps can only be priced afterwards, so it is undone if they cost too much."""
    for index in range(state.lifted_count):
        cls = state.lifted[index]
        state.noted_option[index], state.noted_choice[index] = (
            state.trial.option[cls],
            state.trial.choice[cls],
        )
    for index in range(state.reseated_count):
        state.noted_seat[index] = state.trial.seat[state.reseated[index]]
    over_cap, most_moved = state.over_cap, max(state.moved, state.move_limit)
    for attempt in range(2):
        _swap_in(data, state)
        change = state.change + state.cap_price * (state.over_cap - over_cap)
        if attempt == 0 and change <= threshold and state.moved <= most_moved:
            return True
    return False


@kernel
def end_trial(data: Data, state: State) -> None:
    """Drop whatever was not applied."""
    now, trial = state.now, state.trial
    for index in range(state.lifted_count):
        cls = state.lifted[index]
        state.is_lifted[cls] = state.room_touched[trial.room[cls]] = state.room_touched[now.room[cls]] = 0
        set_place(data, trial, cls, now.option[cls], now.choice[cls])
    drop_seats(state, 0)
    state.lifted_count = state.settled = state.change = state.change_in_use = 0


@inlined
def drop_seats(state: State, keep: int) -> None:
    """Undo the trial's changes of seats, all but the first `keep`."""
    for index in range(keep, state.reseated_count):
        slot = state.reseated[index]
        state.is_reseated[slot] = 0
        set_trial_seat(state, slot, state.now.seat[slot])
    state.reseated_count = keep
