"""Depth-first branch and bound: times and rooms first, then sections."""

from soft_tt.solver.arrays.data import HARD, NEVER, NONE, Data
from soft_tt.solver.arrays.record import Record
from soft_tt.solver.exact.node import examine
from soft_tt.solver.exact.tree import Tree
from soft_tt.solver.jit.bundle import ReadOnly
from soft_tt.solver.jit.compiler import entry, inlined, kernel
from soft_tt.solver.rules.pairs import gap
from soft_tt.solver.timetable.best import beats_best, keep_if_best
from soft_tt.solver.timetable.board import Board
from soft_tt.solver.timetable.ejection import fits_limits
from soft_tt.solver.timetable.preferences import hidden_cost, room_cost
from soft_tt.solver.timetable.pricing import place_at_once, seat_at_once
from soft_tt.solver.timetable.rooms import occupants
from soft_tt.solver.timetable.seats import clash_cost, has_room, may_sit, sections_for
from soft_tt.solver.timetable.trial import Trial

_SKIPPED = -2  # the value of a slot that its config does not use


@kernel
def _has_empty_twin(data: Data, tree: ReadOnly[Tree], time: int, room: int) -> bool:
    """Of interchangeable rooms that are all still empty, only the first is tried."""
    component = tree.component[time]
    twin = 0 if tree.room_use[component, room] else data.twin_room[room]
    while twin and tree.room_use[component, twin]:
        twin = data.twin_room[twin]
    return twin != 0


@inlined
def _order_key(board: ReadOnly[Board], cls: int, option: int) -> int:
    """The preferred value goes first; before all, the one that the class had in an earlier timetable."""
    return (
        0 if board.homes.has_one[cls] and option == board.homes.option[cls] else board.preference[option] + 1
    )


@kernel
def _next_option(data: Data, board: ReadOnly[Board], tree: Tree, cls: int) -> int:
    last, last_key = tree.level_value[tree.depth], tree.level_key[tree.depth]
    best, best_key = NONE, NEVER
    for option in range(data.option_start[cls], data.option_start[cls + 1]):
        key = _order_key(board, cls, option)
        if (
            key < best_key
            and (key > last_key or (key == last_key and option > last))
            and board.preference[option] < HARD
        ):
            best, best_key = option, key
    tree.level_value[tree.depth], tree.level_key[tree.depth] = best, best_key
    return best


@kernel
def _preferred_room(data: Data, board: ReadOnly[Board], trial: Trial, cls: int, option: int) -> int:
    """The choice to try first: the one it had before, or the cheapest free one, walks included."""
    if board.homes.has_one[cls] and board.homes.choice[cls] != NONE:
        return board.homes.choice[cls]
    now, time, near = board.now, data.option_time[option], 0
    for link in range(data.link_start[cls], data.link_start[cls + 1] if data.has_walks else 0):
        trial.opponents[near] = link
        near += (
            board.together[link] > 0
            and 0 <= gap(data, time, now.time[data.link_other[link]]) < data.longest_walk
        )
    best, least = data.choice_start[cls], NEVER
    for choice in range(data.choice_start[cls], data.choice_start[cls + 1]):
        room = data.choice_room[choice]
        if data.choice_cost[choice] < least and board.occupant[time, room] == 0:
            cost = room_cost(data, now, cls, time, choice)
            for index in range(near):
                link = trial.opponents[index]
                other = data.link_other[link]
                cost += hidden_cost(
                    data, board, link, gap(data, time, now.time[other]), room, now.room[other]
                )
            if cost < least:
                best, least = choice, cost
    return best


@kernel
def _next_place(data: Data, board: Board, trial: Trial, best: ReadOnly[Record], tree: Tree) -> bool:
    """Move this level's class to its next place. False when it has tried them all."""
    depth, now = tree.depth, board.now
    cls, option, tried = tree.level_class[depth], tree.level_value[depth], tree.level_choice[depth]
    first, choices = data.choice_start[cls], data.choice_start[cls + 1] - data.choice_start[cls]
    if option != NONE:
        tree.room_use[tree.component[now.time[cls]], now.room[cls]] -= 1
        place_at_once(data, board, trial, cls, NONE, NONE)
    while True:
        if option == NONE or tried == choices:
            option, tried = _next_option(data, board, tree, cls), 0
            if option == NONE:
                return False
            if not fits_limits(data, trial, cls, data.option_time[option]):
                tried = choices
                continue
            tree.level_first[depth] = _preferred_room(data, board, trial, cls, option) - first
        preferred = tree.level_first[depth]
        choice = first + (preferred if tried == 0 else tried - (tried <= preferred))
        time, room = data.option_time[option], data.choice_room[choice]
        tried += 1
        if occupants(data, board, trial, cls, time, room) or (
            not board.homes.are_on and _has_empty_twin(data, tree, time, room)
        ):
            continue
        cost = board.preference[option] + room_cost(data, now, cls, time, choice)
        if cost < HARD and (
            board.caps.are_on
            or beats_best(board, best, 0, 0.0, board.homes.moved, tree.level_rest[depth] + cost)
        ):
            tree.level_choice[depth] = tried
            tree.room_use[tree.component[time], room] += 1
            place_at_once(data, board, trial, cls, option, choice)
            return True


