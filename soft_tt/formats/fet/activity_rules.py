"""Translates FET's constraints between activities into rules."""

from itertools import combinations, product

from soft_tt.formats.fet.constraint import Constraint, UnsupportedError
from soft_tt.formats.fet.draft import FetDraft, TimeWish, Translator
from soft_tt.formats.fet.element_values import known
from soft_tt.formats.fet.institution import FetActivity
from soft_tt.model.kinds import Kind
from soft_tt.model.rules import ResourceLimit
from soft_tt.model.times import MIDNIGHT

_TWO = ("First_Activity_Id", "Second_Activity_Id")


def _min_days(draft: FetDraft, constraint: Constraint) -> None:
    """Keeps activities some days apart.

    FET charges for each day too few. Whatever the weight, it never puts three on one day.
    """
    activities, days = constraint.listed(), min(constraint.number("MinDays"), draft.grid.days)
    must_touch = constraint.flag("Consecutive_If_Same_Day", True)
    if constraint.weight is None and days:
        draft.add(constraint, Kind.MIN_DAYS_APART, activities, days)
        return
    if constraint.number("MinDays") != days or not days:
        raise UnsupportedError("with no days, or more than the week has")
    for apart in range(1, days + 1):
        draft.add(constraint, Kind.MIN_DAYS_APART, activities, apart, is_drawn=apart == days)
    if must_touch:
        is_even = len({activity.duration for activity in activities}) == 1
        for some in [activities] if is_even else map(list, combinations(activities, 2)):
            span = draft.minutes(some[0].duration + some[-1].duration)
            draft.add(constraint, Kind.WORK_DAY, some, span, is_hard=True)
        _keep_apart(draft, constraint, activities)
    elif len(activities) > 2:
        draft.add(constraint, Kind.MAX_DAY_CLASSES, activities, 2, is_hard=True)


def _keep_apart(draft: FetDraft, constraint: Constraint, activities: list[FetActivity]) -> None:
    if not all(one.shares_people(other) for one, other in combinations(activities, 2)):
        draft.add(constraint, Kind.NO_OVERLAP, activities, is_hard=True)


def _max_days(draft: FetDraft, constraint: Constraint) -> None:
    activities, limits = constraint.listed(), range(constraint.number("MaxDays"), draft.grid.days - 1)
    for apart in limits[:1] if constraint.weight is None else limits:
        draft.add(constraint, Kind.MAX_DAYS_APART, activities, apart, is_drawn=apart == limits[0])


def _same_day(draft: FetDraft, constraint: Constraint, activities: list[FetActivity]) -> None:
    if draft.grid.weeks == 1:
        draft.add(constraint, Kind.SAME_DAYS, activities)
    else:
        draft.add(constraint, Kind.MAX_DAYS_APART, activities, 0)


def _plain(kind: Kind) -> Translator:
    return lambda draft, constraint: draft.add(constraint, kind, constraint.listed())


def _not_overlapping(draft: FetDraft, constraint: Constraint) -> None:
    activities = constraint.listed()
    if constraint.weight is None:
        _keep_apart(draft, constraint, activities)
    elif sum(activity.duration > 1 for activity in activities) > 1:  # FET charges for each shared hour
        raise UnsupportedError("with a weight below 100% on activities of several hours")
    else:
        draft.add(constraint, Kind.NO_OVERLAP, activities)


def _tags_not_overlapping(draft: FetDraft, constraint: Constraint) -> None:
    constraint.must_be_hard()
    institution = draft.institution
    tags = {known(node, institution.tags, "activity tag"): None for node in constraint.fields("Activity_Tag")}
    tagged = [[one for one in institution.activities.values() if tag in one.tags] for tag in tags]
    for some, others in combinations(tagged, 2):
        if not set(some).isdisjoint(others):
            raise UnsupportedError("with an activity that has two of its tags")
        for pair in product(some, others):
            _keep_apart(draft, constraint, list(pair))


