"""The page in Chromium, with real drags and keys."""

import threading
from pathlib import Path

import pytest

import soft_tt
from soft_tt.editor.mending import Mending
from soft_tt.formats.json_files import read_solution
from soft_tt.model.problem import Problem
from soft_tt.model.times import Time
from soft_tt.model.timetable import Placement, Timetable
from tests.cohorts import lesson, saved
from tests.editor.web.office import ALGEBRA, BIOLOGY, CHEMISTRY, ETHICS, small_term
from tests.staffed_department import write_department


@pytest.fixture
def tab(editor, open_tab):
    return open_tab(editor)


def test_a_drag_marks_every_place_in_words_and_says_who_would_clash(editor, tab):
    tab.grab(tab.lesson(ALGEBRA))
    expected = {"Mon 09": "● here", "Mon 10": "⇄ taken", "Mon 11": "⇄ taken", "Mon 12": "= same"}
    expected |= {"Tue 09": "▲ +1", "Tue 10": "▼ −2 ★", "Tue 11": "○ no room", "Tue 12": "▼ −2 ★"}
    assert {when: tab.mark(when).locator("b").inner_text() for when in expected} == expected
    tab.point_at(tab.mark("Tue 09"))
    tab.sees("#place", "3 students with Drama")
    tab.point_at(tab.mark("Mon 11"))
    tab.sees("#place", "Ann")
    tab.sees("#beside", "Instructor: Ann")
    tab.sees("#beside", "Room: Hall")
    tab.point_at(tab.mark("Tue 10"))
    tab.page.mouse.up()
    tab.sees("#costs .total", "2 → 0")
    assert editor.where("Algebra") == "Tue 10:00 Hall"


def test_escape_and_stray_clicks_and_drops_move_nothing(editor, tab):
    tab.grab(tab.lesson(ALGEBRA))
    tab.point_at(tab.mark("Tue 10"))
    tab.press("Escape")
    tab.page.mouse.up()
    tab.drag(tab.lesson(ALGEBRA), tab.page.locator("#board .day .column").last)
    tab.sees("#notice", "cannot be put there")
    tab.lesson(ALGEBRA).dblclick()
    tab.mark("Tue 10").wait_for()
    tab.lesson(BIOLOGY).click()
    tab.sees("#notice", "Biology is lifted")
    assert not editor.workspace.editor.history


def test_click_and_click_makes_a_clash_that_leads_to_its_classes(editor, tab):
    tab.lesson(ALGEBRA).click()
    tab.mark("Tue 09").click()
    tab.sees("#problems .clash", "Drama")
    assert editor.where("Algebra") == "Tue 09:00 Hall" and "pupil" not in tab.page.content()
    tab.page.click("#problems .clash button:text-is('Drama')")
    tab.sees("#board .selected", "Drama")
    tab.page.click("text=Who?")
    tab.sees("dialog", "pupil-1, pupil-2, pupil-3")


def test_the_keyboard_alone_finds_moves_locks_undoes_and_saves(editor, tab):
    tab.press("/", "a", "l", "g", "Enter", "Enter")
    tab.page.wait_for_selector(".mark.here:focus")
    tab.press("ArrowRight", "ArrowDown")
    tab.sees("#place", "Better by 2")
    tab.press("Enter")
    tab.sees("#costs .total", "2 → 0")
    tab.press("l")
    tab.page.wait_for_selector("#board .lock")
    tab.press("Enter")
    tab.sees("#notice", "is locked")
    tab.press("Control+z", "Control+z", "Control+z", "Control+y", "Control+s")
    tab.sees("#notice", "Saved solution.json")
    solution = soft_tt.load_solution("solution.json")
    assert (solution.score.total, solution.timetable.locks) == (0, {})


