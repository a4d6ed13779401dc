"""A small exam session for the tests of editing."""

from datetime import date
from pathlib import Path

from soft_tt.exam_verdict import conclude_exams
from soft_tt.formats.exam_json import write_exam_solution
from soft_tt.model.exams.parts import Exam, ExamPeriod, ExamRoom, ExamWeights
from soft_tt.model.exams.problem import ExamProblem
from soft_tt.model.exams.timetable import Allocation, ExamPlacement, ExamTimetable

ALGEBRA, BIOLOGY, CHEMISTRY, DRAMA = range(4)
MONDAY, TUESDAY = "2027-01-11", "2027-01-12"


def pupils(first, last):
    return tuple(f"pupil-{number}" for number in range(first, last + 1))


def small_session(title="", **changes):
    """Writes solution.json, whose total is 10, for two students who have Algebra and Biology in a row.

    | period     | Hall, 8 seats | Lab, 4 seats |
    | Mon 09:00  | Algebra (6)   |              |
    | Mon 14:00  | Biology (4)   |              |
    | Tue 09:00  | Chemistry (7) |              |
    | Tue 14:00  |               | Drama (3)    |

    Clashes are hard. The last period is too short for Chemistry.
    """
    periods = [
        ExamPeriod(date=date(2027, 1, day), start=start, end=start + minutes)
        for day, start, minutes in [(11, 540, 180), (11, 840, 180), (12, 540, 180), (12, 840, 120)]
    ]
    exams = [
        Exam(id="Algebra", title=title, duration=120, students=pupils(1, 6)),
        Exam(id="Biology", duration=120, students=pupils(5, 8), courses=["BIO1"]),
        Exam(id="Chemistry", duration=180, students=pupils(11, 17), instructors=["T1"]),
        Exam(id="Drama", duration=120, students=pupils(21, 23)),
    ]
    rooms = [ExamRoom(id="Hall", seats=8), ExamRoom(id="Lab", seats=4)]
    fields = {"weights": ExamWeights(two_in_a_row=5, split=1), "periods": periods, "rooms": rooms} | changes
    problem = ExamProblem(name=title, exams=exams, **fields)
    places = enumerate(zip(exams, ["Hall", "Hall", "Hall", "Lab"]))
    placements = {exam.id: ExamPlacement(n, (Allocation(room, exam.students),)) for n, (exam, room) in places}
    path = Path("solution.json")
    path.write_bytes(write_exam_solution(conclude_exams(problem, ExamTimetable(placements)).solution))
    return path


def where(timetable, name):
    """Gives an exam's period, and how many sit in each of its rooms."""
    place = timetable.placements.get(name)
    return place and (place.period, {room: len(students) for room, students in place.rooms})
