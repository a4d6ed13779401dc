import pytest
from hypothesis import given
from hypothesis import strategies as st

from soft_tt import InputError
from soft_tt.formats.tables.readers.rules import parse_rule
from soft_tt.formats.values import cells
from soft_tt.formats.values.days import parse_days
from soft_tt.formats.values.times import parse_clock, parse_durations, parse_span
from soft_tt.formats.values.weeks import parse_weeks
from soft_tt.model.kinds import Kind
from soft_tt.model.times import clock, day_names, week_numbers, week_ranges

DAYS = {
    "Mon Wed Fri": [
        "MWF",
        "mwf",
        "M/W/F",
        "MoWeFr",
        "Mon, Wed & Fri",
        "monday,wednesday,friday",
        "Mon-Wed-Fri",
        "MonWedFri",
    ],
    "Tue Thu": ["TTh", "TR", "TuTh", "Tues. and Thurs.", "T Th", "Tue\nThu", "TTH"],
    "Mon Tue Wed Thu Fri": ["MTWRF", "MTWThF", "Mon-Fri", "Monday to Friday", "M–F", "MTWTF", "weekdays"],
    "Mon Wed Thu Fri": ["MWTHF"],
    "Sat Sun": ["SaSu", "Sat;Sun"],
}


@pytest.mark.parametrize(
    ("expected", "text"), [(days, text) for days, texts in DAYS.items() for text in texts]
)
def test_days(expected, text):
    assert day_names(parse_days(text)) == expected.split()


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        *(
            (text, "09:30")
            for text in (
                "9:30",
                "09:30:00",
                "9.30",
                "0930",
                "9h30",
                "9:30 a.m.",
                "0.3958333",
                "1899-12-30 09:30:00",
            )
        ),
        *((text, "13:30") for text in ("1:30 PM", "1:30pm", "13:30", "1.30 p.m.", "0,5625")),
        ("12:00 AM", "00:00"),
        ("12 pm", "12:00"),
    ],
)
def test_clocks(text, expected):
    assert clock(parse_clock(text)) == expected


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("12:30PM - 1:20PM", (750, 800)),
        ("1:30-2:20 PM", (810, 860)),
        ("11:30–12:20 pm", (690, 740)),
        ("9 to 10", (540, 600)),
    ],
)
def test_a_start_and_an_end_in_one_cell(text, expected):
    assert parse_span(text) == expected


@pytest.mark.parametrize(
    ("text", "expected"),
    [("1-3;5", [1, 2, 3, 5]), ("odd", [1, 3, 5]), ("Even", [2, 4]), ("weeks 2 – 3", [2, 3]), ("4.0", [4])],
)
def test_weeks(text, expected):
    assert week_numbers(parse_weeks(text, 5)) == expected


@pytest.mark.parametrize("text", ["2026-01-07", "07-Jan", "Jan-15", "1/7/2026", "46029", "7.1.2026"])
def test_a_week_range_that_became_a_date_is_called_that(text):
    with pytest.raises(InputError, match="turned into a date"):
        parse_weeks(text, 15)


@pytest.mark.parametrize(
    ("text", "expected"),
    [("30", 30), ("30.0", 30), ("30,0", 30), ("3E+01", 30), ("３０", 30), ("1,200", 1200), ("1 200", 1200)],
)
def test_numbers(text, expected):
    assert cells.parse_number(text) == expected


@pytest.mark.parametrize(
    ("parse", "text"),
    [
        *((parse_days, text) for text in ("Mon-Wed", "TT", "Funday", "8", "from")),
        *((parse_clock, text) for text in ("25:00", "9:75", "9.3", "13:00 am", "soon")),
        *((cells.parse_number, text) for text in ("-1", "2.5", "1.000", "1.200", "1e3", "9999999")),
        *((parse_rule, text) for text in ("min_gap", "same_days(2)", "same_dais", "max_block(60)")),
        (parse_durations, "2"),
    ],
)
def test_what_is_wrong_or_ambiguous_is_refused(parse, text):
    with pytest.raises(InputError):
        parse(text)


def test_lists_and_rules():
    assert cells.parse_list("a;b\nc; a") == cells.parse_list("a, b,c") == ["a", "b", "c"]
    assert cells.parse_list("Teacher, A.; Teacher, B.") == ["Teacher, A.", "Teacher, B."]
    assert parse_rule("Max Breaks (1, 30)") == (Kind.MAX_BREAKS, (1, 30))


@given(st.integers(1, 127), st.integers(1, 2**20 - 1), st.integers(0, 1440))
def test_what_is_written_reads_back(days, weeks, minutes):
    assert parse_days(" ".join(day_names(days))) == days
    assert parse_weeks(week_ranges(weeks), 20) == weeks
    assert parse_clock(clock(minutes)) == minutes


PIECES = [
    *"0129:;,.-–()/ \n²٣MTWRFhap",
    "PM",
    "Mon",
    "Thu",
    "to",
    "odd",
    "min_gap",
    "max_breaks",
    "00",
    "99999",
]
PARSERS = [getattr(cells, name) for name in dir(cells) if name.startswith("parse_") and name != "parse_weeks"]


@pytest.mark.parametrize("parse", [*PARSERS, lambda text: parse_weeks(text, 15)])
@given(st.text(max_size=12) | st.lists(st.sampled_from(PIECES), max_size=8).map("".join))
def test_only_the_input_error_escapes_a_parser(parse, text):
    try:
        parse(text)
    except InputError as error:
        assert error.findings[0].remedy
