"""Hard cumulative resources, with a least and a most use for each cell."""

from soft_tt.solver.arrays.assignment import Assignment
from soft_tt.solver.arrays.data import NONE, Data
from soft_tt.solver.jit.bundle import ReadOnly
from soft_tt.solver.jit.compiler import kernel


@kernel
def change_use(data: Data, assignment: Assignment, cls: int, time: int, sign: int) -> int:
    """Take (+1) or give back (-1) a class's resources. Returns the change in use outside the limits."""
    change = 0
    for demand in range(data.resources.demand_start[cls], data.resources.demand_start[cls + 1]):
        resource = data.resources.demand_resource[demand]
        for index in range(data.resources.cell_start[time], data.resources.cell_start[time + 1]):
            cell = data.resources.cell[index]
            least, most = data.resources.use_min[resource, cell], data.resources.use_max[resource, cell]
            before = assignment.use[resource, cell]
            after = before + sign * data.resources.demand_amount[demand]
            assignment.use[resource, cell] = after
            change += max(0, least - after) + max(0, after - most)
            change -= max(0, least - before) + max(0, before - most)
    return change


@kernel
def exhausted(data: Data, assignment: ReadOnly[Assignment], cls: int, time: int) -> tuple[int, int]:
    """Find a resource and a cell with too little left for an unplaced class at this time, or NONE twice."""
    for demand in range(data.resources.demand_start[cls], data.resources.demand_start[cls + 1]):
        resource = data.resources.demand_resource[demand]
        for index in range(data.resources.cell_start[time], data.resources.cell_start[time + 1]):
            cell = data.resources.cell[index]
            if (
                assignment.use[resource, cell] + data.resources.demand_amount[demand]
                > data.resources.use_max[resource, cell]
            ):
                return resource, cell
    return NONE, NONE


@kernel
def covers(data: Data, time: int, cell: int) -> bool:
    for index in range(data.resources.cell_start[time], data.resources.cell_start[time + 1]):
        if data.resources.cell[index] == cell:
            return True
    return False
