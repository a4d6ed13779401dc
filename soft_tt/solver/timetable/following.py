"""Lets the tallies follow a trial, as late and as little as can be."""

from soft_tt.solver.arrays.data import LIMIT, NONE, PENALTY, TERMS, Data
from soft_tt.solver.jit.bundle import ReadOnly
from soft_tt.solver.jit.compiler import inlined, kernel
from soft_tt.solver.rules.tallies import (
    cost_of_excess,
    count_idle,
    count_move,
    count_seat,
    price_idle,
    price_move,
)
from soft_tt.solver.rules.whole import rooms_in_use
from soft_tt.solver.timetable.board import Board
from soft_tt.solver.timetable.trial import Trial


@kernel
def catch_up(data: Data, trial: Trial, but: int) -> None:
    """Let the rules see every move of a class in the trial, except that of class `but`."""
    draft = trial.draft
    for index in range(trial.lifted_count):
        cls = trial.lifted[index]
        if cls != but:
            count_move(data, trial.tallies, cls, draft.time[cls], draft.room[cls])


@kernel
def catch_up_wholly(data: Data, trial: Trial, but: int) -> None:
    """With idle time and seats too."""
    catch_up(data, trial, but)
    for index in range(trial.lifted_count):
        if trial.lifted[index] != but:
            count_idle(data, trial.tallies, trial.lifted[index], trial.draft.time[trial.lifted[index]])
    for index in range(trial.reseated_count * data.seats_count):
        count_seat(data, trial.tallies, trial.reseated[index], trial.draft.seat[trial.reseated[index]])


@kernel
def add_tally_costs(data: Data, board: ReadOnly[Board], trial: Trial) -> None:
    """It may be called again after more changes. Most trials fail, so the last class is only priced."""
    tallies, draft, ahead = trial.tallies, trial.draft, 0
    last = trial.lifted[trial.lifted_count - 1] if trial.reseated_count == 0 else NONE
    catch_up_wholly(data, trial, last)
    if last != NONE:
        ahead = price_move(
            data, tallies, last, draft.time[last], draft.room[last], data.entry_start[last + 1]
        )
        ahead += price_idle(data, tallies, last, draft.time[last])
    for index in range(trial.lifted_count if data.idle_weight else 0):
        cls = trial.lifted[index]
        ahead += tallies.idle_at[board.now.option[cls]] - tallies.idle_at[draft.option[cls]]
    trial.change += tallies.change + ahead - trial.change_in_tallies
    trial.change_in_tallies = tallies.change + ahead


@inlined
def has_hints(data: Data, cls: int) -> bool:
    return data.has_tallies != 0 and data.entry_start[cls] < data.hint_end[cls]


@inlined
def hint(data: Data, trial: Trial, cls: int, time: int, room: int) -> int:
    """What a place would add to the tallies, once they have caught up. Also sets `Tallies.blocker`."""
    return price_move(data, trial.tallies, cls, time, room, data.hint_end[cls])


@kernel
def mark_strange_rooms(data: Data, trial: Trial, cls: int) -> None:
    """Steer the choice of room for a lifted class towards those that its fellows have."""
    tally, sheet, trial.has_strange_rooms = data.room_tally[cls], trial.tallies.sheet, 0
    if tally == NONE or trial.tallies.is_muted[tally]:
        return
    catch_up(data, trial, NONE)
    terms, rooms = data.tally[tally, TERMS], rooms_in_use(data, sheet, tally)
    if rooms >= data.terms[terms, LIMIT]:
        is_hard, trial.has_strange_rooms = data.terms[terms, PENALTY] == NONE, 1
        price = trial.tallies.price[tally] if is_hard else cost_of_excess(data, tally, 1)
        for choice in range(data.choice_start[cls], data.choice_start[cls + 1]):
            trial.strange_room[data.choice_room[choice]] = price
        trial.strange_room[0] = 0
        for index in range(rooms):
            trial.strange_room[sheet.starts[index]] = 0
