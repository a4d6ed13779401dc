"""What the summaries and causes say, and that it follows from typed values."""

import json
from pathlib import Path

import pytest

from soft_tt.model.subject import Role, Subject, read_subject
from tests.helpers import enrolments, softtt, softtt_json, squeezed


@pytest.mark.parametrize(
    "subject", [Subject(Role.GROUP, "Year 1", "1-20"), Subject(Role.INSTRUCTOR, "Lee, A")]
)
def test_a_subject_is_read_back_from_its_stored_form(subject):
    assert read_subject(str(subject)) == subject
    assert read_subject("the lessons of A") is None


@pytest.mark.parametrize("start", ["9:00", "9:30"])
def test_two_pinned_classes_are_told_of_may_overlap_which_mends_them(tables, start):
    texts = {"courses": f"course,days,start,room\nA,Mon,9:00,R\nB,Mon,{start},R", "rooms": "room\nR"}
    said = softtt("check", tables(**texts), status=1).stdout
    assert "may_overlap" in said and ("meet_together" in said) == (start == "9:00")
    softtt("solve", tables(**texts, rules="rule,classes\nmay_overlap,A;B"))


def test_may_overlap_is_not_offered_where_it_would_not_help(tables):
    folder = tables(courses="course,days,start\nA,Mon,9:00\nB,Mon,9:00", rules="rule,classes\nno_overlap,A;B")
    assert "may_overlap" not in softtt("check", folder, status=1).stdout


def test_under_a_filter_no_assumption_is_about_classes_that_cannot_move(tables):
    folder = tables(
        courses="course,department\nART,Art\nLAW1,Law\nLAW2,Law", enrollments=enrolments(LAW1_LAW2=2)
    )
    Path("draft.csv").write_text("class,days,start\nART,Mon,9:00\nLAW1,Tue,9:00\nLAW2,Tue,9:00\n")
    flags = ["--resume", "draft.csv", "--department", "Art", "--iterations", 20_000, "-o", "-"]
    *defaults, held = softtt_json("solve", folder, *flags)["assumptions"]
    assert defaults and all("ART" in line and "LAW" not in line for line in defaults)
    assert "holds LAW1 and LAW2" in held


def test_an_ignored_column_stays_in_the_summary_of_a_new_file_and_of_an_old_one(tables):
    stored = softtt_json("solve", tables(courses="course,lessons\nA,see notes"), "-o", "-")
    new = stored | {"problem": stored["problem"] | {"warnings": []}}
    del stored["problem"]["ignored_columns"]
    for document in (new, stored):
        shown = squeezed(softtt("report", "-", stdin=json.dumps(document)).stdout)
        assert "Ignored in courses.csv, though it may change the problem: 'lessons'." in shown
