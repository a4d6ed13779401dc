"""Seeded random problems that use every feature, and an exhaustive search built on the plain scorer alone."""

import random
from functools import cache
from itertools import combinations, product
from math import prod

from soft_tt.model.goal import Goal
from soft_tt.model.kinds import Kind
from soft_tt.model.parts import Class, Room, Term, Weights
from soft_tt.model.problem import Problem
from soft_tt.model.rules import ResourceLimit, Rule
from soft_tt.model.times import Time
from soft_tt.model.timetable import Placement, Timetable
from soft_tt.scoring.assessment import assess
from soft_tt.scoring.sectioning import is_a_way_to_take

# Each class of a course: its config, its type, and the position of its parent.
PLAIN = [("", "", None)]
SHAPES = [
    [("", "lab", None)] * 2,
    [("", "lecture", None), ("", "lab", 0), ("", "lab", 0)],
    [("a", "lecture", None), ("a", "lab", None), ("b", "seminar", None)],
    [("", "lecture", None), ("", "lecture", None), ("", "lab", 0), ("", "lab", 1)],
    [
        ("", "lecture", None),
        ("", "lecture", None),
        ("", "lab", 0),
        ("", "lab", None),
        ("", "quiz", 3),
        ("", "quiz", None),
    ],
]
NUMBERS = {"minutes": (0, 10, 30, 60, 110, 150), "n": (0, 1, 1, 2)}


def random_time(chance, weeks):
    start = chance.choice((480, 540, 570, 600, 660, 720))
    days = chance.choice((1, 1, 1, 2, 2, 3, 5))
    return Time(
        days,
        start,
        start + chance.choice((50, 60, 80)),
        chance.choice((2**weeks - 1, chance.randrange(1, 2**weeks))),
    )


