"""Seating students: the joint enrollments, and all that rests on them, follow each change."""

from soft_tt.solver.kernels.chance import below
from soft_tt.solver.kernels.compiler import entry, inlined, kernel
from soft_tt.solver.kernels.data import NONE, Data
from soft_tt.solver.kernels.fairness import add_conflicts, over_cap
from soft_tt.solver.kernels.pairs import find_link, gap, too_far
from soft_tt.solver.kernels.preferences import add_where_overlapping, discount
from soft_tt.solver.kernels.state import Layout, State

_MOST_SWEEPS, _LONGEST_PUSH = 200, 2_000
_MOST_TRIES = 20_000  # for one request; a course that needs more has no room left, or is past all real use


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


@kernel
def _find_path(data: Data, state: State, request: int, turn: int, most_full: int) -> bool:
    """Fill the request's slots in the trial, depth first from the `turn`-th section, with few full ones."""
    trial, tried = state.trial, state.path
    first, end = data.slot_start[request], data.slot_start[request + 1]
    slot, tried[0] = first, 0
    for _ in range(_MOST_TRIES):
        if slot == end:
            return True
        low, high = sections_for(data, trial, slot)
        if low == high:
            return True
        set_trial_seat(state, slot, data.classes)
        if tried[slot - first] == high - low:
            if slot == first:
                return False
            slot -= 1
            continue
        cls = data.section[low + ((turn >> (slot - first) % 16) + tried[slot - first]) % (high - low)]
        tried[slot - first] += 1
        full = int(trial.load[cls] >= data.size[cls])
        for earlier in range(first, slot):
            full += trial.load[trial.seat[earlier]] > data.size[trial.seat[earlier]]
        if data.size[cls] and full <= most_full and may_sit(data, trial, slot, cls):
            set_trial_seat(state, slot, cls)
            slot += 1
            tried[slot - first] = 0
    for slot in range(first, end):
        set_trial_seat(state, slot, data.classes)
    return False


@kernel
def _take_path(data: Data, state: State, request: int) -> int:
    """Seat the request as in the trial. Returns a request that this pushes out, or NONE."""
    pushed = NONE
    for slot in range(data.slot_start[request], data.slot_start[request + 1]):
        cls = state.trial.seat[slot]
        if cls != data.classes and state.now.load[cls] == data.size[cls]:
            pushed = data.slot_request[_least_tied(data, state, cls)]
            unseat(data, state, pushed)
        seat(data, state, slot, cls)
    return pushed


@entry
def seat_everyone(data: Data, state: State, pushes: int) -> bool:
    """Seat the requests that have no seats, in order, so that like students end up together.

    Pins, configs and parents can corner that greedy pass. A request that is left over then takes any
    way through its course and pushes another out, which does the same in turn.
    """
    for sweep in range(_MOST_SWEEPS):
        was_done = True
        for first_request in range(len(data.request_course)):
            request = first_request
            for _ in range(_LONGEST_PUSH):
                if request == NONE or state.now.seat[data.slot_start[request]] != data.classes:
                    break
                was_done, turn = False, below(state, 1 << 30) if sweep else 0
                if not _find_path(data, state, request, turn, 0):
                    pushes -= sweep > 0
                    most_full = 1 if below(state, 50) else data.classes  # pushing out several loses ground
                    if sweep == 0 or pushes < 0 or not _find_path(data, state, request, turn, most_full):
                        break
                request = _take_path(data, state, request)
        if was_done or pushes < 0:
            break
    return was_done


@kernel
def _least_tied(data: Data, state: State, cls: int) -> int:
    """A random slot in the class, an unpinned one if there is any."""
    load = state.now.load[cls]
    turn, slot = below(state, load), NONE
    for index in range(load):
        slot = state.roster[data.roster_start[cls] + (turn + index) % load]
        if data.slot_pin[slot] == NONE:
            break
    return slot
