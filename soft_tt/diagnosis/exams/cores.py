"""Finds a few exams that cannot all be placed, and leaves out each exam and rule that the proof can spare."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from itertools import combinations

from soft_tt.diagnosis.exams.narrowing import PeriodNarrowing, requirements_of
from soft_tt.diagnosis.exams.reasons import IncompatibleExams
from soft_tt.garbage import collected_seldom
from soft_tt.model.exams.problem import ExamProblem
from soft_tt.scoring.exams.breach import BreachKind
from soft_tt.solver.exams.bound.branch_and_bound import is_impossible, most_exams
from soft_tt.solver.exams.bound.conditions import Requirement, hard_conditions
from soft_tt.solver.exams.bound.effort import Effort, StopTest
from soft_tt.solver.exams.bound.session import NumberedSession
from soft_tt.solver.exams.bound.tables import PairTables

_STEPS_TO_FIND = 1_500_000
_STEPS_TO_SHRINK = 1_000_000
_STEPS_OF_ONE_SEARCH = 200_000
_MOST_STARTS = 6


@collected_seldom()
def impossible_core(
    problem: ExamProblem, unplaced: Iterable[str], must_stop: StopTest | None = None
) -> IncompatibleExams | None:
    """Looks for a proof around the exams that a search could not place. `must_stop` cuts it short."""
    finder = CoreFinder(NumberedSession(problem))
    starts = [problem.position[name] for name in unplaced][:_MOST_STARTS]
    effort, largest = Effort(_STEPS_TO_FIND, must_stop), most_exams(len(problem.periods))
    orders = [finder.rivals_of(exam, largest) for exam in starts if not effort.is_spent]
    tried = set()
    for size in (4, 8, 12, 18, 26, 40, largest):
        for exams in (order[:size] for order in orders):
            if frozenset(exams) not in tried and not effort.is_spent:
                tried.add(frozenset(exams))
                if finder.is_refuted(exams, (), effort):
                    return finder.shrunk(exams, Effort(_STEPS_TO_SHRINK, must_stop))
    return None


class CoreFinder:
    """Proves sets of exams impossible, and shrinks them."""

    def __init__(self, session: NumberedSession) -> None:
        self.session, self.tables = session, PairTables(session)

    def is_refuted(self, exams: Sequence[int], ignored: Sequence[Requirement], effort: Effort) -> bool:
        """Tries narrowing, and then an exact search."""
        if self.is_emptied(exams, ignored, effort):
            return True
        is_small = len(exams) <= most_exams(self.tables.periods)
        return is_small and is_impossible(self.tables, exams, ignored, effort.part(_STEPS_OF_ONE_SEARCH))

    def is_emptied(self, exams: Sequence[int], ignored: Sequence[Requirement], effort: Effort) -> bool:
        narrowing = PeriodNarrowing(self.session, exams, ignored)
        emptied = next(narrowing.emptied_exams(), None)
        effort.count(10 * len(exams) + 3 * narrowing.revisions)
        return emptied is not None

    def shrunk(
        self, exams: Sequence[int], effort: Effort, unused: Sequence[Requirement] = ()
    ) -> IncompatibleExams:
        """Shrinks a set that is impossible even without `unused`. The exams that are listed last go first."""
        kept, ignored = list(exams), list(unused)
        # Narrowing is much quicker than a search, so it is used alone where it is enough.
        refutes = self.is_emptied if self.is_emptied(kept, ignored, effort) else self.is_refuted
        length = max(1, len(kept) // 4)
        while length:
            for end in range(len(kept), 0, -length):
                rest = kept[: max(0, end - length)] + kept[end:]
                if rest and not effort.is_spent and refutes(rest, ignored, effort):
                    kept = rest
            length //= 2
        requirements = self._requirements_among(kept)
        for requirement in reversed(requirements):
            if not effort.is_spent and refutes(kept, [*ignored, requirement], effort):
                ignored.append(requirement)
        return IncompatibleExams(self.session.names(kept), tuple(r for r in requirements if r not in ignored))

    def rivals_of(self, exam: int, most: int) -> list[int]:
        """Lists an exam, and then again and again the one that is most in the way of those listed."""
        session = self.session
        order, pressure = [exam], Counter[int]()
        scarcity = [1 / max(1, domain.bit_count()) for domain in session.domains]
        exams = session.problem.exams
        difficulty = [(len(own), len(other.students)) for own, other in zip(session.neighbours, exams)]
        while len(order) < min(most, len(exams)):
            for other, weight in self._hindrances(order[-1]):
                pressure[other] += weight
            listed = set(order)
            candidates = [e for e in pressure if e not in listed]
            candidates = candidates or [e for e in range(len(exams)) if e not in listed]
            order.append(max(candidates, key=lambda e: (pressure[e] * scarcity[e], difficulty[e])))
        return order

    def _hindrances(self, exam: int) -> Iterator[tuple[int, int]]:
        """Yields the exams that may take periods or seats from one, with a rough weight."""
        session, domain = self.session, self.session.domains[exam]
        for other, links in session.own_links.get(exam, {}).items():
            if hard_conditions(links):
                yield other, 12
        yield from ((other, 4) for other in session.neighbours[exam] if session.domains[other] & domain)
        if session.supply.requests[exam] and domain.bit_count() < self.tables.periods // 2:
            yield from ((other, 1) for other, own in enumerate(session.domains) if not own & ~domain)
        name, position = session.problem.exams[exam].id, session.problem.position
        for rule, first, second, _ in session.room_rules:
            if rule.penalty is None and name in (first, second):
                yield position[second if name == first else first], 12

    def _requirements_among(self, exams: Sequence[int]) -> list[Requirement]:
        session, problem = self.session, self.session.problem
        names = set(session.names(exams))
        found = list(
            requirements_of(link for pair in combinations(exams, 2) for link in session.links(*pair))
        )
        for rule, first, second, _ in session.room_rules:
            if rule.penalty is None and first in names and second in names and rule not in found:
                found.append(rule)
        found += [limit for limit in problem.load_limits if limit.penalty is None]
        if problem.weights.three_in_a_day is None:
            found.append(BreachKind.THREE_IN_A_DAY)
        return [*found, BreachKind.NO_ROOM] if problem.rooms else found
