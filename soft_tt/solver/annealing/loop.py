"""The main loop: simulated annealing over chains of classes and moves of students."""

from soft_tt.solver.annealing.chains import (
    affordable_option,
    other_room,
    room_within,
    run_chain,
    tempting_option,
)
from soft_tt.solver.annealing.mending import mend
from soft_tt.solver.annealing.placing import try_to_place
from soft_tt.solver.annealing.student_moves import other_section, resection, scatter
from soft_tt.solver.arrays.data import NONE, Data
from soft_tt.solver.jit.compiler import entry, inlined, kernel
from soft_tt.solver.timetable.best import keep_if_best
from soft_tt.solver.timetable.chance import below, tolerance, uniform
from soft_tt.solver.timetable.preferences import is_away
from soft_tt.solver.timetable.state import State
from soft_tt.solver.timetable.trial import add_late_costs, apply, end_trial, lift

_MOST_GATHERED = 3  # few moves lower the scatter by more


@inlined
def _accept(data: Data, state: State, threshold: float) -> bool:
    return state.change <= threshold + state.cap_price * state.over_cap and apply(data, state, threshold)


@kernel
def _propose(data: Data, state: State, cls: int, threshold: int) -> tuple[int, int, int]:
    """An option, a choice of room or NONE for the best one, and how many classes the chain may lift."""
    mix, option, draw = state.mix, state.now.option[cls], uniform(state)
    flock = data.flock[cls] if uniform(state) < mix.flock_share else 0
    if (
        is_away(state, cls, option, state.now.choice[cls])
        and state.home_option[cls] != NONE
        and below(state, 2)
    ):
        return state.home_option[cls], state.home_choice[cls], mix.long_reach
    if draw < mix.chain_share:
        present = data.choice_cost[state.now.choice[cls]]
        choice = room_within(data, state, cls, present - 1) if uniform(state) < mix.upgrade_share else NONE
        return tempting_option(data, state, cls, threshold), choice, mix.long_reach + flock
    if draw < mix.chain_share + mix.room_share:
        choice = other_room(data, state, cls, threshold)
        return (NONE if choice == NONE else option), choice, mix.short_reach + flock
    return affordable_option(data, state, cls, threshold), NONE, mix.short_reach


@kernel
def _move_class(data: Data, state: State, temperature: float) -> bool:
    cls = state.movable[below(state, len(state.movable))]
    if state.rest[cls] or state.now.option[cls] == NONE:
        state.rest[cls] = max(0, state.rest[cls] - 1)
        return False
    state.tried += 1
    threshold = int(tolerance(state, temperature))
    option, choice, reach = _propose(data, state, cls, threshold)
    if option == NONE:
        return False
    lift(data, state, cls, cls)
    if not run_chain(data, state, option, choice, threshold, reach, 1 + int(3 * temperature)):
        return False
    add_late_costs(data, state)
    if state.curable and len(state.free_slots):
        mend(data, state, threshold)
    if not _accept(data, state, threshold):
        return False
    if state.change == 0:  # a class that moves for nothing would otherwise take most of the time
        state.rest[cls] = state.mix.rest
    elif 0 < state.change <= threshold:
        state.climbs += 1
        state.climbed += state.change
    return True


@kernel
def _move_student(data: Data, state: State, temperature: float) -> bool:
    slot = state.free_slots[below(state, len(state.free_slots))]
    target = other_section(data, state, slot)
    if target == NONE or not resection(data, state, slot, target):
        return False
    # Students stay cooler than classes, so that a class is judged by what good sections would give.
    coolest = min(temperature * state.mix.student_heat, data.student_weight * state.mix.student_ceiling)
    if state.has_homes:
        return _accept(data, state, -1.0)
    threshold, pull = tolerance(state, coolest), state.mix.cohesion * coolest
    if state.change > threshold + _MOST_GATHERED * pull + state.cap_price * state.over_cap:
        return False
    # A class whose students are scattered over all other classes could move nowhere without a clash.
    return _accept(data, state, threshold - pull * scatter(data, state))


@entry
def anneal(data: Data, state: State, temperature: float, steps: int) -> None:
    patience = (data.classes + len(state.now.seat)) // 8  # copying the best takes time
    for _ in range(steps):
        changed = True
        if state.unplaced and below(state, 2):
            try_to_place(data, state, state.waiting[below(state, state.unplaced)])
        elif len(state.free_slots) and (len(state.movable) == 0 or uniform(state) < state.mix.student_share):
            changed = _move_student(data, state, temperature)
        else:
            changed = len(state.movable) > 0 and _move_class(data, state, temperature)
        if state.lifted_count or state.reseated_count:
            end_trial(data, state)
        state.steps_since_record += 1
        if changed and state.steps_since_record > patience and keep_if_best(data, state):
            state.steps_since_record = 0
    keep_if_best(data, state)
