"""Keeps the tallies by increments.

Each date of a tally has a key: the sum of a random code for each of its meetings. Moving a class subtracts
one code and adds another, and what the new date comes to is looked up by its key. Only a date that has not
been met before is measured.
"""

import numpy as np

from soft_tt.solver.arrays.data import (
    BLOCKS,
    BROKEN,
    COPIES,
    DAYS,
    DIVISOR,
    END_ROW,
    FIRST_ROW,
    FLAGS,
    IDLE,
    LIMIT,
    MODE,
    NONE,
    ON_ROOMS,
    PENALTY,
    PER_TERM,
    SIGN,
    START,
    TERMS,
    UNIT,
    WEEKLY,
    WEEKS,
    WEIGHT,
    WHOLE,
    Data,
)
from soft_tt.solver.arrays.layout import Layout
from soft_tt.solver.arrays.ranges import zeros
from soft_tt.solver.jit.bits import lowest_bit, wrapped
from soft_tt.solver.jit.bundle import Bundle, LongGrid, Longs, ReadOnly
from soft_tt.solver.jit.compiler import entry, inlined, kernel
from soft_tt.solver.rules.dates import measure_date
from soft_tt.solver.rules.pairs import in_window
from soft_tt.solver.rules.sheet import Sheet
from soft_tt.solver.rules.whole import whole_excess

_MEMO = 1 << 16  # dates remembered
SUM = 7  # the column of `keys` that holds the week's sum


class Tallies(Bundle):
    sheet: Sheet
    keys: LongGrid  # [row, day]
    memo: LongGrid  # rows of a key and what it comes to
    total: Longs  # over the term, before it is held against a limit
    excess: Longs
    price: Longs  # of a unit of a hard tally's excess
    idle: int  # minutes
    cost: int  # of soft rules, idle time and balance
    broken: int  # the excess of hard rules
    change: int  # in the cost and the price of that excess, since it was last set to 0
    blocker: int  # a hard tally that the last move priced would break for good, or NONE
    gain: Longs  # about the most that moving a class could save, as last worked out


