"""Strikes out the periods that leave a linked exam none (arc consistency), and remembers why."""

from collections import defaultdict, deque
from collections.abc import Collection, Iterable, Iterator, Sequence

from soft_tt.diagnosis.exams.reasons import Confinement
from soft_tt.model.times import members
from soft_tt.scoring.exams.breach import BreachKind
from soft_tt.solver.exams.bound.conditions import Conditions, ExamLink, Requirement, hard_conditions
from soft_tt.solver.exams.bound.session import NumberedSession


class PeriodNarrowing:
    """Narrows the periods of all exams, or of some as if the others and the `ignored` did not exist."""

    def __init__(
        self,
        session: NumberedSession,
        exams: Collection[int] | None = None,
        ignored: Sequence[Requirement] = (),
    ) -> None:
        self.session, self.ignored = session, ignored
        start = session.allowed if BreachKind.NO_ROOM in ignored else session.domains
        self.domains = {exam: start[exam] for exam in (range(len(start)) if exams is None else exams)}
        self.narrowed_by: dict[int, set[int]] = defaultdict(set)
        self.revisions = 0

    def emptied_exams(self) -> Iterator[int]:
        """Does the narrowing, and yields each exam that is left with no period. That one narrows no more."""
        domains = self.domains
        yield from (exam for exam, domain in domains.items() if not domain)
        waiting, is_waiting = deque(sorted(domains, key=lambda exam: domains[exam].bit_count())), set(domains)
        while waiting:
            is_waiting.remove(exam := waiting.popleft())
            for other, supported in self._supports(exam) if domains[exam] else ():
                self.revisions += 1
                if domains[other] & ~supported:
                    domains[other] &= supported
                    self.narrowed_by[other].add(exam)
                    if not domains[other]:
                        yield other
                    elif other not in is_waiting:
                        waiting.append(other)
                        is_waiting.add(other)

    def involved(self, exams: Iterable[int]) -> list[int]:
        """Lists some exams, and then those that narrowed them, the nearest first."""
        found = list(exams)
        seen = set(found)
        for exam in found:
            found += (further := sorted(self.narrowed_by.get(exam, set()) - seen))
            seen.update(further)
        return found

    def confinement(self, exams: Collection[int], periods: int) -> Confinement:
        """Says what keeps some exams within some periods."""
        session = self.session
        involved = self.involved(exam for exam in exams if session.domains[exam] & ~periods)
        links = (
            link
            for exam in involved
            for other in self.narrowed_by.get(exam, ())
            for link in session.links(exam, other)
        )
        requirements = requirements_of(links)
        if any(session.allowed[exam] & ~session.domains[exam] & ~periods for exam in exams):
            requirements += (BreachKind.NO_ROOM,)
        return Confinement(members(periods), requirements, session.names(set(involved) - set(exams)))

    def _supports(self, exam: int) -> Iterator[tuple[int, int]]:
        """Yields the exams that are linked to one, each with the periods that this one leaves it."""
        session, domain = self.session, self.domains[exam]
        tests = session.tests
        for other in session.own_links.get(exam, ()):
            if other in self.domains and (conditions := self._conditions(session.links(other, exam))):
                yield other, tests.supported(conditions, domain)
        supported = tests.supported(self._conditions(session.student_links), domain)
        if supported != tests.every_period:
            yield from ((other, supported) for other in session.neighbours[exam] if other in self.domains)

    def _conditions(self, links: Sequence[ExamLink]) -> Conditions:
        return hard_conditions(
            [link for link in links if link.requirement not in self.ignored] if self.ignored else links
        )


def requirements_of(links: Iterable[ExamLink]) -> tuple[Requirement, ...]:
    """Lists the requirements of the hard links, each once."""
    return tuple({id(link.requirement): link.requirement for link in links if link.cost is None}.values())
