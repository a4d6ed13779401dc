"""No edit is lost, and no file is replaced unasked."""

import base64
import subprocess
from pathlib import Path

import pytest

import soft_tt
from tests.editor.web.office import ALGEBRA, BIOLOGY, Client, small_term
from tests.helpers import COMMAND


def journals():
    return [*Path().glob("*.journal")]


def test_the_work_of_a_killed_editor_is_offered_with_its_history(start):
    command = [*COMMAND, "edit", small_term(), "--no-browser"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as process:
        try:
            killed = Client(process.stdout.readline().strip())
            killed.improve()
            killed.change("lock", lessons=[BIOLOGY], lock="time")
            before = killed.change("travel", position=1)
            assert start().ask("state")["offer"] is None  # Its editor is still at work.
        finally:
            process.kill()
    editor = start()
    assert editor.ask("state")["offer"]["steps"] == 3 and editor.where("Algebra") == "Mon 09:00 Hall"
    after = editor.change("earlier_work", answer="restore")
    counters = {"revision": 0, "edition": 0}
    assert after | counters == before | counters and after["is_unsaved"]
    assert editor.change("travel", position=2)["locks"] == {str(BIOLOGY): "time"}


def test_saving_writes_the_usual_files_and_leaves_no_journal(editor):
    editor.improve()
    editor.change("lock", lessons=[ALGEBRA], lock="both")
    state = editor.change("save")
    assert {"solution.json", "timetable.csv"} <= set(state["written"]) and not state["is_unsaved"]
    solution = soft_tt.load_solution("solution.json")
    assert (solution.score.total, solution.timetable.locks) == (0, {"Algebra": "both"})
    editor.end()
    assert not journals()


def test_an_undo_after_saving_is_unsaved_work_too(editor, start):
    editor.improve()
    editor.change("save")
    editor.change("travel", position=0)
    editor.end()
    again = start()
    assert again.ask("state")["offer"]["last_steps"] == ["Undo"]
    assert again.change("earlier_work", answer="restore")["is_unsaved"]
    again.change("save")
    assert soft_tt.load_solution("solution.json").score.total == 2


def test_work_that_is_not_taken_up_waits_until_it_is_discarded(editor, start):
    editor.improve()
    editor.end()
    start().end()
    last = start()
    assert last.change("earlier_work", answer="discard")["offer"] is None
    last.end()
    assert not journals()


@pytest.mark.parametrize("opened", ["solution.json", "final.json"])
def test_work_for_another_output_is_offered_under_either_name(start, opened):
    editor = start(small_term(), "final.json")
    editor.change("save")
    editor.improve()
    editor.end()
    assert soft_tt.load_solution("solution.json").score.total == 2
    again = start(opened)
    assert again.change("earlier_work", answer="restore")["costs"]["total"] == 0


@pytest.mark.parametrize("name", ["solution.json", "timetable.csv"])
def test_a_file_that_changed_on_disk_is_replaced_only_when_told(editor, name):
    editor.improve()
    Path(name).write_text("a colleague's work")
    assert editor.change("save", 409)["files"] == [name]
    assert Path(name).read_text() == "a colleague's work" and editor.ask("state")["is_unsaved"]
    editor.change("save", replace_changed=True)
    assert "Algebra" in Path(name).read_text()
    editor.change("save")


def test_work_outlives_a_new_solution_and_does_not_replace_it_unasked(editor, start):
    editor.improve()
    editor.end()
    again = start(small_term(title="Solved again"))
    again.change("earlier_work", answer="restore")
    assert again.where("Algebra") == "Tue 10:00 Hall"
    assert again.change("save", 409)["files"] == ["solution.json"]


def test_a_step_that_cannot_be_journaled_is_not_made(editor):
    editor.workspace.journal.close()
    refusal = editor.change("move", 422, lesson=ALGEBRA, time="Tue 10:00-11:00")
    assert "journal" in refusal["text"] and editor.where("Algebra") == "Mon 09:00 Hall"


def test_a_damaged_journal_is_left_alone(start):
    Path(".softtt-0.journal").write_text("not a journal" * 100)
    editor = start(small_term())
    assert editor.ask("state")["offer"] is None
    editor.end()
    assert journals() == [Path(".softtt-0.journal")]


def test_every_export_is_of_the_edited_timetable(editor):
    editor.improve()
    forms = [form for form, _, _ in editor.ask("outline")["exports"]]
    files = {form: base64.b64decode(editor.ask("export", format=form)["base64"]) for form in forms}
    assert files["xlsx"].startswith(b"PK") and b"pupil" not in files["html"] and all(files.values())
    assert b"Tue,10:00" in next(line for line in files["csv"].splitlines() if b"Algebra" in line)
