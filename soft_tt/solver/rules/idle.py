"""Idle time. A class may have a thousand people, so their tallies have a loop of their own."""

from soft_tt.solver.arrays.data import COUNT, DAYS, NEVER, NONE, ROW, SLOT, TALLY, WEEKS, Data
from soft_tt.solver.jit.bits import lowest_bit, wrapped
from soft_tt.solver.jit.compiler import inlined, kernel
from soft_tt.solver.rules.memo import Tallies, recall


@inlined
def idle_cost(data: Data, minutes: int) -> int:
    return data.idle_weight * (minutes // data.idle_divisor)


@kernel
def shift_idle(
    data: Data, tallies: Tallies, cls: int, old: int, new: int, first: int, end: int, keeps: bool
) -> int:
    """The change in minutes over rows `first` to `end` of `Data.idle`, if the class changes its time."""
    idle, keys, sheet, minutes = data.idle, tallies.keys, tallies.sheet, 0
    old_weeks, weeks = data.times[old, WEEKS], data.times[new, WEEKS]
    changed = (data.times[old, DAYS] | data.times[new, DAYS]) & data.unlike_days
    while changed:
        day, change = lowest_bit(changed), 0
        changed &= changed - 1
        old_code = data.time_code[old] * (data.times[old, DAYS] >> day & 1)
        code = data.time_code[new] * (data.times[new, DAYS] >> day & 1)
        for index in range(first, end):
            row, slot = idle[index, ROW], idle[index, SLOT]
            if slot == NONE or sheet.seat[slot] == cls:
                key, alike, tally = (
                    keys[day, row],
                    data.week_set[row] if data.has_odd_weeks else -1,
                    idle[index, TALLY],
                )
                new_key = wrapped(
                    key - (old_code if old_weeks & alike else 0) + (code if weeks & alike else 0)
                )
                before = recall(data, tallies, key, tally, row, day, cls, old, 0)
                change += idle[index, COUNT] * (
                    recall(data, tallies, new_key, tally, row, day, cls, new, 0) - before
                )
                if keeps:
                    keys[day, row] = new_key
        minutes += change * data.like_days[day]
    return minutes


@kernel
def estimate_idle(data: Data, tallies: Tallies, cls: int) -> None:
    """Work out `idle_at` for its options, as what each costs above the best."""
    first, end, now = data.idle_start[cls], data.idle_start[cls + 1], tallies.idle_sheet.time[cls]
    least = NEVER
    for option in range(data.option_start[cls], data.option_start[cls + 1]):
        minutes = shift_idle(data, tallies, cls, now, data.option_time[option], first, end, False)
        tallies.idle_at[option] = idle_cost(data, minutes)
        least = min(least, tallies.idle_at[option])
    for option in range(data.option_start[cls], data.option_start[cls + 1]):
        tallies.idle_at[option] -= least
