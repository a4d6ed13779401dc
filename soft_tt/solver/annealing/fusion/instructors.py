"""What the choice of instructors adds to a fusion.

An instructor's load, clashes and wishes are no sum over pairs. So each post and each instructor is one more
node of the cut, and all that differs in one instructor's teaching is bound together and taken as a whole.
"""

import numpy as np

from soft_tt.solver.arrays.data import BROKEN, HARD, NONE, Data
from soft_tt.solver.arrays.ranges import Array, owners, spread
from soft_tt.solver.arrays.record import Record
from soft_tt.solver.arrays.staff.data import StaffData


class StaffFusion:
    """Prices the staffings of two timetables. From `first_node` on come the posts, then the instructors."""

    def __init__(self, data: Data, staff: StaffData, first_node: int) -> None:
        self.data, self.staff = data, staff
        self.post_node = first_node + np.arange(len(staff.posts.share))
        self.instructor_node = first_node + len(self.post_node) + np.arange(len(staff.instructors.penalty))
        self._post_of_lesson = owners(staff.posts.lesson_start)

    def restaffed_classes(self, ours: Record, theirs: Record) -> Array:
        return self.staff.posts.lesson[self._differs(ours, theirs)[self._post_of_lesson]]

    def gate_seats(self, record: Record) -> Array:
        """Return the class that each gate holds in a timetable, as `Assignment.seat_class` would."""
        gates = self.staff.gates
        is_filled = np.isin(owners(gates.start), record.staffing)
        counts = gates.given_count + np.bincount(gates.gate, gates.amount * is_filled, len(gates.cls))
        return np.where(counts > 0, gates.cls, self.data.classes)

    def lapsed_tallies(self, seat_class: Array) -> Array:
        """Return the tallies that do not hold, since every member is behind a closed gate."""
        tallies = self.data.tallies
        is_shut = tallies.member_seat >= self.staff.gates.first_seat
        is_shut[is_shut] = seat_class[tallies.member_seat[is_shut]] != tallies.member[is_shut]
        owner = owners(tallies.member_start)
        return np.setdiff1d(owner[is_shut], owner[~is_shut])

    def priced(self, ours: Record, theirs: Record, unit: Array) -> tuple[Array, Array]:
        """Return the gains of these nodes, and the terms that bind them, as `Mixtures` holds them."""
        posts, people, candidacies = self.staff.posts, self.staff.instructors, self.staff.candidacies
        differs, has_unit = self._differs(ours, theirs), unit[posts.lesson] != NONE
        is_open = differs.copy()
        is_open[self._post_of_lesson[has_unit]] = True
        held = np.concatenate([ours.staffing, theirs.staffing])
        held = held[held != NONE]
        changing = held[is_open[candidacies.post[held]]]
        busy_one, rule_post = owners(people.busy_start), owners(posts.rule_start)
        is_bound = np.isin(busy_one, candidacies.instructor[held]) & (unit[people.busy] != NONE)
        both_differ = differs[rule_post] & differs[posts.rule_other] & (rule_post < posts.rule_other)
        pairs = np.hstack(
            [
                [unit[posts.lesson[has_unit]], self.post_node[self._post_of_lesson[has_unit]]],
                [
                    self.post_node[candidacies.post[changing]],
                    self.instructor_node[candidacies.instructor[changing]],
                ],
                [unit[people.busy[is_bound]], self.instructor_node[busy_one[is_bound]]],
                [self.post_node[rule_post[both_differ]], self.post_node[posts.rule_other[both_differ]]],
            ]
        )
        # A rule is listed from both its posts, and is paid by one that differs.
        paid_rules = np.flatnonzero(both_differ | (differs[rule_post] & ~differs[posts.rule_other]))
        gain = self._costs(ours, paid_rules) - self._costs(theirs, paid_rules)
        return gain, np.column_stack([*pairs, np.full((pairs.shape[1], 2), HARD)])

    def _differs(self, ours: Record, theirs: Record) -> Array:
        changed = self.staff.posts.of_opening[ours.staffing != theirs.staffing]
        return np.bincount(changed, minlength=len(self.post_node)) > 0

    def _costs(self, record: Record, rules: Array) -> Array:
        """Return the cost of each node in a timetable."""
        return np.concatenate([self._post_costs(record.staffing, rules), self._instructor_costs(record)])

    def _post_costs(self, staffing: Array, rules: Array) -> Array:
        """Return what each post pays for its vacancies and for those of these rules that it breaks."""
        posts, is_vacant = self.staff.posts, staffing == NONE
        costs = np.bincount(posts.of_opening[is_vacant], minlength=len(posts.share)) * posts.vacancy_cost
        team = posts.given_team.copy()
        team[team == NONE] = np.append(self.staff.candidacies.instructor, NONE)[staffing]
        for rule, post in zip(rules.tolist(), owners(posts.rule_start)[rules].tolist()):
            one, other = (
                set(team[posts.team_start[side] : posts.team_start[side + 1]].tolist()) - {NONE}
                for side in (post, posts.rule_other[rule])
            )
            holds = (one <= other or other <= one) if posts.rule_wants_same[rule] else one.isdisjoint(other)
            costs[post] += 0 if holds else posts.rule_cost[rule]
        return costs

    def _instructor_costs(self, record: Record) -> Array:
        """Return each instructor's penalties, wishes about times, and limits. Clashes are left out."""
        staff, people, candidacies = self.staff, self.staff.instructors, self.staff.candidacies
        held = record.staffing[record.staffing != NONE]
        instructor, post = candidacies.instructor[held], candidacies.post[held]
        load, courses = people.given_load.copy(), people.given_courses.copy()
        np.add.at(load, instructor, staff.posts.share[post])
        course, first = np.unique(candidacies.course[held], return_index=True)
        np.add.at(courses, instructor[first], 1 - candidacies.given_course_uses[course])
        outside = np.maximum(people.min_load - load, load - people.max_load).clip(0)
        outside += people.scale * (courses - people.max_courses).clip(0)
        soft = people.weight * -(-people.penalty * outside // people.scale)
        costs = np.where(people.penalty == NONE, BROKEN * (outside > 0), soft)
        np.add.at(costs, instructor, candidacies.cost[held])
        which, lesson = spread(staff.posts.lesson_start[post], np.diff(staff.posts.lesson_start)[post])
        duty = candidacies.duty_start[held[which]] + lesson - staff.posts.lesson_start[post[which]]
        offset = (record.time_option - self.data.time_options.start[:-1])[staff.posts.lesson[lesson]]
        np.add.at(
            costs, instructor[which], staff.duties.time_cost[staff.duties.first_time_cost[duty] + offset]
        )
        return costs