def _min_gaps(draft: FetDraft, constraint: Constraint) -> None:
    """Keeps activities some hours apart.

    FET charges for each hour too few, and for more where two overlap.
    """
    activities, hours = constraint.listed(), constraint.number("MinGaps")
    if constraint.weight is None:
        draft.add(constraint, Kind.MIN_GAP, activities, draft.minutes(hours))
    elif hours <= draft.grid.hours and all(a.shares_people(b) for a, b in combinations(activities, 2)):
        for gap in range(1, hours + 1):
            draft.add(constraint, Kind.MIN_GAP, activities, draft.minutes(gap), is_drawn=gap == hours)
    else:
        raise UnsupportedError("with a weight below 100% on activities that may overlap")


def _ordered(draft: FetDraft, constraint: Constraint) -> None:
    draft.add(constraint, Kind.PRECEDENCE, constraint.listed(*_TWO))


def _sets_ordered(draft: FetDraft, constraint: Constraint) -> None:
    constraint.must_be_hard()
    first, second = (constraint.listed_in(f"{which}_Activities_Ids_Set") for which in ("First", "Second"))
    if not set(first).isdisjoint(second):
        raise UnsupportedError("with an activity in both sets")
    for pair in product(first, second):
        draft.add(constraint, Kind.PRECEDENCE, pair)


def _ordered_if_same_day(draft: FetDraft, constraint: Constraint) -> None:
    draft.add(constraint, Kind.MIN_GAP_AFTER, constraint.listed(*_TWO)[::-1], MIDNIGHT)


def _consecutive(draft: FetDraft, constraint: Constraint) -> None:
    draft.add(
        constraint, Kind.BACK_TO_BACK, constraint.listed(*_TWO), 0, excused=draft.grid.inner(draft.breaks)
    )


def _grouped(draft: FetDraft, constraint: Constraint) -> None:
    """Makes the activities follow one another in any order, with nothing but breaks between them."""
    constraint.must_be_hard()
    tags = (*_TWO, "Third_Activity_Id") if constraint.family.startswith("Three") else _TWO
    if len(activities := constraint.listed(*tags)) < len(tags):
        return
    _same_day(draft, constraint, activities)
    _keep_apart(draft, constraint, activities)
    if breaks := draft.grid.inner(draft.breaks):
        draft.add(constraint, Kind.MAX_IDLE, activities, 0, excused=breaks)
    else:
        draft.add(
            constraint, Kind.WORK_DAY, activities, draft.minutes(sum(one.duration for one in activities))
        )


def _at_the_edge_of_a_day(draft: FetDraft, constraint: Constraint) -> None:
    """Makes an activity the first or the last of the day, for its students or for its teachers."""
    constraint.must_be_hard()
    institution, is_last = draft.institution, "End" in constraint.family
    for edge in constraint.chosen():
        if "Students" in constraint.family:
            weeks = [institution.of_leaf[leaf] for leaf in sorted(edge.leaves)]
        else:
            weeks = [institution.of_teacher[teacher] for teacher in edge.teachers]
        for other in {other: None for week in weeks for other in week if other is not edge}:
            draft.add(constraint, Kind.MIN_GAP_AFTER, [edge, other] if is_last else [other, edge], MIDNIGHT)


def _simultaneous(draft: FetDraft, constraint: Constraint) -> None:
    """Limits how many of the activities meet at once, by giving them a resource of their own."""
    constraint.must_be_hard()
    activities, windows = constraint.listed(), draft.grid.spans(constraint.slots())
    least, most = 0, None
    if "Max" in constraint.family:
        most = constraint.number("Max_Number_of_Simultaneous_Activities")
    else:
        least = constraint.number("Min_Number_of_Simultaneous_Activities")
        if constraint.flag("Allow_Empty_Slots", False):
            raise UnsupportedError("that allows empty slots")
    if activities and windows:
        name = f"selection{len(draft.resources) + 1}"
        limit = ResourceLimit(resource=name, windows=windows, min=least, max=most, source=constraint.source)
        draft.resources.append(limit)
        for activity in activities:
            draft.uses[activity.id][name] = 1


