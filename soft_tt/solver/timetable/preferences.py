"""Placing classes, with the paper's soft disjunctive propagation.

Placing a class adds each link's weight to the overlapping time options of the class at its other end,
and taking the class away takes it off again. Hard rules are links of weight HARD.
"""

from soft_tt.solver.arrays.assignment import Assignment
from soft_tt.solver.arrays.data import BROKEN, NONE, OCCUPIED, WORD_BITS, Data
from soft_tt.solver.jit.bits import lowest_bit
from soft_tt.solver.jit.bundle import Longs, ReadOnly
from soft_tt.solver.jit.compiler import inlined, kernel
from soft_tt.solver.rules.pairs import gap, room_rule_breaks, rule_holds
from soft_tt.solver.rules.resources import change_use
from soft_tt.solver.timetable.fairness import add_conflicts
from soft_tt.solver.timetable.state import SearchState


@inlined
def add_where_overlapping(data: Data, costs: Longs, first: int, cls: int, time: int, amount: int) -> None:
    """Add to the time options of `cls` that overlap `time`. Its first time option is `costs[first]`."""
    word, end = (
        data.time_options.first_word[cls],
        first + data.time_options.start[cls + 1] - data.time_options.start[cls],
    )
    while first < end:
        bits = data.time_options.overlap[time, word]
        while bits:
            costs[first + lowest_bit(bits)] += amount
            bits &= bits - 1
        first += WORD_BITS
        word += 1


@kernel
def add_where_rule_breaks(
    data: Data, costs: Longs, first: int, cls: int, rule: int, time: int, amount: int
) -> None:
    """Add to the time options of `cls` that break a rule with the other class at `time`."""
    kind, minutes, offset = (
        data.links.rule_kind[rule],
        data.links.rule_minutes[rule],
        first - data.time_options.start[cls],
    )
    if time:
        for time_option in range(data.time_options.start[cls], data.time_options.start[cls + 1]):
            costs[offset + time_option] += (
                0 if rule_holds(data, kind, minutes, data.time_options.time[time_option], time) else amount
            )


@inlined
def follow_move(
    data: Data,
    state: ReadOnly[SearchState],
    costs: Longs,
    first: int,
    cls: int,
    link: int,
    old: int,
    new: int,
) -> None:
    """Update the costs of `cls` for a move, from time `old` to `new`, at the other end of its link."""
    weight = state.link_cost[link]
    if weight:
        add_where_overlapping(data, costs, first, cls, old, -weight)
        add_where_overlapping(data, costs, first, cls, new, weight)
    for rule in range(data.links.rule_start[link], data.links.rule_start[link + 1]):
        add_where_rule_breaks(data, costs, first, cls, rule, old, -data.links.rule_cost[rule])
        add_where_rule_breaks(data, costs, first, cls, rule, new, data.links.rule_cost[rule])


@inlined
def own_room_cost(data: Data, cls: int, time: int, room_option: int) -> int:
    """Return the penalty of a room option at a time."""
    cost = data.room_options.cost[room_option]
    if data.room_options.vary_with_time:
        cost += data.rooms.cost_at[time, data.room_options.room[room_option]]
        cost += data.room_options.shortage[room_option] * (
            data.room_options.meetings[time] - data.room_options.fewest_meetings[cls]
        )
    return cost


@inlined
def room_cost(data: Data, assignment: ReadOnly[Assignment], cls: int, time: int, room_option: int) -> int:
    """Return the room's own penalty, with the rules that depend on it."""
    cost, room = own_room_cost(data, cls, time, room_option), data.room_options.room[room_option]
    for rule in range(data.room_rules.start[cls], data.room_rules.start[cls + 1]):
        other = data.room_rules.other[rule]
        if room_rule_breaks(data, rule, time, room, assignment.time[other], assignment.room[other]):
            cost += data.room_rules.cost[rule]
    return cost


@inlined
def is_displaced(state: ReadOnly[SearchState], cls: int, time_option: int, room_option: int) -> bool:
    """Say whether this place differs from the one that the earlier timetable gave the class."""
    return state.earlier.had_place[cls] != 0 and (
        time_option != state.earlier.time_option[cls] or room_option != state.earlier.room_option[cls]
    )


@inlined
def is_at_other_time(state: ReadOnly[SearchState], cls: int, time_option: int) -> bool:
    return state.earlier.had_place[cls] != 0 and time_option != state.earlier.time_option[cls]


@inlined
def price_of_move(state: ReadOnly[SearchState], cls: int, time_option: int, room_option: int) -> int:
    """Return what the search charges a class for being here, and not where it was earlier."""
    if not is_displaced(state, cls, time_option, room_option):
        return 0
    return state.earlier.price + (
        state.earlier.time_price if time_option != state.earlier.time_option[cls] else 0
    )


