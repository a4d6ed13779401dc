"""Moves of students between sections, within a trial."""

from soft_tt.solver.annealing.moves.selector import MoveSelector
from soft_tt.solver.arrays.assignment import Assignment
from soft_tt.solver.arrays.data import NEVER, NONE, Data
from soft_tt.solver.arrays.rng import Rng, random_below, random_between
from soft_tt.solver.jit.bundle import ReadOnly
from soft_tt.solver.jit.compiler import inlined, kernel
from soft_tt.solver.rules.pairs import find_link
from soft_tt.solver.timetable.seats import clash_cost, has_room, may_sit, sections_for, set_trial_seat
from soft_tt.solver.timetable.state import SearchState
from soft_tt.solver.timetable.trial import Trial


@kernel
def reseat(data: Data, trial: Trial, seat: int, cls: int) -> None:
    """Give a seat another class within the trial, price that, and note how to undo it."""
    old = trial.draft.seat_class[seat]
    trial.change += clash_cost(data, trial.draft, seat, cls) - clash_cost(data, trial.draft, seat, old)
    trial.undo_seat[trial.undo_count], trial.undo_class[trial.undo_count] = seat, old
    trial.undo_count += 1
    set_trial_seat(data, trial, seat, cls)
    if not trial.is_reseated[seat]:
        trial.is_reseated[seat] = 1
        trial.reseated[trial.reseated_count] = seat
        trial.reseated_count += 1


@inlined
def _ancestor_at(data: Data, cls: int, position: int) -> int:
    """Find the class itself or its ancestor at this position of the config, or NONE."""
    while cls != NONE and data.courses.class_position[cls] != position:
        cls = data.courses.parent[cls]
    return cls


@kernel
def change_section(data: Data, trial: Trial, rng: Rng, request: int, target: int) -> bool:
    """Seat a request in `target` and its parents, keeping its other classes where they still fit."""
    draft, first = trial.draft, data.requests.seat_start[request]
    for seat in range(first, data.requests.seat_start[request + 1]):
        low, high = sections_for(data, draft, seat)
        old, cls = draft.seat_class[seat], _ancestor_at(data, target, seat - first)
        if low == high:
            cls = data.classes
        elif cls != NONE:
            if not may_sit(data, draft, seat, cls) or (cls != old and not has_room(data, draft, seat, cls)):
                return False
        elif data.courses.class_config[old] == data.courses.class_config[target] and may_sit(
            data, draft, seat, old
        ):
            cls = old
        else:
            least, turn = NEVER, random_below(rng, high - low)
            for index in range(high - low):
                other = data.courses.section[low + (turn + index) % (high - low)]
                is_open = (
                    has_room(data, draft, seat, other)
                    and data.courses.class_config[other] == data.courses.class_config[target]
                )
                if (
                    is_open
                    and may_sit(data, draft, seat, other)
                    and clash_cost(data, trial.draft, seat, other) < least
                ):
                    cls, least = other, clash_cost(data, trial.draft, seat, other)
            if cls == NONE:
                return False
        if cls != old:
            reseat(data, trial, seat, cls)
    return True


@kernel
def _may_stay(data: Data, assignment: ReadOnly[Assignment], seat: int) -> bool:
    if assignment.seat_class[seat] != data.classes:
        return may_sit(data, assignment, seat, assignment.seat_class[seat])
    low, high = sections_for(data, assignment, seat)
    return low == high


