"""Finds exams that cannot be seated: one alone, some that are tied, or all those of some periods."""

from collections.abc import Iterator

from soft_tt.diagnosis.exams.narrowing import PeriodNarrowing
from soft_tt.diagnosis.exams.reasons import NoSeatsForExam, RoomMeasure, RoomsTooFull
from soft_tt.diagnosis.exams.ties import tied_exams
from soft_tt.model.exams.bit_sets import each_bit
from soft_tt.solver.exams.bound.conditions import Requirement
from soft_tt.solver.exams.bound.hall_sets import overfull_places
from soft_tt.solver.exams.bound.room_demands import RoomDemand, room_demands
from soft_tt.solver.exams.bound.session import NumberedSession


def why_no_seats(session: NumberedSession, exam: int) -> NoSeatsForExam:
    """Explains an exam that has periods, and too few seats in each."""
    supply, name = session.supply, session.problem.exams[exam].id
    if shortage := supply.shortage(exam, supply.requests[exam]):
        return NoSeatsForExam(name, shortage)
    shortages = (
        (supply.shortage(exam, supply.requests_in(exam, n)), n) for n in each_bit(session.allowed[exam])
    )
    causes = (NoSeatsForExam(name, shortage, period) for shortage, period in shortages if shortage)
    return min(causes, key=lambda cause: cause.shortage.needed - cause.shortage.available)


def overfull_rooms(narrowing: PeriodNarrowing) -> Iterator[RoomsTooFull]:
    """Weighs what exams take against what rooms offer. No exam is in two of the causes."""
    ties, named = tied_exams(narrowing.session), set[str]()
    for demand in room_demands(narrowing.session.supply):
        tied = (_overfull_at_once(narrowing, demand, exams, rules) for exams, rules in ties)
        for cause in (*filter(None, tied), *_overfull_periods(narrowing, demand)):
            if named.isdisjoint(cause.exams):
                named.update(cause.exams)
                yield cause


def _overfull_at_once(
    narrowing: PeriodNarrowing, demand: RoomDemand, tied: list[int], rules: tuple[Requirement, ...]
) -> RoomsTooFull | None:
    periods = narrowing.domains[tied[0]]
    available = max(demand.capacity[period] for period in each_bit(periods))
    if sum(demand.amounts.get(exam, 0) for exam in tied) <= available:
        return None
    if max(demand.capacity) == available:
        periods = narrowing.session.tests.every_period
    return _cause(narrowing, demand, tied, periods, available)._replace(tied_by=rules)


def _overfull_periods(narrowing: PeriodNarrowing, demand: RoomDemand) -> Iterator[RoomsTooFull]:
    domains = narrowing.domains
    exams = [exam for exam, amount in demand.amounts.items() if amount]
    while (
        periods := overfull_places(((domains[e], demand.amounts[e]) for e in exams), demand.capacity)
    ) is not None:
        confined = [exam for exam in exams if not domains[exam] & ~periods]
        yield _cause(narrowing, demand, confined, periods, sum(demand.capacity[n] for n in each_bit(periods)))
        exams = [exam for exam in exams if domains[exam] & ~periods]


def _cause(
    narrowing: PeriodNarrowing, demand: RoomDemand, exams: list[int], periods: int, available: int
) -> RoomsTooFull:
    session = narrowing.session
    return RoomsTooFull(
        session.names(exams),
        RoomMeasure.ROOMS if demand.counts_rooms else RoomMeasure.SEATS,
        sum(demand.amounts.get(exam, 0) for exam in exams),
        available,
        tuple(session.problem.rooms[room].id for room in each_bit(demand.rooms)),
        narrowing.confinement(exams, periods),
    )
