import csv
import io
import json
import shlex
from pathlib import Path

import pytest

import soft_tt
from soft_tt.reports.terminal import make_console, print_table, table
from tests.helpers import enrolments, periods, softtt, softtt_json, squeezed


def test_the_report_fits_a_screen_and_leads_with_what_matters(faculty, monkeypatch):
    monkeypatch.chdir(faculty.parent)
    lines = softtt("report", faculty.name).stdout.splitlines()
    assert len(lines) <= 24 and max(map(len, lines)) <= 80
    leads = [
        "Feasible",
        "Students with a clash",
    ]
    assert all(line.startswith(lead) for line, lead in zip(lines, leads))
    assert any(line.startswith("Worst clashes") for line in lines)
    assert lines[-1].startswith("Next: see what a move would cost: softtt explain")


def test_the_papers_figures_are_only_under_all(faculty):
    brief, everything = (softtt("report", faculty, *flags).stdout for flags in ([], ["--all"]))
    for name in ("Fuzzy level", "Joint enrollments violated", "Initial preferences violated"):
        assert name in everything and name.lower() not in brief.lower()


def test_the_summary_explains_the_total_and_its_next_steps_run(tables):
    folder = tables(
        courses="course\nA\nB",
        times=periods(1),
        enrollments=enrolments(A_B=3),
        settings="[weights]\nstudent = 5",
    )
    said = softtt("solve", folder, "-o", "my term/solution.json").stderr
    assert "Total cost 15 penalty points: lower is better" in squeezed(said)
    assert "conflicts 15 3 cases of a student in clashing classes (3 x 5)" in squeezed(said)
    said += softtt("report", "my term/solution.json").stdout
    commands = [
        shlex.split(line.partition(": softtt ")[2]) for line in said.splitlines() if ": softtt " in line
    ]
    assert [command[0] for command in commands] == ["report", "export", "explain"]
    for command in commands:
        softtt(*command)
    assert "--time-limit" not in said  # it is optimal


def test_a_class_of_several_lessons_is_one_class(tables):
    said = softtt("solve", tables(courses="course,lessons\nA,3x50\nB,1x50")).stderr
    assert "2 classes (4 lessons) placed" in said


def test_every_format_accounts_for_the_whole_total(faculty):
    data = softtt_json("report", faculty, "--format", "json")
    printed = softtt("report", faculty, "--format", "csv").stdout
    assert printed == faculty.with_name("violations.csv").read_text()
    assert sum(int(row["cost"]) for row in csv.DictReader(io.StringIO(printed))) == data["score"]["total"]
    everything = softtt("report", faculty, "--all").stdout
    assert all(pair["class_a"] in everything and pair["class_b"] in everything for pair in data["conflicts"])


@pytest.mark.parametrize("kind", ["room", "instructor", "course", "student"])
def test_a_week_shows_its_classes_and_no_others(faculty, kind):
    solution = soft_tt.load_solution(faculty)
    keys = {
        item.id: {
            "room": [item.room],
            "instructor": cls.instructors,
            "course": [item.course],
            "student": item.students,
        }[kind]
        for item, cls in zip(solution.classes, solution.problem.classes)
    }
    wanted = keys["CS102"][0]
    grid = softtt("report", faculty, f"--{kind}", wanted.lower()).stdout.split("! marks")[0].split("\n", 1)[1]
    assert set(grid.replace("!", " ").replace("│", " ").split()) & keys.keys() == {
        name for name in keys if wanted in keys[name]
    }
    assert "there is no" in softtt("report", faculty, f"--{kind}", "nobody", status=2).stderr


def test_explain_gives_each_times_cost_or_what_forbids_it(tables):
    folder = tables(
        courses="course,instructor,start\nA,T,\nB,,9:00\nC,T,10:00",
        times=periods(5),
        enrollments=enrolments(A_B=4),
        preferences="course,start,end,penalty\nA,12:00,13:00,2\nA,13:00,,prohibited",
    )
    softtt("solve", folder)
    text = squeezed(softtt("explain", "solution.json", "A").stdout)
    for phrase in (
        "Mon 09:00-09:50 +4 B (4)",
        "instructor T teaches A and C",
        "Mon 11:00-11:50 now",
        "preferences.csv, row 3",
        "A to Mon 12:00-12:50 +2",
    ):
        assert phrase in text
    assert [
        move["total"] for move in softtt_json("explain", "solution.json", "A", "--format", "json")["moves"]
    ] == [2, 4]


def test_markup_and_control_characters_stay_text(tables):
    name = "[red]A:smile:\x1b[2J"
    folder = tables(
        courses=f"course,title,odd\x07\n{name},\x9b[/],1\nB,,",
        times=periods(1),
        enrollments=f"student,course\n1,{name}\n1,B",
    )
    outputs = [softtt("solve", folder).stderr]
    for arguments in (["report"], ["report", "--all"], ["report", "--student", "1"], ["explain", name]):
        outputs.append(softtt(arguments[0], "solution.json", *arguments[1:]).stdout)
    assert not any(control in output for output in outputs for control in "\x1b\x07\x9b")
    assert "[red]A:smile:\\x1b[2J" in outputs[1]


@pytest.mark.parametrize("arguments", [["report"], ["report", "--room", "L1"], ["explain", "CS102"]])
def test_a_narrow_terminal(faculty, monkeypatch, arguments):
    """L1 is the only room with computers, so every timetable uses it."""
    monkeypatch.setenv("COLUMNS", "40")
    assert 20 < max(map(len, softtt(arguments[0], faculty, *arguments[1:]).stdout.splitlines())) <= 40


@pytest.mark.parametrize("longest", [10, 100])
def test_a_long_table_looks_like_a_short_one(longest):
    headings = ["Name", ">cost", "note"]
    rows = [("数学\x1b[b]", 1200, "x" * longest), *((f"E{number}", number, "") for number in range(300))]
    quick, usual = io.StringIO(), io.StringIO()
    print_table(make_console(quick), headings, rows)
    make_console(usual).print(table(headings, rows))
    assert quick.getvalue() == usual.getvalue()


@pytest.mark.parametrize(
    ("share", "expected"),
    [
        (0, "No bound above 0 is proved, so the lowest possible total is unknown."),
        (0.4, "(the bound), but that is too low to tell how good this one is."),
        (0.9, "(the bound), so at most"),
    ],
)
def test_only_a_bound_near_the_total_is_given_as_a_gap(faculty, share, expected):
    solution = json.loads(faculty.read_text())
    solution["score"]["lower_bound"] = int(share * solution["score"]["total"])
    Path("bounded.json").write_text(json.dumps(solution))
    softtt("report", "bounded.json", "--format", "html", "-o", "report.html")
    for text in (softtt("report", "bounded.json").stdout, Path("report.html").read_text()):
        assert expected in squeezed(text) and ("can be saved" in squeezed(text)) == (share > 0.5)
