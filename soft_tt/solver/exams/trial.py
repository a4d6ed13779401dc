"""A move that is being built, and the attempt to make it.

The caller prices the change of periods, which is cheap. Only a move that may still be accepted gets rooms.
"""

import math

from soft_tt.solver.arrays.ranges import zeros
from soft_tt.solver.arrays.rng import Rng, random_below
from soft_tt.solver.exams.data import FORBIDDEN, NONE, Session
from soft_tt.solver.exams.graph import cost_in, shift_block, students_between
from soft_tt.solver.exams.room_choice import seat
from soft_tt.solver.exams.rules import is_broken, rule_cost, shift_loads
from soft_tt.solver.exams.slots import seat_as_in, unseat
from soft_tt.solver.exams.state import ExamState, Seating, copy_pieces, empty_seating
from soft_tt.solver.jit.bundle import Bundle, Ints, Longs, ReadOnly
from soft_tt.solver.jit.compiler import inlined, kernel

AS_SAVED = -2  # in place of a hint: the block first tries the rooms that it has in `ExamTrial.saved`
MADE, TOO_DEAR, NO_SEATS, BREAKS_RULE, BREAKS_LOAD = range(5)  # how an attempt ended


class ExamTrial(Bundle):
    """Blocks with the periods that they are to take, and what is needed to undo the attempt."""

    size: int
    serial: int
    change: int  # in cost, after a move that was made
    culprit: int  # the other block of the hard rule that ended an attempt
    block: Ints
    target: Ints
    hint: Ints  # a room to start in, NONE or AS_SAVED
    own_cost: Longs
    joined: Longs  # by block: the serial number of the last trial that held it
    saved: Seating
    rng: Rng


def empty_trial(session: Session, rng: Rng) -> ExamTrial:
    blocks = len(session.blocks.size)
    lists = {name: zeros(blocks) for name in ("block", "target", "hint", "own_cost", "joined")}
    return ExamTrial(saved=empty_seating(session), rng=rng, **lists)


@inlined
def begin(trial: ExamTrial) -> None:
    trial.size = 0
    trial.serial += 1


@inlined
def is_in(trial: ReadOnly[ExamTrial], block: int) -> bool:
    return trial.joined[block] == trial.serial


@inlined
def enter(trial: ExamTrial, block: int, period: int, hint: int) -> None:
    """Add a block that is not yet in the trial."""
    trial.block[trial.size], trial.target[trial.size], trial.hint[trial.size] = block, period, hint
    trial.joined[block] = trial.serial
    trial.size += 1


@inlined
def _pair_cost(session: Session, first: int, second: int) -> int:
    if first == second and first < session.periods:
        return session.proximity.clash
    return session.proximity.cost[first, second]


@kernel
def price_periods(session: Session, state: ReadOnly[ExamState], trial: ReadOnly[ExamTrial]) -> int:
    """Price any trial's change of periods. The common moves have quicker formulas of their own."""
    period, change = state.now.period, 0
    for index in range(trial.size):
        block, new = trial.block[index], trial.target[index]
        old = period[block]
        change += (
            cost_in(session, state, block, new) + _pair_cost(session, new, new) * state.crowd[block, new]
        )
        change -= (
            cost_in(session, state, block, old) + _pair_cost(session, old, old) * state.crowd[block, old]
        )
        for before in range(index):
            was, goes = period[trial.block[before]], trial.target[before]
            correction = _pair_cost(session, new, goes) - _pair_cost(session, new, was)
            correction -= _pair_cost(session, old, goes) - _pair_cost(session, old, was)
            change += students_between(session, block, trial.block[before]) * correction
    return change


@kernel
def _has_earlier_rooms(session: Session, state: ReadOnly[ExamState], exam: int) -> bool:
    first, now, key = session.parts.piece_start[exam], state.now, 0
    for piece in range(first, first + now.pieces[exam]):
        before = first
        while now.room[before] != now.room[piece]:
            before += 1
        if before == piece:
            key += session.halls.key[now.room[piece]]
    return key == state.earlier.room_key[exam]


@kernel
def _moved_exams(session: Session, state: ReadOnly[ExamState], block: int) -> int:
    """Count the exams of a placed block whose period or rooms differ from their earlier ones."""
    earlier, moved = state.earlier, 0
    for exam in range(session.blocks.exam_start[block], session.blocks.exam_start[block + 1]):
        has_stayed = earlier.period[exam] == state.now.period[block] and _has_earlier_rooms(
            session, state, exam
        )
        if earlier.has_place[exam] and not has_stayed:
            moved += 1
    return moved


