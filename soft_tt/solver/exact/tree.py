"""The state of a branch and bound search. It is kept in arrays so that the search can pause."""

import numpy as np

from soft_tt.solver.arrays.data import FLAGS, ON_ROOMS, Data
from soft_tt.solver.arrays.ranges import Array, owners, zeros
from soft_tt.solver.jit.bundle import Bundle, FloatGrid, Floats, IntGrid, Ints, Longs

GONE = 1e30  # the weight of a value that has left its domain


class Tree(Bundle):
    # The variables: free classes first, then free slots. Everything else stays where it is.
    free: Ints
    free_count: int
    slots: Ints
    slot_count: int
    is_whole: int  # whether all is free: then like students are interchangeable, and a partial result is kept

    depth: int
    is_new: int  # whether the node at `depth` is yet to be examined
    is_exhausted: int
    nodes: int
    solutions: int
    level_class: Ints
    level_value: Ints  # the option or section last tried
    level_choice: Ints  # how many of its rooms have been tried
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
    weight: Floats  # option -> its cost above m(a), less what resources have used of it

    need: IntGrid  # [resource, cell]: the least use, or for an estimate the expected one
    rate: FloatGrid  # [user, cell]
    cell_price: Floats
    user_rate: Floats
    user_taken: Ints
    conflicts_at: Longs


def _components(data: Data) -> Array:
    """Times that overlap, even by way of others, get one label. If rooms matter across times, all do."""
    label = np.arange(len(data.times))
    if (
        data.has_walks
        or len(data.room_tie_other)
        or (data.terms[:, FLAGS] & ON_ROOMS).any()
        or not data.twin_room.any()
    ):
        return label * 0
    while True:
        merged = label.copy()
        np.minimum.at(merged, owners(data.meets_start), label[data.meets])
        if np.array_equal(merged, label):
            return np.unique(label, return_inverse=True)[1]
        label = merged[merged]


def fresh_tree(data: Data) -> Tree:
    """A tree in which every class is free and no student is."""
    component = _components(data)
    classes, levels = data.classes, data.classes + len(data.slot_request) + 1
    users, cells = np.diff(data.user_start).max(initial=0), data.use_min.shape[1]
    return Tree(
        free=np.arange(classes),
        free_count=classes,
        slots=zeros(len(data.slot_request)),
        forced_go_first=1,
        uses_soft_cumulative=1,
        component=component,
        room_use=np.zeros((component.max() + 1, len(data.travel))),
        weight=zeros(len(data.option_time)),
        need=data.use_min,
        rate=np.zeros((users, cells)),
        cell_price=zeros(cells),
        user_rate=zeros(users),
        user_taken=zeros(users),
        conflicts_at=zeros(np.diff(data.option_start).max()),
        **{f"level_{name}": zeros(levels) for name in ("class", "value", "choice", "first", "key", "rest")},
        **{name: zeros(classes) for name in ("degree", "failures", "promoted", "most_students", "least")},
    )


def most_students(data: Data, load: Array | None) -> Array:
    """The most that each class can have: with these loads, or under any sectioning."""
    course = owners(data.config_start)[data.class_config[:-1]]
    heads = np.maximum.reduceat(data.slot_heads, data.slot_start[:-1])
    could_come = np.bincount(data.request_course, heads, len(data.config_start))[course]
    most = np.minimum(data.size[:-1], could_come) if load is None else load[:-1]
    return np.maximum(np.maximum(most + data.fixed_students, data.unnamed), 1)
