"""Builds a timetable by insertion with ejection: a tabu search over partial timetables.

Each step places the waiting block that gains most: its own weight, less that of the blocks which it ejects.
This is PartialCol (Blöchliger and Zufferey, 2008). Waiting blocks grow heavier, so the hard ones stay placed.
"""

import numpy as np

from soft_tt.solver.arrays.ranges import Array, zeros
from soft_tt.solver.arrays.rng import random_below, random_between, uniform
from soft_tt.solver.exams.data import FORBIDDEN, HARD, NO_ROOM_TEST, NONE, Session
from soft_tt.solver.exams.moves import enter_neighbours, random_occupant, random_room
from soft_tt.solver.exams.state import ExamRecord, ExamState, Seating, copy_pieces, record_if_better
from soft_tt.solver.exams.trial import (
    AS_SAVED,
    BREAKS_LOAD,
    BREAKS_RULE,
    MADE,
    NO_SEATS,
    ExamTrial,
    attempt,
    begin,
    enter,
    is_in,
    price_periods,
)
from soft_tt.solver.jit.bundle import Bundle, Floats, IntGrid, Ints, LongGrid, ReadOnly
from soft_tt.solver.jit.compiler import entry, kernel

_SHORT_QUEUE = 64
_TENURE, _FADE_EVERY = 10, 5000  # steps
# Adding weight at each ejection finds scarce seats sooner, and scarce periods later, so it is done in turns.
_CYCLE, _WEIGHING_EJECTIONS = 400_000, 50_000  # steps
_TABU = 1 << 30  # so a tabu period is taken only if there is no other
_MOST_EJECTED = 24  # to make room for one block
_PERIODS_TRIED = 3  # with such ejections, before the block goes to the back of the queue


class EjectionPool(Bundle):
    """The blocks that wait for a period, as a ring, and what it costs to eject the others."""

    head: int
    count: int
    step: int
    allows_clashes: int
    waiting: Ints
    weight: Ints
    burden: IntGrid  # [block, period]: the weight of its neighbours there
    tabu_until: LongGrid  # [block, period]: a step
    score: Floats  # by period, for the block that is being placed
    is_full: Ints  # by period: it was tried, and more must be ejected than the score foresaw


def ejection_pool(session: Session, unplaced: Array, weight: Array) -> EjectionPool:
    """Queue these blocks in their order."""
    waiting = zeros(len(weight))
    waiting[: len(unplaced)] = unplaced
    shape = len(weight), session.periods + 1
    return EjectionPool(
        count=len(unplaced),
        waiting=waiting,
        weight=weight,
        burden=np.zeros(shape, np.int32),
        tabu_until=np.zeros(shape, np.int64),
        score=np.zeros(shape[1]),
        is_full=zeros(shape[1]),
    )


@kernel
def _add_burden(session: Session, pool: EjectionPool, block: int, period: int, sign: int) -> None:
    graph = session.graph
    for edge in range(graph.start[block], graph.start[block + 1]):
        pool.burden[graph.other[edge], period] += sign * pool.weight[block]


@kernel
def _fade_weights(session: Session, state: ReadOnly[ExamState], pool: EjectionPool) -> None:
    """Let old weights count for less, and work out the burdens afresh."""
    for block in range(len(pool.weight)):
        pool.weight[block] -= pool.weight[block] // 4 if pool.step else 0
        for period in range(session.periods):
            pool.burden[block, period] = 0
    for block in range(len(pool.weight)):
        if state.now.period[block] < session.periods:
            _add_burden(session, pool, block, state.now.period[block], 1)


