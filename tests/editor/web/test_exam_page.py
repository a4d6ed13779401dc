"""The page on an exam session: in Chromium, and the requests that it makes."""

import base64
import json
from pathlib import Path

from soft_tt.editor.web.base_actions import OTHERS
from soft_tt.reports.opening import read_any_report
from tests.editor.exams.session import ALGEBRA, BIOLOGY, CHEMISTRY, DRAMA, small_session, where
from tests.editor.web.office import small_term


def place(editor, name):
    return where(editor.workspace.editor.timetable, name)


def test_a_drag_marks_every_period_and_a_taken_one_offers_the_swap_and_the_tray(start, open_tab):
    markup = "<u id=x>&amp;</u>"
    editor = start(small_session(title=markup))
    tab = open_tab(editor)
    tab.sees("#problems", "2 students have Algebra and Biology in a row")
    tab.grab(tab.lesson(ALGEBRA))
    marks = [tab.mark(period).locator("b").inner_text() for period in range(4)]
    assert marks == ["● here", "⇄ taken", "○ no room", "▼ −10"]
    tab.point_at(tab.mark(1))
    tab.sees("#place", "2 students have Algebra and Biology at once")
    tab.point_at(tab.mark(3, "#beside"))
    tab.page.mouse.up()
    tab.sees("#costs .total", "10 → 0")
    assert place(editor, "Algebra") == (3, {"Hall": 6})
    tab.drag(tab.lesson(ALGEBRA), tab.mark(2))
    tab.sees("dialog .displace", "Chemistry")
    assert tab.page.locator("dialog .swap").count() == 0  # The last period is too short for Chemistry.
    tab.press("Escape")
    tab.drag(tab.lesson(ALGEBRA), tab.mark(1))
    tab.page.click("dialog .swap")
    tab.sees("#show-history", "(2)")
    assert (place(editor, "Algebra")[0], place(editor, "Biology")[0]) == (1, 3)
    tab.drag(tab.lesson(ALGEBRA), tab.mark(3))
    tab.page.click("dialog .displace")
    tab.drag(tab.lesson(BIOLOGY, "#tray"), tab.mark(2))
    tab.sees("#problems", "Biology and Algebra in a row")
    assert place(editor, "Biology") == (2, {"Lab": 4})
    assert "pupil" not in tab.page.content() and tab.page.locator("#x").count() == 0
    tab.page.click("text=Who?")
    tab.sees("dialog", "pupil-5, pupil-6")


def test_the_keyboard_moves_an_exam_and_its_rooms_can_be_chosen(start, open_tab):
    editor = start(small_session())
    tab = open_tab(editor)
    tab.press("/", "a", "l", "g", "Enter", "Enter")
    tab.page.wait_for_selector(".mark.here:focus")
    tab.press("ArrowDown", "ArrowRight")
    tab.sees("#place", "Better by 10")
    tab.press("Enter")
    tab.sees("#costs .total", "10 → 0")
    tab.page.click("#card >> text=Room…")
    tab.page.check("#rooms label:has-text('Lab') input")
    tab.sees("#outcome", "5 in Hall, 1 in Lab")
    tab.page.click("dialog >> text=Use these rooms")
    tab.sees("#card", "5 in Hall, 1 in Lab")
    tab.page.click("#kinds >> text=All rooms")
    tab.sees("#board tr:has-text('Lab')", "4 of 4 seats")
    tab.drag(tab.lesson(DRAMA), tab.mark(3, "#board tbody tr:has-text('Hall')"))
    tab.sees("#show-history", "(3)")
    tab.press("l", "Control+s")
    tab.sees("#notice", "Saved solution.json")
    saved = read_any_report(Path("solution.json").read_bytes(), "solution.json").solution
    assert where(saved.timetable, "Drama") == (3, {"Hall": 3}) and saved.timetable.locks == {"Drama": "both"}
    assert saved.score.total == 1 and "pupil-21,Drama" in Path("seating.csv").read_text("utf-8")


def test_only_the_request_for_students_names_any(start):
    editor = start(small_session())
    editor.change("move", lesson=DRAMA, time=0, room=[1])
    editor.change("unplace", lesson=CHEMISTRY)
    lifted = {"lesson": ALGEBRA}
    bodies = dict.fromkeys(("marks", "details", "suggestions"), lifted) | {"day_marks": lifted | {"day": 0}}
    bodies |= dict.fromkeys(("preview", "options"), lifted | {"time": 1})
    for name in set(OTHERS) - {"students", "candidates", "loads"}:
        assert "pupil" not in json.dumps(editor.ask(name, **bodies.get(name, {}))), name
    assert editor.ask("students", lesson=ALGEBRA, other=BIOLOGY) == {"students": ["pupil-5", "pupil-6"]}
    for name, _, _ in editor.ask("outline")["exports"]:
        assert base64.b64decode(editor.ask("export", format=name)["base64"]), name


def test_a_request_for_what_the_session_lacks_changes_nothing(start):
    editor = start(small_session())
    for body in ({"time": 4}, {"time": 3, "room": 2}, {"time": 3, "room": [0, 0]}, {"time": 1}):
        assert editor.change("move", 422, lesson=ALGEBRA, **body)["refusal"] == "refused"
    editor.change("move", 400, lesson=ALGEBRA, time="Mon 09:00-10:00")
    editor.ask("loads", 404)
    editor.ask("export", 422, format="fet")
    assert not editor.workspace.editor.history


def test_unsaved_work_on_exams_is_taken_up_whatever_has_become_of_the_file(start):
    editor = start(small_session())
    editor.change("move", lesson=ALGEBRA, time=3, room=[0, 1])
    editor.end()
    again = start(small_term())
    assert again.change("earlier_work", answer="restore")["costs"]["total"] == 1
    assert place(again, "Algebra") == (3, {"Hall": 5, "Lab": 1}) and again.ask("outline")["noun"] == "exam"
    assert again.change("save", 409)["refusal"] == "changed on disk"
    assert again.change("travel", position=0)["costs"]["total"] == 10
