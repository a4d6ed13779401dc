"""Lists the tables of an exam session, and the columns that it adds to the term's tables."""

from dataclasses import replace

from soft_tt.formats.sheets.headings import Schema
from soft_tt.formats.vocabulary import schema

_EXAM = schema.ENROLLMENTS.parts["exam"]
_INVIGILATOR = schema.PREFERENCES.parts["invigilator"]
_COURSES = schema.COURSES.columns
_WINDOW = schema.TIMES.columns


def _dated(*columns: str) -> dict[str, str]:
    own = {"date": "examdate day", "start": "examtime examstart examstarttime", "end": "examend examendtime"}
    return {column: f"{_WINDOW[column]} {own[column]}" for column in columns}


EXAMS = Schema(
    "exams",
    "exam examinations examlist",
    ("exam",),
    {
        "exam": f"{_EXAM} id code paper papercode",
        "course": f"{_COURSES['course'].replace(' code ', ' ')} coursecodes",
        "title": f"examtitle examname {_COURSES['title']}",
        "department": f"{_COURSES['department']} school",
        "duration": f"{_COURSES['duration']} examduration examlength",
        "instructor": f"{_COURSES['instructor']} examiner examiners",
        "groups": _COURSES["groups"],
        "size": "students candidates enrolled enrolment enrollment headcount numberofstudents noofstudents",
        "features": _COURSES["features"],
        "rooms": _COURSES["rooms"],
        "exclusive": "roomexclusive exclusiveroom ownroom",
        "max_rooms": "maximumrooms roomsmax mostrooms",
        "early": "earliness",
        "cross_listed": _COURSES["cross_listed"],
        **_dated("date", "start", "end"),
        "room": f"{_COURSES['room']} examroom",
    },
    {part: words for part, words in schema.COURSES.parts.items() if part not in ("department", "when")},
    tuple(shape for shape in schema.COURSES.shapes if shape[0] in ("instructor", "duration")),
)
PERIODS = Schema(
    "exam_periods",
    "examperiod examtimes examslots examtimeslots examsessions sittings",
    ("date", "start"),
    {
        **_dated("date", "start", "end"),
        "duration": _COURSES["duration"],
        "penalty": _WINDOW["penalty"],
    },
    {"label": "period periodid slot session id name weekday"},
)
STUDENTS = Schema(
    "exam_students",
    "accommodations accessarrangements arrangements specialneeds",
    ("student",),
    {
        "student": f"{schema.ENROLLMENTS.columns['student']} candidate candidateid candidatenumber",
        "extra_time": "extra additionaltime extendedtime timeextension extraminutes extrapercent "
        "timemultiplier multiplier timefactor extratimeperhour",
        "features": f"{_COURSES['features']} requirements",
        "alone": "ownroom separateroom privateroom singleroom individualroom",
        "groups": _COURSES["groups"],
    },
    {"course": schema.ENROLLMENTS.columns["course"]},
)
INVIGILATORS = Schema(
    "invigilators",
    "invigilator proctors examinvigilators",
    ("invigilator",),
    {
        "invigilator": f"{_INVIGILATOR} id instructor {_COURSES['instructor']} name",
        "max_duties": "duties maximumduties max maximum limit maxsessions",
    },
    {part: schema.COURSES.parts[part] for part in ("first_name", "last_name")},
)
SESSION_TABLES = (EXAMS, PERIODS, STUDENTS, INVIGILATORS)


def _for_exams(table: Schema) -> Schema:
    names = " ".join(f"exam{name}" for name in table.other_names.split() if name != "students")
    return replace(table, name=f"exam_{table.name}", other_names=names)


# These tables of the term may have a twin for exams alone, such as exam_rooms.
TWINS = {
    table.name: _for_exams(table)
    for table in (schema.ROOMS, schema.ENROLLMENTS, schema.PREFERENCES, schema.AVAILABILITY, schema.RULES)
}
EXAM_TABLES = (*SESSION_TABLES, *TWINS.values())

EXAM_TIMETABLE = Schema(
    "exam_timetable",
    "timetable",
    ("exam", "date", "start"),
    {
        **{column: EXAMS.columns[column] for column in ("exam", "course", "date", "start", "end")},
        "room": f"{EXAMS.columns['room']} rooms",
        "student": "studentid studentnumber",
        # These are in the files that softtt writes, and follow from the problem.
        **dict.fromkeys(("title", "department", "instructor", "students", "seat"), ""),
    },
)
