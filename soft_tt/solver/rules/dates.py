"""Rules on the days of a group of classes: max_days, max_day_load, max_breaks and max_block."""

from soft_tt.solver.arrays.data import DAYS, END, MAX_BREAKS, MAX_DAY_LOAD, MAX_DAYS, NONE, START, WEEKS, Data
from soft_tt.solver.jit.bits import bit_count
from soft_tt.solver.jit.compiler import inlined, kernel
from soft_tt.solver.timetable.state import Layout, State

ANY = -1  # every day, or every week


@kernel
def _excess_on(data: Data, state: State, layout: Layout, group: int, day: int, weeks: int) -> int:
    starts, ends, limit = state.day_starts, state.day_ends, data.group_limit[group]
    meetings = minutes = 0
    for index in range(data.member_start[group], data.member_start[group + 1]):
        time = layout.time[data.member[index]]
        if data.times[time, DAYS] & day and data.times[time, WEEKS] & weeks:
            start, end = data.times[time, START], data.times[time, END]
            minutes += end - start
            place = meetings
            while place and starts[place - 1] > start:
                starts[place], ends[place] = starts[place - 1], ends[place - 1]
                place -= 1
            starts[place], ends[place] = start, end
            meetings += 1
    if data.group_kind[group] == MAX_DAY_LOAD:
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
    return max(0, blocks - 1 - limit) if data.group_kind[group] == MAX_BREAKS else long_blocks


@kernel
def group_excess(data: Data, state: State, layout: Layout, group: int, days: int, weeks: int) -> int:
    """By how much the group is over its limit, summed over the given dates."""
    used_days = 0
    for index in range(data.member_start[group], data.member_start[group + 1]):
        used_days |= data.times[layout.time[data.member[index]], DAYS]
    if data.group_kind[group] == MAX_DAYS:
        return max(0, bit_count(used_days) - data.group_limit[group])
    excess = 0
    days &= used_days
    while days:
        for index in range(data.week_start[group], data.week_start[group + 1]):
            alike = data.week_set[index]
            if alike & weeks:
                excess += bit_count(alike) * _excess_on(data, state, layout, group, days & -days, alike)
        days &= days - 1
    return excess


@inlined
def group_cost(data: Data, group: int, excess: int) -> int:
    return data.rule_weight * (data.group_penalty[group] * excess // data.group_divisor[group])


@kernel
def broken_group(data: Data, state: State, cls: int, time: int, counts_breaks: bool) -> int:
    """A hard group that would be broken with the class at this time in the trial, or NONE."""
    trial, found, days, weeks = state.trial, NONE, data.times[time, DAYS], data.times[time, WEEKS]
    before, trial.time[cls] = trial.time[cls], time
    for index in range(data.class_group_start[cls], data.class_group_start[cls + 1]):
        group = data.class_group[index]
        counts = data.group_penalty[group] == NONE and (counts_breaks or data.group_kind[group] != MAX_BREAKS)
        if counts and group_excess(data, state, trial, group, days, weeks):
            found = group
            break
    trial.time[cls] = before
    return found


@kernel
def regroup(data: Data, state: State, cls: int) -> None:
    """Bring the running costs up to date with the groups of a class that has moved."""
    for index in range(data.class_group_start[cls], data.class_group_start[cls + 1]):
        group = data.class_group[index]
        before, after = state.group_excess[group], group_excess(data, state, state.now, group, ANY, ANY)
        state.group_excess[group] = after
        if data.group_penalty[group] == NONE:
            state.broken += after - before
        else:
            state.cost += group_cost(data, group, after) - group_cost(data, group, before)