@kernel
def _next_block(session: Session, trial: ExamTrial, pool: EjectionPool) -> int:
    """Take from the pool the block that gains most, or the first of a long queue."""
    blocks, chosen, least = session.blocks, pool.head, float(HARD)
    is_foreseeable = pool.count <= _SHORT_QUEUE and not pool.allows_clashes
    for offset in range(pool.count if is_foreseeable else 0):
        index = (pool.head + offset) % len(pool.waiting)
        block, burden = pool.waiting[index], HARD
        for choice in range(blocks.choice_start[block], blocks.choice_start[block + 1]):
            if pool.tabu_until[block, blocks.choice[choice]] <= pool.step:
                burden = min(burden, pool.burden[block, blocks.choice[choice]])
        loss = burden - pool.weight[block] + uniform(trial.rng)
        if loss < least and pool.tabu_until[block, session.periods] <= pool.step:
            chosen, least = index, loss
    block = pool.waiting[chosen]
    pool.waiting[chosen] = pool.waiting[pool.head]
    pool.head = (pool.head + 1) % len(pool.waiting)
    pool.count -= 1
    return block


@kernel
def _score_periods(
    session: Session, state: ReadOnly[ExamState], trial: ExamTrial, pool: EjectionPool, block: int
) -> None:
    """Weigh the blocks that shared students and hard rules would eject from each period."""
    rules, period_of = session.rules, state.now.period
    for period in range(session.periods):
        # Between equal weights the fewest clashes decide, and then chance.
        crowd = state.crowd[block, period] * pool.allows_clashes
        score = (crowd + uniform(trial.rng)) / (crowd + 8)
        if not pool.allows_clashes:
            score += pool.burden[block, period]
        if pool.tabu_until[block, period] > pool.step:
            score += _TABU
        pool.score[period] = HARD if session.blocks.period_cost[block, period] >= FORBIDDEN else score
        pool.is_full[period] = 0
    for index in range(rules.start[block], rules.start[block + 1]):
        rule = rules.of_block[index]
        first, second = session.block_of[rules.first[rule]], session.block_of[rules.second[rule]]
        if rules.cost[rule] >= FORBIDDEN and rules.room_test[rule] == NO_ROOM_TEST:
            for period in range(session.periods):
                row = rules.table[rule] + (period if first == block else period_of[first])
                if rules.is_broken[row, period if second == block else period_of[second]]:
                    pool.score[period] += HARD if first == second else pool.weight[first + second - block]


@kernel
def _crowding_block(
    session: Session, state: ReadOnly[ExamState], trial: ExamTrial, block: int, period: int
) -> int:
    """Draw a block that fills a run of days, under a hard limit, for a student of this one."""
    loads, found, seen = session.loads, NONE, 0
    for index in range(loads.start[block], loads.start[block + 1]):
        load = loads.of_block[index]
        limit = loads.limit[load]
        for run in range(loads.first_run[limit, period], loads.end_run[limit, period]):
            if loads.cost[load] >= FORBIDDEN and state.in_run[load, run] >= loads.most[load]:
                for member in range(loads.block_start[load], loads.block_start[load + 1]):
                    other = loads.block[member]
                    held = state.now.period[other]
                    if loads.first_run[limit, held] <= run < loads.end_run[limit, held] and not is_in(
                        trial, other
                    ):
                        seen += 1
                        if random_below(trial.rng, seen) == 0:
                            found = other
    return found


@kernel
def _insert(
    session: Session, state: ExamState, trial: ExamTrial, pool: EjectionPool, block: int, period: int
) -> bool:
    """Put a block in a period, and eject those in its way. Seats are fought for only in a full period."""
    room = random_room(session, trial, block) if pool.is_full[period] else NONE
    begin(trial)
    enter(trial, block, period, room)
    if not pool.allows_clashes:
        enter_neighbours(session, state, trial, block, period, session.periods)
    for _ in range(_MOST_EJECTED + session.rules.start[block + 1] - session.rules.start[block]):
        ending = attempt(session, state, trial, price_periods(session, state, trial), HARD)
        if ending == MADE:
            return True
        other = NONE
        if ending == BREAKS_RULE and trial.culprit != block:
            other = trial.culprit
        elif not pool.is_full[period]:
            return False
        elif ending == BREAKS_LOAD:
            other = _crowding_block(session, state, trial, block, period)
        elif ending == NO_SEATS:
            other = random_occupant(session, state, trial, room, period)
            if other == NONE:  # extra time, or a room that is part of another, may be in the way
                near = (
                    period + random_between(trial.rng, -1, 2) if random_below(trial.rng, 4) == 0 else period
                )
                other = random_occupant(session, state, trial, NONE, max(0, min(near, session.periods - 1)))
        if other != NONE:
            enter(trial, other, session.periods, NONE)
        elif ending == BREAKS_LOAD:
            return False
        else:
            trial.hint[0] = random_room(session, trial, block)
    return False


