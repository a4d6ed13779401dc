"""Finds a first complete timetable. Each class has a price for staying out, which grows while it does."""

from soft_tt.solver.annealing.moves.walk import Walk
from soft_tt.solver.arrays.chance import Chance, below
from soft_tt.solver.arrays.data import CLOSED, DEAD, HARD, NEVER, NONE, OCCUPIED, Data
from soft_tt.solver.jit.bundle import ReadOnly
from soft_tt.solver.jit.compiler import kernel
from soft_tt.solver.timetable.board import Board
from soft_tt.solver.timetable.ejection import fits_limits, put_at_best_free_place, take_place
from soft_tt.solver.timetable.preferences import add_where_overlapping, add_where_tie_breaks
from soft_tt.solver.timetable.pricing import apply, fill_row, lift
from soft_tt.solver.timetable.rooms import breaks, gather_room_ties, occupants
from soft_tt.solver.timetable.trial import Trial

_REACH = 24


@kernel
def _price_hard_links(
    data: Data, board: ReadOnly[Board], trial: Trial, walk: ReadOnly[Walk], cls: int
) -> None:
    """Set `trial.row` to the price of the classes that each option would push out."""
    for index in range(data.option_start[cls + 1] - data.option_start[cls]):
        trial.row[index] = 0
    for index in range(data.hard_start[cls], data.hard_start[cls + 1]):
        link = data.hard_link[index]
        other = data.link_other[link]
        time, price = board.now.time[other], walk.price[other]
        if data.link_base_cost[link] >= HARD:
            add_where_overlapping(data, trial.row, 0, cls, time, price)
        for tie in range(data.tie_start[link], data.tie_start[link + 1]):
            if data.tie_cost[tie] >= HARD:
                add_where_tie_breaks(data, trial.row, 0, cls, tie, time, price)


@kernel
def _cheapest_to_clear(
    data: Data, board: ReadOnly[Board], trial: Trial, walk: ReadOnly[Walk], chance: Chance, cls: int
) -> tuple[int, int]:
    _price_hard_links(data, board, trial, walk, cls)
    first, usual = data.option_start[cls], walk.price[cls]
    best, best_choice, least = NONE, NONE, NEVER
    for option in range(first, data.option_start[cls + 1]):
        time, base = (
            data.option_time[option],
            trial.row[option - first] + below(chance, int(usual * walk.mix.repair_noise) + 2),
        )
        if data.option_cost[option] >= DEAD:
            continue
        if base < least and not fits_limits(data, trial, cls, time):
            base += usual
        if base >= least:
            continue
        ties = gather_room_ties(data, trial, cls, time)
        for choice in range(data.choice_start[cls], data.choice_start[cls + 1]):
            room = data.choice_room[choice]
            entry, price = occupants(data, board, trial, cls, time, room), base
            if entry >= CLOSED:
                continue
            if OCCUPIED <= entry < 2 * OCCUPIED and trial.is_fixed[entry - OCCUPIED]:
                continue
            if entry:
                price += walk.price[entry - OCCUPIED] if entry < 2 * OCCUPIED else entry // OCCUPIED * usual
                price += below(chance, usual // 4 + 2)
            for index in range(ties):
                tie = trial.live_ties[index]
                if data.room_tie_cost[tie] >= HARD and breaks(data, trial, tie, time, room):
                    price += walk.price[data.room_tie_other[tie]]
            if price < least:
                best, best_choice, least = option, choice, price
    return best, best_choice


@kernel
def try_to_place(data: Data, board: Board, trial: Trial, walk: Walk, chance: Chance, cls: int) -> None:
    """Place an unplaced class, if the classes that this leaves out are together worth less."""
    lift(data, board, trial, cls, NONE)
    fill_row(data, board, trial, cls)
    left_out = 0
    if not put_at_best_free_place(data, board, trial, chance, cls, HARD, NEVER):
        walk.price[cls] += 1
        option, choice = _cheapest_to_clear(data, board, trial, walk, chance, cls)
        if option == NONE or not take_place(data, board, trial, chance, cls, option, choice, _REACH):
            return
        for index in range(1, trial.lifted_count):
            other = trial.lifted[index]
            fill_row(data, board, trial, other)
            if not put_at_best_free_place(data, board, trial, chance, other, HARD, NEVER):
                left_out += walk.price[other]
    if left_out <= walk.price[cls] * walk.mix.repair_slack:
        apply(data, board, trial, NEVER)
