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
    load: Fraction
    given: dict[str, Fraction]  # each with their share of the load
    needs: int  # how many are chosen, beside those given
    candidates: dict[str, int]  # each with their penalty, which is paid once for the class
    share: Fraction  # of the load, for each who is chosen
    source: str


def weekly_hours(lessons: Iterable[Iterable[Time]]) -> Fraction:
    """Gives the hours of a class in an average week in which it meets, from the times open to each lesson.

    A lesson whose times differ in length counts as the longest. The hours are rounded to whole minutes.
    """
    longest = [max(times, key=lambda time: (time.minutes_in_term, time), default=None) for times in lessons]
    weeks = reduce(or_, (time.weeks for time in longest if time), 0).bit_count()
    minutes = sum(time.minutes_in_term for time in longest if time)
    return Fraction(round(Fraction(minutes, weeks or 1)), 60)


def posts_of(classes: Iterable[Class], unscheduled: Iterable[Unscheduled]) -> list[Post]:
    wholes: dict[object, list[Class]] = defaultdict(list)
    for cls in classes:
        wholes[(cls.course, cls.lesson_of) if cls.lesson_of else cls.id].append(cls)
    posts = []
    for lessons in wholes.values():
        first, load = lessons[0], lessons[0].load
        if load is None:
            load = weekly_hours([*cls.times, *cls.ruled_out] for cls in lessons)
        posts.append(_post(first.lesson_of or first.id, lessons, load))
    return posts + [_post(item.id, [item], item.load or Fraction(0)) for item in unscheduled]


def _post(name: str, parts: Sequence[Class | Unscheduled], load: Fraction) -> Post:
    first, given = parts[0], dict.fromkeys(name for part in parts for name in part.instructors)
    share = load / max(1, len(given) + first.needs)
    return Post(
        name=name,
        course=first.course,
        ids=tuple(part.id for part in parts),
        lessons=tuple(part for part in parts if isinstance(part, Class)),
        load=load,
        given=dict.fromkeys(given, share),
        needs=first.needs,
        candidates=first.candidates,
        share=share,
        source=first.source,
    )
