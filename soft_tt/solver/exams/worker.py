"""One thread's search for an exam timetable."""

from collections.abc import Callable

import numpy as np

from soft_tt.solver.arrays.ranges import Array
from soft_tt.solver.arrays.rng import fresh_rng
from soft_tt.solver.exams.annealing import anneal_exams
from soft_tt.solver.exams.construction import construct, ejection_pool, take_seating
from soft_tt.solver.exams.data import Session
from soft_tt.solver.exams.move_mix import adapt_draws, move_mix
from soft_tt.solver.exams.state import Earlier, ExamRecord, Seating, empty_record, empty_state
from soft_tt.solver.exams.trial import empty_trial
from soft_tt.solver.team import Member

ENTRIES = (construct, take_seating, anneal_exams)


class ExamWorker(Member[ExamRecord]):
    """A timetable that is first built and then annealed. `plan` says what its next steps do."""

    def __init__(self, session: Session, earlier: Earlier, seed: int, number: int) -> None:
        super().__init__(empty_record(session))
        self.session, self.state = session, empty_state(session, earlier)
        self.trial = empty_trial(session, fresh_rng(seed, number))
        self.mix = move_mix(session)
        self.plan: Callable[[float, int], None] = self.build
        # Blocks with many neighbours and few periods are placed first, while there is space for them.
        choices = np.maximum(1, np.diff(session.blocks.choice_start))
        self._by_difficulty = np.argsort(-(1 + np.diff(session.graph.start)) / choices, kind="stable")
        self.pool = ejection_pool(session, self._by_difficulty, np.ones(len(choices)))

    def advance(self, share: float, steps: int) -> None:
        self.plan(share, steps)

    def build(self, _: float, steps: int) -> None:
        construct(self.session, self.state, self.trial, self.pool, self.best, steps)
        self.is_done = self.pool.count == 0

    def anneal(self, temperature: float, steps: int) -> None:
        adapt_draws(self.session, self.mix, temperature)
        anneal_exams(self.session, self.state, self.trial, self.mix, self.best, temperature, steps)

    def go_to(self, seating: Seating, first: Array | None = None) -> None:
        """Take these places as far as they break nothing, the blocks of `first` before the others."""
        order = self._by_difficulty
        if first is not None:
            order = order[np.argsort(~first[order], kind="stable")]
        weight, allows_clashes = self.pool.weight, self.pool.allows_clashes
        take_seating(
            self.session, self.state, self.trial, seating, ejection_pool(self.session, order, weight)
        )
        self.pool = ejection_pool(
            self.session, order[self.state.now.period[order] == self.session.periods], weight
        )
        self.pool.allows_clashes = allows_clashes
