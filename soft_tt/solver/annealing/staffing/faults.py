"""Finds the openings and the instructors that are at fault, so that moves can begin with them."""

from soft_tt.solver.annealing.staffing.chain import StaffChain
from soft_tt.solver.annealing.staffing.retiming import has_strict_fault
from soft_tt.solver.arrays.data import BROKEN, NONE, PENALTY, SPEC, Data
from soft_tt.solver.arrays.staff.data import StaffData
from soft_tt.solver.jit.bundle import ReadOnly
from soft_tt.solver.jit.compiler import kernel
from soft_tt.solver.rules.tally_state import Tallies
from soft_tt.solver.timetable.staffing.loads import cost_of_rules, rise_in_limit_cost
from soft_tt.solver.timetable.staffing.state import Appointments
from soft_tt.solver.timetable.state import SearchState

NO_FAULT, STRICT_FAULT, TALLY_FAULT = range(3)


@kernel
def _is_in_broken_tally(data: Data, staff: StaffData, tallies: ReadOnly[Tallies], candidacy: int) -> bool:
    for index in range(staff.gates.start[candidacy], staff.gates.start[candidacy + 1]):
        seat = staff.gates.first_seat + staff.gates.gate[index]
        for entry in range(data.tallies.seat_entry_start[seat], data.tallies.seat_entry_start[seat + 1]):
            tally = data.tallies.seat_entry_tally[entry]
            if tallies.excess[tally] and data.specs.table[data.tallies.table[tally, SPEC], PENALTY] == NONE:
                return True
    return False


@kernel
def fault_of(
    data: Data,
    staff: StaffData,
    state: ReadOnly[SearchState],
    tallies: ReadOnly[Tallies],
    appointments: ReadOnly[Appointments],
    suspect: int,
) -> int:
    """Return the kind of fault of an opening, or of an instructor who is given as -1 - instructor."""
    if suspect < 0:
        instructor, people = -1 - suspect, staff.instructors
        is_short = (
            people.penalty[instructor] == NONE and appointments.load[instructor] < people.min_load[instructor]
        )
        has_a_chance = people.candidacy_start[instructor] < people.candidacy_start[instructor + 1]
        return STRICT_FAULT if is_short and has_a_chance else NO_FAULT
    post, holder = staff.posts.of_opening[suspect], appointments.holder[suspect]
    if holder == NONE:
        return STRICT_FAULT if staff.posts.vacancy_cost[post] >= BROKEN else NO_FAULT
    if (
        max(-rise_in_limit_cost(staff, appointments, holder, -1), cost_of_rules(staff, appointments, post))
        >= BROKEN
    ):
        return STRICT_FAULT
    for lesson in range(staff.posts.lesson_start[post], staff.posts.lesson_start[post + 1]):
        cls = staff.posts.lesson[lesson]
        if state.now.time_option[cls] != NONE and has_strict_fault(state, cls):
            return STRICT_FAULT
    return TALLY_FAULT if tallies.broken and _is_in_broken_tally(data, staff, tallies, holder) else NO_FAULT


@kernel
def list_faults(
    data: Data,
    staff: StaffData,
    state: ReadOnly[SearchState],
    tallies: ReadOnly[Tallies],
    appointments: ReadOnly[Appointments],
    chain: StaffChain,
) -> None:
    """Fill `chain.faulty`, and start counting the attempts afresh if there is progress."""
    faults, chain.faulty_count = state.cost // BROKEN + tallies.broken, 0
    if faults < chain.fewest_faults or chain.attempts == 0:
        chain.fewest_faults, chain.attempts = faults, 0
    if faults:
        for suspect in range(-len(appointments.load), len(appointments.holder)):
            if fault_of(data, staff, state, tallies, appointments, suspect) != NO_FAULT:
                chain.faulty[chain.faulty_count] = suspect
                chain.faulty_count += 1
