"""Chooses an exam's rooms greedily: the cheapest that holds a part whole, and otherwise a few large ones."""

from soft_tt.solver.arrays.rng import Rng, random_below, random_bits, uniform
from soft_tt.solver.exams.data import HARD, NONE, Session
from soft_tt.solver.exams.slots import add_piece, free_seats, holds_room, piece_cost, unseat
from soft_tt.solver.exams.state import ExamState
from soft_tt.solver.jit.bundle import ReadOnly
from soft_tt.solver.jit.compiler import inlined, kernel


@kernel
def _cheapest_room(
    session: Session,
    state: ReadOnly[ExamState],
    rng: Rng,
    exam: int,
    part: int,
    seats: int,
    period: int,
    may_open: bool,
) -> int:
    """Find the cheapest room with so many seats, or NONE. Only with `may_open` may it be a further room."""
    halls, offer, now = session.halls, session.parts.offer[part], state.now
    first_piece = session.parts.piece_start[exam]
    for piece in range(first_piece, first_piece + now.pieces[exam]):
        room = now.room[piece]
        is_allowed = halls.price[offer, room] != NONE and (may_open or session.parts.is_main[now.part[piece]])
        if is_allowed and free_seats(session, state, part, room, period) >= seats:
            return room
    first, end = halls.offer_start[offer], halls.offer_start[offer + 1]
    if not may_open or first == end:
        return NONE
    # Starting at the smallest room keeps the large ones free. A random start lets the packing vary.
    index = first + random_below(rng, end - first) if random_bits(rng) & 1 else first
    floor = halls.price[offer, halls.offered[first]] + (halls.split if now.pieces[exam] else 0)
    best, least = NONE, HARD
    for _ in range(end - first):
        room = halls.offered[index]
        index = index + 1 if index + 1 < end else first
        if state.slots.free[period * halls.count + room] >= seats:
            cost = piece_cost(session, state, exam, part, room, period)
            if cost < least and free_seats(session, state, part, room, period) >= seats:
                best, least = room, cost
                if cost <= floor:
                    break
    return best


@kernel
def _room_to_fill(
    session: Session, state: ReadOnly[ExamState], rng: Rng, exam: int, part: int, period: int
) -> int:
    """Find a room whose free seats are cheap, for a part that must split. Returns NONE if all are full."""
    halls, offer = session.halls, session.parts.offer[part]
    best, most = NONE, 0.0
    for index in range(halls.offer_start[offer], halls.offer_start[offer + 1]):
        room = halls.offered[index]
        if state.slots.free[period * halls.count + room] > 0:
            worth = free_seats(session, state, part, room, period) * (3 + uniform(rng))
            worth /= 1 + halls.split + piece_cost(session, state, exam, part, room, period)
            if worth > most:
                best, most = room, worth
    return best


@inlined
def _partners_room(session: Session, state: ReadOnly[ExamState], rng: Rng, exam: int) -> int:
    """Draw a room of an exam that this one must share rooms with, or return NONE."""
    parts, now = session.parts, state.now
    for index in range(parts.partner_start[exam], parts.partner_start[exam + 1]):
        partner = parts.partner[index]
        if now.pieces[partner]:
            return now.room[parts.piece_start[partner] + random_below(rng, now.pieces[partner])]
    return NONE


@kernel
def seat(session: Session, state: ExamState, rng: Rng, exam: int, period: int, hint: int) -> int:
    """Seat an exam, starting in the room `hint` if that can be. Returns the cost, or NONE if it fails."""
    parts, halls = session.parts, session.halls
    partners_room = _partners_room(session, state, rng, exam)
    cost, rooms_left = 0, parts.max_rooms[exam]
    for part in range(parts.start[exam], parts.start[exam + 1]):
        left, is_main = parts.size[part], parts.is_main[part] == 1
        first_room = partners_room if is_main and partners_room != NONE else hint
        if first_room != NONE and halls.price[parts.offer[part], first_room] == NONE:
            first_room = NONE
        while True:
            may_open = not is_main or rooms_left > 0
            may_split = left > 1 and (not is_main or rooms_left > 1)
            free = NONE
            if first_room != NONE and may_open:
                free = free_seats(session, state, part, first_room, period)
            room = first_room if free >= left else NONE
            if room == NONE and left == parts.size[part] and parts.wanted[part] > left:
                room = _cheapest_room(session, state, rng, exam, part, parts.wanted[part], period, may_open)
            if room == NONE:
                room = _cheapest_room(session, state, rng, exam, part, left, period, may_open)
            # A split that costs no less than one room would only be a nuisance.
            if (
                may_split
                and 0 < free < left
                and (
                    room == NONE
                    or first_room == partners_room
                    or piece_cost(session, state, exam, part, room, period) > halls.split
                )
            ):
                room = first_room
            if room == NONE and may_split:
                room = _room_to_fill(session, state, rng, exam, part, period)
            if room == NONE:
                unseat(session, state, exam, period)
                return NONE
            if is_main and not holds_room(session, state.now, exam, room, True):
                rooms_left -= 1
            size = min(left, free_seats(session, state, part, room, period))
            cost += add_piece(session, state, exam, part, room, size, period)
            left -= size
            first_room = NONE
            if left == 0:
                break
        # Later parts stay with this one, unless it sits apart and the hint was not meant for it.
        if is_main and random_bits(rng) & 3:
            hint = NONE
    return cost
