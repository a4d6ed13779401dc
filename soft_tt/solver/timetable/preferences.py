"""Placing classes, with the paper's soft disjunctive propagation.

Placing a class adds each link's weight to the overlapping options of the class at its other end,
and taking the class away takes it off again. Hard rules are links of weight HARD.
"""

from soft_tt.solver.arrays.data import BROKEN, NONE, OCCUPIED, WORD_BITS, Data
from soft_tt.solver.arrays.layout import Layout
from soft_tt.solver.jit.bits import lowest_bit
from soft_tt.solver.jit.bundle import Longs, ReadOnly
from soft_tt.solver.jit.compiler import inlined, kernel
from soft_tt.solver.rules.pairs import gap, room_tie_breaks, tie_holds
from soft_tt.solver.rules.resources import change_use
from soft_tt.solver.timetable.board import Board
from soft_tt.solver.timetable.fairness import add_conflicts


@inlined
def add_where_overlapping(data: Data, costs: Longs, first: int, cls: int, time: int, amount: int) -> None:
    """Add to the options of `cls` that overlap `time`. Its first option is `costs[first]`."""
    word, end = data.first_word[cls], first + data.option_start[cls + 1] - data.option_start[cls]
    while first < end:
        bits = data.overlap[time, word]
        while bits:
            costs[first + lowest_bit(bits)] += amount
            bits &= bits - 1
        first += WORD_BITS
        word += 1


@kernel
def add_where_tie_breaks(
    data: Data, costs: Longs, first: int, cls: int, tie: int, time: int, amount: int
) -> None:
    kind, minutes, offset = data.tie_kind[tie], data.tie_minutes[tie], first - data.option_start[cls]
    if time:
        for option in range(data.option_start[cls], data.option_start[cls + 1]):
            costs[offset + option] += (
                0 if tie_holds(data, kind, minutes, data.option_time[option], time) else amount
            )


@inlined
def follow_move(
    data: Data, board: ReadOnly[Board], costs: Longs, first: int, cls: int, link: int, old: int, new: int
) -> None:
    """Update the costs of `cls` for a move, from time `old` to `new`, at the other end of its link."""
    weight = board.link_cost[link]
    if weight:
        add_where_overlapping(data, costs, first, cls, old, -weight)
        add_where_overlapping(data, costs, first, cls, new, weight)
    for tie in range(data.tie_start[link], data.tie_start[link + 1]):
        add_where_tie_breaks(data, costs, first, cls, tie, old, -data.tie_cost[tie])
        add_where_tie_breaks(data, costs, first, cls, tie, new, data.tie_cost[tie])


@inlined
def own_room_cost(data: Data, cls: int, time: int, choice: int) -> int:
    cost = data.choice_cost[choice]
    if data.has_place_costs:
        cost += data.place_cost[time, data.choice_room[choice]]
        cost += data.choice_shortage[choice] * (data.meetings[time] - data.fewest_meetings[cls])
    return cost


@inlined
def room_cost(data: Data, layout: ReadOnly[Layout], cls: int, time: int, choice: int) -> int:
    """The room's own penalty, and the rules that depend on it."""
    cost, room = own_room_cost(data, cls, time, choice), data.choice_room[choice]
    for tie in range(data.room_tie_start[cls], data.room_tie_start[cls + 1]):
        other = data.room_tie_other[tie]
        if room_tie_breaks(data, tie, time, room, layout.time[other], layout.room[other]):
            cost += data.room_tie_cost[tie]
    return cost


@inlined
def is_away(board: ReadOnly[Board], cls: int, option: int, choice: int) -> bool:
    return board.homes.has_one[cls] != 0 and (
        option != board.homes.option[cls] or choice != board.homes.choice[cls]
    )


@inlined
def is_at_other_time(board: ReadOnly[Board], cls: int, option: int) -> bool:
    return board.homes.has_one[cls] != 0 and option != board.homes.option[cls]


@inlined
def price_of_move(board: ReadOnly[Board], cls: int, option: int, choice: int) -> int:
    """What the search charges a class for being there, and not where the earlier timetable had it."""
    if not is_away(board, cls, option, choice):
        return 0
    return board.homes.price + (board.homes.time_price if option != board.homes.option[cls] else 0)


