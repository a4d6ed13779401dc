"""Prices every mixture of two timetables, in which each unit follows the one or the other."""

from soft_tt.solver.arrays.data import HARD, NONE, Data
from soft_tt.solver.arrays.layout import Layout
from soft_tt.solver.jit.bundle import Bundle, Ints, LongGrid, Longs, ReadOnly
from soft_tt.solver.jit.compiler import entry, inlined, kernel
from soft_tt.solver.rules.dates import ANY, Day, group_cost, group_excess
from soft_tt.solver.rules.pairs import gap, link_cost_at, room_tie_breaks


class Mixtures(Bundle):
    ours: Layout
    theirs: Layout
    unit: Ints  # class -> its unit, or NONE if the timetables agree on all of that
    slot_unit: Ints
    gain: Longs  # unit -> what taking theirs saves
    # Rows of two units, the cost if the first alone takes theirs, and the cost if the second alone does.
    terms: LongGrid
    term_count: int  # may exceed the rows, and then the pricing must be repeated with more
    housed_start: Ints  # room -> the classes of units that they put in it
    housed: Ints
    day: Day


@kernel
def _add_pair(mixtures: Mixtures, a: int, b: int, neither: int, only_a: int, only_b: int, both: int) -> None:
    """Add a cost that depends on which of two units take theirs."""
    if a > b:
        a, b, only_a, only_b = b, a, only_b, only_a
    mixtures.gain[b] += neither - both
    if a != NONE and a != b and (only_a != neither or only_b != both):
        row = mixtures.term_count
        mixtures.term_count += 1
        if row < len(mixtures.terms):
            mixtures.terms[row, 0], mixtures.terms[row, 1] = a, b
            mixtures.terms[row, 2], mixtures.terms[row, 3] = only_a - neither, only_b - both


@inlined
def _clash(
    data: Data, layout: ReadOnly[Layout], cls: int, other_layout: ReadOnly[Layout], other: int
) -> bool:
    minutes = gap(data, layout.time[cls], other_layout.time[other])
    return minutes < data.travel[layout.room[cls], other_layout.room[other]]


@kernel
def _link_cost(
    data: Data, link: int, cls: int, layout: ReadOnly[Layout], other_layout: ReadOnly[Layout]
) -> int:
    """From rules and joint enrollments. Named students are priced one by one."""
    other = data.link_other[link]
    time, other_time = layout.time[cls], other_layout.time[other]
    cost = link_cost_at(data, link, data.link_base_cost[link], time, other_time)
    if data.link_joint[link] and gap(data, time, other_time) >= 0:
        cost += data.student_weight * data.link_joint[link] * _clash(data, layout, cls, other_layout, other)
    return cost


@kernel
def _room_tie_cost(
    data: Data, tie: int, cls: int, layout: ReadOnly[Layout], other_layout: ReadOnly[Layout]
) -> int:
    other = data.room_tie_other[tie]
    return data.room_tie_cost[tie] * room_tie_breaks(
        data, tie, layout.time[cls], layout.room[cls], other_layout.time[other], other_layout.room[other]
    )


@kernel
def _seats_cost(
    data: Data, slot: int, other_slot: int, layout: ReadOnly[Layout], other_layout: ReadOnly[Layout]
) -> int:
    clash = _clash(data, layout, layout.seat[slot], other_layout, other_layout.seat[other_slot])
    return data.student_weight * clash


@kernel
def _price_class(data: Data, mixtures: Mixtures, cls: int) -> None:
    ours, theirs, unit = mixtures.ours, mixtures.theirs, mixtures.unit[cls]
    mixtures.gain[unit] += data.option_cost[ours.option[cls]] - data.option_cost[theirs.option[cls]]
    mixtures.gain[unit] += data.choice_cost[ours.choice[cls]] - data.choice_cost[theirs.choice[cls]]
    for link in range(data.link_start[cls], data.link_start[cls + 1]):
        other = data.link_other[link]
        has_cost = data.link_base_cost[link] or data.tie_start[link] < data.tie_start[link + 1]
        if has_cost and (other < cls or mixtures.unit[other] == NONE):
            _add_pair(
                mixtures,
                unit,
                mixtures.unit[other],
                _link_cost(data, link, cls, ours, ours),
                _link_cost(data, link, cls, theirs, ours),
                _link_cost(data, link, cls, ours, theirs),
                _link_cost(data, link, cls, theirs, theirs),
            )
    for tie in range(data.room_tie_start[cls], data.room_tie_start[cls + 1]):
        other = data.room_tie_other[tie]
        if other < cls or mixtures.unit[other] == NONE:
            _add_pair(
                mixtures,
                unit,
                mixtures.unit[other],
                _room_tie_cost(data, tie, cls, ours, ours),
                _room_tie_cost(data, tie, cls, theirs, ours),
                _room_tie_cost(data, tie, cls, ours, theirs),
                _room_tie_cost(data, tie, cls, theirs, theirs),
            )
    room = ours.room[cls]
    for index in range(mixtures.housed_start[room], mixtures.housed_start[room + 1]):
        other = mixtures.housed[index]
        if gap(data, ours.time[cls], theirs.time[other]) < 0:
            _add_pair(mixtures, unit, mixtures.unit[other], 0, 0, HARD, 0)


@kernel
def _price_student(data: Data, mixtures: Mixtures, student: int) -> None:
    ours, theirs, first = mixtures.ours, mixtures.theirs, data.student_slot_start[student]
    for slot in range(first, data.student_slot_start[student + 1]):
        for other in range(first, slot):
            if mixtures.slot_unit[slot] != NONE or mixtures.slot_unit[other] != NONE:
                _add_pair(
                    mixtures,
                    mixtures.slot_unit[slot],
                    mixtures.slot_unit[other],
                    _seats_cost(data, slot, other, ours, ours),
                    _seats_cost(data, slot, other, theirs, ours),
                    _seats_cost(data, slot, other, ours, theirs),
                    _seats_cost(data, slot, other, theirs, theirs),
                )


@kernel
def _price_group(data: Data, mixtures: Mixtures, group: int) -> None:
    """A group is no sum of pairs, so its members that differ in time go together."""
    ours, theirs, last = mixtures.ours, mixtures.theirs, NONE
    for index in range(data.member_start[group], data.member_start[group + 1]):
        cls = data.member[index]
        if ours.time[cls] != theirs.time[cls]:
            _add_pair(mixtures, last, mixtures.unit[cls], 0, HARD, HARD, 0)
            last = mixtures.unit[cls]
    if last != NONE and data.group_penalty[group] != NONE:
        mixtures.gain[last] += group_cost(
            data, group, group_excess(data, mixtures.day, ours, group, ANY, ANY)
        )
        mixtures.gain[last] -= group_cost(
            data, group, group_excess(data, mixtures.day, theirs, group, ANY, ANY)
        )


@entry
def price_mixtures(data: Data, mixtures: Mixtures) -> None:
    """Resources and caps are left out."""
    mixtures.term_count = 0
    for unit in range(len(mixtures.gain)):
        mixtures.gain[unit] = 0
    for cls in range(data.classes):
        if mixtures.unit[cls] != NONE:
            _price_class(data, mixtures, cls)
    for student in range(len(data.student_slot_start) - 1):
        _price_student(data, mixtures, student)
    for group in range(len(data.group_kind)):
        _price_group(data, mixtures, group)
