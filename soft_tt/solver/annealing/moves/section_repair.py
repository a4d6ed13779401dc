"""Section repair: before a move of classes is judged, the students who would clash try other sections.

With fixed sections, a class would seem stuck wherever its students have adapted to it.
"""

from soft_tt.solver.annealing.moves.selector import MoveSelector
from soft_tt.solver.annealing.moves.student_moves import change_section, swap_sections
from soft_tt.solver.arrays.data import Data
from soft_tt.solver.arrays.rng import Rng, random_below, random_between
from soft_tt.solver.jit.bundle import ReadOnly
from soft_tt.solver.jit.compiler import inlined, kernel
from soft_tt.solver.rules.pairs import gap
from soft_tt.solver.timetable.seats import clash_cost, has_room, set_trial_seat
from soft_tt.solver.timetable.state import SearchState
from soft_tt.solver.timetable.trial import Trial

_MOST_SECTIONS = 12


@kernel
def _keep_if_better(data: Data, trial: Trial, worked: bool, before: int) -> bool:
    """Keep the last change of sections if it worked and gained, or else undo it."""
    if worked and trial.change < before:
        return True
    while trial.undo_count:
        trial.undo_count -= 1
        set_trial_seat(data, trial, trial.undo_seat[trial.undo_count], trial.undo_class[trial.undo_count])
    trial.change = before
    return False


@inlined
def _is_free(data: Data, selector: ReadOnly[MoveSelector], seat: int) -> bool:
    return seat < data.seats.first_of_parties and selector.may_resection[data.seats.request[seat]] != 0


@kernel
def _relieve(
    data: Data,
    state: ReadOnly[SearchState],
    trial: Trial,
    selector: ReadOnly[MoveSelector],
    rng: Rng,
    seat: int,
) -> bool:
    """Put the student in another section of the same part, by a move or a swap, if that costs less."""
    draft, request, cls, before = (
        trial.draft,
        data.seats.request[seat],
        trial.draft.seat_class[seat],
        trial.change,
    )
    low, high = (
        data.courses.section_start[data.courses.class_part[cls]],
        data.courses.section_start[data.courses.class_part[cls] + 1],
    )
    if high - low < 2 or not _is_free(data, selector, seat):
        return False
    present, index, trial.undo_count = (
        clash_cost(data, trial.draft, seat, cls),
        random_between(rng, low, high),
        0,
    )
    for _ in range(min(high - low, _MOST_SECTIONS)):
        index = index + 1 if index + 1 < high else low
        target = data.courses.section[index]
        if target == cls or clash_cost(data, trial.draft, seat, target) >= present:
            continue
        is_open = has_room(data, draft, seat, target)
        if is_open and _keep_if_better(
            data, trial, change_section(data, trial, rng, request, target), before
        ):
            return True
        students = state.seated[target]
        turn = random_below(rng, students)
        for _ in range(min(students, selector.mix.partners)):
            turn = turn + 1 if turn + 1 < students else 0
            partner = state.roster[data.courses.roster_start[target] + turn]
            if (
                draft.seat_class[partner] == target
                and _is_free(data, selector, partner)
                and draft.load[target] + draft.heads[seat] - draft.heads[partner] <= data.courses.size[target]
                and draft.load[cls] + draft.heads[partner] - draft.heads[seat] <= data.courses.size[cls]
                and clash_cost(data, trial.draft, partner, cls) == 0
            ):
                worked = swap_sections(
                    data, trial, request, data.seats.request[partner], data.courses.class_position[target]
                )
                if _keep_if_better(data, trial, worked, before):
                    return True
    return False


@kernel
def repair_sections(
    data: Data, state: ReadOnly[SearchState], trial: Trial, selector: MoveSelector, rng: Rng, threshold: int
) -> None:
    """Move the clashing students of the lifted classes to other sections, where that gains.

    It gives up once repairing every clash that is left could not bring the trial within `threshold`.
    """
    draft, repairable = trial.draft, trial.repairable
    for index in range(trial.lifted_count):
        cls = trial.lifted[index]
        time, room = draft.time[cls], draft.room[cls]
        if time == state.now.time[cls] and room == state.now.room[cls]:
            continue
        for place in range(
            data.courses.roster_start[cls], data.courses.roster_start[cls] + state.seated[cls]
        ):
            if repairable <= 0 or trial.change - data.student_weight * repairable > threshold:
                return
            seat = state.roster[place]
            student = data.requests.student[data.seats.request[seat]]
            for other_seat in range(
                data.requests.student_seat_start[student], data.requests.student_seat_start[student + 1]
            ):
                other = draft.seat_class[other_seat]
                if (
                    gap(data, time, draft.time[other]) < data.rooms.travel[room, draft.room[other]]
                    and other_seat != seat
                    and draft.seat_class[seat] == cls
                    and (
                        data.seats.certain_class[seat] != cls or data.seats.certain_class[other_seat] != other
                    )
                ):
                    repairable -= draft.heads[seat]
                    for clashing, section in ((seat, cls), (other_seat, other)):
                        selector.asked[section] += draft.heads[seat]
                        if _relieve(data, state, trial, selector, rng, clashing):
                            break
                        selector.unrepaired[section] += draft.heads[seat]
