"""The state of the tallies, and their memory of dates.

Each date of a tally has a key: the sum of a random code for each of its meetings. Moving a class subtracts
one code and adds another, and what the new date comes to is looked up by its key. Only a date that has not
been met before is measured.
"""

import numpy as np

from soft_tt.solver.arrays.data import (
    BROKEN,
    COPIES,
    DIVISOR,
    IDLE,
    LIMIT,
    MODE,
    NONE,
    PENALTY,
    PER_TERM,
    SIGN,
    TERMS,
    UNIT,
    WEEKLY,
    WEIGHT,
    Data,
)
from soft_tt.solver.arrays.ranges import Array, zeros
from soft_tt.solver.jit.bundle import Bundle, Ints, LongGrid, Longs
from soft_tt.solver.jit.compiler import inlined, kernel
from soft_tt.solver.rules.dates import measure_date
from soft_tt.solver.rules.sheet import RuleMeetings
from soft_tt.solver.rules.whole import whole_excess

_MEMO = 1 << 16  # dates remembered
SUM = 7  # the row of `keys` that holds the week's sum


class Tallies(Bundle):
    sheet: RuleMeetings
    idle_sheet: RuleMeetings  # the same, but for its times: idle time is dear to count, and follows later
    keys: LongGrid  # [day, row]
    memo: LongGrid  # rows of a key and what it comes to
    total: Longs  # over the term, before it is held against a limit
    excess: Longs
    price: Longs  # of a unit of a hard tally's excess
    idle: int  # minutes
    cost: int  # of soft rules, idle time and balance
    broken: int  # the excess of hard rules
    change: int  # in the cost and the price of that excess, since it was last set to 0
    blocker: int  # a hard tally that the last move priced would break for good, or NONE
    may_break: int  # if set, no tally blocks
    is_muted: Ints  # soft tallies that are counted in `cost` but not in `change`
    idle_at: Longs  # option -> the cost of idle time with its class there, as last worked out
    gain: Longs  # the most that moving a class could save on its rules, likewise


def fresh_tallies(data: Data) -> Tallies:
    asked, classes = data.terms[data.tally[:, TERMS]], data.classes + 1
    is_short = (asked[:, SIGN] < 0) & np.isin(asked[:, MODE], (WEEKLY, PER_TERM))
    excess, is_hard = asked[:, LIMIT] * is_short, asked[:, PENALTY] == NONE
    shared = {name: zeros(classes) for name in ("room", "load", "starts", "ends", "buildings")}
    shared["seat"] = np.full(len(data.slot_request) * data.has_tallies, data.classes, np.int32)
    return Tallies(
        sheet=RuleMeetings(time=zeros(classes), **shared),
        idle_sheet=RuleMeetings(time=zeros(classes), **shared),
        keys=data.first_keys.copy(),
        memo=np.zeros((_MEMO * data.has_tallies, 2)),
        total=zeros(len(asked)),
        excess=excess,
        price=BROKEN // 64 // asked[:, UNIT],
        cost=_soft_costs(data, excess)[~is_hard].sum(),
        broken=excess[is_hard].sum(),
        idle_at=zeros(len(data.option_time)),
        is_muted=zeros(len(asked)),
        gain=zeros(classes),
    )


def tally_costs(data: Data, tallies: Tallies) -> Array:
    """Of each soft tally of a rule, and the price of each hard one."""
    asked = data.terms[data.tally[:, TERMS]]
    soft = _soft_costs(data, tallies.excess)
    return np.where(asked[:, PENALTY] == NONE, tallies.price * tallies.excess, soft)


def _soft_costs(data: Data, excess: Array) -> Array:
    asked = data.terms[data.tally[:, TERMS]]
    return data.tally[:, COPIES] * asked[:, WEIGHT] * (asked[:, PENALTY] * excess // asked[:, DIVISOR])


@kernel
def measure_with(
    data: Data, tallies: Tallies, tally: int, row: int, day: int, cls: int, time: int, room: int
) -> int:
    """A date of the tally, or with `row` NONE all of it, if the class were at this place."""
    sheet = tallies.idle_sheet if data.terms[data.tally[tally, TERMS], MODE] == IDLE else tallies.sheet
    kept_time, kept_room, sheet.time[cls], sheet.room[cls] = sheet.time[cls], sheet.room[cls], time, room
    value = (
        whole_excess(data, sheet, tally)
        if row == NONE
        else measure_date(data, sheet, tally, 1 << day, data.week_set[row])
    )
    sheet.time[cls], sheet.room[cls] = kept_time, kept_room
    return value


@inlined
def recall(
    data: Data, tallies: Tallies, key: int, tally: int, row: int, day: int, cls: int, time: int, room: int
) -> int:
    index = (key >> 24) & (_MEMO - 1)
    if tallies.memo[index, 0] != key:
        tallies.memo[index, 1] = measure_with(data, tallies, tally, row, day, cls, time, room)
        tallies.memo[index, 0] = key
    return tallies.memo[index, 1]
