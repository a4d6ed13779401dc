"""Annealing as a method of search: each stage runs, and says what it has shown."""

from soft_tt.solver.annealing.construction import complete
from soft_tt.solver.annealing.improving import improve
from soft_tt.solver.annealing.least_change import change_little, hold_still
from soft_tt.solver.annealing.rounds import Rounds
from soft_tt.solver.arrays.record import Record
from soft_tt.solver.outcome import Outcome
from soft_tt.solver.team import Team
from soft_tt.solver.timetable.setup import Setup

_FIRST_TRY = 0.15  # of the budget
_PLACING_STEPS = 3000  # for each class, before asking whether there is a timetable at all
_PARTIAL_STEPS = 60  # for each class, when there is none


class SimulatedAnnealing:
    """The stages of a search by annealing."""

    def __init__(self, setup: Setup, team: Team[Record], workers: int) -> None:
        self.setup, self.team, self.rounds = setup, team, Rounds(setup, team, workers)
        if setup.stays_near_start:
            hold_still(self.rounds)

    def find_first(self) -> Outcome:
        """Look for a complete timetable, for about as long as one should take."""
        if not self.setup.is_seated and self.rounds.prover is None:
            return Outcome.UNSEATED
        complete(self.rounds, _FIRST_TRY, _PLACING_STEPS * self.setup.flat.size)
        return self.team.outcome(self.rounds.prover)

    def keep_trying(self) -> Outcome:
        """Look for a complete timetable with the rest of the budget."""
        complete(self.rounds, 1.0)
        return self.team.outcome(self.rounds.prover)

    def place_what_fits(self) -> None:
        """Place as many classes as a short search can, in a problem that has no timetable."""
        self.rounds.prover = None
        complete(self.rounds, 1.0, _PARTIAL_STEPS * (self.setup.flat.size + 50))

    def improve(self) -> Outcome:
        """Lower the total, or first the number of moves if there is a timetable to stay near."""
        if self.setup.is_seated and self.setup.stays_near_start:
            change_little(self.rounds)
        elif self.setup.is_seated:
            improve(self.rounds)
            if not self.setup.start:  # Otherwise `Reverter` tidies up.
                self.rounds.tidy()
        return self.team.outcome(self.rounds.prover)
