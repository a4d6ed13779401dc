"""Small exam timetables that are written out by hand, or drawn at random."""

import random
from datetime import date
from pathlib import Path

from soft_tt.exam_verdict import conclude_exams
from soft_tt.formats.exam_json import write_exam_solution
from soft_tt.model.exams.parts import DatedSpan, Exam, ExamPeriod, ExamRoom, ExamWeights, Invigilator, Needs
from soft_tt.model.exams.problem import ExamProblem
from soft_tt.model.exams.timetable import Allocation, ExamPlacement, ExamTimetable
from tests.exam_sessions import random_session

FRIDAY, MONDAY = date(2027, 3, 26), date(2027, 3, 29)  # The clocks in Prague go forward between them.
TITLE = "<b>Tea</b>, cake;\nand more"
PLACES = {
    "ALG": (0, {"Hall": "S10 S1 S2", "Lab": "S3"}),
    "=BIO": (0, {"Hall": "S4 S5"}),
    "CHE": (1, {"Hall": "S1 S4 S6"}),
    "DRA": (2, {"Lab": "S1"}),
    "ECO": (3, {"Hall": "S2 S3"}),
}


def office_report(places=PLACES, unplaced=(), **changes):
    """Makes a valid timetable. S2's extra time runs into the second period, and S1 has a crowded day."""
    hours = [(FRIDAY, 540), (FRIDAY, 675), (FRIDAY, 840), (MONDAY, 540)]
    exams = [
        Exam(
            id=name,
            title=TITLE if name == "ALG" else "",
            duration=120,
            students=" ".join(rooms.values()).split(),
        )
        for name, (_, rooms) in places.items()
    ]
    fields = {
        "name": "Spring",
        "timezone": "Europe/Prague",
        "weights": ExamWeights(clashes=100, three_in_a_day=5),
        "periods": [ExamPeriod(date=day, start=start, end=start + 120) for day, start in hours],
        "rooms": [ExamRoom(id="Hall", seats=5), ExamRoom(id="Lab", seats=2)],
        "exams": exams,
        "needs": {"S2": Needs(extra_percent=25)},
        "groups": {"Y1": ("S3", "S4")},
        "invigilators": [Invigilator(id=f"T{number}") for number in (1, 2, 3)],
        "students_per_invigilator": 4,
    }
    placements = {
        name: ExamPlacement(
            period, tuple(Allocation(room, tuple(who.split())) for room, who in rooms.items())
        )
        for name, (period, rooms) in places.items()
        if name not in unplaced
    }
    return conclude_exams(ExamProblem(**fields | changes), ExamTimetable(placements))


def saved(report, name="solution.json"):
    Path(name).write_bytes(write_exam_solution(report.solution))
    return name


def random_result(seed, invigilators=3, **sizes):
    """Places a random session at random. Some invigilators are also its students or its instructors."""
    rng, problem = random.Random(seed), random_session(seed, **sizes)

    def absence():
        period = rng.choice(problem.periods)
        return DatedSpan(
            date=period.date, start=period.start + rng.choice([-60, 0, 100]), end=period.end + 30
        )

    people = tuple(
        Invigilator(
            id=name,
            max_duties=rng.choice([None, None, 0, 1, 2]),
            unavailable=[absence() for _ in range(rng.choice([0, 1, 2]))],
        )
        for name in rng.sample(["T1", "T2", "T3", "T4", "S0", "S1"], invigilators)
    )
    placements = {}
    for exam in problem.exams:
        rooms = rng.sample(problem.rooms, min(len(problem.rooms), rng.choice([1, 1, 2])))
        seated = (Allocation(room.id, exam.students[n :: len(rooms)]) for n, room in enumerate(rooms))
        placements[exam.id] = ExamPlacement(rng.randrange(len(problem.periods)), tuple(seated))
    problem = problem.replace(invigilators=people, students_per_invigilator=rng.choice([1, 2, 3]))
    return conclude_exams(problem, ExamTimetable(placements)).result
