"""Where the classes and students are, as arrays."""

import numpy as np

from soft_tt.solver.arrays.data import NONE, Data
from soft_tt.solver.arrays.ranges import zeros
from soft_tt.solver.jit.bundle import Bundle, IntGrid, Ints


class Assignment(Bundle):
    """The value of every variable: each class's time and room, and each seat's class."""

    time_option: Ints  # NONE while a class is unplaced
    room_option: Ints
    time: Ints
    room: Ints
    use: IntGrid  # [resource, cell]
    seat_class: Ints  # seat -> class, or Data.classes for none
    heads: Ints  # seat -> the students that it seats
    load: Ints  # class -> the students of its seats


def empty_assignment(data: Data) -> Assignment:
    """Make an assignment with no class placed and nobody seated."""
    classes = data.classes + 1
    return Assignment(
        time_option=np.full(classes, NONE),
        room_option=np.full(classes, NONE),
        time=zeros(classes),
        room=zeros(classes),
        use=np.zeros_like(data.resources.use_min),
        seat_class=np.full(len(data.seats.request), data.classes),
        heads=data.seats.heads.copy(),
        load=zeros(classes),
    )
