"""Writes data/: a synthetic faculty of the size in Rudová's paper. The same seed gives the same files."""

import csv
import random
from collections import Counter
from pathlib import Path

import click
import make_session

DEPARTMENTS = {
    "MATH": (
        "Algebra",
        "Calculus",
        "Geometry",
        "Probability",
        "Logic",
        "Number Theory",
        "Analysis",
        "Topology",
    ),
    "CS": (
        "Programming",
        "Algorithms",
        "Databases",
        "Networks",
        "Compilers",
        "Graphics",
        "Security",
        "Robotics",
    ),
    "PHYS": ("Mechanics", "Optics", "Waves", "Electricity", "Relativity", "Astronomy", "Fluids", "Acoustics"),
    "CHEM": (
        "Reactions",
        "Kinetics",
        "Polymers",
        "Spectroscopy",
        "Catalysis",
        "Crystals",
        "Synthesis",
        "Colloids",
    ),
    "BIO": ("Cells", "Genetics", "Ecology", "Botany", "Zoology", "Evolution", "Microbes", "Anatomy"),
    "ECON": ("Markets", "Finance", "Trade", "Econometrics", "Labour", "Growth", "Game Theory", "Banking"),
    "PSY": (
        "Cognition",
        "Perception",
        "Memory",
        "Development",
        "Emotion",
        "Learning",
        "Personality",
        "Attention",
    ),
    "GEO": ("Climate", "Minerals", "Mapping", "Oceans", "Soils", "Rivers", "Volcanoes", "Glaciers"),
}
LABS = {"CS": "computers", "PHYS": "benches", "CHEM": "benches", "BIO": "benches"}
YEARS = {
    1: ("I", 150),
    2: ("II", 110),
    3: ("III", 85),
    4: ("IV", 65),
}  # a numeral, and students in a programme
ROOM_SIZES = [320] * 2 + [220] * 4 + [160] * 5 + [120] * 5 + [80] * 6 + [50] * 5 + [35] * 4
LAB_SEATS = 48
SETTINGS = """\
name = "Synthetic faculty"

[term]
weeks = 14
start = 2027-02-15
timezone = "Europe/Prague"

[weights]
student = 100
time = 100
room = 100
rule = 10
idle = 1
"""
Rows = list[list[object]]


def clock(minutes: int) -> str:
    return f"{minutes // 60:02}:{minutes % 60:02}"


def times() -> Rows:
    rows: Rows = [["pattern", "days", "start", "end"]]
    offers = [
        ("", "Mon Wed Fri", range(540, 900, 60), 50),
        ("", "Tue Thu", range(510, 960, 90), 75),
        ("lab", "Mon Wed", range(540, 900, 60), 50),
        ("lab", "Tue Thu", range(510, 960, 90), 75),
    ]
    for pattern, days, starts, length in offers:
        rows += [[pattern, days, clock(start), clock(start + length)] for start in starts]
    return rows


def rooms() -> Rows:
    rows: Rows = [["room", "capacity", "features", "building"]]
    for number, seats in enumerate(ROOM_SIZES):
        building = ("North", "South", "Main")[number % 3]
        rows.append([f"{building[0]}{101 + number}", seats, "projector", building])
    return rows + [
        [f"L{number}", LAB_SEATS, kit, "Labs"]
        for number, kit in enumerate(["computers"] + ["benches"] * 3, 1)
    ]


def catalogue() -> dict[str, str]:
    titles = {
        f"{department}{year}{number + 1:02}": f"{topics[(number + 3 * year) % 8]} {numeral}"
        for department, topics in DEPARTMENTS.items()
        for year, (numeral, _) in YEARS.items()
        for number in range(8)
    }
    return titles | {"GEN101": "Academic Writing", "GEN301": "Ethics of Science"}


