from datetime import date

from soft_tt.model.exams.parts import DatedSpan, Exam, ExamRoom, Needs
from soft_tt.model.exams.timetable import Allocation, ExamPlacement, ExamTimetable
from tests.helpers import squeezed
from tests.reports.exams.january import january, saved, timetable


def test_the_session_is_drawn_by_date_and_room(open_report):
    closure = DatedSpan(date=date(2027, 1, 11), start=700, end=800)
    rooms = [*january().rooms[:2], ExamRoom(id="Attic", closed=[closure])]
    page = open_report(saved(january(rooms=rooms, needs={"Stu4": Needs(extra_minutes=90)})))
    hall, lab = (squeezed(row) for row in page.locator(".session tbody tr").all_inner_texts())
    assert hall.startswith("Hall (3 seats) MATH1 (3 of 4, to 11:00) Algebra MATH2 (2, to 14:00) ! PHYS1")
    assert "MATH1 (1, extra time)" in lab
    page.check("#free")
    assert squeezed(page.inner_text(".session tbody tr:last-child")) == "Attic closed"
    page.click("#days >> text=All dates")
    page.click(".session >> text=ART1")
    page.wait_for_selector("#grids h3 >> text=Exam ART1")
    assert "precedence is broken by ART1 and MATH1 (rules.csv, row 2) (cost 4)" in page.inner_text("#grids")


def test_search_finds_an_exam_by_its_title_and_the_rooms_that_hold_it(open_report):
    page = open_report(saved(held=timetable(ART1=None)))
    assert page.locator("#kinds button").count() == 5 and "Stu1" not in page.content()
    page.fill("#search", "algeb")
    assert "Hall (3), Lab (1)" in page.inner_text("#grids")
    page.click("#kinds >> text=room")
    assert page.locator("#choice option").all_inner_texts() == ["Hall", "Lab"]
    page.fill("#search", "y2")
    assert page.inner_text("#grids") == "No room matches."
    page.click("#kinds >> text=group")
    assert "Not placed: ART1" in page.inner_text("#grids")


def test_a_student_has_an_own_list_that_reads_on_a_phone_and_prints(open_report):
    page = open_report(saved(), "--with-students")
    page.set_viewport_size({"width": 375, "height": 700})
    page.click("#students-hurt >> text=Stu5")
    page.wait_for_selector("#grids h3 >> text=Student Stu5")
    assert page.inner_text("#grids").count("! clash") == 2
    page.fill("#search", "stu2")
    assert "09:00-11:30 MATH1 Algebra, T1 Hall 2" in squeezed(page.inner_text("#grids"))
    assert page.evaluate("document.documentElement.scrollWidth") <= 375
    page.fill("#search", "")
    page.check("#every")
    page.emulate_media(media="print")
    assert page.locator("article").count() == 6 and not page.is_visible("nav")


def test_an_impossible_session_has_a_page_too(open_report):
    page = open_report(saved(held=ExamTimetable(), claim="infeasible", reasons=["Too few periods."]))
    assert "Too few periods." in page.inner_text("#summary") and "no exams" in page.inner_text("#master")
    assert "Not placed: MATH1" in page.inner_text("#grids")


def test_users_text_stays_text(open_report):
    name = "</script><script>document.title='x'</script><b>"
    exams = [Exam(id=code, title="<i>", students=["<u>"]) for code in (name, "B")]
    place = ExamPlacement(0, (Allocation(name, ("<u>",)),))
    problem = january(name=name, exams=exams, rooms=[ExamRoom(id=name)], rules=(), groups={})
    page = open_report(saved(problem, ExamTimetable({name: place, "B": place})), "--with-students")
    assert page.title() == f"Exams: {name}" and page.locator("script").count() == 2
    assert all(name in page.inner_text(part) for part in ("#clashes", "#master", "#grids", "#students-hurt"))
    assert not page.locator("u, i").count()
