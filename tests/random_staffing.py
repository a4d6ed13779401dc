"""Seeded random problems that choose instructors, and an exhaustive search on the plain scorer alone."""

import random
from dataclasses import replace
from fractions import Fraction
from functools import cache
from itertools import combinations, product
from math import prod

from soft_tt.model.instructors import Instructor, Wish
from soft_tt.model.kinds import Kind, Trait
from soft_tt.model.parts import Unscheduled
from soft_tt.model.problem import Problem
from soft_tt.model.rules import Rule
from soft_tt.model.staffing.staffing import by_lesson
from soft_tt.model.timetable import Timetable
from soft_tt.scoring.assessment import assess
from soft_tt.scoring.staffing import assess_staffing
from tests.random_problems import (
    KINDS_ON_PLACES,
    every_sectioning,
    every_valid_timetable,
    random_problem,
    random_rule,
    random_time,
)

LOADS = (None, 1, 1, 2, Fraction(3, 2), 0)


def with_staffing(chance, problem, people=3):
    """Adds candidates, loads, limits, wishes, rules on instructors, and a student who teaches."""
    names = [*(f"T{n}" for n in range(people - 1)), chance.choice(("S0", f"T{people - 1}"))]
    unscheduled = [Unscheduled(id="U", course="KU")] if chance.random() < 0.3 else []
    changes = {}
    for post in problem.replace(unscheduled=tuple(unscheduled)).staffing.posts:
        choice = {}
        if chance.random() < 0.7:
            given = (chance.choice(names),) if chance.random() < 0.15 else ()
            others = [name for name in names if name not in given]
            some = chance.sample(others, chance.randint(min(2, len(others)), min(6, len(others))))
            choice = {
                "instructors": given,
                "needs": chance.choice((1, 1, 1, 1, 1, 2)),
                "candidates": {name: chance.choice((0, 0, 1, 3)) for name in some[chance.random() < 0.1 :]},
            }
        for name in post.ids:
            load = chance.choice(LOADS)
            changes[name] = choice | {"load": None if load is None else Fraction(load)}
    ids, weeks = list(problem.class_by_id), problem.term.weeks
    rules = [
        random_rule(chance, ids, 0.3, chance.choice(_TAUGHT_KINDS), weeks).model_copy(
            update={"taught_by": tuple(chance.sample(names, chance.choice((1, 1, 2))))}
        )
        for _ in range(chance.randint(0, people))
    ]
    rules += [
        Rule(
            kind=chance.choice((Kind.SAME_INSTRUCTOR, Kind.DIFFERENT_INSTRUCTOR)),
            classes=chance.sample(list(changes), chance.choice((2, 2, 3))),
            penalty=chance.choice((None, 1, 4)),
        )
        for _ in range(chance.randint(0, 1 + people // 5))
    ]
    weights = {"teaching": chance.choice((0, 1, 1, 3)), "unstaffed": chance.choice((0, 0, 0, 2, 20))}
    return Problem(
        **{name: getattr(problem, name) for name in Problem.model_fields}
        | {
            "classes": [cls.model_copy(update=changes[cls.id]) for cls in problem.classes],
            "unscheduled": [item.model_copy(update=changes[item.id]) for item in unscheduled],
            "instructors": [random_instructor(chance, problem, name, len(ids) / people) for name in names],
            "rules": [*problem.rules, *rules],
            "weights": problem.weights.model_copy(update=weights),
        }
    )


_TAUGHT_KINDS = [kind for kind in KINDS_ON_PLACES if not kind.has(Trait.ALWAYS_HARD)]


def random_instructor(chance, problem, name, classes_each):
    wishes = [
        Wish(
            **{"rooms": [chance.choice(problem.rooms).id]}
            if chance.random() < 0.3
            else {"windows": [random_time(chance, problem.term.weeks)]},
            penalty=chance.choice((None, 1, 2, 5)),
            classes=chance.sample(list(problem.class_by_id), chance.choice((0, 0, 0, 2))),
        )
        for _ in range(chance.randint(0, 2))
    ]
    least = chance.choice((0, 0, 0, Fraction(1, 2), 1))
    return Instructor(
        id=name,
        min_load=least,
        max_load=chance.choice((None, least + Fraction(chance.randint(1, round(5 * classes_each) + 1), 2))),
        max_courses=chance.choice((None, None, 1, 2 + int(classes_each) // 2)),
        penalty=chance.choice((None, None, 0, 1, 3)),
        is_student=name in problem.enrollments,
        wishes=wishes,
    )


def random_staffing_problem(seed, people=3, **sizes):
    """Takes the sizes of `random_problem`, too."""
    return with_staffing(random.Random(f"staffing {seed}"), random_problem(seed, **sizes), people)


def every_staffing(problem):
    """The `instructors` of a timetable, for each way to choose among the candidates within hard limits."""
    posts = problem.staffing.open_posts

    def ways(post):
        sizes = range(0 if problem.weights.unstaffed else post.needs, post.needs + 1)
        return [names for size in sizes for names in combinations(post.candidates, size)]

    for choice in product(*map(ways, posts)):
        chosen = by_lesson(dict(zip(posts, choice)))
        found = assess_staffing(problem, Timetable(instructors=chosen))
        if not found.faults and all(breach.rule.penalty is not None for breach in found.breaches):
            yield chosen


def every_valid_staffed_timetable(problem):
    """The assessment of each. It is valid only if it is without the choice, so those are tried."""
    plain = problem.replace(
        classes=tuple(cls.model_copy(update={"needs": 0, "candidates": {}}) for cls in problem.classes),
        unscheduled=(),
        instructors=(),
        rules=tuple(rule for rule in problem.rules if rule.kind in KINDS_ON_PLACES and not rule.taught_by),
    )
    timetables = [result.timetable for result in every_valid_timetable(plain)]
    for chosen in every_staffing(problem) if timetables else ():
        staffed = problem.staffed(Timetable(instructors=chosen))
        results = (assess(staffed, replace(timetable, instructors=chosen)) for timetable in timetables)
        yield from (result for result in results if result.is_valid)


@cache
def enumerated_staffing(seed):
    """A problem that the plain scorer gets through in a moment, and the assessments of its timetables."""
    for classes, times, students in ((4, 3, 2), (4, 2, 2), (3, 3, 2), (3, 2, 2), (3, 2, 1)):
        problem = random_staffing_problem(seed, classes=classes, times=times, students=students, rules=1)
        places = prod(len(cls.times) * len(cls.room_choices) for cls in problem.classes)
        if places * len(list(every_sectioning(problem))) * max(1, len(list(every_staffing(problem)))) <= 1500:
            break
    return problem, list(every_valid_staffed_timetable(problem))
