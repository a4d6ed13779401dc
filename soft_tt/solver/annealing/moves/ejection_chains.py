"""Ejection chains and Kempe chains, which are the moves of classes.

A chain puts one class in a new place, and ejects the classes that are in its way by a hard rule or by cost.
Each of those takes its best free place, or else ejects others in turn. In a Kempe chain each takes the time
that its ejector has left, if it may, so the chain swaps classes between two periods.

The threshold of acceptance is drawn beforehand, so a chain is dropped as soon as it cannot meet it.

A lifted class is one that the trial has taken out: the first, or an ejected one. The first `trial.settled` of
them have a place again. A "preference" is the paper's word for all that a time costs a class, with HARD added
for each class that is in its way by a hard rule. Costs that the preferences leave out are called hidden.
"""

from soft_tt.solver.arrays.data import DEAD, HARD, NEVER, NONE, Data
from soft_tt.solver.arrays.rng import Rng, random_below, random_between
from soft_tt.solver.jit.bundle import ReadOnly
from soft_tt.solver.jit.compiler import inlined, kernel
from soft_tt.solver.rules.pairs import gap, link_cost_at
from soft_tt.solver.timetable.delta_evaluation import fill_row, hidden_gain
from soft_tt.solver.timetable.ejection import eject, put_at_best_free_place, take_place
from soft_tt.solver.timetable.lazy_tallies import has_full_lookahead, has_lookahead, price_new_rooms
from soft_tt.solver.timetable.preferences import price_of_move, room_cost
from soft_tt.solver.timetable.rooms import breaks, room_to_take
from soft_tt.solver.timetable.state import SearchState
from soft_tt.solver.timetable.trial import Trial


@inlined
def _likely_cost(data: Data, state: ReadOnly[SearchState], trial: ReadOnly[Trial], time_option: int) -> int:
    """Return a time option's preference, with the estimate of its idle time."""
    return state.preference[time_option] + (trial.tallies.idle_at[time_option] if data.idle.exists else 0)


@inlined
def _present_cost(data: Data, state: ReadOnly[SearchState], trial: ReadOnly[Trial], cls: int) -> int:
    time_option, room_option = state.now.time_option[cls], state.now.room_option[cls]
    cost = _likely_cost(data, state, trial, time_option) + data.room_options.cost[room_option]
    return cost + price_of_move(state, cls, time_option, room_option)


@inlined
def _outlook(data: Data, state: ReadOnly[SearchState], trial: ReadOnly[Trial]) -> tuple[int, int]:
    """Estimate the trial's final change in cost, at best and as is likely.

    At best, the lifted classes find their cheapest places. It is likely that they find ones like their old.
    """
    least = likely = trial.change
    for index in range(trial.lifted_count):
        cls = trial.lifted[index]
        gain = hidden_gain(state, trial, cls)
        least -= gain
        likely -= gain
        if index >= trial.settled:
            least += data.time_options.least_cost[cls]
            likely += _present_cost(data, state, trial, cls)
    return least, likely


@kernel
def _eject_opponents(
    data: Data, state: ReadOnly[SearchState], trial: Trial, cls: int, excess: int, most_lifts: int
) -> None:
    """Eject the classes that cost most with `cls`, until that saves `excess` or no lift is left."""
    draft, count = trial.draft, 0
    time, room, spare_lifts = draft.time[cls], draft.room[cls], most_lifts - trial.lifted_count
    for link in range(data.links.start[cls], data.links.start[cls + 1]):
        other = data.links.other[link]
        if (
            gap(data, time, draft.time[other]) < 0  # they overlap
            or data.links.rule_start[link] < data.links.rule_start[link + 1]
        ):
            cost = link_cost_at(data, link, state.link_cost[link], time, draft.time[other])
            trial.opponents[count], trial.opponent_cost[count] = other, cost
            count += (cost != 0) & (trial.is_lifted[other] == 0)
    for rule in range(data.room_rules.start[cls], data.room_rules.start[cls + 1]):
        other = data.room_rules.other[rule]
        if not trial.is_lifted[other] and breaks(data, trial, rule, time, room):
            trial.opponents[count], trial.opponent_cost[count] = other, data.room_rules.cost[rule]
            count += 1
    chosen = 0  # A partial selection sort brings the costliest to the front.
    while excess > 0 and chosen < min(count, spare_lifts):
        heaviest = chosen
        for index in range(chosen + 1, count):
            if trial.opponent_cost[index] > trial.opponent_cost[heaviest]:
                heaviest = index
        excess -= trial.opponent_cost[heaviest]
        trial.opponents[chosen], trial.opponents[heaviest] = (
            trial.opponents[heaviest],
            trial.opponents[chosen],
        )
        trial.opponent_cost[heaviest] = trial.opponent_cost[chosen]
        chosen += 1
    for index in range(chosen):
        eject(data, state, trial, trial.opponents[index], cls, most_lifts)


