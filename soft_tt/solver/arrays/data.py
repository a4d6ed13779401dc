"""The problem as flat arrays, shared by all workers and never changed during a search.

`Data` is made of typed parts, and the docstring of each names the file that builds it.

A comment `a -> b` says that an array is indexed by an `a` and holds a `b`. An array named `start` or
`x_start` holds ranges: the items of `i` are `start[i]` up to `start[i + 1]`. Time 0 overlaps nothing, and
room 0 is no room. Costs are already weighted.
"""

from soft_tt.solver.jit.bundle import Bundle, IntGrid, Ints, LongGrid, Longs, ShortGrid

HARD = 1 << 40  # the cost of one broken hard pair; all soft costs together stay below it
BROKEN = 1 << 37  # the price of other hard faults, which a search may pass through
DEAD = 1 << 56  # the cost of a time option that no complete timetable can use
NEVER = 1 << 60  # above any cost
NONE = -1  # no index
WORD_BITS = 63  # the sign bit is left alone
APART = 32767  # the gap between times that share no date

# The kind of a rule between two classes is its `Kind.code`, plus these.
BACKWARDS = 1 << 8  # it is ordered, and seen from the later class
QUALIFIED = 1 << 9  # it has a window or excuses; its minutes are then the number of its spec
# Columns of `TimeArrays.table`.
DAYS, START, END, WEEKS = range(4)
# Columns of `Specs.table`. The first four hold the rule's window, as a time.
KIND, LIMIT, OTHER_LIMIT, PENALTY, WEIGHT, DIVISOR, UNIT, MODE, SIGN, FLAGS = range(4, 14)
FIRST_EXCUSE, END_EXCUSE = 14, 15
# A spec's mode says how its tally finds the excess. Those from WHOLE on are recounted at every change.
SUMMED = 0  # the sum of each date's excess
IDLE = 1  # the same, for one person's idle time
WEEKLY = 2  # each week's sum is held against the limit
PER_TERM = 3  # the term's sum is held against the limit
WHOLE = 4  # a rule on all its classes at once, such as max_rooms
PAIRS = 5  # a rule between every two classes of a person whose sections are not yet chosen
BALANCE = 6  # how unevenly alternative sections are filled; it is no rule, so its kind is NONE
ROOM_WISH = (
    7  # what a chosen instructor thinks of one class's room; its limit is a row of `Specs.room_wishes`
)
# A spec's flags.
ON_ROOMS = 1  # it depends on rooms
MAY_FALL = 2  # placing one more class can lower the excess
BLOCKS = 4  # it is hard, and once broken stays so as more classes are placed
BY_DAY_USED = 8  # a day counts once, whatever is held on it
CHAINED = 16  # it binds each class only to the next
# Columns of `TallyArrays.table`. COPIES is the number of people or rules that share the tally.
SPEC, FIRST_ROW, END_ROW, COPIES = range(4)
# Columns of `IdleArrays.rows`.
ROW, SEAT, TALLY = range(3)
# An entry of `SearchState.occupant` adds OCCUPIED + class for each class in the room, so that a lone one
# can be named, and CLOSED if the room is closed.
OCCUPIED = 1 << 16
CLOSED = 1 << 29


class TimeArrays(Bundle, is_constant=True):
    """The distinct times of the problem, and how they lie to each other. Built by `times.py`."""

    table: LongGrid
    gaps: ShortGrid  # [time, time]: the minutes between them, -1 if they overlap, or APART
    shortest_break: int  # the least of those that is no overlap
    first_date: Ints  # time -> days since the term's first
    ranked_days: Ints  # time -> its days, with bit 0 for the week's first
    overlap_start: Ints  # time -> the times that it overlaps
    overlapping: Ints


