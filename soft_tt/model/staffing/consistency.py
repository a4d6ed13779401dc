"""Checks what must hold of candidates, limits and wishes. The reader catches most of it earlier."""

from collections import Counter
from collections.abc import Iterator

from soft_tt import limits
from soft_tt.errors import Finding
from soft_tt.model.staffing.staffing import Staffing
from soft_tt.phrases import listing


def staffing_findings(staffing: Staffing) -> Iterator[Finding]:
    problem = staffing.problem
    for name, uses in Counter(one.id for one in problem.instructors).items():
        if uses > 1:
            yield Finding("", f"instructor {name} is defined {uses} times", "Give each one record")
    for one in problem.instructors:
        if one.max_load is not None and one.min_load > one.max_load:
            yield Finding(one.source, f"the min_load of {one.id} is above their max_load", "Correct one")
        if unknown := {name for wish in one.wishes for name in wish.rooms} - problem.room_by_id.keys():
            yield Finding(f"instructor {one.id}", f"unknown room {listing(sorted(unknown))}", "Correct it")
    if not staffing.is_active:
        return
    if both := sorted({item.id for item in problem.unscheduled} & problem.class_by_id.keys()):
        yield Finding("", f"class {both[0]} both meets and has no meeting", "Give each class its own id")
    for post in staffing.posts:
        where = post.source or f"class {post.name}"
        if any((cls.needs, cls.candidates) != (post.needs, post.candidates) for cls in post.lessons):
            yield Finding(where, "its lessons differ in their candidates or needs", "Make them alike")
        if both := sorted(post.given.keys() & post.candidates.keys()):
            yield Finding(where, f"{both[0]} is both given and a candidate", "Remove one of the two")
    if (candidates := sum(len(post.candidates) for post in staffing.posts)) > limits.CANDIDATES:
        what = f"{candidates:,} candidates of classes are more than the limit of {limits.CANDIDATES:,}"
        yield Finding("", what, "List fewer, or split the problem")
    if staffing.scale > limits.LOAD_SCALE:
        what = "the loads cannot be shared out exactly, since so many different numbers of people share them"
        yield Finding("", what, "Use loads with fewer decimals")


def highest_cost(staffing: Staffing) -> int:
    """Estimates the most that the choice of instructors could add to the total."""
    if not staffing.is_active:
        return 0
    weights, people = staffing.problem.weights, staffing.problem.instructors
    wished = max((sum(wish.penalty or 0 for wish in one.wishes) for one in people), default=0)
    worst = sum(
        post.needs
        * (
            weights.unstaffed
            + weights.teaching * max(post.candidates.values(), default=0)
            + max(weights.time, weights.room) * wished * len(post.lessons)
        )
        for post in staffing.open_posts
    )
    for one in people:
        if one.penalty:
            posts = staffing.open_to[one.id]
            most = one.min_load + staffing.given_load[one.id] + sum(post.share + 1 for post in posts)
            worst += weights.teaching * one.penalty * (int(most) + 1 + len(staffing.given_courses[one.id]))
    return worst
