"""The compiled main loop of simulated annealing, and of iterated local search.

Each step inserts an unplaced class, moves a student, or moves a class by an ejection chain.
"""

from soft_tt.solver.annealing.moves.insertion import try_to_insert
from soft_tt.solver.annealing.moves.iterated_local_search import run_ils_iteration
from soft_tt.solver.annealing.moves.selector import MoveSelector
from soft_tt.solver.annealing.moves.steps import move_class, move_student, propose
from soft_tt.solver.arrays.data import NONE, Data
from soft_tt.solver.arrays.record import Record
from soft_tt.solver.arrays.rng import Rng, metropolis_threshold, random_below, uniform
from soft_tt.solver.jit.compiler import entry, inlined
from soft_tt.solver.timetable.delta_evaluation import end_trial
from soft_tt.solver.timetable.incumbent import keep_if_best
from soft_tt.solver.timetable.state import SearchState
from soft_tt.solver.timetable.trial import Trial


@inlined
def _move_some_class(
    data: Data, state: SearchState, trial: Trial, selector: MoveSelector, rng: Rng, temperature: float
) -> bool:
    """Draw a class and try one move of it. Returns whether the move was made."""
    draws_from_focus = len(selector.focus) > 0 and uniform(rng) < selector.focus_share
    pool = selector.focus if draws_from_focus else selector.movable
    cls = pool[random_below(rng, len(pool))]
    if selector.rest[cls] or state.now.time_option[cls] == NONE:
        selector.rest[cls] = max(0, selector.rest[cls] - 1)
        return False
    selector.tried += 1
    threshold, earlier_time = int(metropolis_threshold(rng, temperature)), state.now.time[cls]
    time_option, room_option, most_lifts = propose(
        data, state, trial, selector, rng, cls, threshold, selector.mix.chain_share
    )
    if not move_class(
        data, state, trial, selector, rng, cls, time_option, room_option, most_lifts, threshold, temperature
    ):
        return False
    selector.retimed[cls] += state.now.time[cls] != earlier_time
    if trial.change == 0:  # a class that moves for nothing would otherwise take most of the time
        selector.rest[cls] = selector.mix.rest
    elif 0 < trial.change <= threshold:
        selector.climbs += 1
        selector.climbed += trial.change
    return True


@entry
def anneal(
    data: Data,
    state: SearchState,
    trial: Trial,
    best: Record,
    selector: MoveSelector,
    rng: Rng,
    temperature: float,
    steps: int,
    ils_steps: int,
) -> None:
    """Take `ils_steps` of iterated local search and then `steps` of annealing, and keep `best` up to date.

    The two share one entry, since a second entry would have all the moves compiled again.
    """
    while ils_steps > 0 and len(selector.movable) and not state.unplaced:
        ils_steps -= run_ils_iteration(data, state, trial, selector, rng, temperature)
        keep_if_best(data, state, trial.tallies, best)
    patience = (data.classes + len(state.now.seat_class)) // 8  # copying the best takes time
    for _ in range(steps):
        changed = True
        if state.unplaced and not state.earlier.is_reverting and random_below(rng, 2):
            try_to_insert(data, state, trial, selector, rng, state.waiting[random_below(rng, state.unplaced)])
        elif len(selector.movable_seats) and (
            len(selector.movable) == 0 or uniform(rng) < selector.mix.student_share
        ):
            seat = selector.movable_seats[random_below(rng, len(selector.movable_seats))]
            changed = move_student(data, state, trial, selector, rng, seat, temperature)
        else:
            changed = len(selector.movable) > 0 and _move_some_class(
                data, state, trial, selector, rng, temperature
            )
        if trial.lifted_count or trial.reseated_count:
            end_trial(data, state, trial)
        selector.steps_since_record += 1
        if (
            changed
            and selector.steps_since_record > patience
            and keep_if_best(data, state, trial.tallies, best)
        ):
            selector.steps_since_record = 0
    keep_if_best(data, state, trial.tallies, best)
