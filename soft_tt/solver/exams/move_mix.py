"""Says how often the annealing tries each kind of move, and from which blocks it starts."""

import numpy as np

from soft_tt.solver.exams.data import Session
from soft_tt.solver.jit.bundle import Bundle, Ints

DRAWS = 4096  # the shares of `MoveMix` are out of this many
_PERIODS, _ROOMS, _PAIRS, _PAIRS_WITHOUT_ROOMS, _KICKS = 0.002, 0.05, 0.2, 0.02, 0.5
_DRAWS_PER_BLOCK = 12
_FULL_STAKE = 3  # times the temperature; a block with less at stake is drawn less often
_LEAST_CHANCE = 0.1
_STALE = 1.25  # the draws are made afresh when the temperature has changed by this factor


class MoveMix(Bundle):
    """How often each move is tried. The first three shares each include those before it."""

    periods: int
    rooms: int
    pairs: int
    kicks: int  # of the moves into a period with a conflict; the others are Kempe chains
    draws: Ints  # blocks, each repeated in proportion to how often a move should start from it
    drawn_at: float  # the temperature that `draws` suits


def move_mix(session: Session) -> MoveMix:
    count = session.halls.count
    shares = np.cumsum([_PERIODS, _ROOMS if count > 1 else 0, _PAIRS if count else _PAIRS_WITHOUT_ROOMS])
    periods, rooms, pairs = (shares * DRAWS).astype(int)
    draws = np.zeros(_DRAWS_PER_BLOCK * len(session.blocks.size))
    return MoveMix(periods=periods, rooms=rooms, pairs=pairs, kicks=int(_KICKS * DRAWS), draws=draws)


def adapt_draws(session: Session, mix: MoveMix, temperature: float) -> None:
    """Seldom draw the blocks with little at stake. Their moves are nearly all made, and decide nothing."""
    if not mix.drawn_at / _STALE < temperature < mix.drawn_at * _STALE:
        chances = np.cumsum(np.clip(session.blocks.stake / (_FULL_STAKE * temperature), _LEAST_CHANCE, 1))
        count, mix.drawn_at = len(mix.draws), temperature
        mix.draws[:] = np.searchsorted(chances, (np.arange(count) + 0.5) * chances[-1] / count)
