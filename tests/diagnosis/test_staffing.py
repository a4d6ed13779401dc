"""Why the instructors cannot be chosen, and that every such proof is true."""

import random
from collections import Counter
from itertools import combinations

import pytest

from soft_tt.diagnosis.staffing.flow import Transport
from soft_tt.diagnosis.without_search import causes_without_search
from soft_tt.model.instructors import Instructor
from soft_tt.model.kinds import Kind
from soft_tt.model.parts import Class
from soft_tt.model.problem import Problem
from soft_tt.model.rules import Rule
from soft_tt.model.times import Time
from soft_tt.reports.wording.causes import describe_cause
from tests.helpers import periods, softtt_json
from tests.random_staffing import every_valid_staffed_timetable, random_instructor, random_staffing_problem

FIVE = "".join(f"T{n},CS1;CS2\n" for n in range(5))
CAUSES = {
    "too few people for two courses": (
        {
            "courses": "course,load\n" + "CS1,1\n" * 8 + "CS2,1\n" * 6 + "ART,1",
            "teaching": f"instructor,course\n{FIVE}T0;T9,ART",
            "instructors": "instructor,max_load\nT0,4\nT1;T2;T3;T4,2\nT9,5",
        },
        ["The 14 classes of CS1 and CS2 can be taught only by 5 people (T0, T1,", "who can take 12 (instr"],
    ),
    "too much load, in hours": (
        {
            "courses": "course,duration,instructor\nA,240,T1 or T2\nB,120,T1 or T2\nC,60,T1 or T2\nD,60,T1",
            "instructors": "instructor,max_load\nT1,3\nT2,4.5",
        },
        ["with a load of 7,", "can take a load of 6.5 beside", "is the weekly hours"],
    ),
    "too many courses": (
        {
            "courses": "course,instructor\nA,T1 or T2\nB,T1 or T2\nC,T1 or T2",
            "instructors": "instructor,max_courses\nT1,1\nT2,1",
        },
        ["The 3 classes of A, B and C", "who can take 2"],
    ),
    "minimums that share too little": (
        {
            "courses": "course,load,instructor\nA,1,T1 or T2\nB,2,T1 or T2\nC,9,T3",
            "instructors": "instructor,min_load\nT1,2\nT2,2",
            "settings": "[weights]\nunstaffed = 5",
        },
        ["T1 and T2 need a further load of 4", "only 3 from the 2 classes of A and B"],
    ),
    "a minimum with nothing to teach": (
        {"courses": "course,instructor\nA,T1", "instructors": "instructor,min_load\nT2,1"},
        ["T2 needs a further load of 1 to reach min_load (instructors.csv, row 2), but no class is open"],
    ),
    "a minimum that needs more courses": (
        {
            "courses": "course,load,instructor\nA,1,T1\nB,1,T1 or T2\nC,1.5,T1 or T2",
            "instructors": "instructor,min_load,max_courses\nT1,3,2",
        },
        [
            "T1 has a min_load of 3 (instructors.csv, row 2)",
            "within their max_courses of 2 can get only 2.5",
        ],
    ),
    "given too much": (
        {"courses": "course,load,instructor\nA,2,T1\nB,1,T1", "instructors": "instructor,max_load\nT1,2"},
        [
            "T1 already has a load of 3, above their max_load of 2 (instructors.csv, row 2)",
            "courses.csv, row 3",
        ],
    ),
    "nobody can": (
        {
            "courses": "course,load,days,start,instructor\nA,2,Mon,9:00,T1 or T2 or T3 or S1\n"
            "B,1,Mon,9:00,T3",
            "instructors": "instructor,max_load\nT1,1",
            "availability": "instructor,days\nT2,Tue",
            "enrollments": "student,course\nS1,A",
        },
        [
            "Nobody can teach class A (courses.csv, row 2)",
            "would take T1 above max_load",
            "T2 cannot come at any of its times (availability.csv, row 2)",
            "T3 must be in B",
            "S1 must attend it",
            "set unstaffed",
        ],
    ),
    "nobody may, of a class with no meeting": (
        {"courses": "course,days\nA,TBA", "teaching": "instructor,course,penalty\nT1,A,prohibited"},
        ["Nobody may teach class A (courses.csv, row 2)"],
    ),
    "too few at one time": (
        {"courses": "course,days,start,instructor\n" + "A,Mon,9:00,T1 or T2\n" * 2 + "B,Mon,9:30,T1 or T2"},
        ["On Mon 09:30-09:50", "need 3 instructors at once, and only T1 and T2"],
    ),
    "too few hours": (
        {
            "courses": "course,instructor\n" + "A,T1 or T2\n" * 3 + "B,T1",
            "times": periods(2),
            "preferences": "instructor,start,end,penalty\nT2,9:00,10:00,prohibited",
        },
        ["needed for 3.3 h a week by 4 classes", "Only T1 and T2 can teach them, for 2.5 h a week"],
    ),
    "nobody for all": (
        {
            "courses": "course,instructor\nA,T1 or T2\nB,T2 or T3\nC,T1 or T3",
            "rules": "rule,classes\nsame_instructor,A;B;C",
        },
        ["same_instructor (rules.csv, row 2)", "need the same instructors"],
    ),
    "too few to differ": (
        {
            "courses": "course,instructor\n" + "A,T1 or T2\n" * 3,
            "rules": "rule,each\ndifferent_instructor,course",
        },
        ["need different instructors, which their choice of T1 and T2 does not allow"],
    ),
}


