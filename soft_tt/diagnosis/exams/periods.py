"""Finds exams that have too few periods: cliques, the exams of one rule, and those of one student."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import cache, partial
from itertools import combinations

from soft_tt.diagnosis.exams.narrowing import PeriodNarrowing, requirements_of
from soft_tt.diagnosis.exams.reasons import TooFewPeriods, TooManyForAStudent
from soft_tt.model.exams.bit_sets import each_bit, union_of
from soft_tt.model.exams.rules import LoadLimit
from soft_tt.model.kinds import Trait
from soft_tt.scoring.exams.breach import BreachKind
from soft_tt.scoring.exams.rules import ROOM_TESTS
from soft_tt.solver.exams.bound.cliques import ExamGraph
from soft_tt.solver.exams.bound.conditions import Conditions, ExamLink, Requirement, hard_conditions
from soft_tt.solver.exams.bound.crowding import crowded_cliques
from soft_tt.solver.exams.bound.effort import Effort
from soft_tt.solver.exams.bound.loads import counted_exams
from soft_tt.solver.exams.bound.session import NumberedSession, condition_among

_TWO_A_DAY = LoadLimit.model_construct(most=2, days=1)


def crowded_rules(narrowing: PeriodNarrowing) -> Iterator[TooFewPeriods]:
    """Looks at each hard rule that keeps all its exams apart, as `different_days` does."""
    session = narrowing.session
    problem, tests = session.problem, session.tests
    for rule in problem.rules:
        is_among_all = rule.each_student is None and not rule.stages and not rule.kind.has(Trait.CHAINED)
        if rule.penalty is None and is_among_all and rule.kind not in ROOM_TESTS and len(rule.exams) > 2:
            conditions = (condition_among(rule, [problem.exam_by_id[name] for name in rule.exams]),)
            exams = [problem.position[name] for name in rule.exams]
            periods = union_of(narrowing.domains[exam] for exam in exams)
            most = tests.most_apart(conditions, periods)
            if most < len(exams) and not tests.shareable(conditions):
                yield TooFewPeriods(
                    session.names(exams), most, narrowing.confinement(exams, periods), (rule,)
                )


def cliques_without_periods(narrowing: PeriodNarrowing, effort: Effort) -> Iterator[TooFewPeriods]:
    """Looks for exams of which no two may share a period."""
    session, domains = narrowing.session, list(narrowing.domains.values())
    pairs = set(session.shared if session.clash_weight is None else ())
    for exam, others in session.own_links.items():
        pairs.update(
            (exam, other) for other in others if exam < other and _keeping_apart(session, others[other])
        )
    for exams, periods, most in crowded_cliques(session, ExamGraph(pairs), domains, (), effort):
        links = (_keeping_apart(session, session.links(*pair))[0] for pair in combinations(exams, 2))
        yield TooFewPeriods(
            session.names(exams), most, narrowing.confinement(exams, periods), requirements_of(links)
        )


def cliques_without_rest(narrowing: PeriodNarrowing, effort: Effort) -> Iterator[TooFewPeriods]:
    """Looks for exams that all share students, where those must have time between their exams."""
    session, domains = narrowing.session, list(narrowing.domains.values())
    links, tests = [*session.student_links, *session.rules_for_all_students], session.tests
    if all(link.requirement is BreachKind.CLASH for link in links) or not _keeping_apart(session, links):
        return
    graph = ExamGraph(session.shared)
    for exams, periods, _ in crowded_cliques(session, graph, domains, hard_conditions(links), effort):
        needed = links
        for link in reversed(links):
            rest = [other for other in needed if other is not link]
            is_crowded = tests.most_apart(hard_conditions(rest), periods) < len(exams)
            if is_crowded and _keeping_apart(session, rest):
                needed = rest
        most = tests.most_apart(hard_conditions(needed), periods)
        confinement = narrowing.confinement(exams, periods)
        yield TooFewPeriods(session.names(exams), most, confinement, requirements_of(needed))


def overloaded_students(narrowing: PeriodNarrowing) -> Iterator[TooManyForAStudent]:
    """Looks at each student under each hard limit on a load. Those with most exams come first."""
    session = narrowing.session
    problem = session.problem
    limits: list[tuple[LoadLimit, Requirement]] = [
        (limit, limit) for limit in problem.load_limits if limit.penalty is None
    ]
    if problem.weights.three_in_a_day is None:
        limits.append((_TWO_A_DAY, BreachKind.THREE_IN_A_DAY))
    links = [*session.student_links, *session.rules_for_all_students]
    for limit, requirement in limits:
        most_exams = cache(partial(_most_under_limit, session, limit))
        found = defaultdict(list)
        for student, names in counted_exams(problem, limit):
            exams = tuple(problem.position[name] for name in names)
            periods = union_of(narrowing.domains[exam] for exam in exams)
            if len(exams) > most_exams(periods, hard_conditions(links)):
                found[exams, periods].append(student)
        for (exams, periods), students in sorted(found.items(), key=lambda entry: -len(entry[0][0]))[:1]:
            needed = [] if len(exams) > most_exams(periods, ()) else links
            yield TooManyForAStudent(
                session.names(exams),
                most_exams(periods, hard_conditions(needed)),
                narrowing.confinement(exams, periods),
                (requirement, *requirements_of(needed)),
                tuple(students),
                sum(map(len, found.values())) - len(students),
            )


def _most_under_limit(
    session: NumberedSession, limit: LoadLimit, periods: int, conditions: Conditions
) -> int:
    """Counts the exams that one student can sit in some periods, by filling the earliest days first."""
    by_day: dict[int, int] = defaultdict(int)
    for period in each_bit(periods):
        by_day[session.problem.day_of[period]] |= 1 << period
    shareable, taken = session.tests.shareable(conditions), dict[int, int]()
    for day, own in by_day.items():
        left = limit.most - sum(exams for earlier, exams in taken.items() if day - earlier < limit.days)
        taken[day] = left if own & shareable else min(left, session.tests.most_apart(conditions, own))
    return sum(taken.values())


def _keeping_apart(session: NumberedSession, links: Sequence[ExamLink]) -> list[ExamLink]:
    """Picks the hard links that let two exams share no period."""
    return [link for link in links if link.cost is None and not session.tests.shareable((link.condition,))]