@kernel
def _time_option_to_force(
    data: Data, state: ReadOnly[SearchState], trial: ReadOnly[Trial], rng: Rng, cls: int, price: int
) -> int:
    """Choose the time at which a class with no good free place ejects others. Expects `fill_row`."""
    first, vacated = data.time_options.start[cls], state.now.time[trial.lifted_by[cls]]
    best, least = NONE, NEVER
    prefers_swap = random_below(rng, 2)
    for time_option in range(first, data.time_options.start[cls + 1]):
        cost, own = trial.row[time_option - first], data.time_options.cost[time_option]
        # Each class in the way by a hard rule counts as one ejection, and all soft costs as at most two.
        score = own + min(cost % HARD - own, 2 * price) + cost // HARD * price + random_below(rng, price)
        if prefers_swap and gap(data, data.time_options.time[time_option], vacated) < 0:
            score -= 4 * price  # Half of the time, the place that the ejector left is strongly preferred.
        if time_option == state.now.time_option[cls]:
            score += 2 * price  # Going straight back would undo the chain.
        if score < least and own < DEAD:
            best, least = time_option, score
    return best


@kernel
def _vacated_time_option(data: Data, state: ReadOnly[SearchState], trial: ReadOnly[Trial], cls: int) -> int:
    """Find the class's option at the very time that its ejector has left, or NONE."""
    time = state.now.time[trial.lifted_by[cls]]
    low, high = data.time_options.start[cls], data.time_options.start[cls + 1] - 1
    while low < high:
        middle = (low + high) >> 1
        low, high = (middle + 1, high) if data.time_options.time[middle] < time else (low, middle)
    is_there = (
        data.time_options.time[low] == time
        and data.time_options.cost[low] < DEAD
        and low != state.now.time_option[cls]
    )
    return low if is_there else NONE


@kernel
def run_ejection_chain(
    data: Data,
    state: ReadOnly[SearchState],
    trial: Trial,
    rng: Rng,
    time_option: int,
    room_option: int,
    threshold: int,
    most_lifts: int,
    price: int,
    is_kempe: bool,
) -> bool:
    """Put the one lifted class at `time_option`, then find places for all that this ejects.

    Returns whether the trial may still come within `threshold`. The chain lifts at most `most_lifts`
    classes, and `price` is what it expects an ejection to cost.
    """
    while trial.settled < trial.lifted_count:
        cls, least = trial.lifted[trial.settled], 0
        if trial.settled:
            least, likely = _outlook(data, state, trial)
            if least > threshold:
                return False
            time_option = _vacated_time_option(data, state, trial, cls) if is_kempe else NONE
            room_option = NONE
        if time_option == NONE:
            fill_row(data, state, trial, cls)
            # `ceiling` caps the new time's preference. `limit` caps its exact cost, where that is known.
            ceiling, limit = threshold - least + data.time_options.least_cost[cls] + 1, NEVER
            is_last = trial.settled + 1 == trial.lifted_count
            if (  # All of the last class's rules can be priced before it is placed.
                is_last
                and has_lookahead(data, cls)
                and has_full_lookahead(data, cls)
                and not state.has_hidden
            ):
                limit = threshold - trial.change + 1  # No cost is left to price after this class's place.
            if put_at_best_free_place(data, state, trial, rng, cls, ceiling, limit):
                trial.settled += 1
                continue
            if trial.lifted_count >= most_lifts:
                return False
            time_option = _time_option_to_force(data, state, trial, rng, cls, price)
            if time_option == NONE:
                return False
        if room_option == NONE:
            if data.tallies.exist:
                price_new_rooms(data, trial, cls)
            room_option = room_to_take(data, state, trial, rng, cls, time_option, price)
        if room_option == NONE or not take_place(
            data, state, trial, rng, cls, time_option, room_option, most_lifts
        ):
            return False
        trial.settled += 1
        least, likely = _outlook(data, state, trial)
        if likely > threshold and trial.lifted_count < most_lifts:
            _eject_opponents(data, state, trial, cls, likely - threshold, most_lifts)
    return _outlook(data, state, trial)[0] <= threshold


