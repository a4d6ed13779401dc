"""Simulated annealing among the timetables that break no hard constraint."""

from soft_tt.solver.arrays.rng import metropolis_threshold, random_below, random_between, random_bits
from soft_tt.solver.exams.data import HARD, NONE, Session
from soft_tt.solver.exams.graph import cost_in
from soft_tt.solver.exams.move_mix import DRAWS, MoveMix
from soft_tt.solver.exams.moves import change_rooms, kempe_chain, kick, random_room, swap_periods
from soft_tt.solver.exams.state import ExamRecord, ExamState, record_if_better
from soft_tt.solver.exams.trial import MADE, ExamTrial, attempt, begin, enter
from soft_tt.solver.jit.bundle import ReadOnly
from soft_tt.solver.jit.compiler import entry, inlined


@inlined
def _to_another_period(
    session: Session,
    state: ReadOnly[ExamState],
    trial: ExamTrial,
    mix: MoveMix,
    block: int,
    threshold: float,
    limit: float,
) -> int:
    """Send a block to a random period: alone if it can go alone, and else by a kick or a Kempe chain."""
    blocks, home, rng = session.blocks, state.now.period[block], trial.rng
    period = blocks.choice[random_between(rng, blocks.choice_start[block], blocks.choice_start[block + 1])]
    if (
        state.earlier.stays_near
        and state.earlier.seating.period[block] < session.periods
        and random_bits(rng) & 1
    ):
        period = state.earlier.seating.period[block]
    if period == home:
        return HARD
    change = cost_in(session, state, block, period) - cost_in(session, state, block, home)
    change -= session.proximity.clash * state.crowd[block, home]
    if change - state.own_cost[block] > limit:
        return HARD
    begin(trial)
    enter(trial, block, period, random_room(session, trial, block) if random_bits(rng) & 15 == 0 else NONE)
    clashes = session.proximity.clash * state.crowd[block, period]
    if clashes == 0 or change + clashes <= threshold:
        return change + clashes
    if random_below(rng, DRAWS) < mix.kicks:
        return kick(session, state, trial, block, period, change)
    return kempe_chain(session, state, trial, home, period, limit)


@inlined
def _with_another_block(
    session: Session, state: ReadOnly[ExamState], trial: ExamTrial, block: int, limit: float
) -> int:
    """Swap a block with another, most often one of about its size, which suits a full period."""
    count, rng = len(session.blocks.size), trial.rng
    reach = 1 + (count >> random_below(rng, 6))
    other = random_between(rng, max(0, block - reach), min(count, block + reach + 1))
    home, period = state.now.period[block], state.now.period[other]
    if period == home or period == session.periods:
        return HARD
    begin(trial)
    enter(trial, min(block, other), state.now.period[max(block, other)], NONE)
    enter(trial, max(block, other), state.now.period[min(block, other)], NONE)
    return kempe_chain(session, state, trial, home, period, limit)


@entry
def anneal_exams(
    session: Session,
    state: ExamState,
    trial: ExamTrial,
    mix: MoveMix,
    best: ExamRecord,
    temperature: float,
    steps: int,
) -> None:
    """Try so many moves at one temperature."""
    rng, draws, next_record = trial.rng, mix.draws, 0
    for step in range(steps):
        block, kind = draws[random_below(rng, len(draws))], random_below(rng, DRAWS)
        home = state.now.period[block]
        if home == session.periods:
            continue
        threshold = metropolis_threshold(rng, temperature)
        # What a move saves in rooms, rules and loads is only estimated, so now and then it gets no estimate.
        doubt = float(HARD // 4) if session.has_hidden_costs and kind & 63 == 0 else 0.0
        limit = threshold + doubt
        if kind >= mix.pairs:
            change = _to_another_period(session, state, trial, mix, block, threshold, limit)
        elif kind >= mix.rooms:
            change = _with_another_block(session, state, trial, block, limit)
        elif kind >= mix.periods:
            change = change_rooms(session, state, trial, block)
        else:
            period = random_below(rng, session.periods)
            change = HARD if period == home else swap_periods(session, state, trial, home, period)
        if change == HARD:
            continue
        savings = 0
        for index in range(trial.size):
            savings += state.own_cost[trial.block[index]]
        if change - savings > limit or attempt(session, state, trial, change, threshold) != MADE:
            continue
        # Copying takes a step for each exam, so it is not done more often than that.
        if trial.change <= 0 and step >= next_record and record_if_better(session, state, best):
            next_record = step + len(session.block_of)
    record_if_better(session, state, best)
