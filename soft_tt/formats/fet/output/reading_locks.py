"""Reads a timetable as FET saves one: a hard starting time and a hard room for each activity."""

from collections import defaultdict
from collections.abc import Iterator

from soft_tt.errors import Findings, refuse
from soft_tt.formats.fet.constraint import Constraint, is_active
from soft_tt.formats.fet.institution import FetActivity, Institution
from soft_tt.formats.fet.output.layout import FetWeek
from soft_tt.formats.fet.output.markup import Slot
from soft_tt.formats.fet.parsing import parse
from soft_tt.formats.xml import Element
from soft_tt.model.problem import Problem
from soft_tt.model.times import Time
from soft_tt.model.timetable import Placement, Timetable

TIME_LOCK = ("Time_Constraints_List", "ConstraintActivityPreferredStartingTime")
ROOM_LOCK = ("Space_Constraints_List", "ConstraintActivityPreferredRoom")
CLASS_MARK = "softtt class "  # in the comments of an activity that was written for a class of the tables


class Locks:
    """Holds the times and rooms that a file locks, by activity."""

    def __init__(self, root: Element) -> None:
        self.institution = Institution(root, Findings())
        self.slots: dict[str, Slot] = {}
        self.rooms: dict[str, str] = {}
        for name, lock in self._hard(root, TIME_LOCK):
            if lock.fields("Day") and lock.fields("Hour"):
                day, hour = lock.field("Day"), lock.field("Hour")
                self.institution.grid.slot(day, hour)  # This refuses a name that the file does not list.
                if self.slots.setdefault(name, (day.content, hour.content)) != (day.content, hour.content):
                    raise refuse(lock.node.where, f"activity {name} is locked at two times", "Keep one")
        for name, lock in self._hard(root, ROOM_LOCK):
            room, real = lock.name("Room"), {node.content for node in lock.fields("Real_Room")}
            ways = self.institution.virtual_rooms.get(room)
            if ways is not None and not real:
                continue  # It leaves the real rooms open.
            room = next((way.name for way in ways or () if set(way.real) == real), room)
            if self.rooms.setdefault(name, room) != room:
                raise refuse(lock.node.where, f"activity {name} is locked in two rooms", "Keep one")

    def _hard(self, root: Element, path: tuple[str, str]) -> Iterator[tuple[str, Constraint]]:
        for node in filter(is_active, root.all(*path)):
            if (constraint := Constraint(node, self.institution)).weight is None:
                yield from ((activity.id, constraint) for activity in constraint.chosen())


def read_timetable(data: bytes, file: str, problem: Problem) -> Timetable:
    """Returns the timetable that the locks of a FET file make."""
    locks, layout = Locks(parse(data, file)), FetWeek(problem)
    starts = {name: start for start, name in layout.hours.items()}
    meetings: dict[str, list[Placement]] = defaultdict(list)
    for name, (day, hour) in locks.slots.items():
        activity = locks.institution.activities[name]
        if day not in layout.dates or hour not in starts:
            what = f"activity {name} is locked at {day} {hour}, which the problem does not have"
            raise refuse(file, what, "Check that the two belong together")
        end = starts[hour] + activity.duration * layout.period
        time = layout.dates[day]._replace(start=starts[hour], end=end)
        meetings[_class_of(activity, problem)].append(Placement(time, locks.rooms.get(name)))
    placements = {name: _joined(name, found, layout, file) for name, found in meetings.items()}
    for name, (lead, *_) in problem.mates.items():
        if name not in placements and (place := placements.get(lead.id)):
            fitting = (time for time in problem.class_by_id[name].times if time[:2] == place.time[:2])
            placements[name] = place._replace(time=next(fitting, place.time))
    return Timetable(placements)


def _class_of(activity: FetActivity, problem: Problem) -> str:
    is_marked = activity.comments.startswith(CLASS_MARK) and not problem.origin
    return activity.comments.removeprefix(CLASS_MARK) if is_marked else activity.id


def _joined(name: str, meetings: list[Placement], layout: FetWeek, file: str) -> Placement:
    """Returns the one place of a class that meets on several days, and so is several activities."""
    days = weeks = 0
    for time, _ in meetings:
        days, weeks = days | time.days, weeks | time.weeks
    whole = Time(days, meetings[0].time.start, meetings[0].time.end, weeks)
    places = {(time.start, time.end, room) for time, room in meetings}
    if len(places) > 1 or len(layout.days_of(whole)) != len(meetings):
        what = f"the activities of class {name} differ in hour or room, or from week to week"
        raise refuse(file, what, "Give them one hour and one room")
    return Placement(whole, meetings[0].room)
