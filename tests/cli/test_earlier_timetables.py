"""--from, --resume and diff, when the rows of the courses table have changed."""

import json
from pathlib import Path

import pytest

import soft_tt
from tests.helpers import periods, softtt, softtt_json, squeezed

HEADER = "course,type,instructor,start,class\n"
OLD = "X,lab,P\nX,lab,Q\nX,lab,R\nY,,S"


@pytest.fixture
def term(tables):
    return lambda rows: tables(courses=HEADER + rows, times=periods(5))


@pytest.fixture
def published(term):
    """P, Q, R and S teach at 10, 11, 12 and 13."""
    pinned = "\n".join(f"{row},{10 + n}:00" for n, row in enumerate(OLD.split("\n")))
    softtt("solve", term(pinned), "-o", "pinned/solution.json")
    softtt("solve", term(OLD), "--from", "pinned/solution.json", "-o", "old/solution.json")


def hours(solution):
    return {
        cls.instructors[0]: int(item.start[:2])
        for cls, item in zip(solution.problem.classes, solution.classes)
    }


@pytest.mark.parametrize("file", ["solution.json", "timetable.csv"])
@pytest.mark.parametrize(
    ("rows", "kept", "added", "removed"),
    [
        ("X,lab,Q\nX,lab,R\nY,,S", {"Q": 11, "R": 12, "S": 13}, [], ["X-lab-1"]),
        ("X,lab,R\nY,,S", {"R": 12}, [], ["X-lab-1", "X-lab-2"]),
        ("X,lab,R\nX,lab,P\nX,lab,Q\nY,,S", {"P": 10, "Q": 11, "R": 12}, [], []),
        (OLD.replace("Y,,S", "Y,,T\nY,,S"), {"S": 13}, ["Y-1"], []),
        (OLD.replace("Y,,S", "Y,lab,T\nY,lecture,S"), {"S": 13}, ["Y-lab-1"], []),
        (OLD.replace("Q", "T"), {"T": 11, "R": 12}, [], []),
        ("X,lab,Q\nX,lab,R\nX,lab,T\nY,,S", {"Q": 11, "R": 12}, ["X-lab-3"], ["X-lab-1"]),
        ("X,lab,T,12:00\nX,lab,U,11:00\nY,,S", {"T": 12, "U": 11}, [], ["X-lab-1"]),
    ],
)
def test_classes_keep_their_places_when_default_ids_shift(term, published, file, rows, kept, added, removed):
    result = softtt("solve", term(rows), "--from", f"old/{file}", "--max-moves", 0)
    assert kept.items() <= hours(soft_tt.load_solution("solution.json")).items()
    assert f"0 classes moved, {len(added)} added, {len(removed)} removed" in squeezed(result.stderr)
    assert "unsure" not in result.stderr
    found = softtt_json("diff", f"old/{file}", "solution.json", "--format", "json")
    assert (found["moved"], found["added"], found["removed"]) == ([], added, removed)


def test_resume_and_the_api_match_too(term, published):
    folder, expected = term("X,lab,Q\nX,lab,R\nY,,S"), {"Q": 11, "R": 12, "S": 13}
    assert "X-lab-2 is now X-lab-1" in softtt("solve", folder, "--resume", "old/solution.json").stderr
    for previous in ("old/timetable.csv", soft_tt.load_solution("old/solution.json")):
        assert hours(soft_tt.solve(soft_tt.load(folder), previous=previous)) == expected


def test_given_ids_are_believed_even_where_they_look_like_default_ones(term, published):
    softtt(
        "solve", term("X,lab,Q,,X-lab-1\nX,lab,P,,X-lab-2\nX,lab,R,,X-lab-9"), "--from", "old/solution.json"
    )
    found = softtt_json("diff", "old/solution.json", "solution.json", "--format", "json")
    assert found["instructors_changed"] == [
        {"class": "X-lab-1", "from": ["P"], "to": ["Q"]},
        {"class": "X-lab-2", "from": ["Q"], "to": ["P"]},
    ]
    assert (found["moved"], found["added"]) == ([], ["X-lab-9"])


def test_a_guess_is_called_one(term):
    softtt("solve", term("X,lab,P\nX,lab,P\nX,lab,P"), "-o", "old/solution.json")
    assert (
        "unsure"
        not in softtt("solve", term("X,lab,P\nX,lab,P\nX,lab,P"), "--from", "old/timetable.csv").stderr
    )
    fewer = term("X,lab,P\nX,lab,P")
    assert "2 earlier classes is unsure" in softtt("solve", fewer, "--from", "old/solution.json").stderr
    assert "unsure" in soft_tt.solve(soft_tt.load(fewer), previous="old/solution.json").moved[-1]
    Path("bare.csv").write_text("class,days,start\nX-lab-1,Mon,9:00\nX-lab-2,Mon,10:00\nX-lab-3,Mon,11:00")
    assert "unsure" in softtt("solve", term("X,lab,Q\nX,lab,R"), "--from", "bare.csv").stderr