@kernel
def _change_uses(data: Data, layout: Layout, cls: int, old: int, new: int) -> int:
    return change_use(data, layout, cls, old, -1) + change_use(data, layout, cls, new, 1)


@inlined
def set_place(data: Data, layout: Layout, cls: int, option: int, choice: int) -> int:
    """Returns the change in the use of resources outside their limits."""
    old, new = layout.time[cls], 0 if option == NONE else data.option_time[option]
    layout.option[cls], layout.choice[cls], layout.time[cls] = option, choice, new
    layout.room[cls] = 0 if option == NONE else data.choice_room[choice]
    if data.demand_start[cls] == data.demand_start[cls + 1]:
        return 0
    return _change_uses(data, layout, cls, old, new)


@kernel
def _occupy(data: Data, board: Board, cls: int, sign: int) -> None:
    now = board.now
    time, room, option, choice = now.time[cls], now.room[cls], now.option[cls], now.choice[cls]
    if option == NONE:
        return
    board.cost += sign * (board.preference[option] + room_cost(data, now, cls, time, choice))
    board.homes.moved += sign * is_away(board, cls, option, choice)
    for kin in range(data.kin_start[room], data.kin_start[room + 1]):
        for index in range(data.meets_start[time], data.meets_start[time + 1]):
            board.occupant[data.meets[index], data.kin[kin]] += sign * (OCCUPIED + cls)


@inlined
def discount(data: Data, board: ReadOnly[Board], link: int) -> int:
    """The part of an overlap's cost that the preferences leave out."""
    loose = max(0, board.together[link] - data.link_fixed[link])
    weighed = (
        data.student_weight * max(0, loose - board.mendable_students) * board.weighed_percent[link] // 100
    )
    return data.student_weight * loose - weighed


@inlined
def hidden_cost(
    data: Data, board: ReadOnly[Board], link: int, minutes: int, room: int, other_room: int
) -> int:
    """What a clash across this gap costs beyond what the preferences hold."""
    if minutes < 0:
        return discount(data, board, link)
    if minutes >= data.travel[room, other_room]:
        return 0
    return data.student_weight * board.together[link] + BROKEN * board.strict[link]


@kernel
def _recount_conflicts(data: Data, board: Board, cls: int, old_time: int, old_room: int) -> None:
    now = board.now
    time, room = now.time[cls], now.room[cls]
    for link in range(data.link_start[cls], data.link_start[cls + 1]):
        other = data.link_other[link]
        before, after = gap(data, old_time, now.time[other]), gap(data, time, now.time[other])
        if min(before, after) < data.longest_walk:
            there = now.room[other]
            clashes = int(after < data.travel[room, there]) - (before < data.travel[old_room, there])
            hidden = hidden_cost(data, board, link, after, room, there) - hidden_cost(
                data, board, link, before, old_room, there
            )
            board.cost += hidden
            add_conflicts(data, board, cls, board.together[link] * clashes, hidden)
            add_conflicts(data, board, other, board.together[link] * clashes, hidden)


@inlined
def _swap_waiting(board: Board, cls: int, place: int) -> None:
    other = board.waiting[place]
    board.waiting[board.waiting_place[cls]], board.waiting_place[other] = other, board.waiting_place[cls]
    board.waiting[place], board.waiting_place[cls] = cls, place


@kernel
def place(data: Data, board: Board, cls: int, option: int, choice: int) -> None:
    """Move a class, or unplace it with NONE, and keep every running figure true."""
    now = board.now
    old_time, old_room = now.time[cls], now.room[cls]
    _occupy(data, board, cls, -1)
    board.broken += set_place(data, now, cls, option, choice)
    _occupy(data, board, cls, 1)
    time = now.time[cls]
    if time != old_time:
        for link in range(data.link_start[cls], data.link_start[cls + 1]):
            if board.link_cost[link] or data.tie_start[link] < data.tie_start[link + 1]:
                other = data.link_other[link]
                first, back = data.option_start[other], data.link_mirror[link]
                follow_move(data, board, board.preference, first, other, back, old_time, time)
        if time == 0:
            _swap_waiting(board, cls, board.unplaced)
            board.unplaced += 1
        elif old_time == 0:
            board.unplaced -= 1
            _swap_waiting(board, cls, board.unplaced)
    if board.counts_conflicts:
        _recount_conflicts(data, board, cls, old_time, old_room)
