import pytest

from tests.helpers import periods, softtt, softtt_json, squeezed

ROOMS, TRAVEL = "room\nEast\nWest", "from,to,minutes\nEast,West,25"


def test_all_shows_every_swap_and_the_short_list_counts_the_rest(tables):
    softtt("solve", tables(courses="course\n" + "\n".join("ABCDEFG"), rooms="room\nR", times=periods(7)))
    short, whole = (softtt("explain", "solution.json", "A", *more).stdout for more in ([], ["--all"]))
    assert (short.count("A to "), whole.count("A to ")) == (3, 6)
    assert "3 more" in short and "--all" not in whole
    assert len(softtt_json("explain", "solution.json", "A", "--format", "json")["swaps"]) == 6


def test_all_names_every_unplaced_class(tables):
    names = [f"C{number:02}" for number in range(45)]
    softtt(
        "solve",
        tables(courses="course,size\n" + ",9\n".join([*names, ""]), rooms="room,capacity\nR,1"),
        status=1,
    )
    lines = squeezed(softtt("report", "solution.json", "--all").stdout).split(" - ")
    assert all(any(name in line for line in lines if "ot placed: " in line) for name in names)


@pytest.mark.parametrize(("teacher", "rules"), [("T", ""), ("", "same_attendees,A;B,required")])
def test_a_refusal_names_the_walk(tables, teacher, rules):
    def folder(times):
        courses = f"course,instructor,room,start\nA,{teacher},East,9:00\nB,{teacher},West,"
        return tables(
            courses=courses, rooms=ROOMS, travel=TRAVEL, times=times, rules=f"rule,classes,penalty\n{rules}"
        )

    assert "walk: 25 minutes from East to West" in squeezed(
        softtt("check", folder(periods(2)), status=1).stdout
    )
    softtt("solve", folder(periods(3)))
    text = squeezed(softtt("explain", "solution.json", "B").stdout)
    assert "the walk from East to West takes 25 minutes, and the break is 10" in text


@pytest.mark.parametrize(("minutes", "is_named"), [(25, True), (5, False)])
def test_a_deeper_cause_names_the_walk_only_if_it_is_part_of_it(tables, minutes, is_named):
    # With the long walk, three classes need four hours. With the short one, the rule is what stops them.
    rules = "rule,classes,penalty\n" + ("" if is_named else "max_day_load(100),A;B;C,required")
    courses = "course,instructor,room\nA,T,East\nB,T,West\nC,T,East"
    folder = tables(
        courses=courses, rooms=ROOMS, travel=TRAVEL.replace("25", str(minutes)), times=periods(3), rules=rules
    )
    assert ("walk" in softtt("solve", folder, status=1).stderr) == is_named
