"""Finding a room for a class within a trial."""

from soft_tt.solver.arrays.chance import Chance, between
from soft_tt.solver.arrays.data import CLOSED, HARD, NEVER, NONE, OCCUPIED, Data
from soft_tt.solver.arrays.layout import Layout
from soft_tt.solver.jit.bundle import ReadOnly
from soft_tt.solver.jit.compiler import inlined, kernel
from soft_tt.solver.rules.codes import Code
from soft_tt.solver.rules.pairs import gap, may_overlap, room_tie_breaks
from soft_tt.solver.timetable.board import Board
from soft_tt.solver.timetable.preferences import own_room_cost
from soft_tt.solver.timetable.trial import Trial


@inlined
def takes_room(data: Data, layout: ReadOnly[Layout], cls: int, time: int, room: int) -> bool:
    here = layout.room[cls]
    return (here == room or (data.shares_rooms and data.is_kin[room, here])) != 0 and gap(
        data, time, layout.time[cls]
    ) < 0


@inlined
def may_share_room(data: Data, cls: int, other: int) -> bool:
    return data.mate_lead[cls] == data.mate_lead[other] or may_overlap(data, cls, other)


@kernel
def _occupants_after_changes(
    data: Data, board: ReadOnly[Board], trial: ReadOnly[Trial], cls: int, time: int, room: int
) -> int:
    entry = board.occupant[time, room]
    for index in range(trial.lifted_count):
        other = trial.lifted[index]
        if takes_room(data, board.now, other, time, room):
            entry -= OCCUPIED + other
        if takes_room(data, trial.draft, other, time, room) and not may_share_room(data, cls, other):
            entry += CLOSED  # it has had its move
    for index in range(data.sharer_start[cls], data.sharer_start[cls + 1] if data.shares_rooms else 0):
        other = data.sharer[index]
        if not trial.is_lifted[other] and takes_room(data, board.now, other, time, room):
            entry -= OCCUPIED + other
    return entry


@inlined
def occupants(
    data: Data, board: ReadOnly[Board], trial: ReadOnly[Trial], cls: int, time: int, room: int
) -> int:
    """The entry of `Board.occupant` as it stands in the trial, less those that may share the room."""
    if trial.room_touched[room] | data.shares_rooms and room:
        return _occupants_after_changes(data, board, trial, cls, time, room)
    return board.occupant[time, room]


@inlined
def is_vacant(
    data: Data, board: ReadOnly[Board], trial: ReadOnly[Trial], cls: int, time: int, room: int
) -> bool:
    """Whether `occupants` is 0. Most rooms are seen to be taken without going through the trial."""
    entry = board.occupant[time, room]
    if not (trial.room_touched[room] | data.shares_rooms and room):
        return entry == 0
    if entry >= CLOSED or (
        OCCUPIED <= entry < 2 * OCCUPIED and not (trial.is_lifted[entry - OCCUPIED] | data.shares_rooms)
    ):
        return False
    return _occupants_after_changes(data, board, trial, cls, time, room) == 0


@kernel
def gather_room_ties(data: Data, trial: Trial, cls: int, time: int) -> int:
    """List in `live_ties` the rules that the choice of room could break. Returns their number."""
    count = 0
    for tie in range(data.room_tie_start[cls], data.room_tie_start[cls + 1]):
        other_time = trial.draft.time[data.room_tie_other[tie]]
        minutes = gap(data, time, other_time)
        trial.live_ties[count] = tie
        count += (
            0 <= minutes < data.longest_walk
            if data.room_tie_kind[tie] == Code.SAME_ATTENDEES
            else other_time != 0 and minutes < data.room_tie_reach[tie]
        )
    return count


@inlined
def breaks(data: Data, trial: ReadOnly[Trial], tie: int, time: int, room: int) -> bool:
    other = data.room_tie_other[tie]
    return room_tie_breaks(data, tie, time, room, trial.draft.time[other], trial.draft.room[other])


@inlined
def _choice_cost(
    data: Data, board: ReadOnly[Board], trial: ReadOnly[Trial], cls: int, option: int, choice: int, ties: int
) -> int:
    cost = own_room_cost(data, cls, data.option_time[option], choice)
    if trial.has_strange_rooms:
        cost += trial.strange_room[data.choice_room[choice]]
    for index in range(ties):
        tie = trial.live_ties[index]
        if breaks(data, trial, tie, data.option_time[option], data.choice_room[choice]):
            cost += data.room_tie_cost[tie]
    if board.homes.has_one[cls] and option == board.homes.option[cls] and choice != board.homes.choice[cls]:
        cost += board.homes.price
    return cost


@inlined
def best_free_room(
    data: Data, board: ReadOnly[Board], trial: Trial, cls: int, option: int, ceiling: int
) -> tuple[int, int]:
    """The cheapest free choice that costs less than `ceiling`, or NONE, and its cost."""
    time, best = data.option_time[option], NONE
    ties = (
        gather_room_ties(data, trial, cls, time)
        if data.room_tie_start[cls] < data.room_tie_start[cls + 1]
        else 0
    )
    ceiling = min(ceiling, HARD)
    kept = board.now.choice[cls]  # it wins ties, since the walks to it are known to be short
    if kept != NONE and is_vacant(data, board, trial, cls, time, data.choice_room[kept]):
        cost = _choice_cost(data, board, trial, cls, option, kept, ties)
        if cost < ceiling:
            best, ceiling = kept, cost
    for choice in range(data.choice_start[cls], data.choice_start[cls + 1]):
        if data.choice_cost[choice] >= ceiling:
            break
        if is_vacant(data, board, trial, cls, time, data.choice_room[choice]):
            cost = _choice_cost(data, board, trial, cls, option, choice, ties)
            if cost < ceiling:
                best, ceiling = choice, cost
    return best, ceiling


@kernel
def room_to_take(
    data: Data, board: ReadOnly[Board], trial: Trial, chance: Chance, cls: int, option: int, price: int
) -> int:
    """A cheap room, free or not, with `price` for each class in the way. NONE if all are shut."""
    time, first, end = data.option_time[option], data.choice_start[cls], data.choice_start[cls + 1]
    best, least = best_free_room(data, board, trial, cls, option, HARD)
    if best != NONE and least <= price:
        return best
    least = NEVER if best == NONE else least
    ties = gather_room_ties(data, trial, cls, time)
    choice = between(chance, first, end)
    for _ in range(first, end):
        choice = choice + 1 if choice + 1 < end else first
        if data.choice_cost[choice] >= least:
            continue
        entry = occupants(data, board, trial, cls, time, data.choice_room[choice])
        if entry < CLOSED and data.choice_cost[choice] + entry // OCCUPIED * price < least:
            cost = _choice_cost(data, board, trial, cls, option, choice, ties)
            cost = cost % HARD + (cost // HARD + entry // OCCUPIED) * price + between(chance, 0, price + 1)
            if cost < least:
                best, least = choice, cost
    return best
