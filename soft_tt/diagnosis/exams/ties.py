"""Follows the hard rules that join exams, and those among them that tie exams to one period."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

from soft_tt.diagnosis.exams.narrowing import requirements_of
from soft_tt.diagnosis.exams.reasons import IncompatibleExams
from soft_tt.model.exams.rules import ExamRule
from soft_tt.model.kinds import Kind
from soft_tt.scoring.exams.rules import SAME_PERIOD
from soft_tt.solver.exams.bound.conditions import ExamLink, Requirement, hard_conditions
from soft_tt.solver.exams.bound.session import NumberedSession


class TiedExams(NamedTuple):
    """Holds exams that must share a period, and the rules that say so."""

    exams: list[int]
    rules: tuple[Requirement, ...]


def tied_exams(session: NumberedSession) -> list[TiedExams]:
    return [
        TiedExams(
            list(tree),
            requirements_of(_tie(session, exam, parent) for exam, parent in tree.items() if exam != parent),
        )
        for tree in _trees(session, _is_tie)
    ]


def exams_under_rules(session: NumberedSession) -> list[list[int]]:
    """Lists the sets of exams that hard rules on periods join, directly or through other exams."""
    trees = _trees(session, lambda link: link.cost is None and isinstance(link.requirement, ExamRule))
    return [list(tree) for tree in trees]


def broken_ties(session: NumberedSession) -> Iterator[IncompatibleExams]:
    """Yields for each set of tied exams two that cannot share a period, with the exams that tie them."""
    for tree in _trees(session, _is_tie):
        pairs = (
            (exam, other)
            for exam in tree
            for other in (*session.neighbours[exam], *session.own_links[exam])
            if other in tree
        )
        for exam, other in pairs:
            links = session.links(exam, other)
            if apart := [link for link in links if not session.tests.shareable(hard_conditions([link]))]:
                up, down = _way_to_root(tree, exam), _way_to_root(tree, other)
                steps = sorted(set(up) ^ set(down))
                ties = [_tie(session, step, tree[step]) for step in steps]
                exams = {*steps, *(tree[step] for step in steps)}
                yield IncompatibleExams(session.names(exams), requirements_of([*ties, apart[0]]))
                break


def opposed_room_rules(session: NumberedSession) -> Iterator[IncompatibleExams]:
    """Yields the pairs of exams that one hard rule puts in the same rooms, and another in different ones."""
    problem = session.problem
    hard = [(problem.pair(a, b), rule) for rule, a, b, _ in session.room_rules if rule.penalty is None]
    together = {pair: rule for pair, rule in hard if rule.kind in (Kind.SAME_ROOM, Kind.MEET_TOGETHER)}
    for pair, rule in hard:
        if rule.kind is Kind.DIFFERENT_ROOM and pair in together:
            both = (session.supply.requests[problem.position[name]] for name in pair)
            if all(any(not request.needs.has_own_room for request in requests) for requests in both):
                yield IncompatibleExams(pair, (together[pair], rule))


def _is_tie(link: ExamLink) -> bool:
    return link.cost is None and link.condition.kind in SAME_PERIOD


def _tie(session: NumberedSession, exam: int, other: int) -> ExamLink:
    return next(filter(_is_tie, session.own_links[exam][other]))


def _trees(session: NumberedSession, joins: Callable[[ExamLink], bool]) -> Iterator[dict[int, int]]:
    """Yields each set of joined exams as a tree: for each exam, the one that it was reached from."""
    seen: set[int] = set()
    for root in session.own_links:
        if root in seen:
            continue
        tree, waiting = {root: root}, [root]
        for exam in waiting:
            for other, links in session.own_links[exam].items():
                if other not in tree and any(map(joins, links)):
                    tree[other] = exam
                    waiting.append(other)
        seen.update(tree)
        if len(tree) > 1:
            yield tree


def _way_to_root(tree: dict[int, int], exam: int) -> list[int]:
    way = [exam]
    while tree[way[-1]] != way[-1]:
        way.append(tree[way[-1]])
    return way
