from itertools import combinations

from soft_tt.model.times import clock
from soft_tt.reports.exams.handouts.seats import number_seats
from soft_tt.scoring.exams.breach import BreachKind
from tests.reports.exams.handouts.sessions import PLACES, office_report, random_result


def test_a_student_with_extra_time_keeps_the_seat_into_the_next_period():
    seats = [seat for seat in number_seats(office_report().result) if seat.room == "Hall"]
    assert [(seat.student, seat.number, clock(seat.sitting.end)) for seat in seats[:8]] == [
        ("S1", 1, "11:00"),
        ("S2", 2, "11:30"),
        ("S10", 3, "11:00"),
        ("S4", 4, "11:00"),
        ("S5", 5, "11:00"),
        ("S1", 1, "13:15"),
        ("S4", 3, "13:15"),
        ("S6", 4, "13:15"),
    ]


def test_seats_do_not_depend_on_the_order_in_which_a_search_seated_people():
    shuffled = PLACES | {"ALG": (0, {"Lab": "S3", "Hall": "S2 S1 S10"})}
    assert number_seats(office_report(shuffled).result) == number_seats(office_report().result)


def test_no_seat_is_shared_and_only_an_overfull_room_runs_out():
    for seed in range(150):
        result = random_result(seed, exams=5, periods=3, students=10)
        problem, seats = result.problem, number_seats(result)
        assert sorted((seat.exam, seat.student) for seat in seats) == sorted(
            (exam.id, student) for exam in problem.exams for student in exam.students
        )
        numbered = [seat for seat in seats if seat.number]
        for a, b in combinations(numbered, 2):
            if (a.room, a.number, a.sitting.date) == (b.room, b.number, b.sitting.date):
                assert a.sitting.end <= b.sitting.start or b.sitting.end <= a.sitting.start
        assert all(seat.number <= (problem.room_by_id[seat.room].seats or 99) for seat in numbered)
        if not {fault.kind for fault in result.faults} & {
            BreachKind.ROOM_OVERFULL,
            BreachKind.PERIOD_TOO_SHORT,
        }:
            assert all(seat.number for seat in seats if seat.room)
