"""One worker's exam timetable, its running counts, and the record of its best."""

import numpy as np

from soft_tt.solver.arrays.ranges import zeros
from soft_tt.solver.arrays.ranking import UNPLACED, rank
from soft_tt.solver.exams.data import Session
from soft_tt.solver.jit.bundle import Bundle, IntGrid, Ints, LongGrid, Longs, ReadOnly, ShortGrid
from soft_tt.solver.jit.compiler import inlined, kernel


class Seating(Bundle):
    """A period for each block, and the pieces of each exam."""

    period: Ints
    pieces: Ints  # by exam: how many it has
    part: Ints
    room: Ints
    size: Ints


class ExamRecord(Bundle):
    """A copy of an exam timetable, with the figures of `Ranked`."""

    faults: int
    unfairness: float
    moved: int  # beyond those that are allowed
    cost: int
    seating: Seating


class Slots(Bundle):
    """What is in each room in each period."""

    free: Ints  # seats
    pieces: Ints
    owner: Ints
    lengths: Ints  # how many different durations
    with_length: ShortGrid  # [slot, length]: pieces


class Earlier(Bundle):
    """The timetable that a search starts from, and the price of leaving it."""

    stays_near: int
    seating: Seating
    has_place: Ints  # by exam
    keeps_rooms: Ints  # by exam: it must have the very same rooms
    period: Ints  # by exam, since a new rule may have tied exams that were apart
    room_key: Longs  # by exam: the sum of its rooms' keys
    allowed: int  # moves that do not count in a record
    price: float  # of each moved exam


class ExamState(Bundle):
    """A timetable that breaks no hard constraint, though some blocks may have no period."""

    cost: int
    unplaced: int  # exams
    moved: int  # exams
    load_cost: int
    now: Seating
    slots: Slots
    earlier: Earlier
    crowd: IntGrid  # [block, period]: the students that it shares with the blocks there
    members: LongGrid  # [period, word]: its blocks as a set
    own_cost: Longs  # by block: what its rooms, rules and moves cost when it was last placed
    in_run: ShortGrid  # [load, run]: exams


def empty_seating(session: Session) -> Seating:
    pieces = int(session.parts.piece_start[-1])
    return Seating(
        period=np.full(len(session.blocks.size), session.periods),
        pieces=zeros(len(session.block_of)),
        part=zeros(pieces),
        room=zeros(pieces),
        size=zeros(pieces),
    )


def empty_record(session: Session) -> ExamRecord:
    return ExamRecord(faults=UNPLACED * len(session.block_of), seating=empty_seating(session))


def empty_state(session: Session, earlier: Earlier) -> ExamState:
    blocks, periods, slots = len(session.blocks.size), session.periods, len(session.halls.slot_penalty)
    members = np.zeros((periods + 1, session.graph.bits.shape[1]), np.int64)
    return ExamState(
        unplaced=len(session.block_of),
        now=empty_seating(session),
        slots=Slots(
            free=np.tile(session.halls.seats, periods),
            pieces=zeros(slots),
            owner=zeros(slots),
            lengths=zeros(slots),
            with_length=np.zeros((slots, session.parts.length.max(initial=0) + 1), np.int16),
        ),
        earlier=earlier,
        crowd=np.zeros((blocks, periods + 1), np.int32),
        members=members,
        own_cost=zeros(blocks),
        in_run=np.zeros((len(session.loads.most), session.loads.end_run.max(initial=0)), np.int16),
    )


def copy_exam_record(source: ExamRecord, target: ExamRecord) -> None:
    target.faults, target.unfairness, target.moved, target.cost = rank(source)
    for name in ("period", "pieces", "part", "room", "size"):
        getattr(target.seating, name)[:] = getattr(source.seating, name)


@inlined
def copy_pieces(session: Session, source: ReadOnly[Seating], target: Seating, exam: int) -> None:
    first = session.parts.piece_start[exam]
    target.pieces[exam] = source.pieces[exam]
    for piece in range(first, first + source.pieces[exam]):
        target.part[piece] = source.part[piece]
        target.room[piece] = source.room[piece]
        target.size[piece] = source.size[piece]


@kernel
def record_if_better(session: Session, state: ReadOnly[ExamState], record: ExamRecord) -> bool:
    """Copy the timetable into the record if it ranks before it."""
    faults, moved = state.unplaced * UNPLACED, max(0, state.moved - state.earlier.allowed)
    if faults != record.faults:
        is_better = faults < record.faults
    elif moved != record.moved:
        is_better = moved < record.moved
    else:
        is_better = state.cost < record.cost
    if is_better:
        record.faults, record.moved, record.cost = faults, moved, state.cost
        for block in range(len(state.now.period)):
            record.seating.period[block] = state.now.period[block]
        for exam in range(len(session.block_of)):
            copy_pieces(session, state.now, record.seating, exam)
    return is_better
