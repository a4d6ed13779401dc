"""Translates the constraints on the week of a teacher or of students into a rule for each person."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import product

from soft_tt.formats.fet.acceptance_chance import MOST_LOG_TRIES, log_tries
from soft_tt.formats.fet.constraint import Constraint, UnsupportedError
from soft_tt.formats.fet.draft import FetDraft, Translator
from soft_tt.formats.fet.institution import FetActivity
from soft_tt.model.kinds import Kind
from soft_tt.model.times import MIDNIGHT


def _weeks(constraint: Constraint, may_be_soft: bool = False) -> list[tuple[str, list[FetActivity]]]:
    """Returns each person with those of their activities that count, if there are any."""
    if not may_be_soft:
        constraint.must_be_hard()
    people = constraint.people()
    if "ActivityTag" in constraint.family and not constraint.family.endswith("Tags"):
        tag = constraint.name("Activity_Tag")
        people = {person: [one for one in week if tag in one.tags] for person, week in people.items()}
    return [(person, week) for person, week in people.items() if week]


def _hours(week: list[FetActivity]) -> int:
    return sum(activity.duration for activity in week)


def _max_days(draft: FetDraft, constraint: Constraint) -> None:
    grid, most, window = draft.grid, constraint.number("Max_Days_Per_Week"), None
    if "Interval" in constraint.family:
        first = grid.hour(constraint.field("Interval_Start_Hour"))
        end = next(map(grid.hour, constraint.fields("Interval_End_Hour")), grid.hours)
        if end <= first:
            raise UnsupportedError("with an interval that ends before it starts")
        window = grid.window(first, end) if end - first < grid.hours else None
    for person, week in _weeks(constraint):
        if most < min(len(week), grid.days):
            draft.add(constraint, Kind.MAX_DAYS, week, most, subject=person, window=window)


def _min_days(draft: FetDraft, constraint: Constraint) -> None:
    least = constraint.number("Minimum_Days_Per_Week")
    if least:
        _note_idle_person(draft, constraint)
    for person, week in _weeks(constraint):
        if least > 1:
            draft.add(constraint, Kind.MIN_DAYS, week, least, subject=person)


def _note_idle_person(draft: FetDraft, constraint: Constraint) -> None:
    if idle := [person for person, week in constraint.people().items() if not week]:
        draft.refused_by_fet[constraint.source] = f"it is not applied to {idle[0]}, who has no activities"


def _harden_shared(
    draft: FetDraft,
    constraint: Constraint,
    weeks: list[tuple[str, list[FetActivity]]],
    kind: Kind,
    *args: int,
) -> None:
    """Makes a soft limit hard for the activities that many people share.

    FET draws lots for each person, so it would never let those activities break the limit by themselves.
    """
    people_of: dict[FetActivity, set[str]] = defaultdict(set)
    for person, week in weeks:
        for activity in week:
            people_of[activity].add(person)
    each = log_tries(constraint.weight)
    crowds = {frozenset(people): None for people in people_of.values() if len(people) * each > MOST_LOG_TRIES}
    for crowd in (crowd for crowd in crowds if not any(other < crowd for other in crowds)):
        shared = [activity for activity, people in people_of.items() if crowd <= people]
        if args[0] < draft.minutes(min(_hours(shared), draft.grid.hours)):
            draft.add(constraint, kind, shared, *args, is_hard=True)
            draft.out_of_reach.update(activity.id for activity in shared)


def _max_hours_daily(draft: FetDraft, constraint: Constraint) -> None:
    """Limits the hours of each person's day. FET charges once for a day that is too long, by however much."""
    most, weeks = constraint.number("Maximum_Hours_Daily"), _weeks(constraint, may_be_soft=True)
    _harden_shared(draft, constraint, weeks, Kind.MAX_DAY_LOAD, draft.minutes(most))
    for person, week in weeks:
        if most >= min(_hours(week), draft.grid.hours):
            continue
        if constraint.weight is None:
            draft.add(constraint, Kind.MAX_DAY_LOAD, week, draft.minutes(most), subject=person)
        else:
            draft.add(constraint, Kind.MAX_LONG_DAYS, week, 0, draft.minutes(most), subject=person)


def _rule_out_longer(draft: FetDraft, constraint: Constraint, week: list[FetActivity], most: int) -> None:
    for activity in week:
        if activity.duration > most:
            draft.dead_ends[activity.id] = f"it is longer than is allowed ({constraint.source})"


