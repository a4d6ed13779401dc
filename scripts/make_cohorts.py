"""A synthetic university that timetables by groups. It is built around a timetable, so one exists."""

import random
from collections import Counter, defaultdict
from dataclasses import dataclass, field
from itertools import product

from make_faculty import Rows, clock

SETTINGS = """\
name = "Synthetic university of cohorts"

[term]
weeks = 14

[weights]
student = 10
idle = 1
"""
DAYS, HOURS = ("Mon", "Tue", "Wed", "Thu", "Fri"), range(8, 18)
LESSONS_OF_A_COHORT, COHORTS_OF_A_SCHOOL, LAB_GROUPS = 30, 10, "abcd"
LECTURES = ((2, 1), (2, 1), (1, 1), (1, 1), (1, 1), (2, 2))  # the hours of each course's lessons
COURSES_WITH_LABS, ELECTIVES, TEACHING_HOURS = 4, 2, 12
SEATS = {"hall": 120, "lab": 30, "seminar": 40}

Hours = set[tuple[str, int]]


@dataclass
class University:
    chance: random.Random
    tables: dict[str, Rows]
    busy: dict[str, Hours] = field(default_factory=lambda: defaultdict(set))  # of a group, room or teacher
    rooms: dict[str, list[str]] = field(default_factory=lambda: defaultdict(list))  # by their feature
    teachers: dict[int, list[str]] = field(default_factory=lambda: defaultdict(list))  # by school
    rows_of: Counter[str] = field(default_factory=Counter)

    def add_cohort(self, number: int) -> None:
        school, name = number // COHORTS_OF_A_SCHOOL, f"P{number // 3 + 1}Y{number % 3 + 1}"
        parts = [name + letter for letter in LAB_GROUPS]
        electives = {f"{name}-E{n + 1}": self.chance.randint(10, 40) for n in range(ELECTIVES)}
        self.tables["groups"].append([name, "", "", ";".join(f"{c}:{n}" for c, n in electives.items())])
        self.tables["groups"] += [[part, self.chance.randint(18, 30), name, ""] for part in parts]
        lunches = {(day, self.chance.choice((12, 13))) for day in DAYS}
        for part in parts:
            self.busy[part] |= lunches
        for course, lengths in enumerate(LECTURES, 1):
            self.add_class(school, f"{name}-C{course}", "hall", name, parts, lengths)
        for course, part in product(range(1, COURSES_WITH_LABS + 1), parts):
            self.add_class(school, f"{name}-C{course}", "lab", part, [part], (2,))
        for code in electives:
            self.add_class(school, code, "seminar", "", [], (2,))

    def add_class(
        self, school: int, course: str, kind: str, group: str, parts: list[str], lengths: tuple[int, ...]
    ) -> None:
        feature, taken = f"{kind} of school {school + 1}", Hours()
        self.rows_of[course] += 1
        name = f"{course}-{self.rows_of[course]}"
        for number, length in enumerate(lengths, 1):
            hours, room = self.place(length, parts, feature, {day for day, _ in taken})
            if room is None:
                room = f"{kind.title()} {school + 1}.{len(self.rooms[feature]) + 1}"
                self.rooms[feature].append(room)
                self.tables["rooms"].append([room, SEATS[kind], feature, f"School {school + 1}"])
            for holder in (room, *parts):
                self.busy[holder] |= hours
            taken |= hours
            day, start = min(hours)
            lesson = f"{name}#{number}" if len(lengths) > 1 else name
            self.tables["timetable"].append([lesson, day, clock(60 * start), room])
        lessons, teacher = "+".join(f"{length}h" for length in lengths), self.teacher(school, taken)
        self.tables["courses"].append(
            [course, name, "lecture" if kind == "hall" else kind, group, lessons, teacher, feature]
        )

    def place(self, length: int, parts: list[str], feature: str, days: set[str]) -> tuple[Hours, str | None]:
        """Hours at which the groups are free, and a room that is too, if there is one yet."""
        spans = [
            {(day, hour) for hour in range(start, start + length)}
            for day, start in product(DAYS, range(HOURS.start, HOURS.stop - length + 1))
            if day not in days
        ]
        free = [hours for hours in spans if not any(hours & self.busy[part] for part in parts)]
        self.chance.shuffle(free)
        # Trying only a few leaves the rooms about as full as real ones are.
        for hours, room in product(free[:4], self.rooms[feature]):
            if not hours & self.busy[room]:
                return hours, room
        return free[0], None

    def teacher(self, school: int, hours: Hours) -> str:
        """One class in ten is taught from another school."""
        home = self.chance.randint(0, school) if self.chance.random() < 0.1 else school
        staff = self.teachers[home]
        free = [t for t in staff if not hours & self.busy[t] and len(hours | self.busy[t]) <= TEACHING_HOURS]
        if not free:
            staff.append(f"T{home + 1}-{len(staff) + 1}")
        name = self.chance.choice(free or staff[-1:])
        self.busy[name] |= hours
        return name


def cohort_university(lessons: int, seed: int) -> dict[str, Rows]:
    """A cohort has 30 lessons and 5 groups. `timetable` is the valid one that the rest was built around."""
    tables: dict[str, Rows] = {
        "groups": [["group", "size", "parent", "electives"]],
        "courses": [["course", "class", "type", "groups", "lessons", "instructor", "features"]],
        "rooms": [["room", "capacity", "features", "building"]],
        "rules": [
            ["rule", "each", "start", "end", "penalty"],
            ["lunch(60)", "group", "12:00", "14:00", "required"],
            ["lunch(60)", "instructor", "12:00", "14:00", 5],
        ],
        "timetable": [["class", "days", "start", "room"]],
    }
    university = University(random.Random(seed), tables)
    for number in range(-(-lessons // LESSONS_OF_A_COHORT)):
        university.add_cohort(number)
    return tables