@kernel
def _first_of_twin(data: Data, board: ReadOnly[Board], tree: ReadOnly[Tree], index: int) -> int:
    """Like students take their first free section in order, since swapping them changes nothing."""
    slot = tree.slots[index]
    student = data.request_student[data.slot_request[slot]]
    first = data.student_slot_start[student]
    if not tree.is_whole or not data.student_twin[student]:
        return 0
    for earlier in range(first, slot):
        if data.certain_seat[earlier] == NONE:
            return 0
    return board.now.seat[slot - first + data.student_slot_start[student - 1]]


@kernel
def _next_seat(data: Data, board: Board, trial: Trial, tree: Tree) -> bool:
    """Move this level's slot to its next section, those with the fewest clashes first."""
    depth, now = tree.depth, board.now
    slot, last, last_key = tree.slots[depth - tree.free_count], tree.level_value[depth], tree.level_key[depth]
    low, high = sections_for(data, now, slot)
    if low == high or data.certain_seat[slot] != NONE:
        tree.level_value[depth] = _SKIPPED
        return last == NONE and (low == high or may_sit(data, now, slot, now.seat[slot]))
    seat_at_once(data, board, trial, slot, data.classes)
    best, best_key, lowest = NONE, NEVER, _first_of_twin(data, board, tree, depth - tree.free_count)
    for index in range(low, high):
        cls = data.section[index]
        if cls >= lowest and has_room(data, now, slot, cls) and may_sit(data, now, slot, cls):
            key = clash_cost(data, board.now, slot, cls)
            if key < best_key and (key > last_key or (key == last_key and index > last)):
                best, best_key = index, key
    tree.level_value[depth], tree.level_key[depth] = best, best_key
    if best != NONE:
        seat_at_once(data, board, trial, slot, data.section[best])
    return best != NONE


@kernel
def _plant(data: Data, board: Board, trial: Trial, tree: Tree) -> None:
    for index in range(tree.free_count):
        place_at_once(data, board, trial, tree.free[index], NONE, NONE)
    for index in range(tree.slot_count):
        seat_at_once(data, board, trial, tree.slots[index], data.classes)
    for index in range(tree.slot_count):
        if data.certain_seat[tree.slots[index]] != NONE:
            seat_at_once(data, board, trial, tree.slots[index], data.certain_seat[tree.slots[index]])
    for component in range(len(tree.room_use)):
        for room in range(len(data.travel)):
            tree.room_use[component, room] = 0
    tree.depth, tree.is_new, tree.is_exhausted = 0, 1, 0
    for cls in range(data.classes):
        tree.room_use[tree.component[board.now.time[cls]], board.now.room[cls]] += 1
        tree.is_exhausted |= board.now.load[cls] > data.size[cls]


@entry
def branch(
    data: Data, board: Board, trial: Trial, best: Record, tree: Tree, nodes: int, from_the_root: bool
) -> None:
    """Examine up to `nodes` more nodes. It pauses right after one, and also after each better timetable."""
    if from_the_root:
        _plant(data, board, trial, tree)
    while nodes > 0 and not tree.is_exhausted:
        depth, goes_down = tree.depth, False
        if tree.is_new == 1:
            nodes -= 1
            tree.nodes += 1
            tree.is_new = 0 if examine(data, board, trial, best, tree) else NONE
            tree.level_value[depth] = tree.level_key[depth] = NONE
            if depth == tree.free_count + tree.slot_count:
                if tree.is_new == 0 and board.broken == 0 and keep_if_best(data, board, trial.tallies, best):
                    tree.solutions += 1
                    nodes = 0
                tree.is_new = NONE
            elif tree.is_whole and board.unplaced and (tree.is_new == NONE or nodes == 0):
                keep_if_best(data, board, trial.tallies, best)
            continue
        if tree.is_new == 0:
            goes_down = (
                _next_place(data, board, trial, best, tree)
                if depth < tree.free_count
                else _next_seat(data, board, trial, tree)
            )
        tree.depth, tree.is_new = (depth + 1, 1) if goes_down else (depth - 1, 0)
        tree.is_exhausted = tree.depth < 0
