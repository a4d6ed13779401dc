"""Compares the chosen instructors of two timetables, and holds some of them for a search."""

from collections.abc import Mapping

from soft_tt.model.problem import Problem
from soft_tt.model.staffing.filling import Part, with_wishes
from soft_tt.model.staffing.posts import Post
from soft_tt.model.timetable import Timetable


def restaffed(problem: Problem, old: Timetable, new: Timetable) -> list[Post]:
    """Lists the posts that have lost somebody who was chosen for them. Filling a vacancy is no change."""
    staffing = problem.stated.staffing
    return [
        post
        for post, before in staffing.choices(old).items()
        if not set(before).issubset(staffing.chosen(post, new))
    ]


def moved_classes(problem: Problem, old: Timetable, new: Timetable) -> list[str]:
    """Lists the lessons that changed place or lost an instructor, and then the restaffed with no meeting."""
    changed = {name for post in restaffed(problem, old, new) for name in post.ids}
    placed = [name for name in problem.class_by_id if name in old.placements and name in new.placements]
    return [
        *(name for name in placed if name in changed or old.placements[name] != new.placements[name]),
        *(item.id for item in problem.unscheduled if item.id in changed),
    ]


def kept_instructors(problem: Problem) -> dict[Post, tuple[str, ...]]:
    """Gives those of `Assumed.kept` who can be kept: all who had a post, if they may all still have it."""
    kept = problem.assumed.kept
    return {
        post: names
        for post in (problem.staffing.open_posts if kept else ())
        if (names := kept.get(post.ids[0], ()))
        if len(names) <= post.needs and all(name in post.candidates for name in names)
    }


def with_kept_as_given(problem: Problem) -> Problem:
    """Returns the problem in which the kept instructors are given, so that no search can change them.

    Its totals lack their penalties, which are the same in every timetable. A post whose kept instructors may
    no longer teach it is left without candidates.
    """
    if not problem.assumed.kept:
        return problem
    staffing, kept = problem.staffing, kept_instructors(problem)
    return problem.replace(
        classes=tuple(
            with_wishes(staffing, _holding(problem, cls, kept), kept.get(staffing.post_of[cls.id], ()))
            for cls in problem.classes
        ),
        unscheduled=tuple(_holding(problem, item, kept) for item in problem.unscheduled),
    )


def forgetting_kept(problem: Problem) -> Problem:
    """Returns the problem as it is stored, in which a later edit or search may change any instructor."""
    return problem.replace(assumed=problem.assumed.model_copy(update={"kept": {}}))


def _holding(problem: Problem, part: Part, kept: Mapping[Post, tuple[str, ...]]) -> Part:
    post: Post = problem.staffing.post_of[part.id]
    if post not in kept:
        is_lost = post.ids[0] in problem.assumed.kept
        return part.model_copy(update={"candidates": {}}) if is_lost else part
    needs = post.needs - len(kept[post])
    others = {name: penalty for name, penalty in post.candidates.items() if needs and name not in kept[post]}
    given = (*part.instructors, *kept[post])
    return part.model_copy(
        update={"instructors": given, "needs": needs, "candidates": others, "load": post.load}
    )
