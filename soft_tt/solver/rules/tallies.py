"""Keeps the tallies by increments, as classes and students move.

The functions named `price_` only say what a change would cost, and those named `count_` make it. They share
their code, and `keeps` tells the two apart.
"""

from soft_tt.solver.arrays.assignment import Assignment
from soft_tt.solver.arrays.data import (
    BLOCKS,
    COPIES,
    DAYS,
    DIVISOR,
    END_ROW,
    FIRST_ROW,
    FLAGS,
    LIMIT,
    MODE,
    NONE,
    ON_ROOMS,
    PENALTY,
    PER_TERM,
    SIGN,
    SPEC,
    START,
    WEEKLY,
    WEEKS,
    WEIGHT,
    WHOLE,
    Data,
)
from soft_tt.solver.jit.bits import lowest_bit, wrapped
from soft_tt.solver.jit.bundle import ReadOnly
from soft_tt.solver.jit.compiler import entry, inlined, kernel
from soft_tt.solver.rules.idle import idle_cost, shift_idle
from soft_tt.solver.rules.pairs import in_window
from soft_tt.solver.rules.recounting import recount_excess
from soft_tt.solver.rules.tally_state import SUM, Tallies
from soft_tt.solver.rules.zobrist import look_up_date, measure_with


@inlined
def _beyond(data: Data, spec: int, total: int) -> int:
    """Return how far a total is on the wrong side of a spec's limit."""
    return max(0, data.specs.table[spec, SIGN] * (total - data.specs.table[spec, LIMIT]))


@inlined
def _rise(
    data: Data,
    tallies: Tallies,
    tally: int,
    cls: int,
    old: int,
    old_room: int,
    new: int,
    room: int,
    keeps: bool,
) -> int:
    """Return the change in a tally's excess if a class goes from one place to another."""
    spec = data.tallies.table[tally, SPEC]
    mode = data.specs.table[spec, MODE]
    if mode >= WHOLE:
        return measure_with(data, tallies, tally, NONE, 0, cls, new, room) - tallies.excess[tally]
    old_code, code, old_days, days = (
        data.tallies.time_code[old],
        data.tallies.time_code[new],
        data.times.table[old, DAYS],
        data.times.table[new, DAYS],
    )
    if data.specs.table[spec, START] >= 0:
        old_days &= data.specs.table[spec, DAYS] * in_window(data, spec, old)
        days &= data.specs.table[spec, DAYS] * in_window(data, spec, new)
    if data.specs.table[spec, FLAGS] & ON_ROOMS:
        old_code, code = (
            wrapped(old_code * data.tallies.building_code[old_room]),
            wrapped(code * data.tallies.building_code[room]),
        )
    rise = 0
    for row in range(data.tallies.table[tally, FIRST_ROW], data.tallies.table[tally, END_ROW]):
        leaves = old_days if data.times.table[old, WEEKS] & data.tallies.week_set[row] else 0
        comes = days if data.times.table[new, WEEKS] & data.tallies.week_set[row] else 0
        changed, change = leaves | comes, 0
        while changed:
            day = lowest_bit(changed)
            changed &= changed - 1
            key = tallies.keys[day, row]
            new_key = wrapped(key - (leaves >> day & 1) * old_code + (comes >> day & 1) * code)
            change -= look_up_date(data, tallies, key, tally, row, day, cls, old, old_room)
            change += look_up_date(data, tallies, new_key, tally, row, day, cls, new, room)
            if keeps:
                tallies.keys[day, row] = new_key
        before = tallies.keys[SUM, row]
        if keeps:
            tallies.keys[SUM, row] = before + change
        if mode == WEEKLY:
            change = _beyond(data, spec, before + change) - _beyond(data, spec, before)
        rise += data.tallies.week_count[row] * change
    if mode == PER_TERM:
        total = tallies.total[tally] + rise
        if keeps:
            tallies.total[tally] = total
        return _beyond(data, spec, total) - tallies.excess[tally]
    return rise


