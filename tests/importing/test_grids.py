"""Timetables that are drawn as grids."""

from tests.importing.disguises import write_book
from tests.importing.exports import Imported, refusal

WEEK = """
    Time,Monday,Tuesday,Wednesday
    09:00-10:00,GEO 101 / Dr. Alder / Room 1,,GEO 205 / Dr. Birch / Room 2
    10:00-11:00,GEO 101 / Dr. Alder / Room 1,GEO 310 / Dr. Cedar / Room 2,
    11:00-12:00,Lunch,Lunch,Lunch
    12:00-13:00,,GEO 205 / Dr. Birch / Room 1,
    """


def test_a_repeated_cell_is_one_long_meeting_and_a_break_is_none():
    assert Imported(WEEK).meetings == [
        "GEO 101 | Mon 09:00-11:00 in Room 1 | Dr. Alder",
        "GEO 205 | Tue 12:00-13:00 in Room 1 | Dr. Birch",
        "GEO 205 | Wed 09:00-10:00 in Room 2 | Dr. Birch",
        "GEO 310 | Tue 10:00-11:00 in Room 2 | Dr. Cedar",
    ]


def test_the_hours_may_run_across():
    rows = [line.strip().split(",") for line in WEEK.strip().splitlines()]
    turned = "".join(",".join(column) + "\n" for column in zip(*rows))
    assert Imported(turned, folder="turned").meetings == Imported(WEEK).meetings


def test_sheets_name_the_days_and_merged_cells_last_longer():
    def day(first, second):
        hours = ["08:00-09:00", "09:00-10:00", "10:00-11:00"]
        return [["", "Room 1", "Room 2"], *map(list, zip(hours, first, second))]

    sheets = {
        "Monday": day(["ART 100", "ART 100", ""], ["", "ART 200", "ART 300"]),
        "Friday": day(["", "", "ART 400"], ["ART 500", "", ""]),
    }
    assert Imported(write_book(sheets, merged=[1, 2]), "--yes").meetings == [
        "ART 100 | Mon 08:00-10:00 in Room 1",
        "ART 200 | Mon 09:00-10:00 in Room 2",
        "ART 300 | Mon 10:00-11:00 in Room 2",
        "ART 400 | Fri 10:00-11:00 in Room 1",
        "ART 500 | Fri 08:00-09:00 in Room 2",
    ]


def test_a_cell_that_is_merged_into_the_next_day_meets_on_both():
    rows = [
        ["Day", "Time", "Room 1", "Room 2"],
        ["Monday", "08:00-09:00", "ART 100", "ART 300"],
        ["Monday", "09:00-10:00", "ART 200", ""],
        ["Tuesday", "08:00-09:00", "ART 200", ""],
        ["Tuesday", "09:00-10:00", "", "ART 400"],
    ]
    meetings = Imported(write_book({"Week": rows}, merged=[0, 2]), "--yes").meetings
    assert {"ART 200 | Mon 09:00-10:00 in Room 1", "ART 200 | Tue 08:00-09:00 in Room 1"} <= set(meetings)


def test_text_outside_the_slots_is_a_question():
    text = WEEK.rstrip() + "\n    ,,,\n    ,,,\n    ,,GEO 999 meets at dusk,\n"
    assert "text outside its slots, such as 'GEO 999 meets at dusk'" in refusal(text)


def test_whole_hours_need_no_minutes():
    text = """
        ,Monday,Tuesday
        8 - 9,ART 100,
        9 - 10,,ART 200
        10 - 11,ART 300,
        11 - 12,,
        12 - 13,,ART 400
        """
    assert Imported(text, "--yes").meetings == [
        "ART 100 | Mon 08:00-09:00",
        "ART 200 | Tue 09:00-10:00",
        "ART 300 | Mon 10:00-11:00",
        "ART 400 | Tue 12:00-13:00",
    ]


def test_an_unknown_word_before_the_numbers_of_rooms_is_no_teacher():
    def cell(number):
        return f"ART {number}00\nDrawing\nElm Alder\nStofa {number + 10}"

    rows = [["", "Monday", "Tuesday"], ["9:00-10:00", cell(1), cell(2)], ["10:00-11:00", cell(3), cell(4)]]
    meetings = Imported(write_book({"Week": rows}, merged=[]), "--yes").meetings
    assert meetings[0] == "ART 100 | Mon 09:00-10:00 in Stofa 11 | Elm Alder"


def test_a_column_of_rooms_beside_each_group_is_no_group():
    text = """
        Day,Time,Year 1,Room,Year 2,Room
        Monday,09:00-10:00,Algebra,A101,Optics,B202
        ,10:00-11:00,Mechanics,B202,Statistics,A101
        Tuesday,09:00-10:00,Logic,A101,,
        ,10:00-11:00,,,Acoustics,B202
        """
    meetings = Imported(text, "--yes").meetings
    assert len(meetings) == 6 and "Optics | Mon 09:00-10:00 in B202 | Year 2" in meetings


def test_one_day_without_a_date_does_not_make_a_grid_of_dates_weekly():
    text = """
        ,09:00-10:00,10:00-11:00,11:00-12:00
        Saturday 16.01.2027,ART 100,ART 200,
        Saturday 23.01..2027,ART 300,,ART 200
        Saturday 30.01.2027,ART 100,,
        Saturday,,ART 400,
        """
    assert "'Sat without a date' is not a date" in refusal(text)
    assert "ART 100 | Sat 09:00-10:00 weeks 1;3" in Imported(text, "--yes").meetings


def test_days_may_have_a_day_and_a_month_after_them():
    text = ",Mon 1 Apr,Tue 2 Apr,Wed 3 Apr,Thu 4 Apr\n08H00 - 08H50,ART 100,,,\n09H00 - 09H50,,,,ART 200\n"
    assert Imported(text, "--yes").meetings == ["ART 100 | Mon 08:00-08:50", "ART 200 | Thu 09:00-09:50"]


def test_a_header_that_is_repeated_for_each_day_gives_no_ends():
    text = """
        ,08:00,09:00,10:00,11:00
        Monday,ART 100,,ART 200,
        ,08:00,09:00,10:00,11:00
        Tuesday,,ART 300,,ART 400
        """
    meetings = Imported(text, "--yes").meetings
    assert (meetings[0], meetings[-1]) == ("ART 100 | Mon 08:00-09:00", "ART 400 | Tue 11:00-12:00")
