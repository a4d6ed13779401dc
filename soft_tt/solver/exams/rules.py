"""The running costs of rules between two exams, and of limits on a student's exams in a run of days."""

from soft_tt.solver.exams.data import DIFFERENT_ROOMS, NO_ROOM_TEST, SAME_ROOMS, Session
from soft_tt.solver.exams.slots import holds_room
from soft_tt.solver.exams.state import ExamState, Seating
from soft_tt.solver.jit.bundle import ReadOnly
from soft_tt.solver.jit.compiler import inlined, kernel

# What `_compare_rooms` can find, as bits.
_INSIDE, _OUTSIDE, _OTHER_BUILDING = 1, 2, 4


@kernel
def _compare_rooms(session: Session, now: ReadOnly[Seating], exam: int, other: int) -> int:
    """Say where the main rooms of an exam lie, against those of the other."""
    parts, building, found = session.parts, session.halls.building, 0
    for piece in range(parts.piece_start[exam], parts.piece_start[exam] + now.pieces[exam]):
        if parts.is_main[now.part[piece]]:
            found |= _INSIDE if holds_room(session, now, other, now.room[piece], True) else _OUTSIDE
            for theirs in range(parts.piece_start[other], parts.piece_start[other] + now.pieces[other]):
                if (
                    parts.is_main[now.part[theirs]]
                    and building[now.room[theirs]] != building[now.room[piece]]
                ):
                    found |= _OTHER_BUILDING
    return found


@kernel
def is_broken(session: Session, now: ReadOnly[Seating], rule: int) -> bool:
    """Say whether both exams of a rule have a period, and break it."""
    rules = session.rules
    first, second, test = rules.first[rule], rules.second[rule], rules.room_test[rule]
    row = rules.table[rule] + now.period[session.block_of[first]]
    if not rules.is_broken[row, now.period[session.block_of[second]]]:
        return False
    if test == NO_ROOM_TEST:
        return True
    found = _compare_rooms(session, now, first, second)
    if test == SAME_ROOMS:
        return found & _compare_rooms(session, now, second, first) & _OUTSIDE != 0
    return found & (_INSIDE if test == DIFFERENT_ROOMS else _OTHER_BUILDING) != 0


@inlined
def rule_cost(session: Session, now: ReadOnly[Seating], block: int) -> int:
    """Add up the rules that a block breaks."""
    rules, cost = session.rules, 0
    for index in range(rules.start[block], rules.start[block + 1]):
        if is_broken(session, now, rules.of_block[index]):
            cost += rules.cost[rules.of_block[index]]
    return cost


@kernel
def shift_loads(session: Session, state: ExamState, block: int, source: int, target: int) -> int:
    """Move a block's exams between two periods in its students' counts. Returns the change in cost."""
    loads, in_run, change = session.loads, state.in_run, 0
    for index in range(loads.start[block], loads.start[block + 1]):
        load = loads.of_block[index]
        limit, too_many = loads.limit[load], loads.most[load] + 1
        for run in range(loads.first_run[limit, source], loads.end_run[limit, source]):
            if in_run[load, run] == too_many:
                change -= loads.cost[load]
            in_run[load, run] -= 1
        for run in range(loads.first_run[limit, target], loads.end_run[limit, target]):
            in_run[load, run] += 1
            if in_run[load, run] == too_many:
                change += loads.cost[load]
    return change
