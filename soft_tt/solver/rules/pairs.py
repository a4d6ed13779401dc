"""The rules between two classes, and the clashes between their times."""

from soft_tt.solver.arrays.data import (
    APART,
    BACKWARDS,
    DAYS,
    END,
    END_EXCUSE,
    FIRST_EXCUSE,
    FLAGS,
    KIND,
    LIMIT,
    NONE,
    ON_ROOMS,
    QUALIFIED,
    START,
    WEEKS,
    Data,
)
from soft_tt.solver.jit.bits import bit_count, lowest_bit
from soft_tt.solver.jit.compiler import inlined, kernel
from soft_tt.solver.rules.codes import Code

_FIRST_RARE = Code.MAX_DAYS


@inlined
def gap(data: Data, a: int, b: int) -> int:
    """Return the minutes between two times: -1 if they overlap, or APART if they share no date."""
    return data.times.gaps[a, b]


@inlined
def too_far(data: Data, minutes: int, room_a: int, room_b: int) -> bool:
    """Say whether a gap is no overlap, yet too short for the walk."""
    return (minutes >= 0) & (minutes < data.rooms.travel[room_a, room_b])


@inlined
def find_link(data: Data, cls: int, other: int) -> int:
    """Return the link from one class to another, or NONE."""
    block = data.links.index[cls, other >> 5]
    bit = 1 << (other & 31)
    return (block >> 32) + bit_count(block & (bit - 1)) if block & bit else NONE


@inlined
def may_overlap(data: Data, cls: int, other: int) -> bool:
    """Say whether a `may_overlap` rule lists both. Either may be `data.classes`, which no rule lists."""
    if len(data.rooms.partner) == 0 or cls == data.classes:
        return False
    low, high = data.rooms.partner_start[cls], data.rooms.partner_start[cls + 1]
    while low < high:
        middle = (low + high) >> 1
        low, high = (middle + 1, high) if data.rooms.partner[middle] < other else (low, middle)
    return low < data.rooms.partner_start[cls + 1] and data.rooms.partner[low] == other


@inlined
def _precedes(data: Data, a: int, b: int) -> bool:
    one, other = data.times.first_date[a], data.times.first_date[b]
    return one < other if one != other else data.times.table[a, END] <= data.times.table[b, START]


@kernel
def _days_apart(data: Data, a: int, b: int) -> int:
    """Return the fewest days between a meeting of one time and a meeting of the other."""
    weeks_a, weeks_b, days_a, days_b = (
        data.times.table[a, WEEKS],
        data.times.table[b, WEEKS],
        data.times.ranked_days[a],
        data.times.ranked_days[b],
    )
    if weeks_a & weeks_b:
        apart = 0
        while not ((days_a << apart) & days_b or (days_b << apart) & days_a):
            apart += 1
        return apart
    least = APART
    for _ in range(2):  # from a's weeks on to b's next, and then the other way round
        weeks, last = weeks_a, 6
        while not days_a >> last:
            last -= 1
        while weeks:
            later = weeks_b >> lowest_bit(weeks)
            if later:
                least = min(least, 7 * lowest_bit(later) + lowest_bit(days_b) - last)
            weeks &= weeks - 1
        weeks_a, weeks_b, days_a, days_b = weeks_b, weeks_a, days_b, days_a
    return least


@kernel
def _rests(data: Data, eve: int, morning: int, minutes: int) -> bool:
    """Say whether the night from `eve` to `morning` is long enough, wherever they are on successive days."""
    times, days, next_days = data.times.table, data.times.ranked_days[eve], data.times.ranked_days[morning]
    within_a_week = (days << 1) & next_days != 0 and times[eve, WEEKS] & times[morning, WEEKS] != 0
    into_the_next = (days >> 6) & next_days != 0 and (times[eve, WEEKS] << 1) & times[morning, WEEKS] != 0
    return (
        not (within_a_week or into_the_next) or 24 * 60 - times[eve, END] + times[morning, START] >= minutes
    )


@kernel
def unexcused(data: Data, spec: int, days: int, weeks: int, start: int, end: int) -> int:
    """Return the minutes from `start` to `end` of a date, less those that the rule excuses."""
    minutes, excuses = end - start, data.specs.excuses
    for index in range(data.specs.table[spec, FIRST_EXCUSE], data.specs.table[spec, END_EXCUSE]):
        if excuses[index, DAYS] & days and excuses[index, WEEKS] & weeks:
            minutes -= max(0, min(end, excuses[index, END]) - max(start, excuses[index, START]))
    return max(0, minutes)


@inlined
def in_window(data: Data, spec: int, time: int) -> bool:
    """Say whether a time overlaps the window in which a spec applies."""
    times, window = data.times.table, data.specs.table
    return (
        (times[time, DAYS] & window[spec, DAYS] != 0)
        & (times[time, WEEKS] & window[spec, WEEKS] != 0)
        & (times[time, START] < window[spec, END])
        & (window[spec, START] < times[time, END])
    )


