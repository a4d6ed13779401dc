"""Delta evaluation: a trial's changes are priced without touching the preference table.

Most trials are dropped, so only those that are applied pay for updating the table. A class is lifted at
most once in a trial, and the lifted classes are put down in the same order.
"""

from soft_tt.solver.arrays.data import BROKEN, NONE, Data
from soft_tt.solver.jit.bundle import ReadOnly
from soft_tt.solver.jit.compiler import inlined, kernel
from soft_tt.solver.rules.pairs import find_link, gap, link_cost_at
from soft_tt.solver.rules.tallies import count_idle, count_move, count_seat, estimate_gain
from soft_tt.solver.timetable.lazy_tallies import (
    add_tally_costs,
    catch_up_wholly,
    has_full_lookahead,
    has_lookahead,
)
from soft_tt.solver.timetable.preferences import (
    follow_move,
    hidden_cost,
    is_at_other_time,
    place,
    price_of_move,
    room_cost,
    set_place,
)
from soft_tt.solver.timetable.seats import set_seat, set_trial_seat
from soft_tt.solver.timetable.state import SearchState
from soft_tt.solver.timetable.trial import Trial

MOST_BROKEN = 1 << 20  # keeps that price within 64 bits


@inlined
def _cost_of_placing(
    data: Data,
    state: ReadOnly[SearchState],
    trial: ReadOnly[Trial],
    cls: int,
    time_option: int,
    room_option: int,
) -> int:
    """Return what a class costs at this place, with the other classes as they stand in the trial."""
    time, draft = data.time_options.time[time_option], trial.draft
    cost = state.preference[time_option] + room_cost(data, draft, cls, time, room_option)
    for index in range(trial.lifted_count):
        other = trial.lifted[index]
        link = find_link(data, cls, other)
        if link != NONE:
            cost += link_cost_at(data, link, state.link_cost[link], time, draft.time[other])
            cost -= link_cost_at(data, link, state.link_cost[link], time, state.now.time[other])
    if data.idle.exists:  # a guess, until the late costs put the true figure in its place
        cost += trial.tallies.idle_at[time_option]
    return cost + price_of_move(state, cls, time_option, room_option)


@inlined
def price_of_broken(units: int) -> int:
    """Return the price of using resources outside their limits."""
    return BROKEN * max(-MOST_BROKEN, min(units, MOST_BROKEN))


@kernel
def lift(data: Data, state: ReadOnly[SearchState], trial: Trial, cls: int, by: int) -> None:
    """Take a class out of the trial's timetable. `by` is the class that ejects it."""
    draft = trial.draft
    if draft.time_option[cls] != NONE:
        trial.change -= _cost_of_placing(
            data, state, trial, cls, draft.time_option[cls], draft.room_option[cls]
        )
        trial.room_touched[draft.room[cls]] = 1
        trial.change_in_use += set_place(data, draft, cls, NONE, NONE)
    trial.lifted[trial.lifted_count] = cls
    trial.lifted_count += 1
    trial.is_lifted[cls], trial.lifted_by[cls] = 1, by
    if trial.lifted_count > 1 and has_lookahead(data, cls) and has_full_lookahead(data, cls):
        estimate_gain(data, trial.tallies, cls)


@kernel
def put(
    data: Data, state: ReadOnly[SearchState], trial: Trial, cls: int, time_option: int, room_option: int
) -> None:
    """Put a lifted class down, and price that. Nothing is checked."""
    trial.change += _cost_of_placing(data, state, trial, cls, time_option, room_option)
    trial.change_in_use += set_place(data, trial.draft, cls, time_option, room_option)
    trial.room_touched[data.room_options.room[room_option]] = 1


@kernel
def fill_row(data: Data, state: ReadOnly[SearchState], trial: Trial, cls: int) -> None:
    """Set `trial.row` to the class's preferences as they stand in the trial, with a guess at idle time."""
    first, time_options = (
        data.time_options.start[cls],
        data.time_options.start[cls + 1] - data.time_options.start[cls],
    )
    for index in range(time_options):
        trial.row[index] = state.preference[first + index]
    for index in range(trial.lifted_count):
        other = trial.lifted[index]
        link = find_link(data, cls, other)
        if link != NONE:
            follow_move(data, state, trial.row, 0, cls, link, state.now.time[other], trial.draft.time[other])
    if data.idle.exists:
        for index in range(time_options):
            trial.row[index] += trial.tallies.idle_at[first + index]
    if state.earlier.had_place[cls]:
        price = state.earlier.price + state.earlier.time_price
        for index in range(time_options):
            trial.row[index] += 0 if first + index == state.earlier.time_option[cls] else price


@inlined
def hidden_gain(state: ReadOnly[SearchState], trial: ReadOnly[Trial], cls: int) -> int:
    """Return the most that moving a class could gain from the costs that are priced last."""
    gain = state.hidden[cls] + price_of_broken(min(1, state.broken)) + trial.tallies.gain[cls]
    if state.caps.excess:
        gain += state.caps.price * min(state.caps.excess, 2 * state.conflicts[cls])
    return gain


