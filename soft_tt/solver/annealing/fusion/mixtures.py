"""Prices every mixture of two timetables, in which each unit follows the one or the other."""

from soft_tt.solver.arrays.data import BALANCE, FLAGS, HARD, IDLE, MODE, NONE, ON_ROOMS, TERMS, Data
from soft_tt.solver.arrays.layout import Layout
from soft_tt.solver.jit.bundle import Bundle, Ints, LongGrid, Longs, ReadOnly
from soft_tt.solver.jit.compiler import entry, inlined, kernel
from soft_tt.solver.rules.pairs import gap, link_cost_at, may_overlap, room_tie_breaks
from soft_tt.solver.timetable.preferences import own_room_cost
from soft_tt.solver.timetable.seats import is_share_waived, share_cost, shared_class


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
    our_grip: Longs  # class -> what it costs to push it out, or HARD
    their_grip: Longs
    tally_gain: Longs  # what theirs saves on each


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


@inlined
def _eased(mixtures: ReadOnly[Mixtures], cost: int, our_class: int, their_class: int) -> int:
    return min(mixtures.our_grip[our_class], mixtures.their_grip[their_class]) if cost >= HARD else cost


@kernel
def _price_class(data: Data, mixtures: Mixtures, cls: int) -> None:
    ours, theirs, unit = mixtures.ours, mixtures.theirs, mixtures.unit[cls]
    mixtures.gain[unit] += data.option_cost[ours.option[cls]] - data.option_cost[theirs.option[cls]]
    mixtures.gain[unit] += own_room_cost(data, cls, ours.time[cls], ours.choice[cls])
    mixtures.gain[unit] -= own_room_cost(data, cls, theirs.time[cls], theirs.choice[cls])
    for link in range(data.link_start[cls], data.link_start[cls + 1]):
        other = data.link_other[link]
        has_cost = data.link_base_cost[link] or data.tie_start[link] < data.tie_start[link + 1]
        if has_cost and (other < cls or mixtures.unit[other] == NONE):
            _add_pair(
                mixtures,
                unit,
                mixtures.unit[other],
                _link_cost(data, link, cls, ours, ours),
                _eased(mixtures, _link_cost(data, link, cls, theirs, ours), other, cls),
                _eased(mixtures, _link_cost(data, link, cls, ours, theirs), cls, other),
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
                _eased(mixtures, _room_tie_cost(data, tie, cls, theirs, ours), other, cls),
                _eased(mixtures, _room_tie_cost(data, tie, cls, ours, theirs), cls, other),
                _room_tie_cost(data, tie, cls, theirs, theirs),
            )
    room = ours.room[cls]
    for kin in range(data.kin_start[room], data.kin_start[room + 1]):
        for index in range(mixtures.housed_start[data.kin[kin]], mixtures.housed_start[data.kin[kin] + 1]):
            other = mixtures.housed[index]
            if gap(data, ours.time[cls], theirs.time[other]) < 0 and not may_overlap(data, cls, other):
                _add_pair(mixtures, unit, mixtures.unit[other], 0, 0, _eased(mixtures, HARD, cls, other), 0)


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
def _share_cost(
    data: Data, slot: int, share: int, layout: ReadOnly[Layout], other_layout: ReadOnly[Layout]
) -> int:
    cls, other = layout.seat[slot], shared_class(data, other_layout, share)
    clash = cls != other and _clash(data, layout, cls, other_layout, other)
    return share_cost(data, share) if clash and not is_share_waived(data, share, cls, other) else 0


@kernel
def _price_party(data: Data, mixtures: Mixtures, slot: int) -> None:
    ours, theirs, number = mixtures.ours, mixtures.theirs, slot - data.first_party_slot
    for share in range(data.share_start[number], data.share_start[number + 1]):
        other = data.share_other[share]
        unit = mixtures.slot_unit[other] if other >= 0 else mixtures.unit[-1 - other]
        if other < slot and max(unit, mixtures.slot_unit[slot]) != NONE:
            _add_pair(
                mixtures,
                mixtures.slot_unit[slot],
                unit,
                _share_cost(data, slot, share, ours, ours),
                _share_cost(data, slot, share, theirs, ours),
                _share_cost(data, slot, share, ours, theirs),
                _share_cost(data, slot, share, theirs, theirs),
            )


@kernel
def _price_tallies(data: Data, mixtures: Mixtures) -> None:
    """A tally is no sum of pairs, so its members that differ go together. All idle time is one tally."""
    ours, theirs, last_idle, idle_gain = mixtures.ours, mixtures.theirs, NONE, 0
    for tally in range(len(data.tally)):
        terms = data.tally[tally, TERMS]
        is_idle, on_rooms = data.terms[terms, MODE] == IDLE, data.terms[terms, FLAGS] & ON_ROOMS != 0
        last = last_idle if is_idle else NONE
        for index in range(data.member_start[tally], data.member_start[tally + 1]):
            cls, on_seats = (
                data.member[index],
                data.member_slot[index] != NONE or data.terms[terms, MODE] == BALANCE,
            )
            unit = mixtures.unit[cls]
            if unit != NONE and (ours.time[cls] != theirs.time[cls] or on_rooms or on_seats):
                if unit != last:
                    _add_pair(mixtures, last, unit, 0, HARD, HARD, 0)
                last = unit
        if is_idle:
            last_idle, idle_gain = last, mixtures.tally_gain[tally]
        elif last != NONE:
            mixtures.gain[last] += mixtures.tally_gain[tally]
    if last_idle != NONE:
        mixtures.gain[last_idle] += idle_gain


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
        if data.student_slot_start[student] < data.first_party_slot:
            _price_student(data, mixtures, student)
    for slot in range(data.first_party_slot, len(data.slot_request)):
        _price_party(data, mixtures, slot)
    _price_tallies(data, mixtures)
