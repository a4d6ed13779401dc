"""Indexes who may teach what, and says what binds an instructor who is chosen."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from fractions import Fraction
from functools import cached_property
from itertools import combinations
from math import lcm

from soft_tt.model.attending.people import Person, students_of
from soft_tt.model.contents import Contents
from soft_tt.model.instructors import Instructor, Wish
from soft_tt.model.kinds import Family
from soft_tt.model.parts import Class, Unscheduled
from soft_tt.model.rules import Rule
from soft_tt.model.staffing.posts import Post, posts_of
from soft_tt.model.times import Time
from soft_tt.model.timetable import Timetable


class Staffing:
    """Holds the posts and the instructors of a problem.

    `Class.instructors` and `Contents.teaching` hold only those who are given, so that code which knows of no
    choice works on a relaxation of the problem. One who is chosen for a post is bound in these ways:

    - Any two of their lessons must be `same_attendees`, unless `Contents.may_share` frees the pair.
    - Their wishes add to the penalties of its lessons, or prohibit: `time_penalty` and `room_penalty`.
    - Its lessons join the rules of `Rulebook.if_taught` that name them.
    - If they are among `students`, its lessons must be `same_attendees` with each class that they attend,
      unless `may_share` frees the pair, and they may not attend the lessons themselves.
    - Its share counts toward their limits, and its course toward `max_courses`.
    - `rules` compare them with the instructors of other posts.

    A post with fewer than it needs is a fault, or pays `Weights.unstaffed` for each one, if that is not 0.
    """

    def __init__(self, problem: Contents) -> None:
        self.problem = problem
        self.rules = [rule for rule in problem.rules if rule.kind.family is Family.INSTRUCTORS]

    @cached_property
    def has_choice(self) -> bool:
        return any(cls.needs for cls in self._parts)

    @cached_property
    def is_active(self) -> bool:
        """Tells whether there is anything to choose, or any limit or rule on who teaches what."""
        return self.has_choice or bool(self.rules) or any(one.has_limits for one in self.problem.instructors)

    @property
    def _parts(self) -> list[Class | Unscheduled]:
        return [*self.problem.classes, *self.problem.unscheduled]

    @cached_property
    def posts(self) -> list[Post]:
        """Lists a post for every class, whether or not it has a choice."""
        return posts_of(self.problem.classes, self.problem.unscheduled)

    @cached_property
    def open_posts(self) -> list[Post]:
        return [post for post in self.posts if post.needs] if self.has_choice else []

    @cached_property
    def post_of(self) -> dict[str, Post]:
        """Gives the post of each class and each lesson, by its id."""
        return {post.name: post for post in self.posts} | {id: post for post in self.posts for id in post.ids}

    @cached_property
    def instructors(self) -> dict[str, Instructor]:
        """Gives everybody who has a record, is given or is a candidate."""
        stated = {one.id: one for one in self.problem.instructors}
        named = dict.fromkeys(name for part in self._parts for name in (*part.instructors, *part.candidates))
        return stated | {name: Instructor(id=name) for name in named if name not in stated}

    @cached_property
    def open_to(self) -> dict[str, list[Post]]:
        """Gives for every instructor the posts that they may be chosen for."""
        posts: dict[str, list[Post]] = {name: [] for name in self.instructors}
        for post in self.open_posts:
            for name in post.candidates:
                posts[name].append(post)
        return posts

    @cached_property
    def given_load(self) -> dict[str, Fraction]:
        """Gives for every instructor the load that they have before any choice."""
        loads = dict.fromkeys(self.instructors, Fraction(0))
        for post in self.posts:
            for name, share in post.given.items():
                loads[name] += share
        return loads

    @cached_property
    def given_courses(self) -> dict[str, set[str]]:
        courses: dict[str, set[str]] = {name: set() for name in self.instructors}
        for post in self.posts:
            for name in post.given:
                courses[name].add(post.course)
        return courses

    @cached_property
    def scale(self) -> int:
        """Gives the least number that makes a whole number of every share and every limit on a load."""
        loads = {share for post in self.posts for share in (post.share, *post.given.values())}
        loads.update(
            limit or Fraction(0) for i in self.problem.instructors for limit in (i.min_load, i.max_load)
        )
        return lcm(*(load.denominator for load in loads))

    def units(self, load: Fraction) -> int:
        """Gives a share, a limit or a sum of them as an exact whole number, of which `scale` make 1."""
        return int(load * self.scale)

    @cached_property
    def students(self) -> dict[str, Person]:
        """Gives the instructors who are students, each with the classes that they must or may attend."""
        enrolled = self.problem.enrollments
        names = [one.id for one in self.problem.instructors if one.is_student and one.id in enrolled]
        return {person.name: person for person in students_of(self.problem, names)} if names else {}

    def wishes(self, instructor: str, lesson: str) -> list[Wish]:
        """Lists the wishes that bind a lesson if this instructor is chosen for it."""
        wishes = self.instructors[instructor].wishes if instructor in self.instructors else ()
        return [wish for wish in wishes if not wish.classes or lesson in wish.classes]

    def time_penalty(self, instructor: str, lesson: str, time: Time) -> int | None:
        """Gives what choosing the instructor adds to a lesson's penalty for a time. None prohibits it."""
        return _total(wish for wish in self.wishes(instructor, lesson) if wish.covers(time))

    def room_penalty(self, instructor: str, lesson: str, room: str | None) -> int | None:
        return _total(wish for wish in self.wishes(instructor, lesson) if room in wish.rooms)

    def pairs(self, rule: Rule) -> Iterator[tuple[Post, Post]]:
        """Yields the pairs of posts that one of `rules` compares. Its penalty is paid for each that fails.

        `same_instructor` holds if all who teach one of the two teach the other, and `different_instructor` if
        nobody teaches both. So both hold where a post has nobody.
        """
        return combinations(dict.fromkeys(map(self.post_of.__getitem__, rule.classes)), 2)

    def chosen(self, post: Post, timetable: Timetable) -> tuple[str, ...]:
        """Names those whom a timetable has for a post, beside the given ones. They may not be candidates."""
        if not post.needs:
            return ()
        named = (name for id in post.ids for name in timetable.instructors.get(id, ()))
        return tuple(name for name in dict.fromkeys(named) if name not in post.given)

    def choices(self, timetable: Timetable) -> dict[Post, tuple[str, ...]]:
        """Gives the chosen instructors of each post that has some."""
        return {post: names for post in self.open_posts if (names := self.chosen(post, timetable))}

    def taught(self, timetable: Timetable) -> dict[str, dict[Post, Fraction]]:
        """Gives the posts of each instructor who has any, given or chosen, with their share of each."""
        taught: dict[str, dict[Post, Fraction]] = defaultdict(dict)
        for post in self.posts:
            for name, share in (post.given | dict.fromkeys(self.chosen(post, timetable), post.share)).items():
                taught[name][post] = share
        return dict(taught)


def by_lesson(choices: Mapping[Post, Iterable[str]]) -> dict[str, tuple[str, ...]]:
    """Turns the instructors chosen for posts into the form of `Timetable.instructors`."""
    return {id: names for post, chosen in choices.items() if (names := tuple(chosen)) for id in post.ids}


def _total(wishes: Iterable[Wish]) -> int | None:
    penalties = [wish.penalty for wish in wishes]
    return None if None in penalties else sum(filter(None, penalties))
