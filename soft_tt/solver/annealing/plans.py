"""Plans that follow one schedule of temperatures, and the kinds of step that they can take.

The plans with more to them are in `cooling_run.py` and `polishing.py`.
"""

from collections.abc import Callable

from soft_tt.solver.annealing.annealer import Annealer, Plan
from soft_tt.solver.annealing.cap_price import HIGHEST_PRICE, nudged
from soft_tt.solver.annealing.cooling import TemperatureAt

# Takes a number of steps at a temperature, as `Annealer.anneal` does.
Stepper = Callable[[float, int], None]

_STEPS_PER_UPDATE = 400  # of the adaptive penalties
_FOCUS = 0.85  # the share of the moves that begin with a class of a broken tally
_TAKEN_OUT = 0.5  # the share of a tally's classes that are placed afresh, once it is given up


def cooling_plan(
    annealer: Annealer, schedule: TemperatureAt, stepper: Stepper | None = None, lowers_worst: bool = True
) -> Plan:
    """Make a plan that follows the schedule, and adapts the price of the caps as it goes."""

    def plan(share: float, steps: int) -> None:
        temperature = schedule(share)
        annealer.cap_price.adapt(temperature, lowers_worst)
        (stepper or annealer.anneal)(temperature, steps)

    return plan


def with_adaptive_penalties(annealer: Annealer, may_break: bool) -> Stepper:
    """Make steps that pay for breaking a hard tally, and favour the classes of those that are broken."""

    def step(temperature: float, steps: int) -> None:
        for done in range(0, steps, _STEPS_PER_UPDATE):
            batch, stuck = min(_STEPS_PER_UPDATE, steps - done), annealer.penalties.give_up()
            if len(stuck := stuck[annealer.random.random(len(stuck)) < _TAKEN_OUT]):
                annealer.go_to(annealer.present().without(annealer.without_fixed(stuck)))
            in_broken_tallies = annealer.penalties.adapt(temperature, may_break, batch)
            annealer.anneal_around(in_broken_tallies, temperature, batch, _FOCUS)
        annealer.penalties.forbid()

    return step


def from_displaced_classes(annealer: Annealer, stepper: Stepper | None = None) -> Stepper:
    """Make steps that begin only with classes that are not where the earlier timetable had them."""

    def step(temperature: float, steps: int) -> None:
        annealer.draw_only(annealer.is_displaced())
        (stepper or annealer.anneal)(temperature, steps)

    return step


def near_max_moves(annealer: Annealer) -> Stepper:
    """Make steps that adapt the price of a move, so that about `--max-moves` classes are displaced."""
    earlier, price = annealer.state.earlier, float(max(1, annealer.data.student_weight))

    def step(temperature: float, steps: int) -> None:
        nonlocal price
        price = nudged(price, earlier.moved > earlier.max_moves, 0.5, HIGHEST_PRICE)
        earlier.price = round(price)
        annealer.anneal(temperature, steps)

    return step
