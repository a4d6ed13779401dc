"""A proven lower bound on the total of every complete timetable."""

import itertools
import math
from collections.abc import Callable

import numpy as np

from soft_tt.solver.arrays.data import BROKEN, DEAD, HARD, Data
from soft_tt.solver.arrays.flat import FlatProblem
from soft_tt.solver.arrays.moments import peaks
from soft_tt.solver.arrays.ranges import Array, flatten, owners, starts, starts_of, zeros
from soft_tt.solver.arrays.rng import Rng
from soft_tt.solver.bound.cuts import LARGEST_CLIQUE, renew_cuts
from soft_tt.solver.bound.edges import weigh_links
from soft_tt.solver.bound.enumeration import cluster_costs
from soft_tt.solver.bound.lagrangian import Relaxation, sweep
from soft_tt.solver.bound.patterns.method import PlaceCosts, pattern_bounds
from soft_tt.solver.bound.patterns.people import people_worth_pricing
from soft_tt.solver.bound.sectioning import student_bounds
from soft_tt.solver.bound.transportation import Transportation

_SECTIONS_SHARE, _INSTRUCTORS_SHARE, _CLUSTERS_SHARE = 0.15, 0.35, 0.5  # of the time, by when each must end
_EARLY_CLUSTERS_SHARE, _EARLY_PLACES_SHARE = 0.15, 0.4  # of what is left, if the patterns are to follow
_FINEST = 0.01  # the last smoothing, as a share of the smallest cost
_SWEEPS_A_RENEWAL = 3
_SMALL_LOSS = 0.05  # that prices of places may take from the bound of the patterns


