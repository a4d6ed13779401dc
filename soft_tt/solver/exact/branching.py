"""Depth-first branch and bound: times and rooms first, then sections.

The recursion is kept in `Tree`, one level for each variable, so that the search can pause at any node.
`node.py` bounds each node. Symmetry is broken between interchangeable rooms and between like students.
"""

from soft_tt.solver.arrays.data import HARD, NEVER, NONE, Data
from soft_tt.solver.arrays.record import Record
from soft_tt.solver.exact.node import examine
from soft_tt.solver.exact.tree import Tree
from soft_tt.solver.jit.bundle import ReadOnly
from soft_tt.solver.jit.compiler import entry, inlined, kernel
from soft_tt.solver.rules.pairs import gap
from soft_tt.solver.timetable.delta_evaluation import place_at_once, seat_at_once
from soft_tt.solver.timetable.ejection import fits_limits
from soft_tt.solver.timetable.incumbent import beats_best, keep_if_best
from soft_tt.solver.timetable.preferences import hidden_cost, room_cost
from soft_tt.solver.timetable.rooms import occupants
from soft_tt.solver.timetable.seats import clash_cost, has_room, may_sit, sections_for
from soft_tt.solver.timetable.state import SearchState
from soft_tt.solver.timetable.trial import Trial

_SKIPPED = -2  # the value of a seat that its config does not use


@kernel
def _has_empty_twin(data: Data, tree: ReadOnly[Tree], time: int, room: int) -> bool:
    """Say whether an earlier interchangeable room is as empty as this one, which is then not tried."""
    component = tree.component[time]
    twin = 0 if tree.room_use[component, room] else data.room_options.twin_room[room]
    while twin and tree.room_use[component, twin]:
        twin = data.room_options.twin_room[twin]
    return twin != 0


@inlined
def _order_key(state: ReadOnly[SearchState], cls: int, time_option: int) -> int:
    """Rank a time option: the one of an earlier timetable first, and then by preference."""
    return (
        0
        if state.earlier.had_place[cls] and time_option == state.earlier.time_option[cls]
        else state.preference[time_option] + 1
    )


@kernel
def _next_time_option(data: Data, state: ReadOnly[SearchState], tree: Tree, cls: int) -> int:
    """Advance this level to its next time option, or to NONE."""
    last, last_key = tree.level_value[tree.depth], tree.level_key[tree.depth]
    best, best_key = NONE, NEVER
    for time_option in range(data.time_options.start[cls], data.time_options.start[cls + 1]):
        key = _order_key(state, cls, time_option)
        if (
            key < best_key
            and (key > last_key or (key == last_key and time_option > last))
            and state.preference[time_option] < HARD
        ):
            best, best_key = time_option, key
    tree.level_value[tree.depth], tree.level_key[tree.depth] = best, best_key
    return best


@kernel
def _preferred_room(
    data: Data, state: ReadOnly[SearchState], trial: Trial, cls: int, time_option: int
) -> int:
    """Choose the room to try first: the earlier timetable's, or the cheapest free one with its walks."""
    if state.earlier.had_place[cls] and state.earlier.room_option[cls] != NONE:
        return state.earlier.room_option[cls]
    now, time, near = state.now, data.time_options.time[time_option], 0
    for link in range(data.links.start[cls], data.links.start[cls + 1] if data.rooms.has_walks else 0):
        trial.opponents[near] = link
        near += (
            state.together[link] > 0
            and 0 <= gap(data, time, now.time[data.links.other[link]]) < data.rooms.longest_walk
        )
    best, least = data.room_options.start[cls], NEVER
    for room_option in range(data.room_options.start[cls], data.room_options.start[cls + 1]):
        room = data.room_options.room[room_option]
        if data.room_options.cost[room_option] < least and state.occupant[time, room] == 0:
            cost = room_cost(data, now, cls, time, room_option)
            for index in range(near):
                link = trial.opponents[index]
                other = data.links.other[link]
                cost += hidden_cost(
                    data, state, link, gap(data, time, now.time[other]), room, now.room[other]
                )
            if cost < least:
                best, least = room_option, cost
    return best


@kernel
def _next_place(data: Data, state: SearchState, trial: Trial, best: ReadOnly[Record], tree: Tree) -> bool:
    """Move this level's class to its next place. False when it has tried them all."""
    depth, now = tree.depth, state.now
    cls, time_option, tried = tree.level_class[depth], tree.level_value[depth], tree.level_room_option[depth]
    first, room_options = (
        data.room_options.start[cls],
        data.room_options.start[cls + 1] - data.room_options.start[cls],
    )
    if time_option != NONE:
        tree.room_use[tree.component[now.time[cls]], now.room[cls]] -= 1
        place_at_once(data, state, trial, cls, NONE, NONE)
    while True:
        if time_option == NONE or tried == room_options:
            time_option, tried = _next_time_option(data, state, tree, cls), 0
            if time_option == NONE:
                return False
            if not fits_limits(data, trial, cls, data.time_options.time[time_option]):
                tried = room_options
                continue
            tree.level_first[depth] = _preferred_room(data, state, trial, cls, time_option) - first
        preferred = tree.level_first[depth]
        room_option = first + (preferred if tried == 0 else tried - (tried <= preferred))
        time, room = data.time_options.time[time_option], data.room_options.room[room_option]
        tried += 1
        if occupants(data, state, trial, cls, time, room) or (
            not state.earlier.are_on and _has_empty_twin(data, tree, time, room)
        ):
            continue
        cost = state.preference[time_option] + room_cost(data, now, cls, time, room_option)
        if cost < HARD and (
            state.caps.are_on
            or beats_best(state, best, 0, 0.0, state.earlier.moved, tree.level_rest[depth] + cost)
        ):
            tree.level_room_option[depth] = tried
            tree.room_use[tree.component[time], room] += 1
            place_at_once(data, state, trial, cls, time_option, room_option)
            return True


