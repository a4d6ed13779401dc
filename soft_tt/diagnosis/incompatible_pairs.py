"""Finds two classes that have no places that suit both, by trying every pair of their places."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import combinations, islice, product
from math import inf
from typing import NamedTuple

from soft_tt.diagnosis.cause import Basis, Cause, Ground, grounds_of, hard_rules, start_together
from soft_tt.diagnosis.reasons import IncompatiblePair, ShortestWalk
from soft_tt.model.kinds import Trait
from soft_tt.model.parts import Class
from soft_tt.model.problem import Problem
from soft_tt.model.rules import Rule
from soft_tt.model.timetable import Placement
from soft_tt.scoring.rules.pairs import pair_holds

# Whatever these limits leave out is left to the search.
_FEW_TIMES = 4  # classes that only have to avoid each other are compared if they have no more
_MOST_PAIRS = 50_000
_MOST_PLACES = 20_000


class _Tie(NamedTuple):
    """Holds a rule between two classes, and whether the rule lists them in the other order."""

    rule: Rule
    is_reversed: bool


def incompatible_pairs(problem: Problem) -> Iterator[Cause]:
    """Yields a cause for each such pair, with no more rules than its proof needs."""
    classes = {cls.id: cls for cls in problem.classes if cls.times and cls.room_choices}
    rules = list(_rules_on_pairs(problem))
    positions: dict[str, dict[int, int]] = defaultdict(dict)  # class -> rule -> its place in the rule
    for number, rule in enumerate(rules):
        for place, name in enumerate(rule.classes):
            positions[name][number] = place
    for a, b in dict.fromkeys(islice(_pairs_to_try(classes, rules), _MOST_PAIRS)):
        shared = sorted(positions[a].keys() & positions[b].keys())
        ties = [_Tie(rules[number], positions[a][number] > positions[b][number]) for number in shared]
        first, second = classes[a], classes[b]
        if not _can_both_be_placed(problem, first, second, ties):
            yield _cause(problem, first, second, _needed_ties(problem, first, second, ties))


def _rules_on_pairs(problem: Problem) -> Iterator[Rule]:
    """Yields hard rules that hold between every two of their classes. A chain gives one for each link."""
    for rule in hard_rules(problem):
        if rule.kind.is_pairwise and rule.kind.has(Trait.CHAINED):
            yield from (rule.model_copy(update={"classes": pair}) for pair in rule.pairs())
        elif rule.kind.is_pairwise:
            yield rule


def _pairs_to_try(classes: dict[str, Class], rules: list[Rule]) -> Iterator[tuple[str, str]]:
    """Yields the pairs that share a rule, and then those that are pinned to the same room."""
    for rule in rules:
        most_times = _FEW_TIMES if rule.kind.has(Trait.KEEPS_APART) else inf
        names = [name for name in rule.classes if name in classes and len(classes[name].times) <= most_times]
        yield from combinations(sorted(names), 2)
    pinned = defaultdict(list)
    for cls in classes.values():
        if cls.rooms and len(cls.room_choices) == len(cls.times) == 1:
            pinned[next(iter(cls.rooms))].append(cls.id)
    for names in pinned.values():
        yield from combinations(sorted(names), 2)


def _needed_ties(problem: Problem, a: Class, b: Class, ties: list[_Tie]) -> list[_Tie]:
    """Drops each rule in turn, if the two classes are incompatible without it."""
    needed = ties
    for tie in ties:
        rest = [other for other in needed if other is not tie]
        if not _can_both_be_placed(problem, a, b, rest):
            needed = rest
    return needed


def _cause(problem: Problem, a: Class, b: Class, ties: list[_Tie]) -> Cause:
    """Works out whether walking and rooms play a part in the proof."""
    rules, walk = tuple(tie.rule for tie in ties), None
    if problem.travel and _can_both_be_placed(problem.replace(travel=()), a, b, ties):
        walk = _shortest_walk(problem, a, b)
    grounds = grounds_of(problem, rules)
    roomless_a, roomless_b = (cls.model_copy(update={"rooms": None}) for cls in (a, b))
    has_a_rule_on_rooms = any(rule.kind.has(Trait.NEEDS_ROOMS) for rule in rules)
    if has_a_rule_on_rooms or _can_both_be_placed(problem, roomless_a, roomless_b, ties):
        grounds |= Ground.ROOMS
    at_any_length = start_together(a, b) and all(rule.keeps_apart for rule in rules)
    basis = Basis((a.id, b.id), grounds, rules, holds_at_any_length=at_any_length)
    return Cause(IncompatiblePair(a.id, b.id, rules, walk), basis)


def _shortest_walk(problem: Problem, a: Class, b: Class) -> ShortestWalk:
    walks = [
        (problem.walk(here, there), here, there) for here, there in product(a.rooms or (), b.rooms or ())
    ]
    return ShortestWalk(*min(walk for walk in walks if walk[0]))


def _can_both_be_placed(problem: Problem, a: Class, b: Class, ties: list[_Tie]) -> bool:
    """Tries their places until two suit each other. It also says yes if there are too many to try."""
    may_share = problem.may_share(a.id, b.id)
    ties = [tie for tie in ties if not problem.is_waived(tie.rule.kind, a.id, b.id)]

    def holds(mine: Placement, theirs: Placement, with_rooms: bool) -> bool:
        return all(
            pair_holds(problem, rule, *((theirs, mine) if is_reversed else (mine, theirs)))
            for rule, is_reversed in ties
            if with_rooms or not rule.kind.has(Trait.NEEDS_ROOMS)
        )

    tried = 0
    for time, other_time in product(a.times, b.times):
        tried += 1
        if holds(Placement(time, None), Placement(other_time, None), with_rooms=False):
            for room, other_room in product(a.room_choices, b.room_choices):
                tried += 1
                is_taken = room is not None and room == other_room and time.overlaps(other_time)
                if (may_share or not is_taken) and holds(
                    Placement(time, room), Placement(other_time, other_room), with_rooms=True
                ):
                    return True
        if tried > _MOST_PLACES:
            return True
    return False
