"""Lists the tables and their columns, with the other names that offices give them."""

from dataclasses import replace

from soft_tt.formats.sheets.headings import Schema

# New synonyms go last, so that a file with two of them is read as it always was.
_COURSE = (
    "coursecode courseid coursenumber courseno courses module modulecode moduleid unit unitcode code "
    "subjectcourse subjcrse subjectcatalog"
)
_CLASS = (
    "classid classcode section sectionid sectioncode crn classnumber classnbr classno coursereferencenumber "
    "sectionname secname coursesection classsection sectionnumber sectionno sectionnum sec sect secno "
    "seqnumb sequencenumber"
)
_INSTRUCTOR = (
    "instructors teacher teachers lecturer lecturers professor staff tutor faculty instructorid "
    "teacherid instructorname teachername"
)
_ROOM = (
    "roomid roomcode roomnumber roomno roomname classroom venue location "
    "buildingandroom buildingroom bldgroom facilityid facilid roomnbr roomnum meetingroom csmroom"
)
_BUILDING = "buildingname buildingcode bldg site campus bldgcode buildingid"
_WINDOW = {
    "days": "day weekday weekdays meetingdays dayofweek daysofweek meetingday mtgdays classdays csmdays",
    "start": "starttime starts begin begintime begins from time times meetingtime timeslot "
    "meetingtimestart meetingstart meetingstarttime mtgstart classstarttime timestart timefrom fromtime "
    "begtime csmstarttime meetingtimes",
    "end": "endtime ends finish finishtime until to stop meetingtimeend meetingend meetingendtime mtgend "
    "classendtime timeend timeto totime stoptime csmendtime",
    "weeks": "week teachingweeks weekpattern",
    "start_date": "begindate firstdate fromdate datefrom startson meetingstartdate startdt classstartdate",
    "end_date": "lastdate todate dateto untildate finishdate endson meetingenddate enddt classenddate",
    "date": "dates meetingdate meetingdates",
}
_GROUP = "groups cohort cohorts batch batches studentgroup studentgroups studentset studentsets"
_PROGRAMME = "programme programmes program programs curriculum curricula"
_WHO = {
    "type": "types classtype activitytype component",
    "group": f"{_GROUP} groupid {_PROGRAMME}",
    "student": "students studentid",
}
_CODE_PARTS = {
    "subject": "subject subjectcode subj subjcode subjectarea prefix courseprefix coursesubject rubric "
    "secsubject classprogramcode discipline",
    "department": "department dept departmentcode deptcode",
    "number": "catalognbr catalognumber cataloguenumber catalogno catalogueno catalog catalogue catnbr catno "
    "coursenum coursenbr crse crsenumb crsenum crseno seccourseno number num nbr no",
}
_PLACE_PARTS = {
    "building": "building buildingcode bldg bldgcode buildingname csmbldg",
    "when": "daystimes daysandtimes daytime daystime dayandtime daysandtime meetingdaystimes",
}
_NAME_PARTS = {
    f"{part}_name": " ".join(
        f"{role}{word}"
        for role in ("instructor", "primaryinstructor", "faculty", "teacher", "")
        for word in words
    )
    for part, words in (("first", ("firstname", "first")), ("last", ("lastname", "last", "surname")))
}
_ENROLLED = "(?:enrl|enroll?(?:ment)?s?|students|seats|size|headcount)"
_MOST = "(?:max(?:imum)?|cap(?:acity)?|limit)"
_OF_CLASS = "(?:class|section|sect?|course|local|global)"
_TEACHES = (
    "instructor",
    "(?:primary|main|lead|assigned|course|class|sec)?"
    "(?:instructor|instr|teacher|lecturer|professor|prof|faculty|staff|tutor)s?(?:member|full)?(?:names?)?|taughtby",
)
_EXAM = "exam exams examid examids examcode examination examinations"
# These parts are for an exam session, and mean nothing to classes.
_EXAM_PARTS = {"exam": _EXAM, "invigilator": "invigilator invigilators invigilatorid proctor proctors"}
_FEATURES = "feature equipment facilities roomfeatures"
_PENALTY = "cost penalties weight"

