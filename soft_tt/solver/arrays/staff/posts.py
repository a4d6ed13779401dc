"""Builds the arrays of the posts, of who may teach them, and of the instructors' limits."""

from collections import Counter
from math import gcd
from statistics import median_low

import numpy as np

from soft_tt.model.kinds import Kind
from soft_tt.model.problem import Problem
from soft_tt.model.staffing.posts import Post
from soft_tt.solver.arrays.data import BROKEN, NEVER, NONE
from soft_tt.solver.arrays.ranges import flatten, integers, owners, starts, starts_of
from soft_tt.solver.arrays.staff.data import MOST_FAULTS, CandidacyArrays, InstructorArrays, PostArrays

Candidacy = tuple[Post, str]
_FINEST_GRAIN = 16  # parts of a usual share


def posts_in_play(problem: Problem) -> list[Post]:
    """List the posts that have openings, and then the others that a rule on instructors names."""
    staffing = problem.staffing
    named = (staffing.post_of[name] for rule in staffing.rules for name in rule.classes)
    return list(dict.fromkeys([*staffing.open_posts, *named]))


def busy_classes(problem: Problem) -> dict[str, list[str]]:
    """List for each instructor the classes that they are given, or are sure to attend as a student."""
    busy = {name: [cls.id for cls in problem.teaching.get(name, ())] for name in problem.staffing.instructors}
    for name, person in problem.staffing.students.items():
        busy[name] += [cls for cls, holder in person.classes.items() if holder is None]
    return busy


def candidacies_of(problem: Problem, busy: dict[str, list[str]]) -> list[Candidacy]:
    """List who may teach each post, cheapest first. Nobody may teach what they are sure to attend."""
    return [
        (post, name)
        for post in problem.staffing.open_posts
        for name in sorted(post.candidates, key=post.candidates.__getitem__)
        if not any(lesson in busy[name] for lesson in post.ids)
    ]


def instructor_arrays(
    problem: Problem, index: dict[str, int], busy: dict[str, list[str]], candidacies: CandidacyArrays
) -> InstructorArrays:
    """Flatten the instructors, in the order of `Staffing.instructors`."""
    staffing, weight = problem.staffing, problem.weights.teaching
    people, units = staffing.instructors.values(), staffing.units
    busy_start, busy_class = flatten([[index[name] for name in busy[one.id]] for one in people])
    return InstructorArrays(
        candidacy_start=starts_of(candidacies.instructor, len(people)),
        candidacy=np.argsort(candidacies.instructor, kind="stable"),
        busy_start=busy_start,
        busy=busy_class,
        given_load=[units(staffing.given_load[one.id]) for one in people],
        given_courses=[len(staffing.given_courses[one.id]) for one in people],
        min_load=[units(one.min_load) for one in people],
        max_load=[NEVER if one.max_load is None else units(one.max_load) for one in people],
        max_courses=[NEVER if one.max_courses is None else one.max_courses for one in people],
        penalty=[NONE if one.penalty is None else one.penalty if weight else 0 for one in people],
        weight=weight,
        scale=staffing.scale,
        grain=_grain(problem),
    )


def _grain(problem: Problem) -> int:
    """Choose the load that counts as one fault: fine enough to tell unlike classes apart, and no finer."""
    shares = [problem.staffing.units(post.share) for post in problem.staffing.open_posts if post.share]
    return max(gcd(*shares), median_low(shares) // _FINEST_GRAIN) if shares else 1


def post_arrays(
    problem: Problem, index: dict[str, int], posts: list[Post], people: dict[str, int]
) -> PostArrays:
    """Flatten the posts. `people` numbers the instructors."""
    staffing, number = problem.staffing, {post: place for place, post in enumerate(posts)}
    costs: Counter[tuple[int, int, bool]] = Counter()
    for rule in staffing.rules:
        cost = BROKEN if rule.penalty is None else rule.penalty * problem.weights.rule
        for a, b in staffing.pairs(rule) if cost else ():
            costs[number[a], number[b], rule.kind == Kind.SAME_INSTRUCTOR] += cost
            costs[number[b], number[a], rule.kind == Kind.SAME_INSTRUCTOR] += cost
    rules = np.array(sorted((*key, cost) for key, cost in costs.items()), np.int64).reshape(-1, 4)
    lesson_start, lesson = flatten([[index[cls.id] for cls in post.lessons] for post in posts])
    team_start, team = flatten(
        [[NONE] * post.needs + [people[name] for name in post.given] for post in posts]
    )
    opening_start = starts([post.needs for post in posts])
    share = integers(staffing.units(post.share) for post in posts)
    # A vacancy is as many faults as its load would be above a limit, so the search can trade the two.
    faults = (-(-share // _grain(problem))).clip(1, MOST_FAULTS)
    unstaffed = problem.weights.unstaffed
    return PostArrays(
        lesson_start=lesson_start,
        lesson=lesson,
        opening_start=opening_start,
        of_opening=owners(opening_start),
        share=share,
        vacancy_cost=np.full(len(posts), unstaffed) if unstaffed else BROKEN * faults,
        team_start=team_start,
        given_team=team,
        rule_start=starts_of(rules[:, 0], len(posts)),
        rule_other=rules[:, 1],
        rule_wants_same=rules[:, 2],
        rule_cost=rules[:, 3],
    )


def candidacy_arrays(
    problem: Problem, posts: list[Post], people: dict[str, int], candidacies: list[Candidacy]
) -> CandidacyArrays:
    """Flatten the candidacies, which are in the order of their posts."""
    number, courses = {post: place for place, post in enumerate(posts)}, dict[tuple[str, str], int]()
    post_of = integers(number[post] for post, _ in candidacies)
    course = [courses.setdefault((name, post.course), len(courses)) for post, name in candidacies]
    return CandidacyArrays(
        start=starts_of(post_of, len(posts)),
        post=post_of,
        instructor=[people[name] for _, name in candidacies],
        cost=[problem.weights.teaching * post.candidates[name] for post, name in candidacies],
        course=course,
        given_course_uses=[course in problem.staffing.given_courses[name] for name, course in courses],
        duty_start=starts([len(post.lessons) for post, _ in candidacies]),
    )
