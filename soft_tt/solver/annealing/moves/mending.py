"""Moves a class together with its students: those who would clash look for other sections first."""

from soft_tt.solver.annealing.moves.student_moves import change_section, swap_sections
from soft_tt.solver.annealing.moves.walk import Walk
from soft_tt.solver.arrays.chance import Chance, below, between
from soft_tt.solver.arrays.data import Data
from soft_tt.solver.jit.bundle import ReadOnly
from soft_tt.solver.jit.compiler import inlined, kernel
from soft_tt.solver.rules.pairs import gap
from soft_tt.solver.timetable.board import Board
from soft_tt.solver.timetable.seats import clash_cost, has_room, set_trial_seat
from soft_tt.solver.timetable.trial import Trial

_MOST_SECTIONS = 12


@kernel
def _keep_if_better(data: Data, trial: Trial, worked: bool, before: int) -> bool:
    if worked and trial.change < before:
        return True
    while trial.undo_count:
        trial.undo_count -= 1
        set_trial_seat(data, trial, trial.undo_slot[trial.undo_count], trial.undo_seat[trial.undo_count])
    trial.change = before
    return False


@inlined
def _is_free(data: Data, walk: ReadOnly[Walk], slot: int) -> bool:
    return slot < data.first_party_slot and walk.may_resection[data.slot_request[slot]] != 0


@kernel
def _relieve(
    data: Data, board: ReadOnly[Board], trial: Trial, walk: ReadOnly[Walk], chance: Chance, slot: int
) -> bool:
    """Put the student in another section of the same part, by a move or a swap, if that costs less."""
    draft, request, cls, before = trial.draft, data.slot_request[slot], trial.draft.seat[slot], trial.change
    low, high = data.section_start[data.class_part[cls]], data.section_start[data.class_part[cls] + 1]
    if high - low < 2 or not _is_free(data, walk, slot):
        return False
    present, index, trial.undo_count = clash_cost(data, trial.draft, slot, cls), between(chance, low, high), 0
    for _ in range(min(high - low, _MOST_SECTIONS)):
        index = index + 1 if index + 1 < high else low
        target = data.section[index]
        if target == cls or clash_cost(data, trial.draft, slot, target) >= present:
            continue
        is_open = has_room(data, draft, slot, target)
        if is_open and _keep_if_better(
            data, trial, change_section(data, trial, chance, request, target), before
        ):
            return True
        students = board.seated[target]
        turn = below(chance, students)
        for _ in range(min(students, walk.mix.partners)):
            turn = turn + 1 if turn + 1 < students else 0
            partner = board.roster[data.roster_start[target] + turn]
            if (
                draft.seat[partner] == target
                and _is_free(data, walk, partner)
                and draft.load[target] + draft.heads[slot] - draft.heads[partner] <= data.size[target]
                and draft.load[cls] + draft.heads[partner] - draft.heads[slot] <= data.size[cls]
                and clash_cost(data, trial.draft, partner, cls) == 0
            ):
                worked = swap_sections(
                    data, trial, request, data.slot_request[partner], data.class_position[target]
                )
                if _keep_if_better(data, trial, worked, before):
                    return True
    return False


@kernel
def mend(
    data: Data, board: ReadOnly[Board], trial: Trial, walk: Walk, chance: Chance, threshold: int
) -> None:
    """Gives up once curing all the clashes that are left could not bring the trial within `threshold`."""
    draft, curable = trial.draft, trial.curable
    for index in range(trial.lifted_count):
        cls = trial.lifted[index]
        time, room = draft.time[cls], draft.room[cls]
        if time == board.now.time[cls] and room == board.now.room[cls]:
            continue
        for place in range(data.roster_start[cls], data.roster_start[cls] + board.seated[cls]):
            if curable <= 0 or trial.change - data.student_weight * curable > threshold:
                return
            slot = board.roster[place]
            student = data.request_student[data.slot_request[slot]]
            for other_slot in range(data.student_slot_start[student], data.student_slot_start[student + 1]):
                other = draft.seat[other_slot]
                if (
                    gap(data, time, draft.time[other]) < data.travel[room, draft.room[other]]
                    and other_slot != slot
                    and draft.seat[slot] == cls
                    and (data.certain_seat[slot] != cls or data.certain_seat[other_slot] != other)
                ):
                    curable -= draft.heads[slot]
                    for seat, section in ((slot, cls), (other_slot, other)):
                        walk.asked[section] += draft.heads[slot]
                        if _relieve(data, board, trial, walk, chance, seat):
                            break
                        walk.uncured[section] += draft.heads[slot]