def _occupy_max_slots(draft: FetDraft, constraint: Constraint) -> None:
    constraint.must_be_hard()
    activities, slots = constraint.listed(), constraint.slots()
    most = constraint.number("Max_Number_of_Occupied_Time_Slots")
    if most == 0:
        for activity in activities:
            draft.time_wishes[activity.id].append(TimeWish(draft.grid.everything & ~slots, False, None))
    elif most < min(slots.bit_count(), sum(activity.duration for activity in activities)):
        excused = draft.grid.everything & ~slots
        draft.add(constraint, Kind.MAX_BUSY, activities, draft.minutes(most), excused=excused)


def _with_rooms(draft: FetDraft, constraint: Constraint) -> list[FetActivity]:
    constraint.must_be_hard()
    activities = [activity for activity in constraint.listed() if any(draft.rooms_of[activity.id])]
    if any(room in draft.institution.ways for one in activities for room in draft.rooms_of[one.id]):
        raise UnsupportedError("with a virtual room")
    return activities


def _same_room_if_consecutive(draft: FetDraft, constraint: Constraint) -> None:
    activities = _with_rooms(draft, constraint)
    if len({room for activity in activities for room in draft.rooms_of[activity.id] if room}) > 1:
        draft.add(constraint, Kind.SAME_ROOM_IF_ADJACENT, activities)


def _max_rooms(draft: FetDraft, constraint: Constraint) -> None:
    activities, most = _with_rooms(draft, constraint), constraint.number("Max_Number_of_Different_Rooms")
    rooms = {room for activity in activities for room in draft.rooms_of[activity.id] if room}
    if most == 1 < len(rooms) and all(None not in draft.rooms_of[activity.id] for activity in activities):
        draft.add(constraint, Kind.SAME_ROOM, activities)
    elif most < min(len(activities), len(rooms)):
        draft.add(constraint, Kind.MAX_ROOMS, activities, most)


TRANSLATORS: dict[str, Translator] = {
    "MinDaysBetweenActivities": _min_days,
    "MaxDaysBetweenActivities": _max_days,
    "ActivitiesSameStartingHour": _plain(Kind.SAME_START),
    "ActivitiesSameStartingDay": lambda draft, constraint: _same_day(draft, constraint, constraint.listed()),
    "ActivitiesSameStartingTime": _plain(Kind.START_TOGETHER),
    "ActivitiesNotOverlapping": _not_overlapping,
    "ActivityTagsNotOverlapping": _tags_not_overlapping,
    "MinGapsBetweenActivities": _min_gaps,
    "TwoActivitiesOrdered": _ordered,
    "TwoSetsOfActivitiesOrdered": _sets_ordered,
    "TwoActivitiesOrderedIfSameDay": _ordered_if_same_day,
    "TwoActivitiesConsecutive": _consecutive,
    "TwoActivitiesGrouped": _grouped,
    "ThreeActivitiesGrouped": _grouped,
    **{
        f"{what}{whose}Day": _at_the_edge_of_a_day
        for what in ("ActivityBegins", "ActivityEnds", "ActivitiesBegin", "ActivitiesEnd")
        for whose in ("Students", "Teachers")
    },
    "ActivitiesMaxSimultaneousInSelectedTimeSlots": _simultaneous,
    "ActivitiesMinSimultaneousInSelectedTimeSlots": _simultaneous,
    "ActivitiesOccupyMaxTimeSlotsFromSelection": _occupy_max_slots,
    "ActivitiesSameRoomIfConsecutive": _same_room_if_consecutive,
    "ActivitiesOccupyMaxDifferentRooms": _max_rooms,
}
