"""Checks that the parts of an exam session fit together. The readers say the same with rows and columns."""

from collections import Counter
from collections.abc import Collection, Iterable, Sequence

from soft_tt import limits
from soft_tt.model.exams.parts import Exam, ExamPeriod, ExamRoom, Invigilator
from soft_tt.model.exams.rules import ExamRule, LoadLimit


def check_session(
    periods: Sequence[ExamPeriod],
    rooms: Sequence[ExamRoom],
    exams: Sequence[Exam],
    rules: Sequence[ExamRule],
    load_limits: Sequence[LoadLimit],
    invigilators: Sequence[Invigilator],
) -> None:
    """Raises `ValueError` for the first thing that is wrong."""
    sizes = [("periods", len(periods), 1, limits.PERIODS), ("exams", len(exams), 1, limits.EXAMS)]
    for what, number, least, most in [*sizes, ("rooms", len(rooms), 0, limits.ROOMS)]:
        if not least <= number <= most:
            raise ValueError(f"there are {number:,} {what}, and a session has from {least} to {most:,}")
    starts = [(period.date, period.start) for period in periods]
    if starts != sorted(set(starts)) or any(period.minutes <= 0 for period in periods):
        raise ValueError("the periods must be in order of time, and each must end after it starts")
    exam_ids, room_ids = _distinct("exam", (e.id for e in exams)), _distinct("room", (r.id for r in rooms))
    _distinct("invigilator", (person.id for person in invigilators))
    numbers = range(len(periods))
    for room in rooms:
        _known(f"room {room.id}", "room", room.parents, room_ids)
        _known(f"room {room.id}", "period", room.period_penalties, numbers)
    for exam in exams:
        _distinct(f"in exam {exam.id}, student", exam.students)
        named = (*(exam.rooms or ()), *exam.kept_rooms, *exam.barred_rooms, *exam.room_penalties)
        _known(f"exam {exam.id}", "room", named, room_ids)
        _known(f"exam {exam.id}", "period", (*exam.ruled_out, *exam.period_penalties), numbers)
    for rule in rules:
        _known(rule.label, "exam", rule.exams, exam_ids)
    for limit in load_limits:
        _known(limit.label, "exam", limit.exams, exam_ids)


def _distinct(what: str, names: Iterable[str]) -> Collection[str]:
    counts = Counter(names)
    if counts.total() > len(counts):
        raise ValueError(f"{what} {counts.most_common(1)[0][0]} is listed twice")
    return counts


def _known(owner: str, what: str, names: Iterable[object], known: Collection[object]) -> None:
    for name in names:
        if name not in known:
            raise ValueError(f"{owner} names the unknown {what} {name}")
