"""Describes the arrays of an exam session, which all workers share.

A *block* is one exam, or several that hard rules tie to one period. The search gives each block a period.
A *part* is those students of one exam who have the same needs, and a *piece* is some of a part in one room.
A *slot* is a room in a period, numbered `period * rooms + room`.

Lists of lists are stored flat: the items of list `i` lie from `start[i]` up to `start[i + 1]`.
"""

from soft_tt.solver.jit.bundle import Bundle, Floats, IntGrid, Ints, LongGrid, Longs, ShortGrid

NONE = -1
HARD = 1 << 40  # the cost of a broken hard constraint
FORBIDDEN = HARD // 2  # a move that costs this much has broken one
SHARED = 0  # the owner of a slot that any exam may join
# What a rule asks of two exams' rooms, if their periods do not satisfy it.
NO_ROOM_TEST, SAME_ROOMS, DIFFERENT_ROOMS, ONE_BUILDING = range(4)


class Blocks(Bundle, is_constant=True):
    """The blocks, numbered from the largest to the smallest. Their exams are numbered block by block."""

    exam_start: Ints
    size: Ints
    period_cost: LongGrid  # [block, period]; HARD where it may not go, and 0 in the column for no period
    choice_start: Ints
    choice: Ints  # the periods that it may take
    stake: Floats  # about how much its cost differs from one period to another


class SharedStudents(Bundle, is_constant=True):
    """The conflict graph: which blocks have students in common, and how many."""

    start: Ints
    other: Ints  # in ascending order
    students: Ints
    bits: LongGrid  # [block, word]: the same neighbours as a set
    first_edge: IntGrid  # [block, word]: the index in `other` of the word's first neighbour


class Proximity(Bundle, is_constant=True):
    """What one student pays for exams in two periods. The last row and column stand for no period."""

    cost: IntGrid  # symmetric, and 0 on the diagonal
    first: Ints  # by period: the range of periods outside which the cost is 0
    end: Ints
    clash: int  # for two exams in one period; it may be HARD


class Parts(Bundle, is_constant=True):
    """The parts of each exam, in the order in which they are seated."""

    start: Ints  # by exam
    max_rooms: Ints  # by exam
    piece_start: Ints  # by exam: where its pieces lie in a `Seating`
    partner_start: Ints  # by exam
    partner: Ints  # exams whose rooms a hard rule makes it share
    size: Ints
    wanted: Ints  # the seats that it takes together with the parts that should follow it into its room
    is_main: Ints  # its rooms count toward `max_rooms` and for rules
    owner: Ints  # only pieces with one owner may share a slot
    offer: Ints  # its row in `Halls.price`
    timing: Ints  # its row in the three tables below
    minutes: ShortGrid  # [timing, period]: how long it sits
    last_period: ShortGrid  # [timing, period]: the last period that its extra time runs into
    length: ShortGrid  # [timing, period]: a number for the duration of its exam


class Halls(Bundle, is_constant=True):
    """The rooms, and the offers of them that parts share."""

    count: int
    seats: Ints
    building: Ints
    key: Longs  # random numbers, whose sum stands for a set of rooms
    nested_start: Ints
    nested: Ints  # the rooms that cannot be in use while it is
    price: IntGrid  # [offer, room]; NONE where the room does not suit
    offer_start: Ints
    offered: Ints  # the rooms that suit, the cheapest first and then the smallest
    open_minutes: Ints  # by slot: from the start of the period until the room closes
    slot_penalty: Ints
    split: int
    split_buildings: int
    mixed_durations: int


class PairRules(Bundle, is_constant=True):
    """Rules between two exams, with shared instructors and extra time stated as such rules."""

    start: Ints  # by block
    of_block: Ints
    first: Ints  # exams
    second: Ints
    table: Ints  # where the rule's rows begin in `is_broken`
    room_test: Ints
    cost: Longs
    is_broken: ShortGrid  # [table + the first exam's period, the second's]


class Loads(Bundle, is_constant=True):
    """Limits on the exams in a run of days. A *load* is one limit for students who sit the same exams."""

    start: Ints  # by block
    of_block: Ints  # a load is listed once for each of its exams in the block
    block_start: Ints  # by load
    block: Ints
    limit: Ints
    most: Ints
    cost: Longs  # for each run with too many
    first_run: IntGrid  # [limit, period]: the range of runs that hold the period
    end_run: IntGrid


class Session(Bundle, is_constant=True):
    """An exam session as arrays."""

    periods: int  # this number also stands for no period
    words: int  # in a set of blocks
    has_hidden_costs: int  # one move may change what another block pays for rooms, rules or loads
    block_of: Ints  # by exam
    blocks: Blocks
    graph: SharedStudents
    proximity: Proximity
    parts: Parts
    halls: Halls
    rules: PairRules
    loads: Loads
