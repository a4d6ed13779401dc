"""Ejection chains of instructors. A change is a chain of one link, and a swap is one of two.

An opening changes hands. If its new instructor is then above a limit, or has a clash, they hand one of their
posts on. If the old one is below a minimum, they take a post from somebody else. That goes on until the chain
is within its threshold. As in Lin and Kernighan's heuristic, it is dropped as soon as it would be too dear
even with those troubles mended for nothing.
"""

from soft_tt.solver.annealing.staffing.chain import StaffChain
from soft_tt.solver.arrays.data import NEVER, NONE, Data
from soft_tt.solver.arrays.rng import Rng, random_below, random_between
from soft_tt.solver.arrays.staff.data import StaffData
from soft_tt.solver.jit.bundle import ReadOnly
from soft_tt.solver.jit.compiler import inlined, kernel
from soft_tt.solver.timetable.staffing.fit import clashes_between, cost_of_clashes, cost_of_wishes
from soft_tt.solver.timetable.staffing.loads import (
    breaks_rule,
    cost_of_rules,
    fill_opening,
    limit_cost,
    own_cost,
    rise_in_limit_cost,
)
from soft_tt.solver.timetable.staffing.state import Appointments
from soft_tt.solver.timetable.state import SearchState

_MOST_LOOKS = 48  # at the posts that an instructor could take
_CLOSES = 1 << 58  # puts a link that brings the chain within its threshold before all others


@kernel
def price_of_restaffing(
    staff: StaffData, state: ReadOnly[SearchState], appointments: ReadOnly[Appointments], post: int
) -> int:
    """Return what the search charges a post for not having the instructors of the earlier timetable."""
    now, earlier, moves = state.now, state.earlier, 0
    first, end = staff.posts.lesson_start[post], staff.posts.lesson_start[post + 1]
    for lesson in range(first, end):
        cls = staff.posts.lesson[lesson]
        moves += (
            now.time_option[cls] == earlier.time_option[cls]
            and now.room_option[cls] == appointments.earlier_room_option[cls]
        )
    return appointments.counts_moves * earlier.price * (moves if first < end else 1) + earlier.is_reverting


@kernel
def cost_of_holding(
    data: Data,
    staff: StaffData,
    state: ReadOnly[SearchState],
    appointments: ReadOnly[Appointments],
    chain: ReadOnly[StaffChain],
    candidacy: int,
) -> int:
    """Return the cost of a candidacy's wishes and clashes, as far as the chain heeds them."""
    if candidacy == NONE or not chain.heeds_times:
        return 0
    return cost_of_wishes(data, staff, state, candidacy) + cost_of_clashes(
        data, staff, state, appointments, candidacy
    )


@inlined
def _touch(staff: StaffData, appointments: ReadOnly[Appointments], chain: StaffChain, candidacy: int) -> None:
    if candidacy != NONE and chain.cost_before[staff.candidacies.instructor[candidacy]] == NONE:
        instructor = chain.touched[chain.touched_count] = staff.candidacies.instructor[candidacy]
        chain.cost_before[instructor] = limit_cost(staff, appointments, instructor)
        chain.touched_count += 1


@kernel
def _add_link(
    data: Data,
    staff: StaffData,
    state: ReadOnly[SearchState],
    appointments: Appointments,
    chain: StaffChain,
    opening: int,
    candidacy: int,
) -> None:
    old, restaffed, link = appointments.holder[opening], appointments.restaffed, chain.length
    chain.opening[link], chain.old[link], chain.new[link] = opening, old, candidacy
    chain.is_changed[opening], chain.length = 1, link + 1
    _touch(staff, appointments, chain, old)
    _touch(staff, appointments, chain, candidacy)
    change = -cost_of_holding(data, staff, state, appointments, chain, old)
    change += fill_opening(staff, appointments, opening, candidacy)
    change += cost_of_holding(data, staff, state, appointments, chain, candidacy)
    if appointments.restaffed != restaffed:
        price = price_of_restaffing(staff, state, appointments, staff.posts.of_opening[opening])
        change += price * (appointments.restaffed - restaffed)
    chain.change += change


