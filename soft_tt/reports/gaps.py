"""What the input lacks, where that changes what a result is worth."""

from soft_tt.errors import MAY_MATTER
from soft_tt.model.problem import Problem
from soft_tt.phrases import listing

NO_SIZES = "No class has a size, so every class fits every room."
NO_CAPACITIES = "No room has a capacity, so every room is unlimited."


def input_gaps(problem: Problem) -> list[str]:
    """What a summary must say, lest a timetable of half the input pass for one of the whole."""
    gaps = []
    if problem.rooms and any(cls.rooms is not None for cls in problem.classes):
        gaps += [] if any(cls.size or cls.seats for cls in problem.classes) else [NO_SIZES]
        gaps += [] if any(room.capacity is not None for room in problem.rooms) else [NO_CAPACITIES]
    if problem.origin and (left_out := problem.origin.left_out):
        names = listing(f"{name} ({number:,})" for name, number in left_out.items())
        gaps.append(f"Left out of the FET file's constraints, so FET may not accept the timetable: {names}.")
    doubts: dict[str, list[str]] = {}
    for warning in problem.warnings:
        place, found, _ = warning.partition(f" {MAY_MATTER}")
        if found:
            file, _, heading = place.partition(": column ")
            doubts.setdefault(file, []).append(heading)
    return gaps + [
        f"Ignored in {file}, though it may change the problem: {listing(headings)}."
        for file, headings in doubts.items()
    ]
