"""The Lagrangian relaxation behind the lower bound.

Each class takes its cheapest time and room on its own. The constraints between classes are replaced by
prices, the Lagrange multipliers, and any prices that are not negative give a true bound. Good ones are
found by coordinate ascent on a smoothed dual, in which a class spreads itself over its nearly best places.
"""

import math

from soft_tt.solver.arrays.data import DEAD, Data
from soft_tt.solver.jit.bundle import Bundle, FloatGrid, Floats, Ints, Longs, ReadOnly
from soft_tt.solver.jit.compiler import entry, inlined, kernel

# A link's three edges, which `edges.py` explains.
OVERLAP_EDGE, SOFT_EDGE, HARD_EDGE = range(3)
_FAR = 14.0  # a place this many times the smoothing above the best gets no share
_SHUT = 1e18


class Relaxation(Bundle):
    """The multipliers, the cuts, and the smoothed solution that they give."""

    constant: int  # what pairs cost wherever they go
    link_floor: Longs
    link_walk: Ints  # the shortest between any rooms of the two
    weighty: Ints  # the links that have an edge of some weight
    reach: Floats  # class -> grows with its number of those
    edge_weight: Floats
    edge_load: Floats  # the sum of the prices of the cuts that it is in
    edge_odds: Floats

    # A peak is a moment at which a largest set of times overlap.
    peak_start: Ints
    peak_time: Ints
    time_peak_start: Ints
    time_peak: Ints

    # Interchangeable rooms are one pool.
    pool_start: Ints  # class -> its pools, cheapest first
    pool: Ints
    pool_cost: Floats
    pool_size: Floats
    pool_room: Ints  # one of its rooms; pool 0 is no room
    peak_price: FloatGrid  # [peak, pool]
    time_price: FloatGrid  # [time, pool]: the sum over its peaks
    time_use: FloatGrid
    pool_scratch: Floats

    # A cut says: the sum over its terms of factor * [the class takes one of these time options] is at most
    # its limit plus the number of its edges that are paid for.
    cuts: int
    cut_price: Floats
    cut_limit: Floats
    cut_factor: Floats  # the largest, without its sign
    cut_idle: Ints
    cut_hash: Longs
    known: Longs
    term_start: Ints
    term_class: Ints
    term_factor: Floats
    entry_start: Ints
    entry: Ints
    edge_start: Ints
    edge: Ints
    lasting_cuts: int  # those of resources, which come first and are never dropped

    time_option_price: Floats
    share: Floats  # time option -> how much of its class takes it, out of `mass`
    mass: Floats
    term_mass: Floats
    place_time: Ints
    place_pool: Ints
    place_share: Floats

    time_mark: Longs
    stamp: int
    peak_mass: Floats
    clique: Ints
    candidate: Ints
    candidate_gain: Floats
    candidate_bits: Longs  # in the blocks of `Data.links.index`
    side: Ints


@kernel
def _add_up_prices(data: Data, dual: Relaxation) -> float:
    """Add the multipliers to each place's price. Returns the part of the bound that is constant."""
    total, pools = float(dual.constant), len(dual.pool_size)
    for time in range(len(dual.time_price)):
        for pool in range(pools):
            dual.time_price[time, pool] = _SHUT if data.rooms.closures[time, dual.pool_room[pool]] else 0.0
            dual.time_use[time, pool] = 0.0
    for peak in range(len(dual.peak_price)):
        for pool in range(1, pools):
            price = dual.peak_price[peak, pool]
            if price:
                total -= price * dual.pool_size[pool]
                for index in range(dual.peak_start[peak], dual.peak_start[peak + 1]):
                    dual.time_price[dual.peak_time[index], pool] += price
    for time_option in range(len(dual.time_option_price)):
        dual.time_option_price[time_option] = (
            data.time_options.cost[time_option] if data.time_options.cost[time_option] < DEAD else _SHUT
        )
    for index in range(dual.edge_start[dual.cuts]):
        dual.edge_load[dual.edge[index]] = 0.0
        dual.edge_odds[dual.edge[index]] = -1.0
    for cut in range(dual.cuts):
        price = dual.cut_price[cut]
        total -= price * dual.cut_limit[cut]
        for term in range(dual.term_start[cut], dual.term_start[cut + 1]):
            for index in range(dual.entry_start[term], dual.entry_start[term + 1]):
                dual.time_option_price[dual.entry[index]] += price * dual.term_factor[term]
        for index in range(dual.edge_start[cut], dual.edge_start[cut + 1]):
            dual.edge_load[dual.edge[index]] += price
    return total


@kernel
def _pay_for_edges(dual: Relaxation, smoothing: float) -> float:
    """Work out how far each edge is paid for. Returns what the edges add to the bound."""
    total = 0.0
    for index in range(dual.edge_start[dual.cuts]):
        edge = dual.edge[index]
        if dual.edge_odds[edge] < 0:
            slack = dual.edge_weight[edge] - dual.edge_load[edge]
            total += min(0.0, slack)
            dual.edge_odds[edge] = math.exp(min(-slack / smoothing, 50.0)) if slack < 50 * smoothing else 0.0
    return total


