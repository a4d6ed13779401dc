"""Writes a synthetic university for scale tests. Scale 1 has 900 classes and 30,000 students, like Purdue."""

import random
from collections import Counter
from itertools import accumulate, combinations
from pathlib import Path

import click
import make_cohorts
from make_faculty import Rows, clock, write_tables

SETTINGS = "[term]\nweeks = 15\n\n[weights]\nstudent = 4\nrule = 10\n"
COURSES, SECTIONED, STUDENTS = 600, 100, 30_000  # of one school; a sectioned course has four classes
ROOM_SIZES = [480] * 5 + [300] * 8 + [200] * 12 + [130] * 15 + [80] * 15
PATTERNS = 40


def times(chance: random.Random) -> Rows:
    offers = [(["Mon Wed Fri"], 50, 60), (["Tue Thu"], 75, 90), (["Mon Wed", "Wed Fri", "Tue Thu"], 50, 60)]
    offers.append((["Mon", "Tue", "Wed", "Thu", "Fri"], 50, 60))
    rows: Rows = [["pattern", "days", "start", "end", "penalty"]]
    for pattern in range(PATTERNS):
        day_sets, length, step = offers[pattern % 4]
        for days in day_sets:
            rows += [
                [pattern, days, clock(at), clock(at + length), chance.choice((0, 0, 2, 10))]
                for at in range(450, 1050, step)
            ]
    return rows


def university(scale: int, seed: int) -> dict[str, Rows]:
    """Schools have their own rooms, and one wish in ten is for a course of any school."""
    chance = random.Random(seed)
    popularity = list(
        accumulate(4 if course < SECTIONED else chance.uniform(0.3, 1.6) for course in range(COURSES))
    )
    enrollments: Rows = []
    for student in range(STUDENTS * scale):
        school, programme = student // STUDENTS, chance.randrange(20)
        for course in chance.choices(range(COURSES), cum_weights=popularity, k=3):
            if chance.random() < 0.8:  # most wishes stay within the programme
                course += programme - course % 20
            enrollments.append(
                [student, f"C{chance.randrange(scale) if chance.random() < 0.1 else school}-{course}"]
            )
    demand = Counter(course for _, course in enrollments)
    tables: dict[str, Rows] = {
        "enrollments": [["student", "course"], *enrollments],
        "times": times(chance),
        "rooms": [["room", "capacity", "building"]],
        "courses": [["course", "class", "size", "pattern", "instructor", "rooms"]],
        "preferences": [["class", "room", "penalty"]],
        "travel": [["from", "to", "minutes"]],
    }
    for school in range(scale):
        seats = {f"R{school}-{number}": size for number, size in enumerate(ROOM_SIZES)}
        tables["rooms"] += [
            [room, size, f"B{school}-{number % 5}"] for number, (room, size) in enumerate(seats.items())
        ]
        tables["travel"] += [
            [f"B{school}-{a}", f"B{school}-{b}", 4 * (b - a)] for a, b in combinations(range(5), 2)
        ]
        for course in range(COURSES):
            code, sections = f"C{school}-{course}", 4 if course < SECTIONED else 1
            size = demand[code] // sections + 5
            fitting = [room for room in seats if seats[room] >= size]
            fitting = chance.sample(fitting, min(20, len(fitting)))
            for section in range(sections):
                name, teacher = f"{code}-{section}", f"T{school}-{chance.randrange(500)}"
                tables["courses"].append(
                    [code, name, size, chance.randrange(PATTERNS), teacher, ";".join(fitting)]
                )
                tables["preferences"] += [
                    [name, room, 4] for room in chance.sample(fitting, len(fitting) // 3)
                ]
    return tables


@click.command(help=__doc__)
@click.argument("folder", type=click.Path(path_type=Path))
@click.option("--scale", default=10, show_default=True)
@click.option("--seed", default=0, show_default=True)
@click.option("--lessons", type=click.IntRange(1), help="Timetable by groups instead, with so many lessons.")
def main(folder: Path, scale: int, seed: int, lessons: int | None) -> None:
    if lessons:
        write_tables(folder, make_cohorts.cohort_university(lessons, seed), make_cohorts.SETTINGS)
    else:
        write_tables(folder, university(scale, seed), SETTINGS)


if __name__ == "__main__":
    main()
