"""Lists the versions of a problem to try in turn, so that no proof rests on a size that softtt assumed."""

from collections.abc import Container, Iterator
from typing import NamedTuple

from soft_tt.diagnosis.cause import Cause, Ground, sized_classes
from soft_tt.diagnosis.without_search import causes_without_search
from soft_tt.model.problem import Problem
from soft_tt.model.resizing import can_be_raised, raised


class Attempt(NamedTuple):
    """Holds one version of the problem."""

    problem: Problem
    causes: list[Cause]  # those found without search; only the last attempt can have any
    is_last: bool


def attempts(problem: Problem) -> Iterator[Attempt]:
    """Yields the problem as it was read, and then versions with larger sections.

    The last version has every timetable of the first, so its causes are those to report.
    """
    causes = causes_without_search(problem)
    are_of_seating = [bool(cause.basis.grounds & Ground.SEATING) for cause in causes]
    if not can_be_raised(problem) or (causes and not any(are_of_seating)):
        yield Attempt(problem, causes, is_last=True)
        return
    if not causes:
        yield Attempt(problem, [], is_last=False)
    last = raised(problem, problem.class_by_id, keeps_rooms=True)
    versions = _larger_versions(problem, causes) if all(are_of_seating) else []
    if versions and _seating(versions[-1]) == _seating(last):
        versions.pop()
    yield from (
        Attempt(version, [], is_last=False) for version in versions if not causes_without_search(version)
    )
    yield Attempt(last, causes_without_search(last), is_last=True)


def _larger_versions(problem: Problem, causes: list[Cause]) -> list[Problem]:
    """Builds ever larger versions. Sections that are plainly too small grow first, so others stay even."""
    crowded = {
        lesson.id
        for name in sized_classes(cause.basis for cause in causes)
        for lesson in problem.lessons[name]
    }
    versions = {_seating(problem): problem}
    # Without causes no section is known to be too small, and all grow at once.
    steps: list[Container[str]] = [crowded, problem.class_by_id] if causes else [problem.class_by_id]
    for sections in steps:
        for keeps_rooms in (True, False):
            version = raised(problem, sections, keeps_rooms)
            versions.setdefault(_seating(version), version)
    return list(versions.values())[1:]


def _seating(problem: Problem) -> tuple[int, ...]:
    """Gives a key that is the same for two versions if they can seat the same students."""
    return problem.assumed.parts_are_free, *(cls.size for cls in problem.classes)
