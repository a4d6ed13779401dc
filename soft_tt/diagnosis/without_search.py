"""Finds the causes that prove a problem impossible without any search. Numba is not needed here."""

from collections.abc import Iterator

from soft_tt.diagnosis.cause import Basis, Cause, Ground
from soft_tt.diagnosis.incompatible_pairs import incompatible_pairs
from soft_tt.diagnosis.overbooking import overbookings
from soft_tt.diagnosis.reasons import AllRoomsClosed, NoPlace
from soft_tt.diagnosis.sections import blocked_sections, too_few_places
from soft_tt.diagnosis.spreading import too_few_to_spread_over
from soft_tt.diagnosis.staffing.without_search import staffing_causes
from soft_tt.model.problem import Problem


def causes_without_search(problem: Problem) -> list[Cause]:
    """Looks at single classes, pairs and courses first, and only then counts hours, and instructors."""
    causes = [
        *_classes_without_a_place(problem),
        *too_few_places(problem),
        *incompatible_pairs(problem),
        *blocked_sections(problem),
    ]
    return causes or [*overbookings(problem), *too_few_to_spread_over(problem)] or staffing_causes(problem)


def _classes_without_a_place(problem: Problem) -> Iterator[Cause]:
    for cls in problem.classes:
        closures_by_room = [problem.closures(name) if name else {} for name in cls.room_choices]
        if not cls.times or not closures_by_room:
            yield Cause(NoPlace(cls.id), Basis((cls.id,), Ground.ROOMS if cls.times else Ground.TIMES))
        elif all(any(map(time.overlaps, closures)) for closures in closures_by_room for time in cls.times):
            sources = dict.fromkeys(
                source
                for closures in closures_by_room
                for closure, source in closures.items()
                if any(map(closure.overlaps, cls.times))
            )
            yield Cause(AllRoomsClosed(cls.id, tuple(sources)), Basis((cls.id,), Ground.TIMES | Ground.ROOMS))
