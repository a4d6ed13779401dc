"""Sets up the tree over the openings, and the problem without them, which bounds all that lies below."""

import numpy as np

from soft_tt.model.kinds import Family
from soft_tt.model.problem import Problem
from soft_tt.solver.arrays.data import NONE
from soft_tt.solver.arrays.ranges import zeros
from soft_tt.solver.arrays.staff.data import StaffData
from soft_tt.solver.arrays.staff.wishes import least_costs
from soft_tt.solver.exact.staffing_tree import StaffingTree
from soft_tt.solver.timetable.setup import Setup
from soft_tt.solver.timetable.staffing.staff import note_earlier_staffing
from soft_tt.solver.timetable.staffing.state import fresh_appointments


def fresh_staffing_tree(setup: Setup, staff: StaffData) -> StaffingTree:
    """Make a tree at its root. The posts with the fewest candidates go first."""
    data, posts = setup.flat.data, staff.posts
    order = np.argsort(np.diff(staff.candidacies.start)[posts.of_opening], kind="stable")
    last_level, moves = np.full(len(posts.share), NONE), zeros(len(posts.share))
    np.maximum.at(last_level, posts.of_opening[order], np.arange(len(order)))
    appointments = fresh_appointments(data, staff)
    if setup.stays_near_start:
        note_earlier_staffing(staff, appointments, setup.earlier.staffing, setup.earlier_instructors)
        moves = setup.moves_of_restaffing(setup.had_a_place)
    return StaffingTree(
        appointments=appointments,
        order=order,
        last_level=last_level,
        least_cost=least_costs(data, staff),
        moves=moves,
        floor=data.time_options.least_cost.sum(),
        is_new=1,
        level_value=zeros(len(order) + 1),
        level_key=zeros(len(order) + 1),
        within_reach=zeros(len(appointments.load)),
    )


def without_choice(problem: Problem) -> Problem:
    """Leave out the choice of instructors, and all that depends on it. No timetable costs more for that."""
    return problem.replace(
        classes=tuple(cls.model_copy(update={"needs": 0, "candidates": {}}) for cls in problem.classes),
        unscheduled=(),
        instructors=(),
        rules=tuple(
            rule
            for rule in problem.rules
            if not rule.taught_by and rule.kind.family is not Family.INSTRUCTORS
        ),
    )