@kernel
def _change_uses(data: Data, assignment: Assignment, cls: int, old: int, new: int) -> int:
    return change_use(data, assignment, cls, old, -1) + change_use(data, assignment, cls, new, 1)


@inlined
def set_place(data: Data, assignment: Assignment, cls: int, time_option: int, room_option: int) -> int:
    """Write a class's place into an assignment. Returns the change in resource use outside the limits."""
    old, new = assignment.time[cls], 0 if time_option == NONE else data.time_options.time[time_option]
    assignment.time_option[cls], assignment.room_option[cls], assignment.time[cls] = (
        time_option,
        room_option,
        new,
    )
    assignment.room[cls] = 0 if time_option == NONE else data.room_options.room[room_option]
    if data.resources.demand_start[cls] == data.resources.demand_start[cls + 1]:
        return 0
    return _change_uses(data, assignment, cls, old, new)


@kernel
def _occupy(data: Data, state: SearchState, cls: int, sign: int) -> None:
    """Add (+1) or remove (-1) a class's cost and its hold on its room."""
    now = state.now
    time, room, time_option, room_option = (
        now.time[cls],
        now.room[cls],
        now.time_option[cls],
        now.room_option[cls],
    )
    if time_option == NONE:
        return
    state.cost += sign * (state.preference[time_option] + room_cost(data, now, cls, time, room_option))
    state.earlier.moved += sign * is_displaced(state, cls, time_option, room_option)
    for kin in range(data.rooms.kin_start[room], data.rooms.kin_start[room + 1]):
        for index in range(data.times.overlap_start[time], data.times.overlap_start[time + 1]):
            state.occupant[data.times.overlapping[index], data.rooms.kin[kin]] += sign * (OCCUPIED + cls)


@inlined
def discount(data: Data, state: ReadOnly[SearchState], link: int) -> int:
    """Return the part of an overlap's cost that the preferences leave out, as it may be repaired."""
    loose = max(0, state.together[link] - data.links.fixed[link])
    weighed = (
        data.student_weight * max(0, loose - state.repairable_students) * state.weighed_percent[link] // 100
    )
    return data.student_weight * loose - weighed


@inlined
def hidden_cost(
    data: Data, state: ReadOnly[SearchState], link: int, minutes: int, room: int, other_room: int
) -> int:
    """Return what a clash across this gap costs beyond what the preferences hold."""
    if minutes < 0:
        return discount(data, state, link)
    if minutes >= data.rooms.travel[room, other_room]:
        return 0
    return data.student_weight * state.together[link] + BROKEN * state.strict[link]


@kernel
def _recount_conflicts(data: Data, state: SearchState, cls: int, old_time: int, old_room: int) -> None:
    now = state.now
    time, room = now.time[cls], now.room[cls]
    for link in range(data.links.start[cls], data.links.start[cls + 1]):
        other = data.links.other[link]
        before, after = gap(data, old_time, now.time[other]), gap(data, time, now.time[other])
        if min(before, after) < data.rooms.longest_walk:
            there = now.room[other]
            clashes = int(after < data.rooms.travel[room, there]) - (
                before < data.rooms.travel[old_room, there]
            )
            hidden = hidden_cost(data, state, link, after, room, there) - hidden_cost(
                data, state, link, before, old_room, there
            )
            state.cost += hidden
            add_conflicts(data, state, cls, state.together[link] * clashes, hidden)
            add_conflicts(data, state, other, state.together[link] * clashes, hidden)


@inlined
def _swap_waiting(state: SearchState, cls: int, place: int) -> None:
    other = state.waiting[place]
    state.waiting[state.waiting_place[cls]], state.waiting_place[other] = other, state.waiting_place[cls]
    state.waiting[place], state.waiting_place[cls] = cls, place


@kernel
def place(data: Data, state: SearchState, cls: int, time_option: int, room_option: int) -> None:
    """Move a class, or unplace it with NONE, and keep every running figure true."""
    now = state.now
    old_time, old_room = now.time[cls], now.room[cls]
    _occupy(data, state, cls, -1)
    state.broken += set_place(data, now, cls, time_option, room_option)
    _occupy(data, state, cls, 1)
    time = now.time[cls]
    if time != old_time:
        for link in range(data.links.start[cls], data.links.start[cls + 1]):
            if state.link_cost[link] or data.links.rule_start[link] < data.links.rule_start[link + 1]:
                other = data.links.other[link]
                first, back = data.time_options.start[other], data.links.mirror[link]
                follow_move(data, state, state.preference, first, other, back, old_time, time)
        if time == 0:
            _swap_waiting(state, cls, state.unplaced)
            state.unplaced += 1
        elif old_time == 0:
            state.unplaced -= 1
            _swap_waiting(state, cls, state.unplaced)
    if state.counts_conflicts:
        _recount_conflicts(data, state, cls, old_time, old_room)
