"""The main loop: simulated annealing over chains of classes and moves of students, or detours."""

from soft_tt.solver.annealing.moves.detours import take_detour
from soft_tt.solver.annealing.moves.placing import try_to_place
from soft_tt.solver.annealing.moves.steps import move_class, move_student, propose
from soft_tt.solver.annealing.moves.walk import Walk
from soft_tt.solver.arrays.chance import Chance, below, tolerance, uniform
from soft_tt.solver.arrays.data import NONE, Data
from soft_tt.solver.arrays.record import Record
from soft_tt.solver.jit.compiler import entry, inlined
from soft_tt.solver.timetable.best import keep_if_best
from soft_tt.solver.timetable.board import Board
from soft_tt.solver.timetable.pricing import end_trial
from soft_tt.solver.timetable.trial import Trial


@inlined
def _move_some_class(
    data: Data, board: Board, trial: Trial, walk: Walk, chance: Chance, temperature: float
) -> bool:
    is_drawn_to_trouble = len(walk.troubled) > 0 and uniform(chance) < walk.mix.trouble_share
    pool = walk.troubled if is_drawn_to_trouble else walk.movable
    cls = pool[below(chance, len(pool))]
    if walk.rest[cls] or board.now.option[cls] == NONE:
        walk.rest[cls] = max(0, walk.rest[cls] - 1)
        return False
    walk.tried += 1
    threshold = int(tolerance(chance, temperature))
    option, choice, reach = propose(data, board, trial, walk, chance, cls, threshold, walk.mix.chain_share)
    if not move_class(data, board, trial, walk, chance, cls, option, choice, reach, threshold, temperature):
        return False
    if trial.change == 0:  # a class that moves for nothing would otherwise take most of the time
        walk.rest[cls] = walk.mix.rest
    elif 0 < trial.change <= threshold:
        walk.climbs += 1
        walk.climbed += trial.change
    return True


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
    detour_steps: int,
) -> None:
    """The detours share this entry, since a second one would have all the moves compiled again."""
    while detour_steps > 0 and len(walk.movable) and not board.unplaced:
        detour_steps -= take_detour(data, board, trial, walk, chance, temperature)
        keep_if_best(data, board, trial.tallies, best)
    patience = (data.classes + len(board.now.seat)) // 8  # copying the best takes time
    for _ in range(steps):
        changed = True
        if board.unplaced and not board.homes.is_homing and below(chance, 2):
            try_to_place(data, board, trial, walk, chance, board.waiting[below(chance, board.unplaced)])
        elif len(walk.free_slots) and (len(walk.movable) == 0 or uniform(chance) < walk.mix.student_share):
            slot = walk.free_slots[below(chance, len(walk.free_slots))]
            changed = move_student(data, board, trial, walk, chance, slot, temperature)
        else:
            changed = len(walk.movable) > 0 and _move_some_class(
                data, board, trial, walk, chance, temperature
            )
        if trial.lifted_count or trial.reseated_count:
            end_trial(data, board, trial)
        walk.steps_since_record += 1
        if changed and walk.steps_since_record > patience and keep_if_best(data, board, trial.tallies, best):
            walk.steps_since_record = 0
    keep_if_best(data, board, trial.tallies, best)
