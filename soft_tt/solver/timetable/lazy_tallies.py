"""Lets the tallies follow a trial lazily, since most trials fail before their tallies matter."""

from soft_tt.solver.arrays.data import LIMIT, NONE, PENALTY, SPEC, Data
from soft_tt.solver.jit.bundle import ReadOnly
from soft_tt.solver.jit.compiler import inlined, kernel
from soft_tt.solver.rules.recounting import rooms_in_use
from soft_tt.solver.rules.tallies import (
    cost_of_excess,
    count_idle,
    count_move,
    count_seat,
    price_idle,
    price_move,
)
from soft_tt.solver.timetable.state import SearchState
from soft_tt.solver.timetable.trial import Trial


@kernel
def catch_up(data: Data, trial: Trial, but: int) -> None:
    """Let the rules see every move of a class in the trial, except that of class `but`."""
    draft = trial.draft
    for index in range(trial.lifted_count):
        cls = trial.lifted[index]
        if cls != but:
            count_move(data, trial.tallies, cls, draft.time[cls], draft.room[cls])


@kernel
def catch_up_wholly(data: Data, trial: Trial, but: int) -> None:
    """Do as `catch_up`, with idle time and seats too."""
    catch_up(data, trial, but)
    for index in range(trial.lifted_count):
        if trial.lifted[index] != but:
            count_idle(data, trial.tallies, trial.lifted[index], trial.draft.time[trial.lifted[index]])
    for index in range(trial.reseated_count if data.tallies.depend_on_seats else 0):
        count_seat(data, trial.tallies, trial.reseated[index], trial.draft.seat_class[trial.reseated[index]])


@kernel
def add_tally_costs(data: Data, state: ReadOnly[SearchState], trial: Trial) -> None:
    """Add the tallies' change to the trial's. It may be called again after more changes.

    Most trials fail, so the last class is only priced, and not counted.
    """
    tallies, draft, ahead = trial.tallies, trial.draft, 0
    last = trial.lifted[trial.lifted_count - 1] if trial.reseated_count == 0 else NONE
    catch_up_wholly(data, trial, last)
    if last != NONE:
        ahead = price_move(
            data, tallies, last, draft.time[last], draft.room[last], data.tallies.entry_start[last + 1]
        )
        ahead += price_idle(data, tallies, last, draft.time[last])
    for index in range(trial.lifted_count if data.idle.exists else 0):
        cls = trial.lifted[index]
        ahead += tallies.idle_at[state.now.time_option[cls]] - tallies.idle_at[draft.time_option[cls]]
    trial.change += tallies.change + ahead - trial.change_in_tallies
    trial.change_in_tallies = tallies.change + ahead


@inlined
def has_lookahead(data: Data, cls: int) -> bool:
    """Say whether a class has tallies that are asked about each place that it might take."""
    return data.tallies.exist != 0 and data.tallies.entry_start[cls] < data.tallies.lookahead_end[cls]


@inlined
def has_full_lookahead(data: Data, cls: int) -> bool:
    """Say whether all the class's tallies are asked, so that `look_ahead` leaves no rule out."""
    return data.tallies.lookahead_end[cls] == data.tallies.entry_start[cls + 1]


@inlined
def look_ahead(data: Data, trial: Trial, cls: int, time: int, room: int) -> int:
    """Return what a place would add to the tallies, once they have caught up. Also sets `blocker`."""
    return price_move(data, trial.tallies, cls, time, room, data.tallies.lookahead_end[cls])


@kernel
def price_new_rooms(data: Data, trial: Trial, cls: int) -> None:
    """Price the rooms that would add to a lifted class's `max_rooms`, to steer it to those in use."""
    tally, meetings, trial.prices_new_rooms = data.tallies.room_tally[cls], trial.tallies.meetings, 0
    if tally == NONE or trial.tallies.is_muted[tally]:
        return
    catch_up(data, trial, NONE)
    spec, rooms = data.tallies.table[tally, SPEC], rooms_in_use(data, meetings, tally)
    if rooms >= data.specs.table[spec, LIMIT]:
        is_hard, trial.prices_new_rooms = data.specs.table[spec, PENALTY] == NONE, 1
        price = trial.tallies.price[tally] if is_hard else cost_of_excess(data, tally, 1)
        for room_option in range(data.room_options.start[cls], data.room_options.start[cls + 1]):
            trial.new_room_cost[data.room_options.room[room_option]] = price
        trial.new_room_cost[0] = 0
        for index in range(rooms):
            trial.new_room_cost[meetings.starts[index]] = 0
