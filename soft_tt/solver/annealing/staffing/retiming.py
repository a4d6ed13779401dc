"""The second half of a joint move: lessons that suit their new instructors badly go to other places."""

from soft_tt.solver.annealing.moves.ejection_chains import run_ejection_chain
from soft_tt.solver.annealing.moves.section_repair import repair_sections
from soft_tt.solver.annealing.moves.selector import MoveSelector
from soft_tt.solver.annealing.moves.steps import accept
from soft_tt.solver.annealing.staffing.chain import StaffChain
from soft_tt.solver.arrays.data import BROKEN, CLOSED, DEAD, NEVER, NONE, Data
from soft_tt.solver.arrays.rng import Rng, random_below
from soft_tt.solver.arrays.staff.data import StaffData
from soft_tt.solver.jit.bundle import ReadOnly
from soft_tt.solver.jit.compiler import inlined, kernel
from soft_tt.solver.rules.tallies import estimate_gain
from soft_tt.solver.timetable.delta_evaluation import add_late_costs, fill_row, hidden_gain, lift
from soft_tt.solver.timetable.lazy_tallies import add_tally_costs
from soft_tt.solver.timetable.preferences import price_of_move
from soft_tt.solver.timetable.rooms import occupants
from soft_tt.solver.timetable.staffing.fit import cost_of_duty
from soft_tt.solver.timetable.state import SearchState
from soft_tt.solver.timetable.trial import Trial

_MOST_RETIMED = 6


@inlined
def has_strict_fault(state: ReadOnly[SearchState], cls: int) -> bool:
    """Say whether a placed class has a clash, or a time, that its instructor or a party cannot have."""
    return state.preference[state.now.time_option[cls]] + state.hidden[cls] >= BROKEN


@kernel
def _most_to_gain(data: Data, state: ReadOnly[SearchState], trial: ReadOnly[Trial], cls: int) -> int:
    """Return about the most that another place could save a class."""
    time_option, room_option = state.now.time_option[cls], state.now.room_option[cls]
    cost = state.preference[time_option] + data.room_options.cost[room_option]
    cost += price_of_move(state, cls, time_option, room_option)
    return cost - data.time_options.least_cost[cls] + hidden_gain(state, trial, cls)


@kernel
def _list_lessons(
    data: Data, staff: StaffData, state: ReadOnly[SearchState], trial: Trial, chain: StaffChain, rng: Rng
) -> int:
    """List in `chain.retimed` the lessons that should move, and return their number.

    Those are the ones with a fault, some of those with a cost, and else one of the chain's first post.
    """
    count = 0
    for link in range(chain.length - 1, -1, -1):
        post, candidacy = staff.posts.of_opening[chain.opening[link]], chain.new[link]
        first, end = staff.posts.lesson_start[post], staff.posts.lesson_start[post + 1]
        drawn = first + random_below(rng, end - first) if link == 0 else NONE
        for lesson in range(first, end if candidacy != NONE else first):
            cls, duty = staff.posts.lesson[lesson], staff.candidacies.duty_start[candidacy] + lesson - first
            if trial.is_fixed[cls] or state.now.time_option[cls] == NONE:
                continue
            if data.tallies.exist:
                estimate_gain(data, trial.tallies, cls)
            cost = cost_of_duty(data, staff, state, duty, cls) + trial.tallies.gain[cls]
            if (
                has_strict_fault(state, cls)
                or (cost > 0 and random_below(rng, 4) > 0)
                or (count == 0 and lesson == drawn)
            ):
                chain.retimed[count], chain.retimed_duty[count] = cls, duty
                count += 1
    return count


@kernel
def _promising_time_option(
    data: Data, state: ReadOnly[SearchState], trial: Trial, rng: Rng, cls: int, noise: int
) -> int:
    """Choose a lifted class's cheapest time, with some noise. A fault counts as a class to eject."""
    fill_row(data, state, trial, cls)
    first, best, least = data.time_options.start[cls], NONE, NEVER
    for time_option in range(first, data.time_options.start[cls + 1]):
        cost = trial.row[time_option - first]
        score = cost % BROKEN + cost // BROKEN * noise + random_below(rng, 2 * noise)
        if time_option == state.now.time_option[cls]:
            score += noise
        if score < least and cost < DEAD:
            best, least = time_option, score
    return best


@kernel
def _wished_room_option(
    data: Data,
    staff: StaffData,
    state: ReadOnly[SearchState],
    trial: ReadOnly[Trial],
    rng: Rng,
    cls: int,
    time_option: int,
    duty: int,
    noise: int,
) -> int:
    """Choose a room by the instructor's wishes, which the moves of classes price only afterwards."""
    row, best, least = staff.duties.room_row[duty], NONE, NEVER
    for room_option in range(data.room_options.start[cls], data.room_options.start[cls + 1] if row else 0):
        room = data.room_options.room[room_option]
        entry = occupants(data, state, trial, cls, data.time_options.time[time_option], room)
        score = data.room_options.cost[room_option] + staff.duties.room_cost[row, room]
        score += random_below(rng, noise) + (noise if entry else 0)
        if score < least and entry < CLOSED:
            best, least = room_option, score
    return best


@kernel
def retime(
    data: Data,
    staff: StaffData,
    state: SearchState,
    trial: Trial,
    selector: MoveSelector,
    chain: StaffChain,
    rng: Rng,
    threshold: int,
) -> bool:
    """Move the lessons of an applied chain, each by an ejection chain, if that comes within `threshold`."""
    count, hope = _list_lessons(data, staff, state, trial, chain, rng), 0
    for index in range(count):
        hope += _most_to_gain(data, state, trial, chain.retimed[index])
    if count == 0 or count > _MOST_RETIMED or -hope > threshold:
        return False
    for index in range(count):
        cls, time_option, room_option = chain.retimed[index], NONE, NONE
        hope -= _most_to_gain(data, state, trial, cls)
        if trial.is_lifted[cls]:
            continue
        lift(data, state, trial, cls, cls)
        if trial.settled == 0:  # The ejection chain chooses for the later ones.
            time_option = _promising_time_option(data, state, trial, rng, cls, chain.price)
            if time_option == NONE:
                return False
            room_option = _wished_room_option(
                data, staff, state, trial, rng, cls, time_option, chain.retimed_duty[index], chain.price
            )
        most_lifts = trial.lifted_count + selector.mix.short_chain
        if not run_ejection_chain(
            data,
            state,
            trial,
            rng,
            time_option,
            room_option,
            threshold + hope,
            most_lifts,
            chain.price,
            False,
        ):
            return False
    add_late_costs(data, state, trial)
    if trial.repairable and len(selector.movable_seats):
        repair_sections(data, state, trial, selector, rng, threshold)
        if data.tallies.depend_on_seats and trial.reseated_count:
            add_tally_costs(data, state, trial)
    return accept(data, state, trial, threshold)
