"""Small random problems in which groups and instructors have many rules on their days."""

import random
from math import prod

from soft_tt.model.kinds import Family, Kind, Trait
from soft_tt.model.parts import Class, Group, Room, Term, Weights
from soft_tt.model.problem import Problem
from soft_tt.model.rules import Rule
from soft_tt.model.times import Time
from tests.random_problems import random_rule, with_overlaps
from tests.random_staffing import with_staffing

KINDS_ON_DATES = [kind for kind in Kind if kind.family is Family.DATES and not kind.has(Trait.NEEDS_ROOMS)]


def random_week(seed, most_timetables=300):
    """Some have odd weeks, times on two days, sections, classes that may overlap or instructors to choose."""
    chance = random.Random(seed)
    weeks = chance.randint(1, 3)
    week_sets = [2**weeks - 1] * 2 + [chance.randrange(1, 2**weeks) for _ in range(chance.choice((0, 2)))]
    day_sets = chance.choice([(1, 2), (1, 2, 4), (1, 2, 4), (1, 2, 3, 4), (5, 2)])
    grid = [
        Time(days, start, start + chance.choice((50, 60, 60, 110)), chance.choice(week_sets))
        for days in day_sets
        for start in (480, 540, 600, 720)
    ]
    classes = []
    for number in range(5):
        more = random_course(chance, f"K{number}", grid)
        if prod(len(cls.times) * len(cls.room_choices) for cls in classes + more) <= most_timetables:
            classes += more
    if len(classes) < 3:
        return random_week(seed + 1_000_000, most_timetables)
    problem = Problem(
        term=Term(weeks=weeks),
        weights=Weights(rule=chance.choice((1, 3)), idle=chance.choice((0, 1, 7))),
        rooms=[Room(id="R"), Room(id="S")],
        classes=classes,
        groups=[
            Group(id=name, size=chance.choice((1, 3)), courses=courses_of(chance, classes)) for name in "YZ"
        ],
        rules=[rule_on_dates(chance, classes, weeks) for _ in range(chance.randint(2, 5))],
        pause=chance.choice((0, 30)),
    )
    problem = with_overlaps(chance, problem) if seed % 5 == 0 else problem
    return with_staffing(chance, problem, people=2) if seed % 4 == 0 else problem


def random_course(chance, name, grid):
    """One class of up to three lessons, or two sections."""
    has_sections = chance.random() < 0.1
    count = 2 if has_sections else chance.choice((1, 1, 2, 2, 3))
    shared = {
        "course": name,
        "size": 6,
        "lesson_of": name if count > 1 and not has_sections else None,
        "instructors": chance.sample(["T0", "T1"], chance.choice((0, 1))),
        "rooms": chance.choice([None, None, {"R": 0}, {"R": 0, "S": 2}]),
    }
    times = [chance.sample(grid, chance.randint(count, count + 2)) for _ in range(count)]
    times = times[:1] * count if chance.random() < 0.8 else times
    return [
        Class(id=f"{name}.{n}", times={time: chance.choice((0, 0, 0, 1, 4)) for time in own}, **shared)
        for n, own in enumerate(times)
    ]


def courses_of(chance, classes):
    return sorted({cls.course for cls in classes if chance.random() < 0.6})


def rule_on_dates(chance, classes, weeks):
    kind = chance.choice([*KINDS_ON_DATES, Kind.MIN_DAYS, Kind.MIN_DAYS, Kind.NO_LONE_CLASS])
    rule, one = random_rule(chance, [cls.id for cls in classes], 0.05, kind, weeks), chance.choice(classes)
    whom = [
        {"each": "group", "classes": ()},
        {"each": "group", "classes": ()},
        {"classes": tuple(cls.id for cls in classes if cls.course == one.course)},
        {"classes": tuple(cls.id for cls in classes if cls.instructors == one.instructors)},
        {},
    ]
    return Rule(**dict(rule) | chance.choice(whom))
