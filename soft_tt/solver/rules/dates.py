"""Measures one date of a rule on many classes, such as a limit on a day's hours or gaps."""

from soft_tt.solver.arrays.data import (
    BY_DAY_USED,
    DAYS,
    END,
    FLAGS,
    KIND,
    LIMIT,
    NONE,
    OTHER_LIMIT,
    PENALTY,
    SPEC,
    START,
    WEEKS,
    Data,
)
from soft_tt.solver.jit.compiler import kernel
from soft_tt.solver.rules.codes import Code
from soft_tt.solver.rules.meetings import RuleMeetings, is_present
from soft_tt.solver.rules.pairs import in_window, unexcused


@kernel
def _gather(data: Data, meetings: RuleMeetings, tally: int, days: int, weeks: int) -> int:
    """List a tally's meetings on one date in order of time, in the scratch space. Returns their number."""
    starts, ends, buildings, count = meetings.starts, meetings.ends, meetings.buildings, 0
    for index in range(data.tallies.member_start[tally], data.tallies.member_start[tally + 1]):
        time = meetings.time[data.tallies.member[index]]
        if (
            data.times.table[time, DAYS] & days
            and data.times.table[time, WEEKS] & weeks
            and is_present(data, meetings, index)
            and in_window(data, data.tallies.table[tally, SPEC], time)
        ):
            start, end, building = (
                data.times.table[time, START],
                data.times.table[time, END],
                data.rooms.building[meetings.room[data.tallies.member[index]]],
            )
            place, order = count, (start << 12 | end) << 16 | building
            while place and (starts[place - 1] << 12 | ends[place - 1]) << 16 | buildings[place - 1] > order:
                starts[place], ends[place], buildings[place] = (
                    starts[place - 1],
                    ends[place - 1],
                    buildings[place - 1],
                )
                place -= 1
            starts[place], ends[place], buildings[place] = start, end, building
            count += 1
    return count


@kernel
def measure_date(data: Data, meetings: RuleMeetings, tally: int, days: int, weeks: int) -> int:
    """Return the excess on a date or, for a weekly rule, what the date adds to the week's sum.

    The result is cached by the spec and the meetings' hours and buildings, so it may depend on nothing
    else.
    """
    count, spec = _gather(data, meetings, tally, days, weeks), data.tallies.table[tally, SPEC]
    kind, limit, other = (
        data.specs.table[spec, KIND],
        data.specs.table[spec, LIMIT],
        data.specs.table[spec, OTHER_LIMIT],
    )
    if count == 0 or data.specs.table[spec, FLAGS] & BY_DAY_USED:
        return min(1, count)
    starts, ends, opens = meetings.starts, meetings.ends, data.specs.table[spec, START]
    load = idle = lone = changes = building = long_blocks = breaks = 0
    first = last = starts[0]
    end, longest_pause = ends[0], starts[0] - opens
    for index in range(count):
        pause = starts[index] - end
        load += ends[index] - starts[index]
        longest_pause = max(longest_pause, pause)
        if pause > 0:
            idle += max(0, unexcused(data, spec, days, weeks, end, starts[index]) - data.idle.pause)
        if pause > other:
            breaks += 1
            long_blocks += last > first and end - first > limit
            first = starts[index]
        lone += (index == 0 or pause > limit) and (
            index + 1 == count or starts[index + 1] - ends[index] > limit
        )
        if meetings.buildings[index]:
            changes += building != 0 and building != meetings.buildings[index]
            building = meetings.buildings[index]
        last, end = starts[index], max(end, ends[index])
    if kind == Code.MAX_DAY_LOAD:
        return max(0, load - limit)
    if kind == Code.MIN_DAY_LOAD:
        missing = max(0, limit - load)
        # A hard minimum is also met by emptying the day, and the search must see it come nearer to that.
        return min(missing, load) if data.specs.table[spec, PENALTY] == NONE else missing
    if kind == Code.MAX_LONG_DAYS:
        return int(load > other)
    if kind == Code.MAX_LONG_SPANS:
        return int(end - starts[0] > other)
    if kind == Code.MAX_BUSY:
        busy = end = 0
        for index in range(count):
            if ends[index] > end:
                busy += unexcused(data, spec, days, weeks, max(end, starts[index]), ends[index])
                end = ends[index]
        return busy
    if kind == Code.MAX_DAY_CLASSES:
        return max(0, count - limit)
    if kind == Code.MAX_BREAKS:
        return max(0, breaks - limit)
    if kind == Code.MAX_BLOCK:
        return long_blocks + (last > first and end - first > limit)
    if kind == Code.MAX_IDLE:
        return max(0, idle - limit)
    if kind == Code.MAX_WEEKLY_IDLE:
        return idle
    if kind == Code.LUNCH:
        return int(max(longest_pause, data.specs.table[spec, END] - end) < limit)
    if kind == Code.NO_LONE_CLASS:
        return lone
    if kind == Code.MAX_LATE_STARTS:
        late = unexcused(data, spec, days, weeks, opens, starts[0])
        return limit + 1 if late > other else min(1, late)
    if kind == Code.MAX_BUILDING_CHANGES:
        return max(0, changes - limit)
    return changes if kind == Code.MAX_WEEKLY_BUILDING_CHANGES else 0
