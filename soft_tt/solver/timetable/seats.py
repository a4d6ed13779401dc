"""Seats students, and keeps the joint enrollments and all that rests on them up to date."""

from soft_tt.solver.arrays.assignment import Assignment
from soft_tt.solver.arrays.data import BROKEN, NONE, Data
from soft_tt.solver.jit.bundle import ReadOnly
from soft_tt.solver.jit.compiler import inlined, kernel
from soft_tt.solver.rules.pairs import find_link, gap, may_overlap, too_far
from soft_tt.solver.timetable.fairness import add_conflicts, over_cap
from soft_tt.solver.timetable.preferences import add_where_overlapping, discount
from soft_tt.solver.timetable.state import SearchState
from soft_tt.solver.timetable.trial import Trial


@inlined
def add_in_common(data: Data, state: SearchState, cls: int, other: int, students: int, strict: int) -> None:
    """Add to what two classes have in common."""
    now, link = state.now, find_link(data, cls, other)
    back, cost = data.links.mirror[link], students * data.student_weight + strict * BROKEN
    weight = cost + discount(data, state, link)
    state.together[link] = state.together[back] = state.together[link] + students
    weight -= discount(data, state, link)
    if strict:
        state.strict[link] = state.strict[back] = state.strict[link] + strict
    if weight:
        state.link_cost[link] = state.link_cost[back] = state.link_cost[link] + weight
        add_where_overlapping(
            data, state.preference, data.time_options.start[cls], cls, now.time[other], weight
        )
        add_where_overlapping(
            data, state.preference, data.time_options.start[other], other, now.time[cls], weight
        )
    minutes = gap(data, now.time[cls], now.time[other])
    walks = too_far(data, minutes, now.room[cls], now.room[other])
    if walks or minutes < 0:
        state.cost += cost
        if state.counts_conflicts:
            hidden = cost - (0 if walks else weight)
            add_conflicts(data, state, cls, students, hidden)
            add_conflicts(data, state, other, students, hidden)


@inlined
def shared_class(data: Data, assignment: ReadOnly[Assignment], share: int) -> int:
    """Return the class at the other end of a party's share."""
    other = data.shares.other[share]
    return assignment.seat_class[other] if other >= 0 else -1 - other


@kernel
def is_share_waived(data: Data, share: int, cls: int, other: int) -> bool:
    """Say whether a party may be in both classes at once.

    Two classes that meet together break no hard constraint.
    """
    if data.shares.is_strict[share] and data.rooms.mate_lead[cls] == data.rooms.mate_lead[other]:
        return True
    return may_overlap(data, cls, other)


@kernel
def _attend_as_party(data: Data, state: SearchState, seat: int, cls: int, sign: int) -> None:
    seat -= data.seats.first_of_parties
    for share in range(data.shares.start[seat], data.shares.start[seat + 1]):
        other = shared_class(data, state.now, share)
        if other != data.classes and other != cls and not is_share_waived(data, share, cls, other):
            add_in_common(
                data,
                state,
                cls,
                other,
                sign * data.shares.students[share],
                sign * data.shares.is_strict[share],
            )


@kernel
def _attend(data: Data, state: SearchState, seat: int, cls: int, sign: int) -> None:
    """Add (+1) or remove (-1) the student of an empty seat."""
    now, student = state.now, data.requests.student[data.seats.request[seat]]
    if seat >= data.seats.first_of_parties:
        _attend_as_party(data, state, seat, cls, sign)
    else:
        for other_seat in range(
            data.requests.student_seat_start[student], data.requests.student_seat_start[student + 1]
        ):
            if now.seat_class[other_seat] != data.classes:
                add_in_common(data, state, cls, now.seat_class[other_seat], sign * now.heads[seat], 0)
    if state.caps.are_on:
        state.caps.excess -= over_cap(data, state, cls)
    now.load[cls] += sign * now.heads[seat]
    if state.caps.are_on:
        state.caps.excess += over_cap(data, state, cls)


@inlined
def has_room(data: Data, assignment: ReadOnly[Assignment], seat: int, cls: int) -> bool:
    """Say whether a class has enough places left for a seat's students."""
    return assignment.load[cls] + assignment.heads[seat] <= data.courses.size[cls]


@inlined
def share_cost(data: Data, share: int) -> int:
    return data.student_weight * data.shares.students[share] + BROKEN * data.shares.is_strict[share]


@kernel
def _party_clash_cost(data: Data, assignment: ReadOnly[Assignment], seat: int, cls: int) -> int:
    cost = 0
    seat -= data.seats.first_of_parties
    for share in range(data.shares.start[seat], data.shares.start[seat + 1]):
        other = shared_class(data, assignment, share)
        if (
            other != cls
            and gap(data, assignment.time[cls], assignment.time[other])
            < data.rooms.travel[assignment.room[cls], assignment.room[other]]
            and not is_share_waived(data, share, cls, other)
        ):
            cost += share_cost(data, share)
    return cost


