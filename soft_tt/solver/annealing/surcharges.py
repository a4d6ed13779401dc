"""Surcharges on lasting clashes between bulky classes, as in the breakout method and guided local search.

A class that takes several times the usual hours freezes early. Such classes tend to freeze on top of each
other, since that leaves the rest most freedom, and once the rest have settled around them no move can part
them. So while the timetable is hot, two of them pay ever more for an overlap the longer it lasts.

Other classes pay none. They can still move later, and a surcharge would only mislead them.
"""

import numpy as np

from soft_tt.solver.arrays.data import BROKEN, DAYS, END, START, Data
from soft_tt.solver.arrays.ranges import owners
from soft_tt.solver.jit.bundle import Bundle, Floats, Ints, Longs
from soft_tt.solver.jit.compiler import entry
from soft_tt.solver.rules.pairs import gap
from soft_tt.solver.timetable.preferences import add_where_overlapping, discount
from soft_tt.solver.timetable.state import SearchState

_BULKY = 3  # A bulky class takes more than so many times the median class's minutes in a week.


class Surcharges(Bundle):
    """What one annealer adds to the cost of the links between bulky classes."""

    link: Ints
    earned: Floats
    charged: Longs  # the part of that which is now in the link's cost
    paid: int  # by the timetable, as it was at the last update


def fresh_surcharges(data: Data) -> Surcharges:
    """List the links between bulky classes, from both ends, with nothing earned yet."""
    times, options = data.times.table, data.time_options
    days = sum(times[:, DAYS] >> day & 1 for day in range(7))
    minutes = (days * (times[:, END] - times[:, START]))[options.time]
    weekly = np.bincount(owners(options.start), minutes, data.classes) / np.diff(options.start).clip(1)
    is_bulky = weekly > _BULKY * np.median(weekly)
    link = np.flatnonzero(is_bulky[owners(data.links.start)] & is_bulky[data.links.other])
    return Surcharges(link=link, earned=np.zeros(len(link)), charged=np.zeros(len(link)))


@entry
def update_surcharges(
    data: Data, state: SearchState, surcharges: Surcharges, temperature: float, growth: float, strength: float
) -> None:
    """Let each overlap earn `growth` times its cost above the temperature, and charge `strength` of that.

    Cheaper overlaps come and go by themselves. A strength of 0 lifts all surcharges.
    """
    now = state.now
    surcharges.paid = state.is_surcharged = 0
    for index in range(len(surcharges.link)):
        link, before = surcharges.link[index], surcharges.charged[index]
        cls, other = data.links.other[data.links.mirror[link]], data.links.other[link]
        overlaps = gap(data, now.time[cls], now.time[other]) < 0
        if overlaps:
            cost = (state.link_cost[link] - before + discount(data, state, link)) % BROKEN
            surcharges.earned[index] += growth * max(0.0, cost - temperature)
        charge = surcharges.charged[index] = int(strength * surcharges.earned[index])
        if charge != before:
            state.link_cost[link] += charge - before
            first = data.time_options.start[cls]
            add_where_overlapping(data, state.preference, first, cls, now.time[other], charge - before)
        if overlaps and other < cls:
            state.cost += charge - before
            surcharges.paid += charge
        if charge:
            state.is_surcharged = 1
