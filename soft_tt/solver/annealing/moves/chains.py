"""Moves of classes. Each starts with one class and may push others on in a chain."""

from soft_tt.solver.arrays.chance import Chance, below, between
from soft_tt.solver.arrays.data import DEAD, HARD, NEVER, NONE, Data
from soft_tt.solver.jit.bundle import ReadOnly
from soft_tt.solver.jit.compiler import inlined, kernel
from soft_tt.solver.rules.pairs import gap, link_cost_at
from soft_tt.solver.timetable.board import Board
from soft_tt.solver.timetable.ejection import eject, put_at_best_free_place, take_place
from soft_tt.solver.timetable.following import has_hints, mark_strange_rooms
from soft_tt.solver.timetable.preferences import price_of_move, room_cost
from soft_tt.solver.timetable.pricing import fill_row, hidden_gain
from soft_tt.solver.timetable.rooms import breaks, room_to_take
from soft_tt.solver.timetable.trial import Trial


@inlined
def _likely_cost(data: Data, board: ReadOnly[Board], trial: ReadOnly[Trial], option: int) -> int:
    return board.preference[option] + (trial.tallies.idle_at[option] if data.idle_weight else 0)


@inlined
def _present_cost(data: Data, board: ReadOnly[Board], trial: ReadOnly[Trial], cls: int) -> int:
    option, choice = board.now.option[cls], board.now.choice[cls]
    cost = _likely_cost(data, board, trial, option) + data.choice_cost[choice]
    return cost + price_of_move(board, cls, option, choice)


@inlined
def _outlook(data: Data, board: ReadOnly[Board], trial: ReadOnly[Trial]) -> tuple[int, int]:
    """The trial's change if the lifted classes find their best places, and if places like their old ones."""
    least = likely = trial.change
    for index in range(trial.lifted_count):
        cls = trial.lifted[index]
        gain = hidden_gain(board, trial, cls)
        least -= gain
        likely -= gain
        if index >= trial.settled:
            least += data.least_cost[cls]
            likely += _present_cost(data, board, trial, cls)
    return least, likely


@kernel
def _eject_opponents(
    data: Data, board: ReadOnly[Board], trial: Trial, cls: int, excess: int, reach: int
) -> None:
    """Lift the classes that cost most beside `cls`, if few enough of them make up for `excess`."""
    draft, count = trial.draft, 0
    time, room, places = draft.time[cls], draft.room[cls], reach - trial.lifted_count
    for link in range(data.link_start[cls], data.link_start[cls + 1]):
        other = data.link_other[link]
        if gap(data, time, draft.time[other]) < 0 or data.tie_start[link] < data.tie_start[link + 1]:
            cost = link_cost_at(data, link, board.link_cost[link], time, draft.time[other])
            trial.opponents[count], trial.opponent_cost[count] = other, cost
            count += (cost != 0) & (trial.is_lifted[other] == 0)
    for tie in range(data.room_tie_start[cls], data.room_tie_start[cls + 1]):
        other = data.room_tie_other[tie]
        if not trial.is_lifted[other] and breaks(data, trial, tie, time, room):
            trial.opponents[count], trial.opponent_cost[count] = other, data.room_tie_cost[tie]
            count += 1
    chosen = 0
    while excess > 0 and chosen < min(count, places):
        heaviest = chosen
        for index in range(chosen + 1, count):
            if trial.opponent_cost[index] > trial.opponent_cost[heaviest]:
                heaviest = index
        excess -= trial.opponent_cost[heaviest]
        trial.opponents[chosen], trial.opponents[heaviest] = (
            trial.opponents[heaviest],
            trial.opponents[chosen],
        )
        trial.opponent_cost[heaviest] = trial.opponent_cost[chosen]
        chosen += 1
    for index in range(chosen):
        eject(data, board, trial, trial.opponents[index], cls, reach)


@kernel
def _option_to_force(
    data: Data, board: ReadOnly[Board], trial: ReadOnly[Trial], chance: Chance, cls: int, price: int
) -> int:
    """Where a class with no good free place should push on. Expects `fill_row`."""
    first, vacated = data.option_start[cls], board.now.time[trial.lifted_by[cls]]
    best, least = NONE, NEVER
    swaps = below(chance, 2)
    for option in range(first, data.option_start[cls + 1]):
        cost, own = trial.row[option - first], data.option_cost[option]
        score = own + min(cost % HARD - own, 2 * price) + cost // HARD * price + below(chance, price)
        if swaps and gap(data, data.option_time[option], vacated) < 0:
            score -= 4 * price
        if option == board.now.option[cls]:
            score += 2 * price
        if score < least and own < DEAD:
            best, least = option, score
    return best


