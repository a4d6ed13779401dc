"""Keeps the tallies by increments, as classes and students move."""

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
    START,
    TERMS,
    WEEKLY,
    WEEKS,
    WEIGHT,
    WHOLE,
    Data,
)
from soft_tt.solver.arrays.layout import Layout
from soft_tt.solver.jit.bits import lowest_bit, wrapped
from soft_tt.solver.jit.bundle import ReadOnly
from soft_tt.solver.jit.compiler import entry, inlined, kernel
from soft_tt.solver.rules.idle import idle_cost, shift_idle
from soft_tt.solver.rules.memo import SUM, Tallies, measure_with, recall
from soft_tt.solver.rules.pairs import in_window
from soft_tt.solver.rules.whole import whole_excess


@inlined
def _beyond(data: Data, terms: int, total: int) -> int:
    return max(0, data.terms[terms, SIGN] * (total - data.terms[terms, LIMIT]))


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
    """The change in a tally's excess if a class goes from one time to another."""
    terms = data.tally[tally, TERMS]
    mode = data.terms[terms, MODE]
    if mode >= WHOLE:
        return measure_with(data, tallies, tally, NONE, 0, cls, new, room) - tallies.excess[tally]
    old_code, code, old_days, days = (
        data.time_code[old],
        data.time_code[new],
        data.times[old, DAYS],
        data.times[new, DAYS],
    )
    if data.terms[terms, START] >= 0:
        old_days &= data.terms[terms, DAYS] * in_window(data, terms, old)
        days &= data.terms[terms, DAYS] * in_window(data, terms, new)
    if data.terms[terms, FLAGS] & ON_ROOMS:
        old_code, code = (
            wrapped(old_code * data.building_code[old_room]),
            wrapped(code * data.building_code[room]),
        )
    rise = 0
    for row in range(data.tally[tally, FIRST_ROW], data.tally[tally, END_ROW]):
        leaves = old_days if data.times[old, WEEKS] & data.week_set[row] else 0
        comes = days if data.times[new, WEEKS] & data.week_set[row] else 0
        changed, change = leaves | comes, 0
        while changed:
            day = lowest_bit(changed)
            changed &= changed - 1
            key = tallies.keys[day, row]
            new_key = wrapped(key - (leaves >> day & 1) * old_code + (comes >> day & 1) * code)
            change -= recall(data, tallies, key, tally, row, day, cls, old, old_room)
            change += recall(data, tallies, new_key, tally, row, day, cls, new, room)
            if keeps:
                tallies.keys[day, row] = new_key
        before = tallies.keys[SUM, row]
        if keeps:
            tallies.keys[SUM, row] = before + change
        if mode == WEEKLY:
            change = _beyond(data, terms, before + change) - _beyond(data, terms, before)
        rise += data.week_count[row] * change
    if mode == PER_TERM:
        total = tallies.total[tally] + rise
        if keeps:
            tallies.total[tally] = total
        return _beyond(data, terms, total) - tallies.excess[tally]
    return rise


