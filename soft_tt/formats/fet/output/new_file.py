"""Writes a whole FET file for a problem that did not come from one."""

from collections import defaultdict
from collections.abc import Iterable, Iterator

from soft_tt.formats.fet.output.activities import Statement
from soft_tt.formats.fet.output.markup import element, fields
from soft_tt.formats.fet.output.stated_rules import add_rules
from soft_tt.model.consistency import depths
from soft_tt.model.problem import Problem
from soft_tt.model.timetable import Timetable

_LEVELS = ("Year", "Group", "Subgroup")
_ANY_SIZE = 30_000  # FET's largest room


def new_file(problem: Problem, timetable: Timetable) -> tuple[bytes, list[str]]:
    """Returns the file, and what it does not state."""
    statement = Statement(problem, timetable)
    add_rules(statement)
    layout = statement.layout
    rooms = (
        element(
            "Room",
            fields(Name=room.id, Building=room.building),
            fields(Capacity=_ANY_SIZE if room.capacity is None else room.capacity, Virtual="false"),
        )
        for room in problem.rooms
    )
    parts = [
        fields(Mode="Official", Institution_Name=problem.name),
        _names("Day", layout.days, fields(Number_of_Days=len(layout.days))),
        _names("Hour", layout.hours.values(), fields(Number_of_Hours=len(layout.hours))),
        _names("Subject", problem.courses),
        _names("Activity_Tag", (cls.type for cls in problem.classes)),
        _names("Teacher", problem.teaching),
        element("Students_List", *_students(problem)),
        element("Activities_List", *statement.activities),
        _names("Building", (room.building for room in problem.rooms)),
        element("Rooms_List", *rooms),
        statement.constraints(),
    ]
    text = f'<?xml version="1.0" encoding="UTF-8"?>\n<fet version="6.0.0">\n{"".join(parts)}</fet>\n'
    unstated = [f"{what} ({number:,})" for what, number in statement.unstated.items()]
    return text.encode(), [*_unstated(problem), *unstated]


def _names(tag: str, names: Iterable[str], head: str = "") -> str:
    return element(
        f"{tag}s_List", head, *(element(tag, fields(Name=name)) for name in dict.fromkeys(names) if name)
    )


def _students(problem: Problem) -> Iterator[str]:
    """Yields the XML of the groups.

    FET has three levels, and a set keeps to one. Any other tree becomes years that list their leaves.
    """
    tree = problem.group_tree
    parents = {group.id: group.parents for group in problem.groups}
    level = depths(parents)
    if any(
        level[name] > 3 or level[parent] != level[name] - 1 for name in parents for parent in parents[name]
    ):
        parents = {name: tuple(tree.above[name])[1:] if tree.is_leaf(name) else () for name in parents}
    children = defaultdict(list)
    for name, wholes in parents.items():
        for whole in wholes:
            children[whole].append(name)

    def written(name: str, depth: int) -> str:
        own = fields(Name=name, Number_of_Students=tree.size(name))
        return element(_LEVELS[depth], own, *(written(child, depth + 1) for child in children[name]))

    return (written(name, 0) for name, wholes in parents.items() if not wholes)


def _unstated(problem: Problem) -> list[str]:
    """Returns the features of the problem that FET has no way to state."""
    weights = problem.weights
    facts = {
        "the clashes of students who enrol one by one": problem.demand or problem.joint_enrollments,
        "groups, since their clashes are soft": problem.groups and problem.group_clashes == "soft",
        "the electives of groups": any(group.electives for group in problem.groups),
        "the students that subgroups share": problem.attendance.sharing.siblings,
        "the sections that groups were seated in": problem.attendance.parties,
        "the rule may_overlap, so FET will refuse the overlaps that it allows": problem.partners,
        "the time to walk between rooms": problem.travel,
        "that a room and its parts exclude each other": any(room.parents for room in problem.rooms),
        "the penalties of rooms at some times": any(room.penalties for room in problem.rooms),
        "the limits on resources": problem.resources,
        "the weights for idle time, seats and balance": weights.idle
        or weights.over_capacity
        or weights.balance,
        "who else may teach each class, or the instructors' loads": problem.stated.staffing.is_active,
        "classes without a meeting": problem.unscheduled,
        "the dates of the term and its holidays": problem.term.start or problem.term.holidays,
    }
    return [what for what, is_so in facts.items() if is_so]
