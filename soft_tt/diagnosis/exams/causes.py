"""Finds the causes that prove an exam session impossible before any search."""

from collections.abc import Iterator, Sequence
from itertools import chain, islice

from soft_tt.diagnosis.exams.cores import CoreFinder
from soft_tt.diagnosis.exams.narrowing import PeriodNarrowing
from soft_tt.diagnosis.exams.periods import (
    cliques_without_periods,
    cliques_without_rest,
    crowded_rules,
    overloaded_students,
)
from soft_tt.diagnosis.exams.reasons import ExamCause, NoPeriodForExam
from soft_tt.diagnosis.exams.rooms import overfull_rooms, why_no_seats
from soft_tt.diagnosis.exams.ties import broken_ties, exams_under_rules, opposed_room_rules
from soft_tt.garbage import collected_seldom
from soft_tt.model.exams.problem import ExamProblem
from soft_tt.scoring.exams.breach import BreachKind
from soft_tt.solver.exams.bound.effort import Effort
from soft_tt.solver.exams.bound.session import NumberedSession

_MOST_CAUSES = 20
_STEPS_FOR_CLIQUES = 100_000
_STEPS_FOR_EXACT_SEARCH = 100_000
_STEPS_TO_SHRINK = 200_000
_EXAMS_FOR_EXACT_SEARCH = 12


def exam_causes(problem: ExamProblem) -> list[ExamCause]:
    """Lists proofs that no valid timetable exists. Without any, one may still not exist."""
    return _causes(NumberedSession(problem))


def causes_of_clashes(problem: ExamProblem) -> list[ExamCause]:
    """Lists proofs that every valid timetable has a clash, for a session in which clashes have a weight."""
    return _causes(NumberedSession(problem, forbids_clashes=True)) if problem.weights.clashes else []


@collected_seldom()
def _causes(session: NumberedSession) -> list[ExamCause]:
    """Tries the plainest kinds of proof first, and stops at the first kind that finds anything."""
    narrowing, finder = PeriodNarrowing(session), CoreFinder(session)
    kinds: list[Iterator[ExamCause]] = [
        _single_exams(session),
        chain(broken_ties(session), opposed_room_rules(session)),
        # Narrowing would also refute the exams of a crowded rule, but could not give the numbers.
        crowded_rules(narrowing),
        _emptied_exams(narrowing, finder),
        chain(
            cliques_without_periods(narrowing, Effort(_STEPS_FOR_CLIQUES)),
            overloaded_students(narrowing),
            overfull_rooms(narrowing),
        ),
        cliques_without_rest(narrowing, Effort(_STEPS_FOR_CLIQUES)),
        _small_sets(finder),
    ]
    return next(filter(None, (list(islice(causes, _MOST_CAUSES)) for causes in kinds)), [])


def _single_exams(session: NumberedSession) -> Iterator[ExamCause]:
    for number, exam in enumerate(session.problem.exams):
        if not session.allowed[number]:
            yield NoPeriodForExam(exam.id)
        elif not session.domains[number]:
            yield why_no_seats(session, number)


def _emptied_exams(narrowing: PeriodNarrowing, finder: CoreFinder) -> Iterator[ExamCause]:
    effort = Effort(_STEPS_TO_SHRINK)
    for exam in narrowing.emptied_exams():
        yield finder.shrunk(narrowing.involved([exam]), effort)


def _small_sets(finder: CoreFinder) -> Iterator[ExamCause]:
    """Searches the periods of each small set that rules join, and the whole session if it is that small."""
    effort = Effort(_STEPS_FOR_EXACT_SEARCH)
    joined = sorted((exams for exams in exams_under_rules(finder.session) if len(exams) > 2), key=len)
    sets: list[tuple[Sequence[int], list[BreachKind]]] = [(exams, [BreachKind.NO_ROOM]) for exams in joined]
    for exams, ignored in (*sets, (range(len(finder.session.domains)), [])):
        is_due = len(exams) <= _EXAMS_FOR_EXACT_SEARCH and not effort.is_spent
        if is_due and finder.is_refuted(exams, ignored, effort):
            yield finder.shrunk(exams, Effort(_STEPS_TO_SHRINK), ignored)
            return
