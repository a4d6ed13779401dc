"""Puts pieces into rooms and takes them out again, and says what each costs."""

from soft_tt.solver.exams.data import NONE, Session
from soft_tt.solver.exams.state import ExamState, Seating
from soft_tt.solver.jit.bundle import ReadOnly
from soft_tt.solver.jit.compiler import inlined, kernel


@inlined
def holds_room(session: Session, seating: ReadOnly[Seating], exam: int, room: int, only_main: bool) -> bool:
    """Say whether the exam has a piece in the room."""
    first = session.parts.piece_start[exam]
    for piece in range(first, first + seating.pieces[exam]):
        if seating.room[piece] == room and (not only_main or session.parts.is_main[seating.part[piece]]):
            return True
    return False


@kernel
def free_seats(session: Session, state: ReadOnly[ExamState], part: int, room: int, period: int) -> int:
    """Count the seats that a part can have in a room for as long as it sits, or return NONE."""
    parts, halls, slots = session.parts, session.halls, state.slots
    timing, slot = parts.timing[part], period * halls.count + room
    if parts.minutes[timing, period] > halls.open_minutes[slot]:
        return NONE
    free = slots.free[slot]
    for touched in range(period, parts.last_period[timing, period] + 1):
        slot = touched * halls.count + room
        if slots.pieces[slot] and slots.owner[slot] != parts.owner[part]:
            return NONE
        for index in range(halls.nested_start[room], halls.nested_start[room + 1]):
            if slots.pieces[touched * halls.count + halls.nested[index]]:
                return NONE
        free = min(free, slots.free[slot])
    return free


@kernel
def piece_cost(
    session: Session, state: ReadOnly[ExamState], exam: int, part: int, room: int, period: int
) -> int:
    """Price one more piece of an exam."""
    parts, halls, now = session.parts, session.halls, state.now
    slot = period * halls.count + room
    cost = halls.price[parts.offer[part], room] + halls.slot_penalty[slot]
    if now.pieces[exam]:
        is_new_building = True
        for piece in range(parts.piece_start[exam], parts.piece_start[exam] + now.pieces[exam]):
            if now.room[piece] == room:
                return 0
            if halls.building[now.room[piece]] == halls.building[room]:
                is_new_building = False
        cost += halls.split + (halls.split_buildings if is_new_building else 0)
    if (
        state.slots.lengths[slot]
        and not state.slots.with_length[slot, parts.length[parts.timing[part], period]]
    ):
        cost += halls.mixed_durations
    return cost


@inlined
def _occupy(session: Session, state: ExamState, piece: int, period: int, sign: int) -> None:
    parts, slots, now = session.parts, state.slots, state.now
    part, room = now.part[piece], now.room[piece]
    timing = parts.timing[part]
    for touched in range(period, parts.last_period[timing, period] + 1):
        slot = touched * session.halls.count + room
        slots.free[slot] -= sign * now.size[piece]
        slots.pieces[slot] += sign
        slots.owner[slot] = parts.owner[part]
    slot, length = period * session.halls.count + room, parts.length[timing, period]
    before = slots.with_length[slot, length]
    slots.with_length[slot, length] = before + sign
    if before == 0 or before + sign == 0:
        slots.lengths[slot] += sign


@kernel
def add_piece(
    session: Session, state: ExamState, exam: int, part: int, room: int, size: int, period: int
) -> int:
    """Seat some students of a part in a room that has space for them. Returns the cost."""
    now, cost = state.now, piece_cost(session, state, exam, part, room, period)
    piece = session.parts.piece_start[exam] + now.pieces[exam]
    now.part[piece], now.room[piece], now.size[piece] = part, room, size
    now.pieces[exam] += 1
    _occupy(session, state, piece, period, 1)
    return cost


@kernel
def unseat(session: Session, state: ExamState, exam: int, period: int) -> int:
    """Take an exam out of its rooms. Returns the cost that this saves."""
    now, saved = state.now, 0
    while now.pieces[exam]:
        now.pieces[exam] -= 1
        piece = session.parts.piece_start[exam] + now.pieces[exam]
        _occupy(session, state, piece, period, -1)
        saved += piece_cost(session, state, exam, now.part[piece], now.room[piece], period)
    return saved


@kernel
def seat_as_in(session: Session, state: ExamState, source: ReadOnly[Seating], exam: int, period: int) -> int:
    """Give an exam the pieces that it has in `source`. Returns the cost, or NONE if they do not fit."""
    first, cost = session.parts.piece_start[exam], 0
    for piece in range(first, first + source.pieces[exam]):
        part, room, size = source.part[piece], source.room[piece], source.size[piece]
        if free_seats(session, state, part, room, period) < size:
            unseat(session, state, exam, period)
            return NONE
        cost += add_piece(session, state, exam, part, room, size, period)
    return cost if source.pieces[exam] else NONE