class RoomArrays(Bundle, is_constant=True):
    """The rooms, and which classes may be in one at once. Built by `rooms.py`."""

    travel: IntGrid  # [room, room]: minutes
    longest_walk: int
    has_walks: int  # whether some walk takes longer than some break
    closures: IntGrid  # [time, room]: CLOSED or 0
    cost_at: LongGrid  # [time, room]: the room's own penalty
    building: Ints  # room -> its building, or 0
    are_shared: int  # whether rooms are divided, or classes may be in one at once
    kin_start: Ints  # room -> the rooms that it takes out of use, itself included
    kin: Ints
    is_kin: ShortGrid
    mate_lead: Ints  # class -> the first of the classes that it meets together with, or itself
    partner_start: Ints  # class -> the classes that it may overlap, in ascending order
    partner: Ints
    sharer_start: Ints  # class -> the classes that may be in its room at once: its mates and its partners
    sharer: Ints


class TimeOptions(Bundle, is_constant=True):
    """A time option is one time that one class may take. Built by `domains.py`."""

    start: Ints  # class -> its time options, in order of time
    time: Ints
    cost: Longs  # with the cost of the class's cheapest room
    least_cost: Longs  # class -> the cost of its cheapest time option
    overlap: LongGrid  # [time, word]: one bit for each time option of a class that overlaps the time
    first_word: Ints  # class -> its first word; classes with equal times share words


class RoomOptions(Bundle, is_constant=True):
    """A room option is one room that one class may take. Built by `domains.py`."""

    start: Ints  # class -> its room options, cheapest first
    room: Ints
    cost: Longs  # above the cheapest
    vary_with_time: int  # whether costs depend on the time, by `RoomArrays.cost_at` and the next three
    shortage: Longs  # what the students who do not fit cost at one meeting
    meetings: Ints  # time -> its meetings in the term
    fewest_meetings: Ints  # class -> the meetings that `cost` already counts
    twin_room: Ints  # room -> the previous room that is interchangeable with it, or 0


class ConflictGraph(Bundle, is_constant=True):
    """The links between classes. Built by `links.py`.

    A link joins two classes that have a rule on their times, or could share a student. It is stored from
    both ends.
    """

    start: Ints  # class -> its links
    other: Ints  # the class at the far end
    mirror: Ints  # the same link, seen from there
    index: LongGrid  # [class, other // 32]: links before that block << 32 | one bit for each link in it
    base_cost: Longs  # of an overlap, from rules and joint enrollments
    least_cost: Longs  # of an overlap under any sectioning
    joint: Ints  # students from joint enrollments
    fixed: Ints  # students that every sectioning leaves in both classes
    hard_start: Ints  # class -> its links with a hard rule
    hard: Ints
    rule_start: Ints  # link -> its rules on times, other than plain overlap
    rule_kind: Ints
    rule_minutes: Ints
    rule_cost: Longs
    series_size: Ints  # class -> how many classes its same_* rules draw after it


class RoomRules(Bundle, is_constant=True):
    """The rules between two classes that depend on their rooms. Built by `links.py`."""

    start: Ints  # class -> its rules
    other: Ints
    kind: Ints
    minutes: Ints
    reach: Ints  # no gap this long breaks it
    cost: Longs


class Specs(Bundle, is_constant=True):
    """A spec is what a rule asks, without its classes, so like rules share one. Built by `specs.py`."""

    table: LongGrid
    excuses: LongGrid  # times that a rule does not count
    room_wishes: LongGrid  # [row, room]: the excess in that room


class TallyArrays(Bundle, is_constant=True):
    """A tally counts the excess of one rule on many classes, or idle time. Built by `tallies.py`."""

    exist: int
    depend_on_seats: int  # whether any tally depends on the sectioning
    constrain_seats: int  # whether the sectioning can break a hard rule
    table: IntGrid
    time_code: Longs  # time -> its Zobrist code, which is the same for the same hours of the day
    building_code: Longs  # room -> that of its building
    week_set: Longs  # a row of a tally -> weeks that its classes cannot tell apart
    week_count: Ints
    first_keys: LongGrid  # `Tallies.keys` with nothing placed
    member_start: Ints  # tally -> its classes, in order
    member: Ints
    member_seat: Ints  # the seat that must hold the class for it to count, or NONE
    entry_start: Ints  # class -> its entries, one for each tally of its rules, hard ones first
    lookahead_end: Ints  # class -> the end of the entries that are asked about each possible place
    has_blockers: Ints  # class -> whether one of its tallies has the flag BLOCKS
    entry_tally: Ints
    entry_seat: Ints
    seat_entry_start: Ints  # seat -> its tallies, once for each class that it can hold
    seat_entry_tally: Ints
    seat_entry_class: Ints
    room_tally: Ints  # class -> a tally that wants it in few rooms, or NONE
    balance_tally: Ints  # class -> the tally of its alternative sections, or NONE


