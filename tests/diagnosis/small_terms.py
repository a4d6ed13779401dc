"""Seeded tiny terms that leave much unsaid, and an exhaustive search that fills none of it in.

The search works on the rows themselves, and shares no code with the product. In it a section without a size
takes anybody whom its room seats, each member of a group chooses alone, and lessons may share a day.
"""

import random
from collections import Counter
from dataclasses import dataclass
from itertools import combinations, product
from math import inf

FIRST_HOUR = 16  # the default grid then offers two starts, and the search one more
SHAPES = [[""], ["", ""], ["", ""], ["", "", ""], ["lecture", "lecture", "lab", "lab"]]


@dataclass
class Row:
    course: str
    id: str
    type: str
    size: int | None
    instructor: str
    start: int | None
    room: str
    lessons: int = 1
    group: str = ""

    @property
    def meetings(self):
        return [self.id] if self.lessons == 1 else [f"{self.id}#{n + 1}" for n in range(self.lessons)]


@dataclass
class SmallTerm:
    rows: list[Row]
    days: list[str]
    rooms: dict[str, int]
    subgroups: dict[str, int]  # of the group Y, which takes every course that has no group of its own
    students: int  # who enrol in those courses one by one
    clashes: str
    rule: tuple[str, str, str] | None

    @property
    def courses(self):
        return list(dict.fromkeys(row.course for row in self.rows if not row.group))

    def tables(self):
        rows = [
            f"{row.course},{row.id},{row.type},{row.size or ''},{row.instructor},"
            f"{f'{row.start}:00' if row.start else ''},{row.room},{row.lessons}x50,{row.group}"
            for row in self.rows
        ]
        groups = [f"{name},{size},Y," for name, size in self.subgroups.items()]
        enrolled = [f"S{number},{course}" for number in range(self.students) for course in self.courses]
        texts = {
            "courses": ["course,class,type,size,instructor,start,room,lessons,groups", *rows],
            "groups": ["group,size,parent,courses", f"Y,,,{';'.join(self.courses)}", *groups]
            if groups
            else [],
            "enrollments": ["student,course", *enrolled] if enrolled else [],
            "rooms": ["room,capacity", *(f"{a},{b}" for a, b in self.rooms.items())] if self.rooms else [],
            "rules": ["rule,classes", "{},{};{}".format(*self.rule)] if self.rule else [],
            "settings": [
                f'[grid]\ndays = "{" ".join(self.days)}"\nstart = "{FIRST_HOUR}:00"\nstep = 60',
                f'[groups]\nclashes = "{self.clashes}"',
            ],
        }
        return {name: "\n".join(lines) for name, lines in texts.items() if lines}


def small_term(seed):
    chance = random.Random(seed)
    rooms = {name: chance.choice((1, 2, 3, 4, 4)) for name in "PQR"} if chance.random() < 0.35 else {}
    subgroups = chance.choice([{"Ya": 3}, {"Ya": 1, "Yb": 1}, {"Ya": 2, "Yb": 1}, {"Ya": 2, "Yb": 1}, {}])
    # Where nearly all is pinned, it is the seating that decides.
    is_pinned, instructors = chance.choice([(0.2, ["", "T", "U"]), (1, [""]), (1, [""])])

    def row(course, name, kind, size=None, **more):
        start = FIRST_HOUR + chance.randrange(3) if chance.random() < is_pinned else None
        room = chance.choice(["", "", "", *rooms])
        return Row(course, name, kind, size, chance.choice(instructors), start, room, **more)

    shape, sizes = chance.choice(SHAPES), chance.choice([[None], [None, 1, 2, 3], [2, 3]])
    rows = [row("A", f"A{n}", kind, chance.choice(sizes)) for n, kind in enumerate(shape)]
    has_lessons = len(shape) < 3 and is_pinned < 1 and chance.random() < 0.6
    rows.append(row("B", "B", "", lessons=2 if has_lessons else 1))
    if not has_lessons and (is_pinned == 1 or len(shape) < 4):
        rows += [row(f"C{name}", f"C{name}", "", group=name) for name in subgroups if chance.random() < 0.7]
    clashes, rule = chance.choice(("hard", "soft")), None
    if has_lessons and chance.random() < 0.5:
        rule = "max_days(1)", "B#1", "B#2"
    elif subgroups and clashes == "hard" and not rooms and not has_lessons and chance.random() < 0.3:
        rule = chance.choice(("meet_together", "different_time")), "A0", "B"
    days = ["Mon", "Tue"] if has_lessons else ["Mon"]
    return SmallTerm(rows, days, rooms, subgroups, 0 if subgroups else 3, clashes, rule)


