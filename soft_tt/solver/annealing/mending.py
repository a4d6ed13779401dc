"""Moves a class together with its students: those who would clash look for other sections first."""

from soft_tt.solver.annealing.student_moves import change_section, swap_sections
from soft_tt.solver.arrays.data import Data
from soft_tt.solver.jit.compiler import inlined, kernel
from soft_tt.solver.rules.pairs import gap
from soft_tt.solver.timetable.chance import below, between
from soft_tt.solver.timetable.seats import clashes, set_trial_seat
from soft_tt.solver.timetable.state import State

_MOST_SECTIONS = 12


@kernel
def _keep_if_better(state: State, worked: bool, before: int) -> bool:
    if worked and state.change < before:
        return True
    while state.undo_count:
        state.undo_count -= 1
        set_trial_seat(state, state.undo_slot[state.undo_count], state.undo_seat[state.undo_count])
    state.change = before
    return False


@inlined
def _is_free(data: Data, state: State, slot: int) -> bool:
    return state.may_resection[data.slot_request[slot]] != 0


@kernel
def _relieve(data: Data, state: State, slot: int) -> bool:
    """Put the student in another section of the same part, by a move or a swap, if that costs less."""
    trial, request, cls, before = state.trial, data.slot_request[slot], state.trial.seat[slot], state.change
    low, high = data.section_start[data.class_part[cls]], data.section_start[data.class_part[cls] + 1]
    if high - low < 2 or not _is_free(data, state, slot):
        return False
    present, index, state.undo_count = clashes(data, state, slot, cls), between(state, low, high), 0
    for _ in range(min(high - low, _MOST_SECTIONS)):
        index = index + 1 if index + 1 < high else low
        target = data.section[index]
        if target == cls or clashes(data, state, slot, target) >= present:
            continue
        has_room = trial.load[target] < data.size[target]
        if has_room and _keep_if_better(state, change_section(data, state, request, target), before):
            return True
        students = state.now.load[target]
        turn = below(state, students)
        for _ in range(min(students, state.mix.partners)):
            turn = turn + 1 if turn + 1 < students else 0
            partner = state.roster[data.roster_start[target] + turn]
            if (
                trial.seat[partner] == target
                and _is_free(data, state, partner)
                and clashes(data, state, partner, cls) == 0
            ):
                worked = swap_sections(
                    data, state, request, data.slot_request[partner], data.class_position[target]
                )
                if _keep_if_better(state, worked, before):
                    return True
    return False


@kernel
def mend(data: Data, state: State, threshold: int) -> None:
    """Gives up once curing all the clashes that are left could not bring the trial within `threshold`."""
    trial, curable = state.trial, state.curable
    for index in range(state.lifted_count):
        cls = state.lifted[index]
        time, room = trial.time[cls], trial.room[cls]
        if time == state.now.time[cls] and room == state.now.room[cls]:
            continue
        for place in range(data.roster_start[cls], data.roster_start[cls] + state.now.load[cls]):
            if curable <= 0 or state.change - data.student_weight * curable > threshold:
                return
            slot = state.roster[place]
            student = data.request_student[data.slot_request[slot]]
            for other_slot in range(data.student_slot_start[student], data.student_slot_start[student + 1]):
                other = trial.seat[other_slot]
                if (
                    gap(data, time, trial.time[other]) < data.travel[room, trial.room[other]]
                    and other_slot != slot
                    and trial.seat[slot] == cls
                    and (data.certain_seat[slot] != cls or data.certain_seat[other_slot] != other)
                ):
                    curable -= 1
                    if not _relieve(data, state, slot):
                        _relieve(data, state, other_slot)