@inlined
def cost_of_excess(data: Data, tally: int, excess: int) -> int:
    """Of a soft tally."""
    terms = data.tally[tally, TERMS]
    penalty, divisor = data.terms[terms, PENALTY] * excess, data.terms[terms, DIVISOR]
    return (
        data.tally[tally, COPIES]
        * data.terms[terms, WEIGHT]
        * (penalty if divisor == 1 else penalty // divisor)
    )


@kernel
def _charge(data: Data, tallies: Tallies, tally: int, rise: int, keeps: bool) -> int:
    terms, before = data.tally[tally, TERMS], tallies.excess[tally]
    if keeps:
        tallies.excess[tally] = before + rise
    if data.terms[terms, PENALTY] == NONE:
        tallies.broken += keeps * rise
        if rise > 0 and data.terms[terms, FLAGS] & BLOCKS and not tallies.may_break:
            tallies.blocker = tally
        return tallies.price[tally] * rise
    change = cost_of_excess(data, tally, before + rise) - cost_of_excess(data, tally, before)
    tallies.cost += keeps * change
    return 0 if tallies.is_muted[tally] else change


@kernel
def _shift(
    data: Data, tallies: Tallies, cls: int, old: int, new: int, room: int, slot: int, end: int, keeps: bool
) -> int:
    """Move a class in its rules up to entry `end`, or in those that count it through `slot`."""
    sheet, change, old_room = tallies.sheet, 0, tallies.sheet.room[cls]
    for index in range(data.entry_start[cls] if slot == NONE else data.seat_entry_start[slot], end):
        if slot == NONE:
            tally, seat = data.entry_tally[index], data.entry_slot[index]
            if seat != NONE and sheet.seat[seat] != cls:
                continue
            on_rooms = data.terms[data.tally[tally, TERMS], FLAGS] & ON_ROOMS != 0
            if (room == NONE or (tallies.is_muted[tally] and not keeps)) if on_rooms else old == new:
                continue
        else:
            tally = data.seat_entry_tally[index]
            if data.seat_entry_class[index] != cls or data.terms[data.tally[tally, TERMS], MODE] >= WHOLE:
                continue
        rise = _rise(data, tallies, tally, cls, old, old_room, new, max(0, room), keeps)
        if rise:
            change += _charge(data, tallies, tally, rise, keeps)
    tallies.change += keeps * change
    return change


@kernel
def _charge_idle(
    data: Data, tallies: Tallies, cls: int, old: int, new: int, first: int, end: int, keeps: bool
) -> int:
    if first == end or old == new:
        return 0
    minutes = shift_idle(data, tallies, cls, old, new, first, end, keeps)
    change = idle_cost(data, tallies.idle + minutes) - idle_cost(data, tallies.idle)
    if keeps:
        tallies.idle += minutes
        tallies.cost += change
        tallies.change += change
    return change


@inlined
def price_idle(data: Data, tallies: Tallies, cls: int, time: int) -> int:
    first, end = data.idle_start[cls], data.idle_start[cls + 1]
    return _charge_idle(data, tallies, cls, tallies.idle_sheet.time[cls], time, first, end, False)


@inlined
def price_move(data: Data, tallies: Tallies, cls: int, time: int, room: int, end: int) -> int:
    """Also sets `blocker`. With room NONE, the tallies that depend on rooms are left out."""
    tallies.blocker = NONE
    return _shift(data, tallies, cls, tallies.sheet.time[cls], time, room, NONE, end, False)


@kernel
def count_move(data: Data, tallies: Tallies, cls: int, time: int, room: int) -> None:
    sheet = tallies.sheet
    if sheet.time[cls] != time or sheet.room[cls] != room:
        _shift(data, tallies, cls, sheet.time[cls], time, room, NONE, data.entry_start[cls + 1], True)
        sheet.time[cls], sheet.room[cls] = time, room


@inlined
def count_idle(data: Data, tallies: Tallies, cls: int, time: int) -> None:
    sheet = tallies.idle_sheet
    _charge_idle(
        data, tallies, cls, sheet.time[cls], time, data.idle_start[cls], data.idle_start[cls + 1], True
    )
    sheet.time[cls] = time


@kernel
def _count_idle_seat(data: Data, tallies: Tallies, slot: int, cls: int, old: int, new: int) -> None:
    for index in range(data.seat_idle_start[slot], data.seat_idle_start[slot + 1]):
        if data.seat_idle_class[index] == cls:
            _charge_idle(data, tallies, cls, old, new, data.seat_idle[index], data.seat_idle[index] + 1, True)


@kernel
def _recount(data: Data, tallies: Tallies, tally: int) -> None:
    if tally != NONE and data.terms[data.tally[tally, TERMS], MODE] >= WHOLE:
        rise = whole_excess(data, tallies.sheet, tally) - tallies.excess[tally]
        tallies.change += _charge(data, tallies, tally, rise, True)


@kernel
def count_seat(data: Data, tallies: Tallies, slot: int, cls: int) -> None:
    sheet, end = tallies.sheet, data.seat_entry_start[slot + 1]
    old = sheet.seat[slot]
    if old == cls:
        return
    _shift(data, tallies, old, sheet.time[old], 0, 0, slot, end, True)
    _count_idle_seat(data, tallies, slot, old, tallies.idle_sheet.time[old], 0)
    sheet.seat[slot] = cls
    sheet.load[old] -= data.slot_heads[slot]
    sheet.load[cls] += data.slot_heads[slot]
    _shift(data, tallies, cls, 0, sheet.time[cls], sheet.room[cls], slot, end, True)
    _count_idle_seat(data, tallies, slot, cls, 0, tallies.idle_sheet.time[cls])
    for index in range(data.seat_entry_start[slot], end):
        if data.seat_entry_class[index] == old or data.seat_entry_class[index] == cls:
            _recount(data, tallies, data.seat_entry_tally[index])
    _recount(data, tallies, data.balance_tally[old])
    _recount(data, tallies, data.balance_tally[cls])


@kernel
def estimate_gain(data: Data, tallies: Tallies, cls: int) -> None:
    """All that its rules cost."""
    gain = 0
    for index in range(data.entry_start[cls], data.entry_start[cls + 1]):
        tally, slot = data.entry_tally[index], data.entry_slot[index]
        excess = tallies.excess[tally]
        if excess and not tallies.is_muted[tally] and (slot == NONE or tallies.sheet.seat[slot] == cls):
            is_hard = data.terms[data.tally[tally, TERMS], PENALTY] == NONE
            gain += tallies.price[tally] * excess if is_hard else cost_of_excess(data, tally, excess)
    tallies.gain[cls] = gain


@entry
def count_layout(data: Data, tallies: Tallies, layout: ReadOnly[Layout]) -> None:
    for cls in range(data.classes):
        count_move(data, tallies, cls, layout.time[cls], layout.room[cls])
        count_idle(data, tallies, cls, layout.time[cls])
    for slot in range(len(layout.seat)):
        count_seat(data, tallies, slot, layout.seat[slot])
    tallies.change = 0
