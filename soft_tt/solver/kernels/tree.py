"""The state of a branch and bound search. It is kept in arrays so that the search can pause."""

from soft_tt.solver.kernels.bundle import Bundle, FloatGrid, Floats, IntGrid, Ints, Longs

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
