"""A timetable as FET saves one: a hard starting time and a hard room for each activity."""

from collections.abc import Iterator

from soft_tt.errors import Findings, refuse
from soft_tt.formats.fet.constraint import Constraint, is_active
from soft_tt.formats.fet.document import parse
from soft_tt.formats.fet.institution import Activity, Institution
from soft_tt.formats.xml import Element
from soft_tt.model.problem import Problem
from soft_tt.model.timetable import Placement, Timetable

TIME_LOCK = ("Time_Constraints_List", "ConstraintActivityPreferredStartingTime")
ROOM_LOCK = ("Space_Constraints_List", "ConstraintActivityPreferredRoom")


class Locks:
    """Those that a file holds, by activity."""

    def __init__(self, root: Element) -> None:
        self.institution = Institution(root, Findings())
        self.slots: dict[str, int] = {}
        self.rooms: dict[str, str] = {}
        for activity, lock in self._hard(root, TIME_LOCK):
            if lock.fields("Day") and lock.fields("Hour"):
                slot = self.institution.grid.slot(lock.field("Day"), lock.field("Hour"))
                if self.slots.setdefault(activity.id, slot) != slot:
                    raise refuse(
                        lock.node.where, f"activity {activity.id} is locked at two times", "Keep one"
                    )
        for activity, lock in self._hard(root, ROOM_LOCK):
            if self.rooms.setdefault(activity.id, lock.name("Room")) != lock.name("Room"):
                raise refuse(lock.node.where, f"activity {activity.id} is locked in two rooms", "Keep one")

    def _hard(self, root: Element, path: tuple[str, str]) -> Iterator[tuple[Activity, Constraint]]:
        for node in filter(is_active, root.all(*path)):
            if (constraint := Constraint(node, self.institution)).weight is None:
                yield from ((activity, constraint) for activity in constraint.chosen())


def read_timetable(data: bytes, file: str, problem: Problem) -> Timetable:
    locks = Locks(parse(data, file))
    grid, activities = locks.institution.grid, locks.institution.activities
    own = grid.term()
    if (own.day_labels, own.hour_labels) != (problem.term.day_labels, problem.term.hour_labels):
        raise refuse(file, "has other days or hours than the problem", "Check that the two belong together")
    return Timetable(
        {
            name: Placement(grid.time(slot, activities[name].duration), locks.rooms.get(name))
            for name, slot in locks.slots.items()
        }
    )
