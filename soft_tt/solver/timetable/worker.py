"""A worker that searches a timetable of classes."""

from collections.abc import Iterator
from contextlib import contextmanager

from soft_tt.solver.arrays.data import BROKEN
from soft_tt.solver.arrays.ranking import rank
from soft_tt.solver.arrays.record import Record
from soft_tt.solver.arrays.rng import fresh_rng
from soft_tt.solver.team import Member
from soft_tt.solver.timetable.incumbent import restore
from soft_tt.solver.timetable.setup import Setup


class Worker(Member[Record]):
    """One thread's timetable of classes."""

    strictness = 1  # see `Appointments.strictness`

    def __init__(self, setup: Setup, number: int, repairs_sections: bool = False) -> None:
        super().__init__(setup.flat.empty_record())
        self.data, self.rng = setup.flat.data, fresh_rng(setup.seed, number)
        self.state, self.trial = setup.state(self.rng, repairs_sections)
        self.staff = setup.staff(self.state, self.trial, self.strictness)

    @property
    def cost(self) -> int:
        return self.state.cost % BROKEN + self.trial.tallies.cost

    @property
    def faults(self) -> int:
        """The hard faults among the classes that are placed."""
        return self.state.broken + self.state.cost // BROKEN + self.trial.tallies.broken

    def go_to(self, record: Record) -> None:
        """Change the present timetable into this one."""
        restore(self.data, self.state, self.trial, record)
        if self.staff:
            self.staff.go_to(record.staffing)

    @contextmanager
    def recording_instructors(self) -> Iterator[None]:
        """Add the instructors to a new best timetable, if a kernel that knows only classes records one."""
        before = rank(self.best)
        yield
        if self.staff and rank(self.best) != before:
            self.best.staffing[:] = self.staff.appointments.holder

    def present(self) -> Record:
        """Return a copy of the present timetable. Its figures are not filled in."""
        now = self.state.now
        return Record(
            time_option=now.time_option[:-1].copy(),
            room_option=now.room_option[:-1].copy(),
            seat_class=now.seat_class[self.state.lead],
            staffing=self.staff.appointments.holder.copy() if self.staff else (),
        )