@kernel
def _vacated_option(data: Data, board: ReadOnly[Board], trial: ReadOnly[Trial], cls: int) -> int:
    """The class's option at the very time that its pusher has left, or NONE."""
    time = board.now.time[trial.lifted_by[cls]]
    low, high = data.option_start[cls], data.option_start[cls + 1] - 1  # they come in order of time
    while low < high:
        middle = (low + high) >> 1
        low, high = (middle + 1, high) if data.option_time[middle] < time else (low, middle)
    is_there = data.option_time[low] == time and data.option_cost[low] < DEAD and low != board.now.option[cls]
    return low if is_there else NONE


@kernel
def run_chain(
    data: Data,
    board: ReadOnly[Board],
    trial: Trial,
    chance: Chance,
    option: int,
    choice: int,
    threshold: int,
    reach: int,
    price: int,
    is_kempe: bool,
) -> bool:
    """Put the one lifted class at `option`, then find places for all that this pushes out.

    In a Kempe chain they do not look around, but take the time that their pusher has left.
    """
    while trial.settled < trial.lifted_count:
        cls, least = trial.lifted[trial.settled], 0
        if trial.settled:
            least, likely = _outlook(data, board, trial)
            if least > threshold:
                return False
            option, choice = _vacated_option(data, board, trial, cls) if is_kempe else NONE, NONE
        if option == NONE:
            fill_row(data, board, trial, cls)
            ceiling, limit = threshold - least + data.least_cost[cls] + 1, NEVER
            if trial.settled + 1 == trial.lifted_count and has_hints(data, cls) and not board.has_hidden:
                limit = (
                    threshold - trial.change + 1 if data.hint_end[cls] == data.entry_start[cls + 1] else NEVER
                )
            if put_at_best_free_place(data, board, trial, chance, cls, ceiling, limit):
                trial.settled += 1
                continue
            if trial.lifted_count >= reach:
                return False
            option = _option_to_force(data, board, trial, chance, cls, price)
            if option == NONE:
                return False
        if choice == NONE:
            if data.has_tallies:
                mark_strange_rooms(data, trial, cls)
            choice = room_to_take(data, board, trial, chance, cls, option, price)
        if choice == NONE or not take_place(data, board, trial, chance, cls, option, choice, reach):
            return False
        trial.settled += 1
        least, likely = _outlook(data, board, trial)
        if likely > threshold and trial.lifted_count < reach:
            _eject_opponents(data, board, trial, cls, likely - threshold, reach)
    return _outlook(data, board, trial)[0] <= threshold


@inlined
def _most_it_may_cost(
    data: Data, board: ReadOnly[Board], trial: ReadOnly[Trial], cls: int, threshold: int
) -> int:
    return (
        threshold
        + _present_cost(data, board, trial, cls)
        + hidden_gain(board, trial, cls)
        - (board.homes.price + board.homes.time_price) * board.homes.has_one[cls]
    )


@kernel
def affordable_option(
    data: Data, board: ReadOnly[Board], trial: Trial, chance: Chance, cls: int, threshold: int
) -> int:
    """A random other option that the preference table says is within the threshold, or NONE."""
    current, count = board.now.option[cls], 0
    ceiling = min(HARD - 1, _most_it_may_cost(data, board, trial, cls, threshold))
    if data.idle_weight:
        for option in range(data.option_start[cls], data.option_start[cls + 1]):
            trial.row[count] = option
            count += (_likely_cost(data, board, trial, option) <= ceiling) & (option != current)
    else:  # the hottest loop of all, so it is kept bare
        for option in range(data.option_start[cls], data.option_start[cls + 1]):
            trial.row[count] = option
            count += (board.preference[option] <= ceiling) & (option != current)
    return trial.row[below(chance, count)] if count else NONE


@kernel
def tempting_option(
    data: Data, board: ReadOnly[Board], trial: Trial, chance: Chance, cls: int, threshold: int
) -> int:
    """A random other option whose own penalty is affordable, whoever is in its way."""
    current, count = board.now.option[cls], 0
    ceiling = _most_it_may_cost(data, board, trial, cls, threshold)
    for option in range(data.option_start[cls], data.option_start[cls + 1]):
        trial.row[count] = option
        count += (data.option_cost[option] <= ceiling) & (option != current)
    if count == 0:
        return NONE
    one, other = trial.row[below(chance, count)], trial.row[below(chance, count)]
    return one if _likely_cost(data, board, trial, one) <= _likely_cost(data, board, trial, other) else other


@kernel
def room_within(data: Data, chance: Chance, cls: int, ceiling: int) -> int:
    """A random room whose own penalty is at most `ceiling`, or NONE."""
    first = end = data.choice_start[cls]
    while end < data.choice_start[cls + 1] and data.choice_cost[end] <= ceiling:
        end += 1
    return between(chance, first, end) if end > first else NONE


@kernel
def other_room(
    data: Data, board: ReadOnly[Board], trial: ReadOnly[Trial], chance: Chance, cls: int, threshold: int
) -> int:
    now = board.now
    present = room_cost(data, now, cls, now.time[cls], now.choice[cls]) + hidden_gain(board, trial, cls)
    choice = room_within(data, chance, cls, threshold + present + board.homes.price)
    return NONE if choice == now.choice[cls] else choice
