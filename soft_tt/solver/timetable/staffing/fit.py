"""Prices how well a candidacy fits the present times and rooms, without changing anything."""

from soft_tt.solver.arrays.data import BROKEN, NONE, Data
from soft_tt.solver.arrays.staff.data import StaffData
from soft_tt.solver.jit.bundle import ReadOnly
from soft_tt.solver.jit.compiler import inlined, kernel
from soft_tt.solver.rules.pairs import gap
from soft_tt.solver.timetable.rooms import may_share_room
from soft_tt.solver.timetable.staffing.state import Appointments
from soft_tt.solver.timetable.state import SearchState


@inlined
def cost_of_duty(data: Data, staff: StaffData, state: ReadOnly[SearchState], duty: int, cls: int) -> int:
    """Return what an instructor's wishes cost with a lesson where it is."""
    time_option, duties = state.now.time_option[cls], staff.duties
    if time_option == NONE:
        return 0
    cost = duties.time_cost[duties.first_time_cost[duty] + time_option - data.time_options.start[cls]]
    return cost + duties.room_cost[duties.room_row[duty], state.now.room[cls]]


@kernel
def cost_of_wishes(data: Data, staff: StaffData, state: ReadOnly[SearchState], candidacy: int) -> int:
    post, cost = staff.candidacies.post[candidacy], 0
    offset = staff.candidacies.duty_start[candidacy] - staff.posts.lesson_start[post]
    for lesson in range(staff.posts.lesson_start[post], staff.posts.lesson_start[post + 1]):
        cost += cost_of_duty(data, staff, state, offset + lesson, staff.posts.lesson[lesson])
    return cost


@kernel
def clashes_with(data: Data, staff: StaffData, state: ReadOnly[SearchState], post: int, other: int) -> int:
    """Count the lessons of a post that nobody could teach along with another class, walking included."""
    now, count = state.now, 0
    for lesson in range(staff.posts.lesson_start[post], staff.posts.lesson_start[post + 1]):
        cls = staff.posts.lesson[lesson]
        if gap(data, now.time[cls], now.time[other]) < data.rooms.travel[now.room[cls], now.room[other]]:
            count += not may_share_room(data, cls, other)
    return count


@kernel
def clashes_between(data: Data, staff: StaffData, state: ReadOnly[SearchState], post: int, other: int) -> int:
    """Count the pairs of lessons of two posts that one instructor could not teach."""
    count = 0
    for lesson in range(staff.posts.lesson_start[other], staff.posts.lesson_start[other + 1]):
        count += clashes_with(data, staff, state, post, staff.posts.lesson[lesson])
    return count


@kernel
def cost_of_clashes(
    data: Data,
    staff: StaffData,
    state: ReadOnly[SearchState],
    appointments: ReadOnly[Appointments],
    candidacy: int,
) -> int:
    """Return the price of the clashes between a candidacy and all else that its instructor has."""
    post, instructor = staff.candidacies.post[candidacy], staff.candidacies.instructor[candidacy]
    people, count = staff.instructors, 0
    for index in range(people.busy_start[instructor], people.busy_start[instructor + 1]):
        count += clashes_with(data, staff, state, post, people.busy[index])
    first = people.candidacy_start[instructor]
    for index in range(first, first + appointments.held_count[instructor]):
        if appointments.held[index] != candidacy:
            count += clashes_between(
                data, staff, state, post, staff.candidacies.post[appointments.held[index]]
            )
    return BROKEN * count
