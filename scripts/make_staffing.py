"""Writes a synthetic faculty that chooses its instructors. The same seed gives the same files.

At 20 departments it has 1,000 sections, 400 instructors and 6,400 students. A staffing within all the limits
is drawn first, and the candidates are added around it, so that one is known to exist.
"""

import random
from collections import defaultdict
from pathlib import Path

import click
from make_faculty import Rows, clock, write_tables

INSTRUCTORS = 20  # of a department
SECTIONS = [4, 3, 3, 2, 2, 2, 1, 1] + [2, 2, 2, 2, 1, 1, 1, 1, 1, 1] + [1] * 18  # of each of its courses
YEARS = ((range(8), 110), (range(8, 18), 90), (range(18, 27), 70), (range(27, 36), 50))  # courses, students
ROOM_SIZES = (30, 40, 50, 65, 90, 130)
DISLIKED_HOURS = (("08:00", "10:00"), ("08:00", "11:00"), ("12:00", "13:00"), ("15:00", "19:00"))
SETTINGS = """\
name = "Synthetic faculty that chooses its instructors"

[term]
weeks = 14

[weights]
student = 1
time = 3
teaching = 3
rule = 3
"""


def times() -> Rows:
    offers = [("Mon Wed Fri", range(480, 1080, 60), 50), ("Tue Thu", range(480, 1080, 90), 75)]
    rows: Rows = [["days", "start", "end"]]
    return rows + [[days, clock(at), clock(at + length)] for days, starts, length in offers for at in starts]


def course_of(department: int, number: int) -> str:
    return f"D{department + 1:02}-{number + 1:02}"


def enrol(chance: random.Random, departments: int) -> dict[str, list[str]]:
    """Four courses of the student's year, and often one of the next department's."""
    students: dict[str, list[str]] = {}
    for department in range(departments):
        for numbers, cohort in YEARS:
            seats = [SECTIONS[number] for number in numbers]
            for _ in range(cohort):
                own: set[int] = set()
                while len(own) < 4:
                    own.update(chance.choices(numbers, seats))
                courses = [course_of(department, number) for number in sorted(own)]
                if departments > 1 and chance.random() < 0.5:
                    courses.append(
                        course_of((department + 1) % departments, chance.choices(numbers, seats)[0])
                    )
                students[f"S{len(students) + 1:04}"] = courses
    return students


def staff(chance: random.Random, departments: int, loads: dict[str, int]) -> dict[str, Rows]:
    """Makes the tables about instructors. Half of them must meet their load exactly."""
    teaching: Rows = [["instructor", "course", "penalty"]]
    limits: Rows = [["instructor", "min_load", "max_load", "max_courses"]]
    preferences: Rows = [["instructor", "days", "start", "end", "penalty"]]
    rules: Rows = [["rule", "each", "instructor", "penalty"]]
    for department in range(departments):
        sections = [
            course_of(department, number) for number, count in enumerate(SECTIONS) for _ in range(count)
        ]
        chance.shuffle(sections)
        nearby = [course_of((department + 1) % departments, number) for number in range(len(SECTIONS))]
        for number in range(INSTRUCTORS):
            name, planted = f"T{department * INSTRUCTORS + number + 1:03}", sections[number::INSTRUCTORS]
            known = dict.fromkeys([*planted, *chance.sample(sections, 12), *chance.sample(nearby, 2)])
            teaching += [[name, course, chance.choice((0, 0, 0, 1, 1, 2, 3))] for course in known]
            load, slack = sum(loads[course] for course in planted), chance.choice((0, 0, 1, 3))
            limits.append([name, load - slack, load + slack, max(len(set(planted)), chance.choice((2, 3)))])
            preferences += [
                [name, "", *hours, chance.randint(1, 3)] for hours in chance.sample(DISLIKED_HOURS, 2)
            ]
            if (draw := chance.random()) < 0.3:
                preferences.append([name, chance.choice(("Mon", "Tue", "Thu", "Fri")), "", "", "prohibited"])
            elif draw < 0.5:
                rules.append(["max_days(3)", "instructor", name, 2])
    return {"teaching": teaching, "instructors": limits, "preferences": preferences, "rules": rules}


def faculty(seed: int, departments: int) -> dict[str, Rows]:
    chance = random.Random(seed)
    students, demand = enrol(chance, departments), defaultdict[str, int](int)
    for course in (course for courses in students.values() for course in courses):
        demand[course] += 1
    courses: Rows = [["course", "class", "size", "load"]]
    loads, sizes = {}, []
    for department in range(departments):
        for number, count in enumerate(SECTIONS):
            course = course_of(department, number)
            loads[course], size = chance.choice((2, 3, 3, 3, 4)), int(1.1 * demand[course] / count) + 1
            courses += [[course, f"{course}-{section + 1}", size, loads[course]] for section in range(count)]
            sizes += [size] * count
    # A room for every 14 sections, as large as the largest of them, leaves a sixth of the week free.
    seats = [min((n for n in ROOM_SIZES if n >= size), default=size) for size in sorted(sizes)[::-14]]
    return staff(chance, departments, loads) | {
        "courses": courses,
        "enrollments": [
            ["student", "course"],
            *([s, course] for s, own in students.items() for course in own),
        ],
        "rooms": [["room", "capacity"], *([f"R{number + 1:02}", n] for number, n in enumerate(seats))],
        "times": times(),
    }


@click.command(help=__doc__)
@click.argument("folder", type=click.Path(path_type=Path))
@click.option("--departments", default=20, show_default=True, type=click.IntRange(1))
@click.option("--seed", default=0, show_default=True)
def main(folder: Path, departments: int, seed: int) -> None:
    write_tables(folder, faculty(seed, departments), SETTINGS)


if __name__ == "__main__":
    main()
