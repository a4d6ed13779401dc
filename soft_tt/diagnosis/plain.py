"""Causes that prove a problem impossible without any search. Numba is not needed here."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import combinations, islice, product
from math import inf

from soft_tt.diagnosis.cause import IGNORES_DAYS, Cause, Ground, grounds_of, named, start_together
from soft_tt.diagnosis.crowding import crowding
from soft_tt.diagnosis.sections import blocked_sections, too_few_places
from soft_tt.diagnosis.spreading import overspread
from soft_tt.model.kinds import Kind, Trait
from soft_tt.model.parts import Class
from soft_tt.model.problem import Problem
from soft_tt.model.rules import Rule
from soft_tt.model.timetable import Placement
from soft_tt.phrases import count, listing
from soft_tt.scoring.hard import cited
from soft_tt.scoring.rules.pairs import pair_holds

_FEW_TIMES = 4  # classes that only have to avoid each other are compared if they have no more
_MOST_PAIRS = 50_000  # what these limits leave out is left to the search
_MOST_PLACES = 20_000


def find_plain_causes(problem: Problem) -> list[Cause]:
    causes = [*_no_place(problem), *too_few_places(problem), *_pairs(problem), *blocked_sections(problem)]
    return causes or [*crowding(problem), *overspread(problem)]


def plain_causes(problem: Problem) -> list[str]:
    """The causes in words, for the problem as it stands, whatever was assumed in it."""
    return [cause.text for cause in find_plain_causes(problem)]


def _no_place(problem: Problem) -> Iterator[Cause]:
    for cls in problem.classes:
        rooms = [problem.closures(name) if name else {} for name in cls.room_choices]
        if not cls.times or not rooms:
            why = cls.dead_end or "it is offered none"
            remedy = (
                "Give it a suitable room, or lower what it needs" if cls.times else "Allow it another time"
            )
            text = f"Class {named(cls)} has no place: {why}. {cls.remedy or remedy}."
            yield Cause(text, (cls.id,), Ground.ROOMS if cls.times else Ground.TIMES)
        elif all(any(map(time.overlaps, room)) for room in rooms for time in cls.times):
            closures = (
                source
                for room in rooms
                for closure, source in room.items()
                if any(map(closure.overlaps, cls.times))
            )
            text = (
                f"Class {named(cls)} has no time left: each room that fits it is closed at all its times "
                f"({listing(dict.fromkeys(closures), 4)}). Open a room, or allow it another time."
            )
            yield Cause(text, (cls.id,), Ground.TIMES | Ground.ROOMS)


def rule_name(rule: Rule) -> str:
    """A person who must attend both of two classes needs no rule to be named."""
    return rule.subject if rule.subject and rule.kind == Kind.SAME_ATTENDEES else f"the rule {rule.label}"


def hard_rules(problem: Problem) -> list[tuple[Rule, str]]:
    """Each hard rule with a name for it. An instructor is a rule too."""
    rules = [
        (rule, cited(rule_name(rule), rule.source)) for rule in problem.rulebook.fixed if rule.penalty is None
    ]
    return rules + [
        (Rule(kind=Kind.SAME_ATTENDEES, classes=tuple(cls.id for cls in classes)), f"instructor {name}")
        for name, classes in problem.teaching.items()
        if len(classes) > 1
    ]


def _pairs(problem: Problem) -> Iterator[Cause]:
    """Two classes that have no places that suit both."""
    classes = {cls.id: cls for cls in problem.classes if cls.times and cls.room_choices}
    rules = [
        (rule.model_copy(update={"classes": pair}) if rule.kind.has(Trait.CHAINED) else rule, name)
        for rule, name in hard_rules(problem)
        if rule.kind.is_pairwise
        for pair in (rule.pairs() if rule.kind.has(Trait.CHAINED) else [()])
    ]
    positions: dict[str, dict[int, int]] = defaultdict(dict)  # class -> rule -> its place in the rule
    groups = []
    for number, (rule, _) in enumerate(rules):
        for place, name in enumerate(rule.classes):
            positions[name][number] = place
        most_times = _FEW_TIMES if rule.kind.has(Trait.KEEPS_APART) else inf
        groups.append(
            [name for name in rule.classes if name in classes and len(classes[name].times) <= most_times]
        )
    pinned = defaultdict(list)
    for cls in classes.values():
        if cls.rooms and len(cls.room_choices) == len(cls.times) == 1:
            pinned[next(iter(cls.rooms))].append(cls.id)
    pairs = (pair for names in [*groups, *pinned.values()] for pair in combinations(sorted(names), 2))
    for a, b in dict.fromkeys(islice(pairs, _MOST_PAIRS)):
        first, second, shared = classes[a], classes[b], sorted(positions[a].keys() & positions[b].keys())
        needed = [(*rules[number], positions[a][number] > positions[b][number]) for number in shared]
        if not _can_both_be_placed(problem, first, second, needed):
            for tie in list(needed):
                rest = [other for other in needed if other is not tie]
                needed = needed if _can_both_be_placed(problem, first, second, rest) else rest
            text = _describe_pair(problem, first, second, [name for _, name, _ in needed])
            if problem.travel and _can_both_be_placed(problem.replace(travel=()), first, second, needed):
                text += _shortest_walk(problem, first, second)
            ties = tuple(rule for rule, _, _ in needed)
            if any(rule.kind == Kind.DIFFERENT_TIME for rule in ties):
                text += f" {IGNORES_DAYS}"
            grounds = grounds_of(problem, ties)
            roomless = [cls.model_copy(update={"rooms": None}) for cls in (first, second)]
            if any(rule.kind.has(Trait.NEEDS_ROOMS) for rule in ties) or _can_both_be_placed(
                problem, roomless[0], roomless[1], needed
            ):
                grounds |= Ground.ROOMS
            is_clash = start_together(first, second) and all(rule.keeps_apart for rule in ties)
            yield Cause(text, (a, b), grounds, ties, holds_at_any_length=is_clash)


def _shortest_walk(problem: Problem, a: Class, b: Class) -> str:
    walks = [(problem.walk(*rooms), *rooms) for rooms in product(a.rooms or (), b.rooms or ())]
    minutes, here, there = min(walk for walk in walks if walk[0])
    return f" The break is too short for the walk: {count(minutes, 'minute')} from {here} to {there}."


def _can_both_be_placed(problem: Problem, a: Class, b: Class, ties: list[tuple[Rule, str, bool]]) -> bool:
    may_share = problem.may_share(a.id, b.id)
    ties = [tie for tie in ties if not problem.is_waived(tie[0].kind, a.id, b.id)]

    def holds(mine: Placement, theirs: Placement, with_rooms: bool) -> bool:
        return all(
            pair_holds(problem, rule, *((theirs, mine) if is_reversed else (mine, theirs)))
            for rule, _, is_reversed in ties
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


def _describe_pair(problem: Problem, a: Class, b: Class, rules: list[str]) -> str:
    both = f"Classes {named(a)} and {named(b)}"
    why = f"under {listing(rules)}" if rules else f"in room {listing(a.rooms or ())}"
    if len(a.times) == len(b.times) == 1:
        times = listing(dict.fromkeys(problem.term.label(time) for time in [*a.times, *b.times]))
        is_one_meeting = a.rooms == b.rooms and len({time[:3] for time in [*a.times, *b.times]}) == 1
        share = ", or add the rule meet_together if they share the meeting" * is_one_meeting
        remedy = f"Free a pin or allow another time{share}."
        return f"{both} are limited or pinned to {times}, and cannot both be held {why}. {remedy}"
    which = "one of these" if len(rules) > 1 else "that"
    return f"{both} cannot both be placed {why}. Relax {which}, or allow more times."
