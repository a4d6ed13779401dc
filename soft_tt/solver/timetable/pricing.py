"""Trials: a few changes, priced without touching the preference table, then applied or dropped.

A class is lifted at most once in a trial, and the lifted classes are put down in the same order.
"""

from soft_tt.solver.arrays.data import BROKEN, NONE, Data
from soft_tt.solver.jit.bundle import ReadOnly
from soft_tt.solver.jit.compiler import inlined, kernel
from soft_tt.solver.rules.pairs import find_link, gap, link_cost_at
from soft_tt.solver.rules.tallies import count_idle, count_move, count_seat, estimate_gain
from soft_tt.solver.timetable.board import Board
from soft_tt.solver.timetable.following import add_tally_costs, catch_up_wholly, has_hints
from soft_tt.solver.timetable.preferences import (
    follow_move,
    hidden_cost,
    is_at_other_time,
    place,
    price_of_move,
    room_cost,
    set_place,
)
from soft_tt.solver.timetable.seats import seat, set_trial_seat
from soft_tt.solver.timetable.trial import Trial

MOST_BROKEN = 1 << 20  # keeps that price within 64 bits


@inlined
def _cost_of_placing(
    data: Data, board: ReadOnly[Board], trial: ReadOnly[Trial], cls: int, option: int, choice: int
) -> int:
    time, draft = data.option_time[option], trial.draft
    cost = board.preference[option] + room_cost(data, draft, cls, time, choice)
    for index in range(trial.lifted_count):
        other = trial.lifted[index]
        link = find_link(data, cls, other)
        if link != NONE:
            cost += link_cost_at(data, link, board.link_cost[link], time, draft.time[other])
            cost -= link_cost_at(data, link, board.link_cost[link], time, board.now.time[other])
    if data.idle_weight:  # a guess, until the late costs put the true figure in its place
        cost += trial.tallies.idle_at[option]
    return cost + price_of_move(board, cls, option, choice)


@inlined
def price_of_broken(units: int) -> int:
    return BROKEN * max(-MOST_BROKEN, min(units, MOST_BROKEN))


@kernel
def lift(data: Data, board: ReadOnly[Board], trial: Trial, cls: int, by: int) -> None:
    draft = trial.draft
    if draft.option[cls] != NONE:
        trial.change -= _cost_of_placing(data, board, trial, cls, draft.option[cls], draft.choice[cls])
        trial.room_touched[draft.room[cls]] = 1
        trial.change_in_use += set_place(data, draft, cls, NONE, NONE)
    trial.lifted[trial.lifted_count] = cls
    trial.lifted_count += 1
    trial.is_lifted[cls], trial.lifted_by[cls] = 1, by
    if trial.lifted_count > 1 and has_hints(data, cls) and data.hint_end[cls] == data.entry_start[cls + 1]:
        estimate_gain(data, trial.tallies, cls)


@kernel
def put(data: Data, board: ReadOnly[Board], trial: Trial, cls: int, option: int, choice: int) -> None:
    trial.change += _cost_of_placing(data, board, trial, cls, option, choice)
    trial.change_in_use += set_place(data, trial.draft, cls, option, choice)
    trial.room_touched[data.choice_room[choice]] = 1


@kernel
def fill_row(data: Data, board: ReadOnly[Board], trial: Trial, cls: int) -> None:
    """Set `trial.row` to the class's preferences as they stand in the trial, with a guess at idle time."""
    first, options = data.option_start[cls], data.option_start[cls + 1] - data.option_start[cls]
    for index in range(options):
        trial.row[index] = board.preference[first + index]
    for index in range(trial.lifted_count):
        other = trial.lifted[index]
        link = find_link(data, cls, other)
        if link != NONE:
            follow_move(data, board, trial.row, 0, cls, link, board.now.time[other], trial.draft.time[other])
    if data.idle_weight:
        for index in range(options):
            trial.row[index] += trial.tallies.idle_at[first + index]
    if board.homes.has_one[cls]:
        price = board.homes.price + board.homes.time_price
        for index in range(options):
            trial.row[index] += 0 if first + index == board.homes.option[cls] else price


@inlined
def hidden_gain(board: ReadOnly[Board], trial: ReadOnly[Trial], cls: int) -> int:
    """The most that moving a class could gain from the costs that are priced last."""
    gain = board.hidden[cls] + price_of_broken(min(1, board.broken)) + trial.tallies.gain[cls]
    if board.caps.excess:
        gain += board.caps.price * min(board.caps.excess, 2 * board.conflicts[cls])
    return gain


@kernel
def _change_in_hidden_cost(data: Data, board: ReadOnly[Board], trial: Trial, cls: int) -> int:
    """Also counts the clashes that another section might cure, in `trial.curable`."""
    now, draft = board.now, trial.draft
    time, room, change = draft.time[cls], draft.room[cls], -board.hidden[cls]
    for link in range(data.link_start[cls], data.link_start[cls + 1]):
        other = data.link_other[link]
        minutes = gap(data, time, draft.time[other])
        if minutes < data.travel[room, draft.room[other]] and not (trial.is_lifted[other] and other < cls):
            change += hidden_cost(data, board, link, minutes, room, draft.room[other])
            trial.curable += board.together[link] - data.link_fixed[link]
    for index in range(trial.lifted_count):  # a pair of lifted classes is taken off from both ends
        other = trial.lifted[index]
        link = find_link(data, cls, other)
        if link != NONE and other < cls:
            change += hidden_cost(
                data, board, link, gap(data, now.time[cls], now.time[other]), now.room[cls], now.room[other]
            )
    return change


