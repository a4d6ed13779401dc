"""The main loop: simulated annealing over chains of classes and moves of students."""

from soft_tt.solver.kernels.chance import below, tolerance, uniform
from soft_tt.solver.kernels.chains import affordable_option, other_room, run_chain, tempting_option
from soft_tt.solver.kernels.compiler import entry, kernel
from soft_tt.solver.kernels.data import NEVER, NONE, Data
from soft_tt.solver.kernels.record import keep_if_best
from soft_tt.solver.kernels.repair import try_to_place
from soft_tt.solver.kernels.sectioning import other_section, resection, mend, relieve, clashes
from soft_tt.solver.kernels.state import State
from soft_tt.solver.kernels.trial import add_late_costs, apply, end_trial, lift


@kernel
def _move_class(data: Data, state: State, temperature: float) -> bool:
    cls = state.movable[below(state, len(state.movable))]
    option, choice, draw = state.now.option[cls], NONE, uniform(state)
    if option == NONE:
        return False
    if state.rest[cls]:
        state.rest[cls] -= 1
        return False
    threshold, reach = int(tolerance(state, temperature)), int(state.knobs[6])
    if draw < state.knobs[1]:
        kind = 0
        option, reach = tempting_option(data, state, cls, threshold), int(state.knobs[3])
    elif draw < state.knobs[1] + state.knobs[2]:
        kind = 1
        choice = other_room(data, state, cls, threshold)
        option = NONE if choice == NONE else option
    else:
        kind = 2
        option = affordable_option(data, state, cls, threshold)
    state.stats[kind * 4] += 1
    state.stats[40] += 1
    if kind < 2 and uniform(state) < state.knobs[9]:
        reach += data.flock[cls]
    if option == NONE:
        return False
    state.stats[kind * 4 + 1] += 1
    lift(data, state, cls, cls)
    if not run_chain(data, state, option, choice, threshold, reach, 1 + int(state.knobs[5] * temperature)):
        return False
    add_late_costs(data, state)
    if state.curable and state.change - data.student_weight * state.curable <= threshold:
        if state.change - data.student_weight * state.curable * state.knobs[14] > threshold and uniform(state) * state.curable > state.knobs[13]:
            return False
        state.stats[30] += 1
        state.stats[31] += state.curable
        mend(data, state, state.curable, threshold)
        state.stats[32] += state.change <= threshold
    if state.change <= threshold + state.cap_price * state.over_cap and apply(data, state, threshold):
        state.stats[kind * 4 + 2] += 1
        if state.change == 0:
            state.rest[cls] = int(state.knobs[12])
        state.stats[41] += state.change > 0
        state.stats[42] += max(0, state.change)
        state.stats[kind * 4 + 3] += state.change < 0
        state.stats[16 + min(state.lifted_count, 12)] += state.change < 0
        return True
    return False


@kernel
def _move_student(data: Data, state: State, temperature: float) -> bool:
    slot = state.free_slots[below(state, len(state.free_slots))]
    if state.knobs[18]:
        cls = state.now.seat[slot]
        if clashes(data, state, slot, cls):
            if relieve(data, state, slot):
                return apply(data, state, 0.0)
        elif uniform(state) > state.knobs[18]:
            return False
    target = other_section(data, state, slot)
    state.stats[12] += 1
    if target == NONE or not resection(data, state, slot, target):
        return False
    state.stats[13] += 1
    threshold = tolerance(state, min(temperature * state.knobs[10], data.student_weight * state.knobs[11]))
    if state.change > threshold + state.cap_price * state.over_cap:
        return False
    state.stats[14] += 1
    state.stats[15] += state.change < 0
    return apply(data, state, threshold)


@entry
def anneal(data: Data, state: State, temperature: float, steps: int) -> None:
    # Copying the best takes time, so a large timetable is looked at less often.
    patience = (data.classes + len(state.now.seat)) // 8
    for _ in range(steps):
        changed = False
        if state.unplaced and uniform(state) < state.knobs[22]:
            try_to_place(data, state, state.waiting[below(state, state.unplaced)])
            changed = True
        elif len(state.free_slots) and uniform(state) < state.knobs[0]:
            changed = _move_student(data, state, temperature)
        elif len(state.movable):
            changed = _move_class(data, state, temperature)
        if state.lifted_count or state.reseated_count:
            end_trial(data, state)
        state.steps_since_record += 1
        if changed and state.steps_since_record > patience and keep_if_best(data, state):
            state.steps_since_record = 0
    keep_if_best(data, state)
