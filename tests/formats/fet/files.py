"""Small FET files, and FET as their judge."""

import re
import shutil
import subprocess
import tempfile
from pathlib import Path

import pytest

from soft_tt.formats.fet.output.reading_locks import read_timetable
from soft_tt.formats.fet.reading import read_problem
from soft_tt.scoring.assessment import assess

needs_fet = pytest.mark.skipif(not shutil.which("fet-cl"), reason="against FET (install fet-cl)")
DAYS, HOURS = ("Lu", "Ma", "Mi"), ("1st", "2nd", "3rd", "4th", "5th")


def xml(**values):
    """An element for each value, or for each item of a list. Values are markup."""
    return "".join(
        f"<{tag}>{item}</{tag}>\n"
        for tag, value in values.items()
        for item in (value if isinstance(value, list) else [value])
    )


def rule(family, *parts, weight=100, **values):
    return xml(**{f"Constraint{family}": xml(Weight_Percentage=weight) + "".join(parts) + xml(**values)})


def ids(*numbers):
    return xml(Number_of_Activities=len(numbers), Activity_Id=list(numbers))


def slots(tag, places, day="Day", hour="Hour"):
    """`places` is like "00 12": the first hour of the first day, and the third of the second."""
    items = [xml(**{day: DAYS[int(place[0])], hour: HOURS[int(place[1])]}) for place in places.split()]
    return xml(**{f"Number_of_{tag}s": len(items), tag: items})


def activity(teacher=(), students=(), hours=1, tag=(), subject="Art", **values):
    people = {"Teacher": teacher, "Subject": subject, "Activity_Tag": tag, "Students": students}
    listed = {name: list(value) if isinstance(value, tuple) else value for name, value in people.items()}
    return xml(**listed, Duration=hours, Total_Duration=hours, Activity_Group_Id=0, **values)


def fet_file(activities, *rules, head="<Mode>Official</Mode>", version="6.8.5"):
    """Year Y has groups G and H, which share subgroup S.

    Room V is virtual: A or B, and C. So is W: A or B, and C or D.
    """

    def named(tag, names):
        return xml(**{tag: [xml(Name=name) for name in names]})

    def students(name, size, **parts):
        return xml(Name=name, Number_of_Students=size, **parts)

    groups = [students(name, 20, Subgroup=[students(name + "1", 10), students("S", 10)]) for name in "GH"]

    def virtual(name, *sets):
        listed = [xml(Number_of_Real_Rooms=len(real), Real_Room=list(real)) for real in sets]
        own = xml(Name=name, Building="", Capacity=50, Virtual="true")
        return own + xml(Number_of_Sets_of_Real_Rooms=len(sets), Set_of_Real_Rooms=listed)

    real_rooms = (("A", "North", 50), ("B", "North", 15), ("C", "South", 50), ("D", "South", 50))
    rooms = [
        xml(Name=name, Building=building, Capacity=seats, Virtual="false")
        for name, building, seats in real_rooms
    ]
    on_space = [text for text in rules if re.match(r"<\w*(Room|Building)", text)]
    body = xml(
        Institution_Name="College",
        Days_List=xml(Number_of_Days=len(DAYS)) + named("Day", DAYS),
        Hours_List=xml(Number_of_Hours=len(HOURS)) + named("Hour", HOURS),
        Subjects_List=named("Subject", ("Art", "Law")),
        Activity_Tags_List=named("Activity_Tag", ("lab", "talk")),
        Teachers_List=named("Teacher", "TU"),
        Students_List=xml(Year=students("Y", 30, Group=groups)),
        Activities_List=xml(Activity=[text + xml(Id=number) for number, text in enumerate(activities, 1)]),
        Buildings_List=named("Building", ("North", "South")),
        Rooms_List=xml(Room=[*rooms, virtual("V", "AB", "C"), virtual("W", "AB", "CD")]),
        Time_Constraints_List=rule("BasicCompulsoryTime") + "".join(r for r in rules if r not in on_space),
        Space_Constraints_List=rule("BasicCompulsorySpace") + "".join(on_space),
    )
    return f'<?xml version="1.0" encoding="UTF-8"?>\n<fet version="{version}">\n{head}{body}</fet>\n'.encode()


def locks(places):
    """`places` is like "00 12A": a day, an hour and perhaps a room for each activity."""
    for number, (day, hour, *room) in enumerate(places.split(), 1):
        time = {"Preferred_Day": DAYS[int(day)], "Preferred_Hour": HOURS[int(hour)]}
        yield rule("ActivityPreferredStartingTime", Activity_Id=number, **time, Permanently_Locked="false")
        if room:
            real = {"Number_of_Real_Rooms": 2, "Real_Room": room[1:]} if room[1:] else {}
            yield rule("ActivityPreferredRoom", Activity_Id=number, Room=room[0], **real)


def our_total(activities, rules, places):
    """In FET's unit, or None if the timetable is not valid."""
    problem = read_problem(fet_file(activities, *rules), "in.fet")
    result = assess(problem, read_timetable(fet_file(activities, *locks(places)), "out.fet", problem))
    return None if result.faults else round(result.score().total * problem.origin.unit, 3)


def run_fet(data, seconds=10):
    """FET's total of soft conflicts and the file that it writes back, or None without a timetable."""
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "in.fet").write_bytes(data)
        command = ["fet-cl", f"--inputfile={folder}/in.fet", f"--outputdir={folder}", "--htmllevel=0"]
        try:
            subprocess.run(command, capture_output=True, timeout=seconds, check=False)
        except subprocess.TimeoutExpired:
            return None
        for report in Path(folder).glob("timetables/in/*soft_conflicts.txt"):
            total = re.search(r"Total (?:soft )?conflicts: ([\d.]+)", report.read_text("utf-8"))[1]
            return round(float(total), 3), report.with_name("in_data_and_timetable.fet").read_bytes()
    return None


def fets_total(data, seconds=10):
    result = run_fet(data, seconds)
    return result and result[0]
