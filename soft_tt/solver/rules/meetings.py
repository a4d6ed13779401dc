"""The timetable as the tallies last saw it."""

from soft_tt.solver.arrays.data import NONE, Data
from soft_tt.solver.jit.bundle import Bundle, Ints, ReadOnly
from soft_tt.solver.jit.compiler import inlined


class RuleMeetings(Bundle):
    """The times, rooms and seats that the tallies have counted. They may lag behind a trial."""

    time: Ints
    room: Ints
    seat_class: Ints
    load: Ints
    # Scratch space: the meetings of one date, in order.
    starts: Ints
    ends: Ints
    buildings: Ints


@inlined
def is_present(data: Data, meetings: ReadOnly[RuleMeetings], index: int) -> bool:
    """Say whether a member of a tally is attended."""
    seat = data.tallies.member_seat[index]
    return seat == NONE or meetings.seat_class[seat] == data.tallies.member[index]
