"""The commands say what they understood, and what they did not."""

import pytest

import soft_tt
from tests.helpers import softtt, softtt_json, squeezed


def test_check_shows_how_each_table_was_read(tables):
    folder = tables(courses="Subj,Crse,Credits\nGEO,110,3")
    assert "Subj + Crse course GEO 110 Credits ignored" in squeezed(softtt("check", folder).stdout)
    (table,) = softtt_json("check", folder, "--format", "json")["tables"]
    assert table["columns"] == [{"heading": "Subj + Crse", "meaning": "course", "example": "GEO 110"}]
    assert "Cap size lots" in squeezed(softtt("check", tables(courses="course,Cap\nA,lots"), status=2).stderr)


def test_summaries_say_what_is_missing(tables):
    folder = tables(courses="course,Term\nA,Fall\nB,Spring", rooms="room,Sitze\nR,9")
    for summary in (softtt("check", folder).stdout, softtt("solve", folder).stderr):
        for phrase in ("No class has a size", "No room has a capacity", "may change the problem: 'Term'"):
            assert phrase in squeezed(summary)
    assert "No " not in softtt("check", tables(courses="course,size\nA,1", rooms="room,seats\nR,9")).stdout


@pytest.mark.parametrize(
    "texts",
    [
        {"preferences": "Dozent,days,penalty\nAnn,Mon,prohibited"},
        {"preferences": "Wer,days,penalty\nZoe,Mon,prohibited"},
        {"preferences": "course,Owner,days,penalty\nA,,Tue,1\n,Ann,Mon,1"},
        {"preferences": "instructor,Off on,penalty\nAnn,Friday,prohibited"},
        {"rules": "rule,course,Wer\nsame_days,A;B,Ann"},
    ],
)
def test_a_selector_that_is_not_understood_is_refused(tables, texts):
    with pytest.raises(soft_tt.InputError, match="would bind more than it says"):
        soft_tt.load(tables(courses="course,instructor\nA,Ann\nB,Bob", **texts))


@pytest.mark.parametrize(
    "preferences", ["days,penalty,Requested by\nMon,2,Ann", "instructor,days,penalty,Dept\nAnn,Mon,2,Law"]
)
def test_remarks_beside_a_preference_pass(tables, preferences):
    problem = soft_tt.load(tables(courses="course,instructor\nA,Ann", preferences=preferences))
    assert max(problem.classes[0].times.values()) == 2


@pytest.mark.parametrize("cell", ["big", "about {}"])
def test_one_mistake_in_many_rows_is_one_message(tables, cell):
    rows = "".join(f"C{number},{cell.format(number)}\n" for number in range(1200))
    with pytest.raises(soft_tt.InputError) as caught:
        soft_tt.load(tables(courses=f"course,size\n{rows}"))
    (finding,) = caught.value.findings
    assert "1,200 rows: 2, 3, 4, 5, 6 and 1,195 more" in finding.what
