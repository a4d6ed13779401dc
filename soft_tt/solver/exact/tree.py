"""The state of a branch and bound search. It is kept in arrays so that the search can pause."""

import numpy as np

from soft_tt.solver.arrays.data import FLAGS, ON_ROOMS, Data
from soft_tt.solver.arrays.ranges import Array, owners, zeros
from soft_tt.solver.jit.bundle import Bundle, FloatGrid, Floats, IntGrid, Ints, Longs

GONE = 1e30  # the weight of a value that has left its domain


class Tree(Bundle):
    """The variables of a branch and bound, its path from the root, and what its last node proved."""

    # The variables: free classes first, then free seats. Everything else stays where it is.
    free: Ints
    free_count: int
    seats: Ints
    seat_count: int
    is_whole: int  # whether all is free: then like students are interchangeable, and a partial result is kept

    depth: int
    is_new: int  # whether the node at `depth` is yet to be examined
    is_exhausted: int
    nodes: int
    solutions: int
    level_class: Ints
    level_value: Ints  # the time option or section last tried
    level_room_option: Ints  # how many of its rooms have been tried
    level_first: Ints  # the room that goes first
    level_key: Longs
    level_rest: Longs  # the node's bound without its own variable

    wants_fairer: int  # whether a solution must lower the worst class, rather than match it
    forced_go_first: int  # whether a class with one time left goes before those that failed
    uses_soft_cumulative: int
    degree: Longs  # the paper's measure: soft constraints on the class
    failures: Longs
    promoted: Longs  # classes that failed in earlier runs go first
    most_students: Ints

    component: Ints  # time -> a set of times whose rooms can be exchanged with no effect on other times
    room_use: IntGrid  # [component, room]

    # What the last examined node proved about every timetable below it.
    bound: int
    base_bound: int  # the paper's L, with the cost so far
    bound_unfairness: float
    bound_moved: int
    least: Longs  # class -> the paper's m(a)
    weight: Floats  # time option -> its cost above m(a), less what resources have used of it

    need: IntGrid  # [resource, cell]: the least use, or for an estimate the expected one
    rate: FloatGrid  # [user, cell]
    cell_price: Floats
    user_rate: Floats
    user_taken: Ints
    conflicts_at: Longs


def _components(data: Data) -> Array:
    """Label the times, so that those that overlap, even by way of others, have one label.

    If rooms matter across times, all have one label.
    """
    label = np.arange(len(data.times.table))
    if (
        data.rooms.has_walks
        or len(data.room_rules.other)
        or (data.specs.table[:, FLAGS] & ON_ROOMS).any()
        or not data.room_options.twin_room.any()
    ):
        return np.zeros_like(label)
    while True:
        merged = label.copy()
        np.minimum.at(merged, owners(data.times.overlap_start), label[data.times.overlapping])
        if np.array_equal(merged, label):
            return np.unique(label, return_inverse=True)[1]
        label = merged[merged]


def fresh_tree(data: Data) -> Tree:
    """Make a tree in which every class is free and no student is."""
    component = _components(data)
    classes, levels = data.classes, data.classes + len(data.seats.request) + 1
    users, cells = np.diff(data.resources.user_start).max(initial=0), data.resources.use_min.shape[1]
    return Tree(
        free=np.arange(classes),
        free_count=classes,
        seats=zeros(len(data.seats.request)),
        forced_go_first=1,
        uses_soft_cumulative=1,
        component=component,
        room_use=np.zeros((component.max() + 1, len(data.rooms.travel))),
        weight=zeros(len(data.time_options.time)),
        need=data.resources.use_min,
        rate=np.zeros((users, cells)),
        cell_price=zeros(cells),
        user_rate=zeros(users),
        user_taken=zeros(users),
        conflicts_at=zeros(np.diff(data.time_options.start).max()),
        **{
            f"level_{name}": zeros(levels)
            for name in ("class", "value", "room_option", "first", "key", "rest")
        },
        **{name: zeros(classes) for name in ("degree", "failures", "promoted", "most_students", "least")},
    )


def most_students(data: Data, load: Array | None) -> Array:
    """Return the most students that each class can have: with these loads, or under any sectioning."""
    course = owners(data.courses.config_start)[data.courses.class_config[:-1]]
    heads = np.maximum.reduceat(data.seats.heads, data.requests.seat_start[:-1])
    could_come = np.bincount(data.requests.course, heads, len(data.courses.config_start))[course]
    most = np.minimum(data.courses.size[:-1], could_come) if load is None else load[:-1]
    return np.maximum(np.maximum(most + data.courses.fixed_students, data.courses.unnamed), 1)