def enrol(chance: random.Random) -> Rows:
    """Two core courses, electives of the programme, and often one from a neighbouring programme."""
    rows: Rows = []
    names, student = list(DEPARTMENTS), 0
    for place, department in enumerate(names):
        for year, (_, cohort) in YEARS.items():
            for _ in range(round(cohort * chance.uniform(0.7, 1.15))):
                student += 1
                own = [f"{department}{year}{number:02}" for number in range(1, 9)]
                wishes = own[:2] + chance.sample(own[2:], 2)
                draw = chance.random()
                if draw < 0.5:
                    neighbour = names[(place + chance.choice((-1, 1, 1))) % len(names)]
                    wishes.append(f"{neighbour}{year}{chance.choice((1, 1, 3, 3, 4, 5)):02}")
                elif draw < 0.62 and year > 1:
                    wishes.append(f"{department}{year - 1}{chance.randint(1, 5):02}")
                elif draw < 0.75 and year in (1, 3):
                    wishes.append(f"GEN{year}01")
                rows += [[f"S{student:04}", course] for course in wishes]
    return rows


def faculty(seed: int) -> dict[str, Rows]:
    chance, titles = random.Random(seed), catalogue()
    enrollments = enrol(chance)
    demand = Counter(course for _, course in enrollments)
    courses: Rows = [["course", "class", "title", "type", "size", "pattern", "instructor", "features"]]
    rules: Rows = [["rule", "classes", "instructor", "each", "start", "end", "penalty"]]
    rules.append(["lunch(30)", "", "", "student", "11:30", "14:00", 1])
    lecturers: dict[str, None] = {}
    for course, title in titles.items():
        department, year, number = course[:-3], int(course[-3]), int(course[-2:])
        lecturer = f"{department} lecturer {(8 * year + number) % 13 + 1}"
        lecturers[lecturer] = None
        courses.append([course, course, title, "lecture", "", "", lecturer, "projector"])
        if department in LABS and number == 2 and year < 3:
            labs = [f"{course}-L{section + 1}" for section in range(-(-demand[course] // (LAB_SEATS - 6)))]
            tutor = f"{department} tutor {year}"
            courses += [
                [course, lab, title, "lab", LAB_SEATS, "lab", tutor, LABS[department]] for lab in labs
            ]
            rules.append(["same_room", ";".join(labs), "", "", "", "", 40])
            rules.append(["precedence", f"{course};{labs[0]}", "", "", "", "", 40])
    preferences: Rows = [["course", "instructor", "room", "days", "start", "end", "penalty"]]
    preferences.append(["", "", "M103", "Fri", "13:00", "15:00", "prohibited"])
    for lecturer in lecturers:
        strong, mild = chance.sample(
            [("08:00", "10:00"), ("12:00", "13:00"), ("14:00", "16:00"), ("10:00", "11:00")], 2
        )
        preferences.append(["", lecturer, "", "", *strong, 20])
        if chance.random() < 0.5:
            preferences.append(["", lecturer, "", "", *mild, 1])
        if (draw := chance.random()) < 0.08:
            preferences.append(["", lecturer, "", chance.choice(("Mon", "Thu", "Fri")), "", "", "prohibited"])
        elif draw < 0.2:
            rules.append(["max_days(3)", "", lecturer, "", "", "", 40])
    preferences += [[course, "", "N101;S102", "", "", "", 2] for course in titles if demand[course] < 25]
    walks = [
        ["North", "South", 12],
        ["North", "Labs", 5],
        ["South", "Labs", 10],
        ["Main", "North", 5],
        ["Main", "South", 5],
    ]
    return {
        "courses": courses,
        "enrollments": [["student", "course"], *enrollments],
        "rooms": rooms(),
        "times": times(),
        "preferences": preferences,
        "rules": rules,
        "travel": [["from", "to", "minutes"], *walks],
    }


def write_tables(folder: Path, tables: dict[str, Rows], settings: str) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    (folder / "softtt.toml").write_bytes(settings.encode())
    for name, rows in tables.items():
        with (folder / f"{name}.csv").open("w", newline="", encoding="utf-8") as stream:
            csv.writer(stream, lineterminator="\n").writerows(rows)


@click.command(help=__doc__)
@click.argument("folder", type=click.Path(path_type=Path))
@click.option("--seed", default=2001, show_default=True)
def main(folder: Path, seed: int) -> None:
    tables = faculty(seed)
    tables["rooms"] = make_session.with_exam_seats(tables["rooms"])
    tables |= make_session.session(tables["courses"], tables["enrollments"], seed)
    write_tables(folder, tables, SETTINGS + make_session.SETTINGS)


if __name__ == "__main__":
    main()
