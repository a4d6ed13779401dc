"""The state of a chain of instructors, and of the way in which chains are drawn."""

import numpy as np

from soft_tt.solver.arrays.data import BROKEN, NONE
from soft_tt.solver.arrays.ranges import zeros
from soft_tt.solver.arrays.staff.data import StaffData
from soft_tt.solver.jit.bundle import Bundle, Ints, Longs


class StaffChain(Bundle):
    """A few openings that have changed hands, and what that is estimated to cost."""

    length: int
    opening: Ints  # in the order of the changes; each opening changes at most once
    old: Ints  # the candidacies before and after each change
    new: Ints
    is_changed: Ints  # by opening
    change: int  # in the cost, as far as it is known without the tallies
    heeds_times: int  # if not, the classes are to move afterwards, and their present times are ignored
    threshold: int  # the most that it may cost in the end
    price: int  # what one more link is expected to cost

    touched: Ints  # the instructors who have gained or lost something
    touched_count: int
    cost_before: Longs  # instructor -> what their limits cost before the chain; NONE for the others
    pending: int  # the part of `change` that further links could take back

    # The best next link so far.
    next_opening: int
    next_candidacy: int
    next_score: int

    pool: Ints  # the openings that a move may begin with
    faulty: Ints  # openings at fault, and -1 - instructor for those who lack load
    faulty_count: int
    attempts: int  # at mending faults, since there were last fewer than ever
    fewest_faults: int
    dearest: int  # the highest cost of one candidacy, with its wishes
    retimed: Ints  # scratch space: the lessons that a joint move gives other times, and their duties
    retimed_duty: Ints


def fresh_chain(staff: StaffData) -> StaffChain:
    openings, people = len(staff.posts.of_opening), len(staff.instructors.given_load)
    duties = np.diff(staff.posts.lesson_start)[staff.posts.of_opening].sum()
    wishes = (staff.duties.time_cost % BROKEN).max(initial=0) + (staff.duties.room_cost % BROKEN).max()
    return StaffChain(
        **{name: zeros(openings) for name in ("opening", "old", "new", "is_changed")},
        touched=zeros(people),
        cost_before=np.full(people, NONE),
        pool=np.arange(openings),
        faulty=zeros(openings + people),
        dearest=1 + staff.candidacies.cost.max(initial=0) + wishes,
        retimed=zeros(duties),
        retimed_duty=zeros(duties),
    )
