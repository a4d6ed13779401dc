"""Says what the input lacks, so that a timetable of half the input does not pass for one of the whole."""

from soft_tt.model.problem import Problem
from soft_tt.phrases import listing

NO_SIZES = "No class has a size, so every class fits every room."
NO_CAPACITIES = "No room has a capacity, so every room is unlimited."


def input_gaps(problem: Problem) -> list[str]:
    """Gives a sentence for missing sizes or capacities, for constraints left out, and for ignored columns."""
    gaps = []
    if problem.rooms and any(cls.rooms is not None for cls in problem.classes):
        if not any(cls.size or cls.seats for cls in problem.classes):
            gaps.append(NO_SIZES)
        if all(room.capacity is None for room in problem.rooms):
            gaps.append(NO_CAPACITIES)
    if problem.origin and (left_out := problem.origin.left_out):
        names = listing(f"{name} ({number:,})" for name, number in left_out.items())
        gaps.append(f"Left out of the FET file's constraints, so FET may not accept the timetable: {names}.")
    ignored: dict[str, list[str]] = {}
    for file, column in problem.ignored_columns:
        ignored.setdefault(file, []).append(column)
    for file, columns in ignored.items():
        gaps.append(f"Ignored in {file}, though it may change the problem: {listing(columns)}.")
    return gaps
