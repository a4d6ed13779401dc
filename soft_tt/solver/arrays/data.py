"""The problem as flat arrays, shared by all workers and never changed.

`x_start` is an index of ranges: the items of `i` are `x_start[i]` up to `x_start[i + 1]`.
Time 0 overlaps nothing and room 0 is no room. Costs are already weighted.
"""

from soft_tt.solver.jit.bundle import Bundle, IntGrid, Ints, LongGrid, Longs, ShortGrid

HARD = 1 << 40  # the cost of one broken hard pair; all soft costs together stay below it
BROKEN = 1 << 37  # the price of other hard faults, which a search may pass through
DEAD = 1 << 56  # the cost of an option that no complete timetable can use
NEVER = 1 << 60
NONE = -1
WORD_BITS = 63  # the sign bit is left alone
APART = 32767  # the gap between times that share no date

# A tie is a rule between two classes, other than plain overlap. Its kind is `Kind.code`, plus this
# where it is seen from the later class of an ordered rule.
BACKWARDS = 1 << 8
QUALIFIED = 1 << 9  # added where it has a window or excuses; its minutes are then a row of `terms`
# Columns of `terms`. The window's come first, as in `times`.
KIND, LIMIT, OTHER_LIMIT, PENALTY, WEIGHT, DIVISOR, UNIT, MODE, SIGN, FLAGS = range(4, 14)
FIRST_EXCUSE, END_EXCUSE = 14, 15
# Modes: the excess is the sum over the dates; or each week's or the term's sum is held against the limit.
SUMMED, IDLE, WEEKLY, PER_TERM, WHOLE, PAIRS, BALANCE = range(7)
ON_ROOMS, MAY_FALL, BLOCKS, BY_DAY_USED, CHAINED = 1, 2, 4, 8, 16  # flags
# Columns of `tally`.
TERMS, FIRST_ROW, END_ROW, COPIES = range(4)
# Columns of `idle`.
ROW, SLOT, TALLY, COUNT = range(4)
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
    first_date: Ints  # time -> days since the term's first
    ranked_days: Ints  # time -> its days, with bit 0 for the week's first
    meets_start: Ints  # time -> the times that it overlaps
    meets: Ints
    travel: IntGrid
    closures: IntGrid  # [time, room]: CLOSED or 0
    building: Ints  # room -> its building, or 0
    shares_rooms: int  # whether rooms are divided, or classes may be in one at once
    kin_start: Ints  # room -> those that it takes out of use, itself included
    kin: Ints
    is_kin: ShortGrid
    mate_lead: Ints  # class -> the first of those that it meets together with, or itself
    partner_start: Ints  # class -> those that it may overlap, in ascending order
    partner: Ints
    sharer_start: Ints  # class -> those that may be in its room at once: its mates and its partners
    sharer: Ints

    # An option is a time of a class, a choice is a room of a class; choices come cheapest first.
    option_start: Ints
    option_time: Ints
    option_cost: Longs  # with the cost of the class's cheapest room
    least_cost: Longs  # of a class's options
    choice_start: Ints
    choice_room: Ints
    choice_cost: Longs  # above the cheapest
    has_place_costs: int  # whether a room's cost depends on the time, by the next four
    place_cost: LongGrid  # [time, room]
    choice_shortage: Longs  # the cost of the missing seats at one meeting
    meetings: Ints  # time -> in the term
    fewest_meetings: Ints  # class -> those that `choice_cost` holds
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
    room_tie_minutes: Ints
    room_tie_reach: Ints  # no gap this long breaks it
    room_tie_cost: Longs

    # A tally counts how far one rule on many classes is exceeded, or one person's idle time.
    has_tallies: int
    seats_count: int  # whether any of them depends on the sectioning
    seats_bind: int  # whether the sectioning can break a hard rule
    terms: LongGrid  # what is asked, shared by like tallies and by qualified ties
    excuses: LongGrid  # times
    pause: int
    idle_weight: int
    idle_divisor: int
    time_code: Longs  # random, and the same for the same hours of the day
    building_code: Longs  # by room
    tally: IntGrid
    week_set: Longs  # a row of a tally -> weeks that its classes cannot tell apart
    week_count: Ints
    first_keys: LongGrid  # `Tallies.keys` with nothing placed
    member_start: Ints  # tally -> its classes, in order
    member: Ints
    member_slot: Ints  # the slot that must hold the class for it to count, or NONE
    entry_start: Ints  # class -> the tallies of its rules
    hint_end: Ints  # those before this are few or hard enough to be asked about each possible place
    has_blockers: Ints  # whether one of them, once broken, stays so as more classes are placed
    entry_tally: Ints
    entry_slot: Ints
    seat_entry_start: Ints  # slot -> its tallies, once for each class that it can hold
    seat_entry_tally: Ints
    seat_entry_class: Ints
    idle_start: Ints  # class -> its rows of `idle`, which are not among its entries
    idle: IntGrid
    seat_idle_start: Ints  # slot -> the rows of `idle` that depend on it
    seat_idle: Ints
    seat_idle_class: Ints
    has_odd_weeks: int
    unlike_days: int  # one of each set of days that no time tells apart
    like_days: Ints  # day -> how many it stands for
    room_tally: Ints  # class -> a tally that wants it in few rooms, or NONE
    balance_tally: Ints  # class -> the tally of its alternative sections, or NONE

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
    part_lesson: Ints  # a class's further lessons are parts after its own: how many after
    lessons: Ints  # by first lesson
    parent: Ints  # of a further lesson, the first
    size: Ints  # the places left by groups that have no choice
    fixed_students: Ints  # the members of those groups
    is_reserved: Ints  # whether it is closed to parties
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

    # A party is a part of a group. It is a student with one request, and its slots come last.
    first_party_slot: int
    slot_heads: Ints  # the students that it seats
    share_start: Ints  # a party's slot, counted from the first -> those that it has students in common with
    share_other: Ints  # a slot, or -1 - class for a class that a fixed crowd attends
    share_students: Ints
    share_is_strict: Ints  # a clash then costs BROKEN, and counts no students