@inlined
def set_trial_seat(data: Data, trial: Trial, seat: int, cls: int) -> None:
    draft = trial.draft
    draft.load[draft.seat_class[seat]] -= draft.heads[seat]
    draft.load[cls] += draft.heads[seat]
    draft.seat_class[seat] = cls


@inlined
def join_roster(data: Data, state: SearchState, seat: int, cls: int) -> None:
    state.roster_place[seat] = data.courses.roster_start[cls] + state.seated[cls]
    state.roster[state.roster_place[seat]] = seat
    state.seated[cls] += 1


@inlined
def leave_roster(data: Data, state: SearchState, seat: int, cls: int) -> None:
    state.seated[cls] -= 1
    last = state.roster[data.courses.roster_start[cls] + state.seated[cls]]
    state.roster[state.roster_place[seat]], state.roster_place[last] = last, state.roster_place[seat]


@kernel
def set_seat(data: Data, state: SearchState, seat: int, cls: int) -> None:
    """Fill a seat with a class, or empty it with `data.classes`."""
    now = state.now
    old, now.seat_class[seat] = now.seat_class[seat], data.classes
    if old != data.classes:
        _attend(data, state, seat, old, -1)
        leave_roster(data, state, seat, old)
    if cls != data.classes:
        join_roster(data, state, seat, cls)
        _attend(data, state, seat, cls, 1)
    now.seat_class[seat] = cls


@inlined
def clash_cost(data: Data, assignment: ReadOnly[Assignment], seat: int, cls: int) -> int:
    """Return the cost of the student's other classes that could not be attended along with `cls`."""
    if seat >= data.seats.first_of_parties:
        return _party_clash_cost(data, assignment, seat, cls)
    student = data.requests.student[data.seats.request[seat]]
    time, room, count = assignment.time[cls], assignment.room[cls], 0
    for other_seat in range(
        data.requests.student_seat_start[student], data.requests.student_seat_start[student + 1]
    ):
        other = assignment.seat_class[other_seat]
        count += (
            gap(data, time, assignment.time[other]) < data.rooms.travel[room, assignment.room[other]]
        ) & (other_seat != seat)
    return data.student_weight * assignment.heads[seat] * count


@kernel
def sections_for(data: Data, assignment: ReadOnly[Assignment], seat: int) -> tuple[int, int]:
    """Return the range of `section` that a seat can take, given the earlier seats of its request.

    It is empty beyond the parts of the chosen config, or the lessons of the chosen section. The first seat
    chooses the config, so its range spans the course, and `may_sit` picks out the first parts.
    """
    request = data.seats.request[seat]
    first, course = data.requests.seat_start[request], data.requests.course[request]
    if seat == first:
        last_config = data.courses.config_start[course + 1] - 1
        parts = (
            data.courses.part_start[data.courses.config_start[course]],
            data.courses.part_start[last_config] + 1,
        )
        return data.courses.section_start[parts[0]], data.courses.section_start[parts[1]]
    config = data.courses.class_config[assignment.seat_class[first]]
    part = data.courses.part_start[config] + seat - first
    if part >= data.courses.part_start[config + 1]:
        return 0, 0
    lesson = data.courses.part_lesson[part]
    if lesson and data.courses.lessons[assignment.seat_class[seat - lesson]] <= lesson:
        return 0, 0
    return data.courses.section_start[part], data.courses.section_start[part + 1]


@kernel
def may_sit(data: Data, assignment: ReadOnly[Assignment], seat: int, cls: int) -> bool:
    """Say whether a class agrees with the request's pins and its earlier seats. Size is not looked at."""
    request = data.seats.request[seat]
    first = data.requests.seat_start[request]
    if data.courses.class_position[cls] != seat - first:
        return False
    if seat >= data.seats.first_of_parties and data.courses.is_reserved[cls] and data.seats.pin[seat] != cls:
        return False
    for other_seat in range(first, data.requests.seat_start[request + 1]):
        pin = data.seats.pin[other_seat]
        if pin != NONE and (
            data.courses.class_config[pin] != data.courses.class_config[cls]
            or (other_seat == seat and pin != cls)
        ):
            return False
        if other_seat < seat:
            other = assignment.seat_class[other_seat]
            if not _agrees(data, cls, other) or not _agrees(data, other, cls):
                return False
    return True


@inlined
def _agrees(data: Data, child: int, other: int) -> bool:
    parent = data.courses.parent[child]
    return (
        parent == NONE
        or parent == other
        or data.courses.class_position[parent] != data.courses.class_position[other]
    )
