"""The paper's u: each class's conflicts, and the caps on them."""

from soft_tt.solver.arrays.data import Data
from soft_tt.solver.jit.compiler import entry, inlined, kernel
from soft_tt.solver.timetable.state import TOTAL, WORST, Cap, State


@inlined
def students_in(data: Data, state: State, cls: int) -> int:
    return max(1, state.now.load[cls], data.unnamed[cls])


@inlined
def cap_for(cap: Cap, students: int) -> int:
    return min(cap.conflicts, cap.numerator * students // cap.denominator)


@kernel
def over_cap(data: Data, state: State, cls: int) -> int:
    return max(0, state.conflicts[cls] - cap_for(state.cap, students_in(data, state, cls)))


@kernel
def over_hard_caps(data: Data, state: State) -> int:
    excess = 0
    for cls in range(data.classes if state.has_caps else 0):
        excess += max(0, state.conflicts[cls] - cap_for(state.hard_cap, students_in(data, state, cls)))
    return excess


@inlined
def add_conflicts(data: Data, state: State, cls: int, students: int, hidden: int) -> None:
    if state.has_caps:
        state.over_cap -= over_cap(data, state, cls)
    state.conflicts[cls] += students
    state.hidden[cls] += hidden
    if state.has_caps:
        state.over_cap += over_cap(data, state, cls)


@entry
def recount_caps(data: Data, state: State) -> None:
    state.over_cap = 0
    for cls in range(data.classes):
        state.over_cap += over_cap(data, state, cls)


@kernel
def unfairness(data: Data, state: State) -> float:
    """What the objective minimises before the total."""
    worst = 0.0
    if state.objective != TOTAL:
        for cls in range(data.classes):
            worst = max(
                worst,
                state.conflicts[cls] / (1 if state.objective == WORST else students_in(data, state, cls)),
            )
    return worst
