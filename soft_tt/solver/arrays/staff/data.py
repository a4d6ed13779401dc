"""Describes the arrays of the choice of instructors, in the manner of `arrays/data.py`.

A post is a class with all its lessons, or a class with no meeting. It has an opening for each instructor that
it needs, and an opening is a variable. Its values are the post's candidacies: a candidacy is one instructor
who may teach one post. A duty is one lesson under one candidacy.

Costs are already weighted, and what is prohibited costs a multiple of BROKEN.
"""

from soft_tt.solver.jit.bundle import Bundle, Ints, LongGrid, Longs

MOST_FAULTS = 4096  # of one instructor's limits, so that their sum stays within 64 bits


class PostArrays(Bundle, is_constant=True):
    """The posts that have openings, and those that a rule compares with others. Built by `posts.py`."""

    lesson_start: Ints  # post -> its classes
    lesson: Ints
    opening_start: Ints  # post -> its openings
    of_opening: Ints
    share: Longs  # of the load, for each who is chosen
    vacancy_cost: Longs  # of each opening that stays empty
    team_start: Ints  # post -> a place for each opening, and then its given instructors
    given_team: Ints  # NONE in the places of the openings
    rule_start: Ints  # post -> its same_instructor and different_instructor rules, each with one other post
    rule_other: Ints
    rule_wants_same: Ints
    rule_cost: Longs


class CandidacyArrays(Bundle, is_constant=True):
    """Who may teach each post. Built by `posts.py`."""

    start: Ints  # post -> its candidacies, cheapest first
    post: Ints
    instructor: Ints
    cost: Longs
    course: Ints  # a number for the instructor and the post's course together
    given_course_uses: Ints  # such a number -> 1 if the instructor is given a class of the course
    duty_start: Ints  # candidacy -> its duties, in the order of the post's lessons


class DutyArrays(Bundle, is_constant=True):
    """What the wishes of a chosen instructor add to a lesson's times and rooms. Built by `wishes.py`."""

    first_time_cost: Ints  # duty -> where its costs begin, one for each time option; like duties share them
    time_cost: Longs
    room_row: Ints  # duty -> its row of `room_cost`; row 0 is all zeros
    room_cost: LongGrid  # [row, room]; it guides the moves, and tallies count it


class InstructorArrays(Bundle, is_constant=True):
    """The instructors and their limits. Loads are whole numbers, of which `scale` make 1. By `posts.py`."""

    candidacy_start: Ints  # instructor -> their candidacies
    candidacy: Ints
    busy_start: Ints  # instructor -> the classes that they teach or attend whatever is chosen
    busy: Ints
    given_load: Longs
    given_courses: Ints
    min_load: Longs
    max_load: Longs
    max_courses: Longs
    penalty: Longs  # NONE: the limits are hard
    weight: int
    scale: int
    grain: int  # so much load outside a hard limit counts as one fault


class GateArrays(Bundle, is_constant=True):
    """A gate says whether a class counts in a rule about instructors. Built by `gates.py`.

    To a tally it is one more seat, which holds the class while the gate's count is above 0.
    """

    first_seat: int  # that of gate 0
    cls: Ints
    given_count: Ints  # with nobody chosen
    start: Ints  # candidacy -> the gates whose counts it adds to
    gate: Ints
    amount: Ints


class StaffData(Bundle, is_constant=True):
    """The choice of instructors, as the kernels read it. Put together by `staff.py`."""

    posts: PostArrays
    candidacies: CandidacyArrays
    duties: DutyArrays
    instructors: InstructorArrays
    gates: GateArrays
