"""One annealing worker: its timetable, and the operations that a plan may ask of it."""

from collections.abc import Callable, Sequence

import numpy as np

from soft_tt.solver.annealing.adaptive_penalties import AdaptivePenalties
from soft_tt.solver.annealing.cap_price import CapPrice
from soft_tt.solver.annealing.free_students import FreeStudents
from soft_tt.solver.annealing.fusion.fuse import Fusion
from soft_tt.solver.annealing.loop import anneal
from soft_tt.solver.annealing.moves.selector import fresh_selector
from soft_tt.solver.annealing.staffing.moves import InstructorMoves
from soft_tt.solver.annealing.surcharges import fresh_surcharges
from soft_tt.solver.annealing.tidying import tidy
from soft_tt.solver.arrays.data import NEVER, NONE
from soft_tt.solver.arrays.ranges import Array, zeros
from soft_tt.solver.arrays.record import Record, copy_record
from soft_tt.solver.rules.tally_state import tally_costs
from soft_tt.solver.timetable.ejection import place_in_order
from soft_tt.solver.timetable.setup import Setup
from soft_tt.solver.timetable.worker import Worker

# What an annealer does in a round. It is given the share of the stage that has passed, and a number of steps.
Plan = Callable[[float, int], None]
# Unplaced classes, hard faults, the best timetable's unfairness, and cost. Lower is better.
Standing = tuple[int, int, float, int]


class Annealer(Worker):
    """A worker that changes its timetable by simulated annealing.

    It knows nothing of the stages of a search. Each stage gives it a plan to follow.
    """

    def __init__(self, setup: Setup, worker: int) -> None:
        super().__init__(setup, worker, repairs_sections=True)
        self.selector = fresh_selector(self.data)
        self.random = np.random.default_rng([setup.seed, worker])
        self.students = FreeStudents(self.data, self.state, self.trial, self.selector, self.random)
        self.penalties = AdaptivePenalties(self.data, self.trial.tallies, self.selector)
        self.surcharges = fresh_surcharges(self.data)
        self.cap_price = CapPrice(self.data, self.state, self.best)
        self.fuse = Fusion(self.data, self.staff.staff if self.staff else None)
        self.instructors: InstructorMoves | None = None
        if self.staff:
            self.instructors = InstructorMoves(self.staff, self.best, self.selector, self.rng)
        self._can_move = self.selector.movable
        self._plan: Plan = lambda share, steps: None

    def follow(self, plan: Plan) -> None:
        """Take this plan for the rounds to come."""
        self._plan = plan

    def advance(self, share: float, steps: int) -> None:
        self._plan(share, steps)

    def anneal(self, temperature: float, steps: int, ils_steps: int = 0) -> None:
        """Take `ils_steps` of iterated local search and then `steps` of annealing, recording any new best."""
        bundles = self.data, self.state, self.trial, self.best, self.selector, self.rng
        if not self.instructors:
            anneal(*bundles, temperature, steps, ils_steps)
            return

        def move_classes(steps: int, ils_steps: int = 0) -> None:
            with self.recording_instructors():
                anneal(*bundles, temperature, steps, ils_steps)

        if ils_steps or not steps:
            move_classes(0, ils_steps)
        self.instructors.anneal(temperature, steps, move_classes)

    def anneal_around(self, classes: Array, temperature: float, steps: int, share: float) -> None:
        """Anneal, and begin that share of the moves of classes with one of these."""
        self.selector.focus, self.selector.focus_share = self.without_fixed(classes), share
        self.anneal(temperature, steps)
        self.selector.focus = zeros(0)

    def tidy(self) -> None:
        """Make the improvements that cost nothing, and record the result as the best."""
        self.best.faults = NEVER
        with self.recording_instructors():
            tidy(self.data, self.state, self.trial, self.best, self.selector, self.rng)

    def recorded(self) -> Record:
        """Take the present timetable as the best, and return a copy of it with its figures."""
        self.best.faults, record = NEVER, self.present()
        self.anneal(0.0, 0)  # This takes no step, but records the timetable.
        copy_record(self.best, record)
        return record

    def without_fixed(self, classes: Array) -> Array:
        """Return those of the classes that have more than one place."""
        return classes[self.trial.is_fixed[classes] == 0]

    def draw_only(self, is_wanted: Array | bool) -> None:
        """Begin moves only with the wanted classes. Others may still be pushed aside."""
        self.selector.movable = self._can_move[np.broadcast_to(is_wanted, self.data.classes)[self._can_move]]
        if self.instructors:
            self.instructors.draw_only(is_wanted)

    @property
    def drawn_openings(self) -> int:
        """How many openings a move may begin with."""
        return len(self.instructors.chain.pool) if self.instructors else 0

    def mute(self, is_muted: Array | bool) -> None:
        """Leave these soft tallies out of the price of moves. They still count in the total."""
        self.trial.tallies.is_muted[:] = is_muted

    def start_afresh(self) -> None:
        """Take every class out of the timetable, and keep the sectioning and the instructors."""
        self.selector.price[:] = 1  # Left to grow from run to run, these make placing ever slower.
        self.go_to(self.present().without(np.arange(self.data.classes)))

    def place_in_order(self, wanted: Record, classes: Array) -> None:
        """Put each class where `wanted` has it, unless another is in the way."""
        place_in_order(self.data, self.state, self.trial, self.rng, wanted, classes)

    def go_to(self, record: Record) -> None:
        self.students.dissolve_blocks()
        super().go_to(record)

    def adopt(self, record: Record) -> None:
        """Go to a timetable, and take it as the best so far."""
        copy_record(record, self.best)
        self.go_to(record)

    def absorb(self, other: Record) -> None:
        """Take over the parts of another timetable that are better, if both are complete."""
        if self.state.unplaced or NONE in other.time_option:
            return
        before, standing = self.present(), self.standing
        self.go_to(self.fuse(before, other))
        if self.standing > standing:  # Fusion does not see resources and caps.
            self.go_to(before)
        self.anneal(0.0, 0)  # This takes no step, but records a new best.

    @property
    def standing(self) -> Standing:
        """The figures by which the present timetables of annealers are compared."""
        caps, tallies = self.state.caps, self.trial.tallies
        cost = self.cost + caps.price * caps.excess
        if tallies.is_muted.any():
            cost -= int(tally_costs(self.data, tallies)[tallies.is_muted != 0].sum())
        return self.state.unplaced, self.faults, self.best.unfairness, cost

    def is_displaced(self) -> Array:
        """Return, for each class, whether it is new or not where the earlier timetable had it."""
        now, earlier = self.state.now, self.state.earlier
        differs = (now.time_option[:-1] != earlier.time_option) | (
            now.room_option[:-1] != earlier.room_option
        )
        return differs | (earlier.room_option == NONE)


def go_to_best_mixture(annealers: Sequence[Annealer], timetables: Sequence[Record]) -> None:
    """Fuse the timetables, given best first, and take every annealer to the result.

    The first annealer does the work. Without timetables, they go to its own best.
    """
    leader, *followers = annealers
    best, *others = timetables or [leader.best]
    leader.go_to(best)
    for other in others:
        leader.absorb(other)
    for follower in followers:
        follower.go_to(leader.present())
