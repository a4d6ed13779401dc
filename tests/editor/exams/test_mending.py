"""Mend the rest, on an exam session."""

import pytest

from soft_tt.editor.exams.editor import ExamEditor
from soft_tt.reports.opening import read_any_report
from tests.editor.exams.session import small_session, where


@pytest.fixture
def editor():
    return ExamEditor(read_any_report(small_session().read_bytes(), "solution.json"))


def force(editor, name, period, *rooms):
    editor.apply(editor.propose_move(name, period, rooms), force=True)


def mended(editor, **options):
    mending = editor.mending(iterations=20_000, **options)
    mending.run()
    editor.apply_mending(mending)
    return mending.outcome


def test_mending_moves_the_fewest_around_the_edit_as_one_step(editor):
    force(editor, "Algebra", 1, "Hall")
    edited = editor.timetable
    assert mended(editor) == "Mend the rest: moved Biology"
    assert where(editor.timetable, "Algebra") == (1, {"Hall": 6})
    assert (editor.costs.faults, editor.costs.total) == (0, 0)
    editor.undo()
    assert editor.timetable == edited


def test_mending_lowers_the_total_only_with_moves_to_spend_and_keeps_locks(editor):
    editor.lock(["Algebra"], "time")
    assert mended(editor).startswith("Nothing needs mending")
    assert mended(editor, max_moves=1) == "Mend the rest: moved Biology"
    assert editor.costs.total == 0 and editor.timetable.locks == {"Algebra": "time"}


def test_an_edit_is_kept_by_a_second_search_too(editor):
    force(editor, "Algebra", 0, "Lab", "Hall")
    force(editor, "Chemistry", 1, "Lab")
    assert mended(editor) == "Mend the rest: moved Chemistry"
    assert where(editor.timetable, "Algebra")[1].keys() == {"Hall", "Lab"}
    assert where(editor.timetable, "Chemistry")[0] == 1
    assert editor.mending().held == {"Algebra": "both", "Chemistry": "both"}


def test_an_exam_that_is_too_large_for_its_room_keeps_only_its_period(editor):
    force(editor, "Algebra", 3, "Lab")
    assert mended(editor) == "Mend the rest: moved Algebra"
    assert where(editor.timetable, "Algebra") == (3, {"Hall": 6})


def test_mending_goes_on_around_a_period_that_is_too_short(editor):
    editor.apply(editor.propose_move("Algebra", 3, ["Hall"]))
    editor = ExamEditor(editor.report())
    force(editor, "Chemistry", 3, "Hall")
    assert mended(editor) == "Mend the rest: moved Algebra. Still broken: 1 hard constraint"
    assert where(editor.timetable, "Chemistry") == (3, {"Hall": 7})


def test_mending_goes_on_around_a_clash_of_locked_exams(editor):
    force(editor, "Biology", 0, "Lab")
    editor.lock(["Algebra", "Biology"], "both")
    editor.apply(editor.propose_unplace("Drama"), force=True)
    assert mended(editor) == "Mend the rest: placed Drama. Still broken: 1 hard constraint"
