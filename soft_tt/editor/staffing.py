"""Turns what the user asks about instructors into choices, and lists what they could ask."""

from collections.abc import Iterable, Sequence

from soft_tt.errors import refuse
from soft_tt.model.problem import Problem
from soft_tt.model.staffing.posts import Post
from soft_tt.model.timetable import Timetable
from soft_tt.phrases import count, listing
from soft_tt.scoring.hard import cited
from soft_tt.scoring.reassignment import Reassignment, Reassignments

_MOST_SWAPS = 5


def open_post(problem: Problem, name: str) -> Post:
    """Finds the post of a class or a lesson, and refuses one that has no choice of instructors."""
    post = problem.stated.staffing.post_of.get(name)
    if post is None:
        raise refuse("", f"there is no class {name!r}")
    if not post.needs:
        has = f"is given {listing(post.given)} by the input" if post.given else "has no candidates"
        remedy = "Change it there, and solve again with --from"
        raise refuse("", cited(f"{post.name} {has}", post.source), remedy)
    return post


def giving(prices: Reassignments, post: Post, names: Sequence[str]) -> Reassignment:
    """Prices giving a post to these people. They join those who have it if there is room, or replace them."""
    now, wanted = prices.chosen(post), tuple(name for name in dict.fromkeys(names) if name not in post.given)
    if names and not wanted:
        raise refuse("", f"the input gives {post.name} to {listing(names)} in any case", "Name a candidate")
    together = tuple(dict.fromkeys([*now, *wanted]))
    if wanted and len(together) <= post.needs:
        return prices.price({post: together})
    if wanted and len(wanted) != post.needs:
        has = f", and has {listing(now)}" if now else ""
        what = f"{post.name} needs {count(post.needs, 'chosen instructor')}{has}"
        raise refuse("", what, "Name each of them once, with those who stay")
    return prices.price({post: wanted})


def exchanging(prices: Reassignments, post: Post, other: Post) -> Reassignment:
    """Prices letting two posts exchange all who are chosen for them."""
    if post is other:
        raise refuse("", f"{post.name} cannot swap instructors with itself")
    choices = {
        one: tuple(name for name in prices.chosen(two) if name not in one.given)
        for one, two in ((post, other), (other, post))
    }
    return prices.price(choices)


def locked_lessons(timetable: Timetable, posts: Iterable[Post]) -> list[str]:
    """Lists the lessons of these posts that are locked whole, which holds their instructors too."""
    return [name for post in posts for name in post.ids if timetable.locks.get(name) == "both"]


def offers(prices: Reassignments, post: Post) -> list[Reassignment]:
    """Lists each other candidate, the best swaps, and last the giving up of each place that is filled."""
    now = prices.chosen(post)
    vacancies = [prices.price({post: tuple(name for name in now if name != leaving)}) for leaving in now]
    swaps = [one for one in prices.swaps(post) if not locked_lessons(prices.timetable, one.choices)]
    return [*prices.alternatives(post), *swaps[:_MOST_SWAPS], *vacancies]
