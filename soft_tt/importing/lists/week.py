"""Chooses the times on offer to a teaching list: the office's slots, or a week that fits its loads."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field
from math import gcd
from typing import NamedTuple

from soft_tt.importing.account import Account
from soft_tt.importing.lists.classes import ListedClass
from soft_tt.importing.side_tables.periods import OfferedPeriod
from soft_tt.importing.side_tables.reading import SideTables
from soft_tt.model.times import Time, clock, day_names, mask_of, members

_WEEKDAYS, _WITH_SATURDAY = 0b11111, 0b111111
_FULLEST = 0.7  # a week that is fuller than this is hard to fill without clashes
_LONGEST_PAUSE = 30


class Hours(NamedTuple):
    """Holds the days of a teaching week, and the start and end of each."""

    days: int
    start: int
    end: int

    @property
    def minutes(self) -> int:
        return self.days.bit_count() * (self.end - self.start)


_WEEKS = (
    Hours(_WEEKDAYS, 8 * 60, 18 * 60),
    Hours(_WEEKDAYS, 8 * 60, 20 * 60),
    Hours(_WEEKDAYS, 7 * 60, 21 * 60),
    Hours(_WITH_SATURDAY, 7 * 60, 21 * 60),
)


@dataclass
class TeachingWeek:
    """Holds the times that the classes of a teaching list are offered."""

    hours: Hours
    step: int = 60
    patterns: dict[str, list[Time]] = field(default_factory=dict)  # from the office's own slots
    patterns_of: dict[str, list[str]] = field(default_factory=dict)  # by class, one for each of its lessons
    has_soft_clashes: bool = False


def choose_week(
    classes: list[ListedClass],
    parents: Mapping[str, str],
    sizes: Mapping[str, int],
    side: SideTables,
    slots: Mapping[str, list[OfferedPeriod]],
    account: Account,
) -> TeachingWeek:
    """Offers the office's slots, or else the shortest week that every group, instructor and room fits into.

    `sizes` are those of the classes.
    """
    groups, instructors = Counter[str](), Counter[str]()
    for one in classes:
        groups.update(dict.fromkeys(one.entry.groups, one.minutes))
        instructors.update(dict.fromkeys(one.instructors, one.minutes))
    groups.update({name: groups[parent] for name, parent in parents.items()})
    widest = _offered_minutes(slots) if slots else _WEEKS[-1].minutes
    overfull = [name for name, minutes in groups.items() if minutes > _FULLEST * widest]
    loads = [minutes for name, minutes in groups.items() if name not in overfull]
    need = max([*loads, *instructors.values(), _room_load(classes, sizes, side)])
    hours = next((week for week in _WEEKS if need <= _FULLEST * week.minutes), _WEEKS[-1])
    week = TeachingWeek(hours, has_soft_clashes=bool(overfull))
    if overfull:
        account.note(
            f"Group {overfull[0]} has {groups[overfull[0]] / 60:g} hours a week, so not all of its students "
            'take them all, and clashes = "soft" is set. Split such groups, or list their electives.'
        )
    if slots:
        _offer_slots(week, classes, slots)
        return week
    free = [time for times in side.availability.values() for time in times if side.are_free_hours]
    days = mask_of(
        day
        for mask in [*(one.teaching.days for one in classes), *(t.days for t in free)]
        for day in members(mask)
    )
    starts, ends = [hours.start, *(t.start for t in free)], [hours.end, *(t.end for t in free)]
    week.hours = Hours(hours.days | days, min(starts), max(ends))
    has_halves = any(minutes % 60 in range(1, 31) for one in classes for minutes in one.teaching.lessons)
    week.step = max(15, gcd(30 if has_halves else 60, *starts))
    named = day_names(week.hours.days)
    account.note(
        f"Classes may meet on {' '.join(named)}, {clock(week.hours.start)} to {clock(week.hours.end)}. "
        "Change that under [grid] in softtt.toml."
    )
    return week


def _offered_minutes(slots: Mapping[str, list[OfferedPeriod]]) -> int:
    return sum(
        (slot.days or _WEEKDAYS).bit_count() * (slot.end - slot.start)
        for slot in max(slots.values(), key=len)
    )


def _room_load(classes: list[ListedClass], sizes: Mapping[str, int], side: SideTables) -> float:
    """Returns the minutes that the busiest room must give, if classes share the rooms that hold them."""
    capacities = sorted((room.capacity or 10**6 for room in side.inventory.rooms.values()), reverse=True)
    own = Counter[str]()
    for one in classes:
        own.update({name: one.minutes for _, name in one.rooms if len(one.rooms) == 1})
    loads: list[float] = [*own.values()]
    for number, smaller in enumerate([*capacities[1:], -1] if capacities else [], 1):
        loads.append(
            sum(one.minutes for one in classes if one.needs_room and sizes[one.id] > smaller) / number
        )
    return max(loads, default=0)


def _offer_slots(
    week: TeachingWeek, classes: list[ListedClass], slots: Mapping[str, list[OfferedPeriod]]
) -> None:
    """Gives each lesson a pattern of the office's slots that is about as long as it is."""
    for one in [one for one in classes if one.teaching.lessons]:
        days = one.teaching.days
        lessons = one.teaching.lessons[:1] if days else one.teaching.lessons
        names = week.patterns_of[one.id] = []
        for minutes in lessons:
            heading, length = _nearest_run(slots, minutes, days)
            parts = [
                heading if len(slots) > 1 else "",
                f"{length} periods" if length > 1 else "1 period",
                *day_names(days),
            ]
            names.append(name := " ".join(filter(None, parts)))
            week.patterns[name] = [
                Time(mask, start, end, 1)
                for offered, start, end in _runs(slots[heading], length)
                for mask in ([days] if days else [1 << day for day in members(offered or _WEEKDAYS)])
            ]


def _runs(slots: list[OfferedPeriod], length: int) -> list[tuple[int, int, int]]:
    """Returns the days, start and end of so many slots in a row."""
    ordered = sorted(slots, key=lambda slot: (slot.days, slot.start))
    runs = (ordered[first : first + length] for first in range(len(ordered) - length + 1))
    return [
        (run[0].days, run[0].start, run[-1].end)
        for run in runs
        if all(a.days == b.days and 0 <= b.start - a.end <= _LONGEST_PAUSE for a, b in zip(run, run[1:]))
    ]


def _nearest_run(slots: Mapping[str, list[OfferedPeriod]], minutes: int, days: int) -> tuple[str, int]:
    """Returns the column of slots and the number of them that come nearest to a lesson.

    Its own days count first.
    """

    def distance(choice: tuple[str, int]) -> tuple[bool, float]:
        first = slots[choice[0]][0]
        taught = choice[1] * (first.end - first.start)
        return bool(days) and first.days != days, abs(1.12 * taught - minutes) + 10 * choice[1]

    return min(((name, n) for name in slots for n in range(1, 7) if _runs(slots[name], n)), key=distance)