COURSES = Schema(
    "courses",
    "course classes modules sections courselist",
    ("course",),
    {
        "course": _COURSE,
        "class": _CLASS,
        "title": "coursetitle coursename name moduletitle modulename description classtitle sectiontitle "
        "shorttitle longtitle secshorttitle crsetitle classdescription descr",
        "type": "classcomponent classtype component activity activitytype kind ssrcomponent scheduletype "
        "schdcode",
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
        "end": _WINDOW["end"],
        "room": _ROOM,
        "cross_listed": "crosslistedas crosslisting crosslist alsolistedas aliases",
        "groups": f"group {_GROUP} {_PROGRAMME}",
        "lessons": "weeklylessons lessonsperweek lessonsaweek",
        "lesson_id": "",
        "no_room_penalty": "",
        "online": "isonline",
        "load": "teachingload workload",
        "needs": "instructorsneeded",  # It stands for features where it holds words.
        **{column: _WINDOW[column] for column in ("start_date", "end_date", "date")},
    },
    _CODE_PARTS | _PLACE_PARTS | _NAME_PARTS,
    (
        _TEACHES,
        ("size", f"{_OF_CLASS}?(?:{_ENROLLED}{_MOST}+|{_MOST}+{_ENROLLED}?)"),
        ("size", f"(?:expected|projected|estimated|planned|section|group){_ENROLLED}"),
        (
            "enrolled",
            "(?:tot(?:al)?|actual|current|n(?:o|um|umber)(?:of)?)?(?:enrl|enroll?(?:ment|ed)|students)(?:tot(?:al)?|count)?",
        ),
        (
            "duration",
            "(?:class|meeting|session|lesson)?(?:duration|length)(?:in)?(?:h|hrs?|hours?|mins?|minutes)?",
        ),
        ("duration", "(?:hours|hrs|minutes)per(?:meeting|session|lesson)"),
        ("days", "pat|(?:std)?mtgpat(?:tern)?|stndmtgpat"),
    ),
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
        "size": "groupsize cohortsize headcount numberofstudents noofstudents",
    },
    _CODE_PARTS | {"group": f"group {_GROUP} {_PROGRAMME}", "exam": _EXAM},
    (("student", "emplid|bannerid|pidm"),),
)
GROUPS = Schema(
    "groups",
    f"group {_GROUP} programmes programs curricula",
    ("group",),
    {
        "group": f"groupid groupcode {_GROUP} {_PROGRAMME} groupname id code name",
        "size": "groupsize cohortsize students headcount numberofstudents noofstudents strength enrolled "
        "enrolment enrollment count",
        "parent": "parents parentgroup parentgroups partof subgroupof",
        "courses": "course modules module coursecodes coursecode subjects compulsory required core",
        "electives": "elective options optional",
    },
    {"student": "student studentid studentname member members"},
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
        "building": _BUILDING,
        "parent": "parents parentroom partof",
    },
    {
        "exam_seats": "examseats examcapacity examseating examplaces examsize examdesks seatsforexams",
        "exam_penalty": "exampenalty examcost",
    },
    (
        (
            "capacity",
            f"(?:room|rm|facility|normal|teaching)?(?:(?:{_MOST}|seats|seating|size|occupancy)+|n(?:o|um|umber)(?:of)?(?:seats|chairs|desks|places))",
        ),
    ),
)
TIMES = Schema(
    "times",
    "time timeslots slots periods meetingtimes patterns",
    ("days", "start"),
    {"pattern": "timepattern meetingpattern", **_WINDOW, "penalty": _PENALTY},
)
PREFERENCES = Schema(
    "preferences",
    "preference prefs",
    ("penalty",),
    {
        "course": _COURSE,
        "class": _CLASS,
        "instructor": _INSTRUCTOR,
        "room": _ROOM,
        **_WHO,
        **_WINDOW,
        "penalty": _PENALTY,
    },
    _CODE_PARTS | _PLACE_PARTS | _NAME_PARTS | _EXAM_PARTS,
    (_TEACHES,),
)
AVAILABILITY = replace(
    PREFERENCES,
    name="availability",
    other_names="availabilities",
    columns=PREFERENCES.columns | {"available": "availability isavailable"},
)
RULES = Schema(
    "rules",
    "rule constraints distributions",
    ("rule",),
    {
        "rule": "constraint ruletype",
        "classes": "class classids sections",
        "instructor": _INSTRUCTOR,
        "course": _COURSE,
        "penalty": _PENALTY,
        "each": "foreach per",
        **_WHO,
        **_WINDOW,
        **dict.fromkeys(("excused", "per_term", "about"), ""),
    },
    _CODE_PARTS | _NAME_PARTS | {"exam": _EXAM},
    (_TEACHES,),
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
TEACHING = Schema(
    "teaching",
    "",
    ("instructor", "course"),
    {
        "instructor": f"{_INSTRUCTOR} name",
        "course": _COURSE,
        "class": _CLASS,
        "type": _WHO["type"],
        "penalty": _PENALTY,
    },
    _CODE_PARTS | _NAME_PARTS,
    (_TEACHES,),
)
INSTRUCTORS = Schema(
    "instructors",
    "",
    ("instructor",),
    {
        "instructor": f"{_INSTRUCTOR} name id",
        "min_load": "minimumload min minimum minhours minimumhours",
        "max_load": "maximumload max maximum maxhours maximumhours",
        "max_courses": "maximumcourses maxpreps maxpreparations",
        "penalty": _PENALTY,
    },
    _NAME_PARTS,
    (_TEACHES,),
)
INPUT_TABLES = (
    COURSES,
    ENROLLMENTS,
    GROUPS,
    JOINT,
    ROOMS,
    TIMES,
    PREFERENCES,
    AVAILABILITY,
    RULES,
    RESOURCES,
    TRAVEL,
    TEACHING,
    INSTRUCTORS,
)

TIMETABLE = Schema(
    "timetable",
    "list",
    ("days", "start"),
    {"class": _CLASS, "course": _COURSE, **_WINDOW, "room": _ROOM}
    | {column: COURSES.columns[column] for column in ("title", "type", "instructor")}
    | dict.fromkeys(("students", "conflicts", "cross_listed", "groups", "lesson_of", "named_time"), ""),
    _CODE_PARTS | _PLACE_PARTS | _NAME_PARTS,
    (_TEACHES, ("days", "pat|(?:meeting|mtg)pat(?:tern)?")),
)
SECTIONING = Schema(
    "sectioning",
    "",
    ("student", "class"),
    ENROLLMENTS.columns | dict.fromkeys(("group", "party", "students"), ""),
    _CODE_PARTS,
)
