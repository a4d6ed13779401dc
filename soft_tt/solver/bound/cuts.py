"""Separates cuts: finds inequalities that the relaxed solution breaks, so that they can be priced.

A clique cut is a pigeonhole argument: classes that all share students, and crowd into too few moments, must
overlap. A pair cut says that two sets of time options cannot both be taken for free.
"""

from soft_tt.solver.arrays.data import DEAD, HARD, NEVER, NONE, Data
from soft_tt.solver.arrays.rng import Rng, random_below, random_between, uniform
from soft_tt.solver.bound.edges import edge_of, pays_for
from soft_tt.solver.bound.lagrangian import OVERLAP_EDGE, Relaxation, paid, violation
from soft_tt.solver.jit.bits import bit_count
from soft_tt.solver.jit.bundle import ReadOnly
from soft_tt.solver.jit.compiler import entry, kernel
from soft_tt.solver.rules.pairs import find_link

LARGEST_CLIQUE = 64
_WORTHWHILE = 0.03  # a cut that is broken by less is not added
_PATIENCE = 12  # repricings without a price, after which a cut is dropped


@kernel
def _add_term(data: Data, dual: Relaxation, cls: int, factor: int) -> None:
    """Add to the cut being built the class's time options whose times are marked."""
    term = dual.term_start[dual.cuts + 1]
    end = dual.entry_start[term]
    for time_option in range(data.time_options.start[cls], data.time_options.start[cls + 1]):
        if dual.time_mark[data.time_options.time[time_option]] == dual.stamp:
            dual.entry[end] = time_option
            end += 1
    dual.term_class[term], dual.term_factor[term], dual.entry_start[term + 1] = cls, factor, end
    dual.term_start[dual.cuts + 1] += 1


@kernel
def _add_edge(dual: Relaxation, edge: int) -> None:
    if dual.edge_weight[edge] < HARD // 2:  # no complete timetable pays for a hard one
        dual.edge[dual.edge_start[dual.cuts + 1]] = edge
        dual.edge_start[dual.cuts + 1] += 1


@kernel
def _begin_cut(dual: Relaxation) -> None:
    dual.term_start[dual.cuts + 1], dual.edge_start[dual.cuts + 1] = (
        dual.term_start[dual.cuts],
        dual.edge_start[dual.cuts],
    )


@kernel
def _keep_if_broken(dual: Relaxation, limit: int, factor: int) -> None:
    """Keep the cut being built if it is new and the relaxed solution breaks it."""
    cut, digest = dual.cuts, limit
    for index in range(dual.entry_start[dual.term_start[cut]], dual.entry_start[dual.term_start[cut + 1]]):
        digest += (dual.entry[index] + 1) ** 2 % 1000003 * (dual.entry[index] + 7919)
    dual.cut_limit[cut], dual.cut_factor[cut], dual.cut_price[cut], dual.cut_idle[cut] = limit, factor, 0.0, 0
    if dual.known[digest % len(dual.known)] != digest and violation(dual, cut)[0] > _WORTHWHILE:
        dual.known[digest % len(dual.known)] = dual.cut_hash[cut] = digest
        dual.cuts += 1


@kernel
def _marked_share(data: Data, dual: ReadOnly[Relaxation], cls: int) -> float:
    """Return how much of a class the relaxed solution puts at the marked times."""
    share = 0.0
    for time_option in range(data.time_options.start[cls], data.time_options.start[cls + 1]):
        share += (
            dual.share[time_option]
            if dual.time_mark[data.time_options.time[time_option]] == dual.stamp
            else 0.0
        )
    return share / dual.mass[cls]


@kernel
def _mark_peaks(data: Data, rng: Rng, dual: Relaxation, members: int, least: float, most: int) -> int:
    """Mark the times of the peaks that hold most of the clique, while each adds more than `least`."""
    dual.stamp += 1
    for marked in range(most):
        best, best_mass = NONE, least
        for sign in (1.0, 0.0):  # the second pass clears the sums
            for member in range(members):
                cls = dual.clique[member]
                for time_option in range(data.time_options.start[cls], data.time_options.start[cls + 1]):
                    time, share = (
                        data.time_options.time[time_option],
                        dual.share[time_option] / dual.mass[cls],
                    )
                    if share > 1e-3 and dual.time_mark[time] != dual.stamp:
                        for index in range(dual.time_peak_start[time], dual.time_peak_start[time + 1]):
                            peak = dual.time_peak[index]
                            mass = dual.peak_mass[peak] = sign * (dual.peak_mass[peak] + share)
                            if (
                                mass > best_mass * 0.999
                                and mass > least
                                and (mass > best_mass or random_below(rng, 2))
                            ):
                                best, best_mass = peak, mass
        if best == NONE:
            return marked
        for index in range(dual.peak_start[best], dual.peak_start[best + 1]):
            dual.time_mark[dual.peak_time[index]] = dual.stamp
    return most


