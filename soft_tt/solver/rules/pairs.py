"""How two classes get in each other's way."""

from soft_tt.solver.arrays.data import APART, BACKWARDS, DAYS, END, NONE, START, WEEKS, Data
from soft_tt.solver.jit.bits import bit_count
from soft_tt.solver.jit.compiler import inlined, kernel
from soft_tt.solver.rules.codes import Code


@inlined
def gap(data: Data, a: int, b: int) -> int:
    return data.gaps[a, b]


@inlined
def too_far(data: Data, minutes: int, room_a: int, room_b: int) -> bool:
    """Whether a gap is no overlap, yet too short for the walk."""
    return (minutes >= 0) & (minutes < data.travel[room_a, room_b])


@inlined
def find_link(data: Data, cls: int, other: int) -> int:
    block = data.link_index[cls, other >> 5]
    bit = 1 << (other & 31)
    return (block >> 32) + bit_count(block & (bit - 1)) if block & bit else NONE


@inlined
def _precedes(data: Data, a: int, b: int) -> bool:
    times = data.times
    week_a, week_b = times[a, WEEKS] & -times[a, WEEKS], times[b, WEEKS] & -times[b, WEEKS]
    day_a, day_b = times[a, DAYS] & -times[a, DAYS], times[b, DAYS] & -times[b, DAYS]
    if week_a != week_b:
        return week_a < week_b
    return day_a < day_b if day_a != day_b else times[a, END] <= times[b, START]


@inlined
def tie_holds(data: Data, kind: int, minutes: int, a: int, b: int) -> bool:
    times = data.times
    if kind >= BACKWARDS:
        kind, a, b = kind - BACKWARDS, b, a
    if kind == Code.SAME_DAYS or kind == Code.SAME_WEEKS:
        column = DAYS if kind == Code.SAME_DAYS else WEEKS
        both = times[a, column] & times[b, column]
        return (both == times[a, column]) | (both == times[b, column])
    if kind == Code.DIFFERENT_DAYS:
        return times[a, DAYS] & times[b, DAYS] == 0
    if kind == Code.WORK_DAY:
        span = max(times[a, END], times[b, END]) - min(times[a, START], times[b, START])
        return (span <= minutes) | (gap(data, a, b) == APART)
    if kind == Code.MIN_GAP:
        return gap(data, a, b) >= minutes
    if kind == Code.SAME_TIME:
        return (times[a, START] - times[b, START]) * (times[a, END] - times[b, END]) <= 0
    if kind == Code.PRECEDENCE:
        return _precedes(data, a, b)
    if kind == Code.SAME_START:
        return times[a, START] == times[b, START]
    if kind == Code.DIFFERENT_TIME:
        return (times[a, END] <= times[b, START]) | (times[b, END] <= times[a, START])
    if kind == Code.DIFFERENT_WEEKS:
        return times[a, WEEKS] & times[b, WEEKS] == 0
    return gap(data, a, b) < 0


@kernel
def ties_cost(data: Data, link: int, time: int, other_time: int) -> int:
    cost = 0
    if time and other_time:
        for tie in range(data.tie_start[link], data.tie_start[link + 1]):
            if not tie_holds(data, data.tie_kind[tie], data.tie_minutes[tie], time, other_time):
                cost += data.tie_cost[tie]
    return cost


@inlined
def link_cost_at(data: Data, link: int, overlap_cost: int, time: int, other_time: int) -> int:
    """What a link costs with its class at `time` and the other at `other_time`, rooms apart."""
    cost = overlap_cost if gap(data, time, other_time) < 0 else 0
    if data.tie_start[link] < data.tie_start[link + 1]:
        cost += ties_cost(data, link, time, other_time)
    return cost


@inlined
def room_tie_breaks(data: Data, tie: int, time: int, room: int, other_time: int, other_room: int) -> bool:
    kind = data.room_tie_kind[tie]
    if kind == Code.SAME_ATTENDEES:
        return too_far(data, gap(data, time, other_time), room, other_room)
    return other_time != 0 and (room == other_room) != (kind == Code.SAME_ROOM)