@kernel
def add_late_costs(data: Data, board: ReadOnly[Board], trial: Trial) -> None:
    """Price walks, tallies and resources, which few trials get far enough to need."""
    trial.curable = 0
    for index in range(trial.lifted_count if board.has_hidden else 0):
        trial.change += _change_in_hidden_cost(data, board, trial, trial.lifted[index])
    trial.change += price_of_broken(trial.change_in_use)
    if data.has_tallies:
        add_tally_costs(data, board, trial)


@kernel
def _swap_in(data: Data, board: Board, trial: Trial) -> None:
    """Exchange the timetable with the one noted in the journal. Doing it twice changes nothing."""
    now = board.now
    for index in range(trial.lifted_count):
        cls = trial.lifted[index]
        option, choice = trial.noted_option[index], trial.noted_choice[index]
        trial.noted_option[index], trial.noted_choice[index] = now.option[cls], now.choice[cls]
        if option != now.option[cls] or choice != now.choice[cls]:
            place(data, board, cls, option, choice)
    for index in range(trial.reseated_count):
        slot, cls = trial.reseated[index], trial.noted_seat[index]
        trial.noted_seat[index] = now.seat[slot]
        if cls != now.seat[slot]:
            seat(data, board, slot, cls)


@kernel
def _may_pass_while_homing(board: ReadOnly[Board], trial: ReadOnly[Trial]) -> bool:
    """Whether the trial neither raises the total nor leaves more classes at other times than their old."""
    now, draft = board.now, trial.draft
    change, at_other_times = trial.change, 0
    for index in range(trial.lifted_count):
        cls = trial.lifted[index]
        change += price_of_move(board, cls, now.option[cls], now.choice[cls])
        change -= price_of_move(board, cls, draft.option[cls], draft.choice[cls])
        at_other_times += is_at_other_time(board, cls, draft.option[cls])
        at_other_times -= is_at_other_time(board, cls, now.option[cls])
    return change <= 0 and at_other_times <= 0


@kernel
def apply(data: Data, board: Board, trial: Trial, threshold: float) -> bool:
    """Apply the trial. Caps can only be priced afterwards, so it is undone if they cost too much."""
    if board.homes.is_homing and not _may_pass_while_homing(board, trial):
        return False
    for index in range(trial.lifted_count):
        cls = trial.lifted[index]
        trial.noted_option[index], trial.noted_choice[index] = (
            trial.draft.option[cls],
            trial.draft.choice[cls],
        )
    for index in range(trial.reseated_count):
        trial.noted_seat[index] = trial.draft.seat[trial.reseated[index]]
    over_cap, most_moved = board.caps.excess, max(board.homes.moved, board.homes.limit)
    for attempt in range(2):
        _swap_in(data, board, trial)
        change = trial.change + board.caps.price * (board.caps.excess - over_cap)
        if attempt == 0 and change <= threshold and board.homes.moved <= most_moved:
            return True
    return False


@kernel
def end_trial(data: Data, board: ReadOnly[Board], trial: Trial) -> None:
    """Drop whatever was not applied."""
    now, draft = board.now, trial.draft
    for index in range(trial.lifted_count):
        cls = trial.lifted[index]
        trial.is_lifted[cls] = trial.room_touched[draft.room[cls]] = trial.room_touched[now.room[cls]] = 0
        set_place(data, draft, cls, now.option[cls], now.choice[cls])
    for index in range(trial.reseated_count):
        slot = trial.reseated[index]
        trial.is_reseated[slot] = 0
        set_trial_seat(data, trial, slot, now.seat[slot])
    if data.has_tallies:
        catch_up_wholly(data, trial, NONE)
        trial.tallies.change = trial.change_in_tallies = trial.has_strange_rooms = 0
    trial.lifted_count = trial.reseated_count = trial.settled = trial.change = trial.change_in_use = 0


@inlined
def place_at_once(data: Data, board: Board, trial: Trial, cls: int, option: int, choice: int) -> None:
    """Outside a trial."""
    place(data, board, cls, option, choice)
    set_place(data, trial.draft, cls, option, choice)
    if data.has_tallies:
        count_move(data, trial.tallies, cls, board.now.time[cls], board.now.room[cls])
        count_idle(data, trial.tallies, cls, board.now.time[cls])
        trial.tallies.change = 0


@inlined
def seat_at_once(data: Data, board: Board, trial: Trial, slot: int, cls: int) -> None:
    seat(data, board, slot, cls)
    set_trial_seat(data, trial, slot, cls)
    if data.seats_count:
        count_seat(data, trial.tallies, slot, cls)
        trial.tallies.change = 0