class LowerBound:
    """The sum of bounds that count different costs: of sections, of instructors, and of the rest.

    The rest has two bounds, and the greater counts: that of places plus that of clusters, or that of places
    plus that of the daily patterns. Clusters and patterns price the same rules, so they are never added.

    `value` is true at every moment, so a search may read it while `raise_within` runs.
    """

    def __init__(self, flat: FlatProblem) -> None:
        self.flat = flat
        self.people = people_worth_pricing(flat)  # whose daily patterns are priced
        self._of_places = int(flat.data.time_options.least_cost.sum())
        self._of_sections = self._of_clusters = self._of_places_and_patterns = 0
        self._of_instructors = flat.fixed_cost % BROKEN

    @property
    def value(self) -> int:
        rest = max(self._of_places + self._of_clusters, self._of_places_and_patterns)
        return self._of_sections + self._of_instructors + rest

    def raise_within(
        self, spent: Callable[[], float], most_sweeps: int, rng: Rng, by_clock: bool = True
    ) -> None:
        """Raise the bound until `spent`, the share of the time used, reaches 1, or for `most_sweeps`."""
        data = self.flat.data

        def allowance(share: float, looks: int) -> Callable[[], bool]:
            count = itertools.count()
            return lambda: spent() >= share if by_clock else spent() >= 1 or next(count) >= looks

        for bound in student_bounds(data, allowance(_SECTIONS_SHARE, 5 * most_sweeps)):
            self._of_sections = max(self._of_sections, bound)
        if self.flat.staff:
            relaxation = Transportation(data, self.flat.staff.data)
            self._of_instructors = relaxation.bound(allowance(_INSTRUCTORS_SHARE, 20 * most_sweeps))

        def early(share: float) -> float:
            return (used := spent()) + share * (1 - used)

        end = early(_EARLY_CLUSTERS_SHARE) if self.people else _CLUSTERS_SHARE
        for cost in cluster_costs(data, rng, allowance(end, most_sweeps)):
            self._of_clusters += cost
        if spent() >= 1:
            return
        end = early(_EARLY_PLACES_SHARE) if self.people and by_clock else 1
        priced = self._price_places(lambda: spent() / end, most_sweeps, rng, by_clock)
        if self.people and spent() < 1:
            places = _left_to_pay(data, *priced)
            for both in pattern_bounds(data, self.people, places, spent, most_sweeps, by_clock):
                self._of_places_and_patterns = max(self._of_places_and_patterns, _rounded(both))

    def _price_places(
        self, spent: Callable[[], float], most_sweeps: int, rng: Rng, by_clock: bool
    ) -> tuple[Relaxation, float]:
        """Run the Lagrangian relaxation, with a smoothing that falls as the time or the sweeps run out.

        Returns the relaxation and the bound of its last sweep, which is minus infinity if there was none.
        """
        data, bound = self.flat.data, -math.inf
        dual = _relaxation(self.flat)
        for first in range(0, data.classes, 32):
            if spent() >= 1:
                return dual, bound
            weigh_links(data, dual, first, min(data.classes, first + 32))
            self._of_places = max(self._of_places, int(data.time_options.least_cost.sum()) + dual.constant)
        weights = dual.edge_weight.reshape(-1, 3).max(axis=1)
        dual.weighty = np.flatnonzero(weights + weights[data.links.mirror])
        dual.reach = np.bincount(data.links.other[dual.weighty], minlength=data.classes) ** 0.5
        costs = np.concatenate(
            [
                data.time_options.cost - data.time_options.least_cost[owners(data.time_options.start)],
                data.room_options.cost,
                dual.edge_weight,
            ]
        )
        costs = costs[(costs > 0) & (costs < HARD // 2)]
        if not len(costs):
            return dual, bound
        coarsest, finest, began = np.median(costs) / 2, costs.min() * _FINEST, spent()
        for number in range(most_sweeps):
            if (used := spent()) >= 1:
                break
            progress = max(number / most_sweeps, (used - began) / max(1e-9, 1 - began) if by_clock else 0)
            bound = sweep(data, dual, coarsest * (finest / coarsest) ** progress)
            self._of_places = max(self._of_places, _rounded(bound))
            if number % _SWEEPS_A_RENEWAL == 0:
                renew_cuts(data, rng, dual, 50 + min(len(dual.weighty) // 4, 3000))
        return dual, bound


def _rounded(bound: float) -> int:
    """Round a bound up, less a margin for the errors of floating point. One that is no number proves 0."""
    return math.ceil(min(bound, HARD) * (1 - 1e-9) - 1e-4) if math.isfinite(bound) else 0


def _left_to_pay(data: Data, dual: Relaxation, bound: float) -> PlaceCosts:
    """Split the cost of places into a sum that every timetable pays, and a cost for each time option.

    This is additive bounding: the sum is the last sweep's bound, and the rest are its reduced costs. Prices
    that prove less than none would may still show which times are dear, so a small share of them is taken.
    """
    options = data.time_options
    plain_floor = float(options.least_cost.sum() + dual.constant)
    plain = options.cost - options.least_cost[owners(options.start)]
    if not math.isfinite(bound):
        return PlaceCosts(plain_floor, plain)
    reduced = dual.time_option_price.copy()
    for cls in range(data.classes):
        own, pools = slice(*options.start[cls : cls + 2]), slice(*dual.pool_start[cls : cls + 2])
        rooms = dual.time_price[np.ix_(options.time[own], dual.pool[pools])] + dual.pool_cost[pools]
        reduced[own] += rooms.min(axis=1)
        reduced[own] -= reduced[own].min()
    share = _SMALL_LOSS / max(_SMALL_LOSS, plain_floor - bound)
    return PlaceCosts(share * bound + (1 - share) * plain_floor, share * reduced + (1 - share) * plain)


def _pools(data: Data) -> tuple[Array, Array]:
    """Group interchangeable rooms. Returns the pool of each room, and the first room of each pool."""
    leader = list(range(len(data.room_options.twin_room)))
    for room, twin in enumerate(data.room_options.twin_room.tolist()):
        leader[room] = leader[twin] if twin else room
    first_rooms, pool_of = np.unique(leader, return_inverse=True)
    return pool_of, first_rooms


def _takes_a_room(flat: FlatProblem) -> Array:
    """Say which classes pay the prices of rooms.

    The prices assume one class at a time, so no two of these may be allowed to share a room.
    """
    problem = flat.problem
    paying = set(problem.exclusive(name for name in flat.index if not problem.rides_along(name)))
    return np.array([name in paying for name in flat.index], bool)


def _resource_cuts(data: Data) -> tuple[list[float], list[list[tuple[int, int, Array]]]]:
    """List the limit and the terms (class, factor, time options) of each resource limit that can bind."""
    limits, cuts = [], []
    for cell in range(data.resources.use_min.shape[1]):
        covers = np.zeros(len(data.times.table), bool)
        covers[owners(data.resources.cell_start)[data.resources.cell == cell]] = True
        time_options = np.flatnonzero(covers[data.time_options.time] & (data.time_options.cost < DEAD))
        edges = np.searchsorted(time_options, data.time_options.start)
        for resource in range(len(data.resources.use_min)):
            users = slice(*data.resources.user_start[resource : resource + 2])
            terms = [
                (cls, amount, time_options[edges[cls] : edges[cls + 1]])
                for cls, amount in zip(
                    data.resources.user[users].tolist(), data.resources.user_amount[users].tolist()
                )
                if edges[cls] < edges[cls + 1]
            ]
            for sign, limit in (
                (1, data.resources.use_max[resource, cell]),
                (-1, data.resources.use_min[resource, cell]),
            ):
                if terms and (limit > 0 if sign < 0 else limit < sum(amount for _, amount, _ in terms)):
                    limits.append(sign * float(limit))
                    cuts.append([(cls, sign * amount, taken) for cls, amount, taken in terms])
    return limits, cuts


def _relaxation(flat: FlatProblem) -> Relaxation:
    """Make a relaxation with no prices yet, and with spare room for cuts."""
    data, classes = flat.data, flat.data.classes
    links, time_options, times = len(data.links.other), len(data.time_options.time), len(data.times.table)
    peak_start, peak_time = flatten(peaks(flat.times, flat.problem.term.weeks))
    pool_of, first_rooms = _pools(data)
    leads = first_rooms[pool_of[data.room_options.room]] == data.room_options.room
    pool_start = starts(leads)[data.room_options.start]
    takes_a_room = _takes_a_room(flat)
    most_time_options = np.diff(data.time_options.start).max() + 1
    most_places = (np.diff(data.time_options.start) * np.diff(pool_start)).max()

    limits, lasting = _resource_cuts(data)
    terms = [term for cut in lasting for term in cut]
    entry_start, entry = flatten([taken for _, _, taken in terms])
    spare = min(60_000, 100 + 4 * time_options)

    def padded(values: object, room: int) -> Array:
        return np.append(np.asarray(values), zeros(room))

    cuts = len(lasting) + spare
    return Relaxation(
        link_floor=zeros(links),
        link_walk=zeros(links),
        weighty=[],
        reach=[],
        **{name: np.zeros(3 * links) for name in ("edge_weight", "edge_load", "edge_odds")},
        peak_start=peak_start,
        peak_time=peak_time,
        time_peak_start=starts_of(peak_time, times),
        time_peak=owners(peak_start)[np.argsort(peak_time, kind="stable")],
        pool_start=pool_start,
        pool=(pool_of[data.room_options.room] * takes_a_room[owners(data.room_options.start)])[leads],
        pool_cost=data.room_options.cost[leads],
        pool_size=np.bincount(pool_of),
        pool_room=first_rooms,
        pool_scratch=zeros(len(first_rooms)),
        peak_price=np.zeros((len(peak_start) - 1, len(first_rooms))),
        **{name: np.zeros((times, len(first_rooms))) for name in ("time_price", "time_use")},
        cuts=len(lasting),
        lasting_cuts=len(lasting),
        cut_limit=padded(limits, spare),
        cut_factor=padded([max(abs(factor) for _, factor, _ in cut) for cut in lasting], spare),
        **{name: zeros(cuts) for name in ("cut_price", "cut_idle", "cut_hash")},
        known=zeros(4 * spare + 1),
        term_start=padded(starts([len(cut) for cut in lasting]), spare),
        term_class=padded([cls for cls, _, _ in terms], 6 * spare),
        term_factor=padded([factor for _, factor, _ in terms], 6 * spare),
        entry_start=padded(entry_start, 6 * spare),
        entry=padded(entry, 25 * spare + 2 * LARGEST_CLIQUE * most_time_options),
        edge_start=zeros(cuts + 1),
        edge=zeros(15 * spare + 2 * LARGEST_CLIQUE**2),
        **{name: zeros(time_options) for name in ("time_option_price", "share")},
        **{name: zeros(classes + 1) for name in ("mass", "term_mass", "candidate", "candidate_gain")},
        **{name: zeros(most_places) for name in ("place_time", "place_pool", "place_share")},
        time_mark=zeros(times),
        peak_mass=zeros(len(peak_start)),
        clique=zeros(LARGEST_CLIQUE),
        candidate_bits=zeros(data.links.index.shape[1]),
        side=zeros(most_time_options),
    )