@pytest.mark.parametrize("name", CAUSES)
def test_the_cause_is_named(tables, name):
    files, phrases = CAUSES[name]
    reasons = " ".join(softtt_json("check", tables(**files), "--format", "json", status=1)["reasons"])
    assert [phrase for phrase in phrases if phrase not in reasons] == [], reasons


def test_a_shortfall_is_found_exactly_where_some_set_needs_more_than_it_can_get():
    chance, seen = random.Random(0), Counter()
    for _ in range(500):
        demands = {taker: chance.randint(0, 4) for taker in "abcde"}
        supplies = {giver: chance.randint(0, 6) for giver in range(5)}
        routes = {t: {g: chance.randint(1, 4) for g in chance.sample(range(5), 3)} for t in demands}
        deficits = {
            takers: sum(demands[t] for t in takers)
            - sum(min(most, sum(routes[t].get(g, 0) for t in takers)) for g, most in supplies.items())
            for size in range(1, 6)
            for takers in combinations(demands, size)
        }
        found = [tuple(takers) for takers, _ in Transport(demands, supplies, routes).shortfalls()]
        assert all(deficits[takers] > 0 for takers in found)
        assert bool(found) == (max(deficits.values()) > 0)
        seen[bool(found)] += 1
    assert min(seen.values()) > 100


def tight_problem(seed):
    """A few classes with no rooms or students, which only their instructors can make impossible."""
    if seed % 4 == 0:
        return random_staffing_problem(seed, classes=3, times=2, students=1, rules=1)
    chance, people = random.Random(seed), ["T1", "T2", "T3"]
    times = [Time(1, start, start + 60, 1) for start in (480, 510, 600)]
    classes = [
        Class(
            id=f"C{number}",
            course=chance.choice("ABC"),
            size=0,
            times=dict.fromkeys(chance.sample(times, chance.choice((1, 2, 2))), 0),
            load=chance.choice((1, 1, 2, "1/2")),
            instructors=names[:given],
            needs=chance.choice((0, 0, 1) if given else (1, 1, 1, 1, 2)),
            candidates=dict.fromkeys(names[given : chance.choice((2, 3))], 0),
        )
        for number in range(4)
        for names, given in [(chance.sample(people, 3), chance.random() < 0.2)]
    ]
    kinds = (Kind.SAME_INSTRUCTOR, Kind.DIFFERENT_INSTRUCTOR, Kind.MAY_OVERLAP)
    rules = [Rule(kind=kind, classes=chance.sample([cls.id for cls in classes], 3)) for kind in kinds]
    problem = Problem(classes=classes, rooms=[{"id": "R"}], rules=[r for r in rules if chance.random() < 0.2])
    records = [random_instructor(chance, problem, name, 1.5) for name in people]
    if seed % 4 == 1:
        records = [Instructor(id=name, max_load=chance.choice((1, "3/2", 2))) for name in people]
        return problem.replace(instructors=tuple(records))
    return problem.replace(
        instructors=tuple(chance.choice((one, one, Instructor(id=one.id))) for one in records)
    )


def check_proofs(seeds):
    proved = Counter()
    for seed in seeds:
        problem = tight_problem(seed)
        if causes := causes_without_search(problem):
            assert next(every_valid_staffed_timetable(problem), None) is None, seed
            assert all(describe_cause(problem, cause.reason) for cause in causes)
            proved.update({type(cause.reason).__name__ for cause in causes})
    return proved


def test_no_cause_is_found_where_a_timetable_exists():
    assert check_proofs(range(50, 290)).keys() >= {
        *("TooFewCandidates", "GivenTooMuch", "TooMuchToTeach", "TooLittleToTeach", "TooFewAtOnce"),
        *("StaffOverbooked", "InstructorsCannotAgree", "IncompatiblePair"),
    }