def test_a_taken_place_offers_the_swap_and_the_tray(editor, tab):
    tab.drag(tab.lesson(ALGEBRA), tab.mark("Mon 10"))
    tab.page.click("dialog .swap")
    tab.sees("#show-history", "(1)")
    assert (editor.where("Algebra"), editor.where("Biology")) == ("Mon 10:00 Hall", "Mon 09:00 Hall")
    tab.drag(tab.lesson(ALGEBRA), tab.mark("Mon 09"))
    tab.page.click("dialog .displace")
    tab.sees("#costs .alarm", "Not placed")
    tab.drag(tab.lesson(BIOLOGY, "#tray"), tab.mark("Tue 12"))
    tab.sees("#show-history", "(3)")
    assert editor.where("Biology").startswith("Tue 12:00")
    tab.drag(tab.lesson(BIOLOGY), tab.page.locator("#tray"))
    tab.sees("#tray", "Biology")


def test_a_suggested_chain_is_one_step_of_the_history(editor, tab):
    tab.drag(tab.lesson(ALGEBRA), tab.mark("Tue 11"))
    tab.page.click("#chains .proposal")
    tab.sees("#show-history", "(1)")
    assert editor.where("Algebra") == "Tue 11:00 Hall" and editor.where("Ethics") not in (
        None,
        "Tue 11:00 Hall",
    )
    tab.page.click("#show-history")
    tab.sees("#history [aria-current=true]", "Ethics")
    tab.page.click("#history >> text=As opened")
    tab.sees("#show-history", "(0)")
    assert (editor.where("Algebra"), editor.where("Ethics")) == ("Mon 09:00 Hall", "Tue 11:00 Hall")


def test_a_rule_is_broken_only_on_purpose(editor, tab):
    tab.drag(tab.lesson(ALGEBRA), tab.mark("Mon 11"))
    tab.page.click("dialog >> text=Put it there anyway")
    tab.sees("#problems .hard", "Ann")
    tab.sees("#costs .alarm", "Hard rules broken")
    assert editor.where("Algebra") == "Mon 11:00 Hall"


def test_all_rooms_of_a_day_take_a_drop_and_a_lock(editor, tab):
    tab.page.click("#kinds >> text=All rooms")
    tab.drag(tab.lesson(CHEMISTRY), tab.mark("Mon 12", "#board tr:has-text('Hall')"))
    tab.sees("#show-history", "(1)")
    assert editor.where("Chemistry") == "Mon 12:00 Hall"
    tab.page.click("#days >> text=Tue")
    tab.page.click("#lock-shown")
    tab.page.click("dialog >> text=Lock only the time")
    tab.lesson(ETHICS).locator(".lock").wait_for()
    assert editor.workspace.editor.timetable.locks == {"Drama": "time", "Ethics": "time"}
    tab.lesson(ETHICS).click()
    tab.page.click("#card >> text=Room…")
    tab.page.click("dialog .row:has-text('Lab')")
    tab.sees("#show-history", "(3)")
    assert editor.where("Ethics") == "Tue 11:00 Lab"


def test_two_patterns_that_start_at_one_place_are_both_offered(start, open_tab):
    times = [Time(days, start, start + 50, 1) for days in (0b00101, 0b10001) for start in (540, 600)]
    problem = Problem(classes=[lesson("Art", times=dict.fromkeys(times, 0))])
    editor = start(saved(problem, Timetable({"Art": Placement(times[0], None)})))
    tab = open_tab(editor)
    tab.grab(tab.lesson(0))
    tab.point_at(tab.mark("Mon Wed 10"))
    tab.sees("#place", "Other patterns start here too")
    assert tab.page.locator("#board .ghost").count() == 2
    tab.page.mouse.up()
    tab.page.click("dialog .row:has-text('Mon Fri')")
    tab.sees("#show-history", "(1)")
    assert editor.where("Art") == "MoFr 10:00 None"


