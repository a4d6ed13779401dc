"""Splits what each link can cost into a floor and three edges, for the lower bound to price.

The floor is paid wherever the two classes go. The edges are paid when they overlap, when they break a soft
rule, and when they break a hard one.
"""

from soft_tt.solver.arrays.data import DEAD, HARD, Data
from soft_tt.solver.bound.lagrangian import HARD_EDGE, OVERLAP_EDGE, SOFT_EDGE, Relaxation
from soft_tt.solver.jit.bundle import ReadOnly
from soft_tt.solver.jit.compiler import entry, inlined, kernel
from soft_tt.solver.rules.pairs import gap, link_cost_at


@inlined
def edge_of(data: Data, link: int, kind: int) -> int:
    return 3 * min(link, data.links.mirror[link]) + kind


@kernel
def shortest_walk(data: Data, cls: int, other: int) -> int:
    """Return the shortest walk between any rooms of two classes."""
    least = data.rooms.longest_walk
    for mine in range(data.room_options.start[cls], data.room_options.start[cls + 1]):
        for theirs in range(data.room_options.start[other], data.room_options.start[other + 1]):
            least = min(
                least, data.rooms.travel[data.room_options.room[mine], data.room_options.room[theirs]]
            )
            if least == 0:
                return 0
    return least


@kernel
def _pair_cost(data: Data, dual: ReadOnly[Relaxation], link: int, time: int, other_time: int) -> int:
    """Return the least that the link costs at these times, under any sectioning and in any rooms."""
    cost = link_cost_at(data, link, data.links.least_cost[link], time, other_time)
    is_late = 0 <= gap(data, time, other_time) < dual.link_walk[link]
    return cost + data.student_weight * data.links.fixed[link] if is_late else cost


@kernel
def pays_for(
    data: Data, dual: ReadOnly[Relaxation], link: int, time: int, other_time: int, kind: int
) -> bool:
    """Say whether two times make the link pay for an edge of this kind."""
    overlaps = gap(data, time, other_time) < 0
    if kind == OVERLAP_EDGE:
        return overlaps
    cost = _pair_cost(data, dual, link, time, other_time)
    rest = (
        cost
        - dual.link_floor[link]
        - (dual.edge_weight[edge_of(data, link, OVERLAP_EDGE)] if overlaps else 0.0)
    )
    return cost >= HARD or (kind == SOFT_EDGE and rest > 0)


@kernel
def _weigh_link(data: Data, dual: Relaxation, cls: int, link: int) -> None:
    """Split a link's cost into a floor, a weight for overlap, and the least that anything else adds."""
    other, back = data.links.other[link], data.links.mirror[link]
    if data.rooms.has_walks and data.links.fixed[link]:
        dual.link_walk[link] = dual.link_walk[back] = shortest_walk(data, cls, other)
    is_plain = data.links.rule_start[link] == data.links.rule_start[link + 1] and dual.link_walk[link] == 0
    floor = overlap = rest = HARD
    for second_pass in range(2):
        for mine in range(data.time_options.start[cls], data.time_options.start[cls + 1]):
            for theirs in range(data.time_options.start[other], data.time_options.start[other + 1]):
                if data.time_options.cost[mine] < DEAD and data.time_options.cost[theirs] < DEAD:
                    time, other_time = data.time_options.time[mine], data.time_options.time[theirs]
                    cost, overlaps = (
                        _pair_cost(data, dual, link, time, other_time),
                        gap(data, time, other_time) < 0,
                    )
                    if is_plain and cost == 0:
                        dual.edge_weight[3 * link + OVERLAP_EDGE] = data.links.least_cost[link]
                        return
                    floor, overlap = min(floor, cost), min(overlap, cost if overlaps else HARD)
                    if second_pass and cost > (overlap if overlaps else floor):
                        rest = min(rest, cost - (overlap if overlaps else floor))
    dual.constant += floor
    dual.link_floor[link] = dual.link_floor[back] = floor
    dual.edge_weight[3 * link + OVERLAP_EDGE] = overlap - floor
    dual.edge_weight[3 * link + SOFT_EDGE] = rest if rest < HARD // 2 else 0
    dual.edge_weight[3 * link + HARD_EDGE] = HARD if not is_plain else 0


@entry
def weigh_links(data: Data, dual: Relaxation, first: int, end: int) -> None:
    """Split the links of the classes from `first` up to `end`."""
    for cls in range(first, end):
        for link in range(data.links.start[cls], data.links.start[cls + 1]):
            if cls < data.links.other[link] and (
                data.links.least_cost[link] or data.links.rule_start[link] < data.links.rule_start[link + 1]
            ):
                _weigh_link(data, dual, cls, link)
