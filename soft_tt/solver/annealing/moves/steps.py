"""One step of the search: a chain of classes or a move of a student is proposed, priced and judged."""

from soft_tt.solver.annealing.moves.ejection_chains import (
    affordable_time_option,
    other_room,
    room_within,
    run_ejection_chain,
    time_option_to_take,
)
from soft_tt.solver.annealing.moves.section_repair import repair_sections
from soft_tt.solver.annealing.moves.selector import MoveSelector
from soft_tt.solver.annealing.moves.student_moves import other_section, resection, scatter
from soft_tt.solver.arrays.data import NONE, Data
from soft_tt.solver.arrays.rng import Rng, metropolis_threshold, random_below, uniform
from soft_tt.solver.jit.bundle import ReadOnly
from soft_tt.solver.jit.compiler import inlined, kernel
from soft_tt.solver.rules.idle import estimate_idle
from soft_tt.solver.rules.tallies import estimate_gain
from soft_tt.solver.timetable.delta_evaluation import add_late_costs, apply, lift
from soft_tt.solver.timetable.lazy_tallies import add_tally_costs, has_full_lookahead, has_lookahead
from soft_tt.solver.timetable.preferences import is_displaced
from soft_tt.solver.timetable.state import SearchState
from soft_tt.solver.timetable.trial import Trial

_STALE_TURNS = 16  # for so long, on average, a class with many tallies goes by an old estimate
_MOST_GATHERED = 3  # few moves lower the scatter by more


@inlined
def accept(data: Data, state: SearchState, trial: Trial, threshold: float) -> bool:
    """Apply the trial if it costs no more than the threshold."""
    return trial.change <= threshold + state.caps.price * state.caps.excess and apply(
        data, state, trial, threshold
    )


@kernel
def propose(
    data: Data,
    state: ReadOnly[SearchState],
    trial: Trial,
    selector: ReadOnly[MoveSelector],
    rng: Rng,
    cls: int,
    threshold: int,
    chain_share: float,
) -> tuple[int, int, int]:
    """Draw a move for a class.

    Returns a time option, a room option or NONE for the best room, and how many classes the chain may lift.
    """
    if data.tallies.exist and (has_full_lookahead(data, cls) or random_below(rng, _STALE_TURNS) == 0):
        estimate_gain(data, trial.tallies, cls)
    if data.idle.exists and random_below(rng, selector.mix.idle_turns) == 0:
        estimate_idle(data, trial.tallies, cls)
    mix, time_option, draw = selector.mix, state.now.time_option[cls], uniform(rng)
    series = data.links.series_size[cls] if uniform(rng) < mix.series_share else 0
    if (
        is_displaced(state, cls, time_option, state.now.room_option[cls])
        and state.earlier.time_option[cls] != NONE
        and random_below(rng, 2)
    ):
        if not state.earlier.is_reverting:
            return state.earlier.time_option[cls], state.earlier.room_option[cls], mix.long_chain
        takes_any_room = time_option != state.earlier.time_option[cls] and random_below(rng, 2) == 0
        room_option = NONE if takes_any_room else state.earlier.room_option[cls]
        return state.earlier.time_option[cls], room_option, mix.long_chain + series
    if draw < chain_share:
        present = data.room_options.cost[state.now.room_option[cls]]
        room_option = room_within(data, rng, cls, present - 1) if uniform(rng) < mix.upgrade_share else NONE
        return (
            time_option_to_take(data, state, trial, rng, cls, threshold),
            room_option,
            mix.long_chain + series,
        )
    if draw < chain_share + mix.room_share:
        room_option = other_room(data, state, trial, rng, cls, threshold)
        return (NONE if room_option == NONE else time_option), room_option, mix.short_chain + series
    return affordable_time_option(data, state, trial, rng, cls, threshold), NONE, mix.short_chain


@kernel
def move_class(
    data: Data,
    state: SearchState,
    trial: Trial,
    selector: MoveSelector,
    rng: Rng,
    cls: int,
    time_option: int,
    room_option: int,
    most_lifts: int,
    threshold: int,
    temperature: float,
) -> bool:
    """Carry out a proposal, if it costs no more than `threshold` in the end."""
    if time_option == NONE:
        return False
    lift(data, state, trial, cls, cls)
    is_kempe = has_lookahead(data, cls) and uniform(rng) < selector.mix.kempe_share
    price = 1 + int(3 * temperature)
    if not run_ejection_chain(
        data, state, trial, rng, time_option, room_option, threshold, most_lifts, price, is_kempe
    ):
        return False
    add_late_costs(data, state, trial)
    if trial.repairable and len(selector.movable_seats):
        repair_sections(data, state, trial, selector, rng, threshold)
        if data.tallies.depend_on_seats and trial.reseated_count:
            add_tally_costs(data, state, trial)
    return accept(data, state, trial, threshold)


@kernel
def move_student(
    data: Data,
    state: SearchState,
    trial: Trial,
    selector: ReadOnly[MoveSelector],
    rng: Rng,
    seat: int,
    temperature: float,
) -> bool:
    """Try to move a seat to another section. Returns whether the move was made."""
    target = other_section(data, trial, rng, seat)
    if (
        target == NONE
        or not resection(data, state, trial, selector, rng, seat, target)
        or not trial.reseated_count
    ):
        return False
    if data.tallies.depend_on_seats:
        add_tally_costs(data, state, trial)
    if state.earlier.are_on:
        return accept(data, state, trial, -1.0)
    if (
        seat >= data.seats.first_of_parties
        or trial.reseated[trial.reseated_count - 1] >= data.seats.first_of_parties
    ):
        return accept(data, state, trial, metropolis_threshold(rng, temperature))
    # Students stay cooler than classes, so that a class is judged by what good sections would give.
    coolest = min(temperature, data.student_weight * state.now.heads[seat] * selector.mix.student_ceiling)
    threshold, pull = metropolis_threshold(rng, coolest), selector.mix.cohesion * coolest
    if trial.change > threshold + _MOST_GATHERED * pull + state.caps.price * state.caps.excess:
        return False
    # A class whose students are scattered over all other classes could move nowhere without a clash.
    return accept(data, state, trial, threshold - pull * scatter(data, state, trial))
