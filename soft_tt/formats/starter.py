"""The starter tables that `softtt init` writes: a small synthetic example."""

from soft_tt.formats.tables.text import Grid

SETTINGS = """\
[term]
weeks = 12
start = 2027-01-11        # the first day, for calendar export
timezone = "Europe/Prague"

[grid]                    # the times on offer, unless a times table lists them
days = "Mon-Fri"
start = "09:00"
end = "16:00"

[weights]
student = 4               # each pair of classes that a student cannot both attend
time = 1
room = 1
rule = 10
"""

_WISHES = (
    "MATH101 CS101 PHYS101",
    "MATH101 CS101 STAT110",
    "MATH101 PHYS101 ECON110",
    "CS101 HIST120 STAT110",
)

TABLES: dict[str, Grid] = {
    "courses": [
        ["course", "title", "type", "meetings", "duration", "instructor", "features", "cross_listed"],
        ["MATH101", "Calculus", "lecture", 3, 50, "Teacher A", "", ""],
        ["CS101", "Programming", "lecture", 2, 50, "Teacher B", "projector", ""],
        ["CS101", "Programming", "lab", 1, 110, "Teacher B", "computers", ""],
        ["CS101", "Programming", "lab", 1, 110, "Teacher C", "computers", ""],
        ["PHYS101", "Mechanics", "lecture", 2, 80, "Teacher D", "projector", ""],
        ["STAT110", "Statistics", "lecture", 2, 50, "Teacher A", "", "ECON110"],
        ["HIST120", "History of Science", "lecture", 1, 110, "Teacher E", "", ""],
    ],
    "enrollments": [
        ["student", "course"],
        *([f"S{number + 1:03}", course] for number in range(16) for course in _WISHES[number % 4].split()),
    ],
    "rooms": [
        ["room", "capacity", "features"],
        ["Hall", 60, "projector"],
        ["B12", 20, ""],
        ["Lab", 8, "computers"],
    ],
    "preferences": [
        ["course", "instructor", "room", "days", "start", "end", "penalty"],
        ["", "Teacher A", "", "", "09:00", "10:00", 3],
        ["", "Teacher D", "", "Mon", "", "", "prohibited"],
        ["", "", "Hall", "Fri", "12:00", "16:00", "prohibited"],
    ],
    "rules": [
        ["rule", "classes", "instructor", "penalty"],
        ["precedence", "CS101-lecture-1;CS101-lab-1", "", "required"],
        ["max_days(3)", "", "Teacher A", 1],
    ],
}
