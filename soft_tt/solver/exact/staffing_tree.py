"""Depth-first branch and bound over the openings, which lists the staffings that could beat the best.

The times, rooms and sections of each are then searched by the tree of `branching.py`. A node is bounded by
the cheapest instructor who could still take each opening, the limits, and the least that all else costs.
"""

from soft_tt.solver.arrays.data import BROKEN, DEAD, NEVER, NONE, Data
from soft_tt.solver.arrays.record import Record
from soft_tt.solver.arrays.staff.data import StaffData
from soft_tt.solver.jit.bundle import Bundle, Ints, Longs, ReadOnly
from soft_tt.solver.jit.compiler import entry_on_demand, kernel
from soft_tt.solver.rules.pairs import gap
from soft_tt.solver.timetable.incumbent import beats_best
from soft_tt.solver.timetable.rooms import may_share_room
from soft_tt.solver.timetable.staffing.loads import (
    breaks_rule,
    fill_opening,
    limit_cost_at,
    rise_in_limit_cost,
)
from soft_tt.solver.timetable.staffing.state import Appointments
from soft_tt.solver.timetable.state import SearchState


class StaffingTree(Bundle):
    """The openings in the order of branching, and the path from the root."""

    appointments: Appointments  # of this tree alone; the openings below `depth` are empty
    order: Ints  # a post's openings follow one another
    last_level: Ints  # post -> the level of its last opening, or NONE
    least_cost: Longs  # by candidacy, with its wishes
    moves: Ints  # post -> what it adds to the moves if it loses an earlier instructor
    floor: int  # the least that everything but the staffing costs; BROKEN if nothing fits
    depth: int
    is_new: int  # whether the node at `depth` is yet to be examined
    is_exhausted: int
    nodes: int
    level_value: Ints  # the candidacy last tried; the end of the post's candidacies stands for a vacancy
    level_key: Longs
    within_reach: Longs  # scratch space: instructor -> the load that they could still be chosen for


@kernel
def _can_lie_apart(data: Data, cls: int, other: int) -> bool:
    options = data.time_options
    for ours in range(options.start[cls], options.start[cls + 1]):
        for theirs in range(options.start[other], options.start[other + 1]):
            is_live = max(options.cost[ours], options.cost[theirs]) < DEAD
            if is_live and gap(data, options.time[ours], options.time[theirs]) >= 0:
                return True
    return False


@kernel
def _must_clash(data: Data, staff: StaffData, post: int, other: int) -> bool:
    """Say whether some lesson of a post overlaps another class wherever the two go."""
    for lesson in range(staff.posts.lesson_start[post], staff.posts.lesson_start[post + 1]):
        cls = staff.posts.lesson[lesson]
        if not (_can_lie_apart(data, cls, other) or may_share_room(data, cls, other)):
            return True
    return False


@kernel
def _may_take(data: Data, staff: StaffData, tree: ReadOnly[StaffingTree], candidacy: int) -> bool:
    """Say whether a candidacy is free, and filling it would break nothing for good."""
    appointments, people, posts = tree.appointments, staff.instructors, staff.posts
    post, instructor = staff.candidacies.post[candidacy], staff.candidacies.instructor[candidacy]
    if appointments.opening[candidacy] != NONE or tree.least_cost[candidacy] >= BROKEN:
        return False
    load = max(people.min_load[instructor], appointments.load[instructor] + posts.share[post])
    is_new_course = appointments.course_uses[staff.candidacies.course[candidacy]] == 0
    if limit_cost_at(staff, instructor, load, appointments.courses[instructor] + is_new_course) >= BROKEN:
        return False
    for index in range(people.busy_start[instructor], people.busy_start[instructor + 1]):
        if _must_clash(data, staff, post, people.busy[index]):
            return False
    first = people.candidacy_start[instructor]
    for index in range(first, first + appointments.held_count[instructor]):
        other = staff.candidacies.post[appointments.held[index]]
        for lesson in range(posts.lesson_start[other], posts.lesson_start[other + 1]):
            if _must_clash(data, staff, post, posts.lesson[lesson]):
                return False
    return True