@kernel
def swap_sections(data: Data, trial: Trial, request: int, partner: int, position: int) -> bool:
    """Exchange two requests' classes at one position, with all that parents and children tie to them."""
    draft, first, other_first = (
        trial.draft,
        data.requests.seat_start[request],
        data.requests.seat_start[partner],
    )
    mine, theirs = draft.seat_class[first + position], draft.seat_class[other_first + position]
    whole = data.courses.class_config[mine] != data.courses.class_config[theirs]
    while (
        not whole
        and data.courses.parent[theirs] != NONE
        and data.courses.parent[theirs] != data.courses.parent[mine]
    ):
        position = data.courses.class_position[data.courses.parent[theirs]]
        mine, theirs = draft.seat_class[first + position], draft.seat_class[other_first + position]
    for offset in range(data.requests.seat_start[request + 1] - first):
        seat, other_seat = first + offset, other_first + offset
        mine, theirs = draft.seat_class[seat], draft.seat_class[other_seat]
        if mine == data.classes and theirs == data.classes:
            continue
        if (
            not whole
            and offset != position
            and _may_stay(data, draft, seat)
            and _may_stay(data, draft, other_seat)
        ):
            continue
        if theirs != data.classes and not may_sit(data, draft, seat, theirs):
            return False
        if mine != data.classes and not may_sit(data, draft, other_seat, mine):
            return False
        if mine != theirs:
            reseat(data, trial, seat, theirs)
            reseat(data, trial, other_seat, mine)
    are_equal = (
        max(first, other_first) < data.seats.first_of_parties
        and draft.heads[first] == draft.heads[other_first]
    )
    for index in range(0 if are_equal else trial.reseated_count):
        cls = draft.seat_class[trial.reseated[index]]
        if cls != data.classes and draft.load[cls] > data.courses.size[cls]:
            return False
    return True


@kernel
def other_section(data: Data, trial: ReadOnly[Trial], rng: Rng, seat: int) -> int:
    """Draw an alternative to the seat's class, at times from another config, or NONE."""
    cls, course = trial.draft.seat_class[seat], data.requests.course[data.seats.request[seat]]
    if cls == data.classes:
        return NONE
    first_part, end_part = data.courses.class_part[cls], data.courses.class_part[cls] + 1
    if data.courses.config_start[course + 1] - data.courses.config_start[course] > 1 and random_below(rng, 2):
        first_part, end_part = (
            data.courses.part_start[data.courses.config_start[course]],
            data.courses.part_start[data.courses.config_start[course + 1]],
        )
    low, high = data.courses.section_start[first_part], data.courses.section_start[end_part]
    if high - low < 2:
        return NONE
    other = data.courses.section[random_between(rng, low, high - 1)]
    other = data.courses.section[high - 1] if other == cls else other
    return (
        NONE
        if trial.draft.seat_class[
            seat - data.courses.class_position[cls] + data.courses.class_position[other]
        ]
        == other
        else other
    )


@kernel
def resection(
    data: Data,
    state: ReadOnly[SearchState],
    trial: Trial,
    selector: ReadOnly[MoveSelector],
    rng: Rng,
    seat: int,
    target: int,
) -> bool:
    """Move a student into `target`, or swap with one of its students if it is full."""
    request, draft = data.seats.request[seat], trial.draft
    trial.undo_count = 0
    if has_room(data, draft, seat, target) and (state.seated[target] == 0 or random_below(rng, 8)):
        return change_section(data, trial, rng, request, target)
    if state.seated[target] == 0:
        return False
    partner = state.roster[data.courses.roster_start[target] + random_below(rng, state.seated[target])]
    if draft.seat_class[partner] != target or not selector.may_resection[data.seats.request[partner]]:
        return False
    return swap_sections(
        data, trial, request, data.seats.request[partner], data.courses.class_position[target]
    )


@inlined
def _rarity(
    data: Data, state: ReadOnly[SearchState], cls: int, other: int, heads: int, counted: int
) -> float:
    if cls == data.classes or other == data.classes:
        return 0.0
    return heads / (heads + state.together[find_link(data, cls, other)] - counted)


@kernel
def scatter(data: Data, state: ReadOnly[SearchState], trial: ReadOnly[Trial]) -> float:
    """Estimate what the trial adds to the sum, over pairs of classes, of log(1 + shared students).

    The sum is low where students keep the same company from class to class.
    """
    now, draft, change = state.now, trial.draft, 0.0
    for index in range(trial.reseated_count):
        seat = trial.reseated[index]
        student = data.requests.student[data.seats.request[seat]]
        for other in range(
            data.requests.student_seat_start[student], data.requests.student_seat_start[student + 1]
        ):
            if other < seat or not trial.is_reseated[other]:
                change += _rarity(
                    data, state, draft.seat_class[seat], draft.seat_class[other], now.heads[seat], 0
                )
                change -= _rarity(
                    data, state, now.seat_class[seat], now.seat_class[other], now.heads[seat], now.heads[seat]
                )
    return change
