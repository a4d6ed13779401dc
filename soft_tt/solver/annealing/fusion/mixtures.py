"""Prices every mixture of two timetables, in which each unit follows the one or the other."""

from soft_tt.solver.arrays.assignment import Assignment
from soft_tt.solver.arrays.data import BALANCE, FLAGS, HARD, IDLE, MODE, NONE, ON_ROOMS, SPEC, Data
from soft_tt.solver.jit.bundle import Bundle, Ints, LongGrid, Longs, ReadOnly
from soft_tt.solver.jit.compiler import entry, inlined, kernel
from soft_tt.solver.rules.pairs import gap, link_cost_at, may_overlap, room_rule_breaks
from soft_tt.solver.timetable.preferences import own_room_cost
from soft_tt.solver.timetable.seats import is_share_waived, share_cost, shared_class


class Mixtures(Bundle):
    """Two timetables, and the costs of their mixtures in the form that a minimum cut needs."""

    ours: Assignment
    theirs: Assignment
    unit: Ints  # class -> its unit, or NONE if the timetables agree on all of that
    seat_unit: Ints
    gain: Longs  # unit -> what taking theirs saves
    # Rows of two units, the cost if the first alone takes theirs, and the cost if the second alone does.
    terms: LongGrid
    term_count: int  # may exceed the rows, and then the pricing must be repeated with more
    housed_start: Ints  # room -> the classes of units that they put in it
    housed: Ints
    our_regret: Longs  # class -> what it costs to push it out, or HARD
    their_regret: Longs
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
    data: Data, assignment: ReadOnly[Assignment], cls: int, other_assignment: ReadOnly[Assignment], other: int
) -> bool:
    minutes = gap(data, assignment.time[cls], other_assignment.time[other])
    return minutes < data.rooms.travel[assignment.room[cls], other_assignment.room[other]]


@kernel
def _link_cost(
    data: Data, link: int, cls: int, assignment: ReadOnly[Assignment], other_assignment: ReadOnly[Assignment]
) -> int:
    """Price a link's rules and joint enrollments. Named students are priced one by one elsewhere."""
    other = data.links.other[link]
    time, other_time = assignment.time[cls], other_assignment.time[other]
    cost = link_cost_at(data, link, data.links.base_cost[link], time, other_time)
    if data.links.joint[link] and gap(data, time, other_time) >= 0:
        cost += (
            data.student_weight
            * data.links.joint[link]
            * _clash(data, assignment, cls, other_assignment, other)
        )
    return cost


@kernel
def _room_rule_cost(
    data: Data, rule: int, cls: int, assignment: ReadOnly[Assignment], other_assignment: ReadOnly[Assignment]
) -> int:
    other = data.room_rules.other[rule]
    return data.room_rules.cost[rule] * room_rule_breaks(
        data,
        rule,
        assignment.time[cls],
        assignment.room[cls],
        other_assignment.time[other],
        other_assignment.room[other],
    )


@kernel
def _seats_cost(
    data: Data,
    seat: int,
    other_seat: int,
    assignment: ReadOnly[Assignment],
    other_assignment: ReadOnly[Assignment],
) -> int:
    clash = _clash(
        data,
        assignment,
        assignment.seat_class[seat],
        other_assignment,
        other_assignment.seat_class[other_seat],
    )
    return data.student_weight * clash


@inlined
def _eased(mixtures: ReadOnly[Mixtures], cost: int, our_class: int, their_class: int) -> int:
    """Replace the cost of a broken hard rule by the lesser regret of the two classes."""
    return min(mixtures.our_regret[our_class], mixtures.their_regret[their_class]) if cost >= HARD else cost


