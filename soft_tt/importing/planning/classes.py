"""Gathers the series into classes and their lessons, and names them."""

from collections import Counter, defaultdict
from dataclasses import replace
from itertools import count as counter
from itertools import permutations

from soft_tt import limits
from soft_tt.formats.sheets.keys import match_key
from soft_tt.importing.planning.room_inventory import RoomInventory
from soft_tt.importing.planning.series import Series
from soft_tt.model.times import Time

Lessons = list[Series]


def gather_into_classes(series: list[Series], inventory: RoomInventory) -> list[Lessons]:
    """Gathers the series into classes, and names them.

    The lessons of a class have the same students, and so never overlap.
    """
    families: dict[object, Lessons] = defaultdict(list)
    for one in series:
        identity = one.entry.identity
        teachers = () if identity.label or one.groups else frozenset(one.instructors + one.entry.candidates)
        families[identity, frozenset(one.groups), teachers].append(one)
    classes = [lessons for family in families.values() for lessons in _apart(_cut_at_further_rooms(family))]
    for one in (one for lessons in classes for one in lessons):
        _share_students(one, inventory)
    for lessons in classes:
        _tie_part_weeks(lessons)
    _name(classes)
    return classes


def _cut_at_further_rooms(family: Lessons) -> Lessons:
    """Splits the days of a meeting into those on which it has a second room, and the others."""
    for one, longer in permutations(family[: limits.LESSONS_OF_A_CLASS], 2):
        if one.time and longer.time and one.entry.row == longer.entry.row and one.room != longer.room:
            shared = one.time.days & longer.time.days
            is_inside = one.time.start == longer.time.start and one.time.end < longer.time.end
            if is_inside and shared and shared != one.time.days:
                family.append(
                    replace(one, time=one.time._replace(days=one.time.days & ~shared), further_rooms=[])
                )
                one.time = one.time._replace(days=shared)
    return family


def _tie_part_weeks(lessons: Lessons) -> None:
    for one, main in permutations(lessons, 2):
        if one.time and main.time and one.entry.row == main.entry.row and one.room == main.room:
            is_part = one.time.days != main.time.days == one.time.days | main.time.days
            if is_part and one.time[1:3] == main.time[1:3] and one.time.weeks.bit_count() == 1:
                one.rest_of = main


def _apart(family: Lessons) -> list[Lessons]:
    """Splits series with the same students into as few classes as keep each from overlapping itself."""
    classes: list[Lessons] = []
    family = sorted(family, key=lambda one: (not one.room, -(one.time.minutes_in_term if one.time else 0)))
    for one in family:
        main = next((other for other in (classes or [[]])[0] if _is_further_room(one, other)), None)
        if main and not one.room:  # It is the same meeting again, for remote students.
            continue
        if main:
            main.further_rooms.append(one)
            one.instructors, one.groups = (), ()
        if lessons := next((lessons for lessons in classes if _can_join(one, lessons)), None):
            lessons.append(one)
        else:
            classes.append([one])
    return [sorted(lessons, key=lambda one: _order(one.time)) for lessons in classes]


def _can_join(one: Series, lessons: Lessons) -> bool:
    if len(lessons) >= limits.LESSONS_OF_A_CLASS or set(lessons[0].groups) != set(one.groups):
        return False
    return not any(one.time and other.time and one.time.overlaps(other.time) for other in lessons)


def _order(time: Time | None) -> tuple[int, ...]:
    return (time.days & -time.days, time.start, time.weeks & -time.weeks) if time else ()


def _is_further_room(one: Series, main: Series) -> bool:
    """Tells whether the two are one meeting that is held in two rooms."""
    if not one.time or not main.time or one.time.weeks & ~main.time.weeks:
        return False
    is_inside = (
        one.time.start == main.time.start
        and one.time.end <= main.time.end
        and not one.time.days & ~main.time.days
    )
    if one.time[:3] != main.time[:3] and not (is_inside and one.entry.row == main.entry.row):
        return False
    is_one_class = one.entry.identity.label or one.instructors or one.entry.row == main.entry.row
    return bool(is_one_class) and set(one.instructors) <= set(main.instructors)


def _share_students(main: Series, inventory: RoomInventory) -> None:
    """Shares the students of one meeting among its rooms, by their capacities."""
    for one in main.further_rooms:
        if one.time and main.time and one.time[:3] != main.time[:3]:  # All the students use both rooms.
            one.size, one.seats = 0, main.size
    if not main.further_rooms or not (students := main.size):
        return
    parts = [one for one in main.further_rooms if main.time == one.time]
    capacities = [inventory.rooms[one.room].capacity or 0 for one in (main, *parts)]
    weights = capacities if all(capacities) else [1] * len(capacities)
    for one, weight in zip(parts, weights[1:]):
        one.size = students * weight // sum(weights)
    main.size = students - sum(one.size or 0 for one in parts)


def _name(classes: list[Lessons]) -> None:
    """Names each class by its label or course, adding its type, group or a number if that is taken."""

    def plain(first: Series) -> str:
        identity = first.entry.identity
        return identity.label or identity.course

    def fuller(first: Series) -> str:
        groups = first.groups if len(first.groups) == 1 else ()
        return "-".join(filter(None, [plain(first), first.entry.identity.type, *groups]))

    uses = Counter(match_key(plain(lessons[0])) for lessons in classes)
    taken: set[str] = set()
    numbers: dict[str, counter[int]] = defaultdict(lambda: counter(2))
    for lessons in classes:
        first = lessons[0]
        name = stem = plain(first) if uses[match_key(plain(first))] == 1 else fuller(first)
        while not taken.isdisjoint(keys := {match_key(text) for text in (name, *_ids(name, len(lessons)))}):
            name = f"{stem} ({next(numbers[stem])})"
        taken |= keys
        for one, its_id in zip(lessons, _ids(name, len(lessons))):
            one.whole, one.id = name, its_id


def _ids(name: str, lessons: int) -> list[str]:
    """Returns the ids of a class's lessons, as the reader of the courses table numbers them."""
    return [name] if lessons == 1 else [f"{name}#{number}" for number in range(1, lessons + 1)]
