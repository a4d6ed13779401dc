"""Each family of constraint, on a timetable that keeps it and on one that breaks it."""

import pytest

from tests.formats.fet.files import (
    activity,
    fet_file,
    fets_total,
    ids,
    locks,
    needs_fet,
    our_total,
    rule,
    slots,
    xml,
)

T, LONG, LAB, TALK = (
    activity("T"),
    activity("T", hours=2),
    activity("T", tag="lab"),
    activity("T", tag="talk"),
)
FREE, G, H, G1, Y = activity(), *(activity(students=name) for name in ("G", "H", "G1", "Y"))
TWO = xml(First_Activity_Id=1, Second_Activity_Id=2)
BREAK = rule("BreakTimes", slots("Break_Time", "01"))
WALK = rule("TeachersMinGapsBetweenBuildingChanges", Min_Gaps_Between_Building_Changes=1)
NO_CHANGE = rule("TeacherMaxBuildingChangesPerDay", Teacher="T", Max_Building_Changes_Per_Day=0)
ANY_ROOM, REAL_ROOM, WIDE_ROOM = (
    rule(
        "SubjectPreferredRooms",
        Subject="Art",
        Number_of_Preferred_Rooms=len(rooms),
        Preferred_Room=list(rooms),
    )
    for rooms in ("ABCV", "ABC", "AW")
)


def away(places):
    return slots("Not_Available_Time", places)


def hours(places):
    return slots("Preferred_Time_Slot", places, "Preferred_Day", "Preferred_Hour")


def selected(places):
    return slots("Selected_Time_Slot", places, "Selected_Day", "Selected_Hour")


def min_days(*numbers, days=1, weight=100, must_touch="false"):
    head = xml(Consecutive_If_Same_Day=must_touch)
    return rule("MinDaysBetweenActivities", head, ids(*numbers), weight=weight, MinDays=days)


def case(name, activities, rules, kept, broken, cost=None):
    return pytest.param(
        activities, rules if isinstance(rules, list) else [rules], kept, broken, cost, id=name
    )


