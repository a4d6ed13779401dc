"""Examines one node of branch and bound: filters the domains, and bounds what lies below."""

import math

from soft_tt.solver.arrays.data import (
    BALANCE,
    BROKEN,
    FLAGS,
    HARD,
    MAY_FALL,
    MODE,
    NEVER,
    NONE,
    PENALTY,
    SPEC,
    Data,
)
from soft_tt.solver.arrays.record import Record
from soft_tt.solver.exact.soft_cumulative import cost_of_maximum, cost_of_minimum
from soft_tt.solver.exact.tree import GONE, Tree
from soft_tt.solver.jit.bundle import ReadOnly
from soft_tt.solver.jit.compiler import entry_on_demand, inlined, kernel
from soft_tt.solver.rules.idle import idle_cost
from soft_tt.solver.rules.tallies import cost_of_excess
from soft_tt.solver.rules.tally_state import Tallies
from soft_tt.solver.timetable.ejection import fits_limits
from soft_tt.solver.timetable.fairness import cap_for
from soft_tt.solver.timetable.incumbent import beats_best
from soft_tt.solver.timetable.preferences import add_where_overlapping
from soft_tt.solver.timetable.rooms import best_free_room
from soft_tt.solver.timetable.seats import clash_cost, has_room
from soft_tt.solver.timetable.state import TOTAL, WORST, SearchState
from soft_tt.solver.timetable.trial import Trial


@kernel
def _settled_cost(data: Data, state: ReadOnly[SearchState], tallies: Tallies, is_leaf: bool) -> int:
    """Return the cost so far, or NEVER if a hard rule is broken for good.

    A tally that one more class or student could lower waits for them all.
    """
    cost = state.cost + (idle_cost(data, tallies.idle) + tallies.guest_cost if is_leaf else 0)
    for tally in range(len(data.tallies.table)):
        if tallies.excess[tally]:
            spec, is_open = data.tallies.table[tally, SPEC], False
            if data.specs.table[spec, FLAGS] & MAY_FALL and not is_leaf:
                is_open = data.specs.table[spec, MODE] == BALANCE
                for index in range(data.tallies.member_start[tally], data.tallies.member_start[tally + 1]):
                    is_open |= (
                        state.now.time_option[data.tallies.member[index]] == NONE
                        or data.tallies.member_seat[index] != NONE
                    )
            if not is_open and data.specs.table[spec, PENALTY] == NONE:
                return NEVER
            cost += 0 if is_open else cost_of_excess(data, tally, tallies.excess[tally])
    return NEVER if state.cost >= BROKEN else cost


@inlined
def _unfairness_of(
    state: ReadOnly[SearchState], best: ReadOnly[Record], tree: ReadOnly[Tree], cls: int, conflicts: int
) -> float:
    """Return the least that these conflicts can mean for the objective, or GONE if they break a cap."""
    if conflicts > cap_for(state.caps.hard, tree.most_students[cls]):
        return GONE
    value = (
        0.0
        if state.caps.objective == TOTAL
        else conflicts / (1 if state.caps.objective == WORST else tree.most_students[cls])
    )
    # The best timetable so far tightens the cap.
    is_too_high = value > best.unfairness or (value == best.unfairness and tree.wants_fairer != 0)
    return GONE if is_too_high and best.faults == 0 else value


@kernel
def _filter_domain(
    data: Data, state: ReadOnly[SearchState], trial: Trial, best: ReadOnly[Record], tree: Tree, cls: int
) -> int:
    """Set the class's weights and least cost, and raise the bound on unfairness. Counts its time options."""
    first, end = data.time_options.start[cls], data.time_options.start[cls + 1]
    if state.caps.are_on:
        for index in range(end - first):
            tree.conflicts_at[index] = 0
        for link in range(data.links.start[cls], data.links.start[cls + 1]):
            add_where_overlapping(
                data, tree.conflicts_at, 0, cls, state.now.time[data.links.other[link]], state.together[link]
            )
    least, live, fairest = NEVER, 0, GONE
    for time_option in range(first, end):
        cost, tree.weight[time_option] = state.preference[time_option], GONE
        unfairness = (
            _unfairness_of(state, best, tree, cls, tree.conflicts_at[time_option - first])
            if state.caps.are_on
            else 0.0
        )
        if (
            cost >= HARD
            or unfairness == GONE
            or not fits_limits(data, trial, cls, data.time_options.time[time_option])
        ):
            continue
        if cost < least or live < 2:  # looking for a room is dear, and the others could not change the result
            room_option, extra = best_free_room(data, state, trial, cls, time_option, HARD)
            if room_option == NONE:
                continue
            cost += extra
        tree.weight[time_option], least, fairest = cost, min(least, cost), min(fairest, unfairness)
        live += 1
    for time_option in range(first, end):
        if tree.weight[time_option] < GONE:
            tree.weight[time_option] -= least
    tree.least[cls], tree.bound_unfairness = least, max(tree.bound_unfairness, fairest)
    tree.bound_moved += state.earlier.had_place[cls] and (
        state.earlier.room_option[cls] == NONE or tree.weight[state.earlier.time_option[cls]] == GONE
    )
    return live


