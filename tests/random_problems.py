"""Seeded random problems that use every feature, and an exhaustive search built on the plain scorer alone."""

import random
from datetime import date
from functools import cache
from itertools import combinations, product
from math import prod

from soft_tt.model.attending.sharing import overfull_groups
from soft_tt.model.goal import Goal
from soft_tt.model.kinds import Family, Kind, Trait
from soft_tt.model.parts import Class, Group, Room, Term, Weights
from soft_tt.model.problem import Problem
from soft_tt.model.rules import ResourceLimit, Rule
from soft_tt.model.times import Time
from soft_tt.model.timetable import Placement, Timetable
from soft_tt.scoring.assessment import assess
from soft_tt.scoring.sectioning import is_a_way_to_take, seats_a_party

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
KINDS_ON_PLACES = [kind for kind in Kind if kind.family is not Family.INSTRUCTORS]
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
    problem = Problem(
        term=Term(weeks=weeks),
        weights=Weights(
            **{key: chance.choice((0, 1, 1, 2, 5)) for key in ("student", "time", "room", "rule")}
        ),
        rooms=[Room(id=name, closed=dict.fromkeys(closures[name], "")) for name in names],
        travel=travel,
        classes=made,
        rules=[
            random_rule(chance, ids, min(0.3, 2 / rules), weeks=weeks, for_itc=for_itc)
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
    if for_itc:
        return problem
    problem = with_people(chance, problem) if seed % 4 >= 2 else problem
    problem = with_choices_and_stages(problem) if seed % 3 == 0 else problem
    return with_overlaps(chance, problem) if seed % 7 < 2 else problem


def with_choices_and_stages(problem):
    """Lets subgroups share students, gives one a basket of electives, and puts classes in stages."""
    basket = tuple(problem.courses)[:2]
    overfull = overfull_groups(problem.group_tree)
    groups = [group.model_copy(update={"shares_students": group.id in overfull}) for group in problem.groups]
    choices = {"electives": dict.fromkeys(basket, 1), "baskets": (basket,)}
    groups = [g.model_copy(update=choices) if (g.id, g.size) == ("Yb", 2) else g for g in groups]
    *earlier, last = problem.class_by_id
    staged = Rule(kind=Kind.PRECEDENCE, classes=(*earlier, last), stages=(earlier, (last,)), penalty=1)
    each = "group" if groups and len(earlier) % 2 else None
    return problem.replace(
        groups=tuple(groups), rules=(*problem.rules, staged.model_copy(update={"each": each}))
    )


def with_overlaps(chance, problem):
    """Adds many `may_overlap` rules, since one between any two classes would seldom matter."""
    ids = list(problem.class_by_id)
    rules = [
        Rule(kind=Kind.MAY_OVERLAP, classes=chance.sample(ids, chance.choice((2, 2, 3))))
        for _ in range(chance.randint(1, len(ids) ** 2 // 6 + 1))
    ]
    return problem.replace(rules=(*problem.rules, *rules))


def random_rule(chance, ids, hard_share, kind=None, weeks=1, for_itc=False):
    kind = kind or chance.choice([kind for kind in KINDS_ON_PLACES if kind.itc2019 or not for_itc])
    fields = {
        "kind": kind,
        "args": [chance.choice(NUMBERS[unit]) for unit in kind.parameters],
        "classes": chance.sample(ids, chance.randint(2, min(len(ids), 3 if kind.is_pairwise else 5))),
    }
    if kind == Kind.MIN_REST:  # the random times leave a long night
        fields["args"][0] += 22 * 60
    if kind.has(Trait.ALWAYS_HARD):
        return Rule(**fields | {"classes": fields["classes"][:2]})
    if kind.has(Trait.NEEDS_WINDOW) or (not for_itc and chance.random() < 0.25):
        fields["window"] = Time(
            chance.choice((1, 3, 127)), chance.choice((480, 570)), 700, chance.randrange(1, 2**weeks)
        )
    if not for_itc:
        fields["excused"] = [random_time(chance, weeks) for _ in range(chance.choice((0, 0, 3)))]
        fields["per_term"] = kind.has(Trait.WEEKLY) and chance.random() < 0.3
    return Rule(**fields, penalty=None if chance.random() < hard_share else chance.randint(1, 5))


def with_people(chance, problem):
    """Adds groups, lessons, divided rooms, holidays, rules for each person and their weights."""
    courses, ids = list(problem.courses), list(problem.class_by_id)
    groups = [
        Group(id="Y", size=chance.choice((None, 2, 4)), courses=chance.sample(courses, 1)),
        Group(
            id="Ya", size=chance.choice((None, 1, 2)), parents=["Y"], electives={chance.choice(courses): 1}
        ),
        Group(id="Yb", size=chance.choice((1, 2)), parents=["Y"]),
        Group(
            id="Z",
            size=1,
            parents=["Ya", "Yb"] * (chance.random() < 0.3),
            courses=chance.sample(courses, chance.randint(0, 1)),
        ),
    ]
    changes = {
        cls.id: {"size": cls.size + chance.choice((0, 2, 3, 6)), "seats": chance.randint(0, 4)}
        for cls in problem.classes
    }
    parents = {cls.parent for cls in problem.classes}
    for before, cls in zip(problem.classes, problem.classes[1:]):
        is_free = not {before.id, cls.id} & parents and "lesson_of" not in changes[before.id]
        if is_free and before.type and before.type == cls.type and chance.random() < 0.3:
            changes[before.id]["lesson_of"] = changes[cls.id]["lesson_of"] = f"L{before.id}"
    for cls in problem.classes:
        if "lesson_of" not in changes[cls.id] and chance.random() < 0.3:
            changes[cls.id]["groups"] = (chance.choice(groups).id,)
        if chance.random() < 0.15:
            changes[cls.id]["no_room_penalty"] = 2
    classes = [cls.model_copy(update=changes[cls.id]) for cls in problem.classes]
    if chance.random() < 0.5:  # a further lesson, in place of a course that nobody needs
        first, spare = chance.choice(classes), chance.choice(ids)
        is_spare = len(problem.courses[problem.class_by_id[spare].course].get("", {}).get("", ())) == 1
        if is_spare and first.id != spare and not first.lesson_of:
            shared = first.model_dump(include={"course", "config", "type", "size", "groups"}) | {
                "lesson_of": "L"
            }
            classes = [
                cls.model_copy(update=shared) if cls.id in (first.id, spare) else cls for cls in classes
            ]
            classes.sort(key=lambda cls: cls.id == spare)
    offered = {cls.course for cls in classes}
    rooms = [
        room.model_copy(
            update={
                "capacity": chance.choice((None, 1, 3)),
                "building": chance.choice(("", "N", "S", "N", "S")),
                "parents": ("R0",) * (room.id != "R0" and chance.random() < 0.3),
                "penalties": {random_time(chance, problem.term.weeks): 2} if chance.random() < 0.3 else {},
            }
        )
        for room in problem.rooms
    ]
    rules = [
        rule.model_copy(
            update={"each": chance.choice(("student", "group")), "classes": chance.choice(((), rule.classes))}
        )
        if chance.random() < 0.4
        and not rule.kind.has(Trait.ALWAYS_HARD)
        and (rule.penalty or not rule.kind.is_pairwise)
        else rule
        for rule in problem.rules
    ]
    term = {"start": date(2027, 1, 11), "holidays": (date(2027, 1, 12),), "first_day": chance.choice((0, 1))}
    weights = {key: chance.choice((0, 1, 3)) for key in ("idle", "over_capacity", "balance")}
    return Problem(
        **{name: getattr(problem, name) for name in Problem.model_fields}
        | {
            "classes": classes,
            "rooms": rooms,
            "rules": rules,
            "term": problem.term.model_copy(update=term),
            "weights": problem.weights.model_copy(update=weights),
            "enrollments": {
                name: [c for c in wishes if c in offered] for name, wishes in problem.enrollments.items()
            },
            "section_pins": {},
            "groups": [
                group.model_copy(
                    update={
                        "courses": tuple(offered.intersection(group.courses)),
                        "electives": {c: n for c, n in group.electives.items() if c in offered},
                    }
                )
                for group in groups
            ],
            "group_clashes": chance.choice(("hard", "soft")),
            "pause": chance.choice((0, 30)),
        }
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
    """The rosters of students, and those of parties."""

    def ways(course):
        picks = (pick for config in problem.courses[course].values() for pick in product(*config.values()))
        taken = ([lesson for cls in pick for lesson in problem.lessons[cls.id]] for pick in picks)
        return [[cls.id for cls in classes] for classes in taken if is_a_way_to_take(problem, classes)]

    def party_ways(party):
        own = {tuple(name for name in way if name in party.classes) for way in ways(party.course)}
        return [way for way in sorted(own) if seats_a_party(problem, party, way)]

    requests = [
        (0, name, ways(course)) for name, courses in problem.enrollments.items() for course in courses
    ]
    requests += [(1, name, party_ways(party)) for name, party in problem.attendance.parties.items()]
    for choice in product(*(offered for *_, offered in requests)):
        rosters = [dict.fromkeys(problem.class_by_id, ()) for _ in range(2)]
        for (kind, holder, _), way in zip(requests, choice):
            for name in way:
                rosters[kind][name] += (holder,)
        yield rosters


def every_valid_timetable(problem):
    """The assessment of each, with no regard to caps on conflicts."""
    places = [
        [Placement(time, room) for time in cls.times for room in cls.room_choices] for cls in problem.classes
    ]
    pooled = tuple(rule for rule in problem.rules if not rule.each)
    ungrouped = tuple(group.model_copy(update={"courses": (), "electives": {}}) for group in problem.groups)
    empty = problem.replace(
        enrollments={}, section_pins={}, joint_enrollments=(), rules=pooled, groups=ungrouped
    )
    sectionings = [
        rosters
        for rosters in every_sectioning(problem)
        if not any(fault.kind in ("size", "pin") for fault in assess(problem, Timetable({}, *rosters)).faults)
    ]
    for choice in product(*places):
        placements = dict(zip(problem.class_by_id, choice))
        if assess(empty, Timetable(placements)).is_valid:
            results = (assess(problem, Timetable(placements, *rosters)) for rosters in sectionings)
            yield from (result for result in results if result.is_valid)


def merit(result, objective):
    """What the objective minimises, in order."""
    score, ratio = result.score(), float(max(map(result.ratio, result.conflicts), default=0))
    return {"total": 0, "worst": score.worst_class_conflicts, "worst-ratio": ratio}[objective], score.total


@cache
def enumerated(seed):
    """The largest of a few sizes that the plain scorer gets through in a moment."""
    for classes, times, students in ((5, 3, 3), (5, 2, 3), (4, 3, 3), (4, 2, 3), (4, 2, 2), (3, 2, 2)):
        problem = random_problem(seed, classes=classes, times=times, students=students)
        places = prod(len(cls.times) * len(cls.room_choices) for cls in problem.classes)
        if places * len(list(every_sectioning(problem))) <= 1200:
            break
    return problem, list(every_valid_timetable(problem))
