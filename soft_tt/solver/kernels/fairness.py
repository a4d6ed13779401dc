"""The paper's u: each class's conflicts, and the caps on them."""

from soft_tt.solver.kernels.compiler import entry, inlined, kernel
from soft_tt.solver.kernels.data import Data
from soft_tt.solver.kernels.state import TOTAL, WORST, State


@inlined
def students_in(data: Data, state: State, cls: int) -> int:
    return max(1, state.now.load[cls], data.unnamed[cls])


@inlined
def cap_for(state: State, students: int) -> int:
    return min(state.cap, state.cap_numerator * students // state.cap_denominator)


@kernel
def over_cap(data: Data, state: State, cls: int) -> int:
    return max(0, state.conflicts[cls] - cap_for(state, students_in(data, state, cls)))


@inlined
def add_conflicts(data: Data, state: State, cls: int, students: int, hidden: int) -> None:
    if state.has_caps:
        state.over_cap -= over_cap(data, state, cls)
    state.conflicts[cls] += students
    state.hidden[cls] += hidden
    if state.has_caps:
        state.over_cap += over_cap(data, state, cls)


@entry
def set_caps(data: Data, state: State, cap: int, numerator: int, denominator: int) -> None:
    state.cap, state.cap_numerator, state.cap_denominator = cap, numerator, denominator
    state.over_cap = 0
    for cls in range(data.classes):
        state.over_cap += over_cap(data, state, cls)


@kernel
def unfairness(data: Data, state: State) -> float:
    """What the objective minimises before the total."""
    worst = 0.0
    if state.objective != TOTAL:
        for cls in range(data.classes):
            worst = max(worst, state.conflicts[cls] / (1 if state.objective == WORST else students_in(data, state, cls)))
    return worst
