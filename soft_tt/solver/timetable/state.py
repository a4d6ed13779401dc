"""One worker's timetable, and all that it keeps up to date about it."""

import numpy as np

from soft_tt.model.goal import Goal
from soft_tt.solver.arrays.assignment import Assignment, empty_assignment
from soft_tt.solver.arrays.data import NONE, Data
from soft_tt.solver.arrays.ranges import zeros
from soft_tt.solver.jit.bundle import Bundle, IntGrid, Ints, Longs

TOTAL, WORST, WORST_RATIO = range(3)
NO_CAP = 1 << 30
_REPAIRABLE_STUDENTS, _WEIGHED_PERCENT = 4, 50


class Cap(Bundle):
    """The most conflicts that a class may have: so many, and so many for each student."""

    conflicts: int
    numerator: int
    denominator: int


class Caps(Bundle):
    """The limits on each class's conflicts, and how far they are exceeded."""

    are_on: int
    hard: Cap  # the user's
    aim: Cap  # the one that the annealing aims for, which may be lower
    excess: int  # the sum of what each class has above the aim
    price: int  # of a conflict above the aim
    objective: int  # TOTAL, WORST or WORST_RATIO


class EarlierPlaces(Bundle):
    """An earlier timetable to stay near."""

    are_on: int
    had_place: Ints  # class -> whether the earlier timetable placed it
    time_option: Ints
    room_option: Ints
    seat_class: Ints  # by seat; empty until needless moves are taken back
    moved: int  # how many of those classes are displaced
    price: int  # of a move
    time_price: int  # what a move to another time pays on top of that
    is_reverting: int  # if set, the prices only guide: no trial may raise the total, or the moves in time
    limit: int  # no trial takes `moved` above this
    max_moves: int  # NONE: the fewer the better


class SearchState(Bundle):
    """One worker's present timetable, with its cost, its preference table and its rosters."""

    now: Assignment
    cost: int  # the weighted total, but for the tallies, and BROKEN for each strict clash
    broken: int  # the use of resources outside their limits
    unplaced: int
    waiting: Ints  # the unplaced classes come first
    waiting_place: Ints  # class -> its index in `waiting`

    # The paper's preference variables: what each time option would cost if no other class moved.
    preference: Longs
    link_cost: Longs  # of an overlap
    is_surcharged: int  # whether links cost more than they really do, and so `cost` is not the total
    # Of the students in a link who could change section, the preferences hold only a percentage of
    # those beyond the first few: the others can usually be repaired by a change of section.
    repairable_students: int
    weighed_percent: Ints  # by link
    together: Ints  # link -> students in both classes, the paper's w
    occupant: IntGrid  # [time, room]: OCCUPIED + class for each class in the way, and closures
    strict: Ints  # link -> parties that may not have its classes clash
    seated: Ints  # class -> how many seats it holds
    roster: Ints  # the seats that each class holds
    roster_place: Ints  # seat -> its index in `roster`
    lead: Ints  # seat -> that of the first student of its block

    counts_conflicts: int  # whether the next two are kept
    conflicts: Ints  # the paper's u
    hidden: Longs  # the cost of the conflicts that the preferences leave out: walks, and the discount
    has_hidden: int
    caps: Caps
    earlier: EarlierPlaces


def fresh_state(data: Data, goal: Goal, repairs_sections: bool = False) -> SearchState:
    """Make a state with no class placed and nobody seated."""
    classes = data.classes
    repairable, percent = (_REPAIRABLE_STUDENTS, _WEIGHED_PERCENT) if repairs_sections else (0, 100)
    has_hidden = data.rooms.has_walks or (repairs_sections and data.requests.is_free.any())
    return SearchState(
        now=empty_assignment(data),
        broken=data.resources.use_min.sum(),
        unplaced=classes,
        waiting=np.arange(classes),
        waiting_place=np.arange(classes),
        preference=data.time_options.cost.copy(),
        link_cost=data.links.base_cost.copy(),
        repairable_students=repairable,
        weighed_percent=np.full(len(data.links.other), percent),
        together=data.links.joint.copy(),
        occupant=data.rooms.closures.copy(),
        strict=zeros(len(data.links.other)),
        seated=zeros(classes + 1),
        roster=zeros(data.courses.roster_start[-1]),
        roster_place=zeros(len(data.seats.request)),
        lead=np.arange(len(data.seats.request)),
        counts_conflicts=has_hidden or goal.is_about_fairness,
        conflicts=zeros(classes),
        hidden=zeros(classes),
        has_hidden=has_hidden,
        caps=Caps(
            are_on=goal.is_about_fairness,
            hard=_cap(goal),
            aim=_cap(goal),
            objective={"total": TOTAL, "worst": WORST, "worst-ratio": WORST_RATIO}[goal.objective],
        ),
        earlier=EarlierPlaces(
            had_place=zeros(classes),
            time_option=zeros(classes),
            room_option=zeros(classes),
            seat_class=[],
            limit=NO_CAP,
            max_moves=NONE,
        ),
    )


def _cap(goal: Goal) -> Cap:
    cap = Cap(conflicts=NO_CAP, numerator=NO_CAP, denominator=1)
    if goal.max_conflicts is not None:
        cap.conflicts = min(NO_CAP, goal.max_conflicts)
    if goal.ratio_cap is not None and goal.ratio_cap < NO_CAP // 1000:
        cap.numerator, cap.denominator = goal.ratio_cap.as_integer_ratio()
    return cap
