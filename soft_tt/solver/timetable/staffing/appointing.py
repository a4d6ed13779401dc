"""Appoints instructors, and writes all that binds them into the tables that the moves of classes read.

Two classes of one instructor become a strict pair, as those of a party are. The instructor's wishes about
times go into the preference table, and their rules and wishes about rooms are tallies. So a class that moves
heeds its chosen instructor, though its kernels know nothing of the choice.
"""

from soft_tt.solver.arrays.data import BROKEN, NONE, Data
from soft_tt.solver.arrays.record import Record
from soft_tt.solver.arrays.staff.data import StaffData
from soft_tt.solver.jit.bundle import ReadOnly
from soft_tt.solver.jit.compiler import entry_on_demand, kernel
from soft_tt.solver.rules.tallies import charge_excess, count_seat
from soft_tt.solver.rules.tally_state import Tallies
from soft_tt.solver.timetable.preferences import is_displaced
from soft_tt.solver.timetable.rooms import may_share_room
from soft_tt.solver.timetable.seats import add_in_common
from soft_tt.solver.timetable.staffing.loads import cost_of_staffing, fill_opening
from soft_tt.solver.timetable.staffing.state import Appointments
from soft_tt.solver.timetable.state import SearchState
from soft_tt.solver.timetable.trial import Trial


@kernel
def _keep_apart(data: Data, state: SearchState, cls: int, other: int, faults: int) -> None:
    if not may_share_room(data, cls, other):
        add_in_common(data, state, cls, other, 0, faults)


@kernel
def _bind_times(
    data: Data,
    staff: StaffData,
    state: SearchState,
    appointments: ReadOnly[Appointments],
    candidacy: int,
    sign: int,
) -> None:
    """Add (+1) or remove (-1) what a filled candidacy asks of the times of its lessons."""
    posts, people, faults = staff.posts, staff.instructors, sign * appointments.strictness
    post, instructor = staff.candidacies.post[candidacy], staff.candidacies.instructor[candidacy]
    duty, first_held = staff.candidacies.duty_start[candidacy], people.candidacy_start[instructor]
    for lesson in range(posts.lesson_start[post], posts.lesson_start[post + 1]):
        cls = posts.lesson[lesson]
        offset = staff.duties.first_time_cost[duty] - data.time_options.start[cls]
        for time_option in range(data.time_options.start[cls], data.time_options.start[cls + 1]):
            cost = staff.duties.time_cost[offset + time_option]
            rise = faults * BROKEN if cost == BROKEN else sign * cost
            state.preference[time_option] += rise
            if time_option == state.now.time_option[cls]:
                state.cost += rise
        for index in range(people.busy_start[instructor], people.busy_start[instructor + 1]):
            _keep_apart(data, state, cls, people.busy[index], faults)
        for index in range(first_held, first_held + appointments.held_count[instructor]):
            other = staff.candidacies.post[appointments.held[index]]
            if other != post:  # The lessons of one class are kept apart whoever teaches them.
                for other_lesson in range(posts.lesson_start[other], posts.lesson_start[other + 1]):
                    _keep_apart(data, state, cls, posts.lesson[other_lesson], faults)
        duty += 1


@kernel
def _lapse(data: Data, tallies: Tallies, appointments: Appointments, tally: int) -> None:
    """Take back the excess of a tally that has no member, such as the days that `min_days` misses."""
    appointments.lapsed_excess[tally] = tallies.excess[tally]
    tallies.change += charge_excess(data, tallies, tally, -tallies.excess[tally], True)


