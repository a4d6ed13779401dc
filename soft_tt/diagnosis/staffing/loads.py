"""Finds limits on loads that no choice of instructors can keep, whatever the times."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from fractions import Fraction
from itertools import accumulate

from soft_tt.diagnosis.cause import Cause, Ground
from soft_tt.diagnosis.staffing.eligibility import Eligibility
from soft_tt.diagnosis.staffing.flow import Transport
from soft_tt.diagnosis.staffing_reasons import (
    GivenTooMuch,
    Imbalance,
    TooFewCourses,
    TooLittleToTeach,
    TooMuchToTeach,
)
from soft_tt.model.instructors import Instructor
from soft_tt.model.staffing.posts import Post


class LoadCheck:
    """Compares what the posts need with what people may take, first by counting places and then by load."""

    def __init__(self, eligibility: Eligibility) -> None:
        self.eligibility, self.staffing = eligibility, eligibility.staffing
        self.limited = {name: who for name, who in self.staffing.instructors.items() if who.penalty is None}
        self.open_to: dict[str, list[Post]] = defaultdict(list)
        for post, names in eligibility.able.items():
            for name in names:
                self.open_to[name].append(post)

    def given_too_much(self) -> Iterator[Cause]:
        staffing = self.staffing
        for name, who in self.limited.items():
            is_over = who.max_load is not None and staffing.given_load[name] > who.max_load
            if is_over or who.courses_outside(len(staffing.given_courses[name])):
                classes = tuple(post.ids[0] for post in staffing.posts if name in post.given)
                basis = self.eligibility.basis([], [name], Ground.LOADS if is_over else Ground.INSTRUCTORS)
                yield Cause(GivenTooMuch(name, classes), basis)

    def too_much_to_teach(self) -> list[Cause]:
        return [*self._too_much(is_load=False)] or [*self._too_much(is_load=True)]

    def too_little_to_teach(self) -> list[Cause]:
        return (
            [*self._too_little(is_load=True)]
            or [*self._too_little(is_load=False)]
            or [*self._too_few_courses()]
        )

    def _size(self, post: Post, is_load: bool) -> int:
        """Gives what one place of a post counts for."""
        return self.staffing.units(post.share) if is_load else 1

    def _too_much(self, is_load: bool) -> Iterator[Cause]:
        sizes = {post: self._size(post, is_load) for post in self.eligibility.required}
        if not sizes:
            return
        demands = {post: post.needs * size for post, size in sizes.items()}
        routes = {post: dict.fromkeys(self.eligibility.able[post], size) for post, size in sizes.items()}
        supplies = {name: self._most(name, sizes, is_load) for name in self.open_to}
        for posts, offered in Transport(demands, supplies, routes).shortfalls():
            needed = sum(map(demands.__getitem__, posts))
            imbalance = self._imbalance(posts, list(offered), needed, sum(offered.values()), is_load)
            yield Cause(TooMuchToTeach(imbalance), self.eligibility.basis(posts, list(offered), Ground.LOADS))

    def _most(self, name: str, sizes: dict[Post, int], is_load: bool) -> int:
        """Gives a number that what an instructor is chosen for cannot exceed."""
        posts, who = self.open_to[name], self.limited.get(name, Instructor(id=name))
        by_course = Counter[str]()
        for post in posts:
            by_course[post.course] += sizes[post]
        given = self.staffing.given_courses[name]
        own = sum(by_course.pop(course, 0) for course in given)
        further = None if who.max_courses is None else max(0, who.max_courses - len(given))
        most = own + sum(amount for _, amount in by_course.most_common(further))
        if who.max_load is None:
            return most
        room = self.staffing.units(who.max_load - self.staffing.given_load[name])
        if is_load:
            return min(most, room)
        lightest_first = sorted(self._size(post, is_load=True) for post in posts)
        return min(most, sum(load <= room for load in accumulate(lightest_first)))

    def _too_little(self, is_load: bool) -> Iterator[Cause]:
        demands = {name: least for name, who in self.limited.items() if (least := self._least(who, is_load))}
        routes = {name: {post: self._size(post, is_load) for post in self.open_to[name]} for name in demands}
        supplies = {post: post.needs * self._size(post, is_load) for post in self.eligibility.able}
        for people, offered in Transport(demands, supplies, routes).shortfalls():
            needed = sum(map(demands.__getitem__, people))
            imbalance = self._imbalance(list(offered), people, needed, sum(offered.values()), is_load)
            wanted = dict.fromkeys(post for name in people for post in self.staffing.open_to[name])
            yield Cause(
                TooLittleToTeach(imbalance), self.eligibility.basis(list(wanted), people, Ground.LOADS)
            )

    def _too_few_courses(self) -> Iterator[Cause]:
        staffing = self.staffing
        for name, who in self.limited.items():
            if who.max_courses is None or not (lacking := self._least(who, is_load=True)):
                continue
            sizes = {post: self._size(post, is_load=True) for post in self.open_to[name]}
            if (most := self._most(name, sizes, is_load=True)) < lacking:
                reason = TooFewCourses(name, staffing.given_load[name] + Fraction(most, staffing.scale))
                yield Cause(reason, self.eligibility.basis(staffing.open_to[name], [name], Ground.LOADS))

    def _least(self, who: Instructor, is_load: bool) -> int:
        """Gives the load that an instructor lacks, or the fewest posts that could make it up."""
        lacking = max(0, self.staffing.units(who.min_load - self.staffing.given_load[who.id]))
        if is_load or not lacking:
            return lacking
        heaviest_first = sorted(
            (self._size(post, is_load=True) for post in self.open_to[who.id]), reverse=True
        )
        return 1 + sum(load < lacking for load in accumulate(heaviest_first))

    def _imbalance(
        self, posts: list[Post], people: list[str], needed: int, available: int, is_load: bool
    ) -> Imbalance:
        scale, classes = self.staffing.scale if is_load else 1, tuple(post.ids[0] for post in posts)
        return Imbalance(classes, tuple(people), Fraction(needed, scale), Fraction(available, scale), is_load)
