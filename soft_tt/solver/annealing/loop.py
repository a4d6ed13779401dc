"""The main loop: simulated annealing over chains of classes and moves of students."""

from soft_tt.solver.annealing.chains import (
    affordable_option,
    other_room,
    room_within,
    run_chain,
    tempting_option,
)
from soft_tt.solver.annealing.mending import mend
from soft_tt.solver.annealing.placing import try_to_place
from soft_tt.solver.annealing.student_moves import other_section, resection, scatter
from soft_tt.solver.annealing.walk import Walk
from soft_tt.solver.arrays.chance import Chance, below, tolerance, uniform
from soft_tt.solver.arrays.data import NONE, Data
from soft_tt.solver.arrays.record import Record
from soft_tt.solver.jit.bundle import ReadOnly
from soft_tt.solver.jit.compiler import entry, inlined
from soft_tt.solver.rules.idle import estimate_idle
from soft_tt.solver.rules.tallies import estimate_gain
from soft_tt.solver.timetable.best import keep_if_best
from soft_tt.solver.timetable.board import Board
from soft_tt.solver.timetable.following import add_tally_costs, has_hints
from soft_tt.solver.timetable.preferences import is_away
from soft_tt.solver.timetable.pricing import add_late_costs, apply, end_trial, lift
from soft_tt.solver.timetable.trial import Trial

_STALE_TURNS = 16  # for so long, on average, a class with many tallies goes by an old estimate
_MOST_GATHERED = 3  # few moves lower the scatter by more


@inlined
def _accept(data: Data, board: Board, trial: Trial, threshold: float) -> bool:
    return trial.change <= threshold + board.caps.price * board.caps.excess and apply(
        data, board, trial, threshold
    )


@inlined
def _propose(
    data: Data,
    board: ReadOnly[Board],
    trial: Trial,
    walk: ReadOnly[Walk],
    chance: Chance,
    cls: int,
    threshold: int,
) -> tuple[int, int, int]:
    """An option, a choice of room or NONE for the best one, and how many classes the chain may lift."""
    mix, option, draw = walk.mix, board.now.option[cls], uniform(chance)
    flock = data.flock[cls] if uniform(chance) < mix.flock_share else 0
    if (
        is_away(board, cls, option, board.now.choice[cls])
        and board.homes.option[cls] != NONE
        and below(chance, 2)
    ):
        return board.homes.option[cls], board.homes.choice[cls], mix.long_reach
    if draw < mix.chain_share:
        present = data.choice_cost[board.now.choice[cls]]
        choice = room_within(data, chance, cls, present - 1) if uniform(chance) < mix.upgrade_share else NONE
        return tempting_option(data, board, trial, chance, cls, threshold), choice, mix.long_reach + flock
    if draw < mix.chain_share + mix.room_share:
        choice = other_room(data, board, trial, chance, cls, threshold)
        return (NONE if choice == NONE else option), choice, mix.short_reach + flock
    return affordable_option(data, board, trial, chance, cls, threshold), NONE, mix.short_reach


@inlined
def _move_class(
    data: Data, board: Board, trial: Trial, walk: Walk, chance: Chance, temperature: float
) -> bool:
    is_drawn_to_trouble = len(walk.troubled) > 0 and uniform(chance) < walk.mix.trouble_share
    pool = walk.troubled if is_drawn_to_trouble else walk.movable
    cls = pool[below(chance, len(pool))]
    if walk.rest[cls] or board.now.option[cls] == NONE:
        walk.rest[cls] = max(0, walk.rest[cls] - 1)
        return False
    walk.tried += 1
    if data.has_tallies and (
        data.hint_end[cls] == data.entry_start[cls + 1] or below(chance, _STALE_TURNS) == 0
    ):
        estimate_gain(data, trial.tallies, cls)
    if data.idle_weight and below(chance, walk.mix.idle_turns) == 0:
        estimate_idle(data, trial.tallies, cls)
    threshold = int(tolerance(chance, temperature))
    option, choice, reach = _propose(data, board, trial, walk, chance, cls, threshold)
    if option == NONE:
        return False
    lift(data, board, trial, cls, cls)
    is_kempe, price = (
        has_hints(data, cls) and uniform(chance) < walk.mix.kempe_share,
        1 + int(3 * temperature),
    )
    if not run_chain(data, board, trial, chance, option, choice, threshold, reach, price, is_kempe):
        return False
    add_late_costs(data, board, trial)
    if trial.curable and len(walk.free_slots):
        mend(data, board, trial, walk, chance, threshold)
        if data.has_tallies and trial.reseated_count:
            add_tally_costs(data, board, trial)
    if not _accept(data, board, trial, threshold):
        return False
    if trial.change == 0:  # a class that moves for nothing would otherwise take most of the time
        walk.rest[cls] = walk.mix.rest
    elif 0 < trial.change <= threshold:
        walk.climbs += 1
        walk.climbed += trial.change
    return True


@inlined
def _move_student(
    data: Data, board: Board, trial: Trial, walk: ReadOnly[Walk], chance: Chance, temperature: float
) -> bool:
    slot = walk.free_slots[below(chance, len(walk.free_slots))]
    target = other_section(data, trial, chance, slot)
    if (
        target == NONE
        or not resection(data, board, trial, walk, chance, slot, target)
        or not trial.reseated_count
    ):
        return False
    if data.has_tallies:
        add_tally_costs(data, board, trial)
    if slot >= data.first_party_slot or trial.reseated[trial.reseated_count - 1] >= data.first_party_slot:
        return _accept(data, board, trial, -1.0 if board.homes.are_on else tolerance(chance, temperature))
    # Students stay cooler than classes, so that a class is judged by what good sections would give.
    coolest = min(temperature * walk.mix.student_heat, data.student_weight * walk.mix.student_ceiling)
    if board.homes.are_on:
        return _accept(data, board, trial, -1.0)
    threshold, pull = tolerance(chance, coolest), walk.mix.cohesion * coolest
    if trial.change > threshold + _MOST_GATHERED * pull + board.caps.price * board.caps.excess:
        return False
    # A class whose students are scattered over all other classes could move nowhere without a clash.
    return _accept(data, board, trial, threshold - pull * scatter(data, board, trial))


@entry
def anneal(
    data: Data,
    board: Board,
    trial: Trial,
    best: Record,
    walk: Walk,
    chance: Chance,
    temperature: float,
    steps: int,
) -> None:
    patience = (data.classes + len(board.now.seat)) // 8  # copying the best takes time
    for _ in range(steps):
        changed = True
        if board.unplaced and below(chance, 2):
            try_to_place(data, board, trial, walk, chance, board.waiting[below(chance, board.unplaced)])
        elif len(walk.free_slots) and (len(walk.movable) == 0 or uniform(chance) < walk.mix.student_share):
            changed = _move_student(data, board, trial, walk, chance, temperature)
        else:
            changed = len(walk.movable) > 0 and _move_class(data, board, trial, walk, chance, temperature)
        if trial.lifted_count or trial.reseated_count:
            end_trial(data, board, trial)
        walk.steps_since_record += 1
        if changed and walk.steps_since_record > patience and keep_if_best(data, board, trial.tallies, best):
            walk.steps_since_record = 0
    keep_if_best(data, board, trial.tallies, best)
