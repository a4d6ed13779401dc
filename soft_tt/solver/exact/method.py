"""Branch and bound as a method of search: each stage runs, and says what it has shown."""

from itertools import repeat, takewhile

from soft_tt.solver.arrays.record import Record, copy_record
from soft_tt.solver.exact.large_neighbourhood_search import LargeNeighbourhoodSearch
from soft_tt.solver.exact.prover import Prover
from soft_tt.solver.outcome import Outcome
from soft_tt.solver.team import Team
from soft_tt.solver.timetable.setup import Setup

_ROUND = 0.02  # of the budget


class BranchAndBound:
    """The stages of a search by branch and bound alone."""

    def __init__(self, setup: Setup, team: Team[Record], workers: int) -> None:
        self.setup, self.team, self.workers = setup, team, workers
        self.prover = Prover(setup, 0)

    def find_first(self) -> Outcome:
        """Branch until there is a complete timetable, or proof that there is none."""
        team, prover = self.team, self.prover
        team.phase, steps = "branching", prover.step_cost * prover.data.classes // 4 + prover.step_cost
        for length in team.rounds_of_placing(takewhile(lambda _: not prover.is_done, repeat(steps))):
            team.run([prover], min(1, team.used + _ROUND), None, length)
        if team.best.faults:  # classes come before students, so a partial timetable has not seated them
            team.best.seat_class[:] = self.setup.seated_record().seat_class
        return team.outcome(prover)

    def improve(self) -> Outcome:
        """Go on branching, with large neighbourhood search beside it."""
        team, prover = self.team, self.prover
        workers = [
            prover,
            *(LargeNeighbourhoodSearch(self.setup, number) for number in range(1, max(2, self.workers))),
        ]
        while not (team.is_over or prover.is_done):
            for worker in workers:
                copy_record(team.best, worker.best)
            for first in range(0, len(workers), self.workers):
                team.run(workers[first : first + self.workers], min(1, team.used + _ROUND), None, 1e6)
        return team.outcome(prover)
