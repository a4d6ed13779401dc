"""Zobrist hashing of dates, so that a date that has been met before is not measured again.

Each date of a tally has a key, which is the sum of a random code for each of its meetings. Moving a class
subtracts one code and adds another, and the new date's value is looked up by its key. Unlike a bit mask of
periods, this takes any times and lengths.
"""

from soft_tt.solver.arrays.data import (
    DAYS,
    DIVISOR,
    IDLE,
    MODE,
    NONE,
    PENALTY,
    SPEC,
    WEIGHT,
    Data,
)
from soft_tt.solver.jit.compiler import inlined, kernel
from soft_tt.solver.rules.dates import measure_date
from soft_tt.solver.rules.recounting import recount_excess
from soft_tt.solver.rules.tally_state import MEMO_SIZE, Tallies

# A date of idle time has its minutes in so many low bits, and above them its guests' cost times the weeks.
MINUTE_BITS = 12


@kernel
def measure_with(
    data: Data, tallies: Tallies, tally: int, row: int, day: int, cls: int, time: int, room: int
) -> int:
    """Measure a date of the tally, or with `row` NONE all of it, as if the class were at this place."""
    meetings = (
        tallies.idle_meetings
        if data.specs.table[data.tallies.table[tally, SPEC], MODE] == IDLE
        else tallies.meetings
    )
    kept_time, kept_room, meetings.time[cls], meetings.room[cls] = (
        meetings.time[cls],
        meetings.room[cls],
        time,
        room,
    )
    if row == NONE:
        value = recount_excess(data, meetings, tally)
    else:
        value = measure_date(data, meetings, tally, 1 << day, data.tallies.week_set[row])
        for index in range(data.idle.guest_start[tally], data.idle.guest_start[tally + 1]):
            guest = data.idle.guest[index]
            spec = data.tallies.table[guest, SPEC]
            if data.specs.table[spec, DAYS] >> day & 1:
                price = data.specs.table[spec, WEIGHT] * data.specs.table[spec, PENALTY] * data.idle.weeks
                excess = measure_date(data, meetings, guest, 1 << day, data.tallies.week_set[row])
                value += price // data.specs.table[spec, DIVISOR] * excess << MINUTE_BITS
    meetings.time[cls], meetings.room[cls] = kept_time, kept_room
    return value


@inlined
def look_up_date(
    data: Data, tallies: Tallies, key: int, tally: int, row: int, day: int, cls: int, time: int, room: int
) -> int:
    """Return the value of the date with this key, and measure it only if it is not in the cache."""
    index = (key >> 24) & (MEMO_SIZE - 1)
    if tallies.memo[index, 0] != key:
        tallies.memo[index, 1] = measure_with(data, tallies, tally, row, day, cls, time, room)
        tallies.memo[index, 0] = key
    return tallies.memo[index, 1]
