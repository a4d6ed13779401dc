"""The compiled loop of the moves of instructors.

Each step draws an opening and another instructor for it, and builds a chain from there. A chain that looks
cheap enough is applied and priced exactly. In a joint move its lessons may then take other times and rooms.
The Metropolis test judges the whole, on the same total as every other move.
"""

from soft_tt.solver.annealing.moves.selector import MoveSelector
from soft_tt.solver.annealing.staffing.chain import StaffChain
from soft_tt.solver.annealing.staffing.faults import NO_FAULT, STRICT_FAULT, fault_of, list_faults
from soft_tt.solver.annealing.staffing.instructor_chains import change_of_leaving, run_instructor_chain
from soft_tt.solver.annealing.staffing.retiming import retime
from soft_tt.solver.arrays.data import BROKEN, NONE, Data
from soft_tt.solver.arrays.record import Record
from soft_tt.solver.arrays.rng import Rng, metropolis_threshold, random_below, random_between, uniform
from soft_tt.solver.arrays.staff.data import StaffData
from soft_tt.solver.jit.bundle import ReadOnly
from soft_tt.solver.jit.compiler import entry_on_demand, kernel
from soft_tt.solver.rules.tallies import estimate_gain
from soft_tt.solver.timetable.delta_evaluation import end_trial
from soft_tt.solver.timetable.incumbent import keep_if_best
from soft_tt.solver.timetable.staffing.appointing import appoint
from soft_tt.solver.timetable.staffing.fit import cost_of_wishes
from soft_tt.solver.timetable.staffing.loads import rise_in_limit_cost
from soft_tt.solver.timetable.staffing.state import Appointments
from soft_tt.solver.timetable.state import SearchState
from soft_tt.solver.timetable.trial import Trial

_JOINT_SHARE = 0.6  # of the moves, which also move classes
_JOINT_SHARE_AT_ONE_TIME = 0.1  # the same, where a class can change only its room
_FAULT_SHARE = 0.7  # of the moves, which begin at a fault if there is one
_ANYBODY_SHARE = 0.1  # of the moves, which try any candidate, however dear; others may be relieved by it
_MOST_LINKS, _MOST_JOINT_LINKS = 16, 12  # where loads are tight, short chains seldom close
_DEAR_LINKS = 6  # of the dearest kind, which a chain may pay for when a fault is hard to mend
_PATIENCE = 30  # attempts at each fault, after which soft costs no longer hold the search back
_UPHILL_SHARE = 0.02  # of the attempts after that, which may add a fault
_DEAREST_LINK = 1 << 28  # keeps the noise within the range of the random numbers


@kernel
def _hoped_gain(
    data: Data,
    staff: StaffData,
    state: ReadOnly[SearchState],
    trial: Trial,
    appointments: ReadOnly[Appointments],
    chain: ReadOnly[StaffChain],
    opening: int,
) -> int:
    """Return what a new instructor might save beyond what the chain sees: on rules, and by other times."""
    post, holder, gain = staff.posts.of_opening[opening], appointments.holder[opening], 0
    if holder == NONE:
        return 0
    for lesson in range(staff.posts.lesson_start[post], staff.posts.lesson_start[post + 1]):
        cls = staff.posts.lesson[lesson]
        if staff.gates.start[holder] < staff.gates.start[holder + 1]:
            estimate_gain(data, trial.tallies, cls)
            gain += trial.tallies.gain[cls]
        if not chain.heeds_times and state.now.time_option[cls] != NONE:
            least = present = state.preference[state.now.time_option[cls]]
            for time_option in range(data.time_options.start[cls], data.time_options.start[cls + 1]):
                if data.time_options.cost[time_option] < BROKEN:
                    least = min(least, state.preference[time_option] % BROKEN)
            gain += present - least + state.hidden[cls] // BROKEN * BROKEN
    return gain if chain.heeds_times else max(gain, cost_of_wishes(data, staff, state, holder))