CASES = [
    case("teacher", [T, LONG], [], "00 01", "01 00"),
    case("shared subgroup", [G, H, G1], [], "00 01 01", "00 00 01"),
    case("room", [FREE, FREE], ANY_ROOM, "00A 00B", "00A 00A"),
    case("seats", [G], ANY_ROOM, "00A", "00B"),
    case("virtual room", [FREE, FREE], ANY_ROOM, "00VAC 00B", "00VAC 00C"),
    case("virtual room twice", [FREE, FREE], WIDE_ROOM, "00WAD 00WBC", "00WAD 00WBD"),
    case("closed virtual room", [FREE, FREE],
         [ANY_ROOM, rule("RoomNotAvailableTimes", xml(Room="V"), away("00"))], "00A 01VAC", "00VAC 01A"),
    case("closed virtual room for two", [FREE] * 3,
         [WIDE_ROOM, rule("RoomNotAvailableTimes", xml(Room="W"), away("00"))], "00A 01WAC 01WBD",
         "00WAC 01WAC 01WBD"),
    case("break", [LONG], BREAK, "02", "00"),
    case("teacher away", [T], rule("TeacherNotAvailableTimes", xml(Teacher="T"), away("00")), "01", "00"),
    case("subgroup away", [H],
         rule("StudentsSetNotAvailableTimes", xml(Students="G"), away("00")), "01", "00"),
    case("closed room", [LONG],
         [ANY_ROOM, rule("RoomNotAvailableTimes", xml(Room="A"), away("00 01"), weight=40)], "02A", "00A",
         0.8),
    case("hours", [LONG],
         rule("ActivityPreferredTimeSlots", xml(Activity_Id=1), hours("00 01"), weight=30), "00", "10", 0.6),
    case("hours by tag", [LAB, TALK],
         rule("ActivitiesPreferredTimeSlots", xml(Activity_Tag_Name="lab"), hours("00")), "00 01", "01 00"),
    case("two lists of rooms", [LAB],
         [ANY_ROOM, rule("ActivityTagPreferredRoom", weight=70, Activity_Tag="lab", Room="A")], "00A", "00C",
         0.7),
    case("days apart", [T, T], min_days(1, 2, days=2), "00 20", "00 10"),
    case("days apart, soft", [T, T], min_days(1, 2, days=2, weight=95), "00 20", "00 03", 1.9),
    case("three on a day", [T, T, T], min_days(1, 2, 3, weight=95), "00 10 20", "00 01 02"),
    case("touching", [T, LONG], min_days(1, 2, weight=0, must_touch="true"), "02 00", "03 00"),
    case("touching by default", [T, T],
         rule("MinDaysBetweenActivities", ids(1, 2), weight=0, MinDays=1), "00 01", "00 02"),
    case("days near", [T, T],
         rule("MaxDaysBetweenActivities", ids(1, 2), weight=50, MaxDays=0), "00 01", "00 20", 1),
    case("same hour", [T, T],
         rule("ActivitiesSameStartingHour", ids(1, 2), weight=50), "00 10", "00 11", 0.5),
    case("same day", [T, T], rule("ActivitiesSameStartingDay", ids(1, 2)), "00 02", "00 10"),
    case("same time", [T, G], rule("ActivitiesSameStartingTime", ids(1, 2)), "01 01", "01 11"),
    case("no overlap", [LONG, G], rule("ActivitiesNotOverlapping", ids(1, 2)), "00 02", "00 01"),
    case("tags apart", [LAB, activity(tag="talk")],
         rule("ActivityTagsNotOverlapping", Number_of_Activity_Tags=2, Activity_Tag=["lab", "talk"]),
         "00 01", "00 00"),
    case("gaps between", [T, T],
         rule("MinGapsBetweenActivities", ids(1, 2), weight=50, MinGaps=2), "00 03", "00 01", 1),
    case("ordered", [T, T], rule("TwoActivitiesOrdered", TWO), "04 10", "10 04"),
    case("sets ordered", [T, T, T],
         rule("TwoSetsOfActivitiesOrdered", First_Activities_Ids_Set=ids(1, 2),
         Second_Activities_Ids_Set=ids(3)), "01 00 02", "00 02 01"),
    case("ordered on a day", [T, T], rule("TwoActivitiesOrderedIfSameDay", TWO), "10 00", "01 00"),
    case("consecutive", [T, T], [BREAK, rule("TwoActivitiesConsecutive", TWO)], "00 02", "10 12"),
    case("grouped", [T, T], [BREAK, rule("TwoActivitiesGrouped", TWO)], "02 00", "12 10"),
    case("ends the day", [G, G1], rule("ActivityEndsStudentsDay", Activity_Id=1), "02 00", "00 02"),
    case("begins the day", [T, T], rule("ActivityBeginsTeachersDay", Activity_Id=1), "00 02", "02 00"),
    case("at once", [T, G],
         rule("ActivitiesMaxSimultaneousInSelectedTimeSlots", ids(1, 2), selected("00"),
         Max_Number_of_Simultaneous_Activities=1), "01 01", "00 00"),
    case("occupied", [T, G],
         rule("ActivitiesOccupyMaxTimeSlotsFromSelection", ids(1, 2), selected("00 10"),
         Max_Number_of_Occupied_Time_Slots=1), "00 00", "00 10"),
    case("days", [T, T], rule("TeachersMaxDaysPerWeek", Max_Days_Per_Week=1), "00 04", "00 10"),
    case("days, at least", [T, T],
         rule("TeacherMinDaysPerWeek", Teacher_Name="T", Minimum_Days_Per_Week=2), "00 10", "00 04"),
    case("evenings", [T, T],
         rule("TeachersIntervalMaxDaysPerWeek", Interval_Start_Hour="4th", Interval_End_Hour="",
         Max_Days_Per_Week=1), "02 14", "03 14"),
    case("long day", [G, G, G],
         rule("StudentsMaxHoursDaily", weight=50, Maximum_Hours_Daily=1), "00 10 20", "00 01 02", 1),
    case("short day", [T, T],
         rule("TeachersMinHoursDaily", Minimum_Hours_Daily=2, Allow_Empty_Days="true"), "00 04", "00 10"),
    case("short day of a tag", [LAB, LAB, T],
         rule("TeachersActivityTagMinHoursDaily", Activity_Tag_Name="lab", Minimum_Hours_Daily=2,
         Allow_Empty_Days="true"), "00 04 10", "00 10 11"),
    case("empty days of a tag", [activity(students="Y", tag="lab")] * 2,
         rule("StudentsActivityTagMinHoursDaily", Activity_Tag="lab", Minimum_Hours_Daily=2,
         Allow_Empty_Days="true"), "00 04", "00 10"),
    case("block", [T, LONG],
         rule("TeachersMaxHoursContinuously", Maximum_Hours_Continuously=2), "00 02", "00 01"),
    case("span", [T] * 4,
         rule("TeachersMaxSpanPerDay", Max_Span=2, Allow_One_Day_Exception_of_Plus_One="true"),
         "00 02 10 11", "00 02 10 12"),
    case("rest", [T, T],
         rule("TeachersMinRestingHours", Minimum_Resting_Hours=2, Circular="false"), "24 00", "04 11"),
    case("rest, round the week", [T, T],
         rule("TeachersMinRestingHours", Minimum_Resting_Hours=2, Circular="true"), "23 01", "24 01"),
    case("gaps", [T, T], [BREAK, rule("TeachersMaxGapsPerDay", Max_Gaps=0)], "00 02", "10 12"),
    case("gaps in a week", [G] * 4, rule("StudentsMaxGapsPerWeek", Max_Gaps=1), "00 02 10 11", "00 02 10 12"),
    case("early", [G, G],
         rule("StudentsEarlyMaxBeginningsAtSecondHour", Max_Beginnings_At_Second_Hour=1), "01 10", "01 11"),
    case("gaps in a tag", [LAB, LAB, T],
         rule("TeachersMinGapsBetweenActivityTag", Activity_Tag="lab", MinGaps=1), "00 02 01", "00 01 02"),
    case("gaps after a tag", [LAB, TALK],
         rule("TeachersMinGapsBetweenOrderedPairOfActivityTags", First_Activity_Tag="lab",
         Second_Activity_Tag="talk", MinGaps=1), "01 00", "00 01"),
    case("buildings", [T] * 3,
         [ANY_ROOM, rule("TeachersMaxBuildingChangesPerDay", Max_Building_Changes_Per_Day=1)], "00A 01B 02C",
         "00A 01C 02B"),
    case("walk", [T, T], [ANY_ROOM, WALK], "00A 02C", "00A 01C"),
    case("walk, then no change", [T, T], [ANY_ROOM, WALK, NO_CHANGE], "00A 10C", "00A 02C"),
    case("no change, then walk", [T, T], [ANY_ROOM, NO_CHANGE, WALK], "00A 10C", "00A 02C"),
    case("one room", [T, T],
         [REAL_ROOM, rule("ActivitiesOccupyMaxDifferentRooms", ids(1, 2), Max_Number_of_Different_Rooms=1)],
         "00A 10A", "00A 10B"),
    case("stay in the room", [T, T],
         [REAL_ROOM, rule("ActivitiesSameRoomIfConsecutive", ids(1, 2))], "00A 02C", "00A 01C"),
    # FET draws for each of the year's three subgroups, and wins once in a thousand tries or in a billion.
    case("within reach", [Y, Y],
         rule("StudentsMaxHoursDaily", weight=90, Maximum_Hours_Daily=1), "00 10", "00 01", 2.7),
    case("out of reach", [Y, Y],
         rule("StudentsMaxHoursDaily", weight=99.9, Maximum_Hours_Daily=1), "00 10", "00 01"),
    case("shared day out of reach", [Y, Y, G1, H],
         rule("StudentsMaxHoursDaily", weight=99.9, Maximum_Hours_Daily=1), "00 10 20 20", "00 01 20 20"),
    case("shared block out of reach", [Y, Y, G1, H],
         rule("StudentsMaxHoursContinuously", weight=99.9, Maximum_Hours_Continuously=1),
         "00 02 20 20", "00 01 20 20"),
    case("room out of reach", [LAB],
         [ANY_ROOM, *(rule("ActivityPreferredRoom", weight=weight, Activity_Id=1,
         Room="A") for weight in (99.99, 99.995))], "00A", "00C"),
]  # fmt: skip