@kernel
def _mark_candidates(dual: Relaxation, count: int) -> None:
    for block in range(len(dual.candidate_bits)):
        dual.candidate_bits[block] = 0
    for index in range(count):
        dual.candidate_bits[dual.candidate[index] >> 5] |= 1 << (dual.candidate[index] & 31)


@kernel
def _linked_candidates(data: Data, dual: ReadOnly[Relaxation], cls: int) -> int:
    count = 0
    for block in range(len(dual.candidate_bits)):
        count += bit_count(data.links.index[cls, block] & dual.candidate_bits[block])
    return count


@kernel
def _grow_clique(data: Data, rng: Rng, dual: Relaxation, factor: int, lightest: float) -> tuple[int, float]:
    """Add the neighbours that bring the largest share of the marked times, less what their edges pay."""
    seed, members, candidates, looks_ahead = dual.clique[0], 1, 0, random_below(rng, 2)
    total = factor * _marked_share(data, dual, seed)
    for link in range(data.links.start[seed], data.links.start[seed + 1]):
        edge = edge_of(data, link, OVERLAP_EDGE)
        if dual.edge_weight[edge] >= lightest:
            other = data.links.other[link]
            dual.candidate[candidates] = other
            dual.candidate_gain[candidates] = factor * _marked_share(data, dual, other) - paid(dual, edge)
            candidates += dual.candidate_gain[candidates] > 0.01
    while candidates and members < LARGEST_CLIQUE:
        best, best_score = 0, 0.0
        if looks_ahead:
            _mark_candidates(dual, candidates)
        for index in range(candidates):
            cls = dual.candidate[index]
            reach = _linked_candidates(data, dual, cls) ** 3 + 1.0 if looks_ahead else dual.reach[cls]
            score = dual.candidate_gain[index] * reach * (1 + uniform(rng))
            if score > best_score:
                best, best_score = index, score
        newest = dual.clique[members] = dual.candidate[best]
        total += dual.candidate_gain[best]
        members, kept = members + 1, 0
        for index in range(candidates):
            link = find_link(data, newest, dual.candidate[index])
            if link != NONE and dual.edge_weight[edge_of(data, link, OVERLAP_EDGE)] >= lightest:
                dual.candidate[kept] = dual.candidate[index]
                dual.candidate_gain[kept] = dual.candidate_gain[index] - paid(
                    dual, edge_of(data, link, OVERLAP_EDGE)
                )
                kept += dual.candidate_gain[kept] > 0.01
        candidates = kept
    return members, total


