"""Puts an exam's place, and each cost and broken constraint, into words."""

import datetime
from collections.abc import Iterable

from soft_tt.model.exams.parts import ExamPeriod, Sitting
from soft_tt.model.exams.problem import ExamProblem
from soft_tt.model.exams.rules import ExamRule, LoadLimit
from soft_tt.model.exams.timetable import ExamPlacement
from soft_tt.model.rules import spell_rule
from soft_tt.model.times import DAY_NAMES, clock
from soft_tt.phrases import count, listing
from soft_tt.scoring.exams.breach import BreachKind, ExamBreach
from soft_tt.scoring.hard import cited

_CLOSENESS = {
    BreachKind.TWO_IN_A_ROW: "in a row",
    BreachKind.TWO_IN_A_DAY: "on one day",
    BreachKind.OVERNIGHT: "in one day's last period and the next day's first",
    BreachKind.SPREAD: "close together",
}
PAIR_KINDS = frozenset({BreachKind.CLASH, *_CLOSENESS})


def time_label(problem: ExamProblem, exam: str, placement: ExamPlacement | None) -> str:
    """Writes when an exam is, as in `Mon 2027-01-11 09:00-11:00`."""
    return problem.sitting(problem.exam_by_id[exam], placement.period).label if placement else "not placed"


def place_label(problem: ExamProblem, exam: str, placement: ExamPlacement | None) -> str:
    """Writes when and where an exam is, as in `Mon 2027-01-11 09:00-11:00 in A and B`."""
    rooms = f" in {rooms_label(placement)}" if placement and placement.rooms else ""
    return time_label(problem, exam, placement) + rooms


def rooms_label(placement: ExamPlacement) -> str:
    return listing((room for room, _ in placement.rooms), len(placement.rooms)) or "no room"


def date_label(date: datetime.date) -> str:
    return f"{DAY_NAMES[date.weekday()]} {date}"


def hours_label(held: Sitting | ExamPeriod) -> str:
    return f"{clock(held.start)}-{clock(held.end)}"


def brief_date(problem: ExamProblem, period: int) -> str:
    """Writes a period's date for a narrow column, as in `Mon 11 Jan`."""
    return f"{problem.periods[period].date:%a %d %b}"


def brief_period(problem: ExamProblem, period: int) -> str:
    return f"{brief_date(problem, period)} {clock(problem.periods[period].start)}"


def rule_label(rule: ExamRule | LoadLimit) -> str:
    """Names a rule. One that holds for each student may have a student as its subject, which is left out."""
    if isinstance(rule, ExamRule) and rule.each_student is not None:
        return spell_rule(rule.kind, rule.args)
    return rule.label


def students_hurt(problem: ExamProblem, breach: ExamBreach) -> list[str]:
    """Lists the students whom a breach is about. One about a room or a period names nobody."""
    rule = breach.rule
    if breach.kind in PAIR_KINDS:
        return problem.students_of_both(*breach.exams)
    if isinstance(rule, ExamRule) and rule.each_student is not None:
        bound = set(rule.each_student)
        return [name for name in problem.students_of_both(*breach.exams) if not bound or name in bound]
    return list(dict.fromkeys(breach.students))


def students_counted(problem: ExamProblem, breach: ExamBreach) -> int:
    """Counts what `students_hurt` lists, without going through two exams' students."""
    if breach.kind in PAIR_KINDS:
        return problem.shared.get(problem.pair(*breach.exams), 0)
    if isinstance(breach.rule, ExamRule) and breach.rule.each_student is not None:
        return breach.amount
    return len(set(breach.students))


def fold_students(breaches: Iterable[ExamBreach]) -> list[ExamBreach]:
    """Joins the breaches that differ only in their student, such as one crowded day that many have."""
    alike: dict[object, list[ExamBreach]] = {}
    for number, breach in enumerate(breaches):
        key = (breach.kind, breach.exams, breach.room, breach.period, id(breach.rule))
        alike.setdefault(key if breach.students else number, []).append(breach)
    return [same[0] if len(same) == 1 else _joined(same) for same in alike.values()]


def _joined(same: list[ExamBreach]) -> ExamBreach:
    return same[0]._replace(
        amount=sum(breach.amount for breach in same),
        cost=None if same[0].cost is None else sum(breach.cost or 0 for breach in same),
        students=tuple(student for breach in same for student in breach.students),
    )


def describe_breach(problem: ExamProblem, breach: ExamBreach, with_students: bool = False) -> str:
    """Words a breach as a clause, with no full stop. Students are counted, unless they are asked for."""
    number = students_counted(problem, breach)
    who = count(number, "student")
    if with_students and number:
        who += f" ({listing(students_hurt(problem, breach), number)})"
    when = "" if breach.period is None else problem.periods[breach.period].label
    return (
        _about_students(problem, breach, who, "has" if number == 1 else "have", when)
        or _about_a_room(problem, breach, who, when)
        or _about_an_exam(problem, breach, when)
    )