@kernel
def _other_candidacy(
    data: Data,
    staff: StaffData,
    state: ReadOnly[SearchState],
    appointments: ReadOnly[Appointments],
    chain: ReadOnly[StaffChain],
    rng: Rng,
    opening: int,
) -> int:
    """Draw one of the candidacies whose penalty is within reach, or NONE for a vacancy."""
    post, holder = staff.posts.of_opening[opening], appointments.holder[opening]
    first, end = staff.candidacies.start[post], staff.candidacies.start[post + 1]
    if appointments.lost[post] and state.earlier.are_on and random_below(rng, 2):
        for candidacy in range(first, end):
            if appointments.was_held[candidacy] and appointments.opening[candidacy] == NONE:
                return candidacy
    ceiling = chain.threshold - change_of_leaving(data, staff, state, appointments, chain, opening)
    if holder != NONE:
        ceiling -= min(0, rise_in_limit_cost(staff, appointments, holder, -1))
    if uniform(rng) > _ANYBODY_SHARE:
        last, end = end, first
        while end < last and staff.candidacies.cost[end] <= ceiling:
            end += 1
    may_be_vacant = holder != NONE and staff.posts.vacancy_cost[post] <= ceiling
    candidacy = random_between(rng, first, end + may_be_vacant)
    return candidacy if candidacy < end else NONE if may_be_vacant else holder


@kernel
def _carry_out(
    data: Data,
    staff: StaffData,
    state: SearchState,
    trial: Trial,
    appointments: Appointments,
    selector: MoveSelector,
    chain: StaffChain,
    rng: Rng,
    threshold: int,
) -> bool:
    """Apply the chain, and price it exactly. Take it back unless it is within `threshold` in the end."""
    earlier, tallies = state.earlier, trial.tallies
    cost, moved, restaffed = state.cost, earlier.moved, appointments.restaffed
    for link in range(chain.length):
        appoint(data, staff, state, tallies, appointments, chain.opening[link], chain.new[link])
    change, tallies.change = state.cost - cost + tallies.change, 0
    is_allowed = earlier.moved <= max(moved, earlier.limit)
    if earlier.is_reverting:
        is_allowed = is_allowed and change <= 0 and appointments.restaffed < restaffed
    else:
        change += earlier.price * (earlier.moved - moved)
    is_kept = is_allowed and change <= threshold
    only_moves_classes = chain.old[0] == chain.new[0]
    if is_allowed and not chain.heeds_times and (only_moves_classes or not is_kept):
        is_kept = retime(data, staff, state, trial, selector, chain, rng, threshold - change)
        change += trial.change
        end_trial(data, state, trial)
    for link in range(chain.length - 1, chain.length - 1 if is_kept else -1, -1):
        appoint(data, staff, state, tallies, appointments, chain.opening[link], chain.old[link])
    tallies.change = 0
    if is_kept and 0 < change < BROKEN // 2:
        selector.climbs += 1
        selector.climbed += change
    return is_kept


