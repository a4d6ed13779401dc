"""The editor on small timetables whose answers can be seen by eye."""

import subprocess
import sys
from pathlib import Path

import pytest

from soft_tt.api import load_report
from soft_tt.editor.editor import Editor
from soft_tt.editor.records import Verdict
from soft_tt.editor.steps import Event
from soft_tt.editor.typed_times import wanted_time
from soft_tt.errors import InputError
from soft_tt.model.parts import Class, Term
from soft_tt.model.times import Time
from tests.helpers import ROOT, enrolments, periods, softtt


def at(hour):
    return Time(1, 60 * hour, 60 * hour + 50, 1)


@pytest.fixture
def opened(tables):
    """Opens an editor on tables and on places such as `A="9 R1"`."""

    def opened(places, **texts):
        rows = "".join(f"{name},Mon,{place.replace(' ', ':00,')}\n" for name, place in places.items())
        Path("given.csv").write_text(f"class,days,start,room\n{rows}")
        texts = {"rooms": "room,capacity\nR1,20\nR2,30\n", "times": periods(5)} | texts
        options = ("--from", "given.csv", "--iterations", 20_000, "--workers", 1)
        softtt("solve", tables(**texts), *options, "-o", "old.json")
        return Editor(load_report(Path("old.json")))

    return opened


@pytest.fixture
def editor(opened):
    return opened(
        {"A": "9 R1", "B": "10 R1", "C": "11 R1", "D": "11 R2", "E": "12 R2"},
        courses="course,instructor,size\nA,Ann,9\nB,Ann,9\nC,Bob,9\nD,Cy,9\nE,Di,9\n",
        enrollments=enrolments(A_E=3, B=1, C=1, D=1),
    )


def mended(editor, **options):
    mending = editor.mending(iterations=50_000, **options)
    mending.run()
    return editor.apply_mending(mending), mending.outcome


def test_every_time_is_marked(editor):
    here, taught, full, clashing, free = editor.marks("A")
    assert (here.verdict, free.verdict, free.room) == (Verdict.HERE, Verdict.SAME, "R1")
    assert (taught.verdict, taught.in_the_way) == (Verdict.FORBIDDEN, ("B",))
    assert taught.reasons == ("instructor Ann teaches A and B at once",)
    assert (full.verdict, full.room, full.in_the_way) == (Verdict.NO_ROOM, None, ("C",))
    assert (clashing.verdict, clashing.difference, clashing.clashes) == (Verdict.WORSE, 3, (("E", 3),))
    editor.apply(editor.propose_move("A", at(12)))
    assert editor.marks("A")[0].verdict is Verdict.BETTER
    assert [(t.text, t.cost) for t in editor.problems()] == [("3 students cannot attend both A and E", 3)]


def test_a_taken_place_offers_a_swap_and_the_tray(editor):
    swap, displacement, move = editor.drop_options("A", at(10))
    assert (swap.kind, swap.changes["B"].time) == ("swap", at(9))
    assert displacement.changes == {"A": (at(10), "R1"), "B": None}
    with pytest.raises(InputError, match="instructor Ann"):
        editor.apply(move)
    editor.apply(displacement)
    assert editor.tray == ["B"] and editor.problems()[0].classes == ("B",)
    editor.undo()
    editor.lock(["B"], "time")
    assert [option.kind for option in editor.drop_options("A", at(10))] == ["move"]
    assert {mark.reasons for mark in editor.marks("B")} == {(), ("the time of B is locked",)}


def test_a_class_that_must_leave_anyway_gives_up_its_room(opened):
    editor = opened(
        {"A": "9 R1", "B": "10 R2", "C": "10 R1"}, courses="course,instructor\nA,Ann\nB,Ann\nC,Bob\n"
    )
    assert editor.propose_displace("A", at(10)).changes == {"A": (at(10), "R2"), "B": None}


def test_a_room_that_is_too_small_is_said_to_be(opened):
    editor = opened({"A": "9 R2"}, courses="course,size\nA,25\n")
    reasons = editor.propose_move("A", at(9), "R1").reasons
    assert reasons == ("A may not use room R1", "room R1 has 20 seats, and A needs 25")


