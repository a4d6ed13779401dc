"""Moves of students between sections, within a trial."""

from soft_tt.solver.arrays.data import NONE, Data
from soft_tt.solver.jit.compiler import inlined, kernel
from soft_tt.solver.rules.pairs import find_link
from soft_tt.solver.timetable.chance import below, between
from soft_tt.solver.timetable.seats import clashes, may_sit, sections_for, set_trial_seat
from soft_tt.solver.timetable.state import State


@kernel
def reseat(data: Data, state: State, slot: int, cls: int) -> None:
    old = state.trial.seat[slot]
    state.change += data.student_weight * (clashes(data, state, slot, cls) - clashes(data, state, slot, old))
    state.undo_slot[state.undo_count], state.undo_seat[state.undo_count] = slot, old
    state.undo_count += 1
    set_trial_seat(state, slot, cls)
    if not state.is_reseated[slot]:
        state.is_reseated[slot] = 1
        state.reseated[state.reseated_count] = slot
        state.reseated_count += 1


@inlined
def _ancestor_at(data: Data, cls: int, position: int) -> int:
    while cls != NONE and data.class_position[cls] != position:
        cls = data.parent[cls]
    return cls


@kernel
def change_section(data: Data, state: State, request: int, target: int) -> bool:
    """Seat a request in `target` and its parents, keeping its other classes where they still fit."""
    trial, first = state.trial, data.slot_start[request]
    for slot in range(first, data.slot_start[request + 1]):
        low, high = sections_for(data, trial, slot)
        old, cls = trial.seat[slot], _ancestor_at(data, target, slot - first)
        if low == high:
            cls = data.classes
        elif cls != NONE:
            if not may_sit(data, trial, slot, cls) or (cls != old and trial.load[cls] >= data.size[cls]):
                return False
        elif data.class_config[old] == data.class_config[target] and may_sit(data, trial, slot, old):
            cls = old
        else:
            least, turn = 1 << 20, below(state, high - low)
            for index in range(high - low):
                other = data.section[low + (turn + index) % (high - low)]
                is_open = (
                    trial.load[other] < data.size[other]
                    and data.class_config[other] == data.class_config[target]
                )
                if (
                    is_open
                    and may_sit(data, trial, slot, other)
                    and clashes(data, state, slot, other) < least
                ):
                    cls, least = other, clashes(data, state, slot, other)
            if cls == NONE:
                return False
        if cls != old:
            reseat(data, state, slot, cls)
    return True


@kernel
def swap_sections(data: Data, state: State, request: int, partner: int, position: int) -> bool:
    """Two requests exchange their classes at one position, and all that parents tie to them."""
    trial, first, other_first = state.trial, data.slot_start[request], data.slot_start[partner]
    mine, theirs = trial.seat[first + position], trial.seat[other_first + position]
    whole = data.class_config[mine] != data.class_config[theirs]
    while not whole and data.parent[theirs] != NONE and data.parent[theirs] != data.parent[mine]:
        position = data.class_position[data.parent[theirs]]
        mine, theirs = trial.seat[first + position], trial.seat[other_first + position]
    for offset in range(data.slot_start[request + 1] - first):
        slot, other_slot = first + offset, other_first + offset
        mine, theirs = trial.seat[slot], trial.seat[other_slot]
        if mine == data.classes and theirs == data.classes:
            break
        if (
            not whole
            and offset != position
            and may_sit(data, trial, slot, mine)
            and may_sit(data, trial, other_slot, theirs)
        ):
            continue
        if theirs != data.classes and not may_sit(data, trial, slot, theirs):
            return False
        if mine != data.classes and not may_sit(data, trial, other_slot, mine):
            return False
        if mine != theirs:
            reseat(data, state, slot, theirs)
            reseat(data, state, other_slot, mine)
    return True


@kernel
def other_section(data: Data, state: State, slot: int) -> int:
    """A random alternative to the slot's class, from another config at times."""
    cls, course = state.trial.seat[slot], data.request_course[data.slot_request[slot]]
    if cls == data.classes:
        return NONE
    first_part, end_part = data.class_part[cls], data.class_part[cls] + 1
    if data.config_start[course + 1] - data.config_start[course] > 1 and below(state, 2):
        first_part, end_part = (
            data.part_start[data.config_start[course]],
            data.part_start[data.config_start[course + 1]],
        )
    low, high = data.section_start[first_part], data.section_start[end_part]
    if high - low < 2:
        return NONE
    other = data.section[between(state, low, high - 1)]
    other = data.section[high - 1] if other == cls else other
    return (
        NONE
        if state.trial.seat[slot - data.class_position[cls] + data.class_position[other]] == other
        else other
    )


@kernel
def resection(data: Data, state: State, slot: int, target: int) -> bool:
    """Move a student into `target`, or swap with one of its students if it is full."""
    request, trial = data.slot_request[slot], state.trial
    state.undo_count = 0
    if trial.load[target] < data.size[target] and (state.now.load[target] == 0 or below(state, 8)):
        return change_section(data, state, request, target)
    if state.now.load[target] == 0:
        return False
    partner = state.roster[data.roster_start[target] + below(state, state.now.load[target])]
    if trial.seat[partner] != target or not state.may_resection[data.slot_request[partner]]:
        return False
    return swap_sections(data, state, request, data.slot_request[partner], data.class_position[target])


@inlined
def _rarity(data: Data, state: State, cls: int, other: int, counted: int) -> float:
    if cls == data.classes or other == data.classes:
        return 0.0
    return 1 / (1 + state.together[find_link(data, cls, other)] - counted)


@kernel
def scatter(data: Data, state: State) -> float:
    """About how much the trial adds to the sum, over pairs of classes, of log(1 + shared students)."""
    now, trial, change = state.now, state.trial, 0.0
    for index in range(state.reseated_count):
        slot = state.reseated[index]
        student = data.request_student[data.slot_request[slot]]
        for other in range(data.student_slot_start[student], data.student_slot_start[student + 1]):
            if other < slot or not state.is_reseated[other]:
                change += _rarity(data, state, trial.seat[slot], trial.seat[other], 0)
                change -= _rarity(data, state, now.seat[slot], now.seat[other], 1)
    return change
