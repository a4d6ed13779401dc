"""One step of the search: a chain of classes or a move of a student is proposed, priced and judged."""

from soft_tt.solver.annealing.moves.chains import (
    affordable_option,
    other_room,
    room_within,
    run_chain,
    tempting_option,
)
from soft_tt.solver.annealing.moves.mending import mend
from soft_tt.solver.annealing.moves.student_moves import other_section, resection, scatter
from soft_tt.solver.annealing.moves.walk import Walk
from soft_tt.solver.arrays.chance import Chance, below, tolerance, uniform
from soft_tt.solver.arrays.data import NONE, Data
from soft_tt.solver.jit.bundle import ReadOnly
from soft_tt.solver.jit.compiler import inlined, kernel
from soft_tt.solver.rules.idle import estimate_idle
from soft_tt.solver.rules.tallies import estimate_gain
from soft_tt.solver.timetable.board import Board
from soft_tt.solver.timetable.following import add_tally_costs, has_hints
from soft_tt.solver.timetable.preferences import is_away
from soft_tt.solver.timetable.pricing import add_late_costs, apply, lift
from soft_tt.solver.timetable.trial import Trial

_STALE_TURNS = 16  # for so long, on average, a class with many tallies goes by an old estimate
_MOST_GATHERED = 3  # few moves lower the scatter by more


@inlined
def _accept(data: Data, board: Board, trial: Trial, threshold: float) -> bool:
    return trial.change <= threshold + board.caps.price * board.caps.excess and apply(
        data, board, trial, threshold
    )


@kernel
def propose(
    data: Data,
    board: ReadOnly[Board],
    trial: Trial,
    walk: ReadOnly[Walk],
    chance: Chance,
    cls: int,
    threshold: int,
    chain_share: float,
) -> tuple[int, int, int]:
    """An option, a choice of room or NONE for the best one, and how many classes the chain may lift."""
    if data.has_tallies and (
        data.hint_end[cls] == data.entry_start[cls + 1] or below(chance, _STALE_TURNS) == 0
    ):
        estimate_gain(data, trial.tallies, cls)
    if data.idle_weight and below(chance, walk.mix.idle_turns) == 0:
        estimate_idle(data, trial.tallies, cls)
    mix, option, draw = walk.mix, board.now.option[cls], uniform(chance)
    flock = data.flock[cls] if uniform(chance) < mix.flock_share else 0
    if (
        is_away(board, cls, option, board.now.choice[cls])
        and board.homes.option[cls] != NONE
        and below(chance, 2)
    ):
        if not board.homes.is_homing:
            return board.homes.option[cls], board.homes.choice[cls], mix.long_reach
        takes_any_room = option != board.homes.option[cls] and below(chance, 2) == 0
        choice = NONE if takes_any_room else board.homes.choice[cls]
        return board.homes.option[cls], choice, mix.long_reach + flock
    if draw < chain_share:
        present = data.choice_cost[board.now.choice[cls]]
        choice = room_within(data, chance, cls, present - 1) if uniform(chance) < mix.upgrade_share else NONE
        return tempting_option(data, board, trial, chance, cls, threshold), choice, mix.long_reach + flock
    if draw < chain_share + mix.room_share:
        choice = other_room(data, board, trial, chance, cls, threshold)
        return (NONE if choice == NONE else option), choice, mix.short_reach + flock
    return affordable_option(data, board, trial, chance, cls, threshold), NONE, mix.short_reach


@kernel
def move_class(
    data: Data,
    board: Board,
    trial: Trial,
    walk: Walk,
    chance: Chance,
    cls: int,
    option: int,
    choice: int,
    reach: int,
    threshold: int,
    temperature: float,
) -> bool:
    """Carry out a proposal, if it costs no more than `threshold` in the end."""
    if option == NONE:
        return False
    lift(data, board, trial, cls, cls)
    is_kempe = has_hints(data, cls) and uniform(chance) < walk.mix.kempe_share
    price = 1 + int(3 * temperature)
    if not run_chain(data, board, trial, chance, option, choice, threshold, reach, price, is_kempe):
        return False
    add_late_costs(data, board, trial)
    if trial.curable and len(walk.free_slots):
        mend(data, board, trial, walk, chance, threshold)
        if data.seats_count and trial.reseated_count:
            add_tally_costs(data, board, trial)
    return _accept(data, board, trial, threshold)


@kernel
def move_student(
    data: Data,
    board: Board,
    trial: Trial,
    walk: ReadOnly[Walk],
    chance: Chance,
    slot: int,
    temperature: float,
) -> bool:
    target = other_section(data, trial, chance, slot)
    if (
        target == NONE
        or not resection(data, board, trial, walk, chance, slot, target)
        or not trial.reseated_count
    ):
        return False
    if data.seats_count:
        add_tally_costs(data, board, trial)
    if board.homes.are_on:
        return _accept(data, board, trial, -1.0)
    if slot >= data.first_party_slot or trial.reseated[trial.reseated_count - 1] >= data.first_party_slot:
        return _accept(data, board, trial, tolerance(chance, temperature))
    # Students stay cooler than classes, so that a class is judged by what good sections would give.
    coolest = min(temperature, data.student_weight * board.now.heads[slot] * walk.mix.student_ceiling)
    threshold, pull = tolerance(chance, coolest), walk.mix.cohesion * coolest
    if trial.change > threshold + _MOST_GATHERED * pull + board.caps.price * board.caps.excess:
        return False
    # A class whose students are scattered over all other classes could move nowhere without a clash.
    return _accept(data, board, trial, threshold - pull * scatter(data, board, trial))
