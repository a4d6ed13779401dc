"""One worker's timetable and all that it keeps up to date about it."""

from soft_tt.solver.arrays.record import Record
from soft_tt.solver.jit.bundle import Bundle, IntGrid, Ints, Longs


class Layout(Bundle):
    """Where the classes and students are."""

    option: Ints  # NONE while a class is unplaced
    choice: Ints
    time: Ints
    room: Ints
    use: IntGrid  # [resource, cell]
    seat: Ints  # slot -> class, or Data.classes for none
    load: Ints  # class -> students


class Cap(Bundle):
    """The most conflicts that a class may have: so many, and so many for each student."""

    conflicts: int
    numerator: int
    denominator: int


class Mix(Bundle):
    """How the annealing divides its steps. See `DEFAULT_MIX`."""

    student_share: float
    chain_share: float
    room_share: float
    flock_share: float
    repair_noise: float
    repair_slack: float
    upgrade_share: float
    short_reach: int
    long_reach: int
    rest: int
    partners: int
    student_heat: float
    student_ceiling: float
    cohesion: float


class State(Bundle):
    random: int
    now: Layout
    best: Record

    cost: int  # the weighted total
    broken: int  # the excess of hard group rules and resources
    unplaced: int
    waiting: Ints  # the unplaced classes come first
    waiting_place: Ints

    # The paper's preference variables: what each option would cost, with all other classes where they are.
    preference: Longs
    link_cost: Longs  # of an overlap
    # Of the students in a link who could change section, the preferences hold only a percentage of
    # those beyond the first few: the others can usually be mended.
    mendable_students: int
    weighed_percent: int
    together: Ints  # link -> students in both classes, the paper's w
    occupant: IntGrid  # [time, room]: OCCUPIED + class for each class in the way, and closures
    group_excess: Longs
    roster: Ints  # the slots seated in each class
    roster_place: Ints

    counts_conflicts: int  # whether the next two are kept
    conflicts: Ints  # the paper's u
    hidden: Longs  # the cost of the conflicts that the preferences leave out: walks, and the discount
    has_hidden: int
    has_caps: int
    hard_cap: Cap  # the user's
    cap: Cap  # the one that the annealing aims for, which may be lower
    over_cap: int  # the sum of what each class has above its cap
    cap_price: int
    objective: int

    # An earlier timetable to stay near.
    home_option: Ints
    home_choice: Ints
    has_home: Ints
    has_homes: int
    moved: int
    move_price: int
    move_limit: int  # no trial takes `moved` above this
    max_moves: int  # NONE: the fewer the better

    # A trial: changes that are priced but not yet applied. Outside one, `trial` equals `now`.
    trial: Layout
    change: int
    change_in_use: int  # of resources outside their limits
    curable: int
    lifted: Ints  # in the order that they were lifted; the first `settled` have a place again
    lifted_count: int
    settled: int
    is_lifted: Ints
    lifted_by: Ints
    noted_option: Ints
    noted_choice: Ints
    room_touched: Ints
    reseated: Ints  # slots
    is_reseated: Ints
    noted_seat: Ints
    reseated_count: int
    undo_slot: Ints
    undo_seat: Ints
    undo_count: int

    # What the annealing may move.
    movable: Ints
    is_fixed: Ints
    free_slots: Ints
    may_resection: Ints  # by request
    rest: Ints  # turns that a class sits out
    mix: Mix
    tried: int  # moves of classes
    climbs: int  # those accepted although they cost more
    climbed: float
    price: Longs  # of leaving a class out; it grows while the class stays out
    steps_since_record: int

    # Scratch space.
    row: Longs
    live_ties: Ints
    opponents: Ints
    opponent_cost: Longs
    day_starts: Ints
    day_ends: Ints
    group_seen: Longs
    stamp: int
    path: Ints


TOTAL, WORST, WORST_RATIO = range(3)