@kernel
def _first_of_twin(data: Data, state: ReadOnly[SearchState], tree: ReadOnly[Tree], index: int) -> int:
    """Return the lowest class that a seat may take.

    Like students take their first free section in order, since swapping them changes nothing.
    """
    seat = tree.seats[index]
    student = data.requests.student[data.seats.request[seat]]
    first = data.requests.student_seat_start[student]
    if not tree.is_whole or not data.requests.student_twin[student]:
        return 0
    for earlier in range(first, seat):
        if data.seats.certain_class[earlier] == NONE:
            return 0
    return state.now.seat_class[seat - first + data.requests.student_seat_start[student - 1]]


@kernel
def _next_seat(data: Data, state: SearchState, trial: Trial, tree: Tree) -> bool:
    """Move this level's seat to its next section, those with the fewest clashes first."""
    depth, now = tree.depth, state.now
    seat, last, last_key = tree.seats[depth - tree.free_count], tree.level_value[depth], tree.level_key[depth]
    low, high = sections_for(data, now, seat)
    if low == high or data.seats.certain_class[seat] != NONE:
        tree.level_value[depth] = _SKIPPED
        return last == NONE and (low == high or may_sit(data, now, seat, now.seat_class[seat]))
    seat_at_once(data, state, trial, seat, data.classes)
    best, best_key, lowest = NONE, NEVER, _first_of_twin(data, state, tree, depth - tree.free_count)
    for index in range(low, high):
        cls = data.courses.section[index]
        if cls >= lowest and has_room(data, now, seat, cls) and may_sit(data, now, seat, cls):
            key = clash_cost(data, state.now, seat, cls)
            if key < best_key and (key > last_key or (key == last_key and index > last)):
                best, best_key = index, key
    tree.level_value[depth], tree.level_key[depth] = best, best_key
    if best != NONE:
        seat_at_once(data, state, trial, seat, data.courses.section[best])
    return best != NONE


@kernel
def _start_at_root(data: Data, state: SearchState, trial: Trial, tree: Tree) -> None:
    """Unassign the tree's variables, and begin at its root."""
    for index in range(tree.free_count):
        place_at_once(data, state, trial, tree.free[index], NONE, NONE)
    for index in range(tree.seat_count):
        seat_at_once(data, state, trial, tree.seats[index], data.classes)
    for index in range(tree.seat_count):
        if data.seats.certain_class[tree.seats[index]] != NONE:
            seat_at_once(data, state, trial, tree.seats[index], data.seats.certain_class[tree.seats[index]])
    for component in range(len(tree.room_use)):
        for room in range(len(data.rooms.travel)):
            tree.room_use[component, room] = 0
    tree.depth, tree.is_new, tree.is_exhausted = 0, 1, 0
    for cls in range(data.classes):
        tree.room_use[tree.component[state.now.time[cls]], state.now.room[cls]] += 1
        tree.is_exhausted |= state.now.load[cls] > data.courses.size[cls]


@entry
def branch(
    data: Data, state: SearchState, trial: Trial, best: Record, tree: Tree, nodes: int, from_the_root: bool
) -> None:
    """Examine up to `nodes` more nodes. It pauses right after one, and also after each better timetable."""
    if from_the_root:
        _start_at_root(data, state, trial, tree)
    while nodes > 0 and not tree.is_exhausted:
        depth, goes_down = tree.depth, False
        if tree.is_new == 1:
            nodes -= 1
            tree.nodes += 1
            tree.is_new = 0 if examine(data, state, trial, best, tree) else NONE
            tree.level_value[depth] = tree.level_key[depth] = NONE
            if depth == tree.free_count + tree.seat_count:
                if tree.is_new == 0 and state.broken == 0 and keep_if_best(data, state, trial.tallies, best):
                    tree.solutions += 1
                    nodes = 0
                tree.is_new = NONE
            elif tree.is_whole and state.unplaced and (tree.is_new == NONE or nodes == 0):
                keep_if_best(data, state, trial.tallies, best)
            continue
        if tree.is_new == 0:
            goes_down = (
                _next_place(data, state, trial, best, tree)
                if depth < tree.free_count
                else _next_seat(data, state, trial, tree)
            )
        tree.depth, tree.is_new = (depth + 1, 1) if goes_down else (depth - 1, 0)
        tree.is_exhausted = tree.depth < 0