@kernel
def _draw_partners(
    data: Data,
    staff: StaffData,
    state: ReadOnly[SearchState],
    appointments: Appointments,
    chain: StaffChain,
    rng: Rng,
    link: int,
) -> None:
    """Give the instructor of this link the posts that `same_instructor` ties to it, and so on from those."""
    posts = staff.posts
    while link < chain.length:
        post, new = posts.of_opening[chain.opening[link]], chain.new[link]
        for rule in range(posts.rule_start[post], posts.rule_start[post + 1] if new != NONE else 0):
            other = posts.rule_other[rule]
            first, end = posts.opening_start[other], posts.opening_start[other + 1]
            if first < end and posts.rule_wants_same[rule] and breaks_rule(staff, appointments, post, rule):
                opening = random_between(rng, first, end)
                for candidacy in range(staff.candidacies.start[other], staff.candidacies.start[other + 1]):
                    if (
                        staff.candidacies.instructor[candidacy] == staff.candidacies.instructor[new]
                        and appointments.opening[candidacy] == NONE
                        and not chain.is_changed[opening]
                    ):
                        _add_link(data, staff, state, appointments, chain, opening, candidacy)
        link += 1


@kernel
def _most_troubled(
    data: Data,
    staff: StaffData,
    state: ReadOnly[SearchState],
    appointments: ReadOnly[Appointments],
    chain: StaffChain,
) -> int:
    """Find whose limits, clashes and rules the chain has cost most, or NONE. Sets `pending`."""
    found, most, chain.pending = NONE, 0, 0
    for index in range(chain.touched_count):
        instructor = chain.touched[index]
        trouble = max(0, limit_cost(staff, appointments, instructor) - chain.cost_before[instructor])
        for link in range(chain.length):
            new = chain.new[link]
            if new != NONE and staff.candidacies.instructor[new] == instructor:
                trouble += cost_of_rules(staff, appointments, staff.candidacies.post[new])
                if chain.heeds_times:
                    trouble += cost_of_clashes(data, staff, state, appointments, new)
        chain.pending += trouble
        if trouble > most:
            found, most = instructor, trouble
    return found


@kernel
def _consider(
    data: Data,
    staff: StaffData,
    state: ReadOnly[SearchState],
    appointments: ReadOnly[Appointments],
    chain: StaffChain,
    rng: Rng,
    opening: int,
    candidacy: int,
    change: int,
    pending: int,
) -> None:
    """Keep a link as the next if it is the best so far. The two figures are those of leaving the opening."""
    post = staff.posts.of_opening[opening]
    change += own_cost(staff, post, candidacy)
    if candidacy != NONE:
        rise = rise_in_limit_cost(staff, appointments, candidacy, 1)
        change, pending = change + rise, pending + max(0, rise)
        if appointments.was_held[candidacy] and appointments.lost[post] == 1:
            change -= price_of_restaffing(staff, state, appointments, post)
        if chain.heeds_times:
            change += cost_of_wishes(data, staff, state, candidacy)
            if chain.change + change - pending - chain.pending > chain.threshold:
                return
            clashes = cost_of_clashes(data, staff, state, appointments, candidacy)
            change, pending = change + clashes, pending + clashes
    score = change - pending + random_below(rng, chain.price)
    if chain.change + change <= chain.threshold:
        score -= _CLOSES
    elif pending:
        score += chain.price
    if score < chain.next_score:
        chain.next_opening, chain.next_candidacy, chain.next_score = opening, candidacy, score


@kernel
def change_of_leaving(
    data: Data,
    staff: StaffData,
    state: ReadOnly[SearchState],
    appointments: ReadOnly[Appointments],
    chain: ReadOnly[StaffChain],
    opening: int,
) -> int:
    """Return the change in cost if an opening's holder left it, but for their limits and the vacancy."""
    post, old = staff.posts.of_opening[opening], appointments.holder[opening]
    change = -own_cost(staff, post, old) - cost_of_holding(data, staff, state, appointments, chain, old)
    if old != NONE and appointments.was_held[old] and appointments.lost[post] == 0:
        change += price_of_restaffing(staff, state, appointments, post)
    return change - cost_of_rules(staff, appointments, post)


@kernel
def _is_in_the_way(
    data: Data,
    staff: StaffData,
    state: ReadOnly[SearchState],
    appointments: ReadOnly[Appointments],
    chain: ReadOnly[StaffChain],
    held: int,
) -> bool:
    """Say whether a filled candidacy breaks a rule, or clashes with one that the chain gave its holder."""
    post = staff.candidacies.post[held]
    for link in range(chain.length if chain.heeds_times else 0):
        new = chain.new[link]
        is_theirs = new != NONE and staff.candidacies.instructor[new] == staff.candidacies.instructor[held]
        if is_theirs and clashes_between(data, staff, state, post, staff.candidacies.post[new]):
            return True
    return cost_of_rules(staff, appointments, post) > 0


