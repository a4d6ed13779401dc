"""Hard cumulative resources, with a least and a most use for each cell."""

from soft_tt.solver.arrays.data import NONE, Data
from soft_tt.solver.arrays.layout import Layout
from soft_tt.solver.jit.bundle import ReadOnly
from soft_tt.solver.jit.compiler import kernel


@kernel
def change_use(data: Data, layout: Layout, cls: int, time: int, sign: int) -> int:
    """Take (+1) or give back (-1) a class's resources. Returns the change in use outside the limits."""
    change = 0
    for demand in range(data.demand_start[cls], data.demand_start[cls + 1]):
        resource = data.demand_resource[demand]
        for index in range(data.cell_start[time], data.cell_start[time + 1]):
            cell = data.cell[index]
            least, most = data.use_min[resource, cell], data.use_max[resource, cell]
            before = layout.use[resource, cell]
            after = before + sign * data.demand_amount[demand]
            layout.use[resource, cell] = after
            change += max(0, least - after) + max(0, after - most)
            change -= max(0, least - before) + max(0, before - most)
    return change


@kernel
def exhausted(data: Data, layout: ReadOnly[Layout], cls: int, time: int) -> tuple[int, int]:
    """A resource and a cell with too little left for an unplaced class at this time, or NONE twice."""
    for demand in range(data.demand_start[cls], data.demand_start[cls + 1]):
        resource = data.demand_resource[demand]
        for index in range(data.cell_start[time], data.cell_start[time + 1]):
            cell = data.cell[index]
            if layout.use[resource, cell] + data.demand_amount[demand] > data.use_max[resource, cell]:
                return resource, cell
    return NONE, NONE


@kernel
def covers(data: Data, time: int, cell: int) -> bool:
    for index in range(data.cell_start[time], data.cell_start[time + 1]):
        if data.cell[index] == cell:
            return True
    return False
