"""Seating students: the joint enrollments, and all that rests on them, follow each change."""

from soft_tt.solver.arrays.data import NONE, Data
from soft_tt.solver.jit.compiler import inlined, kernel
from soft_tt.solver.rules.pairs import find_link, gap, too_far
from soft_tt.solver.timetable.fairness import add_conflicts, over_cap
from soft_tt.solver.timetable.preferences import add_where_overlapping, discount
from soft_tt.solver.timetable.state import Layout, State


@kernel
def _attend(data: Data, state: State, slot: int, cls: int, sign: int) -> None:
    """Add (+1) or remove (-1) the student of an empty slot."""
    now, student = state.now, data.request_student[data.slot_request[slot]]
    for other_slot in range(data.student_slot_start[student], data.student_slot_start[student + 1]):
        other = now.seat[other_slot]
        if other == data.classes:
            continue
        link = find_link(data, cls, other)
        back = data.link_mirror[link]
        weight = sign * data.student_weight + discount(data, state, link)
        state.together[link] = state.together[back] = state.together[link] + sign
        weight -= discount(data, state, link)
        if weight:
            state.link_cost[link] = state.link_cost[back] = state.link_cost[link] + weight
            add_where_overlapping(
                data, state.preference, data.option_start[cls], cls, now.time[other], weight
            )
            add_where_overlapping(
                data, state.preference, data.option_start[other], other, now.time[cls], weight
            )
        minutes = gap(data, now.time[cls], now.time[other])
        walks = too_far(data, minutes, now.room[cls], now.room[other])
        if walks or minutes < 0:
            state.cost += sign * data.student_weight
            if state.counts_conflicts:
                hidden = sign * data.student_weight - (0 if walks else weight)
                add_conflicts(data, state, cls, sign, hidden)
                add_conflicts(data, state, other, sign, hidden)
    if state.has_caps:
        state.over_cap -= over_cap(data, state, cls)
    now.load[cls] += sign
    if state.has_caps:
        state.over_cap += over_cap(data, state, cls)


@inlined
def set_trial_seat(state: State, slot: int, cls: int) -> None:
    trial = state.trial
    trial.load[trial.seat[slot]] -= 1
    trial.load[cls] += 1
    trial.seat[slot] = cls


@kernel
def seat(data: Data, state: State, slot: int, cls: int) -> None:
    """Fill a slot with a class, or empty it with `data.classes`."""
    now = state.now
    old, now.seat[slot] = now.seat[slot], data.classes
    if old != data.classes:
        _attend(data, state, slot, old, -1)
        last = state.roster[data.roster_start[old] + now.load[old]]
        state.roster[state.roster_place[slot]], state.roster_place[last] = last, state.roster_place[slot]
    if cls != data.classes:
        state.roster_place[slot] = data.roster_start[cls] + now.load[cls]
        state.roster[state.roster_place[slot]] = slot
        _attend(data, state, slot, cls, 1)
    now.seat[slot] = cls
    set_trial_seat(state, slot, cls)


@kernel
def clashes(data: Data, state: State, slot: int, cls: int) -> int:
    """How many of the student's other classes could not be attended along with `cls`."""
    trial, student = state.trial, data.request_student[data.slot_request[slot]]
    time, room, count = trial.time[cls], trial.room[cls], 0
    for other_slot in range(data.student_slot_start[student], data.student_slot_start[student + 1]):
        other = trial.seat[other_slot]
        count += (gap(data, time, trial.time[other]) < data.travel[room, trial.room[other]]) & (
            other_slot != slot
        )
    return count


@kernel
def unseat(data: Data, state: State, request: int) -> None:
    for slot in range(data.slot_start[request], data.slot_start[request + 1]):
        seat(data, state, slot, data.classes)


@kernel
def sections_for(data: Data, layout: Layout, slot: int) -> tuple[int, int]:
    """The range of `section` that a slot can take, given the earlier slots of its request.

    It is empty for a slot beyond the parts of the chosen config. The first slot chooses the config,
    so its range spans the course, and `may_sit` picks out the first parts.
    """
    request = data.slot_request[slot]
    first, course = data.slot_start[request], data.request_course[request]
    if slot == first:
        last_config = data.config_start[course + 1] - 1
        parts = data.part_start[data.config_start[course]], data.part_start[last_config] + 1
        return data.section_start[parts[0]], data.section_start[parts[1]]
    config = data.class_config[layout.seat[first]]
    part = data.part_start[config] + slot - first
    if part >= data.part_start[config + 1]:
        return 0, 0
    return data.section_start[part], data.section_start[part + 1]


@kernel
def may_sit(data: Data, layout: Layout, slot: int, cls: int) -> bool:
    """Whether a class agrees with the request's pins and its earlier slots. Size is not looked at."""
    request = data.slot_request[slot]
    first = data.slot_start[request]
    if data.class_position[cls] != slot - first:
        return False
    for other_slot in range(first, data.slot_start[request + 1]):
        pin = data.slot_pin[other_slot]
        if pin != NONE and (
            data.class_config[pin] != data.class_config[cls] or (other_slot == slot and pin != cls)
        ):
            return False
        if other_slot < slot:
            other = layout.seat[other_slot]
            if not _agrees(data, cls, other) or not _agrees(data, other, cls):
                return False
    return True


@inlined
def _agrees(data: Data, child: int, other: int) -> bool:
    parent = data.parent[child]
    return parent == NONE or parent == other or data.class_position[parent] != data.class_position[other]
