"""FET's files as their users meet them: read, refused, checked, solved and handed back."""

import json
import re
from pathlib import Path

import pytest

from soft_tt.formats.fet.reading import read_problem
from tests.formats.fet.files import activity, fet_file, fets_total, ids, locks, needs_fet, rule, xml
from tests.helpers import softtt, softtt_json, squeezed

ACTIVITIES = [activity("T", "G"), activity("T", "H", hours=2), activity("U", "G1", subject="Law")]
RULES = [
    rule("SubjectPreferredRoom", Subject="Art", Room="V"),
    rule("TeacherHomeRoom", Teacher="U", Room="B"),
    rule("TeachersMaxDaysPerWeek", Max_Days_Per_Week=1),
    rule("MinDaysBetweenActivities", xml(Consecutive_If_Same_Day="true"), ids(1, 2), weight=95, MinDays=1),
]
COLLEGE = fet_file(ACTIVITIES, *RULES)
UNKNOWN = rule("TeachersMaxRoomChangesPerDay", Max_Room_Changes_Per_Day=1)


def saved(data, name="college.fet"):
    Path(name).write_bytes(data)
    return name


def handed_back(data, *options):
    softtt("solve", saved(data), "--iterations", 20_000, "--workers", 1, "-o", "solution.json", *options)
    said = softtt("export", "solution.json", "-o", "locked.fet").stderr
    return Path("locked.fet").read_bytes(), squeezed(said)


def test_the_file_comes_back_whole_with_a_lock_for_each_time_and_room():
    original = COLLEGE.replace(b"<Mode>", b"<!-- mine --><Comments>A &amp; B</Comments><Mode>")
    locked, said = handed_back(original)
    lock = rb"(?s)<(ConstraintActivityPreferred(?:StartingTime|Room))>.*?</\1>\n"
    assert (re.sub(lock, b"", locked), len(re.findall(lock, locked)), said) == (original, 6, "")
    assert (
        softtt_json("check", "college.fet", "--timetable", "locked.fet", "--format", "json")["status"]
        == "feasible"
    )


def test_the_export_does_not_replace_the_file_that_was_solved():
    handed_back(COLLEGE)
    softtt("export", "solution.json", "-o", "locked.fet")
    assert "was solved" in softtt("export", "solution.json", "-o", "college.fet", status=2).stderr
    assert Path("college.fet").read_bytes() == COLLEGE


@needs_fet
def test_fet_accepts_the_result_at_the_total_that_the_report_gives():
    assert fets_total(handed_back(COLLEGE)[0]) == 0.95
    assert "In FET's unit, the total is 0.95." in softtt("report", "solution.json").stdout


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "iso-8859-1"])
def test_locks_are_written_in_the_encoding_and_line_ends_of_the_file(encoding):
    text = COLLEGE.decode().replace("UTF-8", encoding.removesuffix("-sig")).replace("\n", "\r\n")
    locked = handed_back(text.replace(">B<", ">Salón<").encode(encoding))[0]
    assert not re.search("[^\r]\n", locked.decode(encoding))
    assert list(read_problem(locked, "locked.fet").class_by_id["3"].rooms) == ["Salón"]


def test_results_use_the_files_names_for_days_and_hours():
    handed_back(fet_file(ACTIVITIES, *RULES, *locks("10 11 24")))
    assert "Ma 2nd (2 periods)" in Path("timetable.csv").read_text()
    assert "Mi 5th" in softtt("explain", "solution.json", 3).stdout
    assert "Warning" not in softtt("check", "college.fet", "--timetable", "timetable.csv").output


def test_a_locked_timetable_is_checked_against_the_problem():
    timetable = saved(fet_file(ACTIVITIES, *locks("00VAC 11VAC 24B")), "locked.fet")
    said = softtt("check", saved(COLLEGE), "--timetable", timetable, status=1).stdout
    assert "max_days(1) for instructor T" in squeezed(said)


def test_tables_made_from_it_give_the_same_total():
    handed_back(COLLEGE)
    softtt("convert", "college.fet", "--to", "csv", "-o", "tables")
    checked = softtt_json("check", "tables", "--timetable", "timetable.csv", "--format", "json")
    assert checked["score"]["total"] == json.loads(Path("solution.json").read_text())["score"]["total"] == 1


def test_what_is_inactive_counts_for_nothing():
    inactive = UNKNOWN.replace("</Weight_Percentage>", "</Weight_Percentage><Active>false</Active>")
    data = fet_file([*ACTIVITIES[:1], activity("T", Active="false")], inactive, RULES[-1])
    problem = read_problem(data, "college.fet")
    assert (list(problem.class_by_id), problem.rules) == (["1"], ())


