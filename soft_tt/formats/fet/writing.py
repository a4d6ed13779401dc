"""Writes a solution as a FET file with every activity locked."""

from soft_tt.errors import refuse
from soft_tt.formats.fet.locking import with_locks
from soft_tt.formats.fet.original import unpack
from soft_tt.scoring.assessment import Assessment


def write_solution(result: Assessment) -> tuple[bytes, list[str]]:
    """The file, and what its user should know."""
    problem = result.problem
    if not problem.origin:
        raise refuse("", "the problem did not come from a FET file", "Choose another format")
    return with_locks(unpack(problem.origin.packed), problem, result.timetable), []
