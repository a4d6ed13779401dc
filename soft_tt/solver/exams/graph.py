"""Delta evaluation over the conflict graph, from the students that a block shares with each period."""

from soft_tt.solver.exams.data import Session
from soft_tt.solver.exams.state import ExamState
from soft_tt.solver.jit.bits import bit_count, wrapped
from soft_tt.solver.jit.bundle import ReadOnly
from soft_tt.solver.jit.compiler import inlined, kernel


@inlined
def cost_in(session: Session, state: ReadOnly[ExamState], block: int, period: int) -> int:
    """Price a block in a period, with every other block where it is. Clashes and rooms are left out."""
    proximity, cost = session.proximity, session.blocks.period_cost[block, period]
    for other in range(proximity.first[period], proximity.end[period]):
        cost += proximity.cost[period, other] * state.crowd[block, other]
    return cost


@inlined
def students_between(session: Session, block: int, other: int) -> int:
    """Count the students that two blocks share."""
    graph, word, bit = session.graph, other >> 6, other & 63
    if not (graph.bits[block, word] >> bit) & 1:
        return 0
    return graph.students[
        graph.first_edge[block, word] + bit_count(graph.bits[block, word] & ((1 << bit) - 1))
    ]


@kernel
def shift_block(session: Session, state: ExamState, block: int, source: int, target: int) -> None:
    """Bring the counts of a block's neighbours up to date, now that it has changed period."""
    graph, crowd = session.graph, state.crowd
    for edge in range(graph.start[block], graph.start[block + 1]):
        other, students = graph.other[edge], graph.students[edge]
        crowd[other, source] -= students
        crowd[other, target] += students
    bit = wrapped(1 << (block & 63))
    state.members[source, block >> 6] &= ~bit
    state.members[target, block >> 6] |= bit
