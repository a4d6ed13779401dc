"""Files that FET did not write mean what FET takes them to mean."""

import re

import pytest

from soft_tt.formats.fet.reading import read_problem
from tests.formats.fet.files import activity, fet_file, ids, needs_fet, rule, run_fet, slots, xml

LESSONS = [activity("T", "Y", tag="lab")] * 6
ROOMS = rule("SubjectPreferredRooms", Subject="Art", Number_of_Preferred_Rooms=2, Preferred_Room=["A", "C"])
OFF = xml(Active="false")


def college(*rules, first=""):
    """`first` is added to the first activity."""
    return fet_file([LESSONS[0] + first, *LESSONS[1:]], *rules)


def meaning(data):
    """The problem, without the places in the file that it came from."""
    problem = read_problem(data, "in.fet")
    return re.sub(r"line \d+", "", problem.model_dump_json(exclude={"warnings": True, "origin": {"packed"}}))


def warnings(data):
    return " ".join(read_problem(data, "in.fet").warnings)


def away(whose, place, *parts, **who):
    return rule(f"{whose}NotAvailableTimes", xml(**who), slots("Not_Available_Time", place), *parts)


def pause(place):
    return rule("BreakTimes", slots("Break_Time", place))


def spread(*parts, weight=90):
    return rule("MinDaysBetweenActivities", *parts, ids(1, 2), weight=weight, MinDays=1)


def monday(*parts):
    return rule("ActivityPreferredStartingTime", *parts, weight=50, Activity_Id=1, Preferred_Day="Lu")


def flagged(family, tag, **fields):
    return lambda text: college(rule(family, **fields, **({} if text is None else {tag: text})))


def active_activity(text):
    return college(first="" if text is None else xml(Active=text))


def touching(text):
    return college(spread("" if text is None else xml(Consecutive_If_Same_Day=text)))


# For each flag: a file with a given text, and the texts that FET takes as true. None leaves the tag out.
TEXTS = (None, "", "yes", "no", "1", "0", "True", "False", " true", " false")
FLAGS = {
    "active constraint": (flagged("TeachersMaxDaysPerWeek", "Active", Max_Days_Per_Week=2), TEXTS),
    "circular": (flagged("TeachersMinRestingHours", "Circular", Minimum_Resting_Hours=1), TEXTS),
    "active activity": (active_activity, (None, "yes", "1")),
    "consecutive": (touching, (None, "yes", "1")),
    "empty days": (flagged("StudentsMinHoursDaily", "Allow_Empty_Days", Minimum_Hours_Daily=2), ("yes", "1")),
    "exception": (flagged("TeachersMaxSpanPerDay", "Allow_One_Day_Exception_of_Plus_One", Max_Span=3), ()),
}
ONE_DAY = rule("TeachersMaxDaysPerWeek", Max_Days_Per_Week=1)
# A file, one that says the same plainly, and words of the warning.
READINGS = {
    "breaks": (college(pause("00"), pause("01")), college(pause("00")), "a second <ConstraintBreakTimes>"),
    "teacher": (
        college(away("Teacher", "00", Teacher="T"), away("Teacher", "01", Teacher="T")),
        college(away("Teacher", "00", Teacher="T")),
        "for T is ignored",
    ),
    "after an inactive list": (
        college(away("StudentsSet", "00", OFF, Students="G"), away("StudentsSet", "01", Students="G")),
        college(),
        "for G is ignored",
    ),
    "two sets": (
        college(away("StudentsSet", "00", Students="G"), away("StudentsSet", "01", Students="S")),
        college(away("StudentsSet", "00 01", Students="Y")),
        "",
    ),
    "min days": (
        college(spread(), spread(xml(Consecutive_If_Same_Day="1"), weight="90.0")),
        college(spread()),
        "",
    ),
    "after inactive min days": (college(spread(OFF), spread()), college(), ""),
    "a day alone": (college(monday(OFF)), college(monday()), "is always active"),
    "field twice": (
        college(rule("TeachersMaxDaysPerWeek", Max_Days_Per_Week=[1, 2])),
        college(rule("TeachersMaxDaysPerWeek", Max_Days_Per_Week=2)),
        "the last one counts",
    ),
    "empty size": (
        college(first=xml(Number_Of_Students="")),
        college(first=xml(Number_Of_Students=0)),
        "an empty <Number_of_Students> counts as 0",
    ),
    "unknown tag": (college(first=xml(Size=99)), college(), "<Size> in <Activity> is not known"),
    "wrong list": (
        college().replace(b"</Space_Constraints_List>", f"{ONE_DAY}</Space_Constraints_List>".encode()),
        college(),
        "Move it to <Time_Constraints_List>",
    ),
}