@kernel
def _threshold_at_fault(
    staff: StaffData, state: ReadOnly[SearchState], chain: StaffChain, rng: Rng, opening: int, threshold: int
) -> int:
    """Return the threshold of a move that begins at a fault.

    Half of them must mend it, so that their chains go on. The others may pass it on to somebody else, and
    grow bolder if that has long been in vain.
    """
    chain.attempts += 1
    is_stuck = chain.attempts > _PATIENCE * chain.faulty_count
    if is_stuck:
        chain.price = min(_DEAREST_LINK, max(chain.price, chain.dearest))
    if random_below(rng, 2):
        return -BROKEN // 2
    if not is_stuck:
        return threshold
    threshold += _DEAR_LINKS * (chain.dearest + state.earlier.price)
    if uniform(rng) < _UPHILL_SHARE:
        share = staff.posts.share[staff.posts.of_opening[opening]]
        threshold += BROKEN * (1 + random_below(rng, 1 + min(64, share // staff.instructors.grain)))
    return threshold


@kernel
def _joint_share(data: Data, staff: StaffData, trial: ReadOnly[Trial], post: int) -> float:
    """Return the share of a post's moves that are joint, by what its freest lesson can change."""
    share = 0.0
    for lesson in range(staff.posts.lesson_start[post], staff.posts.lesson_start[post + 1]):
        cls = staff.posts.lesson[lesson]
        if not trial.is_fixed[cls]:
            if data.time_options.start[cls + 1] - data.time_options.start[cls] > 1:
                return _JOINT_SHARE
            share = _JOINT_SHARE_AT_ONE_TIME
    return share


@kernel
def _take_step(
    data: Data,
    staff: StaffData,
    state: SearchState,
    trial: Trial,
    appointments: Appointments,
    selector: MoveSelector,
    chain: StaffChain,
    rng: Rng,
    temperature: float,
) -> bool:
    """Draw one move and try it. Returns whether it was made."""
    fault, candidacy = NO_FAULT, NONE
    if chain.faulty_count and uniform(rng) < _FAULT_SHARE:
        index = random_below(rng, chain.faulty_count)
        opening = chain.faulty[index]
        fault = fault_of(data, staff, state, trial.tallies, appointments, opening)
        if fault == NO_FAULT:
            chain.faulty_count -= 1
            chain.faulty[index] = chain.faulty[chain.faulty_count]
            return False
        if opening < 0:  # An instructor lacks load, and asks for one of their posts.
            first = staff.instructors.candidacy_start[-1 - opening]
            end = staff.instructors.candidacy_start[-opening]
            candidacy = staff.instructors.candidacy[random_between(rng, first, end)]
            post = staff.candidacies.post[candidacy]
            opening = random_between(
                rng, staff.posts.opening_start[post], staff.posts.opening_start[post + 1]
            )
    elif len(chain.pool):
        opening = chain.pool[random_below(rng, len(chain.pool))]
    else:
        return False
    selector.tried += 1
    post, holder = staff.posts.of_opening[opening], appointments.holder[opening]
    threshold = int(metropolis_threshold(rng, temperature))
    chain.price = 1 + int(min(_DEAREST_LINK, temperature))
    if fault == STRICT_FAULT:
        threshold = _threshold_at_fault(staff, state, chain, rng, opening, threshold)
    is_joint = not state.earlier.is_reverting and uniform(rng) < _joint_share(data, staff, trial, post)
    chain.heeds_times = not is_joint
    if is_joint and fault != NO_FAULT and holder != NONE and candidacy == NONE and random_below(rng, 2):
        chain.length, chain.opening[0], chain.old[0], chain.new[0] = 1, opening, holder, holder
    else:
        chain.threshold = threshold + _hoped_gain(data, staff, state, trial, appointments, chain, opening)
        if len(staff.gates.cls) and uniform(rng) < _ANYBODY_SHARE:
            chain.threshold += BROKEN // 4  # Only applying it shows what the new instructor's rules gain.
        if candidacy == NONE:
            candidacy = _other_candidacy(data, staff, state, appointments, chain, rng, opening)
        if candidacy == holder or (candidacy != NONE and appointments.opening[candidacy] != NONE):
            return False
        most_links = _MOST_JOINT_LINKS if is_joint else _MOST_LINKS
        if not run_instructor_chain(
            data, staff, state, appointments, chain, rng, opening, candidacy, most_links
        ):
            return False
    return _carry_out(data, staff, state, trial, appointments, selector, chain, rng, threshold)


@entry_on_demand
def anneal_instructors(
    data: Data,
    staff: StaffData,
    state: SearchState,
    trial: Trial,
    appointments: Appointments,
    best: Record,
    selector: MoveSelector,
    chain: StaffChain,
    rng: Rng,
    temperature: float,
    steps: int,
) -> None:
    """Take steps of annealing that change instructors, and keep `best` up to date."""
    openings = len(appointments.holder)
    patience = (data.classes + len(state.now.seat_class)) // 8  # copying the best takes time
    for step in range(steps):
        if step % (64 + openings // 2) == 0 and not state.earlier.is_reverting:
            list_faults(data, staff, state, trial.tallies, appointments, chain)
        changed = _take_step(data, staff, state, trial, appointments, selector, chain, rng, temperature)
        selector.steps_since_record += 1
        is_due = (changed and selector.steps_since_record > patience) or step == steps - 1
        if is_due and keep_if_best(data, state, trial.tallies, best):
            selector.steps_since_record = 0
            for opening in range(openings):
                best.staffing[opening] = appointments.holder[opening]
