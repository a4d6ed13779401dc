"""A term that grows, shrinks or starts on another date moves no class."""

import pytest

import soft_tt
from tests.helpers import softtt, softtt_json, solved

TIMES = "days,start,end\nMon,9:00,9:50\nMon,10:00,10:50\nTue,9:00,9:50\n"
FORTNIGHTS = "days,start,end,weeks\nMon,9:00,9:50,odd\nMon,9:00,9:50,even\n"


@pytest.fixture
def term(tables):
    def make(weeks, start="2028-02-07", rows="A,T,\nB,T,", times=TIMES):
        settings = f"[term]\nstart = {start}\nweeks = {weeks}"
        return tables(courses=f"course,instructor,weeks\n{rows}", times=times, settings=settings)

    return make


def first_run(folder):
    softtt("solve", folder, "-o", "old/solution.json", "--iterations", 2000, "--workers", 1)


@pytest.mark.parametrize("old", ["old/solution.json", "old/timetable.csv"])
@pytest.mark.parametrize(
    ("before", "after"),
    [
        ({"weeks": 10}, {"weeks": 11, "start": "2028-01-31"}),
        ({"weeks": 10}, {"weeks": 8}),
        ({"weeks": 1}, {"weeks": 14}),
        ({"weeks": 10, "rows": "A,T,odd\nB,T,6-10"}, {"weeks": 13, "rows": "A,T,odd\nB,T,6-13"}),
        ({"weeks": 10, "rows": "A,T,3\nB,T,"}, {"weeks": 11, "start": "2028-01-31", "rows": "A,T,4\nB,T,"}),
        ({"weeks": 10, "times": FORTNIGHTS}, {"weeks": 12, "times": FORTNIGHTS}),
    ],
)
def test_every_class_keeps_its_time(term, old, before, after):
    first_run(term(**before))
    for flags in (["--resume", old, "--keep", "times"], ["--from", old]):
        softtt("solve", term(**after), *flags, "-o", "new/solution.json", "--iterations", 2000)
        assert (
            softtt_json("diff", "old/solution.json", "new/solution.json", "--format", "json")["moved"] == []
        )
        assert "0 classes moved" in softtt("report", "new/solution.json").stdout


def test_a_class_that_chose_its_weeks_keeps_its_dates(term):
    first_run(term(10, times=FORTNIGHTS))
    weeks = [item.weeks[0] for item in soft_tt.load_solution("old/solution.json").classes]
    later = solved(term(11, "2028-01-31", times=FORTNIGHTS), "--from", "old/solution.json")
    assert [entry["weeks"][0] % 2 for entry in later["classes"]] == [(week + 1) % 2 for week in weeks]


def test_other_weeks_in_the_same_term_are_a_change_for_diff(term):
    first_run(term(10, rows="A,T,1-5"))
    softtt("solve", term(10, rows="A,T,6-10"), "--from", "old/solution.json", "--keep", "times")
    assert len(softtt_json("diff", "old/solution.json", "solution.json", "--format", "json")["moved"]) == 1
