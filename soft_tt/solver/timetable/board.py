"""One worker's timetable, and all that it keeps up to date about it."""

import numpy as np

from soft_tt.model.goal import Goal
from soft_tt.solver.arrays.data import NONE, Data
from soft_tt.solver.arrays.layout import Layout, empty_layout
from soft_tt.solver.arrays.ranges import zeros
from soft_tt.solver.jit.bundle import Bundle, IntGrid, Ints, Longs

TOTAL, WORST, WORST_RATIO = range(3)
NO_CAP = 1 << 30
_MENDABLE_STUDENTS, _WEIGHED_PERCENT = 4, 50


class Cap(Bundle):
    """The most conflicts that a class may have: so many, and so many for each student."""

    conflicts: int
    numerator: int
    denominator: int


class Caps(Bundle):
    are_on: int
    hard: Cap  # the user's
    aim: Cap  # the one that the annealing aims for, which may be lower
    excess: int  # the sum of what each class has above the aim
    price: int
    objective: int


class Homes(Bundle):
    """An earlier timetable to stay near."""

    are_on: int
    has_one: Ints
    option: Ints
    choice: Ints
    seat: Ints  # by slot; empty until classes are sent home
    moved: int
    price: int  # of a move
    time_price: int  # what a move to another time pays on top of that
    is_homing: int  # if set, the prices only guide: no trial may raise the total, or the moves in time
    limit: int  # no trial takes `moved` above this
    max_moves: int  # NONE: the fewer the better


class Board(Bundle):
    now: Layout
    cost: int  # the weighted total, but for the tallies, and BROKEN for each strict clash
    broken: int  # the use of resources outside their limits
    unplaced: int
    waiting: Ints  # the unplaced classes come first
    waiting_place: Ints

    # The paper's preference variables: what each option would cost, with all other classes where they are.
    preference: Longs
    link_cost: Longs  # of an overlap
    # Of the students in a link who could change section, the preferences hold only a percentage of
    # those beyond the first few: the others can usually be mended.
    mendable_students: int
    weighed_percent: Ints  # by link
    together: Ints  # link -> students in both classes, the paper's w
    occupant: IntGrid  # [time, room]: OCCUPIED + class for each class in the way, and closures
    strict: Ints  # link -> parties that may not have its classes clash
    seated: Ints  # class -> its slots
    roster: Ints  # the slots seated in each class
    roster_place: Ints
    lead: Ints  # slot -> that of the first student of its block

    counts_conflicts: int  # whether the next two are kept
    conflicts: Ints  # the paper's u
    hidden: Longs  # the cost of the conflicts that the preferences leave out: walks, and the discount
    has_hidden: int
    caps: Caps
    homes: Homes


def fresh_board(data: Data, goal: Goal, will_mend: bool = False) -> Board:
    """With nothing placed and nobody seated."""
    classes = data.classes
    mendable, percent = (_MENDABLE_STUDENTS, _WEIGHED_PERCENT) if will_mend else (0, 100)
    has_hidden = data.has_walks or (will_mend and data.request_is_free.any())
    return Board(
        now=empty_layout(data),
        broken=data.use_min.sum(),
        unplaced=classes,
        waiting=np.arange(classes),
        waiting_place=np.arange(classes),
        preference=data.option_cost.copy(),
        link_cost=data.link_base_cost.copy(),
        mendable_students=mendable,
        weighed_percent=np.full(len(data.link_other), percent),
        together=data.link_joint.copy(),
        occupant=data.closures.copy(),
        strict=zeros(len(data.link_other)),
        seated=zeros(classes + 1),
        roster=zeros(data.roster_start[-1]),
        roster_place=zeros(len(data.slot_request)),
        lead=np.arange(len(data.slot_request)),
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
        homes=Homes(
            has_one=zeros(classes),
            option=zeros(classes),
            choice=zeros(classes),
            seat=[],
            limit=classes,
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