def _max_hours_continuously(draft: FetDraft, constraint: Constraint) -> None:
    most, weeks = constraint.number("Maximum_Hours_Continuously"), _weeks(constraint, may_be_soft=True)
    if constraint.weight and any(activity.duration > most for _, week in weeks for activity in week):
        raise UnsupportedError("with a weight below 100% and an activity that alone is too long")
    _harden_shared(draft, constraint, weeks, Kind.MAX_BLOCK, draft.minutes(most), 0)
    for person, week in weeks:
        if constraint.weight is None:
            _rule_out_longer(draft, constraint, week, most)
        if most < min(_hours(week), draft.grid.hours):
            draft.add(constraint, Kind.MAX_BLOCK, week, draft.minutes(most), 0, subject=person)


def _max_span(draft: FetDraft, constraint: Constraint) -> None:
    most = constraint.number("Max_Span")
    is_teacher = constraint.family.startswith("Teacher")
    once = most + (is_teacher and constraint.flag("Allow_One_Day_Exception_of_Plus_One", False))
    for person, week in _weeks(constraint):
        _rule_out_longer(draft, constraint, week, once)
        if once < draft.grid.hours:
            draft.add(constraint, Kind.WORK_DAY, week, draft.minutes(once), subject=person)
        if most < once <= draft.grid.hours:
            draft.add(constraint, Kind.MAX_LONG_SPANS, week, 1, draft.minutes(most), subject=person)


def _min_resting_hours(draft: FetDraft, constraint: Constraint) -> None:
    """Requires rest between the last activity of a day and the first of the next.

    FET counts only the hours of its grid, so the night is added.
    """
    grid, hours = draft.grid, constraint.number("Minimum_Resting_Hours")
    is_circular = constraint.flag("Circular", True)
    if hours > grid.hours or (is_circular and grid.days == 1):
        raise UnsupportedError("with more hours than a day has, or in a week of one day")
    rest = MIDNIGHT + (hours - grid.hours) * grid.period
    last = grid.days * grid.hours - 1
    # No night joins the last day to the first, so of each two hours that lie too close, one stays free.
    too_close = [
        1 << last - before | 1 << after
        for before in range(hours if is_circular else 0)
        for after in range(hours - before)
    ]
    for person, week in _weeks(constraint):
        if hours and len(week) > 1:
            draft.add(constraint, Kind.MIN_REST, week, rest, subject=person)
            for pair in (pair for pair in too_close if not pair & (draft.breaks | draft.away[person])):
                others = grid.everything & ~pair
                draft.add(constraint, Kind.MAX_BUSY, week, grid.period, subject=person, excused=others)


def _min_hours_daily(draft: FetDraft, constraint: Constraint) -> None:
    least, days = constraint.number("Minimum_Hours_Daily"), _required_days(draft, constraint)
    for person, week in _weeks(constraint):
        if least > min(activity.duration for activity in week):
            draft.add(constraint, Kind.MIN_DAY_LOAD, week, draft.minutes(least), subject=person)
        if days:
            draft.add(constraint, Kind.MIN_DAYS, week, days, subject=person)


def _required_days(draft: FetDraft, constraint: Constraint) -> int:
    """Returns how many days must have the minimum of hours. Only FET 7 gives a number, and only for a tag."""
    is_teacher = constraint.family.startswith("Teacher")
    if "ActivityTag" in constraint.family:
        days = 0 if constraint.flag("Allow_Empty_Days", True) else draft.grid.days
        return constraint.number("Minimum_Days_With_Tag", days)
    if constraint.flag("Allow_Empty_Days", is_teacher):
        return 0
    if is_teacher:
        draft.refused_by_fet[constraint.source] = "it is read as asking for lessons on every day"
    else:
        _note_idle_person(draft, constraint)
    return draft.grid.days


