"""States a problem that did not come from FET as FET's activities and constraints."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping
from typing import NamedTuple, TypeVar

from soft_tt.formats.fet.output.layout import FetWeek
from soft_tt.formats.fet.output.markup import constraint, element, fields, room_lock, slot_list, time_lock
from soft_tt.formats.fet.output.reading_locks import CLASS_MARK
from soft_tt.model.parts import Class
from soft_tt.model.problem import Problem
from soft_tt.model.times import Time
from soft_tt.model.timetable import Timetable

T = TypeVar("T")
_HIGHEST_WEIGHT = 80  # FET is slow to accept a locked activity that breaks several weights near 100%


class _PendingConstraint(NamedTuple):
    """Holds one constraint until the highest cost, and so its weight, is known."""

    family: str
    body: str
    cost: int | None  # None: it is hard


class Statement:
    """Gathers the activities and constraints of a new file, and counts what it cannot state.

    Each meeting of a class in the week is an activity. Classes that meet together share theirs.
    """

    def __init__(self, problem: Problem, timetable: Timetable) -> None:
        self.problem, self.timetable, self.layout = problem, timetable, FetWeek(problem)
        self.unstated: Counter[str] = Counter()
        self.ids: dict[str, list[int]] = {}  # the activities of each class
        self.activities: list[str] = []
        self.of_teacher: dict[str, set[str]] = defaultdict(set)
        self.of_leaf: dict[str, set[str]] = defaultdict(set)
        self._lines = [
            _PendingConstraint("BasicCompulsoryTime", "", None),
            _PendingConstraint("BasicCompulsorySpace", "", None),
        ]
        self._time_locks: list[str] = []
        self._room_locks: list[str] = []
        for cls in problem.classes:
            if not problem.rides_along(cls.id):
                self._add_class(cls)
        self.ids |= {
            name: self.ids[lead.id] for name, (lead, *_) in problem.mates.items() if lead.id in self.ids
        }
        for room in problem.rooms:
            slots = {
                slot: None for time in problem.closures(room.id) for slot in self.layout.slots_under(time)
            }
            if slots:
                self.add(
                    "RoomNotAvailableTimes", fields(Room=room.id), slot_list("Not_Available_Time", slots)
                )

    def add(self, family: str, *parts: str, cost: int | None = None) -> None:
        if cost != 0:
            self._lines.append(_PendingConstraint(family, "".join(parts), cost))

    def constraints(self) -> str:
        """Returns the two lists of constraints as XML.

        The weights of soft ones keep the proportions of their costs.
        """
        highest = max((line.cost or 0 for line in self._lines), default=0)
        times, rooms = list[str](), list[str]()
        for family, body, cost in self._lines:
            weight = (
                "100" if cost is None else f"{_HIGHEST_WEIGHT * cost / highest:.6f}".rstrip("0").rstrip(".")
            )
            is_on_space = any(word in family for word in ("Room", "Space", "Building"))
            (rooms if is_on_space else times).append(constraint(family, body, weight=weight))
        return element("Time_Constraints_List", *times, *self._time_locks) + element(
            "Space_Constraints_List", *rooms, *self._room_locks
        )

    def _add_class(self, cls: Class) -> None:
        """Adds the activities of a class, with their choices and their locks."""
        layout, place = self.layout, self.timetable.placements.get(cls.id)
        time = place.time if place else min(cls.times, key=cls.times.__getitem__, default=None)
        if not time or not time.minutes or time not in cls.times:
            self.unstated["classes without a valid time or a length"] += 1
            return
        days = layout.days_of(time)
        ids = self.ids[cls.id] = list(range(len(self.activities) + 1, len(self.activities) + 1 + len(days)))
        self.activities += (self._activity(cls, number, ids, layout.hours_in(time.minutes)) for number in ids)
        self._add_times(cls, time, ids)
        if cls.rooms:
            self._add_rooms(cls, ids, is_roomless=bool(place and not place.room))
        if not place:
            return
        for number, day in zip(ids, days):
            self._time_locks.append(time_lock(number, day, layout.hours[time.start]))
            if place.room:
                self._room_locks.append(room_lock(number, place.room))

    def _activity(self, cls: Class, number: int, ids: list[int], duration: int) -> str:
        """Returns the XML of one meeting of a class, and notes whom it takes up."""
        problem, tree = self.problem, self.problem.group_tree
        mates = problem.mates.get(cls.id, [cls])
        teachers = list({name: None for mate in mates for name in mate.instructors})
        attending = {name: None for mate in mates for name in problem.attendance.whole.get(mate.id, ())}
        groups = list(attending) if problem.group_clashes == "hard" else []
        for name in teachers:
            self.of_teacher[name].add(cls.id)
        for name in filter(tree.is_leaf, tree.atoms(groups)):
            self.of_leaf[name].add(cls.id)
        # FET would strike a room that is too small from the class's choices.
        students = sum(mate.seats or mate.size for mate in mates)
        capacities = (problem.room_by_id[room].capacity for room in cls.rooms or ())
        seats = min([students, *(capacity for capacity in capacities if capacity is not None)])
        if seats < students and number == ids[0]:
            self.unstated["the full size of classes that may use a smaller room"] += 1
        return element(
            "Activity",
            fields(Teacher=teachers, Subject=cls.course, Activity_Tag=[cls.type] if cls.type else []),
            fields(Students=groups, Duration=duration, Total_Duration=duration * len(ids), Id=number),
            fields(Activity_Group_Id=ids[0] if len(ids) > 1 else 0, Number_Of_Students=seats),
            fields(Active="true", Comments=CLASS_MARK + cls.id),
        )

    def _add_times(self, cls: Class, present: Time, ids: list[int]) -> None:
        """Offers the activities of a class those of its times that FET can move them to."""
        layout, days = self.layout, self.layout.days_of(present)
        alike = {
            time: penalty
            for time, penalty in cls.times.items()
            if time.minutes == present.minutes
            and (layout.days_of(time) == days or len(layout.days_of(time)) == len(days) == 1)
        }
        if len(alike) < len(cls.times):
            self.unstated["the other day patterns, weeks or lengths of classes"] += 1
        if len(ids) > 1:
            self.add("ActivitiesSameStartingHour", listed(ids))
        for index, number in enumerate(ids):
            for times, cost in _steps(alike, self.problem.weights.time if index == 0 else 0):
                slots = ((layout.days_of(time)[index], layout.hours[time.start]) for time in times)
                starts = slot_list("Preferred_Starting_Time", slots, "Preferred_Starting_")
                self.add("ActivityPreferredStartingTimes", fields(Activity_Id=number), starts, cost=cost)

    def _add_rooms(self, cls: Class, ids: list[int], is_roomless: bool) -> None:
        """Offers the activities of a class its rooms, and keeps them in one."""
        if cls.no_room_penalty is not None:
            self.unstated["the choice of classes between a room and none"] += 1
            if is_roomless:
                return
        if len(ids) > 1:
            self.add(
                "ActivitiesOccupyMaxDifferentRooms", listed(ids), fields(Max_Number_of_Different_Rooms=1)
            )
        for number in ids:
            for rooms, cost in _steps(cls.rooms or {}, self.problem.weights.room if number == ids[0] else 0):
                names = fields(Activity_Id=number, Number_of_Preferred_Rooms=len(rooms), Preferred_Room=rooms)
                self.add("ActivityPreferredRooms", names, cost=cost)


def listed(ids: Iterable[int]) -> str:
    numbers = list(ids)
    return fields(Number_of_Activities=len(numbers), Activity_Id=numbers)


def _steps(penalties: Mapping[T, int], weight: int) -> Iterator[tuple[list[T], int | None]]:
    """Yields lists of choices, each with the cost of going outside it.

    FET's lists know only inside and outside, so each level of penalty is a list of the cheaper choices.
    """
    yield list(penalties), None
    levels = sorted(set(penalties.values())) if weight else []
    for lower, higher in zip(levels, levels[1:]):
        yield [choice for choice, penalty in penalties.items() if penalty <= lower], weight * (higher - lower)
