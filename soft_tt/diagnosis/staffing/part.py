"""Gives a part of a problem its choice of instructors, so that it asks for no more than the whole does."""

from collections import defaultdict
from collections.abc import Collection, Sequence

from soft_tt.model.instructors import Instructor
from soft_tt.model.kinds import Kind
from soft_tt.model.parts import Class, Unscheduled
from soft_tt.model.problem import Problem
from soft_tt.model.rules import Rule


def rules_with_a_choice(problem: Problem) -> list[Rule]:
    """Lists the hard rules that depend on who is chosen, and that can be cut down to some classes."""
    # Of classes that meet together, which one counts depends on all of them.
    taught = [rule for rule in problem.rulebook.if_taught if problem.mates.keys().isdisjoint(rule.classes)]
    return [rule for rule in (*taught, *problem.staffing.rules) if rule.penalty is None]


def with_its_choice(
    whole: Problem,
    part: Problem,
    unscheduled: Sequence[Unscheduled],
    rules: Sequence[Rule],
    limited: Collection[str],
    unavailable: Collection[str],
) -> Problem:
    """Puts the instructors back into a part that has none, with some limits, prohibitions and rules on them.

    A minimum load never stays, since a class that is left out might have met it.
    """
    post_of, lessons = whole.staffing.post_of, defaultdict[object, list[Class]](list)
    for cls in part.classes:
        lessons[post_of[cls.id]].append(whole.class_by_id[cls.id])
    classes = []
    for cls in part.classes:
        post, stated = post_of[cls.id], whole.class_by_id[cls.id]
        given = {name for lesson in lessons[post] for name in lesson.instructors}
        kept = {key: getattr(stated, key) for key in ("instructors", "needs", "candidates", "lesson_of")}
        # The instructors of a lesson that is left out take their shares with them.
        classes.append(cls.model_copy(update=kept | {"load": post.share * (len(given) + post.needs)}))
    # The spread of lessons over days is a rule of its own, which must not come back unnamed.
    added = [
        Rule(kind=Kind.MIN_DAYS, args=(1,), classes=tuple(cls.id for cls in some))
        for some in lessons.values()
        if len(some) > 1
    ]
    present = {*part.class_by_id, *(item.id for item in unscheduled)}
    for rule in rules:
        # Without one of its lessons, a class may have other instructors than the rule compares.
        names = tuple(name for name in rule.classes if present.issuperset(post_of[name].ids))
        added.append(rule.model_copy(update={"classes": names}))
    instructors = tuple(
        Instructor(
            id=one.id,
            max_load=one.max_load if one.id in limited else None,
            max_courses=one.max_courses if one.id in limited else None,
            wishes=tuple(wish for wish in one.wishes if wish.penalty is None and one.id in unavailable),
        )
        for one in whole.instructors
    )
    return part.replace(
        classes=tuple(classes),
        unscheduled=tuple(unscheduled),
        instructors=instructors,
        rules=(*part.rules, *added),
        weights=part.weights.model_copy(update={"teaching": 0}),
    )
