"""Translates the rules that FET can state into its constraints."""

from functools import reduce
from itertools import combinations, groupby
from operator import and_, itemgetter

from soft_tt.formats.fet.output.activities import Statement, listed
from soft_tt.formats.fet.output.markup import fields, slot_list
from soft_tt.model.kinds import Kind, Trait
from soft_tt.model.rules import Rule

_ON_PAIRS = {
    Kind.SAME_START: "ActivitiesSameStartingHour",
    Kind.SAME_DAYS: "ActivitiesSameStartingDay",
    Kind.START_TOGETHER: "ActivitiesSameStartingTime",
}
# The family, and the field for its number.
_ON_PEOPLE = {
    Kind.MAX_DAYS: ("IntervalMaxDaysPerWeek", "Max_Days_Per_Week"),
    Kind.MIN_DAYS: ("MinDaysPerWeek", "Minimum_Days_Per_Week"),
    Kind.MAX_DAY_LOAD: ("MaxHoursDaily", "Maximum_Hours_Daily"),
    Kind.MIN_DAY_LOAD: ("MinHoursDaily", "Minimum_Hours_Daily"),
    Kind.MAX_IDLE: ("MaxGapsPerDay", "Max_Gaps"),
    Kind.MAX_WEEKLY_IDLE: ("MaxGapsPerWeek", "Max_Gaps"),
    Kind.MAX_BUILDING_CHANGES: ("MaxBuildingChangesPerDay", "Max_Building_Changes_Per_Day"),
    Kind.MAX_WEEKLY_BUILDING_CHANGES: ("MaxBuildingChangesPerWeek", "Max_Building_Changes_Per_Week"),
}


def add_rules(statement: Statement) -> None:
    """Adds a constraint for each rule that FET can state, and counts the others."""
    people = {frozenset(names): ("StudentsSet", name) for name, names in statement.of_leaf.items()}
    people |= {frozenset(names): ("Teacher", name) for name, names in statement.of_teacher.items()}
    problem = statement.problem
    for rule in problem.rulebook.in_force(statement.timetable):
        # Of classes that meet together, the first stands for all.
        leads = (problem.mates[name][0].id if name in problem.mates else name for name in rule.classes)
        names = [name for name in dict.fromkeys(leads) if name in statement.ids]
        person = people.get(frozenset(names))
        if (rule.kind.is_pairwise and len(names) < 2) or (
            rule.keeps_apart and person and rule.penalty is None
        ):
            continue
        is_stated = not (rule.window or rule.excused) and (
            _on_activities(statement, rule, [statement.ids[name] for name in names])
            or (person and _on_person(statement, rule, *person))
        )
        if not (is_stated or _lunch(statement, rule, names)):
            statement.unstated[f"{'required' if rule.penalty is None else 'soft'} rules {rule.kind}"] += 1


