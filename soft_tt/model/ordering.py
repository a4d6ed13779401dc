"""Spells out a rule that puts whole stages of classes in order, such as all lectures and then all labs."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import combinations, product

from soft_tt.model.contents import Contents
from soft_tt.model.kinds import Kind
from soft_tt.model.rules import Rule


def without_stages(problem: Contents, rule: Rule) -> Iterator[Rule]:
    """Yields rules that have no stages, and together mean what this one does."""
    if not rule.stages:
        yield rule
        return
    for earlier, later in combinations(rule.stages, 2):
        for leaders, name in product(_leaders(problem, rule, earlier), later):
            kind = Kind.PRECEDENCE_OF_ANY if len(leaders) > 1 else rule.kind
            yield rule.model_copy(update={"kind": kind, "classes": (*leaders, name), "stages": ()})


def _leaders(problem: Contents, rule: Rule, stage: tuple[str, ...]) -> list[list[str]]:
    """Splits a stage into the sets of which one member must come before the later stages.

    `precedence` is about a class's first meeting, and any of its lessons may turn out to be that.
    """
    sets: dict[str, list[str]] = defaultdict(list)
    for cls in map(problem.class_by_id.__getitem__, stage):
        is_lesson = rule.kind == Kind.PRECEDENCE and cls.lesson_of
        sets[problem.lessons[cls.id][0].id if is_lesson else cls.id].append(cls.id)
    return list(sets.values())
