"""Says what each rule between two classes means between two exams."""

from collections.abc import Callable, Mapping
from enum import IntEnum

from soft_tt.model.exams.parts import Sitting
from soft_tt.model.exams.problem import ExamProblem
from soft_tt.model.exams.rules import RulePair
from soft_tt.model.exams.timetable import ExamPlacement
from soft_tt.model.kinds import Kind
from soft_tt.scoring.exams.breach import BreachKind, ExamBreach, price


class RoomTest(IntEnum):
    """Names what a rule asks of two exams' rooms. Rooms that only hold students apart do not count."""

    SAME = 0  # the rooms of one are all rooms of the other
    DIFFERENT = 1  # they have none in common
    ONE_BUILDING = 2


# A rule of `_TIMES` alone holds if that test does. One of `ROOM_TESTS` holds if either test does.
ROOM_TESTS = {
    Kind.SAME_ROOM: RoomTest.SAME,
    Kind.SAME_ROOM_IF_ADJACENT: RoomTest.SAME,
    Kind.DIFFERENT_ROOM: RoomTest.DIFFERENT,
    Kind.BUILDING_GAP: RoomTest.ONE_BUILDING,
}
SAME_PERIOD = frozenset({Kind.SAME_TIME, Kind.START_TOGETHER, Kind.OVERLAP, Kind.MEET_TOGETHER})
DIFFERENT_PERIOD = frozenset({Kind.DIFFERENT_TIME, Kind.NO_OVERLAP, Kind.SAME_ATTENDEES})


def _gap(a: Sitting, b: Sitting) -> int:
    """Gives the minutes from the end of the earlier sitting to the start of the later, over any nights."""
    first, second = sorted((a, b))
    return (second.date - first.date).days * 24 * 60 + second.start - first.end


def _days(a: Sitting, b: Sitting) -> int:
    return abs((a.date - b.date).days)


def _apart(a: Sitting, b: Sitting, minutes: int) -> bool:
    return a.date != b.date or (a.period != b.period and _gap(a, b) >= minutes)


def _is_same_week(a: Sitting, b: Sitting) -> bool:
    return a.date.isocalendar()[:2] == b.date.isocalendar()[:2]


_TIMES: dict[Kind, Callable[..., bool]] = {
    **dict.fromkeys(SAME_PERIOD, lambda a, b: a.period == b.period),
    **dict.fromkeys(DIFFERENT_PERIOD, lambda a, b: a.period != b.period),
    Kind.MAY_OVERLAP: lambda a, b: True,
    Kind.SAME_START: lambda a, b: a.start == b.start,
    Kind.SAME_DAYS: lambda a, b: a.date == b.date,
    Kind.DIFFERENT_DAYS: lambda a, b: a.date != b.date,
    Kind.SAME_WEEKS: _is_same_week,
    Kind.DIFFERENT_WEEKS: lambda a, b: not _is_same_week(a, b),
    Kind.PRECEDENCE: lambda a, b: a.period < b.period,
    Kind.BACK_TO_BACK: lambda a, b, pause: a.date == b.date and a.period < b.period and _gap(a, b) <= pause,
    Kind.WORK_DAY: lambda a, b, most: a.date != b.date or max(a.end, b.end) - min(a.start, b.start) <= most,
    Kind.MIN_GAP: _apart,
    Kind.MIN_GAP_AFTER: lambda a, b, minutes: b.period < a.period or _apart(a, b, minutes),
    Kind.MIN_REST: lambda a, b, minutes: _days(a, b) != 1 or _gap(a, b) >= minutes,
    Kind.MIN_DAYS_APART: lambda a, b, days: _days(a, b) >= days,
    Kind.MAX_DAYS_APART: lambda a, b, days: _days(a, b) <= days,
    Kind.SAME_ROOM: lambda a, b: False,
    Kind.DIFFERENT_ROOM: lambda a, b: False,
    Kind.SAME_ROOM_IF_ADJACENT: lambda a, b: a.date != b.date or abs(a.period - b.period) != 1,
    Kind.BUILDING_GAP: _apart,
}


def times_satisfy(kind: Kind, args: tuple[int, ...], first: Sitting, second: Sitting) -> bool:
    """Tells whether the times of two exams keep a rule. If not, its test of rooms may still pass."""
    return _TIMES[kind](first, second, *args)


def main_rooms(problem: ExamProblem, placement: ExamPlacement) -> set[str]:
    """Finds an exam's rooms, but for those that hold only students who sit apart."""
    return {
        room
        for room, students in placement.rooms
        if not students or not all(problem.needs_of(student).has_own_room for student in students)
    }


def _rooms_satisfy(problem: ExamProblem, test: RoomTest, first: ExamPlacement, second: ExamPlacement) -> bool:
    ones, others = main_rooms(problem, first), main_rooms(problem, second)
    if not (ones and others):
        return True
    if test is RoomTest.SAME:
        return ones <= others or others <= ones
    if test is RoomTest.DIFFERENT:
        return ones.isdisjoint(others)
    return len({problem.room_by_id[room].building for room in ones | others}) == 1


def rule_breach(
    problem: ExamProblem, pair: RulePair, placements: Mapping[str, ExamPlacement]
) -> ExamBreach | None:
    """Returns the breach of a rule between two exams, if both are placed and they break it."""
    rule, first, second = pair.rule, placements.get(pair.first), placements.get(pair.second)
    if first is None or second is None:
        return None
    holds = times_satisfy(
        rule.kind,
        rule.args,
        problem.sitting(problem.exam_by_id[pair.first], first.period),
        problem.sitting(problem.exam_by_id[pair.second], second.period),
    )
    if rule.kind is Kind.MEET_TOGETHER:
        holds = holds and _rooms_satisfy(problem, RoomTest.SAME, first, second)
    elif rule.kind in ROOM_TESTS:
        holds = holds or _rooms_satisfy(problem, ROOM_TESTS[rule.kind], first, second)
    if holds:
        return None
    cost = price(rule.penalty, pair.times)
    return ExamBreach(BreachKind.RULE, (pair.first, pair.second), pair.times, cost, first.period, rule=rule)
