"""Fills openings, and prices what that costs whatever the times are: penalties, loads, rules and vacancies.

Nothing here touches the preference table, so a chain of instructors can be tried and taken back cheaply.
"""

from soft_tt.solver.arrays.data import BROKEN, NONE
from soft_tt.solver.arrays.staff.data import MOST_FAULTS, StaffData
from soft_tt.solver.jit.bundle import ReadOnly
from soft_tt.solver.jit.compiler import inlined, kernel
from soft_tt.solver.timetable.staffing.state import Appointments


@inlined
def limit_cost_at(staff: StaffData, instructor: int, load: int, courses: int) -> int:
    """Return what this load and this number of courses cost under an instructor's limits."""
    limits = staff.instructors
    outside = max(0, limits.min_load[instructor] - load, load - limits.max_load[instructor])
    extra, penalty = max(0, courses - limits.max_courses[instructor]), limits.penalty[instructor]
    if outside == 0 and extra == 0:
        return 0
    if penalty == NONE:
        return BROKEN * min(MOST_FAULTS, (outside + limits.grain - 1) // limits.grain + extra)
    return limits.weight * ((penalty * outside + limits.scale - 1) // limits.scale + penalty * extra)


@inlined
def limit_cost(staff: StaffData, appointments: ReadOnly[Appointments], instructor: int) -> int:
    return limit_cost_at(staff, instructor, appointments.load[instructor], appointments.courses[instructor])


@kernel
def rise_in_limit_cost(
    staff: StaffData, appointments: ReadOnly[Appointments], candidacy: int, sign: int
) -> int:
    """Return what filling (+1) or leaving (-1) a candidacy would add to the cost of its holder's limits."""
    instructor, courses = staff.candidacies.instructor[candidacy], 0
    if appointments.course_uses[staff.candidacies.course[candidacy]] == (1 if sign < 0 else 0):
        courses = sign
    load = appointments.load[instructor] + sign * staff.posts.share[staff.candidacies.post[candidacy]]
    after = limit_cost_at(staff, instructor, load, appointments.courses[instructor] + courses)
    return after - limit_cost(staff, appointments, instructor)


@kernel
def breaks_rule(staff: StaffData, appointments: ReadOnly[Appointments], post: int, rule: int) -> bool:
    """Say whether one of a post's same_instructor or different_instructor rules is broken."""
    start, team, other = staff.posts.team_start, appointments.team, staff.posts.rule_other[rule]
    ours = theirs = common = 0
    for place in range(start[post], start[post + 1]):
        ours += team[place] != NONE
    for other_place in range(start[other], start[other + 1]):
        if team[other_place] != NONE:
            theirs += 1
            for place in range(start[post], start[post + 1]):
                common += team[place] == team[other_place]
    return common < min(ours, theirs) if staff.posts.rule_wants_same[rule] else common > 0


@inlined
def cost_of_rules(staff: StaffData, appointments: ReadOnly[Appointments], post: int) -> int:
    cost = 0
    for rule in range(staff.posts.rule_start[post], staff.posts.rule_start[post + 1]):
        if breaks_rule(staff, appointments, post, rule):
            cost += staff.posts.rule_cost[rule]
    return cost


@inlined
def own_cost(staff: StaffData, post: int, candidacy: int) -> int:
    """Return the penalty of a candidacy or, for NONE, the cost of a vacancy."""
    return staff.posts.vacancy_cost[post] if candidacy == NONE else staff.candidacies.cost[candidacy]


@kernel
def _count(staff: StaffData, appointments: Appointments, candidacy: int, sign: int) -> int:
    """Add (+1) or remove (-1) a candidacy in its instructor's counts. Returns the rise in their cost."""
    instructor, post = staff.candidacies.instructor[candidacy], staff.candidacies.post[candidacy]
    rise, course = (
        rise_in_limit_cost(staff, appointments, candidacy, sign),
        staff.candidacies.course[candidacy],
    )
    appointments.load[instructor] += sign * staff.posts.share[post]
    appointments.courses[instructor] -= appointments.course_uses[course] > 0
    appointments.course_uses[course] += sign
    appointments.courses[instructor] += appointments.course_uses[course] > 0
    end = staff.instructors.candidacy_start[instructor] + appointments.held_count[instructor]
    appointments.held_count[instructor] += sign
    if sign > 0:
        appointments.held[end], appointments.held_place[candidacy] = candidacy, end
    else:
        last, place = appointments.held[end - 1], appointments.held_place[candidacy]
        appointments.held[place], appointments.held_place[last] = last, place
    if appointments.was_held[candidacy]:
        appointments.restaffed -= appointments.lost[post] > 0
        appointments.lost[post] -= sign
        appointments.restaffed += appointments.lost[post] > 0
    return rise


@kernel
def fill_opening(staff: StaffData, appointments: Appointments, opening: int, candidacy: int) -> int:
    """Give an opening to a candidacy that fills no other, or to NONE. Returns the change in these costs."""
    post, old = staff.posts.of_opening[opening], appointments.holder[opening]
    place = staff.posts.team_start[post] + opening - staff.posts.opening_start[post]
    change = own_cost(staff, post, candidacy) - own_cost(staff, post, old)
    change -= cost_of_rules(staff, appointments, post)
    appointments.holder[opening], appointments.team[place] = candidacy, NONE
    if old != NONE:
        change += _count(staff, appointments, old, -1)
        appointments.opening[old] = NONE
    if candidacy != NONE:
        change += _count(staff, appointments, candidacy, 1)
        appointments.opening[candidacy] = opening
        appointments.team[place] = staff.candidacies.instructor[candidacy]
    return change + cost_of_rules(staff, appointments, post)


@kernel
def cost_of_staffing(staff: StaffData, appointments: ReadOnly[Appointments]) -> int:
    """Add up these costs afresh."""
    cost = twice_the_rules = 0
    for opening in range(len(appointments.holder)):
        cost += own_cost(staff, staff.posts.of_opening[opening], appointments.holder[opening])
    for instructor in range(len(appointments.load)):
        cost += limit_cost(staff, appointments, instructor)
    for post in range(len(staff.posts.share)):
        twice_the_rules += cost_of_rules(staff, appointments, post)
    return cost + twice_the_rules // 2