@kernel
def _change_in_hidden_cost(data: Data, state: ReadOnly[SearchState], trial: Trial, cls: int) -> int:
    """Return the change in a class's hidden cost, and add to `trial.repairable`."""
    now, draft = state.now, trial.draft
    time, room, change = draft.time[cls], draft.room[cls], -state.hidden[cls]
    for link in range(data.links.start[cls], data.links.start[cls + 1]):
        other = data.links.other[link]
        minutes = gap(data, time, draft.time[other])
        if minutes < data.rooms.travel[room, draft.room[other]] and not (
            trial.is_lifted[other] and other < cls
        ):
            change += hidden_cost(data, state, link, minutes, room, draft.room[other])
            trial.repairable += state.together[link] - data.links.fixed[link]
    for index in range(trial.lifted_count):  # a pair of lifted classes is taken off from both ends
        other = trial.lifted[index]
        link = find_link(data, cls, other)
        if link != NONE and other < cls:
            change += hidden_cost(
                data, state, link, gap(data, now.time[cls], now.time[other]), now.room[cls], now.room[other]
            )
    return change


@kernel
def add_late_costs(data: Data, state: ReadOnly[SearchState], trial: Trial) -> None:
    """Price walks, tallies and resources, which few trials get far enough to need."""
    trial.repairable = 0
    for index in range(trial.lifted_count if state.has_hidden else 0):
        trial.change += _change_in_hidden_cost(data, state, trial, trial.lifted[index])
    trial.change += price_of_broken(trial.change_in_use)
    if data.tallies.exist:
        add_tally_costs(data, state, trial)


@kernel
def _swap_in(data: Data, state: SearchState, trial: Trial) -> None:
    """Exchange the timetable with the one noted in the trial. Doing it twice changes nothing."""
    now = state.now
    for index in range(trial.lifted_count):
        cls = trial.lifted[index]
        time_option, room_option = trial.noted_time_option[index], trial.noted_room_option[index]
        trial.noted_time_option[index], trial.noted_room_option[index] = (
            now.time_option[cls],
            now.room_option[cls],
        )
        if time_option != now.time_option[cls] or room_option != now.room_option[cls]:
            place(data, state, cls, time_option, room_option)
    for index in range(trial.reseated_count):
        seat, cls = trial.reseated[index], trial.noted_class[index]
        trial.noted_class[index] = now.seat_class[seat]
        if cls != now.seat_class[seat]:
            set_seat(data, state, seat, cls)


@kernel
def _may_pass_while_reverting(state: ReadOnly[SearchState], trial: ReadOnly[Trial]) -> bool:
    """Say whether the trial raises neither the total nor the number of classes at other times."""
    now, draft = state.now, trial.draft
    change, at_other_times = trial.change, 0
    for index in range(trial.lifted_count):
        cls = trial.lifted[index]
        change += price_of_move(state, cls, now.time_option[cls], now.room_option[cls])
        change -= price_of_move(state, cls, draft.time_option[cls], draft.room_option[cls])
        at_other_times += is_at_other_time(state, cls, draft.time_option[cls])
        at_other_times -= is_at_other_time(state, cls, now.time_option[cls])
    return change <= 0 and at_other_times <= 0


@kernel
def apply(data: Data, state: SearchState, trial: Trial, threshold: float) -> bool:
    """Apply the trial. Caps can only be priced afterwards, so it is undone if they cost too much."""
    if state.earlier.is_reverting and not _may_pass_while_reverting(state, trial):
        return False
    for index in range(trial.lifted_count):
        cls = trial.lifted[index]
        trial.noted_time_option[index], trial.noted_room_option[index] = (
            trial.draft.time_option[cls],
            trial.draft.room_option[cls],
        )
    for index in range(trial.reseated_count):
        trial.noted_class[index] = trial.draft.seat_class[trial.reseated[index]]
    over_cap, most_moved = state.caps.excess, max(state.earlier.moved, state.earlier.limit)
    for attempt in range(2):
        _swap_in(data, state, trial)
        change = trial.change + state.caps.price * (state.caps.excess - over_cap)
        if attempt == 0 and change <= threshold and state.earlier.moved <= most_moved:
            return True
    return False


@kernel
def end_trial(data: Data, state: ReadOnly[SearchState], trial: Trial) -> None:
    """Drop whatever was not applied, and leave the trial ready for the next."""
    now, draft = state.now, trial.draft
    for index in range(trial.lifted_count):
        cls = trial.lifted[index]
        trial.is_lifted[cls] = trial.room_touched[draft.room[cls]] = trial.room_touched[now.room[cls]] = 0
        set_place(data, draft, cls, now.time_option[cls], now.room_option[cls])
    for index in range(trial.reseated_count):
        seat = trial.reseated[index]
        trial.is_reseated[seat] = 0
        set_trial_seat(data, trial, seat, now.seat_class[seat])
    if data.tallies.exist:
        catch_up_wholly(data, trial, NONE)
        trial.tallies.change = trial.change_in_tallies = trial.prices_new_rooms = 0
    trial.lifted_count = trial.reseated_count = trial.settled = trial.change = trial.change_in_use = 0


@inlined
def place_at_once(
    data: Data, state: SearchState, trial: Trial, cls: int, time_option: int, room_option: int
) -> None:
    """Move a class outside a trial."""
    place(data, state, cls, time_option, room_option)
    set_place(data, trial.draft, cls, time_option, room_option)
    if data.tallies.exist:
        count_move(data, trial.tallies, cls, state.now.time[cls], state.now.room[cls])
        count_idle(data, trial.tallies, cls, state.now.time[cls])
        trial.tallies.change = 0


@inlined
def seat_at_once(data: Data, state: SearchState, trial: Trial, seat: int, cls: int) -> None:
    """Give a seat a class outside a trial."""
    set_seat(data, state, seat, cls)
    set_trial_seat(data, trial, seat, cls)
    if data.tallies.depend_on_seats:
        count_seat(data, trial.tallies, seat, cls)
        trial.tallies.change = 0
