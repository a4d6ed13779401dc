"""Where the classes and students are, as arrays."""

import numpy as np

from soft_tt.solver.arrays.data import NONE, Data
from soft_tt.solver.arrays.ranges import zeros
from soft_tt.solver.jit.bundle import Bundle, IntGrid, Ints


class Layout(Bundle):
    option: Ints  # NONE while a class is unplaced
    choice: Ints
    time: Ints
    room: Ints
    use: IntGrid  # [resource, cell]
    seat: Ints  # slot -> class, or Data.classes for none
    heads: Ints  # slot -> the students that it seats
    load: Ints  # class -> the students of its slots


def empty_layout(data: Data) -> Layout:
    classes = data.classes + 1
    return Layout(
        option=np.full(classes, NONE),
        choice=np.full(classes, NONE),
        time=zeros(classes),
        room=zeros(classes),
        use=np.zeros_like(data.use_min),
        seat=np.full(len(data.slot_request), data.classes),
        heads=data.slot_heads.copy(),
        load=zeros(classes),
    )