@pytest.mark.parametrize(("activities", "rules", "kept", "broken", "cost"), CASES)
def test_a_timetable_that_breaks_a_constraint_is_invalid_or_costs_its_weight(
    activities, rules, kept, broken, cost
):
    assert our_total(activities, rules, kept) == 0
    assert our_total(activities, rules, broken) == cost


@pytest.mark.parametrize("whose", ["Teacher", "Teachers", "StudentsSet", "Students"])
@pytest.mark.parametrize(
    ("field", "fewest"),
    [
        ({}, 1),
        ({"Allow_Empty_Days": "false"}, 3),
        *(({"Minimum_Days_With_Tag": n}, n or 1) for n in range(4)),
    ],
)
def test_a_tag_takes_as_many_days_as_either_version_asks_for(whose, field, fewest):
    who = {"Teacher": {"Teacher": "T"}, "StudentsSet": {"Students": "G"}}.get(whose, {})
    rules = [
        rule(f"{whose}ActivityTagMinHoursDaily", **who, Activity_Tag="lab", Minimum_Hours_Daily=1, **field)
    ]
    labs = [activity("T", "G", tag="lab")] * 3
    is_valid = [our_total(labs, rules, places) == 0 for places in ("00 01 02", "00 01 10", "00 10 20")]
    assert is_valid == [days >= fewest for days in (1, 2, 3)]


@needs_fet
@pytest.mark.parametrize(("activities", "rules", "kept", "broken", "cost"), CASES)
def test_fet_gives_the_same_totals(activities, rules, kept, broken, cost):
    """FET says no only by running out of time, so it is not asked about the invalid ones."""
    assert fets_total(fet_file(activities, *rules, *locks(kept))) == 0
    if cost is not None:
        assert fets_total(fet_file(activities, *rules, *locks(broken))) == cost
