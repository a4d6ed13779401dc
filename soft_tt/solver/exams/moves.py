"""The moves of the annealing. Each builds a trial and returns the price of its periods, or HARD to give up.

The moves follow Van Bulck, Goossens and Schaerf (2023). A move is given up as soon as its price so far, less
what its blocks pay for rooms and rules, exceeds `limit`. This is the gain criterion of Lin and Kernighan: a
good move is still found when it starts from the block that gains most.
"""

from soft_tt.solver.arrays.rng import random_below, random_between
from soft_tt.solver.exams.data import HARD, NONE, Session
from soft_tt.solver.exams.graph import cost_in, students_between
from soft_tt.solver.exams.state import ExamState
from soft_tt.solver.exams.trial import AS_SAVED, ExamTrial, begin, enter, is_in
from soft_tt.solver.jit.bits import lowest_bit, wrapped
from soft_tt.solver.jit.bundle import ReadOnly
from soft_tt.solver.jit.compiler import inlined, kernel

_MOST_KICKED = 2  # blocks; more would hardly ever all find cheap periods


@kernel
def enter_neighbours(
    session: Session, state: ReadOnly[ExamState], trial: ExamTrial, block: int, source: int, target: int
) -> None:
    """Send to `target` every block in `source` that shares students with this one."""
    for word in range(session.words):
        bits = session.graph.bits[block, word] & state.members[source, word]
        while bits:
            bit = lowest_bit(bits)
            bits ^= wrapped(1 << bit)
            if not is_in(trial, 64 * word + bit):
                enter(trial, 64 * word + bit, target, NONE)


@inlined
def _exchange_price(session: Session, state: ReadOnly[ExamState], block: int, old: int, new: int) -> int:
    """Price a block's change of period, if its neighbours in both periods change too."""
    across = session.proximity.cost[old, new] * (state.crowd[block, new] - state.crowd[block, old])
    return cost_in(session, state, block, new) - cost_in(session, state, block, old) + across


@kernel
def kempe_chain(
    session: Session, state: ReadOnly[ExamState], trial: ExamTrial, first: int, second: int, limit: float
) -> int:
    """Grow the trial into Kempe chains between two periods: each block in the way changes sides too."""
    change, savings, index = 0, 0, 0
    while index < trial.size:
        block, new = trial.block[index], trial.target[index]
        old = first + second - new
        change += _exchange_price(session, state, block, old, new)
        savings += state.own_cost[block]
        if change - savings > limit:
            return HARD
        if state.crowd[block, new]:
            enter_neighbours(session, state, trial, block, new, old)
        if state.crowd[block, old]:
            enter_neighbours(session, state, trial, block, old, new)
        index += 1
    return change


@kernel
def kick(
    session: Session, state: ReadOnly[ExamState], trial: ExamTrial, block: int, period: int, change: int
) -> int:
    """Move a block, at the price `change`, and send each block in its way to its cheapest free period."""
    home, proximity, blocks = state.now.period[block], session.proximity, session.blocks
    enter_neighbours(session, state, trial, block, period, session.periods)
    if trial.size > _MOST_KICKED + 1:
        return HARD
    for index in range(1, trial.size):
        kicked = trial.block[index]
        if state.crowd[kicked, period]:  # it has a clash of its own, which the prices below leave out
            return HARD
        students, least = students_between(session, block, kicked), HARD
        first, end = blocks.choice_start[kicked], blocks.choice_start[kicked + 1]
        choice = random_between(trial.rng, first, end)
        for _ in range(end - first):
            target = blocks.choice[choice]
            choice = choice + 1 if choice + 1 < end else first
            if state.crowd[kicked, target] == (students if target == home else 0) and target != period:
                cost = cost_in(session, state, kicked, target)
                cost += students * (proximity.cost[target, period] - proximity.cost[target, home])
                if cost < least:
                    least, trial.target[index] = cost, target
        if least == HARD:
            return HARD
        change += least - cost_in(session, state, kicked, period) + students * proximity.cost[period, home]
    return change


@kernel
def swap_periods(
    session: Session, state: ReadOnly[ExamState], trial: ExamTrial, first: int, second: int
) -> int:
    """Exchange all that two periods hold. The exams keep their rooms."""
    begin(trial)
    change = 0
    for side in range(2):
        old = first if side else second
        new = first + second - old
        for word in range(session.words):
            bits = state.members[old, word]
            while bits:
                bit = lowest_bit(bits)
                bits ^= wrapped(1 << bit)
                enter(trial, 64 * word + bit, new, AS_SAVED)
                change += _exchange_price(session, state, 64 * word + bit, old, new)
                if change >= HARD // 2:
                    return HARD
    return change


@kernel
def random_room(session: Session, trial: ExamTrial, block: int) -> int:
    """Draw a room that suits a part of the block, or NONE if it needs none."""
    parts, halls, exam_start = session.parts, session.halls, session.blocks.exam_start
    first, end = parts.start[exam_start[block]], parts.start[exam_start[block + 1]]
    if first == end:
        return NONE
    offer = parts.offer[random_between(trial.rng, first, end)]
    first, end = halls.offer_start[offer], halls.offer_start[offer + 1]
    return halls.offered[random_between(trial.rng, first, end)] if first < end else NONE


@kernel
def random_occupant(
    session: Session, state: ReadOnly[ExamState], trial: ExamTrial, room: int, period: int
) -> int:
    """Draw a block outside the trial that is in a period, and in the room unless that is NONE."""
    found, seen, parts, now = NONE, 0, session.parts, state.now
    for word in range(session.words):
        bits = state.members[period, word]
        while bits:
            bit = lowest_bit(bits)
            bits ^= wrapped(1 << bit)
            block, is_there = 64 * word + bit, room == NONE
            for exam in range(session.blocks.exam_start[block], session.blocks.exam_start[block + 1]):
                for piece in range(parts.piece_start[exam], parts.piece_start[exam] + now.pieces[exam]):
                    is_there = is_there or now.room[piece] == room
            if is_there and not is_in(trial, block):
                seen += 1
                if random_below(trial.rng, seen) == 0:
                    found = block
    return found


@kernel
def change_rooms(session: Session, state: ReadOnly[ExamState], trial: ExamTrial, block: int) -> int:
    """Seat a block afresh in its period, often from a random room and ahead of one of that room's exams."""
    period, parts, way = state.now.period[block], session.parts, random_below(trial.rng, 4)
    room = NONE if way == 0 else random_room(session, trial, block)
    begin(trial)
    enter(trial, block, period, room)
    for exam in range(session.blocks.exam_start[block], session.blocks.exam_start[block + 1]):
        for index in range(parts.partner_start[exam], parts.partner_start[exam + 1]):
            partner = session.block_of[parts.partner[index]]
            if not is_in(trial, partner):
                enter(trial, partner, state.now.period[partner], room)
    if way >= 2 and room != NONE and state.slots.pieces[period * session.halls.count + room]:
        for _ in range(way - 1):
            other = random_occupant(session, state, trial, room, period)
            if other != NONE:
                enter(trial, other, period, NONE)
    return 0
