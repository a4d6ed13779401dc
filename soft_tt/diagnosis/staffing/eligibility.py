"""Works out which candidates could take each class, if they were chosen for nothing else."""

from collections.abc import Iterator
from functools import cached_property

from soft_tt.diagnosis.cause import Basis, Cause, Ground
from soft_tt.diagnosis.staffing_reasons import Hindered, Hindrance, TooFewCandidates
from soft_tt.model.parts import Class
from soft_tt.model.problem import Problem
from soft_tt.model.staffing.posts import Post

_GROUNDS = {
    Hindrance.TIMES: Ground.TIMES,
    Hindrance.BUSY: Ground.TIMES,
    Hindrance.ROOMS: Ground.ROOMS,
    Hindrance.LOAD: Ground.LOADS,
}


class Eligibility:
    """Holds for each open post the candidates who are `able` to take it, and why the others are not."""

    def __init__(self, problem: Problem) -> None:
        self.problem, self.staffing = problem, problem.staffing
        self.able: dict[Post, list[str]] = {}
        self.hindered: dict[Post, list[Hindered]] = {}
        for post in self.staffing.open_posts:
            found = {name: self._hindrance(post, name) for name in post.candidates}
            self.able[post] = [name for name, why in found.items() if why is None]
            self.hindered[post] = [why for why in found.values() if why]

    @property
    def required(self) -> list[Post]:
        """Lists the posts that must be filled. With a price on an empty place, there are none."""
        return [] if self.problem.weights.unstaffed else list(self.able)

    def too_few_candidates(self) -> Iterator[Cause]:
        for post in self.required:
            if len(able := self.able[post]) < post.needs:
                reason = TooFewCandidates(post.ids[0], tuple(able), tuple(self.hindered[post]))
                yield Cause(reason, self.basis([post], [], Ground.INSTRUCTORS))

    def basis(self, posts: list[Post], people: list[str], grounds: Ground) -> Basis:
        """Gives what a proof about these posts and people uses, with all that ruled other candidates out."""
        hindered = [why for post in posts for why in self.hindered.get(post, ())]
        for why in hindered:
            grounds |= _GROUNDS.get(why.hindrance, Ground.INSTRUCTORS)
        everybody = {*people, *(why.name for why in hindered)}
        given = [post for post in self.staffing.posts if not everybody.isdisjoint(post.given)]
        names = dict.fromkeys(name for post in (*posts, *given) for name in post.ids)
        return Basis(tuple(names), grounds | Ground.INSTRUCTORS)

    def _hindrance(self, post: Post, name: str) -> Hindered | None:
        staffing = self.staffing
        who, student = staffing.instructors[name], staffing.students.get(name)
        if who.penalty is None:
            if who.max_load is not None and staffing.given_load[name] + post.share > who.max_load:
                return Hindered(name, Hindrance.LOAD, (who.source,))
            if who.courses_outside(len(staffing.given_courses[name] | {post.course})):
                return Hindered(name, Hindrance.COURSES, (who.source,))
        if student and any(student.classes.get(cls.id, name) is None for cls in post.lessons):
            return Hindered(name, Hindrance.ATTENDS)
        return next(filter(None, (self._no_place(cls, name) for cls in post.lessons)), None)

    def _no_place(self, cls: Class, name: str) -> Hindered | None:
        """Says why the instructor could teach a lesson at none of its times, or in none of its rooms."""
        bans = [wish for wish in self.staffing.wishes(name, cls.id) if wish.penalty is None]
        if cls.room_choices and all(any(room in wish.rooms for wish in bans) for room in cls.room_choices):
            return Hindered(name, Hindrance.ROOMS, tuple(wish.source for wish in bans if wish.rooms))
        pinned = [other for other in self._pinned[name] if not self.problem.may_share(cls.id, other.id)]
        sources: dict[str, None] = {}
        others: dict[str, None] = {}
        for time in cls.times:
            if ban := next((wish for wish in bans if wish.covers(time)), None):
                sources[ban.source] = None
            elif other := next((other for other in pinned if any(map(time.overlaps, other.times))), None):
                others[other.id] = None
            else:
                return None
        if not cls.times:  # That is a cause of its own.
            return None
        return Hindered(name, Hindrance.BUSY if others else Hindrance.TIMES, tuple(sources), tuple(others))

    @cached_property
    def _pinned(self) -> dict[str, list[Class]]:
        """Gives for each instructor the classes with only one time that they surely teach or attend."""
        problem, pinned = self.problem, {}
        for name in self.staffing.instructors:
            student = self.staffing.students.get(name)
            attended = [other for other, holder in student.classes.items() if not holder] if student else []
            classes = [*problem.teaching.get(name, ()), *map(problem.class_by_id.__getitem__, attended)]
            pinned[name] = [cls for cls in classes if len(cls.times) == 1]
        return pinned
