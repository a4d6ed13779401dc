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
    TERMS,
    Data,
)
from soft_tt.solver.arrays.record import Record
from soft_tt.solver.exact.soft_cumulative import cost_of_maximum, cost_of_minimum
from soft_tt.solver.exact.tree import GONE, Tree
from soft_tt.solver.jit.bundle import ReadOnly
from soft_tt.solver.jit.compiler import entry, inlined, kernel
from soft_tt.solver.rules.idle import idle_cost
from soft_tt.solver.rules.memo import Tallies
from soft_tt.solver.rules.tallies import cost_of_excess
from soft_tt.solver.timetable.best import beats_best
from soft_tt.solver.timetable.board import TOTAL, WORST, Board
from soft_tt.solver.timetable.ejection import fits_limits
from soft_tt.solver.timetable.fairness import cap_for
from soft_tt.solver.timetable.preferences import add_where_overlapping
from soft_tt.solver.timetable.rooms import best_free_room
from soft_tt.solver.timetable.seats import clash_cost, has_room
from soft_tt.solver.timetable.trial import Trial


@kernel
def _settled_cost(data: Data, board: ReadOnly[Board], tallies: Tallies, is_leaf: bool) -> int:
    """The cost so far, or NEVER. A tally that one more class or student could lower waits for them all."""
    cost = board.cost + (idle_cost(data, tallies.idle) if is_leaf else 0)
    for tally in range(len(data.tally)):
        if tallies.excess[tally]:
            terms, is_open = data.tally[tally, TERMS], False
            if data.terms[terms, FLAGS] & MAY_FALL and not is_leaf:
                is_open = data.terms[terms, MODE] == BALANCE
                for index in range(data.member_start[tally], data.member_start[tally + 1]):
                    is_open |= board.now.option[data.member[index]] == NONE or data.member_slot[index] != NONE
            if not is_open and data.terms[terms, PENALTY] == NONE:
                return NEVER
            cost += 0 if is_open else cost_of_excess(data, tally, tallies.excess[tally])
    return NEVER if board.cost >= BROKEN else cost


@inlined
def _unfairness_of(
    board: ReadOnly[Board], best: ReadOnly[Record], tree: ReadOnly[Tree], cls: int, conflicts: int
) -> float:
    """The least that these conflicts can mean for the objective; GONE if they are over a cap."""
    if conflicts > cap_for(board.caps.hard, tree.most_students[cls]):
        return GONE
    value = (
        0.0
        if board.caps.objective == TOTAL
        else conflicts / (1 if board.caps.objective == WORST else tree.most_students[cls])
    )
    # The best timetable so far tightens the cap.
    is_too_high = value > best.unfairness or (value == best.unfairness and tree.wants_fairer != 0)
    return GONE if is_too_high and best.faults == 0 else value


@kernel
def _filter_domain(
    data: Data, board: ReadOnly[Board], trial: Trial, best: ReadOnly[Record], tree: Tree, cls: int
) -> int:
    """Set the class's weights and least cost, and raise the bound on unfairness. Counts its options."""
    first, end = data.option_start[cls], data.option_start[cls + 1]
    if board.caps.are_on:
        for index in range(end - first):
            tree.conflicts_at[index] = 0
        for link in range(data.link_start[cls], data.link_start[cls + 1]):
            add_where_overlapping(
                data, tree.conflicts_at, 0, cls, board.now.time[data.link_other[link]], board.together[link]
            )
    least, live, fairest = NEVER, 0, GONE
    for option in range(first, end):
        cost, tree.weight[option] = board.preference[option], GONE
        unfairness = (
            _unfairness_of(board, best, tree, cls, tree.conflicts_at[option - first])
            if board.caps.are_on
            else 0.0
        )
        if cost >= HARD or unfairness == GONE or not fits_limits(data, trial, cls, data.option_time[option]):
            continue
        if cost < least or live < 2:  # looking for a room is dear, and the others could not change the result
            choice, extra = best_free_room(data, board, trial, cls, option, HARD)
            if choice == NONE:
                continue
            cost += extra
        tree.weight[option], least, fairest = cost, min(least, cost), min(fairest, unfairness)
        live += 1
    for option in range(first, end):
        if tree.weight[option] < GONE:
            tree.weight[option] -= least
    tree.least[cls], tree.bound_unfairness = least, max(tree.bound_unfairness, fairest)
    tree.bound_moved += board.homes.has_one[cls] and (
        board.homes.choice[cls] == NONE or tree.weight[board.homes.option[cls]] == GONE
    )
    return live


