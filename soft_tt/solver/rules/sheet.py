"""The timetable as the tallies last saw it."""

from soft_tt.solver.arrays.data import NONE, Data
from soft_tt.solver.jit.bundle import Bundle, Ints, ReadOnly
from soft_tt.solver.jit.compiler import inlined


class RuleMeetings(Bundle):
    time: Ints
    room: Ints
    seat: Ints
    load: Ints
    # Scratch space: the meetings of one date, in order.
    starts: Ints
    ends: Ints
    buildings: Ints


@inlined
def is_present(data: Data, sheet: ReadOnly[RuleMeetings], index: int) -> bool:
    """Whether a member of a tally is attended."""
    slot = data.member_slot[index]
    return slot == NONE or sheet.seat[slot] == data.member[index]
