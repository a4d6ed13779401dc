"""One worker's chosen instructors, and the counts that it keeps of them."""

import numpy as np

from soft_tt.solver.arrays.data import NONE, Data
from soft_tt.solver.arrays.ranges import owners, zeros
from soft_tt.solver.arrays.staff.data import StaffData
from soft_tt.solver.jit.bundle import Bundle, Ints, Longs


class Appointments(Bundle):
    """Who fills each opening. Their costs and their faults are part of `SearchState.cost`."""

    holder: Ints  # opening -> its candidacy, or NONE
    opening: Ints  # candidacy -> the opening that it fills, or NONE
    team: Ints  # the instructors of each post, laid out as `PostArrays.given_team`
    held: Ints  # each instructor's filled candidacies come first in their range of `InstructorArrays`
    held_count: Ints
    held_place: Ints  # candidacy -> its index in `held`
    load: Longs
    courses: Ints
    course_uses: Ints  # by `CandidacyArrays.course`

    is_counted: int  # whether the cost of having nobody chosen is in the worker's cost yet
    strictness: int  # the faults that a clash of an instructor, or a time prohibited to them, counts for
    gate_count: Ints
    present: Ints  # tally -> how many of its members count; a rule about nobody's classes does not hold
    lapsed_excess: Longs  # tally -> the excess that it would have with no member

    was_held: Ints  # candidacy -> whether it was filled in the earlier timetable
    lost: Ints  # post -> how many of its earlier instructors no longer teach it
    restaffed: int  # the posts that have lost some
    counts_moves: int  # whether their lessons count among `EarlierPlaces.moved`
    earlier_room_option: Ints  # by class; `EarlierPlaces` has NONE for those lessons, which displaces them


def fresh_appointments(data: Data, staff: StaffData) -> Appointments:
    """Make appointments in which every opening is empty."""
    candidacies, tallies = len(staff.candidacies.post), len(data.tallies.table)
    is_ungated = data.tallies.member_seat < staff.gates.first_seat
    return Appointments(
        holder=np.full(len(staff.posts.of_opening), NONE),
        opening=np.full(candidacies, NONE),
        team=staff.posts.given_team.copy(),
        held=zeros(candidacies),
        held_count=zeros(len(staff.instructors.given_load)),
        held_place=zeros(candidacies),
        load=staff.instructors.given_load.copy(),
        courses=staff.instructors.given_courses.copy(),
        course_uses=staff.candidacies.given_course_uses.copy(),
        strictness=1,
        gate_count=staff.gates.given_count.copy(),
        present=np.bincount(owners(data.tallies.member_start)[is_ungated], minlength=tallies),
        lapsed_excess=zeros(tallies),
        was_held=zeros(candidacies),
        lost=zeros(len(staff.posts.share)),
        earlier_room_option=zeros(data.classes),
    )
