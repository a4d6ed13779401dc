"""Sets how large an input may be. Each limit is far above real use, and docs/limits.md lists them."""

FILE_BYTES = 200_000_000
UNPACKED_BYTES = 400_000_000
ROWS = 3_000_000
CELLS = 40_000_000
XML_ELEMENTS = 12_000_000
CLASSES = 30_000
ROOMS = 3_000
WEEKS = 60  # a set of weeks is one 64-bit word in the search
TIMES_OF_A_CLASS = 5_000
DISTINCT_TIMES = 20_000  # the search holds a table of every pair
TIME_OPTIONS = 5_000_000
GROUPS = 20_000
GROUP_DEPTH = 12
NESTED_PAIRS = 2_000_000  # of a group or room, and one that it is part of
LESSONS_OF_A_CLASS = 60
COURSES_OF_A_STUDENT = 200
RULE_PAIRS = 10_000_000
CANDIDATES = 2_000_000  # pairs of a class and somebody who may teach it
NEEDS = 20  # instructors chosen for one class
LOAD = 100_000
LOAD_SCALE = 10**7  # the parts into which a unit of load is divided, so that every share is whole
NUMBER = 1_000_000  # penalties, weights, sizes and amounts
COST = 10**11  # the search keeps soft costs below its price for a hard constraint
EXAMS = 20_000  # the search holds a bit for every pair
PERIODS = 500  # the search holds a cost for every pair
