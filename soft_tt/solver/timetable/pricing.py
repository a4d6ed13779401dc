"""Trials: a few changes, priced without touching the preference table, then applied or dropped.

A class is lifted at most once in a trial, and the lifted classes are put down in the same order.
"""

from soft_tt.solver.arrays.data import NONE, Data
from soft_tt.solver.jit.bundle import ReadOnly
from soft_tt.solver.jit.compiler import inlined, kernel
from soft_tt.solver.rules.dates import ANY, group_cost, group_excess
from soft_tt.solver.rules.pairs import find_link, gap, link_cost_at
from soft_tt.solver.timetable.board import Board
from soft_tt.solver.timetable.preferences import (
    follow_move,
    hidden_cost,
    is_away,
    place,
    room_cost,
    set_place,
)
from soft_tt.solver.timetable.seats import seat, set_trial_seat
from soft_tt.solver.timetable.trial import Trial

BROKEN = 1 << 37  # the price of one unit of `Board.broken`
MOST_BROKEN = 1 << 20  # keeps that price within 64 bits


@kernel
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
    return cost + (board.homes.price if is_away(board, cls, option, choice) else 0)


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


@kernel
def put(data: Data, board: ReadOnly[Board], trial: Trial, cls: int, option: int, choice: int) -> None:
    trial.change += _cost_of_placing(data, board, trial, cls, option, choice)
    trial.change_in_use += set_place(data, trial.draft, cls, option, choice)
    trial.room_touched[data.choice_room[choice]] = 1


@kernel
def fill_row(data: Data, board: ReadOnly[Board], trial: Trial, cls: int) -> None:
    """Set `trial.row` to the class's preferences as they stand in the trial."""
    first, options = data.option_start[cls], data.option_start[cls + 1] - data.option_start[cls]
    for index in range(options):
        trial.row[index] = board.preference[first + index]
    for index in range(trial.lifted_count):
        other = trial.lifted[index]
        link = find_link(data, cls, other)
        if link != NONE:
            follow_move(data, board, trial.row, 0, cls, link, board.now.time[other], trial.draft.time[other])
    if board.homes.has_one[cls]:
        for index in range(options):
            trial.row[index] += 0 if first + index == board.homes.option[cls] else board.homes.price


@kernel
def hidden_gain(data: Data, board: ReadOnly[Board], cls: int) -> int:
    """The most that moving a class could gain from the costs that are priced last."""
    gain = board.hidden[cls] + price_of_broken(min(1, board.broken))
    for index in range(data.class_group_start[cls], data.class_group_start[cls + 1]):
        group = data.class_group[index]
        if board.group_excess[group] and data.group_penalty[group] != NONE:
            gain += group_cost(data, group, board.group_excess[group])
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
    """Price walks, groups and resources, which few trials get far enough to need."""
    trial.curable, broken = 0, trial.change_in_use
    trial.stamp += 1
    for place_in_trial in range(trial.lifted_count):
        cls = trial.lifted[place_in_trial]
        if board.has_hidden:
            trial.change += _change_in_hidden_cost(data, board, trial, cls)
        for index in range(data.class_group_start[cls], data.class_group_start[cls + 1]):
            group = data.class_group[index]
            if trial.group_seen[group] != trial.stamp:
                trial.group_seen[group] = trial.stamp
                before, after = (
                    board.group_excess[group],
                    group_excess(data, trial.day, trial.draft, group, ANY, ANY),
                )
                if data.group_penalty[group] == NONE:
                    broken += after - before
                else:
                    trial.change += group_cost(data, group, after) - group_cost(data, group, before)
    trial.change += price_of_broken(broken)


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
def apply(data: Data, board: Board, trial: Trial, threshold: float) -> bool:
    """Apply the trial. Caps can only be priced afterwards, so it is undone if they cost too much."""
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
    drop_seats(board, trial, 0)
    trial.lifted_count = trial.settled = trial.change = trial.change_in_use = 0


@inlined
def drop_seats(board: ReadOnly[Board], trial: Trial, keep: int) -> None:
    """Undo the trial's changes of seats, all but the first `keep`."""
    for index in range(keep, trial.reseated_count):
        slot = trial.reseated[index]
        trial.is_reseated[slot] = 0
        set_trial_seat(trial, slot, board.now.seat[slot])
    trial.reseated_count = keep


@inlined
def place_at_once(data: Data, board: Board, trial: Trial, cls: int, option: int, choice: int) -> None:
    """Outside a trial."""
    place(data, board, cls, option, choice)
    set_place(data, trial.draft, cls, option, choice)


@inlined
def seat_at_once(data: Data, board: Board, trial: Trial, slot: int, cls: int) -> None:
    seat(data, board, slot, cls)
    set_trial_seat(trial, slot, cls)