@kernel
def _look_for_a_taker(
    data: Data,
    staff: StaffData,
    state: ReadOnly[SearchState],
    appointments: ReadOnly[Appointments],
    chain: StaffChain,
    rng: Rng,
    instructor: int,
) -> None:
    """Consider handing each post that troubles an instructor to somebody else, or to nobody."""
    first = staff.instructors.candidacy_start[instructor]
    for index in range(first, first + appointments.held_count[instructor]):
        held = appointments.held[index]
        opening, post = appointments.opening[held], staff.candidacies.post[held]
        if chain.is_changed[opening]:
            continue
        rise = rise_in_limit_cost(staff, appointments, held, -1)
        if rise >= 0 and not _is_in_the_way(data, staff, state, appointments, chain, held):
            continue
        change = change_of_leaving(data, staff, state, appointments, chain, opening)
        ceiling = chain.threshold - chain.change + chain.pending - change
        if appointments.lost[post]:
            ceiling += price_of_restaffing(staff, state, appointments, post)
        for candidacy in range(staff.candidacies.start[post], staff.candidacies.start[post + 1]):
            if staff.candidacies.cost[candidacy] > ceiling:
                break
            if appointments.opening[candidacy] == NONE:
                _consider(
                    data,
                    staff,
                    state,
                    appointments,
                    chain,
                    rng,
                    opening,
                    candidacy,
                    change + rise,
                    max(0, rise),
                )
        if staff.posts.vacancy_cost[post] <= ceiling:
            _consider(
                data, staff, state, appointments, chain, rng, opening, NONE, change + rise, max(0, rise)
            )


@kernel
def _look_for_a_giver(
    data: Data,
    staff: StaffData,
    state: ReadOnly[SearchState],
    appointments: ReadOnly[Appointments],
    chain: StaffChain,
    rng: Rng,
    instructor: int,
) -> None:
    """Consider some of the posts that an instructor below their minimum could take."""
    first, end = (
        staff.instructors.candidacy_start[instructor],
        staff.instructors.candidacy_start[instructor + 1],
    )
    index = random_between(rng, first, end)
    for _ in range(min(end - first, _MOST_LOOKS)):
        index = index + 1 if index + 1 < end else first
        candidacy = staff.instructors.candidacy[index]
        post = staff.candidacies.post[candidacy]
        opening = random_between(rng, staff.posts.opening_start[post], staff.posts.opening_start[post + 1])
        if appointments.opening[candidacy] == NONE and not chain.is_changed[opening]:
            old = appointments.holder[opening]
            rise = 0 if old == NONE else rise_in_limit_cost(staff, appointments, old, -1)
            change = change_of_leaving(data, staff, state, appointments, chain, opening) + rise
            _consider(data, staff, state, appointments, chain, rng, opening, candidacy, change, max(0, rise))


@kernel
def run_instructor_chain(
    data: Data,
    staff: StaffData,
    state: ReadOnly[SearchState],
    appointments: Appointments,
    chain: StaffChain,
    rng: Rng,
    opening: int,
    candidacy: int,
    most_links: int,
) -> bool:
    """Find a chain that begins with this change, and say whether it came within its threshold.

    The links are left in `chain`, and the appointments as they were.
    """
    chain.length = chain.change = 0
    while opening != NONE:
        _add_link(data, staff, state, appointments, chain, opening, candidacy)
        _draw_partners(data, staff, state, appointments, chain, rng, chain.length - 1)
        most_links -= 1
        if chain.change <= chain.threshold or most_links == 0:
            break
        instructor = _most_troubled(data, staff, state, appointments, chain)
        if instructor == NONE or chain.change - chain.pending > chain.threshold:
            break
        chain.next_opening, chain.next_score = NONE, NEVER
        if appointments.load[instructor] < staff.instructors.min_load[instructor]:
            _look_for_a_giver(data, staff, state, appointments, chain, rng, instructor)
        else:
            _look_for_a_taker(data, staff, state, appointments, chain, rng, instructor)
        opening, candidacy = chain.next_opening, chain.next_candidacy
    for link in range(chain.length - 1, -1, -1):
        fill_opening(staff, appointments, chain.opening[link], chain.old[link])
        chain.is_changed[chain.opening[link]] = 0
    for index in range(chain.touched_count):
        chain.cost_before[chain.touched[index]] = NONE
    chain.touched_count = 0
    return chain.change <= chain.threshold
