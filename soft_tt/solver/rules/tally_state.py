"""The running counts of the tallies."""

import numpy as np

from soft_tt.solver.arrays.data import (
    BROKEN,
    COPIES,
    DIVISOR,
    LIMIT,
    MODE,
    NONE,
    PENALTY,
    PER_TERM,
    SIGN,
    SPEC,
    UNIT,
    WEEKLY,
    WEIGHT,
    Data,
)
from soft_tt.solver.arrays.ranges import Array, zeros
from soft_tt.solver.jit.bundle import Bundle, Ints, LongGrid, Longs
from soft_tt.solver.rules.meetings import RuleMeetings

MEMO_SIZE = 1 << 16  # dates remembered
SUM = 7  # the row of `keys` that holds the week's sum


class Tallies(Bundle):
    """One worker's excess and cost for each tally, and its cache of dates."""

    meetings: RuleMeetings
    idle_meetings: RuleMeetings  # the same, but for its times: idle time is dear to count, and follows later
    keys: LongGrid  # [day, row]
    memo: LongGrid  # rows of a key and what it comes to
    total: Longs  # over the term, before it is held against a limit
    excess: Longs
    price: Longs  # of a unit of a hard tally's excess
    idle: int  # minutes
    guest_cost: int  # of the rules that are counted with idle time
    cost: int  # of soft rules, idle time and balance
    broken: int  # the excess of hard rules
    change: int  # in the cost and the price of that excess, since it was last set to 0
    blocker: int  # a hard tally that the last move priced would break for good, or NONE
    may_break: int  # if set, no tally blocks
    is_muted: Ints  # soft tallies that are counted in `cost` but not in `change`
    idle_at: Longs  # time option -> what idle time and its guests would cost there, as last worked out
    gain: Longs  # the most that moving a class could save on its rules, likewise


def fresh_tallies(data: Data) -> Tallies:
    """Make the tallies of an empty timetable, in which every minimum is still missed."""
    specs, classes = data.specs.table[data.tallies.table[:, SPEC]], data.classes + 1
    is_short = (specs[:, SIGN] < 0) & np.isin(specs[:, MODE], (WEEKLY, PER_TERM))
    excess, is_hard = specs[:, LIMIT] * is_short, specs[:, PENALTY] == NONE
    shared = {name: zeros(classes) for name in ("room", "load", "starts", "ends", "buildings")}
    shared["seat_class"] = np.full(len(data.seats.heads) if data.tallies.exist else 0, data.classes, np.int32)
    return Tallies(
        meetings=RuleMeetings(time=zeros(classes), **shared),
        idle_meetings=RuleMeetings(time=zeros(classes), **shared),
        keys=data.tallies.first_keys.copy(),
        memo=np.zeros((MEMO_SIZE if data.tallies.exist else 0, 2)),
        total=zeros(len(specs)),
        excess=excess,
        price=BROKEN // 64 // specs[:, UNIT],
        cost=_soft_costs(data, excess)[~is_hard].sum(),
        broken=excess[is_hard].sum(),
        idle_at=zeros(len(data.time_options.time)),
        is_muted=zeros(len(specs)),
        gain=zeros(classes),
    )


def tally_costs(data: Data, tallies: Tallies) -> Array:
    """Return the cost of each soft tally of a rule, and the price of each hard one."""
    specs = data.specs.table[data.tallies.table[:, SPEC]]
    soft = _soft_costs(data, tallies.excess)
    return np.where(specs[:, PENALTY] == NONE, tallies.price * tallies.excess, soft)


def _soft_costs(data: Data, excess: Array) -> Array:
    specs = data.specs.table[data.tallies.table[:, SPEC]]
    return (
        data.tallies.table[:, COPIES] * specs[:, WEIGHT] * (specs[:, PENALTY] * excess // specs[:, DIVISOR])
    )
