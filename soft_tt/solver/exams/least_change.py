"""Keeps an exam timetable near an earlier one, by a price on each exam that moves."""

import numpy as np

from soft_tt.solver.annealing.cooling import geometric
from soft_tt.solver.exams.worker import ExamWorker

ABOVE_ALL = 1 << 30  # the price of a move where the fewest moves come first
_BELOW_ALL = 1e-6  # its price where the total comes first
_COOLINGS = 6
_SCHEDULE = geometric(0.4, 0.07)  # times the price: from one exam in twelve away, to hardly any
_LEVELS, _STEPS_PER_BLOCK, _MOST_STEPS = 10, 1000, 1_000_000  # for needless moves
_PRICE_STEP, _LEAST_PRICE = 1.03, 0.1


def take_moves_back(worker: ExamWorker, share: float, steps: int) -> None:
    """Anneal the number of moves, several times over. The total hardly counts at these temperatures."""
    worker.state.earlier.price = ABOVE_ALL
    worker.anneal(ABOVE_ALL * _SCHEDULE(share * _COOLINGS % 1), steps)


def take_needless_moves_back(worker: ExamWorker) -> None:
    """Anneal the number of moves at a price so low that the total never rises."""
    worker.state.earlier.price = _BELOW_ALL
    steps = min(_MOST_STEPS, _STEPS_PER_BLOCK * len(worker.state.own_cost))
    for share in np.linspace(0, 1, _LEVELS):
        worker.anneal(_BELOW_ALL * _SCHEDULE(share), steps // _LEVELS)


def adapt_price(worker: ExamWorker) -> None:
    """Raise the price while more exams are away than are allowed, and lower it while fewer are."""
    earlier = worker.state.earlier
    if worker.state.moved > earlier.allowed:
        earlier.price = min(ABOVE_ALL, earlier.price * _PRICE_STEP)
    elif worker.state.moved < earlier.allowed:
        earlier.price = max(_LEAST_PRICE, earlier.price / _PRICE_STEP)
