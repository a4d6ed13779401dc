"""Gathers the lessons of each class into a post, which is what instructors are chosen for."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import reduce
from operator import or_

from soft_tt.model.parts import Class, Unscheduled
from soft_tt.model.times import Time


@dataclass(frozen=True, eq=False)
class Post:
    """Holds the teaching of one class, with all its lessons, or of a class that has no meeting.

    Its load is shared equally by the given instructors and the `needs` who are chosen, so each one's share
    is known before the choice. The share of a place that stays empty is nobody's.
    """

    name: str  # the id of the class
    course: str
    ids: tuple[str, ...]  # of its lessons, or its own
    lessons: tuple[Class, ...]  # none, if it has no meeting
    given: dict[str, Fraction]  # each with their share of the load
    needs: int  # how many are chosen, beside those given
    candidates: dict[str, int]  # each with their penalty, which is paid once for the class
    share: Fraction  # of the load, for each who is chosen
    source: str


def weekly_hours_of(lessons: Iterable[Iterable[Time]]) -> list[Fraction]:
    """Gives the hours of each lesson, from its possible times, in an average week in which the class meets.

    A lesson whose times differ in length counts as the longest. The hours are rounded to whole minutes.
    """
    longest = [max(times, key=lambda time: (time.minutes_in_term, time), default=None) for times in lessons]
    weeks = reduce(or_, (time.weeks for time in longest if time), 0).bit_count()
    return [Fraction(round(Fraction(time.minutes_in_term, weeks)) if time else 0, 60) for time in longest]


def posts_of(classes: Iterable[Class], unscheduled: Iterable[Unscheduled]) -> list[Post]:
    wholes: dict[object, list[Class]] = defaultdict(list)
    for cls in classes:
        wholes[(cls.course, cls.lesson_of) if cls.lesson_of else cls.id].append(cls)
    posts = []
    for lessons in wholes.values():
        hours = weekly_hours_of([*cls.times, *cls.ruled_out] if cls.load is None else [] for cls in lessons)
        loads = [default if cls.load is None else cls.load for cls, default in zip(lessons, hours)]
        posts.append(_post(lessons[0].lesson_of or lessons[0].id, lessons, loads))
    return posts + [_post(item.id, [item], [item.load or Fraction(0)]) for item in unscheduled]


def _post(name: str, parts: Sequence[Class | Unscheduled], loads: Sequence[Fraction]) -> Post:
    first, share = parts[0], Fraction(0)
    given: dict[str, Fraction] = defaultdict(Fraction)
    for part, load in zip(parts, loads):
        each = load / max(1, len(part.instructors) + first.needs)
        share += each
        for instructor in part.instructors:
            given[instructor] += each
    return Post(
        name=name,
        course=first.course,
        ids=tuple(part.id for part in parts),
        lessons=tuple(part for part in parts if isinstance(part, Class)),
        given=dict(given),
        needs=first.needs,
        candidates=first.candidates,
        share=share,
        source=first.source,
    )