def test_mending_can_be_stopped_and_is_one_step(editor, tab, monkeypatch):
    is_stopped, run = threading.Event(), Mending.run
    # So small a search would end before the button could be pressed, so it waits for the button to begin.
    monkeypatch.setattr(Mending, "stop", lambda self: is_stopped.set())
    monkeypatch.setattr(Mending, "run", lambda self: is_stopped.wait(60) and run(self))
    tab.drag(tab.lesson(ALGEBRA), tab.mark("Mon 10"))
    tab.page.click("dialog .displace")
    tab.sees("#tray", "Biology")
    tab.page.click("#mend")
    tab.page.click("dialog button:text-is('Start')")
    tab.page.wait_for_selector("#mending progress")
    assert editor.change("travel", 409, position=0)["refusal"] == "busy"
    tab.page.click("#stop")
    tab.page.wait_for_selector("#show-history:has-text('(2)')", timeout=600_000)  # It may have to compile.
    assert editor.where("Biology") and editor.where("Algebra") == "Mon 10:00 Hall"
    tab.page.click("#undo")
    tab.sees("#tray", "Biology")


def test_another_tab_and_a_reload_show_the_same_work(editor, tab, open_tab):
    other = open_tab(editor)
    other.page.click("#kinds >> text=Instructor")
    editor.improve()
    tab.sees("#costs .total", "2 → 0")
    other.page.reload()
    other.sees("#board .moved", "Algebra")
    assert other.page.inner_text("#kinds [aria-pressed=true]") == "Instructor"


def test_unsaved_work_is_offered_and_a_changed_file_is_asked_about(editor, start, open_tab):
    editor.improve()
    editor.end()
    tab = open_tab(start(small_term(Y1="Renamed")))
    tab.page.click("dialog >> text=Take it up")
    tab.sees("#costs .total", "2 → 0")
    assert tab.page.inner_text("#choice") == "Y1"
    Path("solution.json").write_text("a colleague's work")
    tab.page.click("#save")
    with tab.page.expect_download() as download:
        tab.page.click("dialog >> text=Download my version")
    assert soft_tt.load_solution(download.value.path()).score.total == 0
    assert Path("solution.json").read_text() == "a colleague's work"
    tab.page.click("#save")
    tab.page.click("dialog button:text-is('Replace')")
    tab.sees("#notice", "Saved")
    assert soft_tt.load_solution("solution.json").score.total == 0


def test_users_text_stays_text(start, open_tab):
    markup = "<u id=x>&amp;</u>"
    names = {name: name + markup for name in ("Biology", "Y1", "Ann", "Hall")}
    tab = open_tab(start(small_term(title=markup, **names)))
    tab.drag(tab.lesson(ALGEBRA), tab.mark("Mon 10"))
    tab.sees("dialog .swap", "Biology" + markup)
    assert tab.page.locator("#x").count() == 0
    tab.page.click("dialog .displace")
    tab.sees("#problems", "Biology" + markup)
    tab.page.fill("#search", "<u")
    tab.sees("#found", "Ann" + markup)
    assert tab.page.locator("#x").count() == 0


def test_instructors_are_changed_with_their_prices_in_sight(start, open_tab):
    write_department(Path("dept"), Path("solution.json"))
    editor = start()
    tab = open_tab(editor)
    tab.page.fill("#search", "CS1")
    tab.press("Enter")
    tab.page.click("#card >> text=Instructor…")
    tab.sees("dialog", "Now: T2, with a load of 1.5 (1 to 2)")
    tab.sees("dialog .barred", "above their max_load")
    tab.page.click("dialog .swap")
    tab.sees("#costs .total", "28 → 21")
    tab.sees("#card", "T1")

    tab.page.click("#loads")
    tab.page.click("dialog .row:has-text('NET')")
    tab.page.click("dialog .barred")
    tab.page.click("dialog .danger")
    tab.sees("#problems .fault", "T2 has a load of 2.5")
    tab.page.click("#undo")
    tab.sees("#notice", "Undone: NET goes to T2")

    tab.page.click("#loads")
    tab.page.click("dialog .row:has-text('PROJECT')")
    tab.page.click("dialog .candidate:has-text('T3')")
    tab.sees("#notice", "PROJECT goes from T2 to T3")
    tab.page.click("#save")
    tab.sees("#notice", "Saved")
    saved = read_solution(Path("solution.json").read_bytes(), "solution.json").timetable.instructors
    assert (saved["CS1"], saved["CS2"], saved["PROJECT"]) == (("T1",), ("T2",), ("T3",))
    assert "NET" not in saved