@inlined
def cost_of_excess(data: Data, tally: int, excess: int) -> int:
    """Return what this excess costs in a soft tally."""
    spec = data.tallies.table[tally, SPEC]
    penalty, divisor = data.specs.table[spec, PENALTY] * excess, data.specs.table[spec, DIVISOR]
    return (
        data.tallies.table[tally, COPIES]
        * data.specs.table[spec, WEIGHT]
        * (penalty if divisor == 1 else penalty // divisor)
    )


@kernel
def charge_excess(data: Data, tallies: Tallies, tally: int, rise: int, keeps: bool) -> int:
    """Return the price of a rise in a tally's excess. A hard tally that it would block becomes `blocker`."""
    spec, before = data.tallies.table[tally, SPEC], tallies.excess[tally]
    if keeps:
        tallies.excess[tally] = before + rise
    if data.specs.table[spec, PENALTY] == NONE:
        if keeps:
            tallies.broken += rise
        if rise > 0 and data.specs.table[spec, FLAGS] & BLOCKS and not tallies.may_break:
            tallies.blocker = tally
        return tallies.price[tally] * rise
    change = cost_of_excess(data, tally, before + rise) - cost_of_excess(data, tally, before)
    if keeps:
        tallies.cost += change
    return 0 if tallies.is_muted[tally] else change


@kernel
def _shift(
    data: Data, tallies: Tallies, cls: int, old: int, new: int, room: int, seat: int, end: int, keeps: bool
) -> int:
    """Move a class in its rules up to entry `end`, or in those that count it through `seat`."""
    meetings, change, old_room = tallies.meetings, 0, tallies.meetings.room[cls]
    for index in range(
        data.tallies.entry_start[cls] if seat == NONE else data.tallies.seat_entry_start[seat], end
    ):
        if seat == NONE:
            tally, through = data.tallies.entry_tally[index], data.tallies.entry_seat[index]
            if through != NONE and meetings.seat_class[through] != cls:
                continue
            on_rooms = data.specs.table[data.tallies.table[tally, SPEC], FLAGS] & ON_ROOMS != 0
            if (room == NONE or (tallies.is_muted[tally] and not keeps)) if on_rooms else old == new:
                continue
        else:
            tally = data.tallies.seat_entry_tally[index]
            if (
                data.tallies.seat_entry_class[index] != cls
                or data.specs.table[data.tallies.table[tally, SPEC], MODE] >= WHOLE
            ):
                continue
        rise = _rise(data, tallies, tally, cls, old, old_room, new, max(0, room), keeps)
        if rise:
            change += charge_excess(data, tallies, tally, rise, keeps)
    if keeps:
        tallies.change += change
    return change


@kernel
def _charge_idle(
    data: Data, tallies: Tallies, cls: int, old: int, new: int, first: int, end: int, keeps: bool
) -> int:
    if first == end or old == new:
        return 0
    minutes, cost = shift_idle(data, tallies, cls, old, new, first, end, keeps)
    change = idle_cost(data, tallies.idle + minutes) - idle_cost(data, tallies.idle) + cost
    if keeps:
        tallies.idle += minutes
        tallies.guest_cost += cost
        tallies.cost += change
        tallies.change += change
    return change


@inlined
def price_idle(data: Data, tallies: Tallies, cls: int, time: int) -> int:
    first, end = data.idle.start[cls], data.idle.start[cls + 1]
    return _charge_idle(data, tallies, cls, tallies.idle_meetings.time[cls], time, first, end, False)


@inlined
def price_move(data: Data, tallies: Tallies, cls: int, time: int, room: int, end: int) -> int:
    """Price a move in the class's entries up to `end`, and set `blocker`.

    With room NONE, the tallies that depend on rooms are left out.
    """
    tallies.blocker = NONE
    return _shift(data, tallies, cls, tallies.meetings.time[cls], time, room, NONE, end, False)


@kernel
def count_move(data: Data, tallies: Tallies, cls: int, time: int, room: int) -> None:
    """Bring a class's rules up to date with its new place. Idle time follows by `count_idle`."""
    meetings = tallies.meetings
    if meetings.time[cls] != time or meetings.room[cls] != room:
        _shift(
            data, tallies, cls, meetings.time[cls], time, room, NONE, data.tallies.entry_start[cls + 1], True
        )
        meetings.time[cls], meetings.room[cls] = time, room


@inlined
def count_idle(data: Data, tallies: Tallies, cls: int, time: int) -> None:
    meetings = tallies.idle_meetings
    _charge_idle(
        data, tallies, cls, meetings.time[cls], time, data.idle.start[cls], data.idle.start[cls + 1], True
    )
    meetings.time[cls] = time


@kernel
def _count_idle_seat(data: Data, tallies: Tallies, seat: int, cls: int, old: int, new: int) -> None:
    for index in range(data.idle.seat_start[seat], data.idle.seat_start[seat + 1]):
        if data.idle.seat_class[index] == cls:
            _charge_idle(
                data, tallies, cls, old, new, data.idle.seat_row[index], data.idle.seat_row[index] + 1, True
            )


@kernel
def _recount(data: Data, tallies: Tallies, tally: int) -> None:
    if tally != NONE and data.specs.table[data.tallies.table[tally, SPEC], MODE] >= WHOLE:
        rise = recount_excess(data, tallies.meetings, tally) - tallies.excess[tally]
        tallies.change += charge_excess(data, tallies, tally, rise, True)


@kernel
def count_seat(data: Data, tallies: Tallies, seat: int, cls: int) -> None:
    """Bring the tallies up to date with a seat's new class."""
    meetings, end = tallies.meetings, data.tallies.seat_entry_start[seat + 1]
    old = meetings.seat_class[seat]
    if old == cls:
        return
    _shift(data, tallies, old, meetings.time[old], 0, 0, seat, end, True)
    _count_idle_seat(data, tallies, seat, old, tallies.idle_meetings.time[old], 0)
    meetings.seat_class[seat] = cls
    meetings.load[old] -= data.seats.heads[seat]
    meetings.load[cls] += data.seats.heads[seat]
    _shift(data, tallies, cls, 0, meetings.time[cls], meetings.room[cls], seat, end, True)
    _count_idle_seat(data, tallies, seat, cls, 0, tallies.idle_meetings.time[cls])
    for index in range(data.tallies.seat_entry_start[seat], end):
        if data.tallies.seat_entry_class[index] == old or data.tallies.seat_entry_class[index] == cls:
            _recount(data, tallies, data.tallies.seat_entry_tally[index])
    _recount(data, tallies, data.tallies.balance_tally[old])
    _recount(data, tallies, data.tallies.balance_tally[cls])


@kernel
def estimate_gain(data: Data, tallies: Tallies, cls: int) -> None:
    """Set the class's `gain` to all that its rules cost, which is the most that a move could save."""
    gain = 0
    for index in range(data.tallies.entry_start[cls], data.tallies.entry_start[cls + 1]):
        tally, seat = data.tallies.entry_tally[index], data.tallies.entry_seat[index]
        excess = tallies.excess[tally]
        if (
            excess
            and not tallies.is_muted[tally]
            and (seat == NONE or tallies.meetings.seat_class[seat] == cls)
        ):
            is_hard = data.specs.table[data.tallies.table[tally, SPEC], PENALTY] == NONE
            gain += tallies.price[tally] * excess if is_hard else cost_of_excess(data, tally, excess)
    tallies.gain[cls] = gain


@entry
def count_assignment(data: Data, tallies: Tallies, assignment: ReadOnly[Assignment]) -> None:
    """Bring the tallies up to date with a whole timetable."""
    for cls in range(data.classes):
        count_move(data, tallies, cls, assignment.time[cls], assignment.room[cls])
        count_idle(data, tallies, cls, assignment.time[cls])
    for seat in range(len(assignment.seat_class)):
        count_seat(data, tallies, seat, assignment.seat_class[seat])
    tallies.change = 0
