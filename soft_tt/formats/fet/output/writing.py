"""Writes a solution as a FET file with every activity locked."""

from pathlib import Path

from soft_tt.errors import refuse
from soft_tt.formats.fet.output.adding_locks import with_locks
from soft_tt.formats.fet.output.new_file import new_file
from soft_tt.formats.fet.output.unlikely_locks import unlikely_activities
from soft_tt.formats.fet.packed_file import unpack
from soft_tt.formats.files import read_bytes
from soft_tt.model.problem import Problem
from soft_tt.phrases import listing
from soft_tt.scoring.assessment import Assessment


def refuse_to_replace_original(problem: Problem, output: Path) -> None:
    if problem.origin and output.is_file() and read_bytes(output) == unpack(problem.origin.packed):
        raise refuse(str(output), "is the FET file that was solved", "Name another with -o")


def write_solution(result: Assessment) -> tuple[bytes, list[str]]:
    """Returns the file, and what its user should know."""
    problem, timetable = result.problem, result.timetable
    if not problem.origin:
        data, unstated = new_file(problem, timetable)
        return data, [f"the FET file does not state {what}." for what in unstated]
    original = unpack(problem.origin.packed)
    notes = [
        f"{name} ({number:,}) was left out of the search, so FET may not accept the timetable."
        for name, number in problem.origin.left_out.items()
    ]
    if result.score().total and (unlikely := unlikely_activities(original, problem, timetable)):
        notes.append(
            f"FET may be slow to accept the locks of activity {listing(unlikely)}, or never do so: several "
            "soft constraints of high weight are broken there. Solve for longer, or lower those weights."
        )
    return with_locks(original, problem, timetable), notes