@kernel
def _try_clique(data: Data, rng: Rng, dual: Relaxation, link: int) -> None:
    """Grow a clique from a link, and add its cut if that is broken.

    n classes at one peak make n(n-1)/2 overlaps, which is at least k*n - k(k+1)/2 for any k.
    """
    factor = 1 if random_below(rng, 4) else random_between(rng, 2, 6)
    dual.clique[0] = data.links.other[link]
    peaks = _mark_peaks(data, rng, dual, 1, 1e-3, 1 if random_below(rng, 2) else 60)
    lightest = max(
        1.0, min(dual.edge_weight[edge_of(data, link, OVERLAP_EDGE)], HARD // 2) * random_below(rng, 2)
    )
    members, total = _grow_clique(data, rng, dual, factor, lightest)
    each = factor * (factor + 1) // 2
    if members < 2 or total < 0.7 * each * peaks:
        return
    if peaks > 1 or random_below(rng, 4) == 0:
        peaks = _mark_peaks(data, rng, dual, members, each / factor, 60)
    _begin_cut(dual)
    for member in range(members):
        _add_term(data, dual, dual.clique[member], factor)
        for earlier in range(member):
            _add_edge(
                dual, edge_of(data, find_link(data, dual.clique[member], dual.clique[earlier]), OVERLAP_EDGE)
            )
    _keep_if_broken(dual, each * peaks, factor)


@kernel
def _mark_opposed(data: Data, dual: Relaxation, link: int, kind: int, count: int) -> int:
    """Mark the far end's times that pay for the edge against all of `side`, and make them `side`."""
    other, back = data.links.other[link], data.links.mirror[link]
    dual.stamp += 1
    for time_option in range(data.time_options.start[other], data.time_options.start[other + 1]):
        time, index = data.time_options.time[time_option], 0
        while index < count and pays_for(data, dual, back, time, dual.side[index], kind):
            index += 1
        if index == count and data.time_options.cost[time_option] < DEAD:
            dual.time_mark[time] = dual.stamp
    count = 0
    for time_option in range(data.time_options.start[other], data.time_options.start[other + 1]):
        dual.side[count] = data.time_options.time[time_option]
        count += dual.time_mark[data.time_options.time[time_option]] == dual.stamp
    return count


@kernel
def _try_pair(data: Data, rng: Rng, dual: Relaxation, link: int) -> None:
    """Look for a broken pair cut on a link."""
    kind = random_below(rng, 3)
    edge, back = edge_of(data, link, kind), data.links.mirror[link]
    if dual.edge_weight[edge] == 0:
        return
    cls, count, fussiness = data.links.other[back], 0, uniform(rng)
    for time_option in range(data.time_options.start[cls], data.time_options.start[cls + 1]):
        dual.side[count] = data.time_options.time[time_option]
        count += dual.share[time_option] / dual.mass[cls] > fussiness**3 * uniform(rng)
    if count == 0:
        return
    count = _mark_opposed(data, dual, link, kind, count)
    if count and _marked_share(data, dual, data.links.other[link]) > _WORTHWHILE:
        _begin_cut(dual)
        _add_term(data, dual, data.links.other[link], 1)
        _mark_opposed(data, dual, back, kind, count)
        _add_term(data, dual, cls, 1)
        _add_edge(dual, edge)
        _keep_if_broken(dual, 1, 1)


@kernel
def _drop_idle_cuts(dual: Relaxation) -> None:
    """Remove the cuts that have long had no price, and close up the arrays."""
    kept = dual.lasting_cuts
    terms, edges = dual.term_start[kept], dual.edge_start[kept]
    entries = dual.entry_start[terms]
    for cut in range(kept, dual.cuts):
        first_term, end_term = dual.term_start[cut], dual.term_start[cut + 1]
        first_edge, end_edge = dual.edge_start[cut], dual.edge_start[cut + 1]
        if dual.cut_idle[cut] > _PATIENCE:
            dual.known[dual.cut_hash[cut] % len(dual.known)] = NEVER
            for index in range(first_edge, end_edge):
                if dual.edge_load[dual.edge[index]] <= 0:
                    dual.edge_odds[dual.edge[index]] = 0.0
            continue
        dual.term_start[kept], dual.edge_start[kept] = terms, edges
        for term in range(first_term, end_term):
            first, end = dual.entry_start[term], dual.entry_start[term + 1]
            dual.term_class[terms], dual.term_factor[terms] = dual.term_class[term], dual.term_factor[term]
            dual.entry_start[terms] = entries
            for index in range(first, end):
                dual.entry[entries] = dual.entry[index]
                entries += 1
            terms += 1
        for index in range(first_edge, end_edge):
            dual.edge[edges] = dual.edge[index]
            edges += 1
        dual.cut_price[kept], dual.cut_limit[kept] = dual.cut_price[cut], dual.cut_limit[cut]
        dual.cut_factor[kept], dual.cut_idle[kept] = dual.cut_factor[cut], dual.cut_idle[cut]
        dual.cut_hash[kept] = dual.cut_hash[cut]
        kept += 1
    dual.cuts, dual.term_start[kept], dual.edge_start[kept], dual.entry_start[terms] = (
        kept,
        terms,
        edges,
        entries,
    )


@entry
def renew_cuts(data: Data, rng: Rng, dual: Relaxation, tries: int) -> None:
    """Drop the cuts that have long had no price, and look for new ones."""
    _drop_idle_cuts(dual)
    for attempt in range(tries if len(dual.weighty) else 0):
        terms = dual.term_start[dual.cuts]
        if (
            dual.cuts + 2 > len(dual.cut_price)
            or terms + LARGEST_CLIQUE + 1 > len(dual.term_class)
            or dual.entry_start[terms] + LARGEST_CLIQUE * len(dual.side) > len(dual.entry)
            or dual.edge_start[dual.cuts] + LARGEST_CLIQUE**2 > len(dual.edge)
        ):
            return
        link = dual.weighty[random_below(rng, len(dual.weighty))]
        if attempt % 8:
            _try_pair(data, rng, dual, link)
        else:
            _try_clique(data, rng, dual, link)
