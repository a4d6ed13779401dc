"""Tallies that are counted afresh from all their classes."""

from soft_tt.solver.arrays.data import BALANCE, CHAINED, FLAGS, KIND, LIMIT, MODE, PAIRS, TERMS, Data
from soft_tt.solver.jit.bundle import ReadOnly
from soft_tt.solver.jit.compiler import kernel
from soft_tt.solver.rules.codes import Code
from soft_tt.solver.rules.pairs import in_window, may_overlap, pair_breaks, tie_holds
from soft_tt.solver.rules.sheet import RuleMeetings, is_present


@kernel
def rooms_in_use(data: Data, sheet: RuleMeetings, tally: int) -> int:
    """Lists them in `sheet.starts`."""
    count = 0
    for index in range(data.member_start[tally], data.member_start[tally + 1]):
        cls, place = data.member[index], 0
        room = sheet.starts[count] = sheet.room[cls]
        while sheet.starts[place] != room:
            place += 1
        count += (
            place == count
            and room != 0
            and is_present(data, sheet, index)
            and in_window(data, data.tally[tally, TERMS], sheet.time[cls])
        )
    return count


@kernel
def _broken_pairs(data: Data, sheet: ReadOnly[RuleMeetings], tally: int) -> int:
    """A rule between every two classes of a person whose sections are not yet chosen."""
    terms, end, broken = data.tally[tally, TERMS], data.member_start[tally + 1], 0
    kind = data.terms[terms, KIND]
    for index in range(data.member_start[tally], end):
        for later in range(index + 1, end if is_present(data, sheet, index) else 0):
            if is_present(data, sheet, later):
                a, b = data.member[index], data.member[later]
                are_one = data.mate_lead[a] == data.mate_lead[b] and (
                    kind == Code.NO_OVERLAP or kind == Code.SAME_ATTENDEES
                )
                is_waived = are_one or (kind == Code.SAME_ATTENDEES and may_overlap(data, a, b))
                if sheet.time[a] and sheet.time[b] and not is_waived:
                    broken += pair_breaks(
                        data, terms, sheet.time[a], sheet.room[a], sheet.time[b], sheet.room[b]
                    )
                if data.terms[terms, FLAGS] & CHAINED:
                    break
    return broken


@kernel
def _follows_none(data: Data, sheet: ReadOnly[RuleMeetings], tally: int) -> int:
    """Returns 1 if all the members count, and none of them precedes the last."""
    first, last = data.member_start[tally], data.member_start[tally + 1] - 1
    for index in range(first, last + 1):
        time = sheet.time[data.member[index]]
        if not (time and is_present(data, sheet, index) and in_window(data, data.tally[tally, TERMS], time)):
            return 0
        if index < last and tie_holds(data, Code.PRECEDENCE, 0, time, sheet.time[data.member[last]]):
            return 0
    return 1 if first < last else 0


@kernel
def _unevenness(data: Data, sheet: ReadOnly[RuleMeetings], tally: int) -> int:
    students = places = above = below = 0
    for index in range(data.member_start[tally], data.member_start[tally + 1]):
        students += sheet.load[data.member[index]]
        places += data.size[data.member[index]]
    for index in range(data.member_start[tally], data.member_start[tally + 1] if places else 0):
        load, share = sheet.load[data.member[index]], students * data.size[data.member[index]]
        above += max(0, load - (share + places - 1) // places)
        below += max(0, share // places - load)
    return max(above, below)


@kernel
def whole_excess(data: Data, sheet: RuleMeetings, tally: int) -> int:
    terms = data.tally[tally, TERMS]
    if data.terms[terms, MODE] == BALANCE:
        return _unevenness(data, sheet, tally)
    if data.terms[terms, MODE] == PAIRS:
        return _broken_pairs(data, sheet, tally)
    if data.terms[terms, KIND] == Code.MAX_ROOMS:
        return max(0, rooms_in_use(data, sheet, tally) - data.terms[terms, LIMIT])
    if data.terms[terms, KIND] == Code.PRECEDENCE_OF_ANY:
        return _follows_none(data, sheet, tally)
    return 0