@kernel
def _price_class(data: Data, mixtures: Mixtures, cls: int) -> None:
    """Add a class's own costs, its rules with other classes, and its claim to its room."""
    ours, theirs, unit = mixtures.ours, mixtures.theirs, mixtures.unit[cls]
    mixtures.gain[unit] += (
        data.time_options.cost[ours.time_option[cls]] - data.time_options.cost[theirs.time_option[cls]]
    )
    mixtures.gain[unit] += own_room_cost(data, cls, ours.time[cls], ours.room_option[cls])
    mixtures.gain[unit] -= own_room_cost(data, cls, theirs.time[cls], theirs.room_option[cls])
    for link in range(data.links.start[cls], data.links.start[cls + 1]):
        other = data.links.other[link]
        has_cost = data.links.base_cost[link] or data.links.rule_start[link] < data.links.rule_start[link + 1]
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
    for rule in range(data.room_rules.start[cls], data.room_rules.start[cls + 1]):
        other = data.room_rules.other[rule]
        if other < cls or mixtures.unit[other] == NONE:
            _add_pair(
                mixtures,
                unit,
                mixtures.unit[other],
                _room_rule_cost(data, rule, cls, ours, ours),
                _eased(mixtures, _room_rule_cost(data, rule, cls, theirs, ours), other, cls),
                _eased(mixtures, _room_rule_cost(data, rule, cls, ours, theirs), cls, other),
                _room_rule_cost(data, rule, cls, theirs, theirs),
            )
    room = ours.room[cls]
    for kin in range(data.rooms.kin_start[room], data.rooms.kin_start[room + 1]):
        for index in range(
            mixtures.housed_start[data.rooms.kin[kin]], mixtures.housed_start[data.rooms.kin[kin] + 1]
        ):
            other = mixtures.housed[index]
            if gap(data, ours.time[cls], theirs.time[other]) < 0 and not may_overlap(data, cls, other):
                _add_pair(mixtures, unit, mixtures.unit[other], 0, 0, _eased(mixtures, HARD, cls, other), 0)


@kernel
def _price_student(data: Data, mixtures: Mixtures, student: int) -> None:
    ours, theirs, first = mixtures.ours, mixtures.theirs, data.requests.student_seat_start[student]
    for seat in range(first, data.requests.student_seat_start[student + 1]):
        for other in range(first, seat):
            if mixtures.seat_unit[seat] != NONE or mixtures.seat_unit[other] != NONE:
                _add_pair(
                    mixtures,
                    mixtures.seat_unit[seat],
                    mixtures.seat_unit[other],
                    _seats_cost(data, seat, other, ours, ours),
                    _seats_cost(data, seat, other, theirs, ours),
                    _seats_cost(data, seat, other, ours, theirs),
                    _seats_cost(data, seat, other, theirs, theirs),
                )


@kernel
def _share_cost(
    data: Data,
    seat: int,
    share: int,
    assignment: ReadOnly[Assignment],
    other_assignment: ReadOnly[Assignment],
) -> int:
    cls, other = assignment.seat_class[seat], shared_class(data, other_assignment, share)
    clash = cls != other and _clash(data, assignment, cls, other_assignment, other)
    return share_cost(data, share) if clash and not is_share_waived(data, share, cls, other) else 0


@kernel
def _price_party(data: Data, mixtures: Mixtures, seat: int) -> None:
    ours, theirs, number = mixtures.ours, mixtures.theirs, seat - data.seats.first_of_parties
    for share in range(data.shares.start[number], data.shares.start[number + 1]):
        other = data.shares.other[share]
        unit = mixtures.seat_unit[other] if other >= 0 else mixtures.unit[-1 - other]
        if other < seat and max(unit, mixtures.seat_unit[seat]) != NONE:
            _add_pair(
                mixtures,
                mixtures.seat_unit[seat],
                unit,
                _share_cost(data, seat, share, ours, ours),
                _share_cost(data, seat, share, theirs, ours),
                _share_cost(data, seat, share, ours, theirs),
                _share_cost(data, seat, share, theirs, theirs),
            )


@kernel
def _price_tallies(data: Data, mixtures: Mixtures) -> None:
    """Bind together the members of each tally that differ, since a tally is no sum over pairs.

    All idle time counts as one tally.
    """
    ours, theirs, last_idle, idle_gain = mixtures.ours, mixtures.theirs, NONE, 0
    for tally in range(len(data.tallies.table)):
        spec = data.tallies.table[tally, SPEC]
        is_idle, on_rooms = (
            data.specs.table[spec, MODE] == IDLE,
            data.specs.table[spec, FLAGS] & ON_ROOMS != 0,
        )
        last = last_idle if is_idle else NONE
        for index in range(data.tallies.member_start[tally], data.tallies.member_start[tally + 1]):
            cls, on_seats = (
                data.tallies.member[index],
                data.tallies.member_seat[index] != NONE or data.specs.table[spec, MODE] == BALANCE,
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
    """Fill in the gains and the terms. Resources and caps are left out."""
    mixtures.term_count = 0
    for unit in range(len(mixtures.gain)):
        mixtures.gain[unit] = 0
    for cls in range(data.classes):
        if mixtures.unit[cls] != NONE:
            _price_class(data, mixtures, cls)
    for student in range(len(data.requests.student_seat_start) - 1):
        if data.requests.student_seat_start[student] < data.seats.first_of_parties:
            _price_student(data, mixtures, student)
    for seat in range(data.seats.first_of_parties, len(data.seats.request)):
        _price_party(data, mixtures, seat)
    _price_tallies(data, mixtures)