@inlined
def _common_rule_holds(data: Data, kind: int, minutes: int, a: int, b: int) -> bool:
    """Test a rule of a kind before `_FIRST_RARE`. These are compiled into the inner loops."""
    times = data.times.table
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
def _any_rule_holds(data: Data, kind: int, minutes: int, a: int, b: int) -> bool:
    times, spec = data.times.table, NONE
    if kind & BACKWARDS:
        a, b = b, a
    if kind & QUALIFIED:
        spec, minutes = minutes, data.specs.table[minutes, LIMIT]
        if not (in_window(data, spec, a) and in_window(data, spec, b)):
            return True
    kind, between = kind % BACKWARDS, gap(data, a, b)
    if kind == Code.MIN_DAYS_APART:
        return _days_apart(data, a, b) >= minutes
    if kind == Code.MAX_DAYS_APART:
        return _days_apart(data, a, b) <= minutes
    if kind == Code.MIN_GAP_AFTER:
        return (
            between == APART or times[b, END] <= times[a, START] or times[b, START] >= times[a, END] + minutes
        )
    if kind == Code.MIN_REST:
        return _rests(data, a, b, minutes) and _rests(data, b, a, minutes)
    if kind == Code.START_TOGETHER:
        return between != APART and times[a, START] == times[b, START] and times[a, DAYS] == times[b, DAYS]
    if kind == Code.BACK_TO_BACK:
        if between == APART or times[a, END] > times[b, START]:
            return False
        if spec != NONE:
            days, weeks = times[a, DAYS] & times[b, DAYS], times[a, WEEKS] & times[b, WEEKS]
            between = unexcused(data, spec, days & -days, weeks & -weeks, times[a, END], times[b, START])
        return between <= minutes
    if kind == Code.NO_OVERLAP:
        return between >= 0
    return _common_rule_holds(data, kind, minutes, a, b)


@inlined
def rule_holds(data: Data, kind: int, minutes: int, a: int, b: int) -> bool:
    """Say whether a rule holds with its two classes at times `a` and `b`."""
    if kind >= _FIRST_RARE:
        return _any_rule_holds(data, kind, minutes, a, b)
    return _common_rule_holds(data, kind, minutes, a, b)


@kernel
def rules_cost(data: Data, link: int, time: int, other_time: int) -> int:
    """Add up the rules of a link that two times break."""
    cost = 0
    if time and other_time:
        for rule in range(data.links.rule_start[link], data.links.rule_start[link + 1]):
            if not rule_holds(
                data, data.links.rule_kind[rule], data.links.rule_minutes[rule], time, other_time
            ):
                cost += data.links.rule_cost[rule]
    return cost


@inlined
def link_cost_at(data: Data, link: int, overlap_cost: int, time: int, other_time: int) -> int:
    """Return what a link costs with its class at `time` and the other at `other_time`, rooms apart."""
    cost = overlap_cost if gap(data, time, other_time) < 0 else 0
    if data.links.rule_start[link] < data.links.rule_start[link + 1]:
        cost += rules_cost(data, link, time, other_time)
    return cost


@kernel
def _any_room_rule_breaks(
    data: Data, kind: int, minutes: int, time: int, room: int, other_time: int, other_room: int
) -> bool:
    if kind & QUALIFIED:
        if not (in_window(data, minutes, time) and in_window(data, minutes, other_time)):
            return False
        kind, minutes = kind - QUALIFIED, data.specs.table[minutes, LIMIT]
    if kind == Code.BUILDING_GAP:
        here, there = data.rooms.building[room], data.rooms.building[other_room]
        return here != there and here != 0 and there != 0 and gap(data, time, other_time) < minutes
    if kind == Code.SAME_ROOM_IF_ADJACENT:
        return room != other_room and room != 0 and other_room != 0 and gap(data, time, other_time) == 0
    return _common_room_rule_breaks(data, kind, time, room, other_time, other_room)


@inlined
def _common_room_rule_breaks(
    data: Data, kind: int, time: int, room: int, other_time: int, other_room: int
) -> bool:
    if kind == Code.SAME_ATTENDEES:
        return too_far(data, gap(data, time, other_time), room, other_room)
    return other_time != 0 and (room == other_room) != (kind == Code.SAME_ROOM)


@inlined
def room_rule_breaks(data: Data, rule: int, time: int, room: int, other_time: int, other_room: int) -> bool:
    """Say whether a rule on rooms is broken with its two classes at these places."""
    kind = data.room_rules.kind[rule]
    if kind >= _FIRST_RARE:
        minutes = data.room_rules.minutes[rule]
        return gap(data, time, other_time) < data.room_rules.reach[rule] and _any_room_rule_breaks(
            data, kind, minutes, time, room, other_time, other_room
        )
    return _common_room_rule_breaks(data, kind, time, room, other_time, other_room)


@kernel
def pair_breaks(data: Data, spec: int, time: int, room: int, other_time: int, other_room: int) -> bool:
    """Say whether two placed classes break a spec. It serves pairs that have no rule on their link."""
    kind = data.specs.table[spec, KIND]
    if data.specs.table[spec, FLAGS] & ON_ROOMS:
        if _any_room_rule_breaks(data, kind + QUALIFIED, spec, time, room, other_time, other_room):
            return True
        if kind != Code.SAME_ATTENDEES:
            return False
        kind = Code.NO_OVERLAP
    return not _any_rule_holds(data, kind + QUALIFIED, spec, time, other_time)
