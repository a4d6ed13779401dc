"""Works out how each instructor fares: their load against their limits, and their wishes that are not met."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Literal

from soft_tt.model.instructors import Instructor, spell_load
from soft_tt.model.rules import spell_rule
from soft_tt.model.staffing.posts import Post
from soft_tt.model.subject import Role
from soft_tt.phrases import count, listing
from soft_tt.scoring.assessment import Assessment
from soft_tt.scoring.staffing import Workload


@dataclass(frozen=True)
class UnmetWish:
    """Describes one thing that an instructor would rather not have, and what it adds to the total."""

    instructor: str
    kind: Literal["course", "limit", "time", "room", "rule"]
    classes: tuple[str, ...]
    text: str
    cost: int


def spell_limits(who: Instructor) -> str:
    """Writes the limits on a load, such as `2 to 3` or `at most 3`. It is empty if there are none."""
    least = spell_load(who.min_load)
    if who.max_load is None:
        return f"at least {least}" if who.min_load else ""
    if who.min_load == who.max_load:
        return f"exactly {least}"
    return f"{least} to {spell_load(who.max_load)}" if who.min_load else f"at most {spell_load(who.max_load)}"


def load_and_limits(workload: Workload) -> str:
    limits = spell_limits(workload.instructor)
    return f"{spell_load(workload.load)} ({limits})" if limits else spell_load(workload.load)


def outside_limits(workload: Workload) -> str:
    """Says how far an instructor's teaching lies outside their limits. It is empty if it does not."""
    who, parts = workload.instructor, []
    if excess := who.load_outside(workload.load):
        parts.append(f"{spell_load(excess)} {'under' if workload.load < who.min_load else 'over'}")
    if courses := who.courses_outside(workload.courses):
        parts.append(f"{count(courses, 'course')} too many")
    return ", ".join(parts)


class TeachingReport:
    """Holds what reports say of the instructors. It is empty unless they are chosen or have limits."""

    def __init__(self, result: Assessment) -> None:
        self._result, self._staffing = result, result.problem.stated.staffing
        self.unstaffed = result.staffing.unstaffed

    @cached_property
    def wishes(self) -> list[UnmetWish]:
        """Lists the wishes that are not met, the costliest first."""
        workloads = self._result.staffing.workloads
        found = [
            wish for one in workloads.values() for wish in (*self._of_teaching(one), *self._of_places(one))
        ]
        found += self._of_rules() if workloads else ()
        return sorted((wish for wish in found if wish.cost), key=lambda wish: -wish.cost)

    @cached_property
    def costs(self) -> dict[str, int]:
        """Gives for everybody the cost of their wishes that are not met."""
        costs = dict.fromkeys(self._result.staffing.workloads, 0)
        for wish in self.wishes:
            costs[wish.instructor] += wish.cost
        return costs

    @cached_property
    def workloads(self) -> list[Workload]:
        """Lists everybody: first those outside their limits, and then those who are served worst."""
        return sorted(
            self._result.staffing.workloads.values(),
            key=lambda one: (not outside_limits(one), -self.costs[one.instructor.id]),
        )

    @property
    def served_worst(self) -> list[str]:
        """Names all who share the highest cost, if that is above 0."""
        highest = max(self.costs.values(), default=0)
        return [name for name, cost in self.costs.items() if cost == highest > 0]

    def when(self, post: Post) -> str:
        term, placements = self._result.problem.term, self._result.timetable.placements
        times = [term.label(placements[name].time) for name in post.ids if name in placements]
        return "; ".join(times) or ("not placed" if post.lessons else "no meeting")

    def _of_teaching(self, workload: Workload) -> Iterator[UnmetWish]:
        name, weight = workload.instructor.id, self._result.problem.weights.teaching
        for post in workload.posts:
            if penalty := post.candidates.get(name):
                best = min(self._staffing.open_to[name], key=lambda other: other.candidates[name])
                text = f"teaches {post.name}, "
                if best.candidates[name] < penalty:
                    text += f"and prefers {best.course if best.course != post.course else best.name}"
                else:
                    text += "and is offered nothing better"
                yield UnmetWish(name, "course", post.ids[:1], text, weight * penalty)
        if workload.limit_penalty:
            text = f"has a load of {load_and_limits(workload)}: {outside_limits(workload)}"
            yield UnmetWish(name, "limit", (), text, weight * workload.limit_penalty)

    def _of_places(self, workload: Workload) -> Iterator[UnmetWish]:
        problem, name = self._result.problem, workload.instructor.id
        for lesson in (lesson for post in workload.posts for lesson in post.ids):
            if place := self._result.timetable.placements.get(lesson):
                # A place that is prohibited is a fault, and has no cost.
                cls = problem.class_by_id[lesson]
                if place.time in cls.times and (
                    penalty := self._staffing.time_penalty(name, lesson, place.time)
                ):
                    text = f"teaches {lesson} on {problem.term.label(place.time)}"
                    yield UnmetWish(name, "time", (lesson,), text, problem.weights.time * penalty)
                if place.room in (cls.rooms or ()) and (
                    penalty := self._staffing.room_penalty(name, lesson, place.room)
                ):
                    text = f"teaches {lesson} in room {place.room}"
                    yield UnmetWish(name, "room", (lesson,), text, problem.weights.room * penalty)

    def _of_rules(self) -> Iterator[UnmetWish]:
        for breach in self._result.breaches:
            rule, about = breach.rule, breach.rule.about
            if about and about.role is Role.INSTRUCTOR and about.name in self._result.staffing.workloads:
                text = f"{spell_rule(rule.kind, rule.args)} is broken by {listing(breach.classes, 3)}"
                cost = self._result.problem.weights.rule * breach.penalty
                yield UnmetWish(about.name, "rule", breach.classes, text, cost)

    def as_json(self) -> dict[str, Any]:
        if not self._staffing.is_active:
            return {}
        return {
            "instructors": [self._person_json(one) for one in self.workloads],
            "served_worst": self.served_worst,
            "wishes_not_met": [
                {"instructor": one.instructor, "kind": one.kind, "classes": one.classes}
                | {"text": one.text, "cost": one.cost}
                for one in self.wishes
            ],
            "unstaffed": [
                {"class": post.name, "needs": missing, "candidates": [*post.candidates]}
                for post, missing in self.unstaffed.items()
            ],
        }

    def _person_json(self, workload: Workload) -> dict[str, Any]:
        who = workload.instructor
        return {
            "instructor": who.id,
            "load": float(workload.load),
            "min_load": float(who.min_load),
            "max_load": None if who.max_load is None else float(who.max_load),
            "courses": workload.courses,
            "max_courses": who.max_courses,
            "classes": [post.name for post in workload.posts],
            "cost": self.costs[who.id],
        }