@kernel
def _follow_gate(
    data: Data, staff: StaffData, tallies: Tallies, appointments: Appointments, gate: int
) -> None:
    """Let a gate's tallies count its class, or no longer count it, as the gate now stands."""
    seat, is_open = staff.gates.first_seat + gate, appointments.gate_count[gate] > 0
    cls = staff.gates.cls[gate] if is_open else data.classes
    if tallies.meetings.seat_class[seat] == cls:
        return
    first, end = data.tallies.seat_entry_start[seat], data.tallies.seat_entry_start[seat + 1]
    for index in range(first, end if is_open else first):
        tally = data.tallies.seat_entry_tally[index]
        if appointments.present[tally] == 0:
            tallies.change += charge_excess(data, tallies, tally, appointments.lapsed_excess[tally], True)
        appointments.present[tally] += 1
    count_seat(data, tallies, seat, cls)
    for index in range(first, first if is_open else end):
        tally = data.tallies.seat_entry_tally[index]
        appointments.present[tally] -= 1
        if appointments.present[tally] == 0:
            _lapse(data, tallies, appointments, tally)


@kernel
def _bind_rules(
    data: Data, staff: StaffData, tallies: Tallies, appointments: Appointments, candidacy: int, sign: int
) -> None:
    for index in range(staff.gates.start[candidacy], staff.gates.start[candidacy + 1]):
        gate = staff.gates.gate[index]
        appointments.gate_count[gate] += sign * staff.gates.amount[index]
        _follow_gate(data, staff, tallies, appointments, gate)


@kernel
def _count_as_moved(
    staff: StaffData, state: SearchState, appointments: ReadOnly[Appointments], post: int
) -> None:
    """Count the moves of a post that has just lost its first earlier instructor, or regained the last."""
    now, earlier, is_restaffed = state.now, state.earlier, appointments.lost[post] > 0
    first, end = staff.posts.lesson_start[post], staff.posts.lesson_start[post + 1]
    if first == end:
        earlier.moved += 1 if is_restaffed else -1
    for lesson in range(first, end):
        cls = staff.posts.lesson[lesson]
        time_option, room_option = now.time_option[cls], now.room_option[cls]
        earlier.moved -= time_option != NONE and is_displaced(state, cls, time_option, room_option)
        earlier.room_option[cls] = NONE if is_restaffed else appointments.earlier_room_option[cls]
        earlier.moved += time_option != NONE and is_displaced(state, cls, time_option, room_option)


@kernel
def appoint(
    data: Data,
    staff: StaffData,
    state: SearchState,
    tallies: Tallies,
    appointments: Appointments,
    opening: int,
    candidacy: int,
) -> None:
    """Fill an opening, or empty it with NONE, outside a trial, and keep every running figure true."""
    old, restaffed = appointments.holder[opening], appointments.restaffed
    if old != NONE:
        _bind_times(data, staff, state, appointments, old, -1)
        _bind_rules(data, staff, tallies, appointments, old, -1)
    state.cost += fill_opening(staff, appointments, opening, candidacy)
    if candidacy != NONE:
        _bind_times(data, staff, state, appointments, candidacy, 1)
        _bind_rules(data, staff, tallies, appointments, candidacy, 1)
    if appointments.counts_moves and appointments.restaffed != restaffed:
        _count_as_moved(staff, state, appointments, staff.posts.of_opening[opening])


@entry_on_demand
def restore_staffing(
    data: Data,
    staff: StaffData,
    state: SearchState,
    trial: Trial,
    appointments: Appointments,
    record: ReadOnly[Record],
) -> None:
    """Change the present staffing into the record's, touching only what differs."""
    tallies = trial.tallies
    if not appointments.is_counted:
        appointments.is_counted = 1
        state.cost += cost_of_staffing(staff, appointments)
        for tally in range(len(appointments.present)):
            has_members = data.tallies.member_start[tally] < data.tallies.member_start[tally + 1]
            if has_members and appointments.present[tally] == 0:
                _lapse(data, tallies, appointments, tally)
        for gate in range(len(appointments.gate_count)):
            _follow_gate(data, staff, tallies, appointments, gate)
    for is_filling in range(2):  # A candidacy leaves one opening before it fills another.
        for opening in range(len(appointments.holder)):
            if appointments.holder[opening] != record.staffing[opening]:
                candidacy = record.staffing[opening] if is_filling else NONE
                appoint(data, staff, state, tallies, appointments, opening, candidacy)
    tallies.change = 0