class IdleArrays(Bundle, is_constant=True):
    """The tallies of idle time, and their guests, which are in no class's entries. Built by `idle.py`."""

    exists: int
    weeks: int  # of the term
    guest_start: Ints  # tally -> the soft rules on the same person's dates that it counts too
    guest: Ints
    weight: int
    divisor: int  # from the minutes of a term to the hours of a week
    pause: int  # the minutes of a gap that are not idle
    start: Ints  # class -> its rows, one for each tally and set of weeks
    rows: IntGrid
    copies: Longs  # row -> its people times its weeks
    seat_start: Ints  # seat -> the rows that depend on it
    seat_row: Ints
    seat_class: Ints
    has_odd_weeks: int  # whether some time leaves out a week
    unlike_days: int  # one of each set of days that no time tells apart
    like_days: Ints  # day -> how many it stands for


class ResourceArrays(Bundle, is_constant=True):
    """Cumulative resources. Built by `resources.py`.

    A cell is a stretch of the term in which no class can begin or end.
    """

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


class CourseArrays(Bundle, is_constant=True):
    """A course has configs, a config has parts, and a part has sections. Built by `students.py`."""

    config_start: Ints  # course -> its configs
    part_start: Ints  # config -> its parts, such as lecture and lab
    section_start: Ints  # part -> its alternative classes
    section: Ints
    class_part: Ints
    class_config: Ints
    class_position: Ints  # of its part within its config; parents come first
    part_lesson: Ints  # a class's further lessons are parts after its own: how many after
    lessons: Ints  # a first lesson -> how many lessons its class has
    parent: Ints  # a further lesson has the first as its parent
    size: Ints  # the places left by groups that have no choice
    fixed_students: Ints  # the members of those groups
    is_reserved: Ints  # whether the class is closed to parties
    unnamed: Ints  # students known only through joint enrollments
    roster_start: Ints  # class -> its stretch of `SearchState.roster`


class Requests(Bundle, is_constant=True):
    """A request is one student in one course. Built by `students.py`.

    A party is a part of a group. It counts as a student with one request, and parties come last.
    """

    course: Ints
    student: Ints
    is_free: Ints  # whether its course has more than one way to be taken
    seat_start: Ints  # request -> its seats, one for each part of the widest config
    student_seat_start: Ints  # student -> the seats of all their requests
    student_twin: Ints  # student -> whether the previous student asked for just the same


class Seats(Bundle, is_constant=True):
    """A seat is the variable that says which section of a part a request takes. Built by `students.py`."""

    request: Ints
    pin: Ints  # the class that the input demands, or NONE
    certain_class: Ints  # the class that every sectioning gives it, or NONE
    heads: Ints  # the students that it stands for; it goes on with a 0 for each gate of `staff/data.py`
    first_of_parties: int  # the first seat that belongs to a party


class PartyShares(Bundle, is_constant=True):
    """The students that a party has in common with other parties and groups. Built by `parties.py`."""

    start: Ints  # a party's seat, counted from `Seats.first_of_parties` -> its shares
    other: Ints  # a seat, or -1 - class for a class that a group attends without a choice
    students: Ints
    is_strict: Ints  # a clash then costs BROKEN, and counts no students


class Data(Bundle, is_constant=True):
    """The whole problem, as the kernels read it. Put together by `flat.py`."""

    classes: int  # also the index of "no class", which stays at time 0
    student_weight: int
    times: TimeArrays
    rooms: RoomArrays
    time_options: TimeOptions
    room_options: RoomOptions
    links: ConflictGraph
    room_rules: RoomRules
    specs: Specs
    tallies: TallyArrays
    idle: IdleArrays
    resources: ResourceArrays
    courses: CourseArrays
    requests: Requests
    seats: Seats
    shares: PartyShares
