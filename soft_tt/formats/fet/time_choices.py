"""Translates the constraints on when one activity may meet, and works out the times that they leave it."""

from collections.abc import Iterable

from soft_tt.formats.fet.acceptance_chance import log_tries, within_reach
from soft_tt.formats.fet.constraint import Constraint, UnsupportedError
from soft_tt.formats.fet.draft import FetDraft, TimeWish, Translator
from soft_tt.formats.fet.grid import FetGrid
from soft_tt.formats.fet.institution import FetActivity
from soft_tt.model.times import Time


def _basic(_: FetDraft, constraint: Constraint) -> None:
    """Adds nothing, since the model itself keeps people and rooms from being in two places at once."""
    constraint.must_be_hard()


def _breaks(draft: FetDraft, constraint: Constraint) -> None:
    constraint.must_be_hard()
    draft.breaks |= constraint.slots()


def _not_available(draft: FetDraft, constraint: Constraint) -> None:
    constraint.must_be_hard()
    slots = constraint.slots()
    for person in constraint.people():
        draft.away[person] |= slots


def _starting_time(draft: FetDraft, constraint: Constraint) -> None:
    grid = draft.grid
    slots = grid.everything
    for day in map(grid.day, constraint.fields("Day")):
        slots &= grid.whole_day(day)
    for hour in map(grid.hour, constraint.fields("Hour")):
        slots &= grid.every_day(hour, hour + 1)
    if not (constraint.fields("Day") or constraint.fields("Hour")):
        raise UnsupportedError("with neither a day nor an hour")
    _wish(draft, constraint.chosen(), TimeWish(slots, True, constraint.weight))


def _preferred_times(draft: FetDraft, constraint: Constraint) -> None:
    is_about_start = constraint.family.endswith("StartingTimes")
    _wish(draft, constraint.chosen(), TimeWish(constraint.slots(), is_about_start, constraint.weight))


def _wish(draft: FetDraft, activities: Iterable[FetActivity], wish: TimeWish) -> None:
    for activity in activities:
        draft.time_wishes[activity.id].append(wish)


TRANSLATORS: dict[str, Translator] = {
    "BasicCompulsoryTime": _basic,
    "BasicCompulsorySpace": _basic,
    "BreakTimes": _breaks,
    "TeacherNotAvailableTimes": _not_available,
    "StudentsSetNotAvailableTimes": _not_available,
    "ActivityPreferredStartingTime": _starting_time,
    **{
        f"{whose}Preferred{what}": _preferred_times
        for whose in ("Activity", "Activities", "Subactivities")
        for what in ("StartingTimes", "TimeSlots")
    },
}


def weighted_times(draft: FetDraft) -> dict[str, dict[Time, int]]:
    """Returns the times of each activity with their weights.

    Activities that are alike share one dictionary.
    """
    found: dict[tuple[object, ...], tuple[dict[Time, int], bool]] = {}
    times = {}
    for name, activity in draft.institution.activities.items():
        blocked = draft.breaks
        for teacher in activity.teachers:
            blocked |= draft.away.get(f"instructor {teacher}", 0)
        for leaf in activity.leaves:
            blocked |= draft.away.get(f"group {leaf}", 0)
        key = activity.duration, blocked, tuple(draft.time_wishes.get(name, ()))
        if key not in found:
            found[key] = _times(draft.grid, *key)
        choices, is_cut = found[key]
        times[name] = {} if name in draft.dead_ends else choices
        if is_cut:
            draft.out_of_reach.add(name)
    return times


def _times(
    grid: FetGrid, duration: int, blocked: int, wishes: tuple[TimeWish, ...]
) -> tuple[dict[Time, int], bool]:
    """Returns an activity's times with their weights, and whether any were out of FET's reach."""
    starts = grid.everything
    for slots, is_about_start, weight in wishes:
        if weight is None and is_about_start:
            starts &= slots
        elif weight is None:
            blocked |= grid.everything & ~slots
    free = {
        time: slot
        for slot, time in grid.starts(duration)
        if starts >> slot & 1 and not (1 << duration) - 1 << slot & blocked
    }
    soft = [wish for wish in wishes if wish.weight]
    likely = within_reach({time: time_log_tries(soft, slot, duration) for time, slot in free.items()})
    times = {
        time: sum((wish.weight or 0) * wish.misses(free[time], duration) for wish in soft) for time in likely
    }
    return times, len(times) < len(free)


def time_log_tries(wishes: Iterable[TimeWish], slot: int, duration: int) -> float:
    """Returns the `log_tries` that FET needs to accept a time. It draws lots once, for the highest weight."""
    return max((log_tries(wish.weight) for wish in wishes if wish.misses(slot, duration)), default=0)
