"""Gathers the causes that rule out every choice of instructors, the plainest first."""

from collections.abc import Iterator

from soft_tt.diagnosis.cause import Cause, Ground
from soft_tt.diagnosis.staffing.crowding import staff_overbooked, too_few_at_once
from soft_tt.diagnosis.staffing.eligibility import Eligibility
from soft_tt.diagnosis.staffing.flow import Transport
from soft_tt.diagnosis.staffing.loads import LoadCheck
from soft_tt.diagnosis.staffing_reasons import InstructorsCannotAgree
from soft_tt.model.kinds import Kind
from soft_tt.model.problem import Problem
from soft_tt.model.rules import Rule
from soft_tt.model.staffing.posts import Post
from soft_tt.scoring.staffing import instructors_agree


def staffing_causes(problem: Problem) -> list[Cause]:
    """Looks at single classes and people, then at loads and rules, and then at times.

    Every class must be known to have a time.
    """
    if not problem.staffing.is_active:
        return []
    eligibility = Eligibility(problem)
    loads = LoadCheck(eligibility)
    return (
        [*loads.given_too_much(), *eligibility.too_few_candidates()]
        or [*loads.too_much_to_teach(), *loads.too_little_to_teach(), *_broken_rules(eligibility)]
        or [*too_few_at_once(eligibility)]
        or [*staff_overbooked(eligibility)]
    )


def _broken_rules(eligibility: Eligibility) -> Iterator[Cause]:
    """Yields a cause for each required rule on instructors that fails by itself."""
    required = set(eligibility.required)
    for rule in eligibility.staffing.rules:
        if rule.penalty is None and (posts := _disagreeing(eligibility, rule, required)):
            people = dict.fromkeys(name for post in posts for name in _possible(eligibility, post))
            reason = InstructorsCannotAgree(rule, tuple(post.ids[0] for post in posts), tuple(people))
            yield Cause(reason, eligibility.basis(posts, [], Ground.INSTRUCTORS))


def _possible(eligibility: Eligibility, post: Post) -> list[str]:
    return [*post.given, *eligibility.able.get(post, ())]


def _disagreeing(eligibility: Eligibility, rule: Rule, required: set[Post]) -> list[Post]:
    """Finds some classes of the rule that cannot all keep it."""
    named = dict.fromkeys(map(eligibility.staffing.post_of.__getitem__, rule.classes))
    sizes = {post: len(post.given) + (post.needs if post in required else 0) for post in named}
    posts = [post for post, size in sizes.items() if size]  # Both rules hold where a class has nobody.
    if rule.kind == Kind.DIFFERENT_INSTRUCTOR:
        routes = {post: dict.fromkeys(_possible(eligibility, post), 1) for post in posts}
        supplies = {name: 1 for people in routes.values() for name in people}
        shortfalls = Transport({post: sizes[post] for post in posts}, supplies, routes).shortfalls()
        if crowded := next((found for found, _ in shortfalls), None):
            return crowded
    else:
        # Of any two, one has all the instructors of the other, so somebody teaches them all.
        common: set[str] = set(eligibility.staffing.instructors)
        narrowing: list[Post] = []
        for post in posts:
            if not common.issubset(possible := _possible(eligibility, post)) or not narrowing:
                narrowing.append(post)
                if not (common := common.intersection(possible)):
                    return narrowing
    for a, b in eligibility.staffing.pairs(rule):
        is_settled = rule.kind == Kind.DIFFERENT_INSTRUCTOR or not (a.needs or b.needs)
        if is_settled and not instructors_agree(rule.kind, a.given.keys(), b.given.keys()):
            return [a, b]
    return []
