"""Counts idle time and its guests. A class may have a thousand people, so they have a loop of their own."""

from soft_tt.solver.arrays.data import DAYS, NEVER, NONE, ROW, SEAT, TALLY, WEEKS, Data
from soft_tt.solver.jit.bits import lowest_bit, wrapped
from soft_tt.solver.jit.compiler import inlined, kernel
from soft_tt.solver.rules.tally_state import Tallies
from soft_tt.solver.rules.zobrist import MINUTE_BITS, look_up_date

_MINUTES = (1 << MINUTE_BITS) - 1


@inlined
def idle_cost(data: Data, minutes: int) -> int:
    """Turn the term's idle minutes into their cost."""
    return data.idle.weight * (minutes // data.idle.divisor)


@kernel
def shift_idle(
    data: Data, tallies: Tallies, cls: int, old: int, new: int, first: int, end: int, keeps: bool
) -> tuple[int, int]:
    """Return the change in minutes and in the guests' cost, if the class goes from time `old` to `new`.

    It covers rows `first` to `end`. With `keeps`, the keys are updated too.
    """
    idle, keys, meetings, minutes, cost = data.idle.rows, tallies.keys, tallies.meetings, 0, 0
    old_weeks, weeks = data.times.table[old, WEEKS], data.times.table[new, WEEKS]
    changed = (data.times.table[old, DAYS] | data.times.table[new, DAYS]) & data.idle.unlike_days
    while changed:
        day, more_minutes, more_cost = lowest_bit(changed), 0, 0
        changed &= changed - 1
        old_code = data.tallies.time_code[old] * (data.times.table[old, DAYS] >> day & 1)
        code = data.tallies.time_code[new] * (data.times.table[new, DAYS] >> day & 1)
        for index in range(first, end):
            row, seat = idle[index, ROW], idle[index, SEAT]
            if seat == NONE or meetings.seat_class[seat] == cls:
                key, alike, tally = (
                    keys[day, row],
                    data.tallies.week_set[row] if data.idle.has_odd_weeks else -1,
                    idle[index, TALLY],
                )
                new_key = wrapped(
                    key - (old_code if old_weeks & alike else 0) + (code if weeks & alike else 0)
                )
                before = look_up_date(data, tallies, key, tally, row, day, cls, old, 0)
                after = look_up_date(data, tallies, new_key, tally, row, day, cls, new, 0)
                more_minutes += data.idle.copies[index] * ((after & _MINUTES) - (before & _MINUTES))
                more_cost += data.idle.copies[index] * ((after >> MINUTE_BITS) - (before >> MINUTE_BITS))
                if keeps:
                    keys[day, row] = new_key
        minutes += more_minutes * data.idle.like_days[day]
        cost += more_cost * data.idle.like_days[day]
    return minutes, cost // data.idle.weeks


@kernel
def estimate_idle(data: Data, tallies: Tallies, cls: int) -> None:
    """Work out `idle_at` for the class's time options, as what each costs above the best."""
    first, end, now = data.idle.start[cls], data.idle.start[cls + 1], tallies.idle_meetings.time[cls]
    least = NEVER
    for time_option in range(data.time_options.start[cls], data.time_options.start[cls + 1]):
        time = data.time_options.time[time_option]
        minutes, cost = shift_idle(data, tallies, cls, now, time, first, end, False)
        tallies.idle_at[time_option] = idle_cost(data, minutes) + cost
        least = min(least, tallies.idle_at[time_option])
    for time_option in range(data.time_options.start[cls], data.time_options.start[cls + 1]):
        tallies.idle_at[time_option] -= least
