"""The problem as flat arrays, shared by all workers and never changed.

`x_start` is an index of ranges: the items of `i` are `x_start[i]` up to `x_start[i + 1]`.
Time 0 overlaps nothing and room 0 is no room. Costs are already weighted.
"""

from soft_tt.solver.jit.bundle import Bundle, IntGrid, Ints, LongGrid, Longs, ShortGrid

HARD = 1 << 40  # the cost of one broken hard pair; all soft costs together stay below it
DEAD = 1 << 56  # the cost of an option that no complete timetable can use
NEVER = 1 << 60
NONE = -1
WORD_BITS = 63  # the sign bit is left alone
APART = 32767  # the gap between times that share no date

# A tie is a rule between two classes, other than plain overlap. Its kind is `Kind.code`, plus this
# where it is seen from the later class of an ordered rule.
BACKWARDS = 1 << 8
# Columns of `times`.
DAYS, START, END, WEEKS = range(4)
# An entry of `occupant` adds this for each class in the room, so that a lone one can be named.
OCCUPIED = 1 << 16
CLOSED = 1 << 29


class Data(Bundle, is_constant=True):
    classes: int  # also the index of "no class", which stays at time 0
    student_weight: int
    longest_walk: int
    has_walks: int  # whether some walk takes longer than some break

    times: LongGrid
    gaps: ShortGrid  # [time, time]: the minutes between them, -1 if they overlap, or APART
    meets_start: Ints  # time -> the times that it overlaps
    meets: Ints
    travel: IntGrid
    closures: IntGrid  # [time, room]: CLOSED or 0

    # An option is a time of a class, a choice is a room of a class; choices come cheapest first.
    option_start: Ints
    option_time: Ints
    option_cost: Longs  # with the cost of the class's cheapest room
    least_cost: Longs  # of a class's options
    choice_start: Ints
    choice_room: Ints
    choice_cost: Longs  # above the cheapest
    twin_room: Ints  # the previous room that is interchangeable with this one, or 0
    # overlap[time, word]: which of a class's options overlap the time. Classes with equal times share words.
    overlap: LongGrid
    first_word: Ints

    # A link joins two classes that a rule ties or a student could share. It is stored from both ends.
    link_start: Ints
    link_other: Ints
    link_mirror: Ints
    link_index: LongGrid  # [class, other // 32]: links before that block << 32 | one bit for each link in it
    link_base_cost: Longs  # of an overlap, from rules and joint enrollments
    link_least_cost: Longs  # of an overlap under any sectioning
    link_joint: Ints  # students from joint enrollments
    link_fixed: Ints  # students that every sectioning leaves in both classes
    hard_start: Ints  # class -> its links with a hard rule on times
    hard_link: Ints
    tie_start: Ints  # link -> its rules on times
    tie_kind: Ints
    tie_minutes: Ints
    tie_cost: Longs
    flock: Ints  # class -> how many classes its same_* rules draw after it
    room_tie_start: Ints  # class -> its rules that depend on rooms
    room_tie_other: Ints
    room_tie_kind: Ints
    room_tie_cost: Longs

    group_kind: Ints
    group_may_fall: Ints  # whether placing one more class can lower what it costs, or make it hold
    group_limit: Ints
    group_pause: Ints
    group_penalty: Longs  # NONE if hard
    group_divisor: Longs
    rule_weight: int
    member_start: Ints  # group -> its classes
    member: Ints
    week_start: Ints  # group -> sets of weeks that its classes cannot tell apart
    week_set: Longs
    class_group_start: Ints
    class_group: Ints

    # A cell is a stretch of the term in which no class can begin or end.
    cell_start: Ints  # time -> the cells that it covers
    cell: Ints
    use_min: IntGrid  # [resource, cell]
    use_max: IntGrid
    demand_start: Ints  # class -> the resources that it uses
    demand_resource: Ints
    demand_amount: Ints
    total_demand: Longs
    user_start: Ints  # resource -> the classes that use it
    user: Ints
    user_amount: Ints

    # A course has configs, a config has parts (types), and a part has alternative sections.
    config_start: Ints
    part_start: Ints
    section_start: Ints
    section: Ints
    class_part: Ints
    class_config: Ints
    class_position: Ints  # of its part within its config; parents come first
    parent: Ints
    size: Ints
    unnamed: Ints  # students known only through joint enrollments
    roster_start: Ints  # class -> its stretch of Board.roster

    # A request is one student in one course. It has a slot for each part of the widest config.
    request_course: Ints
    request_student: Ints
    slot_start: Ints  # request -> its slots
    student_slot_start: Ints
    slot_request: Ints
    slot_pin: Ints  # a class, or NONE
    certain_seat: Ints  # slot -> the class that every sectioning gives it, or NONE
    request_is_free: Ints  # whether its course has more than one way to be taken
    student_twin: Ints  # whether the previous student asked for just the same