@kernel
def _spread_class(data: Data, dual: Relaxation, cls: int, smoothing: float) -> float:
    """Share the class out among its places. Returns the price of its cheapest."""
    first, end, least = dual.pool_start[cls], dual.pool_start[cls + 1], _SHUT
    for time_option in range(data.time_options.start[cls], data.time_options.start[cls + 1]):
        price, time = dual.time_option_price[time_option], data.time_options.time[time_option]
        for index in range(first, end):
            if price + dual.pool_cost[index] >= least:
                break
            least = min(least, price + dual.pool_cost[index] + dual.time_price[time, dual.pool[index]])
    mass, places, ceiling = 0.0, 0, least + _FAR * smoothing
    for time_option in range(data.time_options.start[cls], data.time_options.start[cls + 1]):
        price, time, share = dual.time_option_price[time_option], data.time_options.time[time_option], 0.0
        for index in range(first, end):
            if price + dual.pool_cost[index] > ceiling:
                break
            pool = dual.pool[index]
            whole = price + dual.pool_cost[index] + dual.time_price[time, pool]
            if whole <= ceiling:
                part = dual.pool_size[pool] * (
                    1.0 if whole == least else math.exp((least - whole) / smoothing)
                )
                dual.place_time[places], dual.place_pool[places], dual.place_share[places] = time, pool, part
                places += 1
                share += part
        dual.share[time_option] = share
        mass += share
    for place in range(places):
        dual.time_use[dual.place_time[place], dual.place_pool[place]] += dual.place_share[place] / mass
    dual.mass[cls] = mass
    return least


@kernel
def _reprice_rooms(dual: Relaxation, smoothing: float) -> None:
    """Take one step of ascent for the price of each pool of rooms at each peak."""
    pools, use = len(dual.pool_size), dual.pool_scratch
    for peak in range(len(dual.peak_price)):
        for pool in range(pools):
            use[pool] = 1e-9
        for index in range(dual.peak_start[peak], dual.peak_start[peak + 1]):
            for pool in range(pools):
                use[pool] += dual.time_use[dual.peak_time[index], pool]
        for pool in range(1, pools):
            price = dual.peak_price[peak, pool]
            if price or use[pool] > dual.pool_size[pool]:
                step = max(-price / smoothing, -2.0, math.log(use[pool] / dual.pool_size[pool]))
                dual.peak_price[peak, pool] = (
                    max(0.0, price + step * smoothing) if step > -price / smoothing else 0.0
                )
                scale = math.exp(-step)
                for index in range(dual.peak_start[peak], dual.peak_start[peak + 1]):
                    dual.time_use[dual.peak_time[index], pool] *= scale


@inlined
def paid(dual: ReadOnly[Relaxation], edge: int) -> float:
    """Return the share of an edge that the smoothed solution pays for."""
    return dual.edge_odds[edge] / (1 + dual.edge_odds[edge])


@kernel
def violation(dual: Relaxation, cut: int) -> tuple[float, float]:
    """Return by how much the smoothed solution breaks the cut, and how fast that falls with its price."""
    excess, curvature = -dual.cut_limit[cut], 1e-4
    for term in range(dual.term_start[cut], dual.term_start[cut + 1]):
        mass = 0.0
        for index in range(dual.entry_start[term], dual.entry_start[term + 1]):
            mass += dual.share[dual.entry[index]]
        dual.term_mass[term - dual.term_start[cut]] = mass
        mass, factor = min(1.0, mass / dual.mass[dual.term_class[term]]), dual.term_factor[term]
        excess += factor * mass
        curvature += factor * factor * mass * (1 - mass)
    for index in range(dual.edge_start[cut], dual.edge_start[cut + 1]):
        share = paid(dual, dual.edge[index])
        excess -= share
        curvature += share * (1 - share)
    return excess, curvature


@kernel
def _reprice_cut(dual: Relaxation, cut: int, smoothing: float) -> None:
    """Take one Newton step for a cut's price, and update the smoothed solution."""
    excess, curvature = violation(dual, cut)
    price, longest = dual.cut_price[cut], 1 / dual.cut_factor[cut]
    step = max(-price / smoothing, -longest, min(excess / curvature, longest))
    dual.cut_price[cut] = max(0.0, price + step * smoothing) if step > -price / smoothing else 0.0
    dual.cut_idle[cut] = 0 if dual.cut_price[cut] else dual.cut_idle[cut] + 1
    if step == 0:
        return
    factor = scale = 0.0
    for term in range(dual.term_start[cut], dual.term_start[cut + 1]):
        if dual.term_factor[term] != factor:
            factor = dual.term_factor[term]
            scale = math.exp(-step * factor)
        for index in range(dual.entry_start[term], dual.entry_start[term + 1]):
            dual.share[dual.entry[index]] *= scale
        cls = dual.term_class[term]
        dual.mass[cls] = max(
            1e-200, dual.mass[cls] + (scale - 1) * dual.term_mass[term - dual.term_start[cut]]
        )
    scale = math.exp(step)
    for index in range(dual.edge_start[cut], dual.edge_start[cut + 1]):
        dual.edge_odds[dual.edge[index]] = min(1e100, dual.edge_odds[dual.edge[index]] * scale)


@entry
def sweep(data: Data, dual: Relaxation, smoothing: float) -> float:
    """Return the bound that the present prices give, and then improve every price once."""
    bound = _add_up_prices(data, dual) + _pay_for_edges(dual, smoothing)
    for cls in range(data.classes):
        bound += _spread_class(data, dual, cls, smoothing)
    _reprice_rooms(dual, smoothing)
    for _ in range(2):
        for cut in range(dual.cuts):
            _reprice_cut(dual, cut, smoothing)
    return bound