def test_students_and_lengths_follow_their_section(tables):
    def folder(rows):
        students = "student,course\n" + "".join(f"S{n},X\n" for n in range(3))
        return tables(courses=f"course,instructor,duration,size\n{rows}", enrollments=students)

    softtt("solve", folder("X,P,50,1\nX,Q,100,2"), "-o", "old/solution.json")
    old = soft_tt.load_solution("old/solution.json").classes
    rows = "".join(f"{item.id},{item.days[0]},{item.start},{who}\n" for item, who in zip(old, "PQ"))
    Path("old/bare.csv").write_text(f"class,days,start,instructor\n{rows}")
    softtt("solve", folder("X,R,50,3\nX,P,50,1\nX,Q,100,2"), "--from", "old/bare.csv", "--max-moves", 0)
    new = soft_tt.load_solution("solution.json").classes
    assert [(item.end, item.students) for item in new[1:]] == [(item.end, item.students) for item in old]
    assert (
        softtt_json("diff", "old/solution.json", "solution.json", "--format", "json")["students_affected"]
        == []
    )


@pytest.mark.parametrize("file", ["solution.json", "timetable.csv"])
def test_diff_lists_changed_instructors_by_class(term, file):
    softtt("solve", term("X,lab,P,9:00\nX,lab,Q,10:00\nY,,R,9:00"), "-o", "a/solution.json")
    softtt("solve", term("X,lab,Q,9:00\nX,lab,P,10:00\nY,,,11:00"), "-o", "b/solution.json")
    text = squeezed(softtt("diff", f"a/{file}", f"b/{file}").stdout)
    assert "1 class moved" in text and "Y Mon 09:00-09:50 Mon 11:00-11:50" in text
    assert "X-lab-1 P Q X-lab-2 Q P Y R nobody" in text
    assert ("Costs are compared only" in text) == (file == "timetable.csv")


def test_diff_compares_only_what_both_files_say(tables):
    folder = tables(courses="course,days,start,duration\nA,Mon,9:00,75\nB,Tue,9:00,75", rooms="room\nR")
    softtt("solve", folder)
    Path("bare.csv").write_text("course,days,start\nA,Mon,9:00\nB,Wed,9:00")
    for new in ("timetable.csv", "solution.json"):
        found = softtt_json("diff", "bare.csv", new, "--format", "json")
        assert found["moved"] == [{"class": "B", "from": "Wed 09:00", "to": "Tue 09:00"}]
        assert found["change_in_total"] is None and not found["added"]


def test_diff_reads_edited_solutions_and_those_of_itc_2019(tables):
    folder = tables(courses="course,days,start\nA,Mon,9:00")
    softtt("solve", folder)
    softtt("export", "solution.json", "-o", "a.xml")
    assert "--problem" in softtt("diff", "a.xml", "a.xml", status=2).stderr
    for arguments in (["a.xml", "--problem", folder], ["solution.json"]):
        assert "0 classes moved, 0 added" in softtt("diff", "a.xml", *arguments).stdout
    document = json.loads(Path("solution.json").read_text())
    document["classes"][0]["days"] = ["Fri"]
    Path("edited.json").write_text(json.dumps(document))
    assert "Fri 09:00-09:50" in softtt("diff", "solution.json", "edited.json").stdout
    Path("cut.json").write_text("{")
    assert "cut short" in softtt("diff", "solution.json", "cut.json", status=2).stderr


@pytest.mark.parametrize("file", ["solution.json", "timetable.csv"])
@pytest.mark.parametrize("added", ["", "\nX,P"])
@pytest.mark.parametrize("left", ["R1", "R2"])
def test_like_sections_keep_their_ids_when_one_loses_its_room(tables, file, added, left):
    pinned = tables(courses="course,instructor,room\nX,P,R1\nX,P,R2", rooms="room\nR1\nR2")
    softtt("solve", pinned, "-o", "old/solution.json")
    folder = tables(courses=f"course,instructor\nX,P\nX,P{added}", rooms=f"room\n{left}")
    messages = squeezed(softtt("solve", folder, "--from", f"old/{file}").stderr)
    assert "1 class moved" in messages and "is now" not in messages


def test_diff_knows_people_and_classes_however_two_tables_spell_them(tables):
    Path("a.csv").write_text("class,days,start,Faculty\nX-lab-1,Mon,9:00,Ann Lee\nX-lab-2,Tue,9:00,Hire")
    Path("b.csv").write_text(
        'class,course,type,days,start,instructor\nX-lab-1,X,lab,Tue,9:00,\nX-lab-2,X,lab,Mon,9:00,"Lee,Ann;"'
    )
    found = softtt_json("diff", "a.csv", "b.csv", "--format", "json")
    assert (found["removed"], found["instructors_affected"]) == (["X-lab-2"], ["Hire"])
    folder = tables(courses="course,type\nX,lab\nX,lab", settings='[files]\nnobody = ["Hire"]')
    found = softtt_json("diff", "a.csv", "b.csv", "--problem", folder, "--format", "json")
    assert not found["moved"] + found["instructors_affected"]
