"""Keeps each class's conflicts, which are the paper's u, and holds them against their caps."""

from soft_tt.solver.arrays.data import Data
from soft_tt.solver.jit.bundle import ReadOnly
from soft_tt.solver.jit.compiler import entry, inlined, kernel
from soft_tt.solver.timetable.state import TOTAL, WORST, Cap, SearchState


@inlined
def students_in(data: Data, state: ReadOnly[SearchState], cls: int) -> int:
    """Return the number that a class's conflicts are divided by, for its ratio."""
    return max(1, state.now.load[cls] + data.courses.fixed_students[cls], data.courses.unnamed[cls])


@inlined
def cap_for(cap: ReadOnly[Cap], students: int) -> int:
    return min(cap.conflicts, cap.numerator * students // cap.denominator)


@kernel
def over_cap(data: Data, state: ReadOnly[SearchState], cls: int) -> int:
    """Return a class's conflicts above the cap that the search aims for."""
    return max(0, state.conflicts[cls] - cap_for(state.caps.aim, students_in(data, state, cls)))


@kernel
def over_hard_caps(data: Data, state: ReadOnly[SearchState]) -> int:
    """Add up all conflicts above the user's caps."""
    excess = 0
    for cls in range(data.classes if state.caps.are_on else 0):
        excess += max(0, state.conflicts[cls] - cap_for(state.caps.hard, students_in(data, state, cls)))
    return excess


@inlined
def add_conflicts(data: Data, state: SearchState, cls: int, students: int, hidden: int) -> None:
    """Add to a class's conflicts and hidden cost, and keep the excess over the caps true."""
    if state.caps.are_on:
        state.caps.excess -= over_cap(data, state, cls)
    state.conflicts[cls] += students
    state.hidden[cls] += hidden
    if state.caps.are_on:
        state.caps.excess += over_cap(data, state, cls)


@entry
def recount_caps(data: Data, state: SearchState) -> None:
    """Count the excess afresh, after the aim has changed."""
    state.caps.excess = 0
    for cls in range(data.classes):
        state.caps.excess += over_cap(data, state, cls)


@kernel
def unfairness(data: Data, state: ReadOnly[SearchState]) -> float:
    """Return what the objective minimises before the total: the worst class's conflicts or ratio."""
    worst = 0.0
    if state.caps.objective != TOTAL:
        for cls in range(data.classes):
            worst = max(
                worst,
                state.conflicts[cls]
                / (1 if state.caps.objective == WORST else students_in(data, state, cls)),
            )
    return worst
