"""Tallies that are counted afresh from all their classes at every change."""

from soft_tt.solver.arrays.data import (
    BALANCE,
    CHAINED,
    FLAGS,
    KIND,
    LIMIT,
    MODE,
    PAIRS,
    ROOM_WISH,
    SPEC,
    Data,
)
from soft_tt.solver.jit.bundle import ReadOnly
from soft_tt.solver.jit.compiler import kernel
from soft_tt.solver.rules.codes import Code
from soft_tt.solver.rules.meetings import RuleMeetings, is_present
from soft_tt.solver.rules.pairs import in_window, may_overlap, pair_breaks, rule_holds


@kernel
def rooms_in_use(data: Data, meetings: RuleMeetings, tally: int) -> int:
    """Count the rooms of a tally's classes, and list them in `meetings.starts`."""
    count = 0
    for index in range(data.tallies.member_start[tally], data.tallies.member_start[tally + 1]):
        cls, place = data.tallies.member[index], 0
        room = meetings.starts[count] = meetings.room[cls]
        while meetings.starts[place] != room:
            place += 1
        count += (
            place == count
            and room != 0
            and is_present(data, meetings, index)
            and in_window(data, data.tallies.table[tally, SPEC], meetings.time[cls])
        )
    return count


@kernel
def _broken_pairs(data: Data, meetings: ReadOnly[RuleMeetings], tally: int) -> int:
    """Count the broken pairs of a rule on all classes of a person whose sections are not yet chosen."""
    spec, end, broken = data.tallies.table[tally, SPEC], data.tallies.member_start[tally + 1], 0
    kind = data.specs.table[spec, KIND]
    for index in range(data.tallies.member_start[tally], end):
        for later in range(index + 1, end if is_present(data, meetings, index) else 0):
            if is_present(data, meetings, later):
                a, b = data.tallies.member[index], data.tallies.member[later]
                are_one = data.rooms.mate_lead[a] == data.rooms.mate_lead[b] and (
                    kind == Code.NO_OVERLAP or kind == Code.SAME_ATTENDEES
                )
                is_waived = are_one or (kind == Code.SAME_ATTENDEES and may_overlap(data, a, b))
                if meetings.time[a] and meetings.time[b] and not is_waived:
                    broken += pair_breaks(
                        data, spec, meetings.time[a], meetings.room[a], meetings.time[b], meetings.room[b]
                    )
                if data.specs.table[spec, FLAGS] & CHAINED:
                    break
    return broken


@kernel
def _follows_none(data: Data, meetings: ReadOnly[RuleMeetings], tally: int) -> int:
    """Return 1 if all the members count, and none of them precedes the last."""
    first, last = data.tallies.member_start[tally], data.tallies.member_start[tally + 1] - 1
    for index in range(first, last + 1):
        time = meetings.time[data.tallies.member[index]]
        if not (
            time
            and is_present(data, meetings, index)
            and in_window(data, data.tallies.table[tally, SPEC], time)
        ):
            return 0
        if index < last and rule_holds(
            data, Code.PRECEDENCE, 0, time, meetings.time[data.tallies.member[last]]
        ):
            return 0
    return 1 if first < last else 0


@kernel
def _unevenness(data: Data, meetings: ReadOnly[RuleMeetings], tally: int) -> int:
    """Count the students who would have to move for alternative sections to be evenly filled."""
    students = places = above = below = 0
    for index in range(data.tallies.member_start[tally], data.tallies.member_start[tally + 1]):
        students += meetings.load[data.tallies.member[index]]
        places += data.courses.size[data.tallies.member[index]]
    for index in range(
        data.tallies.member_start[tally], data.tallies.member_start[tally + 1] if places else 0
    ):
        load, share = (
            meetings.load[data.tallies.member[index]],
            students * data.courses.size[data.tallies.member[index]],
        )
        above += max(0, load - (share + places - 1) // places)
        below += max(0, share // places - load)
    return max(above, below)


@kernel
def recount_excess(data: Data, meetings: RuleMeetings, tally: int) -> int:
    """Return the excess of a tally whose mode is WHOLE or a later one."""
    spec = data.tallies.table[tally, SPEC]
    if data.specs.table[spec, MODE] == BALANCE:
        return _unevenness(data, meetings, tally)
    if data.specs.table[spec, MODE] == PAIRS:
        return _broken_pairs(data, meetings, tally)
    if data.specs.table[spec, MODE] == ROOM_WISH:
        index = data.tallies.member_start[tally]
        room = meetings.room[data.tallies.member[index]] * is_present(data, meetings, index)
        return data.specs.room_wishes[data.specs.table[spec, LIMIT], room]
    if data.specs.table[spec, KIND] == Code.MAX_ROOMS:
        return max(0, rooms_in_use(data, meetings, tally) - data.specs.table[spec, LIMIT])
    if data.specs.table[spec, KIND] == Code.PRECEDENCE_OF_ANY:
        return _follows_none(data, meetings, tally)
    return 0
