"""Finds lessons that need more instructors at once, or for longer, than those who can teach them are free."""

from collections.abc import Iterator

import numpy as np

from soft_tt.diagnosis.cause import Cause, Ground
from soft_tt.diagnosis.overbooking import Demand, one_at_a_time
from soft_tt.diagnosis.reasons import StaffOverbooked
from soft_tt.diagnosis.staffing.eligibility import Eligibility
from soft_tt.diagnosis.staffing.flow import Transport
from soft_tt.diagnosis.staffing_reasons import TooFewAtOnce
from soft_tt.model.parts import Class
from soft_tt.model.times import Time
from soft_tt.solver.arrays.moments import gaps, peaks, time_table

_MOST_MOMENTS = 2_000  # whatever is left out is left to the search


def too_few_at_once(eligibility: Eligibility) -> Iterator[Cause]:
    """Matches the lessons that have only one time with different people, at each of the busiest moments."""
    problem, post_of = eligibility.problem, eligibility.staffing.post_of
    lessons = [cls for post in eligibility.required for cls in post.lessons if len(cls.times) == 1]
    times = [next(iter(cls.times)) for cls in lessons]
    blamed: set[str] = set()
    for together in peaks(times, problem.term.weeks)[:_MOST_MOMENTS] if lessons else ():
        at = {lessons[number].id: times[number] for number in together.tolist()}
        names = [cls.id for cls in one_at_a_time(problem, [problem.class_by_id[name] for name in at])]
        routes = {name: dict.fromkeys(eligibility.able[post_of[name]], 1) for name in names}
        demands = {name: post_of[name].needs for name in names}
        supplies = {person: 1 for people in routes.values() for person in people}
        for crowded, offered in Transport(demands, supplies, routes).shortfalls():
            if blamed.isdisjoint(crowded):
                blamed.update(crowded)
                needed, moment = sum(map(demands.__getitem__, crowded)), _common([at[n] for n in crowded])
                reason = TooFewAtOnce(tuple(crowded), tuple(offered), needed, sum(offered.values()), moment)
                yield Cause(reason, eligibility.basis([post_of[name] for name in crowded], [], Ground.TIMES))


def _common(times: list[Time]) -> Time:
    days, weeks = times[0].days, times[0].weeks
    for time in times:
        days, weeks = days & time.days, weeks & time.weeks
    return Time(days, max(time.start for time in times), min(time.end for time in times), weeks)


def staff_overbooked(eligibility: Eligibility) -> Iterator[Cause]:
    """Looks for some people who are available for less time than the lessons confined to them need."""
    problem, staffing, required = eligibility.problem, eligibility.staffing, set(eligibility.required)

    def people_for(cls: Class) -> tuple[list[str], int]:
        post = staffing.post_of[cls.id]
        if post in required:
            return eligibility.able[post], post.needs
        return list(cls.instructors), len(cls.instructors)

    classes = one_at_a_time(problem, [cls for cls in problem.classes if people_for(cls)[1]])
    if not (required and classes):
        return
    demand, index = Demand(problem, classes, []), {name: n for n, name in enumerate(staffing.instructors)}
    allowed, is_free = np.zeros((len(classes), len(index)), bool), np.ones((len(index), len(demand.cells)))
    for row, cls in zip(allowed, classes):
        row[[index[name] for name in people_for(cls)[0]]] = True
    for name, who in staffing.instructors.items():
        bans = [wish for wish in who.wishes if wish.penalty is None and not (wish.rooms or wish.classes)]
        away = (gaps(time_table(time for wish in bans for time in wish.windows), demand.cells) < 0).any(
            axis=0
        )
        # Wishes bind only the chosen, so a given class may still cover such a cell.
        own = time_table({time for cls in problem.teaching.get(name, ()) for time in cls.times})
        is_free[index[name]] = ~away | (gaps(own, demand.cells) < 0).any(axis=0)
    amounts = np.array([people_for(cls)[1] for cls in classes], float)
    if found := demand.shortage(is_free, allowed, amounts):
        shortage, numbers = found
        people = tuple(name for name, number in index.items() if number in numbers)
        posts = [staffing.post_of[name] for name in shortage.classes]
        yield Cause(StaffOverbooked(people, shortage), eligibility.basis(posts, [], Ground.TIMES))