@inlined
def _most_it_may_cost(
    data: Data, state: ReadOnly[SearchState], trial: ReadOnly[Trial], cls: int, threshold: int
) -> int:
    """Return the highest cost of a new time that could still be within the threshold."""
    return (
        threshold
        + _present_cost(data, state, trial, cls)
        + hidden_gain(state, trial, cls)
        - (state.earlier.price + state.earlier.time_price if state.earlier.had_place[cls] else 0)
    )


@kernel
def affordable_time_option(
    data: Data, state: ReadOnly[SearchState], trial: Trial, rng: Rng, cls: int, threshold: int
) -> int:
    """Draw another time that the preference table says is within the threshold, or NONE."""
    current, count = state.now.time_option[cls], 0
    ceiling = min(HARD - 1, _most_it_may_cost(data, state, trial, cls, threshold))
    if data.idle.exists:
        for time_option in range(data.time_options.start[cls], data.time_options.start[cls + 1]):
            trial.row[count] = time_option
            count += (_likely_cost(data, state, trial, time_option) <= ceiling) & (time_option != current)
    else:  # This is the hottest loop of all, so it is kept bare.
        for time_option in range(data.time_options.start[cls], data.time_options.start[cls + 1]):
            trial.row[count] = time_option
            count += (state.preference[time_option] <= ceiling) & (time_option != current)
    return trial.row[random_below(rng, count)] if count else NONE


@kernel
def time_option_to_take(
    data: Data, state: ReadOnly[SearchState], trial: Trial, rng: Rng, cls: int, threshold: int
) -> int:
    """Draw two other times whose own penalties are affordable, and return the cheaper, or NONE."""
    current, count = state.now.time_option[cls], 0
    ceiling = _most_it_may_cost(data, state, trial, cls, threshold)
    for time_option in range(data.time_options.start[cls], data.time_options.start[cls + 1]):
        trial.row[count] = time_option
        count += (data.time_options.cost[time_option] <= ceiling) & (time_option != current)
    if count == 0:
        return NONE
    one, other = trial.row[random_below(rng, count)], trial.row[random_below(rng, count)]
    return one if _likely_cost(data, state, trial, one) <= _likely_cost(data, state, trial, other) else other


@kernel
def room_within(data: Data, rng: Rng, cls: int, ceiling: int) -> int:
    """Draw a room option whose own penalty is at most `ceiling`, or NONE."""
    first = end = data.room_options.start[cls]
    while end < data.room_options.start[cls + 1] and data.room_options.cost[end] <= ceiling:
        end += 1
    return random_between(rng, first, end) if end > first else NONE


@kernel
def other_room(
    data: Data, state: ReadOnly[SearchState], trial: ReadOnly[Trial], rng: Rng, cls: int, threshold: int
) -> int:
    """Draw another room option that could be within the threshold, or NONE."""
    now = state.now
    present = room_cost(data, now, cls, now.time[cls], now.room_option[cls]) + hidden_gain(state, trial, cls)
    room_option = room_within(data, rng, cls, threshold + present + state.earlier.price)
    return NONE if room_option == now.room_option[cls] else room_option
