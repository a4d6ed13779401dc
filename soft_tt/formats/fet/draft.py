"""Gathers the problem, constraint by constraint. Costs are still in FET's weights."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from soft_tt import limits
from soft_tt.formats.fet.acceptance_chance import MOST_LOG_TRIES, log_tries
from soft_tt.formats.fet.constraint import Constraint
from soft_tt.formats.fet.institution import FetActivity, Institution
from soft_tt.model.kinds import Kind, Trait
from soft_tt.model.rules import ResourceLimit, Rule
from soft_tt.model.times import Time


class TimeWish(NamedTuple):
    """Holds the slots that an activity should keep to. Without a weight, it must."""

    slots: int
    is_about_start: bool  # else each hour outside the slots counts
    weight: int | None

    def misses(self, slot: int, duration: int) -> int:
        return ((1 if self.is_about_start else (1 << duration) - 1) << slot & ~self.slots).bit_count()


class RoomWish(NamedTuple):
    """Holds the rooms that an activity should keep to. Without a weight, it must."""

    rooms: tuple[str, ...]
    weight: int | None


class _RuleKey(NamedTuple):
    """Identifies the rules that differ only in their numbers and weights."""

    kind: Kind
    classes: tuple[str, ...]
    window: Time | None
    excused: int


@dataclass
class _Stated:
    """Holds what equal constraints add up to."""

    source: str
    subjects: dict[str, None] = field(default_factory=dict)
    weight: int | None = 0
    difficulty: dict[str, float] = field(
        default_factory=dict
    )  # the log_tries of each draw that FET makes for it


class FetDraft:
    """Holds all that the constraints read so far say of times, rooms and rules."""

    def __init__(self, institution: Institution) -> None:
        self.institution, self.grid = institution, institution.grid
        self.breaks = 0
        self.away: dict[str, int] = defaultdict(int)  # the slots in which a person is not available
        self.time_wishes: dict[str, list[TimeWish]] = defaultdict(list)
        self.dead_ends: dict[str, str] = {}
        self.preferred_rooms: dict[str, list[RoomWish]] = defaultdict(list)
        self.home_rooms: dict[str, list[RoomWish]] = defaultdict(list)
        self.has_home: set[str] = set()  # the people with a constraint on home rooms
        self.closures: dict[str, dict[Time, str]] = defaultdict(dict)
        self.room_weights: dict[str, dict[Time, int]] = defaultdict(dict)
        self.room_closure_log_tries: dict[str, dict[Time, float]] = defaultdict(dict)
        self.out_of_reach: set[str] = set()  # the activities for which something soft became hard
        self.rooms_of: dict[str, dict[str | None, int]] = {}  # once every wish for a room is read
        self.refused_by_fet: dict[str, str] = {}  # for the source of a constraint, why FET will not start
        self.resources: list[ResourceLimit] = []
        self.uses: dict[str, dict[str, int]] = defaultdict(dict)
        self._rules: dict[_RuleKey, dict[tuple[int, ...], _Stated]] = defaultdict(dict)

    def minutes(self, hours: int) -> int:
        return min(hours, self.grid.days * self.grid.hours + 1) * self.grid.period

    def add(
        self,
        constraint: Constraint,
        kind: Kind,
        activities: Sequence[FetActivity],
        *args: int,
        is_hard: bool = False,
        subject: str = "",
        window: Time | None = None,
        excused: int = 0,
        is_drawn: bool = True,
    ) -> None:
        """Adds a rule. Equal rules become one, with the sum of their weights.

        Where several rules together grade one breach, FET draws lots only for the one that is broken first.
        `is_drawn` marks that one.
        """
        weight = None if is_hard else constraint.weight
        if weight == 0 or len(activities) < (2 if kind.is_pairwise else 1):
            return
        names = [activity.id for activity in activities]
        shape = _RuleKey(
            kind, tuple(names if kind.has(Trait.ORDERED) else sorted(names, key=int)), window, excused
        )
        stated = self._rules[shape].setdefault(args, _Stated(constraint.source))
        if stated.weight is None and weight is not None:
            return
        if weight is None and stated.weight is not None:
            stated.source, stated.subjects = constraint.source, {}
        stated.weight = None if weight is None else (stated.weight or 0) + weight
        if subject:
            stated.subjects[subject] = None
        if weight and is_drawn:
            draw = constraint.source if kind == Kind.MIN_DAYS_APART else subject
            stated.difficulty[draw] = max(stated.difficulty.get(draw, 0), log_tries(weight))
            if sum(stated.difficulty.values()) > MOST_LOG_TRIES:
                stated.weight = None
                self.out_of_reach.update(names)

    def soft_rules(self) -> Iterable[tuple[Rule, float]]:
        """Yields each soft rule with the `log_tries` that one breach of it takes."""
        for shape, alike in self._rules.items():
            for args, stated in alike.items():
                if stated.weight and stated.difficulty:
                    yield self._rule(shape, args, stated, 1), sum(stated.difficulty.values())

    def rule_weights(self) -> Iterable[int]:
        return (stated.weight or 0 for alike in self._rules.values() for stated in alike.values())

    def rules(self, penalty_of: Callable[[int], int]) -> Iterable[Rule]:
        for shape, alike in self._rules.items():
            kind, hard = shape.kind, [args for args, stated in alike.items() if stated.weight is None]
            shares = self.grid.weeks if kind.has(Trait.AVERAGED) and not kind.has(Trait.WEEKLY) else 1
            for args, stated in alike.items():
                if any(_is_stricter(kind, other, args) for other in hard):
                    continue
                penalties = [None] if stated.weight is None else _pieces(penalty_of(stated.weight), shares)
                yield from (self._rule(shape, args, stated, penalty) for penalty in penalties)

    def _rule(self, shape: _RuleKey, args: tuple[int, ...], stated: _Stated, penalty: int | None) -> Rule:
        first, *others = stated.subjects or [""]
        return Rule(
            kind=shape.kind,
            args=args,
            classes=shape.classes,
            penalty=penalty,
            window=shape.window,
            excused=self.grid.spans(shape.excused),
            per_term=self.grid.weeks > 1 and shape.kind.has(Trait.WEEKLY),
            subject=f"{first} and {len(others)} more" if others else first,
            source=stated.source,
        )


def _pieces(penalty: int, shares: int) -> list[int]:
    """Multiplies a penalty by the weeks that its rule is averaged over, in pieces within the limit."""
    most = limits.NUMBER // shares
    return [shares * min(most, rest) for rest in range(penalty, 0, -most)]


def _is_stricter(kind: Kind, one: tuple[int, ...], other: tuple[int, ...]) -> bool:
    if one == other or one[1:] != other[1:]:
        return False
    is_minimum = kind.has(Trait.A_MINIMUM) or kind == Kind.BUILDING_GAP
    return one > other if is_minimum else one < other


Translator = Callable[[FetDraft, Constraint], None]
