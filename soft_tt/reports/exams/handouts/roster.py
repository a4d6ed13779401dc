"""Rosters the invigilators of a finished timetable. The same timetable always gets the same roster."""

from bisect import bisect_right
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from soft_tt.model.exams.parts import DatedSpan, Sitting
from soft_tt.phrases import count, listing
from soft_tt.reports.exams.handouts.flow import PostPool, share_duties
from soft_tt.reports.exams.handouts.posts import Post, invigilation_posts
from soft_tt.reports.exams.handouts.seats import moment
from soft_tt.scoring.exams.assessment import ExamAssessment


class Duty(NamedTuple):
    """Holds a post, and who takes it."""

    invigilator: str
    post: Post


class Shortage(NamedTuple):
    """Holds a room and period that has fewer invigilators than it needs."""

    period: int
    room: str
    needed: int
    missing: int


@dataclass(frozen=True)
class Roster:
    """Holds the posts of a timetable, and who takes each."""

    result: ExamAssessment
    posts: list[Post]
    holders: list[str | None]

    @cached_property
    def duties(self) -> list[Duty]:
        """Lists the duties by period and room."""
        return [Duty(name, post) for post, name in zip(self.posts, self.holders) if name]

    @cached_property
    def needed(self) -> dict[int, int]:
        """Counts the invigilators that each period needs. A period that needs none is left out."""
        return dict(Counter(post.sitting.period for post in self.posts))

    @cached_property
    def loads(self) -> dict[str, int]:
        """Counts the duties of every invigilator, in the order of their table."""
        held = Counter(self.holders)
        return {person.id: held[person.id] for person in self.result.problem.invigilators}

    @cached_property
    def shortages(self) -> list[Shortage]:
        """Lists the rooms that lack invigilators. Without an invigilators table, none counts as lacking."""
        if not self.result.problem.invigilators:
            return []
        keys = [(post.sitting.period, post.room) for post in self.posts]
        needed, missing = Counter(keys), Counter(key for key, name in zip(keys, self.holders) if not name)
        return [Shortage(*key, needed[key], number) for key, number in missing.items()]

    def summary(self) -> str:
        """Says in a line what is needed or was rostered. It is empty if there is nothing to say."""
        if not self.posts:
            return "No room is in use, so no invigilator has a duty." if self.loads else ""
        total = len(self.posts)
        if not self.loads:
            busiest = max(self.needed, key=self.needed.__getitem__)
            return (
                f"Invigilators: {total:,} {'duty' if total == 1 else 'duties'}, with at most "
                f"{self.needed[busiest]:,} at once ({self.result.problem.periods[busiest].label})."
            )
        least, most = min(self.loads.values()), max(self.loads.values())
        return (
            f"Invigilators: {len(self.duties):,} of {total:,} {'duty' if total == 1 else 'duties'} "
            f"covered, {least if least == most else f'{least} to {most}'} each."
        )

    def warnings(self) -> list[str]:
        """Names the shortages, with a line for each period."""
        by_period = defaultdict(list)
        for shortage in self.shortages:
            by_period[shortage.period].append(shortage)
        return [
            f"{self.result.problem.periods[period].label} lacks "
            f"{count(sum(room.missing for room in rooms), 'invigilator')}: "
            f"{listing((f'{room.missing} of {room.needed} in {room.room}' for room in rooms), len(rooms))}."
            for period, rooms in by_period.items()
        ]


class _Commitment(NamedTuple):
    """Holds a time in which a person is taken up."""

    person: int
    start: int
    end: int
    rooms: frozenset[str] = frozenset()  # those of the exam that they attend as its instructor