def _about_students(problem: ExamProblem, breach: ExamBreach, who: str, have: str, when: str) -> str:
    exams, first = listing(breach.exams), breach.exams[0]
    if breach.kind in _CLOSENESS:
        return f"{who} {have} {exams} {_CLOSENESS[breach.kind]}"
    match breach.kind:
        case BreachKind.CLASH:
            pair = problem.pair(*breach.exams)
            people = [who] if pair in problem.shared else []
            people += [f"instructor {name}" for name in problem.shared_instructors.get(pair, ())]
            return f"{listing(people)} {'has' if breach.amount == 1 else 'have'} {exams} at once, on {when}"
        case BreachKind.THREE_IN_A_DAY:
            return f"{who} {have} {len(breach.exams)} exams on one day: {exams}"
        case BreachKind.MAX_EXAMS | BreachKind.RULE if breach.rule:
            whom = f" for {who}" if students_counted(problem, breach) else ""
            return cited(f"{rule_label(breach.rule)} is broken by {exams}{whom}", breach.rule.source)
        case BreachKind.OVERRUN:
            return f"{who} of {first} {have} extra time that runs past the end of {when}"
        case BreachKind.EXTRA_TIME_CLASH:
            return f"{who} {have} extra time for {first} that runs into {breach.exams[1]}"
        case BreachKind.WRONG_SEATING:
            return f"{who} {have} no seat for {first}, two seats, or a seat without being enrolled"
    return ""


def _about_a_room(problem: ExamProblem, breach: ExamBreach, who: str, when: str) -> str:
    if breach.room is None:
        return ""
    room, exams, first = problem.room_by_id[breach.room], listing(breach.exams), breach.exams[0]
    match breach.kind:
        case BreachKind.MIXED_DURATIONS:
            return f"room {room.id} holds exams of {breach.amount + 1} lengths on {when}: {exams}"
        case BreachKind.ROOM_PENALTY:
            return f"exam {first} is in room {room.id}, which is less wanted"
        case BreachKind.UNSUITABLE_ROOM if breach.students:
            return f"room {room.id} lacks a feature that is needed by {who} of {first}"
        case BreachKind.UNSUITABLE_ROOM:
            if lacking := [name for name in problem.exam_by_id[first].features if name not in room.features]:
                return f"room {room.id} lacks {listing(lacking)}, which {first} needs"
            return f"room {room.id} is not one that {first} may take"
        case BreachKind.ROOM_CLOSED:
            return f"room {room.id} is closed during {first}, on {when}"
        case BreachKind.ROOM_OVERFULL:
            seats = room.seats or 0
            present = count(seats + breach.amount, "student")
            return f"room {room.id} has {count(seats, 'seat')} for {present} of {exams}, on {when}"
        case BreachKind.NOT_EXCLUSIVE:
            others = listing(breach.exams[1:])
            return f"exam {first} must have room {room.id} to itself, and shares it with {others} on {when}"
        case BreachKind.NOT_ALONE:
            return f"{who} of {first} must sit alone, and room {room.id} holds others on {when}"
        case BreachKind.NESTED_ROOMS:
            return f"rooms {room.id} and {breach.other_room} overlap, and both are in use on {when}: {exams}"
    return ""


def _about_an_exam(problem: ExamProblem, breach: ExamBreach, when: str) -> str:
    exam = problem.exam_by_id[breach.exams[0]]
    match breach.kind:
        case BreachKind.UNPLACED:
            return f"exam {exam.id} is not placed"
        case BreachKind.SPLIT:
            return f"exam {exam.id} is split over {breach.amount + 1} rooms"
        case BreachKind.SPLIT_BUILDINGS:
            return f"exam {exam.id} is split over {breach.amount + 1} buildings"
        case BreachKind.TOO_MANY_ROOMS:
            most = exam.max_rooms or 0
            return f"exam {exam.id} is split over {most + breach.amount} rooms, and its max_rooms is {most}"
        case BreachKind.LATE_LARGE:
            return f"exam {exam.id} is one of the largest exams, and is late in the session, on {when}"
        case BreachKind.PERIOD_PENALTY:
            return f"exam {exam.id} is on {when}, which is less wanted"
        case BreachKind.PERIOD_TOO_SHORT:
            return f"exam {exam.id} lasts {exam.duration} minutes, and {when} is too short"
        case BreachKind.PERIOD_RULED_OUT if breach.period is not None:
            return f"exam {exam.id} cannot be on {when}: {exam.ruled_out[breach.period]}"
        case BreachKind.NO_ROOM:
            return f"exam {exam.id} needs a room, and has none"
    raise ValueError(f"a breach of the kind {breach.kind} has no wording")
