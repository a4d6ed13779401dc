"""Days, dates and weeks as offices write them, in exports that need no answer."""

from datetime import date
from pathlib import Path

import pytest

from tests.formats.sheets.workbooks.books import Number, write_book
from tests.helpers import solved, write_tables
from tests.importing.exports import Imported, refusal


def one_class_a_day(names):
    rows = [f"LAW{200 + number},{name},14:00,15:30,Moot Hall\n" for number, name in enumerate(names)]
    return "Course,Day,Start,End,Room\n" + "".join(rows)


def meetings_on(days):
    return [f"LAW{200 + number} | {day} 14:00-15:30 in Moot Hall" for number, day in enumerate(days.split())]


def book_of_dates(heading, code, *dates):
    """`code` is a number format, or the number of a built-in one."""
    rows = [
        [f"NUR{20 + number}", Number((day - date(1899, 12, 30)).days, code, ""), "13:15", "16:00", "Ward 4"]
        for number, day in enumerate(dates)
    ]
    return Path(write_book("rota.xlsx", Rota=[["Course", heading, "Start", "End", "Room"], *rows]))


@pytest.mark.parametrize("friday", ["Jum'at", "Jum’at", "jum`at", "Jumat"])
def test_an_apostrophe_in_a_days_name_is_passed_over(friday):
    assert Imported(one_class_a_day(["Kamis", friday, "Sabtu", "Senin"])).meetings == meetings_on(
        "Thu Fri Sat Mon"
    )


@pytest.mark.parametrize("is_language_given", [False, True])
@pytest.mark.parametrize(
    ("language", "names", "days"),
    [
        ("sk", ["pi", "št", "st", "po"], "Fri Thu Wed Mon"),
        ("sk", ["ŠT", "ST", "UT", "PI"], "Thu Wed Tue Fri"),
    ],
)
def test_days_that_differ_only_by_an_accent_stay_apart(language, names, days, is_language_given):
    flags = ["--language", language] * is_language_given
    assert Imported(one_class_a_day(names), *flags).meetings == meetings_on(days)


@pytest.mark.parametrize("is_language_given", [False, True])
@pytest.mark.parametrize(
    ("language", "names", "days"),
    [
        ("tr", ["Cumartesi", "Cuma", "Pazar", "Pazartesi"], "Sat Fri Sun Mon"),
        ("tr", ["CUMA", "SALI", "PAZARTESİ", "CUMARTESİ"], "Fri Tue Mon Sat"),
        ("vi", ["Thứ Bảy", "Thứ Ba", "Thứ Năm", "Chủ Nhật", "Thứ Hai", "Thứ Sáu"], "Sat Tue Thu Sun Mon Fri"),
    ],
)
def test_a_days_whole_name_wins_over_the_start_of_anothers(language, names, days, is_language_given):
    flags = ["--language", language] * is_language_given
    assert Imported(one_class_a_day(names), *flags).meetings == meetings_on(days)


@pytest.mark.parametrize("flags", [(), ("--language", "fa")])
@pytest.mark.parametrize("gap", [" ", "\u200c", ""])
def test_a_day_in_two_words_is_one_day(gap, flags):
    names = [f"پنج{gap}شنبه", f"چهار{gap}شنبه", "شنبه", f"دو{gap}شنبه"]
    imported = Imported(one_class_a_day(names), *flags)
    assert imported.meetings == meetings_on("Thu Wed Sat Mon")
    assert not imported.faults


@pytest.mark.parametrize("flags", [(), ("--language", "pt")])
def test_months_are_read_in_the_language_of_the_days(flags):
    imported = Imported(
        """
        Course,Day,Start,End,Room,Start date,End date
        DIR210,Sexta,19:00,20:40,Sala 8,04-out-2027,11-fev-2028
        DIR220,Quarta,19:00,20:40,Sala 8,18-out-2027,11-fev-2028
        DIR230,Terça,19:00,20:40,Sala 9,04-out-2027,29-out-2027
        """,
        *flags,
    )
    assert "19 weeks from 2027-10-04" in imported.said
    assert imported.meetings == [
        "DIR210 | Fri 19:00-20:40 in Sala 8",
        "DIR220 | Wed 19:00-20:40 weeks 3-19 in Sala 8",
        "DIR230 | Tue 19:00-20:40 weeks 1-4 in Sala 9",
    ]


@pytest.mark.parametrize("code", ["ddd d", "dddd dd", "d ddd", 34, 35])
def test_a_date_stays_a_date_unless_only_its_weekday_is_shown(code):
    imported = Imported(book_of_dates("Date", code, date(2028, 9, 7), date(2028, 9, 21), date(2028, 9, 29)))
    assert "4 weeks from 2028-09-07" in imported.said
    assert imported.meetings == [
        "NUR20 | Thu 13:15-16:00 weeks 1 in Ward 4",
        "NUR21 | Thu 13:15-16:00 weeks 3 in Ward 4",
        "NUR22 | Fri 13:15-16:00 weeks 4 in Ward 4",
    ]
    assert not imported.faults


@pytest.mark.parametrize("code", ["aaa", "aaaa", "dddd"])
def test_a_date_shown_as_its_weekday_alone_is_that_weekday(code):
    assert Imported(book_of_dates("Day", code, date(2028, 9, 7), date(2028, 9, 22))).meetings == [
        "NUR20 | Thu 13:15-16:00 in Ward 4",
        "NUR21 | Fri 13:15-16:00 in Ward 4",
    ]