def test_a_chain_of_three_is_found_and_is_one_step(opened):
    unavailable = "instructor,days,start,end,penalty\n"
    unavailable += "Bob,Mon,9:00,10:00,prohibited\nBob,Mon,12:00,13:00,prohibited\n"
    editor = opened(
        {"A": "9 R1", "B": "10 R1", "C": "11 R1"},
        courses="course,instructor\nA,Ann\nB,Bob\nC,Cy\n",
        rooms="room,capacity\nR1,20\n",
        times=periods(3),
        preferences=unavailable,
    )
    (chain,) = editor.suggestions("A", at(10))
    assert {name: place.time for name, place in chain.changes.items()} == {
        "A": at(10),
        "B": at(11),
        "C": at(9),
    }
    editor.apply(chain)
    assert [trouble.classes for trouble in editor.problems() if trouble.kind == "moved"] == [("B",), ("C",)]
    editor.undo()
    assert editor.timetable == editor.original
    editor.lock(["C"], "time")
    assert editor.suggestions("A", at(10)) == []


def test_a_suggestion_may_move_a_class_that_would_only_clash(editor):
    best, *_, plain = editor.suggestions("A", at(12))
    assert (list(best.changes), best.difference) == (["A", "E"], 0)
    assert (list(plain.changes), plain.difference) == (["A"], 3)


def test_classes_that_meet_together_move_together(opened):
    editor = opened(
        {"A": "9 R1", "B": "9 R1", "C": "10 R1"},
        courses="course,size\nA,5\nB,5\nC,5\n",
        rules="rule,classes\nmeet_together,A;B\n",
    )
    assert {mark.verdict for mark in editor.marks("B")} == {Verdict.HERE, Verdict.SAME}
    editor.apply(editor.propose_move("B", at(10)))
    assert editor.timetable.placements["A"] == editor.timetable.placements["B"] == (at(10), "R2")


def test_no_text_names_a_student(opened):
    editor = opened(
        {"A": "9 R1", "B": "10 R1"},
        courses="course\nA\nB\n",
        enrollments="student,course\nZelda,A\nZelda,B\n",
        rules="rule,each,penalty\nwork_day(180),student,\nwork_day(120),student,2\n",
    )
    marks, forced = editor.marks("B"), editor.propose_move("B", at(13))
    editor.apply(forced, force=True)
    assert "for a student" in marks[-1].reasons[0]
    assert [trouble.kind for trouble in editor.problems()] == ["fault", "rule"]
    assert "Zelda" not in repr([marks, forced, editor.problems(), editor.marks("B")])


def test_nothing_changes_if_the_journal_cannot_be_written(editor):
    def fail(event):
        raise OSError("the disk is full")

    editor.on_event = fail
    with pytest.raises(OSError):
        editor.apply(editor.propose_move("A", at(12)))
    assert (editor.timetable, editor.history, editor.costs.total) == (editor.original, [], 0)


def test_a_journal_of_another_timetable_or_cut_short_is_refused(editor):
    events = []
    editor.on_event = events.append
    editor.apply(editor.propose_move("A", at(12)))
    with pytest.raises(InputError, match="does not fit"):
        editor.replay(events[0])
    with pytest.raises(InputError, match="cut short"):
        Event.from_line(events[0].to_line()[:-9])


def test_mending_moves_the_fewest_around_the_edit_as_one_step(editor):
    editor.lock(["C"], "both")
    editor.apply(editor.propose_move("A", at(11), "R2"), force=True)
    editor.apply(editor.propose_unplace("B"))
    edited = editor.timetable
    step, _ = mended(editor)
    assert step.places.keys() == {"B", "D"} and step.text == "Mend the rest: moved D; placed B"
    assert editor.report().solution.is_complete and editor.timetable.locks == {"C": "both"}
    editor.undo()
    assert editor.timetable == edited


