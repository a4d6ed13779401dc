"""Writes who may teach what: the teaching and instructors tables, and the wishes of candidates."""

from collections import defaultdict
from collections.abc import Iterator

from soft_tt.formats.tables.output.records import Record, when
from soft_tt.formats.values.cells import write_list
from soft_tt.formats.values.loads import write_load
from soft_tt.formats.values.people import write_people
from soft_tt.model.instructors import Wish
from soft_tt.model.problem import Problem
from soft_tt.model.staffing.posts import Post


def staffing_cells(problem: Problem, name: str) -> Record:
    """Returns the needs and the load of a row of the courses table, in which needs counts the given too."""
    if not problem.staffing.is_active:
        return {}
    post = problem.staffing.post_of[name]
    needs = len(post.given) + post.needs if post.needs or not post.given else ""
    return {"needs": needs, "load": write_load(post.load)}


def teaching_records(problem: Problem) -> Iterator[Record]:
    """Yields a row for each candidate of a course whose classes are alike, and otherwise of each class."""
    by_course: dict[str, list[Post]] = defaultdict(list)
    for post in problem.staffing.open_posts:
        by_course[post.course].append(post)
    anybody = next(iter(problem.staffing.instructors), "anybody")
    for course, posts in by_course.items():
        are_alike = all(post.candidates == posts[0].candidates for post in posts)
        for post in posts[:1] if are_alike else posts:
            what = {"course": write_list([course]), "class": "" if are_alike else write_list([post.ids[0]])}
            # A class that needs somebody must have a row, even if nobody may teach it.
            for name, penalty in post.candidates.items() or [(anybody, "prohibited")]:
                yield {"instructor": write_people([name]), "penalty": penalty, **what}


def instructor_records(problem: Problem) -> Iterator[Record]:
    if not any(one.has_limits or one.is_student for one in problem.instructors):
        return
    for one in problem.staffing.instructors.values():
        yield {
            "instructor": write_people([one.id]),
            "min_load": write_load(one.min_load),
            "max_load": write_load(one.max_load),
            "max_courses": one.max_courses,
            "penalty": one.penalty,
        }


def wish_records(problem: Problem) -> Iterator[Record]:
    """Yields rows of the preferences table. They spare given classes, whose times and rooms have them."""
    for one in problem.instructors:
        lessons = [cls.id for post in problem.staffing.open_to[one.id] for cls in post.lessons]
        for wish in one.wishes:
            names = [name for name in lessons if not wish.classes or name in wish.classes]
            is_for_all = names == lessons and one.id not in problem.teaching
            record: Record = {
                "instructor": write_people([one.id]),
                "class": "" if is_for_all else write_list(names),
                "room": write_list(wish.rooms),
                "penalty": "prohibited" if wish.penalty is None else wish.penalty,
            }
            if names:
                yield from (record | when(window, problem.term.weeks) for window in wish.windows or [None])


def wishes_paid_twice(problem: Problem) -> list[Wish]:
    """Lists the wishes that one time meets in two windows. In tables, each window has its own cost."""
    wishes = (wish for one in problem.instructors for wish in one.wishes if wish.penalty and wish.windows[1:])
    return [
        wish for wish in wishes if any(sum(map(time.overlaps, wish.windows)) > 1 for time in problem.times)
    ]
