"""`softtt solve` on small departments that choose their instructors, each with one best answer."""

from pathlib import Path

from tests.helpers import periods, softtt, softtt_json, solved, write_tables

ONE_EACH = "instructor,max_load\nT1,1\nT2,1\nT3,1\n"


def department(**tables):
    return write_tables(Path("dept"), **{"rooms": "room\nR1\nR2\n", "times": periods(2)} | tables)


def instructors(solution):
    entries = [*solution["classes"], *solution.get("unscheduled", ())]
    return {entry["class"]: sorted(entry["instructors"]) for entry in entries}


def outcome(solution):
    return solution["status"], solution["score"]["total"]


def test_a_term_in_which_nothing_meets_is_staffed():
    folder = department(
        courses="course,load,days\nA,1,TBA\nB,1,TBA\n",
        teaching="instructor,course,penalty\nT1,A,0\nT1,B,1\nT2,A,2\nT2,B,9\n",
        instructors=ONE_EACH,
    )
    solution = solved(folder)
    assert outcome(solution) == ("optimal", 3) and solution["classes"] == []
    assert instructors(solution) == {"A": ["T2"], "B": ["T1"]}


def test_two_who_are_needed_share_the_load_and_a_vacancy_is_paid_for():
    folder = department(
        courses="course,load,needs\nLAB,2,2\nB,1,\nC,1,\n",
        teaching="instructor,course,penalty\nT1,LAB,0\nT2,LAB,1\nT3,LAB,5\nT3,B,2\nT3,C,0\n",
        instructors=ONE_EACH,
        settings="[weights]\nunstaffed = 50\n",
    )
    solution = solved(folder)
    assert outcome(solution) == ("optimal", 51)
    assert instructors(solution) == {"LAB": ["T1", "T2"], "B": [], "C": ["T3"]}
    assert all(entry["start"] for entry in solution["classes"])


def test_a_student_teaches_outside_their_own_section():
    folder = department(
        courses="""
            course,class,size,days,start,end
            LAB,LAB,5,Mon,09:00,09:50
            AI,AI-1,5,Mon,09:00,09:50
            AI,AI-2,5,Mon,10:00,10:50
            """,
        teaching="instructor,course,penalty\nS1,LAB,0\nT1,LAB,4\n",
        enrollments="student,course\nS1,AI\n",
    )

    def students(solution):
        return {entry["class"]: entry["students"] for entry in solution["classes"] if entry["students"]}

    softtt("solve", folder, "--iterations", 20_000, "--workers", 1, "-o", "out/solution.json")
    # timetable.csv holds no sectioning, so `check` must find this one again.
    checked = softtt_json("check", folder, "--timetable", "out/timetable.csv", "--format", "json")
    assert outcome(checked) == ("feasible", 0)
    solution = solved(folder)
    assert instructors(solution)["LAB"] == ["S1"] and students(solution) == {"AI-2": ["S1"]}


def test_times_or_instructors_are_kept_and_a_new_instructor_is_a_move():
    folder = department(
        courses="course,load\nA,1\nB,1\n",
        teaching="instructor,course,penalty\nT1,A,0\nT2,A,3\nT2,B,0\nT3,B,2\n",
        preferences="instructor,start,end,penalty\nT1,09:00,10:00,1\nT3,09:00,10:00,4\n",
        instructors=ONE_EACH,
    )
    old = Path("old.csv")
    old.write_text("class,days,start,room,instructor\nA,Mon,09:00,R1,T2\nB,Mon,09:00,R2,T3\n")
    restaffed = solved(folder, "--resume", old, "--keep", "times")
    assert outcome(restaffed) == ("optimal", 1) and instructors(restaffed) == {"A": ["T1"], "B": ["T2"]}
    retimed = solved(folder, "--resume", old, "--keep", "instructors")
    assert outcome(retimed) == ("optimal", 5) and instructors(retimed) == {"A": ["T2"], "B": ["T3"]}
    totals = [solved(folder, "--from", old, "--max-moves", most)["score"]["total"] for most in (0, 1, 2)]
    assert totals == [9, 5, 0]