@pytest.mark.parametrize(
    ("constraint", "name"),
    [
        (UNKNOWN, "ConstraintTeachersMaxRoomChangesPerDay"),
        (rule("StudentsMinDaysPerWeek", Minimum_Days_Per_Week=3), "ConstraintStudentsMinDaysPerWeek"),
        (rule("TeachersMaxGapsPerDay", weight=50, Max_Gaps=0), "PerDay with a weight below 100%"),
        (rule("TeachersMaxGapsPerDay", Max_Gaps=0, Except_On="Lu"), "PerDay with <Except_On>"),
    ],
)
def test_a_constraint_that_cannot_be_read_is_refused_or_named_with_the_result(constraint, name):
    data = fet_file(ACTIVITIES, constraint, constraint)
    assert f"{name} (2 constraints)" in squeezed(softtt("check", saved(data), status=2).stderr)
    assert not read_problem(data, "college.fet", skip_unsupported=True).rules
    assert f"{name} (2) was left out" in handed_back(data, "--skip-unsupported")[1]
    assert f"{name} (2)" in squeezed(softtt("report", "solution.json").stdout)


@pytest.mark.parametrize(
    ("data", "words"),
    [
        (fet_file([], head=xml(Mode="Block_Planning")), "Block-Planning mode"),
        (fet_file([], head="", version="5.44.0-ma-4"), "Mornings-Afternoons mode"),
        (COLLEGE[:900], "broken XML"),
        (COLLEGE.replace(b"<fet ", b'<!DOCTYPE fet [<!ENTITY a "b">]><fet '), "declares an XML entity"),
        (fet_file([activity("Nobody")]), "the file has no teacher 'Nobody'"),
        (fet_file(ACTIVITIES, rule("SubjectPreferredRoom", Subject="Art")), "has no <Room>"),
        (fet_file([activity(Active=["false", "true"])]), "<Active> is both true and false"),
        (fet_file([activity(hours="two")]), "<Duration> holds 'two'"),
        (fet_file(ACTIVITIES, rule("ActivitiesSameStartingDay", ids(1, 9))), "has no activity 9"),
        (fet_file(ACTIVITIES, rule("ActivitiesSameStartingDay", ids(1, 2), weight=101)), "from 0 to 100"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_bad_file_gets_a_clear_error(data, words):
    said = squeezed(softtt("check", saved(data), status=2).stderr)
    assert "college.fet" in said
    assert words in said


@pytest.mark.parametrize(("weight", "is_named"), [(99, False), (99.99, True)])
def test_the_export_names_an_activity_whose_breaches_together_are_out_of_fets_reach(weight, is_named):
    time = rule("ActivityPreferredStartingTime", weight=weight, Activity_Id=1, Preferred_Day="Mi")
    room = rule("ActivityPreferredRoom", weight=weight, Activity_Id=1, Room="C")
    said = handed_back(fet_file(ACTIVITIES, time, room, *locks("00A")))[1]
    assert ("locks of activity 1," in said) == is_named


def verdict(data, status=0):
    options = ("--iterations", 20_000, "--workers", 1, "-o", "solution.json")
    return squeezed(softtt("solve", saved(data), *options, status=status).output)


def at_first_hour(number, weight):
    place = xml(Activity_Id=number, Preferred_Day="Lu", Preferred_Hour="1st")
    return rule("ActivityPreferredStartingTime", place, weight=weight)


def two_at_first_hour(weight):
    return fet_file(ACTIVITIES, at_first_hour(1, weight), at_first_hour(2, weight))


def one_long_day(weight):
    limit = rule("StudentsMaxHoursDaily", weight=weight, Maximum_Hours_Daily=1)
    return fet_file([activity(students="Y")] * 4, limit)


@pytest.mark.parametrize(("written", "high"), [(two_at_first_hour, 99.99999), (one_long_day, 99.9)])
def test_a_proof_names_the_soft_constraints_that_were_made_hard(written, high):
    said = verdict(written(high), status=1)
    assert "proved impossible" in said
    assert "would hardly ever break are hard for activity 1" in said
    assert "hardly ever" not in verdict(written(90))


@pytest.mark.parametrize(("weight", "is_named"), [(33.3333, False), (33.333333, True)])
def test_a_bound_names_the_rounding_of_weights(weight, is_named):
    said = verdict(fet_file(ACTIVITIES, at_first_hour(1, weight), at_first_hour(2, 95)))
    assert "Optimal" in said
    assert ("the weights are multiples of" in said) == is_named
