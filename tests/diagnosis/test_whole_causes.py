import pytest

import soft_tt
from soft_tt.solver.team import Team
from tests.helpers import enrolments, periods, softtt, softtt_json, solved, squeezed

GROUP = "group,size,courses\nY,12,LAW;TAX;ART"


def checked(folder):
    return softtt_json("check", folder, "--format", "json", status=1)["reasons"]


def test_every_blocked_section_is_named_with_what_blocks_it(tables):
    rows = ["LAW,L1,Mon,9:00", "LAW,L2,Mon,11:00", "LAW,L3,Fri,9:00", "TAX,,Mon,9:00", "ART,,Mon,11:00"]
    folder = tables(
        courses="\n".join(["course,class,days,start", *rows]),
        groups=GROUP,
        availability="group,days\nY,Mon\nY,Tue",
    )
    reasons = checked(folder)
    assert reasons == solved(folder, status=1)["reasons"]
    assert reasons[0].startswith(
        "Group Y can attend no section of LAW: "
        "L1 (courses.csv, row 2) meets at the same time as TAX (courses.csv, row 5); "
        "L2 (courses.csv, row 3) meets at the same time as ART (courses.csv, row 6); "
        "L3 (courses.csv, row 4) meets when the group is not available (availability.csv, rows 2 and 3)."
    )


def test_sections_that_only_the_search_finds_blocked_are_all_named(tables):
    courses = "course,class,size\nLAW,L1,12\nLAW,L2,12\nTAX,T1,12\nTAX,T2,12\nART,ART,12\nGYM,GYM,12"
    reason = " ".join(solved(tables(courses=courses, groups=GROUP, times=periods(2)), status=1)["reasons"])
    assert all(f"{name} (courses.csv" in reason for name in ("L1", "L2", "T1", "T2", "ART"))
    assert "group Y attends a section of LAW" in reason and "GYM" not in reason


def test_too_few_places_in_the_sections_that_are_free(tables):
    folder = tables(
        courses="course,class,size,start\nLAW,L1,20,9:00\nLAW,L2,20,10:00\nTAX,TAX,24,9:00",
        groups="group,size,courses\nY,12,LAW;TAX\nZ,12,LAW;TAX",
        times=periods(2),
    )
    assert (
        "24 students of Y and Z can take LAW only in L2 (courses.csv, row 3), with 20" in checked(folder)[0]
    )


@pytest.mark.parametrize(
    ("rule", "phrases"),
    [
        (
            "different_time",
            ["4 lessons need 4 different hours of a day that has 3", "ignores days", "no_overlap"],
        ),
        ("different_days", ["4 different days of a week that has 2"]),
        ("different_room", ["4 different rooms, and have 3"]),
    ],
)
def test_a_rule_that_asks_for_more_hours_days_or_rooms_than_there_are(tables, rule, phrases):
    def folder(name):
        times = periods(3) + periods(3, "Tue").partition("\n")[2]
        rules = f"rule,course\n{name},A;B"
        return tables(
            courses="course,lessons\nA,2x50\nB,2x50", times=times, rooms="room\nP\nQ\nR", rules=rules
        )

    (reason,) = checked(folder(rule))
    assert all(phrase in reason for phrase in [*phrases, "rules.csv, row 2"])
    assert solved(folder("no_overlap"))["status"] == "optimal"


@pytest.mark.parametrize(
    "rules", ["different_time,A;B", "different_time,A;C\ndifferent_time,C;D\ndifferent_time,D;B"]
)
def test_any_cause_that_holds_different_time_suggests_no_overlap(tables, rules):
    folder = tables(
        courses="course,days,start\nA,Mon,9:00\nB,Tue,9:00\nC,,\nD,,",
        times=periods(2) + "Tue,9:00,9:50",
        rules=f"rule,classes\n{rules}",
    )
    assert "use no_overlap" in " ".join(solved(folder, status=1)["reasons"])


@pytest.mark.parametrize("is_late", [False, True])
def test_the_time_limit_is_blamed_only_if_it_ran_out(tables, monkeypatch, is_late):
    """The cap fails only through the sections, so branch and bound proves it and no few classes do."""
    courses = "course,size,start\nLAW,2,9:00\nLAW,2,10:00\nTAX,4,9:00"
    folder = tables(courses=courses, times=periods(2), enrollments=enrolments(LAW_TAX=4))
    monkeypatch.setattr(Team, "is_late", is_late)
    solution = solved(folder, "--max-conflicts", 0, status=1)
    assert solution["status"] == "infeasible"
    assert ("time limit" in solution["reasons"][0]) == is_late


def test_a_search_that_ends_early_does_not_blame_the_time(tables):
    folder = tables(
        courses="course\nA\nB", times=periods(3), preferences="course,start,end,penalty\nA,9:00,11:00,1"
    )
    softtt("solve", folder, "--iterations", 5000, "-o", "old/solution.json")
    folder = tables(courses="course,start\nA,9:00\nB,", times=periods(3))
    shown = softtt("solve", folder, "--from", "old/solution.json", "--max-moves", 0, status=1).stderr
    assert "none found, but not proved impossible" in squeezed(shown)


def test_each_time_names_everybody_who_is_away(tables):
    folder = tables(
        courses="course,instructor,groups\nA,Ann;Bo;Cy,Y\nB,Ann,",
        times="days,start,end\nMon,9:00,10:00\nTue,9:00,10:00\nTue,10:00,11:00\nWed,9:00,10:00",
        availability="instructor,group,days,start,end\nAnn,,Mon Tue,9:00,11:00\nBo,,Tue,9:00,11:00\n"
        "Cy,,Fri,9:00,11:00\nCy,,Tue,9:00,10:00\n,Y,Mon Tue,9:00,11:00",
        preferences="instructor,days,penalty\nAnn;Cy,Wed,prohibited",
    )
    softtt("solve", folder, "--iterations", 5000, "--workers", 1)
    ruled_out = softtt_json("explain", "solution.json", "A", "--format", "json")["ruled_out"]
    assert {item["time"][:9]: item["why"] for item in ruled_out} == {
        "Mon 09:00": "Bo and Cy are not available (availability.csv)",
        "Tue 10:00": "Cy is not available (availability.csv, row 5)",
        "Wed 09:00": "Ann, Bo, Cy and group Y are not available (availability.csv); "
        "prohibited in preferences.csv, row 2, for Ann and Cy",
    }
    (why,) = soft_tt.load(folder).class_by_id["B"].ruled_out.values()
    assert why == "Ann is not available (availability.csv); prohibited in preferences.csv, row 2, for Ann"


def test_co_teachers_who_are_never_there_together_are_named(tables):
    folder = tables(
        courses="course,instructor\nA,Ann;Bo", availability="instructor,days\nAnn,Mon\nAnn,Tue\nBo,Wed"
    )
    assert "availability.csv, rows 2 and 3, for Ann; availability.csv, row 4, for Bo" in checked(folder)[0]
