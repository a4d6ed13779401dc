"""Moves of students between sections, within a trial."""

from soft_tt.solver.annealing.moves.walk import Walk
from soft_tt.solver.arrays.chance import Chance, below, between
from soft_tt.solver.arrays.data import NEVER, NONE, Data
from soft_tt.solver.arrays.layout import Layout
from soft_tt.solver.jit.bundle import ReadOnly
from soft_tt.solver.jit.compiler import inlined, kernel
from soft_tt.solver.rules.pairs import find_link
from soft_tt.solver.timetable.board import Board
from soft_tt.solver.timetable.seats import clash_cost, has_room, may_sit, sections_for, set_trial_seat
from soft_tt.solver.timetable.trial import Trial


@kernel
def reseat(data: Data, trial: Trial, slot: int, cls: int) -> None:
    old = trial.draft.seat[slot]
    trial.change += clash_cost(data, trial.draft, slot, cls) - clash_cost(data, trial.draft, slot, old)
    trial.undo_slot[trial.undo_count], trial.undo_seat[trial.undo_count] = slot, old
    trial.undo_count += 1
    set_trial_seat(data, trial, slot, cls)
    if not trial.is_reseated[slot]:
        trial.is_reseated[slot] = 1
        trial.reseated[trial.reseated_count] = slot
        trial.reseated_count += 1


@inlined
def _ancestor_at(data: Data, cls: int, position: int) -> int:
    while cls != NONE and data.class_position[cls] != position:
        cls = data.parent[cls]
    return cls


@kernel
def change_section(data: Data, trial: Trial, chance: Chance, request: int, target: int) -> bool:
    """Seat a request in `target` and its parents, keeping its other classes where they still fit."""
    draft, first = trial.draft, data.slot_start[request]
    for slot in range(first, data.slot_start[request + 1]):
        low, high = sections_for(data, draft, slot)
        old, cls = draft.seat[slot], _ancestor_at(data, target, slot - first)
        if low == high:
            cls = data.classes
        elif cls != NONE:
            if not may_sit(data, draft, slot, cls) or (cls != old and not has_room(data, draft, slot, cls)):
                return False
        elif data.class_config[old] == data.class_config[target] and may_sit(data, draft, slot, old):
            cls = old
        else:
            least, turn = NEVER, below(chance, high - low)
            for index in range(high - low):
                other = data.section[low + (turn + index) % (high - low)]
                is_open = (
                    has_room(data, draft, slot, other)
                    and data.class_config[other] == data.class_config[target]
                )
                if (
                    is_open
                    and may_sit(data, draft, slot, other)
                    and clash_cost(data, trial.draft, slot, other) < least
                ):
                    cls, least = other, clash_cost(data, trial.draft, slot, other)
            if cls == NONE:
                return False
        if cls != old:
            reseat(data, trial, slot, cls)
    return True


@kernel
def _may_stay(data: Data, layout: ReadOnly[Layout], slot: int) -> bool:
    if layout.seat[slot] != data.classes:
        return may_sit(data, layout, slot, layout.seat[slot])
    low, high = sections_for(data, layout, slot)
    return low == high


@kernel
def swap_sections(data: Data, trial: Trial, request: int, partner: int, position: int) -> bool:
    """Two requests exchange their classes at one position, and all that parents tie to them."""
    draft, first, other_first = trial.draft, data.slot_start[request], data.slot_start[partner]
    mine, theirs = draft.seat[first + position], draft.seat[other_first + position]
    whole = data.class_config[mine] != data.class_config[theirs]
    while not whole and data.parent[theirs] != NONE and data.parent[theirs] != data.parent[mine]:
        position = data.class_position[data.parent[theirs]]
        mine, theirs = draft.seat[first + position], draft.seat[other_first + position]
    for offset in range(data.slot_start[request + 1] - first):
        slot, other_slot = first + offset, other_first + offset
        mine, theirs = draft.seat[slot], draft.seat[other_slot]
        if mine == data.classes and theirs == data.classes:
            continue
        if (
            not whole
            and offset != position
            and _may_stay(data, draft, slot)
            and _may_stay(data, draft, other_slot)
        ):
            continue
        if theirs != data.classes and not may_sit(data, draft, slot, theirs):
            return False
        if mine != data.classes and not may_sit(data, draft, other_slot, mine):
            return False
        if mine != theirs:
            reseat(data, trial, slot, theirs)
            reseat(data, trial, other_slot, mine)
    are_equal = (
        max(first, other_first) < data.first_party_slot and draft.heads[first] == draft.heads[other_first]
    )
    for index in range(0 if are_equal else trial.reseated_count):
        cls = draft.seat[trial.reseated[index]]
        if cls != data.classes and draft.load[cls] > data.size[cls]:
            return False
    return True


@kernel
def other_section(data: Data, trial: ReadOnly[Trial], chance: Chance, slot: int) -> int:
    """A random alternative to the slot's class, from another config at times."""
    cls, course = trial.draft.seat[slot], data.request_course[data.slot_request[slot]]
    if cls == data.classes:
        return NONE
    first_part, end_part = data.class_part[cls], data.class_part[cls] + 1
    if data.config_start[course + 1] - data.config_start[course] > 1 and below(chance, 2):
        first_part, end_part = (
            data.part_start[data.config_start[course]],
            data.part_start[data.config_start[course + 1]],
        )
    low, high = data.section_start[first_part], data.section_start[end_part]
    if high - low < 2:
        return NONE
    other = data.section[between(chance, low, high - 1)]
    other = data.section[high - 1] if other == cls else other
    return (
        NONE
        if trial.draft.seat[slot - data.class_position[cls] + data.class_position[other]] == other
        else other
    )


@kernel
def resection(
    data: Data,
    board: ReadOnly[Board],
    trial: Trial,
    walk: ReadOnly[Walk],
    chance: Chance,
    slot: int,
    target: int,
) -> bool:
    """Move a student into `target`, or swap with one of its students if it is full."""
    request, draft = data.slot_request[slot], trial.draft
    trial.undo_count = 0
    if has_room(data, draft, slot, target) and (board.seated[target] == 0 or below(chance, 8)):
        return change_section(data, trial, chance, request, target)
    if board.seated[target] == 0:
        return False
    partner = board.roster[data.roster_start[target] + below(chance, board.seated[target])]
    if draft.seat[partner] != target or not walk.may_resection[data.slot_request[partner]]:
        return False
    return swap_sections(data, trial, request, data.slot_request[partner], data.class_position[target])


@inlined
def _rarity(data: Data, board: ReadOnly[Board], cls: int, other: int, heads: int, counted: int) -> float:
    if cls == data.classes or other == data.classes:
        return 0.0
    return heads / (heads + board.together[find_link(data, cls, other)] - counted)


@kernel
def scatter(data: Data, board: ReadOnly[Board], trial: ReadOnly[Trial]) -> float:
    """About how much the trial adds to the sum, over pairs of classes, of log(1 + shared students)."""
    now, draft, change = board.now, trial.draft, 0.0
    for index in range(trial.reseated_count):
        slot = trial.reseated[index]
        student = data.request_student[data.slot_request[slot]]
        for other in range(data.student_slot_start[student], data.student_slot_start[student + 1]):
            if other < slot or not trial.is_reseated[other]:
                change += _rarity(data, board, draft.seat[slot], draft.seat[other], now.heads[slot], 0)
                change -= _rarity(
                    data, board, now.seat[slot], now.seat[other], now.heads[slot], now.heads[slot]
                )
    return change
