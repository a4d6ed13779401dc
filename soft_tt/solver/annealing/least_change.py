"""Annealing that stays near an earlier timetable."""

import numpy as np

from soft_tt.solver.annealing.cooling import geometric
from soft_tt.solver.annealing.rounds import Rounds
from soft_tt.solver.arrays.ranges import Array

_MOVE_PRICE = 1 << 32  # above any difference in cost that moving a class makes
_STEPS = 20_000  # for each class that is away; the search is local, and soon has nothing left to find


def hold_still(rounds: Rounds) -> None:
    """Draw only classes that have to move, and only students who have no section yet, and groups."""
    data = rounds.setup.flat.data
    for annealer in rounds.annealers:
        annealer.follows_away_classes, annealer.board.homes.price = True, _MOVE_PRICE
    firsts = data.slot_start[:-1]
    _free_requests(
        rounds, (rounds.setup.home.seat[firsts] == data.classes) | (firsts >= data.first_party_slot)
    )


def change_little(rounds: Rounds) -> None:
    """The fewest moves first, then the lowest total. Last, students of moved classes may change section."""
    setup, team, leader = rounds.setup, rounds.team, rounds.annealers[0]
    data, hot, cold = setup.flat.data, rounds.temperatures[3], rounds.temperatures[-1]

    def stage(share: float, phase: str, first: float, last: float, steps: int) -> None:
        """Cool from the first temperature to the last, within a share of the budget that is left."""
        rounds.set_temperature(geometric(first, last))
        team.phase = phase
        if steps and not team.is_over:
            rounds.run_round(team.used + share * (1 - team.used), None, steps)
        rounds.adopt_best()

    rounds.adopt_best()
    for heat in (0.01, 0.15, 0.25, 0.12):  # at such heat, one more class moves now and then
        if leader.board.homes.moved > max(setup.forced_moves, setup.max_moves or 0):
            price = heat * _MOVE_PRICE
            stage(0.1, "moving fewer classes", price, price / 3, _STEPS * leader.board.homes.moved)
    stage(0.3 if setup.max_moves else 0.8, "improving", hot, cold, _STEPS * int(leader.is_away().sum()))
    if setup.max_moves and team.best.moved == 0:
        steps = _STEPS * (data.classes + 20) * min(5, setup.max_moves)
        for annealer in rounds.annealers:
            annealer.free_every_class()
            annealer.paces_moves, annealer.board.homes.limit = True, annealer.board.homes.max_moves + 2
        stage(0.85, "improving", hot, cold, steps)
        for annealer in rounds.annealers:
            annealer.paces_moves, annealer.board.homes.price = False, 1
            annealer.board.homes.limit = annealer.board.homes.max_moves
        stage(0.5, "improving", cold, cold, steps // 50)
    seats = team.best.seat
    is_touched = np.append(leader.is_away(), False)[seats] | (seats != setup.home.seat)
    _free_requests(rounds, np.isin(data.request_student, data.request_student[data.slot_request[is_touched]]))
    for annealer in rounds.annealers:
        annealer.follows_away_classes, annealer.walk.movable = False, np.zeros(0)
    stage(1.0, "sectioning", cold, cold, 200 * len(leader.walk.free_slots))


def _free_requests(rounds: Rounds, wanted: Array) -> None:
    data = rounds.setup.flat.data
    for annealer in rounds.annealers:
        annealer.walk.may_resection = data.request_is_free * wanted
        annealer.walk.free_slots = np.flatnonzero(annealer.walk.may_resection[data.slot_request])