@kernel
def _least_cost_of_openings(data: Data, staff: StaffData, tree: StaffingTree) -> int:
    """Bound the openings' own costs and the instructors' limits. BROKEN or more means a dead end."""
    appointments, people, cost, load_left = tree.appointments, staff.instructors, 0, 0
    for instructor in range(len(tree.within_reach)):
        tree.within_reach[instructor] = 0
    for level in range(len(tree.order)):
        post, holder = staff.posts.of_opening[tree.order[level]], appointments.holder[tree.order[level]]
        least = staff.posts.vacancy_cost[post] if holder == NONE else tree.least_cost[holder]
        if level >= tree.depth:
            load_left += staff.posts.share[post]
            for candidacy in range(staff.candidacies.start[post], staff.candidacies.start[post + 1]):
                if _may_take(data, staff, tree, candidacy):
                    least = min(least, tree.least_cost[candidacy])
                    tree.within_reach[staff.candidacies.instructor[candidacy]] += staff.posts.share[post]
        cost += least
    for instructor in range(len(tree.within_reach)):
        load = appointments.load[instructor]
        lacking = max(0, people.min_load[instructor] - load)
        load += min(lacking, tree.within_reach[instructor])
        cost += limit_cost_at(staff, instructor, load, appointments.courses[instructor])
        load_left -= lacking if people.penalty[instructor] == NONE else 0
    return cost if load_left >= 0 else BROKEN


@kernel
def _is_promising(
    data: Data, staff: StaffData, state: ReadOnly[SearchState], best: ReadOnly[Record], tree: StaffingTree
) -> bool:
    """Say whether a better timetable could lie below this node."""
    posts, cost, moved = staff.posts, _least_cost_of_openings(data, staff, tree), 0
    for post in range(len(posts.share)):
        if tree.last_level[post] < tree.depth:
            moved += tree.moves[post] if tree.appointments.lost[post] else 0
            for rule in range(posts.rule_start[post], posts.rule_start[post + 1]):
                other = posts.rule_other[rule]
                is_settled = other < post and tree.last_level[other] < tree.depth
                if is_settled and breaks_rule(staff, tree.appointments, post, rule):
                    cost += posts.rule_cost[rule]
    return max(cost, tree.floor) < BROKEN and beats_best(state, best, 0, 0.0, moved, cost + tree.floor)


@kernel
def _next_instructor(data: Data, staff: StaffData, tree: StaffingTree) -> bool:
    """Move this level's opening to its next candidacy, the cheapest first. False when it has tried them all.

    The openings of a post are interchangeable, so they take candidacies in order, and vacancies come last.
    """
    depth, appointments, opening = tree.depth, tree.appointments, tree.order[tree.depth]
    post, last, last_key = staff.posts.of_opening[opening], tree.level_value[depth], tree.level_key[depth]
    first, end = staff.candidacies.start[post], staff.candidacies.start[post + 1]
    if opening > staff.posts.opening_start[post]:
        first = min(end, tree.level_value[depth - 1] + 1)
    fill_opening(staff, appointments, opening, NONE)
    best, best_key = NONE, NEVER
    for value in range(first, end + (staff.posts.vacancy_cost[post] < BROKEN)):
        key = staff.posts.vacancy_cost[post]
        if value < end:
            key = tree.least_cost[value] + max(-BROKEN, rise_in_limit_cost(staff, appointments, value, 1))
            key -= 2 * BROKEN * appointments.was_held[value]
        is_later = key > last_key or (key == last_key and value > last)
        if key < best_key and is_later and (value == end or _may_take(data, staff, tree, value)):
            best, best_key = value, key
    tree.level_value[depth], tree.level_key[depth] = best, best_key
    if best != NONE and best < end:
        fill_opening(staff, appointments, opening, best)
    return best != NONE


@entry_on_demand
def find_next_staffing(
    data: Data,
    staff: StaffData,
    state: ReadOnly[SearchState],
    best: ReadOnly[Record],
    tree: StaffingTree,
    nodes: int,
) -> bool:
    """Examine up to `nodes` more nodes, and say whether it has stopped at a whole staffing."""
    while nodes > 0 and not tree.is_exhausted:
        depth, goes_down = tree.depth, False
        if tree.is_new:
            nodes -= 1
            tree.nodes += 1
            tree.is_new, tree.level_value[depth], tree.level_key[depth] = 0, NONE, -NEVER
            if _is_promising(data, staff, state, best, tree):
                if depth == len(tree.order):
                    return True
                goes_down = _next_instructor(data, staff, tree)
        elif depth < len(tree.order):
            goes_down = _next_instructor(data, staff, tree)
        tree.depth, tree.is_new = (depth + 1, 1) if goes_down else (depth - 1, 0)
        tree.is_exhausted = tree.depth < 0
    return False
