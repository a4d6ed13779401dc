import re

from soft_tt.model.parts import Group, Room, Term
from soft_tt.model.problem import Problem
from soft_tt.model.timetable import Placement, Timetable
from tests.cohorts import at, lesson, saved, year
from tests.helpers import periods, softtt, softtt_json, squeezed
from tests.pinned import pinned


def test_student_ids_are_left_out_unless_asked_for(faculty):
    assert not re.search(r"S0\d\d\d", softtt("report", faculty, "--format", "html").stdout)
    assert "S0001" in softtt("report", faculty, "--format", "html", "--with-students").stdout


def test_search_finds_a_class_and_its_clash_leads_to_the_pair(open_report, faculty):
    worst = softtt_json("report", faculty, "--format", "json")["conflicts"][0]
    page = open_report(faculty)
    page.click("#kinds >> text=instructor")
    page.fill("#search", worst["class_a"].lower())
    page.locator(".meeting.clash", has_text=worst["class_a"]).locator("a").first.click()
    assert worst["class_b"] in page.inner_text("tr:target")
    page.locator("tr:target a").last.click()
    page.wait_for_selector(f"#grids h3 >> text=Course {worst['class_b'].split('-')[0]}")
    assert page.locator(".heat tbody tr").count() == 35 and page.locator(".curve path").count() == 1


def test_it_reads_on_a_phone_and_prints_every_week(open_report, faculty):
    page = open_report(faculty)
    page.set_viewport_size({"width": 375, "height": 700})
    assert page.evaluate("document.documentElement.scrollWidth") <= 375
    page.check("#every")
    page.emulate_media(media="print")
    assert page.locator("article").count() == 35 and not page.is_visible("nav")


def test_users_text_stays_text(open_report, tables):
    name = "</script><script>document.title='x'</script><b>"
    folder = tables(
        courses=f"course,title\n{name},<i>\nB,",
        rooms=f"room\n{name}\nS",
        times=periods(1),
        enrollments=f"student,course\n<u>,{name}\n<u>,B",
    )
    softtt("solve", folder)
    page = open_report("solution.json", "--with-students")
    page.click("#kinds >> text=student")
    assert page.title().startswith("Timetable") and page.locator("script").count() == 2
    assert (
        name in page.inner_text("#clashes")
        and name in page.inner_text("#grids")
        and "<u>" in page.inner_text("#grids h3")
    )


def test_a_groups_week_and_all_rooms_of_a_day(open_report):
    page = open_report(saved(*year()))
    page.click("#kinds >> text=group")
    page.fill("#search", "Ya")
    assert page.locator("#grids .meeting b").all_inner_texts() == ["M#1", "P-1", "M#2"]
    assert page.locator("#master .booking:not(.blocked) b").all_inner_texts() == ["M#1", "P-1"]
    assert page.locator("#master .blocked").count() == 2
    page.click("text=All days")
    assert page.locator("#master thead th:first-child").all_inner_texts() == ["Sun", "Mon"]


def test_a_bad_week_leads_to_its_grid_which_prints_alone(open_report):
    page = open_report(saved(*year()))
    page.click("#worst-weeks >> text=group Yb")
    page.wait_for_selector("#grids h3 >> text=Group Yb")
    page.evaluate("() => { window.print = () => {}; }")
    page.click("#weeks .print")
    page.emulate_media(media="print")
    assert page.is_visible("#grids") and not page.is_visible("#summary") and not page.is_visible("#master")
    page.evaluate("dispatchEvent(new Event('afterprint'))")
    assert page.is_visible("#summary")


def test_a_crowded_week_becomes_a_table_and_one_week_can_be_picked(open_report):
    times = {name: at("Mon", 9, weeks=1 << week) for week, name in enumerate("ABC")}
    classes = [lesson(name, times={time: 0}, rooms={"R": 0}, groups=["G"]) for name, time in times.items()]
    problem = Problem(
        term=Term(weeks=3, start="2027-01-11"), rooms=[Room(id="R")], groups=[Group(id="G")], classes=classes
    )
    page = open_report(
        saved(problem, Timetable({name: Placement(time, "R") for name, time in times.items()}))
    )
    assert page.locator(".crowded td .meeting b").all_inner_texts() == ["A", "B", "C"]
    page.select_option("#all-rooms .term-week", label="Week 2, from 2027-01-18")
    assert page.locator(".week .meeting b, .booking b").all_inner_texts() == ["B", "B"]
    assert page.inner_text("#grids h3") == "Room R Week 2, from 2027-01-18"


def test_a_term_with_nothing_to_place_has_a_page(open_report):
    problem = Problem(classes=[], unscheduled=[{"class": "Thesis", "course": "Thesis"}])
    assert "Thesis" in open_report(saved(problem, Timetable())).inner_text("#unscheduled")


def test_a_room_that_is_closed_or_whose_whole_is_in_use_is_not_drawn_empty(open_report, tables):
    folder = tables(
        courses="course,days,start,end,room\nA,Tue,9:00,11:00,Aula",
        rooms="room,parent\nAula,\nFront,Aula\nAttic,\nCellar,",
        preferences="room,days,start,end,weeks,penalty\nAttic,Tue,10:00,13:00,2,prohibited",
        settings="[term]\nweeks = 2",
    )
    page = open_report(pinned(folder))
    assert [squeezed(text) for text in page.locator("#master td").all_inner_texts()] == [
        *("A 09:00-11:00", "A in Aula", "Closed weeks 2", ""),
    ]
    shades = page.locator(".heat tbody i").evaluate_all("hours => hours.map(hour => hour.className)")
    assert shades == ["u5", "u5", "u5", "u5", "u0", "closed", "u0", "u0"]
    page.check("#every")
    for label in page.locator("#grids .meeting b").all():  # A grid has no inner text until it is drawn.
        label.scroll_into_view_if_needed()
        page.wait_for_function("label => label.innerText", arg=label.element_handle())
    assert page.locator("#grids .meeting b").all_inner_texts() == ["A", "A in Aula", "Closed"]
    page.select_option("#weeks .term-week", label="Week 1")
    assert page.locator(".meeting.closed, .booking.closed").count() == 0


def test_a_meeting_that_hides_some_of_its_lines_is_marked(open_report, tables):
    courses = (
        "course,title,instructor,days,start,end,room\nA,Law,Kim,Mon,9:00,9:30,R\nB,Tax,Kim,Mon,10:00,13:00,R"
    )
    page = open_report(pinned(tables(courses=courses)))
    page.wait_for_selector(".meeting.cut")
    assert page.locator(".meeting.cut b").all_inner_texts() == ["A"]
