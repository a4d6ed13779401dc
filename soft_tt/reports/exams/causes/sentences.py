"""Puts into words why an exam session has no valid timetable, and what to change. No student is named."""

from collections.abc import Sequence
from itertools import combinations
from math import comb
from typing import assert_never

from soft_tt.diagnosis.exams import reasons
from soft_tt.model.exams.parts import Exam
from soft_tt.model.exams.problem import ExamProblem
from soft_tt.model.exams.rules import ExamRule
from soft_tt.model.kinds import Kind
from soft_tt.model.times import members
from soft_tt.phrases import count, listing
from soft_tt.reports.exams.causes.clauses import (
    MOST_CITED,
    confined_by,
    in_brackets,
    more_periods,
    name_exams,
    name_periods,
    name_requirements,
    name_rooms,
    one_of,
    periods_left,
    relaxations,
    there_are,
    why_not_elsewhere,
)
from soft_tt.scoring.exams.breach import BreachKind
from soft_tt.scoring.exams.rules import ROOM_TESTS
from soft_tt.scoring.hard import cited
from soft_tt.solver.exams.bound.conditions import Requirement
from soft_tt.solver.exams.bound.room_supply import SeatShortage


def describe_exam_cause(problem: ExamProblem, cause: reasons.ExamCause) -> str:
    """Words a cause with the rows that it comes from, and a remedy."""
    return " ".join(_fact_and_remedy(problem, cause))


def describe_forced_clashes(problem: ExamProblem, causes: Sequence[reasons.ExamCause]) -> list[str]:
    """Words the result of `causes_of_clashes`."""
    return [f"A clash cannot be avoided. {describe_exam_cause(problem, cause)}" for cause in causes]


def _fact_and_remedy(problem: ExamProblem, cause: reasons.ExamCause) -> tuple[str, str]:
    match cause:
        case reasons.NoPeriodForExam():
            return _no_period(problem, cause.exam)
        case reasons.NoSeatsForExam():
            return _no_seats(problem, cause)
        case reasons.IncompatibleExams():
            return _incompatible(problem, cause)
        case reasons.TooFewPeriods():
            return _too_few_periods(problem, cause)
        case reasons.TooManyForAStudent():
            return _too_many_for_a_student(problem, cause)
        case reasons.RoomsTooFull():
            return _rooms_too_full(problem, cause)
        case _:
            assert_never(cause)


def _no_period(problem: ExamProblem, name: str) -> tuple[str, str]:
    exam, longest = problem.exam_by_id[name], max(problem.periods, key=lambda period: period.minutes)
    if (exam.duration or 0) > longest.minutes:
        return (
            f"Exam {name_exams(problem, [name])} lasts {exam.duration} minutes, and the longest period has "
            f"{cited(str(longest.minutes), longest.source)}.",
            "Lengthen a period, or shorten the exam.",
        )
    why = in_brackets(why_not_elsewhere(problem, [name], ()))
    return f"Exam {name_exams(problem, [name])} has no period left{why}.", "Allow it another period."


def _no_seats(problem: ExamProblem, cause: reasons.NoSeatsForExam) -> tuple[str, str]:
    exam = problem.exam_by_id[cause.exam]
    lack, remedy = _lack_of_seats(problem, exam, cause.shortage)
    sentences = [f"Exam {name_exams(problem, [exam.id])} {lack}."]
    if exam.kept_rooms:
        sentences.append(f"It is held in {listing(exam.kept_rooms)}, as in the earlier timetable.")
        remedy = "Free it from those rooms."
    if cause.period is not None:
        held = problem.periods[cause.period]
        closures = (closure for room in problem.rooms for closure in room.closed if closure.date == held.date)
        rows = listing(dict.fromkeys(closure.source for closure in closures if closure.source), 3)
        sentences.append(f"That is on {held.label}, {cited('when rooms are closed', rows)}.")
        if len(problem.periods_for(exam)) > 1:
            sentences.append("It cannot be seated in its other periods either.")
        remedy = "Open a room, or allow it other rooms or periods."
    return " ".join(sentences), remedy


def _lack_of_seats(problem: ExamProblem, exam: Exam, shortage: SeatShortage) -> tuple[str, str]:
    rooms = [problem.rooms[room].id for room in members(shortage.rooms)]
    supply = there_are(shortage.available)
    where = f" in {name_rooms(problem, rooms)}" if rooms else ""
    features = tuple(dict.fromkeys((*exam.features, *shortage.needs.features)))
    with_features = f" with {listing(features)}" if features else ""
    remedy = "Add a room that suits it, or allow it other rooms."
    if shortage.students:
        rows = listing(filter(None, (problem.needs_of(student).source for student in shortage.students)), 3)
        who = cited(count(shortage.needed, "student"), rows)
        need = count(shortage.needed, "room" if shortage.needs.alone else "seat") + with_features
        if shortage.needs.alone:
            who += " who must sit alone"
        return f"needs {need} for {who}, and {supply}{where}", "Add a room for these needs, or correct them."
    if not any(set(features) <= set(room.features) for room in problem.rooms):
        return f"needs a room{with_features}, and there is none", "Add such a room, or correct its features."
    if not rooms:
        return f"has no room: it may take none{with_features} that is open and has seats", remedy
    lack = f"needs {count(shortage.needed, 'seat')}{with_features} at once, and {supply}"
    if most := shortage.max_rooms:
        largest = "the largest room" if most == 1 else f"the {most} largest rooms"
        remedy = "Raise its max_rooms, or allow it a larger room."
        return f"{lack} in {largest} that it may take, as its max_rooms is {most}", remedy
    if lone := shortage.lone_students:
        return f"{lack}{where}, without {count(lone, 'room')} for students who sit alone", remedy
    return lack + where, remedy