def random_problem(seed, classes=4, times=3, rooms=2, students=3, rules=3, for_itc=False):
    chance = random.Random(seed)
    weeks = chance.randint(1, 3)
    are_alike = chance.random() < 0.35  # interchangeable rooms
    names = [f"R{number}" for number in range(rooms)]
    closures = {
        name: [random_time(chance, weeks)] * (not are_alike and chance.random() < 0.3) for name in names
    }
    walk = chance.choice((0, 15, 40))
    travel = [
        (a, b, walk if are_alike else chance.choice((0, 10, 15, 40))) for a, b in combinations(names, 2)
    ]
    made = []
    while len(made) < classes:
        shape = chance.choice(
            [PLAIN, PLAIN, *(shape for shape in SHAPES if len(shape) <= classes - len(made))]
        )
        first, course = len(made), f"K{len(made)}"
        for config, kind, parent in shape:
            allowed = names if are_alike else chance.sample(names, chance.randint(1, rooms))
            made.append(
                Class(
                    id=f"C{len(made)}",
                    course=course,
                    config=config,
                    type=kind,
                    parent=None if parent is None else f"C{first + parent}",
                    size=students if shape is PLAIN else chance.randint(students // 2 + 1, students),
                    instructors=chance.sample(
                        [f"T{n}" for n in range(classes)], chance.choice((0, 0, 1, 1, 2))
                    ),
                    uses={}
                    if for_itc or chance.random() < 0.4
                    else {chance.choice("xy"): chance.randint(1, 2)},
                    times={
                        time: chance.choice((0, 0, 1, 4))
                        for time in {
                            (t.days, t.start, t.weeks if for_itc else t): t
                            for t in (random_time(chance, weeks) for _ in range(times))
                        }.values()
                    },
                    rooms=None
                    if chance.random() < 0.2
                    else {name: 0 if are_alike else chance.choice((0, 1, 3)) for name in allowed},
                )
            )
    ids, courses = [cls.id for cls in made], sorted({cls.course for cls in made})
    wishes = {
        f"S{n}": tuple(sorted(chance.sample(courses, chance.randint(1, min(4, len(courses))))))
        for n in range(students)
    }
    pinnable = [cls.id for cls in made if cls.course in wishes["S0"]]
    return Problem(
        term=Term(weeks=weeks),
        weights=Weights(**{key: chance.choice((0, 1, 1, 2, 5)) for key in Weights.model_fields}),
        rooms=[Room(id=name, closed=dict.fromkeys(closures[name], "")) for name in names],
        travel=travel,
        classes=made,
        rules=[
            random_rule(chance, ids, hard_share=min(0.3, 1.5 / rules))
            for _ in range(chance.randint(1, rules))
        ],
        resources=[] if for_itc else [random_limit(chance, made, weeks) for _ in range(chance.randint(0, 3))],
        enrollments=wishes,
        section_pins={"S0": [chance.choice(pinnable)]} if not for_itc and chance.random() < 0.3 else {},
        joint_enrollments=[]
        if for_itc
        else [
            (*pair, chance.randint(1, 4)) for pair in combinations(ids, 2) if chance.random() < 1.5 / classes
        ],
    )


def random_rule(chance, ids, hard_share, kind=None):
    kind = kind or chance.choice(list(Kind))
    return Rule(
        kind=kind,
        args=[chance.choice(NUMBERS[unit]) for unit in kind.parameters],
        classes=chance.sample(ids, chance.randint(2, min(len(ids), 3 if kind.is_pairwise else 5))),
        penalty=None if chance.random() < hard_share else chance.randint(1, 5),
    )


def random_limit(chance, classes, weeks):
    resource = chance.choice(("x", "y", "all"))
    users = [cls for cls in classes if cls.demand(resource)]
    if users and chance.random() < 0.4:
        time = chance.choice(list(chance.choice(users).times))
        return ResourceLimit(resource=resource, windows=[time._replace(end=time.start + 30)], min=1)
    window = Time(chance.choice((1, 7)), chance.choice((0, 600)), 1440, 2**weeks - 1)
    return ResourceLimit(
        resource=resource, windows=[window], max=chance.randint(2, max(2, len(classes) // 3))
    )


def random_goal(seed, objective):
    chance = random.Random(seed)
    caps = chance.choice(
        [
            {},
            {},
            {},
            {"max_conflicts": chance.randint(0, 4)},
            {"max_conflict_ratio": chance.choice((0, 0.5, 1))},
        ]
    )
    return Goal(objective=objective, **caps)


def every_sectioning(problem):
    def ways(course):
        picks = (pick for config in problem.courses[course].values() for pick in product(*config.values()))
        return [pick for pick in picks if is_a_way_to_take(problem, list(pick))]

    requests = [(student, course) for student, courses in problem.enrollments.items() for course in courses]
    for choice in product(*(ways(course) for _, course in requests)):
        rosters = {cls.id: () for cls in problem.classes}
        for (student, _), pick in zip(requests, choice):
            for cls in pick:
                rosters[cls.id] += (student,)
        yield rosters


def every_valid_timetable(problem):
    """The assessment of each, with no regard to caps on conflicts."""
    places = [
        [Placement(time, room) for time in cls.times for room in cls.rooms or [None]]
        for cls in problem.classes
    ]
    empty = problem.replace(enrollments={}, section_pins={}, joint_enrollments=())
    sectionings = [
        rosters
        for rosters in every_sectioning(problem)
        if not any(fault.kind in ("size", "pin") for fault in assess(problem, Timetable({}, rosters)).faults)
    ]
    for choice in product(*places):
        placements = dict(zip(problem.class_by_id, choice))
        if assess(empty, Timetable(placements)).is_valid:
            yield from (assess(problem, Timetable(placements, rosters)) for rosters in sectionings)


def merit(result, objective):
    """What the objective minimises, in order."""
    score, ratio = result.score(), float(max(map(result.ratio, result.conflicts), default=0))
    return {"total": 0, "worst": score.worst_class_conflicts, "worst-ratio": ratio}[objective], score.total


@cache
def enumerated(seed):
    """The largest of a few sizes that the plain scorer gets through in a moment."""
    for classes, times, students in ((5, 3, 3), (5, 2, 3), (4, 3, 3), (4, 2, 3), (4, 2, 2), (3, 2, 2)):
        problem = random_problem(seed, classes=classes, times=times, students=students)
        places = prod(len(cls.times) * len(cls.rooms or [None]) for cls in problem.classes)
        if places * len(list(every_sectioning(problem))) <= 1200:
            break
    return problem, list(every_valid_timetable(problem))
