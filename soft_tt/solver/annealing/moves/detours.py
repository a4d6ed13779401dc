"""Detours: one costly move, then the others' answers to it, all taken back unless they make up for it.

A chain only pushes. Here classes are also drawn into the places that have been left, and the outcome is
judged in the cold, where a small gain is not lost among chance moves.
"""

from soft_tt.solver.annealing.moves.steps import move_class, move_student, propose
from soft_tt.solver.annealing.moves.trail import end_trail, note_trial, present_cost, take_offer
from soft_tt.solver.annealing.moves.walk import Walk
from soft_tt.solver.arrays.chance import Chance, below, tolerance, uniform
from soft_tt.solver.arrays.data import NONE, Data
from soft_tt.solver.jit.bundle import Ints, ReadOnly
from soft_tt.solver.jit.compiler import kernel
from soft_tt.solver.timetable.board import Board
from soft_tt.solver.timetable.pricing import end_trial
from soft_tt.solver.timetable.trial import Trial

_KICK_DRAWS, _ANSWER_DRAWS = 4, 3  # classes, of which the costliest moves
_SOFTEST, _HARDEST = 0.15, 3.0  # of `Walk.hottest`: what the first move may cost
_KICK_HEAT = 0.3  # of that: the temperature at which it is chosen
_LEAST_PATIENCE, _MOST_PATIENCE = 20, 150  # answers without a gain; mostly near the least
_LONGEST = 6  # times its patience
_OFFER_SHARE, _STUDENT_SHARE = 0.9, 0.3  # of the steps, and of the other steps


@kernel
def _costly_class(
    data: Data,
    board: ReadOnly[Board],
    trial: ReadOnly[Trial],
    chance: Chance,
    pool: Ints,
    count: int,
    draws: int,
) -> int:
    """The one that could gain most, of a few drawn from the first `count`. NONE if none of them can move."""
    best, most = NONE, -1
    for _ in range(draws):
        cls = pool[below(chance, count)]
        cost = present_cost(data, board, cls) - data.least_cost[cls] + trial.tallies.gain[cls]
        if cost > most and not trial.is_fixed[cls]:
            best, most = cls, cost
    return best


@kernel
def _kick(data: Data, board: Board, trial: Trial, walk: Walk, chance: Chance) -> bool:
    cls = _costly_class(data, board, trial, chance, walk.movable, len(walk.movable), _KICK_DRAWS)
    if cls == NONE:
        return False
    force = walk.hottest * _SOFTEST * (_HARDEST / _SOFTEST) ** uniform(chance)
    aim = int(tolerance(chance, force * _KICK_HEAT))
    option, choice, reach = propose(data, board, trial, walk, chance, cls, aim, 1.0)
    threshold = aim + 1 + int(force)
    return move_class(
        data, board, trial, walk, chance, cls, option, choice, reach, threshold, force * _KICK_HEAT
    )


@kernel
def _answer(data: Data, board: Board, trial: Trial, walk: Walk, chance: Chance, temperature: float) -> bool:
    """A move of one of the classes that the detour has stirred, or of one of its students."""
    trail = walk.trail
    cls = _costly_class(data, board, trial, chance, trail.stirred, trail.stirred_count, _ANSWER_DRAWS)
    if cls == NONE:
        return False
    if (
        len(walk.free_slots)
        and board.conflicts[cls]
        and board.seated[cls]
        and uniform(chance) < _STUDENT_SHARE
    ):
        slot = board.roster[data.roster_start[cls] + below(chance, board.seated[cls])]
        is_free = walk.may_resection[data.slot_request[slot]] != 0
        return is_free and move_student(data, board, trial, walk, chance, slot, temperature)
    threshold = int(tolerance(chance, temperature)) - below(chance, 2)  # half of them must gain
    option, choice, reach = propose(data, board, trial, walk, chance, cls, threshold, walk.mix.chain_share)
    return move_class(data, board, trial, walk, chance, cls, option, choice, reach, threshold, temperature)


@kernel
def take_detour(
    data: Data, board: Board, trial: Trial, walk: Walk, chance: Chance, temperature: float
) -> int:
    """Every class must have a place. Returns the steps taken."""
    trail, reach = walk.trail, walk.mix.short_reach
    patience = int(_LEAST_PATIENCE * (_MOST_PATIENCE / _LEAST_PATIENCE) ** (uniform(chance) ** 3.0))
    rise, least, steps, in_vain = 0, 0, 1, 0
    has_moved = _kick(data, board, trial, walk, chance)
    while True:
        if has_moved:
            rise += trial.change
            note_trial(data, board, trial, trail)
            if steps == 1 or rise < least:
                least, in_vain = rise, 0
        end_trial(data, board, trial)
        if rise <= 0 or in_vain >= patience or steps >= _LONGEST * patience:
            break
        steps += 1
        if trail.offer_count and uniform(chance) < _OFFER_SHARE:
            cls, option, choice = take_offer(data, board, trail, chance)
            has_moved = move_class(
                data, board, trial, walk, chance, cls, option, choice, reach, -1, temperature
            )
        else:
            has_moved = _answer(data, board, trial, walk, chance, temperature)
            in_vain += 1
    end_trail(data, board, trial, trail, rise > tolerance(chance, walk.leeway))
    return steps
