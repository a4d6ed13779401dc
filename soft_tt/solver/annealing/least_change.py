"""Annealing that stays near an earlier timetable."""

import numpy as np

from soft_tt.solver.annealing.stages import Annealing
from soft_tt.solver.arrays.ranges import Array

_MOVE_PRICE = 1 << 32  # above any difference in cost that moving a class makes
_STEPS = 20_000  # for each class that is away; the search is local, and soon has nothing left to find


def hold_still(annealing: Annealing) -> None:
    """Draw only classes that have to move, and only students who have no section yet."""
    data = annealing.setup.flat.data
    for annealer in annealing.annealers:
        annealer.follows_away_classes, annealer.state.move_price = True, _MOVE_PRICE
    _free_requests(annealing, annealing.setup.home.seat[data.slot_start[:-1]] == data.classes)


def change_little(annealing: Annealing) -> None:
    """The fewest moves first, then the lowest total. Last, students of moved classes may change section."""
    setup, team, leader = annealing.setup, annealing.team, annealing.annealers[0]
    data, hot, cold = setup.flat.data, annealing.temperatures[3], annealing.temperatures[-1]

    def stage(share: float, phase: str, first: float, last: float, steps: int) -> None:
        """Cool from the first temperature to the last, within a share of the budget that is left."""
        annealing.set_temperature(lambda part: first * (last / first) ** part)
        team.phase = phase
        if steps and not team.is_over:
            annealing.run_round(team.used + share * (1 - team.used), None, steps)
        annealing.adopt_best()

    annealing.adopt_best()
    for heat in (0.01, 0.15, 0.25, 0.12):  # at such heat, one more class moves now and then
        if leader.state.moved > max(setup.forced_moves, setup.max_moves or 0):
            price = heat * _MOVE_PRICE
            stage(0.1, "moving fewer classes", price, price / 3, _STEPS * leader.state.moved)
    stage(0.3 if setup.max_moves else 0.8, "improving", hot, cold, _STEPS * int(leader.is_away().sum()))
    if setup.max_moves and team.best.moved == 0:
        steps = _STEPS * (data.classes + 20) * min(5, setup.max_moves)
        for annealer in annealing.annealers:
            annealer.free_every_class()
            annealer.paces_moves, annealer.state.move_limit = True, annealer.state.max_moves + 2
        stage(0.85, "improving", hot, cold, steps)
        for annealer in annealing.annealers:
            annealer.paces_moves, annealer.state.move_price = False, 1
            annealer.state.move_limit = annealer.state.max_moves
        stage(0.5, "improving", cold, cold, steps // 50)
    seats = team.best.seat
    is_touched = np.append(leader.is_away(), False)[seats] | (seats != setup.home.seat)
    _free_requests(
        annealing, np.isin(data.request_student, data.request_student[data.slot_request[is_touched]])
    )
    for annealer in annealing.annealers:
        annealer.follows_away_classes, annealer.state.movable = False, np.zeros(0)
    stage(1.0, "sectioning", cold, cold, 200 * len(leader.state.free_slots))


def _free_requests(annealing: Annealing, wanted: Array) -> None:
    data = annealing.setup.flat.data
    for annealer in annealing.annealers:
        annealer.state.may_resection = data.request_is_free * wanted
        annealer.state.free_slots = np.flatnonzero(annealer.state.may_resection[data.slot_request])
