"""Iterated local search: a costly kick, a local search around it, and then a test of acceptance.

An ejection chain only pushes classes away. Here classes are also offered the places that others have left.
The search runs cold, where a small gain is not lost among chance moves. A Metropolis test then judges the
whole iteration, and if that fails, the journal (an undo log) takes it back.
"""

from soft_tt.solver.annealing.moves.journal import end_journal, note_trial, present_cost, take_offer
from soft_tt.solver.annealing.moves.selector import MoveSelector
from soft_tt.solver.annealing.moves.steps import move_class, move_student, propose
from soft_tt.solver.arrays.data import NONE, Data
from soft_tt.solver.arrays.rng import Rng, metropolis_threshold, random_below, uniform
from soft_tt.solver.jit.bundle import Ints, ReadOnly
from soft_tt.solver.jit.compiler import kernel
from soft_tt.solver.timetable.delta_evaluation import end_trial
from soft_tt.solver.timetable.state import SearchState
from soft_tt.solver.timetable.trial import Trial

_KICK_DRAWS, _SEARCH_DRAWS = 4, 3  # classes that are drawn, of which the costliest moves
_SOFTEST, _HARDEST = 0.15, 3.0  # the range of what a kick may cost, in multiples of `kick_scale`
_KICK_HEAT = 0.3  # the temperature at which a kick is chosen, as a share of what it may cost
_LEAST_PATIENCE, _MOST_PATIENCE = 20, 150  # fruitless steps before it gives up; offers do not count
_LONGEST = 6  # an iteration's most steps, as a multiple of its patience
_OFFER_SHARE = 0.9  # the chance that a step offers a vacated place to another class
_STUDENT_SHARE = 0.3  # the chance that any other step moves a student
_MUST_GAIN = -1  # the threshold of a move that has to lower the cost


@kernel
def _costly_class(
    data: Data,
    state: ReadOnly[SearchState],
    trial: ReadOnly[Trial],
    rng: Rng,
    pool: Ints,
    count: int,
    draws: int,
) -> int:
    """Draw a few of the pool's first `count` classes, and return the one that could gain most.

    Returns NONE if none of them can move.
    """
    best, most = NONE, -1
    for _ in range(draws):
        cls = pool[random_below(rng, count)]
        cost = present_cost(data, state, cls) - data.time_options.least_cost[cls] + trial.tallies.gain[cls]
        if cost > most and not trial.is_fixed[cls]:
            best, most = cls, cost
    return best


@kernel
def _kick(data: Data, state: SearchState, trial: Trial, selector: MoveSelector, rng: Rng) -> bool:
    """Perturb the timetable by one move of a costly class, under a generous threshold."""
    cls = _costly_class(data, state, trial, rng, selector.movable, len(selector.movable), _KICK_DRAWS)
    if cls == NONE:
        return False
    force = selector.kick_scale * _SOFTEST * (_HARDEST / _SOFTEST) ** uniform(rng)
    heat = force * _KICK_HEAT
    aim = int(metropolis_threshold(rng, heat))
    chain_share = 1.0  # A kick is always an ejection chain.
    time_option, room_option, most_lifts = propose(data, state, trial, selector, rng, cls, aim, chain_share)
    threshold = aim + 1 + int(force)
    return move_class(
        data, state, trial, selector, rng, cls, time_option, room_option, most_lifts, threshold, heat
    )


@kernel
def _local_search_step(
    data: Data, state: SearchState, trial: Trial, selector: MoveSelector, rng: Rng, temperature: float
) -> bool:
    """Try to move one of the classes that the iteration has disturbed, or one of its students."""
    journal = selector.journal
    cls = _costly_class(data, state, trial, rng, journal.disturbed, journal.disturbed_count, _SEARCH_DRAWS)
    if cls == NONE:
        return False
    if (
        len(selector.movable_seats)
        and state.conflicts[cls]
        and state.seated[cls]
        and uniform(rng) < _STUDENT_SHARE
    ):
        seat = state.roster[data.courses.roster_start[cls] + random_below(rng, state.seated[cls])]
        is_free = selector.may_resection[data.seats.request[seat]] != 0
        return is_free and move_student(data, state, trial, selector, rng, seat, temperature)
    threshold = int(metropolis_threshold(rng, temperature)) - random_below(rng, 2)  # half of them must gain
    time_option, room_option, most_lifts = propose(
        data, state, trial, selector, rng, cls, threshold, selector.mix.chain_share
    )
    return move_class(
        data, state, trial, selector, rng, cls, time_option, room_option, most_lifts, threshold, temperature
    )


@kernel
def run_ils_iteration(
    data: Data, state: SearchState, trial: Trial, selector: MoveSelector, rng: Rng, temperature: float
) -> int:
    """Kick, search locally, and accept or undo. Every class must have a place. Returns the steps taken."""
    journal, most_lifts = selector.journal, selector.mix.short_chain
    patience = int(_LEAST_PATIENCE * (_MOST_PATIENCE / _LEAST_PATIENCE) ** (uniform(rng) ** 3.0))
    rise, least, steps, in_vain = 0, 0, 1, 0
    has_moved = _kick(data, state, trial, selector, rng)
    while True:
        if has_moved:
            rise += trial.change
            note_trial(data, state, trial, journal)
            if steps == 1 or rise < least:
                least, in_vain = rise, 0
        end_trial(data, state, trial)
        if rise <= 0 or in_vain >= patience or steps >= _LONGEST * patience:
            break
        steps += 1
        if journal.offer_count and uniform(rng) < _OFFER_SHARE:
            cls, time_option, room_option = take_offer(data, state, journal, rng)
            has_moved = move_class(
                data,
                state,
                trial,
                selector,
                rng,
                cls,
                time_option,
                room_option,
                most_lifts,
                _MUST_GAIN,
                temperature,
            )
        else:
            has_moved = _local_search_step(data, state, trial, selector, rng, temperature)
            in_vain += 1
    is_rejected = rise > metropolis_threshold(rng, selector.acceptance_temperature)
    end_journal(data, state, trial, journal, is_rejected)
    return steps
