"""Seating students: the joint enrollments, and all that rests on them, follow each change."""

from soft_tt.solver.arrays.data import BROKEN, NONE, Data
from soft_tt.solver.arrays.layout import Layout
from soft_tt.solver.jit.bundle import ReadOnly
from soft_tt.solver.jit.compiler import inlined, kernel
from soft_tt.solver.rules.pairs import find_link, gap, may_overlap, too_far
from soft_tt.solver.timetable.board import Board
from soft_tt.solver.timetable.fairness import add_conflicts, over_cap
from soft_tt.solver.timetable.preferences import add_where_overlapping, discount
from soft_tt.solver.timetable.trial import Trial


@inlined
def _share(data: Data, board: Board, cls: int, other: int, students: int, strict: int) -> None:
    """Add to what two classes have in common."""
    now, link = board.now, find_link(data, cls, other)
    back, cost = data.link_mirror[link], students * data.student_weight + strict * BROKEN
    weight = cost + discount(data, board, link)
    board.together[link] = board.together[back] = board.together[link] + students
    weight -= discount(data, board, link)
    if strict:
        board.strict[link] = board.strict[back] = board.strict[link] + strict
    if weight:
        board.link_cost[link] = board.link_cost[back] = board.link_cost[link] + weight
        add_where_overlapping(data, board.preference, data.option_start[cls], cls, now.time[other], weight)
        add_where_overlapping(data, board.preference, data.option_start[other], other, now.time[cls], weight)
    minutes = gap(data, now.time[cls], now.time[other])
    walks = too_far(data, minutes, now.room[cls], now.room[other])
    if walks or minutes < 0:
        board.cost += cost
        if board.counts_conflicts:
            hidden = cost - (0 if walks else weight)
            add_conflicts(data, board, cls, students, hidden)
            add_conflicts(data, board, other, students, hidden)


@inlined
def shared_class(data: Data, layout: ReadOnly[Layout], share: int) -> int:
    other = data.share_other[share]
    return layout.seat[other] if other >= 0 else -1 - other


@kernel
def is_share_waived(data: Data, share: int, cls: int, other: int) -> bool:
    """Whether a party may be in both classes at once. Two that meet together break no hard constraint."""
    if data.share_is_strict[share] and data.mate_lead[cls] == data.mate_lead[other]:
        return True
    return may_overlap(data, cls, other)


@kernel
def _attend_as_party(data: Data, board: Board, slot: int, cls: int, sign: int) -> None:
    slot -= data.first_party_slot
    for share in range(data.share_start[slot], data.share_start[slot + 1]):
        other = shared_class(data, board.now, share)
        if other != data.classes and other != cls and not is_share_waived(data, share, cls, other):
            _share(
                data, board, cls, other, sign * data.share_students[share], sign * data.share_is_strict[share]
            )


@kernel
def _attend(data: Data, board: Board, slot: int, cls: int, sign: int) -> None:
    """Add (+1) or remove (-1) the student of an empty slot."""
    now, student = board.now, data.request_student[data.slot_request[slot]]
    if slot >= data.first_party_slot:
        _attend_as_party(data, board, slot, cls, sign)
    else:
        for other_slot in range(data.student_slot_start[student], data.student_slot_start[student + 1]):
            if now.seat[other_slot] != data.classes:
                _share(data, board, cls, now.seat[other_slot], sign * now.heads[slot], 0)
    if board.caps.are_on:
        board.caps.excess -= over_cap(data, board, cls)
    now.load[cls] += sign * now.heads[slot]
    if board.caps.are_on:
        board.caps.excess += over_cap(data, board, cls)


@inlined
def has_room(data: Data, layout: ReadOnly[Layout], slot: int, cls: int) -> bool:
    return layout.load[cls] + layout.heads[slot] <= data.size[cls]


@inlined
def share_cost(data: Data, share: int) -> int:
    return data.student_weight * data.share_students[share] + BROKEN * data.share_is_strict[share]


@kernel
def _party_clash_cost(data: Data, layout: ReadOnly[Layout], slot: int, cls: int) -> int:
    cost = 0
    slot -= data.first_party_slot
    for share in range(data.share_start[slot], data.share_start[slot + 1]):
        other = shared_class(data, layout, share)
        if (
            other != cls
            and gap(data, layout.time[cls], layout.time[other])
            < data.travel[layout.room[cls], layout.room[other]]
            and not is_share_waived(data, share, cls, other)
        ):
            cost += share_cost(data, share)
    return cost


@inlined
def set_trial_seat(data: Data, trial: Trial, slot: int, cls: int) -> None:
    draft = trial.draft
    draft.load[draft.seat[slot]] -= draft.heads[slot]
    draft.load[cls] += draft.heads[slot]
    draft.seat[slot] = cls


@inlined
def join_roster(data: Data, board: Board, slot: int, cls: int) -> None:
    board.roster_place[slot] = data.roster_start[cls] + board.seated[cls]
    board.roster[board.roster_place[slot]] = slot
    board.seated[cls] += 1


@inlined
def leave_roster(data: Data, board: Board, slot: int, cls: int) -> None:
    board.seated[cls] -= 1
    last = board.roster[data.roster_start[cls] + board.seated[cls]]
    board.roster[board.roster_place[slot]], board.roster_place[last] = last, board.roster_place[slot]


@kernel
def seat(data: Data, board: Board, slot: int, cls: int) -> None:
    """Fill a slot with a class, or empty it with `data.classes`."""
    now = board.now
    old, now.seat[slot] = now.seat[slot], data.classes
    if old != data.classes:
        _attend(data, board, slot, old, -1)
        leave_roster(data, board, slot, old)
    if cls != data.classes:
        join_roster(data, board, slot, cls)
        _attend(data, board, slot, cls, 1)
    now.seat[slot] = cls


@inlined
def clash_cost(data: Data, layout: ReadOnly[Layout], slot: int, cls: int) -> int:
    """Of the student's other classes that could not be attended along with `cls`."""
    if slot >= data.first_party_slot:
        return _party_clash_cost(data, layout, slot, cls)
    student = data.request_student[data.slot_request[slot]]
    time, room, count = layout.time[cls], layout.room[cls], 0
    for other_slot in range(data.student_slot_start[student], data.student_slot_start[student + 1]):
        other = layout.seat[other_slot]
        count += (gap(data, time, layout.time[other]) < data.travel[room, layout.room[other]]) & (
            other_slot != slot
        )
    return data.student_weight * layout.heads[slot] * count


@kernel
def sections_for(data: Data, layout: ReadOnly[Layout], slot: int) -> tuple[int, int]:
    """The range of `section` that a slot can take, given the earlier slots of its request.

    It is empty beyond the parts of the chosen config, or the lessons of the chosen section. The first slot
    chooses the config, so its range spans the course, and `may_sit` picks out the first parts.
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
    lesson = data.part_lesson[part]
    if lesson and data.lessons[layout.seat[slot - lesson]] <= lesson:
        return 0, 0
    return data.section_start[part], data.section_start[part + 1]


@kernel
def may_sit(data: Data, layout: ReadOnly[Layout], slot: int, cls: int) -> bool:
    """Whether a class agrees with the request's pins and its earlier slots. Size is not looked at."""
    request = data.slot_request[slot]
    first = data.slot_start[request]
    if data.class_position[cls] != slot - first:
        return False
    if slot >= data.first_party_slot and data.is_reserved[cls] and data.slot_pin[slot] != cls:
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
