"""Taking a place within a trial, and lifting the classes that are in the way."""

from soft_tt.solver.arrays.chance import Chance, below
from soft_tt.solver.arrays.data import CLOSED, DAYS, HARD, NEVER, NONE, OCCUPIED, WEEKS, Data
from soft_tt.solver.arrays.record import Record
from soft_tt.solver.jit.bundle import ReadOnly
from soft_tt.solver.jit.compiler import entry, inlined, kernel
from soft_tt.solver.rules.codes import Code
from soft_tt.solver.rules.dates import group_excess
from soft_tt.solver.rules.pairs import gap, link_cost_at
from soft_tt.solver.rules.resources import covers, exhausted
from soft_tt.solver.timetable.board import Board
from soft_tt.solver.timetable.pricing import apply, end_trial, lift, put
from soft_tt.solver.timetable.rooms import best_free_room, breaks, occupants
from soft_tt.solver.timetable.trial import Trial


@kernel
def eject(data: Data, board: ReadOnly[Board], trial: Trial, cls: int, by: int, reach: int) -> bool:
    """False if the class has had its move, or the trial has lifted `reach` classes."""
    if (
        cls == NONE
        or trial.is_lifted[cls]
        or (trial.is_fixed[cls] and not trial.is_fixed[by])
        or trial.lifted_count >= reach
    ):
        return False
    lift(data, board, trial, cls, by)
    return True


@kernel
def _user_of(data: Data, trial: ReadOnly[Trial], chance: Chance, resource: int, cell: int) -> int:
    found, seen = NONE, 0
    for index in range(data.user_start[resource], data.user_start[resource + 1]):
        cls = data.user[index]
        if not trial.is_lifted[cls] and covers(data, trial.draft.time[cls], cell):
            seen += 1
            found = cls if below(chance, seen) == 0 else found
    return found


@kernel
def _member_in_the_way(data: Data, trial: ReadOnly[Trial], chance: Chance, group: int, time: int) -> int:
    found, seen, days = NONE, 0, data.times[time, DAYS]
    for index in range(data.member_start[group], data.member_start[group + 1]):
        cls = data.member[index]
        wanted = ~days if data.group_kind[group] == Code.MAX_DAYS else days
        if not trial.is_lifted[cls] and data.times[trial.draft.time[cls], DAYS] & wanted:
            seen += 1
            found = cls if below(chance, seen) == 0 else found
    return found


@kernel
def take_place(
    data: Data,
    board: ReadOnly[Board],
    trial: Trial,
    chance: Chance,
    cls: int,
    option: int,
    choice: int,
    reach: int,
) -> bool:
    """Put down a lifted class, after lifting every class that a hard constraint sets against it."""
    draft, time, room = trial.draft, data.option_time[option], data.choice_room[choice]
    for index in range(data.hard_start[cls], data.hard_start[cls + 1]):
        link = data.hard_link[index]
        other = data.link_other[link]
        if link_cost_at(data, link, data.link_base_cost[link], time, draft.time[other]) >= HARD and not eject(
            data, board, trial, other, cls, reach
        ):
            return False
    for tie in range(data.room_tie_start[cls], data.room_tie_start[cls + 1]):
        is_in_the_way = data.room_tie_cost[tie] >= HARD and breaks(data, trial, tie, time, room)
        if is_in_the_way and not eject(data, board, trial, data.room_tie_other[tie], cls, reach):
            return False
    entry, other = occupants(data, board, trial, time, room), 0
    while entry:
        if entry >= CLOSED:
            return False
        if entry < 2 * OCCUPIED:
            other = entry - OCCUPIED
        while draft.room[other] != room or gap(data, time, draft.time[other]) >= 0:
            other += 1
        if not eject(data, board, trial, other, cls, reach):
            return False
        entry -= OCCUPIED + other
    while data.demand_start[cls] < data.demand_start[cls + 1]:
        resource, cell = exhausted(data, draft, cls, time)
        if resource == NONE:
            break
        if not eject(data, board, trial, _user_of(data, trial, chance, resource, cell), cls, reach):
            return False
    while data.class_group_start[cls] < data.class_group_start[cls + 1]:
        group = _broken_group(data, trial, cls, time, True)
        if group == NONE:
            break
        other = _member_in_the_way(data, trial, chance, group, time)
        if other == NONE:  # a class yet to be put down may close a break; the late costs will tell
            break
        if not eject(data, board, trial, other, cls, reach):
            return False
    put(data, board, trial, cls, option, choice)
    return True


@inlined
def fits_limits(data: Data, trial: Trial, cls: int, time: int, counts_breaks: bool) -> bool:
    """Whether resources and hard groups allow an unplaced class this time."""
    has_demands = data.demand_start[cls] < data.demand_start[cls + 1]
    if has_demands and exhausted(data, trial.draft, cls, time)[0] != NONE:
        return False
    has_groups = data.class_group_start[cls] < data.class_group_start[cls + 1]
    return not has_groups or _broken_group(data, trial, cls, time, counts_breaks) == NONE


@kernel
def put_at_best_free_place(
    data: Data, board: ReadOnly[Board], trial: Trial, chance: Chance, cls: int, ceiling: int
) -> bool:
    """Put a lifted class where it costs least, if less than `ceiling`. Expects `fill_row`."""
    first, options = data.option_start[cls], data.option_start[cls + 1] - data.option_start[cls]
    best, best_choice, ceiling, index = NONE, NONE, min(ceiling, HARD), below(chance, options)
    for _ in range(options):
        index = index + 1 if index + 1 < options else 0
        cost = trial.row[index]
        if cost < ceiling:
            choice, extra = best_free_room(data, board, trial, cls, first + index, ceiling - cost)
            if choice != NONE and fits_limits(data, trial, cls, data.option_time[first + index], True):
                best, best_choice, ceiling = first + index, choice, cost + extra
    if best != NONE:
        put(data, board, trial, cls, best, best_choice)
    return best != NONE


@entry
def place_where_possible(
    data: Data, board: Board, trial: Trial, chance: Chance, wanted: ReadOnly[Record]
) -> None:
    """Put each class where `wanted` has it, unless a class placed before is in the way."""
    for cls in range(data.classes):
        if wanted.choice[cls] != NONE:
            lift(data, board, trial, cls, NONE)
            if take_place(data, board, trial, chance, cls, wanted.option[cls], wanted.choice[cls], 1):
                apply(data, board, trial, NEVER)
            end_trial(data, board, trial)


@kernel
def _broken_group(data: Data, trial: Trial, cls: int, time: int, counts_breaks: bool) -> int:
    """A hard group that would be broken with the class at this time in the trial, or NONE."""
    draft, found, days, weeks = trial.draft, NONE, data.times[time, DAYS], data.times[time, WEEKS]
    before, draft.time[cls] = draft.time[cls], time
    for index in range(data.class_group_start[cls], data.class_group_start[cls + 1]):
        group = data.class_group[index]
        counts = data.group_penalty[group] == NONE and (counts_breaks or not data.group_may_fall[group])
        if counts and group_excess(data, trial.day, draft, group, days, weeks):
            found = group
            break
    draft.time[cls] = before
    return found