@kernel
def _seat_block(session: Session, state: ExamState, trial: ExamTrial, index: int) -> int:
    """Seat the exams of one entry of the trial. Returns the cost, or NONE if one does not fit."""
    block, period, hint, total = trial.block[index], trial.target[index], trial.hint[index], 0
    earlier, first = state.earlier, session.blocks.exam_start[block]
    count = session.blocks.exam_start[block + 1] - first
    # The largest exam goes first. But one that must share its rooms may fit only if another has its turn.
    lead = random_below(trial.rng, count) if count > 1 and hint >= 0 else 0
    for turn in range(lead, lead + count):
        exam = first + (turn if turn < count else turn - count)
        if session.parts.start[exam] < session.parts.start[exam + 1]:
            cost = NONE
            is_back = hint == NONE and earlier.stays_near and earlier.period[exam] == period
            if hint == AS_SAVED or is_back or earlier.keeps_rooms[exam]:
                cost = seat_as_in(
                    session, state, trial.saved if hint == AS_SAVED else earlier.seating, exam, period
                )
            if cost == NONE:
                cost = seat(session, state, trial.rng, exam, period, max(NONE, hint))
                if cost == NONE or (
                    earlier.keeps_rooms[exam] and not _has_earlier_rooms(session, state, exam)
                ):
                    return NONE
            total += cost
    return total


@kernel
def _undo(session: Session, state: ExamState, trial: ReadOnly[ExamTrial]) -> None:
    exam_start, period = session.blocks.exam_start, state.now.period
    for index in range(trial.size):
        block = trial.block[index]
        for exam in range(exam_start[block], exam_start[block + 1]):
            unseat(session, state, exam, period[block])
    for index in range(trial.size):
        block = trial.block[index]
        period[block] = trial.saved.period[block]
        if period[block] < session.periods:
            for exam in range(exam_start[block], exam_start[block + 1]):
                seat_as_in(session, state, trial.saved, exam, period[block])


@kernel
def _culprit(session: Session, state: ReadOnly[ExamState], block: int) -> int:
    """Find the other block of a hard rule that this one breaks. It may be the block itself."""
    rules = session.rules
    for index in range(rules.start[block], rules.start[block + 1]):
        rule = rules.of_block[index]
        if rules.cost[rule] >= FORBIDDEN and is_broken(session, state.now, rule):
            return session.block_of[rules.first[rule]] + session.block_of[rules.second[rule]] - block
    return block


@kernel
def attempt(session: Session, state: ExamState, trial: ExamTrial, change: int, threshold: float) -> int:
    """Make the trial's move if it breaks nothing and costs at most `threshold`. Returns how that ended.

    `change` is the price of its periods. Afterwards the state is consistent either way.
    """
    if change >= FORBIDDEN:
        return TOO_DEAR
    now, exam_start, price, moves = state.now, session.blocks.exam_start, state.earlier.price, 0
    for index in range(trial.size):
        block = trial.block[index]
        trial.saved.period[block] = now.period[block]
        if now.period[block] < session.periods:
            change -= rule_cost(session, now, block)
            if state.earlier.stays_near:
                moves -= _moved_exams(session, state, block)
            for exam in range(exam_start[block], exam_start[block + 1]):
                copy_pieces(session, now, trial.saved, exam)
                change -= unseat(session, state, exam, now.period[block])
            now.period[block] = session.periods
    ending = MADE
    for index in range(trial.size):
        block = trial.block[index]
        now.period[block] = trial.target[index]
        if now.period[block] < session.periods:
            cost = _seat_block(session, state, trial, index)
            if cost == NONE:
                ending = NO_SEATS
                break
            cost += rule_cost(session, now, block)
            if cost >= FORBIDDEN:
                ending, trial.culprit = BREAKS_RULE, _culprit(session, state, block)
                break
            moved = _moved_exams(session, state, block) if state.earlier.stays_near else 0
            trial.own_cost[index] = cost + math.ceil(price * moved)
            change += cost
            moves += moved
            if change + price * moves - state.load_cost > threshold:
                ending = TOO_DEAR
                break
    load_change = 0
    if ending == MADE:
        load_change = _shift_all_loads(session, state, trial, True)
        if load_change >= FORBIDDEN or change + load_change + price * moves > threshold:
            ending = BREAKS_LOAD if load_change >= FORBIDDEN else TOO_DEAR
            _shift_all_loads(session, state, trial, False)
    if ending != MADE:
        _undo(session, state, trial)
        return ending
    trial.change = change + load_change
    state.cost += trial.change
    state.load_cost += load_change
    state.moved += moves
    _commit(session, state, trial)
    return MADE


@inlined
def _shift_all_loads(session: Session, state: ExamState, trial: ReadOnly[ExamTrial], is_forward: bool) -> int:
    change = 0
    for index in range(trial.size if len(session.loads.most) else 0):
        block = trial.block[index]
        old, new = trial.saved.period[block], trial.target[index]
        if old != new:
            change += shift_loads(
                session, state, block, old if is_forward else new, new if is_forward else old
            )
    return change


@inlined
def _commit(session: Session, state: ExamState, trial: ReadOnly[ExamTrial]) -> None:
    for index in range(trial.size):
        block = trial.block[index]
        old, new = trial.saved.period[block], trial.target[index]
        state.own_cost[block] = trial.own_cost[index]
        if old != new:
            shift_block(session, state, block, old, new)
            exams = session.blocks.exam_start[block + 1] - session.blocks.exam_start[block]
            if old == session.periods:
                state.unplaced -= exams
            elif new == session.periods:
                state.unplaced += exams
