"""Holds the starter tables that `softtt init` writes: two small synthetic examples."""

from soft_tt.formats.sheets.text import Grid

_TERM = """\
[term]
weeks = 12
start = 2027-01-11        # the first day, for calendar export
timezone = "Europe/Prague"

[grid]                    # the times on offer, unless a times table lists them
days = "Mon-Fri"
start = "09:00"
end = "16:00"
"""
_ENROLMENT_SETTINGS = """
[weights]
student = 4               # each pair of classes that a student cannot both attend
time = 1
room = 1
rule = 10
idle = 0                  # each hour that a student waits between classes
"""
_GROUP_SETTINGS = """
[weights]
student = 10              # each student whose elective clashes
idle = 1                  # each hour that a student waits between classes

[groups]
clashes = "hard"          # "soft" lets a group's classes overlap, at a cost
"""

_WISHES = (
    "MATH101 CS101 PHYS101",
    "MATH101 CS101 STAT110",
    "MATH101 PHYS101 ECON110",
    "CS101 HIST120 STAT110",
)

_ENROLMENT_TABLES: dict[str, Grid] = {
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

_GROUP_TABLES: dict[str, Grid] = {
    "groups": [
        ["group", "size", "parent", "electives"],
        ["Year 1", "", "", "HIST120:12"],
        ["Year 1a", 20, "Year 1", ""],
        ["Year 1b", 20, "Year 1", ""],
        ["Year 2", 30, "", ""],
    ],
    "courses": [
        ["course", "title", "type", "groups", "lessons", "instructor"],
        ["MATH101", "Calculus", "lecture", "Year 1", "3x50", "Teacher A"],
        ["CS101", "Programming", "lecture", "Year 1", "110+50", "Teacher B"],
        ["CS101", "Programming", "lab", "Year 1a", "1x110", "Teacher C"],
        ["CS101", "Programming", "lab", "Year 1b", "1x110", "Teacher C"],
        ["STAT110", "Statistics", "lecture", "Year 1;Year 2", "2x50", "Teacher A"],
        ["CS201", "Algorithms", "lecture", "Year 2", "2x110", "Teacher B"],
        ["HIST120", "History of Science", "lecture", "", "1x110", "Teacher D"],
    ],
}
BY_ENROLMENTS = _ENROLMENT_TABLES, _TERM + _ENROLMENT_SETTINGS
BY_GROUPS = _GROUP_TABLES, _TERM + _GROUP_SETTINGS