@kernel
def _place(session: Session, state: ExamState, trial: ExamTrial, pool: EjectionPool, block: int) -> bool:
    """Try a block's periods, the one with the lightest ejections first."""
    _score_periods(session, state, trial, pool, block)
    fought = 0
    while fought < _PERIODS_TRIED:
        period = 0
        for other in range(session.periods):
            if pool.score[other] < pool.score[period]:
                period = other
        if pool.score[period] >= FORBIDDEN:
            return False
        if _insert(session, state, trial, pool, block, period):
            return True
        if pool.is_full[period]:
            pool.score[period] = HARD
            fought += 1
        else:
            pool.is_full[period] = 1
            occupant = random_occupant(session, state, trial, NONE, period)
            pool.score[period] += 1.0 if occupant == NONE else pool.weight[occupant]
    return False


@kernel
def _queue(pool: EjectionPool, trial: ExamTrial, block: int, period: int) -> None:
    """Let a block wait, and keep it from that period for a few steps. No period keeps it from its turn."""
    pool.waiting[(pool.head + pool.count) % len(pool.waiting)] = block
    pool.count += 1
    pool.tabu_until[block, period] = pool.step + 2 + random_below(trial.rng, _TENURE)


@entry
def construct(
    session: Session, state: ExamState, trial: ExamTrial, pool: EjectionPool, best: ExamRecord, steps: int
) -> None:
    """Place so many waiting blocks."""
    for _ in range(steps):
        if pool.count == 0:
            break
        if pool.step % _FADE_EVERY == 0:
            _fade_weights(session, state, pool)
        pool.step += 1
        block = _next_block(session, trial, pool)
        if _place(session, state, trial, pool, block):
            _add_burden(session, pool, block, state.now.period[block], 1)
            for index in range(1, trial.size):
                ejected = trial.block[index]
                _add_burden(session, pool, ejected, trial.saved.period[ejected], -1)
                if pool.step % _CYCLE < _WEIGHING_EJECTIONS:
                    pool.weight[ejected] += 1
                _queue(pool, trial, ejected, trial.saved.period[ejected])
        else:
            _queue(pool, trial, block, session.periods)
        if pool.count:
            pool.weight[
                pool.waiting[(pool.head + random_below(trial.rng, pool.count)) % len(pool.waiting)]
            ] += 1
        if pool.count <= _SHORT_QUEUE:
            record_if_better(session, state, best)
    record_if_better(session, state, best)


@entry
def take_seating(
    session: Session,
    state: ExamState,
    trial: ExamTrial,
    seating: ReadOnly[Seating],
    order: ReadOnly[EjectionPool],
) -> None:
    """Empty the timetable, and then give each block its place in `seating`, if that breaks nothing."""
    for step in range(2 * order.count):
        block = order.waiting[step % order.count]
        begin(trial)
        enter(trial, block, session.periods if step < order.count else seating.period[block], AS_SAVED)
        for exam in range(session.blocks.exam_start[block], session.blocks.exam_start[block + 1]):
            copy_pieces(session, seating, trial.saved, exam)
        attempt(session, state, trial, price_periods(session, state, trial), HARD)
