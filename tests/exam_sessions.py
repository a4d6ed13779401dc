"""Random exam sessions that use every feature. Small ones can be searched exhaustively."""

import random
from datetime import date, timedelta

from soft_tt.model.exams.parts import DatedSpan, Exam, ExamPeriod, ExamRoom, ExamWeights, LateLarge, Needs
from soft_tt.model.exams.problem import ExamProblem
from soft_tt.model.exams.rules import EXAM_KINDS, ExamRule, LoadLimit
from soft_tt.model.kinds import Trait


def random_session(seed, exams=4, periods=4, rooms=2, students=5, hard=0.25, kinds=EXAM_KINDS):
    """Makes a session. `hard` is the chance that a rule or a weight is hard; many are then impossible."""
    rng = random.Random(seed)
    held = _periods(rng, periods)
    halls = _rooms(rng, rooms if rng.random() < 0.85 else 0, students, held)
    people = [f"S{number}" for number in range(students)]
    names = [f"E{number}" for number in range(exams)]
    sits = {person: rng.sample(names, min(exams, rng.choice([1, 1, 2, 2, 3]))) for person in people}
    papers = [_exam(rng, name, [p for p in people if name in sits[p]], held, halls) for name in names]

    def weight(most):
        return None if rng.random() < hard / 2 else rng.choice([0, rng.randint(1, most)])

    weights = ExamWeights(
        clashes=rng.choice([None, None, 100, 2]),
        two_in_a_row=weight(9),
        two_in_a_day=weight(5),
        overnight=weight(3),
        three_in_a_day=weight(20),
        spread=rng.choice([(), (1, 1), (4, 2, 1)]),
        split=rng.choice([0, 3]),
        split_buildings=rng.choice([0, 4]),
        mixed_durations=rng.choice([0, 5]),
        late_large=LateLarge(exams=2, periods=rng.randint(0, 2), weight=3),
        overrun=rng.choice([0, 2]),
    )
    limits = [
        LoadLimit(
            most=rng.randint(1, 2),
            days=rng.randint(1, 3),
            penalty=None if rng.random() < hard else rng.randint(1, 7),
            students=tuple(rng.sample(people, rng.choice([0, 2]))),
            exams=tuple(rng.sample(names, rng.choice([0, exams - 1]))),
        )
        for _ in range(rng.choice([0, 0, 1, 2]))
    ]
    return ExamProblem(
        weights=weights,
        periods=held,
        rooms=halls,
        exams=papers,
        rules=[_rule(rng, names, people, hard, kinds) for _ in range(rng.randint(0, exams // 2))],
        load_limits=limits,
        needs={person: _needs(rng) for person in rng.sample(people, rng.choice([0, 1, 1 + students // 10]))},
    )


def _periods(rng, count):
    found, day = [], date(2027, 1, 8)
    while len(found) < count:
        for start in (540, 675, 840)[: rng.randint(1, 3)]:
            end = start + rng.choice([90, 120, 120])
            found.append(ExamPeriod(date=day, start=start, end=end, penalty=rng.choice([0, 0, 0, 2])))
        day += timedelta(rng.choice([1, 1, 2]))
    return found[:count]


def _rooms(rng, count, students, periods):
    rooms = []
    for number in range(count):
        period = rng.choice(periods)
        closure = DatedSpan(date=period.date, start=period.start + rng.choice([0, 100]), end=period.end + 10)
        rooms.append(
            ExamRoom(
                id=f"R{number}",
                seats=rng.randint(1, max(4, students // 6)) if rng.random() < 0.9 else None,
                penalty=rng.choice([0, 0, 1, 6]),
                period_penalties={rng.randrange(len(periods)): rng.choice([0, 2])},
                features=("pc",) if number == 0 or rng.random() < 0.4 else (),
                building=rng.choice("AB"),
                parents=("R0",) if number and rng.random() < 0.1 else (),
                closed=(closure,) if rng.random() < 0.3 else (),
            )
        )
    return rooms


def _exam(rng, name, students, periods, rooms):
    def some_rooms(chance, count):
        return (
            tuple(rng.sample([room.id for room in rooms], count)) if rooms and rng.random() < chance else ()
        )

    return Exam(
        id=name,
        duration=rng.choice([None, 60, 90, 90, 120]),
        instructors=(rng.choice(["T1", "T2", "S0"]),) if rng.random() < 0.25 else (),
        students=students,
        ruled_out={rng.randrange(len(periods)): "a preference"} if rng.random() < 0.3 else {},
        period_penalties={rng.randrange(len(periods)): rng.choice([0, 3])},
        features=("pc",) if rng.random() < 0.1 else (),
        rooms=() if rng.random() < 0.05 else some_rooms(0.1, (len(rooms) + 1) // 2) or None,
        barred_rooms=some_rooms(0.05, 1),
        room_penalties=dict.fromkeys(some_rooms(0.3, 1), 2),
        exclusive=rng.random() < 0.15,
        max_rooms=rng.choice([None, None, None, 1, 2]),
    )


def _rule(rng, names, people, hard, kinds):
    kind = rng.choice(sorted(kinds))
    is_plain = kind.has(Trait.ALWAYS_HARD)
    each = None if is_plain or rng.random() < 0.8 else tuple(rng.sample(people, rng.choice([0, 2])))
    size = 0 if each is not None and not kind.has(Trait.ORDERED) else min(len(names), rng.choice([2, 2, 3]))
    return ExamRule(
        kind=kind,
        args=[rng.randint(1, 2) if unit == "n" else rng.choice([30, 200, 1200]) for unit in kind.parameters],
        exams=rng.sample(names, size),
        penalty=None if is_plain or rng.random() < hard else rng.randint(1, 8),
        each_student=each,
    )


def _needs(rng):
    return Needs(
        extra_percent=rng.choice([0, 25, 50]),
        extra_minutes=rng.choice([0, 0, 30]),
        features=("pc",) if rng.random() < 0.25 else (),
        alone=rng.random() < 0.25,
    )