@pytest.mark.parametrize("flag", FLAGS)
def test_a_flag_is_true_for_fets_words_and_a_surprise_is_named(flag):
    written, true_for = FLAGS[flag]
    assert meaning(written("true")) != meaning(written("false"))
    for text in TEXTS:
        is_true = text in true_for
        assert meaning(written(text)) == meaning(written(str(is_true).lower())), text
        seems_so = ("yes", "1", "True", " true") if is_true else ("no", "0", "False", " false")
        assert ("as in FET" in warnings(written(text))) == (text not in (None, *seems_so)), text


@pytest.mark.parametrize("name", READINGS)
def test_a_file_means_what_its_plain_twin_does(name):
    data, plain, words = READINGS[name]
    assert meaning(data) == meaning(plain)
    assert words in warnings(data) if words else not warnings(data)
    assert not warnings(plain)


@needs_fet
@pytest.mark.parametrize("name", [*FLAGS, *READINGS])
def test_a_file_means_what_fet_writes_back(name):
    files = map(FLAGS[name][0], (None, "yes", "True", "False")) if name in FLAGS else READINGS[name][:1]
    for data in files:
        locks = rb"(?s)<(ConstraintActivityPreferredStartingTime)>.*?</\1>"
        assert meaning(re.sub(locks, b"", run_fet(data)[1])) == meaning(data)


@pytest.mark.parametrize("tag", ["Number_Of_Students", "Number_of_Students"])
def test_an_activity_has_its_own_size_in_either_spelling(tag):
    rooms = ROOMS.replace(">C<", ">B<")
    problem = read_problem(college(rooms, first=xml(**{tag: 12})), "in.fet")
    assert [(cls.size, list(cls.rooms)) for cls in problem.classes[:2]] == [(12, ["A", "B"]), (30, ["A"])]
    assert not problem.warnings


def test_one_warning_stands_for_all_the_lines_that_are_alike():
    (warning,) = read_problem(fet_file([activity(Active="True")] * 40 + LESSONS), "in.fet").warnings
    assert re.match(r"in.fet, line \d+ and 39 more: <Active> holds 'True', which counts as false", warning)


@pytest.mark.parametrize(
    ("data", "words"),
    [
        (college(spread().replace("Activities>2", "Activities>3")), "FET will not open the file"),
        (
            college().replace(rule("BasicCompulsoryTime").encode(), b""),
            "no active <ConstraintBasicCompulsoryTime>",
        ),
        (
            college(rule("TeachersMinDaysPerWeek", Minimum_Days_Per_Week=1)),
            "instructor U, who has no activities",
        ),
        (
            college(rule("TeachersMinHoursDaily", Minimum_Hours_Daily=2, Allow_Empty_Days="false")),
            "every day",
        ),
        (
            college(*(rule("TeacherHomeRoom", Teacher="T", Room=room) for room in "AC")),
            "home of instructor T",
        ),
        (college(rule("SubjectPreferredRoom", weight=50, Subject="Art", Room="B")), "is large enough"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_what_fet_would_refuse_is_named(data, words):
    assert words in warnings(data)