@kernel
def _least_clashes(data: Data, state: ReadOnly[SearchState], seat: int) -> int:
    """Return the least that an empty seat will cost in clashes."""
    request = data.seats.request[seat]
    config, least = data.courses.config_start[data.requests.course[request]], BROKEN
    if data.courses.config_start[data.requests.course[request] + 1] > config + 1:
        return 0
    part = data.courses.part_start[config] + seat - data.requests.seat_start[request]
    if data.courses.part_lesson[part]:  # the chosen section may have no such lesson
        return 0
    for index in range(data.courses.section_start[part], data.courses.section_start[part + 1]):
        cls = data.courses.section[index]
        if has_room(data, state.now, seat, cls):
            least = min(least, clash_cost(data, state.now, seat, cls))
    return least


@kernel
def _cost_of_resources(data: Data, state: ReadOnly[SearchState], best: ReadOnly[Record], tree: Tree) -> float:
    """Return what the soft cumulative constraints add to the bound."""
    total = 0.0
    for resource in range(len(data.resources.use_min)):
        total += cost_of_minimum(data, state, tree, resource)
    if not tree.uses_soft_cumulative:
        return total if total >= GONE else 0.0  # a minimum that cannot be met still ends the branch
    if best.faults == 0:  # until then there is nothing to prune against
        for resource in range(len(data.resources.use_min)):
            for cell in range(len(tree.cell_price)):
                if data.resources.use_max[resource, cell] < data.resources.total_demand[resource]:
                    total += cost_of_maximum(data, state, tree, resource, cell)
    return total


@inlined
def _goes_before(tree: ReadOnly[Tree], cls: int, is_forced: bool, other: int, other_is_forced: bool) -> bool:
    """Order the variables: forced and promoted classes first, and then as in the paper.

    The paper takes the class with most soft constraints, and then the one with the best preference.
    """
    if is_forced != other_is_forced and (tree.forced_go_first or tree.promoted[cls] == tree.promoted[other]):
        return is_forced
    if tree.promoted[cls] != tree.promoted[other]:
        return tree.promoted[cls] > tree.promoted[other]
    if tree.degree[cls] != tree.degree[other]:
        return tree.degree[cls] > tree.degree[other]
    return tree.least[cls] < tree.least[other]


@kernel
def examine(
    data: Data, state: ReadOnly[SearchState], trial: Trial, best: ReadOnly[Record], tree: Tree
) -> bool:
    """Say whether a better timetable could lie below this node, and choose the class to place next."""
    cost, tree.bound, tree.bound_unfairness, tree.bound_moved = (
        _settled_cost(data, state, trial.tallies, tree.depth == tree.free_count + tree.seat_count),
        NEVER,
        0.0,
        state.earlier.moved,
    )
    if cost == NEVER:
        return False
    if state.caps.are_on:  # later placements raise the conflicts of earlier ones
        for cls in range(data.classes):
            tree.bound_unfairness = max(
                tree.bound_unfairness, _unfairness_of(state, best, tree, cls, state.conflicts[cls])
            )
    chosen, is_forced = NONE, False
    for index in range(tree.free_count):
        cls = tree.free[index]
        if state.now.time_option[cls] == NONE:
            live = _filter_domain(data, state, trial, best, tree, cls)
            if live == 0:
                tree.failures[cls] += 1
                return False
            cost += tree.least[cls]
            if chosen == NONE or _goes_before(tree, cls, live == 1, chosen, is_forced):
                chosen, is_forced = cls, live == 1
    if chosen == NONE and best.faults == 0:
        for index in range(tree.depth - tree.free_count, tree.seat_count):
            if data.seats.certain_class[tree.seats[index]] == NONE:
                cost += _least_clashes(data, state, tree.seats[index])
    extra = _cost_of_resources(data, state, best, tree)
    if extra >= GONE or tree.bound_unfairness == GONE:
        return False
    tree.base_bound, tree.bound = cost, cost + math.ceil(extra * (1 - 1e-9) - 1e-6)
    tree.level_class[tree.depth] = chosen
    tree.level_rest[tree.depth] = cost - (0 if chosen == NONE else tree.least[chosen])
    return beats_best(state, best, 0, tree.bound_unfairness, tree.bound_moved, tree.bound)


@entry_on_demand
def cumulative_bound(
    data: Data, state: ReadOnly[SearchState], trial: Trial, best: ReadOnly[Record], tree: Tree
) -> float:
    """Return what `Tree.need` adds to `Tree.base_bound`, unrounded, or GONE if it cannot be met."""
    tree.base_bound, total = state.cost, 0.0
    for index in range(tree.free_count):
        if _filter_domain(data, state, trial, best, tree, tree.free[index]) == 0:
            return GONE
        tree.base_bound += tree.least[tree.free[index]]
    for resource in range(len(data.resources.use_min)):
        total += cost_of_minimum(data, state, tree, resource)
    return total