@dataclass
class Narrowing:
    """The choices that a verdict owns up to, which the exhaustive search then makes too."""

    sizes: dict[str, int] | None = None
    seats: dict[str, int] | None = None
    # Each member's subgroup and the part that they are in, and the sections that each part is held to.
    split: tuple[list[tuple[str, str]], dict[str, set[str]]] | None = None
    keeps_to_grid: bool = False
    spreads_lessons: bool = False


def fewest_conflicts(term, narrowing):
    """Returns infinity if every timetable breaks a hard constraint."""
    row_of = {name: row for row in term.rows for name in row.meetings}
    hours = range(FIRST_HOUR, FIRST_HOUR + (2 if narrowing.keeps_to_grid else 3))
    offers = [list(product(term.days, [row.start] if row.start else hours)) for row in row_of.values()]
    together = set(term.rule[1:]) if term.rule and term.rule[0] == "meet_together" else set()
    seatings, best = list(_seatings(term, narrowing, row_of)), inf
    for choice in product(*offers):
        time = dict(zip(row_of, choice))
        clashing = [{a, b} for a, b in combinations(time, 2) if time[a] == time[b] and {a, b} != together]
        if not _times_are_allowed(term, narrowing, row_of, time, clashing):
            continue
        for weeks, loads in seatings:
            conflicts = sum(pair <= week for week in weeks for pair in clashing)
            is_forbidden = conflicts and term.subgroups and term.clashes == "hard"
            if conflicts < best and not is_forbidden and _rooms_suffice(term, narrowing, row_of, time, loads):
                best = conflicts
        if not best:
            break
    return best


def _times_are_allowed(term, narrowing, row_of, time, clashing):
    for a, b in ([row_of[name] for name in pair] for pair in clashing):
        if a is b or (a.instructor and a.instructor == b.instructor):
            return False
    if narrowing.spreads_lessons and "B#1" in time and time["B#1"][0] == time["B#2"][0]:
        return False
    if not term.rule:
        return True
    kind, a, b = term.rule
    if kind == "max_days(1)":
        return time[a][0] == time[b][0]
    return time[a] == time[b] if kind == "meet_together" else time[a][1] != time[b][1]


def _seatings(term, narrowing, row_of):
    """Yields everybody's classes, and the students of each class, wherever no size is exceeded."""
    groups = [name for name, size in term.subgroups.items() for _ in range(size)] or [""] * term.students
    people, pins = narrowing.split or ([(group, str(number)) for number, group in enumerate(groups)], {})
    sections = [row for row in term.rows if row.course == "A"]
    kinds = dict.fromkeys(row.type for row in sections)
    ways = list(product(*([row.id for row in sections if row.type == kind] for kind in kinds)))
    parts = list(dict.fromkeys(part for _, part in people))
    seen = set()
    for choice in product(*([way for way in ways if pins.get(part, set()) <= set(way)] for part in parts)):
        way_of = dict(zip(parts, choice))
        key = tuple(sorted((group, way_of[part]) for group, part in people))
        weeks = [
            {*way, *(name for name, row in row_of.items() if row.course != "A" and row.group in ("", group))}
            for group, way in key
        ]
        loads = Counter(name for week in weeks for name in week)
        limits = {row.id: row.size or (narrowing.sizes or {}).get(row.id, inf) for row in sections}
        # A group that has no choice attends whatever the size says, which then only asks for seats.
        is_within = (len(sections) == 1 and term.subgroups) or all(loads[n] <= limits[n] for n in limits)
        if is_within and key not in seen:
            seen.add(key)
            yield weeks, loads


def _rooms_suffice(term, narrowing, row_of, time, loads):
    if not term.rooms:
        return True
    fitting = [
        [
            room
            for room in ([row.room] if row.room else term.rooms)
            if term.rooms[room] >= (row.size or max(loads[name], (narrowing.seats or {}).get(name, 0)))
        ]
        for name, row in row_of.items()
    ]
    return any(len(set(zip(time.values(), rooms))) == len(rooms) for rooms in product(*fitting))