def test_mending_keeps_an_instructor_given_by_hand_and_relieves_them_of_another_class(opened):
    editor = opened(
        {"A": "9 R1", "B": "10 R1"},
        courses="course,load\nA,1\nB,1",
        teaching="instructor,course,penalty\nT1,A,0\nT1,B,2\nT2,A,3\nT2,B,0",
        instructors="instructor,max_load\nT1;T2,1",
    )
    editor.reassign({editor.problem.stated.staffing.post_of["A"]: ("T2",)}, force=True)
    step, _ = mended(editor)
    assert step.text == "Mend the rest: changed the instructors of B"
    solution = editor.report().solution
    assert solution.is_complete and solution.score.total == 5
    assert [cls.instructors for cls in solution.classes] == [("T2",), ("T1",)]


def test_of_two_edits_that_collide_mending_keeps_the_later(editor):
    editor.apply(editor.propose_move("A", at(13)))
    editor.apply(editor.propose_move("B", at(13)), force=True)
    assert mended(editor)[0].places.keys() == {"A"}


def test_mending_lowers_the_total_only_with_moves_to_spend(editor):
    editor.apply(editor.propose_move("A", at(12)))
    step, outcome = mended(editor)
    assert step is None and outcome.startswith("Nothing needs mending")
    step, _ = mended(editor, max_moves=1)
    assert (list(step.places), step.difference, editor.costs.total) == (["E"], -3, 0)


def test_mending_goes_on_around_a_time_that_was_forced(editor):
    editor.apply(editor.propose_move("A", at(18)), force=True)
    editor.apply(editor.propose_unplace("B"))
    assert mended(editor)[1] == "Mend the rest: placed B. Still broken: 1 hard constraint"
    assert editor.timetable.placements["A"].time == at(18)


def test_mending_says_why_it_cannot(editor):
    editor.lock(["B"], "both")
    editor.apply(editor.propose_move("A", at(10), "R2"), force=True)
    step, outcome = mended(editor)
    assert step is None and "around the locks and the edits" in outcome and "Ann" in outcome


def test_mending_lets_the_students_of_an_edited_class_change_section(opened):
    editor = opened(
        {"A": "9 R1", "B-lab-1": "10 R1", "B-lab-2": "11 R1"},
        courses="course,type,size\nA,,9\nB,lab,9\nB,lab,9\n",
        enrollments=enrolments(A_B=1),
    )
    (lab,) = set(editor.timetable.classes_of["A_B0"]) - {"A"}
    editor.apply(editor.propose_move("A", editor.timetable.placements[lab].time))
    step, _ = mended(editor)
    assert (step.text, step.places) == ("Mend the rest: changed the sections of 1 student", {})
    assert editor.costs.total == editor.report().solution.score.total == 0
    editor.undo()
    assert editor.costs.total == 1 and lab in editor.timetable.classes_of["A_B0"]


def test_a_mending_is_refused_after_another_edit(editor):
    editor.apply(editor.propose_unplace("B"))
    stopped, mending = editor.mending(600), editor.mending(iterations=50_000)
    stopped.stop()
    stopped.run()
    assert stopped.outcome == "Stopped before anything was mended"
    mending.run()
    assert "B" in mending.found.placements
    editor.apply(editor.propose_move("A", at(13)))
    with pytest.raises(InputError, match="edited during the search"):
        editor.apply_mending(mending)


def test_a_terms_own_names_can_be_typed():
    term = Term(day_labels=("Lunes", "Martes"), hour_labels={540: "1st", 600: "2nd"})
    cls = Class(id="A", course="A", size=1, times={at(9): 0})
    assert wanted_time(term, cls, at(9), "martes", "2nd") == at(10)._replace(days=2)
    with pytest.raises(InputError, match="Give one of 1st and 2nd"):
        wanted_time(term, cls, at(9), None, "third")


def test_editing_does_not_import_numba(editor):
    code = (
        "import sys; from soft_tt.cli import main\n"
        "main(['move', 'old.json', 'A', '--start', '13:00', '-o', 'new.json'], standalone_mode=False)\n"
        "assert 'numba' not in sys.modules"
    )
    subprocess.run([sys.executable, "-c", code], check=True, capture_output=True)
    assert Path("new.json").exists()


def test_the_benchmark_runs(editor):
    command = [sys.executable, ROOT / "scripts" / "benchmark_editor.py", "old.json"]
    assert "marks" in subprocess.run(command, check=True, capture_output=True, text=True).stdout