def _incompatible(problem: ExamProblem, cause: reasons.IncompatibleExams) -> tuple[str, str]:
    exams, requirements = cause
    if len(exams) == 1:
        fact = f"Exam {name_exams(problem, exams)} cannot be placed"
    else:
        fact = f"Exams {name_exams(problem, exams, 30)} cannot {'all' if exams[2:] else 'both'} be placed"
    if BreachKind.CLASH in requirements:
        fact += " without a clash"
    if requirements:
        fact += f", given {name_requirements(problem, requirements, exams)}"
    periods = {name: problem.periods_for(problem.exam_by_id[name]) for name in exams}
    narrow = [name for name in exams if len(periods[name]) < len(problem.periods)]
    sentences = [f"{fact}."]
    for name in sorted(narrow, key=lambda name: len(periods[name]))[:MOST_CITED]:
        why = in_brackets(why_not_elsewhere(problem, [name], periods[name]))
        sentences.append(f"{name} may take only {name_periods(problem, periods[name])}{why}.")
    remedies = relaxations(requirements)
    if narrow:
        remedies.append("allow them other periods")
    elif not any(isinstance(rule, ExamRule) for rule in requirements):
        remedies.append("add periods")
    if any(map(_is_about_rooms, requirements)):
        remedies.append("allow them more rooms")
    return " ".join(sentences), one_of(remedies)


def _is_about_rooms(requirement: Requirement) -> bool:
    if isinstance(requirement, ExamRule):
        return requirement.kind in ROOM_TESTS or requirement.kind is Kind.MEET_TOGETHER
    return requirement is BreachKind.NO_ROOM


def _too_few_periods(problem: ExamProblem, cause: reasons.TooFewPeriods) -> tuple[str, str]:
    exams, most, confinement, requirements = cause
    sharing = [pair for pair in combinations(exams, 2) if pair in problem.shared]
    others: list[Requirement] = [other for other in requirements if other is not BreachKind.CLASH]
    if len(sharing) == comb(len(exams), 2) and BreachKind.CLASH in requirements:
        bond = "all share students"
    elif not others:
        bond = "all share students or instructors"
    else:
        bond, others = "must all lie apart", list(requirements)
    fact = f"These {len(exams):,} exams {bond}, and {periods_left(problem, confinement)}"
    if most < len(confinement.periods):
        fact += f", which hold only {most:,} of them"
    if others:
        fact += f", given {name_requirements(problem, others, exams)}"
    fact += f": {name_exams(problem, exams, 30)}.{confined_by(problem, exams, confinement)}"
    if sharing and BreachKind.CLASH in requirements:
        rarest = min(sharing, key=problem.shared.__getitem__)
        fact += f" Of these, {listing(rarest)} share fewest: {count(problem.shared[rarest], 'student')}."
    remedies = [more_periods(problem, confinement), *relaxations(others)]
    if BreachKind.CLASH in requirements and problem.weights.clashes is None:
        remedies.append("give clashes a weight")
    return fact, one_of(remedies)


def _too_many_for_a_student(problem: ExamProblem, cause: reasons.TooManyForAStudent) -> tuple[str, str]:
    exams, confinement, students = cause.exams, cause.confinement, len(cause.students)
    fact = (
        f"{count(students, 'student')} {'sits' if students == 1 else 'sit'} {count(len(exams), 'exam')}, "
        f"and only {cause.most:,} can be sat in {name_periods(problem, confinement.periods)}, "
        f"given {name_requirements(problem, cause.requirements, exams)}: {name_exams(problem, exams, 30)}."
        f"{confined_by(problem, exams, confinement)}"
    )
    if cause.others:
        fact += f" The limit cannot be kept for {count(cause.others, 'other student')} either."
    return fact, "Allow more days, or give the limit a weight."


def _rooms_too_full(problem: ExamProblem, cause: reasons.RoomsTooFull) -> tuple[str, str]:
    exams, confinement = cause.exams, cause.confinement
    counts_seats = cause.measure is reasons.RoomMeasure.SEATS
    is_at_once = cause.tied_by or len(confinement.periods) == 1
    needed = count(cause.needed, "seat" if counts_seats else "room")
    when = "at once" if is_at_once else f"over {count(len(confinement.periods), 'period')}"
    fact = f"{needed} {'is' if cause.needed == 1 else 'are'} needed {when}, and {there_are(cause.available)}"
    if len(cause.rooms) < len(problem.rooms):
        fact += f" in {name_rooms(problem, cause.rooms)}, where they must be"
    largest_first = sorted(exams, key=lambda name: -len(problem.exam_by_id[name].students))
    is_everyone = len(exams) == len(problem.exams) > MOST_CITED
    named = f"all {len(exams):,} exams" if is_everyone else name_exams(problem, largest_first)
    fact += f". They are for {named}"
    if cause.tied_by:
        fact += f", which share a period under {name_requirements(problem, cause.tied_by, exams)}"
    if len(confinement.periods) < len(problem.periods):
        fact += f", which may take only {name_periods(problem, confinement.periods)}"
    fact += f".{confined_by(problem, exams, confinement)}"
    if not counts_seats:
        fact += (
            " Exclusive exams, students who sit alone, and unsplit exams that fill over half of any room "
            "each need a room that the others do not use."
        )
    remedy = "relax the rule" if cause.tied_by else more_periods(problem, confinement)
    return fact, one_of(["add a room", remedy])
