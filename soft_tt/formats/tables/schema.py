"""The tables and their columns, with the other names that offices give them."""

import re
import unicodedata
from dataclasses import dataclass


def heading_key(text: str) -> str:
    """A heading without case, accents, punctuation or a note in brackets."""
    plain = unicodedata.normalize("NFKD", re.sub(r"(?<=.)\(.*\)\s*$", "", text).casefold())
    return "".join(letter for letter in plain if letter.isalnum())


@dataclass(frozen=True)
class Schema:
    name: str
    other_names: str
    required: tuple[str, ...]
    columns: dict[str, str]  # column -> its synonyms, the likelier first

    def is_called(self, name: str) -> bool:
        return heading_key(name) in (heading_key(self.name), *self.other_names.split())


_COURSE = "coursecode courseid coursenumber courseno courses module modulecode moduleid unit unitcode code"
_CLASS = "classid classcode section sectionid sectioncode crn classnumber"
_INSTRUCTOR = (
    "instructors teacher teachers lecturer lecturers professor staff tutor faculty instructorid "
    "teacherid instructorname teachername"
)
_ROOM = "roomid roomcode roomnumber roomno roomname classroom venue location"
_WINDOW = {
    "days": "day weekday weekdays meetingdays dayofweek",
    "start": "starttime starts begin begintime begins from time times meetingtime timeslot",
    "end": "endtime ends finish finishtime until to stop",
    "weeks": "week teachingweeks weekpattern",
}
_FEATURES = "feature equipment facilities roomfeatures"
_PENALTY = "cost penalties weight"

COURSES = Schema(
    "courses",
    "course classes modules sections courselist",
    ("course",),
    {
        "course": _COURSE,
        "class": _CLASS,
        "title": "coursetitle coursename name moduletitle modulename description",
        "type": "classtype component activity activitytype kind",
        "config": "configuration",
        "department": "dept departmentcode deptcode departmentname academicorg acadorg",
        "parent": "parentclass parentsection",
        "size": "limit classsize maxstudents maxenrollment maxenrolment enrollmentcap capacity cap students",
        "seats": "seatsneeded roomsize",
        "pattern": "timepattern meetingpattern",
        "duration": "length minutes durationminutes mins",
        "meetings": "meetingsperweek meetingsaweek timesperweek sessions sessionsperweek frequency",
        "weeks": _WINDOW["weeks"],
        "instructor": _INSTRUCTOR,
        "features": f"{_FEATURES} requiredfeatures needs requires",
        "uses": "resources resource",
        "rooms": "allowedrooms possiblerooms",
        "days": _WINDOW["days"],
        "start": _WINDOW["start"],
        "room": _ROOM,
        "cross_listed": "crosslistedas crosslisting crosslist alsolistedas aliases",
    },
)
ENROLLMENTS = Schema(
    "enrollments",
    "enrolments enrollment enrolment registrations studentcourses "
    "studentenrollments studentenrolments students",
    ("student", "course"),
    {
        "student": "studentid studentnumber studentno studentcode matric matricno "
        "rollno sid id email studentname name",
        "course": f"{_COURSE} modules coursecodes enrolledcourses",
        "class": _CLASS,
    },
)
JOINT = Schema(
    "joint_enrollments",
    "jointenrolments jointenrollment jointenrolment conflictmatrix",
    ("class_a", "class_b", "students"),
    {
        "class_a": "class1 coursea course1 a",
        "class_b": "class2 courseb course2 b",
        "students": "count sharedstudents numberofstudents shared weight",
    },
)
ROOMS = Schema(
    "rooms",
    "room classrooms venues roomlist",
    ("room",),
    {
        "room": f"{_ROOM} id code name",
        "capacity": "seats roomcapacity size cap seatingcapacity maxcapacity places",
        "features": _FEATURES,
        "building": "buildingname buildingcode bldg site campus",
    },
)
TIMES = Schema(
    "times",
    "time timeslots slots periods meetingtimes patterns",
    ("days", "start"),
    {"pattern": "timepattern meetingpattern", **_WINDOW, "penalty": _PENALTY},
)
PREFERENCES = Schema(
    "preferences",
    "preference prefs availability",
    ("penalty",),
    {
        "course": _COURSE,
        "class": _CLASS,
        "instructor": _INSTRUCTOR,
        "room": _ROOM,
        **_WINDOW,
        "penalty": _PENALTY,
    },
)
RULES = Schema(
    "rules",
    "rule constraints distributions",
    ("rule",),
    {
        "rule": "constraint ruletype type",
        "classes": "class classids sections",
        "instructor": _INSTRUCTOR,
        "course": _COURSE,
        "penalty": _PENALTY,
    },
)
RESOURCES = Schema(
    "resources",
    "resource",
    ("resource",),
    {
        "resource": "resourcename resourceid name",
        **_WINDOW,
        "min": "minimum least",
        "max": "maximum capacity most limit",
    },
)
TRAVEL = Schema(
    "travel",
    "traveltimes distances walking walkingtimes",
    ("from", "to", "minutes"),
    {
        "from": "fromroom frombuilding origin",
        "to": "toroom tobuilding destination",
        "minutes": "time traveltime walk walkingtime mins duration",
    },
)
INPUT_TABLES = (COURSES, ENROLLMENTS, JOINT, ROOMS, TIMES, PREFERENCES, RULES, RESOURCES, TRAVEL)

TIMETABLE = Schema(
    "timetable",
    "list",
    ("days", "start"),
    {"class": _CLASS, "course": _COURSE, **_WINDOW, "room": _ROOM}
    | dict.fromkeys(("title", "type", "instructor", "students", "conflicts", "cross_listed"), ""),
)
SECTIONING = Schema("sectioning", "", ("student", "class"), ENROLLMENTS.columns)