@pytest.mark.parametrize("flags", [(), ("--column", "when=Schedule")])
@pytest.mark.parametrize("heading", ["Final exam", "Дата экзамена"])
def test_the_dates_of_exams_are_not_those_of_weekly_meetings(heading, flags):
    imported = Imported(
        f"""
        Course,{heading},Schedule
        VET310,2028-01-17 09:00-12:00,Thu 14:00-15:45 Barn 2
        VET320,2028-01-19 13:00-16:00,Fri 08:15-10:00 Barn 2
        VET330,2028-01-24 09:00-12:00,Thu 10:15-12:00 Barn 5
        """,
        *flags,
    )
    assert imported.meetings == [
        "VET310 | Thu 14:00-15:45 in Barn 2",
        "VET320 | Fri 08:15-10:00 in Barn 2",
        "VET330 | Thu 10:15-12:00 in Barn 5",
    ]


def test_dates_and_hours_under_an_unknown_heading_are_likeliest_to_be_exams():
    text = """
        Course,Lokapróf,Schedule
        VET310,2028-01-17 09:00-12:00,Thu 14:00-15:45 Barn 2
        VET320,2028-01-19 13:00-16:00,Fri 08:15-10:00 Barn 2
        """
    assert refusal(text).endswith("--column 'ignore=Lokapróf'")
    assert Imported(text, "--yes").meetings == [
        "VET310 | Thu 14:00-15:45 in Barn 2",
        "VET320 | Fri 08:15-10:00 in Barn 2",
    ]


DOTTED_WEEKS = """
    Course,Days,Start,End,Room,Weeks
    MUS11,Fri,15:00,17:00,Studio,1.4
    MUS12,Fri,15:00,17:00,Studio,"2,3"
    MUS13,Fri,15:00,17:00,Studio,6.8.10
    MUS14,Tue,15:00,17:00,Studio,3-14
    """


@pytest.mark.parametrize("flags", [(), ("--column", "weeks=Weeks")])
def test_dots_between_weeks_are_read_as_commas_and_that_is_said(flags):
    imported = Imported(DOTTED_WEEKS, *flags)
    assert imported.meetings == [
        "MUS11 | Fri 15:00-17:00 weeks 1;4 in Studio",
        "MUS12 | Fri 15:00-17:00 weeks 2-3 in Studio",
        "MUS13 | Fri 15:00-17:00 weeks 6;8;10 in Studio",
        "MUS14 | Tue 15:00-17:00 weeks 3-14 in Studio",
    ]
    assert "'1.4' is read as the weeks 1,4" in imported.said


def test_the_meetings_of_a_part_week_move_with_their_class():
    imported = Imported(
        """
        Course,Instructor,Days,Start,End,Room,Start Date,End Date
        ARC 51,Una Birch,TR,08:30,09:45,Loft,2028-01-10,2028-02-16
        ARC 52,Tom Reed,TR,08:30,09:45,Loft,2028-02-17,2028-03-31
        ARC 60,Joy Amar,TR,14:00,15:15,Shed,2028-01-10,2028-03-31
        ARC 70,Max Dunn,F,16:00,17:15,Shed,2028-01-10,2028-03-31
        """
    )
    write_tables(
        imported.folder,
        preferences="instructor,start,end,penalty\nUna Birch,07:00,11:00,9\nTom Reed,07:00,11:00,9\n",
    )
    classes = solved("out", "--resume", "out/timetable.csv")["classes"]

    def held(course):
        lessons = [cls for cls in classes if cls["course"] == course]
        assert {cls["start"] for cls in lessons} == {"14:00"}
        assert len({cls["room"] for cls in lessons}) == 1
        return {(week, day) for cls in lessons for week in cls["weeks"] for day in cls["days"]}

    assert held("ARC 51") == {(week, day) for week in range(1, 6) for day in ("Tue", "Thu")} | {(6, "Tue")}
    assert held("ARC 52") == {(week, day) for week in range(7, 13) for day in ("Tue", "Thu")} | {(6, "Thu")}


@pytest.mark.parametrize(("numbers", "days"), [("2 4 7", "Mon Wed Sat"), ("2 3 5", "Mon Tue Thu")])
def test_vietnamese_days_are_counted_from_monday_as_2(numbers, days):
    assert Imported(one_class_a_day(numbers.split()).replace("Day", "Thứ")).meetings == meetings_on(days)


@pytest.mark.parametrize("flags", [(), ("--language", "vi")])
def test_a_few_days_of_two_short_words_are_not_taken_for_codes(flags):
    names = ["Thứ Bảy", "Thứ Ba", "Thứ Năm", "Thứ Hai"]
    assert Imported(one_class_a_day(names), *flags).meetings == meetings_on("Sat Tue Thu Mon")


def test_a_column_of_weeks_that_is_read_is_not_said_to_be_ignored():
    assert "is ignored" not in Imported(DOTTED_WEEKS).said


def test_the_last_date_of_a_weekly_class_may_stand_far_from_its_first():
    text = """
        Asignatura,Fecha Desde,Horario,Fecha Hasta
        ART 100,2027-03-02,Tue Fri 08:30 - 09:50,2027-03-26
        ART 200,2027-03-04,Thu 08:30 - 09:50,2027-03-11
        """
    assert Imported(text).meetings == ["ART 100 | Tue Fri 08:30-09:50", "ART 200 | Thu 08:30-09:50 weeks 1-2"]
