"""Works out the figures that several views of an exam timetable share."""

from collections import Counter, defaultdict
from typing import NamedTuple

from soft_tt.reports.exams.report import ExamReport
from soft_tt.reports.exams.wording import PAIR_KINDS
from soft_tt.scoring.exams.assessment import ExamAssessment
from soft_tt.scoring.exams.breach import BreachKind


class ExamPair(NamedTuple):
    """Holds two exams that lie close together for the students of both, the earlier first."""

    exams: tuple[str, ...]
    periods: tuple[int, ...]
    students: int
    cost: int


def hurtful_pairs(result: ExamAssessment) -> list[ExamPair]:
    """Lists the pairs of exams that are paid for being close, the costliest first. A clash is not one."""
    costs: Counter[tuple[tuple[str, ...], int]] = Counter()
    for breach in result.breaches:
        if breach.cost and breach.kind in PAIR_KINDS and breach.kind is not BreachKind.CLASH:
            costs[breach.exams, breach.amount] += breach.cost
    placements = result.timetable.placements
    return [
        ExamPair(exams, tuple(placements[name].period for name in exams), students, cost)
        for (exams, students), cost in costs.most_common()
    ]


def split_costs(result: ExamAssessment) -> dict[str, int]:
    """Gives what each split exam pays for its further rooms and buildings, the costliest first."""
    costs: Counter[str] = Counter()
    for breach in result.breaches:
        if breach.kind in (BreachKind.SPLIT, BreachKind.SPLIT_BUILDINGS):
            costs[breach.exams[0]] += breach.cost or 0
    return dict(costs.most_common())


class PeriodUse(NamedTuple):
    """Holds how full one period is."""

    exams: int
    students: int  # of the exams that start in it
    rooms: int  # in use
    seats: int | None  # of those rooms; None if one of them holds any number
    seats_taken: int  # also by those whose extra time runs into the period
    invigilators: int  # needed


def period_use(report: ExamReport) -> list[PeriodUse]:
    """Gives the use of each period, in order of time."""
    result, problem = report.result, report.result.problem
    sizes, seats, taken = defaultdict(list), defaultdict(list), Counter[int]()
    for name, place in result.timetable.placements.items():
        sizes[place.period].append(len(problem.exam_by_id[name].students))
    for (room, period), occupants in result.occupancy.items():
        seats[period].append(problem.room_by_id[room].seats)
        taken[period] += sum(len(occupant.students) for occupant in occupants)
    return [
        PeriodUse(
            len(sizes[period]),
            sum(sizes[period]),
            len(seats[period]),
            None if None in seats[period] else sum(filter(None, seats[period])),
            taken[period],
            report.roster.needed.get(period, 0),
        )
        for period in range(len(problem.periods))
    ]