def _max_gaps(draft: FetDraft, constraint: Constraint) -> None:
    """Limits each person's idle time.

    Neither a break nor an hour in which the person is not available is a gap.
    """
    grid, most, is_daily = draft.grid, constraint.number("Max_Gaps"), constraint.family.endswith("Day")
    kind = Kind.MAX_IDLE if is_daily else Kind.MAX_WEEKLY_IDLE
    for person, week in _weeks(constraint):
        if most < min(1 if is_daily else grid.days, len(week) // 2) * (grid.hours - 2):
            excused = grid.inner(draft.breaks | draft.away[person])
            draft.add(constraint, kind, week, draft.minutes(most), subject=person, excused=excused)


def _early(draft: FetDraft, constraint: Constraint) -> None:
    """Makes students begin their days at the first hour, but for a few that begin at the second."""
    grid, most = draft.grid, constraint.number("Max_Beginnings_At_Second_Hour")
    for person, week in _weeks(constraint):
        draft.add(
            constraint,
            Kind.MAX_LATE_STARTS,
            week,
            most,
            grid.period,
            subject=person,
            window=grid.window(0, grid.hours),
            excused=draft.breaks | draft.away[person],
        )


def _gaps_between_tags(draft: FetDraft, constraint: Constraint) -> None:
    first, second = constraint.name("First_Activity_Tag"), constraint.name("Second_Activity_Tag")
    gap = draft.minutes(constraint.number("MinGaps"))
    for person, week in _weeks(constraint):
        for pair in product(*([one for one in week if tag in one.tags] for tag in (first, second))):
            if pair[0] is not pair[1] and gap:
                draft.add(constraint, Kind.MIN_GAP_AFTER, pair, gap, subject=person)


def _gaps_within_tag(draft: FetDraft, constraint: Constraint) -> None:
    gap = draft.minutes(constraint.number("MinGaps"))
    for person, week in _weeks(constraint):
        draft.add(constraint, Kind.MIN_GAP, week, gap, subject=person)


def _in_several_buildings(draft: FetDraft, constraint: Constraint) -> Iterator[tuple[str, list[FetActivity]]]:
    """Yields each person who could have to change buildings, with their activities.

    Activities that are never in a building count for nothing.
    """
    rooms = draft.institution.rooms
    for person, week in _weeks(constraint):
        buildings = {
            activity: {rooms[room].building for room in draft.rooms_of[activity.id] if room} - {""}
            for activity in week
        }
        if len(set().union(*buildings.values())) > 1:
            yield person, [activity for activity in week if buildings[activity]]


def _building_changes(draft: FetDraft, constraint: Constraint) -> None:
    is_daily = constraint.family.endswith("Day")
    most = constraint.number(f"Max_Building_Changes_Per_{'Day' if is_daily else 'Week'}")
    kind = Kind.MAX_BUILDING_CHANGES if is_daily else Kind.MAX_WEEKLY_BUILDING_CHANGES
    for person, week in _in_several_buildings(draft, constraint):
        if most == 0:
            draft.add(constraint, Kind.BUILDING_GAP, week, draft.minutes(draft.grid.hours), subject=person)
        elif most < min(len(week), draft.grid.hours * (1 if is_daily else draft.grid.days)) - 1:
            draft.add(constraint, kind, week, most, subject=person)


def _building_gaps(draft: FetDraft, constraint: Constraint) -> None:
    gap = draft.minutes(constraint.number("Min_Gaps_Between_Building_Changes"))
    for person, week in _in_several_buildings(draft, constraint):
        if gap:
            draft.add(constraint, Kind.BUILDING_GAP, week, gap, subject=person)


_FAMILIES: dict[str, Translator] = {
    "MaxDaysPerWeek": _max_days,
    "IntervalMaxDaysPerWeek": _max_days,
    "MinDaysPerWeek": _min_days,
    "MaxHoursDaily": _max_hours_daily,
    "ActivityTagMaxHoursDaily": _max_hours_daily,
    "MaxHoursContinuously": _max_hours_continuously,
    "ActivityTagMaxHoursContinuously": _max_hours_continuously,
    "MaxSpanPerDay": _max_span,
    "MinRestingHours": _min_resting_hours,
    "MinHoursDaily": _min_hours_daily,
    "ActivityTagMinHoursDaily": _min_hours_daily,
    "MaxGapsPerDay": _max_gaps,
    "MaxGapsPerWeek": _max_gaps,
    "EarlyMaxBeginningsAtSecondHour": _early,
    "MinGapsBetweenOrderedPairOfActivityTags": _gaps_between_tags,
    "MinGapsBetweenActivityTag": _gaps_within_tag,
    "MaxBuildingChangesPerDay": _building_changes,
    "MaxBuildingChangesPerWeek": _building_changes,
    "MinGapsBetweenBuildingChanges": _building_gaps,
}
# FET has no such constraint for these people, and ignores one that a file makes up.
_NOT_FOR = {"MinDaysPerWeek": ("Students",), "EarlyMaxBeginningsAtSecondHour": ("Teacher",)}
TRANSLATORS = {
    whose + family: translator
    for whose in ("Teacher", "Teachers", "StudentsSet", "Students")
    for family, translator in _FAMILIES.items()
    if not whose.startswith(_NOT_FOR.get(family, ()))
}