def _hours(statement: Statement, rule: Rule, is_minimum: bool) -> int:
    period = statement.layout.period
    return -(-rule.args[0] // period) if is_minimum else rule.args[0] // period


def _on_activities(statement: Statement, rule: Rule, classes: list[list[int]]) -> bool:
    """States a rule as a constraint between activities, and returns whether that was possible."""
    kind, ids, is_hard = rule.kind, [number for own in classes for number in own], rule.penalty is None
    cost = None if rule.penalty is None else rule.penalty * statement.problem.weights.rule
    if is_hard and _on_meetings(statement, rule, ids):
        return True
    if len(ids) > len(classes) or not statement.layout.keeps_distances:
        return False
    is_weekly = (
        statement.problem.term.weeks > 1 and len({date.weeks for date in statement.layout.dates.values()}) > 1
    )
    if kind in _ON_PAIRS and not (kind == Kind.SAME_DAYS and is_weekly):
        statement.add(_ON_PAIRS[kind], listed(ids), cost=cost)
    elif kind == Kind.PRECEDENCE or (kind == Kind.BACK_TO_BACK and rule.args[0] < statement.layout.period):
        family = "TwoActivitiesOrdered" if kind == Kind.PRECEDENCE else "TwoActivitiesConsecutive"
        for first, second in combinations(ids, 2) if kind == Kind.PRECEDENCE else zip(ids, ids[1:]):
            statement.add(family, fields(First_Activity_Id=first, Second_Activity_Id=second), cost=cost)
    elif (kind == Kind.DIFFERENT_DAYS and not is_weekly) or (kind == Kind.MIN_DAYS_APART and rule.args[0]):
        days = rule.args[0] if rule.args else 1
        if days >= len(statement.layout.days) or not (is_hard or days == 1):
            return False
        # A soft one on three would hide a hard limit of two a day.
        for some in [tuple(ids)] if is_hard else combinations(ids, 2):
            parts = fields(Consecutive_If_Same_Day="false"), listed(some), fields(MinDays=days)
            statement.add("MinDaysBetweenActivities", *parts, cost=cost)
    elif kind == Kind.MAX_DAYS_APART and is_hard:
        if rule.args[0] < len(statement.layout.days) - 1:
            statement.add("MaxDaysBetweenActivities", listed(ids), fields(MaxDays=rule.args[0]))
    else:
        return False
    return True


def _on_meetings(statement: Statement, rule: Rule, ids: list[int]) -> bool:
    """States a hard rule that holds for whole classes if it holds for each meeting.

    Returns False for any other.
    """
    match rule.kind:
        case Kind.NO_OVERLAP | Kind.SAME_ATTENDEES:
            statement.add("ActivitiesNotOverlapping", listed(ids))
        case Kind.SAME_START:
            statement.add("ActivitiesSameStartingHour", listed(ids))
        case Kind.DIFFERENT_DAYS if _share_a_week(statement, rule):
            parts = fields(Consecutive_If_Same_Day="false"), listed(ids), fields(MinDays=1)
            statement.add("MinDaysBetweenActivities", *parts)
        case Kind.MIN_GAP if 0 < (hours := _hours(statement, rule, True)) <= len(statement.layout.hours):
            statement.add("MinGapsBetweenActivities", listed(ids), fields(MinGaps=hours))
        case Kind.SAME_ROOM | Kind.MAX_ROOMS if rule.args != (0,) and len(ids) > 1:
            most = fields(Max_Number_of_Different_Rooms=rule.args[0] if rule.args else 1)
            statement.add("ActivitiesOccupyMaxDifferentRooms", listed(ids), most)
        case Kind.SAME_ROOM_IF_ADJACENT:
            statement.add("ActivitiesSameRoomIfConsecutive", listed(ids))
        case _:
            return False
    return True


def _lunch(statement: Statement, rule: Rule, names: list[str]) -> bool:
    """States a hard lunch rule, and returns whether that was possible.

    Where one of FET's hours is enough, all but one of the window's may be occupied.
    """
    layout, window = statement.layout, rule.window
    if rule.kind != Kind.LUNCH or rule.penalty is not None or not window or not names:
        return False
    slots = {window.start, window.end - layout.period} <= layout.hours.keys() and layout.slots_under(window)
    is_whole = all(date.weeks & window.weeks in (0, date.weeks) for date in layout.dates.values())
    if not (slots and is_whole and 0 < rule.args[0] <= layout.period):
        return False
    ids = listed(number for name in names for number in statement.ids[name])
    most = fields(Max_Number_of_Occupied_Time_Slots=layout.hours_in(window.minutes) - 1)
    for _, of_a_day in groupby(slots, key=itemgetter(0)):
        selected = slot_list("Selected_Time_Slot", of_a_day, "Selected_")
        statement.add("ActivitiesOccupyMaxTimeSlotsFromSelection", ids, selected, most)
    return True


def _share_a_week(statement: Statement, rule: Rule) -> bool:
    """Tells whether all times of the rule's classes share a week, in which their days can be compared."""
    classes = statement.problem.class_by_id
    return bool(reduce(and_, (time.weeks for name in rule.classes for time in classes[name].times), -1))


def _on_person(statement: Statement, rule: Rule, whose: str, name: str) -> bool:
    """States a rule as a constraint on one person, and returns whether that was possible.

    FET puts limits on days only on all the activities of a teacher or a students set.
    """
    kind, layout = rule.kind, statement.layout
    is_one_week = len({date.weeks for date in layout.dates.values()}) == 1
    if kind not in _ON_PEOPLE or rule.penalty is not None or rule.per_term or not is_one_week:
        return False
    family, field = _ON_PEOPLE[kind]
    number = (
        _hours(statement, rule, kind == Kind.MIN_DAY_LOAD) if "minutes" in kind.parameters else rule.args[0]
    )
    extra = ""
    if kind in (Kind.MAX_IDLE, Kind.MAX_WEEKLY_IDLE) and statement.problem.pause:
        return False  # FET counts the whole of each pause
    if kind.has(Trait.A_MINIMUM) and number < 2:
        return True  # It always holds.
    if kind == Kind.MIN_DAYS and (whose != "Teacher" or number > len(layout.days)):
        return False
    if kind == Kind.MIN_DAY_LOAD:
        extra = fields(Allow_Empty_Days="true")
    if kind == Kind.MAX_DAYS:
        number = min(number, len(layout.days))
        if whose == "Teacher":
            family = "MaxDaysPerWeek"
        else:
            extra = fields(Interval_Start_Hour=layout.hours[layout.opening], Interval_End_Hour="")
    elif kind == Kind.MAX_DAY_LOAD:
        number = min(number, len(layout.hours))
    tag = "Students" if whose != "Teacher" else "Teacher" if "Building" in family else "Teacher_Name"
    statement.add(whose + family, fields(**{tag: name, field: number}), extra)
    return True
