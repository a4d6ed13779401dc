import random
from collections import Counter
from itertools import product
from math import ceil

from soft_tt.model.exams.parts import DatedSpan, Exam, Invigilator
from soft_tt.model.times import clock
from soft_tt.reports.exams.handouts.flow import PostPool, share_duties
from soft_tt.reports.exams.handouts.roster import roster_invigilators
from soft_tt.reports.exams.handouts.seats import number_seats
from tests.reports.exams.handouts.sessions import FRIDAY, office_report, random_result


def overlap(a, b):
    return a.date == b.date and a.start < b.end and b.start < a.end


def may_take(result, person, post):
    problem, own_rooms = result.problem, []
    for exam in problem.exams:
        place = result.timetable.placements[exam.id]
        sitting = problem.sitting(exam, place.period, problem.needs_of(person.id))
        if person.id in exam.students and overlap(sitting, post.sitting):
            return False
        if person.id in exam.instructors and overlap(problem.sitting(exam, place.period), post.sitting):
            own_rooms.append(place.room_ids)
    is_away = any(overlap(span, post.sitting) for span in person.unavailable)
    return not is_away and (not own_rooms or any(post.room in rooms for rooms in own_rooms))


def all_rosters(result, posts):
    """Lists every roster that keeps the rules, by trying each person at each post."""
    rosters = [()]
    for post in posts:
        able = [person for person in result.problem.invigilators if may_take(result, person, post)]
        rosters = [(*roster, None) for roster in rosters] + [
            (*roster, person.id)
            for roster in rosters
            for person in able
            if roster.count(person.id) != person.max_duties
            and not any(
                name == person.id and overlap(held.sitting, post.sitting) for name, held in zip(roster, posts)
            )
        ]
    return rosters


def merit(names, firsts):
    """Gives the cover, the evenness and the rooms that have anybody. More is better in each."""
    loads = Counter(name for name in names if name is not None)
    watched = sum(name is not None and is_first for name, is_first in zip(names, firsts))
    return loads.total(), -sum(load**2 for load in loads.values()), watched


def test_the_roster_is_the_best_that_brute_force_finds():
    compared = short = 0
    for seed in range(250):
        result = random_result(seed)
        roster = roster_invigilators(result)
        if 0 < len(roster.posts) <= 7:
            firsts, rosters = [post.rank == 0 for post in roster.posts], all_rosters(result, roster.posts)
            merits = [merit(other, firsts) for other in rosters]
            assert tuple(roster.holders) in rosters
            assert merit(roster.holders, firsts) == max(merits)
            assert max(merits)[2] == max(watched for _, _, watched in merits)
            compared, short = compared + 1, short + bool(roster.shortages)
    assert compared > 100 and 20 < short < compared


def test_the_flow_is_the_best_that_brute_force_finds_where_people_must_be_moved():
    for seed in range(150):
        rng = random.Random(seed)
        pools = [
            PostPool(
                rng.randrange(3), 1, frozenset(rng.sample(range(3), rng.randint(0, 2))), rng.random() < 0.5
            )
            for _ in range(7)
        ]
        limits, firsts = [rng.choice([None, 1, 2]) for _ in range(3)], [pool.is_urgent for pool in pools]
        valid = []
        for names in product(*([None, *({0, 1, 2} - pool.barred)] for pool in pools)):
            held = [(name, pool.period) for name, pool in zip(names, pools) if name is not None]
            if len(set(held)) == len(held) and all(names.count(n) <= (limits[n] or 9) for n in range(3)):
                valid.append(names)
        found = tuple(people[0] if people else None for people in share_duties(pools, limits))
        assert found in valid and merit(found, firsts) == max(merit(names, firsts) for names in valid)


def test_every_room_has_its_posts_at_every_minute():
    for seed in range(100):
        result = random_result(seed, exams=5, periods=3, students=10)
        posts, seats = roster_invigilators(result).posts, [seat for seat in number_seats(result) if seat.room]
        for seat in seats:
            for minute in range(seat.sitting.start, seat.sitting.end, 15):
                now = seat.sitting._replace(start=minute, end=minute + 1)
                writing = sum(other.room == seat.room and overlap(other.sitting, now) for other in seats)
                watching = sum(post.room == seat.room and overlap(post.sitting, now) for post in posts)
                needed = ceil(writing / result.problem.students_per_invigilator)
                assert watching == needed if minute == seat.sitting.start else watching >= needed


def test_one_person_can_stay_in_a_room_whose_extra_time_runs_into_the_next_exam():
    places = {"A": (0, {"Hall": "S2"}), "B": (1, {"Hall": "S1"})}
    roster = roster_invigilators(office_report(places, invigilators=[Invigilator(id="T1")]).result)
    hours = [(name, clock(post.sitting.start), clock(post.sitting.end)) for name, post in roster.duties]
    assert hours == [("T1", "09:00", "11:15"), ("T1", "11:15", "13:15")]


def test_whoever_watches_extra_time_stays_in_that_room():
    places = {"A": (0, {"Lab": "S2"}), "B": (0, {"Hall": "S3"}), "C": (1, {"Hall": "S1"})}
    people = [Invigilator(id="T1"), Invigilator(id="T2")]
    duties = roster_invigilators(office_report(places, invigilators=people).result).duties
    assert len(duties) == 4 and len({name for name, post in duties if post.room == "Lab"}) == 1


def test_an_instructor_watches_only_their_own_exam_while_it_lasts():
    places = {"A": (0, {"Hall": "S1"}), "B": (0, {"Lab": "S3"})}
    exams = [Exam(id="A", students=["S1"]), Exam(id="B", students=["S3"], instructors=["T1"])]
    roster = roster_invigilators(
        office_report(places, exams=exams, invigilators=[Invigilator(id="T1")]).result
    )
    assert [(name, post.room) for name, post in roster.duties] == [("T1", "Lab")]


def test_a_shortage_is_named_by_period_and_room():
    away = DatedSpan(date=FRIDAY, start=0, end=600)
    people = [Invigilator(id="T1"), Invigilator(id="T2"), Invigilator(id="T3", unavailable=[away])]
    roster = roster_invigilators(office_report(invigilators=people).result)
    assert roster.warnings() == ["Fri 2027-03-26 09:00-11:00 lacks 1 invigilator: 1 of 2 in Hall."]
    assert roster.summary() == "Invigilators: 5 of 6 duties covered, 1 to 2 each."


def test_without_invigilators_each_period_has_its_need():
    roster = roster_invigilators(office_report(invigilators=[]).result)
    assert roster.needed == {0: 3, 1: 1, 2: 1, 3: 1} and not roster.warnings()
    assert roster.summary() == "Invigilators: 6 duties, with at most 3 at once (Fri 2027-03-26 09:00-11:00)."