@kernel
def _least_clashes(data: Data, board: ReadOnly[Board], slot: int) -> int:
    request = data.slot_request[slot]
    config, least = data.config_start[data.request_course[request]], BROKEN
    if data.config_start[data.request_course[request] + 1] > config + 1:
        return 0
    part = data.part_start[config] + slot - data.slot_start[request]
    if data.part_lesson[part]:  # the chosen section may have no such lesson
        return 0
    for index in range(data.section_start[part], data.section_start[part + 1]):
        cls = data.section[index]
        if has_room(data, board.now, slot, cls):
            least = min(least, clash_cost(data, board.now, slot, cls))
    return least


@kernel
def _cost_of_resources(data: Data, board: ReadOnly[Board], best: ReadOnly[Record], tree: Tree) -> float:
    total = 0.0
    for resource in range(len(data.use_min)):
        total += cost_of_minimum(data, board, tree, resource)
    if not tree.uses_soft_cumulative:
        return total if total >= GONE else 0.0  # a minimum that cannot be met still ends the branch
    if best.faults == 0:  # until then there is nothing to prune against
        for resource in range(len(data.use_min)):
            for cell in range(len(tree.cell_price)):
                if data.use_max[resource, cell] < data.total_demand[resource]:
                    total += cost_of_maximum(data, board, tree, resource, cell)
    return total


@inlined
def _goes_before(tree: ReadOnly[Tree], cls: int, is_forced: bool, other: int, other_is_forced: bool) -> bool:
    """After forced and promoted classes, the paper's order: most soft constraints, then best preference."""
    if is_forced != other_is_forced and (tree.forced_go_first or tree.promoted[cls] == tree.promoted[other]):
        return is_forced
    if tree.promoted[cls] != tree.promoted[other]:
        return tree.promoted[cls] > tree.promoted[other]
    if tree.degree[cls] != tree.degree[other]:
        return tree.degree[cls] > tree.degree[other]
    return tree.least[cls] < tree.least[other]


@kernel
def examine(data: Data, board: ReadOnly[Board], trial: Trial, best: ReadOnly[Record], tree: Tree) -> bool:
    """Whether a better timetable could lie below this node. Chooses the class to place next."""
    cost, tree.bound, tree.bound_unfairness, tree.bound_moved = (
        _settled_cost(data, board, trial.tallies, tree.depth == tree.free_count + tree.slot_count),
        NEVER,
        0.0,
        board.homes.moved,
    )
    if cost == NEVER:
        return False
    if board.caps.are_on:  # later placements raise the conflicts of earlier ones
        for cls in range(data.classes):
            tree.bound_unfairness = max(
                tree.bound_unfairness, _unfairness_of(board, best, tree, cls, board.conflicts[cls])
            )
    chosen, is_forced = NONE, False
    for index in range(tree.free_count):
        cls = tree.free[index]
        if board.now.option[cls] == NONE:
            live = _filter_domain(data, board, trial, best, tree, cls)
            if live == 0:
                tree.failures[cls] += 1
                return False
            cost += tree.least[cls]
            if chosen == NONE or _goes_before(tree, cls, live == 1, chosen, is_forced):
                chosen, is_forced = cls, live == 1
    if chosen == NONE and best.faults == 0:
        for index in range(tree.depth - tree.free_count, tree.slot_count):
            if data.certain_seat[tree.slots[index]] == NONE:
                cost += _least_clashes(data, board, tree.slots[index])
    extra = _cost_of_resources(data, board, best, tree)
    if extra >= GONE or tree.bound_unfairness == GONE:
        return False
    tree.base_bound, tree.bound = cost, cost + math.ceil(extra * (1 - 1e-9) - 1e-6)
    tree.level_class[tree.depth] = chosen
    tree.level_rest[tree.depth] = cost - (0 if chosen == NONE else tree.least[chosen])
    return beats_best(board, best, 0, tree.bound_unfairness, tree.bound_moved, tree.bound)


@entry
def cumulative_bound(
    data: Data, board: ReadOnly[Board], trial: Trial, best: ReadOnly[Record], tree: Tree
) -> float:
    """What `Tree.need` adds to `Tree.base_bound`, unrounded. GONE if it cannot be met."""
    tree.base_bound, total = board.cost, 0.0
    for index in range(tree.free_count):
        if _filter_domain(data, board, trial, best, tree, tree.free[index]) == 0:
            return GONE
        tree.base_bound += tree.least[tree.free[index]]
    for resource in range(len(data.use_min)):
        total += cost_of_minimum(data, board, tree, resource)
    return total