def fresh_tallies(data: Data) -> Tallies:
    asked, classes = data.terms[data.tally[:, TERMS]], data.classes + 1
    is_short = (asked[:, SIGN] < 0) & np.isin(asked[:, MODE], (WEEKLY, PER_TERM))
    excess, is_hard = asked[:, LIMIT] * is_short, asked[:, PENALTY] == NONE
    costs = data.tally[:, COPIES] * asked[:, WEIGHT] * (asked[:, PENALTY] * excess // asked[:, DIVISOR])
    sheet = Sheet(
        seat=np.full(len(data.slot_request) * data.has_tallies, data.classes),
        **{name: zeros(classes) for name in ("time", "room", "load", "starts", "ends", "buildings")},
    )
    return Tallies(
        sheet=sheet,
        keys=data.first_keys.copy(),
        memo=np.zeros((_MEMO * data.has_tallies, 2)),
        total=zeros(len(asked)),
        excess=excess,
        price=BROKEN // 64 // asked[:, UNIT],
        cost=costs[~is_hard].sum(),
        broken=excess[is_hard].sum(),
        gain=zeros(classes),
    )


@kernel
def _measure(
    data: Data, tallies: Tallies, tally: int, row: int, day: int, cls: int, time: int, room: int
) -> int:
    """A date of the tally, or with `row` NONE all of it, if the class were at this place."""
    sheet = tallies.sheet
    kept_time, kept_room, sheet.time[cls], sheet.room[cls] = sheet.time[cls], sheet.room[cls], time, room
    value = (
        whole_excess(data, sheet, tally)
        if row == NONE
        else measure_date(data, sheet, tally, 1 << day, data.week_set[row])
    )
    sheet.time[cls], sheet.room[cls] = kept_time, kept_room
    return value


@inlined
def _recall(
    data: Data, tallies: Tallies, key: int, tally: int, row: int, day: int, cls: int, time: int, room: int
) -> int:
    index = (key >> 24) & (_MEMO - 1)
    if tallies.memo[index, 0] != key:
        tallies.memo[index, 1] = _measure(data, tallies, tally, row, day, cls, time, room)
        tallies.memo[index, 0] = key
    return tallies.memo[index, 1]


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
        return _measure(data, tallies, tally, NONE, 0, cls, new, room) - tallies.excess[tally]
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
            key = tallies.keys[row, day]
            new_key = wrapped(key - (leaves >> day & 1) * old_code + (comes >> day & 1) * code)
            change -= _recall(data, tallies, key, tally, row, day, cls, old, old_room)
            change += _recall(data, tallies, new_key, tally, row, day, cls, new, room)
            if keeps:
                tallies.keys[row, day] = new_key
        before = tallies.keys[row, SUM]
        if keeps:
            tallies.keys[row, SUM] = before + change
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
        if rise > 0 and data.terms[terms, FLAGS] & BLOCKS:
            tallies.blocker = tally
        return tallies.price[tally] * rise
    change = cost_of_excess(data, tally, before + rise) - cost_of_excess(data, tally, before)
    tallies.cost += keeps * change
    return change


@inlined
def idle_cost(data: Data, minutes: int) -> int:
    return data.idle_weight * (minutes // data.idle_divisor)


@kernel
def _shift(
    data: Data, tallies: Tallies, cls: int, old: int, new: int, room: int, slot: int, end: int, keeps: bool
) -> int:
    """Move a class in its tallies up to entry `end`, or in those that count it through `slot`."""
    sheet, change, idle, old_room = tallies.sheet, 0, 0, tallies.sheet.room[cls]
    for index in range(data.entry_start[cls] if slot == NONE else data.seat_entry_start[slot], end):
        if slot == NONE:
            tally, seat = data.entry_tally[index], data.entry_slot[index]
            if seat != NONE and sheet.seat[seat] != cls:
                continue
            if (old == new or room == NONE) and (
                data.terms[data.tally[tally, TERMS], FLAGS] & ON_ROOMS != 0
            ) == (room == NONE):
                continue
        else:
            tally = data.seat_entry_tally[index]
            if data.seat_entry_class[index] != cls or data.terms[data.tally[tally, TERMS], MODE] >= WHOLE:
                continue
        rise = _rise(data, tallies, tally, cls, old, old_room, new, max(0, room), keeps)
        if data.terms[data.tally[tally, TERMS], MODE] == IDLE:
            idle += rise * data.tally[tally, COPIES]
        elif rise:
            change += _charge(data, tallies, tally, rise, keeps)
    if idle:
        paid = idle_cost(data, tallies.idle + idle) - idle_cost(data, tallies.idle)
        change += paid
        tallies.idle += keeps * idle
        tallies.cost += keeps * paid
    tallies.change += keeps * change
    return change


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
    sheet.seat[slot] = cls
    sheet.load[old] -= data.slot_heads[slot]
    sheet.load[cls] += data.slot_heads[slot]
    _shift(data, tallies, cls, 0, sheet.time[cls], sheet.room[cls], slot, end, True)
    for index in range(data.seat_entry_start[slot], end):
        if data.seat_entry_class[index] == old or data.seat_entry_class[index] == cls:
            _recount(data, tallies, data.seat_entry_tally[index])
    _recount(data, tallies, data.balance_tally[old])
    _recount(data, tallies, data.balance_tally[cls])


@kernel
def estimate_gain(data: Data, tallies: Tallies, cls: int, idle_share: float) -> None:
    """All that its rules cost, and a share of its people's idle time."""
    gain = idle = 0
    for index in range(data.entry_start[cls], data.entry_start[cls + 1]):
        tally, slot = data.entry_tally[index], data.entry_slot[index]
        if slot == NONE or tallies.sheet.seat[slot] == cls:
            terms, excess = data.tally[tally, TERMS], tallies.excess[tally]
            if data.terms[terms, MODE] == IDLE:
                for row in range(data.tally[tally, FIRST_ROW], data.tally[tally, END_ROW]):
                    idle += data.tally[tally, COPIES] * data.week_count[row] * tallies.keys[row, SUM]
            elif excess:
                gain += (
                    tallies.price[tally] * excess
                    if data.terms[terms, PENALTY] == NONE
                    else cost_of_excess(data, tally, excess)
                )
    tallies.gain[cls] = gain + (data.idle_weight + idle_cost(data, int(idle * idle_share)) if idle else 0)


@entry
def count_layout(data: Data, tallies: Tallies, layout: ReadOnly[Layout]) -> None:
    for cls in range(data.classes):
        count_move(data, tallies, cls, layout.time[cls], layout.room[cls])
    for slot in range(len(layout.seat)):
        count_seat(data, tallies, slot, layout.seat[slot])
    tallies.change = 0
