"""Minimal perturbation: annealing that moves as few classes as it can from an earlier timetable.

Leaving its earlier place costs a class more than any conflict, so the number of moves is lowered first and
the total second. With `--max-moves`, the moves that are left over are then spent on the total.
"""

from collections.abc import Callable

import numpy as np

from soft_tt.solver.annealing.annealer import Annealer
from soft_tt.solver.annealing.cooling import TemperatureAt, constant, geometric
from soft_tt.solver.annealing.plans import Stepper, cooling_plan, from_displaced_classes, near_max_moves
from soft_tt.solver.annealing.rounds import Rounds

_MOVE_PRICE = 1 << 32  # above any difference in cost that moving a class makes
_HEATS = (0.01, 0.15, 0.25, 0.12)  # of that price; at these, one more class moves now and then
_STEPS = 20_000  # for each displaced class; the search is local, and soon has nothing left to find
_STEPS_PER_SEAT = 200


def hold_still(rounds: Rounds) -> None:
    """Put a price on every move, and let only groups and students without a section change section.

    Students who may teach are free too, since their sections could stand in the way of every staffing.
    """
    data, may_teach = rounds.setup.flat.data, rounds.setup.flat.is_of_instructor
    firsts = data.requests.seat_start[:-1]
    is_unseated = rounds.setup.earlier.seat_class[firsts] == data.classes
    for annealer in rounds.annealers:
        annealer.state.earlier.price = _MOVE_PRICE
        annealer.students.free_only(is_unseated | may_teach | (firsts >= data.seats.first_of_parties))


def change_little(rounds: Rounds) -> None:
    """Lower the number of moves, and then the total. Last, students of moved classes may change section."""
    setup, leader = rounds.setup, rounds.annealers[0]
    cooling = geometric(rounds.temperatures[3], rounds.temperatures[-1])
    rounds.adopt_best()
    for heat in _HEATS:
        moved = leader.state.earlier.moved
        if moved > max(setup.forced_moves, setup.max_moves or 0):
            hot = geometric(heat * _MOVE_PRICE, heat * _MOVE_PRICE / 3)
            _run_stage(rounds, 0.1, "moving fewer classes", hot, _STEPS * moved, from_displaced_classes)
    leader.draw_only(leader.is_displaced())
    steps = _STEPS * max(int(leader.is_displaced().sum()), leader.drawn_openings)
    _run_stage(rounds, 0.3 if setup.max_moves else 0.8, "improving", cooling, steps, from_displaced_classes)
    if setup.max_moves and rounds.team.best.moved == 0:
        _spend_spare_moves(rounds, cooling, setup.max_moves)
    _resection_affected_students(rounds)


def _spend_spare_moves(rounds: Rounds, cooling: TemperatureAt, max_moves: int) -> None:
    """Let any class move, at first a little beyond the limit on moves and then within it."""
    steps = _STEPS * (rounds.setup.flat.size + 20) * min(5, max_moves)
    for annealer in rounds.annealers:
        annealer.draw_only(True)
        annealer.state.earlier.limit = annealer.state.earlier.max_moves + 2
    _run_stage(rounds, 0.85, "improving", cooling, steps, near_max_moves)
    for annealer in rounds.annealers:
        annealer.state.earlier.price, annealer.state.earlier.limit = 1, annealer.state.earlier.max_moves
    _run_stage(rounds, 0.5, "improving", constant(rounds.temperatures[-1]), steps // 50)


def _resection_affected_students(rounds: Rounds) -> None:
    """Hold the classes still, and free the students whose classes or sections have changed."""
    data, leader, seat_class = rounds.setup.flat.data, rounds.annealers[0], rounds.team.best.seat_class
    is_in_moved_class = np.append(leader.is_displaced(), False)[seat_class]
    is_affected = is_in_moved_class | (seat_class != rounds.setup.earlier.seat_class)
    is_free = np.isin(data.requests.student, data.requests.student[data.seats.request[is_affected]])
    for annealer in rounds.annealers:
        annealer.students.free_only(is_free)
        annealer.draw_only(False)
    steps = _STEPS_PER_SEAT * len(leader.selector.movable_seats)
    _run_stage(rounds, 1.0, "sectioning", constant(rounds.temperatures[-1]), steps)


def _run_stage(
    rounds: Rounds,
    share: float,
    phase: str,
    schedule: TemperatureAt,
    steps: int,
    stepper_for: Callable[[Annealer], Stepper] = lambda annealer: annealer.anneal,
) -> None:
    """Anneal within a share of the budget that is left, and then take all to the best timetable."""
    team = rounds.team
    team.phase = phase
    for annealer in rounds.annealers:
        annealer.follow(cooling_plan(annealer, schedule, stepper_for(annealer)))
    if steps and not team.is_over:
        rounds.run_round(team.used + share * (1 - team.used), None, steps)
    rounds.adopt_best()
