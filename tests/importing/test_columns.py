"""What each column of an office's file is taken for."""

from collections import Counter

import pytest

from tests.helpers import softtt, solved
from tests.importing.exports import Imported, refusal, save


def classes_by_course(imported):
    return Counter(
        course for course, _ in {(row["course"], row["class"]) for row in imported.table("courses")}
    )


@pytest.mark.parametrize("flags", [(), ("--column", "course=학수번호")])
def test_sections_at_one_hour_stay_apart_under_korean_headings(flags):
    imported = Imported(
        """
        학수번호,과목명,분반,학점,교수명,강의시간
        ECO2011,미시경제학,001,3,김하늘,금10:00-11:30
        ECO2011,미시경제학,002,3,박지우,금10:00-11:30
        ECO3024,재정학,001,2,김하늘,수15:00-16:30
        STA1005,기초통계,001,3,최민재,월15:00-16:30
        """,
        *flags,
    )
    assert imported.meetings == [
        "ECO2011 | Fri 10:00-11:30 | 김하늘",
        "ECO2011 | Fri 10:00-11:30 | 박지우",
        "ECO3024 | Wed 15:00-16:30 | 김하늘",
        "STA1005 | Mon 15:00-16:30 | 최민재",
    ]
    assert classes_by_course(imported) == {"ECO2011": 2, "ECO3024": 1, "STA1005": 1}


@pytest.mark.parametrize(("code", "section"), [("Cód.", "Secc."), ("Clave", "Sec"), ("Codigo", "Paralelo")])
def test_a_column_of_codes_names_the_course_and_short_headings_are_known(code, section):
    imported = Imported(
        f"""
        Curso,{code},{section},Docente,Aula,Horario
        Topografía,IC340,M,Rosa Quispe,P-21,JU 16-18
        Topografía,IC340,N,Rosa Quispe,P-21,MA 16-18
        Seminario,IC480,M,Julio Paz,P-30,VI 11-13
        Seminario,IC490,M,Julio Paz,P-30,LU 11-13
        """
    )
    assert classes_by_course(imported) == {"IC340": 2, "IC480": 1, "IC490": 1}
    assert imported.meetings == [
        "IC340 | Thu 16:00-18:00 in P-21 | Rosa Quispe",
        "IC340 | Tue 16:00-18:00 in P-21 | Rosa Quispe",
        "IC480 | Fri 11:00-13:00 in P-30 | Julio Paz",
        "IC490 | Mon 11:00-13:00 in P-30 | Julio Paz",
    ]


@pytest.mark.parametrize("flags", [(), ("--column", "days=Thứ", "--column", "room=Phòng học")])
def test_weeks_classes_and_cancellations_are_found_under_vietnamese_headings(flags):
    imported = Imported(
        """
        Mã học phần,Mã lớp,Phòng học,Tuần học,Thứ,Thời gian,Trạng thái
        EE2040,51310,D5-204,1-6,4,1300-1530,Đang mở
        EE2040,51311,D5-204,"7,9-15",4,1300-1530,Đang mở
        EE3100,51312,D5-204,1-15,4,1300-1530,Hủy
        EE3280,51313,D9-301,"2,6,10",6,0645-0915,Đang mở
        EE4000,51314,D9-301,4-12,2,0645-0915,Đang mở
        """,
        *flags,
    )
    assert imported.meetings == [
        "EE2040 | Wed 13:00-15:30 weeks 1-6 in D5-204",
        "EE2040 | Wed 13:00-15:30 weeks 7;9-15 in D5-204",
        "EE3280 | Fri 06:45-09:15 weeks 2;6;10 in D9-301",
        "EE4000 | Mon 06:45-09:15 weeks 4-12 in D9-301",
    ]
    assert classes_by_course(imported) == {"EE2040": 2, "EE3280": 1, "EE4000": 1}
    assert not imported.faults


def test_a_row_without_a_course_number_joins_the_course_with_its_title():
    imported = Imported(
        """
        Subject,Number,Section,Title,Days,Time,Room
        LIN,240,01,Phonetics,TR,10:00-11:20,Booth 3
        PHI,305,01,Logic,MW,12:00-13:20,Booth 3
        LIN,,02,Phonetics,MW,15:00-16:20,Booth 6
        """
    )
    assert classes_by_course(imported) == {"LIN 240": 2, "PHI 305": 1}
    assert "Row 4 has no course number, and is read as LIN 240" in imported.said


def test_a_row_without_a_course_number_is_named_where_no_course_has_its_title():
    imported = Imported(
        """
        Subject,Number,Section,Title,Days,Time,Room
        LIN,240,01,Phonetics,TR,10:00-11:20,Booth 3
        LIN,,01,Field Methods,MW,15:00-16:20,Booth 6
        PHI,305,01,Logic,MW,12:00-13:20,Booth 3
        """
    )
    assert len(imported.meetings) == 3
    assert "Row 3 has no course number" in imported.said


@pytest.mark.parametrize("blank", ["NULL", "null", "(null)", "\\N"])
def test_a_databases_word_for_nothing_is_a_blank(blank):
    imported = Imported(
        f"""
        Course,Instructor,Room,Days,Start,End
        SOC210,{blank},{blank},Thu,16:00,17:30
        SOC220,{blank},{blank},Thu,16:30,18:00
        SOC230,Lia Kern,Annex 9,Fri,16:00,17:30
        SOC240,Lia Kern,Annex 9,Mon,16:00,17:30
        SOC900,Lia Kern,{blank},{blank},{blank},{blank}
        """
    )
    assert imported.meetings == [
        "SOC210 | Thu 16:00-17:30",
        "SOC220 | Thu 16:30-18:00",
        "SOC230 | Fri 16:00-17:30 in Annex 9 | Lia Kern",
        "SOC240 | Mon 16:00-17:30 in Annex 9 | Lia Kern",
    ]
    assert imported.unscheduled == ["SOC900"]
    assert not imported.faults


LIST_WITHOUT_HOURS = """
    Lecturer,Module code,Module title,Students
    Wen Zhao,AGR14,Soils,48
    Wen Zhao,AGR27,Irrigation,16
    Pia Holm,AGR33,Orchards,22
    """


def test_a_list_without_times_or_hours_is_asked_for_its_hours():
    said = refusal(LIST_WITHOUT_HOURS)
    assert "No column gives weekly hours" in said
    assert said.endswith("softtt import export.csv -o out --hours 3")


@pytest.mark.parametrize(("flags", "minutes"), [(["--yes"], 180), (["--hours", 2], 120)])
def test_a_list_without_times_becomes_tables_that_can_be_solved(flags, minutes):
    softtt("import", save(LIST_WITHOUT_HOURS), "-o", "out", *flags)
    taught = Counter()
    for cls in solved("out")["classes"]:
        start, end = (int(cls[edge][:2]) * 60 + int(cls[edge][3:]) for edge in ("start", "end"))
        taught[cls["course"]] += (end - start) * len(cls["days"])
    assert taught == dict.fromkeys(["AGR14", "AGR27", "AGR33"], minutes)