def roster_invigilators(result: ExamAssessment) -> Roster:
    """Covers as many posts as can be covered, with loads as even as that allows.

    In a shortage, rooms get their first invigilator before any room gets a second.
    """
    posts, people = invigilation_posts(result), result.problem.invigilators
    holders: list[str | None] = [None] * len(posts)
    if people and posts:
        pools = _pools(posts, list(_commitments(result)))
        shares = share_duties([pool for pool, _ in pools], [person.max_duties for person in people])
        latest: dict[str, Post] = {}
        for (_, members), share in zip(pools, shares):
            names = [people[person].id for person in share]
            for number, name in _hand_out({number: posts[number] for number in members}, names, latest):
                holders[number], latest[name] = name, posts[number]
    return Roster(result, posts, holders)


def _span(time: Sitting | DatedSpan) -> tuple[int, int]:
    return moment(time.date, time.start), moment(time.date, time.end)


def _commitments(result: ExamAssessment) -> Iterator[_Commitment]:
    """Lists when invigilators are unavailable, sit an exam, or attend one as its instructor."""
    problem, placements = result.problem, result.timetable.placements
    numbers = {person.id: number for number, person in enumerate(problem.invigilators)}
    for number, person in enumerate(problem.invigilators):
        yield from (_Commitment(number, *_span(time)) for time in person.unavailable)
        for name in problem.exams_of.get(person.id, ()):
            if place := placements.get(name):
                sitting = problem.sitting(problem.exam_by_id[name], place.period, problem.needs_of(person.id))
                yield _Commitment(number, *_span(sitting))
    for exam in problem.exams:
        if place := placements.get(exam.id):
            for name in filter(numbers.__contains__, exam.instructors):
                yield _Commitment(numbers[name], *_span(problem.sitting(exam, place.period)), place.room_ids)


def _pools(posts: Sequence[Post], commitments: Sequence[_Commitment]) -> list[tuple[PostPool, list[int]]]:
    """Gathers the posts that are alike, in order of time. Each pool comes with the numbers of its posts."""
    starts = sorted({_span(post.sitting)[0] for post in posts})
    during: dict[int, list[_Commitment]] = defaultdict(list)  # by the start of the posts that it may touch
    for commitment in commitments:
        first = max(0, bisect_right(starts, commitment.start) - 1)
        for start in starts[first : bisect_right(starts, commitment.end - 1)]:
            during[start].append(commitment)
    named = {start: {room for held in during[start] for room in held.rooms} for start in starts}
    barred: dict[tuple[int, int, str], frozenset[int]] = {}
    members = defaultdict(list)
    for number, post in enumerate(posts):
        start, end = _span(post.sitting)
        key = (start, end, post.room if post.room in named[start] else "")
        if key not in barred:
            barred[key] = _barred([held for held in during[start] if held.start < end], post.room)
        members[post.sitting.period, barred[key], post.rank == 0].append(number)
    return [
        (PostPool(period, len(numbers), people, is_first), numbers)
        for (period, people, is_first), numbers in members.items()
    ]


def _barred(commitments: Sequence[_Commitment], room: str) -> frozenset[int]:
    """Finds whom these commitments keep from a room. An instructor may be in any room of their own exams."""
    absent = {held.person for held in commitments if not held.rooms}
    attending = {held.person for held in commitments if held.rooms}
    return frozenset(absent | attending - {held.person for held in commitments if room in held.rooms})


def _hand_out(posts: dict[int, Post], names: list[str], latest: dict[str, Post]) -> Iterator[tuple[int, str]]:
    """Gives one pool's posts to its people. Where a room's duty goes on, whoever was there stays."""
    # If there are too few people, no room gets a third before the others have a second.
    numbers = sorted(posts, key=lambda number: posts[number].rank)[: len(names)]
    were_in = defaultdict(list)
    for name in filter(latest.__contains__, names):
        were_in[latest[name].room, _span(latest[name].sitting)[1]].append(name)
    staying = {}
    for number in numbers:
        if earlier := were_in.get((posts[number].room, _span(posts[number].sitting)[0])):
            staying[number] = earlier.pop(0)
    yield from staying.items()
    kept = set(staying.values())
    others = (name for name in names if name not in kept)
    yield from zip((number for number in numbers if number not in staying), others)
