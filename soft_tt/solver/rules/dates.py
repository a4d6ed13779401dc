"""Rules on the days of a group of classes: max_days, max_day_load, max_breaks and max_block."""

from soft_tt.solver.arrays.data import DAYS, END, START, WEEKS, Data
from soft_tt.solver.arrays.layout import Layout
from soft_tt.solver.jit.bits import bit_count
from soft_tt.solver.jit.bundle import Bundle, Ints, ReadOnly
from soft_tt.solver.jit.compiler import inlined, kernel
from soft_tt.solver.rules.codes import Code

ANY = -1  # every day, or every week


class Day(Bundle):
    """Scratch space for the meetings of one date, in order."""

    starts: Ints
    ends: Ints


@kernel
def _excess_on(data: Data, day: Day, layout: ReadOnly[Layout], group: int, days: int, weeks: int) -> int:
    starts, ends, limit = day.starts, day.ends, data.group_limit[group]
    meetings = minutes = 0
    for index in range(data.member_start[group], data.member_start[group + 1]):
        time = layout.time[data.member[index]]
        if data.times[time, DAYS] & days and data.times[time, WEEKS] & weeks:
            start, end = data.times[time, START], data.times[time, END]
            minutes += end - start
            place = meetings
            while place and starts[place - 1] > start:
                starts[place], ends[place] = starts[place - 1], ends[place - 1]
                place -= 1
            starts[place], ends[place] = start, end
            meetings += 1
    if data.group_kind[group] == Code.MAX_DAY_LOAD:
        return max(0, minutes - limit)
    blocks = long_blocks = index = 0
    while index < meetings:
        first, end = starts[index], ends[index]
        index += 1
        while index < meetings and starts[index] <= end + data.group_pause[group]:
            end = max(end, ends[index])
            index += 1
        blocks += 1
        long_blocks += starts[index - 1] > first and end - first > limit
    return max(0, blocks - 1 - limit) if data.group_kind[group] == Code.MAX_BREAKS else long_blocks


@kernel
def group_excess(data: Data, day: Day, layout: ReadOnly[Layout], group: int, days: int, weeks: int) -> int:
    """By how much the group is over its limit, summed over the given dates."""
    used_days = 0
    for index in range(data.member_start[group], data.member_start[group + 1]):
        used_days |= data.times[layout.time[data.member[index]], DAYS]
    if data.group_kind[group] == Code.MAX_DAYS:
        return max(0, bit_count(used_days) - data.group_limit[group])
    excess = 0
    days &= used_days
    while days:
        for index in range(data.week_start[group], data.week_start[group + 1]):
            alike = data.week_set[index]
            if alike & weeks:
                excess += bit_count(alike) * _excess_on(data, day, layout, group, days & -days, alike)
        days &= days - 1
    return excess


@inlined
def group_cost(data: Data, group: int, excess: int) -> int:
    return data.rule_weight * (data.group_penalty[group] * excess // data.group_divisor[group])
