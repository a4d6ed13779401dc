"""Keeps an exam timetable near an earlier one, by a price on each exam that moves."""

from soft_tt.solver.annealing.cooling import geometric
from soft_tt.solver.exams.worker import ExamWorker

ABOVE_ALL = 1 << 30  # the price of a move where the fewest moves come first
_COOLINGS = 6
_SCHEDULE = geometric(0.4 * ABOVE_ALL, 0.07 * ABOVE_ALL)  # from one exam in twelve away, to hardly any
_PRICE_STEP = 1.03


def take_moves_back(worker: ExamWorker, share: float, steps: int) -> None:
    """Anneal the number of moves, several times over. The total hardly counts at these temperatures."""
    worker.state.earlier.price = ABOVE_ALL
    worker.anneal(_SCHEDULE(share * _COOLINGS % 1), steps)


def adapt_price(worker: ExamWorker) -> None:
    """Raise the price while more exams are away than are allowed, and lower it while fewer are."""
    earlier = worker.state.earlier
    if worker.state.moved > earlier.allowed:
        earlier.price = min(ABOVE_ALL, int(earlier.price * _PRICE_STEP) + 1)
    elif worker.state.moved < earlier.allowed:
        earlier.price = int(earlier.price / _PRICE_STEP)
