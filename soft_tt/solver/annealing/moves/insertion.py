"""Insertion with ejection, which builds the first complete timetable.

An unplaced class takes its best free place. Failing that, it ejects others if they are together worth less.
Each class has a price, which rises whenever it finds no free place, so hard classes come to win.
"""

from soft_tt.solver.annealing.moves.selector import MoveSelector
from soft_tt.solver.arrays.data import CLOSED, DEAD, HARD, NEVER, NONE, OCCUPIED, Data
from soft_tt.solver.arrays.rng import Rng, random_below
from soft_tt.solver.jit.bundle import ReadOnly
from soft_tt.solver.jit.compiler import inlined, kernel
from soft_tt.solver.timetable.delta_evaluation import apply, fill_row, lift
from soft_tt.solver.timetable.ejection import has_resources, put_at_best_free_place, take_place
from soft_tt.solver.timetable.lazy_tallies import has_lookahead, look_ahead
from soft_tt.solver.timetable.preferences import add_where_overlapping, add_where_rule_breaks
from soft_tt.solver.timetable.rooms import breaks, gather_room_rules, occupants
from soft_tt.solver.timetable.state import SearchState
from soft_tt.solver.timetable.trial import Trial

_MOST_LIFTS = 24
_DEAR = 4  # times its own price is what a class would push out, sooner than break a limit that is dear


@kernel
def _price_hard_links(
    data: Data, state: ReadOnly[SearchState], trial: Trial, selector: ReadOnly[MoveSelector], cls: int
) -> None:
    """Set `trial.row` to the price of the classes that each time option would push out."""
    for index in range(data.time_options.start[cls + 1] - data.time_options.start[cls]):
        trial.row[index] = 0
    for index in range(data.links.hard_start[cls], data.links.hard_start[cls + 1]):
        link = data.links.hard[index]
        other = data.links.other[link]
        time, price = state.now.time[other], selector.price[other]
        if data.links.base_cost[link] >= HARD:
            add_where_overlapping(data, trial.row, 0, cls, time, price)
        for rule in range(data.links.rule_start[link], data.links.rule_start[link + 1]):
            if data.links.rule_cost[rule] >= HARD:
                add_where_rule_breaks(data, trial.row, 0, cls, rule, time, price)


@inlined
def _price_of_limits(data: Data, trial: Trial, selector: ReadOnly[MoveSelector], cls: int, time: int) -> int:
    """Return what the limits on a time would push out, in multiples of the class's own price."""
    is_blocked, is_dear = not has_resources(data, trial, cls, time), False
    if has_lookahead(data, cls) and (data.tallies.has_blockers[cls] or selector.dearest_insertion < NEVER):
        price = look_ahead(data, trial, cls, time, NONE)
        is_blocked = is_blocked or trial.tallies.blocker != NONE
        is_dear = selector.dearest_insertion < NEVER and price >= selector.dearest_insertion
    return is_blocked + _DEAR * is_dear


@kernel
def _cheapest_to_clear(
    data: Data,
    state: ReadOnly[SearchState],
    trial: Trial,
    selector: ReadOnly[MoveSelector],
    rng: Rng,
    cls: int,
) -> tuple[int, int]:
    """Find the place whose occupants are worth least, with some noise. Returns its two options."""
    _price_hard_links(data, state, trial, selector, cls)
    first, usual = data.time_options.start[cls], selector.price[cls]
    best, best_room_option, least = NONE, NONE, NEVER
    for time_option in range(first, data.time_options.start[cls + 1]):
        time, base = (
            data.time_options.time[time_option],
            trial.row[time_option - first] + random_below(rng, int(usual * selector.mix.insertion_noise) + 2),
        )
        if data.time_options.cost[time_option] >= DEAD:
            continue
        if base < least:
            base += usual * _price_of_limits(data, trial, selector, cls, time)
        if base >= least:
            continue
        rules = gather_room_rules(data, trial, cls, time)
        for room_option in range(data.room_options.start[cls], data.room_options.start[cls + 1]):
            room = data.room_options.room[room_option]
            entry, price = occupants(data, state, trial, cls, time, room), base
            if entry >= CLOSED:
                continue
            if OCCUPIED <= entry < 2 * OCCUPIED and trial.is_fixed[entry - OCCUPIED]:
                continue
            if entry:
                price += (
                    selector.price[entry - OCCUPIED] if entry < 2 * OCCUPIED else entry // OCCUPIED * usual
                )
                price += random_below(rng, usual // 4 + 2)
            for index in range(rules):
                rule = trial.live_rules[index]
                if data.room_rules.cost[rule] >= HARD and breaks(data, trial, rule, time, room):
                    price += selector.price[data.room_rules.other[rule]]
            if price < least:
                best, best_room_option, least = time_option, room_option, price
    return best, best_room_option


@kernel
def try_to_insert(
    data: Data, state: SearchState, trial: Trial, selector: MoveSelector, rng: Rng, cls: int
) -> None:
    """Place an unplaced class, if the classes that this leaves out are together worth less."""
    lift(data, state, trial, cls, NONE)
    fill_row(data, state, trial, cls)
    left_out = 0
    if not put_at_best_free_place(data, state, trial, rng, cls, HARD, selector.dearest_insertion):
        selector.price[cls] += 1
        time_option, room_option = _cheapest_to_clear(data, state, trial, selector, rng, cls)
        if time_option == NONE or not take_place(
            data, state, trial, rng, cls, time_option, room_option, _MOST_LIFTS
        ):
            return
        for index in range(1, trial.lifted_count):
            other = trial.lifted[index]
            fill_row(data, state, trial, other)
            if not put_at_best_free_place(data, state, trial, rng, other, HARD, NEVER):
                left_out += selector.price[other]
    if left_out <= selector.price[cls] * selector.mix.insertion_slack:
        apply(data, state, trial, NEVER)
